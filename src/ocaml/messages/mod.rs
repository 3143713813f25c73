//! Words for what the checker of OCaml finds.

mod clash;
mod modules;
mod names;
mod rules;

use std::sync::Arc;

use blue_typesystems::ocaml::UnitId;
use blue_typesystems::ocaml::error::{Error, ErrorKind, Link, Severity, Undecided};
use blue_typesystems::text::Span;

use crate::report::type_errors::{self, BoundReached, MOST_PLACES, NAMELESS};
use crate::report::{self, Diagnostic, Verdict, count, in_order, printable, quote, quote_at, syntax_error};
use crate::text::source::Source;
use crate::text::{SyntaxErrorKind, nearest};

/// The `.mli` file of a project's unit, if it has one.
pub(crate) type Interfaces<'a> = &'a dyn Fn(UnitId) -> Option<Arc<Source>>;

/// The verdict on a program whose worst error has this severity.
pub(crate) fn verdict(severity: Severity) -> Verdict {
    match severity {
        Severity::Unknown => Verdict::Unknown,
        Severity::Untypable => Verdict::Untypable,
        Severity::Invalid => Verdict::Invalid,
    }
}

/// The errors of one file, in its order. Those that make it invalid hide the rest, which may follow from them.
pub(crate) fn explain_all(source: &Source, errors: &[Error]) -> Vec<Diagnostic> {
    explain_all_among(source, errors, &|_| None)
}

/// The same for a file of a project.
pub(crate) fn explain_all_among(source: &Source, errors: &[Error], interfaces: Interfaces) -> Vec<Diagnostic> {
    let is_invalid = |error: &Error| error.kind.severity() == Severity::Invalid;
    let any_is_invalid = errors.iter().any(is_invalid);
    let mut diagnostics = Vec::new();
    for error in errors.iter().filter(|error| is_invalid(error) || !any_is_invalid) {
        let diagnostic = explain(source, error, interfaces);
        let is_unsupported = diagnostic.code == "unsupported";
        diagnostics.push(diagnostic);
        // What is not read may bind any name, so the errors after it cannot be trusted.
        if is_unsupported {
            break;
        }
    }
    in_order(diagnostics)
}

/// One error of the file `source`.
pub(crate) fn explain(source: &Source, error: &Error, interfaces: Interfaces) -> Diagnostic {
    let span = error.span;
    let it = quote_at(source, span);
    let as_in_any_language = |kind: SyntaxErrorKind| syntax_error(source, &kind.at(span));
    match &error.kind {
        ErrorKind::Unbound(unbound) => as_in_any_language(names::unbound(source, span, unbound)),
        ErrorKind::UnboundVariable => names::unbound_variable(source, span),
        &ErrorKind::Duplicate(noun, first) => as_in_any_language(SyntaxErrorKind::Duplicate { noun, first }),
        &ErrorKind::TypeArity { expected, found } => as_in_any_language(SyntaxErrorKind::TypeArity { expected, found }),
        &ErrorKind::Malformed(rule) => as_in_any_language(SyntaxErrorKind::Malformed(rules::statement(rule))),
        ErrorKind::CyclicAbbreviation => as_in_any_language(SyntaxErrorKind::CyclicAbbreviation),
        ErrorKind::TooDeep => report::too_deep().label(span, "in here"),
        ErrorKind::UnguardedRecursion => {
            Diagnostic::error("unguarded-recursion", "OCaml cannot evaluate this as the right side of `let rec`")
                .label(span, "it needs a value that is still being defined")
                .note("without `--value-restriction`, evaluation is by name and allows it")
        }
        ErrorKind::WrongVariance(mark) => {
            Diagnostic::error("variance", format!("{it} is marked as {mark}, and is not")).label(span, "")
        }
        ErrorKind::Undetermined(ty) => {
            Diagnostic::error("variance", format!("the result of {it} does not determine the type of its argument"))
                .label(span, format!("its result has a variable only under `{ty}`, which is not injective"))
                .note("define that type as a variant or a record, or mark its parameter with `!`")
        }
        ErrorKind::ExtensionVariance(mark) => {
            Diagnostic::error("variance", format!("{it} extends a type that is {mark}, and is not {mark} itself"))
                .label(span, "")
        }
        ErrorKind::DifferentDefinition => {
            Diagnostic::error("different-definition", format!("{it} is not defined as the type that it is equal to"))
                .label(span, "")
                .note("it must have the same parameters, and the same constructors or fields in the same order")
        }

        ErrorKind::Clash(clash) => clash::explain(source, span, clash),
        ErrorKind::Growth(chain) => growth(chain, span),
        ErrorKind::Cyclic => type_errors::infinite_type().label(span, "in here"),
        ErrorKind::EscapingType => {
            Diagnostic::error("escaping-type", "the type of this would mention a type declared after it")
                .label(span, "it has one type, which a later use decides")
                .note("move the type's declaration above this definition")
        }
        ErrorKind::OneSidedVariable => {
            Diagnostic::error("one-sided-variable", format!("{it} must occur on both sides of this `|` pattern"))
                .label(span, "")
        }
        ErrorKind::InlineRecordExpected => {
            Diagnostic::error("inline-record", "this constructor takes an inline record")
                .label(span, "")
                .note("write its fields here, as in `C { x = 1 }`")
        }
        ErrorKind::InlineRecordEscapes => {
            Diagnostic::error("inline-record", format!("the inline record {it} would escape its constructor"))
                .label(span, "")
                .note("it can only have its fields read or set, or go back under a constructor")
        }
        ErrorKind::ConstructorArity { constructor, expected, found } => {
            let (constructor, expected) = (quote(constructor), count(*expected, "argument"));
            let message = format!("the constructor {constructor} takes {expected}, and is given {found}");
            Diagnostic::error("constructor-arity", message).label(span, "")
        }
        ErrorKind::NoSuchField { field, record } => {
            Diagnostic::error("extra-field", format!("the record type {} has no field {}", quote(record), quote(field)))
                .label(span, "")
        }
        ErrorKind::UndefinedField { field, others } => {
            Diagnostic::error("missing-field", format!("the field {} is missing from this record", quote(field)))
                .label(span, "")
                .notes((*others > 0).then(|| format!("it also lacks {}", count(*others, "other field"))))
        }
        ErrorKind::ImmutableField(field) => {
            Diagnostic::error("immutable-field", format!("the field {} is not mutable", quote(field)))
                .label(span, "assigned here")
                .note("declare it `mutable`, or make a new record with `{ r with … }`")
        }
        ErrorKind::PrivateType(name) => Diagnostic::error("private-type", format!("the type `{name}` is private"))
            .label(span, "this would build or change one of its values")
            .note("its values can be read and matched; only the functions of its module make them"),
        ErrorKind::BadFormat(conversion) => {
            let fault = match conversion {
                Some(letter) => format!("{} is no conversion", quote(&format!("%{letter}"))),
                None => "it ends inside a conversion".to_owned(),
            };
            Diagnostic::error("bad-format", format!("this is not a format: {fault}"))
                .label(span, "")
                .note("`%%` prints a percent sign")
        }
        ErrorKind::BadStar => Diagnostic::error("bad-format", "this is not a format: a conversion cannot have its `*`")
            .label(span, "")
            .note("`%c`, `%[…]` and `%_…` take no width from an argument"),
        ErrorKind::WrongLabel { label, function, labels } => {
            let span = label.as_deref().and_then(|label| names::place_of_label(source, span, label)).unwrap_or(span);
            names::wrong_label(span, label.as_deref(), function, labels)
        }
        ErrorKind::NotASubtype { types: [sub, sup], missing } => {
            let cause = |(tag, others): &(String, Vec<String>)| match nearest(tag, others.iter().map(String::as_str)) {
                Some(meant) => format!("the tag {} would be lost: did you mean {}?", quote(tag), quote(&meant)),
                None => format!("the tag {} would be lost", quote(tag)),
            };
            Diagnostic::error("bad-coercion", format!("`{sub}` is not a subtype of `{sup}`"))
                .label(span, "coerced here")
                .notes(missing.as_ref().map(cause))
        }
        ErrorKind::Ambivalent(one, other) => {
            Diagnostic::error("escaping-type", format!("the equation of `{one}` and `{other}` would escape its case"))
                .label(span, "this needs the two to be one type, and its own type could be either outside")
                .note("write the type of the result, as in `(match … : t)`")
        }
        ErrorKind::DifferentTypes { original, definitions: [expected, found] } => {
            Diagnostic::error("type-mismatch", format!("{it} does not hold the same types as `{original}`"))
                .label(span, format!("found `{}`", printable(found)))
                .note(format!("expected the types of `{}`", printable(expected)))
                .note("a type that is equal to another repeats its definition exactly")
        }
        ErrorKind::Reachable => Diagnostic::error("reachable-case", "this case is refuted, yet a value can reach it")
            .label(span, "")
            .note("`-> .` says that no value of the type matches the pattern"),
        ErrorKind::UnknownPackage(ty) => modules::unknown_package(span, ty),
        ErrorKind::Signature(mismatch) => modules::mismatch(source, span, mismatch, interfaces),
        &ErrorKind::ModuleMisused(misuse) => modules::misuse(span, &it, misuse),
        ErrorKind::Nameless { item, mentions } => modules::nameless(span, item, mentions),
        ErrorKind::WeakType(ty) => Diagnostic::error("escaping-type", format!("the type of {it} has a weak variable"))
            .label(span, format!("it has type `{ty}`"))
            .note("a unit's signature cannot have one: annotate the value, or give the unit an interface"),

        ErrorKind::Undecided(undecided) => bound_reached(undecided, span),
        &ErrorKind::TooLarge(limit) => type_errors::type_too_large(limit, Some(span)),
        &ErrorKind::ModulesTooLarge(limit) => modules::too_large(span, limit),
        ErrorKind::Interrupted => type_errors::interrupted().label(span, "while typing this"),
    }
}

fn growth(chain: &[Link], span: Span) -> Diagnostic {
    let subject = chain.iter().find_map(|link| link.name.as_deref()).map_or_else(|| NAMELESS.to_owned(), quote);
    let step = |Link { span, name, general, instance }: &Link| match name {
        Some(name) => (*span, type_errors::use_step(&quote(name), general, instance)),
        None => (*span, type_errors::declaration_step(NAMELESS, general, instance)),
    };
    let diagnostic = type_errors::growth(&subject, chain.len(), chain.iter().take(MOST_PLACES).map(step).collect());
    if chain.is_empty() { diagnostic.label(span, "in here") } else { diagnostic }
}

fn bound_reached(Undecided { steps, sites, name, depths }: &Undecided, span: Span) -> Diagnostic {
    let subject = name.as_ref().map_or_else(|| NAMELESS.to_owned(), |(name, _)| quote(name));
    let scope = name.as_ref().map(|&(_, binder)| binder);
    BoundReached { subject: &subject, steps: *steps, sites, scope, depths }.explain(Some(span))
}
