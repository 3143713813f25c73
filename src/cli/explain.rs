//! `blue explain`

use clap::Args;

use super::console::{Console, Stop};
use crate::report::{codes, quote};
use crate::text::nearest;

/// Explain a diagnostic code, with a wrong and a mended program
#[derive(Args)]
#[command(after_help = "Example:\n  blue explain growing-type")]
pub(super) struct Explain {
    /// The word in `error[...]` or `warning[...]`; without it, all codes are listed
    code: Option<String>,
}

impl Explain {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        let Some(given) = &self.code else { return console.say(&codes::index()) };
        // A code is often pasted with what stands around it.
        let code = given.split_once('[').map_or(given.as_str(), |(_, rest)| rest).trim_end_matches([']', ':']);
        let text = codes::explanation(&code.to_lowercase()).ok_or_else(|| {
            let containing = || {
                let codes = codes::all().filter(|known| known.split('-').any(|word| word == code));
                codes.min_by_key(|known| known.len()).map(str::to_owned)
            };
            let advice =
                nearest(code, codes::all()).or_else(containing).map(|meant| format!("did you mean `{meant}`?"));
            let advice = advice.unwrap_or_else(|| "`blue explain` lists them".to_owned());
            Stop::Usage(format!("no diagnostic has the code {}; {advice}", quote(code)))
        })?;
        console.say(&text)
    }
}
