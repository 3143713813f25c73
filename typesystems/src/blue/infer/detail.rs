//! The type of every term and every name, for those who need more than the top-level answer.

use std::collections::BTreeSet;

use index_vec::index_vec;
use rustc_hash::FxHashMap;

use super::{Checker, walk};
use crate::blue::term::{BindingId, Name, Symbol, TermId};
use crate::blue::typing::Detail;
use crate::engine::graph::{Exporter, Level, Type};
use crate::engine::watch::Watch;
use crate::notation::Variable;
use crate::types::Types;

/// Each repetition carries the labels of a row across one more use that comes before its declaration.
const MOST_REPEATS: usize = 32;

/// The labels that each quantified row lists, with any field.
pub(super) type SplitRows = FxHashMap<Variable, BTreeSet<Symbol>>;

/// What the walk notes down on its way.
#[derive(Clone, Copy)]
pub(super) enum Note {
    Term(TermId, Type),
    /// With the level of a generalising binder.
    Name(Name, Type, Option<Level>),
    /// The uses of a name within this annotated declaration of it.
    Uses(BindingId, Type),
}

impl Checker<'_> {
    #[inline]
    pub(super) fn note(&mut self, note: Note) {
        if self.engine.settings.detail {
            self.notes.push(note);
        }
    }

    /// A quantified row that was spelt out at some labels has them in a derivation wherever it
    /// occurs, in the copies made before that too. So the walk is repeated with them from the start.
    pub(super) fn detail(&mut self) -> Detail {
        let mut again: Option<Checker> = None;
        for _ in 0..MOST_REPEATS {
            let latest = again.as_ref().unwrap_or(self);
            if latest.engine.graph.splits.is_empty() || !latest.errors.is_empty() {
                break;
            }
            let mut split_rows = latest.split_rows.clone();
            latest
                .engine
                .graph
                .splits
                .iter()
                .for_each(|&(row, label)| _ = split_rows.entry(row).or_default().insert(label));
            let fresh = Checker::new(self.program, self.engine.settings, Watch::default());
            walk(again.insert(Checker { split_rows, ..fresh }));
        }
        again.as_mut().map_or_else(|| self.noted_types(), Checker::noted_types)
    }

    fn noted_types(&mut self) -> Detail {
        let (mut types, program) = (Types::new(), self.program);
        let (mut terms, mut names) = (index_vec![None; program.terms.len()], index_vec![None; program.names.len()]);
        let mut generic_above = index_vec![Level::MAX; program.names.len()];
        let mut uses = FxHashMap::default();
        let mut exporter = Exporter::for_detail(&mut self.engine.graph, &mut types);
        for &note in &self.notes {
            match note {
                Note::Term(term, ty) => terms[term] = Some(exporter.export(ty)),
                Note::Uses(declaration, ty) => _ = uses.insert(declaration, exporter.export(ty)),
                Note::Name(name, ty, level) => {
                    (names[name], generic_above[name]) = (Some(exporter.export(ty)), level.unwrap_or(Level::MAX))
                }
            }
        }
        let levels = exporter.levels();
        Detail { types, terms, names, uses, generic_above, levels }
    }
}
