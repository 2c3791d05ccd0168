/// Why a value was refused, or could not be computed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The level of a modular polynomial is not prime.
    #[error("the level must be prime")]
    CompositeLevel,
    /// The input is valid but past a limit.
    #[error("{what} is past the limit of {limit}")]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// The limit.
        limit: &'static str,
    },
    /// No precision that was tried put an integer inside every ball.
    #[error("the rounding of the class polynomial could not be certified")]
    Uncertified,
    /// The discriminant is unfit.
    #[error(transparent)]
    Form(#[from] imag_quad::Error),
    /// Arithmetic in the field failed.
    #[error(transparent)]
    Field(#[from] ff_small::Error),
}
