//! `blue translate --check`: the theorems about each translation, tested on one program.

pub(crate) mod conc;
pub(crate) mod ml;
pub(crate) mod pi;
