//! A flat description of a state, which every machine writes in the same way.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A word that says what follows, with a small number.
pub(crate) fn word(tag: u8, content: usize) -> u64 {
    (content as u64) << 8 | u64::from(tag)
}

/// The nodes of the store are numbered as they are met, so their addresses do not count.
pub(crate) struct Key<Node> {
    pub words: Vec<u64>,
    /// The nodes so far, in that order.
    pub met: Vec<Node>,
    numbers: FxHashMap<Node, usize>,
}

impl<Node> Default for Key<Node> {
    fn default() -> Key<Node> {
        Key { words: Vec::new(), met: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<Node: Copy + Eq + Hash> Key<Node> {
    pub fn word(&mut self, tag: u8, content: usize) {
        self.words.push(word(tag, content));
    }

    pub fn integer(&mut self, value: i64) {
        self.words.extend([word(b'i', 0), value as u64]);
    }

    /// Writes the number of a node, and says whether the node is new.
    pub fn node(&mut self, node: Node) -> bool {
        let number = *self.numbers.entry(node).or_insert(self.met.len());
        let is_new = number == self.met.len();
        self.met.extend(is_new.then_some(node));
        self.word(b'n', number);
        is_new
    }

    pub fn number(&self, node: Node) -> Option<usize> {
        self.numbers.get(&node).copied()
    }

    pub fn has(&self, node: Node) -> bool {
        self.numbers.contains_key(&node)
    }
}
