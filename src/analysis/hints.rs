//! Hints for a text that its parser refuses: it may have another language's notation, or be a program of one.

use blue_typesystems::Settings;

use crate::calculus::parser;
use crate::inference::Inferable;
use crate::report::{self, Diagnostic, papers};
use crate::text::hints::Place;
use crate::text::source::Source;
use crate::text::{Language, SyntaxError, SyntaxErrorKind};
use crate::{blue, objects, ocaml, pi, prototypes};

/// A longer text is not read again.
const MOST_BYTES: usize = 1 << 20;

/// The error that ended the reading of a file, with a note if another language reads it.
pub(crate) fn explain(source: &Source, language: Language, error: &SyntaxError) -> Diagnostic {
    let is_of_notation = matches!(
        error.kind,
        SyntaxErrorKind::Expected { .. }
            | SyntaxErrorKind::BadCharacter
            | SyntaxErrorKind::Malformed(_)
            | SyntaxErrorKind::Unsupported(_)
            | SyntaxErrorKind::Unbound { .. }
    );
    let is_worth_trying = is_of_notation && source.text.len() <= MOST_BYTES;
    let other = Language::ALL.into_iter().find(|&other| is_worth_trying && other != language && reads(source, other));
    explain_entry(source, language, error).notes(
        other.map(|other| {
            format!("the text reads as {other}, which `--lang {other}` or the extension `.{other}` selects")
        }),
    )
}

/// The error that ended the reading of a text, with the hint that its language has for foreign notation.
pub(super) fn explain_entry(source: &Source, language: Language, error: &SyntaxError) -> Diagnostic {
    let foreign = |place: &Place| match language {
        Language::Blue => blue::hints::foreign_notation(place),
        Language::Ml => ocaml::hints::foreign_notation(place),
        Language::Pi => pi::hints::foreign_notation(place),
        Language::Obj | Language::Iobj | Language::Conc => objects::hints::foreign_notation(place, language),
        Language::Pro => prototypes::hints::foreign_notation(place),
    };
    let diagnostic =
        report::fatal_syntax_error(source, error, |place| papers::notation(place, language).or_else(|| foreign(place)));
    match papers::judgement(&Place::new(&source.text, error.span), language) {
        Some(hint) => Diagnostic { notes: vec![hint.text().to_owned()], ..diagnostic },
        None => diagnostic,
    }
}

/// Whether the text has no error. Nearly any words are a Blue process with undeclared names.
fn reads(source: &Source, language: Language) -> bool {
    let text = &source.text;
    match language {
        Language::Blue => {
            let rules = parser::Rules { recursive_types: true, any_system: true, ..parser::Rules::default() };
            blue::parse::read(text, rules).is_ok_and(|(program, errors)| {
                errors.is_empty() && (program.process.is_some() || !program.groups.is_empty())
            })
        }
        Language::Ml => {
            let program = ocaml::Program {
                others: None,
                value_restriction: false,
                is_dialogue: false,
                wants_signature: false,
                explain: explain_entry,
            };
            program.refusal(source, Settings::default()).is_none()
        }
        Language::Pi => pi::parse::read(text).is_ok(),
        Language::Obj | Language::Iobj | Language::Conc => {
            objects::parse::read(text, objects::calculus(language)).is_ok()
        }
        Language::Pro => prototypes::parse::read(text).is_ok(),
    }
}
