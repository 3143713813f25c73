//! What a user reads: verdicts, types and diagnostics, as text or JSON.

pub(crate) mod approximations;
pub(crate) mod codes;
pub(crate) mod comparison;
mod diagnostic;
pub(crate) mod dot;
pub(crate) mod json;
mod loading;
pub(crate) mod papers;
mod snippet;
pub(crate) mod subtype;
mod suspects;
pub(crate) mod syntax_errors;
pub(crate) mod text;
pub(crate) mod theorem;
pub(crate) mod trace;
pub(crate) mod type_errors;

use blue_typesystems::System;
use smol_str::SmolStr;

pub(crate) use self::diagnostic::{
    Diagnostic, Feature, Fix, Label, Suspect, count, in_order, printable, quote, quote_at, series, visible,
};
pub(crate) use self::loading::load;
pub(crate) use self::syntax_errors::{fatal_syntax_error, syntax_error, too_deep, types_cut};
use crate::text::Language;

/// The outcome for one input. Of several, the greatest gives the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// It has a type.
    Typable,
    /// Inference reached a limit first.
    Unknown,
    /// It is proved to have no type.
    Untypable,
    /// It has an error of syntax or scope, or the options do not apply to it.
    Invalid,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Verdict::Typable => "typable",
            Verdict::Untypable => "untypable",
            Verdict::Invalid => "invalid",
            Verdict::Unknown => "unknown",
        }
    }

    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Verdict::Typable => 0,
            Verdict::Untypable => 1,
            Verdict::Invalid => 2,
            Verdict::Unknown => 3,
        }
    }
}

/// A name, or `-` for the process, with its type.
pub(crate) struct Line {
    pub name: SmolStr,
    pub ty: SmolStr,
    /// A failed name that was taken to have any type.
    pub assumes: Option<String>,
    /// The primitive of an `external`, as written.
    pub primitive: Option<String>,
}

/// The two types of a judgement's process.
pub(crate) struct Judged {
    pub claimed: String,
    /// Its principal type in the judgement's context, if it has one there.
    pub principal: Option<String>,
}

/// All that inference has to say of one input.
pub(crate) struct Report {
    pub language: Language,
    pub system: System,
    pub verdict: Verdict,
    pub free: Vec<Line>,
    pub definitions: Vec<Line>,
    pub process: Option<Line>,
    /// The whole signature of an OCaml program, which is shown in place of its definitions.
    pub signature: Option<String>,
    /// Present if the input is a judgement. It is derivable if the verdict is `Typable`.
    pub judgement: Option<Judged>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// An invalid report, to be filled in, on a language that has one set of rules.
    pub fn checked(language: Language, diagnostics: Vec<Diagnostic>) -> Report {
        Report { language, ..Report::invalid(System::M, diagnostics) }
    }

    /// The name of the rules: the system, or a language that has its own.
    pub fn rules(&self) -> String {
        if self.language.is_inferred() { self.system.name().to_owned() } else { self.language.to_string() }
    }

    pub fn invalid(system: System, diagnostics: Vec<Diagnostic>) -> Report {
        Report {
            language: Language::default(),
            system,
            verdict: Verdict::Invalid,
            free: Vec::new(),
            definitions: Vec::new(),
            process: None,
            signature: None,
            judgement: None,
            diagnostics,
        }
    }
}
