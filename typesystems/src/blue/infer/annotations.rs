//! From written types to nodes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Checked, Checker};
use crate::blue::error::TypeErrorKind;
use crate::deep;
use crate::engine::graph::{Head, Level, Place, TOP, Type};
use crate::notation::{Constructor, Field, Meaning, TypeId, Variable, Written};

type Arguments = SmallVec<[Type; 2]>;

/// The state of one conversion.
struct Conversion {
    /// The level of the quantified variables, which become rigid.
    level: Level,
    /// Whether this is an instance of an annotation that was converted before: its quantified
    /// variables are then flexible, and its anonymous ones those of the first time.
    is_instance: bool,
    variables: FxHashMap<Variable, Type>,
    /// Abbreviations already expanded, so that nested ones stay shared.
    expansions: FxHashMap<(Constructor, Arguments), Type>,
    /// The size of the graph at which the type is too large.
    limit: usize,
}

impl Checker<'_> {
    /// Makes the nodes of the variables that stand for one type throughout an item or the file.
    pub(super) fn create_unknowns(&mut self) {
        self.unknowns.clear();
        for (variable, info) in self.program.notation.variables.iter_enumerated() {
            self.unknowns.push(match info.meaning {
                Meaning::Unknown => Some(self.engine.graph.variable(TOP + 1)),
                Meaning::Weak => Some(self.engine.graph.variable(TOP)),
                Meaning::Fixed => {
                    let labels = self.split_rows.get(&variable).into_iter().flatten().copied();
                    Some(self.engine.graph.spelt_out(labels, TOP, Head::Rigid(variable), Place::NONE))
                }
                _ => None,
            });
        }
    }

    /// The node of a written type, whose quantified variables are fresh rigid ones at `level`.
    pub(super) fn convert(&mut self, written: TypeId, level: Level) -> Checked<Type> {
        self.convert_whole(written, level, false)
    }

    /// An instance of a partial annotation, which shares the parts that it leaves to inference.
    pub(super) fn convert_instance(&mut self, written: TypeId) -> Checked<Type> {
        self.convert_whole(written, self.engine.level, true)
    }

    /// The parts that a partial annotation leaves to inference, as one tuple.
    pub(super) fn inferred_parts(&mut self, written: TypeId) -> Type {
        let variables = self.program.notation.variables_of(written).into_iter();
        let is_inferred = |&variable: &Variable| self.program.notation.variables[variable].meaning != Meaning::Abstract;
        let inferred: Vec<Type> =
            variables.filter(is_inferred).filter_map(|variable| self.unknowns[variable]).collect();
        self.engine.graph.add(Head::Apply(Constructor::TUPLE), &inferred, Place::NONE)
    }

    fn convert_whole(&mut self, written: TypeId, level: Level, is_instance: bool) -> Checked<Type> {
        let limit = self.engine.solver.budget.node_limit.min(self.engine.graph.len() + self.engine.type_limit);
        let mut conversion =
            Conversion { level, is_instance, variables: FxHashMap::default(), expansions: FxHashMap::default(), limit };
        self.convert_part(written, &mut conversion)
    }

    fn convert_part(&mut self, written: TypeId, conversion: &mut Conversion) -> Checked<Type> {
        if self.engine.graph.len() > conversion.limit {
            return Err(Box::new(TypeErrorKind::TooLarge(self.engine.type_limit, None)));
        }
        let notation = &self.program.notation;
        let built_in = notation.spans[written].is_none();
        let origin = if built_in { Place::NONE } else { Place::from(written) };
        deep(|| match &notation.types[written] {
            Written::Variable(variable) => Ok(self.convert_variable(*variable, origin, conversion)),
            Written::Apply(constructor, arguments) => {
                let arguments = arguments.iter().map(|&argument| self.convert_part(argument, conversion));
                let arguments = arguments.collect::<Checked<Arguments>>()?;
                match notation.constructors[*constructor].expansion {
                    Some(expansion) => self.expand((*constructor, arguments), expansion, conversion),
                    // Each use copies the structure of a built-in, and so becomes its origin.
                    None if built_in && !arguments.is_empty() => {
                        Ok(self.engine.graph.add_at(conversion.level, Head::Apply(*constructor), &arguments, origin))
                    }
                    None => Ok(self.engine.graph.add(Head::Apply(*constructor), &arguments, origin)),
                }
            }
            Written::Record(written_fields, rest) => {
                let mut fields = Vec::with_capacity(written_fields.len());
                for &(label, field) in written_fields {
                    let field = match field {
                        Field::Present(ty) => {
                            let ty = self.convert_part(ty, conversion)?;
                            self.engine.graph.add(Head::Present(label), &[ty], origin)
                        }
                        Field::Absent => self.engine.graph.add(Head::Absent, &[], origin),
                        Field::Either(variable) => self.convert_variable(variable, origin, conversion),
                    };
                    fields.push((label, field));
                }
                fields.sort_by_key(|&(label, _)| label);
                let rest = match rest {
                    Some(variable) => self.convert_variable(*variable, origin, conversion),
                    None => self.engine.graph.add(Head::EmptyRow, &[], origin),
                };
                Ok(self.engine.graph.record(&fields, rest, origin))
            }
            Written::Named(variable, body) => {
                let whole = self.unknowns[*variable].unwrap_or_else(|| self.engine.graph.variable(conversion.level));
                conversion.variables.insert(*variable, whole);
                let body = self.convert_part(*body, conversion)?;
                self.engine.graph.unify(whole, body, origin).map_err(|_| TypeErrorKind::Cyclic)?;
                Ok(body)
            }
        })
    }

    fn convert_variable(&mut self, variable: Variable, origin: Place, conversion: &mut Conversion) -> Type {
        if self.program.notation.variables[variable].meaning == Meaning::Anonymous && !conversion.is_instance {
            self.unknowns[variable] = Some(self.engine.graph.variable(conversion.level));
        }
        self.unknowns[variable].unwrap_or_else(|| {
            let (head, origin) =
                if conversion.is_instance { (Head::Variable, Place::NONE) } else { (Head::Rigid(variable), origin) };
            *conversion.variables.entry(variable).or_insert_with(|| {
                let labels = self.split_rows.get(&variable).into_iter().flatten().copied();
                self.engine.graph.spelt_out(labels, conversion.level, head, origin)
            })
        })
    }

    fn expand(
        &mut self,
        applied: (Constructor, Arguments),
        expansion: TypeId,
        conversion: &mut Conversion,
    ) -> Checked<Type> {
        if let Some(&known) = conversion.expansions.get(&applied) {
            return Ok(known);
        }
        let parameters = &self.program.notation.constructors[applied.0].parameters;
        let arguments = parameters.iter().copied().zip(applied.1.iter().copied()).collect();
        let outside = std::mem::replace(&mut conversion.variables, arguments);
        let expanded = self.convert_part(expansion, conversion)?;
        conversion.variables = outside;
        conversion.expansions.insert(applied, expanded);
        Ok(expanded)
    }
}
