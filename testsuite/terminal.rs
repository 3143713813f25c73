//! The REPL on a pseudo-terminal: completion, `:type`, and entries of several lines.
#![cfg(unix)]

use std::io::{Read, Write};
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{Command, Pty, open};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const UP: &str = "\x1b[A";

/// A running `blue repl`, in a directory of its own.
struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    output: Receiver<Vec<u8>>,
    /// What it has written since the last text that was expected.
    unread: Vec<u8>,
    language: &'static str,
    home: TempDir,
}

impl Terminal {
    fn start(language: &'static str) -> Terminal {
        let ((pty, pts), home) = (open().unwrap(), TempDir::new().unwrap());
        pty.resize(Size::new(40, 120)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_blue")).args(["repl", "--color", "never", "--lang", language]);
        let command = command.env("TERM", "xterm").env("XDG_DATA_HOME", home.path()).current_dir(home.path());
        let (child, pty, (sender, output)) = (command.spawn(pts).unwrap(), Arc::new(pty), channel());
        let screen = pty.clone();
        std::thread::spawn(move || {
            let mut piece = [0; 4096];
            while let Ok(length @ 1..) = (&*screen).read(&mut piece) {
                _ = sender.send(piece[..length].to_vec());
            }
        });
        let mut terminal = Terminal { pty, child, output, unread: Vec::new(), language, home };
        terminal.expect(&format!("{language}> "));
        terminal
    }

    /// Waits for a text, and gives what came before it.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some(start) = self.unread.windows(text.len()).position(|window| window == text.as_bytes()) {
                let before = String::from_utf8_lossy(&self.unread[..start]).into_owned();
                self.unread.drain(..start + text.len());
                return before;
            }
            match self.output.recv_timeout(PATIENCE) {
                Ok(piece) => self.unread.extend(piece),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    fn press(&mut self, keys: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
    }

    /// Types a line, and expects the answer and the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str, answer: &str) {
        self.press(&format!("{keys}\r"));
        self.expect(answer);
        self.expect(&format!("{}> ", self.language));
    }

    /// Types a line that does not end its entry.
    #[track_caller]
    fn begin(&mut self, keys: &str) {
        self.press(&format!("{keys}\r"));
        self.expect(&format!("{}> ", ".".repeat(self.language.len())));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn tab_completes_names_commands_and_their_arguments() {
    let mut terminal = Terminal::start("blue");
    terminal.enter("def twice f x = f (f x)", "val twice");
    terminal.enter("tw\t no\t", "- : bool -> bool");
    terminal.enter(":ty\t (λx. tw\t x) not true", "- : bool\r");
    terminal.enter(":sy\t fo\t", "\n");
    terminal.enter(":system", "forall-b\r");
    std::fs::write(terminal.home.path().join("numbers.blue"), "def two = 2").unwrap();
    terminal.enter(":load num\t", "val two : int");
    terminal.press("tw\t\t");
    terminal.expect("twice");
    terminal.expect("two");
}

#[test]
fn tab_completes_the_library_and_the_constructors_of_ml() {
    let mut terminal = Terminal::start("ml");
    terminal.enter("Lis\t.fold_left_m\t", "* 'c list");
    terminal.enter("type shape = Circle | Square;;", "\n");
    terminal.enter("print_endl\t \"\", Circ\t", "- : unit * shape");
}

#[test]
fn type_keeps_nothing() {
    let mut terminal = Terminal::start("blue");
    terminal.enter(":type <u = 1>", "val u : int");
    terminal.enter("<u = true>", "val u : bool");
}

#[test]
fn a_line_continues_an_entry_that_was_complete() {
    let mut terminal = Terminal::start("blue");
    terminal.enter("def f x = x", "val f : 'a -> 'a");
    terminal.enter("  + 1", "val f : int -> int");
    terminal.enter("== 2 ;;", "val f : int -> bool");
    terminal.enter("  f 1", "- : bool");
    terminal.enter(":undo", "undid <entry 2>");
    terminal.enter(":undo", "undid <entry 1>");
    terminal.enter(":undo", "nothing to undo");
}

#[test]
fn a_line_continues_an_entry_that_failed() {
    let mut terminal = Terminal::start("ml");
    terminal.enter("let rec even n = n = 0 || odd (n - 1)", "unbound-name");
    terminal.begin("and odd n =");
    terminal.enter("\tn <> 0 && even (n - 1);;", "val odd : int -> bool");
    terminal.enter("let x = 1", "val x : int");
    terminal.enter("in even x;;", "- : bool");
    terminal.enter("x", "unbound-name");
}

#[test]
fn the_history_recalls_an_entry_whole() {
    let mut terminal = Terminal::start("blue");
    terminal.begin("def f x =");
    terminal.enter("  x", "val f : 'a -> 'a");
    terminal.enter(&format!("{UP} + 1"), "val f : int -> int");
    terminal.press("\x04");
    assert!(terminal.child.wait().unwrap().success());
}
