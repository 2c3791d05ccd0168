//! Output for other systems. Only numbers that were computed here reach it, never the text that a user typed.

pub(crate) mod graph;
pub(crate) mod latex;
pub(crate) mod script;
