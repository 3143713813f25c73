//! The object calculi.

pub(crate) mod hints;
mod messages;
pub(crate) mod parse;
mod print;
mod run;
mod theorems;
mod translate;

use std::io;

use blue_typesystems::objects::{self, ObjectCalculus, Objects, Typing};

use crate::calculus::{Calculus, Translatable};
use crate::machine::driver::Driver;
use crate::machine::outcome::RunReport;
use crate::report::subtype::Answer;
use crate::report::{self, Diagnostic, Report};
use crate::text::source::Source;
use crate::text::{Alphabet, Language, Parsed};

pub(crate) struct Checked {
    pub program: Objects,
    pub typing: Typing,
}

pub(crate) fn calculus(language: Language) -> ObjectCalculus {
    match language {
        Language::Obj => ObjectCalculus::Functional,
        Language::Iobj => ObjectCalculus::Imperative,
        _ => ObjectCalculus::Concurrent,
    }
}

pub(crate) fn read(source: &Source, language: Language) -> Parsed<Box<dyn Calculus>> {
    let program = parse::read(&source.text, calculus(language))?;
    let typing = objects::check(&program);
    Ok(Box::new(Checked { program, typing }))
}

pub(crate) fn subtype(source: &Source, second: usize, language: Language) -> Result<Answer, Diagnostic> {
    let (program, types) = parse::read_two_types(&source.text, second, calculus(language))
        .map_err(|it| report::syntax_error(source, &it))?;
    let mut forms = objects::forms();
    let [sub, sup] = types.map(|written| objects::convert(&mut forms, &program.notation, written));
    let sides = sub.and_then(|sub| Ok([sub, sup?])).map_err(|it| messages::type_error(&program, &forms, &it))?;
    Ok(Answer::decide(&program, &mut forms, language, sides))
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

    fn translatable(&self) -> Option<&dyn Translatable> {
        Some(self)
    }
}
