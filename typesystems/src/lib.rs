//! The engine inside `blue`: terms in, types or errors out. It has no parser and does no I/O.
//!
//! This crate is a part of `blue` and changes with it. Programs should depend on `blue`.

mod components;
pub mod derivation;
pub mod direct;
mod graph;
mod infer;
pub mod matching;
pub mod notation;
pub mod objects;
pub mod pi;
pub mod problem;
mod settings;
mod solver;
mod sub;
pub mod subtyping;
pub mod term;
pub mod types;
pub mod watch;

pub use infer::{Constraint, Detail, Entry, Solution, Typing, infer, infer_with, semiunify};
pub use settings::{Settings, System};

/// How many levels a recursive walk may descend before it refuses its input.
pub const DEPTH_LIMIT: u32 = 2_000_000;

/// Runs one level of a recursive walk, on a new piece of stack if this one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(512 << 10, 32 << 20, level)
}
