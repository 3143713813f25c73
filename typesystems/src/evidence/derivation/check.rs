//! The typing rules, as a test of each step against its premises.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::{Flaw, ensure, well_formed};
use super::table::{Row, Scheme, Table, subtract};
use super::{Assumption, Binder, Construct, Declared, Derivation, Member, Step, Ty, Type};
use crate::{System, deep};

/// Why a derivation proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It is not well formed.
    Malformed(Flaw),
    /// The system allows no such context.
    Context(Reason),
    /// This step does not follow from its premises.
    Step(usize, Reason),
}

/// The condition of a rule that does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The system has another rule for the construct.
    Rule,
    /// There is not one premise for each part of the construct.
    Premises,
    /// The name is not in Γ.
    Unbound(String),
    /// A group or the context binds the name twice.
    Duplicate(String),
    /// The first type is needed, and the second is there.
    Unequal(Ty, Ty),
    /// The type lacks this constructor.
    Constructor(Ty, &'static str),
    /// The type is no record with this field.
    Field(Ty, String),
    /// The type is not the record that the construct makes.
    Record(Ty),
    /// The type is no instance of the scheme with these variables and this body.
    Instance(Ty, Vec<Ty>, Ty),
    /// The premise of a declaration does not have the body of the name's scheme, renamed.
    Declaration(String, Ty),
    /// The variable is generalised, though free in Γ.
    Free(Ty),
    /// The variable is generalised, though weak.
    Weak(Ty),
    /// The system gives this name no generic variable.
    Polymorphic(String),
    /// The name may not be declared.
    Undeclarable(String),
    /// The name is generic, and this use of it may be passed for a declared variable.
    Passed(String),
    /// No built-in has this name and this type.
    BuiltIn(String),
}

/// Accepts a derivation if each step is an instance of a rule of its system. It gives the first
/// step that is not, looking at each step before its premises, and at those from left to right.
pub fn check(derivation: &Derivation) -> Result<(), Refusal> {
    well_formed(derivation).map_err(Refusal::Malformed)?;
    let has_generic_name = derivation.context.iter().any(|assumption| !assumption.binder().generic.is_empty());
    let keeps_links = if derivation.system == System::B { has_generic_name } else { derivation.weak_references };
    let mut checker = Checker {
        derivation,
        system: derivation.system,
        table: Table::new(&derivation.types, keeps_links),
        entries: Vec::new(),
        scope: FxHashMap::default(),
        current: 0,
        generalised: Vec::new(),
        declared_variables: Vec::new(),
        generic_uses: Vec::new(),
    };
    checker.assume().map_err(Refusal::Context)?;
    checker.step(0).map_err(|reason| Refusal::Step(checker.current, reason))?;
    if derivation.system == System::B {
        let declared = checker.table.linked(checker.declared_variables, false);
        let passed = checker.generic_uses.into_iter().find(|&(step, _)| declared.contains(&derivation.steps[step].ty));
        return passed.map_or(Ok(()), |(step, name)| Err(Refusal::Step(step, Reason::Passed(name.to_owned()))));
    }
    let weak = checker.table.linked(checker.declared_variables, true);
    let generalised = checker.generalised.into_iter().find(|(_, variable)| weak.contains(variable));
    generalised.map_or(Ok(()), |(step, variable)| Err(Refusal::Step(step, Reason::Weak(variable))))
}

/// Whether `name` is one of Blue's operators, and `ty` its type.
pub(crate) fn is_built_in(types: &[Type], name: &str, ty: Ty) -> bool {
    let (parameters, result): (&[&str], _) = match name {
        "+" | "-" | "*" => (&["int", "int"], "int"),
        "==" | "lt" => (&["int", "int"], "bool"),
        "string_equal" => (&["string", "string"], "bool"),
        "not" => (&["bool"], "bool"),
        _ => return false,
    };
    let rest = parameters.iter().try_fold(ty, |ty, base| {
        let [parameter, rest] = types[ty].arguments("->")?;
        types[parameter].arguments(base).map(|[]| rest)
    });
    rest.and_then(|rest| types[rest].arguments::<0>(result)).is_some()
}

/// What may be done with a name, besides using it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Declarable,
    Undeclarable,
    /// Only ⊢B and weak references let it be declared.
    Variable,
    /// It has no process, so no weakness passes from one use to another.
    BuiltIn,
}

/// What Γ says of a name.
struct Entry<'a> {
    name: &'a str,
    generic: &'a [Ty],
    scheme: Scheme,
    annotated: bool,
    role: Role,
    /// The one type of its uses within its own declaration (⊢D) or group (⊢∀B).
    inside: Option<Ty>,
    /// The entry of the same name that this one hides.
    hidden: Option<usize>,
}

struct Checker<'a> {
    derivation: &'a Derivation,
    system: System,
    table: Table<'a>,
    /// Γ, outermost first. The variables of a hidden entry still count as free.
    entries: Vec<Entry<'a>>,
    scope: FxHashMap<&'a str, usize>,
    /// The step that a failure belongs to.
    current: usize,
    /// Each variable that is generalised, with its step.
    generalised: Vec<(usize, Ty)>,
    /// The types of the variables that are declared.
    declared_variables: Vec<Ty>,
    /// In ⊢B, each step that uses a generic name, with that name.
    generic_uses: Vec<(usize, &'a str)>,
}

type Checked = Result<(), Reason>;

impl<'a> Checker<'a> {
    fn assume(&mut self) -> Checked {
        let context = &self.derivation.context;
        for assumption in context {
            let binder = assumption.binder();
            let role = match assumption {
                Assumption::Constant(_) => Role::Undeclarable,
                Assumption::BuiltIn(_) => {
                    let is_known = is_built_in(&self.derivation.types, &binder.name, binder.ty);
                    ensure(is_known, Reason::BuiltIn(binder.name.clone()))?;
                    Role::BuiltIn
                }
                // In ⊢B and ⊢∀B only a `val` is polymorphic, and it then has no declaration.
                Assumption::Reference(_) if binder.generic.is_empty() || self.system >= System::D => Role::Declarable,
                Assumption::Reference(_) if binder.annotated => Role::Undeclarable,
                Assumption::Reference(_) => return Err(Reason::Polymorphic(binder.name.clone())),
            };
            self.bind_reference(binder, role);
        }
        self.generalisable_together(context.iter().map(Assumption::binder))
    }

    /// Checks a step and all above it, and leaves Γ as it was.
    fn step(&mut self, index: usize) -> Checked {
        let (outer, entries, free) = (self.current, self.entries.len(), self.table.checkpoint());
        self.current = index;
        deep(|| self.rule(&self.derivation.steps[index]))?;
        for entry in self.entries.drain(entries..).rev() {
            match entry.hidden {
                Some(hidden) => self.scope.insert(entry.name, hidden),
                None => self.scope.remove(entry.name),
            };
        }
        self.table.roll_back(free);
        self.current = outer;
        Ok(())
    }

    fn rule(&mut self, step: &'a Step) -> Checked {
        ensure(step.rule == step.term.rule(self.system), Reason::Rule)?;
        ensure(step.premises.len() == step.term.arity(), Reason::Premises)?;
        let (ty, steps) = (step.ty, &self.derivation.steps);
        let premise = |index: usize| steps[step.premises[index]].ty;
        match &step.term {
            // (taut)
            Construct::Name(name) => self.use_name(name, ty)?,
            Construct::Integer(_) => [] = self.arguments(ty, "int")?,
            Construct::Boolean(_) => [] = self.arguments(ty, "bool")?,
            Construct::String(_) => [] = self.arguments(ty, "string")?,
            Construct::Unit => [] = self.arguments(ty, "unit")?,
            // (abs)
            Construct::Lambda(variable) => {
                let [parameter, result] = self.arguments(ty, "->")?;
                self.equal(result, premise(0))?;
                self.bind_variable(variable, parameter);
            }
            // (app)
            Construct::Apply => {
                let [parameter, result] = self.arguments(premise(0), "->")?;
                self.equal(parameter, premise(1))?;
                self.equal(result, ty)?;
            }
            // (par)
            Construct::Parallel if self.derivation.asymmetric_parallel => self.equal(ty, premise(1))?,
            Construct::Parallel | Construct::Choice => (0..2).try_for_each(|side| self.equal(ty, premise(side)))?,
            Construct::If => {
                [] = self.arguments(premise(0), "bool")?;
                (1..3).try_for_each(|branch| self.equal(ty, premise(branch)))?;
            }
            // (new)
            Construct::New(binder) => {
                self.equal(ty, premise(0))?;
                self.polymorphic_from(if binder.annotated { System::ForallB } else { System::D }, binder)?;
                self.bind_reference(binder, Role::Declarable);
                self.generalisable(&binder.generic)?;
            }
            Construct::Declare(declared) => return self.declare(declared, &step.premises),
            Construct::Define(members) => return self.define(members, step),
            Construct::EmptyRecord => {
                let is_empty = self.table.row(ty).is_some_and(|row| self.table.equal_rows(&row, &Row::default()));
                ensure(is_empty, Reason::Record(ty))?;
            }
            Construct::Extend(labels) => self.extend(labels, step)?,
            Construct::Select(label) => {
                let field = self.field(premise(0), label)?;
                self.equal(field, ty)?;
            }
            Construct::Reply => {
                let [answer] = self.arguments(ty, "Reply")?;
                self.equal(answer, premise(0))?;
            }
            Construct::Set(variable) => {
                let [answer] = self.arguments(premise(0), "Reply")?;
                self.equal(ty, premise(1))?;
                self.step(step.premises[0])?;
                self.bind_variable(variable, answer);
                return self.step(step.premises[1]);
            }
            // (sub): Gen(Γ, τ) ≺ τ′.
            Construct::Forall(generic) => {
                self.generalisable(generic)?;
                let free = self.table.checkpoint();
                let scheme = self.table.add(generic, premise(0));
                self.table.roll_back(free);
                if !self.table.is_instance(&scheme, ty, FxHashMap::default()) {
                    return Err(Reason::Instance(ty, generic.clone(), scheme.ty));
                }
            }
        }
        step.premises.iter().try_for_each(|&premise| self.step(premise))
    }

    /// (taut): Γ(a) ≺ τ.
    fn use_name(&mut self, name: &str, ty: Ty) -> Checked {
        let entry = &self.entries[self.look_up(name)?];
        match entry.inside {
            Some(inside) => self.equal(inside, ty),
            None if entry.role == Role::BuiltIn && is_built_in(&self.derivation.types, name, ty) => Ok(()),
            // In ⊢B a generic name has no process, so nothing passes from one of its uses to another.
            None if self.system == System::B && self.table.is_unlinked_instance(&entry.scheme, ty) => {
                self.generic_uses.extend((!entry.generic.is_empty()).then_some((self.current, entry.name)));
                Ok(())
            }
            None if self.system != System::B && self.table.is_instance(&entry.scheme, ty, FxHashMap::default()) => {
                Ok(())
            }
            None => Err(Reason::Instance(ty, entry.generic.to_vec(), entry.scheme.ty)),
        }
    }

    /// (decl-), (decl) and (decl+): with Γ(u) = ∀α̃.τ and α̃ renamed so as not to be free in Γ, `P : τ`.
    fn declare(&mut self, declared: &[Declared], premises: &[usize]) -> Checked {
        let mut heads = Vec::with_capacity(declared.len());
        for (Declared { name, fresh, .. }, &premise) in declared.iter().zip(premises) {
            let (head, ty) = (self.look_up(name)?, self.derivation.steps[premise].ty);
            match self.entries[head].role {
                Role::Declarable => {}
                Role::Variable if self.system == System::B || self.derivation.weak_references => {
                    self.declared_variables.push(ty)
                }
                _ => return Err(Reason::Undeclarable(name.clone())),
            }
            self.generalisable(fresh)?;
            let entry = &self.entries[head];
            let renaming = entry.generic.iter().copied().zip(fresh.iter().copied()).collect();
            let has_scheme = fresh.len() == entry.generic.len() && self.table.is_instance(&entry.scheme, ty, renaming);
            ensure(has_scheme, Reason::Declaration(name.clone(), ty))?;
            heads.push(head);
        }
        heads.into_iter().zip(premises).try_for_each(|(head, &premise)| self.own_process(head, premise))
    }

    /// (def), (def-) and (def+). A head is not declarable, so these are its only declarations.
    fn define(&mut self, members: &'a [Member], step: &Step) -> Checked {
        let (steps, first) = (&self.derivation.steps, self.entries.len());
        let (definitions, body) = (&step.premises[..members.len()], step.premises[members.len()]);
        self.equal(step.ty, steps[body].ty)?;
        for (Member { head, .. }, &definition) in members.iter().zip(definitions) {
            self.polymorphic_from(System::ForallB, head)?;
            self.equal(head.ty, steps[definition].ty)?;
            self.bind_reference(head, Role::Undeclarable);
        }
        self.generalisable_together(members.iter().map(|member| &member.head))?;
        let free = self.table.checkpoint();
        if self.system == System::ForallB {
            (first..).zip(members).for_each(|(head, member)| self.make_simple(head, member.head.ty));
        }
        (first..).zip(definitions).try_for_each(|(head, &definition)| self.own_process(head, definition))?;
        self.entries[first..].iter_mut().for_each(|entry| entry.inside = None);
        self.table.roll_back(free);
        self.step(body)
    }

    /// Checks the process that a name is declared as. In ⊢D, the name's uses there have its type.
    fn own_process(&mut self, head: usize, premise: usize) -> Checked {
        let (outside, free) = (self.entries[head].inside, self.table.checkpoint());
        if self.system == System::D {
            self.make_simple(head, self.derivation.steps[premise].ty);
        }
        self.step(premise)?;
        self.entries[head].inside = outside;
        self.table.roll_back(free);
        Ok(())
    }

    /// Gives the uses of a name one type, unless an annotation gives it its scheme everywhere.
    fn make_simple(&mut self, head: usize, ty: Ty) {
        if !self.entries[head].annotated {
            self.entries[head].inside = Some(ty);
            self.table.add(&[], ty);
        }
    }

    /// (extend), once for each label: the last process of a label gives its field, and the rest stays.
    fn extend(&mut self, labels: &'a [String], step: &Step) -> Checked {
        let mut types = step.premises.iter().map(|&premise| self.derivation.steps[premise].ty);
        let base = types.next();
        let written: BTreeMap<&str, Ty> = labels.iter().map(String::as_str).zip(types).collect();
        for (label, &ty) in &written {
            let field = self.field(step.ty, label)?;
            self.equal(field, ty)?;
        }
        let written: Row = (written.into_iter().collect(), None);
        let rest = |record: Ty| subtract(&self.table.row(record)?, &written, &mut Vec::new());
        let rests = base.and_then(rest).zip(rest(step.ty));
        ensure(rests.is_some_and(|(before, after)| self.table.equal_rows(&before, &after)), Reason::Record(step.ty))
    }

    /// A variable has a simple type.
    fn bind_variable(&mut self, name: &'a str, ty: Ty) {
        self.bind(name, &[], ty, false, Role::Variable);
    }

    fn bind_reference(&mut self, binder: &'a Binder, role: Role) {
        self.bind(&binder.name, &binder.generic, binder.ty, binder.annotated, role);
    }

    fn bind(&mut self, name: &'a str, generic: &'a [Ty], ty: Ty, annotated: bool, role: Role) {
        let (scheme, hidden) = (self.table.add(generic, ty), self.scope.insert(name, self.entries.len()));
        self.entries.push(Entry { name, generic, scheme, annotated, role, inside: None, hidden });
    }

    fn look_up(&self, name: &str) -> Result<usize, Reason> {
        self.scope.get(name).copied().ok_or_else(|| Reason::Unbound(name.to_owned()))
    }

    /// The side condition of every generalisation.
    fn generalisable(&mut self, variables: &[Ty]) -> Checked {
        self.generalised.extend(variables.iter().map(|&variable| (self.current, variable)));
        variables.iter().try_for_each(|&variable| ensure(!self.table.is_free(variable), Reason::Free(variable)))
    }

    /// The same for names that were just bound together, which must differ.
    fn generalisable_together(&mut self, mut binders: impl Iterator<Item = &'a Binder>) -> Checked {
        let mut names = FxHashSet::default();
        binders.try_for_each(|binder| {
            ensure(names.insert(&binder.name), Reason::Duplicate(binder.name.clone()))?;
            self.generalisable(&binder.generic)
        })
    }

    fn polymorphic_from(&self, weakest: System, binder: &Binder) -> Checked {
        ensure(binder.generic.is_empty() || self.system >= weakest, Reason::Polymorphic(binder.name.clone()))
    }

    fn equal(&mut self, needed: Ty, found: Ty) -> Checked {
        ensure(self.table.equal(needed, found), Reason::Unequal(needed, found))
    }

    fn arguments<const N: usize>(&self, ty: Ty, constructor: &'static str) -> Result<[Ty; N], Reason> {
        self.derivation.types[ty].arguments(constructor).ok_or(Reason::Constructor(ty, constructor))
    }

    fn field(&self, record: Ty, label: &str) -> Result<Ty, Reason> {
        self.table.field(record, label).ok_or_else(|| Reason::Field(record, label.to_owned()))
    }
}
