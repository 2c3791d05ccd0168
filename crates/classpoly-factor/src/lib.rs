#![doc = include_str!("../README.md")]

pub mod class;
mod error;
pub mod modular;
pub mod plain;

pub use error::Error;
pub use {ff_small, imag_quad};
