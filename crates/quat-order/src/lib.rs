#![doc = include_str!("../README.md")]

mod algebra;
mod enumerate;
mod error;
mod gram;
mod gross;
mod hermite;
mod ideal;
mod lattice;
mod maximal;
mod order;
mod quaternion;

pub use algebra::Algebra;
pub use error::Error;
pub use gram::Gram;
pub use ideal::Ideal;
pub use lattice::Lattice;
pub use maximal::MaximalOrder;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use order::Order;
pub use quaternion::Quaternion;
