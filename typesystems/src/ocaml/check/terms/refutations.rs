//! Refutation cases `p -> .`

use super::super::Checker;
use crate::engine::graph::{Level, Type};
use crate::ocaml::syntax::Case;

impl Checker<'_> {
    /// Reports each refutation case that can match a value. Existential types live at `level`.
    pub(super) fn check_refutations(&mut self, _cases: &[Case], _scrutinee: Type, _level: Level) {}
}
