//! Which members need an annotation, read off the solved graph of ⊢M.
//!
//! A member without one has a single type in its group, so each of its generic variables is equal to
//! what its uses put for it. A `let` within the group cannot generalise such a variable, so it is also
//! equal to what the uses of that `let` put for it, and so on. These equations lose nothing if they only
//! merge variables that are generic in the group, and no two of one member. Each member in turn goes
//! without an annotation if that is so. Equations never free a variable, so none need be tried twice.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Checker;
use super::super::types::variants::Row;
use super::Member;
use crate::engine::graph::{Head, Level, Substitution, Type};
use crate::engine::site::{Name, Site};

/// For some generic variables: what the uses of their scheme put for them. `None` is a type that is no variable.
type Images = FxHashMap<Type, Vec<Option<Type>>>;

/// The variables that the members without an annotation have merged so far.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<Type, Type>,
    /// For a class: the members that quantify a variable in it, and the level of their group.
    owners: FxHashMap<Type, (Level, FxHashSet<Name>)>,
}

impl Classes {
    /// The larger class is the parent, so the way up is short.
    fn find(&self, mut variable: Type) -> Type {
        while let Some(&parent) = self.parents.get(&variable) {
            variable = parent;
        }
        variable
    }

    /// Puts the class with the most owners last.
    fn sort(&self, classes: &mut [Type]) {
        classes.sort_by_key(|class| self.owners.get(class).map_or(0, |(_, members)| members.len()));
    }

    /// Whether each owner of these sorted classes is in the group at `level`, and owns only one of them.
    fn can_merge(&self, classes: &[Type], level: Level) -> bool {
        let owners: Vec<_> = classes.iter().filter_map(|class| self.owners.get(class)).collect();
        let Some(((_, most), others)) = owners.split_last() else { return true };
        let mut seen = FxHashSet::default();
        owners.iter().all(|(group, _)| *group == level)
            && others.iter().flat_map(|(_, members)| members).all(|it| !most.contains(it) && seen.insert(it))
    }

    fn merge(&mut self, classes: &[Type]) {
        let Some((&largest, others)) = classes.split_last() else { return };
        for &class in others {
            self.parents.insert(class, largest);
            if let (Some((_, members)), Some((_, all))) = (self.owners.remove(&class), self.owners.get_mut(&largest)) {
                all.extend(members);
            }
        }
    }
}

impl Checker<'_> {
    /// Says of each member whether it needs an annotation.
    pub(super) fn needed_annotations(
        &mut self,
        members: &[Member],
        inequalities: &[(Substitution, bool)],
    ) -> Vec<bool> {
        let (mut in_groups, mut of_lets) = (FxHashMap::<Name, Images>::default(), Images::default());
        for &(inequality, is_recursive) in inequalities {
            match inequality.site {
                Site::Use(member, _) if is_recursive => {
                    self.add_images(inequality, in_groups.entry(member).or_default())
                }
                _ => self.add_images(inequality, &mut of_lets),
            }
        }
        let mut classes = Classes::default();
        for member in members {
            for (variable, _) in self.engine.graph.variables_within(&[member.ty], member.level) {
                classes.owners.entry(variable).or_insert((member.level, FxHashSet::default())).1.insert(member.name);
            }
        }
        let is_needed = |member: &Member| {
            let Some(images) = in_groups.get(&member.name) else { return false };
            let Some(merges) = self.harmless_merges(member, images, &of_lets, &classes) else { return true };
            merges.iter().for_each(|merged| classes.merge(merged));
            false
        };
        members.iter().map(is_needed).collect()
    }

    /// The classes that become one if a member has no annotation, unless a scheme loses by that.
    fn harmless_merges(
        &mut self,
        member: &Member,
        images: &Images,
        of_lets: &Images,
        classes: &Classes,
    ) -> Option<Vec<Vec<Type>>> {
        let (mut merges, mut seen, mut merged_with) = (Vec::new(), FxHashSet::default(), FxHashMap::default());
        for (&generic, images) in images {
            // What its own annotation quantifies stays generic within the group.
            if let Head::Rigid(_) = self.engine.graph.node(generic).head {
                continue;
            }
            let (mut waiting, mut merged) = ([&[Some(generic)], &images[..]].concat(), Vec::new());
            while let Some(image) = waiting.pop() {
                let variable = image?;
                let (node, class) = (self.engine.graph.node(variable), classes.find(variable));
                let would_escape = node.head != Head::Variable && !classes.owners.contains_key(&class);
                if node.level <= member.level || would_escape {
                    return None;
                }
                match merged_with.insert(class, generic) {
                    None => merged.push(class),
                    Some(other) if other != generic => return None,
                    Some(_) => {}
                }
                // A use of a member after its group has ended takes a copy, annotated or not.
                let is_generic_in_inner_let = node.level > member.level + 1;
                if is_generic_in_inner_let && seen.insert(variable) {
                    waiting.extend(of_lets.get(&variable).into_iter().flatten());
                }
            }
            classes.sort(&mut merged);
            if !classes.can_merge(&merged, member.level) {
                return None;
            }
            merges.push(merged);
        }
        Some(merges)
    }

    /// Adds what a solved inequality puts for each generic variable.
    fn add_images(&mut self, Substitution { source, target, fixed, .. }: Substitution, images: &mut Images) {
        let (mut waiting, mut seen) = (vec![(source, Some(target))], FxHashSet::default());
        while let Some((source, target)) = waiting.pop() {
            let graph = &mut self.engine.graph;
            let ((source, general), target) = (graph.find(source), target.map(|target| graph.find(target)));
            let root = target.map(|(root, _)| root);
            if general.level <= fixed || root == Some(source) || !seen.insert((source, root)) {
                continue;
            }
            match target {
                _ if general.is_variable() => {
                    let is_variable = target.is_some_and(|(_, node)| node.is_variable());
                    images.entry(source).or_default().push(if is_variable { root } else { None });
                }
                Some((_, special)) if general.head == Head::Variant && special.head == Head::Variant => {
                    let (general, special) = (self.row_of(general), self.row_of(special));
                    self.pair_rows(&general, &special, &mut waiting);
                }
                Some((_, special)) => {
                    let parts = graph.parts(general).iter().zip(graph.parts(special));
                    waiting.extend(parts.map(|(&general, &special)| (general, Some(special))));
                }
                None => {}
            }
        }
    }

    /// Pairs the parts of a variant with those of its instance, which may have more tags, or have settled some.
    fn pair_rows(&mut self, general: &Row, special: &Row, pairs: &mut Vec<(Type, Option<Type>)>) {
        let has_more_tags = special.tags.iter().any(|tag| general.tag(tag.name).is_none());
        pairs.push((general.end, (!has_more_tags).then_some(special.end)));
        for tag in &general.tags {
            let instance = special.tag(tag.name);
            if let Some(instance) = instance {
                let images = instance.arguments.iter().cycle().map(|&argument| Some(argument));
                pairs.extend(tag.arguments.iter().copied().zip(images));
            }
            if !tag.is_present {
                let graph = &mut self.engine.graph;
                let mut choice = |field: Type| {
                    let node = graph.node(field);
                    graph.part(node, 0)
                };
                let image = instance.filter(|it| !it.is_present).map(|it| choice(it.field));
                pairs.push((choice(tag.field), image));
            }
        }
    }
}
