//! Checks each `testsuite/ml/**/NAME.ml` against the answers recorded beside it.
//!
//! `NAME.txt` is the output under OCaml's rules. `NAME.m.txt` is the output in `m`, and is there
//! only if that differs.

use std::path::{Path, PathBuf};
use std::{fs, io};

use walkdir::WalkDir;

use crate::mismatch::Mismatch;
use crate::transcript::{ROOT, run_blue};

/// The path of every program, from the root of the project.
pub fn all() -> Result<Vec<String>, String> {
    let mut programs = Vec::new();
    for entry in WalkDir::new(Path::new(ROOT).join("testsuite/ml")).sort_by_file_name() {
        let path = entry.map_err(|error| error.to_string())?.into_path();
        if path.extension().is_some_and(|extension| extension == "ml") {
            programs.push(path.strip_prefix(ROOT).unwrap_or(&path).display().to_string());
        }
    }
    Ok(programs)
}

pub fn check(program: &str) -> io::Result<Vec<Mismatch>> {
    let answer = |flags: &[&str], extension: &str| {
        let arguments = [&["infer"], flags, &[program]].concat();
        let output = run_blue(&arguments, "")?;
        let command = format!("$ blue {}\n", arguments.join(" "));
        let path = Path::new(ROOT).join(program).with_extension(extension);
        io::Result::Ok(Answer { path, command, output: output.lines().map(|line| format!("{line}\n")).collect() })
    };
    let as_ocaml = answer(&["--system", "forall-b", "--value-restriction"], "txt")?;
    let in_m = answer(&["--system", "m"], "m.txt")?;
    let needs_own_record = in_m.output != as_ocaml.output || in_m.path.exists();
    let answers = [as_ocaml].into_iter().chain(needs_own_record.then_some(in_m));
    answers.filter_map(|answer| answer.mismatch().transpose()).collect()
}

/// What a command printed, and where that is recorded.
struct Answer {
    path: PathBuf,
    command: String,
    output: String,
}

impl Answer {
    fn mismatch(self) -> io::Result<Option<Mismatch>> {
        let (lines, expected) = match fs::read_to_string(&self.path) {
            Ok(record) if record == self.output => return Ok(None),
            Ok(record) => (0..record.lines().count(), record),
            Err(error) if error.kind() == io::ErrorKind::NotFound => (0..0, "(no record)\n".to_owned()),
            Err(error) => return Err(error),
        };
        Ok(Some(Mismatch { path: self.path, lines, input: self.command, expected, found: self.output }))
    }
}
