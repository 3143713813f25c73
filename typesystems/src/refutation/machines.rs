//! Finds the machines in the constraints, and tries an induction on each.
//!
//! Constructors are matched with constructors first, and no variable is expanded. A state is then a constructor
//! with an image that is a variable. Its ports are the ways down its parts, and along its images, to a variable.
//! Two ports that lead to one variable give an equation.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Edge, Graph, Stop};
use crate::engine::components::Adjacency;
use crate::evidence::induction::{Machine, Port, Proof, Side, Symbol};
use crate::evidence::refutation::{Contradiction, Fact, Head, Node, Origin, Refutation, Route, Substitution, check};
use crate::induction::{self, DEFAULT_BUDGET};
use crate::text::{self, Span};

/// The most parts or images in a row that one symbol stands for.
const LONGEST_ROUTE: usize = 8;
/// The most edges that are followed from one state, on either side.
const MOST_EDGES: usize = 256;
/// A variable gives equations for so many of its ports.
const MOST_PORTS: usize = 4;
/// So many machines are tried, the largest of each stage first.
const MOST_MACHINES: usize = 4;

/// A refutation by induction, with what its numbers stand for.
#[derive(Clone, Debug)]
pub struct Induction {
    /// The checker has accepted it.
    pub refutation: Refutation,
    /// The induction that it ends in.
    pub proof: Proof,
    /// The states and the symbols of the proof.
    pub legend: Legend,
}

/// What the states and the symbols of a machine stand for.
#[derive(Clone, Debug, Default)]
pub struct Legend {
    /// Each state, with a place that has its type if there is one.
    pub states: BTreeMap<Node, Option<Span>>,
    /// The path of each part.
    pub parts: BTreeMap<Symbol, Vec<Selector>>,
    /// The substitutions of each image, in the order in which they are applied.
    pub images: BTreeMap<Symbol, Vec<u32>>,
    /// Those substitutions.
    pub substitutions: BTreeMap<u32, Substitution>,
}

/// One move down a type.
#[derive(Clone, Copy, Debug)]
pub enum Selector {
    /// To an argument of a constructor, counted from 0.
    Argument(u32),
    /// To a field of a record. `None` stands for the labels that the input does not have.
    Field(Option<text::Symbol>),
}

impl Legend {
    fn add(&mut self, graph: &Graph, port: Port, way: &[Edge]) {
        let constraints = graph.constraints;
        self.states.insert(port.state, None);
        if port.side == Side::Image {
            self.images.insert(port.symbol, way.iter().map(|edge| edge.letter).collect());
            self.substitutions.extend(way.iter().map(|it| (it.letter, constraints.substitutions[it.letter as usize])));
            return;
        }
        let wholes = [port.state].into_iter().chain(way.iter().map(|edge| graph.root(edge.target)));
        let path = wholes.zip(way).filter_map(|(whole, edge)| match graph.head(whole) {
            Some(Head::Record) => Some(Selector::Field(constraints.labels.get(edge.letter as usize).copied())),
            Some(Head::Present) => None,
            _ => Some(Selector::Argument(edge.letter)),
        });
        self.parts.insert(port.symbol, path.collect());
    }
}

/// Each port with the edges that lead to its variable.
type Routes = BTreeMap<Port, Vec<Edge>>;

/// A machine may show only once the types of some names are copied to their uses. So there are three stages.
pub(super) fn refute(graph: &mut Graph) -> Option<Induction> {
    let constraints = graph.constraints;
    let mut may_expand = vec![false; constraints.substitutions.len()];
    let mut tried = Vec::new();
    for stage in [Stage::Nothing, Stage::WholeTypes, Stage::EarlierNames] {
        stage.allow(graph, &mut may_expand);
        map_parts(graph, &may_expand).ok()?;
        let (routes, machines) = machines(graph);
        for machine in machines {
            if tried.len() == MOST_MACHINES || tried.contains(&machine) {
                continue;
            }
            if let Some(proof) = induction::refute(&machine, DEFAULT_BUDGET) {
                let induction = conclude(graph, &routes, proof);
                return check(constraints, &induction.refutation).is_ok().then_some(induction);
            }
            tried.push(machine);
        }
    }
    None
}

/// Which substitutions may give a variable the constructor of its source.
enum Stage {
    Nothing,
    /// Those whose right side is a variable.
    WholeTypes,
    /// And those of the uses that are not recursive.
    EarlierNames,
}

impl Stage {
    fn allow(&self, graph: &Graph, may_expand: &mut [bool]) {
        for fact in &graph.constraints.facts {
            let Fact::Image(_, substitution, target) = *fact else { continue };
            let origin = graph.constraints.substitutions[substitution as usize].origin;
            may_expand[substitution as usize] |= match (self, origin) {
                (Stage::Nothing, _) | (_, Origin::RecursiveUse(_) | Origin::Given(_)) => false,
                (Stage::WholeTypes, _) => is_variable(graph, graph.root(target)),
                (Stage::EarlierNames, _) => true,
            };
        }
    }
}

fn is_variable(graph: &Graph, root: Node) -> bool {
    graph.edges(root, Side::Part).is_empty()
}

/// Maps parts until all that are left would need an expansion that is not allowed.
fn map_parts(graph: &mut Graph, may_expand: &[bool]) -> Result<(), Stop> {
    graph.settle()?;
    loop {
        let (mut stuck, mut has_mapped) = (Vec::new(), false);
        while let Some(pair) = graph.waiting.pop_front() {
            if graph.map_part(pair, may_expand[pair.image.letter as usize])? {
                has_mapped = true;
            } else {
                stuck.push(pair);
            }
        }
        graph.waiting.extend(stuck);
        if !has_mapped {
            return Ok(());
        }
    }
}

/// The ways from a node to a variable along the edges of one side, each with that variable.
fn ways(graph: &Graph, state: Node, side: Side) -> Vec<(Node, Vec<Edge>)> {
    let (mut found, mut stack, mut edges_left) = (Vec::new(), vec![(state, Vec::new())], MOST_EDGES);
    while let Some((node, way)) = stack.pop() {
        if is_variable(graph, node) {
            found.push((node, way));
        } else if way.len() < LONGEST_ROUTE {
            for &edge in graph.edges(node, side).iter().take(edges_left).rev() {
                edges_left -= 1;
                stack.push((graph.root(edge.target), [&way[..], &[edge]].concat()));
            }
        }
    }
    found
}

struct State {
    node: Node,
    parts: Vec<(Node, Vec<Edge>)>,
    images: Vec<(Node, Vec<Edge>)>,
}

/// A state and its copies have the same images, which would make a choice at each. So of those, only the ones
/// count in which an image ends: at a part of theirs, or of a state that they are joined to by parts.
fn states(graph: &Graph) -> Vec<State> {
    let (mut states, mut copied) = (Vec::new(), BTreeSet::new());
    for node in (0..graph.nodes()).filter(|&node| !is_variable(graph, node)) {
        let images = ways(graph, node, Side::Image);
        for (_, way) in images.iter().filter(|(_, way)| way.len() > 1) {
            copied.extend([node, graph.root(way[0].target)]);
        }
        if !images.is_empty() {
            states.push(State { node, parts: ways(graph, node, Side::Part), images });
        }
    }
    let parts = states.iter().flat_map(|state| state.parts.iter().map(|part| (state.node, part.0)));
    let groups = connected(graph, parts);
    let ends: BTreeSet<u32> = states.iter().flat_map(|it| &it.images).map(|image| groups[image.0 as usize]).collect();
    states.retain(|state| !copied.contains(&state.node) || ends.contains(&groups[state.node as usize]));
    states
}

/// Numbers the nodes so that those that `links` join have one number.
fn connected(graph: &Graph, links: impl Iterator<Item = (Node, Node)> + Clone) -> Vec<u32> {
    let both_ways = links.flat_map(|(one, other)| [(one, other), (other, one)]);
    Adjacency::new(graph.nodes() as usize, both_ways).components(|node| node)
}

/// The connected machines of the graph that have both kinds of port, the largest first.
fn machines(graph: &Graph) -> (Routes, Vec<Machine>) {
    let (mut routes, mut symbols) = (Routes::new(), BTreeMap::new());
    let mut ports_of: BTreeMap<Node, Vec<Port>> = BTreeMap::new();
    for State { node: state, parts, images } in states(graph) {
        for (side, ways) in [(Side::Part, parts), (Side::Image, images)] {
            for (variable, way) in ways {
                let (word, next) = (Vec::from_iter(way.iter().map(|edge| edge.letter)), symbols.len() as Symbol);
                let port = Port { state, side, symbol: *symbols.entry((side, word)).or_insert(next) };
                ports_of.entry(variable).or_default().push(port);
                routes.insert(port, way);
            }
        }
    }
    let mut equations = Vec::new();
    for ports in ports_of.values().map(|ports| &ports[..ports.len().min(MOST_PORTS)]) {
        (0..ports.len()).for_each(|index| equations.extend(ports[..index].iter().map(|&one| (one, ports[index]))));
    }
    let components = connected(graph, equations.iter().map(|(one, other)| (one.state, other.state)));
    let mut machines: BTreeMap<u32, Machine> = BTreeMap::new();
    for equation in equations {
        machines.entry(components[equation.0.state as usize]).or_default().equations.push(equation);
    }
    let trades_stacks = |machine: &Machine| machine.equations.iter().any(|(one, other)| one.side != other.side);
    let mut machines: Vec<Machine> = machines.into_values().filter(trades_stacks).collect();
    machines.sort_by_key(|machine| std::cmp::Reverse(machine.equations.len()));
    (routes, machines)
}

/// Justifies each equation that the proof follows by the steps of its two routes.
fn conclude(graph: &mut Graph, routes: &Routes, proof: Proof) -> Induction {
    let used: BTreeSet<[Port; 2]> = proof.steps.iter().map(|&(one, other)| [one.min(other), one.max(other)]).collect();
    let mut legend = Legend::default();
    let mut route = |port: Port| {
        legend.add(graph, port, &routes[&port]);
        Route { port, steps: routes[&port].iter().map(|edge| graph.with_root_target(edge.step)).collect() }
    };
    let equations = used.into_iter().map(|ports| ports.map(&mut route)).collect();
    for &(node, span) in &graph.constraints.places {
        if let Some(place) = legend.states.get_mut(&graph.root(node)) {
            place.get_or_insert(span);
        }
    }
    let refutation = graph.log.refutation(Contradiction::Induction { equations, proof: proof.clone() });
    Induction { refutation, proof, legend }
}
