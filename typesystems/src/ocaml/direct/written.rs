//! From the types that a program writes to those of the store.

use rustc_hash::FxHashMap;

use super::store::{Arguments, Node, Type};
use super::{Inferencer, Stop};
use crate::deep;
use crate::notation::{Constructor, Meaning, TypeId, Variable, Written};

/// An annotation, with its quantified variables rigid.
#[derive(Clone)]
pub(super) struct Annotation {
    pub ty: Type,
    pub quantified: Vec<Type>,
    /// The parts that it leaves to inference.
    pub inferred: Vec<Type>,
}

type Scope = FxHashMap<Variable, Type>;

impl Inferencer<'_> {
    pub(super) fn annotation(&mut self, written: TypeId) -> Result<Annotation, Stop> {
        let mut scope = Scope::default();
        let ty = self.written(written, &mut scope)?;
        let meaning = |variable: &Variable| self.program.notation.variables[*variable].meaning;
        let those = |wanted: &[Meaning]| {
            scope.iter().filter(|(variable, _)| wanted.contains(&meaning(variable))).map(|(_, &ty)| ty).collect()
        };
        Ok(Annotation {
            ty,
            quantified: those(&[Meaning::Quantified]),
            inferred: those(&[Meaning::Unknown, Meaning::Anonymous]),
        })
    }

    fn written(&mut self, written: TypeId, scope: &mut Scope) -> Result<Type, Stop> {
        self.store.step()?;
        let program = self.program;
        deep(|| match &program.notation.types[written] {
            Written::Variable(variable) => Ok(*scope.entry(*variable).or_insert_with(|| self.variable(*variable))),
            Written::Apply(constructor, parts) => {
                let arguments = parts.iter().map(|&part| self.written(part, scope)).collect::<Result<_, _>>()?;
                self.construct(*constructor, arguments)
            }
            Written::Named(variable, body) => {
                let ty = self.written(*body, scope)?;
                // An earlier use of the name makes a recursive type.
                if scope.insert(*variable, ty).is_some() { Err(Stop::NotCoreMl) } else { Ok(ty) }
            }
            Written::Record(..) => Err(Stop::NotCoreMl),
        })
    }

    /// What a variable stands for on its first occurrence in an annotation.
    pub(super) fn variable(&mut self, variable: Variable) -> Type {
        let shared = match self.program.notation.variables[variable].meaning {
            Meaning::Quantified | Meaning::Parameter => return self.store.add(Node::Rigid(self.level)),
            Meaning::Anonymous => return self.fresh(),
            Meaning::Abstract => Node::Rigid(self.level),
            Meaning::Unknown => Node::Flexible(1),
            Meaning::Fixed => Node::Rigid(0),
            Meaning::Weak => Node::Flexible(0),
        };
        *self.item_variables.entry(variable).or_insert_with(|| self.store.add(shared))
    }

    /// Equal applications are one node, so an abbreviation is expanded once for each list of arguments.
    pub(super) fn construct(&mut self, constructor: Constructor, arguments: Arguments) -> Result<Type, Stop> {
        let key = (constructor, arguments);
        if let Some(&ty) = self.constructed.get(&key) {
            return Ok(ty);
        }
        let info = &self.program.notation.constructors[constructor];
        let ty = match info.expansion {
            Some(expansion) => {
                self.written(expansion, &mut info.parameters.iter().copied().zip(key.1.iter().copied()).collect())?
            }
            None => self.store.add(Node::Apply(constructor, key.1.clone())),
        };
        self.constructed.insert(key, ty);
        Ok(ty)
    }
}
