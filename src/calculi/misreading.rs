//! A text that its own reader refuses may be a program of another language.

use crate::report::{self, Diagnostic};
use crate::source::Source;
use crate::syntax::{self, Language, Objection, What, blue};
use crate::translate::ml;

/// A longer text is not read again.
const MOST_BYTES: usize = 1 << 20;

/// The error that ended the reading of a file, with a note if another language reads it.
pub(crate) fn misread(source: &Source, language: Language, error: &Objection) -> Diagnostic {
    let is_of_notation = matches!(
        error.what,
        What::Expected { .. } | What::BadCharacter | What::Malformed(_) | What::Unsupported(_) | What::Unbound { .. }
    );
    let is_worth_trying = is_of_notation && source.text.len() <= MOST_BYTES;
    let other = Language::ALL.into_iter().find(|&other| is_worth_trying && other != language && reads(source, other));
    report::misreading(source, language, error).notes(
        other.map(|other| {
            format!("the text reads as {other}, which `--lang {other}` or the extension `.{other}` selects")
        }),
    )
}

/// Whether there is nothing to object to. Nearly any words are a Blue process with undeclared names.
fn reads(Source { text, .. }: &Source, language: Language) -> bool {
    match language {
        Language::Blue => {
            let rules = blue::Rules { recursive_types: true, any_system: true, ..blue::Rules::default() };
            blue::read(text, rules).is_ok_and(|(program, objections)| {
                objections.is_empty() && (program.process.is_some() || !program.groups.is_empty())
            })
        }
        Language::Ml => ml::read(text, false)
            .is_ok_and(|(_, interface, objections)| objections.is_empty() && interface.rejections.is_empty()),
        Language::Pi => syntax::pi::read(text).is_ok(),
        Language::Obj | Language::Iobj | Language::Conc => {
            syntax::objects::read(text, super::objects::calculus(language)).is_ok()
        }
        Language::Pro => syntax::prototypes::read(text).is_ok(),
    }
}
