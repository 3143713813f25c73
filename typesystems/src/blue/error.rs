//! Why a definition has no type, or why the engine gave up on it. These carry no sentences.

use crate::blue::term::{BindingId, Name, Span, Symbol, TermId};
use crate::engine::site::{Site, Undecided};
use crate::engine::watch::Ending;
use crate::notation::{TypeId, Variable};
use crate::types::TypeRef;

/// Why a top-level definition, or the process, got no type.
#[derive(Clone, Debug)]
pub struct TypeError {
    /// The definition; `None` for the process.
    pub definition: Option<BindingId>,
    /// What went wrong.
    pub kind: TypeErrorKind,
}

/// What went wrong.
#[derive(Clone, Debug)]
pub enum TypeErrorKind {
    /// Two types that must be equal differ.
    Clash(Box<Clash>),
    /// With subtyping: a value reaches a place that needs something else.
    Misuse {
        /// The value's type, and where it comes from.
        value: Demand,
        /// What is needed, and where.
        demand: Demand,
        /// The field that the value lacks, if that is the difference.
        missing: Option<Symbol>,
    },
    /// With subtyping: no type is below both of these, which one value must be.
    NoCommonSubtype([Demand; 2]),
    /// Going round these inequalities makes a type deeper than itself.
    Growth(Vec<Link>),
    /// A type contains itself, in a definition too large to find out where.
    Cyclic,
    /// In a decidable system, a declaration of a name whose `val` has a generic variable.
    GenericValDeclared(BindingId),
    /// In ⊢B, this use of a name with a generic `val` may be passed for the variable of this declaration.
    GenericValPassed(TermId, BindingId),
    /// The solver reached its bound with no answer.
    Undecided(Undecided),
    /// A type, or all of them together, passed this number of nodes, at this use if at one.
    TooLarge(usize, Option<TermId>),
    /// Solving the subtype constraints passed the limit on its work, which is this number of them.
    TooManyConstraints(usize),
    /// The listener stopped the engine.
    Interrupted,
    /// The term is deeper than [`crate::DEPTH_LIMIT`].
    TooDeep,
}

impl TypeErrorKind {
    /// How the run ended that found this.
    pub fn ending(&self) -> Ending {
        match self {
            TypeErrorKind::Growth(_) => Ending::Growth,
            TypeErrorKind::Undecided(undecided) => Ending::Bound(undecided.steps),
            TypeErrorKind::Interrupted => Ending::Interrupted,
            kind if kind.is_refutation() => Ending::Clash,
            _ => Ending::Limit,
        }
    }

    /// Whether this proves that no derivation exists.
    pub fn is_refutation(&self) -> bool {
        !matches!(
            self,
            TypeErrorKind::Undecided(_)
                | TypeErrorKind::TooLarge(..)
                | TypeErrorKind::TooManyConstraints(_)
                | TypeErrorKind::Interrupted
                | TypeErrorKind::TooDeep
        )
    }
}

/// A type, and the place that gives or needs it.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    /// The type, as far as it is known.
    pub ty: TypeRef,
    /// The place.
    pub place: Option<Span>,
}

/// A term whose type is not the one that its context needs.
#[derive(Clone, Debug)]
pub struct Clash {
    /// The term.
    pub term: TermId,
    /// Why the context needs a type.
    pub reason: Reason,
    /// The type that the context needs.
    pub expected: TypeRef,
    /// The type that the term has.
    pub found: TypeRef,
    /// The smallest part that differs.
    pub difference: Difference,
    /// The place that the expected part comes from.
    pub expected_from: Option<Span>,
    /// The place that the found part comes from.
    pub found_from: Option<Span>,
    /// Whether the two must be equal because a variable is declared, and so its type is weak.
    pub is_weak: bool,
}

/// The smallest part in which two types differ.
#[derive(Clone, Copy, Debug)]
pub enum Difference {
    /// The expected part and the found part have different constructors.
    Parts(TypeRef, TypeRef),
    /// Only the expected record has this field.
    Missing(Symbol),
    /// Only the found record has this field.
    Extra(Symbol),
    /// A type would contain itself: this variable would equal this type, if known.
    Infinite(Option<(TypeRef, TypeRef)>),
    /// A quantified variable would be known outside its scheme.
    Escape(Variable),
}

/// Why a context needs a type.
#[derive(Clone, Copy, Debug)]
pub enum Reason {
    /// The name's other uses need it, or nothing in particular does.
    Context,
    /// The term is the argument of this function.
    Argument(TermId),
    /// The term is the result of a function that is the argument of this one.
    Callback(TermId),
    /// The term is applied to this argument.
    Applied(TermId),
    /// The term is the condition of this `if`.
    Condition(TermId),
    /// The other branch of the `if` has it.
    Branch(TermId),
    /// The other side of `|` has it.
    Parallel(TermId),
    /// The other side of `(+)` has it.
    Choice(TermId),
    /// This selection takes a field of the term.
    Selected(TermId),
    /// This extension adds a field to the term.
    Extended(TermId),
    /// This `set` waits for the term's reply.
    Awaited(TermId),
    /// An annotation says so.
    Annotation(TypeId),
    /// The term is declared at this name, and must have its type.
    Declared(Name),
    /// The term is a use of this reference, at a type that must be an instance of the reference's.
    Instance(Name),
}

/// An inequality of a growth chain, as it stood before solving.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// Where it comes from.
    pub site: Site,
    /// The general type.
    pub source: TypeRef,
    /// The type that must be an instance of it.
    pub target: TypeRef,
}
