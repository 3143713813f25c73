//! The object calculi.

use std::io;

use blue_typesystems::objects::{self, ObjectCalculus, Objects, Typing};

use super::{Calculus, Translatable};
use crate::driver::Driver;
use crate::report::run::RunReport;
use crate::report::subtype::Answer;
use crate::report::{self, Diagnostic, Report};
use crate::run;
use crate::source::Source;
use crate::syntax::blue::Alphabet;
use crate::syntax::{self, Language, Parsed};

pub(super) struct Checked {
    pub program: Objects,
    pub typing: Typing,
}

pub(super) fn calculus(language: Language) -> ObjectCalculus {
    match language {
        Language::Obj => ObjectCalculus::Functional,
        Language::Iobj => ObjectCalculus::Imperative,
        _ => ObjectCalculus::Concurrent,
    }
}

pub(super) fn read(source: &Source, language: Language) -> Parsed<Box<dyn Calculus>> {
    let program = syntax::objects::read(&source.text, calculus(language))?;
    let typing = objects::check(&program);
    Ok(Box::new(Checked { program, typing }))
}

pub(super) fn subtype(source: &Source, second: usize, language: Language) -> Result<Answer, Diagnostic> {
    let (program, types) = syntax::objects::read_two_types(&source.text, second, calculus(language))
        .map_err(|it| report::objection(source, &it))?;
    let mut forms = objects::forms();
    let [sub, sup] = types.map(|written| objects::convert(&mut forms, &program.notation, written));
    let sides = sub.and_then(|sub| Ok([sub, sup?])).map_err(|it| report::objects::fault(&program, &forms, &it))?;
    Ok(Answer::decide(&program, &mut forms, language, sides))
}

impl Calculus for Checked {
    fn report(&self) -> Report {
        report::objects::report(&self.program, &self.typing)
    }

    fn run(&self, driver: &mut Driver) -> io::Result<RunReport> {
        driver.drive(run::objects::State::new(&self.program, &self.typing))
    }

    fn print(&self, alphabet: Alphabet) -> Option<String> {
        Some(syntax::objects::print::file(&self.program, alphabet))
    }

    fn translatable(&self) -> Option<&dyn Translatable> {
        Some(self)
    }
}
