//! Runs the machine of any calculus as the flags of `blue run` say.

use std::io;

use super::outcome::{RunReport, Search};
use super::{Ending, Machine, Rule, Schedule, Status, explore};

/// A trace may have this many bytes for each step that is allowed, and as many as for 1000.
const TRACE_BYTES: u64 = 32 << 10;

/// Hears the number of a step, its rule, and the state after it.
pub(crate) type Tracer<'a> = &'a mut dyn FnMut(u64, Option<Rule>, &str) -> io::Result<()>;

pub(crate) struct Driver<'a> {
    pub schedule: Schedule,
    /// Whether every schedule is followed, in as many steps as `schedule` has.
    pub explores: bool,
    pub tracer: Option<Tracer<'a>>,
    /// The bytes of the states traced so far.
    pub traced: u64,
}

/// Why a trace ends before its run does.
enum Halt {
    Unwritten(io::Error),
    Long,
    TooLarge,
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
        Ok(RunReport { endings: Vec::from_iter(ending), ..RunReport::new(status, self.schedule.steps) })
    }

    /// Follows the one schedule until the machine stops. A state that is too large has no ending.
    pub fn follow(&mut self, machine: &mut impl Machine) -> io::Result<(Status, Option<Ending>)> {
        let most = self.schedule.limit.max(1000).saturating_mul(TRACE_BYTES);
        let ran = self.schedule.run(machine, |step, rule, machine| {
            let Some(tracer) = &mut self.tracer else { return Ok(()) };
            let state = machine.show().ok_or(Halt::TooLarge)?;
            tracer(step, rule, &state).map_err(Halt::Unwritten)?;
            self.traced += state.len() as u64;
            if self.traced > most && machine.redexes() > 0 { Err(Halt::Long) } else { Ok(()) }
        });
        match ran {
            Err(Halt::Unwritten(error)) => Err(error),
            Err(Halt::Long) => Ok((Status::Limit, Some(machine.ending()))),
            Err(Halt::TooLarge) | Ok((Status::TooLarge, _)) => Ok((Status::TooLarge, None)),
            Ok((status, ending)) => Ok((status, Some(ending))),
        }
    }
}
