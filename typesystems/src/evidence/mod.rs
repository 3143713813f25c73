//! Evidence for an answer, and the checkers that verify it.

pub mod derivation;
pub mod induction;
pub mod refutation;
pub mod solution;
