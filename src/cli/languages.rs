//! Which languages each subcommand takes.

use clap::Arg;

use crate::analysis::inapplicable;
use crate::report::{Diagnostic, series};
use crate::text::Language::{self, Blue, Conc, Iobj, Ml, Obj, Pi};

/// A subcommand with its languages. A text with no extension is in the first.
#[derive(Clone, Copy)]
pub(super) struct Takes {
    subcommand: &'static str,
    pub languages: &'static [Language],
}

pub(super) const INFER: Takes = Takes { subcommand: "infer", languages: &Language::ALL };
pub(super) const COMPARE: Takes = Takes { subcommand: "compare", languages: &[Blue, Ml] };
pub(super) const TRANSLATE: Takes = Takes { subcommand: "translate", languages: &[Ml, Obj, Iobj, Conc] };
pub(super) const ANNOTATE: Takes = Takes { subcommand: "annotate", languages: &[Ml] };
pub(super) const RUN: Takes = Takes { subcommand: "run", languages: &Language::ALL };
pub(super) const DERIVE: Takes = Takes { subcommand: "derive", languages: &[Blue, Ml] };
pub(super) const SUBTYPE: Takes = Takes { subcommand: "subtype", languages: &[Blue, Pi, Obj, Iobj, Conc] };
pub(super) const REPL: Takes = Takes { subcommand: "repl", languages: &[Blue, Ml] };
pub(super) const PRINT: Takes = Takes { subcommand: "print", languages: &[Blue, Pi, Obj, Iobj, Conc] };

const ALL: [Takes; 9] = [INFER, COMPARE, TRANSLATE, ANNOTATE, RUN, DERIVE, SUBTYPE, REPL, PRINT];

impl Takes {
    pub fn usual(self) -> Language {
        self.languages.first().copied().unwrap_or_default()
    }

    pub fn check(self, language: Language) -> Result<(), Diagnostic> {
        if self.languages.contains(&language) { Ok(()) } else { Err(self.refusal(language)) }
    }

    /// It names what does apply.
    pub fn refusal(self, language: Language) -> Diagnostic {
        let others = ALL.iter().filter(|other| other.languages.contains(&language));
        let others = series(others.map(|other| format!("`{}`", other.subcommand)), "and");
        inapplicable(self.subcommand, language, self.languages).note(format!("{others} take {language}"))
    }

    /// Makes the help of `--lang` list only these languages. Another one gets the refusal, not a usage error.
    pub fn describe(self, flag: Arg) -> Arg {
        let by_extension = if flag.get_default_values().is_empty() {
            format!(" [default: by the extension, else {}]", self.usual())
        } else {
            String::new()
        };
        flag.hide_possible_values(true).help(format!("The language: {}{by_extension}", series(self.languages, "or")))
    }
}
