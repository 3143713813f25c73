//! `blue subtype`

use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag};
use super::languages::SUBTYPE;
use crate::analysis::calculi;
use crate::report::subtype::{self, Answer};
use crate::report::{Verdict, json};
use crate::text::Language;
use crate::text::source::Source;

/// Decide whether one type is a subtype of another
#[derive(Args)]
#[command(after_help = "Example:\n  blue subtype '[x: int, y: bool]' '[x: Top]'")]
#[command(mut_arg("lang", |flag| SUBTYPE.describe(flag)))]
pub(super) struct Subtype {
    /// The smaller type. It may start with `type` items and `;;`
    #[arg(value_name = "A")]
    sub: String,
    /// The larger type
    #[arg(value_name = "B")]
    sup: String,
    /// Whose types they are
    #[arg(long, value_enum, default_value_t)]
    lang: Language,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    color: ColorFlag,
}

impl Subtype {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        // One text, so that the two share their items and their variables.
        let (both, second) = (Source::new("<types>", format!("{}\n{}", self.sub, self.sup)), self.sub.len() + 1);
        let (source, answer) = match SUBTYPE.check(self.lang).and_then(|()| calculi::subtype(&both, second, self.lang))
        {
            Ok(answer) => (both, Ok(answer)),
            Err(error) => {
                let (source, error) = subtype::in_one_type(both, second, error);
                (source, Err(error))
            }
        };
        let verdict = answer.as_ref().map_or(Verdict::Invalid, Answer::verdict);
        let diagnostics = answer.as_ref().err().map(std::slice::from_ref).unwrap_or_default();
        console.show(&match self.format.format {
            Format::Json => Outcome {
                verdict,
                stdout: json::line(&source, subtype::json(&source, answer.as_ref().ok(), diagnostics)),
                stderr: Vec::new(),
            },
            Format::Text => {
                self.color.outcome(&source, verdict, answer.as_ref().map(Answer::text).unwrap_or_default(), diagnostics)
            }
        })
    }
}
