//! The README's commands, and those that need a real pipe.

use std::io::Write;
use std::process::{Command, Stdio};

const README: &str = include_str!("../../README.md");

#[test]
fn the_three_uses_succeed() {
    let commands: Vec<_> = README.lines().filter_map(|line| line.strip_prefix("cargo run -q --release -- ")).collect();
    assert_eq!(commands.len(), 3);
    for command in commands {
        let words = shlex::split(command).unwrap();
        let (code, output) = crate::blue(&words.iter().map(String::as_str).collect::<Vec<_>>());
        assert!(code == 0 && !output.is_empty(), "{command}: {output}");
    }
}

/// The exit code and the standard output of `blue` without arguments.
fn piped(input: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_blue"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn a_pipe_needs_no_subcommand() {
    assert_eq!(piped("1 + 1"), (Some(0), "- : int\n".to_owned()));
    assert_eq!(piped(""), (Some(2), String::new()));
}
