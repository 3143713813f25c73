//! An expectation that `blue` did not meet: shown as a failure, or blessed into its file.

use std::cmp::Reverse;
use std::ops::Range;
use std::path::PathBuf;
use std::{fmt, fs, io};

/// Some lines of a data file, and what `blue` would have there. Each text is whole lines.
pub struct Mismatch {
    pub path: PathBuf,
    /// Counted from 0.
    pub lines: Range<usize>,
    pub input: String,
    pub expected: String,
    pub found: String,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}:{}", self.path.display(), self.lines.start + 1)?;
        write!(f, "{}", self.input)?;
        write!(f, "--- expected\n{}--- found\n{}", self.expected, self.found)
    }
}

/// Writes what was found over what was expected.
pub fn bless(mismatches: &mut [Mismatch]) -> io::Result<()> {
    // From the bottom up, so that no edit moves the lines of the next.
    mismatches.sort_by_key(|it| (it.path.clone(), Reverse(it.lines.start)));
    for edits in mismatches.chunk_by(|a, b| a.path == b.path) {
        let path = &edits[0].path;
        let text = if path.exists() { fs::read_to_string(path)? } else { String::new() };
        let mut lines: Vec<&str> = text.lines().collect();
        for edit in edits {
            lines.splice(edit.lines.clone(), edit.found.lines());
        }
        fs::write(path, lines.iter().flat_map(|line| [line, "\n"]).collect::<String>())?;
        println!("blessed {} in {}", edits.len(), path.display());
    }
    Ok(())
}
