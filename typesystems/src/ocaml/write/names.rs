//! The names of types in a listing or a message: each by its path from the top of the file.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::types::Naming;
use crate::ocaml::check::Tables;
use crate::ocaml::model::path::{Path, PathKind};
use crate::text::Symbol;

/// The program's own types, by how a message writes them.
#[derive(Default)]
pub(crate) struct DeclaredTypes(FxHashMap<Symbol, SmallVec<[Path; 2]>>);

impl DeclaredTypes {
    pub fn add(&mut self, path: Path, tables: &mut Tables) {
        let name = tables.paths.bare_name(path);
        let name = name.unwrap_or_else(|| tables.symbols.get_or_intern(tables.paths.text(path, &tables.symbols)));
        self.0.entry(name).or_default().push(path);
    }
}

/// Tells apart two types of one name.
pub(crate) struct Namer<'a> {
    tables: &'a Tables,
    declared: &'a DeclaredTypes,
    /// Whether a type that a later one of its name hides is numbered even where it stands alone.
    is_dialogue: bool,
    names: FxHashMap<Path, Cow<'a, str>>,
    /// How many types have been met under each name.
    taken: FxHashMap<Cow<'a, str>, usize>,
}

impl<'a> Namer<'a> {
    pub fn new(tables: &'a Tables, declared: &'a DeclaredTypes, is_dialogue: bool) -> Namer<'a> {
        Namer { tables, declared, is_dialogue, names: FxHashMap::default(), taken: FxHashMap::default() }
    }

    #[inline(never)]
    fn first_name(&mut self, path: Path) -> Cow<'a, str> {
        let Tables { paths, symbols, .. } = self.tables;
        let bare_name = paths.bare_name(path);
        let text = bare_name.map_or_else(|| Cow::from(paths.text(path, symbols)), |name| symbols.resolve(&name).into());
        let namesakes = bare_name.or_else(|| symbols.get(&text)).and_then(|name| self.declared.0.get(&name));
        let namesakes = namesakes.map_or(&[][..], SmallVec::as_slice);
        if paths.is_library(path) && !namesakes.is_empty() {
            return through_stdlib(&text).into();
        }
        let age = namesakes.iter().position(|&other| other == path).filter(|&position| position + 1 < namesakes.len());
        if let Some(age) = age
            && self.is_dialogue
        {
            return format!("{text}/{}", age + 1).into();
        }
        let count = self.taken.entry(text.clone()).or_default();
        *count += 1;
        if *count > 1 { format!("{text}/{count}").into() } else { text }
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
