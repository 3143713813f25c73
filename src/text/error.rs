//! Syntax errors: what is wrong with the grammar or the scopes of a text. `report` puts these into words.

use blue_typesystems::objects::ObjectCalculus;
use blue_typesystems::text::Span;

use super::Hint;

pub(crate) type Parsed<T> = Result<T, Box<SyntaxError>>;

/// An error or a warning from before inference.
#[derive(Clone, Debug)]
pub(crate) struct SyntaxError {
    pub span: Span,
    pub kind: SyntaxErrorKind,
}

#[derive(Clone, Debug)]
pub(crate) enum SyntaxErrorKind {
    /// The token here, or the end of the text if the span is empty, is not the one described.
    Expected {
        expected: &'static str,
        opened: Option<Span>,
        hint: Option<Hint>,
    },
    BadCharacter,
    /// The text breaks this rule of the grammar.
    Malformed(&'static str),
    /// A construct of OCaml that is not read, in the plural.
    Unsupported(&'static str),
    /// A module of OCaml's library that has no built-in signature.
    MissingModule,
    /// An object calculus lacks this construct. It comes with the second one.
    OtherCalculus(&'static str, [ObjectCalculus; 2]),
    Unterminated(&'static str),
    BadEscape,
    IntegerTooLarge,
    TooManyBrackets,
    TooDeep,
    /// The shorthands for objects expand beyond the limit.
    TooManyMethods,
    /// No such name, label or type is in scope.
    Unbound {
        noun: &'static str,
        suggestion: Option<String>,
        hint: Option<Hint>,
    },
    Duplicate {
        noun: &'static str,
        first: Option<Span>,
    },
    TypeArity {
        expected: usize,
        found: usize,
    },
    MixedKinds {
        here: Kind,
        before: Kind,
        first: Span,
    },
    RecursiveType,
    NotContractive,
    NeedsSubtyping,
    RowWithSubtyping,
    DeclaredVariable {
        binder: Span,
    },
    DeclaredDefinition {
        binder: Span,
    },
    DeclaredConstant,
    CyclicAbbreviation,
    /// A free name with no `val` where the program must be closed.
    Free {
        suggestion: Option<String>,
    },
    /// A warning: a free name with no `val` and no declaration.
    Undeclared {
        suggestion: Option<String>,
        defined_later: Option<Span>,
    },
    /// A warning: this looks like the start of the process, yet it is an argument.
    MissingSeparator,
    /// A warning: this starts a line beside a declaration, yet it is an argument.
    MissingBar,
    /// A warning: this one name is likely several, which `apart` has with spaces between them.
    JoinedBinders {
        apart: String,
        is_new: bool,
    },
    /// A warning: a `val` that only a `def` of the same name follows.
    HiddenVal {
        definition: Span,
    },
}

/// What a type variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Type,
    Row,
    Field,
}

impl SyntaxErrorKind {
    pub fn at(self, span: Span) -> Box<SyntaxError> {
        Box::new(SyntaxError { span, kind: self })
    }
}

impl SyntaxError {
    pub fn is_warning(&self) -> bool {
        matches!(
            self.kind,
            SyntaxErrorKind::Undeclared { .. }
                | SyntaxErrorKind::MissingSeparator
                | SyntaxErrorKind::MissingBar
                | SyntaxErrorKind::JoinedBinders { .. }
                | SyntaxErrorKind::HiddenVal { .. }
        )
    }
}
