//! The names of types in a listing or a message: each by its path from the top of the file.

use rustc_hash::FxHashMap;

use super::types::Naming;
use crate::ocaml::check::Tables;
use crate::ocaml::model::path::{Path, PathKind};
use crate::text::Symbol;

/// Tells apart two types of one name.
pub(crate) struct Namer<'a> {
    tables: &'a Tables,
    /// The program's own types, by their names.
    declared: &'a FxHashMap<String, Vec<Path>>,
    /// Whether a type that a later one of its name hides is numbered even where it stands alone.
    is_dialogue: bool,
    names: FxHashMap<Path, String>,
    /// How many types have been met under each name.
    taken: FxHashMap<String, usize>,
}

impl<'a> Namer<'a> {
    pub fn new(tables: &'a Tables, declared: &'a FxHashMap<String, Vec<Path>>, is_dialogue: bool) -> Namer<'a> {
        Namer { tables, declared, is_dialogue, names: FxHashMap::default(), taken: FxHashMap::default() }
    }

    fn first_name(&mut self, path: Path) -> String {
        let text = self.tables.paths.text(path, &self.tables.symbols);
        let namesakes = self.declared.get(&text).map_or(&[][..], Vec::as_slice);
        if self.tables.paths.is_library(path) && !namesakes.is_empty() {
            return through_stdlib(&text);
        }
        let age = namesakes.iter().position(|&other| other == path).filter(|&position| position + 1 < namesakes.len());
        if let Some(age) = age
            && self.is_dialogue
        {
            return format!("{text}/{}", age + 1);
        }
        let count = self.taken.entry(text.clone()).or_default();
        *count += 1;
        if *count > 1 { format!("{text}/{count}") } else { text }
    }
}

/// A name for a type of the library that works where the program has taken its own.
pub(crate) fn through_stdlib(name: &str) -> String {
    let module = match name {
        "array" | "bool" | "bytes" | "char" | "float" | "int" | "int32" | "int64" | "list" | "nativeint" | "option"
        | "string" | "unit" => name[..1].to_ascii_uppercase() + &name[1..],
        "lazy_t" => "Lazy".to_owned(),
        "exn" => "Printexc".to_owned(),
        "eff" => "Effect".to_owned(),
        "floatarray" => "Float.Array".to_owned(),
        "extension_constructor" => "Obj.Extension_constructor".to_owned(),
        "continuation" => return "Stdlib.Effect.Deep.continuation".to_owned(),
        _ => return format!("Stdlib.{name}"),
    };
    format!("Stdlib.{module}.t")
}

impl Naming for Namer<'_> {
    fn kind(&self, path: Path) -> PathKind {
        self.tables.paths[path].kind
    }

    fn symbol(&self, symbol: Symbol) -> &str {
        self.tables.symbols.resolve(&symbol)
    }

    fn write_path(&mut self, path: Path, out: &mut String) {
        match self.names.get(&path) {
            Some(name) => out.push_str(name),
            None => {
                let name = self.first_name(path);
                out.push_str(&name);
                self.names.insert(path, name);
            }
        }
    }
}
