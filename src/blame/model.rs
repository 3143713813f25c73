//! Ranks the suspects by a sum of small decision trees. All of it is in whole numbers, so the ranking is the
//! same on every machine.
//!
//! `testsuite/blame/fit` writes `model.txt`. After its comments, each line is a tree in prefix order. A number is
//! a leaf. `7<3` asks whether feature 7 is below 3, and `7:1a` whether its bit is set in the hexadecimal mask `1a`.
//! The subtree for yes comes first.

use std::cmp::Reverse;
use std::sync::LazyLock;

use super::features::{Described, VALUES};
use crate::report::Feature;

const TEXT: &str = include_str!("model.txt");

static MODEL: LazyLock<Model> = LazyLock::new(|| Model::parse(TEXT).unwrap_or_default());

#[derive(Clone, Copy)]
enum Node {
    Leaf(i32),
    /// The subtree for yes follows it, and that for no starts at `otherwise`.
    Question {
        feature: usize,
        values: u64,
        otherwise: usize,
    },
}

#[derive(Default)]
struct Model {
    nodes: Vec<Node>,
    roots: Vec<usize>,
}

impl Model {
    fn parse(text: &str) -> Option<Model> {
        let mut model = Model::default();
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            model.roots.push(model.nodes.len());
            // The questions whose subtree for no has not started, the innermost last.
            let mut waiting: Vec<usize> = Vec::new();
            for word in line.split(' ') {
                let next = model.nodes.len();
                let follows_leaf = next > *model.roots.last()? && matches!(model.nodes.last(), Some(Node::Leaf(_)));
                if follows_leaf && let Node::Question { otherwise, .. } = &mut model.nodes[waiting.pop()?] {
                    *otherwise = next;
                }
                let node = Node::parse(word)?;
                if let Node::Question { .. } = node {
                    waiting.push(next);
                }
                model.nodes.push(node);
            }
            let is_whole = waiting.is_empty() && matches!(model.nodes.last(), Some(Node::Leaf(_)));
            if !is_whole {
                return None;
            }
        }
        Some(model)
    }

    fn score(&self, features: &[Feature]) -> i32 {
        let leaf = |&root: &usize| {
            let mut position = root;
            loop {
                match self.nodes[position] {
                    Node::Leaf(score) => return score,
                    Node::Question { feature, values, otherwise } => {
                        let value = features.get(feature).map_or(0, |feature| feature.value);
                        position = if values >> value & 1 == 1 { position + 1 } else { otherwise };
                    }
                }
            }
        };
        self.roots.iter().map(leaf).sum()
    }
}

impl Node {
    fn parse(word: &str) -> Option<Node> {
        let Some((feature, test)) = word.split_once(['<', ':']) else { return word.parse().ok().map(Node::Leaf) };
        let values = if word.contains('<') {
            (1 << test.parse::<usize>().ok().filter(|&bound| bound < VALUES)?) - 1
        } else {
            u64::from_str_radix(test, 16).ok()?
        };
        Some(Node::Question { feature: feature.parse().ok()?, values, otherwise: 0 })
    }
}

/// The likeliest mistake first.
pub(super) fn rank(mut suspects: Vec<Described>) -> Vec<Described> {
    suspects.iter_mut().for_each(|suspect| suspect.score += MODEL.score(&suspect.features));
    suspects.sort_by_key(|suspect| (Reverse(suspect.score), suspect.span.range().len(), suspect.span));
    suspects
}

#[cfg(test)]
mod tests {
    use super::*;

    fn features(values: &[u8]) -> Vec<Feature> {
        values.iter().map(|&value| Feature { subject: "", name: "", is_category: false, value }).collect()
    }

    #[test]
    fn a_score_is_the_sum_of_one_leaf_of_each_tree() {
        let model = Model::parse("# two trees\n0<2 1:5 10 20 30\n-1").unwrap();
        let scores = [[1, 0], [1, 1], [1, 2], [2, 0]].map(|values| model.score(&features(&values)));
        assert_eq!(scores, [9, 19, 9, 29]);
    }

    #[test]
    fn a_broken_tree_is_refused() {
        for text in ["0<2 1", "1 2", "0<2 1 2 3", "0<64 1 2", "x"] {
            assert!(Model::parse(text).is_none(), "{text}");
        }
    }

    #[test]
    fn the_model_reads_and_is_small() {
        assert!(MODEL.roots.len() > 100);
        assert!(TEXT.len() <= 200_000);
    }
}
