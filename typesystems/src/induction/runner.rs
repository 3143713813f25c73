//! Runs a machine on a window of symbols.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::evidence::induction::{Lemma, Machine, Port, Side, Symbol, Window, Word};

/// A run on one window is given up after so many steps.
const LONGEST_RUN: u64 = 1 << 18;

/// What it costs, in steps, to set up a window or an entry of a table.
pub const SETUP: u64 = 16;

/// The budget is spent.
pub struct OutOfSteps;

/// The steps that a search has left.
pub struct Budget(Cell<u64>);

impl Budget {
    pub fn new(steps: u64) -> Budget {
        Budget(Cell::new(steps))
    }

    pub fn spend(&self, steps: u64) -> Result<(), OutOfSteps> {
        self.0.set(self.0.get().checked_sub(steps).ok_or(OutOfSteps)?);
        Ok(())
    }
}

/// A state, by its index in the runner, and the stack that it pops next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Head {
    pub state: usize,
    pub facing: Side,
}

impl Head {
    fn index(self) -> usize {
        2 * self.state + self.facing as usize
    }
}

/// How the head leaves a window.
#[derive(PartialEq, Eq)]
pub struct Exit {
    /// It faces an empty stack.
    pub head: Head,
    /// The other stack, top first.
    pub behind: Vec<Symbol>,
}

/// A machine with its choices made.
pub struct Runner<'a> {
    pub budget: &'a Budget,
    pub has_choices: bool,
    /// The machine's number for each state, in order.
    names: Vec<u32>,
    /// For each head, in the order of the symbol popped: that symbol, the next head and the symbol pushed.
    rules: Vec<Vec<(Symbol, Head, Symbol)>>,
    symbols: [Vec<Symbol>; 2],
}

impl<'a> Runner<'a> {
    /// Each `way` picks one of the equations of each port. Way 0 picks the first.
    pub fn new(machine: &Machine, way: u64, budget: &'a Budget) -> Result<Runner<'a>, OutOfSteps> {
        budget.spend(SETUP * machine.equations.len() as u64)?;
        let mut partners: BTreeMap<Port, Vec<Port>> = BTreeMap::new();
        for (from, to) in machine.equations.iter().flat_map(|&(one, other)| [(one, other), (other, one)]) {
            partners.entry(from).or_default().push(to);
        }
        let mut names: Vec<u32> = partners.keys().map(|port| port.state).collect();
        names.dedup();
        let symbols = [Side::Part, Side::Image].map(|side| {
            let ports = partners.keys().filter(|port| port.side == side);
            Vec::from_iter(BTreeSet::from_iter(ports.map(|port| port.symbol)))
        });
        let has_choices = partners.values().any(|choices| choices.len() > 1);
        let mut runner = Runner { budget, has_choices, rules: vec![Vec::new(); 2 * names.len()], names, symbols };
        for (from, choices) in &partners {
            let pick = if way == 0 { 0 } else { FxBuildHasher.hash_one((way, from)) as usize };
            let to = choices[pick % choices.len()];
            let (head, next) = (runner.head(from.state, from.side), runner.head(to.state, to.side.opposite()));
            runner.rules[head.index()].push((from.symbol, next, to.symbol));
        }
        Ok(runner)
    }

    pub fn states(&self) -> usize {
        self.names.len()
    }

    pub fn symbols(&self, side: Side) -> &[Symbol] {
        &self.symbols[side as usize]
    }

    fn head(&self, name: u32, facing: Side) -> Head {
        Head { state: self.names.partition_point(|&other| other < name), facing }
    }

    /// The next head, and the symbol that is pushed behind it.
    pub fn step(&self, head: Head, popped: Symbol) -> Option<(Head, Symbol)> {
        let rules = &self.rules[head.index()];
        let (_, next, pushed) = rules[rules.binary_search_by_key(&popped, |rule| rule.0).ok()?];
        Some((next, pushed))
    }

    /// Runs until the head leaves the window, unless it loops or meets a dead end. Both stacks are given top first.
    /// `visit` sees each step: its head, the symbol popped, and how many are left on that stack.
    pub fn leave(
        &self,
        first: Head,
        behind: &[Symbol],
        ahead: &[Symbol],
        mut visit: impl FnMut(Head, Symbol, usize),
    ) -> Result<Option<Exit>, OutOfSteps> {
        // The stacks meet at `at`, and the one that the first head faces lies to the right.
        let start: Vec<Symbol> = behind.iter().rev().chain(ahead).copied().collect();
        let (mut tape, mut at, mut head) = (start.clone(), behind.len(), first);
        self.budget.spend(SETUP)?;
        for _ in 0..LONGEST_RUN {
            self.budget.spend(1)?;
            let faces_right = head.facing == first.facing;
            let left = if faces_right { tape.len() - at } else { at };
            if left == 0 {
                if faces_right {
                    tape.reverse();
                }
                return Ok(Some(Exit { head, behind: tape }));
            }
            let cell = if faces_right { at } else { at - 1 };
            let Some((next, pushed)) = self.step(head, tape[cell]) else { break };
            visit(head, tape[cell], left - 1);
            (head, tape[cell]) = (next, pushed);
            at = if head.facing == first.facing { cell + 1 } else { cell };
            if head == first && at == behind.len() && tape == start {
                break;
            }
        }
        Ok(None)
    }

    /// A window as a proof writes it.
    pub fn window(&self, head: Head, behind: Word, ahead: Word) -> Window {
        let (path, substitutions) = if head.facing == Side::Part { (ahead, behind) } else { (behind, ahead) };
        Window { state: self.names[head.state], facing: head.facing, substitutions, path }
    }

    /// The steps that the lemmas take. By induction, each is taken in a base case or in the first case after those.
    pub fn steps_used_by(&self, lemmas: &[Lemma]) -> Result<Vec<(Port, Port)>, OutOfSteps> {
        let mut steps = BTreeMap::new();
        for Lemma { from, base_cases, .. } in lemmas {
            let (ahead, behind) = match from.facing {
                Side::Part => (&from.path, &from.substitutions),
                Side::Image => (&from.substitutions, &from.path),
            };
            for n in 0..=*base_cases as usize {
                let first = self.head(from.state, from.facing);
                self.leave(first, &spell(behind, n), &spell(ahead, n), |head, symbol, _| {
                    if let Some((next, pushed)) = self.step(head, symbol) {
                        let to = Port { state: self.names[next.state], side: next.facing.opposite(), symbol: pushed };
                        steps.insert(Port { state: self.names[head.state], side: head.facing, symbol }, to);
                    }
                })?;
            }
        }
        Ok(steps.into_iter().collect())
    }
}

/// A word for one n, top first.
pub fn spell(word: &Word, n: usize) -> Vec<Symbol> {
    let copies = word.run.iter().cycle().take(n * word.run.len());
    word.front.iter().chain(copies).chain(&word.back).copied().collect()
}
