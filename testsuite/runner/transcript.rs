//! Replays the `console` blocks of Markdown pages with the real binary.

use std::io::{self, Seek, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, process};

use walkdir::WalkDir;

use crate::mismatch::Mismatch;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SHELL_OPERATORS: [&str; 9] = ["|", "||", "&&", ";", "<", ">", ">>", "2>&1", "<<EOF"];

/// One `console` block.
pub struct Transcript {
    /// The page, and the line of the opening fence.
    pub name: String,
    path: PathBuf,
    /// The page's line that holds `lines[0]`, counted from 0.
    start: usize,
    /// The fence's indentation, which `lines` are without.
    indent: String,
    lines: Vec<String>,
}

/// A `$` line, with the positions in the block of its text and of its output.
struct Command {
    words: Vec<String>,
    stdin: String,
    text: Range<usize>,
    output: Range<usize>,
}

/// Every transcript in `README.md`, `docs/` and `testsuite/`.
pub fn all() -> Result<Vec<Transcript>, String> {
    let places = ["README.md", "docs", "testsuite"].map(|place| Path::new(ROOT).join(place));
    let places = places.iter().filter(|place| place.exists());
    let mut transcripts = Vec::new();
    for entry in places.flat_map(|place| WalkDir::new(place).sort_by_file_name()) {
        let path = entry.map_err(|error| error.to_string())?.into_path();
        if path.extension().is_some_and(|extension| extension == "md") {
            let read = fs::read_to_string(&path).map_err(|error| error.to_string());
            let parsed = read.and_then(|text| blocks(&path, &text));
            transcripts.extend(parsed.map_err(|fault| format!("{}: {fault}", path.display()))?);
        }
    }
    Ok(transcripts)
}

fn blocks(path: &Path, text: &str) -> Result<Vec<Transcript>, String> {
    let page = path.strip_prefix(ROOT).unwrap_or(path).display();
    let mut transcripts = Vec::new();
    let mut lines = text.lines().enumerate();
    while let Some((index, line)) = lines.next() {
        let (indent, opening) = line.split_at(line.len() - line.trim_start().len());
        let info = opening.trim_start_matches('`');
        let fence = &opening[..opening.len() - info.len()];
        if fence.len() < 3 || info.contains('`') {
            continue;
        }
        let mut body = Vec::new();
        loop {
            let unclosed = || format!("line {}: this block is never closed", index + 1);
            let (_, line) = lines.next().ok_or_else(unclosed)?;
            if line.trim() == fence {
                break;
            }
            body.push(line.strip_prefix(indent).unwrap_or(line).to_owned());
        }
        if info.trim() == "console" {
            transcripts.push(Transcript {
                name: format!("{page}:{}", index + 1),
                path: path.to_owned(),
                start: index + 1,
                indent: indent.to_owned(),
                lines: body,
            });
        }
    }
    Ok(transcripts)
}

impl Transcript {
    /// Runs the commands in order, and gives those whose output is not the one shown.
    pub fn check(&self) -> Result<Vec<Mismatch>, String> {
        let mut mismatches = Vec::new();
        let mut next = 0;
        while let Some(start) = (next..self.lines.len()).find(|&at| !self.lines[at].is_empty()) {
            let fault = |message| format!("line {}: {message}", self.start + start + 1);
            let command = Command::parse(&self.lines, start).map_err(fault)?;
            let output = command.run().map_err(|error| fault(error.to_string()))?;
            let expected = self.indented(&self.lines[command.output.clone()].join("\n"));
            let found = self.indented(&output);
            if found != expected {
                mismatches.push(Mismatch {
                    path: self.path.clone(),
                    lines: self.start + command.output.start..self.start + command.output.end,
                    input: self.indented(&self.lines[command.text].join("\n")),
                    expected,
                    found,
                });
            }
            next = command.output.end;
        }
        Ok(mismatches)
    }

    /// `text` as it stands in the page, without its final blank lines.
    fn indented(&self, text: &str) -> String {
        let lines = text.trim_end_matches('\n').lines();
        lines
            .map(|line| match line {
                "" => "\n".to_owned(),
                _ => format!("{}{line}\n", self.indent),
            })
            .collect()
    }
}

impl Command {
    fn parse(lines: &[String], start: usize) -> Result<Self, String> {
        let first = lines[start].strip_prefix("$ ");
        let mut text = first.ok_or("expected `$ ` and a command")?.to_owned();
        let mut end = start + 1;
        let mut next_line = |missing: &str| {
            end += 1;
            lines.get(end - 1).ok_or(format!("{missing} is missing"))
        };
        let mut words = loop {
            if let Some(words) = shlex::split(&text) {
                break words;
            }
            // Outside quotes a final backslash joins two lines; inside, the newline is kept.
            match text.strip_suffix('\\').and_then(shlex::split) {
                Some(_) => text.truncate(text.len() - 1),
                None => text.push('\n'),
            }
            text.push_str(next_line("the end of the command")?);
        };
        let mut stdin = String::new();
        if text.ends_with(" <<'EOF'") {
            words.pop();
            loop {
                match next_line("`EOF`")?.as_str() {
                    "EOF" => break,
                    line => stdin.extend([line, "\n"]),
                }
            }
        }
        let shown = lines[end..].iter().take_while(|line| !line.starts_with("$ "));
        let length = shown.enumerate().filter(|(_, line)| !line.is_empty()).last();
        Ok(Self { words, stdin, text: start..end, output: end..end + length.map_or(0, |(last, _)| last + 1) })
    }

    fn run(&self) -> io::Result<String> {
        let words: Vec<&str> = self.words.iter().map(String::as_str).collect();
        let needs_shell = words.iter().any(|word| SHELL_OPERATORS.contains(word));
        match words.as_slice() {
            ["blue", args @ ..] if !needs_shell => run_blue(args, &self.stdin),
            ["cat", file] => fs::read_to_string(Path::new(ROOT).join(file)),
            _ => Err(io::Error::other("a console block runs only `blue …` and `cat FILE`; use an sh block")),
        }
    }
}

/// Standard output, then standard error, then the exit code unless it is 0.
pub fn run_blue(args: &[&str], stdin: &str) -> io::Result<String> {
    let mut input = tempfile::tempfile()?;
    input.write_all(stdin.as_bytes())?;
    input.rewind()?;
    let output = process::Command::new(env!("CARGO_BIN_EXE_blue"))
        .args(args)
        .current_dir(ROOT)
        .env_remove("CLICOLOR_FORCE")
        .stdin(input)
        .output()?;
    let text = String::from_utf8([output.stdout, output.stderr].concat());
    let text = text.map_err(io::Error::other)?;
    match output.status.code() {
        Some(0) => Ok(text),
        Some(code @ 1..=3) if text.is_empty() => Ok(format!("[exit {code}]")),
        Some(code @ 1..=3) => Ok(format!("{}\n[exit {code}]", text.trim_end_matches('\n'))),
        // A crash is never an expectation, so it cannot be blessed.
        _ => Err(io::Error::other(format!("{}\n{text}", output.status))),
    }
}
