//! Words for syntax errors, and for the warnings of a parser.

use blue_typesystems::DEPTH_LIMIT;
use blue_typesystems::objects::ObjectCalculus;
use blue_typesystems::text::Span;

use super::{Diagnostic, count, quote_at};
use crate::text::hints::Place;
use crate::text::source::{Source, UNDECODED};
use crate::text::{Hint, Kind, Language, NESTING_LIMIT, SyntaxError, SyntaxErrorKind};

pub(crate) const END_OF_FILE: &str = "the end of the file";

const SIGMA: &str = "methods belong to obj, iobj and conc, which the extension or `--lang` selects";

/// The error that ended the parsing of a program. Notation from another language, which `foreign`
/// recognises, is a likelier cause than the one that the parser guessed.
pub(crate) fn fatal_syntax_error(
    source: &Source,
    error: &SyntaxError,
    foreign: impl Fn(&Place) -> Option<Hint>,
) -> Diagnostic {
    let diagnostic = syntax_error(source, error);
    let is_of_notation = match error.kind {
        // ML takes the comment of the other languages for a directive.
        SyntaxErrorKind::Unsupported(_) => source.slice(error.span) == "#",
        ref kind => matches!(kind, SyntaxErrorKind::Expected { .. } | SyntaxErrorKind::BadCharacter),
    };
    match foreign(&Place::new(&source.text, error.span)).filter(|_| is_of_notation && diagnostic.code != "encoding") {
        Some(hint) => Diagnostic { notes: vec![hint.text().to_owned()], ..diagnostic },
        None => diagnostic,
    }
}

pub(crate) fn syntax_error(source: &Source, error: &SyntaxError) -> Diagnostic {
    let span = error.span;
    let it = quote_at(source, span);
    match &error.kind {
        SyntaxErrorKind::Expected { .. } | SyntaxErrorKind::BadCharacter if is_binary(source, span) => {
            Diagnostic::error("encoding", "this is a binary file, or UTF-16 without a byte-order mark")
                .note("save it as UTF-8 text")
        }
        SyntaxErrorKind::Expected { expected, opened, hint } => {
            let found = if span.range().is_empty() { END_OF_FILE } else { &it };
            Diagnostic::error("syntax", format!("expected {expected}, found {found}"))
                .label(span, format!("expected {expected}"))
                .label(*opened, "to go with this")
                .notes(hint.map(Hint::text))
        }
        SyntaxErrorKind::BadCharacter => bad_character(source, span),
        SyntaxErrorKind::Malformed(rule) => Diagnostic::error("syntax", *rule).label(span, ""),
        SyntaxErrorKind::Unsupported(constructs) => {
            Diagnostic::error("unsupported", format!("{constructs} are not supported"))
                .label(span, "")
                .note("OCaml is read without objects, classes, extension nodes and directives")
        }
        SyntaxErrorKind::MissingModule => {
            Diagnostic::error("unsupported", format!("the library module {it} is not supported"))
                .label(span, "it has no built-in signature")
        }
        &SyntaxErrorKind::OtherCalculus(construct, calculi) => other_calculus(construct, calculi, span),
        SyntaxErrorKind::Unterminated(what) => {
            Diagnostic::error("syntax", format!("this {what} never ends")).label(span, "it starts here")
        }
        SyntaxErrorKind::BadEscape => Diagnostic::error("syntax", "this literal has an unknown escape")
            .label(span, "")
            .note(r#"the escapes are \n \r \t \0 \\ \" \' and \u{…}"#),
        SyntaxErrorKind::IntegerTooLarge => {
            Diagnostic::error("syntax", format!("the integer {it} is too large for its type")).label(span, "")
        }
        SyntaxErrorKind::TooManyBrackets => {
            Diagnostic::error("too-deep", format!("brackets nest more than {NESTING_LIMIT} levels deep"))
                .label(span, "the limit is reached here")
        }
        SyntaxErrorKind::TooDeep => too_deep().label(span, "the limit is reached here"),
        SyntaxErrorKind::TooManyMethods => {
            Diagnostic::error("too-large", "the objects have too many methods to be encoded")
                .label(span, "the limit is reached here")
                .note(super::subtype::methods_limit())
        }
        SyntaxErrorKind::Unbound { noun: "value", .. } if it == "`def`" => {
            Diagnostic::error("unbound-name", "unbound value `def`").label(span, "").note(Hint::NO_DEF.text())
        }
        SyntaxErrorKind::Unbound { noun, suggestion, hint } => {
            Diagnostic::error(unbound_code(noun), format!("unbound {noun} {it}"))
                .label(span, "not in scope")
                .suggest(suggestion.as_deref())
                .notes(hint.map(Hint::text))
        }
        SyntaxErrorKind::Duplicate { noun, first } => Diagnostic::error("duplicate", format!("a second {noun} {it}"))
            .label(span, "")
            .label(*first, "the first is here"),
        SyntaxErrorKind::TypeArity { expected, found } => Diagnostic::error(
            "type-arity",
            format!("the type {it} takes {}, and is given {found}", count(*expected, "argument")),
        )
        .label(span, ""),
        SyntaxErrorKind::MixedKinds { here, before, first } => {
            Diagnostic::error("mixed-kinds", format!("{it} stands both for {} and for {}", kind(*before), kind(*here)))
                .label(span, kind(*here))
                .label(*first, kind(*before))
        }
        SyntaxErrorKind::RecursiveType => Diagnostic::error("unsupported", "this system has no recursive types")
            .label(span, "")
            .note("`--rectypes` adds them to the systems b and forall-b, and sub has them"),
        SyntaxErrorKind::RowWithSubtyping => {
            Diagnostic::error("unsupported", "with subtyping there are no row or field variables")
                .label(span, "")
                .note("`[x: int]` already admits records with more fields")
        }
        SyntaxErrorKind::NotContractive => {
            Diagnostic::error("empty-recursion", "this recursive type is only a name for itself")
                .label(span, "")
                .note("the variable must stand under a constructor, as in `mu 'a. int -> 'a`")
        }
        SyntaxErrorKind::NeedsSubtyping => {
            Diagnostic::error("unsupported", format!("{it} needs subtyping, which this system lacks"))
                .label(span, "")
                .note("`--system sub` has it")
        }
        SyntaxErrorKind::DeclaredVariable { binder } => {
            Diagnostic::error("declared-variable", format!("{it} is a variable, and only a reference can be declared"))
                .label(span, "declared here")
                .label(*binder, "bound as a variable here")
                .note("with polymorphism that would be unsound; `--system b` and `--weak-references` allow it")
        }
        SyntaxErrorKind::DeclaredDefinition { binder } => {
            Diagnostic::error("redeclared", format!("{it} is bound by `def` or `rec`, and cannot be declared again"))
                .label(span, "declared again here")
                .label(*binder, "its definition")
                .note("a reference bound by `new` can have many declarations")
        }
        SyntaxErrorKind::DeclaredConstant => {
            Diagnostic::error("redeclared", format!("{it} is built in, and cannot be declared"))
                .label(span, "")
                .note("`new` can bind a reference of that name")
        }
        SyntaxErrorKind::CyclicAbbreviation => {
            Diagnostic::error("cyclic-abbreviation", format!("the abbreviation {it} mentions itself"))
                .label(span, "")
                .note("only a variant or a record can be recursive")
        }
        SyntaxErrorKind::Free { suggestion } => {
            Diagnostic::error("unbound-name", format!("{it} is free, and `--closed` forbids that"))
                .label(span, "not in scope")
                .suggest(suggestion.as_deref())
                .note("bind it with `def` or `new`, or give its type with `val`")
        }
        SyntaxErrorKind::Undeclared { suggestion, defined_later } => {
            Diagnostic::warning("undeclared-name", format!("{it} is free, and nothing declares it"))
                .label(span, "so it can have any type")
                .label(*defined_later, "this comes later, and is not in scope there")
                .notes(
                    defined_later.map(|_| "definitions that use each other share one `def`, with commas between them"),
                )
                .suggest(suggestion.as_deref())
                .notes(matches!(&*it, "`sigma`" | "`ς`").then_some(SIGMA))
                .notes(precedes_choice(source, span).then_some(CHOICE_OR_ADDITION))
        }
        SyntaxErrorKind::MissingSeparator => {
            Diagnostic::warning("missing-separator", format!("{it} is read as an argument of the line above"))
                .label(span, "")
                .note(Hint::SEPARATOR.text())
        }
        SyntaxErrorKind::MissingBar => Diagnostic::warning(
            "missing-bar",
            "this is read as an argument of the line above",
        )
        .label(span, "a `|` may be missing before this")
        .note("a line break does not put processes in parallel; if the application is meant, write it on one line"),
        SyntaxErrorKind::JoinedBinders { apart, is_new } => {
            Diagnostic::warning("joined-binders", format!("{it} is one name, and nothing uses it"))
                .label(span, "its letters are not bound by this")
                .note(format!("to bind each letter, write `({}{apart})`", if *is_new { 'ν' } else { 'λ' }))
        }
        SyntaxErrorKind::HiddenVal { definition } => {
            Diagnostic::warning("hidden-val", format!("this `val` does not apply to the definition of {it}"))
                .label(span, "a free name that nothing uses")
                .label(*definition, "another name, which hides it")
                .note("to give a definition a type, write `def f : type = …`")
        }
    }
}

pub(crate) fn types_cut() -> Diagnostic {
    Diagnostic::warning("types-cut", "the types pass 64 MiB of text, so the later ones are cut short at `…`")
}

pub(crate) fn too_deep() -> Diagnostic {
    Diagnostic::error("too-deep", format!("a term nests more than {DEPTH_LIMIT} levels deep"))
}

fn unbound_code(noun: &str) -> &'static str {
    if noun.contains("type") { "unbound-type" } else { "unbound-name" }
}

/// Whether a NUL stands at `span` or near the start.
fn is_binary(source: &Source, span: Span) -> bool {
    source.slice(span).starts_with('\0') || source.text.bytes().take(8192).any(|byte| byte == 0)
}

fn bad_character(source: &Source, span: Span) -> Diagnostic {
    let character = source.slice(span).chars().next().unwrap_or_default();
    if character == UNDECODED {
        return Diagnostic::error("encoding", "the file's encoding is not UTF-8")
            .label(span, "this byte is no character")
            .note("save it as UTF-8; other encodings are tolerated in comments and strings only");
    }
    if character == '\\' && span.range().len() > 1 {
        return Diagnostic::error("syntax", format!("the LaTeX command {} is not read", quote_at(source, span)))
            .label(span, "");
    }
    let note = match character {
        '“' | '”' | '‘' | '’' => Some("use straight quotes"),
        '\'' => Some("a type variable is a quote and a name, as in `'a`"),
        '/' => Some("a comment starts with `#`, and there is no division"),
        '{' | '}' => Some("records go in square brackets: `[x = 1]`"),
        '\x1B' => Some("this starts a colour code of a terminal; save the text without them"),
        _ => None,
    };
    let message = format!("unexpected character {} (U+{:04X})", quote_at(source, span), u32::from(character));
    Diagnostic::error("syntax", message).label(span, "").notes(note)
}

fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Type => "a type",
        Kind::Row => "a row",
        Kind::Field => "a field",
    }
}

fn other_calculus(construct: &str, calculi: [ObjectCalculus; 2], place: Span) -> Diagnostic {
    let [own, other] = calculi.map(Language::from);
    Diagnostic::error("other-calculus", format!("{own} has no {construct}"))
        .label(place, if other == Language::Iobj { "this belongs to iobj and conc" } else { "this belongs to conc" })
        .note(format!("the extension `.{other}`, or `--lang {other}`, selects that calculus"))
}

pub(crate) const CHOICE_OR_ADDITION: &str =
    "`(+)` is the choice between two processes; addition as an argument is `( + )`";

/// Whether `(+)` follows a place.
pub(crate) fn precedes_choice(source: &Source, span: Span) -> bool {
    source.text.get(span.end as usize..).is_some_and(|rest| rest.trim_start().starts_with("(+)"))
}
