//! `blue print`

use clap::Args;

use super::console::{Console, Stop};
use super::flags::ColorFlag;
use super::input::Inputs;
use super::languages::PRINT;
use crate::analysis::Options;
use crate::blue::print::print;
use crate::report::{Verdict, text};
use crate::text::{Alphabet, Language};

/// Print a program as it was understood, without its comments
#[derive(Args)]
#[command(after_help = "Example:\n  blue print --symbols -e 'new u. <u <= \\x. x> | u 1'")]
#[command(mut_arg("lang", |flag| PRINT.describe(flag)))]
pub(super) struct Print {
    #[command(flatten)]
    inputs: Inputs,
    /// Use the papers' symbols instead of ASCII
    #[arg(long)]
    symbols: bool,
    #[command(flatten)]
    color: ColorFlag,
}

impl Print {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        let alphabet = if self.symbols { Alphabet::Papers } else { Alphabet::Ascii };
        let mut options = Options::default();
        (options.settings.recursive_types, options.any_system) = (true, true);
        self.inputs.for_each(PRINT, console, |input| {
            let printed = match input.calculus(options) {
                Some(read) => read
                    .and_then(|calculus| calculus.print(alphabet).ok_or_else(|| PRINT.refusal(input.language)))
                    .map_err(|error| vec![error]),
                None => input.read(options).map(|it| print(&it.program, alphabet)),
            };
            match printed {
                Ok(text) => {
                    let heading =
                        input.is_one_of_many.then(|| text::comment(Language::Blue, &input.source.name) + "\n");
                    self.color.outcome(&input.source, Verdict::Typable, heading.unwrap_or_default() + &text, &[])
                }
                Err(diagnostics) => self.color.outcome(&input.source, Verdict::Invalid, String::new(), &diagnostics),
            }
        })
    }
}
