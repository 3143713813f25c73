//! What a build says of each file. It depends on no order in which the threads worked.

use std::path::Path;
use std::sync::Arc;

use blue_typesystems::ocaml::File;
use blue_typesystems::ocaml::error::{Error, ErrorKind};
use blue_typesystems::ocaml::{Space, UnitId};
use blue_typesystems::text::Span;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{Found, Known};
use super::schedule::Job;
use super::{Build, GroupKind, Origin, SourceFile, is_interface, module_name};
use crate::ocaml::blame::{self, Circumstances};
use crate::ocaml::{annotate, library, messages};
use crate::report::{Diagnostic, Verdict, in_order, quote, series};
use crate::text::nearest;
use crate::text::source::{Edit, Source};

/// What is said of one file.
pub(crate) struct FileReport<'a> {
    pub source: &'a Arc<Source>,
    pub verdict: Verdict,
    pub diagnostics: Vec<Diagnostic>,
    /// The modules that it needs and that are not wholly known. It is checked as if they had anything.
    pub assumes: Vec<String>,
    /// Its unit and its path, if it is an `.ml` file that the user asked for.
    pub implementation: Option<(UnitId, &'a Path)>,
    /// Whether it has no error, and OCaml may refuse it for want of annotations.
    pub may_need_annotations: bool,
    /// The edits that annotate it, if the build has found them.
    pub edits: Option<&'a [Edit]>,
}

/// The causes that have had their one message.
#[derive(Default)]
struct Told {
    units: FxHashSet<UnitId>,
    /// The names that mean no module, and whether each may be one of an outside library.
    names: FxHashSet<(String, bool)>,
}

impl<'a> FileReport<'a> {
    fn new(source: &'a Arc<Source>) -> FileReport<'a> {
        let (diagnostics, assumes) = (Vec::new(), Vec::new());
        FileReport {
            source,
            verdict: Verdict::Typable,
            diagnostics,
            assumes,
            implementation: None,
            may_need_annotations: false,
            edits: None,
        }
    }

    fn add(&mut self, verdict: Verdict, diagnostic: Diagnostic) {
        self.verdict = self.verdict.max(verdict);
        self.diagnostics.push(diagnostic);
    }
}

impl Build {
    /// A report for each bad path, and then by name for each wanted file and each other that keeps one from
    /// being checked in full.
    pub fn reports(&self) -> Vec<FileReport<'_>> {
        let problems = self.project.problems.iter().map(|(source, diagnostic)| {
            let mut report = FileReport::new(source);
            report.add(Verdict::Invalid, diagnostic.clone());
            report
        });
        let mut files = self.file_reports();
        // A copy has the errors of its original.
        let has_errors = |(file, report): &&(&SourceFile, FileReport)| file.is_wanted && !report.diagnostics.is_empty();
        let mut told: FxHashSet<&Path> =
            files.iter().filter(has_errors).map(|&(file, _)| file.path.as_path()).collect();
        files.retain(|(file, report)| file.is_wanted || (!report.diagnostics.is_empty() && told.insert(&file.path)));
        problems.chain(files.into_iter().map(|(_, report)| report)).collect()
    }

    /// The same, with a warning wherever OCaml wants an annotation.
    pub fn reports_with_warnings(&self) -> Vec<FileReport<'_>> {
        let mut reports = self.reports();
        let mut for_others = self.annotations_for_others();
        let mut doubtful: Vec<(&mut FileReport, UnitId, Vec<Diagnostic>)> = Vec::new();
        for report in reports.iter_mut().filter(|report| report.may_need_annotations) {
            if let Some((unit, _)) = report.implementation {
                doubtful.push((report, unit, for_others.remove(&unit).unwrap_or_default()));
            }
        }
        let warn = |(report, unit, mut for_others): (&mut FileReport, UnitId, Vec<Diagnostic>)| {
            let own = annotate::warnings(report.source, self.context(unit));
            for_others.retain(|warning| own.iter().all(|own| own.place() != warning.place()));
            report.diagnostics.extend(own.into_iter().chain(for_others));
            report.diagnostics = in_order(std::mem::take(&mut report.diagnostics));
        };
        if doubtful.len() > 1 {
            doubtful.into_par_iter().for_each(warn);
        } else {
            doubtful.into_iter().for_each(warn);
        }
        reports
    }

    /// The warnings for annotations that only other modules need. If those name some of the definitions
    /// that lack one, the rest are left out.
    fn annotations_for_others(&self) -> FxHashMap<UnitId, Vec<Diagnostic>> {
        let texts = self.repaired.iter().map(|&job| self.project.text(job));
        let is_break = |character: char| !character.is_alphanumeric() && !matches!(character, '_' | '\'');
        let words: FxHashSet<&str> = texts.flat_map(|text| text.split(is_break)).collect();
        let mut all = Vec::new();
        for unit in self.annotatable_needs(&self.repaired) {
            let Some(source) = self.project.file(Job::Interface(unit)).map(SourceFile::source) else { continue };
            let warnings = annotate::warnings_for_others(source, self.context(unit));
            all.extend(warnings.into_iter().map(|(name, warning)| (unit, words.contains(name), warning)));
        }
        let is_any_named = all.iter().any(|&(_, is_named, _)| is_named);
        let mut warnings: FxHashMap<UnitId, Vec<Diagnostic>> = FxHashMap::default();
        for (unit, _, warning) in all.into_iter().filter(|&(_, is_named, _)| is_named || !is_any_named) {
            warnings.entry(unit).or_default().push(warning);
        }
        warnings
    }

    /// Why the wanted files cannot be checked in full, where the cause is no error in them.
    pub(super) fn errors_of_others(&self) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for (file, FileReport { source, diagnostics, .. }) in self.file_reports() {
            if file.is_wanted {
                let is_of_other = |it: &Diagnostic| matches!(it.code, "generated-module" | "module-circle");
                errors.extend(diagnostics.into_iter().filter(is_of_other));
            } else {
                errors.extend(diagnostics.into_iter().map(|diagnostic| diagnostic.moved_from(source)));
            }
        }
        errors.into_iter().map(|error| Diagnostic { is_warning: false, ..error }).collect()
    }

    /// The wanted files and those that they need, by name.
    fn file_reports(&self) -> Vec<(&SourceFile, FileReport<'_>)> {
        let mut waiting: Vec<Job> = self.project.wanted_jobs().collect();
        let mut seen: FxHashSet<usize> = waiting.iter().map(|job| job.number()).collect();
        let mut files = Vec::new();
        while let Some(job) = waiting.pop() {
            let (Some(file), Some(found)) = (self.project.file(job), self.found(job)) else { continue };
            let needed = found.uses.iter().map(|&(unit, _)| unit).chain([job.unit()]).map(Job::Interface);
            waiting.extend(needed.filter(|job| seen.insert(job.number())));
            files.push((job, file, found));
        }
        files.sort_by_key(|&(job, file, _)| (Path::new(&file.shown), job.number()));
        let jobs: Vec<Job> = files.iter().map(|&(job, ..)| job).collect();
        let mut circles: FxHashMap<usize, Diagnostic> =
            self.circles(&jobs).into_iter().map(|(job, error)| (job.number(), error)).collect();
        let mut told = Told::default();
        let report = |(job, file, found)| {
            let mut report = self.report(job, file, found, &mut told);
            if let Some(circle) = circles.remove(&job.number()) {
                report.add(Verdict::Invalid, circle);
            }
            (file, FileReport { diagnostics: in_order(report.diagnostics), ..report })
        };
        files.into_iter().map(report).collect()
    }

    fn report<'a>(&self, job: Job, file: &'a SourceFile, found: &'a Found, told: &mut Told) -> FileReport<'a> {
        let (source, units) = (file.source(), &self.project.units);
        let mut report = FileReport::new(source);
        if let Origin::Preprocessed(tool) = &units[job.unit()].origin {
            report.verdict = Verdict::Unknown;
            if told.units.insert(job.unit()) {
                let message = format!("the module `{}` is preprocessed by {tool}", units[job.unit()].name);
                let note = "no preprocessor is run, so it is not checked, and nor are the uses of it";
                report.add(Verdict::Unknown, Diagnostic::error("preprocessed-module", message).note(note));
            }
        }
        if let Some(failure) = &found.failure {
            report.add(Verdict::Invalid, failure.clone());
        }
        for &(unit, span) in &found.uses {
            if let Origin::Generated(tool) = &units[unit].origin
                && units[unit].files().next().is_none()
                && told.units.insert(unit)
            {
                report.add(Verdict::Typable, generated(&units[unit].name, tool, span));
            }
        }
        report.assumes = found.assumes.iter().map(|&unit| units[unit].name.clone()).collect();
        let own_interface = self.found(Job::Interface(job.unit())).map(|found| &found.interface);
        if matches!(
            (job, own_interface, &units[job.unit()].origin),
            (Job::Implementation(_), Some(Known::Nothing), Origin::Written)
        ) {
            report.assumes.push(units[job.unit()].name.clone());
        }

        let mut errors = Vec::new();
        for error in &found.errors {
            match self.free_module(job.unit(), source, error) {
                Some(name) => self.report_free_module(job.unit(), file, name, error, told, &mut report),
                None => errors.push(error.clone()),
            }
        }
        report.verdict = errors.iter().map(|it| messages::verdict(it.kind.severity())).fold(report.verdict, Ord::max);
        let interfaces = &|unit| self.interface_source(unit);
        let mut diagnostics = messages::explain_all_among(source, &errors, interfaces);
        if file.is_wanted && report.verdict != Verdict::Unknown {
            let file = File { unit: Some(job.unit()), is_interface: is_interface(&file.path), ..File::default() };
            let options = self.options(job.unit());
            blame::investigate(Circumstances { source, file, options, units: self, interfaces }, &mut diagnostics);
        }
        report.diagnostics.extend(diagnostics);
        if found.cut_short {
            let message = "so many definitions failed that the rest were not examined";
            report.add(Verdict::Typable, Diagnostic::warning("unexamined", message));
        }
        report.assumes.sort_unstable();
        report.assumes.dedup();
        if file.is_wanted && !is_interface(&file.path) {
            report.implementation = Some((job.unit(), &file.path));
        }
        report.may_need_annotations = found.may_need_annotations && found.errors.is_empty();
        report.edits = found.edits.as_deref();
        report
    }

    /// The name of the module, if the error is that a path starts with one that does not exist.
    fn free_module<'a>(&'a self, user: UnitId, source: &'a Source, error: &Error) -> Option<&'a str> {
        let ErrorKind::Unbound(unbound) = &error.kind else { return None };
        if error.span == Span::default() {
            let opens = &self.project.groups[self.project.units[user].group].opens;
            let is_free = |path: &&String| self.project.find(user, path).is_none() && !library::has_unit(path);
            return opens.iter().find(is_free).map(String::as_str);
        }
        (unbound.space == Space::Module && unbound.name == error.span).then(|| &source.text[error.span.range()])
    }

    /// Says once in the project why a module is not there. The other files that name it assume it.
    fn report_free_module(
        &self,
        user: UnitId,
        file: &SourceFile,
        name: &str,
        error: &Error,
        told: &mut Told,
        report: &mut FileReport,
    ) {
        let project = &self.project;
        let own = project.units[user].group;
        let is_dune = project.groups[own].kind == GroupKind::Dune;
        let mut outside: Vec<&String> =
            project.reached(own).iter().chain([&own]).flat_map(|&group| &project.groups[group].outside).collect();
        let offered: Vec<UnitId> = project.offered(user, name).collect();
        let may_be_outside = !outside.is_empty() && offered.is_empty();
        let verdict = if may_be_outside { Verdict::Unknown } else { Verdict::Invalid };
        report.verdict = report.verdict.max(verdict);
        report.assumes.push(name.to_owned());
        if !told.names.insert((name.to_owned(), may_be_outside)) {
            return;
        }
        let place = (error.span != Span::default()).then_some(error.span);
        let (it, by_flag) = (quote(name), place.is_none().then_some("the flag `-open` names it"));
        let home = |unit: UnitId| quote(&project.groups[project.units[unit].group].name);
        let mut diagnostic = if !offered.is_empty() {
            Diagnostic::error("ambiguous-module", format!("several modules are called {it}"))
                .label(place, "")
                .note(format!("{} each have one", series(offered.into_iter().map(home), "and")))
        } else if may_be_outside {
            outside.sort_unstable();
            outside.dedup();
            Diagnostic::error("outside-module", format!("the module {it} is outside the project"))
                .label(place, "its uses are not checked")
                .note(format!("it may belong to the library {}", series(outside.into_iter().map(|it| quote(it)), "or")))
                .note("`-I DIRECTORY` gives the place of a library's sources or interfaces")
        } else {
            let unlisted =
                project.exported.get(name).and_then(|offers| offers.first()).filter(|it| is_dune && it.0 != own);
            let cause = match unlisted {
                _ if name == project.units[user].name => "a module cannot name itself".to_owned(),
                Some(&(_, unit)) => format!("the library {} has it: add that to `libraries`", home(unit)),
                None if !is_dune && lies_beside(&file.path, name) => {
                    "its file lies beside this one: give that too, or the directory".to_owned()
                }
                None => {
                    "it is outside the project; `-I DIRECTORY` gives the place of its source or interface".to_owned()
                }
            };
            Diagnostic::error("unbound-name", format!("unbound module {it}")).label(place, "not in scope").note(cause)
        };
        if let ErrorKind::Unbound(unbound) = &error.kind
            && diagnostic.code == "unbound-name"
        {
            let mut known: Vec<&str> =
                project.groups[own].units.keys().chain(&unbound.candidates).map(String::as_str).collect();
            known.retain(|&other| other != name && !unbound.candidates.is_empty());
            known.sort_unstable();
            diagnostic = diagnostic.suggest(nearest(name, known).as_deref());
        }
        report.add(verdict, diagnostic.notes(by_flag));
    }
}

fn generated(name: &str, tool: &str, place: Option<Span>) -> Diagnostic {
    Diagnostic::warning("generated-module", format!("the module `{name}` is generated by {tool}"))
        .label(place, "its uses are not checked")
        .note("no generator is run; with an `.mli` file for the module, they would be")
}

/// Whether the directory of `file` has a file for the module `name`.
fn lies_beside(file: &Path, name: &str) -> bool {
    let files = file.parent().and_then(|directory| super::walk::list(directory).ok()).unwrap_or_default().files;
    files.iter().any(|file| super::walk::is_source(file) && module_name(file) == name)
}
