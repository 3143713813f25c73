//! `blue print`

use clap::Args;

use super::console::{Console, Stop};
use super::flags::ColorFlag;
use super::input::Inputs;
use crate::analysis::{Options, not_inferred};
use crate::report::{Verdict, text};
use crate::syntax::Language;
use crate::syntax::blue::{Alphabet, print};

const REFUSAL: &str = "`print` takes Blue; `translate` prints the Blue of an ML program";

/// Print a program as it was understood, without its comments
#[derive(Args)]
#[command(after_help = "Example:\n  blue print --symbols -e 'new u. <u <= \\x. x> | u 1'")]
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
        self.inputs.for_each_among(&[Language::Blue, Language::Pi], console, |input| {
            let printed = match input.calculus(options) {
                Some(read) => read
                    .and_then(|calculus| calculus.print(alphabet).ok_or_else(|| not_inferred(input.language)))
                    .map_err(|error| vec![error]),
                None => input.read_only(Language::Blue, options, REFUSAL).map(|it| print(&it.program, alphabet)),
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
