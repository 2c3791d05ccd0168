//! What users type and save.

mod expression;
pub(crate) mod notation;
pub(crate) mod pairs;
pub(crate) mod text;
mod tokens;
pub(crate) mod values;
