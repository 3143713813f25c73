//! From written types to nodes of the store.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::error::Solved;
use super::rules::Context;
use super::solve::{Demand, Solver};
use super::store::{Head, Scope, Ty};
use super::{Annotation, Effect, Operation, Prototypes, Purity, Role, Shape, ShapeId, Site, Use};
use crate::deep;
use crate::text::{Span, Symbol};

/// A node for one use of a written type, and whether it has variables. `unmarked` is what `->` means.
pub(super) fn import(
    program: &Prototypes,
    solver: &mut Solver,
    (root, place): Annotation,
    unmarked: Effect,
    context: Context,
) -> Solved<(Ty, bool)> {
    let (copies, open) = <_>::default();
    let mut import = Import { program, solver, place, context, unmarked, copies, open };
    let ty = import.copy(root, context.scope())?;
    std::mem::take(&mut import.open).values().try_for_each(|objects| import.settle(objects))?;
    Ok((ty, import.copies.keys().any(|&shape| matches!(program.written[shape], Shape::Variable(_)))))
}

/// A written object type with a row variable. Within a method it may be the type of a self.
struct Open<'a> {
    methods: &'a [(Symbol, ShapeId)],
    written: Ty,
    /// What stands for it: a variable, unless it cannot be a self.
    object: Ty,
}

struct Import<'a> {
    program: &'a Prototypes,
    solver: &'a mut Solver,
    place: Span,
    context: Context,
    unmarked: Effect,
    copies: FxHashMap<ShapeId, Ty>,
    /// The object types of each row variable.
    open: BTreeMap<ShapeId, Vec<Open<'a>>>,
}

impl<'a> Import<'a> {
    /// `scope` is for the case that the node is a variable.
    fn copy(&mut self, shape: ShapeId, scope: Scope) -> Solved<Ty> {
        if let Some(&copy) = self.copies.get(&shape) {
            return Ok(copy);
        }
        let copy = deep(|| self.copy_anew(shape, scope))?;
        self.copies.insert(shape, copy);
        Ok(copy)
    }

    fn copy_anew(&mut self, shape: ShapeId, scope: Scope) -> Solved<Ty> {
        let (head, parts) = match self.program.written[shape] {
            Shape::Base(base) => (Head::Base(base), Vec::new()),
            Shape::Bound(index) => (Head::Bound(index), Vec::new()),
            Shape::Arrow(from, effect, to) => {
                let [from, to] = [self.copy(from, scope)?, self.copy(to, scope)?];
                (Head::Arrow, vec![from, self.marked(effect), to])
            }
            Shape::Method(effect, arrow) => (Head::Method, vec![self.marked(effect), self.copy(arrow, scope)?]),
            Shape::Object(ref methods, rest) => return self.object(methods, rest, scope),
            Shape::Variable(_) | Shape::This(_) | Shape::Absent | Shape::Elided => {
                return Ok(self.solver.store.variable(scope));
            }
        };
        Ok(self.solver.store.add(head, &parts, self.place))
    }

    /// (type pro), and (row ext): the rest of a row lacks the labels before it.
    fn object(&mut self, methods: &'a [(Symbol, ShapeId)], variable: Option<ShapeId>, scope: Scope) -> Solved<Ty> {
        let rest = match variable {
            Some(variable) => self.copy(variable, self.context.row_scope())?,
            None => self.solver.store.add(Head::EmptyRow, &[], self.place),
        };
        let mut copies = Vec::new();
        for &(label, method) in methods {
            if !matches!(self.program.written[method], Shape::Absent) {
                copies.push((label, self.copy(method, scope)?));
            }
            self.solver.forbid(rest, Site { kind: Use::Extend, label, span: self.place, within: None })?;
        }
        let store = &mut self.solver.store;
        let row = store.row(&copies, rest, self.place);
        let written = store.add(Head::Object, &[row], self.place);
        let Some(variable) = variable.filter(|_| self.context.within.is_some()) else { return Ok(written) };
        // Self may be any extension, so it is not known to lack a method.
        let may_be_self = store.node(written).scope.reach == 0 && copies.len() == methods.len();
        let object = if may_be_self { store.variable(scope) } else { written };
        self.open.entry(variable).or_default().push(Open { methods, written, object });
        Ok(object)
    }

    /// The object types of one row variable are one type if they list the same labels. If not, one
    /// extends another, and so none is that of a self.
    fn settle(&mut self, objects: &[Open]) -> Solved {
        let labels = |open: &Open| open.methods.iter().map(|method| method.0).collect::<Vec<Symbol>>();
        let is_one = objects.windows(2).all(|pair| labels(&pair[0]) == labels(&pair[1]));
        let may_be_self = is_one && objects.iter().all(|open| open.object != open.written);
        for &Open { written, object, .. } in objects {
            let Some(method) = self.context.within.filter(|_| may_be_self) else {
                self.solver.expect(written, object, self.place, Role::Plain)?;
                continue;
            };
            let label = self.program.methods[method].label;
            let site = Site { kind: Use::Define, label, span: self.place, within: Some(method) };
            self.solver.expect(objects[0].object, object, self.place, Role::Plain)?;
            self.solver.demand(Demand::Fits { object, written }, site)?;
        }
        Ok(())
    }

    fn marked(&mut self, mark: Effect) -> Ty {
        let effect = self.solver.store.variable(Scope::default());
        match if mark == Effect::Unmarked { self.unmarked } else { mark } {
            Effect::Unmarked => {}
            Effect::Pure => self.solver.effects.pure.push((effect, Purity::Written(self.place))),
            Effect::Impure => self.solver.effects.operations.push((effect, Operation::Written, self.place)),
        }
        effect
    }
}
