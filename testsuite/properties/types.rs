//! Types as trees, and the comparison of typings.
//!
//! Programs use finitely many labels, so a record type is an ordinary constructor: it has one
//! field for each of [`LABELS`], and a last one that stands for all other labels. A field is
//! `present(t)`, `absent` or a variable. Rows then need no equations, and padding makes no
//! difference to a type.

use crate::process::{LABELS, commas};
use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

/// A type, or a scheme if it has generic variables.
#[derive(Clone, PartialEq)]
pub enum Type {
    /// `'a`: quantified in the scheme that holds it.
    Generic(usize),
    /// `'_a`: one type, the same everywhere.
    Unknown(usize),
    Constructor(&'static str, Vec<Type>),
}

impl Type {
    /// A constructor with no arguments.
    pub fn base(name: &'static str) -> Type {
        Type::Constructor(name, vec![])
    }

    /// `from -> to`.
    pub fn arrow(from: Type, to: Type) -> Type {
        Type::Constructor("->", vec![from, to])
    }

    /// `Reply(answer)`.
    pub fn reply(answer: Type) -> Type {
        Type::Constructor("Reply", vec![answer])
    }

    /// The field that holds a `value`.
    pub fn present(value: Type) -> Type {
        Type::Constructor("present", vec![value])
    }

    /// The record that has `field(Some(label))` at each label and `field(None)` at all others.
    pub fn record(field: impl FnMut(Option<&'static str>) -> Type) -> Type {
        let labels = LABELS.into_iter().map(Some).chain([None]);
        Type::Constructor("record", labels.map(field).collect())
    }

    /// This type with `image(v)` in place of each variable `v`.
    pub fn substitute(&self, image: &mut impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Constructor(head, parts) => {
                let parts = parts.iter().map(|part| part.substitute(image));
                Type::Constructor(head, parts.collect())
            }
            variable => image(variable),
        }
    }

    /// Whether some variable passes `test`.
    pub fn any_variable(&self, test: &impl Fn(&Type) -> bool) -> bool {
        match self {
            Type::Constructor(_, parts) => parts.iter().any(|part| part.any_variable(test)),
            variable => test(variable),
        }
    }
}

/// Numbers keys in order of first appearance.
pub fn number<K: PartialEq>(seen: &mut Vec<K>, key: K) -> usize {
    seen.iter().position(|it| *it == key).unwrap_or_else(|| {
        seen.push(key);
        seen.len() - 1
    })
}

/// Named schemes. Two typings are equal when they differ only in the names of their variables.
#[derive(Clone, PartialEq)]
pub struct Typing(Vec<(String, Type)>);

/// The name of the line that holds the type of the process.
pub const PROCESS: &str = "-";

impl Typing {
    /// The typing with these lines, in this order.
    pub fn new(lines: impl IntoIterator<Item = (String, Type)>) -> Typing {
        let mut unknowns = Vec::new();
        let renumber = |(name, scheme): (String, Type)| {
            let mut generics = Vec::new();
            let scheme = scheme.substitute(&mut |variable| match variable {
                Type::Generic(_) => Type::Generic(number(&mut generics, variable.clone())),
                _ => Type::Unknown(number(&mut unknowns, variable.clone())),
            });
            (name, scheme)
        };
        Typing(lines.into_iter().map(renumber).collect())
    }

    /// Whether, for one choice of its unknowns, each scheme here has that of `other` as an instance.
    pub fn is_at_least_as_general_as(&self, other: &Typing) -> bool {
        let mut unknowns = HashMap::new();
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|(general, special)| {
                general.0 == special.0 && matches(&general.1, &special.1, &mut HashMap::new(), &mut unknowns)
            })
    }
}

type Images<'a> = HashMap<usize, &'a Type>;

fn matches<'a>(general: &Type, special: &'a Type, generics: &mut Images<'a>, unknowns: &mut Images<'a>) -> bool {
    match (general, special) {
        (Type::Generic(v), _) => *generics.entry(*v).or_insert(special) == special,
        (Type::Unknown(v), _) => {
            !special.any_variable(&|it| matches!(it, Type::Generic(_)))
                && *unknowns.entry(*v).or_insert(special) == special
        }
        (Type::Constructor(f, left), Type::Constructor(g, right)) => {
            let mut pairs = left.iter().zip(right);
            f == g && pairs.all(|(s, t)| matches(s, t, generics, unknowns))
        }
        _ => false,
    }
}

/// What is known of a program in one system.
#[derive(Clone, PartialEq)]
pub enum Answer {
    Typable(Typing),
    Untypable,
    /// A bound was reached first.
    Unknown,
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Type::Generic(v) => write!(f, "'{v}"),
            Type::Unknown(v) => write!(f, "'_{v}"),
            Type::Constructor(head, parts) => match (*head, &parts[..]) {
                (_, []) => f.write_str(head),
                ("->", [from, to]) => write!(f, "({from} -> {to})"),
                _ => write!(f, "{head}({})", commas(parts)),
            },
        }
    }
}

impl Display for Answer {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Answer::Typable(Typing(lines)) => {
                let lines = lines.iter().map(|(name, it)| format!("{name} : {it}"));
                f.write_str(&commas(lines))
            }
            Answer::Untypable => f.write_str("untypable"),
            Answer::Unknown => f.write_str("unknown"),
        }
    }
}
