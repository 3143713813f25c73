//! What outlives an item: paths, types as templates, declarations and signatures.
//!
//! The engine's graph holds the types of one item, and is then dropped. All that later items need is here.

pub(super) mod path;
pub(super) mod signature;
pub(super) mod template;
pub(super) mod variance;
