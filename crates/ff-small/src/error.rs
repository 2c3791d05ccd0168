/// Why a value was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number is 0, 1 or composite.
    #[error("the number is not prime")]
    NotPrime,
    /// Montgomery arithmetic needs an odd modulus above 1.
    #[error("the modulus must be odd and at least 3")]
    EvenModulus,
    /// The number does not fit the widest (or the chosen) representation.
    #[error("the number has {bits} bits; the limit is {limit}")]
    TooLarge {
        /// Size of the number.
        bits: u64,
        /// Largest size accepted.
        limit: u64,
    },
    /// A composite factor withstood the fixed factoring effort.
    #[error("a composite factor of {bits} bits could not be split")]
    Unfactored {
        /// Size of that factor.
        bits: u64,
    },
    /// Zero has no factorisation, and the zero polynomial no finite list of roots.
    #[error("zero has no factorisation")]
    Zero,
    /// The polynomial does not define a field.
    #[error("the polynomial is not irreducible")]
    Reducible,
}
