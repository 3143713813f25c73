//! What the checker finds wrong with a program. These carry types as text, and no sentences.

use super::{Space, UnitId};
use crate::engine::watch::Ending;
use crate::text::Span;

/// An error, with its place.
#[derive(Clone, Debug)]
pub struct Error {
    /// The place.
    pub span: Span,
    /// What is wrong.
    pub kind: ErrorKind,
    /// The top-level binding or expression that it leaves without a type.
    pub definition: Option<Span>,
}

/// What an error says of the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// A limit was reached, so nothing is proved.
    Unknown,
    /// It has no type.
    Untypable,
    /// It breaks a rule of scope or of form.
    Invalid,
}

/// What is wrong.
#[derive(Clone, Debug)]
pub enum ErrorKind {
    /// No such name is in scope.
    Unbound(Box<Unbound>),
    /// A declaration uses a type variable, or an open variant, that is none of its parameters.
    UnboundVariable,
    /// A second thing of one name, which this noun describes. The first is there.
    Duplicate(&'static str, Option<Span>),
    /// A type is given the wrong number of arguments.
    TypeArity {
        /// How many it takes.
        expected: usize,
        /// How many it is given.
        found: usize,
    },
    /// The program breaks this rule.
    Malformed(Rule),
    /// An abbreviation would expand for ever.
    CyclicAbbreviation,
    /// A right side of `let rec` needs a value of its group too early.
    UnguardedRecursion,
    /// A parameter is not what its mark says: `covariant`, `contravariant` or `injective`.
    WrongVariance(&'static str),
    /// This GADT's constructor holds a value whose type its result mentions, and does not determine.
    Undetermined(String),
    /// A constructor contradicts the mark on a parameter of the type that it extends.
    ExtensionVariance(&'static str),
    /// `type u = t = …` does not repeat the definition of `t`.
    DifferentDefinition,
    /// A term is deeper than [`crate::DEPTH_LIMIT`].
    TooDeep,

    /// Two types that must be equal differ.
    Clash(Box<Clash>),
    /// Going round these inequalities makes a type deeper than itself.
    Growth(Vec<Link>),
    /// A type contains itself, in a definition too large to find out where.
    Cyclic,
    /// A weak variable has become a type that is declared later.
    EscapingType,
    /// A variable is bound on only one side of `|`.
    OneSidedVariable,
    /// A constructor that holds an inline record is given something else.
    InlineRecordExpected,
    /// An inline record is used as a value.
    InlineRecordEscapes,
    /// A constructor is given the wrong number of arguments.
    ConstructorArity {
        /// Its name.
        constructor: String,
        /// How many it takes.
        expected: usize,
        /// How many it is given.
        found: usize,
    },
    /// A record type lacks a field.
    NoSuchField {
        /// The label.
        field: String,
        /// The type's name.
        record: String,
    },
    /// A record is built without a field.
    UndefinedField {
        /// The first such label.
        field: String,
        /// How many more there are.
        others: usize,
    },
    /// This field is assigned, and is not mutable.
    ImmutableField(String),
    /// A value of this private type is built or changed.
    PrivateType(String),
    /// The conversion that a format does not know, or `None` if it ends too soon.
    BadFormat(Option<char>),
    /// A `*` in a conversion that cannot have one.
    BadStar,
    /// A function has no parameter for an argument.
    WrongLabel {
        /// The argument's label with its `~` or `?`, or `None` if it has none.
        label: Option<String>,
        /// The function's type.
        function: String,
        /// The labels that it has, with their `~` or `?`.
        labels: Vec<String>,
    },
    /// A coercion to a type that is no supertype.
    NotASubtype {
        /// The source and the target.
        types: [String; 2],
        /// If a variant lacks a tag: that tag, and those that it has.
        missing: Option<(String, Vec<String>)>,
    },
    /// The result of a case is both of these types by the equation of its pattern, and nothing says which is meant.
    Ambivalent(String, String),
    /// A case `p -> .` can match a value.
    Reachable,
    /// A datatype repeats the definition of another, with another type for an argument or a field.
    DifferentTypes {
        /// The other's name.
        original: String,
        /// The other's definition, and its own.
        definitions: [String; 2],
    },
    /// A first-class module, whose type is not known to be a module's. It is known to be this.
    UnknownPackage(String),
    /// A module does not match a module type.
    Signature(Box<SignatureMismatch>),
    /// A functor is used as a structure or the reverse, or is given the wrong kind of argument.
    ModuleMisused(Misuse),
    /// The type of this item mentions that type or module, which has no name outside.
    Nameless {
        /// The item.
        item: String,
        /// What it mentions.
        mentions: String,
    },
    /// A value of a compilation unit without an interface has this type, with a weak variable.
    WeakType(String),

    /// The solver reached its bound with no answer.
    Undecided(Box<Undecided>),
    /// A type, or all of them together, passed this number of nodes.
    TooLarge(usize),
    /// The work on modules passed this number of steps.
    ModulesTooLarge(usize),
    /// The listener stopped the engine.
    Interrupted,
}

impl ErrorKind {
    /// What it says of the whole program.
    pub fn severity(&self) -> Severity {
        use ErrorKind::*;
        match self {
            Unbound(_)
            | UnboundVariable
            | Duplicate(..)
            | TypeArity { .. }
            | Malformed(_)
            | CyclicAbbreviation
            | UnguardedRecursion
            | WrongVariance(_)
            | Undetermined(_)
            | ExtensionVariance(_)
            | DifferentDefinition
            | TooDeep => Severity::Invalid,
            Undecided(_) | TooLarge(_) | ModulesTooLarge(_) | Interrupted => Severity::Unknown,
            _ => Severity::Untypable,
        }
    }

    /// How the solver's run ended, if it found this.
    pub fn ending(&self) -> Ending {
        match self {
            ErrorKind::Growth(_) => Ending::Growth,
            ErrorKind::Undecided(undecided) => Ending::Bound(undecided.steps),
            ErrorKind::Interrupted => Ending::Interrupted,
            kind if kind.severity() == Severity::Unknown => Ending::Limit,
            _ => Ending::Clash,
        }
    }
}

/// A name that is not in scope.
#[derive(Clone, Debug)]
pub struct Unbound {
    /// What it was to name.
    pub space: Space,
    /// Its last word.
    pub name: Span,
    /// The names that it may be a misspelling of. Only the first errors have them.
    pub candidates: Vec<String>,
    /// If an enclosing `let` without `rec` defines it: the right side, and whether that is a function.
    pub defining: Option<(Span, bool)>,
    /// Whether its module has a value of the same name in lower case.
    pub is_value_in_lower_case: bool,
}

/// A rule of form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// `let rec` defines only variables.
    RecursiveVariables,
    /// A `match` has a case for a value.
    ValueCase,
    /// An `exception` or `effect` pattern is a whole case of `match`.
    HandlerPlace,
    /// A case that matches both a value and an exception has no guard.
    MixedGuard,
    /// The name of a type variable does not start with `_`.
    VariableName,
    /// `exception E = F` names an exception, and `type t += A = B` a constructor of `t`.
    Rebinding,
    /// Only an extensible type is extended.
    Extensible,
    /// A variant inherits only from a variant whose tags are settled, and lists each required tag.
    VariantForm,
    /// The result of a GADT's constructor is its own type.
    ConstructorResult,
    /// A pattern with an existential type or a module stands only where these have a scope.
    ExistentialPlace,
    /// `(type a)` after a constructor names its existential types, in an annotated argument.
    ExistentialNames,
    /// A `private` type has a definition.
    PrivateAbstract,
    /// A recursive abbreviation passes its own parameters on.
    Regularity,
    /// A recursive module has a written type.
    RecursiveModuleType,
    /// The body of an applicative functor makes no fresh types.
    FreshTypes,
    /// A signature makes no alias of a parameter or of an application.
    AliasOfParameter,
    /// The continuation of an effect is a variable or `_`.
    Continuation,
    /// The `with` of a first-class module's type names only abstract types.
    PackageConstraint,
    /// `:=` takes nothing out of a module that has an alias.
    AliasedModule,
}

/// How a module is misused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misuse {
    /// It is applied, and is no functor.
    NotAFunctor,
    /// Its members are wanted, and it is a functor or has an abstract type.
    NotAStructure,
    /// It takes `()`, and is given a module.
    Generative,
    /// It takes a module, and is given `()`.
    Applicative,
}

/// An expression or a pattern whose type is not the one that its context needs.
#[derive(Clone, Debug)]
pub struct Clash {
    /// Why the context needs a type.
    pub reason: Reason,
    /// The type that the context needs.
    pub expected: String,
    /// The type that is there.
    pub found: String,
    /// The outermost constructors of those two, where they are built in: `->`, `int`, `ref`, `format6`.
    /// A type of the program has an empty one, and a variable none.
    pub heads: [Option<String>; 2],
    /// The smallest part that differs.
    pub difference: Difference,
    /// The place that the expected part comes from.
    pub expected_from: Option<Span>,
    /// The place that the found part comes from.
    pub found_from: Option<Span>,
}

/// The smallest part in which two types differ.
#[derive(Clone, Debug)]
pub enum Difference {
    /// The expected part and the found part have different constructors.
    Parts {
        /// The expected part.
        expected: String,
        /// The found part.
        found: String,
        /// Whether each stands for every type, by an annotation or as an existential type.
        are_rigid: [bool; 2],
        /// The labels of each, with their `~` or `?`, if it is a function.
        labels: [Vec<String>; 2],
    },
    /// One variant has this tag, and the other cannot have it.
    Tag {
        /// The tag, without its backquote.
        tag: String,
        /// Whether it is the expected variant that has it.
        is_expected: bool,
        /// The tags of the other.
        others: Vec<String>,
    },
    /// A type would contain itself: this variable would equal this type, if known.
    Infinite(Option<(String, String)>),
    /// This quantified variable would be known outside its scheme.
    Escape(String),
    /// This type would be known outside its local module.
    OutOfScope(String),
}

/// Why a context needs a type.
#[derive(Clone, Copy, Debug)]
pub enum Reason {
    /// Nothing in particular does.
    Context,
    /// It is an argument of this function, at this position from 1.
    Argument(Span, u32),
    /// It is the result of a function that is an argument of this one.
    Callback(Span),
    /// It is applied to this argument.
    Applied(Span),
    /// It is the condition of this `if`.
    Condition(Span),
    /// This earlier branch has it.
    Branch(Span),
    /// This annotation says so.
    Annotation(Span),
    /// It defines the name that is bound here, and must have the type at which that is used.
    Declared(Span),
    /// It is a use of the name that is bound here, at a type that must be an instance of the name's.
    Instance(Span),
    /// It plays a part in a construct, which this place marks.
    Role(Span, Role),
}

/// The part that an expression or a pattern plays in a construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An element of the list that starts with the marked one.
    ListElement,
    /// An element of the array that starts with the marked one.
    ArrayElement,
    /// A pattern for the marked value.
    Pattern,
    /// The value for the marked pattern, or another side of it.
    Bound,
    /// The guard of the marked case.
    Guard,
    /// The pattern within the marked `exception`.
    Exception,
    /// A handler for the marked expression.
    Handler,
    /// A part of the marked `if` without `else`.
    IfThen,
    /// The condition of the marked `while`.
    While,
    /// A bound of the marked `for`.
    For,
    /// The condition of the marked `assert`.
    Assert,
    /// The record that has the marked field.
    Field,
    /// The record or the value in an assignment of the marked field.
    Assigned,
    /// The original in the marked `{ … with … }`.
    With,
    /// A parameter after one whose pattern equates two types.
    Parameter,
}

/// An inequality of a growth chain, as it stood before solving.
#[derive(Clone, Debug)]
pub struct Link {
    /// Where it comes from.
    pub span: Span,
    /// The name that is used there, unless it comes from `(type a)`.
    pub name: Option<String>,
    /// The general type.
    pub general: String,
    /// The type that must be an instance of it.
    pub instance: String,
}

/// Where the solver stood when it reached its bound.
#[derive(Clone, Debug)]
pub struct Undecided {
    /// The steps taken, which is the bound.
    pub steps: u64,
    /// The places whose inequalities were still waiting.
    pub sites: Vec<Span>,
    /// The first name that one of those uses, and its binder.
    pub name: Option<(String, Span)>,
    /// How deep their types were after so many steps, at each growth check.
    pub depths: Vec<(u64, u32)>,
}

/// The first item in which a module does not match a module type.
#[derive(Clone, Debug)]
pub struct SignatureMismatch {
    /// The item with the modules that hold it, as `M.t`. It is empty if the module itself is at fault.
    pub item: String,
    /// What kind of item it is.
    pub space: Space,
    /// The item as it is specified.
    pub expected: Excerpt,
    /// The item as the module has it, unless it is missing.
    pub found: Option<Excerpt>,
    /// If it is missing: the module's items of that kind.
    pub candidates: Vec<String>,
}

/// One item of a signature, on one line. The body of a module is left out.
#[derive(Clone, Debug)]
pub struct Excerpt {
    /// The item in OCaml's syntax.
    pub text: String,
    /// The place of its name, unless it is in the library.
    pub span: Option<Span>,
    /// The unit whose interface that place is in, unless it is in the text being checked.
    pub unit: Option<String>,
    /// That unit, if it is a project's.
    pub id: Option<UnitId>,
}
