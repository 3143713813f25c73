//! Declarations, signatures and module types.
//!
//! A signature has a name for itself, and its items refer to each other through that name:
//! `sig type t val x : t end` is `sig(s) type t val x : s.t end`. So the members of a module `M` are
//! the items with `M` put for `s`. Such a change is only noted, as a step, and is made on each item
//! that is asked for: `Map.Make` has forty values, and a file uses five.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use index_vec::define_index_type;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::path::{Meaning, Path, path_bit};
use super::template::Template;
use super::variance::Variance;
use crate::ocaml::Space;
use crate::text::{Span, Symbol};

define_index_type! {
    pub(crate) struct ValueId = u32;
}

define_index_type! {
    pub(crate) struct DeclarationId = u32;
}

/// A place in the text being checked, or in the interface of a unit.
#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub unit: Option<Path>,
    pub span: Span,
}

/// A value that has left the graph.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    /// Its scheme.
    pub scheme: Template,
    /// The scheme that OCaml gives it, if polymorphic recursion has found a more general one.
    pub ocaml_scheme: Option<Template>,
    pub primitive: Option<Primitive>,
    /// Whether it is the library's, and its type has yet to be read. `item_at` gives no such value.
    pub is_unread: bool,
    /// Whether its definition has an error.
    pub has_failed: bool,
    /// A failed value that was taken to have any type on the way to this one.
    pub assumes: Option<Symbol>,
    /// The name that its definition binds.
    pub location: Location,
}

impl Value {
    pub fn new(scheme: Template, location: Location) -> Value {
        Value {
            scheme,
            ocaml_scheme: None,
            primitive: None,
            is_unread: false,
            has_failed: false,
            assumes: None,
            location,
        }
    }
}

/// What an `external` names.
#[derive(Clone, Copy)]
pub(crate) struct Primitive {
    /// Its first string.
    pub name: Symbol,
    /// All its strings, as written.
    pub strings: Symbol,
    /// Its attributes on how it is called, such as `[@@noalloc]`, which OCaml counts as a part of its signature.
    pub attributes: Symbol,
    /// For each parameter and then the result: `b` if it is unboxed, `t` if it is untagged, and else `-`.
    pub representations: Symbol,
}

/// A declared type. In its templates the first variables are its parameters.
#[derive(Clone)]
pub(crate) struct Declaration {
    /// One for each parameter.
    pub variances: SmallVec<[Variance; 2]>,
    pub constraints: Vec<[Template; 2]>,
    pub manifest: Option<Template>,
    pub is_private: bool,
    pub kind: Kind,
    /// Its attributes on how it is stored, such as `[@@unboxed]`, which OCaml counts as a part of its signature.
    pub attributes: &'static str,
    /// The position of each constructor or field.
    pub positions: Positions,
}

/// Names with their positions, sorted by name.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Positions(Option<Rc<[(Symbol, u32)]>>);

impl Positions {
    fn of(names: impl Iterator<Item = Symbol>) -> Positions {
        let mut positions: SmallVec<[(Symbol, u32); 8]> = names.zip(0..).collect();
        positions.sort_unstable();
        Positions((!positions.is_empty()).then(|| positions.as_slice().into()))
    }

    fn entries(&self) -> &[(Symbol, u32)] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn get(&self, name: &Symbol) -> Option<&u32> {
        let entries = self.entries();
        entries.binary_search_by_key(name, |entry| entry.0).ok().map(|found| &entries[found].1)
    }

    pub fn contains_key(&self, name: &Symbol) -> bool {
        self.get(name).is_some()
    }

    pub fn keys(&self) -> impl Iterator<Item = &Symbol> {
        self.entries().iter().map(|entry| &entry.0)
    }

    pub fn len(&self) -> usize {
        self.entries().len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

#[derive(Clone)]
pub(crate) enum Kind {
    Abstract,
    Variant(Vec<DataConstructor>),
    Record(Vec<Field>),
    Extensible,
}

#[derive(Clone)]
pub(crate) struct DataConstructor {
    pub name: Symbol,
    pub arguments: SmallVec<[Template; 2]>,
    /// In place of arguments: a record type with the same parameters, whose fields it holds.
    pub inline_record: Option<Rc<Declaration>>,
    /// The result of a GADT's constructor. Its variables are its own.
    pub result: Option<Template>,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub name: Symbol,
    pub is_mutable: bool,
    /// The variables of a polymorphic field.
    pub quantified: Range<u32>,
    pub ty: Template,
    /// Where its type is written.
    pub location: Location,
}

impl Declaration {
    pub fn new(variances: SmallVec<[Variance; 2]>, kind: Kind) -> Declaration {
        let positions = match &kind {
            Kind::Variant(constructors) => Positions::of(constructors.iter().map(|it| it.name)),
            Kind::Record(fields) => Positions::of(fields.iter().map(|it| it.name)),
            Kind::Abstract | Kind::Extensible => Positions::default(),
        };
        Declaration {
            variances,
            constraints: Vec::new(),
            manifest: None,
            is_private: false,
            kind,
            attributes: "",
            positions,
        }
    }

    /// An abstract type of which nothing is known.
    pub fn opaque(arity: usize) -> Declaration {
        Declaration::new(SmallVec::from_elem(Variance::UNKNOWN, arity), Kind::Abstract)
    }

    pub fn arity(&self) -> usize {
        self.variances.len()
    }

    pub fn constructors(&self) -> &[DataConstructor] {
        if let Kind::Variant(constructors) = &self.kind { constructors } else { &[] }
    }

    pub fn fields(&self) -> &[Field] {
        if let Kind::Record(fields) = &self.kind { fields } else { &[] }
    }

    /// Where the names of its constructors or fields live.
    pub fn member_space(&self) -> Space {
        if matches!(self.kind, Kind::Record(_)) { Space::Label } else { Space::Constructor }
    }

    /// Whether it is `private t`, which is a type of its own that can be coerced to `t`.
    pub fn is_private_abbreviation(&self) -> bool {
        self.is_private && matches!(self.kind, Kind::Abstract) && self.manifest.is_some()
    }

    /// Whether two declarations can differ only in the types of their arguments and fields.
    pub fn has_shape_of(&self, other: &Declaration) -> bool {
        let same_constructor = |(one, other): (&DataConstructor, &DataConstructor)| {
            let same_record = match (&one.inline_record, &other.inline_record) {
                (Some(one), Some(other)) => one.has_shape_of(other),
                (one, other) => one.is_none() && other.is_none(),
            };
            same_record
                && one.arguments.len() == other.arguments.len()
                && one.result.is_some() == other.result.is_some()
        };
        std::mem::discriminant(&self.kind) == std::mem::discriminant(&other.kind)
            && self.positions == other.positions
            && self.arity() == other.arity()
            && self.fields().iter().zip(other.fields()).all(|(one, other)| one.is_mutable == other.is_mutable)
            && self.constructors().iter().zip(other.constructors()).all(same_constructor)
    }

    /// This declaration with each template replaced, but for the manifest.
    pub fn map_body(&self, replace: &mut dyn FnMut(Template) -> Template) -> Declaration {
        let mut copy = self.clone();
        copy.constraints.iter_mut().flatten().for_each(|side| *side = replace(*side));
        match &mut copy.kind {
            Kind::Variant(constructors) => {
                for DataConstructor { arguments, inline_record, result, .. } in constructors {
                    arguments.iter_mut().chain(result).for_each(|ty| *ty = replace(*ty));
                    inline_record.iter_mut().for_each(|record| *record = Rc::new(record.map_body(replace)));
                }
            }
            Kind::Record(fields) => fields.iter_mut().for_each(|field| field.ty = replace(field.ty)),
            Kind::Abstract | Kind::Extensible => {}
        }
        copy
    }
}

/// A constructor or a field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    /// The type that it belongs to.
    pub owner: Path,
    /// That type's declaration. An extension has one of its own, with itself as the only constructor.
    pub declaration: DeclarationId,
    pub position: u32,
}

#[derive(Clone)]
pub(crate) struct Item {
    pub name: Symbol,
    pub location: Location,
    pub kind: ItemKind,
    /// A number that the members of one recursive group share.
    pub group: Option<Path>,
    /// Whether it is found by name and is no part of the signature, as a value that the library has dropped.
    pub is_dropped: bool,
}

#[derive(Clone)]
pub(crate) enum ItemKind {
    Value(ValueId),
    Type(DeclarationId),
    /// A constructor of this extensible type.
    Extension(Path, DeclarationId),
    Module(ModuleType),
    ModuleType(Option<ModuleType>),
}

impl ItemKind {
    pub fn space(&self) -> Space {
        match self {
            ItemKind::Value(_) => Space::Value,
            ItemKind::Type(_) => Space::Type,
            ItemKind::Extension(..) => Space::Constructor,
            ItemKind::Module(_) => Space::Module,
            ItemKind::ModuleType(_) => Space::ModuleType,
        }
    }

    /// What the path of such an item means, if it has a path.
    pub fn meaning(&self) -> Option<Meaning> {
        match self {
            ItemKind::Type(declaration) => Some(Meaning::Type(*declaration)),
            ItemKind::Module(ty) => Some(Meaning::Module(ty.clone())),
            ItemKind::ModuleType(ty) => Some(Meaning::ModuleType(ty.clone())),
            ItemKind::Value(_) | ItemKind::Extension(..) => None,
        }
    }
}

#[derive(Clone)]
pub(crate) enum ModuleType {
    Named(Path),
    /// The type of `module M = N`: this very module.
    Alias(Path),
    Signature(Rc<Signature>),
    Functor(Rc<Functor>),
    /// The type of a module with an error. It matches everything.
    Broken,
}

pub(crate) struct Functor {
    /// `None` if it is generative.
    pub parameter: Option<(Path, ModuleType)>,
    pub result: ModuleType,
}

pub(crate) struct Signature {
    /// Its name for itself.
    pub this: Path,
    pub items: Rc<Items>,
    /// What has yet to be done to each item, in order.
    pub steps: Vec<Step>,
}

#[derive(Default)]
pub(crate) struct Items {
    pub list: Vec<Item>,
    pub index: OnceCell<Index>,
}

/// The positions of the items that bind each name, the one that is found first at the end.
/// Only constructors and labels can have several.
pub(crate) type Index = FxHashMap<(Space, Symbol), SmallVec<[u32; 2]>>;

#[derive(Clone)]
pub(crate) enum Step {
    Substitute(Rc<Substitution>),
    /// Makes each type equal to that of this module. With `aliases`, each module becomes an alias too.
    Strengthen {
        module: Path,
        aliases: bool,
    },
    /// Gives each value the scheme that OCaml gives it.
    AsOcaml,
}

/// Paths, and the paths that replace them.
pub(crate) struct Substitution {
    pub replacements: FxHashMap<Path, Path>,
    /// The least path that is replaced. No lesser path can hold one.
    pub least: Path,
    /// The [bit](path_bit) of each path that is replaced.
    pub bits: u64,
}

impl Step {
    pub fn substitution(&self) -> Option<&Substitution> {
        if let Step::Substitute(substitution) = self { Some(substitution) } else { None }
    }

    pub fn substitute(pairs: impl IntoIterator<Item = (Path, Path)>) -> Step {
        let replacements: FxHashMap<Path, Path> = pairs.into_iter().collect();
        let least = replacements.keys().copied().min().unwrap_or(Path::from_raw(0));
        let bits = replacements.keys().fold(0, |bits, &path| bits | path_bit(path));
        Step::Substitute(Rc::new(Substitution { replacements, least, bits }))
    }
}

impl ModuleType {
    pub fn signature(this: Path, list: Vec<Item>) -> ModuleType {
        let items = Rc::new(Items { list, index: OnceCell::new() });
        ModuleType::Signature(Rc::new(Signature { this, items, steps: Vec::new() }))
    }

    pub fn functor(parameter: Option<(Path, ModuleType)>, result: ModuleType) -> ModuleType {
        ModuleType::Functor(Rc::new(Functor { parameter, result }))
    }
}

// Module types nest as deeply as the text does, and so are dropped on a stack that can grow.
impl Drop for Items {
    fn drop(&mut self) {
        crate::deep(|| self.list.clear());
    }
}

impl Drop for Functor {
    fn drop(&mut self) {
        crate::deep(|| (self.parameter, self.result) = (None, ModuleType::Broken));
    }
}
