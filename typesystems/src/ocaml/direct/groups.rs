//! The two rules for `let rec` (the report's Type System 8).

use std::collections::BTreeSet;
use std::mem::take;

use super::store::Type;
use super::written::Annotation;
use super::{Inferencer, Recursion, Stop};
use crate::blue::term::{Bindings, Name, TermId};

struct Member {
    name: Name,
    body: TermId,
    /// Its own type. A member without an annotation has a variable for one.
    own: Annotation,
}

/// A group that Mycroft's iteration is at work on. Members go by their positions.
pub(super) struct Iteration {
    current: usize,
    /// For each member, those that have used its present scheme.
    users: Vec<Vec<usize>>,
}

impl Inferencer<'_> {
    /// Gives each name of a group its scheme.
    pub(super) fn group(&mut self, group: Bindings) -> Result<(), Stop> {
        let program = self.program;
        self.level += 1;
        let members = group.iter().map(|id| {
            let (name, body) = (program.bindings[id].name, program.bindings[id].body);
            Ok(Member { name, body, own: self.binder(name)? })
        });
        let members = members.collect::<Result<Vec<_>, Stop>>()?;
        match self.recursion {
            Recursion::DamasMilner => self.monomorphic(&members)?,
            Recursion::MilnerMycroft => self.iterate(&members)?,
        }
        self.level -= 1;
        members.iter().try_for_each(|member| self.check_generality(&member.own))
    }

    /// (letrec −): within the group, only what an annotation quantifies is polymorphic.
    fn monomorphic(&mut self, members: &[Member]) -> Result<(), Stop> {
        for Member { name, own, .. } in members {
            self.schemes[*name] = Some(self.store.quantify(own.ty, |ty, _| own.quantified.contains(&ty))?);
        }
        members.iter().try_for_each(|member| self.check(member.body, member.own.ty))?;
        for member in members {
            self.schemes[member.name] = Some(self.generalised(member)?);
        }
        Ok(())
    }

    /// (letrec +): start from `∀a. a`, and type a body again whenever a scheme that it used has changed.
    fn iterate(&mut self, members: &[Member]) -> Result<(), Stop> {
        let depth = self.iterations.len();
        self.iterations.push(Iteration { current: 0, users: vec![Vec::new(); members.len()] });
        for (position, member) in members.iter().enumerate() {
            self.schemes[member.name] = Some(self.generalised(member)?);
            self.iterated.insert(member.name, (depth, position));
        }
        // The body that was typed least often goes first, so one that uses many members waits for them.
        let mut rounds = vec![0_u32; members.len()];
        let mut queue: BTreeSet<(u32, usize)> = (0..members.len()).map(|position| (0, position)).collect();
        // Through a variable of their annotations, one body can change the type of another member.
        // So when the queue runs dry, every member is looked at once more.
        let mut unswept = 0..0;
        loop {
            let position = if let Some((_, current)) = queue.pop_first() {
                rounds[current] += 1;
                self.iterations[depth].current = current;
                self.check(members[current].body, members[current].own.ty)?;
                unswept = if members.len() > 1 { 0..members.len() } else { 0..0 };
                current
            } else if let Some(position) = unswept.next() {
                position
            } else {
                break;
            };
            if self.update(&members[position])? {
                let users = take(&mut self.iterations[depth].users[position]);
                queue.extend(users.into_iter().map(|user| (rounds[user], user)));
            }
        }
        self.iterations.pop();
        members.iter().for_each(|member| _ = self.iterated.remove(&member.name));
        Ok(())
    }

    pub(super) fn note_use(&mut self, name: Name) {
        if let Some(&(depth, position)) = self.iterated.get(&name) {
            let Iteration { current, users } = &mut self.iterations[depth];
            users[position].push(*current);
        }
    }

    /// Generalises a member anew, and says whether its scheme has changed.
    fn update(&mut self, member: &Member) -> Result<bool, Stop> {
        let new = self.generalised(member)?;
        let Some(old) = self.schemes[member.name].replace(new) else { return Ok(true) };
        Ok(!self.store.is_renaming(old, new)?)
    }

    fn generalised(&mut self, member: &Member) -> Result<Type, Stop> {
        self.store.generalise(member.own.ty, self.level - 1)
    }

    /// The quantified variables of an annotation stay apart, and outside what it leaves to inference.
    fn check_generality(&mut self, own: &Annotation) -> Result<(), Stop> {
        let quantified = own.quantified.iter().map(|&variable| Ok(self.store.visit(variable)?.0));
        let quantified = quantified.collect::<Result<BTreeSet<Type>, Stop>>()?;
        if quantified.len() < own.quantified.len() {
            return Err(Stop::Untypable);
        }
        for &part in &own.inferred {
            if self.store.variables(part)?.iter().any(|variable| quantified.contains(variable)) {
                return Err(Stop::Untypable);
            }
        }
        Ok(())
    }
}
