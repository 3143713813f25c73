//! `blue check`

use std::path::PathBuf;
use std::sync::Mutex;

use blue_typesystems::{Settings, System};
use clap::Args;
use serde::Serialize;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag, IncludeFlag, SystemFlag};
use super::watching::Progress;
use crate::ocaml::project::{Build, FileReport, Project};
use crate::report::json::{self, Located};
use crate::report::{Verdict, count};

/// Check the files of an OCaml project together, each against its interface
#[derive(Args)]
#[command(after_help = "Examples:\n  blue check src/\n  blue check -I ../lib/ bin/")]
pub(super) struct Check {
    /// `.ml` and `.mli` files, and directories to search
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    includes: IncludeFlag,
    #[command(flatten)]
    system: SystemFlag,
    /// Solver steps for one recursive scope before the answer is unknown [default: grows with the scope]
    #[arg(long, value_name = "N")]
    bound: Option<u64>,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    color: ColorFlag,
}

#[derive(Serialize)]
struct Checked<'a> {
    system: &'a str,
    verdict: &'a str,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    assumes: &'a [String],
    diagnostics: Vec<Located<'a>>,
}

/// Makes a build, and shows on a terminal how far that has come.
pub(super) fn with_progress(build: impl FnOnce(&(dyn Fn(usize, usize) + Sync)) -> Build) -> Build {
    let progress = Mutex::new(Progress::new(true));
    build(&|done, total| {
        if let Ok(mut progress) = progress.try_lock() {
            progress.show_line(format_args!("checking: {done} of {total} files"));
        }
    })
}

impl Check {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        if self.system.system == System::Sub {
            return Err(Stop::Usage("`--system sub` does not apply to OCaml".into()));
        }
        let project = Project::new(&self.paths, &self.includes.directories);
        let passed_over = project.passed_over;
        let settings = Settings { bound: self.bound, ..Settings::of(self.system.system) };
        let build = with_progress(|progress| Build::new(project, settings, progress));
        let reports = build.reports_with_warnings();
        // The exit code is that of all files, even if the reader leaves early.
        reports.iter().for_each(|report| console.conclude(report.verdict));
        let is_shown = |report: &&FileReport| self.format.format != Format::Text || !report.diagnostics.is_empty();
        reports.iter().filter(is_shown).try_for_each(|report| console.show(&self.outcome(report)))?;
        if self.format.format == Format::Text {
            console.say(&total(&reports, passed_over))?;
        }
        Ok(())
    }

    fn outcome(&self, FileReport { source, verdict, diagnostics, assumes, .. }: &FileReport) -> Outcome {
        if self.format.format == Format::Text {
            return self.color.outcome(source, *verdict, String::new(), diagnostics);
        }
        let (system, diagnostics) = (self.system.system.name(), json::located(source, diagnostics));
        let stdout = json::line(source, Checked { system, verdict: verdict.name(), assumes, diagnostics });
        Outcome { verdict: *verdict, stdout, stderr: Vec::new() }
    }
}

fn total(reports: &[FileReport], passed_over: usize) -> String {
    let diagnostics = reports.iter().flat_map(|report| &report.diagnostics);
    let warnings = diagnostics.clone().filter(|diagnostic| diagnostic.is_warning).count();
    let errors = diagnostics.count() - warnings;
    let mut total = format!("{}: {}", count(reports.len(), "file"), count(errors, "error"));
    if warnings > 0 {
        total += &format!(", {}", count(warnings, "warning"));
    }
    let is_partial = |report: &&FileReport| !report.assumes.is_empty() || report.verdict == Verdict::Unknown;
    let partial = reports.iter().filter(is_partial).count();
    if partial > 0 {
        total += &format!("; {partial} not checked in full");
    }
    if passed_over > 0 {
        total += &format!("; {} in no dune stanza", count(passed_over, "other file"));
    }
    total + "\n"
}
