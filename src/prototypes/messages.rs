//! Words for what inference finds in a program of `pro`.

use blue_typesystems::prototypes::{
    Difference, Expr, MethodId, Operation, Prototypes, Purity, Role, Shape, Side, Site, Type, TypeError, TypeErrorKind,
    Typing, Use,
};
use blue_typesystems::text::{Span, Symbol};

use super::print::TypePrinter;
use crate::report::{Diagnostic, Line, Report, Verdict, count, quote, too_deep};
use crate::text::{Language, nearest};

/// The types of a report are cut after this many bytes in all, and a type in a message after these.
const REPORT_BYTES: usize = 16 << 20;
const MESSAGE_BYTES: usize = 100;
/// How many calls are shown at each end of the way from a guard to an effect.
const CALLS_SHOWN: usize = 4;

const ONE_TYPE: &str = "a method has one type, in its body, its overrides and all the messages to it";
const POSTED: &str = "`<=a` gives `nil` at once; `<=s` waits for the result";
const ARGUMENT: &str = "the argument of a message stands in parentheses, as in `o <=s put(1)`";
const OPAQUE: &str = "self may be any extension of its object, so no other object has its type";
const NO_SUBTYPING: &str = "there is no subtyping, and a name that `let` or `\\` binds has one type in all its uses";
const MONOMORPHIC: &str = "there is no polymorphism: a function or a method has one type in all its uses";
const SEND: &str = "to send it a message, write `o <=s m(x)`";

pub(crate) fn report(program: &Prototypes, typing: &Typing) -> Report {
    let blank = Report::checked(Language::Pro, Vec::new());
    let ty = match typing {
        Ok(ty) => ty,
        Err(error) => {
            let verdict = match error.kind {
                TypeErrorKind::Limit(..) => Verdict::Unknown,
                TypeErrorKind::TooDeep => Verdict::Invalid,
                _ => Verdict::Untypable,
            };
            return Report { verdict, diagnostics: vec![explain(program, error)], ..blank };
        }
    };
    let (mut printer, mut room) = (TypePrinter::new(program), REPORT_BYTES);
    let mut line = |name: &str, shapes, root| {
        printer.forget_variables();
        let ty = printer.text(shapes, root, room);
        room = room.saturating_sub(ty.len());
        Line { name: name.into(), ty: ty.into(), assumes: None, primitive: None }
    };
    let process = program.has_term().then(|| line("-", &ty.shapes, ty.root));
    let vals = program.free.iter().filter_map(|&name| Some((name, program.binders[name].annotation?.0)));
    let mut free: Vec<Line> = vals.map(|(name, root)| line(program.spelling(name), &program.written, root)).collect();
    free.sort_by(|one, other| one.name.cmp(&other.name));
    let cut = Diagnostic::warning("types-cut", "a type is too large to print, so it is cut short at `…`");
    Report {
        verdict: Verdict::Typable,
        free,
        process,
        diagnostics: Vec::from_iter(printer.is_cut.then_some(cut)),
        ..blank
    }
}

fn explain(program: &Prototypes, error: &TypeError) -> Diagnostic {
    let mut words = Words { program, printer: TypePrinter::new(program) };
    let mut diagnostic = words.explain(&error.kind);
    for (index, &method) in words.printer.selves.iter().enumerate() {
        let name = TypePrinter::self_name(index);
        let is_shown =
            diagnostic.message.contains(&name) || diagnostic.labels.iter().any(|it| it.message.contains(&name));
        let place = is_shown.then_some(program.methods[method].span);
        diagnostic = diagnostic.label(place, format!("`{name}` is the type of self in this method"));
    }
    diagnostic.aside(error.trigger, "by way of this")
}

impl Diagnostic {
    /// A label, unless one already stands in that place or within it.
    fn aside(self, span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        let is_new = |span: &Span| !span.range().is_empty() && self.labels.iter().all(|it| !span.contains(it.span));
        let span = span.into().filter(is_new);
        self.label(span, message)
    }
}

struct Words<'a> {
    program: &'a Prototypes,
    printer: TypePrinter<'a>,
}

impl Words<'_> {
    fn explain(&mut self, kind: &TypeErrorKind) -> Diagnostic {
        match *kind {
            TypeErrorKind::Mismatch { place, role, ref expected, ref found, ref difference } => match *difference {
                Difference::Escape(method) => self.escape(place, role, method),
                Difference::Missing { label, present, absent, is_demanded } => {
                    match self.use_at(present).filter(|_| is_demanded) {
                        Some(kind) => self.lacks(kind, label).label(present, "the object has no such method"),
                        None => self
                            .mismatch(place, role, [expected, found])
                            .aside(present, format!("{} comes from here", self.label(label)))
                            .note(format!("only one of the two objects has {}", self.label(label)))
                            .note(NO_SUBTYPING),
                    }
                    .aside(absent, format!("this has no {}", self.label(label)))
                }
                Difference::Parts(ref one, ref other) => {
                    let headline = self.mismatch(place, role, [expected, found]);
                    self.parts(headline, expected, [one, other])
                }
            },
            TypeErrorKind::NotAnObject(site, ref side) => {
                let ty = self.ty(&side.ty);
                let action = match site.kind {
                    Use::Send => "this message is sent to it",
                    Use::Extend => "it is extended with this method",
                    Use::Override | Use::Define => "this method is overridden in it",
                };
                Diagnostic::error("not-an-object", format!("expected an object, found {ty}"))
                    .label(site.span, action)
                    .aside(side.origin, format!("{ty} comes from here"))
                    .notes(self.is_post(side.origin).then_some(POSTED))
            }
            TypeErrorKind::NoSuchMethod(site, ref object, owner) => self.no_such_method(site, object, owner),
            TypeErrorKind::ExistingMethod(site, first) => {
                let label = self.label(site.label);
                Diagnostic::error("existing-method", format!("the object already has a method {label}"))
                    .label(site.span, format!("{label} is added here"))
                    .aside(first, "it has the method from here")
                    .note("`<-+` adds a new method; to replace one, override it with `<-`")
            }
            TypeErrorKind::ExtendsSelf(site, owner) => Diagnostic::error("extends-self", "self cannot be extended")
                .label(site.span, format!("{} is added here", self.label(site.label)))
                .label(self.program.methods[owner].span, "to the self of this method")
                .note("self may be an extension that has the method already")
                .note("give the object the method from the start, and override it here with `<-`"),
            TypeErrorKind::Impure(purity, ref calls, operation, place) => self.impure(purity, calls, operation, place),
            TypeErrorKind::Infinite(origin, site) => {
                let through = site.map(|site| format!("through the type of {}", self.label(site.label)));
                Diagnostic::error("infinite-type", "this would need a type that holds itself")
                    .label(origin, "")
                    .aside(site.map(|site| site.span), through.unwrap_or_default())
                    .note("the only recursion in a type is the `t` of `pro t`, which is the type of self")
            }
            TypeErrorKind::Limit(None, _) => {
                Diagnostic::error("type-too-large", "the types grow past the limit of the solver")
            }
            TypeErrorKind::Limit(Some(site), ref best) => {
                let best = best.as_ref().map(|best| self.explain(&best.kind));
                let labels = best.iter().flat_map(|best| best.labels.clone()).collect();
                Diagnostic {
                    labels,
                    ..Diagnostic::error("too-many-choices", "the search for a type reached its limit")
                }
                .aside(site.span, "the first choice is here")
                .notes(best.map(|best| format!("the attempt that came furthest failed: {}", best.message)))
                .note("an annotation, as in `(o : pro t <<eq: t -> bool>>)`, says which objects have the type of self")
            }
            TypeErrorKind::TooDeep => too_deep(),
        }
    }

    fn no_such_method(&mut self, site: Site, object: &Side, owner: Option<MethodId>) -> Diagnostic {
        let methods = if let Shape::Object(methods, _) = object.ty.outermost() { &methods[..] } else { &[] };
        let similar = nearest(self.program.text(site.label), methods.iter().map(|it| self.program.text(it.0)));
        let advice = match (site.kind, owner) {
            (Use::Send, None) => None,
            (Use::Send, Some(_)) => {
                Some("self has the methods of its literal, or of what it extends, and none added later")
            }
            (_, None) => Some("`<-` replaces a method; to add one, extend the object with `<-+`"),
            (_, Some(_)) => Some("self cannot be extended, so give the object the method from the start"),
        };
        let added = self.program.terms.iter().find_map(|term| match *term {
            Expr::Extend(_, method) => Some(self.program.methods[method]).filter(|it| it.label == site.label),
            _ => None,
        });
        let added = added.map(|method| method.span);
        let labels = methods.iter().take(8).map(|method| self.label(method.0)).collect::<Vec<_>>().join(", ");
        let known = match methods.len() {
            0 => "it has no methods".to_owned(),
            1..=8 => format!("it has only {labels}"),
            _ => format!("its type is {}", self.ty(&object.ty)),
        };
        self.lacks(site.kind, site.label)
            .label(site.span, format!("{} has no such method", if owner.is_some() { "self" } else { "the object" }))
            .aside(object.origin, "the object is made here")
            .aside(added, "this adds it to a new object, and leaves the old one as it is")
            .note(known)
            .alike(self.program.text(site.label), similar.as_deref())
            .notes(advice.filter(|_| similar.is_none()))
    }

    /// The headline, and what the role of the term suggests.
    fn mismatch(&mut self, place: Span, role: Role, types: [&Type; 2]) -> Diagnostic {
        let is_function = |ty: &Type| matches!(ty.outermost(), Shape::Arrow(..));
        let [expected, found] = types.map(|ty| self.ty(ty));
        let has = format!("this has type {found}");
        let plain = Diagnostic::error("type-mismatch", format!("expected {expected}, found {found}"));
        match role {
            Role::Function => Diagnostic::error("not-a-function", format!("expected a function, found {found}"))
                .label(place, "this is applied to an argument")
                .notes(self.has_bare_message(place).then_some(ARGUMENT))
                .notes(matches!(types[1].outermost(), Shape::Object(..) | Shape::This(_)).then_some(SEND)),
            Role::Guard(0) => Diagnostic::error("guard-not-boolean", format!("a guard must give `bool`, not {found}"))
                .label(place, has)
                .notes(is_function(types[1]).then_some("a guard takes only self, and not the argument of the message")),
            Role::Guard(_) if !is_function(types[1]) => {
                Diagnostic::error("guard-not-boolean", "a guard must be a function from self to `bool`")
                    .label(place, has)
                    .note(r"write it as in `when(\self. self <=s size == 0)`")
            }
            Role::Body(_, 1..) if !is_function(types[1]) => {
                Diagnostic::error("type-mismatch", "a method must be a function of self and of an argument")
                    .label(place, has)
                    .note(r"write both parameters, even if they are not used: `\self. \arg. …`")
            }
            Role::Body(Use::Override, _) => plain.label(place, has).note("an override may not change a method's type"),
            Role::Argument(label) if self.has_bare_message(place) => {
                plain.label(place, format!("{} is sent without an argument", self.label(label))).note(ARGUMENT)
            }
            Role::Argument(label) => {
                plain.label(place, format!("this argument of {} has type {found}", self.label(label)))
            }
            Role::Method(label) => plain.label(place, format!("in the type of {}", self.label(label))).note(ONE_TYPE),
            _ => plain.label(place, has),
        }
    }

    /// Says where two types part, and where each part comes from.
    fn parts(&mut self, diagnostic: Diagnostic, expected: &Type, parts: [&Side; 2]) -> Diagnostic {
        let is_self = |side: &Side| matches!(side.ty.outermost(), Shape::This(_) | Shape::Bound(_));
        let is_object = |side: &Side| matches!(side.ty.outermost(), Shape::Object(..));
        let diagnostic = diagnostic.notes(parts.iter().any(|side| self.is_post(side.origin)).then_some(POSTED));
        let [one, other] = parts.map(|side| self.ty(&side.ty));
        let whole = self.ty(expected);
        if !diagnostic.message.contains(&whole) {
            return diagnostic;
        }
        let advice = match parts.map(is_self) {
            [true, true] => Some("each method has a self of its own, which is its first parameter"),
            [false, false] => self.is_argument(parts[0].origin).then_some(MONOMORPHIC),
            _ => parts.into_iter().any(is_object).then_some(OPAQUE),
        };
        let inner = (one != whole).then(|| format!("{one} and {other} differ"));
        let origins = parts.into_iter().zip([one, other]).filter(|(side, _)| !is_self(side));
        origins
            .fold(diagnostic, |it, (side, ty)| it.aside(side.origin, format!("{ty} comes from here")))
            .notes(inner)
            .notes(advice)
    }

    fn escape(&self, place: Span, role: Role, method: MethodId) -> Diagnostic {
        let advice = match role {
            Role::Body(_, 2) => r"a method is written in place; one that gives a value `v` is `\s. \a. v`",
            Role::Method(_) | Role::Body(_, 0) => {
                "a method may take or give its own self, which is its first parameter"
            }
            _ => "write the function within the method, or make it a method too",
        };
        Diagnostic::error("self-escapes", "the type of self would leave its method")
            .label(place, "")
            .label(self.program.methods[method].span, "self is that of this method")
            .note("self may be any extension of its object, so nothing from outside the method can take or hold it")
            .note(advice)
    }

    /// The headline for a method that is sent to or overridden, and is not there.
    fn lacks(&self, kind: Use, label: Symbol) -> Diagnostic {
        match kind {
            Use::Send => {
                Diagnostic::error("not-understood", format!("the message {} is not understood", self.label(label)))
            }
            _ => Diagnostic::error(
                "nothing-to-override",
                format!("there is no method {} to override", self.label(label)),
            ),
        }
    }

    /// Whether the label at `place` is that of a send or of an override.
    fn use_at(&self, place: Span) -> Option<Use> {
        self.program.terms.iter().find_map(|term| match *term {
            Expr::Send(_, message, _) if message.span == place => Some(Use::Send),
            Expr::Override(_, method) if self.program.methods[method].span == place => Some(Use::Override),
            _ => None,
        })
    }

    fn impure(&self, purity: Purity, calls: &[Span], operation: Operation, place: Span) -> Diagnostic {
        let mut diagnostic = match purity {
            Purity::Guard(method) => {
                let method = self.program.methods[method];
                Diagnostic::error("impure-guard", format!("the guard of {} has an effect", self.label(method.label)))
                    .note("a guard may run any number of times, so it may only compute and send pure messages by `<=s`")
            }
            Purity::Written(_) => Diagnostic::error("not-pure", "a function that must be pure has an effect")
                .note("`-impure->` allows an effect; in a `val`, a plain `->` is pure"),
        };
        let hidden = CALLS_SHOWN..calls.len().saturating_sub(CALLS_SHOWN);
        for (index, &call) in calls.iter().enumerate().filter(|call| !hidden.contains(&call.0)) {
            let words = if index == 0 { "this call has an effect" } else { "which comes from this call" };
            diagnostic = diagnostic.label(call, format!("{}: {words}", index + 1));
        }
        let action = match operation {
            Operation::Create => "this creates an object",
            Operation::Extend => "this extends an object",
            Operation::Override => "this overrides a method",
            Operation::Post => "this sends an asynchronous message",
            Operation::Written => "this type says that the function is impure",
        };
        let number = if calls.is_empty() { String::new() } else { format!("{}: ", calls.len() + 1) };
        let written = if let Purity::Written(place) = purity { Some(place) } else { None };
        diagnostic.label(place, number + action).label(written, "this type says that it is pure").notes(
            (!hidden.is_empty()).then(|| format!("the chain has {} in between", count(hidden.len(), "more call"))),
        )
    }

    /// Whether the term at `place` is a message with no argument written, or the `nil` that stands for it.
    fn has_bare_message(&self, place: Span) -> bool {
        self.program.terms.iter().any(|term| matches!(term, Expr::Send(_, message, _) if message.span.end == place.end))
    }

    /// Whether the term at `place` is given to a function or with a message.
    fn is_argument(&self, place: Span) -> bool {
        let is_given =
            |term: &Expr| matches!(*term, Expr::Apply(_, it) | Expr::Send(_, _, it) if self.program.spans[it] == place);
        self.program.terms.iter().any(is_given)
    }

    /// Whether the term at `place` is an asynchronous send.
    fn is_post(&self, place: Span) -> bool {
        let mut terms = self.program.terms.iter().zip(&self.program.spans);
        terms.any(|(term, &span)| span == place && matches!(term, Expr::Send(_, message, _) if !message.is_synchronous))
    }

    fn label(&self, label: Symbol) -> String {
        quote(self.program.text(label))
    }

    fn ty(&mut self, ty: &Type) -> String {
        format!("`{}`", self.printer.text(&ty.shapes, ty.root, MESSAGE_BYTES))
    }
}
