//! Derivations as a tree, as LaTeX and as JSON, and the checker's refusals in words.

pub(crate) mod file;
pub(crate) mod latex;
pub(crate) mod refusal;
mod spelling;
pub(crate) mod tree;
mod writer;
