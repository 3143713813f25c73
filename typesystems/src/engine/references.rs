//! What binding, using and declaring a reference do. Only here do the four systems differ.
//!
//! | system | the type of a reference is generalised |
//! |---|---|
//! | ⊢B | never |
//! | ⊢∀B | after its group of definitions |
//! | ⊢D | everywhere but in its own declaration |
//! | ⊢M | everywhere |
//!
//! A reference is *open* while a declaration that can shape its type is still unseen, and *closed*
//! after that. The client knows which. A use of a closed reference is a plain copy of its scheme.

use super::Engine;
use super::graph::{Level, Mismatch, Substitution, Type};
use super::site::{Name, Place, Site};
use crate::System;

/// What binds a reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binder {
    /// `new`, or nothing at all. It may have any number of declarations.
    Restriction,
    /// A definition, or a binder with a written scheme.
    Definition,
    /// Something outside the program, which gives its scheme.
    Outside,
}

/// What Γ says of a name.
#[derive(Clone, Copy)]
pub(crate) struct Reference {
    /// `Tu`, the body of its scheme.
    pub ty: Type,
    /// The level of a generalising binder: the variables above it are generic.
    pub generic_above: Option<Level>,
    /// The one type of the uses inside its own declaration (⊢D) or group (⊢∀B).
    pub inside: Option<Type>,
}

impl Reference {
    /// A name with one type.
    pub fn monomorphic(ty: Type) -> Reference {
        Reference { ty, generic_above: None, inside: None }
    }

    /// The type and the level above which it is generic, if a use here takes an instance.
    #[inline]
    pub fn scheme(self) -> Option<(Type, Level)> {
        if self.inside.is_some() { None } else { Some((self.ty, self.generic_above?)) }
    }
}

impl Engine<'_> {
    /// The level above which such a binder, at the current level, generalises, if it does.
    #[inline]
    pub fn generic_above(&self, binder: Binder) -> Option<Level> {
        let generalises = match self.settings.system {
            System::B | System::Sub => binder == Binder::Outside,
            System::ForallB => binder != Binder::Restriction,
            System::D | System::M => true,
        };
        generalises.then_some(self.level)
    }

    /// Binds a reference of which nothing is known yet.
    #[inline]
    pub fn bind(&mut self, binder: Binder) -> Reference {
        let generic_above = self.generic_above(binder);
        let ty = self.graph.variable(self.level + Level::from(generic_above.is_some()));
        Reference { ty, generic_above, inside: None }
    }

    /// (def-): in ⊢∀B a member of a group has one type until the group ends.
    pub fn enter_group(&self, member: &mut Reference) {
        if self.settings.system == System::ForallB {
            member.inside = Some(member.ty);
        }
    }

    /// The report's Δi: holds back the variables that two members of a group share, if the settings say so.
    pub fn hold_back_shared(&mut self, members: &[Type]) -> Result<(), (Type, Mismatch)> {
        if !self.settings.report_groups || members.len() < 2 {
            return Ok(());
        }
        for shared in self.graph.shared_between(members, self.level) {
            self.graph.lower(shared, self.level).map_err(|escape| (shared, escape))?;
        }
        Ok(())
    }

    /// (decl): in ⊢D the uses of a reference within its own declaration have one type.
    pub fn has_simple_own_uses(&self) -> bool {
        self.settings.system == System::D
    }

    /// (taut), for an open reference: the type of a use, and the inequality that it must satisfy, if any.
    pub fn use_open(&mut self, reference: Reference, name: Name, place: Place) -> (Type, Option<Substitution>) {
        let Some((source, level)) = reference.scheme() else { return (reference.inside.unwrap_or(reference.ty), None) };
        // An iteration shows every recursive name, even one whose type has no generic variable.
        if self.graph.node(source).level <= level && self.settings.iterations.is_none() {
            return (source, None);
        }
        let target = self.fresh();
        (target, Some(Substitution { site: Site::Use(name, place), fixed: level, home: level, source, target }))
    }

    /// (decl) and (decl+): the inequality that makes a reference's type an instance of `declared`, which
    /// was inferred one level up. A reference that is not generalised needs none.
    pub fn declare(&self, reference: Reference, declared: Type, name: Name, place: Place) -> Option<Substitution> {
        let (site, home) = (Site::Declaration(name, place), reference.generic_above?);
        Some(Substitution { site, fixed: self.level, home, source: declared, target: reference.ty })
    }
}
