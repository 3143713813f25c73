//! The annotation `'a. t` of a definition.

use rustc_hash::FxHashMap;

use super::types::{Context, Naming, TypeWriter};
use crate::ocaml::check::Tables;
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::template::{Template, Templates};
use crate::text::Symbol;

/// Names that have been chosen beforehand.
struct Chosen<'a> {
    tables: &'a Tables,
    names: &'a FxHashMap<Path, Option<String>>,
}

impl Naming for Chosen<'_> {
    fn kind(&self, path: Path) -> PathKind {
        self.tables.paths[path].kind
    }

    fn symbol(&self, symbol: Symbol) -> &str {
        self.tables.symbols.resolve(&symbol)
    }

    fn write_path(&mut self, path: Path, out: &mut String) {
        out.extend(self.names.get(&path).and_then(Option::as_deref));
    }
}

/// A type with its quantifier, unless it has more than `most_nodes` as a tree. Each of its paths has a name.
///
/// A name after `as` that is not quantified is shared by a whole item. So each gets a letter of its own,
/// after the `letters` that are taken.
pub(crate) fn annotation(
    tables: &Tables,
    templates: &Templates,
    names: &FxHashMap<Path, Option<String>>,
    quantified: &[u32],
    ty: Template,
    most_nodes: u32,
    letters: &mut u32,
) -> Option<String> {
    let (mut writer, mut out) = (TypeWriter::new(templates, Chosen { tables, names }), String::new());
    for (position, &number) in quantified.iter().enumerate() {
        writer.write_variable(number, &mut out);
        out.push_str(if position + 1 < quantified.len() { " " } else { ". " });
    }
    let (variables, count) = writer.set_variables_aside();
    writer.take_variables_back((variables, count.max(*letters)));
    writer.write(ty, Context::Whole, most_nodes, &mut out);
    *letters = writer.set_variables_aside().1;
    let is_cut = out.contains('…');
    (!is_cut).then_some(out)
}
