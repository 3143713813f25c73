//! `blue verify`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use blue_typesystems::derivation::{Refusal, check};
use clap::Args;

use super::console::{Console, Stop};
use super::flags::ColorFlag;
use crate::analysis::load;
use crate::report::derivation::{file, refusal, tree};
use crate::report::{Diagnostic, Verdict, text};
use crate::source::{Source, read_file, read_limited};
use crate::syntax::Language;

const HELP: &str = "Exit codes: 0 verified, 1 a bad step, 2 a malformed file\n\n\
    Example:\n  blue derive --format json -e '\\x. x' | blue verify";

/// Check saved derivations against the typing rules, without the solver
#[derive(Args)]
#[command(after_help = HELP)]
pub(super) struct Verify {
    /// Files from `blue derive --format json`, or `-` for standard input
    #[arg(value_name = "FILE")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    color: ColorFlag,
}

impl Verify {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        if self.paths.is_empty() && io::stdin().is_terminal() {
            return Err(Stop::Usage("no input: give a file, or `-` for standard input".into()));
        }
        let standard_input = self.paths.is_empty().then(|| PathBuf::from("-"));
        self.paths.iter().chain(&standard_input).try_for_each(|path| {
            let (source, failure) = if path.as_os_str() == "-" {
                load("<stdin>", read_limited(&mut *console.stdin, 0))
            } else {
                load(&path.to_string_lossy(), read_file(path))
            };
            let heading = (self.paths.len() > 1).then(|| text::comment(Language::Blue, &source.name) + "\n");
            let heading = heading.unwrap_or_default();
            let outcome = match failure.map_or_else(|| verify(&source), |failure| Err((Verdict::Invalid, failure))) {
                Ok(judgement) => self.color.outcome(&source, Verdict::Typable, heading + &judgement, &[]),
                Err((verdict, diagnostic)) => self.color.outcome(&source, verdict, heading, &[diagnostic]),
            };
            console.show(&outcome)
        })
    }
}

/// The judgement that a file proves.
fn verify(source: &Source) -> Result<String, (Verdict, Diagnostic)> {
    let derivation = file::read(&source.text).map_err(|why| (Verdict::Invalid, refusal::malformed(&why)))?;
    check(&derivation).map(|()| tree::judgement(&derivation)).map_err(|refused| {
        let verdict = if let Refusal::Malformed(_) = refused { Verdict::Invalid } else { Verdict::Untypable };
        (verdict, refusal::explain(&derivation, &refused))
    })
}
