//! From other languages to Blue.

pub(crate) mod check;
pub(crate) mod ml;
pub(crate) mod objects;
pub(crate) mod pi;
pub(crate) mod semiunify;
pub(crate) mod table2;
