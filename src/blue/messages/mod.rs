//! Words for what Blue's type systems find.

mod clash;
mod errors;
pub(crate) mod induction;
pub(crate) mod semiunify;
mod sub;

pub(crate) use self::errors::Explainer;
pub(crate) use self::sub::coarse_types;
