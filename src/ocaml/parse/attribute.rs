//! The few attributes that OCaml counts as a part of a signature. The lexer passes over all attributes.

use blue_typesystems::ocaml::syntax::{Type, TypeKind};
use blue_typesystems::text::Span;

use super::{Parser, scan};

/// The names of the attributes in `text` that start with `opener`, without the prefix `ocaml.`.
fn names<'t>(text: &'t str, opener: &'t str) -> impl Iterator<Item = &'t str> {
    text.split(opener).skip(1).map(|rest| {
        let rest = rest.trim_start();
        let name = rest.strip_prefix("ocaml.").unwrap_or(rest);
        &name[..scan::run(name, 0, scan::is_word)]
    })
}

impl<'a> Parser<'_, 'a> {
    /// The names of the item attributes before the current token.
    fn item_attributes(&self) -> impl Iterator<Item = &str> {
        let start = self.cursor.previous.end as usize;
        let end = if self.cursor.follows_item_attribute() { scan::blanks(self.cursor.source, start) } else { start };
        names(&self.cursor.source[start..end], "[@@")
    }

    /// How the type that has just ended is stored.
    pub(super) fn storage_attributes(&self) -> &'static str {
        let known = |name| match name {
            "unboxed" => Some(" [@@unboxed]"),
            "immediate" => Some(" [@@immediate]"),
            "immediate64" => Some(" [@@immediate64]"),
            _ => None,
        };
        self.item_attributes().find_map(known).unwrap_or_default()
    }

    /// How the primitive that has just ended is called.
    pub(super) fn call_attributes(&self) -> &'a str {
        let known = self.item_attributes().filter(|name| matches!(*name, "noalloc" | "unboxed" | "untagged"));
        self.arena.alloc_str(&known.map(|name| format!(" [@@{name}]")).collect::<String>())
    }

    /// How each parameter of a primitive is passed, and then its result. The type ends before `end`.
    pub(super) fn representations(&self, mut ty: &Type, end: Span) -> &'a str {
        let between = |start: u32, end: u32| {
            let text = self.cursor.source.get(start as usize..end as usize).unwrap_or_default();
            let known = |name| match name {
                "unboxed" => Some('b'),
                "untagged" => Some('t'),
                _ => None,
            };
            names(text, "[@").find_map(known).unwrap_or('-')
        };
        let mut representations = String::new();
        while let TypeKind::Arrow(_, [parameter, result]) = ty.kind {
            representations.push(between(parameter.span.start, result.span.start));
            ty = result;
        }
        representations.push(between(ty.span.start, end.start));
        self.arena.alloc_str(&representations)
    }
}
