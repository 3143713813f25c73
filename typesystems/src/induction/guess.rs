//! Guesses a lemma by running two sizes of its window.

use super::runner::{Exit, Head, OutOfSteps, Runner, spell};
use crate::evidence::induction::{Symbol, Word};

/// The smaller of the two runs has about so many symbols.
const SAMPLE_LENGTH: usize = 5;

/// The window `behind [head] runⁿ beyond`, each word top first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Start {
    pub head: Head,
    pub behind: Vec<Symbol>,
    pub run: Vec<Symbol>,
    pub beyond: Vec<Symbol>,
}

impl Start {
    /// The stack that the head faces, with n + `copies` copies of the run.
    pub fn ahead(&self, copies: usize) -> Word {
        Word { front: self.run.repeat(copies).into(), run: self.run.clone().into(), back: self.beyond.clone().into() }
    }

    /// How the head leaves the window with so many copies, if it crosses them all.
    fn cross(&self, runner: &Runner, copies: usize) -> Result<Option<Exit>, OutOfSteps> {
        let mut has_crossed = copies == 0;
        let exit = runner.leave(self.head, &self.behind, &spell(&self.ahead(0), copies), |head, _, left| {
            has_crossed |= head.facing == self.head.facing && left <= self.beyond.len();
        })?;
        Ok(if has_crossed { exit } else { None })
    }
}

/// How the head seems to leave a window that has n + `least` copies of its run.
#[derive(Clone)]
pub struct Guess {
    pub least: usize,
    pub head: Head,
    pub behind: Word,
}

impl Guess {
    /// There is none unless the head crosses the run, and one more copy only makes a run in the result longer.
    pub fn new(runner: &Runner, start: &Start) -> Result<Option<Guess>, OutOfSteps> {
        let period = start.run.len();
        let sample = SAMPLE_LENGTH.div_ceil(period).max(2);
        let Some(short) = start.cross(runner, sample)? else { return Ok(None) };
        let Some(long) = start.cross(runner, sample + 1)? else { return Ok(None) };
        let common = short.behind.iter().zip(&long.behind).take_while(|(one, other)| one == other).count();
        let (mut front, back) = short.behind.split_at(common);
        let (run, rest) = long.behind[common..].split_at(period);
        if short.head != long.head || rest != back {
            return Ok(None);
        }
        let mut least = sample;
        while least > 0
            && let Some(shorter) = front.strip_suffix(run)
            && start.cross(runner, least - 1)? == Some(Exit { head: short.head, behind: [shorter, back].concat() })
        {
            (front, least) = (shorter, least - 1);
        }
        let behind = Word { front: front.to_vec().into(), run: run.to_vec().into(), back: back.to_vec().into() };
        Ok(Some(Guess { least, head: short.head, behind }))
    }

    /// Whether it is right for one n.
    pub fn holds_at(&self, runner: &Runner, start: &Start, n: usize) -> Result<bool, OutOfSteps> {
        Ok(start.cross(runner, self.least + n)? == Some(Exit { head: self.head, behind: spell(&self.behind, n) }))
    }
}
