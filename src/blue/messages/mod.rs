//! Words for what Blue's type systems find.

mod clash;
mod problems;
pub(crate) mod semiunify;
mod sub;

pub(crate) use self::problems::Explainer;
pub(crate) use self::sub::coarse_types;
