//! What `annotate` needs to know of each member of a `let rec`: its layout, and the types in scope.

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::notation::{Constructor, TypeId, Written};
use blue_typesystems::text::Span;
use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::Lowering;
use super::scope::{Entity, Space};
use crate::ocaml::old_parse;
use crate::ocaml::old_parse::ast::{Let, TypeKind};
use crate::text::Parsed;

/// `pattern parameters : annotation = body`
#[derive(Clone)]
pub(crate) struct Recursive {
    pub name: Name,
    /// All the members of its `let rec`.
    pub group: Span,
    pub pattern: Span,
    pub has_parameters: bool,
    /// The type after the `:`, and whether `fun x : t ->` needs it in parentheses.
    pub annotation: Option<(Span, bool)>,
    /// The names of `: type a b.`
    pub abstract_types: Vec<Span>,
    pub equal: Span,
}

/// For some recursive names: the paths to try for a type, the best first.
pub(crate) type Paths = FxHashMap<Name, FxHashMap<Constructor, Vec<String>>>;

/// Keeps the paths that mean their type where their name is defined. `program` is `text`, read
/// under the value restriction.
pub(crate) fn paths_in_scope(text: &str, program: &Program, paths: Paths) -> Parsed<Paths> {
    let (arena, mut again) = (Bump::new(), Program::default());
    let items = old_parse::structure(text, &mut again.symbols, &arena)?;
    let mut lowering = Lowering { inquiry: Some((program, paths)), ..Lowering::new(text, again, &arena, true) };
    lowering.load_stdlib();
    lowering.structure(items);
    Ok(lowering.inquiry.map(|(_, paths)| paths).unwrap_or_default())
}

impl<'a> Lowering<'a> {
    pub(super) fn note_recursive(&mut self, group: &Let<'a>, names: &[Name]) {
        let (true, Some(first), Some(last)) = (group.recursive, group.bindings.first(), group.bindings.last()) else {
            return;
        };
        let mut inquiry = self.inquiry.take();
        for (binding, &name) in group.bindings.iter().zip(names) {
            let is_loose = |kind| matches!(kind, TypeKind::Arrow(_) | TypeKind::Tuple(_) | TypeKind::Alias(..));
            let abstracting = binding.annotation.filter(|annotation| annotation.locally_abstract);
            self.interface.recursive.push(Recursive {
                name,
                group: first.pattern.span.to(last.body.span),
                pattern: binding.pattern.span,
                has_parameters: !binding.parameters.is_empty(),
                annotation: binding.annotation.map(|annotation| {
                    (Span { end: annotation.span.end, ..annotation.ty.span }, is_loose(annotation.ty.kind))
                }),
                abstract_types: abstracting.iter().flat_map(|it| it.quantified).map(|word| word.span).collect(),
                equal: binding.equal,
            });
            let Some((whole, paths)) = &mut inquiry else { continue };
            for (&ty, paths) in paths.get_mut(&name).into_iter().flatten() {
                paths.retain(|path| self.leads_to(path, ty, whole));
            }
        }
        self.inquiry = inquiry;
    }

    /// Loads no built-in module, as that would number the types otherwise than in `whole`.
    fn leads_to(&self, path: &str, ty: Constructor, whole: &Program) -> bool {
        let spelling = |ty: Constructor| whole.text(whole.notation.constructors[ty].spelling);
        let (mut words, mut found) = (path.split('.').peekable(), None);
        while let Some(word) = words.next() {
            let space = if words.peek().is_some() { Space::Module } else { Space::Type };
            let symbol = self.program.symbols.get(word);
            let member = |module: usize| self.scope.modules[module].get(&(space, symbol?)).copied();
            let own = || self.scope.all(space, symbol?).next();
            found = match found {
                Some(Entity::Module(module)) => member(module),
                _ if space == Space::Module && own().is_none() => {
                    let is_full = path == spelling(ty) || word == "Stdlib";
                    return is_full && whole.notation.constructors[ty].span.is_none();
                }
                _ => own().or_else(|| self.initial(space, symbol?)),
            };
            if found.is_none() {
                return false;
            }
        }
        matches!(found, Some(Entity::Type(found)) if found == ty || synonym_of(whole, found) == Some(ty))
    }
}

/// The `t` of `type ('a, 'b) u = ('a, 'b) t`.
pub(crate) fn synonym_of(program: &Program, ty: Constructor) -> Option<Constructor> {
    let (types, info) = (&program.notation.types, &program.notation.constructors[ty]);
    let Written::Apply(meant, arguments) = &types[info.expansion?] else { return None };
    let variable =
        |&argument: &TypeId| if let Written::Variable(variable) = types[argument] { Some(variable) } else { None };
    arguments.iter().map(variable).eq(info.parameters.iter().copied().map(Some)).then_some(*meant)
}
