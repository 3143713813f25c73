//! Semi-unification on its own, with no program around it.

use smallvec::SmallVec;

use super::{Checked, Checker};
use crate::Settings;
use crate::blue::error::{Reason, TypeErrorKind};
use crate::blue::term::{Constraint, Program};
use crate::engine::graph::{Exporter, Head, Place, Substitution, SubstitutionId, TOP, Type};
use crate::engine::site::{Names, Site};
use crate::engine::watch::{Event, Mapping, Watch};
use crate::notation::{Constructor, Variable};
use crate::types::{TypeRef, Types};

/// The most general semi-unifier.
#[derive(Clone, Debug)]
pub struct Solution {
    /// The type of each unknown.
    pub unknowns: Vec<(Variable, TypeRef)>,
    /// For each constraint that is no equation, the image of each variable of its left sides.
    pub substitutions: Vec<Vec<(TypeRef, TypeRef)>>,
}

/// Solves constraints over the notation of `program`. The types of the answer come beside it.
/// In every type, a variable has the index of the first written one that it equals, or a greater number.
pub fn semiunify(
    program: &Program,
    constraints: &[Constraint],
    bound: Option<u64>,
    mut watch: Watch,
) -> (Result<Solution, TypeErrorKind>, Types) {
    let numbers: Vec<usize> = constraints.iter().filter_map(|constraint| constraint.substitution).collect();
    let Watch { trace, pictures, statistics, .. } = watch;
    let mut listener = |event: &Event, types: &Types, names: &dyn Names| {
        watch.tell(&renumbered(event.clone(), &numbers), types, names)
    };
    let watch = Watch { listener: Some(&mut listener), trace, pictures, statistics };
    let mut checker = Checker::new(program, Settings { bound, ..Settings::default() }, watch);
    checker.create_unknowns();
    checker.number_unknowns();
    let solved =
        checker.attempt(None, |checker| constraints.iter().try_for_each(|constraint| checker.constrain(constraint)));
    checker.conclude(&[]);
    match checker.errors.pop() {
        Some(error) if solved.is_none() => (Err(error.kind), checker.types),
        _ => (Ok(checker.solution()), checker.types),
    }
}

/// The solver counts substitutions from 1, and the caller has numbers of its own for them.
fn renumbered(mut event: Event, numbers: &[usize]) -> Event {
    let renumber = |mapping: &mut Mapping| mapping.inequality = numbers[mapping.inequality - 1];
    match &mut event {
        Event::Given(_, mapping) | Event::Step(_, mapping, _) => renumber(mapping),
        Event::Picture(picture) => picture.images.iter_mut().for_each(|(_, mapping)| renumber(mapping)),
        _ => {}
    }
    event
}

impl Checker<'_> {
    fn number_unknowns(&mut self) {
        self.engine.graph.keeps_numbers = true;
        for unknown in &self.unknowns {
            // A variable that is no unknown uses up its number all the same.
            let variable = unknown.unwrap_or_else(|| self.engine.graph.variable(TOP + 1));
            self.engine.graph.variable_number(variable);
        }
    }

    fn constrain(&mut self, constraint: &Constraint) -> Checked {
        let mut sides: [SmallVec<[Type; 1]>; 2] = Default::default();
        for &(left, right) in &constraint.sides {
            sides[0].push(self.convert(left, TOP + 1)?);
            sides[1].push(self.convert(right, TOP + 1)?);
        }
        let [source, target] = sides.map(|types| match types[..] {
            [only] => only,
            _ => self.engine.graph.add(Head::Apply(Constructor::TUPLE), &types, Place::NONE),
        });
        if constraint.substitution.is_none() {
            return self.expect(constraint.place, source, target, Reason::Context);
        }
        self.require(Substitution {
            site: Site::Given(constraint.place.into()),
            fixed: TOP,
            home: TOP,
            source,
            target,
        });
        Ok(())
    }

    fn solution(&mut self) -> Solution {
        let mut images: Vec<Vec<(Type, Type)>> = Vec::new();
        for id in (0..self.engine.graph.images.substitutions.len()).map(SubstitutionId::new) {
            let variables =
                self.engine.graph.variables_within(&[self.engine.graph.images.substitutions[id].source], TOP);
            images.push(
                variables
                    .into_iter()
                    .filter_map(|(variable, node)| Some((variable, self.engine.graph.image(node, id)?)))
                    .collect(),
            );
        }
        let mut exporter = Exporter::for_detail(&mut self.engine.graph, &mut self.types);
        let unknowns = self
            .unknowns
            .iter_enumerated()
            .filter_map(|(variable, &ty)| Some((variable, exporter.export(ty?))))
            .collect();
        let mut export = |pairs: Vec<(Type, Type)>| {
            pairs.into_iter().map(|(from, to)| (exporter.export(from), exporter.export(to))).collect()
        };
        Solution { unknowns, substitutions: images.into_iter().map(&mut export).collect() }
    }
}
