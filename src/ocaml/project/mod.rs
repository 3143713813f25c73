//! Many files as one program.
//!
//! ```text
//! paths ──→ walk, dune, layout ──→ Project ──→ schedule, build ──→ Build ──→ findings ──→ a report for each file
//! ```
//!
//! A [`Project`] says which units there are, and which of them a module name means where. It reads no
//! OCaml. A [`Build`] has checked the files that were asked for and the interfaces that they need.

mod build;
mod circles;
mod dune;
mod findings;
mod layout;
mod schedule;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use blue_typesystems::ocaml::UnitId;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::build::Build;
pub(crate) use self::findings::FileReport;
use super::library;
use crate::report::{Diagnostic, load};
use crate::text::source::{Source, read_file};

index_vec::define_index_type! {
    struct GroupId = u32;
}

/// The compilation units of some files and directories.
#[derive(Default)]
pub(crate) struct Project {
    units: IndexVec<UnitId, Unit>,
    groups: IndexVec<GroupId, Group>,
    /// The units that other groups may name, each with the group that offers it.
    exported: FxHashMap<String, Vec<(GroupId, UnitId)>>,
    /// The directories of `-I`, in order.
    includes: Vec<GroupId>,
    /// What is wrong with paths and with `dune` files.
    problems: Vec<(Arc<Source>, Diagnostic)>,
    /// How many OCaml files were passed over because no stanza of their dune project has them.
    pub passed_over: usize,
}

/// A module that is made of files.
struct Unit {
    name: String,
    group: GroupId,
    interface: Option<SourceFile>,
    implementation: Option<SourceFile>,
    origin: Origin,
    /// Whether it is the main module of an executable, which exports nothing.
    is_main: bool,
}

#[derive(Clone)]
enum Origin {
    Written,
    /// This makes its `.ml` file, which is not there.
    Generated(String),
    /// This rewrites its files.
    Preprocessed(String),
    /// dune makes it: it has an alias for each of these units.
    Wrapper(Vec<UnitId>),
}

/// Units that name each other directly: a directory, or a library or the executables of a `dune` file.
#[derive(Default)]
struct Group {
    kind: GroupKind,
    /// How a message names it.
    name: String,
    units: FxHashMap<String, UnitId>,
    /// The group of the directory above, under `(include_subdirs qualified)`.
    parent: Option<GroupId>,
    /// The libraries that it lists, and the names of those that the project lacks.
    libraries: Vec<GroupId>,
    outside: Vec<String>,
    /// The libraries that it reaches through any chain of those.
    reached: OnceLock<FxHashSet<GroupId>>,
    /// The main module, if it is a directory in which dune has installed a wrapped library.
    wrapped_as: Option<String>,
    opens: Vec<String>,
    has_rectypes: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum GroupKind {
    #[default]
    Directory,
    Dune,
    /// The sources of OCaml's own library. The types of formats and channels are the built-in ones, so it does
    /// not hide the modules that define them. To other groups it offers no module that is built in.
    StandardLibrary,
}

/// An `.ml` or `.mli` file. It is read when it is first needed.
#[derive(Clone)]
struct SourceFile {
    path: PathBuf,
    /// The path as the user would write it.
    shown: String,
    /// Whether the user asked for it to be checked.
    is_wanted: bool,
    loaded: OnceLock<(Arc<Source>, Option<Diagnostic>)>,
}

impl SourceFile {
    /// Its text, which is empty if there is an error.
    fn load(&self) -> &(Arc<Source>, Option<Diagnostic>) {
        self.loaded.get_or_init(|| {
            let (source, failure) = load(&self.shown, read_file(&self.path));
            (Arc::new(source), failure)
        })
    }

    fn source(&self) -> &Arc<Source> {
        &self.load().0
    }
}

impl Unit {
    fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.interface.iter().chain(&self.implementation)
    }
}

impl Project {
    /// Whether each given file is the only one of its kind for some module.
    pub fn has_unit_for_each_file(&self) -> bool {
        !self.problems.iter().any(|(_, problem)| matches!(problem.code, "duplicate-module" | "inapplicable"))
    }

    /// The unit that a free module name means within `user`: one of its own group, else one that another
    /// group offers to it, else one in a directory of `-I`.
    fn find(&self, user: UnitId, name: &str) -> Option<UnitId> {
        let Unit { group, name: own_name, .. } = &self.units[user];
        if self.groups[*group].kind == GroupKind::StandardLibrary
            && matches!(name, "Stdlib" | "CamlinternalFormatBasics")
        {
            return None;
        }
        let mut enclosing = self.enclosing(*group);
        if let Some(unit) = enclosing.find_map(|it| self.groups[it].unit(name).filter(|&unit| unit != user)) {
            return Some(unit);
        }
        let mut offered = self.offered(user, name);
        match (offered.next(), offered.next()) {
            (Some(unit), None) => Some(unit),
            (None, _) if name != own_name => self.includes.iter().find_map(|&group| self.groups[group].included(name)),
            _ => None,
        }
    }

    /// A group and those that hold it.
    fn enclosing(&self, group: GroupId) -> impl Iterator<Item = GroupId> {
        std::iter::successors(Some(group), |&group| self.groups[group].parent)
    }

    /// The units of this name that other groups offer to `user`.
    fn offered(&self, user: UnitId, name: &str) -> impl Iterator<Item = UnitId> {
        let own = self.units[user].group;
        let is_visible = move |other: GroupId| match (self.groups[own].kind, self.groups[other].kind) {
            (GroupKind::Dune, GroupKind::Dune) => {
                self.groups[own].libraries.contains(&other) || self.reached(own).contains(&other)
            }
            (GroupKind::Dune, _) | (_, GroupKind::Dune) => false,
            (_, GroupKind::StandardLibrary) => !library::has_unit(name),
            (_, GroupKind::Directory) => self.units[user].name != name,
        };
        let candidates = self.exported.get(name).into_iter().flatten();
        candidates.filter(move |&&(group, unit)| unit != user && is_visible(group)).map(|&(_, unit)| unit)
    }

    fn reached(&self, group: GroupId) -> &FxHashSet<GroupId> {
        self.groups[group].reached.get_or_init(|| {
            let (mut reached, mut waiting) = (FxHashSet::default(), vec![group]);
            while let Some(next) = waiting.pop() {
                waiting.extend(self.groups[next].libraries.iter().filter(|&&library| reached.insert(library)));
            }
            reached
        })
    }
}

impl Group {
    /// One of its units. In a library that dune has installed, `Lib__Name` is the file `name.ml`.
    fn unit(&self, name: &str) -> Option<UnitId> {
        let installed = || name.split_once("__").filter(|(library, _)| self.units.contains_key(*library));
        self.units.get(name).or_else(|| self.units.get(installed()?.1)).copied()
    }

    /// One of its units, as it is seen through `-I`.
    fn included(&self, name: &str) -> Option<UnitId> {
        let is_built_in = self.kind == GroupKind::StandardLibrary && library::has_unit(name);
        let is_hidden = self.wrapped_as.as_ref().is_some_and(|library| name.split("__").next() != Some(library));
        if is_built_in || is_hidden { None } else { self.unit(name) }
    }
}

/// Whether a path is that of an interface.
pub(crate) fn is_interface(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "mli")
}

/// The module that a file, or a name in a `dune` file, gives: `Deque` for `deque.ml`.
fn module_name(file: &str) -> String {
    let mut name = file.rsplit_once('.').map_or(file, |(stem, _)| stem).to_owned();
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    name
}
