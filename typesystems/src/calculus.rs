//! What the checkers of the small calculi share.

/// A checker records at most this many errors.
pub const MOST_ERRORS: usize = 50;

/// An operation on two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `==`
    Equal,
    /// `lt`
    Less,
}

impl Operator {
    /// The result, as a value that `integer` or `boolean` makes. Integers wrap at 64 bits.
    pub fn apply<V>(self, left: i64, right: i64, integer: fn(i64) -> V, boolean: fn(bool) -> V) -> V {
        match self {
            Operator::Add => integer(left.wrapping_add(right)),
            Operator::Subtract => integer(left.wrapping_sub(right)),
            Operator::Multiply => integer(left.wrapping_mul(right)),
            Operator::Equal => boolean(left == right),
            Operator::Less => boolean(left < right),
        }
    }
}
