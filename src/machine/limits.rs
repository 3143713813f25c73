//! How large a run may grow, and how much it may do between its steps.

use std::cell::Cell;

use super::Machine;

/// The bytes that the state of one run may take.
pub(crate) const STATE_LIMIT: usize = 512 << 20;
/// To measure a state costs time in its size, so that is done once in so much work.
const INTERVAL: u64 = 1 << 20;

/// The work that a run of so many steps may do. One step can cost as much as its program is long.
pub(crate) fn most_work(steps: u64) -> u64 {
    steps.max(10_000_000).saturating_mul(10)
}

thread_local! {
    /// The bytes of all living charges. No machine leaves its thread.
    static SHARED: Cell<usize> = const { Cell::new(0) };
}

/// The parts that a clone shares are counted as they come and go, since to find them takes a long walk.
pub(crate) fn charge(bytes: usize) {
    SHARED.set(SHARED.get() + bytes);
}

pub(crate) fn refund(bytes: usize) {
    SHARED.set(SHARED.get() - bytes);
}

/// Counts the bytes of the shared part that holds it.
pub(crate) struct Charge(usize);

impl Charge {
    pub fn new(bytes: usize) -> Charge {
        charge(bytes);
        Charge(bytes)
    }
}

impl Clone for Charge {
    fn clone(&self) -> Charge {
        Charge::new(self.0)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        refund(self.0);
    }
}

/// Watches the size of a machine while it works.
pub(crate) struct Gauge {
    /// The machine's work when it was last found to fit.
    measured_at: u64,
}

impl Gauge {
    pub fn since(work: u64) -> Gauge {
        Gauge { measured_at: work }
    }

    /// Takes amortised constant time. Once it holds, it holds for as long as the machine stays as it is.
    pub fn is_exceeded(&mut self, machine: &impl Machine) -> bool {
        if machine.work() - self.measured_at < INTERVAL {
            return false;
        }
        let is_exceeded = machine.size() + SHARED.get() > STATE_LIMIT;
        if !is_exceeded {
            self.measured_at = machine.work();
        }
        is_exceeded
    }
}
