//! The typed π-calculus.

pub(crate) mod hints;
mod messages;
pub(crate) mod parse;
pub(crate) mod print;
pub(crate) mod run;

use std::io;

use blue_typesystems::pi::{self, Pi, Typing};

use crate::calculus::Calculus;
use crate::machine::driver::Driver;
use crate::machine::outcome::RunReport;
use crate::report::subtype::Answer;
use crate::report::{self, Diagnostic, Report};
use crate::text::source::Source;
use crate::text::{Alphabet, Language, Parsed};

struct Checked {
    program: Pi,
    typing: Typing,
}

pub(crate) fn read(source: &Source, _: Language) -> Parsed<Box<dyn Calculus>> {
    let program = parse::read(&source.text)?;
    let typing = pi::check(&program);
    Ok(Box::new(Checked { program, typing }))
}

pub(crate) fn subtype(source: &Source, second: usize) -> Result<Answer, Diagnostic> {
    let (program, types) =
        parse::read_two_types(&source.text, second).map_err(|it| report::syntax_error(source, &it))?;
    let mut forms = pi::forms(&program);
    let [sub, sup] = types.map(|written| pi::convert(&mut forms, &program, written));
    let sides = sub.and_then(|sub| Ok([sub, sup?])).map_err(|it| messages::type_error(&program, &forms, &it))?;
    Ok(Answer::decide(&program.program, &mut forms, Language::Pi, sides))
}

impl Calculus for Checked {
    fn report(&self) -> Report {
        messages::report(&self.program, &self.typing)
    }

    fn run(&self, driver: &mut Driver) -> io::Result<RunReport> {
        driver.drive(run::State::new(&self.program, &self.typing))
    }

    fn print(&self, alphabet: Alphabet) -> Option<String> {
        Some(print::file(&self.program, alphabet))
    }
}
