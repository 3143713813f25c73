//! Solutions of semi-unification problems, and their checker. It applies the substitutions, and compares.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::derivation::{Ty, Type};
use crate::deep;
use crate::notation::{Field, Meaning, TypeId, Variable, Written};
use crate::term::{Constraint, Program};

/// The most terms, arguments and fields that a check may build.
const WORK_LIMIT: usize = 1 << 24;

/// A semi-unifier, with a substitution for each inequality.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// The nodes of all terms. Each comes after its parts, so all terms are finite.
    pub types: Vec<Type>,
    /// The term of each variable of the problem, by its name.
    pub unifier: Vec<(String, Ty)>,
    /// In the order of their numbers.
    pub substitutions: Vec<Substitution>,
}

/// What a substitution does to the variables among [`Solution::types`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Substitution {
    /// Its number in the problem.
    pub number: usize,
    /// Variables with their images. Any other maps to itself.
    pub images: Vec<(Ty, Ty)>,
}

/// Why a solution is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A node does not exist or comes after its whole, a label repeats, or a row is no variable and no record.
    Terms,
    /// The unifier does not list the variables of the problem, in order.
    Variables,
    /// The substitutions are not those of the problem, in order, or one maps what is no variable, or maps it twice.
    Substitutions,
    /// The line with this left side does not hold.
    Line(TypeId),
    /// The check would take too long.
    TooLong,
}

/// Accepts a solution only if every line of the problem holds under it.
pub fn check(program: &Program, lines: &[Constraint], solution: &Solution) -> Result<(), Refusal> {
    let mut terms = Terms::default();
    let mut listed: Vec<Id> = Vec::new();
    let earlier = |listed: &[Id], ty: Ty| listed.get(ty).copied().ok_or(Refusal::Terms);
    for (index, node) in solution.types.iter().enumerate() {
        let parts = node.parts().map(|part| earlier(&listed, part)).collect::<Result<_, _>>()?;
        let head = match node {
            Type::Variable => Head::Variable(index),
            Type::Constructor { name, .. } => Head::Constructor(terms.word(name)),
            Type::Record { fields, .. } => Head::Record(fields.iter().map(|field| terms.word(&field.0)).collect()),
            Type::Present { .. } => Head::Present,
            Type::Absent => Head::Absent,
        };
        listed.push(terms.build(head, parts)?);
    }

    let unknowns = || program.notation.variables.iter_enumerated().filter(|it| it.1.meaning == Meaning::Unknown);
    if !unknowns().map(|it| program.text(it.1.spelling)).eq(solution.unifier.iter().map(|it| it.0.as_str())) {
        return Err(Refusal::Variables);
    }
    let assign = |((variable, _), (_, ty)): (_, &(String, Ty))| Ok((variable, earlier(&listed, *ty)?));
    let mut unifier = unknowns().zip(&solution.unifier).map(assign).collect::<Result<_, _>>()?;

    if !lines.iter().filter_map(|line| line.substitution).eq(solution.substitutions.iter().map(|it| it.number)) {
        return Err(Refusal::Substitutions);
    }
    let mut substitutions = solution.substitutions.iter();
    for line in lines {
        let mut images = FxHashMap::default();
        for &(variable, image) in line.substitution.and_then(|_| substitutions.next()).map_or(&[][..], |it| &it.images)
        {
            let is_first = images.insert(earlier(&listed, variable)?, earlier(&listed, image)?).is_none();
            if !is_first || !matches!(solution.types[variable], Type::Variable) {
                return Err(Refusal::Substitutions);
            }
        }
        for &(written, right) in &line.sides {
            let (left, right) =
                (terms.read(program, written, &mut unifier)?, terms.read(program, right, &mut unifier)?);
            let image = if images.is_empty() { left } else { terms.substitute(left, &mut images)? };
            if image != right {
                return Err(Refusal::Line(written));
            }
        }
    }
    Ok(())
}

/// A term. Two are equal exactly if they are one.
type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Variable(Ty),
    Constructor(usize),
    /// Its parts are a field for each of these labels, and then its row if it is open.
    Record(Vec<usize>),
    Present,
    Absent,
}

#[derive(Default)]
struct Terms<'a> {
    nodes: Vec<(Head, Vec<Id>)>,
    ids: FxHashMap<(Head, Vec<Id>), Id>,
    /// The number of each label and each name of a constructor.
    words: FxHashMap<&'a str, usize>,
    work: usize,
}

impl<'a> Terms<'a> {
    fn word(&mut self, text: &'a str) -> usize {
        let next = self.words.len();
        *self.words.entry(text).or_insert(next)
    }

    fn build(&mut self, head: Head, parts: Vec<Id>) -> Result<Id, Refusal> {
        let node = if let Head::Record(labels) = head { self.normal_record(labels, parts)? } else { (head, parts) };
        self.work += 1 + node.1.len();
        if self.work > WORK_LIMIT {
            return Err(Refusal::TooLong);
        }
        Ok(*self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        }))
    }

    /// A record in order, with the fields of its row if that is a record. A closed one lists no absent field.
    fn normal_record(&mut self, labels: Vec<usize>, parts: Vec<Id>) -> Result<(Head, Vec<Id>), Refusal> {
        let mut row = parts.get(labels.len()).copied();
        let mut all: Vec<(usize, Id)> = labels.into_iter().zip(parts).collect();
        match row.map(|row| &self.nodes[row]) {
            Some((Head::Record(labels), parts)) => {
                all.extend(labels.iter().copied().zip(parts.iter().copied()));
                row = parts.get(labels.len()).copied();
            }
            Some((Head::Variable(_), _)) | None => {}
            Some(_) => return Err(Refusal::Terms),
        }
        self.work += all.len();
        let mut fields: BTreeMap<usize, Id> = all.iter().copied().collect();
        if fields.len() < all.len() {
            return Err(Refusal::Terms);
        }
        fields.retain(|_, field| row.is_some() || self.nodes[*field].0 != Head::Absent);
        Ok((Head::Record(fields.keys().copied().collect()), fields.into_values().chain(row).collect()))
    }

    /// A side of a line, under the unifier.
    fn read(
        &mut self,
        program: &'a Program,
        written: TypeId,
        unifier: &mut FxHashMap<Variable, Id>,
    ) -> Result<Id, Refusal> {
        let term_of = |unifier: &FxHashMap<_, Id>, variable| unifier.get(variable).copied().ok_or(Refusal::Variables);
        deep(|| match &program.notation.types[written] {
            Written::Variable(variable) => term_of(unifier, variable),
            Written::Apply(constructor, arguments) => {
                let name = self.word(program.text(program.notation.constructors[*constructor].spelling));
                let parts = arguments.iter().map(|&it| self.read(program, it, unifier)).collect::<Result<_, _>>()?;
                self.build(Head::Constructor(name), parts)
            }
            Written::Record(fields, row) => {
                let mut parts = Vec::new();
                for (_, field) in fields {
                    parts.push(match field {
                        Field::Present(ty) => {
                            let ty = self.read(program, *ty, unifier)?;
                            self.build(Head::Present, vec![ty])?
                        }
                        Field::Absent => self.build(Head::Absent, Vec::new())?,
                        Field::Either(variable) => term_of(unifier, variable)?,
                    });
                }
                parts.extend(row.as_ref().map(|row| term_of(unifier, row)).transpose()?);
                let labels = fields.iter().map(|field| self.word(program.text(field.0))).collect();
                self.build(Head::Record(labels), parts)
            }
            Written::Named(variable, body) => {
                let term = self.read(program, *body, unifier)?;
                if *unifier.entry(*variable).or_insert(term) == term { Ok(term) } else { Err(Refusal::Line(written)) }
            }
        })
    }

    /// The image of a term. `images` has those of the variables, and gains those of the other terms.
    fn substitute(&mut self, term: Id, images: &mut FxHashMap<Id, Id>) -> Result<Id, Refusal> {
        if let Some(&image) = images.get(&term) {
            return Ok(image);
        }
        let (head, parts) = self.nodes[term].clone();
        let parts = parts.into_iter().map(|part| deep(|| self.substitute(part, images))).collect::<Result<_, _>>()?;
        let image = self.build(head, parts)?;
        images.insert(term, image);
        Ok(image)
    }
}
