//! The typed π-calculus.

use std::io;

use blue_typesystems::pi::{self, Pi, Typing};

use super::Calculus;
use crate::driver::Driver;
use crate::report::run::RunReport;
use crate::report::subtype::Answer;
use crate::report::{self, Diagnostic, Report};
use crate::run;
use crate::source::Source;
use crate::syntax::blue::Alphabet;
use crate::syntax::{self, Language, Parsed};

struct Checked {
    program: Pi,
    typing: Typing,
}

pub(super) fn read(source: &Source, _: Language) -> Parsed<Box<dyn Calculus>> {
    let program = syntax::pi::read(&source.text)?;
    let typing = pi::check(&program);
    Ok(Box::new(Checked { program, typing }))
}

pub(super) fn subtype(source: &Source, second: usize) -> Result<Answer, Diagnostic> {
    let (program, types) =
        syntax::pi::read_two_types(&source.text, second).map_err(|it| report::objection(source, &it))?;
    let mut forms = pi::forms(&program);
    let [sub, sup] = types.map(|written| pi::convert(&mut forms, &program, written));
    let sides = sub.and_then(|sub| Ok([sub, sup?])).map_err(|it| report::pi::fault(&program, &forms, &it))?;
    Ok(Answer::decide(&program.program, &mut forms, Language::Pi, sides))
}

impl Calculus for Checked {
    fn report(&self) -> Report {
        report::pi::report(&self.program, &self.typing)
    }

    fn run(&self, driver: &mut Driver) -> io::Result<RunReport> {
        driver.drive(run::pi::State::new(&self.program, &self.typing))
    }

    fn print(&self, alphabet: Alphabet) -> Option<String> {
        Some(syntax::pi::print::file(&self.program, alphabet))
    }
}
