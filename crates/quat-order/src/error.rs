/// Why a value was refused, or could not be computed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// i² or j² is 0.
    #[error("i² and j² must not be 0")]
    Degenerate,
    /// The operation needs a positive definite norm.
    #[error("the form is not positive definite; an algebra needs i² < 0 and j² < 0 for this")]
    Indefinite,
    /// The generators do not span the algebra.
    #[error("the generators span a lattice of rank below 4")]
    NotFullRank,
    /// The lattice lacks 1, or a product of its elements.
    #[error("the lattice is not an order: it must hold 1 and be closed under multiplication")]
    NotOrder,
    /// The order lies in a larger one.
    #[error("the order is not maximal: it has index {index} in a maximal order")]
    NotMaximal {
        /// Its index in a maximal order.
        index: num_bigint::BigInt,
    },
    /// Two values belong to different algebras.
    #[error("the algebras differ")]
    AlgebraMismatch,
    /// The input is valid but past a limit.
    #[error("{what} is past the limit of {limit}")]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// The limit.
        limit: &'static str,
    },
    /// An integer could not be factored, or is not prime.
    #[error(transparent)]
    Integer(#[from] ff_small::Error),
    /// A binary form could not be solved.
    #[error(transparent)]
    Form(#[from] imag_quad::Error),
}
