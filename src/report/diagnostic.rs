//! A diagnostic, and the quoting of a user's text in it.

use std::borrow::Cow;
use std::sync::Arc;

use blue_typesystems::text::Span;

use crate::text::source::Source;

/// A quotation is cut after this many characters.
const QUOTE_LENGTH: usize = 32;

#[derive(Clone)]
pub(crate) struct Label {
    pub primary: bool,
    /// The file that the place is in, if it is not the input that the diagnostic is about.
    pub file: Option<Arc<Source>>,
    pub span: Span,
    pub message: String,
}

#[derive(Clone)]
pub(crate) struct Diagnostic {
    pub is_warning: bool,
    /// Stable: programs match on it. `docs/diagnostics.md` lists them all.
    pub code: &'static str,
    pub message: String,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    /// How many of the first notes go into the details of the message, and make no sense without it.
    pub notes_on_message: usize,
    /// Whether no one place is to blame: other rules accept the definition, or it takes an induction to refute it.
    pub is_blameless: bool,
    pub blame: Box<Blame>,
}

/// What the search for the mistake has found.
#[derive(Clone, Default)]
pub(crate) struct Blame {
    /// The places where the mistake may be, the likeliest first. That one is the primary label.
    pub suspects: Vec<Suspect>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone)]
pub(crate) struct Suspect {
    pub span: Span,
    pub message: String,
    /// Whether it ranks close enough to the best to be worth a line of text.
    pub is_likely: bool,
    /// What it was ranked by.
    pub features: Vec<Feature>,
}

/// A small number that says one thing about a suspect.
#[derive(Clone, Copy)]
pub(crate) struct Feature {
    /// What it is about, and what it says of that.
    pub subject: &'static str,
    pub name: &'static str,
    /// Whether its values have no order.
    pub is_category: bool,
    pub value: u8,
}

/// An edit after which the definition has been checked, and is well typed.
#[derive(Clone)]
pub(crate) struct Fix {
    pub span: Span,
    pub replacement: String,
    /// What it does, as an instruction.
    pub message: String,
}

impl Diagnostic {
    pub fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            is_warning: false,
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            notes_on_message: 0,
            is_blameless: false,
            blame: Box::default(),
        }
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic { is_warning: true, ..Diagnostic::error(code, message) }
    }

    /// Points at the place. The first label is the primary one.
    pub fn label(mut self, span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        let primary = self.labels.is_empty();
        self.labels.extend(span.into().map(|span| Label { primary, file: None, span, message: message.into() }));
        self
    }

    /// Points at a place in another file.
    pub fn label_in(mut self, file: &Arc<Source>, span: Span, message: impl Into<String>) -> Diagnostic {
        let primary = self.labels.is_empty();
        self.labels.push(Label { primary, file: Some(file.clone()), span, message: message.into() });
        self
    }

    /// A diagnostic about `file`, to be shown among those of another input.
    pub fn moved_from(mut self, file: &Arc<Source>) -> Diagnostic {
        if self.labels.is_empty() {
            self.message = format!("{}: {}", file.name, self.message);
        }
        for label in &mut self.labels {
            label.file.get_or_insert_with(|| file.clone());
        }
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Diagnostic {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    pub fn suggest(self, suggestion: Option<&str>) -> Diagnostic {
        self.notes(suggestion.map(|meant| format!("did you mean {}?", quote(meant))))
    }

    /// Notes a label that is spelt like `label`. Both are the user's, so either may be the mistake.
    pub fn alike(self, label: &str, similar: Option<&str>) -> Diagnostic {
        let note = |other| {
            format!("{} and {} are spelt alike; if they are one label, change either", quote(label), quote(other))
        };
        self.notes(similar.map(note))
    }

    /// Says that the notes so far go into the details of the message.
    pub fn end_of_details(mut self) -> Diagnostic {
        self.notes_on_message = self.notes.len();
        self
    }

    /// Whether it is an error at a place in its own file, that only a change to the program removes.
    pub fn may_have_suspects(&self) -> bool {
        !self.is_warning && !self.is_blameless && self.labels.first().is_some_and(|label| label.file.is_none())
    }

    /// Where it comes in the file.
    pub fn place(&self) -> Option<Span> {
        self.labels.iter().find(|label| label.file.is_none()).map(|label| label.span)
    }
}

/// In the order of the file, and last those that point at nothing.
pub(crate) fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.place().is_none(), diagnostic.place()));
    diagnostics
}

/// A character that could drive a terminal or reorder its text becomes a visible one.
pub(crate) fn visible(character: char) -> char {
    match character {
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7F'..='\u{9F}' | '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}

/// `text`, safe for a terminal.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| visible(character) == character) {
        text.into()
    } else {
        text.chars().map(visible).collect()
    }
}

/// `text` in backquotes, on one line and of a length that reads.
pub(crate) fn quote(text: &str) -> String {
    let mut characters = text
        .trim_matches('`')
        .chars()
        .map(|character| if character.is_whitespace() { ' ' } else { visible(character) });
    let mut shown = String::new();
    for character in characters.by_ref().take(QUOTE_LENGTH) {
        shown.extend((character != ' ' || !shown.ends_with(' ')).then_some(character));
    }
    format!("`{shown}{}`", if characters.next().is_some() { "…" } else { "" })
}

pub(crate) fn quote_at(source: &Source, span: Span) -> String {
    quote(source.slice(span))
}

/// "a", "a and b", "a, b and c", with `conjunction` for "and".
pub(crate) fn series(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

/// "1 argument", "2 arguments".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
