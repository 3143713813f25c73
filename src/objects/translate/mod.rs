//! The translations of the object calculi: concς to Blue, and the sequential ones to π.

pub(crate) mod blue;
pub(crate) mod pi;

use blue_typesystems::objects::{ObjectCalculus, TypeError};
use blue_typesystems::subtyping::FormId;

use self::pi::Limit;
use super::{Checked, messages, theorems};
use crate::calculus::{Calculus, Encoding, Translatable, Untranslated, refuse_encoding};
use crate::report::theorem::{Check, Finding};
use crate::report::{Diagnostic, Report, Verdict, subtype};
use crate::text::NESTING_LIMIT;

impl Translatable for Checked {
    fn translate(&self, encoding: Option<Encoding>) -> Result<(String, Vec<Diagnostic>), Untranslated> {
        match self.encoding(encoding)? {
            Some(encoding) => self.to_pi(encoding).map(|it| (it.text(), Vec::new())),
            None => self.to_blue().map(|(it, _)| (it.text(), Vec::from_iter(it.is_too_wide().then(subtype::too_wide)))),
        }
    }

    fn check(&self, encoding: Option<Encoding>, bound: Option<u64>) -> Result<Check, Untranslated> {
        let Checked { program, typing } = self;
        match self.encoding(encoding)? {
            _ if !program.has_term() && typing.outcome.is_ok() => {
                Ok(Check::uncompared(Finding::Holds, "there is no term".to_owned()))
            }
            Some(encoding) => self.to_pi(encoding).map(|it| theorems::pi::check(program, typing, &it, encoding, bound)),
            None => self.to_blue().map(|(it, ty)| theorems::blue::check(program, typing, ty, &it, bound)),
        }
    }
}

impl Checked {
    /// The encoding into π, or `None` for the one into Blue.
    fn encoding(&self, asked: Option<Encoding>) -> Result<Option<Encoding>, Untranslated> {
        let calculus = self.program.calculus;
        match asked {
            Some(asked) if !asked.calculi().contains(&calculus) => {
                Err((Verdict::Invalid, vec![refuse_encoding(asked, calculus.into())]))
            }
            _ => Ok((calculus != ObjectCalculus::Concurrent).then(|| asked.unwrap_or_default())),
        }
    }

    /// The encoding is directed by types, so an untypable program has none.
    fn to_blue(&self) -> Result<(blue::Translation, FormId), Untranslated> {
        let Ok(ty) = self.typing.outcome else { return Err(self.errors()) };
        let too_large = || (Verdict::Unknown, vec![messages::too_large(blue::MOST_BYTES)]);
        Ok((blue::translate(&self.program, &self.typing, ty).ok_or_else(too_large)?, ty))
    }

    /// An untypable program has one too, if its written types could be read.
    fn to_pi(&self, encoding: Encoding) -> Result<pi::Translation, Untranslated> {
        if let Err([TypeError::IllFormed(_) | TypeError::TooLarge(_), ..]) =
            self.typing.outcome.as_ref().map_err(Vec::as_slice)
        {
            return Err(self.errors());
        }
        pi::translate(&self.program, &self.typing, encoding).map_err(|limit| {
            let error = match limit {
                Limit::Size => {
                    Diagnostic::error("too-large", format!("the translation passes {} MiB", pi::MOST_BYTES >> 20))
                }
                Limit::Nesting => Diagnostic::error(
                    "too-deep",
                    format!("the brackets of the translation would nest more than {NESTING_LIMIT} levels deep"),
                ),
            };
            (Verdict::Unknown, vec![error])
        })
    }

    fn errors(&self) -> Untranslated {
        let Report { verdict, diagnostics, .. } = self.report();
        (verdict, diagnostics)
    }
}
