//! OCaml's core language: from text to its syntax.

pub(crate) mod ast;
