//! `blue translate --check`: the theorems about each translation, tested on one program.

pub(crate) mod blue;
pub(crate) mod pi;
