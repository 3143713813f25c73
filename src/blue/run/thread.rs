//! What a machine holds: values, closures, and threads with their stacks.

use blue_typesystems::blue::term::{Name, TermId};
use blue_typesystems::text::Symbol;

use crate::machine::list::List;

/// A place in the store.
pub(super) type ReferenceId = usize;

/// What a variable can stand for: the report's *values*.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Value {
    Reference(ReferenceId),
    Integer(i64),
    Boolean(bool),
    String(Symbol),
    Unit,
    /// A built-in, by the term that mentions it.
    Constant(TermId),
}

/// The value of each name in scope, the outermost at the bottom.
/// Invariant: an entry that its closure's term does not mention may name a collected reference.
pub(super) type Environment = List<Value>;

#[derive(Clone)]
pub(super) enum Process {
    Value(Value),
    Closure(TermId, Environment),
}

/// One layer of the context of a thread, and the term that it comes from.
pub(super) struct Frame {
    pub at: TermId,
    pub context: Context,
}

pub(super) enum Context {
    /// `_ Q`
    Argument(Process),
    /// `_.l`
    Select(Symbol),
    /// `set x = _ in Q`
    Set(Name, TermId, Environment),
    /// `if _ then P else Q`
    Branch(TermId, TermId, Environment),
    /// `c _` or `c _ Q`, for a built-in `c`.
    First(TermId, Option<Process>),
    /// `c a _`
    Second(TermId, Value),
}

pub(super) type Stack = List<Frame>;

#[derive(Clone)]
pub(super) struct Thread {
    pub head: Process,
    pub stack: Stack,
    /// Whether it stands on the left of an asymmetric `|`.
    pub is_aside: bool,
}

impl Thread {
    /// This thread, gone on to `head` under `stack`.
    pub fn at(&self, head: Process, stack: &Stack) -> Thread {
        Thread { head, stack: stack.clone(), is_aside: self.is_aside }
    }
}
