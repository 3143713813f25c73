//! Every run of a machine, breadth first.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::limits::{Gauge, most_work};
use super::{Ending, Machine, Status};

/// The bytes that the states may take.
const MEMORY: usize = 256 << 20;
/// The bytes of all the keys that are made, as many threads give many large keys for one state.
const COMPARED: u64 = 2 << 30;
/// Local steps in a row before the others get a turn, so that a local loop hides nothing.
const BURST: usize = 256;

/// What a search found.
pub(crate) struct Exploration {
    pub endings: BTreeSet<Ending>,
    pub steps: u64,
    pub states: usize,
    /// Whether some run comes back to an earlier state.
    pub is_endless: bool,
    /// Whether every run was followed before steps or memory ran out.
    pub is_complete: bool,
}

impl Exploration {
    pub fn status(&self) -> Status {
        let unfinished = [(self.is_endless, Status::Endless), (!self.is_complete, Status::Limit)];
        let unfinished = unfinished.into_iter().filter_map(|(holds, status)| holds.then_some(status));
        self.endings.iter().map(Ending::status).chain(unfinished).max().unwrap_or(Status::Ended)
    }
}

/// Follows all runs from `start`, for `limit` steps in all.
pub(crate) fn explore<M: Machine>(start: M, limit: u64) -> Exploration {
    explore_in_strides(start, limit, 0)
}

/// As [`explore`], but it passes over up to `stride` steps in a row that have no alternative. To keep a
/// state costs time in the size of its program, so a long program needs long strides.
pub(crate) fn explore_in_strides<M: Machine>(start: M, limit: u64, stride: usize) -> Exploration {
    let mut search = Search {
        numbers: FxHashMap::default(),
        successors: Vec::new(),
        queue: VecDeque::new(),
        endings: BTreeSet::new(),
        steps: 0,
        limit,
        stride,
        bytes: 0,
        compared: 0,
        work: 0,
    };
    let is_complete = search.reach(start, 0).and_then(|_| search.finish()).is_some();
    let (states, is_endless) = (search.successors.len(), has_cycle(&search.successors));
    Exploration { endings: search.endings, steps: search.steps, states, is_endless, is_complete }
}

struct Search<M> {
    numbers: FxHashMap<Vec<u64>, usize>,
    successors: Vec<Vec<usize>>,
    queue: VecDeque<(usize, M)>,
    endings: BTreeSet<Ending>,
    steps: u64,
    limit: u64,
    stride: usize,
    bytes: usize,
    compared: u64,
    work: u64,
}

impl<M: Machine> Search<M> {
    /// Gives `None` at a limit.
    fn finish(&mut self) -> Option<()> {
        while let Some((number, state)) = self.queue.pop_front() {
            // One local step stands for all, as they commute with every other.
            let local = state.local_redexes();
            for redex in (0..local.min(1)).chain(local..state.redexes()) {
                for way in 0..state.ways(redex) {
                    if self.is_spent() || self.bytes > MEMORY || self.compared > COMPARED {
                        return None;
                    }
                    let mut next = state.clone();
                    next.step(redex, way);
                    self.steps += 1;
                    let next = self.reach(next, state.work())?;
                    self.successors[number].push(next);
                }
            }
            self.bytes -= state.size();
        }
        Some(())
    }

    fn is_spent(&self) -> bool {
        self.steps >= self.limit || self.work > most_work(self.limit)
    }

    /// Makes the local steps of a state, and gives the number of the result, or `None` if that is too large.
    /// Of the state's work, so much is `counted` already.
    fn reach(&mut self, mut state: M, counted: u64) -> Option<usize> {
        let (mut gauge, elsewhere) = (Gauge::since(counted), self.work - counted);
        for _ in 0..BURST + state.local_redexes() + self.stride {
            let is_forced = self.stride > 0 && state.redexes() == 1 && state.ways(0) == 1;
            self.work = elsewhere + state.work();
            if (state.local_redexes() == 0 && !is_forced) || self.is_spent() || gauge.is_exceeded(&state) {
                break;
            }
            state.step(0, 0);
            self.steps += 1;
        }
        self.work = elsewhere + state.work();
        if gauge.is_exceeded(&state) {
            return None;
        }
        let (key, fresh) = (state.key()?, self.successors.len());
        let key_size = size_of_val(key.as_slice());
        self.compared += key_size as u64;
        let number = *self.numbers.entry(key).or_insert(fresh);
        if number == fresh {
            self.successors.push(Vec::new());
            self.bytes += key_size;
            if state.redexes() > 0 {
                self.bytes += state.size();
                self.queue.push_back((number, state));
            } else {
                let mut ending = state.ending();
                [&mut ending.values, &mut ending.waiting, &mut ending.definitions].into_iter().for_each(|it| it.sort());
                self.endings.insert(ending);
            }
        }
        Some(number)
    }
}

/// Takes away the states that nothing leads to. What stays lies on a cycle or behind one.
fn has_cycle(successors: &[Vec<usize>]) -> bool {
    let mut entries = vec![0_usize; successors.len()];
    successors.iter().flatten().for_each(|&next| entries[next] += 1);
    let mut sources: Vec<usize> = (0..entries.len()).filter(|&state| entries[state] == 0).collect();
    while let Some(source) = sources.pop() {
        for &next in &successors[source] {
            entries[next] -= 1;
            sources.extend((entries[next] == 0).then_some(next));
        }
    }
    entries.iter().any(|&count| count > 0)
}
