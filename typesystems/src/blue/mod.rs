//! The Blue calculus: its terms, and the rules of its type systems.

mod dependencies;
pub mod derivation;
pub(crate) mod infer;
pub mod places;
pub mod problem;
pub(crate) mod sub;
pub mod term;
pub(crate) mod typing;
