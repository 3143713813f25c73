//! The typing rules of π: section 7 of Sangiorgi's paper, with the derived rules for tuples.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Branch, Pattern, Pi, Process, ProcessId, Value, ValueId, convert, forms};
use crate::blue::term::Name;
use crate::calculus::{MOST_ERRORS, Operator};
use crate::deep;
use crate::notation::Constructor;
use crate::subtyping::{Capability, Form, FormId, Forms, Refutation, TooLarge, field};
use crate::text::{Span, Symbol};

/// What a process needs a value to be.
#[derive(Clone, Copy, Debug)]
pub enum Sort {
    /// The subject of a prefix.
    Channel,
    /// What `case` looks at.
    Variant,
}

/// Why a process is not well typed.
#[derive(Clone, Debug)]
pub enum TypeError {
    /// The value has the first type, which is not below the second.
    Mismatch(ValueId, [FormId; 2], Refutation),
    /// The value has this type, which is of another sort.
    WrongSort(ValueId, FormId, Sort),
    /// The subject of a prefix has this type, which lacks the capability.
    Incapable(ValueId, FormId, Capability),
    /// The tag here is not one of the variant type that is expected.
    UnknownTag(Span, Symbol, FormId),
    /// This `case` has no branch for these tags of the type of its value.
    Unhandled(ProcessId, Vec<Symbol>, FormId),
    /// The pattern cannot take apart a value of this type.
    Arity(Pattern, FormId),
    /// `new` gives this name a type that is no channel type.
    NoChannel(Name, FormId),
    /// `wrong` has no typing rule.
    Wrong(Span),
    /// The written type here is recursive, but not under a channel or a tag.
    Unguarded(Span),
    /// The written types pass the size limit.
    TooLarge(TooLarge),
}

/// What the checker found.
pub struct Typing {
    /// All the types.
    pub forms: Forms,
    /// The type of each name. It is the bottom type after an error, and in a branch that cannot run.
    pub names: IndexVec<Name, FormId>,
    /// At most [`MOST_ERRORS`], and none exactly if the process is well typed.
    pub errors: Vec<TypeError>,
}

/// Checks a process under its `val` items.
pub fn check(pi: &Pi) -> Typing {
    let mut forms = forms(pi);
    let bottom = forms.add(Form::Bottom, None);
    let [int, bool] = [Constructor::INT, Constructor::BOOL].map(|it| forms.add(Form::Apply(it, SmallVec::new()), None));
    let names = index_vec![bottom; pi.program.names.len()];
    let mut checker = Checker { pi, forms, names, errors: Vec::new(), pending: Vec::new(), bottom, int, bool };
    match checker.annotations() {
        Ok(()) => checker.pending.push(pi.root()),
        Err(error) => checker.errors.push(error),
    }
    while checker.errors.len() < MOST_ERRORS
        && let Some(process) = checker.pending.pop()
    {
        checker.process(process);
    }
    let Checker { forms, names, mut errors, .. } = checker;
    errors.truncate(MOST_ERRORS);
    Typing { forms, names, errors }
}

struct Checker<'a> {
    pi: &'a Pi,
    forms: Forms,
    /// Γ. Each binder has a name of its own, so nothing is ever taken out.
    names: IndexVec<Name, FormId>,
    errors: Vec<TypeError>,
    /// The premises that are left, the leftmost last.
    pending: Vec<ProcessId>,
    bottom: FormId,
    int: FormId,
    bool: FormId,
}

impl Checker<'_> {
    fn annotations(&mut self) -> Result<(), TypeError> {
        for (name, info) in self.pi.program.names.iter_enumerated() {
            if let Some(scheme) = info.annotation {
                self.names[name] = convert(&mut self.forms, self.pi, scheme.body)?;
            }
        }
        Ok(())
    }

    fn process(&mut self, process: ProcessId) {
        let pi = self.pi;
        match pi.processes[process] {
            // (T-Nil), (T-Par), (T-Repl)
            Process::Nil => {}
            Process::Parallel(left, right) => self.pending.extend([right, left]),
            Process::Replicate(body) => self.pending.push(body),
            Process::Wrong => self.errors.push(TypeError::Wrong(pi.extents[process].span)),
            // (T-Restr): only a channel can be new.
            Process::New(name, body) => {
                if !matches!(self.forms[self.names[name]], Form::Channel(..)) {
                    self.errors.push(TypeError::NoChannel(name, self.names[name]));
                    self.names[name] = self.bottom;
                }
                self.pending.push(body);
            }
            // (T-In)
            Process::Input(subject, ref pattern, body) => {
                let carried = self.carried(subject, Capability::Read);
                self.bind(pattern, carried.unwrap_or(self.bottom));
                self.pending.push(body);
            }
            // (T-Out)
            Process::Output(subject, message, body) => {
                match self.carried(subject, Capability::Write) {
                    Some(carried) => self.require(message, carried),
                    None => _ = self.infer(message),
                }
                self.pending.push(body);
            }
            Process::Case(value, ref branches) => self.case(process, value, branches),
            // The tuple destructor of section 11.
            Process::Let(ref pattern, value, body) => {
                let ty = self.infer(value);
                self.bind(pattern, ty);
                self.pending.push(body);
            }
            Process::If(condition, yes, no) => {
                self.require(condition, self.bool);
                self.pending.extend([no, yes]);
            }
        }
    }

    /// What the subject of a prefix carries, if it is a channel.
    fn carried(&mut self, subject: ValueId, needed: Capability) -> Option<FormId> {
        let ty = self.infer(subject);
        match self.forms[ty] {
            Form::Channel(held, carried) if held == needed || held == Capability::Both => return Some(carried),
            Form::Channel(..) => self.errors.push(TypeError::Incapable(subject, ty, needed)),
            Form::Bottom => {}
            _ => self.errors.push(TypeError::WrongSort(subject, ty, Sort::Channel)),
        }
        None
    }

    /// (T-Case): each tag of the type has a branch. Any other branch keeps its names at the bottom type.
    fn case(&mut self, process: ProcessId, value: ValueId, branches: &[Branch]) {
        let ty = self.infer(value);
        match self.forms[ty].clone() {
            Form::Variant(tags) => {
                let handled: FxHashSet<Symbol> = branches.iter().map(|branch| branch.tag).collect();
                let missing: Vec<Symbol> = tags.iter().map(|it| it.0).filter(|tag| !handled.contains(tag)).collect();
                self.errors.extend((!missing.is_empty()).then_some(TypeError::Unhandled(process, missing, ty)));
                branches.iter().for_each(|it| self.bind(&it.pattern, field(&tags, it.tag).unwrap_or(self.bottom)));
            }
            Form::Bottom => {}
            _ => self.errors.push(TypeError::WrongSort(value, ty, Sort::Variant)),
        }
        self.pending.extend(branches.iter().rev().map(|branch| branch.body));
    }

    /// (T-InpPair), at any length.
    fn bind(&mut self, pattern: &Pattern, ty: FormId) {
        match (&pattern.names[..], &self.forms[ty]) {
            (&[only], _) => self.names[only] = ty,
            (names, Form::Apply(Constructor::TUPLE, parts)) if names.len() == parts.len() => {
                names.iter().zip(parts).for_each(|(&name, &part)| self.names[name] = part);
            }
            (_, Form::Bottom) => {}
            _ => self.errors.push(TypeError::Arity(pattern.clone(), ty)),
        }
    }

    /// The minimum type of a value.
    fn infer(&mut self, value: ValueId) -> FormId {
        let pi = self.pi;
        let form = match pi.values[value] {
            // (TV-Base)
            Value::Name(name) => return self.names[name],
            Value::Integer(_) => return self.int,
            Value::Boolean(_) => return self.bool,
            Value::Not(operand) => {
                self.require(operand, self.bool);
                return self.bool;
            }
            Value::Operate(operator, left, right) => {
                self.require(left, self.int);
                self.require(right, self.int);
                return if matches!(operator, Operator::Equal | Operator::Less) { self.bool } else { self.int };
            }
            // (TV-Var)
            Value::Tagged(tag, _, inner) => Form::Variant([(tag, deep(|| self.infer(inner)))].into()),
            // (TV-Pair)
            Value::Tuple(ref parts) => {
                Form::Apply(Constructor::TUPLE, parts.iter().map(|&part| deep(|| self.infer(part))).collect())
            }
        };
        self.forms.add(form, Some(pi.spans[value]))
    }

    /// (TV-Sub). It goes down into written tags and tuples, so that an error is at the part to blame.
    fn require(&mut self, value: ValueId, expected: FormId) {
        let pi = self.pi;
        deep(|| match (&pi.values[value], &self.forms[expected]) {
            _ if self.errors.len() >= MOST_ERRORS => {}
            (&Value::Tagged(tag, place, inner), Form::Variant(tags)) => match field(tags, tag) {
                Some(ty) => self.require(inner, ty),
                None => self.errors.push(TypeError::UnknownTag(place, tag, expected)),
            },
            (Value::Tuple(parts), Form::Apply(Constructor::TUPLE, types)) if parts.len() == types.len() => {
                parts.iter().zip(types.clone()).for_each(|(&part, ty)| self.require(part, ty));
            }
            _ => {
                let found = self.infer(value);
                let refutation = self.forms.check(found, expected).err();
                self.errors.extend(refutation.map(|why| TypeError::Mismatch(value, [found, expected], why)));
            }
        });
    }
}
