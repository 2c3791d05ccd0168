#![doc = include_str!("../README.md")]

mod curve;
mod division;
mod error;
mod isogeny;
mod isomorphism;
mod logarithm;
mod morphism;
mod point;
mod supersingular;
mod torsion;

pub use curve::Curve;
pub use error::Error;
pub use ff_small;
pub use isogeny::Isogeny;
pub use morphism::{Morphism, Step};
pub use point::{Point, PointOver};
pub use supersingular::{Supersingular, Tower};
pub use torsion::Torsion;
