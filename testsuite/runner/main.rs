//! Runs the tests that are data: `.cases` files, ML programs, and transcripts in Markdown pages.
//!
//! With `BLESS=1`, the tests that run rewrite their expected output instead of failing on it.

mod answers;
mod case_file;
mod mismatch;
mod ml_records;
mod transcript;

use std::error::Error;
use std::process::ExitCode;
use std::sync::mpsc::{self, Sender};

use libtest_mimic::{Arguments, Trial};

use mismatch::Mismatch;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let (sender, to_bless) = mpsc::channel();
    let blessing = std::env::var_os("BLESS").is_some_and(|value| value == "1");
    let bless = blessing.then_some(sender);

    let cases = case_file::all()?.into_iter();
    let cases = cases.map(|case| trial(case.name.clone(), &bless, move || answers::check(&case)));
    let blocks = transcript::all()?.into_iter();
    let blocks = blocks.map(|block| trial(block.name.clone(), &bless, move || block.check()));
    let programs = ml_records::all()?.into_iter().map(|program| {
        trial(program.clone(), &bless, move || ml_records::check(&program).map_err(|error| error.to_string()))
    });
    let conclusion = libtest_mimic::run(&Arguments::from_args(), cases.chain(blocks).chain(programs).collect());

    // Tests share files and run on threads, so the files are written only now.
    mismatch::bless(&mut to_bless.try_iter().flatten().collect::<Vec<_>>())?;
    Ok(conclusion.exit_code())
}

/// A test that fails on the mismatches of `check`, or sends them to `bless`.
fn trial(
    name: String,
    bless: &Option<Sender<Vec<Mismatch>>>,
    check: impl FnOnce() -> Result<Vec<Mismatch>, String> + Send + 'static,
) -> Trial {
    let bless = bless.clone();
    Trial::test(name, move || match (check()?, bless) {
        (mismatches, _) if mismatches.is_empty() => Ok(()),
        (mismatches, Some(bless)) => Ok(bless.send(mismatches)?),
        (mismatches, None) => {
            let shown: Vec<_> = mismatches.iter().map(Mismatch::to_string).collect();
            Err(shown.join("\n").into())
        }
    })
}
