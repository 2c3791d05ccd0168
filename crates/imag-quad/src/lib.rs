#![doc = include_str!("../README.md")]

mod class_group;
mod discriminant;
mod enumerate;
mod error;
mod form;
mod represent;
mod triple;

pub use class_group::ClassGroup;
pub use discriminant::{Discriminant, Splitting};
pub use error::Error;
pub use form::{Form, ReducedForm};
pub use num_bigint::{BigInt, BigUint};
