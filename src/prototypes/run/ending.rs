//! A configuration as a user sees it: in a trace, and at the end of a run.

use blue_typesystems::prototypes::{Expr, MethodId};
use blue_typesystems::text::Span;

use super::mailbox::Request;
use super::read_back::Writer;
use super::thread::{Frame, Task, Thread, Value};
use super::{Address, MAIN, State, reach};
use crate::machine::{Ending, Machine, RuntimeError};

/// At most this many waiting requests are listed, and as many objects.
const MOST_LINES: usize = 1000;

/// Each object with its state, and then the pending messages.
pub(super) fn configuration(state: &State) -> String {
    let (mut writer, mut live) = (Writer::new(state, false), reach::walk(state, usize::MAX).key.met);
    live.sort_unstable();
    let (mut objects, mut pending) = (Vec::new(), Vec::new());
    for address in live {
        let object = &state.objects[address];
        objects.extend((address != MAIN).then(|| writer.object(address)));
        let activity = object.busy.as_ref().map(|thread| writer.thread(thread));
        let result =
            state.result.as_ref().filter(|_| address == MAIN).map(|it| format!("idle, with {}", writer.value_text(it)));
        objects.extend(activity.or(result).map(|activity| format!("{}: {activity}", writer.address(address))));
        // A message stays in the queue while its guard runs.
        let on_trial = object.busy.iter().filter_map(|thread| match thread.task {
            Task::Guard(label, ref request) => Some((Some(label), request)),
            _ => None,
        });
        for request in on_trial.chain(object.mailbox.iter()) {
            if let (Some(label), Request::Posted(_, argument)) = request {
                pending.push(format!("pending {}", writer.message(address, label, argument)));
            }
        }
    }
    objects.into_iter().chain(pending).map(|line| line + "\n").collect()
}

pub(super) fn ending(state: &State) -> Ending {
    let mut writer = Writer::new(state, true);
    if let Some(thread) = state.stuck.and_then(|address| state.objects[address].busy.as_ref()) {
        let (message, span) = complaint(state, thread);
        let error = RuntimeError { is_unsupported: false, message, process: writer.redex(thread), span };
        return Ending { error: Some(error), ..Ending::default() };
    }
    let values = state.result.iter().map(|result| writer.value_text(result)).collect();
    // Only the objects that the value mentions are shown.
    let mut definitions = Vec::new();
    while let Some(&address) = writer.met.get(definitions.len()).filter(|_| definitions.len() < MOST_LINES) {
        definitions.push(writer.object(address));
    }
    let unlisted = writer.met.len() - definitions.len();
    let served = state.threads().filter_map(|(address, thread)| Some((address, thread.task.request()?)));
    let queued = state.objects.iter().flat_map(|(at, object)| object.mailbox.iter().map(move |it| (at, it.1.clone())));
    let requests = served.chain(queued);
    let mut waiting: Vec<String> = Vec::new();
    for (address, thread) in state.threads() {
        if let Some(name) = thread.needs_free_name(state.program) {
            let (who, name) = (writer.address(address), state.program.spelling(name));
            waiting.push(format!("{who} waits for the free name `{name}`: {}", writer.redex(thread)));
        }
    }
    let (calls, messages): (Vec<_>, Vec<_>) = requests.partition(|it| matches!(it.1, Request::From(_)));
    let count = waiting.len() + calls.len() + messages.len();
    let is_deadlock = state.redexes() == 0 && waiting.is_empty();
    let requests = calls.into_iter().chain(messages).take(MOST_LINES);
    waiting.extend(requests.filter_map(|(address, request)| wait(state, &mut writer, address, &request, is_deadlock)));
    waiting.truncate(MOST_LINES);
    Ending { error: None, values, omitted: unlisted + count - waiting.len(), waiting, definitions }
}

/// Who waits for the object at `address`, and why.
fn wait(state: &State, writer: &mut Writer, address: Address, request: &Request, is_deadlock: bool) -> Option<String> {
    let (term, who, redex) = match *request {
        Request::Posted(term, ref argument) => {
            let Expr::Send(_, message, _) = state.program.terms[term] else { return None };
            (term, "a message".to_owned(), writer.message(address, message.label, argument))
        }
        Request::From(sender) => {
            let thread = state.objects[sender].busy.as_ref()?;
            let who = format!("{}{}", if is_deadlock { "deadlock: " } else { "" }, writer.address(sender));
            (thread.term()?, who, writer.redex(thread))
        }
    };
    let object = &state.objects[address];
    let why = match state.program.terms[term] {
        _ if object.busy.is_some() => ", which is busy".to_owned(),
        Expr::Send(_, message, _) if object.mailbox.closed().contains(&message.label) => {
            format!(", whose guard of `{}` is false", state.program.text(message.label))
        }
        _ => String::new(),
    };
    Some(format!("{who} waits for {}{why}: {redex}", writer.address(address)))
}

/// What is wrong with an error expression, and where it comes from.
fn complaint(state: &State, thread: &Thread) -> (String, Span) {
    let program = state.program;
    let Some(term) = thread.term() else {
        let guard = match (&thread.task, state.stuck) {
            (Task::Guard(label, _), Some(address)) => state.objects[address].methods.get(label),
            _ => None,
        };
        let place = guard.and_then(|method| Some(program.spans[method.guard.as_ref()?.term])).unwrap_or_default();
        return (format!("a guard gives {}, and not a boolean", noun(&thread.value)), place);
    };
    let (subject, is_object) = (noun(thread.subject()), matches!(thread.subject(), Value::Address(_)));
    let label = |method: MethodId| program.text(program.methods[method].label);
    let is_function = matches!(thread.subject(), Value::Function(_) | Value::Section(..));
    let message = match program.terms[term] {
        _ if matches!(thread.frames.last(), Some(Frame::Call(..))) && !is_function => {
            format!("a method or a guard is {subject}, where a function is needed")
        }
        Expr::Send(_, message, _) if !is_function || matches!(thread.frames.last(), Some(Frame::Term(..))) => {
            format!("{subject} does not understand the message `{}`", program.text(message.label))
        }
        Expr::Override(_, method) => format!("{subject} has no method `{}` to override", label(method)),
        Expr::Extend(_, method) if is_object => format!("an object already has the method `{}`", label(method)),
        Expr::Extend(..) => format!("{subject} is extended"),
        Expr::If(..) => format!("{subject} is used as a boolean"),
        Expr::Apply(..) if !is_function => format!("{subject} is applied to an argument"),
        _ => "an operator is given an operand of the wrong type".to_owned(),
    };
    (message, program.spans[term])
}

fn noun(value: &Value) -> &'static str {
    match value {
        Value::Nil => "`nil`",
        Value::Integer(_) => "an integer",
        Value::Boolean(_) => "a boolean",
        Value::Address(_) => "an object",
        Value::Function(_) | Value::Section(..) => "a function",
        Value::Free(_) => "a free name",
    }
}
