//! Modules: what names and paths mean, and the rules of structures, signatures and functors.

mod constraints;
mod expressions;
mod hiding;
pub(super) mod history;
mod items;
mod matching;
mod meanings;
mod names;
mod packages;
mod recursive;
pub(crate) mod scope;
mod steps;
mod structure;
pub(crate) mod units;
mod unread;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::scope::Entity;
use self::structure::Structure;
use self::units::Project;
use self::unread::Unread;
use super::Checker;
use crate::engine::graph::{GROUND, Level};
use crate::ocaml::error::ErrorKind;
use crate::ocaml::model::path::{Form, PREDEFINED, Path, PathKind, Paths, STDLIB};
use crate::ocaml::model::signature::Location;
use crate::ocaml::model::template::CellId;
use crate::ocaml::{Space, UnitId, Units};
use crate::text::{Span, Symbol, Symbols};

/// The steps that the modules of a file may take: so many, and so many more for each of its bytes.
const WORK_LIMIT: (usize, usize) = (4_000_000, 100);
/// The unit that defines the type of formats. `Stdlib` needs it, so it cannot need `Stdlib`.
const FORMAT_BASICS: &str = "CamlinternalFormatBasics";

/// The types that the rules themselves mention.
#[derive(Clone, Copy)]
pub(crate) struct BuiltIn {
    pub int: Path,
    pub char: Path,
    pub string: Path,
    pub float: Path,
    pub bool: Path,
    pub unit: Path,
    pub exn: Path,
    pub array: Path,
    pub list: Path,
    pub option: Path,
    pub lazy: Path,
    pub int32: Path,
    pub int64: Path,
    pub nativeint: Path,
    pub effect: Path,
    pub continuation: Path,
    pub format: Path,
}

/// The primitives that OCaml types by rules of their own.
#[derive(Clone, Copy)]
pub(crate) struct Primitives {
    pub apply: Symbol,
    pub reverse_apply: Symbol,
    pub raise: [Symbol; 3],
}

/// Where the current module expression stands.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context {
    /// How messages name it.
    shown_as: Option<Path>,
    /// Whether the end of the file can reach it by that name.
    is_exported: bool,
    /// The recursive module that it defines, or a part of one.
    anchor: Option<Path>,
    /// The level of the expression that it is local to.
    scope: Level,
    in_applicative_functor: bool,
}

/// The text whose items are being checked.
#[derive(Clone, Copy, Default)]
struct Text {
    /// The unit whose interface it is, unless it is the file itself.
    unit: Option<Path>,
    /// The project's unit whose view of the others it has.
    user: Option<UnitId>,
    is_printed: bool,
}

pub(crate) struct Modules {
    /// The structures and signatures that enclose the current item, the outermost first.
    structures: Vec<Structure>,
    context: Context,
    text: Text,
    /// Whether the text is the library's, which needs no checking; and whether it is the compiler's own part.
    pub is_trusted: bool,
    pub is_predefined: bool,
    /// Whether a signature only says which types and modules there are, as the first look at `module rec` does.
    pub approximates: bool,
    /// The members that have been looked up.
    found: FxHashMap<(Path, Space, Symbol), Option<Entity>>,
    /// While recursive modules take shape: the paths of which something has been derived, and whether that is the meaning.
    derived: Option<Vec<(Path, bool)>>,
    /// The cells whose contents are being rewritten. A variant may hold its own.
    rewriting: Vec<CellId>,
    /// The modules that a dialogue has defined again.
    pub redefined: FxHashMap<Symbol, Path>,
    library: FxHashSet<Symbol>,
    /// The library's values, in the order of their numbers.
    unread: Vec<Rc<Unread>>,
    pub project: Project,
    pub work: usize,
    pub work_limit: usize,
    /// How many unbound names have been given suggestions.
    suggestions: usize,
    predefined: Path,
    pub stdlib: Path,
    /// What an error leaves in place of a type, and what a message leaves in place of a part.
    pub broken: Path,
    pub elided: Path,
    pub built_in: BuiltIn,
    pub primitives: Primitives,
    pub underscore: Symbol,
    pub cons: Symbol,
    pub nil: Symbol,
}

impl Modules {
    pub fn new(paths: &mut Paths, symbols: &mut Symbols, units: &dyn Units) -> Modules {
        let [predefined, stdlib, format_basics] = [PREDEFINED, STDLIB, FORMAT_BASICS]
            .map(|name| paths.intern(PathKind::Unit { name: symbols.get_or_intern_static(name), is_library: true }));
        let mut ty =
            |unit: Path, name: &'static str| paths.member(unit, Space::Type, symbols.get_or_intern_static(name));
        let built_in = BuiltIn {
            int: ty(predefined, "int"),
            char: ty(predefined, "char"),
            string: ty(predefined, "string"),
            float: ty(predefined, "float"),
            bool: ty(predefined, "bool"),
            unit: ty(predefined, "unit"),
            exn: ty(predefined, "exn"),
            array: ty(predefined, "array"),
            list: ty(predefined, "list"),
            option: ty(predefined, "option"),
            lazy: ty(predefined, "lazy_t"),
            int32: ty(predefined, "int32"),
            int64: ty(predefined, "int64"),
            nativeint: ty(predefined, "nativeint"),
            effect: ty(predefined, "eff"),
            continuation: ty(predefined, "continuation"),
            format: ty(format_basics, "format6"),
        };
        let format_in_stdlib = ty(stdlib, "format6");
        paths[built_in.format].shown_as = Some(format_in_stdlib);
        let mut symbol = |text: &'static str| symbols.get_or_intern_static(text);
        let [broken, elided] = ["_", "…"].map(|name| paths.local(Some(symbol(name)), GROUND));
        paths[broken].form = Form::Broken;
        Modules {
            structures: Vec::new(),
            context: Context::default(),
            text: Text::default(),
            is_trusted: false,
            is_predefined: false,
            approximates: false,
            found: FxHashMap::default(),
            derived: None,
            rewriting: Vec::new(),
            redefined: FxHashMap::default(),
            unread: Vec::new(),
            project: Project::default(),
            work: 0,
            work_limit: WORK_LIMIT.0,
            suggestions: 0,
            predefined,
            stdlib,
            broken,
            elided,
            built_in,
            primitives: Primitives {
                apply: symbol("%apply"),
                reverse_apply: symbol("%revapply"),
                raise: ["%raise", "%reraise", "%raise_notrace"].map(&mut symbol),
            },
            underscore: symbol("_"),
            cons: symbol("::"),
            nil: symbol("[]"),
            library: units
                .library()
                .into_iter()
                .filter(|&name| name != PREDEFINED)
                .map(|name| symbols.get_or_intern(name))
                .collect(),
        }
    }

    pub fn is_reading_unit(&self) -> bool {
        self.text.unit.is_some()
    }

    pub fn in_signature(&self) -> bool {
        self.structures.last().is_some_and(|structure| structure.is_signature)
    }

    /// Whether the abstract types of a module are known to differ from all others, as nothing is hidden of them.
    pub fn declares_own_types(&self, module: Path) -> bool {
        module == self.predefined || self.structures.iter().any(|structure| structure.this == module)
    }

    pub fn is_out_of_work(&self) -> bool {
        self.work > self.work_limit
    }
}

impl Checker<'_> {
    pub(crate) fn location(&self, span: Span) -> Location {
        Location { unit: self.modules.text.unit, span }
    }

    /// Counts some work on modules, and says whether it is within the limit. Passing that is reported once.
    pub(crate) fn spend(&mut self, work: usize, span: Span) -> bool {
        self.modules.work += work;
        let is_reported = |error: &crate::ocaml::error::Error| matches!(error.kind, ErrorKind::ModulesTooLarge(_));
        if self.modules.is_out_of_work() && !self.progress.checked.errors.last().is_some_and(is_reported) {
            let kind = ErrorKind::ModulesTooLarge(self.modules.work_limit);
            self.progress.checked.errors.push(crate::ocaml::error::Error { span, kind, definition: None });
        }
        !self.modules.is_out_of_work()
    }
}
