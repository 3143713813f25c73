//! Replays a refutation against the constraints.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constraints, Contradiction, Fact, Head, Node, Refutation, Route, Rule, StepId};
use crate::evidence::induction::{self, Machine, Proof, Side, Symbol};

/// Why a refutation proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// This step does not follow from earlier ones by its rule.
    Step(usize),
    /// The steps that the contradiction names do not make one.
    Contradiction,
    /// The steps do not give this equation of the machine.
    Equation(usize),
    /// The induction on the machine fails.
    Induction(induction::Refusal),
}

/// Accepts a refutation only if the constraints have no solution.
pub fn check(constraints: &Constraints, refutation: &Refutation) -> Result<(), Refusal> {
    let given = constraints.facts.iter().copied().collect();
    let mut checker = Checker { constraints, given, proved: Vec::new(), nodes: constraints.nodes };
    for (index, step) in refutation.steps.iter().enumerate() {
        let follows = checker.facts(&step.from).is_some_and(|from| checker.follows(step.rule, &from, step.fact));
        if !follows {
            return Err(Refusal::Step(index));
        }
        if let Fact::Part(_, _, part) = step.fact {
            checker.nodes = checker.nodes.max(part + 1);
        }
        checker.proved.push(step.fact);
    }
    let is_finite = !constraints.recursive_types;
    let holds = match &refutation.contradiction {
        &Contradiction::Clash(one, other) => checker.facts(&[one, other]).is_some_and(|it| is_clash(&it)),
        &Contradiction::Escape(head, fixed) => checker.facts(&[head, fixed]).is_some_and(|it| checker.is_escape(&it)),
        Contradiction::Cycle(steps) => is_finite && checker.facts(steps).is_some_and(|it| adds_depth(&it)),
        Contradiction::Induction { equations, proof } if is_finite => return checker.induction(equations, proof),
        Contradiction::Induction { .. } => false,
    };
    if holds { Ok(()) } else { Err(Refusal::Contradiction) }
}

struct Checker<'a> {
    constraints: &'a Constraints,
    given: FxHashSet<Fact>,
    /// The facts of the steps so far. So each head and each substitution in them is one of the constraints'.
    proved: Vec<Fact>,
    /// No fact so far mentions a node from this one on.
    nodes: Node,
}

impl Checker<'_> {
    fn facts(&self, steps: &[StepId]) -> Option<Vec<Fact>> {
        steps.iter().map(|&step| self.proved.get(step as usize).copied()).collect()
    }

    fn follows(&self, rule: Rule, premises: &[Fact], fact: Fact) -> bool {
        use Fact::{Equal, Fixed, Image, Part};
        let Constraints { heads, substitutions, .. } = self.constraints;
        match (rule, premises) {
            (Rule::Given, []) => self.given.contains(&fact),
            (Rule::Replace, &[old, Equal(x, y)]) => replaces(old, x, y, fact) || replaces(old, y, x, fact),
            (Rule::SamePart, &[Part(a, k, b), Part(a2, k2, c)]) => (a, k) == (a2, k2) && fact == Equal(b, c),
            (Rule::SameImage, &[Image(a, s, b), Image(a2, s2, c)]) => (a, s) == (a2, s2) && fact == Equal(b, c),
            (Rule::ImageHead, &[Image(a, _, b), Fact::Head(a2, head)]) => {
                a == a2 && heads[head as usize].is_constructor() && fact == Fact::Head(b, head)
            }
            (Rule::NewPart, &[Image(a, _, b), Part(a2, k, _)]) => {
                let Part(b2, k2, new) = fact else { return false };
                (a, b, k) == (a2, b2, k2) && (self.nodes..Node::MAX).contains(&new)
            }
            (Rule::ImagePart, &[Image(a, s, b), Part(a2, k, x), Part(b2, k2, y)]) => {
                (a, b, k) == (a2, b2, k2) && fact == Image(x, s, y)
            }
            (Rule::FixedPart, &[Fixed(a, level), Part(a2, _, x)]) => a == a2 && fact == Fixed(x, level),
            (Rule::Unmoved, &[Image(a, s, b), Fixed(a2, level)]) => {
                a == a2 && level <= substitutions[s as usize].fixed && fact == Equal(a, b)
            }
            (Rule::Home, &[Image(a, s, _), Fixed(a2, level)]) => {
                let substitution = substitutions[s as usize];
                a == a2 && level <= substitution.fixed && fact == Fixed(a, substitution.home)
            }
            _ => false,
        }
    }

    fn is_escape(&self, facts: &[Fact]) -> bool {
        let &[Fact::Head(a, head), Fact::Fixed(a2, level)] = facts else { return false };
        a == a2 && matches!(self.constraints.heads[head as usize], Head::Rigid(own) if level < own)
    }

    fn induction(&self, equations: &[[Route; 2]], proof: &Proof) -> Result<(), Refusal> {
        let (mut machine, mut meanings) = (Machine::default(), FxHashMap::default());
        for (index, [one, other]) in equations.iter().enumerate() {
            let end = self.end_of(one, &mut meanings);
            if end.is_none() || end != self.end_of(other, &mut meanings) {
                return Err(Refusal::Equation(index));
            }
            machine.equations.push((one.port, other.port));
        }
        induction::check(&machine, proof).map_err(Refusal::Induction)
    }

    /// Where a route leads. A symbol must stand for the same positions or substitutions at every state.
    fn end_of(&self, route: &Route, meanings: &mut FxHashMap<(Side, Symbol), Vec<u32>>) -> Option<Node> {
        let (mut node, mut word) = (route.port.state, Vec::new());
        for fact in self.facts(&route.steps)? {
            match (route.port.side, fact) {
                (Side::Part, Fact::Part(from, letter, to)) | (Side::Image, Fact::Image(from, letter, to))
                    if from == node =>
                {
                    word.push(letter);
                    node = to;
                }
                _ => return None,
            }
        }
        let meaning = meanings.entry((route.port.side, route.port.symbol)).or_insert_with(|| word.clone());
        (!word.is_empty() && *meaning == word).then_some(node)
    }
}

/// Whether `new` is `old` with `y` in one place for `x`.
fn replaces(old: Fact, x: Node, y: Node, new: Fact) -> bool {
    use Fact::{Equal, Fixed, Head, Image, Part};
    match old {
        Equal(a, b) => (a == x && new == Equal(y, b)) || (b == x && new == Equal(a, y)),
        Part(a, k, b) => (a == x && new == Part(y, k, b)) || (b == x && new == Part(a, k, y)),
        Image(a, s, b) => (a == x && new == Image(y, s, b)) || (b == x && new == Image(a, s, y)),
        Head(a, head) => a == x && new == Head(y, head),
        Fixed(a, level) => a == x && new == Fixed(y, level),
    }
}

fn is_clash(facts: &[Fact]) -> bool {
    matches!(*facts, [Fact::Head(a, one), Fact::Head(a2, other)] if a == a2 && one != other)
}

/// A whole is deeper than its part, and an image is at least as deep as its source.
fn adds_depth(round: &[Fact]) -> bool {
    let upwards = |fact: &Fact| match *fact {
        Fact::Part(whole, _, part) => Some((part, whole)),
        Fact::Image(source, _, image) => Some((source, image)),
        _ => None,
    };
    let Some(edges) = round.iter().map(upwards).collect::<Option<Vec<_>>>() else { return false };
    let is_closed = edges.iter().zip(edges.iter().cycle().skip(1)).all(|(edge, next)| edge.1 == next.0);
    is_closed && round.iter().any(|fact| matches!(fact, Fact::Part(..)))
}
