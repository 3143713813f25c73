//! OCaml: its syntax tree and its checker.

pub mod direct;
pub mod recursion;
pub mod syntax;
