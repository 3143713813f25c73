//! Types and signatures as text that OCaml reads.

mod names;
mod signatures;
mod traces;
mod types;

pub(crate) use self::names::Namer;
pub use self::traces::traced_types;
pub(crate) use self::types::TypeWriter;
