//! The type of every term and every name, for those who need more than the top-level answer.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::Engine;
use crate::graph::{Exporter, Level, Type};
use crate::term::{Name, TermId};
use crate::types::{TypeRef, Types};

/// What the walk notes down on its way.
#[derive(Clone, Copy)]
pub(super) enum Note {
    Term(TermId, Type),
    /// With the level of a generalising binder.
    Name(Name, Type, Option<Level>),
}

/// The solved types within the definitions that have one. Here a variable is one node wherever
/// it occurs, and no field is left out.
#[derive(Clone, Debug)]
pub struct Detail {
    /// The nodes of the types below.
    pub types: Types,
    /// The type of each term. A term inside a run of applications, extensions, `|` or `(+)` has
    /// none, as it follows from its parts. The process of a declaration has its most general
    /// type, of which the reference's is an instance.
    pub terms: IndexVec<TermId, Option<TypeRef>>,
    /// The body of each name's scheme.
    pub names: IndexVec<Name, Option<TypeRef>>,
    generic_above: IndexVec<Name, Level>,
    levels: IndexVec<TypeRef, Level>,
}

impl Detail {
    /// The variables that a name's scheme quantifies, in order of first appearance.
    pub fn quantified(&self, name: Name) -> Vec<TypeRef> {
        let (mut seen, mut variables) = (FxHashSet::default(), Vec::new());
        let mut stack: Vec<TypeRef> = self.names[name].into_iter().collect();
        while let Some(ty) = stack.pop() {
            if self.levels[ty] > self.generic_above[name] && seen.insert(ty) {
                variables.extend(self.types[ty].is_variable().then_some(ty));
                stack.extend(self.types[ty].parts().into_iter().rev());
            }
        }
        variables
    }
}

impl Engine<'_> {
    #[inline]
    pub(super) fn note(&mut self, note: Note) {
        if self.settings.detail {
            self.notes.push(note);
        }
    }

    pub(super) fn detail(&mut self) -> Detail {
        let (mut types, program) = (Types::new(), self.program);
        let (mut terms, mut names) = (index_vec![None; program.terms.len()], index_vec![None; program.names.len()]);
        let mut generic_above = index_vec![Level::MAX; program.names.len()];
        let mut exporter = Exporter::for_detail(&mut self.graph, &mut types);
        for &note in &self.notes {
            match note {
                Note::Term(term, ty) => terms[term] = Some(exporter.export(ty)),
                Note::Name(name, ty, level) => {
                    (names[name], generic_above[name]) = (Some(exporter.export(ty)), level.unwrap_or(Level::MAX))
                }
            }
        }
        let levels = exporter.levels();
        Detail { types, terms, names, generic_above, levels }
    }
}
