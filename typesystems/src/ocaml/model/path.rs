//! Paths name types, modules and module types. Each is interned, so equal paths are equal numbers.
//!
//! The path of a type is also the constructor that stands for it in the engine's graph.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::signature::{DeclarationId, ModuleType, Signature};
use crate::engine::graph::{GROUND, Level};
use crate::notation::Constructor;
use crate::ocaml::Space;
use crate::ocaml::syntax::Label;
use crate::text::{Symbol, Symbols};

/// Invariant: a path has a greater number than each path within it.
pub(crate) type Path = Constructor;

pub(crate) const ARROW: Path = Constructor::ARROW;
pub(crate) const TUPLE: Path = Constructor::TUPLE;
/// The argument of a tag that has none.
pub(crate) const NO_ARGUMENT: Path = Constructor::from_raw_unchecked(2);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum PathKind {
    Arrow(Label),
    Tuple,
    NoArgument,
    /// A binder, which equals no other: the name that a signature has for itself, a functor's
    /// parameter, a local module.
    Local(Option<Symbol>),
    /// A compilation unit.
    Unit {
        name: Symbol,
        is_library: bool,
    },
    Member(Path, Space, Symbol),
    Apply(Path, Path),
    /// `(module S with type t = _ and type M.u = _)`, with the sorted names `t M.u` as one symbol.
    Package(Path, Symbol),
}

/// What a path stands for.
#[derive(Clone)]
pub(crate) enum Meaning {
    Type(DeclarationId),
    Module(ModuleType),
    /// A module type, unless it is abstract.
    ModuleType(Option<ModuleType>),
}

/// How a path enters the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Unresolved,
    /// As this path, which is no other's alias or second name.
    Normal(Path),
    /// As what its declaration makes of it: an expansion, or constraints on the arguments.
    Declared(Path, DeclarationId),
    /// As any type, since an error has left it without a meaning.
    Broken,
}

/// The bit that stands for a path in a Bloom filter.
pub(crate) fn path_bit(path: Path) -> u64 {
    1 << (path.index() % 64)
}

pub(crate) struct PathInfo {
    pub kind: PathKind,
    /// The [bit](path_bit) of this path and of each path within it.
    pub bits: u64,
    /// The level of the expression that it is local to.
    pub scope: Level,
    /// When it was declared, on the clock of [`Paths::now`]. An older weak variable cannot become it.
    pub born: u32,
    /// Whether it is a functor's parameter or a recursive module in the making, which no alias may name.
    pub is_parameter: bool,
    /// Whether it is an abbreviation that is being expanded.
    pub is_expanding: bool,
    /// A path that reads better in a message.
    pub shown_as: Option<Path>,
    pub meaning: Option<Meaning>,
    pub form: Form,
    /// For a module: its signature, with this path for the signature's own name.
    pub members: Option<Rc<Signature>>,
}

pub(crate) struct Paths {
    all: IndexVec<Path, PathInfo>,
    interned: FxHashMap<PathKind, Path>,
}

impl Paths {
    pub fn new() -> Paths {
        let mut paths = Paths { all: IndexVec::new(), interned: FxHashMap::default() };
        for kind in [PathKind::Arrow(Label::None), PathKind::Tuple, PathKind::NoArgument] {
            let path = paths.intern(kind);
            paths[path].form = Form::Normal(path);
        }
        paths
    }

    /// Makes room for some more paths.
    pub fn reserve(&mut self, paths: usize) {
        self.all.reserve(paths);
    }

    /// A number that grows with each declaration.
    pub fn now(&self) -> u32 {
        self.all.len() as u32
    }

    fn add(&mut self, kind: PathKind, scope: Level, born: u32) -> Path {
        let form = Form::Unresolved;
        let within = match kind {
            PathKind::Member(inner, ..) | PathKind::Package(inner, _) => self[inner].bits,
            PathKind::Apply(functor, argument) => self[functor].bits | self[argument].bits,
            _ => 0,
        };
        self.all.push(PathInfo {
            kind,
            bits: within | path_bit(self.all.next_idx()),
            scope,
            born,
            is_parameter: false,
            is_expanding: false,
            shown_as: None,
            meaning: None,
            form,
            members: None,
        })
    }

    /// A new binder.
    pub fn local(&mut self, name: Option<Symbol>, scope: Level) -> Path {
        self.add(PathKind::Local(name), scope, self.now())
    }

    /// A new unit of a project. It equals no other, whatever its name.
    pub fn project_unit(&mut self, name: Symbol) -> Path {
        self.add(PathKind::Unit { name, is_library: false }, GROUND, 0)
    }

    pub fn intern(&mut self, kind: PathKind) -> Path {
        if let Some(&path) = self.interned.get(&kind) {
            return path;
        }
        let (scope, born) = match kind {
            PathKind::Member(inner, ..) | PathKind::Package(inner, _) => (self[inner].scope, self[inner].born),
            PathKind::Apply(functor, argument) => {
                let (functor, argument) = (&self[functor], &self[argument]);
                (functor.scope.max(argument.scope), functor.born.max(argument.born))
            }
            _ => (GROUND, 0),
        };
        let path = self.add(kind, scope, born);
        self.interned.insert(kind, path);
        path
    }

    pub fn existing(&self, kind: PathKind) -> Option<Path> {
        self.interned.get(&kind).copied()
    }

    pub fn member(&mut self, module: Path, space: Space, name: Symbol) -> Path {
        self.intern(PathKind::Member(module, space, name))
    }

    /// Gives a path its meaning, in place of any that it had.
    pub fn define(&mut self, path: Path, meaning: Meaning) {
        let info = &mut self[path];
        (info.meaning, info.form, info.members) = (Some(meaning), Form::Unresolved, None);
    }

    /// The label of an arrow, or `None` for any other constructor.
    #[inline]
    pub fn label(&self, path: Path) -> Option<Label> {
        if path == ARROW {
            return Some(Label::None);
        }
        if let PathKind::Arrow(label) = self[path].kind { Some(label) } else { None }
    }

    /// Whether `path`, or a path within it, is one that is `wanted`.
    pub fn any_within(&self, path: Path, wanted: &mut impl FnMut(Path, &PathInfo) -> bool) -> bool {
        let mut next = path;
        loop {
            if wanted(next, &self[next]) {
                return true;
            }
            next = match self[next].kind {
                PathKind::Member(inner, ..) | PathKind::Package(inner, _) => inner,
                PathKind::Apply(_, argument) if crate::deep(|| self.any_within(argument, wanted)) => return true,
                PathKind::Apply(functor, _) => functor,
                _ => return false,
            };
        }
    }

    /// Whether `module M = path` makes an alias, and not a copy.
    pub fn is_aliasable(&self, path: Path) -> bool {
        !self.any_within(path, &mut |_, info| info.is_parameter || matches!(info.kind, PathKind::Apply(..)))
    }

    /// Whether a path starts in the library.
    pub fn is_library(&self, mut path: Path) -> bool {
        while let PathKind::Member(inner, ..) = self[path].kind {
            path = inner;
        }
        matches!(self[path].kind, PathKind::Unit { is_library: true, .. })
    }

    /// A path as it is written at the top of the file.
    pub fn text(&self, path: Path, symbols: &Symbols) -> String {
        let mut text = String::new();
        self.write(path, symbols, &mut text);
        text
    }

    /// The text of a path, if that is plainly one word: the name of an item at the top of the file.
    pub fn bare_name(&self, path: Path) -> Option<Symbol> {
        let PathInfo { kind: PathKind::Member(module, _, name), shown_as: None, .. } = self[path] else { return None };
        matches!(self[module], PathInfo { kind: PathKind::Local(None), shown_as: None, .. }).then_some(name)
    }

    fn write(&self, path: Path, symbols: &Symbols, out: &mut String) {
        /// Applications can double a path's text at each step, so the text stops at about this length.
        const LONGEST: usize = 1 << 12;
        if out.len() > LONGEST {
            return;
        }
        let info = &self[path];
        crate::deep(|| match (info.shown_as, info.kind) {
            (Some(other), _) => self.write(other, symbols, out),
            (_, PathKind::Arrow(Label::None)) => out.push_str("->"),
            (_, PathKind::Arrow(Label::Named(label))) => out.extend([symbols.resolve(&label), ":->"]),
            (_, PathKind::Arrow(Label::Optional(label))) => out.extend(["?", symbols.resolve(&label), ":->"]),
            (_, PathKind::Tuple) => out.push('*'),
            (_, PathKind::NoArgument) => out.push_str("no argument"),
            (_, PathKind::Local(name)) => out.extend(name.map(|name| symbols.resolve(&name))),
            (_, PathKind::Unit { name, .. }) => out.push_str(symbols.resolve(&name)),
            (_, PathKind::Member(module, _, name)) => {
                let start = out.len();
                if !self.is_initially_open(module, symbols) {
                    self.write(module, symbols, out);
                }
                out.extend([if out.len() > start { "." } else { "" }, symbols.resolve(&name)]);
            }
            (_, PathKind::Apply(functor, argument)) => {
                self.write(functor, symbols, out);
                out.push('(');
                self.write(argument, symbols, out);
                out.push(')');
            }
            (_, PathKind::Package(module_type, _)) => self.write(module_type, symbols, out),
        });
    }

    /// Whether every file starts with the members of this module in scope.
    pub fn is_initially_open(&self, module: Path, symbols: &Symbols) -> bool {
        matches!(self[module].kind, PathKind::Unit { name, is_library: true }
            if matches!(symbols.resolve(&name), PREDEFINED | STDLIB))
    }
}

/// The unit of the compiler's own types, which no program can name.
pub(crate) const PREDEFINED: &str = "predefined";
pub(crate) const STDLIB: &str = "Stdlib";

impl Index<Path> for Paths {
    type Output = PathInfo;

    #[inline]
    fn index(&self, path: Path) -> &PathInfo {
        &self.all[path]
    }
}

impl IndexMut<Path> for Paths {
    #[inline]
    fn index_mut(&mut self, path: Path) -> &mut PathInfo {
        &mut self.all[path]
    }
}
