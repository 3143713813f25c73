//! A written type in the form of an inferred one, so that one writer serves both.

use blue_typesystems::blue::term::Program;
use blue_typesystems::deep;
use blue_typesystems::notation::{Field, TypeId, Variable, Written};
use blue_typesystems::types::{Shape, TypeRef, Types};
use rustc_hash::FxHashMap;

use super::parser::variables::is_padding;

/// The nodes of a written type, and its root. Its variables keep their spellings.
pub(crate) fn as_inferred(program: &Program, written: TypeId) -> (Types, TypeRef) {
    let mut copy = WrittenCopy { program, types: Types::new(), variables: FxHashMap::default() };
    let root = copy.add(written);
    (copy.types, root)
}

struct WrittenCopy<'a> {
    program: &'a Program,
    types: Types,
    variables: FxHashMap<Variable, TypeRef>,
}

impl WrittenCopy<'_> {
    fn add(&mut self, written: TypeId) -> TypeRef {
        let notation = &self.program.notation;
        let shape = match &notation.types[written] {
            Written::Variable(variable) => return self.variable(*variable),
            Written::Named(variable, body) => {
                let whole = self.variable(*variable);
                let body = deep(|| self.add(*body));
                if self.types[body].is_variable() {
                    self.variables.insert(*variable, body);
                    return body;
                }
                self.types[whole] = self.types[body].clone();
                return whole;
            }
            Written::Apply(constructor, parts) => {
                Shape::Apply(*constructor, parts.iter().map(|&part| deep(|| self.add(part))).collect())
            }
            Written::Record(fields, rest) => {
                let fields = fields.iter().filter_map(|&(label, field)| Some((label, self.field(field)?))).collect();
                Shape::Record(fields, rest.map(|rest| self.variable(rest)))
            }
        };
        self.types.push(shape)
    }

    fn field(&mut self, field: Field) -> Option<TypeRef> {
        let shape = match field {
            Field::Present(ty) => Shape::Present(deep(|| self.add(ty))),
            Field::Absent => Shape::Absent,
            Field::Either(variable) => {
                return (!is_padding(self.program, variable)).then(|| self.variable(variable));
            }
        };
        Some(self.types.push(shape))
    }

    fn variable(&mut self, variable: Variable) -> TypeRef {
        *self.variables.entry(variable).or_insert_with(|| self.types.push(Shape::Rigid(variable)))
    }
}
