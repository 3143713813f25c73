//! The engine: a graph of types, its unifier, and the solver of inequalities.

pub(crate) mod components;
pub(crate) mod graph;
pub(crate) mod solver;
pub mod watch;
