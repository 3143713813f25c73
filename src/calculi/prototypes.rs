//! Concurrent prototypes with guards.

use std::io;

use blue_typesystems::prototypes::{self, Prototypes};

use super::Calculus;
use crate::driver::Driver;
use crate::report::run::RunReport;
use crate::report::{self, Diagnostic, Report};
use crate::run;
use crate::source::Source;
use crate::syntax::{self, Language};

pub(super) fn read(source: &Source, _: Language) -> Result<Box<dyn Calculus>, Diagnostic> {
    Ok(Box::new(syntax::prototypes::read(&source.text).map_err(|objection| report::objection(source, &objection))?))
}

impl Calculus for Prototypes {
    fn report(&self) -> Report {
        report::prototypes::report(self, &prototypes::infer(self))
    }

    fn run(&self, driver: &mut Driver) -> io::Result<RunReport> {
        driver.drive(run::prototypes::State::new(self))
    }
}
