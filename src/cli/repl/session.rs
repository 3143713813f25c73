//! The entries so far. They are read and typed as one program, since a later one can refine the
//! types of free names and weak variables.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use blue_typesystems::Settings;
use blue_typesystems::engine::site::{Name, Names, Place};
use blue_typesystems::engine::watch::{Ending, Event, Watch};
use blue_typesystems::notation::{Constructor, Variable};
use blue_typesystems::text::{Span, Symbol};
use blue_typesystems::types::Types;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{self, Options};
use crate::cli::console::{Console, Stop};
use crate::inference::{self, Inferable, Subject};
use crate::persistent::{Map, Vector};
use crate::report::comparison::Kind;
use crate::report::{Diagnostic, Report, Verdict, text, trace};
use crate::text::Language;
use crate::text::source::Source;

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
    /// For each name: where its latest binder is, and the type that was last shown for it.
    shown: Map<String, (Span, Rc<str>)>,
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

    /// The names that the entries give a type.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.shown.keys().map(String::as_str)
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

    pub fn read(&self) -> Result<Box<dyn Inferable>, Vec<Diagnostic>> {
        analysis::program(&self.source, self.session.language, self.session.options, &self.starts)
    }

    fn is_new(&self, span: Span) -> bool {
        span.start >= self.start
    }

    /// Keeps all that is new, and the older names that no later one hides. The free names come first.
    pub fn keep_visible(&self, subjects: &mut Vec<Subject>) {
        // A narrowed program may lack the definition that hides a name, and the session does not.
        let was_hidden = |it: &Subject| self.session.shown.get(it.name.as_str()).is_some_and(|shown| shown.0 > it.span);
        let latest: FxHashMap<_, Span> = subjects.iter().map(|it| (it.name.clone(), it.span)).collect();
        let is_visible = |it: &Subject| it.kind != Kind::Process && latest[&it.name] == it.span && !was_hidden(it);
        subjects.retain(|subject| self.is_new(subject.span) || is_visible(subject));
        subjects.sort_by_key(|subject| (subject.kind != Kind::Free, subject.span.start));
    }

    /// Keeps the rows of `:compare`: the free names and those of the new entry, or all if it is empty.
    pub fn keep_compared(&self, subjects: &mut Vec<Subject>) {
        if !self.entry.text.is_empty() {
            self.keep_visible(subjects);
            subjects.retain(|subject| subject.kind == Kind::Free || self.is_new(subject.span));
        }
    }

    /// Lets the program leave out the definitions that the new entry cannot affect.
    pub fn narrow(&self, program: &mut dyn Inferable) {
        // Another system and a written weak variable need no shared name to have an effect.
        if self.entry.text.is_empty() || self.source.text.contains(WEAK) {
            return;
        }
        // Weak variables are numbered through all the types.
        let weak = self.session.shown.values().filter(|(_, ty)| ty.contains(WEAK));
        let weak: FxHashSet<Span> = weak.map(|&(span, _)| span).collect();
        program.narrow(&|span| self.is_new(span), &|span| weak.contains(&span));
    }

    /// Points the errors at their likeliest causes. An earlier entry has been accepted, and is not blamed.
    pub fn investigate(&self, program: &dyn Inferable, settings: Settings, diagnostics: &mut [Diagnostic]) {
        let mut blamed = diagnostics.to_vec();
        program.investigate(&self.source, settings, &mut blamed);
        for (plain, blamed) in diagnostics.iter_mut().zip(blamed) {
            if blamed.place().is_some_and(|place| self.is_new(place)) {
                *plain = blamed;
            }
        }
    }

    /// The session with the new entry, and the lines that it adds or changes.
    pub fn accept(self, subjects: Vec<Subject>) -> (Session, String) {
        let Draft { mut session, entry, .. } = self;
        let (language, system, mut news) = (session.language, session.options.settings.system, String::new());
        for subject in subjects {
            let (kind, span) = (subject.kind, subject.span);
            let Some(line) = subject.into_line() else { continue };
            if kind != Kind::Process {
                if session.shown.get(line.name.as_str()).is_some_and(|(place, ty)| *place == span && **ty == line.ty) {
                    continue;
                }
                session.shown.insert(line.name.to_string(), (span, line.ty.as_str().into()));
            }
            let mut report = Report { language, verdict: Verdict::Typable, ..Report::invalid(system, Vec::new()) };
            match kind {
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
    pub fn trace(
        &self,
        program: &dyn Inferable,
        must_stop: &dyn Fn() -> bool,
        console: &mut Console,
    ) -> Result<(), Stop> {
        let subject = trace::Subject {
            source: &self.entry.source(),
            write_types: &|types, roots, names| program.write_types(types, roots, names),
        };
        let (mut has_begun, mut written) = (false, Ok(()));
        let mut listener = |event: &Event, types: &Types, names: &dyn Names| {
            if let Event::Given(site, _) = event {
                has_begun |= names.span(site.place()).is_some_and(|span| self.is_new(span));
            }
            if has_begun && written.is_ok() {
                let line = trace::line(subject, event, types, &WithinEntry { names, start: self.start });
                written = console.say(&line.unwrap_or_default());
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let watch = Watch { listener: Some(&mut listener), trace: true, ..Watch::default() };
        let answer = inference::until(must_stop, watch, |watch| {
            program.answer(&self.source, self.session.options.settings, &Vec::clear, watch)
        });
        written?;
        if !has_begun {
            console.say("no inequalities: unification alone gives the answer\n")?;
        }
        let failures = answer.iter().flat_map(|answer| &answer.failures).filter(|it| it.ending != Ending::Interrupted);
        let position = |span: Span| Some(subject.source.position(span.start.checked_sub(self.start)?));
        console.say(&failures.map(|failure| failure.end_of_trace(position)).collect::<String>())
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
            diagnostic.blame.suspects.retain(|suspect| self.index(suspect.span.start) == home);
            diagnostic.blame.suspects.iter_mut().for_each(|suspect| suspect.span = self.within(suspect.span));
            diagnostic.blame.fixes.retain(|fix| self.index(fix.span.start) == home);
            diagnostic.blame.fixes.iter_mut().for_each(|fix| fix.span = self.within(fix.span));
            sorted.entry(home).or_default().push(diagnostic);
        }
        sorted.into_iter().map(|(index, diagnostics)| (self.entry(index).source(), diagnostics)).collect()
    }
}

fn shift(span: Span, origin: u32) -> Span {
    Span { start: span.start.saturating_sub(origin), end: span.end.saturating_sub(origin) }
}

/// The names of a program, with places counted from the start of an entry.
struct WithinEntry<'a> {
    names: &'a dyn Names,
    start: u32,
}

impl Names for WithinEntry<'_> {
    fn span(&self, place: Place) -> Option<Span> {
        self.names.span(place).map(|span| shift(span, self.start))
    }

    fn reference(&self, name: Name) -> (&str, Span) {
        let (spelling, span) = self.names.reference(name);
        (spelling, shift(span, self.start))
    }

    fn constructor(&self, constructor: Constructor) -> Cow<'_, str> {
        self.names.constructor(constructor)
    }

    fn variable(&self, variable: Variable) -> &str {
        self.names.variable(variable)
    }

    fn label(&self, label: Symbol) -> &str {
        self.names.label(label)
    }
}
