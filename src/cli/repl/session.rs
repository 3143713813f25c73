//! The entries so far. They are read and typed as one program, since a later one can refine the
//! types of free names and weak variables.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use blue_typesystems::Typing;
use blue_typesystems::blue::error::TypeErrorKind;
use blue_typesystems::blue::term::Program;
use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::{Event, Watch};
use blue_typesystems::text::Span;
use blue_typesystems::types::Types;
use rustc_hash::FxHashMap;

use super::related::keep_related;
use crate::analysis::{self, Options};
use crate::blue::Reading;
use crate::cli::console::{Console, Stop};
use crate::compare::systems::{Subject, entries};
use crate::persistent::{Map, Vector};
use crate::report::comparison::Kind;
use crate::report::{Diagnostic, Line, Report, Verdict, text, trace};
use crate::text::source::Source;
use crate::text::types::TypeWriter;
use crate::text::{Language, types};

/// Each entry reads all those before it again.
pub(super) const MOST_ENTRIES: usize = 1000;

const SEPARATOR: &str = "\n;;\n";
/// How a weak variable starts, as it is written and as it is shown.
const WEAK: &str = "'_";

pub(super) struct Entry {
    /// Its name in a diagnostic.
    pub name: String,
    pub text: String,
}

impl Entry {
    /// An entry that adds nothing, to look again at those before it.
    pub fn empty() -> Entry {
        Entry { name: "<repl>".to_owned(), text: String::new() }
    }

    fn source(&self) -> Source {
        Source::new(&self.name, self.text.clone())
    }
}

/// One version of the state. A clone takes constant time. Invariant: the entries are typable.
#[derive(Clone)]
pub(super) struct Session {
    pub language: Language,
    pub options: Options,
    entries: Vector<Rc<Entry>>,
    /// The type that was last shown for the name at each place.
    shown: Map<u32, Rc<str>>,
}

impl Session {
    pub fn new(language: Language, options: Options) -> Session {
        Session { language, options, entries: Vector::new(), shown: Map::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether it takes no further entry.
    pub fn is_full(&self) -> bool {
        self.entries.len() >= MOST_ENTRIES
    }

    /// The text that comes before the next entry.
    pub fn text(&self) -> String {
        self.entries.iter().flat_map(|entry| [entry.text.as_str(), SEPARATOR]).collect()
    }
}

/// A session with one more entry, which is not yet accepted.
pub(super) struct Draft {
    session: Session,
    entry: Entry,
    pub source: Source,
    /// Where each entry starts in the source.
    starts: Vec<u32>,
    /// Where the new one does.
    start: u32,
}

impl Draft {
    pub fn new(session: Session, entry: Entry) -> Draft {
        let (mut starts, mut start) = (vec![0], 0);
        for earlier in &session.entries {
            start += (earlier.text.len() + SEPARATOR.len()) as u32;
            starts.push(start);
        }
        Draft { source: Source::new(&entry.name, session.text() + &entry.text), session, entry, starts, start }
    }

    pub fn read(&self) -> Result<Reading, Vec<Diagnostic>> {
        let Session { language, options, .. } = self.session;
        let mut reading = analysis::read_entries(&self.source, language, options, &self.starts)?;
        number_hidden_types(&mut reading.program);
        Ok(reading)
    }

    fn is_new(&self, span: Span) -> bool {
        span.start >= self.start
    }

    /// All that is new, and the older names that no later one hides.
    fn subjects(&self, reading: &Reading) -> Vec<Subject> {
        let mut subjects = Subject::all(reading);
        subjects.sort_by_key(|subject| subject.span.start);
        let key = |subject: &Subject| subject.spelling(&reading.program);
        let latest: FxHashMap<_, Span> = subjects.iter().map(|subject| (key(subject), subject.span)).collect();
        subjects.retain(|it| self.is_new(it.span) || (it.kind != Kind::Process && latest[key(it)] == it.span));
        subjects.sort_by_key(|subject| subject.kind != Kind::Free);
        subjects
    }

    /// Leaves out of the program the definitions that the new entry cannot affect. Gives the subjects that stay.
    pub fn focus(&self, reading: &mut Reading) -> Vec<Subject> {
        let (mut subjects, program) = (self.subjects(reading), &mut reading.program);
        // Another system, a type that hides one, and a written weak variable need no shared name to have an effect.
        let has_new_type = program.notation.constructors.iter().filter_map(|it| it.span).any(|it| self.is_new(it));
        if self.entry.text.is_empty() || has_new_type || self.source.text.contains(WEAK) {
            return subjects;
        }
        // Weak variables are numbered through all the types.
        let is_weak = |span: Span| self.session.shown.get(&span.start).is_some_and(|ty| ty.contains(WEAK));
        let is_linked = keep_related(program, |span| self.is_new(span) || is_weak(span));
        subjects.retain(|subject| subject.name.is_none_or(|name| is_linked[name]));
        subjects
    }

    /// The rows of `:compare`: the free names and those of the new entry, or all if it is empty.
    pub fn compared(&self, reading: &Reading) -> Vec<Subject> {
        if self.entry.text.is_empty() {
            return Subject::all(reading);
        }
        self.subjects(reading).into_iter().filter(|it| it.kind == Kind::Free || self.is_new(it.span)).collect()
    }

    /// The session with the new entry, and the lines that it adds or changes.
    pub fn accept(self, reading: &Reading, typing: &Typing, subjects: Vec<Subject>) -> (Session, String) {
        let (program, language) = (&reading.program, reading.language());
        let Draft { mut session, entry, source, .. } = self;
        let (types, mut writer) = (entries(typing), TypeWriter::new(program, &typing.types, language));
        let (system, mut news) = (session.options.settings.system, String::new());
        for subject in subjects {
            let Some(ty) = types.get(&subject.name).map(|entry| writer.scheme(entry.ty)) else { continue };
            if subject.kind != Kind::Process {
                if session.shown.get(&subject.span.start).is_some_and(|shown| **shown == ty) {
                    continue;
                }
                session.shown.insert(subject.span.start, ty.as_str().into());
            }
            let primitive = subject.name.and_then(|name| reading.primitive(&source, name));
            let line = Line { name: subject.spelling(program).to_owned(), ty, assumes: None, primitive };
            let mut report = Report { language, verdict: Verdict::Typable, ..Report::invalid(system, Vec::new()) };
            match subject.kind {
                Kind::Free => report.free.push(line),
                Kind::Definition => report.definitions.push(line),
                Kind::Process => report.process = Some(line),
            }
            news.push_str(&text::types(&report));
        }
        if !entry.text.is_empty() {
            session.entries.push_back(Rc::new(entry));
        }
        (session, news)
    }

    /// Writes the solver's work from the new entry's first inequality on.
    pub fn trace(&self, reading: &Reading, console: &mut Console) -> Result<(), Stop> {
        // The lines count places from the start of the entry.
        let mut program = reading.program.clone();
        program.spans.iter_mut().for_each(|span| *span = shift(*span, self.start));
        let (source, write_types) = (self.entry.source(), types::for_watching(&program, reading.language()));
        let subject = trace::Subject { source: &source, write_types: &write_types };
        let (mut has_begun, mut written) = (false, Ok(()));
        let mut listener = |event: &Event, types: &Types, names: &dyn Names| {
            if let Event::Given(site, _) = event {
                has_begun |= names.span(site.place()).is_some_and(|span| self.is_new(span));
            }
            if has_begun && written.is_ok() {
                written = console.say(&trace::line(subject, event, types, &program).unwrap_or_default());
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let watch = Watch { listener: Some(&mut listener), trace: true, ..Watch::default() };
        let typing = reading.infer_watched(self.session.options.settings, watch);
        written?;
        if !has_begun {
            console.say("no inequalities: unification alone gives the answer\n")?;
        }
        let endings = typing.errors.iter().filter(|it| !matches!(it.kind, TypeErrorKind::Interrupted));
        console.say(&endings.map(|error| trace::ending(error.kind.ending())).collect::<String>())
    }

    fn index(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    fn entry(&self, index: usize) -> &Entry {
        self.session.entries.get(index).map_or(&self.entry, |entry| entry)
    }

    /// A span of the source, as one of the entry in which it starts.
    fn within(&self, span: Span) -> Span {
        let index = self.index(span.start);
        let (span, length) = (shift(span, self.starts[index]), self.entry(index).text.len() as u32);
        Span { start: span.start.min(length), end: span.end.min(length) }
    }

    /// An offset of the source, as an entry with a line and a column.
    pub fn place(&self, offset: u32) -> String {
        let index = self.index(offset);
        let [first, here] = [self.starts[index], offset].map(|offset| self.source.position(offset));
        format!("{}:{}:{}", self.entry(index).name, here.line - first.line + 1, here.column)
    }

    /// Each diagnostic with the entry that it points into. A label in another entry becomes a note,
    /// and the warnings on earlier entries, which were shown then, are dropped.
    pub fn by_entry(&self, diagnostics: Vec<Diagnostic>) -> Vec<(Source, Vec<Diagnostic>)> {
        let mut sorted: BTreeMap<usize, Vec<Diagnostic>> = BTreeMap::new();
        for mut diagnostic in diagnostics {
            if diagnostic.is_warning && diagnostic.place().is_some_and(|span| !self.is_new(span)) {
                continue;
            }
            let home = diagnostic.labels.iter().map(|label| label.span.start).max();
            let home = self.index(home.unwrap_or(self.start));
            for mut label in std::mem::take(&mut diagnostic.labels) {
                if self.index(label.span.start) == home {
                    (label.span, label.primary) = (self.within(label.span), diagnostic.labels.is_empty());
                    diagnostic.labels.push(label);
                } else {
                    diagnostic.notes.push(format!("{}: {}", self.place(label.span.start), label.message));
                }
            }
            sorted.entry(home).or_default().push(diagnostic);
        }
        sorted.into_iter().map(|(index, diagnostics)| (self.entry(index).source(), diagnostics)).collect()
    }
}

fn shift(span: Span, origin: u32) -> Span {
    Span { start: span.start.saturating_sub(origin), end: span.end.saturating_sub(origin) }
}

/// A type that was entered again is another type. The older ones become `t/1`, `t/2` and so on.
fn number_hidden_types(program: &mut Program) {
    let mut namesakes: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for info in program.notation.constructors.iter_mut().filter(|info| info.span.is_some()) {
        namesakes.entry(info.spelling).or_default().push(info);
    }
    for (spelling, mut infos) in namesakes {
        infos.pop();
        for (number, info) in (1..).zip(infos) {
            let numbered = format!("{}/{number}", program.symbols.resolve(&spelling));
            info.spelling = program.symbols.get_or_intern(numbered);
        }
    }
}
