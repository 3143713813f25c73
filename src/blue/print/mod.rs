//! Prints a program so that it reads back.

mod types;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Write;

use blue_typesystems::blue::term::{Binding, Bindings, Judgement, Name, NameInfo, NameKind, Program, Term, TermId};
use blue_typesystems::deep;
use blue_typesystems::notation::Constructor;
use blue_typesystems::text::Span;
use smallvec::SmallVec;

use super::parse::process::{Precedence, SEQUENCE_VARIABLE, infix};
use crate::text::lexer::Token;
use crate::text::types::{write_label, write_name};
use crate::text::{Alphabet, MOST_INDENTATION};

/// A term narrower than this, roughly, stays on one line.
const WIDTH: usize = 70;

impl Alphabet {
    pub fn pick<'a>(self, ascii: &'a str, papers: &'a str) -> &'a str {
        if self == Alphabet::Ascii { ascii } else { papers }
    }
}

pub(crate) fn print(program: &Program, alphabet: Alphabet) -> String {
    let program = &*with_minus_visible(program);
    let mut printer = Printer::new(program, alphabet);
    let is_val = |name: Name| program.names[name].annotation.is_some() && !program.is_hypothesis(name);
    let mut vals = program.free.iter().filter(|&&name| is_val(name)).peekable();
    for group in program.groups.iter().map(Some).chain([None]) {
        let head = group.and_then(|group| group.bindings.iter().next()).map(|head| program.bindings[head].span);
        let is_before = |span: Span| head.is_none_or(|head| span <= head);
        while let Some(&name) = vals.next_if(|&&name| is_before(program.names[name].span)) {
            printer.put("val ");
            printer.binder(name, false);
            printer.put("\n");
        }
        if let Some(group) = group {
            printer.put("def ");
            printer.bindings(group.bindings);
            printer.put("\n");
        }
    }
    if let Some(process) = program.process {
        printer.put(if printer.out.is_empty() { "" } else { ";;\n" });
        match &program.judgement {
            Some(judgement) => printer.judgement(judgement),
            None => printer.term(process, Precedence::Parallel, true),
        }
        printer.put("\n");
    }
    let mut body = std::mem::take(&mut printer.out);
    if program.groups.is_empty() && !body.starts_with("val ") && printer.has_type_items() {
        body.insert_str(0, if body.is_empty() { "" } else { ";;\n" });
    }
    printer.type_items();
    printer.out + &body
}

/// A negative integer is written as a subtraction, so a name that would hide the built-in `-` gets another spelling.
fn with_minus_visible(program: &Program) -> Cow<'_, Program> {
    let Some(minus) = program.symbols.get("-") else { return Cow::Borrowed(program) };
    let hides = |info: &NameInfo| info.spelling == minus && matches!(info.kind, NameKind::Variable | NameKind::Defined);
    if !program.names.iter().any(hides) || !program.terms.iter().any(|term| matches!(term, Term::Integer(..0))) {
        return Cow::Borrowed(program);
    }
    let mut program = program.clone();
    let unused = (2_usize..).map(|number| format!("-_{number}")).find(|name| program.symbols.get(name).is_none());
    let spelling = program.symbols.get_or_intern(unused.unwrap_or_default());
    program.names.iter_mut().filter(|info| hides(info)).for_each(|info| info.spelling = spelling);
    Cow::Owned(program)
}

/// One process, on one line.
pub(crate) fn print_line(program: &Program, term: TermId) -> String {
    let mut printer = Printer::new(program, Alphabet::Ascii);
    printer.term(term, Precedence::Parallel, true);
    printer.out.lines().map(str::trim_start).collect::<Vec<_>>().join(" ")
}

struct Printer<'a> {
    program: &'a Program,
    alphabet: Alphabet,
    /// The constructors that need a `type` item.
    mentioned: BTreeSet<Constructor>,
    indentation: usize,
    out: String,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, alphabet: Alphabet) -> Printer<'a> {
        let mentioned = program
            .notation
            .constructors
            .indices()
            .filter(|&id| program.notation.constructors[id].span.is_some())
            .collect();
        Printer { program, alphabet, mentioned, indentation: 0, out: String::new() }
    }

    fn judgement(&mut self, judgement: &Judgement) {
        for (index, &name) in judgement.context.iter().enumerate() {
            self.put(if index == 0 { "" } else { ", " });
            self.binder(name, false);
        }
        self.put(if judgement.context.is_empty() { "" } else { " " });
        self.symbol("|- ", "⊢ ");
        self.term(judgement.process, Precedence::Parallel, true);
        self.annotation(judgement.claim.body);
    }

    fn put(&mut self, text: &str) {
        self.out.push_str(text);
    }

    fn symbol(&mut self, ascii: &str, papers: &str) {
        self.put(self.alphabet.pick(ascii, papers));
    }

    fn is_narrow(&self, term: TermId) -> bool {
        let (mut width, mut stack) = (0, SmallVec::<[TermId; 32]>::from_slice(&[term]));
        while let Some(term) = stack.pop().filter(|_| width <= WIDTH) {
            width += match self.program.terms[term] {
                Term::Name(name) | Term::Lambda(name, _) => self.program.spelling(name).len() + 1,
                Term::Define(bindings, _) | Term::Declare(bindings) => 14 * bindings.iter().len(),
                Term::If(..) | Term::Set(..) => 14,
                Term::Apply(..) => 1,
                _ => 4,
            };
            if width <= WIDTH {
                self.program.for_each_part(term, |part, _| stack.push(part));
            }
        }
        width <= WIDTH
    }

    /// A new line if `whole` is too wide for one, and else a space.
    fn gap(&mut self, whole: TermId) {
        if self.is_narrow(whole) {
            return self.put(" ");
        }
        self.put("\n");
        self.out.extend(std::iter::repeat_n("  ", self.indentation.min(MOST_INDENTATION)));
    }

    /// A process between two delimiters, indented on its own lines if it is wide.
    fn block(&mut self, term: TermId) {
        self.indentation += 1;
        self.gap(term);
        self.term(term, Precedence::Parallel, true);
        self.indentation -= 1;
    }

    /// `last` says that nothing follows which a binder's body could swallow.
    fn term(&mut self, id: TermId, context: Precedence, last: bool) {
        let (own, open_ended) = self.precedence(id);
        if own < context || (open_ended && !last) {
            self.put("(");
            self.indentation += 1;
            deep(|| self.form(id, true));
            self.indentation -= 1;
            self.put(")");
        } else {
            deep(|| self.form(id, last));
        }
    }

    fn precedence(&self, id: TermId) -> (Precedence, bool) {
        match self.program.terms[id] {
            Term::Parallel(..) => (Precedence::Parallel, false),
            Term::Set(variable, ..) if self.program.spelling(variable) == SEQUENCE_VARIABLE => {
                (Precedence::Sequence, false)
            }
            Term::Choice(..) => (Precedence::Choice, false),
            Term::Lambda(..) | Term::New(..) | Term::Define(..) | Term::Set(..) | Term::If(..) | Term::Forall(..) => {
                (Precedence::Product, true)
            }
            Term::Apply(..) => (self.operation(id).map_or(Precedence::Application, |(_, _, _, (own, _))| own), false),
            Term::Select(..) => (Precedence::Selection, false),
            _ => (Precedence::Atom, false),
        }
    }

    /// The precedences of a built-in infix operator.
    fn operator(&self, name: Name) -> Option<(Precedence, Precedence)> {
        let token = match self.program.spelling(name) {
            "==" => Token::EqualEqual,
            "+" | "-" => Token::Plus,
            "*" => Token::Star,
            _ => return None,
        };
        infix(token)
    }

    fn operation(&self, id: TermId) -> Option<(TermId, Name, TermId, (Precedence, Precedence))> {
        let Term::Apply(partial, right) = self.program.terms[id] else { return None };
        let Term::Apply(operator, left) = self.program.terms[partial] else { return None };
        let Term::Name(operator) = self.program.terms[operator] else { return None };
        Some((left, operator, right, self.operator(operator)?))
    }

    fn form(&mut self, id: TermId, last: bool) {
        let program = self.program;
        match program.terms[id] {
            Term::Name(name) if self.operator(name).is_some() => self.out.extend(["( ", program.spelling(name), " )"]),
            Term::Name(name) => write_name(program.spelling(name), &mut self.out),
            Term::Integer(i64::MIN) => _ = write!(self.out, "(0 - {} - 1)", i64::MAX),
            Term::Integer(value) if value < 0 => _ = write!(self.out, "(0 - {})", value.unsigned_abs()),
            Term::Integer(value) => _ = write!(self.out, "{value}"),
            Term::Boolean(value) => _ = write!(self.out, "{value}"),
            Term::String(text) => _ = write!(self.out, "{:?}", program.text(text)),
            Term::Unit => self.put("()"),
            Term::Lambda(..) | Term::New(..) => self.binders(id),
            Term::Apply(function, argument) => match self.operation(id) {
                Some((left, operator, right, (own, tighter))) => {
                    self.term(left, own, false);
                    self.out.extend([" ", program.spelling(operator), " "]);
                    self.term(right, tighter, last);
                }
                None => {
                    self.term(function, Precedence::Application, false);
                    self.put(" ");
                    self.term(argument, Precedence::Selection, false);
                }
            },
            Term::Parallel(left, right) => {
                self.term(left, Precedence::Parallel, false);
                self.gap(id);
                self.put("| ");
                self.term(right, Precedence::Sequence, last);
            }
            Term::Choice(left, right) => {
                self.term(left, Precedence::Choice, false);
                self.gap(id);
                self.symbol("(+) ", "⊕ ");
                self.term(right, Precedence::Equality, last);
            }
            Term::Declare(bindings) => {
                self.symbol("<", "⟨");
                self.bindings(bindings);
                self.symbol(">", "⟩");
            }
            Term::Define(bindings, body) => self.definition(id, bindings, body),
            Term::If(condition, yes, no) => {
                self.put("if ");
                self.term(condition, Precedence::Parallel, true);
                self.put(" then");
                self.block(yes);
                self.gap(id);
                self.put("else ");
                self.term(no, Precedence::Choice, true);
            }
            Term::EmptyRecord | Term::Extend(..) => self.record(id),
            Term::Select(record, label) => {
                self.term(record, Precedence::Selection, false);
                self.symbol(".", "·");
                write_label(program.text(label), &mut self.out);
            }
            Term::Reply(answer) => {
                self.put("reply(");
                self.term(answer, Precedence::Parallel, true);
                self.put(")");
            }
            Term::Set(variable, first, rest) if program.spelling(variable) == SEQUENCE_VARIABLE => {
                self.term(first, Precedence::Choice, false);
                self.put(";");
                self.gap(id);
                self.term(rest, Precedence::Sequence, last);
            }
            Term::Set(variable, source, body) => {
                self.put("set ");
                self.binder(variable, false);
                self.put(" =");
                self.block(source);
                self.body(id, body);
            }
            Term::Forall(variable, body) => {
                self.symbol("forall ", "∀");
                self.out.extend(["'", program.text(program.notation.variables[variable].spelling), "."]);
                self.block(body);
            }
            Term::Annotated(inner, written) => {
                self.put("(");
                self.term(inner, Precedence::Parallel, true);
                self.annotation(written);
                self.put(")");
            }
        }
    }

    /// A run of `\` or of `new`.
    fn binders(&mut self, id: TermId) {
        let is_lambda = matches!(self.program.terms[id], Term::Lambda(..));
        if is_lambda {
            self.symbol("\\", "λ")
        } else {
            self.symbol("new ", "ν")
        }
        let mut body = id;
        while let (true, Term::Lambda(name, inner)) | (false, Term::New(name, inner)) =
            (is_lambda, self.program.terms[body])
        {
            self.put(if body == id { "" } else { " " });
            self.binder(name, true);
            body = inner;
        }
        self.put(".");
        self.block(body);
    }

    fn binder(&mut self, name: Name, bracketed: bool) {
        let annotation = self.program.names[name].annotation;
        let bracketed = bracketed && annotation.is_some();
        self.out.extend(bracketed.then_some('('));
        write_name(self.program.spelling(name), &mut self.out);
        annotation.into_iter().for_each(|scheme| self.annotation(scheme.body));
        self.out.extend(bracketed.then_some(')'));
    }

    fn definition(&mut self, id: TermId, bindings: Bindings, body: TermId) {
        let program = self.program;
        if let (Some(only), 1, Term::Name(used)) = (bindings.iter().next(), bindings.iter().len(), program.terms[body])
            && let Binding { name, replicated: true, body, .. } = program.bindings[only]
            && name == used
            && program.names[name].annotation.is_none()
        {
            self.put("rec ");
            self.binder(name, false);
            self.put(".");
            return self.block(body);
        }
        self.put("def ");
        self.bindings(bindings);
        self.body(id, body);
    }

    fn body(&mut self, whole: TermId, body: TermId) {
        self.put(" in");
        self.gap(whole);
        self.term(body, Precedence::Parallel, true);
    }

    fn bindings(&mut self, bindings: Bindings) {
        let program = self.program;
        for (index, id) in bindings.iter().enumerate() {
            let Binding { name, annotation, replicated, mut body, .. } = program.bindings[id];
            if index > 0 {
                self.put(",");
                self.gap(body);
            }
            write_name(program.spelling(name), &mut self.out);
            let own = program.names[name].annotation.filter(|_| program.names[name].kind == NameKind::Defined);
            match annotation.or(own) {
                Some(scheme) => self.scheme(scheme),
                None => {
                    while let Term::Lambda(parameter, inner) = program.terms[body]
                        && program.names[parameter].annotation.is_none()
                    {
                        self.put(" ");
                        self.binder(parameter, false);
                        body = inner;
                    }
                }
            }
            if replicated {
                self.put(" =")
            } else {
                self.symbol(" <=", " ⇐")
            }
            self.block(body);
        }
    }

    fn record(&mut self, id: TermId) {
        let (mut fields, mut base) = (Vec::new(), id);
        while let Term::Extend(inner, label, value) = self.program.terms[base] {
            fields.push((label, value));
            base = inner;
        }
        self.put("[");
        self.indentation += 1;
        let mut first = matches!(self.program.terms[base], Term::EmptyRecord);
        if !first {
            self.term(base, Precedence::Sequence, false);
        }
        for (label, value) in fields.into_iter().rev() {
            if !std::mem::take(&mut first) {
                self.put(",");
                self.gap(id);
            }
            write_label(self.program.text(label), &mut self.out);
            self.put(" =");
            self.block(value);
        }
        self.indentation -= 1;
        self.put("]");
    }
}
