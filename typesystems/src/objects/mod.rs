//! The object calculi: their terms, and their checker.

mod check;
mod guesses;

use std::ops::Range;

use index_vec::{IndexVec, define_index_type};
use smallvec::{SmallVec, smallvec};

pub use self::check::{TypeError, Typing, check, convert, forms};
use crate::blue::term::{Name, Program};
use crate::calculus::Operator;
use crate::notation::{Constructor, TypeId};
use crate::text::{Span, Symbol};

define_index_type! {
    /// A term in [`Objects`].
    pub struct ExprId = u32;
}

/// An object calculus. Each has all the constructs of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ObjectCalculus {
    /// Abadi and Cardelli's first-order calculus, in which an update makes a new object.
    Functional,
    /// Their imperative calculus: an update changes its object, and there are `let` and `clone`.
    Imperative,
    /// Gordon and Hankin's concς, with names, threads, mutexes and recursive types.
    Concurrent,
}

/// `l = sigma(x) b`. The type of self, if written, is the annotation of `this`.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// `l`
    pub label: Symbol,
    /// Where the label stands.
    pub span: Span,
    /// `x`
    pub this: Name,
    /// `b`
    pub body: ExprId,
}

/// What a name denotes.
#[derive(Clone, Debug)]
pub enum Denotation {
    /// Methods with distinct labels.
    Object(Box<[Method]>),
    /// A mutex, and whether it is locked.
    Mutex(bool),
}

/// A term.
#[derive(Clone, Debug)]
pub enum Expr {
    /// A variable, or a name bound by `new` or `val`.
    Name(Name),
    /// `1`
    Integer(i64),
    /// `true`, `false`
    Boolean(bool),
    /// `a + b`
    Operate(Operator, ExprId, ExprId),
    /// `not a`
    Not(ExprId),
    /// `if a then b else c`
    If(ExprId, ExprId, ExprId),
    /// `[l = sigma(x) b]`, which in concς is `new p. (p |-> […]) | p`.
    Object(Box<[Method]>),
    /// `p |-> d`. The subject is an [`Expr::Name`] that is no variable.
    Denote(ExprId, Denotation),
    /// `a.l`, with the place of the label.
    Select(ExprId, Symbol, Span),
    /// `a.l <= sigma(x) b`
    Update(ExprId, Method),
    /// `clone(a)`
    Clone(ExprId),
    /// `acquire(a)`
    Acquire(ExprId),
    /// `release(a)`
    Release(ExprId),
    /// `let x = a in b`, or `a; b` if the spelling of `x` is empty.
    Let(Name, ExprId, ExprId),
    /// `a | b`
    Parallel(ExprId, ExprId),
    /// `new p: A. a`
    New(Name, ExprId),
}

impl Expr {
    /// The terms directly within this one, from left to right.
    pub fn parts(&self) -> SmallVec<[ExprId; 3]> {
        match *self {
            Expr::Name(_) | Expr::Integer(_) | Expr::Boolean(_) => smallvec![],
            Expr::Not(only) | Expr::Select(only, ..) | Expr::Clone(only) | Expr::New(_, only) => smallvec![only],
            Expr::Acquire(only) | Expr::Release(only) | Expr::Denote(only, Denotation::Mutex(_)) => smallvec![only],
            Expr::Operate(_, left, right) | Expr::Let(_, left, right) | Expr::Parallel(left, right) => {
                smallvec![left, right]
            }
            Expr::Update(object, method) => smallvec![object, method.body],
            Expr::If(condition, yes, no) => smallvec![condition, yes, no],
            Expr::Object(ref methods) => methods.iter().map(|method| method.body).collect(),
            Expr::Denote(subject, Denotation::Object(ref methods)) => {
                [subject].into_iter().chain(methods.iter().map(|method| method.body)).collect()
            }
        }
    }
}

/// A whole file.
pub struct Objects {
    /// The calculus that it is written in.
    pub calculus: ObjectCalculus,
    /// Its symbols, written types, names and `val` items. It holds no process.
    pub program: Program,
    /// Invariant: the terms within a term come directly before it, so the last is the whole.
    pub terms: IndexVec<ExprId, Expr>,
    /// Where each term stands.
    pub spans: IndexVec<ExprId, Span>,
    /// The first of the terms within each term.
    pub firsts: IndexVec<ExprId, ExprId>,
    /// How many binders stand around the binder of each name.
    pub levels: IndexVec<Name, usize>,
    /// The `type` items that have no parameter.
    pub abbreviations: Vec<(Symbol, TypeId)>,
    /// `Mutex`. The constructor of `Proc` is [`Constructor::TOP`].
    pub mutex: Constructor,
}

impl Objects {
    /// The term after the items.
    pub fn root(&self) -> ExprId {
        self.terms.last_idx()
    }

    /// Whether a term is written. If none is, the root is a `[]` with an empty span, for the checker alone.
    pub fn has_term(&self) -> bool {
        !self.spans[self.root()].range().is_empty()
    }

    /// The number of terms within a term, itself included.
    pub fn size(&self, term: ExprId) -> usize {
        term.index() - self.firsts[term].index() + 1
    }

    /// The names that occur in a term, with repeats.
    pub fn names_in(&self, term: ExprId) -> impl Iterator<Item = Name> {
        let within: Range<ExprId> = self.firsts[term]..term + 1;
        self.terms[within].iter().filter_map(|term| if let Expr::Name(name) = term { Some(*name) } else { None })
    }
}
