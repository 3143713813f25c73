//! `blue completions`

use clap::{Args, Command};
use clap_complete::Shell;

use super::console::{Console, Stop};

/// Print a script that makes a shell complete the subcommands and flags
#[derive(Args)]
#[command(after_help = "Example:\n  blue completions bash > ~/.local/share/bash-completion/completions/blue")]
pub(super) struct Completions {
    /// The shell
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub fn run(&self, mut command: Command, console: &mut Console) -> Result<(), Stop> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "blue", &mut script);
        console.say(&script)
    }
}
