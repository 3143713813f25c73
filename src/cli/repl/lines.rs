//! From the lines of a terminal or a pipe to whole entries and commands.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use blue_typesystems::text::Symbols;
use bumpalo::Bump;
use rustc_hash::FxBuildHasher;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};

use super::completion::Completions;
use super::pipe::{Pipe, too_large};
use super::session::Session;
use crate::blue::parse;
use crate::calculus::parser;
use crate::cli::console::{Console, Stop};
use crate::ocaml;
use crate::text::source::SIZE_LIMIT;
use crate::text::{Language, SyntaxError, SyntaxErrorKind};

const HISTORY_LINES: usize = 1000;
/// An entry is parsed again after each line, until its lines times its bytes pass this.
const LONG_ENTRY: usize = 1 << 24;

pub(super) enum Typed {
    Entry(String),
    /// The last entry again, with the lines that continue it.
    Continued(String),
    /// The word after `:`, and the rest of the line.
    Command(String, String),
}

pub(super) struct Lines {
    terminal: Option<Terminal>,
    /// The lines that are read and not yet taken: those of a paste, or the next of a pipe.
    waiting: VecDeque<String>,
    pipe: Pipe,
    has_ended: bool,
    /// The entry that a terminal was just answered on, while a further line may still continue it.
    answered: Option<String>,
}

struct Terminal {
    editor: Editor<Completions, DefaultHistory>,
    history: Option<PathBuf>,
}

fn unreadable(error: impl std::fmt::Display) -> Stop {
    Stop::Usage(format!("cannot read the input: {error}"))
}

fn history_file() -> Option<PathBuf> {
    let data = std::env::var_os("XDG_DATA_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let directory = data.or_else(|| Some(std::env::home_dir()?.join(".local/share")))?.join("blue");
    std::fs::create_dir_all(&directory).ok().map(|()| directory.join("history"))
}

impl Terminal {
    fn open(interrupt: &Arc<AtomicBool>) -> rustyline::Result<Terminal> {
        let config = Config::builder().behavior(Behavior::PreferTerm).max_history_size(HISTORY_LINES)?;
        let (mut editor, history) =
            (Editor::with_config(config.completion_type(CompletionType::List).build())?, history_file());
        // A history that cannot be read or written is no reason to stop.
        history.iter().for_each(|file| _ = editor.load_history(file));
        signal_hook::flag::register(signal_hook::consts::SIGINT, interrupt.clone())?;
        Ok(Terminal { editor, history })
    }

    fn read(&mut self, prompt: &str, session: &Session) -> rustyline::Result<String> {
        self.editor.set_helper(Some(Completions::new(session.clone())));
        self.editor.readline(prompt).inspect(|line| self.remember(line))
    }

    fn remember(&mut self, text: &str) {
        if self.editor.add_history_entry(text).is_ok_and(|is_new| is_new) {
            self.history.iter().for_each(|file| _ = self.editor.append_history(file));
        }
    }
}

impl Lines {
    /// On a terminal, Ctrl-C sets `interrupt` from now on.
    pub fn open(interrupt: &Arc<AtomicBool>) -> Result<Lines, Stop> {
        let terminal = io::stdin().is_terminal().then(|| Terminal::open(interrupt)).transpose().map_err(unreadable)?;
        Ok(Lines { terminal, waiting: VecDeque::new(), pipe: Pipe::default(), has_ended: false, answered: None })
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal.is_some()
    }

    /// The next entry or command, or `None` at the end of the input.
    pub fn next(&mut self, session: &Session, console: &mut Console) -> Result<Option<Typed>, Stop> {
        let typed = self.gather(session, console)?;
        if let (Some(terminal), Some(Typed::Entry(text) | Typed::Continued(text))) = (&mut self.terminal, &typed) {
            // The whole of an entry can be recalled, and edited as one.
            if text.contains('\n') {
                terminal.remember(text);
            }
            self.answered = (!text.trim_end().ends_with(";;")).then(|| text.clone());
        }
        Ok(typed)
    }

    fn gather(&mut self, session: &Session, console: &mut Console) -> Result<Option<Typed>, Stop> {
        let (mut text, mut breaks) = (String::new(), 0_usize);
        let mut typed: fn(String) -> Typed = Typed::Entry;
        loop {
            // A terminal cannot look ahead. It waits only after a case of ML, as another may follow.
            let is_case = session.language == Language::Ml
                && text.lines().last().is_some_and(|line| line.trim_start().starts_with('|'));
            let cannot_look = self.is_terminal() && self.waiting.is_empty() && !is_case;
            let may_end = cannot_look || text.rsplit('\n').next().is_some_and(|line| line.trim_end().ends_with(";;"));
            let state = match text.len() {
                0 => State::Empty,
                length if !may_end && length.saturating_mul(breaks) > LONG_ENTRY => State::Long,
                _ => state(session, &text),
            };
            if state == State::Whole && may_end {
                return Ok(Some(typed(text)));
            }
            if !self.fill(session, text.is_empty(), console)? {
                (text, breaks, typed, self.answered) = (String::new(), 0, Typed::Entry, None);
                continue;
            }
            let Some(line) = self.waiting.pop_front() else {
                return Ok((state != State::Empty).then_some(typed(text)));
            };
            let answered = self.answered.take();
            let is_over = match state {
                State::Empty => match command(&line) {
                    Some(command) => return Ok(Some(command)),
                    None if line.is_empty() || is_blank(session.language, &line) => continue,
                    None => {
                        if let Some(entry) = answered.filter(|entry| continues(session, entry, &line)) {
                            (text, typed) = (entry, Typed::Continued);
                        }
                        false
                    }
                },
                State::InText => false,
                State::Long => command(&line).is_some(),
                _ if line.trim().is_empty() || command(&line).is_some() => true,
                State::Incomplete => false,
                State::Whole => !continues(session, &text, &line),
            };
            if is_over {
                self.waiting.push_front(line);
                return Ok(Some(typed(text)));
            }
            if !text.is_empty() {
                text.push('\n');
                breaks += 1;
            }
            text.push_str(&line);
            if text.len() as u64 > SIZE_LIMIT {
                return Err(unreadable(too_large()));
            }
        }
    }

    /// Reads a line unless one waits. `false` means that Ctrl-C drops the entry.
    fn fill(&mut self, session: &Session, is_first: bool, console: &mut Console) -> Result<bool, Stop> {
        if !self.waiting.is_empty() || self.has_ended {
            return Ok(true);
        }
        let language = session.language.to_string();
        let prompt = || if is_first { language.clone() } else { ".".repeat(language.len()) } + "> ";
        let read = match self.terminal.as_mut().map(|terminal| terminal.read(&prompt(), session)) {
            None => self.pipe.line(console.stdin).map_err(unreadable)?,
            Some(Ok(text)) => Some(text),
            Some(Err(ReadlineError::Interrupted)) => return Ok(false),
            Some(Err(ReadlineError::Eof)) => None,
            Some(Err(error)) => return Err(unreadable(error)),
        };
        self.has_ended = read.is_none();
        self.waiting.extend(read.iter().flat_map(|text| text.split('\n')).map(str::to_owned));
        Ok(true)
    }
}

fn command(line: &str) -> Option<Typed> {
    let rest = line.trim().strip_prefix(':').filter(|rest| rest.starts_with(char::is_alphabetic))?;
    let (word, argument) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some(Typed::Command(word.to_owned(), argument.trim().to_owned()))
}

/// How far the text of an entry has come.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Empty,
    /// It has a syntax error at its very end.
    Incomplete,
    /// It ends inside a comment or a string of ML, which may hold blank lines.
    InText,
    /// It is too long to parse after each line.
    Long,
    /// It can be read, or no further line would mend it.
    Whole,
}

fn state(session: &Session, text: &str) -> State {
    match syntax_error(session, text).map(|(error, _)| (error.span, error.kind)) {
        Some((span, SyntaxErrorKind::Expected { .. })) if span.range().is_empty() => State::Incomplete,
        Some((_, SyntaxErrorKind::Unterminated(_))) if session.language == Language::Ml => State::InText,
        _ => State::Whole,
    }
}

/// The first syntax error of an entry, with the offset at which the entry starts.
fn syntax_error(session: &Session, text: &str) -> Option<(Box<SyntaxError>, usize)> {
    match session.language {
        Language::Ml => {
            Some((ocaml::parse::structure(text, &mut Symbols::with_hasher(FxBuildHasher), &Bump::new()).err()?, 0))
        }
        // The parser of Blue needs the types that were entered before.
        _ => {
            let before = session.text();
            let rules = parser::Rules { recursive_types: true, any_system: true, ..parser::Rules::default() };
            Some((parse::read_entries(&format!("{before}{text}"), rules).err()?, before.len()))
        }
    }
}

/// Whether a line holds nothing but comments and `;;`.
fn is_blank(language: Language, line: &str) -> bool {
    match language {
        Language::Ml => ocaml::parse::structure(line, &mut Symbols::with_hasher(FxBuildHasher), &Bump::new())
            .is_ok_and(<[_]>::is_empty),
        _ => line.split('#').next().is_none_or(|code| code.split(";;").all(|it| it.trim().is_empty())),
    }
}

/// Whether a line belongs to the whole entry before it: it is indented more than that, or no entry
/// starts as it does, as with `|`, `and`, `in` and `else`.
fn continues(session: &Session, text: &str, line: &str) -> bool {
    let indent = |text: &str| text.len() - text.trim_start().len();
    let cannot_start = |(error, start): (Box<SyntaxError>, usize)| {
        matches!(error.kind, SyntaxErrorKind::Expected { .. }) && error.span.start as usize == start + indent(line)
    };
    indent(line) > indent(text) || syntax_error(session, line).is_some_and(cannot_start)
}
