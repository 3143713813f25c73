//! The object calculi.

use std::io;

use blue_typesystems::objects::{self, ObjectCalculus, Objects, Typing};
use blue_typesystems::subtyping::FormId;

use super::{Calculus, Translatable, Untranslated};
use crate::driver::Driver;
use crate::report::run::RunReport;
use crate::report::subtype::Answer;
use crate::report::theorem::Check;
use crate::report::{self, Diagnostic, Report, Verdict};
use crate::run;
use crate::source::Source;
use crate::syntax::{self, Language};
use crate::translate::objects::{self as encoding, Translation};

struct Checked {
    program: Objects,
    typing: Typing,
}

fn calculus(language: Language) -> ObjectCalculus {
    match language {
        Language::Obj => ObjectCalculus::Functional,
        Language::Iobj => ObjectCalculus::Imperative,
        _ => ObjectCalculus::Concurrent,
    }
}

pub(super) fn read(source: &Source, language: Language) -> Result<Box<dyn Calculus>, Diagnostic> {
    let program =
        syntax::objects::read(&source.text, calculus(language)).map_err(|it| report::objection(source, &it))?;
    let typing = objects::check(&program);
    Ok(Box::new(Checked { program, typing }))
}

pub(super) fn subtype(source: &Source, language: Language) -> Result<Answer, Diagnostic> {
    let (program, types) = syntax::objects::read_two_types(&source.text, calculus(language))
        .map_err(|it| report::objection(source, &it))?;
    let mut forms = objects::forms();
    let [sub, sup] = types.map(|written| objects::convert(&mut forms, &program.notation, written));
    let sides = sub.and_then(|sub| Ok([sub, sup?])).map_err(|it| report::objects::fault(&program, &forms, &it))?;
    let refutation = forms.check(sides[0], sides[1]).err();
    Ok(Answer::new(&program, &forms, language, sides, refutation))
}

impl Calculus for Checked {
    fn report(&self) -> Report {
        report::objects::report(&self.program, &self.typing)
    }

    fn run(&self, driver: &mut Driver) -> io::Result<RunReport> {
        driver.drive(run::objects::State::new(&self.program, &self.typing))
    }

    fn translatable(&self) -> Option<&dyn Translatable> {
        (self.program.calculus == ObjectCalculus::Concurrent).then_some(self)
    }
}

impl Translatable for Checked {
    fn translate(&self) -> Result<String, Untranslated> {
        self.translation().map(|(translation, _)| translation.text())
    }

    fn check(&self, bound: Option<u64>) -> Check {
        match self.translation() {
            Ok((translation, ty)) => encoding::check::check(&self.program, &self.typing, ty, &translation, bound),
            Err((_, errors)) => Check::invalid(errors),
        }
    }
}

impl Checked {
    /// The encoding is directed by types, so an untypable program has none.
    fn translation(&self) -> Result<(Translation, FormId), Untranslated> {
        let Ok(ty) = self.typing.outcome else {
            let Report { verdict, diagnostics, .. } = self.report();
            return Err((verdict, diagnostics));
        };
        let too_large = || (Verdict::Unknown, vec![report::objects::too_large(encoding::MOST_BYTES)]);
        Ok((encoding::translate(&self.program, &self.typing, ty).ok_or_else(too_large)?, ty))
    }
}
