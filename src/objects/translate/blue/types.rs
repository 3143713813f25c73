//! ⟦A⟧, as `type` items: each object type is written once, and then known by its name.
//!
//! Objects that mention each other share one item, and are found as in Tarjan's algorithm. Within the
//! item each is known by a variable.

use blue_typesystems::blue::term::Program;
use blue_typesystems::deep;
use blue_typesystems::notation::Constructor;
use blue_typesystems::objects::Typing;
use blue_typesystems::subtyping::{Form, FormId, Forms};
use rustc_hash::FxHashMap;

use super::{MOST_BYTES, fresh};
use crate::objects::print::name_text;
use crate::text::types::write_label;

const MUTEX: &str = "mu 'a. [acquire: Reply('a), release: Reply('a)]";

/// The position of the first open object that a type mentions, if there is none.
const CLOSED: usize = usize::MAX;

pub(super) struct TypeItems<'a> {
    program: &'a Program,
    forms: &'a Forms,
    /// The names that the source gives, where Blue has no other use for them.
    given: FxHashMap<FormId, &'a str>,
    names: FxHashMap<FormId, String>,
    by_text: FxHashMap<String, String>,
    /// The objects of the items being written, in the order met.
    stack: Vec<FormId>,
    /// The position of each of these, and whether its variable is used.
    open: FxHashMap<FormId, (usize, bool)>,
    pub items: String,
    pub is_too_large: bool,
}

impl<'a> TypeItems<'a> {
    pub fn new(program: &'a Program, typing: &'a Typing) -> TypeItems<'a> {
        let given = typing.abbreviations.iter().rev().map(|&(name, form)| (form, program.text(name)));
        let is_free = |name: &str| {
            name.starts_with(char::is_uppercase) && name_text(name) == name && !matches!(name, "Top" | "Obj" | "Reply")
        };
        let (names, by_text, stack, open, items, is_too_large) = <_>::default();
        TypeItems {
            program,
            forms: &typing.forms,
            given: given.filter(|it| is_free(it.1)).collect(),
            names,
            by_text,
            stack,
            open,
            items,
            is_too_large,
        }
    }

    pub fn name(&mut self, ty: FormId) -> String {
        let mut out = String::new();
        self.write(ty, &mut out);
        out
    }

    /// The methods of an object type, in the order of their labels.
    fn methods(&self, ty: FormId) -> Vec<(&'a str, FormId)> {
        let Form::Object(methods) = &self.forms[ty] else { return Vec::new() };
        let mut methods: Vec<_> = methods.iter().map(|&(label, result)| (self.program.text(label), result)).collect();
        methods.sort_unstable();
        methods
    }

    /// The name of a closed type, whose item is added unless it is there.
    fn item(&mut self, text: String, wanted: Option<&str>) -> String {
        let number = self.by_text.len() + 1;
        let define = |text: &String| {
            let name = wanted.map_or_else(|| fresh(self.program, format!("T{number}")), str::to_owned);
            self.items.extend(["type ", &name, " = ", text, "\n"]);
            name
        };
        self.by_text.entry(text).or_insert_with_key(define).clone()
    }

    /// Gives the position of the first variable that the text mentions.
    fn write(&mut self, ty: FormId, out: &mut String) -> usize {
        if let Some((position, is_used)) = self.open.get_mut(&ty) {
            *is_used = true;
            out.push_str(&variable(*position));
            return *position;
        }
        self.is_too_large |= out.len() + self.items.len() > MOST_BYTES;
        match (&self.forms[ty], self.names.get(&ty)) {
            _ if self.is_too_large => {}
            (_, Some(name)) => out.push_str(name),
            (Form::Object(methods), _) if methods.is_empty() => out.push_str("Obj([])"),
            (Form::Object(_), _) => return deep(|| self.write_object(ty, out)),
            (Form::Top, _) => out.push_str("Top"),
            (Form::Apply(Constructor::INT, _), _) => out.push_str("int"),
            (Form::Apply(Constructor::BOOL, _), _) => out.push_str("bool"),
            _ => out.push_str(&self.item(MUTEX.to_owned(), Some("Mutex"))),
        }
        CLOSED
    }

    /// ⟦[l: A]⟧ is `Obj([l: Reply(⟦A⟧)])`.
    fn write_object(&mut self, ty: FormId, out: &mut String) -> usize {
        let (start, position, mut first) = (out.len(), self.stack.len(), CLOSED);
        self.stack.push(ty);
        self.open.insert(ty, (position, false));
        out.push_str("Obj([");
        for (index, (label, result)) in self.methods(ty).into_iter().enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            write_label(label, out);
            out.push_str(": Reply(");
            first = first.min(self.write(result, out));
            out.push(')');
        }
        out.push_str("])");
        if self.open[&ty].1 {
            out.insert_str(start + "Obj(".len(), &(variable(position) + ". "));
        }
        if first < position {
            out.extend([" as ", &variable(position)]);
            return first;
        }
        self.stack.drain(position..).for_each(|member| _ = self.open.remove(&member));
        let name = self.item(out.split_off(start), self.given.get(&ty).copied());
        out.push_str(&name);
        self.names.insert(ty, name);
        CLOSED
    }
}

fn variable(position: usize) -> String {
    if position == 0 { "'s".to_owned() } else { format!("'s{position}") }
}
