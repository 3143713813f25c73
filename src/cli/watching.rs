//! The flags that show the solver at work, and progress on a terminal.

use std::fmt;
use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::{Event, Statistics, Watch};
use blue_typesystems::types::Types;
use clap::Args;

use super::console::{Console, Stop};
use super::flags::Format;
use crate::report::dot::Drawing;
use crate::report::trace::{self, Subject};

/// A trace is written in pieces of this size.
const PIECE: usize = 1 << 14;

#[derive(Args, Clone, Copy, Default)]
pub(super) struct WatchFlags {
    /// Show the inequalities, each step of the solver, and how it ends
    #[arg(long)]
    pub trace: bool,
    /// Count the steps and the nodes, and give the greatest depth of a type
    #[arg(long)]
    pub stats: bool,
    /// Print the type graph for Graphviz, in place of the answer
    #[arg(long, conflicts_with = "format")]
    pub dot: bool,
}

/// What watching a run gave, besides the trace.
#[derive(Default)]
pub(super) struct Watched {
    pub statistics: Option<Statistics>,
    pub dot: Option<String>,
}

impl WatchFlags {
    pub fn any(self) -> bool {
        self.trace || self.stats || self.dot
    }

    /// Runs the engine, and streams its trace: to standard output, unless JSON or DOT goes there.
    /// `run` gives its result, and how each part ended that has no solution.
    pub fn watch<R>(
        self,
        subject: Subject,
        format: Format,
        console: &mut Console,
        run: impl FnOnce(Watch) -> (R, String),
    ) -> Result<(R, Watched), Stop> {
        let mut write = |text: &str| {
            if format == Format::Json || self.dot { console.complain(text.as_bytes()) } else { console.say(text) }
        };
        let (mut pending, mut written, mut any_inequality) = (String::new(), Ok(()), false);
        let (mut watched, mut drawing, mut progress) =
            (Watched::default(), Drawing::default(), Progress::new(!self.trace));
        let mut listener = |event: &Event, types: &Types, names: &dyn Names| {
            match event {
                Event::Picture(picture) => drawing.add(subject, picture, types, names),
                Event::Statistics(statistics) => watched.statistics = Some(*statistics),
                Event::Progress(steps) => progress.show(*steps),
                _ => {
                    any_inequality = true;
                    pending.extend(trace::line(subject, event, types, names));
                }
            }
            if pending.len() >= PIECE && written.is_ok() {
                written = write(&std::mem::take(&mut pending));
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let (result, endings) =
            run(Watch { listener: Some(&mut listener), trace: self.trace, pictures: self.dot, statistics: self.stats });
        written?;
        if self.trace {
            if !any_inequality {
                pending.push_str("no inequalities: unification alone gives the answer\n");
            }
            pending.push_str(&endings);
            write(&pending)?;
        }
        watched.dot = self.dot.then(|| drawing.finish(subject.source));
        Ok((result, watched))
    }
}

/// A line on the terminal that counts steps or files once a run passes a second, and is wiped at its end.
pub(super) struct Progress {
    /// When to show the next count; `None` if standard error is no terminal.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub fn new(is_wanted: bool) -> Progress {
        Progress {
            due: (is_wanted && stderr().is_terminal()).then(|| Instant::now() + Duration::from_secs(1)),
            is_shown: false,
        }
    }

    pub fn show(&mut self, steps: u64) {
        self.show_line(format_args!("solving: {steps} steps so far"));
    }

    pub fn show_line(&mut self, line: fmt::Arguments) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            (self.due, self.is_shown) = (Some(Instant::now() + Duration::from_millis(100)), true);
            _ = write!(stderr(), "\r\x1B[K{line}");
        }
    }

    /// Runs the engine with nothing but this looking on.
    pub fn during<R>(mut self, run: impl FnOnce(Watch) -> R) -> R {
        let mut listener = |event: &Event, _: &Types, _: &dyn Names| {
            if let Event::Progress(steps) = event {
                self.show(*steps);
            }
            ControlFlow::Continue(())
        };
        run(Watch { listener: Some(&mut listener), ..Watch::default() })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown {
            _ = write!(stderr(), "\r\x1B[K");
        }
    }
}
