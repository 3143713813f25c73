//! A program made ready to run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use blue_typesystems::blue::term::{BindingId, Name, NameKind, Program, Term, TermId};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::primitives::Primitive;
use super::thread::{Environment, Process, Value};

/// Indices into an environment.
type Slots = Rc<[usize]>;

#[derive(Clone, Copy)]
enum Meaning {
    /// Its index in every environment that has it.
    Slot(usize),
    Constant(Option<Primitive>),
}

/// All that stays the same during a run.
pub(crate) struct Code {
    pub(super) program: Program,
    pub(super) is_ml: bool,
    pub(super) is_asymmetric: bool,
    /// Whether a variable or a `def` name is declared, so that a definition may gain a rival.
    pub(super) has_rivals: bool,
    /// The references with no binder. They come first in each environment, and in the store.
    pub(super) free: Vec<Name>,
    /// The work that computing the answers of final replies may still take.
    pub(super) work_for_answers: Cell<u64>,
    meanings: IndexVec<Name, Meaning>,
    captures: RefCell<FxHashMap<(TermId, usize), Slots>>,
}

impl Code {
    pub fn new(program: Program, is_asymmetric: bool) -> Code {
        let primitive = |program: &Program, name: Name| {
            if program.names[name].kind == NameKind::Constant {
                Primitive::of_blue(program.spelling(name))
            } else {
                None
            }
        };
        Code { is_asymmetric, ..Code::with(program, primitive) }
    }

    /// Core ML, of whose constants only the `built_ins` may run. `spelled` is the same program with
    /// the names by which a state prints as Blue.
    pub fn of_ml(program: Program, built_ins: &FxHashSet<Name>, spelled: Program) -> Code {
        let primitive = |program: &Program, name: Name| {
            if built_ins.contains(&name) { Primitive::of_ml(program.spelling(name)) } else { None }
        };
        Code { program: spelled, is_ml: true, ..Code::with(program, primitive) }
    }

    fn with(program: Program, primitive: impl Fn(&Program, Name) -> Option<Primitive>) -> Code {
        let constant = |name| Meaning::Constant(primitive(&program, name));
        let mut meanings: IndexVec<Name, Meaning> = program.names.indices().map(constant).collect();
        let mut bind = |depth: usize, name: Name| {
            meanings[name] = Meaning::Slot(depth);
            depth + 1
        };
        let (free, mut has_rivals) = (program.free.clone(), false);
        let head = |binding: BindingId| program.bindings[binding].name;
        let (mut top, mut stack) = (free.iter().copied().fold(0, &mut bind), Vec::new());
        for group in &program.groups {
            top = group.bindings.iter().map(head).fold(top, &mut bind);
            stack.extend(group.bindings.iter().map(|binding| (program.bindings[binding].body, top)));
        }
        stack.extend(program.process.map(|process| (process, top)));
        while let Some((term, depth)) = stack.pop() {
            let inside = match program.terms[term] {
                Term::Lambda(name, _) | Term::New(name, _) => bind(depth, name),
                Term::Define(group, _) => group.iter().map(head).fold(depth, &mut bind),
                Term::Set(name, source, body) => {
                    stack.extend([(source, depth), (body, bind(depth, name))]);
                    continue;
                }
                Term::Declare(members) => {
                    let mut kinds = members.iter().map(|member| program.names[head(member)].kind);
                    has_rivals |= kinds.any(|kind| matches!(kind, NameKind::Variable | NameKind::Defined));
                    depth
                }
                _ => depth,
            };
            program.for_each_part(term, |part, _| stack.push((part, inside)));
        }
        Code {
            work_for_answers: Cell::new(super::answers::MOST_WORK),
            program,
            is_ml: false,
            is_asymmetric: false,
            has_rivals,
            free,
            meanings,
            captures: <_>::default(),
        }
    }

    /// What `name` stands for, if the environment binds it.
    pub(super) fn look_up(&self, name: Name, environment: &Environment) -> Option<Value> {
        match self.meanings[name] {
            Meaning::Slot(slot) => environment.get(slot).copied(),
            Meaning::Constant(_) => None,
        }
    }

    /// A term as a process. A name is looked up at once, so passing it on builds no chain.
    pub(super) fn close(&self, mut term: TermId, environment: &Environment) -> Process {
        while let Term::Annotated(inner, _) | Term::Forall(_, inner) = self.program.terms[term] {
            term = inner;
        }
        Process::Value(match self.program.terms[term] {
            Term::Name(name) => self.look_up(name, environment).unwrap_or(Value::Constant(term)),
            Term::Integer(value) => Value::Integer(value),
            Term::Boolean(value) => Value::Boolean(value),
            Term::String(text) => Value::String(text),
            Term::Unit => Value::Unit,
            _ => return Process::Closure(term, environment.clone()),
        })
    }

    /// The built-in that a term names, if it is one that runs.
    pub(super) fn primitive(&self, term: TermId) -> Option<Primitive> {
        let Term::Name(name) = self.program.terms[term] else { return None };
        if let Meaning::Constant(primitive) = self.meanings[name] { primitive } else { None }
    }

    /// The slots below `depth` that `term` mentions: all that its closure keeps alive.
    pub(super) fn captures(&self, term: TermId, depth: usize) -> Slots {
        let find = || {
            let (mut names, mut stack) = (Vec::new(), vec![term]);
            while let Some(term) = stack.pop() {
                match self.program.terms[term] {
                    Term::Name(name) => names.push(name),
                    Term::Declare(members) => names.extend(members.iter().map(|it| self.program.bindings[it].name)),
                    _ => {}
                }
                self.program.for_each_part(term, |part, _| stack.push(part));
            }
            names.sort_unstable();
            names.dedup();
            let slot = |name: Name| if let Meaning::Slot(slot) = self.meanings[name] { Some(slot) } else { None };
            names.into_iter().filter_map(slot).filter(|&slot| slot < depth).collect()
        };
        self.captures.borrow_mut().entry((term, depth)).or_insert_with(find).clone()
    }
}
