//! The answers of the replies that a run ends with. A reply holds its answer by name, so no step has computed it.

use blue_typesystems::blue::term::Term;

use super::State;
use super::thread::{Process, Thread, Value};
use crate::machine::Machine;

/// The work that all the answers of one run may take together.
pub(super) const MOST_WORK: u64 = 10_000_000;

impl State<'_> {
    /// The literal that a finished thread answers with, and within how many replies. It runs the answer in a copy
    /// of the state, as `set` would, and gives none unless every step is forced and no other thread is left.
    pub(super) fn answer(&self, thread: &Thread) -> Option<(Value, usize)> {
        let mut answer = self.replied(&thread.head).filter(|_| self.redexes() == 0)?;
        // One answer may take half of the work that is left, so that an endless one does not hide the others.
        let left = &self.code.work_for_answers;
        let reserved = left.get() / 2;
        let spend =
            |work: u64| left.get().checked_sub(work).filter(|&rest| rest >= reserved).map(|rest| left.set(rest));
        spend((self.size() / size_of::<Thread>()) as u64)?;
        let mut copy = self.clone();
        copy.forgotten = 0;
        let waiting = copy.messages().count();
        for replies in 1.. {
            copy.values.clear();
            copy.start(Some(answer));
            spend(1)?;
            while copy.local_redexes() > 0 || (copy.redexes() == 1 && copy.ways(0) == 1) {
                let before = copy.work();
                copy.step(0, 0);
                spend(1 + copy.work() - before)?;
            }
            let has_ended = copy.redexes() == 0 && copy.stuck.is_none() && !copy.is_cut;
            let [only] = &copy.values[..] else { break };
            match only.head {
                _ if !has_ended || copy.messages().count() + copy.forgotten > waiting => break,
                Process::Value(literal) => return Some((literal, replies)),
                ref head => answer = self.replied(head)?,
            }
        }
        None
    }

    /// The answer of a process that is a reply.
    fn replied(&self, process: &Process) -> Option<Process> {
        let Process::Closure(term, environment) = process else { return None };
        let Term::Reply(answer) = self.code.program.terms[*term] else { return None };
        Some(self.code.close(answer, environment))
    }
}
