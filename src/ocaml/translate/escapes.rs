//! A weak variable cannot become a type that is declared after its definition.

use blue_typesystems::Typing;
use blue_typesystems::blue::error::{TypeError, TypeErrorKind};
use blue_typesystems::blue::term::Program;
use blue_typesystems::types::Shape;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Interface;

impl Interface {
    /// Turns each definition whose type mentions a later one into a failure.
    pub(crate) fn fail_escaping_types(&self, program: &Program, typing: &mut Typing) {
        let Some(rejected) = self.escaping_type else { return };
        let top_level = program.groups.iter().flat_map(|group| group.bindings.iter());
        let bindings: FxHashMap<_, _> = top_level.map(|binding| (program.bindings[binding].name, binding)).collect();
        // What an earlier definition may mention, a later one may too.
        let mut seen = FxHashSet::default();
        typing.definitions.retain(|(name, entry)| {
            let Some(&binding) = bindings.get(name) else { return true };
            let body = program.bindings[binding].body;
            let (mut stack, mut escapes) = (vec![entry.ty], false);
            while let Some(ty) = stack.pop() {
                if let (true, Shape::Apply(constructor, parts)) = (seen.insert(ty), &typing.types[ty]) {
                    let declared = program.notation.constructors[*constructor].span;
                    escapes |= declared.is_some_and(|declared| declared.start > program.spans[body].end);
                    stack.extend(parts);
                }
            }
            // The check of a re-exported type sees the whole of its group.
            escapes &= program.spelling(*name) != "_";
            let error = TypeError { definition: Some(binding), kind: TypeErrorKind::Rejected(rejected, body) };
            typing.errors.extend(escapes.then_some(error));
            !escapes
        });
    }
}
