//! `blue annotate`

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use tempfile::NamedTempFile;

use super::console::{Console, Outcome, Stop};
use super::flags::ColorFlag;
use super::input::{Input, Inputs};
use super::languages::ANNOTATE;
use crate::analysis::hints;
use crate::ocaml::annotate::{self, Context, Refusal};
use crate::ocaml::library::Library;
use crate::report::{Diagnostic, Verdict, text};
use crate::text::Language;

/// Add the annotations that OCaml needs for polymorphic recursion
#[derive(Args)]
#[command(after_help = "Example:\n  blue annotate -e 'let rec f x = ignore (f (x, x))'")]
#[command(mut_arg("lang", |flag| ANNOTATE.describe(flag)))]
pub(super) struct Annotate {
    #[command(flatten)]
    inputs: Inputs,
    /// Replace each file instead of printing it
    #[arg(long)]
    write: bool,
    /// Solver steps for one recursive scope before the answer is unknown [default: grows with the scope]
    #[arg(long, value_name = "N")]
    bound: Option<u64>,
    #[command(flatten)]
    color: ColorFlag,
}

impl Annotate {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        if self.write && !self.inputs.are_files() {
            return Err(Stop::Usage("`--write` needs files, not `-e` or standard input".into()));
        }
        self.inputs.for_each(ANNOTATE, console, |input| match self.annotate(&input) {
            Ok(stdout) => Outcome { verdict: Verdict::Typable, stdout, stderr: Vec::new() },
            Err((verdict, diagnostics)) => {
                let stderr = self.color.outcome(&input.source, verdict, String::new(), &diagnostics).stderr;
                Outcome { verdict, stdout: Vec::new(), stderr }
            }
        })
    }

    /// Gives what to print.
    fn annotate(&self, input: &Input) -> Result<Vec<u8>, (Verdict, Vec<Diagnostic>)> {
        let source = &input.source;
        input.text().map_err(|error| (Verdict::Invalid, vec![error]))?;
        let context = Context { units: &Library, unit: None, has_interface: false, bound: self.bound };
        let edits = annotate::annotate(source, context).map_err(|refusal| match refusal {
            Refusal::Syntax(error) => (Verdict::Invalid, vec![hints::explain(source, Language::Ml, &error)]),
            Refusal::Errors(verdict, diagnostics) => (verdict, diagnostics),
        })?;
        let bytes = source.encode(&edits);
        if let Some(path) = input.path.as_ref().filter(|_| self.write) {
            if !edits.is_empty() {
                replace(path, &bytes).map_err(|error| {
                    (Verdict::Invalid, vec![Diagnostic::error("unwritable", format!("cannot replace it: {error}"))])
                })?;
            }
            return Ok(Vec::new());
        }
        if !input.is_one_of_many {
            return Ok(bytes);
        }
        let (heading, ending) = (text::comment(Language::Ml, &source.name), (!bytes.ends_with(b"\n")).then_some(b'\n'));
        Ok(heading.bytes().chain([b'\n']).chain(bytes).chain(ending).collect())
    }
}

/// Renames a finished copy over the file that `path` leads to, so that it is never half written.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    let Some(directory) = path.parent().filter(|_| metadata.is_file()) else {
        return Err(io::Error::other("it is not a regular file"));
    };
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut copy = NamedTempFile::new_in(directory)?;
    copy.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user may give a file away; for others the copy stays their own.
        _ = fchown(copy.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    copy.as_file().set_permissions(metadata.permissions())?;
    copy.as_file().sync_all()?;
    copy.persist(&path)?;
    Ok(())
}
