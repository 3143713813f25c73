//! A second reading of a text that is refused as OCaml: a script, a transcript of the toplevel, or ML as the
//! report writes it. Each byte keeps its offset, so that errors point into the text as it was given.

use std::borrow::Cow;
use std::ops::Range;

use super::cursor::Cursor;
use super::token::Token;

/// What the parser gets in the place of `letrec`, as `let rec` is a byte too long.
pub(super) const LETREC: &str = "λrec ";

/// The commands of LaTeX that the report's ML has, with what each stands for.
#[rustfmt::skip]
const COMMANDS: [(&str, &str); 15] = [
    ("lambda", "λ"), ("to", "->"), ("rightarrow", "->"), ("times", "*"), ("alpha", "'a"), ("beta", "'b"),
    ("gamma", "'c"), ("quad", ""), ("left", ""), ("right", ""), ("text", ""), ("operatorname", ""), ("mathrm", ""),
    ("mathit", ""), ("mathbf", ""),
];

/// A text for the parser.
pub(crate) struct Text<'s> {
    pub text: Cow<'s, str>,
    /// Whether `λx.M`, `rec x.M` and `letrec` are read.
    pub has_report_notation: bool,
    /// Whether its items are the phrases of a toplevel.
    pub is_transcript: bool,
}

impl<'s> Text<'s> {
    pub fn plain(text: &'s str) -> Text<'s> {
        Text { text: text.into(), has_report_notation: false, is_transcript: false }
    }

    /// The second reading, if the text has one.
    pub fn respelt(given: &str) -> Option<Text<'s>> {
        let mut text = given.to_owned();
        if given.starts_with("#!") {
            overwrite(&mut text, 0..line_end(given, 0), "");
        }
        let around_phrases = around_phrases(&text);
        for range in around_phrases.iter().flatten() {
            overwrite(&mut text, range.clone(), "");
        }
        respell_symbols(&mut text);
        let has_report_notation = respell_letrec(&mut text) || has_report_binder(&text);
        let is_transcript = around_phrases.is_some();
        (has_report_notation || text != given).then(|| Text { text: text.into(), has_report_notation, is_transcript })
    }
}

/// Puts `new` in the place of `range`, with spaces for the rest.
fn overwrite(text: &mut String, range: Range<usize>, new: &str) {
    let padding = " ".repeat(range.len() - new.len());
    text.replace_range(range, &(new.to_owned() + &padding));
}

fn line_end(text: &str, start: usize) -> usize {
    text[start..].find(['\n', '\r']).map_or(text.len(), |length| start + length)
}

fn tokens(text: &str, start: usize) -> impl Iterator<Item = Cursor<'_>> {
    let next = |cursor: &Cursor<'_>| cursor.token != Token::End;
    std::iter::successors(Some(Cursor::at(text, start)), |cursor| {
        let mut cursor = cursor.clone();
        cursor.advance();
        Some(cursor)
    })
    .take_while(next)
}

/// The prompts, the answers and the banner of a transcript. A phrase runs from its prompt to its `;;`.
fn around_phrases(text: &str) -> Option<Vec<Range<usize>>> {
    let (mut around, mut done, mut start) = (Vec::new(), 0, 0);
    while start < text.len() {
        let line = text[start..line_end(text, start)].trim_start();
        let Some(rest) =
            line.strip_prefix("utop ").unwrap_or(line).strip_prefix("# ").filter(|it| !it.trim().is_empty())
        else {
            // What looks like a program is no answer, and must not be dropped.
            if line.starts_with("let ")
                || line.trim_end().ends_with(";;") && !line.contains('|') && !line.contains("#help")
            {
                return None;
            }
            start = line_end(text, start) + 1;
            continue;
        };
        let phrase = line_end(text, start) - rest.len();
        let end = tokens(text, phrase).find(|cursor| cursor.token == Token::Separator)?.span.end as usize;
        // A comment in the manner of a shell, above a definition, is no phrase.
        let is_prose = matches!(Cursor::at(text, phrase).token, Token::Lower | Token::Upper);
        if is_prose && text[phrase..end].lines().skip(1).any(|line| line.starts_with(char::is_alphabetic)) {
            return None;
        }
        around.push(done..phrase);
        (done, start) = (end, end);
    }
    around.push(done..text.len());
    (done > 0).then_some(around)
}

/// The papers' symbols and LaTeX's commands, outside strings and comments. Only `λ` has no spelling in OCaml.
fn respell_symbols(text: &mut String) {
    let mut edits = Vec::new();
    let is_formula = text.trim().starts_with('$') && text.trim().ends_with('$');
    let mut open_fonts = 0;
    for cursor in tokens(text, 0) {
        let (range, after) = (cursor.span.range(), &text[cursor.span.end as usize..]);
        match cursor.text() {
            "→" | "⟶" => edits.push((range, "->")),
            "−" => edits.push((range, "-")),
            "×" | "∗" => edits.push((range, "*")),
            "𝜆" => edits.push((range, "λ")),
            "α" => edits.push((range, "'a")),
            "β" => edits.push((range, "'b")),
            "γ" => edits.push((range, "'c")),
            "$" | "$$" if is_formula => edits.push((range, "")),
            "}" if open_fonts > 0 => {
                open_fonts -= 1;
                edits.push((range, ""));
            }
            "\\" if after.starts_with([' ', ','])
                && text[..range.start].ends_with(|it: char| it.is_alphanumeric() || it == ')') =>
            {
                edits.push((range.start..range.end + 1, ""));
            }
            "\\" => {
                let word = &after[..after.bytes().take_while(u8::is_ascii_alphabetic).count()];
                let Some(&(_, new)) = COMMANDS.iter().find(|command| command.0 == word) else { continue };
                let is_font = new.is_empty() && after[word.len()..].starts_with('{');
                open_fonts += usize::from(is_font);
                edits.push((range.start..range.end + word.len() + usize::from(is_font), new));
            }
            _ => {}
        }
    }
    edits.into_iter().for_each(|(range, new)| overwrite(text, range, new));
}

/// Takes `letrec` for a keyword if a binding follows it everywhere, and nothing binds it. Says whether it does.
fn respell_letrec(text: &mut String) -> bool {
    let is_keyword = |cursor: &Cursor| {
        !matches!(cursor.slice(cursor.previous), "let" | "rec" | "and" | "fun" | ".")
            && cursor.peek() == Token::Lower
            && cursor
                .ahead()
                .find(|token| !matches!(token, Token::Lower | Token::Underscore))
                .is_some_and(|token| matches!(token, Token::Equal | Token::Colon | Token::OpenParen))
    };
    let places = tokens(text, 0).filter(|cursor| cursor.text() == "letrec");
    let places: Option<Vec<_>> = places.map(|cursor| is_keyword(&cursor).then(|| cursor.span.range())).collect();
    let places = places.unwrap_or_default();
    places.iter().for_each(|range| overwrite(text, range.clone(), LETREC));
    !places.is_empty()
}

/// Whether the text has a `λ`, or a `rec x.` that is no selection such as `f r.x` with a slip for its function.
fn has_report_binder(text: &str) -> bool {
    tokens(text, 0).any(|mut cursor| {
        if cursor.token != Token::Rec {
            return cursor.text() == "λ";
        }
        let is_first = cursor.previous.end == 0;
        cursor.advance();
        cursor.eat(Token::Lower)
            && cursor.eat(Token::Dot)
            && (is_first
                || cursor.span.start > cursor.previous.end
                || matches!(cursor.token, Token::Fun | Token::Function))
    })
}
