//! Finds the mistake behind a type error, in any language that the engine types.
//!
//! Checking fails where two types meet, which is often not where the mistake is:
//!
//! ```text
//! let rec length l = match l with [] -> [] | _ :: t -> 1 + length t
//!                                       ^^ the mistake     ^^^^^^^^ checking fails here
//! ```
//!
//! A *hole* is an expression that has any type. An expression is a *suspect* if a hole in its place removes
//! the error. `search` finds the suspects, `features` describes each by numbers, and `model` ranks them.
//! `repairs` proposes edits at the suspects, and an edit becomes a *fix* once the checker accepts it.
//!
//! A language takes part by building a [`Tree`] of the failed definition and implementing [`Case`].

mod features;
mod model;
mod recursion;
pub(crate) mod repairs;
mod search;
mod sketch;
mod tree;
mod words;

use blue_typesystems::System;
use blue_typesystems::text::Span;

use self::repairs::{Rank, Repair, Repairs};
use self::search::Search;
pub(crate) use self::sketch::{Class, Sketch};
pub(crate) use self::tree::{Binder, Kind, NodeId, Role, Tree, Variable};
use crate::report::{Diagnostic, Fix};
use crate::text::source::{Edit, Source};

/// The search for the suspects of one error ends after this many steps, and so does that for its fixes.
const SEARCH_STEPS: usize = 300_000;
const REPAIR_STEPS: usize = 100_000;
/// Only the first errors of a file are looked into.
pub(crate) const MOST_INVESTIGATED: usize = 10;
/// Repairs are tried at so many suspects, until so many work. The best of those are offered.
const REPAIRED_SUSPECTS: usize = 16;
const MOST_WORKING: usize = 8;
const MOST_FIXES: usize = 3;

/// The errors that only say where two types met. Any other marks its own cause.
const SYMPTOMS: [&str; 5] = ["type-mismatch", "not-a-function", "infinite-type", "growing-type", "constructor-arity"];

/// A hole in place of an expression.
#[derive(Clone, Copy)]
pub(crate) struct Hole {
    pub node: NodeId,
    /// Whether the expression is still checked, and only cut off from its context.
    pub keeps_inside: bool,
    /// Whether the hole has one type, even where a `let` could generalise it.
    pub has_one_type: bool,
}

/// A type, for the model and for a message.
#[derive(Clone)]
pub(crate) struct Typed {
    pub sketch: Sketch,
    pub text: String,
}

/// What a check with a hole found.
#[derive(Default)]
pub(crate) struct Outcome {
    /// Where checking failed, in order.
    pub failures: Vec<Span>,
    /// The type that would fit in the hole.
    pub wanted: Option<Typed>,
    /// The type of the expression, if the hole keeps it.
    pub own: Option<Typed>,
}

/// A failed definition that can be checked again. Each method takes the system whose rule for recursion it follows.
pub(crate) trait Case {
    /// Checks it, with a hole if one is given. Gives `None` if that proves nothing, as when a limit is reached.
    fn check(&mut self, system: System, hole: Option<Hole>) -> Option<Outcome>;

    /// Its first error.
    fn explain(&mut self, system: System) -> Option<Diagnostic>;

    /// Whether it is well typed after an edit.
    fn accepts(&mut self, system: System, edit: &Edit) -> bool;

    /// Adds the usual repairs of the language at a node, the likeliest first.
    fn propose(&self, repairs: &mut Repairs, node: NodeId);

    /// The work so far, in steps of about one node of a term or a type.
    fn steps(&self) -> usize;
}

/// Whether an error only says where two types met, so that its suspects are worth a search.
pub(crate) fn is_symptom(error: &Diagnostic) -> bool {
    SYMPTOMS.contains(&error.code)
}

/// Makes a diagnostic point at the likeliest mistake, and adds the other suspects and the fixes.
/// `system` is the one that found the error.
pub(crate) fn investigate(source: &Source, tree: &Tree, case: &mut dyn Case, system: System, error: &mut Diagnostic) {
    let Some(place) = error.place() else { return };
    let Some(search) = recursion::search(tree, case, system, place) else { return };
    if recursion::keeps_growth_chain(tree, &search, error) {
        return;
    }
    if search.system != system
        && let Some(simpler) = case.explain(search.system)
    {
        // Programs match on the code, so it stays that of the system that was asked for.
        *error = Diagnostic { code: error.code, ..simpler };
    }
    // That a usual slip explains the error counts for a suspect, so the repairs come before the ranking.
    let proposed = propose(Repairs::new(tree, &source.text).with_types(&search), case, search.nearest(tree));
    let mut working = check_repairs(source, case, search.system, proposed);
    let ranked = model::rank(features::of_suspects(source, tree, &search, error, &working));
    let rank_of =
        |repair: &Repair| ranked.iter().position(|it| it.node.is_some_and(|node| repair.concerns(tree, node)));
    working.sort_by_key(|repair| (repair.rank, rank_of(repair).unwrap_or(ranked.len())));
    error.blame.fixes = fixes(working);
    words::blame(source, tree, &search, error, ranked);
}

/// The repairs at some nodes, and then at those that hold them.
fn propose(mut repairs: Repairs, case: &dyn Case, mut nodes: Vec<NodeId>) -> Vec<Repair> {
    let tree = repairs.tree;
    nodes.truncate(REPAIRED_SUSPECTS);
    let parents: Vec<NodeId> = nodes.iter().filter_map(|&node| tree[node].parent).collect();
    let grandparents: Vec<NodeId> = parents.iter().filter_map(|&node| tree[node].parent).collect();
    nodes.extend(parents.into_iter().chain(grandparents));
    for (position, &node) in nodes.iter().enumerate() {
        // A change to a definition that others use may mend this error and cause another.
        if !nodes[..position].contains(&node) && tree.other_uses(node) == 0 {
            repairs.node = Some(node);
            case.propose(&mut repairs, node);
        }
    }
    repairs.all
}

/// The fixes among some repairs, for an error that marks its own cause.
pub(crate) fn fixes_among(source: &Source, case: &mut dyn Case, system: System, repairs: Vec<Repair>) -> Vec<Fix> {
    fixes(check_repairs(source, case, system, repairs))
}

fn fixes(working: Vec<Repair>) -> Vec<Fix> {
    let fix = |Repair { edit, message, .. }| Fix { span: edit.span, replacement: edit.text, message };
    working.into_iter().take(MOST_FIXES).map(fix).collect()
}

/// The first of some repairs that make the definition well typed, the surest kinds first.
fn check_repairs(source: &Source, case: &mut dyn Case, system: System, mut repairs: Vec<Repair>) -> Vec<Repair> {
    repairs.sort_by_key(|repair| repair.rank);
    let limit = case.steps() + REPAIR_STEPS;
    let mut working: Vec<Repair> = Vec::new();
    for repair in repairs {
        let is_needless_guess = repair.rank == Rank::Invented && !working.is_empty();
        if working.len() == MOST_WORKING || case.steps() > limit || is_needless_guess {
            break;
        }
        let Edit { span, text } = &repair.edit;
        let changes_text = source.text.get(span.range()).is_some_and(|old| old != text);
        let is_new = changes_text && !working.iter().any(|other| other.is_same(&repair, &source.text));
        if is_new && case.accepts(system, &repair.edit) {
            working.push(repair);
        }
    }
    working
}
