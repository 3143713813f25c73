//! Runs the machine of any calculus as the flags of `blue run` say.

use std::io;

use crate::report::run::{RunReport, Search};
use crate::run::{Ending, Machine, Rule, Schedule, Status, explore};

/// Hears the number of a step, its rule, and the state after it.
pub(crate) type Tracer<'a> = &'a mut dyn FnMut(u64, Option<Rule>, &str) -> io::Result<()>;

pub(crate) struct Driver<'a> {
    pub schedule: Schedule,
    /// Whether every schedule is followed, in as many steps as `schedule` has.
    pub explores: bool,
    pub tracer: Option<Tracer<'a>>,
}

impl Driver<'_> {
    pub fn drive(&mut self, mut machine: impl Machine) -> io::Result<RunReport> {
        if self.explores {
            let found = explore(machine, self.schedule.limit);
            let search = Some(Search { states: found.states, endless: found.is_endless, complete: found.is_complete });
            let report = RunReport::new(found.status(), found.steps);
            return Ok(RunReport { endings: found.endings.into_iter().collect(), search, ..report });
        }
        let (status, ending) = self.follow(&mut machine)?;
        Ok(RunReport { endings: vec![ending], ..RunReport::new(status, self.schedule.steps) })
    }

    /// Follows the one schedule until the machine stops.
    pub fn follow(&mut self, machine: &mut impl Machine) -> io::Result<(Status, Ending)> {
        self.schedule.run(machine, |step, rule, machine| {
            self.tracer.as_mut().map_or(Ok(()), |tracer| tracer(step, rule, &machine.show()))
        })
    }
}
