//! Prints the items and annotations of the explicitly typed calculi. Written types keep their abbreviations.

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::notation::TypeId;

use super::Language;
use super::blue::{as_inferred, type_head};
use super::types::TypeWriter;

/// The type that its binder gives a name.
pub(super) fn annotation(program: &Program, name: Name, language: Language) -> Option<String> {
    program.names[name].annotation.map(|scheme| type_text(program, scheme.body, language))
}

/// The `type` and `val` items, and the `;;` after them. `word` writes a name.
pub(super) fn items(program: &Program, language: Language, word: fn(&str) -> String) -> String {
    let types = program.notation.constructors.iter_enumerated().filter_map(|(constructor, info)| {
        Some(format!("{} = {}\n", type_head(program, constructor), type_text(program, info.expansion?, language)))
    });
    let vals = program.free.iter().filter_map(|&name| {
        Some(format!("val {} : {}\n", word(program.spelling(name)), annotation(program, name, language)?))
    });
    let items: String = types.chain(vals).collect();
    if items.is_empty() { items } else { items + ";;\n" }
}

fn type_text(program: &Program, written: TypeId, language: Language) -> String {
    let (types, root) = as_inferred(program, written);
    TypeWriter::new(program, &types, language).scheme(root)
}
