/// Why a value was refused, or could not be computed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The short Weierstrass form needs p > 3.
    #[error("the characteristic must be above 3")]
    SmallCharacteristic,
    /// 4a³ + 27b² = 0.
    #[error("the curve is singular: 4a³ + 27b² = 0")]
    Singular,
    /// The curve is not supersingular.
    #[error("the curve is ordinary, not supersingular")]
    Ordinary,
    /// The curve is a quartic or sextic twist whose endomorphisms are not all defined over F_p².
    #[error(
        "the curve is a higher twist of j = 0 or 1728, whose endomorphisms are not all defined over F_p²"
    )]
    HigherTwist,
    /// The point does not satisfy the equation.
    #[error("the point is not on the curve")]
    NotOnCurve,
    /// The roots of the polynomial are not the x-coordinates of a subgroup.
    #[error("the polynomial is not a kernel polynomial of the curve")]
    NotKernel,
    /// Domains and codomains do not fit.
    #[error("the curves of the maps do not match")]
    Mismatch,
    /// The map does not kill the torsion that the division needs.
    #[error("the map is not divisible by that integer")]
    NotDivisible,
    /// The integer must be positive and prime to p, or a prime, and is not.
    #[error("the order or degree must be positive, prime to p, and prime where a prime is asked for")]
    BadOrder,
    /// The input is valid but past a limit.
    #[error("{what} is past the limit of {limit}")]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// The limit.
        limit: &'static str,
    },
    /// Arithmetic in the field or on integers failed.
    #[error(transparent)]
    Field(#[from] ff_small::Error),
}
