//! Puts the ranked suspects into a diagnostic.

use super::features::Described;
use super::search::{Evidence, Search};
use super::sketch::Class;
use super::{Kind, Role, Tree};
use crate::report::{Diagnostic, Label, Suspect, quote_at};
use crate::text::source::Source;

/// How a message starts that gives the two types at its place.
const EXPECTED: &str = "expected `";
/// A suspect that scores this much less than the best is seldom the mistake.
const CLOSE_SCORE: i32 = 3_000;

/// What is true of a suspect, and worth saying.
enum Finding<'a> {
    /// It has the second type, where the first would fit.
    Mismatch(&'a str, &'a str),
    /// Its context gives it this type, which it could have, and which clashes elsewhere.
    Used(&'a str),
    /// Something is wrong within it, and this type would fit in its place.
    Wants(&'a str),
    /// It has this type, and almost anything else would fit.
    Has(&'a str),
    Unknown,
}

impl Finding<'_> {
    fn of(evidence: &Evidence) -> Finding<'_> {
        let wanted = evidence.wanted.as_ref().filter(|_| evidence.is_suspect);
        let own = evidence.own.as_ref().filter(|_| evidence.is_sound_inside);
        match (wanted, own) {
            (Some(wanted), Some(own)) if evidence.fits_at_one_type && wanted.text != own.text => {
                let (is, fits) = (&own.sketch, &wanted.sketch);
                let has_variable = is.has_variable() || fits.has_variable();
                let is_vague = has_variable && is.may_equal(fits) && !is.shares_variable(fits);
                if is_vague { Finding::Used(&wanted.text) } else { Finding::Mismatch(&wanted.text, &own.text) }
            }
            (Some(wanted), _) if wanted.sketch.class != Class::Variable && own.is_none() => {
                Finding::Wants(&wanted.text)
            }
            (_, Some(own)) => Finding::Has(&own.text),
            _ => Finding::Unknown,
        }
    }

    fn label(&self) -> String {
        match self {
            Finding::Mismatch(wanted, own) => format!("expected `{wanted}`, found `{own}`"),
            Finding::Used(wanted) => format!("this is used as `{wanted}`"),
            Finding::Wants(wanted) => format!("something of type `{wanted}` would fit here"),
            Finding::Has(own) => format!("this has type `{own}`, which its uses do not fit"),
            Finding::Unknown => "a change here would remove the error".to_owned(),
        }
    }
}

/// Makes the best suspect the primary label of a failure.
pub(super) fn blame(source: &Source, tree: &Tree, search: &Search, error: &mut Diagnostic, ranked: Vec<Described>) {
    let (Some(failed), Some(best)) = (error.labels.first().cloned(), ranked.first()) else { return };
    let (best, best_span, best_score) = (best.node, best.span, best.score);
    let failed_words = if failed.message.starts_with(EXPECTED) { failed.message } else { error.message.clone() };
    let suspect = |Described { node, span, features, score }: Described| {
        let message = match node {
            Some(node) if span != failed.span => Finding::of(&search.evidence[node]).label(),
            _ => failed_words.clone(),
        };
        // Any expression around the best suspect is a suspect too, and says nothing new.
        let is_likely = score >= best_score - CLOSE_SCORE && !span.contains(best_span);
        Suspect { span, message, is_likely, features }
    };
    error.blame.suspects = ranked.into_iter().map(suspect).collect();
    let Some(best) = best.filter(|_| best_span != failed.span) else { return };

    let finding = Finding::of(&search.evidence[best]);
    // A message that gives two types must give those of the primary label. Any other holds as it is.
    if error.message.starts_with(EXPECTED) {
        error.message = match finding {
            Finding::Mismatch(..) => finding.label(),
            _ if tree[best].kind == Kind::Function && tree[best].role == Role::Definition => {
                "this function does not fit its uses".to_owned()
            }
            _ => format!("{} does not fit here", quote_at(source, best_span)),
        };
    }
    if let Finding::Mismatch(..) = finding {
        // The other labels and the details are about the two types of the failure, and these are two others.
        error.labels.clear();
        error.notes.drain(..std::mem::take(&mut error.notes_on_message));
    }
    error.labels.retain(|label| !label.primary && label.span != best_span);
    let label = |primary, span, message| Label { primary, file: None, span, message };
    let says_why = failed_words != error.message;
    let failed_words =
        if says_why { format!("checking fails here: {failed_words}") } else { "checking fails here".to_owned() };
    error.labels.splice(..0, [label(true, best_span, finding.label()), label(false, failed.span, failed_words)]);
}
