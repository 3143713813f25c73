//! Prints a term of an object calculus on one line, so that it reads back.

use std::fmt::Write;

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::deep;
use blue_typesystems::objects::{Denotation, Expr, ExprId, Method, Objects};
use blue_typesystems::subtyping::{FormId, Forms};
use blue_typesystems::types::Types;

use crate::calculus::items;
use crate::calculus::operators::{Level, operator_form};
use crate::text::types::{TypeWriter, write_label, write_name};
use crate::text::{Alphabet, Language};

pub(crate) fn level(term: &Expr) -> Level {
    match term {
        Expr::Let(..) | Expr::New(..) | Expr::Parallel(..) | Expr::Update(..) | Expr::If(..) | Expr::Denote(..) => {
            Level::Whole
        }
        Expr::Operate(operator, ..) => operator_form(*operator).own,
        Expr::Not(_) => Level::Application,
        _ => Level::Selection,
    }
}

/// What the caller decides of a printed term.
pub(crate) trait Spelling {
    /// An atom to stand for this term.
    fn replacement(&mut self, term: ExprId) -> Option<String>;
    /// A binder, with its type if it is to have one. A `let` with an empty one is printed as `a; b`.
    fn binder(&mut self, name: Name) -> String;
}

/// Names and types as the program has them.
impl Spelling for &Program {
    fn replacement(&mut self, _: ExprId) -> Option<String> {
        None
    }

    fn binder(&mut self, name: Name) -> String {
        match (self.spelling(name), items::annotation(self, name, Language::Conc)) {
            ("", _) => String::new(),
            (spelling, None) => name_text(spelling),
            (spelling, Some(ty)) => format!("{}: {ty}", name_text(spelling)),
        }
    }
}

pub(crate) fn file(objects: &Objects, alphabet: Alphabet) -> String {
    let out = items::items(&objects.program, Language::Conc, name_text);
    let mut printer = Printer { objects, spelling: &mut &objects.program, alphabet, out };
    if objects.has_term() {
        printer.term(objects.terms.last_idx(), Level::Whole);
        printer.out.push('\n');
    }
    printer.out
}

pub(crate) fn type_text(program: &Program, forms: &Forms, ty: FormId) -> String {
    let mut types = Types::new();
    let roots = forms.export(&[ty], 0, usize::MAX, &mut types);
    TypeWriter::new(program, &types, Language::Conc).scheme(roots[0])
}

/// A name as it is written, in backquotes if it needs them.
pub(crate) fn name_text(name: &str) -> String {
    let mut text = String::new();
    write_name(name, &mut text);
    text
}

pub(crate) fn term(objects: &Objects, spelling: &mut impl Spelling, term: ExprId, level: Level) -> String {
    let mut printer = Printer { objects, spelling, alphabet: Alphabet::Ascii, out: String::new() };
    printer.term(term, level);
    printer.out
}

/// `l = sigma(x) b`
pub(crate) fn method(objects: &Objects, spelling: &mut impl Spelling, method: Method) -> String {
    let mut printer = Printer { objects, spelling, alphabet: Alphabet::Ascii, out: String::new() };
    printer.method(method, " = ");
    printer.out
}

struct Printer<'a, S> {
    objects: &'a Objects,
    spelling: &'a mut S,
    alphabet: Alphabet,
    out: String,
}

impl<S: Spelling> Printer<'_, S> {
    fn term(&mut self, id: ExprId, around: Level) {
        let (mut next, mut is_bracketed) = (Some(id), false);
        while let Some(term) = next {
            if let Some(atom) = self.spelling.replacement(term) {
                self.out.push_str(&atom);
                break;
            }
            if term == id && level(&self.objects.terms[id]) < around {
                self.out.push('(');
                is_bracketed = true;
            }
            next = deep(|| self.head(term));
        }
        self.out.extend(is_bracketed.then_some(')'));
    }

    /// Prints a term, but for the rest of a chain, which it gives.
    fn head(&mut self, term: ExprId) -> Option<ExprId> {
        match self.objects.terms[term] {
            Expr::Name(name) => write_name(self.objects.program.spelling(name), &mut self.out),
            Expr::Integer(value) => _ = write!(self.out, "{value}"),
            Expr::Boolean(value) => _ = write!(self.out, "{value}"),
            Expr::Operate(operator, left, right) => {
                let form = operator_form(operator);
                self.part(form.before, left, form.left, form.between);
                self.term(right, form.right);
            }
            Expr::Not(operand) => self.part("not ", operand, Level::Selection, ""),
            Expr::If(condition, yes, no) => {
                self.part("if ", condition, Level::Whole, " then ");
                self.part("", yes, Level::Whole, " else ");
                if matches!(self.objects.terms[no], Expr::If(..)) {
                    return Some(no);
                }
                self.term(no, Level::Equality);
            }
            Expr::Object(ref methods) => self.methods(methods),
            Expr::Denote(subject, ref denotation) => {
                self.part("", subject, Level::Selection, self.alphabet.pick(" |-> ", " ↦ "));
                match denotation {
                    Denotation::Object(methods) => self.methods(methods),
                    Denotation::Mutex(is_locked) => self.out.push_str(if *is_locked { "locked" } else { "unlocked" }),
                }
            }
            Expr::Select(object, label, _) => {
                self.part("", object, Level::Selection, ".");
                write_label(self.objects.program.text(label), &mut self.out);
            }
            Expr::Update(object, method) => {
                self.part("", object, Level::Selection, ".");
                self.method(method, self.alphabet.pick(" <= ", " ⇐ "));
            }
            Expr::Clone(object) => self.part("clone(", object, Level::Whole, ")"),
            Expr::Acquire(mutex) => self.part("acquire(", mutex, Level::Whole, ")"),
            Expr::Release(mutex) => self.part("release(", mutex, Level::Whole, ")"),
            Expr::Let(variable, bound, body) => {
                let binder = self.spelling.binder(variable);
                if !binder.is_empty() {
                    self.part(&format!("let {binder} = "), bound, Level::Whole, " in ");
                    return Some(body);
                }
                self.part("", bound, Level::Equality, "; ");
                if !matches!(self.objects.terms[body], Expr::Parallel(..)) {
                    return Some(body);
                }
                self.term(body, Level::Equality);
            }
            Expr::Parallel(left, right) => {
                self.part("", left, Level::Equality, " | ");
                return Some(right);
            }
            Expr::New(name, body) => {
                self.out.extend([self.alphabet.pick("new ", "ν"), &self.spelling.binder(name), ". "]);
                return Some(body);
            }
        }
        None
    }

    fn part(&mut self, before: &str, term: ExprId, level: Level, after: &str) {
        self.out.push_str(before);
        self.term(term, level);
        self.out.push_str(after);
    }

    fn methods(&mut self, methods: &[Method]) {
        self.out.push('[');
        for (index, &method) in methods.iter().enumerate() {
            self.out.push_str(if index == 0 { "" } else { ", " });
            self.method(method, " = ");
        }
        self.out.push(']');
    }

    fn method(&mut self, method: Method, sign: &str) {
        write_label(self.objects.program.text(method.label), &mut self.out);
        self.out.extend([sign, self.alphabet.pick("sigma(", "ς("), &self.spelling.binder(method.this), ") "]);
        self.term(method.body, Level::Whole);
    }
}
