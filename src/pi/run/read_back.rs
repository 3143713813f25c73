//! From a state back to text.

use blue_typesystems::blue::term::Name;
use blue_typesystems::deep;
use blue_typesystems::pi::{Process, ValueId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::values::{Compound, Datum};
use super::{ChannelId, Replication, State, Stuck, Thread, reach};
use crate::machine::{Ending, RuntimeError};
use crate::pi::print::{self, Context, Spelling, word};

/// An ending lists at most this many threads of each kind.
const MOST_LINES: usize = 1000;
/// Shared values can be exponential as text, so one is cut after this many parts, and all after so many.
const VALUE_PARTS: usize = 10_000;
const ALL_PARTS: usize = 1_000_000;

/// `val … ;; new x̃. threads`, without the threads that can never act again.
pub(super) fn program(state: &State) -> String {
    let mut reader = Reader::new(state);
    let threads: Vec<String> =
        shown(state, reach::walk(state).threads).map(|it| reader.thread(it, Context::Beside)).collect();
    let program = &state.pi.program;
    let mut text = print::items(program);
    for id in &reader.met {
        text += &format!("new {}: {}.\n", reader.channels[id], print::annotation(program, state.channels[*id].binder));
    }
    text + &if threads.is_empty() { "0".to_owned() } else { threads.join("\n| ") } + "\n"
}

/// An untouched copy is left to the replication that stands for it.
fn shown<'a>(state: &State, threads: impl IntoIterator<Item = &'a Thread>) -> impl Iterator<Item = &'a Thread> {
    threads.into_iter().filter(|it| it.replication != Replication::Twin && state.untouched_copy(it).is_none())
}

pub(super) fn ending(state: &State) -> Ending {
    let mut reader = Reader::new(state);
    if let Some((position, stuck)) = state.error {
        let thread = &state.idle[position];
        let (process, span) = (reader.thread(thread, Context::Whole), state.pi.extents[thread.process].span);
        let error = RuntimeError { is_unsupported: false, message: complaint(state, stuck), process, span };
        return Ending { error: Some(error), ..Ending::default() };
    }
    let is_observed = |thread: &&Thread| match state.pi.processes[thread.process] {
        Process::Output(subject, ..) => matches!(
            state.look_up(&state.pi.values[subject], &thread.environment),
            Some(Datum::Channel(id)) if id < state.free_channels
        ),
        _ => false,
    };
    let (observed, mut rest): (Vec<_>, Vec<_>) = shown(state, reach::walk(state).threads).partition(is_observed);
    // With nothing to observe, the threads that are cut off show why.
    if observed.is_empty() && state.local.is_empty() && state.ready.is_empty() {
        let filed = state.channels.iter().flat_map(|(_, it)| it.senders.iter().chain(&it.receivers));
        let replications = state.copies.iter().flat_map(|(_, replication)| replication);
        rest = shown(state, filed.chain(&state.idle).chain(replications)).collect();
    }
    let (servers, waiting): (Vec<_>, Vec<_>) = rest.into_iter().partition(|it| it.replication == Replication::Always);
    let omitted = [&observed, &waiting, &servers].iter().map(|it| it.len().saturating_sub(MOST_LINES)).sum();
    let [values, waiting, definitions] = [observed, waiting, servers].map(|threads| {
        threads.into_iter().take(MOST_LINES).map(|thread| reader.thread(thread, Context::Whole)).collect()
    });
    Ending { error: None, values, waiting, definitions, omitted }
}

fn complaint(state: &State, stuck: Stuck) -> String {
    let sort = |datum: Datum| match (datum, state.compound(datum)) {
        (_, Some(Compound::Tuple(parts))) => format!("a tuple of {}", parts.len()),
        (_, Some(Compound::Tagged(..))) => "a variant".to_owned(),
        (Datum::Integer(_), _) => "an integer".to_owned(),
        (Datum::Boolean(_), _) => "a boolean".to_owned(),
        _ => "a channel".to_owned(),
    };
    match stuck {
        Stuck::Wrong | Stuck::Unknown => "the run reaches `wrong`".to_owned(),
        Stuck::Misused(datum, needed) => format!("{} is used as {needed}", sort(datum)),
        Stuck::Unhandled(tag) => format!("this `case` has no branch for the tag `{}`", state.pi.program.text(tag)),
        Stuck::Arity(datum, length) => format!("{} is used as a tuple of {length}", sort(datum)),
    }
}

struct Reader<'a> {
    state: &'a State<'a>,
    /// The restricted channels that have a spelling, in the order met.
    met: Vec<ChannelId>,
    channels: FxHashMap<ChannelId, String>,
    /// The last suffix given to each spelling.
    suffixes: FxHashMap<&'a str, usize>,
    /// The spellings of the `val` items, which no binder may capture.
    free: FxHashSet<&'a str>,
    renamed: FxHashMap<Name, String>,
    /// What is being printed.
    thread: Option<&'a Thread>,
    parts_left: usize,
}

impl<'a> Reader<'a> {
    fn new(state: &'a State) -> Reader<'a> {
        let program = &state.pi.program;
        let free = program.free.iter().map(|&name| program.spelling(name)).collect();
        let channels = (0..state.free_channels).map(|id| (id, word(program.spelling(state.channels[id].binder))));
        let (met, suffixes, renamed, thread) = <_>::default();
        Reader { state, met, channels: channels.collect(), suffixes, free, renamed, thread, parts_left: ALL_PARTS }
    }

    fn thread(&mut self, thread: &'a Thread, context: Context) -> String {
        let pi = self.state.pi;
        self.thread = Some(thread);
        match (&pi.processes[thread.process], thread.datum, thread.replication) {
            // An input that has its message, and cannot take it apart.
            (Process::Input(_, pattern, body), Some(message), _) => {
                let names: Vec<String> = pattern.names.iter().map(|&name| self.bound(name)).collect();
                let (message, body) = (self.text(message), print::line(pi, self, *body, Context::Guarded));
                let text = format!("let ({}) = {message} in {body}", names.join(", "));
                if context == Context::Whole { text } else { format!("({text})") }
            }
            (_, _, Replication::Once) => print::line(pi, self, thread.process, context),
            _ => format!("*{}", print::line(pi, self, thread.process, Context::Guarded)),
        }
    }

    /// A spelling that nothing has yet.
    fn numbered(&mut self, name: Name) -> String {
        let program = &self.state.pi.program;
        let last = self.suffixes.entry(program.spelling(name)).or_default();
        loop {
            *last += 1;
            let spelling = format!("{}_{last}", program.spelling(name));
            if !program.symbols.contains(&spelling) {
                return word(&spelling);
            }
        }
    }

    fn text(&mut self, datum: Datum) -> String {
        let (mut text, allowed) = (String::new(), self.parts_left.min(VALUE_PARTS));
        let mut fuel = allowed;
        self.write(datum, &mut fuel, &mut text);
        self.parts_left -= allowed - fuel;
        text
    }

    fn write(&mut self, datum: Datum, fuel: &mut usize, out: &mut String) {
        let state = self.state;
        match datum {
            Datum::Integer(value) => out.push_str(&value.to_string()),
            Datum::Boolean(value) => out.push_str(&value.to_string()),
            Datum::Unknown(name) => out.push_str(&word(state.pi.program.spelling(name))),
            Datum::Channel(id) => {
                if !self.channels.contains_key(&id) {
                    let spelling = self.numbered(state.channels[id].binder);
                    self.channels.insert(id, spelling);
                    self.met.push(id);
                }
                out.push_str(&self.channels[&id]);
            }
            Datum::Compound(id) => match &state.compounds[id] {
                Compound::Tuple(parts) => self.write_parts(parts, fuel, out),
                Compound::Tagged(tag, inner) => {
                    out.push_str(&word(state.pi.program.text(*tag)));
                    match state.compound(*inner) {
                        Some(Compound::Tuple(parts)) => self.write_parts(parts, fuel, out),
                        _ => self.write_parts(&[*inner], fuel, out),
                    }
                }
            },
        }
    }

    fn write_parts(&mut self, parts: &[Datum], fuel: &mut usize, out: &mut String) {
        out.push('(');
        for (index, &part) in parts.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            let Some(rest) = fuel.checked_sub(1) else {
                out.push('…');
                break;
            };
            *fuel = rest;
            deep(|| self.write(part, fuel, out));
        }
        out.push(')');
    }
}

impl Spelling for Reader<'_> {
    fn replacement(&mut self, value: ValueId) -> Option<String> {
        let (state, thread) = (self.state, self.thread?);
        let datum = match state.pi.processes[thread.process] {
            Process::Output(_, own, _) | Process::Case(own, _) | Process::Let(_, own, _) | Process::If(own, ..) => {
                thread.datum.filter(|_| own == value)
            }
            _ => None,
        };
        datum.or_else(|| state.look_up(&state.pi.values[value], &thread.environment)).map(|datum| self.text(datum))
    }

    fn bound(&mut self, name: Name) -> String {
        let spelling = self.state.pi.program.spelling(name);
        if !self.free.contains(spelling) {
            return word(spelling);
        }
        let renamed = self.renamed.remove(&name).unwrap_or_else(|| self.numbered(name));
        self.renamed.entry(name).or_insert(renamed).clone()
    }
}
