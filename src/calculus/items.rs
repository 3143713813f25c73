//! Prints the items and annotations of the explicitly typed calculi. Written types keep their abbreviations.

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::notation::{Constructor, TypeId, Variable};

use super::written::as_inferred;
use crate::text::Language;
use crate::text::types::{TypeWriter, write_type_name};

/// The type that its binder gives a name.
pub(crate) fn annotation(program: &Program, name: Name, language: Language) -> Option<String> {
    program.names[name].annotation.map(|scheme| type_text(program, scheme.body, language))
}

/// The `type` and `val` items, and the `;;` after them. `word` writes a name.
pub(crate) fn items(program: &Program, language: Language, word: fn(&str) -> String) -> String {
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

/// A `type` item, up to its `=`.
pub(crate) fn type_head(program: &Program, constructor: Constructor) -> String {
    let info = &program.notation.constructors[constructor];
    let spelling = |&parameter: &Variable| format!("'{}", program.text(program.notation.variables[parameter].spelling));
    let parameters = info.parameters.iter().map(spelling).collect::<Vec<_>>().join(", ");
    let mut head = match info.parameters.len() {
        0 => "type ".to_owned(),
        1 => format!("type {parameters} "),
        _ => format!("type ({parameters}) "),
    };
    write_type_name(program.text(info.spelling), &mut head);
    head
}
