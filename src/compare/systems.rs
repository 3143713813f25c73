//! One program under all four systems.

use blue_typesystems::blue::error::TypeError;
use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::matching::subsumes;
use blue_typesystems::text::Span;
use blue_typesystems::{Entry, Settings, System, Typing};
use rustc_hash::FxHashMap;

use super::verdict_of;
use crate::blue::Reading;
use crate::blue::messages::Explainer;
use crate::report::comparison::{Cell, Column, Comparison, Kind, Row};
use crate::report::{Diagnostic, Verdict};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::TypeWriter;

/// A name, or a process, that an answer lists.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    /// `None` is the program's last process.
    pub name: Option<Name>,
    pub kind: Kind,
    pub span: Span,
}

impl Subject {
    /// The free names by name, the definitions in order, then the process.
    pub fn all(reading: &Reading) -> Vec<Subject> {
        let program = &reading.program;
        let named = |name: Name, kind: Kind| Subject { name: Some(name), kind, span: program.names[name].span };
        let mut free = program.free.clone();
        free.sort_by_key(|&name| program.spelling(name));
        let definitions = program.definitions().map(|binding| program.bindings[binding].name).filter_map(|name| {
            match (reading.language(), program.spelling(name)) {
                // The names under which the readers define a process or an expression.
                (Language::Blue, "") | (Language::Ml, "_") => Some(named(name, Kind::Process)),
                _ => reading.is_shown(name).then(|| named(name, Kind::Definition)),
            }
        });
        let process = program.process.map(|it| Subject { name: None, kind: Kind::Process, span: program.spans[it] });
        free.into_iter().map(|name| named(name, Kind::Free)).chain(definitions).chain(process).collect()
    }

    pub fn spelling(self, program: &Program) -> &str {
        self.name.filter(|_| self.kind != Kind::Process).map_or("-", |name| program.spelling(name))
    }
}

/// The types of a typing, by [`Subject::name`].
pub(crate) fn entries(typing: &Typing) -> FxHashMap<Option<Name>, Entry> {
    let named = typing.free.iter().chain(&typing.definitions).map(|&(name, entry)| (Some(name), entry));
    named.chain(typing.process.map(|entry| (None, entry))).collect()
}

impl Comparison {
    /// Compares the systems on `subjects`. Each takes those of the `settings` that it has.
    pub fn new(
        source: &Source,
        reading: &Reading,
        subjects: &[Subject],
        settings: Settings,
        infer: impl Fn(Settings) -> Typing,
    ) -> Comparison {
        let row = |it: &Subject| Row { name: it.spelling(&reading.program).into(), kind: it.kind, cells: Vec::new() };
        let rows = subjects.iter().map(row).collect();
        let mut comparison = Comparison { language: reading.language(), columns: Vec::new(), rows };
        let mut before = None;
        for system in System::ALL {
            let report_groups = settings.report_groups && system == System::ForallB;
            let settings = Settings { system, report_groups, ..settings };
            if let Some(reasons) = refusal(source, reading, settings) {
                comparison.add(Column { system, verdict: Verdict::Invalid, reasons }, std::iter::empty());
                before = None;
                continue;
            }
            let typing = infer(settings);
            let mut explainer = Explainer::new(source, &reading.program, reading.interface.as_ref(), &typing.types);
            let reasons = typing.errors.iter().map(|error| explainer.explain(error)).collect();
            let cells = cells(reading, subjects, &typing, before.as_ref());
            comparison.add(Column { system, verdict: reading.verdict(&typing), reasons }, cells.into_iter());
            before = Some(typing);
        }
        comparison
    }

    /// The comparison of a text that no system can read.
    pub fn invalid() -> Comparison {
        let columns = System::ALL.map(|system| Column { system, verdict: Verdict::Invalid, reasons: Vec::new() });
        Comparison { language: Language::default(), columns: columns.into(), rows: Vec::new() }
    }

    fn add(&mut self, column: Column, mut cells: impl Iterator<Item = Cell>) {
        self.rows.iter_mut().for_each(|row| row.cells.push(cells.next().unwrap_or(Cell::Missing)));
        self.columns.push(column);
    }
}

fn refusal(source: &Source, reading: &Reading, settings: Settings) -> Option<Vec<Diagnostic>> {
    if settings.recursive_types && !settings.system.is_decidable() {
        return Some(vec![Diagnostic::error("inapplicable", "`--rectypes` applies to b and forall-b only")]);
    }
    reading.refuse(source, settings).map(|report| report.diagnostics)
}

fn cells(reading: &Reading, subjects: &[Subject], typing: &Typing, before: Option<&Typing>) -> Vec<Cell> {
    let program = &reading.program;
    let name_of = |error: &TypeError| error.definition.map(|binding| program.bindings[binding].name);
    let failed: FxHashMap<_, _> = typing.errors.iter().map(|it| (name_of(it), verdict_of(it))).collect();
    let (now, earlier) = (entries(typing), before.map(entries).unwrap_or_default());
    let mut writer = TypeWriter::new(program, &typing.types, reading.language());
    let cell = |subject: &Subject| {
        let Some(entry) = now.get(&subject.name) else {
            return failed.get(&subject.name).map_or(Cell::Missing, |&verdict| Cell::Failed(verdict));
        };
        // A type that rests on a failure is a guess, and is not compared.
        let old = earlier.get(&subject.name).filter(|old| old.assumes.or(entry.assumes).is_none());
        let is_more_general = before.zip(old).is_some_and(|(before, old)| {
            let (new, old) = ((&typing.types, entry.ty), (&before.types, old.ty));
            !subsumes(old, new) && subsumes(new, old)
        });
        let assumes = entry.assumes.map(|failed| program.spelling(failed).to_owned());
        Cell::Typed { ty: writer.scheme(entry.ty), is_more_general, assumes }
    };
    subjects.iter().map(cell).collect()
}
