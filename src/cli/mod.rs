//! The command line. Each subcommand has a file.

mod annotate;
mod census;
mod certify;
mod check;
mod compare;
mod completions;
mod console;
mod derive;
mod explain;
mod flags;
mod infer;
mod input;
mod languages;
mod man;
mod print;
mod repl;
mod run;
mod semiunify;
mod subtype;
mod translate;
mod verify;
mod watching;

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::path::Path;

use clap::{CommandFactory, Parser, Subcommand};

use self::console::{Console, Stop};
use crate::report::{Verdict, printable};

/// Type inference for the Blue calculus, with polymorphic recursion
#[derive(Parser)]
#[command(name = "blue", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
`blue FILE` is short for `blue infer FILE`. The extension of a file gives its language.
Exit codes: 0 typable, 1 untypable, 2 invalid input or usage, 3 unknown

Examples:
  blue -e 'def id x = x ;; id id'
  blue compare -e 'rec f. \\x. f f'";

#[derive(Subcommand)]
enum Command {
    Infer(infer::Infer),
    Check(check::Check),
    Compare(compare::Compare),
    Translate(translate::Translate),
    Annotate(annotate::Annotate),
    Run(run::Run),
    Derive(derive::Derive),
    Verify(verify::Verify),
    Subtype(subtype::Subtype),
    Semiunify(semiunify::Semiunify),
    Census(census::Census),
    Repl(repl::Repl),
    Print(print::Print),
    Explain(explain::Explain),
    Completions(completions::Completions),
    Man(man::Man),
}

/// `blue FILE` and `blue -e TEXT` mean `blue infer`. A bare word that names no file is left to be
/// reported as a misspelt subcommand.
fn with_subcommand(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_for_infer = |first: &OsString| match &*first.to_string_lossy() {
        "help" | "-h" | "--help" | "-V" | "--version" => false,
        word if Command::has_subcommand(word) => false,
        word => word.starts_with('-') || word.contains(['.', '/', '\\', ' ']) || Path::new(first).exists(),
    };
    if arguments.get(1).is_some_and(is_for_infer) {
        arguments.insert(1, "infer".into());
    }
    arguments
}

/// Runs `blue` with these arguments, the program's name first, and gives its exit code.
pub fn run(
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    let mut arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let mut stdin = BufReader::new(stdin);
    // `cat FILE | blue` means `blue infer`. With nothing to read, `blue` prints its help.
    if arguments.len() == 1 && !io::stdin().is_terminal() && stdin.fill_buf().is_ok_and(|bytes| !bytes.is_empty()) {
        arguments.push("infer".into());
    }
    let mut console = Console::new(&mut stdin, stdout, stderr);
    let outcome = match Arguments::try_parse_from(with_subcommand(arguments)) {
        Ok(Arguments { command }) => match command {
            Command::Annotate(annotate) => annotate.run(&mut console),
            Command::Infer(infer) => infer.run(&mut console),
            Command::Check(check) => check.run(&mut console),
            Command::Compare(compare) => compare.run(&mut console),
            Command::Derive(derive) => derive.run(&mut console),
            Command::Verify(verify) => verify.run(&mut console),
            Command::Print(print) => print.run(&mut console),
            Command::Semiunify(semiunify) => semiunify.run(&mut console),
            Command::Census(census) => census.run(&mut console),
            Command::Subtype(subtype) => subtype.run(&mut console),
            Command::Repl(repl) => repl.run(&mut console),
            Command::Run(run) => run.run(&mut console),
            Command::Translate(translate) => translate.run(&mut console),
            Command::Explain(explain) => explain.run(&mut console),
            Command::Completions(completions) => completions.run(Arguments::command(), &mut console),
            Command::Man(man) => man.run(Arguments::command(), &mut console),
        },
        Err(refusal) => {
            let text: String = refusal.to_string().lines().map(|line| printable(line) + "\n").collect();
            if refusal.use_stderr() {
                console.conclude(Verdict::Invalid);
                console.complain(text.as_bytes())
            } else {
                console.say(&text)
            }
        }
    };
    let complaint = match outcome {
        Ok(()) | Err(Stop::PipeClosed) => return console.verdict.exit_code(),
        Err(Stop::Usage(message)) => format!("error: {}\n", printable(&message)),
        Err(Stop::CannotWrite(error)) => format!("error: cannot write the output: {error}\n"),
    };
    _ = console.complain(complaint.as_bytes());
    Verdict::Invalid.exit_code()
}
