//! `blue annotate`

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use rayon::prelude::*;
use tempfile::NamedTempFile;

use super::check::with_progress;
use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, IncludeFlag};
use super::input::{Input, Inputs};
use super::languages::ANNOTATE;
use crate::analysis::hints;
use crate::ocaml::annotate::{self, Context, Refusal, unified_diff};
use crate::ocaml::library::Library;
use crate::ocaml::project::{Build, FileReport, Project, is_interface};
use crate::report::{Diagnostic, Verdict, quote, series, text};
use crate::text::Language;
use crate::text::source::{Edit, Source};

/// Add the annotations that OCaml needs for polymorphic recursion
#[derive(Args)]
#[command(after_help = "Example:\n  blue annotate -e 'let rec f x = ignore (f (x, x))'")]
#[command(mut_arg("lang", |flag| ANNOTATE.describe(flag)))]
pub(super) struct Annotate {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    includes: IncludeFlag,
    /// Take the files as one project, and replace each instead of printing it
    #[arg(long)]
    write: bool,
    /// Print what `--write` would change, as a unified diff, and write nothing
    #[arg(long)]
    diff: bool,
    /// Solver steps for one recursive scope before the answer is unknown [default: grows with the scope]
    #[arg(long, value_name = "N")]
    bound: Option<u64>,
    #[command(flatten)]
    color: ColorFlag,
}

/// Why a file stays as it is.
type Failure = (Verdict, Vec<Diagnostic>);

impl Annotate {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        if self.write && !self.diff && !self.inputs.are_files() {
            return Err(Stop::Usage("`--write` needs files, not `-e` or standard input".into()));
        }
        let Some(project) = self.project() else {
            return self.inputs.for_each(ANNOTATE, console, |input| self.outcome(&input.source, self.alone(&input)));
        };
        let build = with_progress(|progress| Build::annotating(project, self.bound, progress));
        let in_project = |report: FileReport| self.outcome(report.source, self.in_project(&build, &report));
        let outcomes: Vec<_> = build.reports().into_par_iter().map(in_project).collect();
        // The exit code is that of all files, even if the reader leaves early.
        outcomes.iter().for_each(|outcome| console.conclude(outcome.verdict));
        outcomes.iter().try_for_each(|outcome| console.show(outcome))
    }

    /// The project that is to be rewritten, if the inputs form one.
    fn project(&self) -> Option<Project> {
        let is_ml = self.inputs.lang.is_none_or(|language| language == Language::Ml);
        if !(self.write || self.diff) || !is_ml || !self.inputs.are_files() {
            return None;
        }
        Some(Project::new(&self.inputs.paths, &self.includes.directories)).filter(Project::has_unit_for_each_file)
    }

    fn outcome(&self, source: &Source, result: Result<Vec<u8>, Failure>) -> Outcome<Vec<u8>> {
        match result {
            Ok(stdout) => Outcome { verdict: Verdict::Typable, stdout, stderr: Vec::new() },
            Err((verdict, diagnostics)) => {
                let stderr = self.color.outcome(source, verdict, String::new(), &diagnostics).stderr;
                Outcome { verdict, stdout: Vec::new(), stderr }
            }
        }
    }

    /// Annotates an input that is no part of a project, and gives what to print.
    fn alone(&self, input: &Input) -> Result<Vec<u8>, Failure> {
        let source = &input.source;
        input.text().map_err(|error| (Verdict::Invalid, vec![error]))?;
        let edits = if is_interface(Path::new(&source.name)) { Vec::new() } else { self.edits_alone(source)? };
        if self.write || self.diff {
            return self.change(source, input.path.as_deref(), &edits);
        }
        let bytes = source.encode(&edits);
        if !input.is_one_of_many {
            return Ok(bytes);
        }
        let (heading, ending) = (text::comment(Language::Ml, &source.name), (!bytes.ends_with(b"\n")).then_some(b'\n'));
        Ok(heading.bytes().chain([b'\n']).chain(bytes).chain(ending).collect())
    }

    /// The edits of a text that can name only the library and the modules of `-I`.
    fn edits_alone(&self, source: &Source) -> Result<Vec<Edit>, Failure> {
        let context = Context { units: &Library, unit: None, has_interface: false, bound: self.bound };
        if self.includes.directories.is_empty() {
            return edits(source, context);
        }
        let others = Build::around(source, &self.includes.directories, self.bound);
        edits(source, Context { units: &others.map_err(|errors| (Verdict::Invalid, errors))?, ..context })
    }

    /// Annotates a file of a project, and gives what to print.
    fn in_project(&self, build: &Build, report: &FileReport) -> Result<Vec<u8>, Failure> {
        let FileReport { source, verdict, assumes, .. } = report;
        let mut failure = (*verdict, report.diagnostics.clone());
        let Some((unit, path)) = report.implementation else { return Err(failure) };
        if *verdict == Verdict::Typable && assumes.is_empty() {
            return match report.edits {
                Some(edits) => self.change(source, Some(path), edits),
                None if report.may_need_annotations => {
                    self.change(source, Some(path), &edits(source, build.context(unit))?)
                }
                None => Ok(Vec::new()),
            };
        }
        // It may be a program of its own, which a neighbour such as `list.ml` only disturbs.
        if build.may_stand_alone(unit)
            && let Ok(edits) = self.edits_alone(source)
        {
            return self.change(source, Some(path), &edits);
        }
        if *verdict == Verdict::Typable && report.may_need_annotations {
            let unknown = series(assumes.iter().map(|name| quote(name)), "and");
            let message = format!("it is not annotated, since the types of {unknown} are not all known");
            failure.0 = Verdict::Unknown;
            failure.1.push(Diagnostic::warning("unexamined", message));
        }
        Err(failure)
    }

    /// Makes the edits in a file, or with `--diff` gives them as a diff.
    fn change(&self, source: &Source, path: Option<&Path>, edits: &[Edit]) -> Result<Vec<u8>, Failure> {
        if edits.is_empty() {
            return Ok(Vec::new());
        }
        let Some(path) = path.filter(|_| !self.diff) else { return Ok(unified_diff(source, edits)) };
        replace(path, &source.encode(edits)).map_err(|error| {
            (Verdict::Invalid, vec![Diagnostic::error("unwritable", format!("cannot replace it: {error}"))])
        })?;
        Ok(Vec::new())
    }
}

fn edits(source: &Source, context: Context) -> Result<Vec<Edit>, Failure> {
    annotate::annotate(source, context).map_err(|refusal| match refusal {
        Refusal::Syntax(error) => (Verdict::Invalid, vec![hints::explain(source, Language::Ml, &error)]),
        Refusal::Errors(verdict, diagnostics) => (verdict, diagnostics),
    })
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
