//! Checks the files of a project. Each thread has a checker of its own, and interfaces pass between them as text.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::ocaml::error::{Error, Severity};
use blue_typesystems::ocaml::syntax::{Item, ItemKind, ModuleKind, ModulePath, ModuleTypeKind};
use blue_typesystems::ocaml::{Checked, Checker, File, Interface, Options, Unit, UnitId, Units};
use blue_typesystems::text::{Span, Symbols};
use blue_typesystems::{Settings, System, deep};
use bumpalo::Bump;
use rustc_hash::FxHashSet;

use super::schedule::{Job, Schedule};
use super::{GroupKind, Origin, Project, SourceFile};
use crate::ocaml::annotate::{Context, annotate};
use crate::ocaml::check::check;
use crate::ocaml::library::Library;
use crate::ocaml::{hints, parse};
use crate::report::{self, Diagnostic};
use crate::text::source::{Edit, Source};

/// A project whose wanted files are checked. As [`Units`], it has the interfaces that they need.
pub(crate) struct Build {
    pub(super) project: Project,
    settings: Settings,
    /// Whether the wanted files are to be annotated, so that their users see the interfaces that they have then.
    annotates: bool,
    /// For each job, by its number: whether a thread has taken it, and what it found.
    jobs: Vec<(AtomicBool, OnceLock<Found>)>,
    /// The files that are well typed only once other modules are annotated.
    pub(super) repaired: Vec<Job>,
}

/// What a job finds.
#[derive(Default)]
pub(super) struct Found {
    /// Why the file cannot be read or parsed.
    pub failure: Option<Diagnostic>,
    pub errors: Vec<Error>,
    pub cut_short: bool,
    /// Whether OCaml may refuse the file for want of annotations.
    pub may_need_annotations: bool,
    /// The annotations that were added before its interface was printed.
    pub edits: Option<Vec<Edit>>,
    /// The other units that it needs, each with the place that first names it, if one does.
    pub uses: Vec<(UnitId, Option<Span>)>,
    /// Those of them that are not wholly known. Whatever it takes from them may have any type.
    pub assumes: Vec<UnitId>,
    /// Whether it needs an interface that needs itself.
    meets_circle: bool,
    pub interface: Known,
}

/// What other units can know of a unit.
#[derive(Default)]
pub(super) enum Known {
    #[default]
    Nothing,
    /// Its `.mli` file.
    Written,
    Printed(String),
}

impl Build {
    /// Checks a project. `progress` hears how many files are done, and of how many.
    pub fn new(project: Project, settings: Settings, progress: &(dyn Fn(usize, usize) + Sync)) -> Build {
        let build = Build::run(project, settings, false, progress);
        let failed: Vec<Job> = build.project.jobs().filter(|&job| build.type_errors(job) > 0).collect();
        if settings.system != System::M || build.annotatable_needs(&failed).is_empty() {
            return build;
        }
        // Units see each other's types as OCaml finds them. The more general ones of ⊢M may mend an error.
        let errors: Vec<usize> = build.project.jobs().map(|job| build.type_errors(job)).collect();
        let passed: Vec<Job> = build.project.jobs().filter(|&job| build.has_passed(job)).collect();
        let annotated = Build::run(build.project, settings, true, progress);
        let is_repaired = |&job: &Job| annotated.type_errors(job) < errors[job.number()];
        let repaired: Vec<Job> = failed.into_iter().filter(is_repaired).collect();
        if repaired.is_empty() || !passed.into_iter().all(|job| annotated.has_passed(job)) {
            return Build { project: annotated.project, ..build };
        }
        Build { repaired, ..annotated }
    }

    fn type_errors(&self, job: Job) -> usize {
        let errors = self.found(job).into_iter().flat_map(|found| &found.errors);
        errors.filter(|error| error.kind.severity() == Severity::Untypable).count()
    }

    fn has_passed(&self, job: Job) -> bool {
        self.found(job).is_some_and(|found| found.errors.is_empty() && found.assumes.is_empty())
    }

    /// The wanted units that some jobs need, directly or not, and whose interfaces an annotation may change.
    pub(super) fn annotatable_needs(&self, jobs: &[Job]) -> Vec<UnitId> {
        let (mut waiting, mut needs) = (jobs.to_vec(), FxHashSet::default());
        while let Some(job) = waiting.pop() {
            let uses = self.found(job).into_iter().flat_map(|found| &found.uses);
            waiting.extend(uses.filter(|&&(unit, _)| needs.insert(unit)).map(|&(unit, _)| Job::Interface(unit)));
        }
        let is_annotatable = |&unit: &UnitId| {
            let job = Job::Interface(unit);
            self.project.file(job).is_some_and(|file| file.is_wanted)
                && self.found(job).is_some_and(|found| matches!(found.interface, Known::Printed(_)))
                && self.project.text(job).contains("rec")
        };
        needs.into_iter().filter(is_annotatable).collect()
    }

    /// Checks a project as it is once its wanted files are annotated.
    pub fn annotating(project: Project, bound: Option<u64>, progress: &(dyn Fn(usize, usize) + Sync)) -> Build {
        Build::run(project, Settings { bound, ..Settings::of(System::M) }, true, progress)
    }

    fn run(project: Project, settings: Settings, annotates: bool, progress: &(dyn Fn(usize, usize) + Sync)) -> Build {
        let schedule = Schedule::new(&project);
        let jobs = project.jobs().map(|_| Default::default()).collect();
        let build = Build { project, settings, annotates, jobs, repaired: Vec::new() };
        let has_file = |&job: &Job| build.project.file(job).is_some();
        let (done, total) = (AtomicUsize::new(0), schedule.jobs().filter(has_file).count());
        schedule.on_threads(|| {
            let worker = Worker { bytes: schedule.bytes(), ..Worker::new(&build) };
            // A checker has one set of rules, so units with `-rectypes` have a second one.
            let mut checkers = [None, None];
            schedule.work(|job| {
                let checker = &mut checkers[usize::from(build.options(job.unit()).settings.recursive_types)];
                worker.run(job, checker);
                if has_file(&job) {
                    progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
                }
            });
        });
        build
    }

    /// The modules in `includes` that a text needs, or else what keeps one of them from having an interface.
    pub fn around(source: &Source, includes: &[PathBuf], bound: Option<u64>) -> Result<Build, Vec<Diagnostic>> {
        let settings = Settings { bound, ..Settings::of(System::M) };
        let build = Build::new(Project::around(source, includes), settings, &|_, _| {});
        let errors = build.errors_of_others();
        if errors.is_empty() { Ok(build) } else { Err(errors) }
    }

    /// The rules for a unit. Semi-unification needs finite types, so `-rectypes` takes OCaml's rule.
    pub(super) fn options(&self, unit: UnitId) -> Options {
        let mut settings = self.settings;
        if self.project.groups[self.project.units[unit].group].has_rectypes {
            (settings.system, settings.recursive_types) = (settings.system.min(System::ForallB), true);
        }
        Options { settings, value_restriction: true, finds_annotations: self.annotates, ..Options::default() }
    }

    /// The rules that are tried first. ⊢M accepts all that OCaml's rule does, which needs no solver.
    fn first_options(&self, unit: UnitId) -> Options {
        let mut options = self.options(unit);
        if options.settings.system == System::M && options.settings.bound.is_none() && !self.annotates {
            options.settings.system = System::ForallB;
        }
        options
    }

    /// What the `.ml` file of a unit is annotated in.
    pub fn context(&self, unit: UnitId) -> Context<'_> {
        let has_interface = self.project.units[unit].interface.is_some();
        Context { units: self, unit: Some(unit), has_interface, bound: self.settings.bound }
    }

    /// Whether a unit has an `.ml` file that can be read, and that no interface and no `dune` file ties to the project.
    pub fn may_stand_alone(&self, unit: UnitId) -> bool {
        let unit = &self.project.units[unit];
        let is_readable = unit.implementation.as_ref().is_some_and(|file| file.load().1.is_none());
        is_readable && unit.interface.is_none() && self.project.groups[unit.group].kind != GroupKind::Dune
    }

    /// The `.mli` file of a unit.
    pub fn interface_source(&self, unit: UnitId) -> Option<Arc<Source>> {
        self.project.units[unit].interface.as_ref().map(|file| file.source().clone())
    }

    pub(super) fn found(&self, job: Job) -> Option<&Found> {
        self.jobs[job.number()].1.get()
    }
}

impl Units for Build {
    fn library(&self) -> Vec<&str> {
        Library.library()
    }

    /// A file that is no unit stands in the place of the first.
    fn find(&self, user: Option<UnitId>, name: &str) -> Option<UnitId> {
        self.project.find(user.unwrap_or(UnitId::new(0)), name)
    }

    fn name(&self, unit: UnitId) -> &str {
        &self.project.units[unit].name
    }

    fn opens(&self, unit: UnitId) -> &[String] {
        &self.project.groups[self.project.units[unit].group].opens
    }

    fn read<'a>(&'a self, unit: Unit, symbols: &mut Symbols, arena: &'a Bump) -> Option<Interface<'a>> {
        let Unit::Project(id) = unit else { return Library.read(unit, symbols, arena) };
        let (text, is_printed) = match &self.found(Job::Interface(id))?.interface {
            Known::Nothing => return None,
            Known::Written => (&self.project.units[id].interface.as_ref()?.source().text, false),
            Known::Printed(text) => (text, true),
        };
        Some(Interface { items: parse::signature(text, symbols, arena).ok()?, dropped: &[], is_printed })
    }
}

/// The units as one checker sees them while the build is going on.
struct Worker<'a> {
    build: &'a Build,
    /// The units whose interfaces the current job asked for before they were made.
    demanded: RefCell<Vec<UnitId>>,
    /// The length of all the files that it may be given.
    bytes: usize,
}

impl Units for Worker<'_> {
    fn library(&self) -> Vec<&str> {
        self.build.library()
    }

    fn find(&self, user: Option<UnitId>, name: &str) -> Option<UnitId> {
        self.build.find(user, name)
    }

    fn name(&self, unit: UnitId) -> &str {
        self.build.name(unit)
    }

    fn opens(&self, unit: UnitId) -> &[String] {
        self.build.opens(unit)
    }

    fn read<'a>(&'a self, unit: Unit, symbols: &mut Symbols, arena: &'a Bump) -> Option<Interface<'a>> {
        if let Unit::Project(id) = unit
            && self.build.found(Job::Interface(id)).is_none()
        {
            self.demanded.borrow_mut().push(id);
            self.demand(id);
        }
        self.build.read(unit, symbols, arena)
    }
}

impl<'a> Worker<'a> {
    fn new(build: &'a Build) -> Worker<'a> {
        Worker { build, demanded: RefCell::default(), bytes: 0 }
    }

    /// What the job for a unit's interface finds, or `None` if that job is waiting for this one. An unfinished
    /// job is in this thread's batch. It gets a new checker, as this one may be in the middle of an item.
    fn demand(&self, unit: UnitId) -> Option<&'a Found> {
        deep(|| Worker::new(self.build).run(Job::Interface(unit), &mut None));
        self.build.found(Job::Interface(unit))
    }

    /// Does a job, unless it has been taken. A checker is made if it needs one.
    fn run<'w>(&'w self, job: Job, checker: &mut Option<Checker<'w>>) {
        let Build { project, jobs, .. } = self.build;
        let (is_taken, result) = &jobs[job.number()];
        if is_taken.swap(true, Ordering::Relaxed) {
            return;
        }
        let found = match (&project.units[job.unit()].origin, project.file(job)) {
            (Origin::Wrapper(members), _) => {
                let alias = |&it: &UnitId| format!("module {} = {}\n", project.units[it].name, it.printed_name());
                let named = members.iter().filter(|&&it| is_module_name(&project.units[it].name));
                Found { interface: Known::Printed(named.map(alias).collect()), ..Found::default() }
            }
            (Origin::Preprocessed(_), _) | (_, None) => Found::default(),
            (_, Some(file)) => {
                let new = |options| Checker::new(options, self, Watch::default());
                let (options, first) = (self.build.options(job.unit()), self.build.first_options(job.unit()));
                let is_final = checker.is_none() && first.settings.system == options.settings.system;
                let checker = checker.get_or_insert_with(|| {
                    let mut checker = new(first);
                    checker.make_room(self.bytes);
                    checker
                });
                let mut found = self.check_file(job, file, checker);
                // Which of two faults is met first can depend on the names that a checker has seen before,
                // and an interface that it has kept has no file in its places.
                if !is_final && !found.errors.is_empty() {
                    found = self.check_file(job, file, &mut new(options));
                }
                let found = self.with_assumptions(job, found);
                if let Known::Written = found.interface {
                    checker.keep_interface();
                }
                found
            }
        };
        _ = result.set(found);
    }

    fn check_file(&self, job: Job, file: &SourceFile, checker: &mut Checker) -> Found {
        let (id, (source, failure)) = (job.unit(), file.load());
        if failure.is_some() {
            return Found { failure: failure.clone(), ..Found::default() };
        }
        let unit = &self.build.project.units[id];
        let is_interface = job == Job::Interface(id) && unit.interface.is_some();
        let (mut uses, mut seen) = (Vec::new(), FxHashSet::from_iter([id]));
        let mut note_uses = |checker: &mut Checker, lazy: Option<Span>| {
            let named = checker.take_uses().into_iter().filter(|&(unit, span)| Some(span) != lazy && seen.insert(unit));
            uses.extend(named.map(|(unit, span)| (unit, (span != Span::default()).then_some(span))));
        };
        let text = File { unit: Some(id), is_interface, ..File::default() };
        let checked = check(checker, &source.text, text, |checker, item| note_uses(checker, alias_target(item)));
        let Checked { mut errors, cut_short, beyond_ocaml, .. } = match checked {
            Ok(checked) => checked,
            Err(error) => {
                let failure = Some(report::fatal_syntax_error(source, &error, hints::foreign_notation));
                return Found { failure, ..Found::default() };
            }
        };
        let lacks_annotations = file.is_wanted && !checker.annotations().is_empty();
        let (mut interface, mut edits) = (Known::Nothing, None);
        match job {
            _ if errors.iter().any(|error| error.kind.severity() == Severity::Invalid) => {}
            Job::Implementation(_) => errors.extend(checker.match_interface()),
            Job::Interface(_) if !errors.is_empty() => {}
            Job::Interface(_) if is_interface => interface = Known::Written,
            Job::Interface(_) => {
                errors = checker.weak_types();
                if lacks_annotations {
                    edits = annotate(source, Context { units: self, ..self.build.context(id) }).ok();
                }
                if let Some(edits) = &edits {
                    _ = check(checker, &source.edited(edits), text, |_, _| {});
                }
                match checker.ocaml_signature() {
                    _ if !errors.is_empty() && unit.is_main => errors.clear(),
                    _ if !errors.is_empty() => {}
                    Ok(text) => interface = Known::Printed(text),
                    Err(limit) => errors.push(limit),
                }
            }
        }
        let may_need_annotations = lacks_annotations || !beyond_ocaml.is_empty() || checker.exceeds_ocaml();
        Found { errors, cut_short, may_need_annotations, edits, uses, interface, ..Found::default() }
    }

    /// Notes the units that are not wholly known. An inferred interface that rests on one would be a guess.
    fn with_assumptions(&self, job: Job, mut found: Found) -> Found {
        let mut seen: FxHashSet<UnitId> = found.uses.iter().map(|&(unit, _)| unit).chain([job.unit()]).collect();
        found.uses.extend(self.demanded.take().into_iter().filter(|&unit| seen.insert(unit)).map(|unit| (unit, None)));
        for &(unit, _) in &found.uses {
            let other = self.demand(unit);
            found.meets_circle |= other.is_none_or(|other| other.meets_circle);
            if other.is_none_or(|other| matches!(other.interface, Known::Nothing) || !other.assumes.is_empty()) {
                found.assumes.push(unit);
            }
        }
        if found.meets_circle || (matches!(found.interface, Known::Printed(_)) && !found.assumes.is_empty()) {
            found.interface = Known::Nothing;
        }
        found
    }
}

/// The last word of `module M = N`. An alias needs its module only where it is used, as with `-no-alias-deps`.
fn alias_target(item: &Item) -> Option<Span> {
    let path = match item.kind {
        ItemKind::Module(binding) => {
            let ModuleKind::Path(path) = binding.module.kind else { return None };
            path
        }
        ItemKind::ModuleDeclaration(declaration) => {
            let ModuleTypeKind::Alias(path) = declaration.ty.kind else { return None };
            path
        }
        _ => return None,
    };
    if let ModulePath::Name(word) | ModulePath::Member(_, word) = path { Some(word.span) } else { None }
}

fn is_module_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
        && name.chars().all(|character| character.is_ascii_alphanumeric() || matches!(character, '_' | '\''))
}
