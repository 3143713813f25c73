//! The order of the work, and the threads that do it.
//!
//! A job waits for the interface of every unit whose name occurs in its file. That is more than it needs,
//! since the word may be a constructor or a local module, and so jobs may seem to wait for each other. Such
//! jobs form one batch. One thread has it, and finds the true order as the checker asks for interfaces.

use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, PoisonError};

use blue_typesystems::engine::components::Adjacency;
use blue_typesystems::ocaml::UnitId;
use rayon::prelude::*;

use super::{Origin, Project, SourceFile};
use crate::ocaml::parse::mentions;

/// Starting a pool of threads to read files pays from this many on.
const MANY_FILES: usize = 64;
/// A thread reads the library and the interfaces for itself, which pays if it has this many bytes to check.
const BYTES_FOR_THREAD: usize = 24 << 10;

/// The check of one file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Job {
    /// Of the file that gives a unit its interface: the `.mli`, or else the `.ml`.
    Interface(UnitId),
    /// Of an `.ml` file against its `.mli`.
    Implementation(UnitId),
}

impl Job {
    pub fn unit(self) -> UnitId {
        let (Job::Interface(unit) | Job::Implementation(unit)) = self;
        unit
    }

    pub fn number(self) -> usize {
        2 * self.unit().index() + usize::from(matches!(self, Job::Implementation(_)))
    }
}

impl Project {
    /// Two jobs for each unit, in the order of their numbers. Not all have a file.
    pub(super) fn jobs(&self) -> impl Iterator<Item = Job> + use<> {
        (0..self.units.len()).map(UnitId::new).flat_map(|unit| [Job::Interface(unit), Job::Implementation(unit)])
    }

    pub(super) fn file(&self, job: Job) -> Option<&SourceFile> {
        let mut files = self.units[job.unit()].files();
        if let Job::Interface(_) = job { files.next() } else { files.nth(1) }
    }

    /// The text that a job checks.
    pub(super) fn text(&self, job: Job) -> &str {
        let is_preprocessed = matches!(self.units[job.unit()].origin, Origin::Preprocessed(_));
        self.file(job).filter(|_| !is_preprocessed).map_or("", |file| &file.source().text)
    }

    /// The jobs of the files that the user asked for.
    pub(super) fn wanted_jobs(&self) -> impl Iterator<Item = Job> {
        self.jobs().filter(|&job| self.file(job).is_some_and(|file| file.is_wanted))
    }

    /// The units that a job may need, and for each whether that is likely.
    fn possible_needs(&self, job: Job) -> Vec<(UnitId, bool)> {
        let unit = &self.units[job.unit()];
        let mut needs = match (&unit.origin, self.file(job)) {
            (Origin::Wrapper(members), _) => members.iter().map(|&member| (member, false)).collect(),
            (Origin::Preprocessed(_), _) | (_, None) => Vec::new(),
            (_, Some(file)) => {
                let opened =
                    self.groups[unit.group].opens.iter().filter_map(|path| Some((path.split('.').next()?, true)));
                let words = mentions(&file.source().text).into_iter().chain(opened);
                words.filter_map(|(word, is_likely)| Some((self.find(job.unit(), word)?, is_likely))).collect()
            }
        };
        if let Job::Implementation(unit) = job {
            needs.push((unit, true));
        }
        needs
    }
}

/// The jobs in batches, each of which comes after those that it waits for.
pub(super) struct Schedule {
    batches: Vec<Vec<Job>>,
    /// The length of the files of each batch.
    bytes: Vec<usize>,
    /// The batches that wait for each batch.
    waiting: Adjacency<u32>,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    /// How many of its waits each batch has left.
    waits: Vec<u32>,
    /// The batches that can start. Those for which the most others wait come first, and then the longest.
    ready: BinaryHeap<(usize, usize, u32)>,
    unstarted: usize,
}

impl Schedule {
    /// The wanted jobs, and those that they may need. Their files are read here.
    pub fn new(project: &Project) -> Schedule {
        let count = 2 * project.units.len();
        let (mut jobs, mut edges, mut is_listed) = (Vec::new(), Vec::new(), vec![false; count]);
        let mut next: Vec<Job> = project.wanted_jobs().collect();
        next.iter().for_each(|job| is_listed[job.number()] = true);
        while !next.is_empty() {
            let needs_of = |&job: &Job| project.possible_needs(job);
            let needs: Vec<_> = if next.len() < MANY_FILES {
                next.iter().map(needs_of).collect()
            } else {
                next.par_iter().map(needs_of).collect()
            };
            for (job, needs) in std::mem::take(&mut next).into_iter().zip(needs) {
                jobs.push(job);
                for (needed, is_likely) in needs.into_iter().map(|(unit, is_likely)| (Job::Interface(unit), is_likely))
                {
                    edges.push((job.number() as u32, needed.number() as u32, is_likely));
                    if !std::mem::replace(&mut is_listed[needed.number()], true) {
                        next.push(needed);
                    }
                }
            }
        }
        let components = |all: bool| {
            let kept = edges.iter().filter(|&&(_, _, is_likely)| all || is_likely);
            Adjacency::new(count, kept.map(|&(from, to, _)| (from, to))).components(|to| to)
        };
        let (batch_of, likely_order) = (components(true), components(false));
        jobs.sort_by_key(|job| likely_order[job.number()]);
        let mut batches = vec![Vec::new(); count];
        jobs.into_iter().for_each(|job| batches[batch_of[job.number()] as usize].push(job));
        let length = |&job: &Job| project.text(job).len();
        let bytes: Vec<usize> = batches.iter().map(|batch| batch.iter().map(length).sum()).collect();

        let between = edges.iter().map(|&(from, to, _)| (batch_of[to as usize], batch_of[from as usize]));
        let between = between.filter(|(first, second)| first != second);
        let (waiting, mut waits) = (Adjacency::new(count, between.clone()), vec![0; count]);
        between.for_each(|(_, second)| waits[second as usize] += 1);
        let used = (0..count as u32).filter(|&batch| !batches[batch as usize].is_empty());
        let ready = used.clone().filter(|&batch| waits[batch as usize] == 0);
        let ready = ready.map(|batch| (waiting.from(batch).len(), bytes[batch as usize], batch)).collect();
        let state = Mutex::new(State { unstarted: used.count(), waits, ready });
        Schedule { batches, bytes, waiting, state, changed: Condvar::new() }
    }

    pub fn jobs(&self) -> impl Iterator<Item = Job> {
        self.batches.iter().flatten().copied()
    }

    /// The length of all the files.
    pub fn bytes(&self) -> usize {
        self.bytes.iter().sum()
    }

    /// The number of threads that the user has set for `rayon`, or else as many as pay.
    fn threads(&self) -> usize {
        let chosen = std::env::var("RAYON_NUM_THREADS").ok().and_then(|number| number.parse().ok());
        match (chosen, self.bytes() / BYTES_FOR_THREAD) {
            (Some(chosen @ 1..), _) => chosen,
            (_, 0 | 1) => 1,
            (_, useful) => std::thread::available_parallelism().map_or(1, |cores| useful.min(cores.get())),
        }
    }

    /// Runs `worker` on each of some threads. It is to call [`Schedule::work`].
    pub fn on_threads(&self, worker: impl Fn() + Sync) {
        std::thread::scope(|scope| {
            for _ in 1..self.threads().min(self.jobs().count()) {
                // If no thread can be had, the others do its share.
                _ = std::thread::Builder::new().spawn_scoped(scope, &worker);
            }
            worker();
        });
    }

    /// Does jobs until none is left to start.
    pub fn work(&self, mut run: impl FnMut(Job)) {
        while let Some(batch) = self.take() {
            let _finishing = Finishing(self, batch);
            self.batches[batch as usize].iter().copied().for_each(&mut run);
        }
    }

    fn take(&self) -> Option<u32> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let must_wait = |state: &mut State| state.ready.is_empty() && state.unstarted > 0;
        let mut state = self.changed.wait_while(state, must_wait).unwrap_or_else(PoisonError::into_inner);
        let (.., batch) = state.ready.pop()?;
        state.unstarted -= 1;
        if state.unstarted == 0 || !state.ready.is_empty() {
            self.changed.notify_all();
        }
        Some(batch)
    }
}

/// Releases those that wait for a batch, however its thread leaves it.
struct Finishing<'a>(&'a Schedule, u32);

impl Drop for Finishing<'_> {
    fn drop(&mut self) {
        let Finishing(Schedule { state, bytes, waiting, changed, .. }, batch) = *self;
        let mut state = state.lock().unwrap_or_else(PoisonError::into_inner);
        for &next in waiting.from(batch) {
            state.waits[next as usize] -= 1;
            if state.waits[next as usize] == 0 {
                state.ready.push((waiting.from(next).len(), bytes[next as usize], next));
            }
        }
        // This thread takes the next batch itself, and wakes the others if there are more.
        if std::thread::panicking() {
            changed.notify_all();
        }
    }
}
