//! From a state back to text. Each binder shows the type that the checker gave it.

use blue_typesystems::objects::{Expr, ExprId};
use blue_typesystems::term::{Name, NameKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{CellId, Denoted, Environment, Frame, State, Thread, Value};
use crate::run::{Ending, Fault};
use crate::syntax::objects::print::{self, Level, Spelling, name_text, type_text};

/// An ending lists at most this many waiting threads, and as many denominations.
const MOST_LINES: usize = 1000;
/// Stands for the running part of a frame. No name holds it.
const HOLE: &str = "\0";

/// `val … ;; new p̃. denominations | threads`, with the main thread last.
pub(super) fn program(state: &State) -> String {
    let mut reader = Reader::new(state, true);
    let (main, aside): (Vec<&Thread>, Vec<&Thread>) = state.threads().partition(|it| it.rest.is_main);
    let mut threads: Vec<String> =
        aside.into_iter().chain(main.iter().copied()).map(|it| format!("({})", reader.thread(it))).collect();
    threads.extend(state.result.map(|result| reader.value(result)));
    // Without a main thread the whole is a process, so a denomination must come last.
    if main.is_empty() && state.result.is_none() {
        threads.push("(new over: []. over |-> [])".to_owned());
    }
    let parts = [reader.denominations(usize::MAX), threads].concat();
    let free = state.objects.program.free.len();
    let mut text = String::new();
    for (position, id) in reader.met.iter().enumerate() {
        let ty = state.cells[*id].origin.and_then(|origin| reader.type_of(origin));
        let binder = format!("{}: {}", reader.names[id], ty.as_deref().unwrap_or("[]"));
        text += &if position < free { format!("val {binder} ;;\n") } else { format!("new {binder}.\n") };
    }
    text + &parts.join("\n| ") + "\n"
}

pub(super) fn ending(state: &State) -> Ending {
    let mut reader = Reader::new(state, false);
    if let Some(thread) = &state.stuck {
        let process = reader.frames(thread.value, [&thread.frame]);
        let fault = Fault {
            is_unsupported: false,
            message: complaint(state, thread),
            process,
            span: state.objects.spans[thread.frame.term],
        };
        return Ending { fault: Some(fault), ..Ending::default() };
    }
    let values = state.result.map(|result| match result {
        Value::Integer(value) => value.to_string(),
        other => reader.value(other),
    });
    let waiting: Vec<String> = state.waiting().take(MOST_LINES).map(|it| reader.thread(it)).collect();
    let definitions = reader.denominations(MOST_LINES);
    let denominations: usize = reader.met.iter().map(|&id| state.cells[id].denoted.len()).sum();
    let omitted = state.waiting().count() + denominations - waiting.len() - definitions.len();
    Ending { fault: None, values: Vec::from_iter(values), waiting, definitions, omitted }
}

fn complaint(state: &State, thread: &Thread) -> String {
    let term = &state.objects.terms[thread.frame.term];
    let found = match (thread.value, term) {
        (Value::Integer(_), _) => "an integer",
        (Value::Boolean(_), _) => "a boolean",
        (_, Expr::Acquire(_) | Expr::Release(_)) => "an object",
        (_, Expr::Clone(_)) => "a mutex",
        _ => "a name",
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
    /// The next binder, if it is to have no type.
    untyped: Option<Name>,
}

impl<'a> Reader<'a> {
    fn new(state: &'a State, shows_types: bool) -> Reader<'a> {
        let program = &state.objects.program;
        let free = program.free.iter().map(|&name| program.spelling(name));
        let (suffixes, renamed, overrides, untyped) = <_>::default();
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
            untyped,
        }
    }

    fn type_of(&self, name: Name) -> Option<String> {
        let typing = self.state.typing;
        typing.names[name].map(|ty| type_text(&self.state.objects.program, &typing.forms, ty))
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
            Value::Name(id) => self.names.get(&id).cloned().unwrap_or_else(|| {
                let program = &self.state.objects.program;
                let origin = self.state.cells[id].origin.filter(|&it| program.names[it].kind != NameKind::Variable);
                let spelling = self.numbered(origin.map_or("o", |origin| program.spelling(origin)));
                self.met.push(id);
                self.names.entry(id).or_insert(spelling).clone()
            }),
        }
    }

    fn thread(&mut self, thread: &Thread) -> String {
        self.frames(thread.value, [&thread.frame].into_iter().chain(thread.rest.frames.iter().rev()))
    }

    /// A value in frames, the innermost first.
    fn frames<'f>(&mut self, value: Value, frames: impl IntoIterator<Item = &'f Frame>) -> String {
        let (mut befores, mut after) = (Vec::new(), self.value(value));
        for frame in frames {
            let left = frame.left.map(|left| self.value(Value::Integer(left)));
            let hole = if befores.is_empty() { HOLE.to_owned() } else { format!("({HOLE})") };
            let parts = self.state.objects.terms[frame.term].parts();
            self.overrides = parts.into_iter().zip(left.into_iter().chain([hole])).collect();
            self.environment = frame.environment.clone();
            let text = print::term(self.state.objects, self, frame.term, Level::Whole);
            let (before, behind) = text.split_once(HOLE).unwrap_or_default();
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
                let denotation = self.denotation(denoted);
                lines.push(format!("{} |-> {denotation}", self.names[&id]));
            }
            next += 1;
        }
        lines
    }

    fn denotation(&mut self, denoted: &Denoted) -> String {
        match denoted {
            Denoted::Mutex(is_locked) => if *is_locked { "locked" } else { "unlocked" }.to_owned(),
            Denoted::Object(methods) => {
                // An update may have seen the object at a larger type, and the denomination gives its own.
                let shown = methods.iter().map(|(method, environment)| {
                    (self.environment, self.untyped) = (environment.clone(), Some(method.this));
                    print::method(self.state.objects, self, *method)
                });
                format!("[{}]", shown.collect::<Vec<_>>().join(", "))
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
        let is_typed = self.untyped.take() != Some(name) && self.shows_types;
        let ty = (is_typed || self.state.objects.program.names[name].kind == NameKind::Restricted)
            .then(|| self.type_of(name));
        self.bound(name) + &ty.flatten().map_or_else(String::new, |ty| format!(": {ty}"))
    }
}
