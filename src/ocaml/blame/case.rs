//! A failed `let`, with the earlier ones that it uses, and the checker that stands in its scope.

use std::rc::Rc;

use blue_typesystems::System;
use blue_typesystems::ocaml::syntax::{Expression, ItemKind, Let, LetBinding, Pattern, PatternKind};
use blue_typesystems::ocaml::{Checker, HoleTypes, Probe, Question};
use blue_typesystems::text::Span;
use blue_typesystems::types::TypeRef;
use bumpalo::Bump;

use super::syntax::{Definition, Syntax};
use super::{Circumstances, repairs};
use crate::blame::repairs::Repairs;
use crate::blame::{Case, Hole, NodeId, Outcome, Sketch, Tree, Typed};
use crate::ocaml::{messages, parse};
use crate::report::Diagnostic;
use crate::text::source::Edit;

/// The mistake is looked for in at most so many earlier definitions, of so many bytes in all.
const MOST_EARLIER: usize = 6;
const MOST_EARLIER_BYTES: usize = 4_000;
/// Reading and checking this many bytes count as a step.
const BYTES_PER_STEP: usize = 4;
/// What a probe costs besides.
const STEPS_PER_PROBE: usize = 20;

pub(super) struct Failed<'c, 'k, 'a> {
    circumstances: Circumstances<'a>,
    checker: &'c mut Checker<'k>,
    arena: &'a Bump,
    /// The failed definition is the last.
    syntax: Syntax<'a>,
    tree: Rc<Tree>,
    /// The positions of its bindings that have errors of their own.
    skipped: Vec<usize>,
    steps: usize,
}

/// The `let` that is all of `text` from `start` on. An expression `e` is `let _ = e`.
fn read_let<'a>(text: &'a str, start: u32, checker: &mut Checker, arena: &'a Bump) -> Option<Let<'a>> {
    match parse::structure_from(text, start as usize, checker.symbols(), arena).ok()? {
        [item] => match item.kind {
            ItemKind::Let(group) => Some(group),
            ItemKind::Expression(body @ &Expression { span, .. }) => {
                let pattern = Pattern { span, kind: PatternKind::Any };
                let binding = LetBinding { pattern, parameters: &[], annotation: None, equal: span, body };
                Some(Let { recursive: false, bindings: arena.alloc([binding]) })
            }
            _ => None,
        },
        _ => None,
    }
}

/// How often a name stands as a word in a text.
fn occurrences(name: &str, text: &str) -> usize {
    let is_in_word = |it: char| it.is_alphanumeric() || matches!(it, '_' | '\'');
    let is_whole = |&(start, _): &(usize, &str)| {
        !text[..start].ends_with(is_in_word) && !text[start + name.len()..].starts_with(is_in_word)
    };
    text.match_indices(name).filter(is_whole).count()
}

impl<'c, 'k, 'a> Failed<'c, 'k, 'a> {
    /// The `let` at `item`. The bindings whose patterns are at `others` are passed over.
    pub fn new(
        circumstances: Circumstances<'a>,
        checker: &'c mut Checker<'k>,
        arena: &'a Bump,
        item: Span,
        others: Vec<Span>,
    ) -> Option<Self> {
        let group = read_let(&circumstances.source.text[..item.end as usize], item.start, checker, arena)?;
        let skipped =
            (0..group.bindings.len()).filter(|&it| others.contains(&group.bindings[it].pattern.span)).collect();
        let syntax = Syntax {
            definitions: vec![Definition { span: item, group, other_uses: 0 }],
            expressions: Default::default(),
        };
        Some(Failed { circumstances, checker, arena, syntax, tree: Rc::default(), skipped, steps: 0 })
    }

    /// Adds those of the `let`s at `items` that the failed one uses, the nearest first, and gives the tree of all.
    pub fn with_earlier(&mut self, items: &[Span], system: System) -> Rc<Tree> {
        let mut definitions = self.syntax.definitions.clone();
        let mut uses = self.probe_definitions(&definitions, system, true).uses;
        let (mut waiting, mut seen) = (uses.clone(), Vec::new());
        let mut room = MOST_EARLIER_BYTES;
        while let Some((_, binder)) = waiting.pop()
            && definitions.len() <= MOST_EARLIER
        {
            let position = items.partition_point(|item| item.end < binder.end);
            let Some(&item) = items.get(position).filter(|item| item.contains(binder)) else { continue };
            if seen.contains(&item) || item.range().len() > room {
                continue;
            }
            seen.push(item);
            if let Some((definition, own_uses)) = self.earlier(item, binder, system) {
                room -= item.range().len();
                definitions.push(definition);
                waiting.splice(..0, own_uses.iter().copied());
                uses.extend(own_uses);
            }
        }
        definitions.sort_by_key(|definition| definition.span);
        uses.sort_unstable();
        let (syntax, tree) = Syntax::new(definitions, &uses, self.checker.symbols(), self.arena);
        (self.syntax, self.tree) = (syntax, Rc::new(tree));
        self.tree.clone()
    }

    /// An earlier definition with its uses of names, if it still means the same in the scope of the failed one.
    fn earlier(&mut self, item: Span, name: Span, system: System) -> Option<(Definition<'a>, Vec<(Span, Span)>)> {
        let text = &self.circumstances.source.text;
        let group = read_let(&text[..item.end as usize], item.start, self.checker, self.arena)?;
        let probe = self.checker.probe(Question { groups: &[group], skipped: &[], system, explains: true });
        self.steps += probe.steps;
        let own_names = group.bindings.iter().map(|binding| binding.pattern.span);
        let is_captured = |&(_, binder): &(Span, Span)| {
            binder.start >= item.end || (!group.recursive && own_names.clone().any(|own| own.contains(binder)))
        };
        if !probe.is_conclusive || !probe.failures.is_empty() || probe.uses.iter().any(is_captured) {
            return None;
        }
        let failed = self.syntax.definitions.last()?.span;
        let other_uses = occurrences(&text[name.range()], &text[item.end as usize..failed.start as usize]);
        Some((Definition { span: item, group, other_uses }, probe.uses))
    }

    fn probe_definitions(&mut self, definitions: &[Definition], system: System, explains: bool) -> Probe {
        let groups: Vec<Let> = definitions.iter().map(|definition| definition.group).collect();
        self.probe(&groups, system, explains)
    }

    /// Checks the last so many definitions, as `groups` has them.
    fn probe(&mut self, groups: &[Let], system: System, explains: bool) -> Probe {
        let probe = self.checker.probe(Question { groups, skipped: &self.skipped, system, explains });
        let bytes: usize =
            self.syntax.definitions.iter().rev().take(groups.len()).map(|it| it.span.range().len()).sum();
        self.steps += STEPS_PER_PROBE + bytes / BYTES_PER_STEP + probe.steps;
        probe
    }

    fn probe_failed(&mut self, system: System, explains: bool) -> Probe {
        let last = Vec::from_iter(self.syntax.definitions.last().copied());
        self.probe_definitions(&last, system, explains)
    }
}

impl Case for Failed<'_, '_, '_> {
    fn check(&mut self, system: System, hole: Option<Hole>) -> Option<Outcome> {
        let arena = Bump::new();
        let probe = match hole {
            Some(hole) => self.probe(&self.syntax.with_hole(&self.tree, hole, &arena)?, system, false),
            None => self.probe_failed(system, false),
        };
        let mut outcome = Outcome { failures: probe.failures, ..Outcome::default() };
        if let Some(HoleTypes { types, constructors, wanted, own }) = probe.hole {
            let name_of =
                |constructor| constructors.iter().find(|it| it.0 == constructor).map_or("", |it| it.1.as_str());
            let typed = |(root, text): (TypeRef, String)| Typed { sketch: Sketch::new(&types, root, &name_of), text };
            (outcome.wanted, outcome.own) = (Some(typed(wanted)), own.map(typed));
        }
        probe.is_conclusive.then_some(outcome)
    }

    fn explain(&mut self, system: System) -> Option<Diagnostic> {
        let error = self.probe_failed(system, true).error?;
        Some(messages::explain(self.circumstances.source, &error, self.circumstances.interfaces))
    }

    fn accepts(&mut self, system: System, edit: &Edit) -> bool {
        let definitions = &self.syntax.definitions;
        let Some(first) = definitions.iter().position(|it| it.span.contains(edit.span)) else { return false };
        let (item, text, arena) = (definitions[first].span, &self.circumstances.source.text, Bump::new());
        let before = &text[item.start as usize..edit.span.start as usize];
        let edited = [before, &edit.text, &text[edit.span.end as usize..item.end as usize]].concat();
        self.steps += edited.len() / BYTES_PER_STEP;
        let Some(changed) = read_let(&edited, 0, self.checker, &arena) else { return false };
        let groups: Vec<Let> =
            [changed].into_iter().chain(definitions[first + 1..].iter().map(|it| it.group)).collect();
        // All of the definition must be well typed, its other bindings too.
        let skipped = std::mem::take(&mut self.skipped);
        let probe = self.probe(&groups, system, false);
        self.skipped = skipped;
        probe.is_conclusive && probe.failures.is_empty()
    }

    fn propose(&self, repairs: &mut Repairs, node: NodeId) {
        if let Some(expression) = self.syntax.expressions[node] {
            repairs::at_node(repairs, node, expression);
        }
    }

    fn steps(&self) -> usize {
        self.steps
    }
}
