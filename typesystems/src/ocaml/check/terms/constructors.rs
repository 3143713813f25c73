//! Constructors, in expressions and in patterns. The type that is known at a place chooses among
//! those of one name, and otherwise the latest does.

use std::rc::Rc;

use super::super::Checker;
use super::super::modules::scope::Entity;
use super::super::types::instances::{Types, Variables};
use super::Goal;
use super::hints::Decider;
use super::outline::Test;
use super::patterns::{Bindable, Mode, Variable};
use crate::engine::graph::{Head, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason, Role, Rule};
use crate::ocaml::model::path::{Form, Path, TUPLE};
use crate::ocaml::model::signature::{DataConstructor, Declaration, Kind, Member};
use crate::ocaml::syntax::{Expression, ExpressionKind, LongName, Pattern, PatternKind, Word};
use crate::text::{Span, Symbol};

/// A constructor at one place.
struct Chosen {
    member: Member,
    declaration: Rc<Declaration>,
}

impl Chosen {
    fn constructor(&self) -> &DataConstructor {
        &self.declaration.constructors()[self.member.position as usize]
    }
}

fn plain_name(symbol: Symbol, span: Span) -> LongName<'static> {
    LongName { module: None, last: Word { symbol, span } }
}

/// The last byte of a list, which stands for its `[]`.
fn end_of(list: Span) -> Span {
    Span { start: list.end - 1, ..list }
}

impl Checker<'_> {
    /// The constructor or label that a name means in the type `known`, if that is known.
    #[inline(always)]
    pub(super) fn member_of(&mut self, space: Space, name: &LongName, known: Option<Path>) -> Option<Member> {
        let latest = if let Some(Entity::Member(member)) = self.look_up(space, name) { Some(member) } else { None };
        match (latest, known) {
            (Some(member), None) => Some(member),
            (Some(member), Some(known)) if self.tables.paths[member.owner].form == Form::Normal(known) => Some(member),
            _ => self.other_member(space, name, known).or(latest).or_else(|| {
                self.resolve(space, name);
                None
            }),
        }
    }

    /// A type reaches its own constructors and labels, even those that are hidden or out of scope.
    #[inline(never)]
    fn other_member(&mut self, space: Space, name: &LongName, known: Option<Path>) -> Option<Member> {
        let owner = known?;
        if let Some(member) =
            self.namesakes(space, name).into_iter().find(|member| self.head_of(member.owner) == Some(owner))
        {
            return Some(member);
        }
        let id = self.declaration(owner).filter(|_| name.module.is_none())?;
        let declaration = &self.declarations[id];
        let position = *declaration.positions.get(&name.last.symbol).filter(|_| declaration.member_space() == space)?;
        Some(Member { owner, declaration: id, position })
    }

    /// The constructor of the type that chooses for a name.
    #[inline(always)]
    pub(super) fn chooser(&mut self, ty: Type, space: Space, name: &LongName, decider: Decider) -> Option<Path> {
        if self.attempt.rules.is_careful && !self.engine.is_solved() && self.namesakes(space, name).len() != 1 {
            self.learn(ty, name.last.span);
        }
        if let Head::Apply(path) = self.deciding(ty, name.last.span, decider).head { Some(path) } else { None }
    }

    fn constructor(&mut self, name: &LongName, expected: Type) -> Option<Chosen> {
        let known = self.chooser(expected, Space::Constructor, name, Decider::Expected);
        let member = self.member_of(Space::Constructor, name, known)?;
        self.choose(|it| _ = it.constructors.insert(name.last.span, member));
        Some(Chosen { member, declaration: self.declarations[member.declaration].clone() })
    }

    /// Requires `expected` to be the declared type of a member, and gives the parameters of that type.
    #[inline(always)]
    pub(super) fn expect_owner(
        &mut self,
        owner: Path,
        declaration: &Declaration,
        span: Span,
        expected: Type,
        reason: Reason,
    ) -> Variables {
        if let Form::Normal(normal) = self.tables.paths[owner].form
            && let Some(node) = self.with_shape(expected, normal, declaration.arity())
        {
            return Variables::of(self.engine.graph.parts(node));
        }
        self.unify_with_owner(owner, declaration, span, expected, reason)
    }

    #[inline(never)]
    fn unify_with_owner(
        &mut self,
        owner: Path,
        declaration: &Declaration,
        span: Span,
        expected: Type,
        reason: Reason,
    ) -> Variables {
        if let Form::Normal(normal) = self.tables.paths[owner].form {
            return Variables::of(&self.split(expected, normal, declaration.arity(), span, reason));
        }
        let parameters: Types = (0..declaration.arity()).map(|_| self.engine.fresh()).collect();
        let (found, mut variables) = (self.apply(owner, &parameters, span), Variables::of(&parameters));
        self.impose_constraints(declaration, &mut variables, span);
        self.expect(span, expected, found, reason);
        variables
    }

    /// Requires `expected` to be what a constructor builds.
    fn expect_result(&mut self, chosen: &Chosen, span: Span, expected: Type, reason: Reason) -> Variables {
        let Some(result) = chosen.constructor().result else {
            return self.expect_owner(chosen.member.owner, &chosen.declaration, span, expected, reason);
        };
        let mut variables = Variables::default();
        let found = self.instance(result, &mut variables, span);
        self.expect(span, expected, found, reason);
        variables
    }

    /// The types of a constructor's arguments. An inline record is one argument.
    /// `whole` is the type that it builds, which serves again for a part such as the tail of a list.
    #[inline]
    fn argument_types(&mut self, chosen: &Chosen, whole: Type, variables: &mut Variables, span: Span) -> Types {
        let (constructor, mut types) = (chosen.constructor(), Types::new());
        if let Some(record) = &constructor.inline_record {
            types.push(self.inline_record_type(record, variables));
        }
        let shares_whole = constructor.result.is_none() && !self.attempt.rules.is_careful;
        for &argument in &constructor.arguments {
            let is_whole = shares_whole
                && self.templates.as_applied(argument, chosen.declaration.arity()) == Some(chosen.member.owner);
            types.push(if is_whole { whole } else { self.instance(argument, variables, span) });
        }
        types
    }

    /// Reports a constructor that is given another number of arguments than it takes. Says whether they fit.
    #[inline]
    fn check_arity(&mut self, chosen: &Chosen, expected: usize, found: usize, span: Span) -> bool {
        if expected != found {
            self.report_arity(chosen, expected, found, span);
        }
        expected == found
    }

    #[cold]
    fn report_arity(&mut self, chosen: &Chosen, expected: usize, found: usize, span: Span) {
        let name = self.text(chosen.constructor().name);
        let owner = self.path_text(chosen.member.owner);
        let constructor = [&owner[..owner.rfind('.').map_or(0, |dot| dot + 1)], name].concat();
        self.report(span, ErrorKind::ConstructorArity { constructor, expected, found });
    }

    pub(super) fn check_public(&mut self, owner: Path, declaration: &Declaration, span: Span) {
        if declaration.is_private {
            self.report(span, ErrorKind::PrivateType(self.path_text(owner)));
        }
    }

    /// `C argument`. Its last argument is left as the next goal, so that a long `a :: b :: …` needs no stack.
    pub(super) fn construct<'e>(
        &mut self,
        name: &LongName,
        argument: Option<&'e Expression<'e>>,
        span: Span,
        expected: Type,
        reason: Reason,
    ) -> Option<Goal<'e>> {
        let Some(chosen) = self.constructor(name, expected) else {
            return Some((argument?, self.engine.fresh(), Reason::Context));
        };
        let constructor = chosen.constructor();
        let arity = constructor.arguments.len() + usize::from(constructor.inline_record.is_some());
        let arguments = match argument {
            Some(&Expression { kind: ExpressionKind::Tuple(parts), .. }) if arity != 1 => parts,
            _ => argument.as_slice(),
        };
        if !self.check_arity(&chosen, arity, arguments.len(), name.last.span) {
            return Some((argument?, self.engine.fresh(), Reason::Context));
        }
        let mut variables = self.expect_result(&chosen, span, expected, reason);
        self.check_public(chosen.member.owner, &chosen.declaration, span);
        let (&last, others) = arguments.split_last()?;
        let types = self.argument_types(&chosen, expected, &mut variables, name.last.span);
        if constructor.inline_record.is_some() {
            self.inline_record(last, chosen.member, types[0]);
            return None;
        }
        let reason_of = |position: usize| {
            if name.last.symbol == self.modules.cons {
                Reason::Role(name.last.span, Role::ListElement)
            } else {
                Reason::Argument(name.last.span, position as u32 + 1)
            }
        };
        let reasons = (reason_of(0), reason_of(others.len()));
        for (position, (argument, &ty)) in others.iter().zip(&types).enumerate() {
            self.check_argument(
                argument,
                ty,
                if position == 0 { reasons.0 } else { Reason::Argument(name.last.span, position as u32 + 1) },
            );
        }
        if let ExpressionKind::Construct(..) = last.kind {
            return Some((last, types[others.len()], reasons.1));
        }
        self.check_argument(last, types[others.len()], reasons.1);
        None
    }

    /// The types of the head and the tail of a cell of a list.
    fn head_and_tail(
        &mut self,
        chosen: &Chosen,
        whole: Type,
        variables: &mut Variables,
        span: Span,
    ) -> Option<(Type, Type)> {
        let mut types = self.argument_types(chosen, whole, variables, span);
        if let [pair] = types[..] {
            types = self.split(pair, TUPLE, 2, span, Reason::Context);
        }
        self.check_arity(chosen, types.len(), 2, span).then(|| (types[0], types[1]))
    }

    /// `[a; b]` is `a :: b :: []`, with whichever `::` and `[]` the types choose.
    pub(super) fn list(&mut self, elements: &[&Expression], span: Span, mut expected: Type, mut reason: Reason) {
        let role = Reason::Role(elements[0].span, Role::ListElement);
        let mut of_plain_list: Option<Type> = None;
        for element in elements {
            let head = of_plain_list.or_else(|| {
                let cons = self.constructor(&plain_name(self.modules.cons, span), expected)?;
                let mut variables = self.expect_result(&cons, span, expected, reason);
                self.check_public(cons.member.owner, &cons.declaration, span);
                let (head, tail) = self.head_and_tail(&cons, expected, &mut variables, span)?;
                (expected, reason) = (tail, role);
                // Each cell of an ordinary list has the types of the first.
                of_plain_list = (cons.member.owner == self.modules.built_in.list).then_some(head);
                Some(head)
            });
            let head = head.unwrap_or_else(|| self.engine.fresh());
            self.check_argument(element, head, role);
        }
        self.construct(&plain_name(self.modules.nil, end_of(span)), None, span, expected, reason);
    }

    /// Requires `expected` to be what a constructor builds, in a pattern: a GADT's may assume equations for that.
    fn match_result(&mut self, chosen: &Chosen, span: Span, expected: Type, reason: Reason, mode: Mode) -> Variables {
        let Some(result) = chosen.constructor().result else {
            return self.expect_result(chosen, span, expected, reason);
        };
        let mut variables = Variables::default();
        let found = self.instance(result, &mut variables, span);
        // An equation is about the arguments of a type, so the value must already have the constructor's type.
        let head = self.head(expected).head;
        let is_own_type = head == Head::Variable || head == self.head(found).head;
        self.attempt.patterns.has_gadt |= mode.existential_level.is_some();
        match mode.existential_level {
            Some(level) if is_own_type => self.refine(span, expected, found, reason, level),
            _ => self.expect(span, expected, found, reason),
        }
        if mode.existential_level.is_none() && self.has_existentials(chosen.constructor()) {
            self.report(span, ErrorKind::Malformed(Rule::ExistentialPlace));
        }
        variables.hide_the_rest(mode.existential_level.unwrap_or(self.engine.level));
        variables
    }

    fn has_existentials(&self, constructor: &DataConstructor) -> bool {
        let Some(result) = constructor.result else { return false };
        let visible: Vec<u32> = self.templates.variables(result).collect();
        let in_record = constructor.inline_record.iter().flat_map(|record| self.inline_variables(record));
        constructor
            .arguments
            .iter()
            .flat_map(|&it| self.templates.variables(it))
            .chain(in_record)
            .any(|it| !visible.contains(&it))
    }

    fn test_of(&mut self, chosen: &Chosen) -> Test {
        let owner = self.declaration(chosen.member.owner).map(|id| &self.declarations[id].kind);
        if let Some(Kind::Extensible) = owner {
            return Test::Open(u64::from(chosen.constructor().name.into_inner().get()));
        }
        Test::Constructor(chosen.member.position, chosen.declaration.constructors().len() as u32)
    }

    fn outline_constructor(&mut self, chosen: &Chosen, parts: usize) {
        if self.attempt.patterns.outline.is_some() {
            let test = self.test_of(chosen);
            self.outline(test, parts);
        }
    }

    /// A new value of a constructor with these arguments, unless it could not be built.
    fn rebuild(&mut self, chosen: &Chosen, arguments: &[Type], span: Span) -> Option<Type> {
        if chosen.declaration.is_private || self.has_existentials(chosen.constructor()) {
            return None;
        }
        let rebuilt = self.engine.fresh();
        let mut variables = self.expect_result(chosen, span, rebuilt, Reason::Context);
        for (ty, &argument) in self.argument_types(chosen, rebuilt, &mut variables, span).into_iter().zip(arguments) {
            self.expect(span, ty, argument, Reason::Context);
        }
        Some(rebuilt)
    }

    pub(super) fn constructor_pattern(
        &mut self,
        name: &LongName,
        argument: Option<&Pattern>,
        span: Span,
        expected: Type,
        reason: Reason,
        mode: Mode,
    ) -> Option<Type> {
        let (existentials, argument): (&[Word], _) = match argument {
            Some(&Pattern { kind: PatternKind::Existentials(names, inner), .. }) => (names, Some(inner)),
            _ => (&[], argument),
        };
        let chosen = self.constructor(name, expected);
        let arity = chosen
            .as_ref()
            .map(|it| it.constructor().arguments.len() + usize::from(it.constructor().inline_record.is_some()));
        // An annotation on all the arguments, as in `C (a, b : t * u)`, is no argument of its own.
        let (annotation, bare) = match argument.map(|it| it.kind) {
            Some(PatternKind::Annotated(inner, written)) if arity > Some(1) || !existentials.is_empty() => {
                (Some(written), Some(inner))
            }
            _ => (None, argument),
        };
        let is_wildcard = matches!(bare, Some(Pattern { kind: PatternKind::Any, .. }));
        let parts = match bare {
            Some(Pattern { kind: PatternKind::Tuple(parts), .. }) if arity != Some(1) => parts,
            Some(only) => std::slice::from_ref(only),
            None => &[],
        };
        let Some(chosen) =
            chosen.filter(|it| is_wildcard || self.check_arity(it, arity.unwrap_or(0), parts.len(), name.last.span))
        else {
            let types = parts.iter().map(|_| self.engine.fresh()).collect();
            self.part_patterns(parts, types, Reason::Context, mode.opaque());
            return None;
        };
        let mut variables = self.match_result(&chosen, span, expected, reason, mode);
        let mut types = self.argument_types(&chosen, expected, &mut variables, name.last.span);
        match annotation {
            Some(written) => self.annotate_arguments(existentials, written, &types, mode),
            None if !existentials.is_empty() => self.report(span, ErrorKind::Malformed(Rule::ExistentialNames)),
            None => {}
        }
        if is_wildcard {
            types.iter().for_each(|_| self.outline(Test::Any, 0));
        } else {
            let inline = chosen.constructor().inline_record.as_ref().map(|_| chosen.member);
            types =
                self.part_patterns(parts, types, Reason::Argument(name.last.span, 1), Mode { inline, ..mode.within() });
        }
        self.outline_constructor(&chosen, types.len());
        if mode.rebuilds { self.rebuild(&chosen, &types, span) } else { None }
    }

    /// `C (type a) (p : t)`: each name stands for one existential type of the arguments.
    fn annotate_arguments(
        &mut self,
        names: &[Word],
        written: &crate::ocaml::syntax::Type,
        arguments: &[Type],
        mode: Mode,
    ) {
        let mut named = Vec::new();
        for &word in names {
            let ty = self.engine.fresh();
            self.bind_abstract_type(word, ty);
            let entity = self.look_up(Space::Type, &plain_name(word.symbol, word.span));
            self.attempt
                .patterns
                .variables
                .extend(entity.map(|it| Variable { word, meaning: Bindable::Other(Space::Type, it) }));
            named.push((word, ty));
        }
        let annotation = self.annotation(written);
        let whole = if let [only] = *arguments { only } else { self.apply(TUPLE, arguments, written.span) };
        self.expect(written.span, whole, annotation, Reason::Context);
        for (word, ty) in named {
            let node = self.engine.graph.node(ty);
            match node.head {
                Head::Rigid(variable) if Some(node.level) == mode.existential_level => {
                    let rigid = &mut self.tables.rigids[variable];
                    (rigid.name, rigid.kind) = (word.symbol, super::super::RigidKind::Abstract);
                }
                // Since OCaml 5.3 a name may also stand for a type that the constructor determines.
                Head::Variable => self.report(word.span, ErrorKind::Malformed(Rule::ExistentialNames)),
                _ => {}
            }
        }
    }

    pub(super) fn list_pattern(
        &mut self,
        elements: &[Pattern],
        span: Span,
        mut expected: Type,
        mut reason: Reason,
        mode: Mode,
    ) -> Option<Type> {
        let role = Reason::Role(elements[0].span, Role::ListElement);
        let mut cells = Vec::new();
        for element in elements {
            let cons = self.constructor(&plain_name(self.modules.cons, span), expected)?;
            let mut variables = self.match_result(&cons, span, expected, reason, mode);
            let (head, tail) = self.head_and_tail(&cons, expected, &mut variables, span)?;
            let head = self.pattern(element, head, role, mode.within());
            if mode.rebuilds || self.attempt.patterns.outline.is_some() {
                cells.push((cons, head, expected));
            }
            (expected, reason) = (tail, role);
        }
        let nil = plain_name(self.modules.nil, end_of(span));
        let mut rest = self.constructor_pattern(&nil, None, span, expected, reason, mode.within()).unwrap_or(expected);
        for (cons, head, whole) in cells.into_iter().rev() {
            self.outline_constructor(&cons, 2);
            let is_rebuilt = mode.rebuilds && cons.constructor().arguments.len() == 2;
            rest = if is_rebuilt { self.rebuild(&cons, &[head, rest], span) } else { None }.unwrap_or(whole);
        }
        mode.rebuilds.then_some(rest)
    }
}
