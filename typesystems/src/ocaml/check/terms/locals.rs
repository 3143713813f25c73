//! The use of a name: one that the graph holds, or a value that has left it.

use super::super::Checker;
use super::super::choices::ValueChoice;
use super::super::modules::scope::Entity;
use super::super::types::instances::Variables;
use super::recursion::CLOSED;
use crate::engine::graph::{Level, Type};
use crate::engine::references::Reference;
use crate::engine::site::Name;
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason};
use crate::ocaml::model::signature::{Member, ValueId};
use crate::ocaml::syntax::{LongName, Word};
use crate::text::Span;

/// A name whose type is in the graph.
#[derive(Clone, Copy)]
pub(crate) struct Local {
    pub word: Word,
    pub reference: Reference,
    /// While it is open: the depth of the outermost recursive group that can still shape its type.
    pub waits_for: u32,
    pub kind: LocalKind,
}

#[derive(Clone, Copy)]
pub(crate) enum LocalKind {
    Plain,
    /// A member of a recursive group, within that group.
    Member {
        has_labels: bool,
    },
    /// The same, with this annotation `'a. t`, which leaves a part to inference.
    Annotated(u32),
    /// The inline record of this constructor. Its type is a tuple of the variables in its fields.
    InlineRecord(Member),
    /// A binding that is passed over, and has any type.
    Failed,
}

impl Checker<'_> {
    #[inline(always)]
    pub(crate) fn bind_local(&mut self, word: Word, reference: Reference, waits_for: u32, kind: LocalKind) -> Name {
        let name = self.tables.locals.push(Local { word, reference, waits_for, kind });
        self.scope.push(Space::Value, word.symbol, Entity::Local(name));
        name
    }

    /// (taut)
    #[inline(never)]
    pub(crate) fn use_name(&mut self, name: &LongName, span: Span) -> Type {
        match self.monomorphic_local(name) {
            Some(ty) => ty,
            None => self.use_any_name(name, span),
        }
    }

    /// The type of a local name whose every use has that very type, as most have.
    #[inline(always)]
    fn monomorphic_local(&mut self, name: &LongName) -> Option<Type> {
        if name.module.is_some() || self.options.keeps_choices {
            return None;
        }
        let Some(Entity::Local(local)) = self.scope.after_opens(Space::Value, name.last.symbol) else { return None };
        let Local { reference, waits_for: CLOSED, kind: LocalKind::Plain, .. } = self.tables.locals[local] else {
            return None;
        };
        match reference.scheme() {
            Some((scheme, generic_above)) => (self.engine.graph.node(scheme).level <= generic_above).then_some(scheme),
            None => Some(reference.inside.unwrap_or(reference.ty)),
        }
    }

    #[inline(never)]
    fn use_any_name(&mut self, name: &LongName, span: Span) -> Type {
        let entity = self.resolve(Space::Value, name);
        self.use_entity(entity, name, span)
    }

    #[inline]
    pub(super) fn use_entity(&mut self, entity: Option<Entity>, name: &LongName, span: Span) -> Type {
        match entity {
            Some(Entity::Local(local)) => {
                if let LocalKind::InlineRecord(_) = self.tables.locals[local].kind {
                    self.report(span, ErrorKind::InlineRecordEscapes);
                }
                self.use_local(local, name.last.span, span)
            }
            Some(Entity::Value(value, module)) => {
                self.choose(|it| _ = it.values.insert(name.last.span, ValueChoice::Value(value, module)));
                self.use_value(value, span)
            }
            _ => self.engine.fresh(),
        }
    }

    fn use_value(&mut self, value: ValueId, span: Span) -> Type {
        let value = &self.values[value];
        let (mut scheme, definition) = (value.scheme, value.location);
        self.attempt.assumes = self.attempt.assumes.or(value.assumes);
        if let Some(ocaml_scheme) = value.ocaml_scheme {
            if self.attempt.rules.is_ocaml {
                scheme = ocaml_scheme;
            } else if self.attempt.rules.system.is_decidable() {
                self.progress.uses_general_scheme = true;
            }
            self.disagree();
        }
        self.traced_instance(scheme, &mut Variables::default(), span, definition)
    }

    #[inline]
    pub(super) fn use_local(&mut self, name: Name, word: Span, span: Span) -> Type {
        let Local { word: binder, reference, waits_for, kind } = self.tables.locals[name];
        self.choose(|it| _ = it.values.insert(word, ValueChoice::Local(binder.span)));
        self.attempt.recursion.member_uses += usize::from(matches!(kind, LocalKind::Member { .. }));
        match kind {
            LocalKind::Annotated(annotation) if reference.inside.is_some() => {
                let scheme = &self.attempt.recursion.annotations[annotation as usize];
                let (template, mut variables) = (scheme.template, scheme.variables.clone());
                variables.forget(0..scheme.quantified);
                return self.instance(template, &mut variables, span);
            }
            LocalKind::Failed => {
                let failed = self.full_name(binder.symbol);
                self.attempt.assumes.get_or_insert(failed);
                return self.engine.fresh();
            }
            _ if waits_for != CLOSED => return self.use_open(name, span),
            _ => {}
        }
        match reference.scheme() {
            Some((scheme, generic_above)) => self.local_instance(scheme, generic_above, span),
            None => reference.inside.unwrap_or(reference.ty),
        }
    }

    #[inline]
    pub(super) fn local_instance(&mut self, scheme: Type, generic_above: Level, span: Span) -> Type {
        if self.engine.graph.node(scheme).level <= generic_above {
            return scheme;
        }
        let place = self.place(span);
        self.engine.instance(scheme, generic_above, place).unwrap_or_else(|unsolved| {
            self.unsolved(unsolved, span);
            self.attempt.is_halted = true;
            self.engine.fresh()
        })
    }

    /// Whether a name is a member of the current group, whose uses only the solver will relate to its type.
    pub(super) fn is_open_member(&self, entity: Option<Entity>) -> bool {
        let Some(Entity::Local(name)) = entity else { return false };
        let Local { reference, waits_for, kind, .. } = self.tables.locals[name];
        matches!(kind, LocalKind::Member { has_labels: false }) && waits_for != CLOSED && reference.scheme().is_some()
    }

    fn use_open(&mut self, name: Name, span: Span) -> Type {
        let Local { reference, waits_for, kind, .. } = self.tables.locals[name];
        let place = self.place(span);
        let (ty, inequality) = self.engine.use_open(reference, name, place);
        let Some(inequality) = inequality else { return ty };
        let is_recursive = matches!(kind, LocalKind::Member { .. } | LocalKind::Annotated(_));
        self.require(inequality, waits_for, is_recursive);
        if let LocalKind::Annotated(_) = kind {
            self.disagree();
        }
        // An application must see the labels now. The use is an instance of all that is known so far.
        if matches!(kind, LocalKind::Member { has_labels: true } | LocalKind::Annotated(_)) {
            let so_far = self.local_instance(inequality.source, inequality.fixed, span);
            self.expect(span, ty, so_far, Reason::Context);
        }
        ty
    }
}
