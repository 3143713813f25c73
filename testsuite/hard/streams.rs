//! What `repl` and `verify` make of a stream.

use std::io::{self, Read};

use super::{blue, each, piped};

/// Gives a byte at a time, and then fails as a wait for more would.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() { Err(io::Error::other("it waits")) } else { self.0.read(&mut buffer[..1]) }
    }
}

#[test]
fn the_repl_reads_every_form_of_a_file_line_by_line() {
    for ending in ["\n", "\r\n", "\r"] {
        // In UTF-16, the comment holds the bytes of CR and LF.
        let text = "def x = # \u{0A0D}\u{0D0A}\u{0100}\u{0A00} (\n  1\nx\ntrue ;;\n".replace('\n', ending);
        let marked = format!("\u{FEFF}{text}");
        let units = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| marked.encode_utf16().flat_map(unit).collect());
        for bytes in [text.into_bytes(), marked.into_bytes()].into_iter().chain::<[Vec<u8>; 2]>(units) {
            let answers = "val x : int\n- : int\n- : bool\n";
            assert_eq!(piped("repl", &bytes[..]).is(0, answers).errors, "");
            piped("repl", Trickle(&bytes)).is(2, answers).is(2, "it waits");
        }
    }
}

#[test]
fn a_slow_entry_does_not_slow_the_unrelated_ones() {
    let doubling = each(40, |i| format!("def f{} x = f{i} (f{i} x)\n", i + 1));
    let text = format!("def f0 x = [a = x, b = x]\n{doubling}{}true", "1\n".repeat(500));
    blue("repl", &text).is(0, "type-too-large").is(0, "- : int\n- : bool\n");
}

#[test]
fn verify_checks_each_derivation_of_a_stream() {
    let both = blue("derive --format json -e 1 -e true", "").output;
    blue("verify", &both).is(0, ": int\nverified").is(0, ": bool\n");
    let forged = both.replace(r#""integer":1"#, r#""boolean":true"#);
    blue("verify", &forged).is(1, "about derivation 1 of").is(1, ": bool\n");
    let with_failure = blue("derive --format json -e 1 -e 1+true -e true", "").output;
    blue("verify", &with_failure).is(2, "about derivation 2 of").is(2, ": bool\n");
    blue("verify", &format!("{both}]")).is(2, "about derivation 3 of");
    blue("verify", &"{}".repeat(100_000)).is(2, "limit of 50 refusals").is_readable();
    blue("verify", "").is(2, "malformed-derivation");
}
