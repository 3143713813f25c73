//! `blue subtype`

use blue_typesystems::subtyping::{Dialect, Forms};
use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag};
use crate::calculi;
use crate::report::subtype::{self, Answer};
use crate::report::{self, Diagnostic, Verdict, json};
use crate::source::Source;
use crate::syntax::{Language, blue};

/// Decide whether one type is a subtype of another
#[derive(Args)]
#[command(after_help = "Example:\n  blue subtype '[x: int, y: bool]' '[x: Top]'")]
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
        let source = Source::new("<types>", format!("{}\n;;\n{}", self.sub, self.sup));
        let answer = self.decide(&source)?;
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

    fn decide(&self, source: &Source) -> Result<Result<Answer, Diagnostic>, Stop> {
        if self.lang != Language::Blue {
            let answer = calculi::subtype(source, self.lang);
            let name = if self.lang == Language::Ml { "ML".to_owned() } else { self.lang.to_string() };
            return answer.ok_or_else(|| Stop::Usage(format!("{name} has no subtyping")));
        }
        let read = blue::read_two_types(&source.text);
        Ok(read.map_err(|objection| report::objection(source, &objection)).and_then(|(program, types)| {
            let mut forms = Forms::new(Dialect::default());
            let [sub, sup] =
                types.map(|written| forms.convert(&program.notation, written, None).map_err(subtype::too_large));
            let sides = [sub?, sup?];
            let refutation = forms.check(sides[0], sides[1]).err();
            Ok(Answer::new(&program, &forms, self.lang, sides, refutation))
        }))
    }
}
