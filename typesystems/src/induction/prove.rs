//! Proves guessed lemmas from one another.

use rustc_hash::FxHashMap;

use super::guess::{Guess, Start};
use super::runner::{Head, OutOfSteps, Runner, SETUP, spell};
use crate::evidence::induction::{Lemma, Move, Side, Symbol, Word};

const MOST_LEMMAS: usize = 2000;
const MOST_BASE_CASES: usize = 6;
const MOST_MOVES: usize = 500;

/// A guessed lemma.
struct Candidate {
    start: Start,
    guess: Guess,
    status: Status,
}

enum Status {
    Untried,
    /// Its moves name candidates, and it stands as long as none of those fails.
    Argued(Argument),
    Failed,
}

struct Argument {
    base_cases: usize,
    moves: Vec<Move>,
}

/// How an attempt at the step case of a lemma ends.
enum Attempt {
    Proved(Vec<Move>),
    NeedsMoreCopies,
    Failed,
}

/// The lemmas that have up to `context` symbols on either side of their run.
pub struct Prover<'a> {
    runner: &'a Runner<'a>,
    context: usize,
    candidates: Vec<Candidate>,
    guessed: FxHashMap<Start, Option<usize>>,
}

impl<'a> Prover<'a> {
    pub fn new(runner: &'a Runner<'a>, context: usize) -> Prover<'a> {
        Prover { runner, context, candidates: Vec::new(), guessed: FxHashMap::default() }
    }

    /// A lemma by which the head leaves this window at its far end, and all that its proof needs.
    pub fn conclude(&mut self, start: Start) -> Result<Option<Vec<Lemma>>, OutOfSteps> {
        let Some(goal) = self.candidate(start)? else { return Ok(None) };
        if self.candidates[goal].guess.head.facing != Side::Part {
            return Ok(None);
        }
        // After a failure the lemmas that used the failed one are argued again, without it.
        'afresh: while !self.has_failed(goal) {
            let (mut needed, mut numbers) = (vec![goal], FxHashMap::from_iter([(goal, 0)]));
            let mut done = 0;
            while let Some(&next) = needed.get(done) {
                self.runner.budget.spend(SETUP)?;
                self.argue(next)?;
                if self.has_failed(next) {
                    continue 'afresh;
                }
                for used in self.uses(next) {
                    numbers.entry(used).or_insert_with(|| {
                        needed.push(used);
                        needed.len() - 1
                    });
                }
                if needed.len() > MOST_LEMMAS {
                    return Ok(None);
                }
                done += 1;
            }
            return Ok(needed.iter().map(|&index| self.lemma(index, &numbers)).collect());
        }
        Ok(None)
    }

    fn candidate(&mut self, start: Start) -> Result<Option<usize>, OutOfSteps> {
        self.runner.budget.spend(SETUP)?;
        if let Some(&known) = self.guessed.get(&start) {
            return Ok(known.filter(|&index| !self.has_failed(index)));
        }
        let index = Guess::new(self.runner, &start)?.map(|guess| {
            self.candidates.push(Candidate { start: start.clone(), guess, status: Status::Untried });
            self.candidates.len() - 1
        });
        self.guessed.insert(start, index);
        Ok(index)
    }

    fn has_failed(&self, index: usize) -> bool {
        matches!(self.candidates[index].status, Status::Failed)
    }

    /// The candidates that the argument for this one uses.
    fn uses(&self, index: usize) -> impl Iterator<Item = usize> {
        let moves = match &self.candidates[index].status {
            Status::Argued(argument) => &argument.moves[..],
            Status::Untried | Status::Failed => &[],
        };
        moves.iter().filter_map(|&it| if let Move::Lemma { index, .. } = it { Some(index) } else { None })
    }

    /// Finds an argument for a candidate, unless it has one that stands.
    fn argue(&mut self, index: usize) -> Result<(), OutOfSteps> {
        let Candidate { start, guess, status } = &self.candidates[index];
        if matches!(status, Status::Argued(_)) && !self.uses(index).any(|used| self.has_failed(used)) {
            return Ok(());
        }
        let (start, guess) = (start.clone(), guess.clone());
        let mut status = Status::Failed;
        for base_cases in 0..=MOST_BASE_CASES {
            match self.step_case(&start, &guess, base_cases)? {
                Attempt::NeedsMoreCopies if guess.holds_at(self.runner, &start, base_cases)? => continue,
                Attempt::Proved(moves) => status = Status::Argued(Argument { base_cases, moves }),
                Attempt::NeedsMoreCopies | Attempt::Failed => {}
            }
            break;
        }
        self.candidates[index].status = status;
        Ok(())
    }

    /// Runs the window for all n at once, and crosses the run by lemmas.
    fn step_case(&mut self, start: &Start, guess: &Guess, base_cases: usize) -> Result<Attempt, OutOfSteps> {
        let mut head = start.head;
        let (mut behind, mut ahead) = (fixed(&start.behind), sunk(start.ahead(guess.least + base_cases)));
        let mut moves = Vec::new();
        for _ in 0..MOST_MOVES {
            self.runner.budget.spend(SETUP)?;
            if ahead == Word::default() {
                let is_as_guessed = head == guess.head && behind == sunk(with_copies(&guess.behind, base_cases));
                return Ok(if is_as_guessed { Attempt::Proved(moves) } else { Attempt::Failed });
            }
            let facing = head.facing;
            if let Some((start, copies)) = self.smaller_window(head, &behind, &ahead)
                && let Some(index) = self.candidate(start)?
            {
                let Candidate { start, guess, .. } = &self.candidates[index];
                let Some(offset) = copies.checked_sub(guess.least) else { return Ok(Attempt::NeedsMoreCopies) };
                moves.push(Move::Lemma { index, offset: offset as u32 });
                head = guess.head;
                behind = fixed(&spell(&behind, 0)[start.behind.len()..]);
                ahead = fixed(&spell(&ahead, 0)[copies * start.run.len() + start.beyond.len()..]);
                if head.facing != facing {
                    (behind, ahead) = (ahead, behind);
                }
                let mut result = with_copies(&guess.behind, offset);
                result.back.extend(behind.front);
                behind = sunk(result);
            } else {
                let Some(popped) = ahead.front.pop_front() else { return Ok(Attempt::NeedsMoreCopies) };
                let Some((next, pushed)) = self.runner.step(head, popped) else { return Ok(Attempt::Failed) };
                match moves.last_mut() {
                    Some(Move::Steps(count)) => *count += 1,
                    _ => moves.push(Move::Steps(1)),
                }
                head = next;
                if head.facing != facing {
                    (behind, ahead) = (ahead, behind);
                }
                behind.front.push_front(pushed);
            }
        }
        Ok(Attempt::Failed)
    }

    /// If the head faces the run: a window around it that leaves a symbol out, and its copies besides the n.
    fn smaller_window(&self, head: Head, behind: &Word, ahead: &Word) -> Option<(Start, usize)> {
        let period = ahead.run.len();
        if period == 0 {
            return None;
        }
        let mut symbols = spell(ahead, 1);
        let periodic = ahead.front.len();
        if symbols[..periodic] != symbols[period..period + periodic] {
            return None;
        }
        let run: Vec<Symbol> = symbols.drain(..period).collect();
        if behind.front.len() <= self.context {
            symbols.pop()?;
        }
        let copies = periodic.min(symbols.len()) / period;
        let beyond = symbols[copies * period..].iter().take(self.context).copied().collect();
        let behind = behind.front.iter().take(self.context).copied().collect();
        Some((Start { head, behind, run, beyond }, copies))
    }

    /// An argued candidate as a proof writes it, given the number there of each candidate.
    fn lemma(&self, index: usize, numbers: &FxHashMap<usize, usize>) -> Option<Lemma> {
        let Candidate { start, guess, status: Status::Argued(argument) } = &self.candidates[index] else { return None };
        let renumber = |&it| match it {
            Move::Lemma { index, offset } => Move::Lemma { index: numbers[&index], offset },
            Move::Steps(_) => it,
        };
        Some(Lemma {
            from: self.runner.window(start.head, fixed(&start.behind), start.ahead(guess.least)),
            to: self.runner.window(guess.head, guess.behind.clone(), Word::default()),
            base_cases: argument.base_cases as u32,
            moves: argument.moves.iter().map(renumber).collect(),
        })
    }
}

/// A word that does not depend on n.
fn fixed(symbols: &[Symbol]) -> Word {
    Word { front: symbols.iter().copied().collect(), ..Word::default() }
}

/// The word with n + `copies` for n.
fn with_copies(word: &Word, copies: usize) -> Word {
    let mut longer = word.clone();
    for _ in 0..copies {
        longer.front.extend(&word.run);
    }
    longer
}

/// The same word, with all in `front` that is the same for every n.
fn sunk(mut word: Word) -> Word {
    let common = word.back.iter().zip(word.run.iter().cycle()).take_while(|(one, other)| one == other).count();
    word.front.extend(word.back.drain(..common));
    word.run.rotate_left(common % word.run.len());
    word
}
