//! Which right sides OCaml allows in `let rec`: those that can be built before the names have values.
//!
//! One walk notes who uses which binding and how; the modes then spread along those uses.

use blue_typesystems::deep;
use blue_typesystems::text::{Span, Symbol, Symbols};
use rustc_hash::FxHashMap;

use super::ast::{Case, Expression, ExpressionKind as Kind, Let, LetBinding, Parameter, Pattern, PatternKind};

/// The first right side of a `let rec` that needs a value of its group too early.
pub(crate) fn unguarded_recursion(group: &Let, symbols: &Symbols) -> Option<Span> {
    let mut values = group.bindings.iter().filter(|binding| !is_function(binding)).peekable();
    values.peek()?;
    let mut walk = Walk { reference: symbols.get("ref"), stdlib: symbols.get("Stdlib"), ..Walk::default() };
    for binding in group.bindings {
        walk.bind(&binding.pattern, GROUP, Size::Dynamic);
    }
    let offender = values.find(|binding| {
        walk.uses = vec![Vec::new(); 2];
        let size = walk.expression(&binding.body, Context { user: RIGHT_SIDE, mode: Mode::Return });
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

#[derive(Default)]
struct Walk {
    reference: Option<Symbol>,
    stdlib: Option<Symbol>,
    scope: FxHashMap<Symbol, (Bound, Size)>,
    /// What each name in scope hides, innermost last.
    hidden: Vec<(Symbol, Option<(Bound, Size)>)>,
    uses: Vec<Vec<(Bound, Mode)>>,
}

impl Walk {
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
            if let PatternKind::Variable(name) | PatternKind::Alias(_, name) = part.kind {
                let size = if inspects { Size::Dynamic } else { size };
                self.hidden.push((name.symbol, self.scope.insert(name.symbol, (bound, size))));
            }
            match part.kind {
                PatternKind::Any | PatternKind::Variable(_) => continue,
                PatternKind::Alias(inside, _)
                | PatternKind::Annotated(inside, _)
                | PatternKind::Open(_, inside)
                | PatternKind::Exception(inside) => work.push(inside),
                PatternKind::Or(alternatives) => work.extend(alternatives),
                kind => {
                    inspects = true;
                    match kind {
                        PatternKind::Construct(_, Some(inside)) | PatternKind::Lazy(inside) => work.push(inside),
                        PatternKind::Tuple(all) | PatternKind::List(all) | PatternKind::Array(all) => work.extend(all),
                        PatternKind::Record(fields) => work.extend(fields.iter().map(|(_, field)| field)),
                        _ => {}
                    }
                }
            }
        }
        inspects
    }

    fn matched(&mut self, pattern: &Pattern, bound: Bound, size: Size, context: Context) {
        if self.bind(pattern, bound, size) {
            self.note(bound, context.under(Mode::Dereference));
        }
    }

    fn scoped<R>(&mut self, walk: impl FnOnce(&mut Walk) -> R) -> R {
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
            Kind::Value(path) => {
                let local = self.scope.get(&path.last.symbol).filter(|_| path.modules.is_empty());
                let Some(&(bound, size)) = local else { return Size::Dynamic };
                self.note(bound, context);
                return size;
            }
            Kind::Annotated(inside, _) | Kind::Within(_, inside) => return self.expression(inside, context),
            Kind::Let(group, body) => return self.scoped(|walk| walk.local(group, body, context)),
            Kind::Fun(parameters, body) => return self.function(parameters, body, context),
            Kind::Sequence([effects @ .., last]) => {
                self.all(effects, stored);
                return self.expression(last, context);
            }
            Kind::Literal(_) | Kind::Sequence([]) => {}
            Kind::Apply(function, [contents]) if self.is_ref(function) => self.all([contents], stored),
            Kind::Construct(_, argument) => self.all(argument, stored),
            Kind::Tuple(all) | Kind::List(all) | Kind::Array(all) => self.all(all, stored),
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
            Kind::Apply(function, arguments) => self.all(arguments.iter().chain([function]), read),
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
            Kind::Apply(..) | Kind::Field(..) | Kind::Assert(_) | Kind::If(..) | Kind::Match(..) | Kind::Try(..) => {
                Size::Dynamic
            }
            _ => Size::Static,
        }
    }

    fn is_ref(&self, function: &Expression) -> bool {
        let Kind::Value(path) = function.kind else { return false };
        Some(path.last.symbol) == self.reference
            && match path.modules {
                [] => !self.scope.contains_key(&path.last.symbol),
                [module] => Some(module.symbol) == self.stdlib,
                _ => false,
            }
    }

    fn local(&mut self, group: &Let, body: &Expression, context: Context) -> Size {
        let values: Vec<_> = group.bindings.iter().map(|binding| (binding, self.fresh(context))).collect();
        if group.recursive {
            for (binding, value) in &values {
                self.bind(&binding.pattern, value.user, Size::Dynamic);
            }
        }
        let sizes: Vec<_> =
            values.iter().map(|(binding, value)| self.function(binding.parameters, &binding.body, *value)).collect();
        for ((binding, value), size) in values.iter().zip(sizes) {
            self.matched(&binding.pattern, value.user, size, context);
        }
        self.expression(body, context)
    }

    fn function(&mut self, parameters: &[Parameter], body: &Expression, context: Context) -> Size {
        if !takes_value(parameters) {
            return self.expression(body, context);
        }
        self.scoped(|walk| {
            let argument = walk.fresh(context);
            for parameter in parameters {
                if let Parameter::Pattern(pattern) = parameter {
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
            self.case(&case.pattern, case.guard, &case.body, subject.user, context);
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

pub(crate) fn is_function(binding: &LetBinding) -> bool {
    takes_value(binding.parameters) || matches!(bare(&binding.body), Kind::Fun(..) | Kind::Function(_))
}

fn takes_value(parameters: &[Parameter]) -> bool {
    parameters.iter().any(|parameter| matches!(parameter, Parameter::Pattern(_)))
}

/// An expression without what only speaks of types.
pub(crate) fn bare<'a>(mut expression: &Expression<'a>) -> Kind<'a> {
    loop {
        match expression.kind {
            Kind::Annotated(inside, _) => expression = inside,
            Kind::Fun(parameters, inside) if !takes_value(parameters) => expression = inside,
            kind => return kind,
        }
    }
}
