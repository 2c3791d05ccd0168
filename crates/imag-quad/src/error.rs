/// Why a value was refused, or could not be computed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number is not negative, or not 0 or 1 mod 4.
    #[error("a discriminant must be negative, and 0 or 1 mod 4")]
    NotDiscriminant,
    /// The form is not positive definite, or its coefficients share a factor.
    #[error("a form must be positive definite and primitive")]
    NotForm,
    /// Two values belong to different orders.
    #[error("the discriminants differ")]
    DiscriminantMismatch,
    /// The input is valid but past a limit.
    #[error("{what} is past the limit of {limit}")]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// The limit.
        limit: &'static str,
    },
    /// An integer could not be factored.
    #[error(transparent)]
    Integer(#[from] ff_small::Error),
}
