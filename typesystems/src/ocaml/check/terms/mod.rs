//! Expressions, patterns and `let`.

mod ambivalence;
mod announcements;
mod application;
pub(super) mod bindings;
mod cases;
mod constructors;
mod expressions;
mod formats;
mod functions;
pub(super) mod hints;
pub(super) mod locals;
mod outline;
pub(super) mod patterns;
mod records;
pub(super) mod recursion;
mod refutations;
mod tags;

use crate::engine::graph::Type;
use crate::ocaml::error::Reason;
use crate::ocaml::syntax::Expression;

/// A judgement that is left to derive: the expression has the type, for this reason. A rule gives
/// back its last premise as one, so that a long chain of `let`, `;` or `else` needs no stack.
type Goal<'e> = (&'e Expression<'e>, Type, Reason);
