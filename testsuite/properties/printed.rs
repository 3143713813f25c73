//! Reads the types that the product prints.

use crate::process::LABELS;
use crate::types::{Type, Typing, number};
use std::collections::HashMap;

/// The typing with these names and printed types.
pub fn typing<'a>(lines: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Typing, String> {
    let mut reader = Reader::default();
    let read = |(name, text): (&str, &'a str)| {
        reader.rest = text;
        match reader.arrow() {
            Some(scheme) if reader.rest.is_empty() => Ok((name.to_owned(), scheme)),
            _ => Err(format!("cannot read the type `{text}`")),
        }
    };
    let lines: Result<Vec<_>, _> = lines.into_iter().map(read).collect();
    lines.map(Typing::new)
}

#[derive(Default)]
struct Reader<'a> {
    rest: &'a str,
    /// A row variable stands for one variable at each label that its record does not show.
    variables: Vec<(&'a str, Option<&'static str>)>,
}

impl<'a> Reader<'a> {
    fn arrow(&mut self) -> Option<Type> {
        let from = self.atom()?;
        Some(match self.eat("->") {
            Some(()) => Type::arrow(from, self.arrow()?),
            None => from,
        })
    }

    fn atom(&mut self) -> Option<Type> {
        if self.eat("(").is_some() {
            let inner = self.arrow()?;
            return self.eat(")").map(|()| inner);
        }
        if self.eat("[").is_some() {
            return self.record();
        }
        match self.word() {
            "Reply" => self.atom().map(Type::reply),
            name if name.starts_with('\'') => Some(self.variable(name, None)),
            name => ["int", "bool", "string", "unit", "absent"].into_iter().find(|&base| base == name).map(Type::base),
        }
    }

    fn record(&mut self) -> Option<Type> {
        let row = self.rest.starts_with('\'').then(|| self.word());
        let mut fields = HashMap::new();
        while self.eat("]").is_none() {
            if row.is_some() || !fields.is_empty() {
                self.eat(",")?;
            }
            let label = self.word();
            let field = match self.eat(":") {
                Some(()) => Type::present(self.arrow()?),
                None => self.eat("?").and_then(|()| self.atom())?,
            };
            if !LABELS.contains(&label) || fields.insert(label, field).is_some() {
                return None;
            }
        }
        Some(Type::record(|label| {
            let shown = label.and_then(|label| fields.remove(label));
            shown.unwrap_or_else(|| match row {
                Some(row) => self.variable(row, label),
                None => Type::base("absent"),
            })
        }))
    }

    fn variable(&mut self, name: &'a str, label: Option<&'static str>) -> Type {
        let index = number(&mut self.variables, (name, label));
        match name.starts_with("'_") {
            true => Type::Unknown(index),
            false => Type::Generic(index),
        }
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '\'' && c != '_');
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        self.rest = rest;
        word
    }

    fn eat(&mut self, token: &str) -> Option<()> {
        self.rest = self.rest.trim_start().strip_prefix(token)?;
        Some(())
    }
}

/// The properties are only as sharp as these two comparisons.
#[test]
fn typings_compare_up_to_renaming_padding_and_instance() {
    let read = |u, v| typing([("u", u), ("v", v)]).unwrap();
    let padded = read("['a, k?'b] -> ['a, k?'b]", "'_b");
    assert!(padded == read("['c] -> ['c]", "'_a"));
    assert!(padded != read("['a, k?'b] -> ['a, k?'c]", "'_b"));
    assert!(read("[k?absent]", "'a") == read("[]", "'b"));

    let descending = [
        read("'a -> 'b", "'a"),
        read("'a -> 'a", "'a"),
        read("'_a -> '_a", "'_b"),
        read("'_a -> '_a", "'_a"),
        read("['_a] -> ['_a]", "['_a]"),
        read("[k: int] -> [k: int]", "[k: int]"),
    ];
    for (i, left) in descending.iter().enumerate() {
        for (j, right) in descending.iter().enumerate() {
            assert_eq!(left.is_at_least_as_general_as(right), i <= j, "{i}, {j}");
        }
    }
}
