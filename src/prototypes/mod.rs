//! Concurrent prototypes with guards.

pub(crate) mod hints;
mod messages;
pub(crate) mod parse;
mod print;
mod run;

use std::io;

use blue_typesystems::prototypes::{self, Prototypes};

use crate::calculus::Calculus;
use crate::machine::driver::Driver;
use crate::machine::outcome::RunReport;
use crate::report::Report;
use crate::text::source::Source;
use crate::text::{Language, Parsed};

pub(crate) fn read(source: &Source, _: Language) -> Parsed<Box<dyn Calculus>> {
    Ok(Box::new(parse::read(&source.text)?))
}

impl Calculus for Prototypes {
    fn report(&self) -> Report {
        messages::report(self, &prototypes::infer(self))
    }

    fn run(&self, driver: &mut Driver) -> io::Result<RunReport> {
        driver.drive(run::State::new(self))
    }
}
