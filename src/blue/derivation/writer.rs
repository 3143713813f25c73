//! The types and processes of a well-formed derivation as text of a bounded length. The work is
//! bounded too, so a line for each step takes linear time.

use std::rc::Rc;

use blue_typesystems::System;
use blue_typesystems::evidence::derivation::{Binder, Construct, Declared, Derivation, Ty, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::Spellings;
use crate::persistent::Map;
use crate::report::visible;
use crate::text::types::{write_label, write_letter, write_name, write_type_name};

/// How tightly the surroundings bind, for types and processes alike.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Whole,
    Parallel,
    Choice,
    Application,
    Atom,
}

/// What a step adds to the context of a premise.
pub(super) struct Addition<'a> {
    name: &'a str,
    generic: &'a [Ty],
    ty: Ty,
    /// Whether it holds for the later premises too.
    pub lasts: bool,
}

impl<'a> Addition<'a> {
    pub fn of(binder: &'a Binder) -> Addition<'a> {
        Addition { name: &binder.name, generic: &binder.generic, ty: binder.ty, lasts: true }
    }
}

pub(super) struct Writer<'a> {
    derivation: &'a Derivation,
    /// In ⊢D, the premises of the declarations that take their name's scheme away.
    simple_inside: FxHashSet<usize>,
    spellings: Rc<Spellings<'a>>,
    /// A variable keeps its name from line to line.
    variables: FxHashMap<Ty, u32>,
    /// The types being written, and whether each was met again inside itself.
    path: Vec<(Ty, bool)>,
    out: String,
    /// How many more characters fit.
    room: usize,
    /// How many more levels may be entered.
    depth: usize,
    cut: bool,
}

impl<'a> Writer<'a> {
    pub fn new(derivation: &'a Derivation) -> Writer<'a> {
        let (variables, path, out) = Default::default();
        let simple_inside = if derivation.system == System::D { simple_inside(derivation) } else { Default::default() };
        let spellings = Rc::new(Spellings::new(derivation));
        Writer { derivation, simple_inside, spellings, variables, path, out, room: 0, depth: 0, cut: false }
    }

    pub fn ty(&mut self, ty: Ty, width: usize) -> String {
        self.scheme(&[], ty, width)
    }

    pub fn scheme(&mut self, generic: &[Ty], ty: Ty, width: usize) -> String {
        self.text(width, |writer| writer.put_scheme(generic, ty))
    }

    pub fn process(&mut self, step: usize, width: usize) -> String {
        self.text(width, |writer| writer.put_process(step, Level::Whole))
    }

    pub fn addition(&mut self, addition: &Addition, width: usize) -> String {
        self.text(width, |writer| {
            writer.put_use(addition.name);
            writer.put(" : ");
            writer.put_scheme(addition.generic, addition.ty);
        })
    }

    /// What a valid step adds to Γ, or changes in it, on coming to its premise number `index`.
    pub fn additions(&self, step: usize, index: usize) -> Vec<Addition<'a>> {
        let Derivation { steps, types, system, .. } = self.derivation;
        let (step, premise) = (&steps[step], |index: usize| steps[steps[step].premises[index]].ty);
        let simple = |name, ty, lasts| Addition { name, generic: &[], ty, lasts };
        match &step.term {
            Construct::Lambda(name) => {
                Vec::from_iter(types[step.ty].arguments("->").map(|[parameter, _]| simple(name, parameter, true)))
            }
            Construct::Set(name) if index == 1 => {
                Vec::from_iter(types[premise(0)].arguments("Reply").map(|[answer]| simple(name, answer, true)))
            }
            Construct::New(binder) => vec![Addition::of(binder)],
            Construct::Define(members) => {
                let heads = members.iter().map(|member| &member.head);
                let changes = |head: &&Binder| !head.annotated && !head.generic.is_empty();
                let mut added: Vec<Addition> = match (index, system) {
                    (0, System::ForallB) => heads
                        .map(|head| if head.annotated { Addition::of(head) } else { simple(&head.name, head.ty, true) })
                        .collect(),
                    (0, _) => heads.map(Addition::of).collect(),
                    (_, System::ForallB) if index == members.len() => heads.filter(changes).map(Addition::of).collect(),
                    _ => Vec::new(),
                };
                let own = members.get(index).map(|member| &member.head).filter(changes);
                added.extend(own.filter(|_| *system == System::D).map(|head| simple(&head.name, head.ty, false)));
                added
            }
            Construct::Declare(declared) if self.simple_inside.contains(&step.premises[index]) => {
                vec![simple(&declared[index].name, premise(index), false)]
            }
            _ => Vec::new(),
        }
    }

    fn text(&mut self, width: usize, write: impl FnOnce(&mut Self)) -> String {
        (self.room, self.depth, self.cut) = (width, (width / 3).min(200), false);
        write(self);
        if self.cut {
            self.out.pop();
            self.out.push('…');
        }
        std::mem::take(&mut self.out)
    }

    fn put(&mut self, text: &str) {
        for character in text.chars() {
            if self.room == 0 {
                self.cut = true;
                return;
            }
            self.room -= 1;
            self.out.push(visible(character));
        }
    }

    /// As much of a user's text as can show.
    fn put_with(&mut self, text: &str, write: impl FnOnce(&str, &mut String)) {
        let (start, mut written): (String, _) = (text.chars().take(self.room + 1).collect(), String::new());
        write(&start, &mut written);
        self.put(&written);
    }

    fn put_name(&mut self, name: &str) {
        self.put_with(self.spellings.clone().name(name), write_name);
    }

    /// A use of a name. An operator binds as `` `+` ``, and is used as `( + )`.
    fn put_use(&mut self, name: &str) {
        match self.spellings.name(name) {
            "+" | "-" | "*" | "==" => self.put(&format!("( {name} )")),
            _ => self.put_name(name),
        }
    }

    fn put_label(&mut self, label: &str) {
        self.put_with(self.spellings.clone().other(label), write_label);
    }

    fn put_list<T>(&mut self, items: impl IntoIterator<Item = T>, separator: &str, put: impl Fn(&mut Self, T)) {
        for (index, item) in items.into_iter().enumerate() {
            if self.cut {
                return;
            }
            self.put(if index == 0 { "" } else { separator });
            put(self, item);
        }
    }

    fn nested(&mut self, bracketed: bool, inside: impl FnOnce(&mut Self)) {
        if self.depth == 0 || self.cut {
            return self.put("…");
        }
        self.depth -= 1;
        self.put(if bracketed { "(" } else { "" });
        inside(self);
        self.put(if bracketed { ")" } else { "" });
        self.depth += 1;
    }

    fn variable(&mut self, ty: Ty) -> String {
        let (next, mut name) = (self.variables.len() as u32, String::from("'"));
        write_letter(*self.variables.entry(ty).or_insert(next), &mut name);
        name
    }

    fn put_variable(&mut self, ty: Ty) {
        let name = self.variable(ty);
        self.put(&name);
    }

    fn put_quantifier(&mut self, generic: &[Ty]) {
        if !generic.is_empty() {
            self.put("forall ");
            self.put_list(generic, " ", |writer, &variable| writer.put_variable(variable));
            self.put(". ");
        }
    }

    fn put_scheme(&mut self, generic: &[Ty], ty: Ty) {
        self.put_quantifier(generic);
        self.put_type(ty, Level::Whole);
    }

    fn put_type(&mut self, ty: Ty, level: Level) {
        if let Some(outer) = self.path.iter_mut().find(|outer| outer.0 == ty) {
            outer.1 = true;
            return self.put_variable(ty);
        }
        let (start, node) = (self.out.len(), &self.derivation.types[ty]);
        let own = match node {
            Type::Constructor { name, .. } if name == "->" => Level::Whole,
            Type::Constructor { name, .. } if name == "*" => Level::Parallel,
            _ => Level::Atom,
        };
        self.path.push((ty, false));
        self.nested(own < level, |writer| writer.put_node(ty, node));
        if let Some((_, true)) = self.path.pop() {
            let binder = format!("(mu {}. ", self.variable(ty));
            self.out.insert_str(start, &binder);
            self.room = self.room.saturating_sub(binder.len());
            self.put(")");
        }
    }

    fn put_node(&mut self, ty: Ty, node: &Type) {
        match node {
            Type::Variable => self.put_variable(ty),
            Type::Constructor { name, arguments } => match (name.as_str(), &arguments[..]) {
                ("->", &[parameter, result]) => {
                    self.put_type(parameter, Level::Parallel);
                    self.put(" -> ");
                    self.put_type(result, Level::Whole);
                }
                ("*", _) => self.put_list(arguments, " * ", |writer, &part| writer.put_type(part, Level::Atom)),
                ("Reply", &[answer]) => {
                    self.put("Reply");
                    self.nested(true, |writer| writer.put_type(answer, Level::Whole));
                }
                _ => {
                    let (open, level, close) = match arguments.len() {
                        0 => ("", Level::Atom, ""),
                        1 => ("", Level::Atom, " "),
                        _ => ("(", Level::Whole, ") "),
                    };
                    self.put(open);
                    self.put_list(arguments, ", ", |writer, &part| writer.put_type(part, level));
                    self.put(close);
                    self.put_with(self.spellings.clone().other(name), write_type_name);
                }
            },
            Type::Record { fields, row } => {
                self.put("[");
                row.iter().for_each(|&row| self.put_variable(row));
                self.put(if row.is_some() && !fields.is_empty() { ", " } else { "" });
                self.put_list(fields, ", ", |writer, (label, field)| {
                    writer.put_label(label);
                    writer.put(if let Type::Present { .. } = writer.derivation.types[*field] { ": " } else { "?" });
                    writer.put_type(*field, Level::Whole);
                });
                self.put("]");
            }
            Type::Present { ty } => self.put_type(*ty, Level::Whole),
            Type::Absent => self.put("absent"),
        }
    }

    fn put_process(&mut self, step: usize, level: Level) {
        let step = &self.derivation.steps[step];
        let own = match step.term {
            Construct::Lambda(_) | Construct::New(_) | Construct::Define(_) => Level::Whole,
            Construct::If | Construct::Set(_) | Construct::Forall(_) => Level::Whole,
            Construct::Parallel => Level::Parallel,
            Construct::Choice => Level::Choice,
            Construct::Apply => Level::Application,
            _ => Level::Atom,
        };
        if step.premises.len() == step.term.arity() {
            self.nested(own < level, |writer| writer.put_construct(&step.term, &step.premises));
        } else {
            self.put("…");
        }
    }

    fn put_part(&mut self, before: &str, step: usize, level: Level) {
        self.put(before);
        self.put_process(step, level);
    }

    fn put_construct(&mut self, construct: &Construct, parts: &[usize]) {
        let equals = |replicated: bool| if replicated { " = " } else { " <= " };
        match construct {
            Construct::Name(name) => self.put_use(name),
            // Blue has no negative literal.
            Construct::Integer(i64::MIN) => self.put(&format!("(0 - {} - 1)", i64::MAX)),
            Construct::Integer(value @ ..0) => self.put(&format!("(0 - {})", value.unsigned_abs())),
            Construct::Integer(value) => self.put(&value.to_string()),
            Construct::Boolean(value) => self.put(&value.to_string()),
            Construct::String(text) => self.put_with(text, |text, out| *out = format!("{text:?}")),
            Construct::Unit => self.put("()"),
            Construct::EmptyRecord => self.put("[]"),
            Construct::Lambda(variable) => {
                self.put("\\");
                self.put_name(variable);
                self.put_part(". ", parts[0], Level::Whole);
            }
            Construct::Apply => self.put_infix(parts, Level::Application, " ", Level::Atom),
            Construct::Parallel => self.put_infix(parts, Level::Parallel, " | ", Level::Choice),
            Construct::Choice => self.put_infix(parts, Level::Choice, " (+) ", Level::Application),
            Construct::New(binder) => {
                self.put("new ");
                self.put_head(binder);
                self.put_part(". ", parts[0], Level::Whole);
            }
            Construct::Declare(declared) => {
                self.put("<");
                self.put_list(declared.iter().zip(parts), ", ", |writer, (declared, &part)| {
                    writer.put_name(&declared.name);
                    writer.put_part(equals(declared.replicated), part, Level::Whole);
                });
                self.put(">");
            }
            Construct::Define(members) => {
                self.put("def ");
                self.put_list(members.iter().zip(parts), ", ", |writer, (member, &part)| {
                    writer.put_head(&member.head);
                    writer.put_part(equals(member.replicated), part, Level::Whole);
                });
                self.put_part(" in ", parts[members.len()], Level::Whole);
            }
            Construct::If => {
                self.put_part("if ", parts[0], Level::Whole);
                self.put_part(" then ", parts[1], Level::Whole);
                self.put_part(" else ", parts[2], Level::Choice);
            }
            Construct::Extend(labels) => {
                self.put("[");
                if !matches!(self.derivation.steps[parts[0]].term, Construct::EmptyRecord) {
                    self.put_process(parts[0], Level::Choice);
                    self.put(", ");
                }
                self.put_list(labels.iter().zip(&parts[1..]), ", ", |writer, (label, &part)| {
                    writer.put_label(label);
                    writer.put_part(" = ", part, Level::Whole);
                });
                self.put("]");
            }
            Construct::Select(label) => {
                self.put_process(parts[0], Level::Atom);
                self.put(".");
                self.put_label(label);
            }
            Construct::Reply => {
                self.put_part("reply(", parts[0], Level::Whole);
                self.put(")");
            }
            Construct::Set(variable) => {
                self.put("set ");
                self.put_name(variable);
                self.put_part(" = ", parts[0], Level::Whole);
                self.put_part(" in ", parts[1], Level::Whole);
            }
            Construct::Forall(generic) => {
                self.put_list(generic, "", |writer, &variable| writer.put_quantifier(&[variable]));
                self.put_process(parts[0], Level::Whole);
            }
        }
    }

    fn put_infix(&mut self, parts: &[usize], left: Level, operator: &str, right: Level) {
        self.put_process(parts[0], left);
        self.put_part(operator, parts[1], right);
    }

    fn put_head(&mut self, binder: &Binder) {
        self.put_name(&binder.name);
        if binder.annotated {
            self.put(" : ");
            self.put_scheme(&binder.generic, binder.ty);
        }
    }
}

/// The premises that declare a generic reference without an annotation.
fn simple_inside(derivation: &Derivation) -> FxHashSet<usize> {
    let outer = derivation.context.iter().map(|assumption| assumption.binder());
    let annotated: Map<&str, ()> =
        outer.filter(|binder| binder.annotated).map(|binder| (binder.name.as_str(), ())).collect();
    let (mut premises, mut stack) = (FxHashSet::default(), vec![(0, annotated)]);
    while let Some((step, mut annotated)) = stack.pop() {
        let step = &derivation.steps[step];
        match &step.term {
            Construct::New(binder) if binder.annotated => _ = annotated.insert(&binder.name, ()),
            Construct::New(binder) => _ = annotated.remove(binder.name.as_str()),
            Construct::Declare(declared) => {
                let is_simple = |one: &Declared| !one.fresh.is_empty() && !annotated.contains_key(one.name.as_str());
                premises.extend(step.premises.iter().zip(declared).filter(|pair| is_simple(pair.1)).map(|pair| pair.0));
            }
            _ => {}
        }
        stack.extend(step.premises.iter().map(|&premise| (premise, annotated.clone())));
    }
    premises
}
