//! Copies exported schemes back into the graph.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Graph, Head, Place, TOP, Type};
use crate::types::{Shape, TypeRef, Types};

/// The node of each part that was imported since the graph was last cleared.
pub(crate) type Imports = FxHashMap<TypeRef, Type>;

impl Graph {
    /// The nodes of an exported scheme that is finite and has only generic variables.
    /// Those are above [`TOP`]. Parts that were imported before are shared.
    pub fn import(&mut self, types: &Types, scheme: TypeRef, imports: &mut Imports) -> Type {
        let mut stack = vec![(scheme, false)];
        while let Some((ty, parts_done)) = stack.pop() {
            if parts_done {
                let node = self.import_node(types, ty, imports);
                imports.insert(ty, node);
            } else if !imports.contains_key(&ty) {
                stack.push((ty, true));
                stack.extend(types[ty].parts().into_iter().map(|part| (part, false)));
            }
        }
        imports[&scheme]
    }

    fn import_node(&mut self, types: &Types, ty: TypeRef, imports: &Imports) -> Type {
        match &types[ty] {
            Shape::Apply(constructor, parts) => {
                let parts: SmallVec<[Type; 4]> = parts.iter().map(|part| imports[part]).collect();
                self.add(Head::Apply(*constructor), &parts, Place::NONE)
            }
            Shape::Record(fields, rest) => {
                let fields: Vec<_> = fields.iter().map(|(label, field)| (*label, imports[field])).collect();
                let rest = rest.map_or_else(|| self.add(Head::EmptyRow, &[], Place::NONE), |rest| imports[&rest]);
                self.record(&fields, rest, Place::NONE)
            }
            // Only messages read the label of a field, and no message is made from an import.
            Shape::Present(inner) => self.add(Head::Present(Default::default()), &[imports[inner]], Place::NONE),
            Shape::Absent => self.add(Head::Absent, &[], Place::NONE),
            Shape::Generic | Shape::Weak | Shape::Numbered(_) | Shape::Rigid(_) | Shape::Elided => {
                self.variable(TOP + 1)
            }
        }
    }
}
