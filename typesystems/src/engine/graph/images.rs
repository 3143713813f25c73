//! Inequalities: those that wait for the solver, and those that it has recorded as images.

use std::collections::VecDeque;
use std::num::NonZeroU32;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Graph, Level, Node, Type};
use crate::engine::site::Name;
use crate::engine::site::Site;

define_index_type! {
    pub(crate) struct SubstitutionId = u32;
}

/// The unknown substitution of one use or declaration.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Substitution {
    pub site: Site,
    /// It leaves alone the variables of this level and below…
    pub fixed: Level,
    /// …which thereby become known at this level.
    pub home: Level,
    /// The inequality that the site gave.
    pub source: Type,
    pub target: Type,
}

impl Substitution {
    pub fn inequality(self, id: SubstitutionId) -> Inequality {
        Inequality { source: self.source, target: self.target, substitution: id }
    }

    /// The reference that is used or declared, and its type.
    pub fn reference_type(self) -> Option<(Name, Type)> {
        Some((self.site.reference()?, if let Site::Declaration(..) = self.site { self.target } else { self.source }))
    }
}

/// `substitution` maps `source` to `target`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inequality {
    pub source: Type,
    pub target: Type,
    pub substitution: SubstitutionId,
}

/// The images of one node: at most one for each substitution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ImageSet(NonZeroU32);

/// A set answers by a scan up to this size, and through the index beyond it.
const SCANNED: usize = 4;

pub(super) struct Checkpoint {
    substitutions: usize,
    recorded: usize,
    first_live: usize,
    sets: usize,
}

#[derive(Default)]
pub(crate) struct Images {
    pub substitutions: IndexVec<SubstitutionId, Substitution>,
    /// How many substitutions came before these. A trace numbers on from there.
    pub dropped: usize,
    /// First in, first out: a fair order finds every clash that any order finds.
    pub worklist: VecDeque<Inequality>,
    recorded: Vec<(ImageSet, Inequality)>,
    /// The inequalities recorded before this one belong to closed references.
    first_live: usize,
    /// Positions in `recorded`.
    sets: Vec<SmallVec<[u32; SCANNED]>>,
    index: FxHashMap<(ImageSet, SubstitutionId), Type>,
}

impl Images {
    /// Queues the inequality of a new substitution.
    pub fn require(&mut self, substitution: Substitution) {
        self.worklist.push_back(substitution.inequality(self.substitutions.push(substitution)));
    }

    pub(super) fn clear(&mut self) {
        if !self.substitutions.is_empty() {
            self.dropped += self.substitutions.len();
            self.substitutions.clear();
            self.worklist.clear();
            self.recorded.clear();
            self.sets.clear();
            self.index.clear();
            self.first_live = 0;
        }
    }

    /// Every inequality, recorded or waiting.
    pub fn all(&self) -> impl Iterator<Item = Inequality> {
        self.recorded.iter().map(|&(_, inequality)| inequality).chain(self.worklist.iter().copied())
    }

    /// The inequalities that may still take part in a refutation.
    pub fn live(&self) -> impl Iterator<Item = Inequality> {
        let recorded = self.recorded[self.first_live..].iter().map(|&(_, inequality)| inequality);
        recorded.chain(self.worklist.iter().copied())
    }

    pub fn live_count(&self) -> usize {
        self.recorded.len() - self.first_live
    }

    /// Notes that every reference with an inequality has closed.
    pub fn retire(&mut self) {
        self.first_live = self.recorded.len();
    }

    fn members(&self, set: Option<ImageSet>) -> &[u32] {
        set.map_or(&[], |set| &self.sets[set.0.get() as usize - 1])
    }

    fn queue_where(&mut self, set: ImageSet, wanted: impl Fn(Level) -> bool) {
        let members = self.sets[set.0.get() as usize - 1].iter().map(|&member| self.recorded[member as usize].1);
        self.worklist.extend(members.filter(|image| wanted(self.substitutions[image.substitution].fixed)));
    }

    #[inline]
    pub(super) fn queue_again(&mut self, set: Option<ImageSet>) {
        if let Some(set) = set {
            self.queue_where(set, |_| true);
        }
    }

    /// Queues the images of a variable under the substitutions that must now leave it alone.
    #[inline]
    pub(super) fn level_dropped(&mut self, set: Option<ImageSet>, from: Level, to: Level) {
        if let Some(set) = set
            && to < from
        {
            self.queue_where(set, |fixed| (to..from).contains(&fixed));
        }
    }

    /// Keeps the larger of two sets, and queues the other again.
    #[inline]
    pub(super) fn join(&mut self, one: Option<ImageSet>, other: Option<ImageSet>) -> Option<ImageSet> {
        let (kept, lost) =
            if self.members(one).len() >= self.members(other).len() { (one, other) } else { (other, one) };
        self.queue_again(lost);
        kept
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            substitutions: self.substitutions.len(),
            recorded: self.recorded.len(),
            first_live: self.first_live,
            sets: self.sets.len(),
        }
    }

    pub(super) fn roll_back(&mut self, checkpoint: Checkpoint) {
        for (set, image) in self.recorded.drain(checkpoint.recorded..) {
            self.sets[set.0.get() as usize - 1].pop();
            self.index.remove(&(set, image.substitution));
        }
        self.first_live = checkpoint.first_live;
        self.sets.truncate(checkpoint.sets);
        self.substitutions.truncate(checkpoint.substitutions);
        self.worklist.clear();
    }
}

impl Graph {
    /// The image of a node under a substitution, if one is recorded.
    pub fn image(&self, node: Node, substitution: SubstitutionId) -> Option<Type> {
        let members = self.images.members(node.images);
        let mut scanned = members.iter().take(SCANNED).map(|&member| self.images.recorded[member as usize].1);
        match scanned.find(|image| image.substitution == substitution) {
            Some(image) => Some(image.target),
            None if members.len() > SCANNED => self.images.index.get(&(node.images?, substitution)).copied(),
            None => None,
        }
    }

    /// Records the first image of the source under this substitution.
    pub fn record_image(&mut self, image: Inequality) {
        let (root, node) = self.find(image.source);
        let set = node.images.unwrap_or_else(|| {
            let set = ImageSet(NonZeroU32::MIN.saturating_add(self.images.sets.len() as u32));
            self.images.sets.push(SmallVec::new());
            self.set(root, Node { images: Some(set), ..node });
            set
        });
        let members = &mut self.images.sets[set.0.get() as usize - 1];
        members.push(self.images.recorded.len() as u32);
        if members.len() > SCANNED {
            self.images.index.insert((set, image.substitution), image.target);
        }
        self.images.recorded.push((set, image));
    }
}
