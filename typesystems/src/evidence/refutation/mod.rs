//! Refutations: proofs that a program has no typing, or a problem no solution. The search is `crate::refutation`.
//!
//! `rules.rs` and `written.rs` state what every typing must satisfy, as [`Fact`]s about unknown types.
//! A refutation derives more facts from those until they contradict each other, and `check.rs` replays it.
//!
//! The *level* of a place is the number of declarations and `forall`s around it. Rename the quantified
//! variables of a typing apart, and give each the level of the process in whose type it is generalised.
//! Any other variable has level 0. A type in Γ then holds no variable of a higher level than its place.

mod check;
mod rules;
mod written;

use serde::{Deserialize, Serialize};

pub use self::check::{Refusal, check};
use super::induction::{Port, Proof};
use crate::notation::Constructor;
use crate::text::{Name, Span, Symbol};

/// An unknown type or field.
pub type Node = u32;
/// How many declarations and `forall`s lie around a place.
pub type Level = u32;
/// An index into [`Refutation::steps`].
pub type StepId = u32;

/// Something that holds in every typing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fact {
    /// The two are one type.
    Equal(Node, Node),
    /// The type has this head, an index into [`Constraints::heads`].
    Head(Node, u32),
    /// At this position, the first type has the second as a part. A record has a position for each label.
    Part(Node, u32, Node),
    /// The first type lies within the left side of this substitution, which maps it to the second.
    Image(Node, u32, Node),
    /// The type has no variable above this level.
    Fixed(Node, Level),
}

/// What stands at the root of a type. Types with two heads differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A constructor with its arity, as tuples have many.
    Apply(Constructor, usize),
    /// A record.
    Record,
    /// A field that is there.
    Present,
    /// A field that is not.
    Absent,
    /// A constant that no input has. A substitution tells variables apart by mapping each to its own.
    Marker(usize),
    /// A variable of this level that an annotation quantifies. All those of one scheme or group have one such head.
    Rigid(Level),
}

impl Head {
    /// Whether every substitution keeps it.
    pub fn is_constructor(self) -> bool {
        !matches!(self, Head::Rigid(_))
    }
}

/// A substitution that a typing must have.
#[derive(Clone, Copy, Debug)]
pub struct Substitution {
    /// It moves no variable of this level or below.
    pub fixed: Level,
    /// Its left side has no variable above this level and up to `fixed`.
    pub home: Level,
    /// What calls for it. The checker does not look at this.
    pub origin: Origin,
    /// Where that stands.
    pub span: Span,
}

/// What calls for a substitution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A use of a name within its own declaration or group.
    RecursiveUse(Name),
    /// Any other use of a name.
    Use(Name),
    /// A declaration of a name.
    Declaration(Name),
    /// A `forall`, or a scheme that is written.
    Annotation,
    /// The lines of a problem with this number.
    Given(usize),
}

/// What every typing of a program, or every solution of a problem, must satisfy.
#[derive(Clone, Debug, Default)]
pub struct Constraints {
    /// The facts that are given.
    pub facts: Vec<Fact>,
    /// They mention no node from this one on.
    pub nodes: Node,
    /// The heads, in order of first appearance.
    pub heads: Vec<Head>,
    /// The substitutions, in order of first appearance.
    pub substitutions: Vec<Substitution>,
    /// The label at each position of a record but the last, which stands for all other labels.
    pub labels: Vec<Symbol>,
    /// Whether a type may be infinite.
    pub recursive_types: bool,
    /// For messages: the places that some nodes are the types of.
    pub places: Vec<(Node, Span)>,
}

/// The constraints would be too many to hold.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

/// A proof that some constraints have no solution.
#[derive(Clone, Debug)]
pub struct Refutation {
    /// Each follows from earlier ones.
    pub steps: Vec<Step>,
    /// Why they cannot all hold.
    pub contradiction: Contradiction,
}

/// A fact, and why it holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Step {
    /// What it concludes.
    pub fact: Fact,
    /// The rule that gives it.
    pub rule: Rule,
    /// The premises, in the order of the rule.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub from: Vec<StepId>,
}

/// A rule, in which `a.k` is a part of `a`, and `S(a)` an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// The fact is one of the constraints.
    Given,
    /// A fact and an equation give that fact with one node replaced by its equal.
    Replace,
    /// `a.k = b` and `a.k = c` give `b = c`.
    SamePart,
    /// `S(a) = b` and `S(a) = c` give `b = c`.
    SameImage,
    /// If `S(a) = b`, then `b` has the constructor of `a`.
    ImageHead,
    /// If `S(a) = b` and `a.k` exists, then so does `b.k`, and a new node names it.
    NewPart,
    /// `S(a) = b`, `a.k = x` and `b.k = y` give `S(x) = y`.
    ImagePart,
    /// A part is fixed at the level of its whole.
    FixedPart,
    /// If `S(a) = b` and `S` moves no variable of `a`, then `a = b`.
    Unmoved,
    /// With the same premises, `a` is fixed at the home of `S`.
    Home,
}

/// Steps that cannot hold together.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Contradiction {
    /// One type has two heads.
    Clash(StepId, StepId),
    /// A type is a rigid variable, and is fixed below the level of that.
    Escape(StepId, StepId),
    /// A round from parts to wholes and from types to their images, so that a type is deeper than itself.
    Cycle(Vec<StepId>),
    /// The types make a machine, and an induction on its runs shows one of them to be infinite.
    Induction {
        /// The equations of the machine: pairs of routes that end at one node.
        equations: Vec<[Route; 2]>,
        /// The induction.
        proof: Proof,
    },
}

/// A port of a machine, whose state is a node. Its symbol stands for a path, or for substitutions in a row.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Route {
    /// The port.
    pub port: Port,
    /// The parts, or else the images, that lead from the state to the port's type.
    pub steps: Vec<StepId>,
}
