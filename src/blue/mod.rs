//! The Blue calculus: its parser, printer, messages and machine.

mod answer;
mod blame;
pub(crate) mod certificate;
pub(crate) mod classes;
pub(crate) mod derivation;
pub(crate) mod dialogue;
pub(crate) mod hints;
pub(crate) mod induction;
mod judgement;
pub(crate) mod messages;
pub(crate) mod parse;
pub(crate) mod print;
mod reading;
pub(crate) mod run;
pub(crate) mod semiunify;

pub(crate) use self::reading::Reading;
