//! Turns the solver's answer to a problem into a certificate.

use blue_typesystems::blue::term::Program;
use blue_typesystems::deep;
use blue_typesystems::evidence::derivation::{Ty, Type};
use blue_typesystems::evidence::solution::{Solution, Substitution};
use blue_typesystems::notation::Variable;
use blue_typesystems::types::{Shape, TypeRef, Types};
use rustc_hash::FxHashMap;

use super::{Certificate, Claim, Missing, source};
use crate::blue::parse::inequalities::Inequalities;

impl Certificate {
    /// Certifies the solver's answer to the problem that was read from `text`.
    pub fn solvable(
        text: &str,
        problem: &Inequalities,
        answer: &blue_typesystems::Solution,
        types: &Types,
    ) -> Result<Certificate, Missing> {
        let program = &problem.program;
        let mut table = Table { program, types, nodes: Vec::new(), copies: FxHashMap::default() };
        let name = |variable: Variable| program.text(program.notation.variables[variable].spelling).to_owned();
        let unifier = answer.unknowns.iter().map(|&(variable, ty)| (name(variable), table.copy(ty))).collect();
        let mut substitutions = Vec::new();
        let numbers = problem.constraints.iter().filter_map(|constraint| constraint.substitution);
        for (number, images) in numbers.zip(&answer.substitutions) {
            let moved = images.iter().filter(|(variable, image)| variable != image);
            let images = moved.map(|&(variable, image)| (table.copy(variable), table.copy(image))).collect();
            substitutions.push(Substitution { number, images });
        }
        let claim = Claim::Solvable(Solution { types: table.nodes, unifier, substitutions });
        let certificate = Certificate { input: source(text.to_owned()), claim };
        certificate.verify()?;
        Ok(certificate)
    }
}

/// Lists nodes, each after its parts.
struct Table<'a> {
    program: &'a Program,
    types: &'a Types,
    nodes: Vec<Type>,
    copies: FxHashMap<TypeRef, Ty>,
}

impl Table<'_> {
    fn copy(&mut self, ty: TypeRef) -> Ty {
        if let Some(&known) = self.copies.get(&ty) {
            return known;
        }
        let program = self.program;
        let node = deep(|| match &self.types[ty] {
            Shape::Apply(constructor, parts) => Type::Constructor {
                name: program.text(program.notation.constructors[*constructor].spelling).to_owned(),
                arguments: parts.iter().map(|&part| self.copy(part)).collect(),
            },
            Shape::Record(fields, row) => {
                let mut fields =
                    Vec::from_iter(fields.iter().map(|it| (program.text(it.0).to_owned(), self.copy(it.1))));
                fields.sort();
                Type::Record { fields, row: row.map(|row| self.copy(row)) }
            }
            Shape::Present(ty) => Type::Present { ty: self.copy(*ty) },
            Shape::Absent => Type::Absent,
            Shape::Generic | Shape::Weak | Shape::Numbered(_) | Shape::Rigid(_) | Shape::Elided => Type::Variable,
        });
        self.copies.insert(ty, self.nodes.len());
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}
