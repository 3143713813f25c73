//! The values of a finished file, each with its type as text.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::Checker;
use super::types::instances::Variables;
use crate::engine::graph::{Exporter, TOP};
use crate::notation::Constructor;
use crate::ocaml::Space;
use crate::ocaml::error::Error;
use crate::ocaml::model::path::{Form, Path};
use crate::ocaml::model::signature::{ItemKind, ModuleType, Value};
use crate::ocaml::model::template::{Op, Template};
use crate::ocaml::write::{Namer, TypeWriter};
use crate::text::{Span, Symbol};
use crate::types::{Shape, TypeRef, Types};

/// After this many bytes of types in all, each further type is cut short.
const TOTAL_BYTES: usize = 64 << 20;

/// A top-level value that no later one hides, or a top-level expression.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name with the modules that hold it, as `M.f`. That of an expression is empty.
    pub name: SmolStr,
    /// The place of its name or of the expression; for a value from another unit, that of its item.
    pub span: Span,
    /// Its type with abbreviations expanded, unless it has an error.
    pub ty: Option<SmolStr>,
    /// A failed value that was taken to have any type on the way to this one.
    pub assumes: Option<String>,
    /// The strings of an `external`, as written.
    pub primitive: Option<String>,
    /// Its type in [`Listing::types`], if the settings ask for detail.
    pub shape: Option<TypeRef>,
}

/// The definitions of a file.
#[derive(Clone, Debug)]
pub struct Listing<T = Definition> {
    /// The values, in the order of the signature.
    pub values: Vec<T>,
    /// The expressions, in order.
    pub expressions: Vec<T>,
    /// The nodes of the shapes.
    pub types: Types,
    /// The name of each constructor in the shapes. Another checker has other numbers for the same names.
    pub constructors: Vec<(Constructor, String)>,
    /// Whether some type was cut short.
    pub is_cut: bool,
    /// The limits that listing met.
    pub errors: Vec<Error>,
}

/// A definition whose type is still a template.
pub(crate) struct Entry {
    pub name: SmolStr,
    pub span: Span,
    pub scheme: Option<Template>,
    assumes: Option<Symbol>,
    primitive: Option<Symbol>,
}

impl Checker<'_> {
    /// The definitions of the file that has just been finished.
    pub fn listing(&mut self) -> Listing {
        self.listing_as(|definition| definition)
    }

    /// The same, with each definition in the form that the caller keeps.
    pub fn listing_as<T>(&mut self, mut convert: impl FnMut(Definition) -> T) -> Listing<T> {
        let mut entries = self.listed_values();
        let values = entries.len();
        for (span, scheme, assumes) in std::mem::take(&mut self.progress.expressions) {
            let scheme = scheme.map(|scheme| self.expanded(scheme, span));
            entries.push(Entry { name: SmolStr::default(), span, scheme, assumes, primitive: None });
        }
        let (all, expressions, types, constructors, errors) = Default::default();
        let mut listing = Listing { values: all, expressions, types, constructors, is_cut: false, errors };
        let shapes = if self.options.settings.detail { self.shapes(&entries, &mut listing) } else { Vec::new() };
        let namer = Namer::new(&self.tables, &self.progress.declared_types, self.options.is_dialogue);
        let mut writer = TypeWriter::new(&self.templates, namer);
        let (mut written, mut line) = (0, String::new());
        listing.values.reserve(entries.len());
        for (position, Entry { name, span, scheme, assumes, primitive }) in entries.into_iter().enumerate() {
            let is_cut = written > TOTAL_BYTES;
            line.clear();
            let ty = scheme.map(|scheme| {
                writer.write_scheme(scheme, is_cut, &mut line);
                SmolStr::new(&line)
            });
            written += line.len();
            listing.is_cut |= is_cut;
            let text = |symbol: Symbol| self.text(symbol).to_owned();
            let (assumes, primitive) = (assumes.map(text), primitive.map(text));
            let shape = shapes.get(position).copied().flatten();
            listing.values.push(convert(Definition { name, span, ty, assumes, primitive, shape }));
        }
        listing.expressions = listing.values.split_off(values);
        listing.errors = std::mem::take(&mut self.progress.checked.errors);
        listing
    }

    /// The path of the file that has just been finished.
    pub(crate) fn file_module(&self) -> Option<Path> {
        self.progress.module.as_ref().map(|module| module.0)
    }

    /// Its values that no later one hides.
    pub(crate) fn listed_values(&mut self) -> Vec<Entry> {
        let mut entries = Vec::new();
        if let Some(this) = self.file_module() {
            let is_limit_reported = self.modules.is_out_of_work();
            self.list_values(this, &mut String::new(), None, &mut entries);
            if !is_limit_reported {
                self.spend(0, Span::default());
            }
        }
        entries
    }

    /// Lists the values of a module and of the structures in it. `outer` is the item that holds it.
    fn list_values(&mut self, module: Path, prefix: &mut String, outer: Option<Span>, entries: &mut Vec<Entry>) {
        let Some(signature) = self.members(module) else { return };
        entries.reserve(signature.items.list.len());
        for position in 0..signature.items.list.len() {
            let written = &signature.items.list[position];
            if written.is_dropped || !matches!(written.kind, ItemKind::Value(_) | ItemKind::Module(_)) {
                continue;
            }
            let item = self.item_at(&signature, position);
            let span = if item.location.unit.is_none() { item.location.span } else { outer.unwrap_or_default() };
            match item.kind {
                ItemKind::Value(value) => {
                    let Value { scheme, has_failed, assumes, primitive, .. } = self.values[value];
                    let has_failed =
                        has_failed || (!self.templates.cells.is_empty() && self.templates.has_escaped_cell(scheme));
                    let scheme = (!has_failed).then(|| self.expanded(scheme, span));
                    let word = self.text(item.name);
                    let name = if prefix.is_empty() { word.into() } else { [prefix, word].concat().into() };
                    entries.push(Entry { name, span, scheme, assumes, primitive: primitive.map(|it| it.strings) });
                }
                ItemKind::Module(ModuleType::Signature(_) | ModuleType::Named(_)) if self.spend(1, span) => {
                    let length = prefix.len();
                    prefix.extend([self.text(item.name), "."]);
                    let redefined = self.modules.redefined.get(&item.name).copied().filter(|_| outer.is_none());
                    let inner = redefined.unwrap_or_else(|| self.tables.paths.member(module, Space::Module, item.name));
                    crate::deep(|| self.list_values(inner, prefix, Some(span), entries));
                    prefix.truncate(length);
                }
                _ => {}
            }
        }
    }

    /// A scheme with no abbreviation left in it.
    pub(crate) fn expanded(&mut self, scheme: Template, span: Span) -> Template {
        let is_normal = |op: &Op| match *op {
            Op::Apply(path, _) => self.tables.paths[path].form == Form::Normal(path),
            Op::Variable(_) | Op::Name(_) => true,
            Op::Cell(_) | Op::Variant(_) => false,
        };
        if self.templates.get(scheme).iter().all(is_normal) {
            return scheme;
        }
        self.engine.level = TOP + 1;
        let ty = self.instance(scheme, &mut Variables::default(), span);
        self.claim_cells();
        let expanded = self.freeze(ty, TOP, span);
        self.forget_graph();
        expanded
    }

    /// Exports all the types from one graph, so that they share their weak variables.
    fn shapes<T>(&mut self, entries: &[Entry], listing: &mut Listing<T>) -> Vec<Option<TypeRef>> {
        self.engine.level = TOP + 1;
        let instance = |entry: &Entry| Some(self.instance(entry.scheme?, &mut Variables::default(), entry.span));
        let types: Vec<_> = entries.iter().map(instance).collect();
        let mut exporter = Exporter::for_answer(&mut self.engine.graph, &mut listing.types);
        let shapes = types.into_iter().map(|ty| Some(exporter.export(ty?))).collect();
        self.forget_graph();
        let mut seen = FxHashSet::default();
        for shape in &listing.types {
            if let Shape::Apply(constructor, _) = *shape
                && seen.insert(constructor)
            {
                listing.constructors.push((constructor, self.path_text(constructor)));
            }
        }
        shapes
    }
}
