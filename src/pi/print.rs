//! Prints π so that it reads back. Written types keep their abbreviations.

use std::fmt::Write;

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::calculus::Operator;
use blue_typesystems::deep;
use blue_typesystems::pi::{Branch, Pattern, Pi, Process, ProcessId, Value, ValueId};

use super::parse::RESERVED;
use crate::calculus::items;
use crate::calculus::operators::{Level, operator_form};
use crate::text::types::write_name;
use crate::text::{Alphabet, Language, MOST_INDENTATION};

/// In a file, a process with more values than this is broken at each `|` and each branch.
const LINE_VALUES: usize = 12;

/// What stands around a process.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Context {
    Whole,
    /// A `|` follows.
    Beside,
    /// A prefix or `*` is before it.
    Guarded,
}

/// What the caller decides of a printed process.
pub(crate) trait Spelling {
    /// What is to stand for this value.
    fn replacement(&mut self, value: ValueId) -> Option<String>;
    fn bound(&mut self, name: Name) -> String;
}

impl Spelling for &Program {
    fn replacement(&mut self, _: ValueId) -> Option<String> {
        None
    }

    fn bound(&mut self, name: Name) -> String {
        word(self.spelling(name))
    }
}

/// A name or a tag, in backquotes if it needs them.
pub(crate) fn word(spelling: &str) -> String {
    let mut text = String::new();
    match spelling {
        "reply" | "set" | "rec" | "def" => text.push_str(spelling),
        _ if RESERVED.contains(&spelling) => text.extend(["`", spelling, "`"]),
        _ => write_name(spelling, &mut text),
    }
    text
}

/// The type that `val` or `new` gives a name.
pub(crate) fn annotation(program: &Program, name: Name) -> String {
    items::annotation(program, name, Language::Pi).unwrap_or_default()
}

/// The `type` and `val` items, and the `;;` after them.
pub(crate) fn items(program: &Program) -> String {
    items::items(program, Language::Pi, word)
}

pub(crate) fn file(pi: &Pi, alphabet: Alphabet) -> String {
    let spelling = &mut &pi.program;
    let mut printer = Printer { pi, spelling, alphabet, indentation: Some(0), out: items(&pi.program) };
    printer.process(pi.root(), Context::Whole);
    printer.out + "\n"
}

/// A process on one line.
pub(crate) fn line(pi: &Pi, spelling: &mut impl Spelling, process: ProcessId, context: Context) -> String {
    let mut printer = Printer { pi, spelling, alphabet: Alphabet::Ascii, indentation: None, out: String::new() };
    printer.process(process, context);
    printer.out
}

struct Printer<'a, S> {
    pi: &'a Pi,
    spelling: &'a mut S,
    alphabet: Alphabet,
    /// `None` keeps all on one line.
    indentation: Option<usize>,
    out: String,
}

impl<S: Spelling> Printer<'_, S> {
    fn process(&mut self, process: ProcessId, context: Context) {
        let (outside, mut next, mut brackets) = (self.indentation, Some((process, context)), 0);
        // Whether the current run of `|` is broken into lines.
        let mut is_broken = self.is_wide(process);
        while let Some((process, mut context)) = next {
            if let (Process::Parallel(..), Context::Beside | Context::Guarded)
            | (Process::New(..) | Process::Let(..), Context::Beside) = (&self.pi.processes[process], context)
            {
                (context, brackets, is_broken) = (Context::Whole, brackets + 1, self.is_wide(process));
                self.indentation = self.indentation.map(|depth| depth + 1);
                self.out.push('(');
                self.gap(is_broken, "");
            }
            next = deep(|| self.head(process, context, is_broken));
        }
        self.out.extend(std::iter::repeat_n(')', brackets));
        self.indentation = outside;
    }

    /// Prints a process, but for the rest of a chain, which it gives.
    fn head(&mut self, process: ProcessId, context: Context, is_broken: bool) -> Option<(ProcessId, Context)> {
        let pi = self.pi;
        match pi.processes[process] {
            Process::Nil => self.out.push('0'),
            Process::Wrong => self.out.push_str("wrong"),
            Process::Parallel(left, right) => {
                self.process(left, Context::Beside);
                self.gap(is_broken, " ");
                self.out.push_str("| ");
                return Some((right, Context::Whole));
            }
            Process::New(name, body) => {
                let new = self.alphabet.pick("new ", "ν");
                self.out.extend([new, &self.spelling.bound(name), ": ", &annotation(&pi.program, name), "."]);
                self.gap(is_broken && context == Context::Whole, " ");
                return Some((body, context));
            }
            Process::Let(ref pattern, value, body) => {
                self.pattern("let ", pattern, " = ");
                self.part("", value, Level::Whole, " in");
                self.gap(is_broken && context == Context::Whole, " ");
                return Some((body, context));
            }
            Process::Replicate(body) => {
                self.out.push('*');
                return Some((body, Context::Guarded));
            }
            Process::Input(subject, ref pattern, body) => {
                self.value(subject, Level::Selection);
                self.pattern("?", pattern, ". ");
                return Some((body, Context::Guarded));
            }
            Process::Output(subject, message, body) => {
                let is_last = matches!(pi.processes[body], Process::Nil);
                self.value(subject, Level::Selection);
                self.part("!", message, Level::Selection, if is_last { "" } else { ". " });
                return (!is_last).then_some((body, Context::Guarded));
            }
            Process::If(condition, yes, no) => {
                self.part("if ", condition, Level::Whole, " then ");
                self.process(yes, Context::Guarded);
                self.out.push_str(" else ");
                return Some((no, Context::Guarded));
            }
            Process::Case(value, ref branches) => {
                self.part("case ", value, Level::Whole, " of [");
                self.branches(branches, self.is_wide(process));
            }
        }
        None
    }

    fn branches(&mut self, branches: &[Branch], is_broken: bool) {
        let outside = self.indentation;
        self.indentation = outside.map(|depth| depth + 1);
        for (index, branch) in branches.iter().enumerate() {
            self.out.extend((index > 0).then_some(','));
            self.gap(is_broken, if index > 0 { " " } else { "" });
            let arrow = self.alphabet.pick(" -> ", " ▷ ");
            self.pattern(&word(self.pi.program.text(branch.tag)), &branch.pattern, arrow);
            self.process(branch.body, if self.is_wide(branch.body) { Context::Guarded } else { Context::Whole });
        }
        self.indentation = outside;
        self.out.push(']');
    }

    fn is_wide(&self, process: ProcessId) -> bool {
        self.indentation.is_some() && self.pi.values_in(process).len() > LINE_VALUES
    }

    fn gap(&mut self, is_broken: bool, otherwise: &str) {
        match self.indentation.filter(|_| is_broken) {
            Some(depth) => self.out.extend(["\n", &"  ".repeat(depth.min(MOST_INDENTATION))]),
            None => self.out.push_str(otherwise),
        }
    }

    fn pattern(&mut self, before: &str, pattern: &Pattern, after: &str) {
        let names: Vec<String> = pattern.names.iter().map(|&name| self.spelling.bound(name)).collect();
        self.out.extend([before, "(", &names.join(", "), ")", after]);
    }

    fn part(&mut self, before: &str, value: ValueId, level: Level, after: &str) {
        self.out.push_str(before);
        self.value(value, level);
        self.out.push_str(after);
    }

    fn value(&mut self, value: ValueId, around: Level) {
        if let Some(text) = self.spelling.replacement(value) {
            return self.out.push_str(&text);
        }
        let pi = self.pi;
        let bracket = |own: Level| if own < around { ("(", ")") } else { ("", "") };
        deep(|| match pi.values[value] {
            Value::Name(name) => self.out.push_str(&self.spelling.bound(name)),
            Value::Integer(value) => _ = write!(self.out, "{value}"),
            Value::Boolean(value) => _ = write!(self.out, "{value}"),
            Value::Operate(Operator::Less, left, right) => {
                let (open, close) = bracket(Level::Application);
                self.out.extend([open, "lt"]);
                [left, right].into_iter().for_each(|operand| self.argument(operand));
                self.out.push_str(close);
            }
            Value::Operate(operator, left, right) => {
                let form = operator_form(operator);
                let (open, close) = bracket(form.own);
                self.part(open, left, form.left, form.between);
                self.part("", right, form.right, close);
            }
            Value::Not(operand) => {
                let (open, close) = bracket(Level::Application);
                self.out.extend([open, "not"]);
                self.argument(operand);
                self.out.push_str(close);
            }
            Value::Tagged(tag, _, inner) => {
                self.out.push_str(&word(pi.program.text(tag)));
                let (open, close) = if matches!(pi.values[inner], Value::Tuple(_)) { ("", "") } else { ("(", ")") };
                self.part(open, inner, Level::Whole, close);
            }
            Value::Tuple(ref parts) => {
                self.out.push('(');
                for (index, &part) in parts.iter().enumerate() {
                    self.part(if index == 0 { "" } else { ", " }, part, Level::Whole, "");
                }
                self.out.push(')');
            }
        });
    }

    /// An operand of `lt` or `not`, where a word before `(` is no tag.
    fn argument(&mut self, value: ValueId) {
        let is_tagged = matches!(self.pi.values[value], Value::Tagged(..));
        self.part(if is_tagged { " (" } else { " " }, value, Level::Selection, if is_tagged { ")" } else { "" });
    }
}
