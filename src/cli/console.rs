//! The three streams, and the verdict so far.

use std::io::{self, ErrorKind, Read, Write};

use crate::report::Verdict;

/// Why a subcommand ends early.
pub(super) enum Stop {
    Usage(String),
    /// The reader has seen enough, which is no error.
    PipeClosed,
    CannotWrite(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        if error.kind() == ErrorKind::BrokenPipe { Stop::PipeClosed } else { Stop::CannotWrite(error) }
    }
}

/// What one input gives, ready to be written in its turn.
pub(super) struct Outcome<Text = String> {
    pub verdict: Verdict,
    pub stdout: Text,
    pub stderr: Vec<u8>,
}

pub(super) struct Console<'a> {
    pub stdin: &'a mut dyn Read,
    stdout: &'a mut dyn Write,
    stderr: &'a mut dyn Write,
    pub verdict: Verdict,
    /// The verdict of each outcome that was shown.
    pub shown: Vec<Verdict>,
}

impl<'a> Console<'a> {
    pub fn new(stdin: &'a mut dyn Read, stdout: &'a mut dyn Write, stderr: &'a mut dyn Write) -> Console<'a> {
        Console { stdin, stdout, stderr, verdict: Verdict::Typable, shown: Vec::new() }
    }

    pub fn conclude(&mut self, verdict: Verdict) {
        self.verdict = self.verdict.max(verdict);
    }

    pub fn say(&mut self, text: &(impl AsRef<[u8]> + ?Sized)) -> Result<(), Stop> {
        Ok(self.write(text.as_ref())?)
    }

    pub fn write(&mut self, text: &[u8]) -> io::Result<()> {
        self.stdout.write_all(text)?;
        self.stdout.flush()
    }

    pub fn complain(&mut self, text: &[u8]) -> Result<(), Stop> {
        self.stderr.write_all(text)?;
        Ok(self.stderr.flush()?)
    }

    pub fn show(&mut self, outcome: &Outcome<impl AsRef<[u8]>>) -> Result<(), Stop> {
        self.conclude(outcome.verdict);
        self.shown.push(outcome.verdict);
        self.say(&outcome.stdout)?;
        self.complain(&outcome.stderr)
    }
}
