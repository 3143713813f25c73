//! Which right sides OCaml allows in `let rec`: those that can be built before the names have values.
//!
//! One walk notes who uses which binding and how; the modes then spread along those uses.

use rustc_hash::FxHashMap;

use super::syntax::{
    Case, Expression, ExpressionKind as Kind, Item, ItemKind, Let, LetBinding, Module, ModuleKind, ModulePath,
    Parameter, Pattern, PatternKind,
};
use crate::deep;
use crate::text::{Span, Symbol, Symbols};

/// The calls that leave out a parameter, by the places of their functions. Each has the positions of the arguments
/// before that parameter, which it passes at once. It stores the others in a closure.
pub(super) type PartialCalls = FxHashMap<Span, Vec<usize>>;

/// The first right side of a `let rec` that needs a value of its group too early, if no call leaves out a parameter.
pub fn unguarded_recursion(group: &Let, symbols: &Symbols) -> Option<Span> {
    unguarded_among(group, symbols, &PartialCalls::default())
}

/// The same, where these calls do.
pub(super) fn unguarded_among(group: &Let, symbols: &Symbols, partial_calls: &PartialCalls) -> Option<Span> {
    let mut values = group.bindings.iter().filter(|binding| !is_function(binding)).peekable();
    values.peek()?;
    let (reference, stdlib) = (symbols.get("ref"), symbols.get("Stdlib"));
    let (scope, hidden, uses) = Default::default();
    let mut walk = Walk { partial_calls, reference, stdlib, scope, hidden, uses };
    for binding in group.bindings {
        walk.bind(&binding.pattern, GROUP, Size::Dynamic);
    }
    let offender = values.find(|binding| {
        walk.uses = vec![Vec::new(); 2];
        let size = walk.expression(binding.body, Context { user: RIGHT_SIDE, mode: Mode::Return });
        walk.mode_of_group() > if size == Size::Static { Mode::Guard } else { Mode::Unused }
    });
    offender.map(|binding| binding.body.span)
}

/// How much of a value is needed, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Unused,
    /// Under `fun` or `lazy`.
    Delay,
    /// Stored in a block, or thrown away.
    Guard,
    Return,
    Dereference,
}

impl Mode {
    /// The mode of a use at `inner` within something that is used at `self`.
    fn then(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Mode::Return, _) | (Mode::Guard, Mode::Delay | Mode::Dereference) => inner,
            _ => self,
        }
    }
}

/// Whether the size of a value is known before it is computed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Size {
    Static,
    Dynamic,
}

/// A value that has a name or is matched: an index into [`Walk::uses`].
type Bound = usize;
const RIGHT_SIDE: Bound = 0;
const GROUP: Bound = 1;

/// A place within the expression for `user`.
#[derive(Clone, Copy)]
struct Context {
    user: Bound,
    mode: Mode,
}

impl Context {
    fn under(self, mode: Mode) -> Context {
        Context { mode: self.mode.then(mode), ..self }
    }
}

struct Walk<'c> {
    partial_calls: &'c PartialCalls,
    reference: Option<Symbol>,
    stdlib: Option<Symbol>,
    scope: FxHashMap<Symbol, (Bound, Size)>,
    /// What each name in scope hides, innermost last.
    hidden: Vec<(Symbol, Option<(Bound, Size)>)>,
    uses: Vec<Vec<(Bound, Mode)>>,
}

impl Walk<'_> {
    fn mode_of_group(&self) -> Mode {
        let mut modes = vec![Mode::Unused; self.uses.len()];
        let mut work = vec![(RIGHT_SIDE, Mode::Return)];
        while let Some((bound, mode)) = work.pop() {
            if mode > modes[bound] {
                modes[bound] = mode;
                work.extend(self.uses[bound].iter().map(|&(used, inner)| (used, mode.then(inner))));
            }
        }
        modes[GROUP]
    }

    /// A new value, which is computed at `context` even if nothing uses it.
    fn fresh(&mut self, context: Context) -> Context {
        let user = self.uses.len();
        self.uses.push(Vec::new());
        self.note(user, context.under(Mode::Guard));
        Context { user, mode: Mode::Return }
    }

    fn note(&mut self, used: Bound, context: Context) {
        self.uses[context.user].push((used, context.mode));
    }

    /// Brings the variables of `pattern` into scope, and tells whether it looks into the value.
    fn bind(&mut self, pattern: &Pattern, bound: Bound, size: Size) -> bool {
        let mut inspects = false;
        let mut work = vec![pattern];
        while let Some(part) = work.pop() {
            inspects |= inspects_value(part);
            if let PatternKind::Variable(name) | PatternKind::Alias(_, name) | PatternKind::Unpack(Some(name)) =
                part.kind
            {
                self.declare(name.symbol, bound, if inspects { Size::Dynamic } else { size });
            }
            push_parts(part, &mut work);
        }
        inspects
    }

    fn declare(&mut self, name: Symbol, bound: Bound, size: Size) {
        self.hidden.push((name, self.scope.insert(name, (bound, size))));
    }

    /// Notes a use of the value or module `name`, if the walk has met its definition.
    fn name(&mut self, name: Symbol, context: Context) -> Size {
        let Some(&(bound, size)) = self.scope.get(&name) else { return Size::Dynamic };
        self.note(bound, context);
        size
    }

    fn path(&mut self, path: &ModulePath, context: Context) -> Size {
        let read = context.under(Mode::Dereference);
        deep(|| match path {
            ModulePath::Name(name) => self.name(name.symbol, context),
            ModulePath::Member(outer, _) => self.member(outer, context),
            ModulePath::Apply(functor, argument, _) => {
                self.path(argument, read);
                self.member(functor, context)
            }
        })
    }

    /// Notes that something is read out of the module at `path`.
    fn member(&mut self, path: &ModulePath, context: Context) -> Size {
        self.path(path, context.under(Mode::Dereference));
        Size::Dynamic
    }

    fn matched(&mut self, pattern: &Pattern, bound: Bound, size: Size, context: Context) {
        if self.bind(pattern, bound, size) {
            self.note(bound, context.under(Mode::Dereference));
        }
    }

    fn scoped<R>(&mut self, walk: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.hidden.len();
        let result = walk(self);
        for (name, hidden) in self.hidden.drain(outer..).rev() {
            match hidden {
                Some(hidden) => self.scope.insert(name, hidden),
                None => self.scope.remove(&name),
            };
        }
        result
    }

    fn all<'e, 'a: 'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expression<'a>>, context: Context) {
        for expression in expressions {
            self.expression(expression, context);
        }
    }

    fn expression(&mut self, expression: &Expression, context: Context) -> Size {
        deep(|| self.construct(expression.kind, context))
    }

    fn construct(&mut self, kind: Kind, context: Context) -> Size {
        let (stored, read) = (context.under(Mode::Guard), context.under(Mode::Dereference));
        match kind {
            Kind::Value(name) => {
                return match name.module {
                    Some(module) => self.member(module, context),
                    None => self.name(name.last.symbol, context),
                };
            }
            Kind::Annotated(inside, _) | Kind::Coerce(inside, ..) => return self.expression(inside, context),
            Kind::Within(item, body) => {
                return self.scoped(|walk| {
                    walk.item(item, context);
                    walk.expression(body, context)
                });
            }
            Kind::Let(group, body) => {
                let size = self.scoped(|walk| {
                    walk.group(group, context);
                    walk.expression(body, context)
                });
                return if is_match(group) { Size::Dynamic } else { size };
            }
            Kind::Pack(module) => return self.module(module, context),
            Kind::LetOperator(bindings, body) => self.scoped(|walk| {
                for binding in bindings {
                    walk.name(binding.operator.symbol, read);
                    walk.expression(binding.value, read);
                }
                let argument = walk.fresh(context);
                for binding in bindings {
                    walk.bind(&binding.pattern, argument.user, Size::Dynamic);
                }
                walk.all([body], context.under(Mode::Delay));
            }),
            Kind::Fun(parameters, body) => return self.function(parameters, body, context),
            Kind::Sequence([effects @ .., last]) => {
                self.all(effects.iter().copied(), stored);
                return self.expression(last, context);
            }
            Kind::Literal(_) | Kind::Unreachable | Kind::Hole(_) | Kind::Sequence([]) => {}
            Kind::Apply(function, [contents]) if self.is_ref(function) => self.all([contents.value], stored),
            Kind::Construct(_, argument) | Kind::Tag(_, argument) => self.all(argument, stored),
            Kind::Tuple(all) | Kind::List(all) | Kind::Array(all) => self.all(all.iter().copied(), stored),
            Kind::Record(original, fields) => {
                self.all(original, read);
                self.all(fields.iter().map(|(_, value)| value), stored);
            }
            Kind::Function(cases) => _ = self.cases(cases, context.under(Mode::Delay)),
            // OCaml makes no closure for `lazy x`.
            Kind::Lazy(inside) if matches!(bare(inside), Kind::Value(_)) => self.all([inside], context),
            Kind::Lazy(inside) => self.all([inside], context.under(Mode::Delay)),
            Kind::SetField(record, _, value) => self.all([record, value], read),
            Kind::While(condition, body) => {
                self.all([condition], read);
                self.all([body], stored);
            }
            Kind::For(counter, [first, last, body]) => {
                self.all([first, last], read);
                let count = self.fresh(context);
                self.case(counter, None, body, count.user, stored);
            }
            Kind::Apply(function, arguments) if self.partial_calls.contains_key(&function.span) => {
                let applied = &self.partial_calls[&function.span];
                self.all([function], if applied.is_empty() { stored } else { read });
                for (position, argument) in arguments.iter().enumerate() {
                    self.all([argument.value], if applied.contains(&position) { read } else { stored });
                }
                return Size::Static;
            }
            Kind::Apply(function, arguments) => {
                self.all(arguments.iter().map(|argument| argument.value).chain([function]), read)
            }
            Kind::Field(inside, _) | Kind::Assert(inside) => self.all([inside], read),
            Kind::If(condition, then, otherwise) => {
                self.all([condition], read);
                self.all(otherwise.into_iter().chain([then]), context);
            }
            Kind::Match(subject, cases) => {
                let matched = self.cases(cases, context);
                self.all([subject], matched);
            }
            Kind::Try(body, cases) => {
                self.cases(cases, context);
                self.all([body], context);
            }
        }
        match kind {
            Kind::Apply(function, [_]) if self.is_ref(function) => Size::Static,
            Kind::Apply(..)
            | Kind::Field(..)
            | Kind::Assert(_)
            | Kind::If(..)
            | Kind::Match(..)
            | Kind::Try(..)
            | Kind::LetOperator(..) => Size::Dynamic,
            _ => Size::Static,
        }
    }

    fn is_ref(&self, function: &Expression) -> bool {
        let Kind::Value(path) = function.kind else { return false };
        Some(path.last.symbol) == self.reference
            && match path.module {
                None => !self.scope.contains_key(&path.last.symbol),
                Some(ModulePath::Name(module)) => Some(module.symbol) == self.stdlib,
                _ => false,
            }
    }

    /// Brings the names of `group` into scope.
    fn group(&mut self, group: &Let, context: Context) {
        let values: Vec<_> = group.bindings.iter().map(|binding| (binding, self.fresh(context))).collect();
        if group.recursive {
            for (binding, value) in &values {
                self.bind(&binding.pattern, value.user, Size::Dynamic);
            }
        }
        let sizes: Vec<_> =
            values.iter().map(|(binding, value)| self.function(binding.parameters, binding.body, *value)).collect();
        for ((binding, value), size) in values.iter().zip(sizes) {
            self.matched(&binding.pattern, value.user, size, context);
        }
    }

    fn module(&mut self, module: &Module, context: Context) -> Size {
        deep(|| match module.kind {
            ModuleKind::Path(path) => self.path(path, context),
            ModuleKind::Structure(items) => {
                self.scoped(|walk| items.iter().for_each(|item| walk.item(item, context)));
                Size::Static
            }
            ModuleKind::Functor(_, body) => {
                self.module(body, context.under(Mode::Delay));
                Size::Static
            }
            ModuleKind::Apply(functor, argument) => {
                for part in argument.into_iter().chain([functor]) {
                    self.module(part, context.under(Mode::Dereference));
                }
                Size::Dynamic
            }
            ModuleKind::Constraint(inside, _) => self.module(inside, context),
            ModuleKind::Unpack(package) => self.expression(package, context),
        })
    }

    /// Brings the names of `item` into scope.
    fn item(&mut self, item: &Item, context: Context) {
        let bindings = match item.kind {
            ItemKind::Let(group) => return self.group(&group, context),
            ItemKind::Expression(effect) => return self.all([effect], context.under(Mode::Guard)),
            ItemKind::Open(module) | ItemKind::Include(module) => {
                match module.kind {
                    ModuleKind::Structure(items) => deep(|| items.iter().for_each(|item| self.item(item, context))),
                    _ => _ = self.module(module, context.under(Mode::Guard)),
                }
                return;
            }
            ItemKind::Module(binding) => std::slice::from_ref(binding),
            ItemKind::RecursiveModules(bindings) => bindings,
            _ => return,
        };
        let values: Vec<_> = bindings.iter().map(|binding| (binding, self.fresh(context))).collect();
        if let ItemKind::RecursiveModules(_) = item.kind {
            for (binding, value) in &values {
                self.declare(binding.name.symbol, value.user, Size::Dynamic);
            }
        }
        for (binding, value) in values {
            let size = self.module(&binding.module, value);
            self.declare(binding.name.symbol, value.user, size);
        }
    }

    fn function(&mut self, parameters: &[Parameter], body: &Expression, context: Context) -> Size {
        if !takes_value(parameters) {
            return self.expression(body, context);
        }
        self.scoped(|walk| {
            let argument = walk.fresh(context);
            for parameter in parameters {
                if let Parameter::Value { pattern, default, .. } = parameter {
                    walk.all(*default, context.under(Mode::Delay));
                    walk.bind(pattern, argument.user, Size::Dynamic);
                }
            }
            walk.expression(body, context.under(Mode::Delay));
        });
        Size::Static
    }

    /// Gives the context of the value that the cases match.
    fn cases(&mut self, cases: &[Case], context: Context) -> Context {
        let subject = self.fresh(context);
        for case in cases {
            self.case(&case.pattern, case.guard, case.body, subject.user, context);
        }
        subject
    }

    fn case(
        &mut self,
        pattern: &Pattern,
        guard: Option<&Expression>,
        body: &Expression,
        subject: Bound,
        context: Context,
    ) {
        self.scoped(|walk| {
            walk.matched(pattern, subject, Size::Dynamic, context);
            walk.all(guard, context.under(Mode::Dereference));
            walk.all([body], context);
        });
    }
}

/// Whether the outermost form of `pattern` looks into the value.
fn inspects_value(pattern: &Pattern) -> bool {
    use PatternKind::*;
    !matches!(
        pattern.kind,
        Any | Variable(_) | Unpack(_) | Alias(..) | Annotated(..) | Open(..) | Exception(_) | Effect(..) | Or(_)
    )
}

fn push_parts<'a>(pattern: &Pattern<'a>, work: &mut Vec<&'a Pattern<'a>>) {
    use PatternKind::*;
    match pattern.kind {
        Any | Variable(_) | Literal(_) | Tags(_) | Unpack(_) => {}
        Construct(_, inside) | Tag(_, inside) => work.extend(inside),
        Alias(inside, _)
        | Annotated(inside, _)
        | Open(_, inside)
        | Exception(inside)
        | Lazy(inside)
        | Existentials(_, inside) => work.push(inside),
        Effect(effect, continuation) => work.extend([effect, continuation]),
        Tuple(all) | List(all) | Array(all) | Or(all) => work.extend(all),
        Record(fields) => work.extend(fields.iter().map(|(_, field)| field)),
    }
}

/// Whether OCaml reads this local `let` as a `match`: it has one pattern, and a constructor in it.
fn is_match(group: &Let) -> bool {
    let Let { recursive: false, bindings: [only] } = group else { return false };
    let mut work = vec![&only.pattern];
    while let Some(part) = work.pop() {
        if matches!(part.kind, PatternKind::Construct(..) | PatternKind::List(_)) {
            return true;
        }
        push_parts(part, &mut work);
    }
    false
}

/// Whether the right side is a function, which any `let rec` allows.
pub fn is_function(binding: &LetBinding) -> bool {
    takes_value(binding.parameters) || matches!(bare(binding.body), Kind::Fun(..) | Kind::Function(_))
}

fn takes_value(parameters: &[Parameter]) -> bool {
    parameters.iter().any(|parameter| matches!(parameter, Parameter::Value { .. }))
}

/// An expression without what only speaks of types.
pub fn bare<'a>(mut expression: &Expression<'a>) -> Kind<'a> {
    loop {
        match expression.kind {
            Kind::Annotated(inside, _) | Kind::Coerce(inside, ..) => expression = inside,
            Kind::Fun(parameters, inside) if !takes_value(parameters) => expression = inside,
            kind => return kind,
        }
    }
}
