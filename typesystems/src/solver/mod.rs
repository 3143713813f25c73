//! Semi-unification: Henglein's worklist, with a growth check and a bound on its steps.

mod budget;

pub(crate) use self::budget::Budget;
use crate::graph::{Graph, Head, Inequality, Level, Mismatch, Origin, Substitution, SubstitutionId};
use crate::notation::Notation;
use crate::problem::{Site, Undecided};

/// Why the solver stopped short of a solution.
pub(crate) enum Stop {
    /// The substitution cannot exist. The pair is the source's side, then the target's.
    Clash(Substitution, Mismatch),
    /// These substitutions make a type deeper than itself; none, if it simply contains itself.
    /// The graph is as it was before solving.
    Growth(Vec<Substitution>),
    Undecided(Undecided),
    TooLarge,
}

/// Solves every inequality that waits.
pub(crate) fn solve(graph: &mut Graph, notation: &Notation, budget: &mut Budget) -> Result<(), Stop> {
    if graph.images.worklist.is_empty() {
        return Ok(());
    }
    let checkpoint = graph.checkpoint();
    let nodes_before = graph.len();
    let outcome = saturate(graph, notation, budget);
    budget.solver_made(graph.len().saturating_sub(nodes_before));
    match outcome {
        Err(Stop::Growth(_)) => graph.roll_back(checkpoint),
        _ => graph.commit(checkpoint),
    }
    outcome
}

/// An empty worklist over finite types is a solution, so only a run that goes on needs checking.
fn saturate(graph: &mut Graph, notation: &Notation, budget: &mut Budget) -> Result<(), Stop> {
    let (bound, mut next_check) = budget.limits(graph);
    while let Some(&inequality) = graph.images.worklist.front() {
        let too_large = graph.len() > budget.node_limit;
        if budget.steps >= next_check.min(bound) || too_large {
            if let Some(chain) = graph.find_growth() {
                return Err(Stop::Growth(chain.into_iter().map(|link| graph.images.substitutions[link]).collect()));
            } else if too_large {
                return Err(Stop::TooLarge);
            } else if budget.steps >= bound {
                return Err(Stop::Undecided(Undecided { steps: budget.steps, sites: waiting_sites(graph) }));
            }
            next_check = budget.checked();
        }
        budget.steps += 1;
        graph.images.worklist.pop_front();
        let substitution = graph.images.substitutions[inequality.substitution];
        let outcome = match substitution.site {
            Site::Restriction(..) => restrict(graph, notation, inequality, substitution.home),
            _ => step(graph, inequality, substitution),
        };
        outcome.map_err(|mismatch| Stop::Clash(substitution, mismatch))?;
    }
    Ok(())
}

fn step(graph: &mut Graph, inequality: Inequality, substitution: Substitution) -> Result<(), Mismatch> {
    let Inequality { source, target, .. } = inequality;
    let (source, node) = graph.find(source);
    let origin = match substitution.site {
        Site::Use(_, term) => Origin::from(term),
        _ => Origin::NONE,
    };
    // The substitution leaves this type alone.
    if graph.trim_node(source, node) <= substitution.fixed {
        graph.unify(source, target, origin)?;
        return graph.lower(source, substitution.home);
    }
    // A substitution is a function.
    if let Some(image) = graph.image(node, inequality.substitution) {
        return graph.unify(image, target, origin);
    }
    // Aligning rows makes new cells, so images on cells would make more for ever.
    let is_cell = matches!(node.head, Head::Row(_));
    if !is_cell {
        graph.record_image(inequality);
    }
    if node.is_variable() {
        return Ok(());
    }
    // A substitution keeps constructors.
    let mut image = graph.node(target);
    if is_cell || image.head != node.head || image.arity() != node.arity() {
        let imitation = graph.imitate(node, image.level);
        image = graph.node(imitation);
        graph.unify(imitation, target, origin).map_err(|mismatch| match mismatch {
            Mismatch::Heads(left, right) if left.0 == imitation => Mismatch::Heads((source, node), right),
            other => other,
        })?;
    }
    for index in 0..node.arity() {
        let (source, target) = (graph.part(node, index), graph.part(image, index));
        graph.images.worklist.push_back(Inequality { source, target, ..inequality });
    }
    Ok(())
}

/// The relaxed value restriction: all that is not covariant in the source is known at `home`.
/// A variable keeps the watch as an image of itself, and so passes it to what it becomes.
fn restrict(graph: &mut Graph, notation: &Notation, watch: Inequality, home: Level) -> Result<(), Mismatch> {
    let node = graph.node(watch.source);
    if node.level <= home || graph.image(node, watch.substitution).is_some() {
        return Ok(());
    }
    graph.record_image(watch);
    for index in 0..node.arity() {
        let part = graph.part(node, index);
        match node.head {
            Head::Apply(constructor) if !notation.is_covariant(constructor, index) => graph.lower(part, home)?,
            _ => graph.images.worklist.push_back(Inequality { source: part, target: part, ..watch }),
        }
    }
    Ok(())
}

fn waiting_sites(graph: &Graph) -> Vec<Site> {
    let mut waiting: Vec<SubstitutionId> = graph.images.worklist.iter().map(|next| next.substitution).collect();
    waiting.sort_unstable();
    waiting.dedup();
    waiting.into_iter().map(|substitution| graph.images.substitutions[substitution].site).collect()
}
