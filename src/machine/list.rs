//! A persistent stack with indexing (Myers' skew-binary jumps).

use std::rc::Rc;

use super::limits::{charge, refund};

/// Clone, push and pop take constant time, and [`List::get`] the logarithm of the length.
pub(crate) struct List<T>(Option<Rc<Node<T>>>);

struct Node<T> {
    item: T,
    length: usize,
    rest: List<T>,
    /// A tail of `rest`.
    jump: List<T>,
}

impl<T> List<T> {
    pub const EMPTY: List<T> = List(None);

    /// With the counts of the `Rc`.
    const NODE_BYTES: usize = size_of::<Node<T>>() + size_of::<[usize; 2]>();

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.length)
    }

    fn jump(&self) -> &List<T> {
        self.0.as_ref().map_or(self, |node| &node.jump)
    }

    pub fn with(&self, item: T) -> List<T> {
        let (near, far) = (self.jump(), self.jump().jump());
        let jump = if self.len() - near.len() == near.len() - far.len() { far } else { self };
        charge(Self::NODE_BYTES);
        List(Some(Rc::new(Node { item, length: self.len() + 1, rest: self.clone(), jump: jump.clone() })))
    }

    /// The top, and what lies under it.
    pub fn split(&self) -> Option<(&T, &List<T>)> {
        self.0.as_ref().map(|node| (&node.item, &node.rest))
    }

    /// The item with `index` items under it.
    pub fn get(&self, index: usize) -> Option<&T> {
        let mut node = self.0.as_ref().filter(|node| index < node.length)?;
        while node.length > index + 1 {
            node = if node.jump.len() > index { &node.jump } else { &node.rest }.0.as_ref()?;
        }
        Some(&node.item)
    }

    /// From the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(item, _)| item)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> List<T> {
        List(self.0.clone())
    }
}

/// A loop, as a list can be longer than the call stack is deep.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut node) = next.and_then(Rc::into_inner) {
            refund(Self::NODE_BYTES);
            next = node.rest.0.take();
        }
    }
}
