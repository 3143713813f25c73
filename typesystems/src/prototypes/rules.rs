//! The rules of the paper's Appendix B. Each term is checked against the type expected of it.

use index_vec::{IndexVec, index_vec};

use super::error::Solved;
use super::solve::{Demand, Solver, This};
use super::store::{Head, Scope, Ty};
use super::written::import;
use super::{
    Annotation, Base, Effect, Expr, ExprId, Message, Method, MethodId, Operation, Prototypes, Purity, Role, Site, Type,
    TypeError, TypeErrorKind, Use,
};
use crate::blue::term::Name;
use crate::calculus::Operator;
use crate::text::Span;
use crate::{DEPTH_LIMIT, deep};

/// The type of a program is cut after this many methods.
const MOST_METHODS: usize = 2_000_000;

/// A type of the program, with each effect pure unless it cannot be, or why there is none.
pub type Typing = Result<Type, Box<TypeError>>;

/// Infers the types and effects of a program.
pub fn infer(program: &Prototypes) -> Typing {
    let mut solver = Solver { terms: program.terms.len() + program.written.len(), ..Solver::default() };
    let context = Context { level: 0, within: None, effect: solver.store.variable(Scope::default()) };
    let mut rules = Rules { program, solver, names: index_vec![None; program.binders.len()], depth: 0 };
    let ty = rules.infer(program.root(), context)?;
    let impure = rules.solver.finish()?;
    let mut ty = rules.solver.store.export(ty, &impure, MOST_METHODS);
    ty.show_absences(rules.solver.absences(), MOST_METHODS);
    Ok(ty)
}

/// Where a term stands.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// How many methods are around it, and the innermost.
    level: u32,
    pub within: Option<MethodId>,
    /// The latent effect of the function or guard around it.
    effect: Ty,
}

impl Context {
    /// The scope of a term's type.
    pub fn scope(self) -> Scope {
        Scope { level: self.level, reach: 0 }
    }

    /// The scope of a row or a method directly under the `pro` of a term's type.
    pub fn row_scope(self) -> Scope {
        self.scope().of_part(Head::Object, 0)
    }
}

struct Rules<'a> {
    program: &'a Prototypes,
    solver: Solver,
    names: IndexVec<Name, Option<Ty>>,
    depth: u32,
}

impl Rules<'_> {
    fn infer(&mut self, term: ExprId, context: Context) -> Solved<Ty> {
        let ty = self.solver.store.variable(context.scope());
        self.check(term, ty, Role::Plain, context).map(|()| ty)
    }

    fn check(&mut self, term: ExprId, expected: Ty, role: Role, context: Context) -> Solved {
        if self.depth >= DEPTH_LIMIT {
            return Err(TypeErrorKind::TooDeep.into());
        }
        self.depth += 1;
        let checked = deep(|| self.check_chain(term, expected, role, context));
        self.depth -= 1;
        checked
    }

    /// The rules that pass the expected type on to their last part. It is a loop, as a chain is no nesting.
    fn check_chain(&mut self, mut term: ExprId, mut expected: Ty, mut role: Role, mut context: Context) -> Solved {
        loop {
            let place = self.program.spans[term];
            term = match self.program.terms[term] {
                // (exp abs), where the latent effect is at least that of the body.
                Expr::Lambda(name, body) => {
                    let arrow = self.solver.arrow(context.scope(), place);
                    let [parameter, effect, result] = self.parts(arrow);
                    self.solver.expect(expected, arrow, place, role)?;
                    let (own, binder) = (self.bind(name, context)?, self.program.binders[name].span);
                    self.solver.expect(parameter, own, binder, Role::Plain)?;
                    (expected, role, context.effect) = (result, role.after_parameter(), effect);
                    body
                }
                Expr::Let(name, bound, body) => {
                    let ty = self.bind(name, context)?;
                    self.check(bound, ty, Role::Plain, context)?;
                    body
                }
                Expr::Sequence(first, rest) => self.infer(first, context).map(|_| rest)?,
                Expr::If(condition, yes, no) => {
                    self.check_base(condition, Base::Bool, context)?;
                    self.check(yes, expected, role, context)?;
                    no
                }
                _ => {
                    let found = self.synthesise(term, context)?;
                    return self.solver.expect(expected, found, place, role);
                }
            };
        }
    }

    fn synthesise(&mut self, term: ExprId, context: Context) -> Solved<Ty> {
        let place = self.program.spans[term];
        Ok(match self.program.terms[term] {
            Expr::Name(name) => self.look_up(name, context)?,
            // (exp const)
            Expr::Nil => self.base(Base::Unit, place),
            Expr::Integer(_) => self.base(Base::Int, place),
            Expr::Boolean(_) => self.base(Base::Bool, place),
            Expr::Not => self.constant(&[Base::Bool], Base::Bool, place),
            Expr::Operator(operator) => self.constant(&[Base::Int; 2], result_of(operator), place),
            Expr::Operate(operator, left, right) => {
                self.check_base(left, Base::Int, context)?;
                self.check_base(right, Base::Int, context)?;
                self.base(result_of(operator), place)
            }
            // (exp app)
            Expr::Apply(function, argument) => {
                let (found, arrow) = (self.infer(function, context)?, self.solver.arrow(context.scope(), place));
                let [parameter, effect, result] = self.parts(arrow);
                self.solver.expect(arrow, found, self.program.spans[function], Role::Function)?;
                self.check(argument, parameter, Role::Plain, context)?;
                self.solver.effects.calls.push((effect, context.effect, place));
                result
            }
            // (empty object), and (pro ext) for all the methods at once.
            Expr::Object(ref methods) => {
                self.solver.effects.operations.push((context.effect, Operation::Create, place));
                let empty = self.solver.store.add(Head::EmptyRow, &[], place);
                self.extend(empty, methods, place, context)?
            }
            // (pro ext)
            Expr::Extend(base, method) => {
                self.solver.effects.operations.push((context.effect, Operation::Extend, place));
                let (object, row) = (self.infer(base, context)?, self.solver.store.variable(context.row_scope()));
                let site = self.site(Use::Extend, method, context);
                self.solver.demand(Demand::Extensible { object, row }, site)?;
                self.solver.forbid(row, site)?;
                self.extend(row, &[method], place, context)?
            }
            // (pro ov)
            Expr::Override(base, method) => {
                self.solver.effects.operations.push((context.effect, Operation::Override, place));
                let object = self.infer(base, context)?;
                self.define(&[method], Use::Override, object, context).map(|()| object)?
            }
            Expr::Send(receiver, message, argument) => self.send(receiver, message, argument, place, context)?,
            Expr::Annotated(inner, annotation) => {
                let ty = self.import(annotation, Effect::Unmarked, context)?.0;
                self.check(inner, ty, Role::Plain, context).map(|()| ty)?
            }
            Expr::Lambda(..) | Expr::Let(..) | Expr::Sequence(..) | Expr::If(..) => self.infer(term, context)?,
        })
    }

    /// (pro ⇐s synch) and (pro ⇐a asynch)
    fn send(&mut self, to: ExprId, message: Message, argument: ExprId, place: Span, context: Context) -> Solved<Ty> {
        let Message { label, span, is_synchronous } = message;
        let object = self.infer(to, context)?;
        let [first_effect, arrow] =
            self.open(object, Site { kind: Use::Send, label, span, within: context.within }, context)?;
        let [parameter, effect, result] = self.parts(arrow);
        self.check(argument, parameter, Role::Argument(label), context)?;
        if is_synchronous {
            self.solver.effects.calls.extend([first_effect, effect].map(|callee| (callee, context.effect, place)));
            return Ok(result);
        }
        self.solver.effects.operations.push((context.effect, Operation::Post, place));
        Ok(self.base(Base::Unit, place))
    }

    /// The effect of taking self and the arrow of a method, with the object's type for `t`.
    fn open(&mut self, object: Ty, site: Site, context: Context) -> Solved<[Ty; 2]> {
        let opened = self.solver.method(context.scope(), site.span);
        let parts = self.parts(opened);
        self.solver.demand(Demand::Has { object, opened }, site).map(|()| parts)
    }

    /// The type of an object with these methods on top of a row. Each may send to all of them.
    fn extend(&mut self, rest: Ty, methods: &[MethodId], place: Span, context: Context) -> Solved<Ty> {
        let written = methods.iter().map(|&method| self.program.methods[method]);
        let mut declared: Vec<_> =
            written.map(|it| (it.label, self.solver.method(context.row_scope(), it.span))).collect();
        declared.sort_unstable_by_key(|method| method.0);
        let row = self.solver.store.row(&declared, rest, place);
        let object = self.solver.store.add(Head::Object, &[row], place);
        self.define(methods, Use::Define, object, context).map(|()| object)
    }

    /// The premises on bodies and guards, which hold for every extension of `host` as self.
    /// The guards come last, so that one which asks a later method for the wrong type is blamed.
    fn define(&mut self, methods: &[MethodId], kind: Use, host: Ty, outer: Context) -> Solved {
        let last_host = self.solver.host(host);
        let within = |method| Context { level: outer.level + 1, within: Some(method), ..outer };
        for &method in methods {
            let (Method { span, body, .. }, context) = (self.program.methods[method], within(method));
            let this = self.solver.store.add_in(context.scope(), Head::This(method), &[], span);
            self.solver.selves.insert(method, This { ty: this, host, last_host, outer: outer.within });
            let [effect, arrow] = self.open(this, self.site(kind, method, outer), context)?;
            let expected = self.solver.store.add(Head::Arrow, &[this, effect, arrow], span);
            self.check(body, expected, Role::Body(kind, 2), context)?;
        }
        for &method in methods {
            let Some(guard) = self.program.methods[method].guard else { continue };
            let (effect, place) = (self.solver.store.variable(Scope::default()), self.program.spans[guard]);
            self.solver.effects.pure.push((effect, Purity::Guard(method)));
            let parts = [self.solver.selves[&method].ty, effect, self.base(Base::Bool, place)];
            let expected = self.solver.store.add(Head::Arrow, &parts, place);
            self.check(guard, expected, Role::Guard(1), Context { effect, ..within(method) })?;
        }
        Ok(())
    }

    fn site(&self, kind: Use, method: MethodId, context: Context) -> Site {
        let Method { label, span, .. } = self.program.methods[method];
        Site { kind, label, span, within: context.within }
    }

    fn bind(&mut self, name: Name, context: Context) -> Solved<Ty> {
        let ty = match self.program.binders[name].annotation {
            Some(annotation) => self.import(annotation, Effect::Unmarked, context)?.0,
            None => self.solver.store.variable(context.scope()),
        };
        Ok(*self.names[name].insert(ty))
    }

    fn import(&mut self, annotation: Annotation, unmarked: Effect, context: Context) -> Solved<(Ty, bool)> {
        import(self.program, &mut self.solver, annotation, unmarked, context)
    }

    /// (exp projection), and (exp const) for a `val`, whose variables are new at each use.
    fn look_up(&mut self, name: Name, context: Context) -> Solved<Ty> {
        match (self.names[name], self.program.binders[name].annotation) {
            (Some(ty), _) => Ok(ty),
            (None, None) => self.bind(name, context),
            (None, Some(annotation)) => {
                let (ty, has_variables) = self.import(annotation, Effect::Pure, context)?;
                self.names[name] = (!has_variables).then_some(ty);
                Ok(ty)
            }
        }
    }

    fn check_base(&mut self, term: ExprId, base: Base, context: Context) -> Solved {
        let expected = self.base(base, self.program.spans[term]);
        self.check(term, expected, Role::Plain, context)
    }

    fn base(&mut self, base: Base, origin: Span) -> Ty {
        self.solver.store.add(Head::Base(base), &[], origin)
    }

    /// (exp const) for an operator.
    fn constant(&mut self, parameters: &[Base], result: Base, origin: Span) -> Ty {
        parameters.iter().rfold(self.base(result, origin), |result, &parameter| {
            let parts = [self.base(parameter, origin), self.solver.store.variable(Scope::default()), result];
            self.solver.store.add(Head::Arrow, &parts, origin)
        })
    }

    /// The parts of a node that is known to have `N`.
    fn parts<const N: usize>(&mut self, ty: Ty) -> [Ty; N] {
        let node = self.solver.store.node(ty);
        std::array::from_fn(|index| self.solver.store.part(node, index))
    }
}

impl Role {
    /// The role of the body of a function that has this one.
    fn after_parameter(self) -> Role {
        match self {
            Role::Guard(left @ 1..) => Role::Guard(left - 1),
            Role::Body(kind, left @ 1..) => Role::Body(kind, left - 1),
            _ => Role::Plain,
        }
    }
}

fn result_of(operator: Operator) -> Base {
    if matches!(operator, Operator::Equal | Operator::Less) { Base::Bool } else { Base::Int }
}
