//! The types of the engine's events, in OCaml's notation.

use super::types::CUT_NODES;
use crate::engine::site::Names;
use crate::notation::Constructor;
use crate::types::{Shape, TypeRef, Types};

/// Writes types of one event. They share their variables, and each is cut to a length that reads.
pub fn traced_types(types: &Types, roots: &[TypeRef], names: &dyn Names) -> Vec<String> {
    let mut tracer = Tracer { types, names, unnumbered: Vec::new(), fuel: 0 };
    let write = |&root: &TypeRef| {
        tracer.fuel = CUT_NODES;
        tracer.text(root, 0)
    };
    roots.iter().map(write).collect()
}

struct Tracer<'a> {
    types: &'a Types,
    names: &'a dyn Names,
    /// The variables that the engine has given no number, in the order in which they were met.
    unnumbered: Vec<TypeRef>,
    fuel: u32,
}

fn letter(number: usize) -> String {
    let suffix = if number < 26 { String::new() } else { (number / 26).to_string() };
    format!("{}{suffix}", char::from(b'a' + (number % 26) as u8))
}

impl Tracer<'_> {
    /// `tightness` is 0 for a whole type, 1 left of an arrow and 2 for an operand.
    fn text(&mut self, ty: TypeRef, tightness: u8) -> String {
        if self.fuel == 0 {
            return "…".to_owned();
        }
        self.fuel -= 1;
        match &self.types[ty] {
            Shape::Numbered(number) => format!("'{}", letter(*number as usize)),
            Shape::Generic | Shape::Weak => {
                let position = self.unnumbered.iter().position(|&other| other == ty).unwrap_or(self.unnumbered.len());
                self.unnumbered.extend((position == self.unnumbered.len()).then_some(ty));
                if self.types[ty] == Shape::Weak {
                    format!("'_weak{}", position + 1)
                } else {
                    format!("'{}", letter(position))
                }
            }
            Shape::Rigid(variable) => format!("'{}", self.names.variable(*variable)),
            Shape::Apply(constructor, parts) => self.application(*constructor, parts, tightness),
            Shape::Record(fields, rest) => {
                let tags: Vec<String> = fields
                    .iter()
                    .map(|&(tag, field)| format!("`{}{}", self.names.label(tag), self.text(field, 0)))
                    .collect();
                format!("[{} {} ]", if rest.is_some() { ">" } else { "" }, tags.join(" | "))
            }
            Shape::Present(argument) => match &self.types[*argument] {
                Shape::Apply(crate::ocaml::model::path::NO_ARGUMENT, _) => String::new(),
                _ => format!(" of {}", self.text(*argument, 0)),
            },
            Shape::Absent => " absent".to_owned(),
            Shape::Elided => "…".to_owned(),
        }
    }

    fn application(&mut self, constructor: Constructor, parts: &[TypeRef], tightness: u8) -> String {
        let name = self.names.constructor(constructor);
        let mut list = |separator: &str, tightness: u8| {
            parts.iter().map(|&part| self.text(part, tightness)).collect::<Vec<_>>().join(separator)
        };
        let (text, needs_brackets) = match (name.strip_suffix("->"), parts) {
            (Some(label), &[parameter, result]) => {
                (format!("{label}{} -> {}", self.text(parameter, 1), self.text(result, 0)), tightness > 0)
            }
            _ if constructor == Constructor::TUPLE => (list(" * ", 2), tightness > 1),
            (_, []) => (name.into_owned(), false),
            (_, [_]) => (format!("{} {name}", list("", 2)), false),
            _ => (format!("({}) {name}", list(", ", 0)), false),
        };
        if needs_brackets { format!("({text})") } else { text }
    }
}
