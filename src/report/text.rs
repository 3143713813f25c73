//! Reports for a person.

use super::{Diagnostic, Judged, Line, Report, Verdict, count, printable, snippet};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::{write_ml_name, write_name};

/// How many errors, and how many warnings, one input shows.
const MOST_ERRORS: usize = 50;
const MOST_WARNINGS: usize = 10;

/// The signature if there is one. Else free names by name, definitions in order, then the process.
pub(crate) fn types(report: &Report) -> String {
    let mut out = String::new();
    write_types(report, &mut out);
    out
}

/// The same, at the end of `out`.
pub(crate) fn write_types(report: &Report, out: &mut String) {
    if let Some(signature) = &report.signature {
        return out.extend(signature.lines().map(|line| printable(line) + "\n"));
    }
    let length = |line: &Line| "val  : \n".len() + line.name.len() + line.ty.len();
    out.reserve(report.definitions.iter().map(length).sum());
    let named =
        (report.free.iter().map(|line| (line, true))).chain(report.definitions.iter().map(|line| (line, false)));
    for (line, is_free) in named {
        if report.language == Language::Ml && line.name.is_empty() {
            out.push('-');
            write_type(report.language, line, false, out);
            continue;
        }
        out.push_str(if line.primitive.is_some() { "external " } else { "val " });
        match report.language {
            Language::Ml => write_ml_name(&line.name, out),
            _ => write_name(&line.name, out),
        }
        write_type(report.language, line, is_free, out);
    }
    if let Some(line) = &report.process {
        out.push('-');
        write_type(report.language, line, false, out);
        if report.verdict == Verdict::Typable {
            out.extend(report.judgement.iter().map(derivable));
        }
    } else if (report.language, report.verdict) == (Language::Pi, Verdict::Typable) {
        // A process of π has no type to show.
        out.push_str("# well typed\n");
    }
}

/// The line under the type of a derivable judgement.
pub(crate) fn derivable(judgement: &Judged) -> String {
    match &judgement.principal {
        Some(principal) if *principal != judgement.claimed => format!("# derivable, from the type {principal}\n"),
        _ => "# derivable\n".to_owned(),
    }
}

/// How many programs have each verdict.
pub(crate) fn total(verdicts: &[Verdict]) -> String {
    let counts = [Verdict::Typable, Verdict::Untypable, Verdict::Unknown, Verdict::Invalid]
        .map(|verdict| format!("{} {}", verdict.name(), verdicts.iter().filter(|&&it| it == verdict).count()));
    format!("{}: {}\n", count(verdicts.len(), "program"), counts.join(", "))
}

fn write_type(language: Language, line: &Line, is_free: bool, out: &mut String) {
    out.push_str(" : ");
    out.push_str(&line.ty);
    if let Some(primitive) = &line.primitive {
        out.extend([" = ", &printable(primitive)]);
    }
    if let Some(failed) = &line.assumes {
        out.extend(["  ", &comment(language, &format!("assuming any type for {failed}"))]);
    } else if is_free {
        out.extend(["  ", &comment(language, "free")]);
    }
    out.push('\n');
}

pub(crate) fn comment(language: Language, text: &str) -> String {
    match language {
        Language::Ml => format!("(* {} *)", printable(text)),
        _ => format!("# {}", printable(text)),
    }
}

pub(crate) fn diagnostics(source: &Source, diagnostics: &[Diagnostic], color: bool) -> Vec<u8> {
    let (mut out, mut errors, mut warnings) = (Vec::new(), 0, 0);
    for diagnostic in diagnostics {
        let (seen, most) =
            if diagnostic.is_warning { (&mut warnings, MOST_WARNINGS) } else { (&mut errors, MOST_ERRORS) };
        *seen += 1;
        if *seen <= most {
            out.extend(snippet::draw(source, diagnostic, color));
        }
    }
    for (seen, most, noun) in [(errors, MOST_ERRORS, "more error"), (warnings, MOST_WARNINGS, "more warning")] {
        if seen > most {
            let hidden = count(seen - most, noun);
            out.extend(format!("{}: {hidden}; `--format json` lists all\n", printable(&source.name)).bytes());
        }
    }
    out
}
