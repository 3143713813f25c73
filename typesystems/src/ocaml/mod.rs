//! OCaml: its syntax tree, and a checker that is a client of the engine.
//!
//! ```text
//! syntax ──→ check ──→ model: paths, templates, signatures ──→ write: types and signatures as text
//!              │ ↑
//!             engine: the graph of one item
//! ```
//!
//! A [`Checker`] takes the items of a file one at a time. It types each in the engine's graph, keeps
//! the result as templates, and drops the graph.

mod check;
pub mod direct;
pub mod error;
mod model;
pub mod recursion;
pub mod syntax;
mod translate;
mod write;

use bumpalo::Bump;

pub use self::check::{
    BindingLayout, Checked, Checker, Definition, File, HoleTypes, Inspector, Listing, NeededAnnotation, Probe, Question,
};
use self::syntax::Item;
pub use self::translate::{Translation, Translator};
pub use self::write::traced_types;
use crate::Settings;
use crate::text::Symbols;

/// The kinds of thing that a name can stand for. Each has its own names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    /// `x`
    Value,
    /// `Some`, `Not_found`
    Constructor,
    /// A field of a record.
    Label,
    /// `t`
    Type,
    /// `M`
    Module,
    /// `S`
    ModuleType,
}

/// All that decides what the checker does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The type system and its variations.
    pub settings: Settings,
    /// Generalise only what OCaml's relaxed value restriction allows.
    pub value_restriction: bool,
    /// The items are the entries of a dialogue: a later one may declare a type or a module again.
    pub is_dialogue: bool,
    /// Keep what the checker chose at each place, for a translation.
    pub keeps_choices: bool,
    /// Find the annotations that OCaml needs, for [`Checker::annotations`].
    pub finds_annotations: bool,
}

index_vec::define_index_type! {
    /// A compilation unit of a project. Several may have one name.
    pub struct UnitId = u32;
}

impl UnitId {
    const PREFIX: &str = "Unit'";

    /// How a printed interface names it. No other unit, and no module of the library, has that name.
    pub fn printed_name(self) -> String {
        format!("{}{}", UnitId::PREFIX, self.index())
    }

    fn from_printed_name(name: &str) -> Option<UnitId> {
        name.strip_prefix(UnitId::PREFIX)?.parse().ok().map(UnitId::from_raw)
    }
}

/// A compilation unit.
#[derive(Clone, Copy, Debug)]
pub enum Unit<'a> {
    /// The library's, by its name.
    Library(&'a str),
    /// One value of the library's, by its [text](syntax::UnreadValue::text).
    LibraryValue(&'a str),
    /// A project's.
    Project(UnitId),
}

/// The compilation units that a program can name.
pub trait Units {
    /// The names of the library's units.
    fn library(&self) -> Vec<&str>;

    /// The project's unit that a free module name means within `user`, or within a file that is no unit.
    /// It hides the library's.
    fn find(&self, _user: Option<UnitId>, _name: &str) -> Option<UnitId> {
        None
    }

    /// The module name of a project's unit.
    fn name(&self, _unit: UnitId) -> &str {
        ""
    }

    /// The paths of the modules that are open at the start of a unit, as with `ocamlc -open`.
    fn opens(&self, _unit: UnitId) -> &[String] {
        &[]
    }

    /// The interface of a unit, or `None` if an error that is reported elsewhere has left it without one.
    fn read<'a>(&'a self, unit: Unit, symbols: &mut Symbols, arena: &'a Bump) -> Option<Interface<'a>>;
}

/// The signature of a compilation unit.
pub struct Interface<'a> {
    /// Its items.
    pub items: &'a [Item<'a>],
    /// More items, which are found when a program names them, and are no part of the signature.
    pub dropped: &'a [Item<'a>],
    /// Whether it names the project's units by [`UnitId::printed_name`], as [`Checker::ocaml_signature`] does.
    pub is_printed: bool,
}
