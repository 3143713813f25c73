//! From one language to another.

pub(crate) mod ml;
pub(crate) mod objects;
pub(crate) mod pi;
pub(crate) mod semiunify;
pub(crate) mod table2;
