//! Reports for a person.

use super::diagnostic::{count, printable};
use super::{Diagnostic, Line, Report, snippet};
use crate::source::Source;
use crate::syntax::types::write_name;

/// How many errors, and how many warnings, one input shows.
const MOST_ERRORS: usize = 50;
const MOST_WARNINGS: usize = 10;

/// Free names by name, definitions in order, then the process.
pub(crate) fn types(report: &Report) -> String {
    let mut out = String::new();
    let mut write = |line: &Line, is_name: bool, is_free: bool| {
        if is_name {
            out.push_str("val ");
            write_name(&line.name, &mut out);
        } else {
            out.push('-');
        }
        out.extend([" : ", &line.ty, if is_free { "  # free" } else { "" }]);
        line.assumes.iter().for_each(|failed| out.extend(["  # assuming any type for ", failed]));
        out.push('\n');
    };
    report.free.iter().for_each(|line| write(line, true, true));
    report.definitions.iter().for_each(|line| write(line, true, false));
    report.process.iter().for_each(|line| write(line, false, false));
    out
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
