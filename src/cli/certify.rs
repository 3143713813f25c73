//! `--certificate` and `--verify`: the evidence for a verdict, and the file that it goes to.

use std::fs;
use std::path::PathBuf;

use blue_typesystems::{Settings, System};
use clap::Args;

use super::console::Stop;
use super::input::{Input, Inputs};
use crate::analysis::Options;
use crate::blue::certificate::Certificate;
use crate::blue::certificate::messages::no_certificate;
use crate::blue::print::print;
use crate::report::{Diagnostic, Verdict, printable};
use crate::text::source::SIZE_LIMIT;
use crate::text::{Alphabet, Language};

#[derive(Args)]
pub(super) struct EvidenceFlags {
    /// Build the proof of each verdict, and have the verifier accept it
    #[arg(long)]
    pub verify: bool,
    /// Write the proof of the verdict to this file, for `blue verify`
    #[arg(long, value_name = "PATH")]
    pub certificate: Option<PathBuf>,
}

impl EvidenceFlags {
    pub fn any(&self) -> bool {
        self.verify || self.certificate.is_some()
    }

    /// Refuses a certificate that would be about several inputs, or would take the place of its input.
    pub fn check(&self, inputs: &Inputs) -> Result<(), Stop> {
        let Some(path) = &self.certificate else { return Ok(()) };
        let existing = fs::canonicalize(path).ok();
        let is_input = existing.is_some() && inputs.paths.iter().any(|input| fs::canonicalize(input).ok() == existing);
        let conflicts = [
            (inputs.are_many(), "`--certificate` takes one input"),
            (path.as_os_str() == "-", "`--certificate` needs a file, as standard output has the answer"),
            (is_input, "`--certificate` would overwrite the input"),
        ];
        conflicts.into_iter().find(|conflict| conflict.0).map_or(Ok(()), |conflict| Err(Stop::Usage(conflict.1.into())))
    }

    /// Writes the certificate if one is asked for. The error says why it is not written.
    pub fn save(&self, text: impl FnOnce() -> String) -> Result<(), Diagnostic> {
        let Some(path) = &self.certificate else { return Ok(()) };
        let text = text();
        if text.len() as u64 > SIZE_LIMIT {
            return Err(no_certificate("it would pass the size limit of a file"));
        }
        fs::write(path, text).map_err(|error| {
            let path = path.to_string_lossy();
            Diagnostic::error("unwritable", format!("cannot write the certificate to {}: {error}", printable(&path)))
        })
    }

    /// What to say of an input that has this verdict and no proof.
    pub fn unproved(&self, verdict: Verdict) -> Option<Diagnostic> {
        let why = match verdict {
            Verdict::Invalid => "the input is invalid",
            Verdict::Unknown => "the verdict is unknown",
            Verdict::Typable | Verdict::Untypable => "the proof could not be made",
        };
        self.certificate.is_some().then(|| no_certificate(why))
    }
}

/// The verdict that stands once `setback` has kept it from being verified or saved.
pub(super) fn verdict_after(verdict: Verdict, setback: &Diagnostic) -> Verdict {
    match setback.code {
        _ if setback.is_warning => verdict,
        "unwritable" => Verdict::Invalid,
        _ => Verdict::Unknown,
    }
}

/// Refutes an untypable Blue program, or the translation of an ML program.
pub(super) fn refute(input: &Input, options: Options) -> Result<Certificate, Diagnostic> {
    let settings = options.settings;
    if input.language != Language::Ml {
        return refute_blue(input, options);
    }
    let translated = input.ml_program(options).and_then(|program| program.translate(&input.source, settings));
    let Some((mut translation, _)) = translated.ok().filter(|(translation, _)| translation.is_complete) else {
        return Err(no_certificate("an error lies in what has no translation to Blue"));
    };
    translation.make_self_contained();
    let text = print(&translation.program, Alphabet::Ascii);
    Certificate::untypable(&text, settings).map_err(|missing| missing.explain(Some("a rule beyond core ML")))
}

fn refute_blue(input: &Input, options: Options) -> Result<Certificate, Diagnostic> {
    let (text, settings) = (&input.source.text, options.settings);
    let missing = match Certificate::untypable(text, settings) {
        Ok(certificate) => return Ok(certificate),
        Err(missing) => missing,
    };
    let program = input.read(options).map(|reading| reading.program).unwrap_or_default();
    // ⊢D judges an annotated declaration as ⊢M does, and has no typing where ⊢M has none.
    if settings.system == System::D
        && program.bindings.iter().any(|binding| binding.annotation.is_some())
        && let Ok(certificate) = Certificate::untypable(text, Settings { system: System::M, ..settings })
    {
        return Ok(certificate);
    }
    let beyond = [
        (settings.system == System::B && program.may_declare_generic_val(), "the rule against passing a generic `val`"),
        (settings.weak_references, "the rule of `--weak-references`"),
        (settings.report_groups, "the rule of `--groups report`"),
    ];
    Err(missing.explain(beyond.into_iter().find(|rule| rule.0).map(|rule| rule.1)))
}
