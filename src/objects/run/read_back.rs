//! From a state back to text. Each binder shows the type that the checker gave it.
//!
//! A store is written as the denominations of concς. A functional object stands in place of its name.

use std::mem::{replace, take};

use blue_typesystems::blue::term::{Name, NameKind};
use blue_typesystems::objects::{Expr, ExprId, ObjectCalculus};
use blue_typesystems::subtyping::FormId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{CellId, Denoted, Environment, Frame, State, Thread, Value};
use crate::calculus::operators::Level;
use crate::machine::{Ending, RuntimeError};
use crate::objects::print::{self, Spelling, name_text, type_text};

/// An ending lists at most this many waiting threads, and as many denominations.
const MOST_LINES: usize = 1000;
/// An ending shows at most this many frames of a thread.
const MOST_FRAMES: usize = 100;
/// After this many terms, functional objects keep their names, as copies can grow exponentially.
const MOST_INLINED: usize = 10_000;
/// A type of more bytes gets a name.
const LONG_TYPE: usize = 80;
/// After this many bytes of `type` items, the other types are left out.
const MOST_TYPE_BYTES: usize = 4 << 20;
/// Stands for the running part of a frame. No name holds it.
const HOLE: &str = "\0";

/// `val … ;; new p̃. denominations | threads`, with the main thread last.
pub(super) fn program(state: &State) -> String {
    let mut reader = Reader::new(state, true);
    let (main, aside): (Vec<&Thread>, Vec<&Thread>) = state.threads().partition(|it| it.rest.is_main);
    let mut threads: Vec<String> = aside.into_iter().map(|it| format!("({})", reader.thread(it, usize::MAX))).collect();
    threads.extend(main.iter().map(|it| reader.thread(it, usize::MAX)));
    threads.extend(state.result.map(|result| reader.value(result)));
    // Without a main thread the whole is a process, so a denomination must come last.
    if main.is_empty() && state.result.is_none() && state.objects.has_term() {
        threads.push("(new over: []. over |-> [])".to_owned());
    }
    let parts = [reader.denominations(usize::MAX), threads].concat();
    let free = state.objects.program.free.len();
    let mut text = String::new();
    for (position, id) in take(&mut reader.met).into_iter().enumerate() {
        let ty = state.cells[id].origin.and_then(|origin| reader.type_of(origin));
        let binder = format!("{}: {}", reader.names[&id], ty.as_deref().unwrap_or("[]"));
        text += &if position < free { format!("val {binder} ;;\n") } else { format!("new {binder}.\n") };
    }
    reader.type_items + &text + &parts.join("\n| ") + "\n"
}

pub(super) fn ending(state: &State) -> Ending {
    let mut reader = Reader::new(state, false);
    if let Some(thread) = &state.stuck {
        let process = reader.frames(thread.value, [&thread.frame]);
        let error = RuntimeError {
            is_unsupported: false,
            message: complaint(state, thread),
            process,
            span: state.objects.spans[thread.frame.term],
        };
        return Ending { error: Some(error), ..Ending::default() };
    }
    let values = state.result.map(|result| match result {
        Value::Integer(value) => value.to_string(),
        other => reader.value(other),
    });
    let waiting: Vec<String> = state.waiting().take(MOST_LINES).map(|it| reader.thread(it, MOST_FRAMES)).collect();
    let definitions = reader.denominations(MOST_LINES);
    let denominations: usize = reader.met.iter().map(|&id| state.cells[id].denoted.len()).sum();
    let omitted = state.waiting().count() + denominations - waiting.len() - definitions.len();
    Ending { error: None, values: Vec::from_iter(values), waiting, definitions, omitted }
}

fn complaint(state: &State, thread: &Thread) -> String {
    let term = &state.objects.terms[thread.frame.term];
    let found = match (thread.value, term) {
        (Value::Integer(_), _) => "an integer",
        (Value::Boolean(_), _) => "a boolean",
        (_, Expr::Acquire(_) | Expr::Release(_)) => "an object",
        (Value::Name(id), _) if state.cells[id].denoted.iter().any(|it| matches!(it, Denoted::Mutex(_))) => "a mutex",
        _ => "an object",
    };
    let lacks =
        |label| format!("{found} is asked for the method `{}`, which it lacks", state.objects.program.text(label));
    match *term {
        Expr::Select(_, label, _) => lacks(label),
        Expr::Update(_, method) => lacks(method.label),
        Expr::Clone(_) => format!("{found} is cloned"),
        Expr::Acquire(_) | Expr::Release(_) => format!("{found} is used as a mutex"),
        Expr::Operate(..) => format!("{found} is used as an integer"),
        _ => format!("{found} is used as a boolean"),
    }
}

struct Reader<'a> {
    state: &'a State<'a>,
    shows_types: bool,
    /// The names that have a spelling, in the order met.
    met: Vec<CellId>,
    names: FxHashMap<CellId, String>,
    /// The last suffix given to each spelling.
    suffixes: FxHashMap<&'a str, usize>,
    /// The spellings of the `val` items, which no binder may capture.
    free: FxHashSet<&'a str>,
    renamed: FxHashMap<Name, String>,
    /// What is being printed: the values of its free names, and the parts that have run.
    environment: Environment,
    overrides: Vec<(ExprId, String)>,
    /// If present, the next binder shows the type of this name, or none, in place of its own.
    retyped: Option<Option<Name>>,
    /// How many more terms may be written in place of names.
    inlining: usize,
    /// How each type is written, and the `type` items that this needs.
    types: FxHashMap<FormId, String>,
    type_items: String,
}

impl<'a> Reader<'a> {
    fn new(state: &'a State, shows_types: bool) -> Reader<'a> {
        let program = &state.objects.program;
        let free = program.free.iter().map(|&name| program.spelling(name));
        let (suffixes, renamed, overrides, retyped, types, type_items) = <_>::default();
        let (met, names) = ((0..free.len()).collect(), free.clone().map(name_text).enumerate().collect());
        Reader {
            state,
            shows_types,
            met,
            names,
            suffixes,
            free: free.collect(),
            renamed,
            environment: Environment::EMPTY,
            overrides,
            retyped,
            inlining: if state.objects.calculus == ObjectCalculus::Functional { MOST_INLINED } else { 0 },
            types,
            type_items,
        }
    }

    fn type_of(&mut self, name: Name) -> Option<String> {
        let ty = self.state.typing.names[name]?;
        let text = self.types.remove(&ty).unwrap_or_else(|| self.spell_type(ty));
        Some(self.types.entry(ty).or_insert(text).clone())
    }

    /// A program names a type if its source does, or if the type is long.
    fn spell_type(&mut self, ty: FormId) -> String {
        let (program, typing) = (&self.state.objects.program, self.state.typing);
        if self.type_items.len() > MOST_TYPE_BYTES {
            return "…".to_owned();
        }
        let text = type_text(program, &typing.forms, ty);
        let name = match typing.abbreviations.iter().find(|it| it.1 == ty) {
            Some(given) => name_text(program.text(given.0)),
            None if self.shows_types && text.len() > LONG_TYPE => self.numbered("T"),
            None => return text,
        };
        self.type_items += &format!("type {name} = {text} ;;\n");
        name
    }

    /// A spelling that nothing has yet.
    fn numbered(&mut self, stem: &'a str) -> String {
        let last = self.suffixes.entry(stem).or_default();
        loop {
            *last += 1;
            let spelling = format!("{stem}_{last}");
            if !self.state.objects.program.symbols.contains(&spelling) {
                return name_text(&spelling);
            }
        }
    }

    fn bound(&mut self, name: Name) -> String {
        let spelling = self.state.objects.program.spelling(name);
        if !spelling.is_empty() && !self.free.contains(spelling) {
            return name_text(spelling);
        }
        let renamed = self.renamed.remove(&name).unwrap_or_else(|| self.numbered(spelling));
        self.renamed.entry(name).or_insert(renamed).clone()
    }

    fn value(&mut self, value: Value) -> String {
        match value {
            Value::Integer(i64::MIN) => format!("(0 - {} - 1)", i64::MAX),
            Value::Integer(value @ ..0) => format!("(0 - {})", -value),
            Value::Integer(value) => value.to_string(),
            Value::Boolean(value) => value.to_string(),
            Value::Name(id) if self.inlining > 0 && !self.state.cells[id].denoted.is_empty() => {
                let cell = &self.state.cells[id];
                self.denotation(&cell.denoted[0], cell.origin)
            }
            Value::Name(id) => self.names.get(&id).cloned().unwrap_or_else(|| {
                let program = &self.state.objects.program;
                let origin = self.state.cells[id].origin.filter(|&it| program.names[it].kind != NameKind::Variable);
                let spelling = self.numbered(origin.map_or("o", |origin| program.spelling(origin)));
                self.met.push(id);
                self.names.entry(id).or_insert(spelling).clone()
            }),
        }
    }

    fn thread(&mut self, thread: &Thread, most: usize) -> String {
        let frames = [&thread.frame].into_iter().chain(thread.rest.frames.iter().rev());
        let text = self.frames(thread.value, frames.take(most));
        if thread.rest.frames.len() < most { text } else { format!("… {text} …") }
    }

    /// A value in frames, the innermost first.
    fn frames<'f>(&mut self, value: Value, frames: impl IntoIterator<Item = &'f Frame>) -> String {
        let (mut befores, mut after, mut is_atom) = (Vec::new(), self.value(value), true);
        for frame in frames {
            let left = frame.left.map(|left| self.value(Value::Integer(left)));
            let hole = if is_atom { HOLE.to_owned() } else { format!("({HOLE})") };
            let parts = self.state.objects.terms[frame.term].parts();
            self.overrides = parts.into_iter().zip(left.into_iter().chain([hole])).collect();
            self.environment = frame.environment.clone();
            let text = print::term(self.state.objects, self, frame.term, Level::Whole);
            let (before, behind) = text.split_once(HOLE).unwrap_or_default();
            is_atom = print::level(&self.state.objects.terms[frame.term]) == Level::Selection;
            befores.push(before.to_owned());
            after.push_str(behind);
        }
        self.overrides.clear();
        befores.into_iter().rev().chain([after]).collect()
    }

    /// The denominations of each name met, and so on for the names that these mention.
    fn denominations(&mut self, most: usize) -> Vec<String> {
        let (state, mut lines, mut next) = (self.state, Vec::new(), 0);
        while let Some(&id) = self.met.get(next) {
            for denoted in state.cells[id].denoted.iter().take(most - lines.len()) {
                let denotation = self.denotation(denoted, None);
                lines.push(format!("{} |-> {denotation}", self.names[&id]));
            }
            next += 1;
        }
        lines
    }

    /// An update may have seen the object at a larger type, so each self shows that of `origin`, or none.
    fn denotation(&mut self, denoted: &Denoted, origin: Option<Name>) -> String {
        match denoted {
            Denoted::Mutex(is_locked) => if *is_locked { "locked" } else { "unlocked" }.to_owned(),
            Denoted::Object(methods) => {
                let objects = self.state.objects;
                let outside = (replace(&mut self.environment, Environment::EMPTY), take(&mut self.overrides));
                let mut methods: Vec<_> = methods.list.iter().collect();
                methods.sort_by_key(|it| objects.program.text(it.0.label));
                let shown = methods.into_iter().map(|(method, environment)| {
                    self.inlining = self.inlining.saturating_sub(objects.size(method.body));
                    (self.environment, self.retyped) = (environment.clone(), Some(origin));
                    print::method(objects, self, *method)
                });
                let text = format!("[{}]", shown.collect::<Vec<_>>().join(", "));
                (self.environment, self.overrides) = outside;
                text
            }
        }
    }
}

impl Spelling for Reader<'_> {
    fn replacement(&mut self, term: ExprId) -> Option<String> {
        if let Some((_, text)) = self.overrides.iter().find(|it| it.0 == term) {
            return Some(text.clone());
        }
        let Expr::Name(name) = self.state.objects.terms[term] else { return None };
        Some(match self.state.look_up(term, &self.environment) {
            Some(value) => self.value(value),
            None => self.bound(name),
        })
    }

    fn binder(&mut self, name: Name) -> String {
        let typed = self.retyped.take().unwrap_or(Some(name));
        let shows_type = self.shows_types || self.state.objects.program.names[name].kind == NameKind::Restricted;
        let ty = typed.filter(|_| shows_type).and_then(|typed| self.type_of(typed));
        self.bound(name) + &ty.map_or_else(String::new, |ty| format!(": {ty}"))
    }
}
