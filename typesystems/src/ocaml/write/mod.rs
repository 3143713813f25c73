//! Types and signatures as text that OCaml reads.

mod annotations;
mod names;
mod signatures;
mod traces;
mod types;

pub(crate) use self::annotations::annotation;
pub(crate) use self::names::{DeclaredTypes, Namer, through_stdlib};
pub use self::traces::traced_types;
pub(crate) use self::types::TypeWriter;
