//! `blue verify`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use blue_typesystems::evidence::derivation::{Refusal, check};
use clap::Args;

use super::console::{Console, Stop};
use super::flags::ColorFlag;
use crate::analysis::load;
use crate::blue::certificate::{self, messages};
use crate::blue::derivation::{file, refusal, tree};
use crate::report::{Diagnostic, Verdict, text};
use crate::text::Language;
use crate::text::source::{read_file, read_limited};

const HELP: &str = "Exit codes: 0 verified, 1 a bad step, 2 a malformed file\n\n\
    Example:\n  blue derive --format json -e '\\x. x' | blue verify";

/// After so many bad derivations, the rest of an input is not read.
const MOST_REFUSALS: usize = 50;

/// Check saved derivations and certificates, without the solver
#[derive(Args)]
#[command(after_help = HELP)]
pub(super) struct Verify {
    /// Files from `--certificate` or `blue derive --format json`, or `-` for standard input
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
            let (verdict, judgements, diagnostics) = match failure {
                Some(failure) => (Verdict::Invalid, String::new(), vec![failure]),
                None => verify_each(&source.text),
            };
            console.show(&self.color.outcome(&source, verdict, heading.unwrap_or_default() + &judgements, &diagnostics))
        })
    }
}

/// The worst verdict in a stream of derivations, what the good ones prove, and why the others are refused.
fn verify_each(stream: &str) -> (Verdict, String, Vec<Diagnostic>) {
    let (mut worst, mut judgements, mut refusals) = (Verdict::Typable, String::new(), Vec::new());
    let mut texts = (1_usize..).zip(file::split(stream)).peekable();
    while let Some((number, text)) = texts.next_if(|_| refusals.len() < MOST_REFUSALS) {
        match verify(text) {
            Ok(judgement) => judgements += &judgement,
            Err((verdict, refusal)) => {
                let has_more = texts.peek().is_some();
                let which = (number > 1 || has_more).then(|| format!("this is about derivation {number} of the input"));
                let is_cut = has_more && refusals.len() + 1 == MOST_REFUSALS;
                let cut = is_cut.then(|| format!("the rest is not read, at the limit of {MOST_REFUSALS} refusals"));
                refusals.push(refusal.notes(which).notes(cut));
                worst = worst.max(verdict);
            }
        }
    }
    (worst, judgements, refusals)
}

/// What a derivation or another certificate proves.
fn verify(text: &str) -> Result<String, (Verdict, Diagnostic)> {
    if certificate::file::is_certificate(text) {
        let certificate = certificate::file::read(text).map_err(|why| (Verdict::Invalid, messages::malformed(&why)))?;
        certificate.verify().map_err(|refusal| messages::refusal(&certificate, &refusal))?;
        return Ok(messages::statement(&certificate));
    }
    let derivation = file::read(text).map_err(|why| (Verdict::Invalid, refusal::malformed(&why)))?;
    check(&derivation).map(|()| tree::judgement(&derivation)).map_err(|refused| {
        let verdict = if let Refusal::Malformed(_) = refused { Verdict::Invalid } else { Verdict::Untypable };
        (verdict, refusal::explain(&derivation, &refused))
    })
}
