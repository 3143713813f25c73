//! The π-calculus with input/output, variant, tuple and recursive types: its terms, and its checker.

mod check;
mod types;

use std::ops::Range;

use index_vec::{IndexVec, define_index_type};
use smallvec::{SmallVec, smallvec};

pub use self::check::{Sort, TypeError, Typing, check};
pub use self::types::{convert, forms};
use crate::blue::term::{Name, Program};
use crate::calculus::Operator;
use crate::notation::Constructor;
use crate::subtyping::Capability;
use crate::text::{Span, Symbol};

define_index_type! {
    /// A value in [`Pi`].
    pub struct ValueId = u32;
}

define_index_type! {
    /// A process in [`Pi`].
    pub struct ProcessId = u32;
}

/// A value, or arithmetic that gives one.
#[derive(Clone, Debug)]
pub enum Value {
    /// `x`
    Name(Name),
    /// `1`
    Integer(i64),
    /// `true`, `false`
    Boolean(bool),
    /// `v + w`
    Operate(Operator, ValueId, ValueId),
    /// `not v`
    Not(ValueId),
    /// `l(v)`, with the place of the tag.
    Tagged(Symbol, Span, ValueId),
    /// `(v, w)`. It never has exactly one part.
    Tuple(Box<[ValueId]>),
}

impl Value {
    /// The values directly within this one, from left to right.
    pub fn parts(&self) -> SmallVec<[ValueId; 2]> {
        match *self {
            Value::Name(_) | Value::Integer(_) | Value::Boolean(_) => smallvec![],
            Value::Not(only) | Value::Tagged(_, _, only) => smallvec![only],
            Value::Operate(_, left, right) => smallvec![left, right],
            Value::Tuple(ref parts) => SmallVec::from_slice(parts),
        }
    }
}

/// `(x, y)`. One name takes a whole value, and any other number takes a tuple apart.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The names that it binds.
    pub names: Box<[Name]>,
    /// Where it stands.
    pub span: Span,
}

/// `l(x) -> P`
#[derive(Clone, Debug)]
pub struct Branch {
    /// `l`
    pub tag: Symbol,
    /// `(x)`
    pub pattern: Pattern,
    /// `P`
    pub body: ProcessId,
}

/// A process. The subject of a prefix is a [`Value::Name`].
#[derive(Clone, Debug)]
pub enum Process {
    /// `0`
    Nil,
    /// `wrong`
    Wrong,
    /// `P | Q`
    Parallel(ProcessId, ProcessId),
    /// `new x: T. P`. The type is the annotation of the name.
    New(Name, ProcessId),
    /// `*P`
    Replicate(ProcessId),
    /// `p?(x). P`
    Input(ValueId, Pattern, ProcessId),
    /// `p!v. P`
    Output(ValueId, ValueId, ProcessId),
    /// `case v of [l(x) -> P]`, with distinct tags.
    Case(ValueId, Box<[Branch]>),
    /// `let (x, y) = v in P`
    Let(Pattern, ValueId, ProcessId),
    /// `if v then P else Q`
    If(ValueId, ProcessId, ProcessId),
}

/// Where a process stands, and which values are written within it.
#[derive(Clone, Debug)]
pub struct Extent {
    /// Its text.
    pub span: Span,
    /// Its values, and those of all the processes within it.
    pub values: Range<ValueId>,
}

/// A whole file.
#[derive(Default)]
pub struct Pi {
    /// Its symbols, written types, names and `val` items. It holds no process of Blue.
    pub program: Program,
    /// The constructors `r`, `w` and `b`.
    pub channels: Vec<(Constructor, Capability)>,
    /// Every value.
    pub values: IndexVec<ValueId, Value>,
    /// Where each value stands.
    pub spans: IndexVec<ValueId, Span>,
    /// Invariant: a process comes after those within it, so the last is the whole.
    pub processes: IndexVec<ProcessId, Process>,
    /// The extent of each process.
    pub extents: IndexVec<ProcessId, Extent>,
    /// How many binders stand around the binder of each name.
    pub levels: IndexVec<Name, usize>,
}

impl Pi {
    /// The process after the items.
    pub fn root(&self) -> ProcessId {
        self.processes.last_idx()
    }

    /// The values written within a process.
    pub fn values_in(&self, process: ProcessId) -> &[Value] {
        &self.values[self.extents[process].values.clone()].raw
    }
}
