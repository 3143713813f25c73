//! The type of every term and every name, for those who need more than the top-level answer.

use index_vec::index_vec;

use super::Engine;
use crate::graph::{Exporter, Level, Type};
use crate::term::{Name, TermId};
use crate::types::Types;
use crate::typing::Detail;

/// What the walk notes down on its way.
#[derive(Clone, Copy)]
pub(super) enum Note {
    Term(TermId, Type),
    /// With the level of a generalising binder.
    Name(Name, Type, Option<Level>),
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
