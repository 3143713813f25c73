//! Finding and reading the inputs, and working through them on all cores.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use blue_typesystems::engine::watch::Watch;
use clap::Args;
use rayon::prelude::*;
use walkdir::WalkDir;

use super::console::{Console, Outcome, Stop};
use super::flags::IncludeFlag;
use super::languages::Takes;
use crate::analysis::{self, Options, calculi, load};
use crate::blue::Reading;
use crate::calculus::Calculus;
use crate::inference::Inferable;
use crate::ocaml;
use crate::ocaml::project::is_interface;
use crate::report::{Diagnostic, Report, series};
use crate::text::Language;
use crate::text::source::{Source, read_file, read_limited};

/// How many inputs are worked on before their outcomes are written.
const BATCH: usize = 64;

pub(super) fn language_of(path: &Path) -> Option<Language> {
    let extension = path.extension()?;
    Language::ALL.into_iter().find(|language| extension.eq_ignore_ascii_case(language.to_string()))
}

#[derive(Args)]
pub(super) struct Inputs {
    /// Files, directories to search, or `-` for standard input
    #[arg(value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    /// A program given as text
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<OsString>,
    /// The language [default: by the extension, else blue]
    #[arg(long, value_enum, ignore_case = true)]
    pub lang: Option<Language>,
}

/// One input. Its text is empty if it could not be read.
pub(super) struct Input {
    pub source: Source,
    /// Present for a file.
    pub path: Option<PathBuf>,
    pub language: Language,
    /// Why it cannot be read, or why the subcommand does not take it.
    failure: Option<Diagnostic>,
    /// Whether it is one of several, and so needs its name beside its answer.
    pub is_one_of_many: bool,
}

impl Input {
    /// Its text, for a subcommand with a reader of its own.
    pub fn text(&self) -> Result<&str, Diagnostic> {
        self.failure.clone().map_or(Ok(&self.source.text), Err)
    }

    pub fn read(&self, options: Options) -> Result<Reading, Vec<Diagnostic>> {
        match &self.failure {
            Some(failure) => Err(vec![failure.clone()]),
            None => analysis::read(&self.source, self.language, options),
        }
    }

    /// It as a program in ML.
    pub fn ml_program(&self, options: Options) -> Result<ocaml::Program, Vec<Diagnostic>> {
        self.text().map_err(|failure| vec![failure])?;
        analysis::ml_program(options, false)
    }

    /// What `blue infer` says of it, in ML or Blue.
    pub fn report(&self, options: Options, watch: Watch) -> Report {
        match self.text() {
            Ok(_) => analysis::report(&self.source, self.language, options, watch),
            Err(failure) => Report::invalid(options.settings.system, vec![failure]),
        }
    }

    /// It as a program that the engine types.
    pub fn program(&self, options: Options, includes: &IncludeFlag) -> Result<Box<dyn Inferable>, Vec<Diagnostic>> {
        self.text().map_err(|failure| vec![failure])?;
        analysis::program_among(&self.source, self.language, options, &includes.directories)
    }

    /// Reads and checks it, if its language has a checker of its own.
    pub fn calculus(&self, options: Options) -> Option<Result<Box<dyn Calculus>, Diagnostic>> {
        match &self.failure {
            Some(failure) => (!self.language.is_inferred()).then(|| Err(failure.clone())),
            None => calculi::read(&self.source, self.language, options),
        }
    }
}

enum Pending {
    File(PathBuf),
    Ready(Source, Option<Diagnostic>),
}

impl Inputs {
    /// Does `job` on each input, and writes the outcomes in the order given.
    pub fn for_each<Text: AsRef<[u8]> + Send>(
        &self,
        takes: Takes,
        console: &mut Console,
        job: impl Fn(Input) -> Outcome<Text> + Sync,
    ) -> Result<(), Stop> {
        let mut pending = self.list(Some(takes), console.stdin)?;
        let count = pending.len();
        let work = |pending: Pending| job(self.load(pending, Some(takes), count));
        if pending.len() == 1 {
            return pending.drain(..).try_for_each(|only| console.show(&work(only)));
        }
        let mut pending = pending.into_iter().peekable();
        while pending.peek().is_some() {
            let batch: Vec<Pending> = pending.by_ref().take(BATCH).collect();
            let outcomes: Vec<Outcome<Text>> = batch.into_par_iter().with_max_len(1).map(work).collect();
            outcomes.iter().try_for_each(|outcome| console.show(outcome))?;
        }
        Ok(())
    }

    /// Does `job` on one input after the other, so that it can write while it works. Without `takes`, the
    /// inputs are no programs.
    pub fn for_each_in_turn(
        &self,
        takes: Option<Takes>,
        console: &mut Console,
        mut job: impl FnMut(Input, &mut Console) -> Result<Outcome, Stop>,
    ) -> Result<(), Stop> {
        let pending = self.list(takes, console.stdin)?;
        let count = pending.len();
        pending.into_iter().try_for_each(|pending| {
            job(self.load(pending, takes, count), console).and_then(|outcome| console.show(&outcome))
        })
    }

    fn load(&self, pending: Pending, takes: Option<Takes>, count: usize) -> Input {
        let ((source, failure), path) = match pending {
            Pending::File(path) => (load(&path.to_string_lossy(), read_file(&path)), Some(path)),
            Pending::Ready(source, failure) => ((source, failure), None),
        };
        let name = Path::new(&source.name);
        let by_extension = if is_interface(name) { Some(Language::Ml) } else { language_of(name) };
        let language = self.lang.or(by_extension).or(takes.map(Takes::usual)).unwrap_or_default();
        let failure = failure.or_else(|| takes?.check(language).err());
        Input { source, path, language, failure, is_one_of_many: count > 1 || self.are_many() }
    }

    /// Whether there are several, or a directory.
    pub fn are_many(&self) -> bool {
        self.paths.len() + self.texts.len() > 1 || self.paths.iter().any(|path| path.is_dir())
    }

    /// Whether there is neither text nor standard input.
    pub fn are_files(&self) -> bool {
        self.texts.is_empty() && !self.paths.is_empty() && self.paths.iter().all(|path| path.as_os_str() != "-")
    }

    fn list(&self, takes: Option<Takes>, stdin: &mut dyn Read) -> Result<Vec<Pending>, Stop> {
        let wanted = takes.map(|takes| if self.lang.is_some() { self.lang.as_slice() } else { takes.languages });
        let mut standard_input = || {
            let (source, failure) = load("<stdin>", read_limited(&mut *stdin, 0));
            Pending::Ready(source, failure)
        };
        if self.paths.is_empty() && self.texts.is_empty() {
            if io::stdin().is_terminal() {
                return Err(Stop::Usage("no input: give a file, `-e TEXT`, or `-` for standard input".into()));
            }
            return Ok(vec![standard_input()]);
        }
        let mut pending = Vec::new();
        for path in &self.paths {
            if path.as_os_str() == "-" {
                pending.push(standard_input());
            } else if let Some(wanted) = wanted.filter(|_| path.is_dir()) {
                pending.extend(search(path, wanted));
            } else {
                pending.push(Pending::File(path.clone()));
            }
        }
        pending.extend(
            self.texts
                .iter()
                .map(|text| Pending::Ready(Source::decode("<text>", text.clone().into_encoded_bytes()), None)),
        );
        Ok(pending)
    }
}

/// The programs under a directory, by name, in the languages wanted. Hidden entries are passed over.
fn search(directory: &Path, wanted: &[Language]) -> Vec<Pending> {
    let failed = |path: &Path, reason: String| {
        Pending::Ready(
            Source::new(&path.to_string_lossy(), String::new()),
            Some(Diagnostic::error("unreadable", reason)),
        )
    };
    let is_wanted = |path: &Path| language_of(path).is_some_and(|found| wanted.contains(&found)) && !path.is_dir();
    let walk = WalkDir::new(directory).sort_by_file_name().into_iter();
    let visible =
        walk.filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'));
    let mut found: Vec<Pending> = visible
        .filter_map(|entry| match entry {
            Ok(entry) => is_wanted(entry.path()).then(|| Pending::File(entry.into_path())),
            Err(error) => Some(failed(error.path().unwrap_or(directory), format!("cannot read it: {error}"))),
        })
        .collect();
    if found.is_empty() {
        let extensions = series(wanted.iter().map(|language| format!("`.{language}`")), "or");
        found.push(failed(directory, format!("the directory holds no program: no name ends in {extensions}")));
    }
    found
}
