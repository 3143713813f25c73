//! What Tab offers on a terminal: commands, their arguments, and names.

use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::HELP;
use super::session::Session;
use crate::ocaml::library;
use crate::text::Language;

const BLUE_WORDS: &str = "def else false forall if in lt new not rec reply set then true type val";
const ML_WORDS: &str = "and assert begin done downto else end exception external false for fun function functor if in \
    include lazy let match module mutable of open rec sig struct then to true try type val when while with";

/// The completions in one state of the dialogue.
pub(super) struct Completions(Session);

impl Completions {
    pub fn new(session: Session) -> Completions {
        Completions(session)
    }

    /// What may stand for `word`, after the text `before`. Not all of them start as it does.
    fn candidates(&self, before: &str, word: &str) -> Vec<String> {
        let words = |list: &str| list.split(' ').map(str::to_owned).collect();
        match before.trim() {
            ":" => commands().map(str::to_owned).collect(),
            ":system" => words("b forall-b d m sub"),
            ":lang" => words("blue ml"),
            ":help" | ":quit" | ":undo" => Vec::new(),
            ":trace" => [words("on off"), self.names(word)].concat(),
            _ => self.names(word),
        }
    }

    fn names(&self, word: &str) -> Vec<String> {
        let Completions(session) = self;
        let mut names: Vec<String> = session.names().map(str::to_owned).collect();
        if session.language != Language::Ml {
            names.extend(BLUE_WORDS.split(' ').map(str::to_owned));
            return names;
        }
        match word.rsplit_once('.') {
            Some((unit, _)) => names.extend(library::names_in(unit).map(|name| format!("{unit}.{name}"))),
            None => {
                names.extend(ML_WORDS.split(' ').chain(library::names_in("Stdlib")).map(str::to_owned));
                // Constructors and modules have no line in an answer.
                let entries = session.text();
                let words = entries.split(|character| !is_in_name(character));
                names.extend(words.filter(|word| word.starts_with(char::is_uppercase)).map(str::to_owned));
            }
        }
        names
    }
}

/// The commands that the help lists, without their colons.
fn commands() -> impl Iterator<Item = &'static str> {
    HELP.lines().filter_map(|line| line.strip_prefix("  :")?.split(' ').next())
}

fn is_in_name(character: char) -> bool {
    (character.is_alphanumeric() && !matches!(character, 'λ' | 'ν')) || matches!(character, '_' | '\'')
}

impl Completer for Completions {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..cursor];
        if typed.trim_start().starts_with(":load ") {
            let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        // At the start of a line, Tab indents.
        if typed.rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) {
            return Ok((cursor, vec!["  ".to_owned()]));
        }
        let is_system = typed.trim_start().starts_with(":system ");
        let mut start = typed.trim_end_matches(|it| is_in_name(it) || (is_system && it == '-')).len();
        if let Some(path) = typed[..start].strip_suffix('.') {
            let unit = path.trim_end_matches(|it| is_in_name(it) || it == '.').len();
            if self.0.language == Language::Ml && path[unit..].starts_with(char::is_uppercase) {
                start = unit;
            }
        }
        let (before, word) = typed.split_at(start);
        let mut candidates = self.candidates(before, word);
        candidates.retain(|candidate| candidate.starts_with(word));
        candidates.sort_unstable();
        candidates.dedup();
        Ok((start, candidates))
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}

impl Validator for Completions {}

impl Helper for Completions {}
