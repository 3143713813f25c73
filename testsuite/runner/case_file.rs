//! Reads `.cases` files, whose format `testsuite/README.md` gives.
//!
//! This module stands alone, so that any test target can include it with `#[path]`.

// Each target that includes the module uses only a part of it.
#![allow(dead_code)]

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// A program and its answers.
#[derive(Clone, Debug)]
pub struct Case {
    /// The file that holds the case.
    pub path: PathBuf,
    /// The file's short name, `::`, and the title after `===`.
    pub name: String,
    /// The value of `--lang`.
    pub language: String,
    /// The text between the title and `---`.
    pub program: String,
    /// Never empty.
    pub answers: Vec<Answer>,
}

/// What some systems say of a program, under some flags.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The lines of the file that hold the answer, counted from 0.
    pub lines: Range<usize>,
    /// Values of `--system`.
    pub systems: Vec<String>,
    /// Further arguments, the same for each system.
    pub flags: Vec<String>,
    /// A verdict alone, or the entries of a typing: `free x: t`, `def f: t`, the process's type.
    pub entries: Vec<String>,
}

impl Case {
    /// The options that select the case's language, one system and the answer's flags.
    pub fn options<'a>(&'a self, answer: &'a Answer, system: &'a str) -> Vec<&'a str> {
        let mut options = vec!["--lang", &self.language, "--system", system];
        options.extend(answer.flags.iter().map(String::as_str));
        options
    }
}

impl Answer {
    /// `typable`, `untypable`, `invalid` or `unknown`.
    pub fn verdict(&self) -> &str {
        let first = self.entries.first().and_then(|entry| entry.split(' ').next());
        first.filter(|word| ["untypable", "invalid", "unknown"].contains(word)).unwrap_or("typable")
    }
}

/// Every case under `testsuite/cases`, or the first fault of a file.
pub fn all() -> Result<Vec<Case>, String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite/cases");
    let mut cases = Vec::new();
    for entry in WalkDir::new(&folder).sort_by_file_name() {
        let path = entry.map_err(|error| error.to_string())?.into_path();
        let relative = path.strip_prefix(&folder).unwrap_or(&path).to_string_lossy();
        if let Some(stem) = relative.strip_suffix(".cases") {
            let read = std::fs::read_to_string(&path).map_err(|error| error.to_string());
            let parsed = read.and_then(|text| parse(&path, stem, &text));
            cases.extend(parsed.map_err(|fault| format!("{}: {fault}", path.display()))?);
        }
    }
    Ok(cases)
}

/// The cases in `text`. The `stem` of `x.ml.cases` is `x.ml`, and gives the language.
pub fn parse(path: &Path, stem: &str, text: &str) -> Result<Vec<Case>, String> {
    let language = stem.rsplit_once('.').map_or("blue", |(_, suffix)| suffix);
    let mut cases = Vec::new();
    let mut titles = HashSet::new();
    let mut lines = text.lines().enumerate().peekable();
    while let Some((start, line)) = lines.next() {
        if is_remark(line) {
            continue;
        }
        let fault = |message: &str| format!("line {}: {message}", start + 1);
        let title = title_of(line).ok_or_else(|| fault("expected `=== title`"))?;
        if !titles.insert(title) {
            return Err(fault("another case has this title"));
        }
        let mut next_in_case = || lines.next_if(|(_, line)| title_of(line).is_none());
        let mut program = String::new();
        loop {
            match next_in_case().ok_or_else(|| fault("this case has no `---`"))? {
                (_, "---") => break,
                (_, line) => program.extend([line, "\n"]),
            }
        }
        let answers = parse_answers(std::iter::from_fn(next_in_case))?;
        if answers.is_empty() {
            return Err(fault("this case has no answer"));
        }
        cases.push(Case {
            path: path.to_owned(),
            name: format!("{stem}::{title}"),
            language: language.to_owned(),
            program,
            answers,
        });
    }
    Ok(cases)
}

fn parse_answers<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<Answer>, String> {
    let mut answers: Vec<Answer> = Vec::new();
    for (index, line) in lines.filter(|(_, line)| !is_remark(line)) {
        let fault = || format!("line {}: expected `systems [flags]: answer`", index + 1);
        if line.starts_with(' ') {
            let answer = answers.last_mut().ok_or_else(fault)?;
            answer.entries.extend(split(line, ';'));
            answer.lines.end = index + 1;
            continue;
        }
        let (head, entries) = line.split_once(':').ok_or_else(fault)?;
        let (systems, flags) = head.split_at(head.find("--").unwrap_or(head.len()));
        let systems = split(systems, ',');
        if systems.is_empty() {
            return Err(fault());
        }
        answers.push(Answer {
            lines: index..index + 1,
            systems,
            flags: split(flags, ' '),
            entries: split(entries, ';'),
        });
    }
    Ok(answers)
}

fn title_of(line: &str) -> Option<&str> {
    line.strip_prefix("=== ").map(str::trim)
}

fn is_remark(line: &str) -> bool {
    line.trim().is_empty() || line.starts_with('#')
}

fn split(text: &str, separator: char) -> Vec<String> {
    let parts = text.split(separator).map(str::trim);
    parts.filter(|part| !part.is_empty()).map(String::from).collect()
}
