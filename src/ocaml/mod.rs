//! OCaml: its parser, its translation to Blue, and the annotations that it needs.

pub(crate) mod annotate;
pub(crate) mod hints;
pub(crate) mod old_parse;
#[allow(dead_code)]
pub(crate) mod parse;
pub(crate) mod theorem;
pub(crate) mod translate;
