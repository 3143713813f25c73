//! What must hold before any rule is read: types are well formed, and the steps make a tree.

use rustc_hash::FxHashMap;

use super::{Binder, Construct, Derivation, Ty, Type};

/// Why some data is no derivation at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// There is no conclusion.
    NoSteps,
    /// Recursive types in a system that has none.
    RecursiveTypes,
    /// An index past the table of types.
    NoSuchType(Ty),
    /// A node that stands for two of a type, a field and a row, or for one that it is not.
    Sort(Ty),
    /// A node that is quantified, and is no variable or is listed twice.
    Quantified(Ty),
    /// A built-in constructor with a wrong number of arguments.
    Arity(Ty),
    /// A record whose labels repeat or are out of order.
    Labels(Ty),
    /// A record that shares its row variable with one that has other labels.
    Row(Ty),
    /// A type that holds itself.
    Cycle(Ty),
    /// This step has a premise that does not come after it, or that another step has too.
    Premise(usize),
    /// This step is the premise of none.
    Unused(usize),
    /// This step declares, defines or adds nothing, which no process does.
    Empty(usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Type,
    Field,
    Row,
}

struct Sorts<'a> {
    types: &'a [Type],
    known: Vec<Option<Sort>>,
}

impl Sorts<'_> {
    fn require(&mut self, ty: Ty, sort: Sort) -> Result<(), Flaw> {
        let actual = match self.types.get(ty).ok_or(Flaw::NoSuchType(ty))? {
            Type::Variable => *self.known[ty].get_or_insert(sort),
            Type::Constructor { .. } | Type::Record { .. } => Sort::Type,
            Type::Present { .. } | Type::Absent => Sort::Field,
        };
        ensure(actual == sort, Flaw::Sort(ty))
    }

    fn quantified(&self, variables: &[Ty]) -> Result<(), Flaw> {
        let mut sorted = variables.to_vec();
        sorted.sort_unstable();
        sorted.iter().enumerate().try_for_each(|(index, &ty)| {
            let is_variable = matches!(self.types.get(ty).ok_or(Flaw::NoSuchType(ty))?, Type::Variable);
            ensure(is_variable && sorted.get(index + 1) != Some(&ty), Flaw::Quantified(ty))
        })
    }

    fn binder(&mut self, binder: &Binder) -> Result<(), Flaw> {
        self.quantified(&binder.generic)?;
        self.require(binder.ty, Sort::Type)
    }
}

pub(super) fn ensure<E>(condition: bool, error: E) -> Result<(), E> {
    if condition { Ok(()) } else { Err(error) }
}

pub(super) fn well_formed(derivation: &Derivation) -> Result<(), Flaw> {
    let Derivation { types, steps, context, recursive_types, system, .. } = derivation;
    ensure(!steps.is_empty(), Flaw::NoSteps)?;
    ensure(!recursive_types || system.is_decidable(), Flaw::RecursiveTypes)?;
    let mut sorts = Sorts { types, known: vec![None; types.len()] };
    nodes(&mut sorts)?;
    if !recursive_types {
        acyclic(types)?;
    }
    context.iter().try_for_each(|assumption| sorts.binder(assumption.binder()))?;
    let mut used = vec![false; steps.len()];
    for (index, step) in steps.iter().enumerate() {
        ensure(index == 0 || used[index], Flaw::Unused(index))?;
        for &premise in &step.premises {
            ensure(premise > index && used.get(premise) == Some(&false), Flaw::Premise(index))?;
            used[premise] = true;
        }
        sorts.require(step.ty, Sort::Type)?;
        match &step.term {
            Construct::Declare(declared) if declared.is_empty() => return Err(Flaw::Empty(index)),
            Construct::Define(members) if members.is_empty() => return Err(Flaw::Empty(index)),
            Construct::Extend(labels) if labels.is_empty() => return Err(Flaw::Empty(index)),
            Construct::New(binder) => sorts.binder(binder)?,
            Construct::Define(members) => members.iter().try_for_each(|member| sorts.binder(&member.head))?,
            Construct::Declare(declared) => declared.iter().try_for_each(|one| sorts.quantified(&one.fresh))?,
            Construct::Forall(variables) => sorts.quantified(variables)?,
            _ => {}
        }
    }
    Ok(())
}

fn nodes(sorts: &mut Sorts) -> Result<(), Flaw> {
    // A row variable stands for the labels that its records do not list, so all must list the same.
    let mut beside: FxHashMap<Ty, &[(String, Ty)]> = FxHashMap::default();
    for (ty, node) in sorts.types.iter().enumerate() {
        match node {
            Type::Variable | Type::Absent => {}
            Type::Present { ty } => sorts.require(*ty, Sort::Type)?,
            Type::Constructor { name, arguments } => {
                let fits = match name.as_str() {
                    "int" | "bool" | "string" | "unit" => arguments.is_empty(),
                    "Reply" => arguments.len() == 1,
                    "->" => arguments.len() == 2,
                    "*" => arguments.len() >= 2,
                    _ => true,
                };
                ensure(fits, Flaw::Arity(ty))?;
                arguments.iter().try_for_each(|&argument| sorts.require(argument, Sort::Type))?;
            }
            Type::Record { fields, row } => {
                ensure(fields.is_sorted_by(|left, right| left.0 < right.0), Flaw::Labels(ty))?;
                fields.iter().try_for_each(|field| sorts.require(field.1, Sort::Field))?;
                if let Some(row) = *row {
                    sorts.require(row, Sort::Row)?;
                    let first = beside.entry(row).or_insert(fields).iter().map(|field| &field.0);
                    ensure(first.eq(fields.iter().map(|field| &field.0)), Flaw::Row(ty))?;
                }
            }
        }
    }
    Ok(())
}

fn acyclic(types: &[Type]) -> Result<(), Flaw> {
    let (mut entered, mut left) = (vec![false; types.len()], vec![false; types.len()]);
    let mut stack: Vec<(Ty, bool)> = (0..types.len()).rev().map(|ty| (ty, false)).collect();
    while let Some((ty, parts_done)) = stack.pop() {
        if parts_done {
            left[ty] = true;
        } else if !left[ty] {
            ensure(!std::mem::replace(&mut entered[ty], true), Flaw::Cycle(ty))?;
            stack.push((ty, true));
            stack.extend(types[ty].parts().map(|part| (part, false)));
        }
    }
    Ok(())
}
