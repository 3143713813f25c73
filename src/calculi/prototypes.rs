//! Concurrent prototypes with guards.

use std::io;

use blue_typesystems::prototypes::{self, Prototypes};

use super::Calculus;
use crate::driver::Driver;
use crate::report::run::RunReport;
use crate::report::{self, Report};
use crate::run;
use crate::source::Source;
use crate::syntax::{self, Language, Parsed};

pub(super) fn read(source: &Source, _: Language) -> Parsed<Box<dyn Calculus>> {
    Ok(Box::new(syntax::prototypes::read(&source.text)?))
}

impl Calculus for Prototypes {
    fn report(&self) -> Report {
        report::prototypes::report(self, &prototypes::infer(self))
    }

    fn run(&self, driver: &mut Driver) -> io::Result<RunReport> {
        driver.drive(run::prototypes::State::new(self))
    }
}
