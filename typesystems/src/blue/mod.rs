//! The Blue calculus: its terms, and the rules of its type systems.

mod dependencies;
pub mod derivation;
pub mod error;
pub(crate) mod infer;
pub mod places;
pub(crate) mod sub;
pub(crate) mod typing;

pub use crate::term;
