//! The engine inside `blue`: terms in, types or errors out. It has no parser and does no I/O.
//!
//! This crate is a part of `blue` and changes with it. Programs should depend on `blue`.

pub mod blue;
pub mod calculus;
pub mod engine;
pub mod evidence;
pub mod induction;
pub mod matching;
pub mod notation;
pub mod objects;
pub mod ocaml;
pub mod pi;
pub mod prototypes;
pub mod refutation;
mod settings;
pub mod subtyping;
pub mod term;
pub mod text;
pub mod types;

pub use blue::infer::{Solution, semiunify};
pub use blue::term::Constraint;
use blue::term::Program;
pub use blue::typing::{Detail, Entry, Typing};
use blue::{infer, sub};
use engine::watch::Watch;
pub use settings::{Settings, System};

/// Infers the types of a program whose names are resolved and well scoped.
pub fn infer(program: &Program, settings: Settings) -> Typing {
    infer_with(program, settings, Watch::default())
}

/// As [`infer()`], with someone looking on.
pub fn infer_with<'a>(program: &'a Program, settings: Settings, watch: Watch<'a>) -> Typing {
    if settings.system == System::Sub { sub::infer(program) } else { infer::infer(program, settings, watch) }
}

/// How many levels a recursive walk may descend before it refuses its input.
pub const DEPTH_LIMIT: u32 = 2_000_000;

/// So many levels of any walk fit in the room that [`deep`] leaves, so a hot walk need not call it at each level.
pub const LEVELS_BETWEEN_STACK_CHECKS: u32 = 16;

/// Runs one level of a recursive walk, on a new piece of stack if this one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(512 << 10, 32 << 20, level)
}
