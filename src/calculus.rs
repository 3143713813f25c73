//! The languages that have a checker of their own. The subcommands reach them only through here.

use blue_typesystems::System;
use blue_typesystems::objects::{self, Objects, Typing};
use blue_typesystems::subtyping::FormId;

use crate::analysis::Options;
use crate::report::subtype::Answer;
use crate::report::theorem::Check;
use crate::report::{self, Diagnostic, Report, Verdict};
use crate::run::{self, Machine};
use crate::source::Source;
use crate::syntax::{self, Language};
use crate::translate::objects::{self as encoding, Translation};

/// What the other subcommands answer.
pub(crate) const REFUSAL: &str = "only `infer`, `run`, `translate` and `subtype` take conc";

/// Why there is no translation.
type Untranslated = (Verdict, Vec<Diagnostic>);

/// A program that was read without error, with what its checker found.
pub(crate) enum Calculus {
    Conc(Objects, Typing),
}

impl Calculus {
    /// Gives `None` for a language that the engine types.
    pub fn read(source: &Source, language: Language, options: Options) -> Option<Result<Calculus, Diagnostic>> {
        let read = match language {
            Language::Blue | Language::Ml => return None,
            Language::Conc => syntax::objects::read,
        };
        if let Some(flag) = inapplicable(options) {
            return Some(Err(Diagnostic::error("inapplicable", format!("`{flag}` does not apply to conc"))));
        }
        Some(read(&source.text).map_err(|objection| report::objection(source, &objection)).map(|program| {
            let typing = objects::check(&program);
            Calculus::Conc(program, typing)
        }))
    }

    pub fn report(&self) -> Report {
        let Calculus::Conc(program, typing) = self;
        report::objects::report(program, typing)
    }

    pub fn machine(&self) -> impl Machine {
        let Calculus::Conc(program, typing) = self;
        run::objects::State::new(program, typing)
    }

    pub fn translate(&self) -> Result<String, Untranslated> {
        self.translation().map(|(translation, _)| translation.text())
    }

    /// Tests the theorems about the translation, with `bound` steps for the runs of each side.
    pub fn check(&self, bound: Option<u64>) -> Check {
        let Calculus::Conc(program, typing) = self;
        match self.translation() {
            Ok((translation, ty)) => encoding::check::check(program, typing, ty, &translation, bound),
            Err((_, errors)) => Check::invalid(errors),
        }
    }

    /// The encoding is directed by types, so an untypable program has none.
    fn translation(&self) -> Result<(Translation, FormId), Untranslated> {
        let Calculus::Conc(program, typing) = self;
        let Ok(ty) = typing.outcome else {
            let Report { verdict, diagnostics, .. } = self.report();
            return Err((verdict, diagnostics));
        };
        let too_large = || (Verdict::Unknown, vec![report::objects::too_large(encoding::MOST_BYTES)]);
        Ok((encoding::translate(program, typing, ty).ok_or_else(too_large)?, ty))
    }
}

/// The flags of the engine that would change nothing here. `m` is what no `--system` means.
fn inapplicable(Options { settings, value_restriction, .. }: Options) -> Option<String> {
    let system = format!("--system {}", settings.system.name());
    let flags = [
        (!matches!(settings.system, System::M | System::Sub), system.as_str()),
        (settings.bound.is_some(), "--bound"),
        (settings.weak_references, "--weak-references"),
        (value_restriction, "--value-restriction"),
    ];
    flags.into_iter().find(|flag| flag.0).map(|flag| flag.1.to_owned())
}

/// Compares the two object types of a source.
pub(crate) fn object_subtype(source: &Source) -> Result<Answer, Diagnostic> {
    let (program, types) =
        syntax::objects::read_two_types(&source.text).map_err(|it| report::objection(source, &it))?;
    let mut forms = objects::forms();
    let [sub, sup] = types.map(|written| objects::convert(&mut forms, &program.notation, written));
    let sides = sub.and_then(|sub| Ok([sub, sup?])).map_err(|it| report::objects::fault(&program, &forms, &it))?;
    let refutation = forms.check(sides[0], sides[1]).err();
    Ok(Answer::new(&program, &forms, Language::Conc, sides, refutation))
}
