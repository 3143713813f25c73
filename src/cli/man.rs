//! `blue man`

use std::io::{self, Write};

use clap::{Args, Command};
use clap_mangen::roff::{Roff, roman};

use super::console::{Console, Stop};

/// Print the man page
#[derive(Args)]
#[command(after_help = "Example:\n  blue man > ~/.local/share/man/man1/blue.1")]
pub(super) struct Man {}

impl Man {
    /// One page, with a section for each subcommand.
    pub fn run(&self, command: Command, console: &mut Console) -> Result<(), Stop> {
        let mut command = command.disable_help_subcommand(true);
        command.build();
        let (whole, mut page) = (clap_mangen::Man::new(command.clone()), Vec::new());
        whole.render_title(&mut page)?;
        whole.render_name_section(&mut page)?;
        whole.render_synopsis_section(&mut page)?;
        writeln!(page, ".SH DESCRIPTION")?;
        remarks(&command, &mut page)?;
        sections(&command, "BLUE", &mut page)?;
        console.say(&page)
    }
}

/// A section for each subcommand of the command with this title, and for each of theirs.
fn sections(command: &Command, title: &str, page: &mut Vec<u8>) -> io::Result<()> {
    for subcommand in command.get_subcommands() {
        let (part, mut options) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        let title = format!("{title} {}", subcommand.get_name().to_uppercase());
        writeln!(page, ".SH \"{title}\"")?;
        remarks(subcommand, page)?;
        part.render_options_section(&mut options)?;
        page.extend(String::from_utf8_lossy(&options).replace(".SH OPTIONS\n", "").bytes());
        sections(subcommand, &title, page)?;
    }
    Ok(())
}

/// What `--help` says around the options, with its line breaks kept.
fn remarks(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let mut roff = Roff::new();
    for text in [command.get_about(), command.get_after_help()].into_iter().flatten() {
        roff.control("PP", []).control("nf", []).text([roman(text.to_string())]).control("fi", []);
    }
    roff.to_writer(page)
}
