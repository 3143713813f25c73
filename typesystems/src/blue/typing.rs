//! The answer of inference.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::blue::error::TypeError;
use crate::blue::term::{BindingId, Name, TermId};
use crate::engine::graph::Level;
use crate::types::{TypeRef, Types};

/// Once the types in the errors have this many nodes, the other definitions are left unexamined.
pub(crate) const ERROR_NODES: usize = 1_000_000;

/// The type of a name or of the process.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The type, generalised.
    pub ty: TypeRef,
    /// A failed name that was taken to have any type on the way to this one.
    pub assumes: Option<Name>,
}

/// The answer of [`crate::infer()`]: the most general typing of Theorem 5.2, unless there are errors.
#[derive(Clone, Debug, Default)]
pub struct Typing {
    /// The nodes of all the types below.
    pub types: Types,
    /// The free references. Empty if anything failed, as their types would be incomplete.
    pub free: Vec<(Name, Entry)>,
    /// The top-level definitions that have a type, in order.
    pub definitions: Vec<(Name, Entry)>,
    /// The process, if there is one and it has a type.
    pub process: Option<Entry>,
    /// The rest.
    pub errors: Vec<TypeError>,
    /// Whether the engine gave up so often that it left definitions unexamined.
    pub cut_short: bool,
    /// Present if the settings ask for it.
    pub detail: Option<Detail>,
    /// With subtyping: the left sides of `|` that have a result.
    pub lost_results: Vec<TermId>,
    /// With subtyping: the names whose types a limit may have made less precise. `None` is the process.
    pub coarse: Vec<Option<Name>>,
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
    /// In ⊢D, the type of the uses of a name within an annotated declaration of it.
    pub(crate) uses: FxHashMap<BindingId, TypeRef>,
    pub(crate) generic_above: IndexVec<Name, Level>,
    pub(crate) levels: IndexVec<TypeRef, Level>,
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
