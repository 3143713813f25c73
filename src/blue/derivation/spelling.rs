//! New spellings for the words of a derivation that would not read back as they stand.

use blue_typesystems::evidence::derivation::{Assumption, Construct, Derivation, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::report::visible;
use crate::text::lexer::is_plain_name;

/// Each word that changes, with one that the derivation does not have.
pub(super) struct Spellings<'a> {
    names: FxHashMap<&'a str, String>,
    /// Labels and type constructors.
    others: FxHashMap<&'a str, String>,
}

impl<'a> Spellings<'a> {
    pub fn new(derivation: &'a Derivation) -> Spellings<'a> {
        let (mut names, mut others) = (Vec::new(), Vec::new());
        // A literal is written with these names, so nothing may hide them.
        let mut needed = FxHashSet::default();
        let assumed = derivation.context.iter().filter(|assumption| !matches!(assumption, Assumption::BuiltIn(_)));
        names.extend(assumed.map(|assumption| assumption.binder().name.as_str()));
        for step in &derivation.steps {
            match &step.term {
                Construct::Boolean(value) => _ = needed.insert(if *value { "true" } else { "false" }),
                Construct::Integer(..0) => _ = needed.insert("-"),
                Construct::Lambda(name) | Construct::Set(name) => names.push(name),
                Construct::New(binder) => names.push(&binder.name),
                Construct::Define(members) => names.extend(members.iter().map(|member| member.head.name.as_str())),
                _ => {}
            }
        }
        for node in &derivation.types {
            match node {
                Type::Constructor { name, .. } => others.push(name.as_str()),
                Type::Record { fields, .. } => others.extend(fields.iter().map(|field| field.0.as_str())),
                _ => {}
            }
        }
        Spellings {
            names: respell(&names, |name| needed.contains(name) || !can_be_written(name)),
            others: respell(&others, |word| !can_be_written(word)),
        }
    }

    pub fn name<'w>(&'w self, name: &'w str) -> &'w str {
        self.names.get(name).map_or(name, String::as_str)
    }

    /// A label or a type constructor.
    pub fn other<'w>(&'w self, word: &'w str) -> &'w str {
        self.others.get(word).map_or(word, String::as_str)
    }
}

/// Whether a word is one name, if need be in backquotes, and shows as it is.
fn can_be_written(word: &str) -> bool {
    is_plain_name(&format!("`{word}`")) && word.chars().all(|character| visible(character) == character)
}

/// A new word for each that `must_change`: its letters and digits, and a number.
fn respell<'a>(words: &[&'a str], must_change: impl Fn(&str) -> bool) -> FxHashMap<&'a str, String> {
    let taken: FxHashSet<&str> = words.iter().copied().collect();
    let (mut changes, mut number) = (FxHashMap::default(), 1_usize);
    for &word in words {
        if changes.contains_key(word) || !must_change(word) {
            continue;
        }
        let stem: String = word.chars().filter(char::is_ascii_alphanumeric).collect();
        let spelling = loop {
            number += 1;
            let spelling = format!("{stem}_{number}");
            if !taken.contains(spelling.as_str()) {
                break spelling;
            }
        };
        changes.insert(word, spelling);
    }
    changes
}
