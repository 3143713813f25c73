//! Replays a proof by induction against a machine.

use std::collections::{BTreeMap, BTreeSet};

use super::{Lemma, Machine, Move, Port, Proof, Side, Window, Word};

/// The steps that a check may take and the symbols that it may copy, together.
const WORK_LIMIT: usize = 1 << 24;

/// Why a proof is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The index of the lemma at fault, if one is.
    pub lemma: Option<usize>,
    /// What is wrong.
    pub reason: Reason,
}

/// What is wrong with a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A step is no equation of the machine, or starts where another does.
    WrongStep,
    /// There is no first lemma, or it does not show a term to be infinite.
    NoConclusion,
    /// The two windows of a lemma differ in size.
    UnequalSizes,
    /// A base case ends elsewhere.
    WrongBaseCase,
    /// A single step meets a dead end, or a stack whose top is not the same for every n.
    Stuck,
    /// A lemma is used that does not exist, or whose window is not on top of the stacks.
    LemmaDoesNotApply,
    /// A lemma is used on the whole window, so the induction would be circular.
    WindowNotSmaller,
    /// The moves end elsewhere.
    WrongEnd,
    /// The check would take too long.
    TooLong,
}

/// Accepts a proof only if no finite terms satisfy the equations of the machine.
pub fn check(machine: &Machine, proof: &Proof) -> Result<(), Refusal> {
    let equations: BTreeSet<(Port, Port)> = machine.equations.iter().copied().collect();
    let mut steps = BTreeMap::new();
    for &(from, to) in &proof.steps {
        let is_equation = equations.contains(&(from, to)) || equations.contains(&(to, from));
        if !is_equation || steps.insert(from, to).is_some() {
            return Err(Refusal { lemma: None, reason: Reason::WrongStep });
        }
    }
    if !proof.lemmas.first().is_some_and(shows_infinite_term) {
        return Err(Refusal { lemma: None, reason: Reason::NoConclusion });
    }
    let mut checker = Checker { steps, lemmas: &proof.lemmas, work_left: WORK_LIMIT };
    for (index, lemma) in proof.lemmas.iter().enumerate() {
        checker.lemma(lemma).map_err(|reason| Refusal { lemma: Some(index), reason })?;
    }
    Ok(())
}

/// The subterm at the empty path exists, so one term has a subterm at each of ever longer paths.
fn shows_infinite_term(Lemma { from, to, .. }: &Lemma) -> bool {
    from.substitutions.run.is_empty() && !from.path.run.is_empty() && to.path == Word::default()
}

struct Checker<'a> {
    steps: BTreeMap<Port, Port>,
    lemmas: &'a [Lemma],
    work_left: usize,
}

impl Checker<'_> {
    fn lemma(&mut self, lemma: &Lemma) -> Result<(), Reason> {
        // So no move changes the size of a window, and a part of any window in a proof is smaller than the first.
        require(size(&lemma.from) == size(&lemma.to), Reason::UnequalSizes)?;
        for n in 0..lemma.base_cases {
            let mut window = at_zero(self.shifted(&lemma.from, n)?);
            while self.step(&mut window) {
                self.spend(1)?;
            }
            require(window == at_zero(self.shifted(&lemma.to, n)?), Reason::WrongBaseCase)?;
        }
        let mut window = self.shifted(&lemma.from, lemma.base_cases)?;
        for &next in &lemma.moves {
            match next {
                Move::Steps(count) => {
                    self.spend(count as usize)?;
                    require((0..count).all(|_| self.step(&mut window)), Reason::Stuck)?;
                }
                Move::Lemma { index, offset } => window = self.apply(index, offset, &window)?,
            }
        }
        require(window == self.shifted(&lemma.to, lemma.base_cases)?, Reason::WrongEnd)
    }

    /// Takes one step, if there is one that is the same for every n.
    fn step(&self, window: &mut Window) -> bool {
        let (state, side) = (window.state, window.facing);
        let top = stack(window, side).front.front();
        let Some(to) = top.and_then(|&symbol| self.steps.get(&Port { state, side, symbol })) else { return false };
        stack(window, side).front.pop_front();
        stack(window, to.side).front.push_front(to.symbol);
        (window.state, window.facing) = (to.state, to.side.opposite());
        true
    }

    /// Rewrites the tops of the stacks by a lemma. What lies below them stays, as it does in every step.
    fn apply(&mut self, index: usize, offset: u32, window: &Window) -> Result<Window, Reason> {
        let lemma = self.lemmas.get(index).ok_or(Reason::LemmaDoesNotApply)?;
        let (mut from, mut to) = (self.shifted(&lemma.from, offset)?, self.shifted(&lemma.to, offset)?);
        let is_smaller = size(&from).0 < size(window).0;
        let mut whole = at_zero(self.shifted(window, 0)?);
        for side in [Side::Part, Side::Image] {
            let covered = fixed_length(stack(&mut from, side));
            let below = stack(&mut whole, side).front.iter().skip(covered);
            for word in [stack(&mut from, side), stack(&mut to, side)] {
                word.back.extend(below.clone());
                normalise(word);
            }
        }
        require(from == *window, Reason::LemmaDoesNotApply)?;
        require(is_smaller, Reason::WindowNotSmaller)?;
        Ok(to)
    }

    /// The window with n + `offset` for n, in normal form.
    fn shifted(&mut self, window: &Window, offset: u32) -> Result<Window, Reason> {
        let (fixed, period) = size(window);
        self.spend(period.saturating_mul(offset as usize).saturating_add(fixed + period + 1))?;
        let mut window = window.clone();
        for word in [&mut window.path, &mut window.substitutions] {
            word.front.extend(word.run.iter().cycle().take(word.run.len() * offset as usize));
            normalise(word);
        }
        Ok(window)
    }

    fn spend(&mut self, work: usize) -> Result<(), Reason> {
        self.work_left = self.work_left.checked_sub(work).ok_or(Reason::TooLong)?;
        Ok(())
    }
}

/// Sinks the run as far as it goes, by (au)ⁿa = a(ua)ⁿ. Two words are then equal for all n only if they are identical.
fn normalise(word: &mut Word) {
    while let Some(&symbol) = word.back.front()
        && word.run.front().is_none_or(|&first| first == symbol)
    {
        word.back.pop_front();
        word.front.push_back(symbol);
        if !word.run.is_empty() {
            word.run.rotate_left(1);
        }
    }
}

/// The window for n = 0.
fn at_zero(mut window: Window) -> Window {
    for word in [&mut window.path, &mut window.substitutions] {
        word.run.clear();
        normalise(word);
    }
    window
}

/// The a and b for which a window holds a + bn symbols.
fn size(Window { path, substitutions, .. }: &Window) -> (usize, usize) {
    (fixed_length(path) + fixed_length(substitutions), path.run.len() + substitutions.run.len())
}

fn fixed_length(word: &Word) -> usize {
    word.front.len() + word.back.len()
}

fn stack(window: &mut Window, side: Side) -> &mut Word {
    match side {
        Side::Part => &mut window.path,
        Side::Image => &mut window.substitutions,
    }
}

fn require(condition: bool, reason: Reason) -> Result<(), Reason> {
    if condition { Ok(()) } else { Err(reason) }
}
