//! Why a program has no type.

use super::{MethodId, Type};
use crate::text::{Span, Symbol};

/// What is done with a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// It is sent as a message.
    Send,
    /// A body is given for it, in a literal or an extension.
    Define,
    /// Its body is replaced.
    Override,
    /// An object must be without it, for an extension or a written row.
    Extend,
}

/// A label in the program.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// What is done with it.
    pub kind: Use,
    /// The label.
    pub label: Symbol,
    /// Where it stands.
    pub span: Span,
    /// The innermost method around it.
    pub within: Option<MethodId>,
}

/// Why a term must have some type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// No reason that needs words.
    Plain,
    /// It is applied.
    Function,
    /// It is the argument of this message.
    Argument(Symbol),
    /// It is a guard, which has still to take this many parameters.
    Guard(u8),
    /// It is the body of a method, which has still to take this many parameters.
    Body(Use, u8),
    /// The method with this label has one type, in all its bodies and sends.
    Method(Symbol),
}

/// A type, with the place that first demanded its outermost constructor.
#[derive(Clone, Debug)]
pub struct Side {
    /// The type.
    pub ty: Type,
    /// The place.
    pub origin: Span,
}

/// Where two types part.
#[derive(Clone, Debug)]
pub enum Difference {
    /// The smallest parts that differ: the expected one, and the one found.
    Parts(Side, Side),
    /// One object has a method, and the other has not.
    Missing {
        /// The method.
        label: Symbol,
        /// Where it is defined or demanded.
        present: Span,
        /// Where the object without it is made.
        absent: Span,
        /// Whether the object with it is known only by its uses.
        is_demanded: bool,
    },
    /// The type of self would be known outside this method.
    Escape(MethodId),
}

/// What makes a term impure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// `<>`, or a literal.
    Create,
    /// `<-+`
    Extend,
    /// `<-`
    Override,
    /// `<=a`
    Post,
    /// A written type says so.
    Written,
}

/// What must be pure.
#[derive(Clone, Copy, Debug)]
pub enum Purity {
    /// The guard of this method.
    Guard(MethodId),
    /// An arrow of the type that is written here.
    Written(Span),
}

/// A rule that cannot be met, or a limit.
#[derive(Clone, Debug)]
pub enum TypeErrorKind {
    /// The term at `place` has the wrong type.
    Mismatch {
        /// The term.
        place: Span,
        /// Why it needs a type.
        role: Role,
        /// The type that it needs.
        expected: Type,
        /// The type that it has.
        found: Type,
        /// Where they part.
        difference: Difference,
    },
    /// What is sent to, overridden or extended has this type.
    NotAnObject(Site, Side),
    /// The object lacks the method. If it is self, this is the method whose self it is.
    NoSuchMethod(Site, Side, Option<MethodId>),
    /// An extension adds the method that is defined or demanded at this place.
    ExistingMethod(Site, Span),
    /// The self of this method is extended.
    ExtendsSelf(Site, MethodId),
    /// What must be pure makes these calls, each within the last, and so comes to an operation.
    Impure(Purity, Vec<Span>, Operation, Span),
    /// The type made at this place would hold itself, perhaps by way of a method.
    Infinite(Span, Option<Site>),
    /// The work ran out. If there were choices: the first, and why the best attempt failed.
    Limit(Option<Site>, Option<Box<TypeError>>),
    /// The terms nest too deep.
    TooDeep,
}

/// An error, and how it came to light.
#[derive(Clone, Debug)]
pub struct TypeError {
    /// What is wrong.
    pub kind: TypeErrorKind,
    /// The term whose type woke the demand that failed.
    pub trigger: Option<Span>,
}

impl From<TypeErrorKind> for Box<TypeError> {
    fn from(kind: TypeErrorKind) -> Box<TypeError> {
        Box::new(TypeError { kind, trigger: None })
    }
}

/// The result of a step of inference.
pub(super) type Solved<T = ()> = Result<T, Box<TypeError>>;
