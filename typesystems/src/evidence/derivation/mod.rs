//! Typing derivations: the data and its checker. The builder is `blue::derivation`.
//!
//! The checker is `check.rs`, `form.rs` and `table.rs`. It shares nothing with inference, so a
//! fault of the engine or of the builder can only make it refuse.

mod check;
mod form;
mod table;

use serde::{Deserialize, Serialize};

pub(crate) use self::check::is_built_in;
pub use self::check::{Reason, Refusal, check};
pub use self::form::Flaw;
use crate::System;

/// An index into [`Derivation::types`].
pub type Ty = usize;

/// A proof that a process has a type in a context.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// Whose rules the steps apply.
    pub system: System,
    /// `P | Q` has the type of `Q`, whatever type `P` has.
    pub asymmetric_parallel: bool,
    /// Types may be cyclic.
    pub recursive_types: bool,
    /// A variable may be declared, and its type is then weak.
    pub weak_references: bool,
    /// The nodes of all types. A variable is its index.
    pub types: Vec<Type>,
    /// Γ of the conclusion.
    pub context: Vec<Assumption>,
    /// A tree: the conclusion is first, and each other step is a premise of one earlier step.
    pub steps: Vec<Step>,
}

/// A type, a field or a row variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Type {
    /// It stands for a type, a field or a row, by where it occurs.
    Variable,
    /// `int`, `t -> t`, `t list`.
    Constructor {
        /// Two constructors of one name are the same.
        name: String,
        /// Its arguments.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        arguments: Vec<Ty>,
    },
    /// A record. In a closed one, each label that is not listed is absent.
    Record {
        /// Sorted by label.
        fields: Vec<(String, Ty)>,
        /// The row variable of an open record.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        row: Option<Ty>,
    },
    /// A field that is there.
    Present {
        /// Its type.
        #[serde(rename = "type")]
        ty: Ty,
    },
    /// A field that is not there.
    Absent,
}

impl Type {
    /// Its arguments, if it has this constructor.
    pub fn arguments<const N: usize>(&self, constructor: &str) -> Option<[Ty; N]> {
        match self {
            Type::Constructor { name, arguments } if name == constructor => arguments[..].try_into().ok(),
            _ => None,
        }
    }

    /// The nodes directly below this one.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Ty> {
        let (types, fields, last): (&[Ty], &[(String, Ty)], _) = match self {
            Type::Variable | Type::Absent => (&[], &[], None),
            Type::Constructor { arguments, .. } => (arguments, &[], None),
            Type::Record { fields, row } => (&[], fields, *row),
            Type::Present { ty } => (&[], &[], Some(*ty)),
        };
        types.iter().copied().chain(fields.iter().map(|field| field.1)).chain(last)
    }
}

/// A name with its scheme.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Binder {
    /// It hides any outer name of this spelling.
    pub name: String,
    /// The quantified variables.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub generic: Vec<Ty>,
    /// The body of the scheme.
    #[serde(rename = "type")]
    pub ty: Ty,
    /// Whether the program states the scheme, by an annotation or a `val`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub annotated: bool,
}

/// A name that the process does not bind.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Assumption {
    /// A free reference, which may be declared.
    Reference(Binder),
    /// A name whose scheme is taken on trust, and which may not be declared.
    Constant(Binder),
    /// One of Blue's operators, whose type the checker knows.
    BuiltIn(Binder),
}

impl Assumption {
    /// The name and its scheme.
    pub fn binder(&self) -> &Binder {
        let (Assumption::Reference(binder) | Assumption::Constant(binder) | Assumption::BuiltIn(binder)) = self;
        binder
    }
}

/// One `u <= P` or `u = P` of a declaration.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Declared {
    /// The declared name.
    pub name: String,
    /// `=`, and not `<=`.
    pub replicated: bool,
    /// What the quantified variables of the name's scheme are called in the premise.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fresh: Vec<Ty>,
}

/// One member of a `def` group.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    /// Its name, and its scheme after the group.
    pub head: Binder,
    /// `=`, and not `<=`.
    pub replicated: bool,
}

/// The outermost construct of a step's process. Its parts are the processes of the premises.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Construct {
    /// `x`
    Name(String),
    /// `1`
    Integer(i64),
    /// `true`
    Boolean(bool),
    /// `"text"`
    String(String),
    /// `()`
    Unit,
    /// `\x. P`
    Lambda(String),
    /// `P Q`
    Apply,
    /// `P | Q`
    Parallel,
    /// `P (+) Q`
    Choice,
    /// `new u. P`
    New(Binder),
    /// `<u <= P, v = Q>`
    Declare(Vec<Declared>),
    /// `def u = P, v = Q in R`
    Define(Vec<Member>),
    /// `if P then Q else R`
    If,
    /// `[]`
    EmptyRecord,
    /// `[P, k = Q, l = R]`
    Extend(Vec<String>),
    /// `P.l`
    Select(String),
    /// `reply(P)`
    Reply,
    /// `set x = P in Q`
    Set(String),
    /// `forall 'a. P`, with the variables that are generalised.
    Forall(Vec<Ty>),
}

impl Construct {
    /// The one rule of `system` for this construct.
    pub fn rule(&self, system: System) -> &'static str {
        match (self, system) {
            (Construct::Name(_), _) => "taut",
            (Construct::Integer(_) | Construct::Boolean(_) | Construct::String(_) | Construct::Unit, _) => "literal",
            (Construct::Lambda(_), _) => "abs",
            (Construct::Apply, _) => "app",
            (Construct::Parallel, _) => "par",
            (Construct::Choice, _) => "choice",
            (Construct::New(_), _) => "new",
            (Construct::Declare(_), System::B | System::Sub | System::ForallB) => "decl-",
            (Construct::Declare(_), System::D) => "decl",
            (Construct::Declare(_), System::M) => "decl+",
            (Construct::Define(_), System::B | System::Sub | System::D) => "def",
            (Construct::Define(_), System::ForallB) => "def-",
            (Construct::Define(_), System::M) => "def+",
            (Construct::If, _) => "if",
            (Construct::EmptyRecord, _) => "empty",
            (Construct::Extend(_), _) => "extend",
            (Construct::Select(_), _) => "select",
            (Construct::Reply, _) => "reply",
            (Construct::Set(_), _) => "set",
            (Construct::Forall(_), _) => "sub",
        }
    }

    /// How many processes it is made of.
    pub fn arity(&self) -> usize {
        match self {
            Construct::Name(_) | Construct::Integer(_) | Construct::Boolean(_) | Construct::String(_) => 0,
            Construct::Unit | Construct::EmptyRecord => 0,
            Construct::Lambda(_) | Construct::New(_) | Construct::Select(_) => 1,
            Construct::Reply | Construct::Forall(_) => 1,
            Construct::Apply | Construct::Parallel | Construct::Choice | Construct::Set(_) => 2,
            Construct::If => 3,
            Construct::Declare(declared) => declared.len(),
            Construct::Define(members) => members.len() + 1,
            Construct::Extend(labels) => labels.len() + 1,
        }
    }
}

/// One judgement. Its context is that of the derivation, with what the steps below it bind.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Step {
    /// The name of the rule, without parentheses.
    pub rule: String,
    /// The process.
    pub term: Construct,
    /// Its type.
    #[serde(rename = "type")]
    pub ty: Ty,
    /// A step for each part of the process, left to right.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub premises: Vec<usize>,
}
