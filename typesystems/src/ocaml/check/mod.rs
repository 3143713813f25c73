//! The checker. Expected types flow down, in OCaml's order, since that order decides which label is
//! chosen and where an error is found. An error is recorded, and checking goes on.
//!
//! | folder | job |
//! |---|---|
//! | `terms` | expressions, patterns and `let` |
//! | `types` | written types and declarations; between templates and the graph |
//! | `annotations` | the annotations that OCaml needs for polymorphic recursion |
//! | `modules` | structures, signatures and functors; the meaning of paths and names |

mod annotations;
mod attempts;
pub(super) mod choices;
mod errors;
mod listing;
pub(super) mod modules;
mod probes;
mod terms;
pub(super) mod types;

use std::borrow::Cow;
use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxBuildHasher;

pub use self::annotations::{BindingLayout, NeededAnnotation};
use self::attempts::Attempt;
use self::choices::Choices;
pub use self::listing::{Definition, Listing};
use self::modules::Modules;
use self::modules::scope::Scope;
pub use self::probes::{HoleTypes, Inspector, Probe, Question};
use self::terms::locals::Local;
use self::types::instances::Instances;
use super::error::{Error, Severity};
use super::model::path::{NO_ARGUMENT, Path, Paths};
use super::model::signature::{Declaration, DeclarationId, ModuleType, Value, ValueId};
use super::model::template::{Template, Templates};
use super::syntax::Item;
use super::write::DeclaredTypes;
use super::{Options, UnitId, Units};
use crate::engine::Engine;
use crate::engine::site::{Name, Names, Place};
use crate::engine::watch::{Event, Watch};
use crate::notation::{Constructor, Variable};
use crate::text::{Span, Symbol, Symbols, reserve_symbols};
use crate::types::Types;

/// Room is made beforehand for an item of this many bytes or more, and for at most so many bytes.
const LARGE_ITEM: usize = 1 << 12;
const MOST_RESERVED: usize = 1 << 22;
/// What a program uses of the library takes as much room as this many bytes.
const LEAST_RESERVED: usize = 1 << 13;
/// Unused room for symbols does cost: a hash table touches all its pages.
const MOST_RESERVED_SYMBOLS: usize = 28_000;

/// A text to check.
#[derive(Clone, Copy, Debug, Default)]
pub struct File {
    /// Its unit, if it is a part of a project.
    pub unit: Option<UnitId>,
    /// Whether it is a signature, as an `.mli` file is.
    pub is_interface: bool,
    /// Its length. The limits on types and on work grow with it.
    pub bytes: usize,
}

/// What checking a file found.
#[derive(Clone, Debug, Default)]
pub struct Checked {
    /// The errors, in the order in which they were found. A definition has at most one type error.
    pub errors: Vec<Error>,
    /// Whether the checker gave up so often that it left definitions unexamined.
    pub cut_short: bool,
    /// The top-level definitions that have a type only by polymorphic recursion, by the places of their items.
    pub beyond_ocaml: Vec<Span>,
    /// Whether a `let` has generalised a variable that the value restriction would hold back.
    pub generalises_expansive: bool,
}

impl Checked {
    /// The worst that an error says, if there is one.
    pub fn severity(&self) -> Option<Severity> {
        self.errors.iter().map(|error| error.kind.severity()).max()
    }
}

/// Checks files, an item at a time: [`Checker::start`], [`Checker::item`] for each item, [`Checker::finish`].
/// The units that one file has read serve the next.
pub struct Checker<'a> {
    pub(super) options: Options,
    units: &'a dyn Units,
    pub(super) engine: Engine<'a>,
    pub(super) tables: Tables,
    pub(super) templates: Templates,
    pub(super) values: IndexVec<ValueId, Value>,
    pub(super) declarations: IndexVec<DeclarationId, Rc<Declaration>>,
    scope: Scope,
    pub(super) modules: Modules,
    instances: Instances,
    attempt: Attempt,
    pub(super) choices: Choices,
    progress: Progress,
    inspector: Option<&'a mut dyn Inspector>,
}

/// What is known of the current file so far.
#[derive(Default)]
struct Progress {
    checked: Checked,
    /// Its name for itself, and its signature once it is finished.
    module: Option<(Path, ModuleType)>,
    /// The top-level expressions, with their types.
    expressions: Vec<(Span, Option<Template>, Option<Symbol>)>,
    declared_types: DeclaredTypes,
    /// Whether something has used a scheme more general than OCaml's, where OCaml's rule was not tried first.
    uses_general_scheme: bool,
    give_ups: usize,
    /// The solver's steps on the definitions that it refuted.
    refuting_steps: u64,
    pictured_names: usize,
    notes: annotations::Notes,
}

/// What the numbers that the engine sees stand for.
pub(super) struct Tables {
    pub symbols: Symbols,
    pub paths: Paths,
    /// The rest last as long as the graph.
    places: Vec<Span>,
    locals: IndexVec<Name, Local>,
    rigids: IndexVec<Variable, Rigid>,
}

/// A rigid variable.
#[derive(Clone, Copy)]
struct Rigid {
    name: Symbol,
    kind: RigidKind,
    /// The path by which messages name it.
    shown_as: Option<Path>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RigidKind {
    /// The `'a` of `'a. t`.
    Quantified,
    /// The `a` of `(type a)`.
    Abstract,
    /// A type that a constructor hides.
    Existential,
}

impl Names for Tables {
    fn span(&self, place: Place) -> Option<Span> {
        self.places.get(place.0 as usize).copied()
    }

    fn reference(&self, name: Name) -> (&str, Span) {
        let word = self.locals[name].word;
        (self.symbols.resolve(&word.symbol), word.span)
    }

    fn constructor(&self, constructor: Constructor) -> Cow<'_, str> {
        self.paths.text(constructor, &self.symbols).into()
    }

    fn variable(&self, variable: Variable) -> &str {
        self.symbols.resolve(&self.rigids[variable].name)
    }

    fn label(&self, label: Symbol) -> &str {
        self.symbols.resolve(&label)
    }
}

impl<'a> Checker<'a> {
    /// A checker that finds other modules among `units`. `watch` hears the engine's events.
    pub fn new(options: Options, units: &'a dyn Units, watch: Watch<'a>) -> Checker<'a> {
        let mut symbols = Symbols::with_hasher(FxBuildHasher);
        let mut paths = Paths::new();
        let modules = Modules::new(&mut paths, &mut symbols, units);
        let mut checker = Checker {
            options,
            units,
            attempt: Attempt::new(&watch),
            engine: Engine::new(options.settings, 0, watch),
            tables: Tables { symbols, paths, places: Vec::new(), locals: IndexVec::new(), rigids: IndexVec::new() },
            templates: Templates::default(),
            values: IndexVec::new(),
            declarations: IndexVec::new(),
            scope: Scope::default(),
            modules,
            instances: Instances::default(),
            choices: Choices::default(),
            progress: Progress::default(),
            inspector: None,
        };
        checker.engine.graph.no_argument = Some(NO_ARGUMENT);
        checker.follow_module_rules();
        checker
    }

    /// Where the parser interns the names of the next item.
    pub fn symbols(&mut self) -> &mut Symbols {
        &mut self.tables.symbols
    }

    /// Starts on a file.
    pub fn start(&mut self, file: File) {
        self.progress = Progress::default();
        // A term takes two bytes or more.
        self.engine.allow_for(file.bytes / 2);
        // To grow a table is to copy its unused room too, so only a new checker makes any.
        if self.values.is_empty() {
            self.make_room(file.bytes);
        }
        self.start_file(file);
    }

    /// Makes room in a new checker for files of so many bytes in all, and for the library.
    pub fn make_room(&mut self, bytes: usize) {
        let room = bytes.clamp(LEAST_RESERVED, MOST_RESERVED);
        self.tables.paths.reserve(room / 32);
        self.templates.ops.reserve(room / 2);
        self.values.reserve(room / 16);
        self.scope.reserve(room / 8);
        reserve_symbols(&mut self.tables.symbols, (room / 24).min(MOST_RESERVED_SYMBOLS));
    }

    /// Makes room for the types of a large item. Room that stays unused costs nothing, and growing costs a copy.
    fn make_room_for(&mut self, item: Span) {
        let room = item.range().len().min(MOST_RESERVED);
        if room >= LARGE_ITEM {
            self.engine.graph.reserve(room);
            self.tables.locals.reserve(room / 8);
        }
    }

    /// Checks the next item of the file.
    pub fn item(&mut self, item: &Item) {
        self.choices.clear();
        self.check_item(item);
        self.drop_graph();
    }

    /// Ends the file.
    pub fn finish(&mut self) -> Checked {
        self.progress.module = Some(self.finish_file());
        self.drop_graph();
        if self.attempt.watched.statistics {
            let event = Event::Statistics(self.attempt.statistics);
            _ = self.engine.solver.watch.tell(&event, &Types::new(), &self.tables);
        }
        std::mem::take(&mut self.progress.checked)
    }

    pub(super) fn finished_type(&self) -> Option<ModuleType> {
        self.progress.module.as_ref().map(|module| module.1.clone())
    }

    pub(super) fn declared_types(&self) -> &DeclaredTypes {
        &self.progress.declared_types
    }

    pub(super) fn text(&self, symbol: Symbol) -> &str {
        self.tables.symbols.resolve(&symbol)
    }

    pub(super) fn path_text(&self, path: Path) -> String {
        self.tables.paths.text(path, &self.tables.symbols)
    }

    /// The engine's number for a place. Only a careful attempt, which can report errors, keeps them.
    #[inline]
    fn place(&mut self, span: Span) -> Place {
        if !self.attempt.rules.is_careful {
            return Place::NONE;
        }
        self.tables.places.push(span);
        Place(self.tables.places.len() as u32 - 1)
    }
}
