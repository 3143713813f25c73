//! Picks the checker of a language that has one of its own.

use blue_typesystems::subtyping::{Dialect, Forms};

use super::{Options, hints};
use crate::calculus::Calculus;
use crate::report::subtype::Answer;
use crate::report::{self, Diagnostic};
use crate::text::Language;
use crate::text::source::Source;
use crate::{blue, objects, pi, prototypes};

/// Reads and checks a program. Gives `None` for a language that the engine types.
pub(crate) fn read(
    source: &Source,
    language: Language,
    options: Options,
) -> Option<Result<Box<dyn Calculus>, Diagnostic>> {
    let read = match language {
        Language::Blue | Language::Ml => return None,
        Language::Pi => pi::read,
        Language::Obj | Language::Iobj | Language::Conc => objects::read,
        Language::Pro => prototypes::read,
    };
    Some(
        options
            .check(language)
            .and_then(|()| read(source, language).map_err(|it| hints::explain(source, language, &it))),
    )
}

/// Compares the two types of a source, of which the second starts at `second`. They are Blue's unless
/// the language has subtyping of its own.
pub(crate) fn subtype(source: &Source, second: usize, language: Language) -> Result<Answer, Diagnostic> {
    match language {
        Language::Pi => pi::subtype(source, second),
        Language::Obj | Language::Iobj | Language::Conc => objects::subtype(source, second, language),
        Language::Blue | Language::Ml | Language::Pro => blue_subtype(source, second),
    }
}

fn blue_subtype(source: &Source, second: usize) -> Result<Answer, Diagnostic> {
    let (program, types) =
        blue::parse::read_two_types(&source.text, second).map_err(|it| report::syntax_error(source, &it))?;
    let mut forms = Forms::new(Dialect::default());
    let [sub, sup] = types.map(|it| forms.convert(&program.notation, it, None).map_err(report::subtype::too_large));
    Ok(Answer::decide(&program, &mut forms, Language::Blue, [sub?, sup?]))
}
