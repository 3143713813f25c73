//! A slow, plain inference for the four systems, which shares no code or method with the engine.
//!
//! `b` and `forall-b` are Algorithm J. `d` and `m` are Mycroft's iteration: every reference starts
//! with the scheme `'a`, each declaration narrows it, and the whole program is typed again until a
//! round changes no scheme. A round forces only what every derivation must have, so a clash refutes
//! the program and a fixed point is its principal typing.

use crate::process::{Binding, Operator, Process, Program};
use crate::product::System;
use crate::types::{Answer, PROCESS, Type, Typing, number};
use std::collections::{BTreeSet, HashMap};

/// Where the iteration gives up.
#[derive(Clone, Copy)]
pub struct CutOff {
    pub rounds: usize,
    /// The number of nodes in one type.
    pub size: usize,
}

/// The schemes of the free names, of the top-level definitions and of the process.
pub fn infer(program: &Program, system: System, cut_off: CutOff) -> Answer {
    let mut inference = Inference {
        system,
        cut_off,
        solution: Vec::new(),
        schemes: Vec::new(),
        references_met: 0,
        context: Vec::new(),
    };
    inference.iterate(program).unwrap_or_else(|answer| answer)
}

/// The error is the answer with which inference stops early.
type Step<T> = Result<T, Answer>;

#[derive(Clone)]
enum Assumption {
    /// A name with one scheme for its whole scope.
    Fixed(Type),
    /// In `d` and `m`: a reference, as an index into `schemes`.
    Iterated(usize),
}

struct Inference {
    system: System,
    cut_off: CutOff,
    /// The substitution: what each unknown stands for. It lasts from round to round.
    solution: Vec<Option<Type>>,
    /// The scheme so far of each reference, in the order in which a round meets their binders.
    schemes: Vec<Type>,
    references_met: usize,
    /// Γ, innermost last.
    context: Vec<(String, Assumption)>,
}

impl Inference {
    fn iterate(&mut self, program: &Program) -> Step<Answer> {
        let free = free_names(program);
        let mut previous = Typing::new([]);
        for _ in 0..self.cut_off.rounds {
            let typing = self.round(program, &free)?;
            let schemes = self.schemes.iter();
            let schemes = schemes.map(|it| Ok((String::new(), self.resolve(it)?)));
            let current = Typing::new(schemes.collect::<Step<Vec<_>>>()?);
            if current == previous {
                return Ok(Answer::Typable(typing));
            }
            previous = current;
        }
        Ok(Answer::Unknown)
    }

    fn round(&mut self, program: &Program, free: &BTreeSet<String>) -> Step<Typing> {
        self.references_met = 0;
        self.context.clear();
        for name in free {
            self.bind_reference(name);
        }
        for group in &program.groups {
            self.define(group)?;
        }
        let process = self.infer(&program.process)?;
        let mut lines = Vec::new();
        for (name, assumption) in &self.context {
            lines.push((name.clone(), self.resolve(self.scheme(assumption))?));
        }
        lines.push((PROCESS.into(), self.generalise(&process)?));
        Ok(Typing::new(lines))
    }

    /// The type of `process`. What it binds leaves Γ afterwards.
    fn infer(&mut self, process: &Process) -> Step<Type> {
        let outer = self.context.len();
        let result = self.rule(process);
        self.context.truncate(outer);
        result
    }

    fn check(&mut self, process: &Process, expected: &Type) -> Step<()> {
        let found = self.infer(process)?;
        self.unify(&found, expected)
    }

    fn rule(&mut self, process: &Process) -> Step<Type> {
        Ok(match process {
            Process::Name(name) => {
                let innermost = self.assumptions(name).next_back();
                let scheme = self.scheme(innermost.expect("Γ has every name")).clone();
                self.instantiate(&scheme)
            }
            Process::Constant(text) => constant(text),
            Process::Lambda(x, body) => Type::arrow(self.bind_variable(x), self.infer(body)?),
            Process::Apply(function, argument) => {
                let (from, to) = (self.infer(argument)?, self.fresh());
                self.check(function, &Type::arrow(from, to.clone()))?;
                to
            }
            Process::Infix(left, operator, right) => self.infix(left, *operator, right)?,
            Process::Declare(bindings) => {
                bindings.iter().try_for_each(|it| self.declare(it))?;
                self.fresh()
            }
            Process::New(u, body) => {
                self.bind_reference(u);
                self.infer(body)?
            }
            Process::Def(group, body) => {
                self.define(group)?;
                self.infer(body)?
            }
            Process::Rec(u, body) => {
                self.define(&[Binding { name: u.clone(), linear: false, body: (**body).clone() }])?;
                self.infer(&Process::Name(u.clone()))?
            }
            Process::If(condition, yes, no) => {
                self.check(condition, &Type::base("bool"))?;
                self.infix(yes, Operator::Choice, no)?
            }
            Process::Record(base, fields) => {
                let mut row = HashMap::new();
                let before = Type::record(|at| row.entry(at).or_insert(self.fresh()).clone());
                match base {
                    Some(base) => self.check(base, &before)?,
                    None => self.unify(&before, &Type::record(|_| Type::base("absent")))?,
                }
                for (label, value) in fields {
                    row.insert(Some(label), Type::present(self.infer(value)?));
                }
                Type::record(|at| row[&at].clone())
            }
            Process::Select(record, label) => {
                let value = self.fresh();
                let expected = Type::record(|at| match at == Some(label) {
                    true => Type::present(value.clone()),
                    false => self.fresh(),
                });
                self.check(record, &expected)?;
                value
            }
            Process::Reply(answer) => Type::reply(self.infer(answer)?),
            Process::Set(x, answer, body) => {
                let (found, value) = (self.infer(answer)?, self.bind_variable(x));
                self.unify(&found, &Type::reply(value))?;
                self.infer(body)?
            }
        })
    }

    fn infix(&mut self, left: &Process, operator: Operator, right: &Process) -> Step<Type> {
        let (a, b, int) = (self.fresh(), self.fresh(), Type::base("int"));
        let (left_type, right_type, result) = match operator {
            Operator::Parallel | Operator::Choice => (a.clone(), a.clone(), a),
            Operator::Sequence => (Type::reply(a), b.clone(), b),
            Operator::Arithmetic(_) => (int.clone(), int.clone(), int),
            Operator::Equal => (int.clone(), int, Type::base("bool")),
        };
        self.check(left, &left_type)?;
        self.check(right, &right_type)?;
        Ok(result)
    }

    /// (def): binds the heads, and leaves them in Γ.
    fn define(&mut self, group: &[Binding]) -> Step<()> {
        let outer = self.context.len();
        group.iter().for_each(|it| self.bind_reference(&it.name));
        group.iter().try_for_each(|it| self.declare(it))?;
        if self.system == System::ForallB {
            let mut heads = self.context.split_off(outer);
            for (_, assumption) in &mut heads {
                *assumption = Assumption::Fixed(self.generalise(self.scheme(assumption))?);
            }
            self.context.extend(heads);
        }
        Ok(())
    }

    /// (decl) and (decl+).
    fn declare(&mut self, Binding { name, body, .. }: &Binding) -> Step<()> {
        // The outermost assumption is the binder's: binders differ, and `d` adds the others.
        let binder = self.assumptions(name).next().expect("Γ has every name");
        let index = match binder.clone() {
            Assumption::Fixed(expected) => return self.check(body, &expected),
            Assumption::Iterated(index) => index,
        };
        let (outer, own) = (self.context.len(), self.fresh());
        if self.system == System::D {
            let assumption = Assumption::Fixed(own.clone());
            self.context.push((name.clone(), assumption));
        }
        self.check(body, &own)?;
        self.context.truncate(outer);
        self.schemes[index] = self.meet(self.schemes[index].clone(), self.generalise(&own)?)?;
        Ok(())
    }

    /// The most general common instance of two schemes. Their unknowns stay unknowns.
    fn meet(&mut self, left: Type, right: Type) -> Step<Type> {
        let (common, other) = (self.instantiate(&left), self.instantiate(&right));
        self.unify(&common, &other)?;
        self.quantify(&common, [&left, &right])
    }

    fn bind_variable(&mut self, name: &str) -> Type {
        let unknown = self.fresh();
        let assumption = Assumption::Fixed(unknown.clone());
        self.context.push((name.into(), assumption));
        unknown
    }

    fn bind_reference(&mut self, name: &str) {
        if matches!(self.system, System::B | System::ForallB) {
            self.bind_variable(name);
            return;
        }
        if self.references_met == self.schemes.len() {
            self.schemes.push(Type::Generic(0));
        }
        let assumption = Assumption::Iterated(self.references_met);
        self.context.push((name.into(), assumption));
        self.references_met += 1;
    }

    fn assumptions(&self, name: &str) -> impl DoubleEndedIterator<Item = &Assumption> {
        let entries = self.context.iter().filter(move |entry| entry.0 == name);
        entries.map(|entry| &entry.1)
    }

    fn scheme<'a>(&'a self, assumption: &'a Assumption) -> &'a Type {
        match assumption {
            Assumption::Fixed(scheme) => scheme,
            Assumption::Iterated(index) => &self.schemes[*index],
        }
    }

    fn fresh(&mut self) -> Type {
        self.solution.push(None);
        Type::Unknown(self.solution.len() - 1)
    }

    fn instantiate(&mut self, scheme: &Type) -> Type {
        let mut copies = HashMap::new();
        scheme.substitute(&mut |variable| match variable {
            Type::Generic(v) => copies.entry(*v).or_insert_with(|| self.fresh()).clone(),
            _ => variable.clone(),
        })
    }

    /// Gen(Γ, `body`).
    fn generalise(&self, body: &Type) -> Step<Type> {
        self.quantify(body, self.context.iter().map(|it| self.scheme(&it.1)))
    }

    /// Makes generic each unknown of `body` that is not in `held`.
    fn quantify<'a>(&self, body: &Type, held: impl IntoIterator<Item = &'a Type>) -> Step<Type> {
        let held = held.into_iter().map(|it| self.resolve(it));
        let held = held.collect::<Step<Vec<_>>>()?;
        let mut generics = Vec::new();
        Ok(self.resolve(body)?.substitute(&mut |variable| match held
            .iter()
            .any(|it| it.any_variable(&|v| v == variable))
        {
            true => variable.clone(),
            false => Type::Generic(number(&mut generics, variable.clone())),
        }))
    }

    fn unify(&mut self, left: &Type, right: &Type) -> Step<()> {
        match (self.resolve(left)?, self.resolve(right)?) {
            (left, right) if left == right => Ok(()),
            (Type::Unknown(v), other) | (other, Type::Unknown(v)) => {
                if other.any_variable(&|it| *it == Type::Unknown(v)) {
                    return Err(Answer::Untypable);
                }
                self.solution[v] = Some(other);
                Ok(())
            }
            (Type::Constructor(f, left), Type::Constructor(g, right)) if f == g => {
                let mut pairs = left.iter().zip(&right);
                pairs.try_for_each(|(s, t)| self.unify(s, t))
            }
            _ => Err(Answer::Untypable),
        }
    }

    /// Applies the substitution throughout.
    fn resolve(&self, tree: &Type) -> Step<Type> {
        self.resolve_within(tree, &mut { self.cut_off.size })
    }

    fn resolve_within(&self, tree: &Type, room: &mut usize) -> Step<Type> {
        if let Type::Unknown(v) = tree
            && let Some(image) = &self.solution[*v]
        {
            return self.resolve_within(image, room);
        }
        *room = room.checked_sub(1).ok_or(Answer::Unknown)?;
        let Type::Constructor(head, parts) = tree else {
            return Ok(tree.clone());
        };
        let parts = parts.iter().map(|part| self.resolve_within(part, room));
        Ok(Type::Constructor(head, parts.collect::<Step<_>>()?))
    }
}

/// The names that are mentioned and bound nowhere. No generated name is both free and bound.
fn free_names(program: &Program) -> BTreeSet<String> {
    let heads = program.groups.iter().flatten();
    let mut bound: BTreeSet<_> = heads.map(|binding| binding.name.clone()).collect();
    let mut mentioned = BTreeSet::new();
    program.rewrite(|process| {
        bound.extend(process.binders_mut().into_iter().map(|it| it.clone()));
        mentioned.extend(process.mentions_mut().into_iter().map(|it| it.clone()));
    });
    &mentioned - &bound
}

fn constant(text: &str) -> Type {
    match text {
        "true" | "false" => Type::base("bool"),
        "not" => Type::arrow(Type::base("bool"), Type::base("bool")),
        "()" => Type::base("unit"),
        _ if text.starts_with('"') => Type::base("string"),
        _ => Type::base("int"),
    }
}
