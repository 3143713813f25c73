//! The S-expressions of a `dune` file.

use std::rc::Rc;

use blue_typesystems::text::Span;

use crate::report::Diagnostic;

/// Lists nest this deep at most, so recursion on them is safe.
const DEEPEST: usize = 100;

#[derive(Clone)]
pub(in super::super) enum Sexp {
    /// A word, or a string without its quotes.
    Atom(String),
    List(Rc<[Sexp]>),
}

impl Sexp {
    pub fn atom(&self) -> Option<&str> {
        if let Sexp::Atom(text) = self { Some(text) } else { None }
    }

    /// The members of a list; an atom has none.
    pub fn members(&self) -> &[Sexp] {
        if let Sexp::List(members) = self { members } else { &[] }
    }

    /// The first word of a list, and its other members.
    pub fn form(&self) -> Option<(&str, &[Sexp])> {
        let (head, rest) = self.members().split_first()?;
        Some((head.atom()?, rest))
    }
}

/// What follows the name in each list that starts with `name`.
pub(super) fn fields<'a>(list: &'a [Sexp], name: &str) -> impl Iterator<Item = &'a [Sexp]> {
    list.iter().filter_map(Sexp::form).filter(move |form| form.0 == name).map(|form| form.1)
}

pub(super) fn field<'a>(list: &'a [Sexp], name: &str) -> Option<&'a [Sexp]> {
    fields(list, name).next()
}

pub(super) fn atoms(list: &[Sexp]) -> impl Iterator<Item = &str> {
    list.iter().filter_map(Sexp::atom)
}

/// The atoms of the field `name`.
pub(super) fn words<'a>(list: &'a [Sexp], name: &str) -> impl Iterator<Item = &'a str> {
    atoms(field(list, name).unwrap_or_default())
}

/// Evaluates dune's language of ordered sets: `:standard`, lists for union, and `\` for difference.
/// `expand` gives the elements that a word stands for.
pub(super) fn set(list: &[Sexp], standard: &[String], expand: &dyn Fn(&str) -> Vec<String>) -> Vec<String> {
    let member = |member: &Sexp| match member {
        Sexp::Atom(word) if word == ":standard" => standard.to_vec(),
        Sexp::Atom(word) => expand(word),
        // The file that it names is made by a rule.
        Sexp::List(_) if member.form().is_some_and(|form| form.0 == ":include") => standard.to_vec(),
        Sexp::List(members) => set(members, standard, expand),
    };
    let mut parts = list.split(|member| member.atom() == Some("\\"));
    let mut kept: Vec<String> = parts.next().unwrap_or_default().iter().flat_map(member).collect();
    let removed: rustc_hash::FxHashSet<String> = parts.flatten().flat_map(member).collect();
    kept.retain(|element| !removed.contains(element));
    kept
}

pub(super) fn parse(text: &str) -> Result<Vec<Sexp>, Diagnostic> {
    let error = |message: &str, at: usize| Diagnostic::error("bad-dune-file", message).label(Span::of(at..at + 1), "");
    if text.starts_with("(* -*- tuareg -*- *)") {
        return Err(error("this `dune` file is an OCaml program, which is not run", 0));
    }
    // The lists that are still open, each with the place of its bracket and the members before it.
    let (mut open, mut members, mut rest) = (Vec::new(), Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let length = match first {
            ';' => line_length(rest),
            '(' if open.len() == DEEPEST => return Err(error("the lists of this `dune` file nest too deep", at)),
            '(' => {
                open.push((at, std::mem::take(&mut members)));
                1
            }
            ')' => {
                let (_, outer) = open.pop().ok_or_else(|| error("this bracket closes nothing", at))?;
                let list = Sexp::List(std::mem::replace(&mut members, outer).into());
                members.push(list);
                1
            }
            '"' => {
                let (string, length) = string(rest).ok_or_else(|| error("this string never ends", at))?;
                members.push(Sexp::Atom(string));
                length
            }
            _ => {
                let length = rest.find(|it: char| it.is_whitespace() || "();\"".contains(it)).unwrap_or(rest.len());
                members.push(Sexp::Atom(rest[..length].to_owned()));
                length
            }
        };
        rest = rest[length..].trim_start();
    }
    open.pop().map_or(Ok(members), |(at, _)| Err(error("this bracket is never closed", at)))
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The string at the start of `text`, and its length there. No name needs an escape, so each stands for
/// the character after the backslash.
fn string(text: &str) -> Option<(String, usize)> {
    if text.starts_with("\"\\|") || text.starts_with("\"\\>") {
        return Some((text[3..line_length(text)].to_owned(), line_length(text)));
    }
    let (mut string, mut characters) = (String::new(), text.char_indices().skip(1));
    loop {
        match characters.next()? {
            (at, '"') => return Some((string, at + 1)),
            (_, '\\') => string.push(characters.next()?.1),
            (_, character) => string.push(character),
        }
    }
}
