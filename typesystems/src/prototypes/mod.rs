//! Concurrent prototypes with guards: the terms, and the inference of their types and effects.
//!
//! A `pro` type binds `t`, the type of self. A method is *declared* once, with `t` in its type, and
//! each send and each body sees that type *opened*, with some object's type for `t`. The rules
//! (`rules.rs`) state such demands, and the solver (`solve.rs`) meets those that leave no choice.
//! `search.rs` tries the choices that remain, so a failure is a proof unless it is a limit.
//!
//! The engine's graph does not fit, and `store.rs` is a smaller one on the same `ena`. Here a node
//! must know which binders it may mention, and a variable must wake the demands that wait for it.
//! A row has no absent fields, as the paper's rows have none: a demand says what it lacks.

mod effects;
mod error;
mod growth;
mod rows;
mod rules;
mod search;
mod solve;
mod store;
mod types;
mod unify;
mod written;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxBuildHasher;

pub use self::error::{Difference, Operation, Purity, Role, Side, Site, TypeError, TypeErrorKind, Use};
pub use self::rules::{Typing, infer};
pub use self::types::{Base, Effect, Shape, ShapeId, Shapes, Type};
use crate::blue::term::Name;
use crate::calculus::Operator;
use crate::text::{Span, Symbol, Symbols};

define_index_type! {
    /// A term in [`Prototypes`].
    pub struct ExprId = u32;
}

define_index_type! {
    /// A method in [`Prototypes`].
    pub struct MethodId = u32;
}

/// `m = when(guard) body`
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// `m`
    pub label: Symbol,
    /// Where the label stands.
    pub span: Span,
    /// A function of self, unless the method is always available.
    pub guard: Option<ExprId>,
    /// A function of self and an argument.
    pub body: ExprId,
}

/// `<=s m` or `<=a m`
#[derive(Clone, Copy, Debug)]
pub struct Message {
    /// `m`
    pub label: Symbol,
    /// Where the label stands.
    pub span: Span,
    /// Whether the sender waits for the result.
    pub is_synchronous: bool,
}

/// A written type, and where it stands.
pub type Annotation = (ShapeId, Span);

/// A term.
#[derive(Clone, Debug)]
pub enum Expr {
    /// A variable, or the name of a `val` item.
    Name(Name),
    /// `nil`
    Nil,
    /// `1`
    Integer(i64),
    /// `true`, `false`
    Boolean(bool),
    /// The function `not`.
    Not,
    /// An operator as a function: `lt`, or the head of `(+ a b)`.
    Operator(Operator),
    /// `a + b`
    Operate(Operator, ExprId, ExprId),
    /// `\x. e`
    Lambda(Name, ExprId),
    /// `f e`
    Apply(ExprId, ExprId),
    /// `let x = a in b`
    Let(Name, ExprId, ExprId),
    /// `a; b`
    Sequence(ExprId, ExprId),
    /// `if a then b else c`
    If(ExprId, ExprId, ExprId),
    /// `<>`, or `<m = e, …>` with distinct labels.
    Object(Box<[MethodId]>),
    /// `<e <-+ m = e>`
    Extend(ExprId, MethodId),
    /// `<e <- m = e>`
    Override(ExprId, MethodId),
    /// `receiver <=s m(argument)`
    Send(ExprId, Message, ExprId),
    /// `(e : t)`
    Annotated(ExprId, Annotation),
}

/// Where a name is bound.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    /// How it is written.
    pub spelling: Symbol,
    /// Where it stands.
    pub span: Span,
    /// How many binders stand around it.
    pub level: usize,
    /// Its type, if one is written.
    pub annotation: Option<Annotation>,
}

/// A whole file.
pub struct Prototypes {
    /// The texts of names and labels.
    pub symbols: Symbols,
    /// Invariant: there is a term, and the last is the whole.
    pub terms: IndexVec<ExprId, Expr>,
    /// Where each term stands.
    pub spans: IndexVec<ExprId, Span>,
    /// The methods of all literals, extensions and overrides.
    pub methods: IndexVec<MethodId, Method>,
    /// The binder of each name.
    pub binders: IndexVec<Name, Binder>,
    /// The names of the `val` items, which are the outermost binders.
    pub free: Vec<Name>,
    /// The written types. The uses of an abbreviation share its node.
    pub written: Shapes,
}

impl Default for Prototypes {
    fn default() -> Prototypes {
        let (terms, spans, methods, binders, free, written) = <_>::default();
        Prototypes { symbols: Symbols::with_hasher(FxBuildHasher), terms, spans, methods, binders, free, written }
    }
}

impl Prototypes {
    /// The term after the items.
    pub fn root(&self) -> ExprId {
        self.terms.last_idx()
    }

    /// Whether a term is written. If none is, the root is a `nil` with an empty span, for the checker alone.
    pub fn has_term(&self) -> bool {
        !self.spans[self.root()].range().is_empty()
    }

    /// The text of a name or a label.
    pub fn text(&self, symbol: Symbol) -> &str {
        self.symbols.resolve(&symbol)
    }

    /// How a name is written.
    pub fn spelling(&self, name: Name) -> &str {
        self.text(self.binders[name].spelling)
    }
}
