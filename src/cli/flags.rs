//! The flags that several subcommands share.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use blue_typesystems::{Settings, System};
use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::console::{Outcome, Stop};
use crate::analysis::Options;
use crate::report::{Diagnostic, Verdict, text};
use crate::text::source::Source;

#[derive(Args)]
pub(super) struct SystemFlag {
    /// The type system, the report's four from the weakest to the strongest, or subtyping
    #[arg(long, default_value = "m", ignore_case = true, value_parser = system_parser())]
    pub system: System,
}

fn system_parser() -> impl TypedValueParser<Value = System> {
    let names = System::ALL
        .into_iter()
        .chain([System::Sub])
        .map(|system| PossibleValue::new(system.name()).aliases(system.aliases()));
    PossibleValuesParser::new(names).map(|name: String| System::named(&name).unwrap_or_default())
}

#[derive(Args)]
pub(super) struct IncludeFlag {
    /// Look here too for the sources or interfaces of other modules (ML)
    #[arg(short = 'I', value_name = "DIRECTORY", value_parser = PathBufValueParser::new().try_map(directory))]
    pub directories: Vec<PathBuf>,
}

fn directory(path: PathBuf) -> io::Result<PathBuf> {
    path.read_dir().map(|_| path)
}

/// The variations of the typing rules.
#[derive(Args)]
pub(super) struct RuleFlags {
    /// Whether both sides of `|` have one type, or `P | Q` has the type of `Q` [default: symmetric, but not in sub]
    #[arg(long, value_enum)]
    parallel: Option<Parallel>,
    /// Solver steps for one recursive scope before the answer is unknown [default: grows with the scope]
    #[arg(long, value_name = "N")]
    bound: Option<u64>,
    /// Make a free name without `val` an error
    #[arg(long)]
    closed: bool,
    /// Allow recursive types (b and forall-b)
    #[arg(long)]
    rectypes: bool,
    /// Generalise a `def` group as ML does, or hold back what its members share (forall-b)
    #[arg(long, value_enum, default_value_t)]
    groups: Groups,
    /// Allow a variable to be declared, at a weak type (the report's Appendix A)
    #[arg(long)]
    weak_references: bool,
    /// Generalise only what OCaml's relaxed value restriction allows (ML)
    #[arg(long)]
    value_restriction: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Parallel {
    Symmetric,
    Asymmetric,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Groups {
    #[default]
    Ml,
    Report,
}

impl RuleFlags {
    pub fn options(&self, system: System) -> Result<Options, Stop> {
        let is_sub = system == System::Sub;
        let conflicts = [
            (self.rectypes && !system.is_decidable(), "`--rectypes` needs `--system b` or `--system forall-b`"),
            (self.groups == Groups::Report && system != System::ForallB, "`--groups report` needs `--system forall-b`"),
            (is_sub && self.weak_references, "`--weak-references` does not apply to `--system sub`"),
            (is_sub && self.parallel == Some(Parallel::Symmetric), "in `--system sub`, `|` is always asymmetric"),
        ];
        if let Some((_, message)) = conflicts.into_iter().find(|conflict| conflict.0) {
            return Err(Stop::Usage(message.into()));
        }
        let usual = Settings::of(system);
        let settings = Settings {
            asymmetric_parallel: usual.asymmetric_parallel || self.parallel == Some(Parallel::Asymmetric),
            recursive_types: usual.recursive_types || self.rectypes,
            report_groups: self.groups == Groups::Report,
            bound: self.bound,
            weak_references: self.weak_references,
            ..usual
        };
        let (closed, value_restriction, names_parallel) =
            (self.closed, self.value_restriction, self.parallel.is_some());
        Ok(Options { settings, closed, value_restriction, names_parallel, ..Options::default() })
    }
}

#[derive(Args)]
pub(super) struct FormatFlag {
    /// Text for a person, or a line of JSON for each input
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub(super) struct ColorFlag {
    /// Colour the diagnostics; `auto` respects NO_COLOR and a pipe
    #[arg(long, value_enum, default_value_t, value_name = "WHEN")]
    color: Color,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Color {
    #[default]
    Auto,
    Always,
    Never,
}

impl ColorFlag {
    fn is_on(&self) -> bool {
        match self.color {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => {
                std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && std::io::stderr().is_terminal()
            }
        }
    }

    /// An outcome in text, with its diagnostics drawn.
    pub fn outcome(&self, source: &Source, verdict: Verdict, stdout: String, diagnostics: &[Diagnostic]) -> Outcome {
        Outcome { verdict, stdout, stderr: text::diagnostics(source, diagnostics, self.is_on()) }
    }
}
