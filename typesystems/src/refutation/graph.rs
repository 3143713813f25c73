//! A union-find whose every link, head, part, image and level has a step of the log that proves it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::log::Log;
use crate::evidence::induction::Side;
use crate::evidence::refutation::{Constraints, Contradiction, Fact, Head, Level, Node, Rule, StepId};

/// Why a search ends early.
pub(super) enum Stop {
    Refuted(Contradiction),
    Limit,
}

/// A part of a node, or an image of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    /// The position, or the substitution.
    pub letter: u32,
    /// It need not be a root.
    pub target: Node,
    pub step: StepId,
}

/// An image and a part of one node, which is to be mapped to the same part of the image.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    source: Node,
    pub image: Edge,
    part: Edge,
}

/// What is known of a node. Only a root has more than a parent, and its steps speak of that root.
#[derive(Clone, Default)]
struct Class {
    parent: Option<(Node, StepId)>,
    /// How many nodes and facts it has taken in. The lighter of two classes joins the other.
    weight: u32,
    head: Option<(u32, StepId)>,
    fixed: Option<(Level, StepId)>,
    parts: SmallVec<[Edge; 2]>,
    images: SmallVec<[Edge; 1]>,
}

pub(super) struct Graph<'a> {
    pub constraints: &'a Constraints,
    pub log: Log,
    classes: Vec<Class>,
    edges: FxHashMap<(Node, Side, u32), Edge>,
    /// The steps whose facts the classes do not yet show.
    pending: VecDeque<StepId>,
    pub waiting: VecDeque<Pair>,
    budget: usize,
    /// The work that left no step in the log.
    spent: usize,
}

impl<'a> Graph<'a> {
    pub fn new(constraints: &'a Constraints, budget: usize) -> Graph<'a> {
        let mut log = Log::default();
        let pending = constraints.facts.iter().map(|&fact| log.add(fact, Rule::Given, &[])).collect();
        let classes = vec![Class::default(); constraints.nodes as usize];
        let (edges, waiting) = Default::default();
        Graph { constraints, log, classes, edges, pending, waiting, budget, spent: 0 }
    }

    pub fn nodes(&self) -> Node {
        self.classes.len() as Node
    }

    /// The parts or the images of a root.
    pub fn edges(&self, node: Node, side: Side) -> &[Edge] {
        let class = &self.classes[node as usize];
        if side == Side::Part { &class.parts } else { &class.images }
    }

    pub fn head(&self, root: Node) -> Option<Head> {
        self.classes[root as usize].head.map(|(head, _)| self.constraints.heads[head as usize])
    }

    pub fn root(&self, mut node: Node) -> Node {
        while let Some((parent, _)) = self.classes[node as usize].parent {
            node = parent;
        }
        node
    }

    /// The step of a part or an image, restated of the root of its target.
    pub fn with_root_target(&mut self, mut step: StepId) -> StepId {
        loop {
            let mut fact = self.log.fact(step);
            let (Fact::Equal(_, node) | Fact::Part(_, _, node) | Fact::Image(_, _, node)) = &mut fact else {
                return step;
            };
            let Some((parent, equation)) = self.classes[*node as usize].parent else { return step };
            *node = parent;
            step = self.log.add(fact, Rule::Replace, &[step, equation]);
        }
    }

    /// A step restated of the root of its first node.
    fn with_root_subject(&mut self, mut step: StepId) -> StepId {
        loop {
            let mut fact = self.log.fact(step);
            let (Fact::Equal(node, _)
            | Fact::Head(node, _)
            | Fact::Part(node, ..)
            | Fact::Image(node, ..)
            | Fact::Fixed(node, _)) = &mut fact;
            let Some((parent, equation)) = self.classes[*node as usize].parent else { return step };
            *node = parent;
            step = self.log.add(fact, Rule::Replace, &[step, equation]);
        }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.spent += work;
        if self.log.len().max(self.spent / 2) > self.budget { Err(Stop::Limit) } else { Ok(()) }
    }

    fn derive(&mut self, fact: Fact, rule: Rule, premises: &[StepId]) {
        self.pending.push_back(self.log.add(fact, rule, premises));
    }

    /// Takes in the pending facts, and all that follows from them without mapping a part.
    pub fn settle(&mut self) -> Result<(), Stop> {
        while let Some(step) = self.pending.pop_front() {
            self.spend(0)?;
            let step = self.with_root_subject(step);
            match self.log.fact(step) {
                Fact::Equal(one, other) => self.merge(one, self.root(other), step),
                Fact::Head(node, head) => self.add_head(node, head, step)?,
                Fact::Part(node, letter, target) => self.add_part(node, Edge { letter, target, step }),
                Fact::Image(node, letter, target) => self.add_image(node, Edge { letter, target, step }),
                Fact::Fixed(node, level) => self.lower(node, level, step)?,
            }
        }
        Ok(())
    }

    /// Maps a part to the same part of the image, and says whether that is done. An image that lacks the part
    /// gets a new one if it `may_expand`.
    pub fn map_part(&mut self, Pair { source, image, part }: Pair, may_expand: bool) -> Result<bool, Stop> {
        self.spend(1)?;
        if self.fixed_under(self.root(source), image).is_some() {
            return Ok(true);
        }
        let target = self.root(image.target);
        let known = self.edges.get(&(target, Side::Part, part.letter)).copied();
        if known.is_none() && !may_expand {
            return Ok(false);
        }
        let mapped = self.with_root_target(image.step);
        let (node, step) = known.map(|edge| (edge.target, edge.step)).unwrap_or_else(|| {
            let node = self.nodes();
            self.classes.push(Class::default());
            let step = self.log.add(Fact::Part(target, part.letter, node), Rule::NewPart, &[mapped, part.step]);
            self.pending.push_back(step);
            (node, step)
        });
        self.derive(Fact::Image(part.target, image.letter, node), Rule::ImagePart, &[mapped, part.step, step]);
        self.settle().map(|()| true)
    }

    fn merge(&mut self, one: Node, other: Node, step: StepId) {
        if one == other {
            return;
        }
        let step = self.with_root_target(step);
        let weight = |node: Node| self.classes[node as usize].weight;
        let (root, child) = if weight(one) >= weight(other) { (one, other) } else { (other, one) };
        let joined = Class { parent: Some((root, step)), ..Class::default() };
        let Class { weight, head, fixed, parts, images, .. } =
            std::mem::replace(&mut self.classes[child as usize], joined);
        self.classes[root as usize].weight += weight + 1;
        self.pending.extend(head.into_iter().chain(fixed).map(|(_, step)| step));
        let edges = parts.iter().map(|it| (Side::Part, it)).chain(images.iter().map(|it| (Side::Image, it)));
        for (side, edge) in edges {
            self.edges.remove(&(child, side, edge.letter));
            self.pending.push_back(edge.step);
        }
    }

    fn add_head(&mut self, node: Node, head: u32, step: StepId) -> Result<(), Stop> {
        match self.classes[node as usize].head {
            Some((known, _)) if known == head => return Ok(()),
            Some((_, other)) => return Err(Stop::Refuted(Contradiction::Clash(other, step))),
            None => self.classes[node as usize].head = Some((head, step)),
        }
        self.classes[node as usize].images.clone().into_iter().for_each(|image| self.map_head(node, image));
        self.check_escape(node)
    }

    fn map_head(&mut self, node: Node, image: Edge) {
        if let Some((head, step)) = self.classes[node as usize].head
            && self.constraints.heads[head as usize].is_constructor()
        {
            self.derive(Fact::Head(image.target, head), Rule::ImageHead, &[image.step, step]);
        }
    }

    fn check_escape(&self, node: Node) -> Result<(), Stop> {
        if let Class { head: Some((head, rigid)), fixed: Some((level, fixed)), .. } = self.classes[node as usize]
            && matches!(self.constraints.heads[head as usize], Head::Rigid(own) if level < own)
        {
            return Err(Stop::Refuted(Contradiction::Escape(rigid, fixed)));
        }
        Ok(())
    }

    /// Records an edge and says so, unless the node has one with that letter. The two targets are then equal.
    fn is_new(&mut self, node: Node, side: Side, edge: Edge) -> bool {
        let Some(&known) = self.edges.get(&(node, side, edge.letter)) else {
            self.edges.insert((node, side, edge.letter), edge);
            self.classes[node as usize].weight += 1;
            return true;
        };
        if self.root(known.target) != self.root(edge.target) {
            let rule = if side == Side::Part { Rule::SamePart } else { Rule::SameImage };
            self.derive(Fact::Equal(known.target, edge.target), rule, &[known.step, edge.step]);
        }
        false
    }

    fn add_part(&mut self, node: Node, part: Edge) {
        if !self.is_new(node, Side::Part, part) {
            return;
        }
        let class = &mut self.classes[node as usize];
        class.parts.push(part);
        self.spent += class.images.len();
        self.waiting.extend(class.images.iter().map(|&image| Pair { source: node, image, part }));
        if let Some((level, step)) = class.fixed {
            self.derive(Fact::Fixed(part.target, level), Rule::FixedPart, &[step, part.step]);
        }
    }

    fn add_image(&mut self, node: Node, image: Edge) {
        // A substitution that fixes a type need not be recorded there, as each further image is the type itself.
        if self.fix(node, image) || !self.is_new(node, Side::Image, image) {
            return;
        }
        self.map_head(node, image);
        let class = &mut self.classes[node as usize];
        class.images.push(image);
        self.spent += class.parts.len();
        self.waiting.extend(class.parts.iter().map(|&part| Pair { source: node, image, part }));
    }

    /// The level of a root, if the substitution of `image` moves none of its variables.
    fn fixed_under(&self, node: Node, image: Edge) -> Option<(Level, StepId)> {
        let fixed = self.constraints.substitutions[image.letter as usize].fixed;
        self.classes[node as usize].fixed.filter(|&(level, _)| level <= fixed)
    }

    /// Equates a root with an image that cannot differ from it, and says whether it is one.
    fn fix(&mut self, node: Node, image: Edge) -> bool {
        let Some((level, step)) = self.fixed_under(node, image) else { return false };
        self.derive(Fact::Equal(node, image.target), Rule::Unmoved, &[image.step, step]);
        let home = self.constraints.substitutions[image.letter as usize].home;
        if home < level {
            self.derive(Fact::Fixed(node, home), Rule::Home, &[image.step, step]);
        }
        true
    }

    fn lower(&mut self, node: Node, level: Level, step: StepId) -> Result<(), Stop> {
        let class = &mut self.classes[node as usize];
        if class.fixed.is_some_and(|(known, _)| known <= level) {
            return Ok(());
        }
        class.fixed = Some((level, step));
        let (parts, mut images) = (class.parts.clone(), std::mem::take(&mut class.images));
        for part in parts {
            self.derive(Fact::Fixed(part.target, level), Rule::FixedPart, &[step, part.step]);
        }
        self.spent += images.len();
        images.retain(|image| !self.fix(node, *image));
        self.classes[node as usize].images = images;
        self.check_escape(node)
    }
}
