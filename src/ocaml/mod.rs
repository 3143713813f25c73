//! OCaml: its parser, its library, the words for its errors, its translation to Blue, and the annotations that it needs.

pub(crate) mod annotate;
mod answer;
pub(crate) mod blame;
mod check;
pub(crate) mod hints;
pub(crate) mod library;
pub(crate) mod messages;
pub(crate) mod parse;
pub(crate) mod project;
pub(crate) mod run;
pub(crate) mod theorem;
pub(crate) mod translation;

pub(crate) use self::answer::Program;
