//! The command line. Each subcommand has a file.

mod annotate;
mod compare;
mod console;
mod derive;
mod flags;
mod infer;
mod input;
mod print;
mod repl;
mod run;
mod semiunify;
mod subtype;
mod translate;
mod verify;
mod watching;

use std::ffi::OsString;
use std::io::{Read, Write};

use clap::{Parser, Subcommand};

use self::console::{Console, Stop};
use crate::report::{Verdict, printable};

/// Type inference for the Blue calculus, with polymorphic recursion
#[derive(Parser)]
#[command(name = "blue", version, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_CODES: &str = "Exit codes: 0 typable, 1 untypable, 2 invalid input or usage, 3 unknown";

#[derive(Subcommand)]
enum Command {
    Annotate(annotate::Annotate),
    Infer(infer::Infer),
    Compare(compare::Compare),
    Derive(derive::Derive),
    Verify(verify::Verify),
    Print(print::Print),
    Semiunify(semiunify::Semiunify),
    Subtype(subtype::Subtype),
    Repl(repl::Repl),
    Run(run::Run),
    Translate(translate::Translate),
}

/// Runs `blue` with these arguments, the program's name first, and gives its exit code.
pub fn run(
    arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    let mut console = Console::new(stdin, stdout, stderr);
    let outcome = match Arguments::try_parse_from(arguments) {
        Ok(Arguments { command }) => match command {
            Command::Annotate(annotate) => annotate.run(&mut console),
            Command::Infer(infer) => infer.run(&mut console),
            Command::Compare(compare) => compare.run(&mut console),
            Command::Derive(derive) => derive.run(&mut console),
            Command::Verify(verify) => verify.run(&mut console),
            Command::Print(print) => print.run(&mut console),
            Command::Semiunify(semiunify) => semiunify.run(&mut console),
            Command::Subtype(subtype) => subtype.run(&mut console),
            Command::Repl(repl) => repl.run(&mut console),
            Command::Run(run) => run.run(&mut console),
            Command::Translate(translate) => translate.run(&mut console),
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
