//! Makes the units and the groups of a project from the paths that the user gives.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use blue_typesystems::ocaml::UnitId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dune::{Stanzas, wrapper_names};
use super::walk::{Directory, Walk, dune_root, is_source, list};
use super::{Group, GroupId, GroupKind, Origin, Project, SourceFile, Unit, is_interface, module_name};
use crate::report::{Diagnostic, quote};
use crate::text::source::Source;

/// A project in the making. Its paths are absolute.
#[derive(Default)]
pub(super) struct Layout {
    pub project: Project,
    /// The paths that the user gave, each with its spelling.
    given: FxHashMap<PathBuf, PathBuf>,
    /// The same for `-I`.
    included: FxHashMap<PathBuf, PathBuf>,
    working_directory: PathBuf,
    /// The first unit that has each file.
    owners: FxHashMap<PathBuf, UnitId>,
    /// The files that some unit is to check.
    wanted: FxHashSet<PathBuf>,
    /// The units with a copy that lies in a given directory, each with the original.
    copies: Vec<(UnitId, PathBuf)>,
}

impl Project {
    /// The project of some files and directories, which can also name the modules in `includes`.
    pub fn new(paths: &[PathBuf], includes: &[PathBuf]) -> Project {
        let mut layout = Layout::new(includes);
        let (mut files, mut directories) = (Vec::new(), Vec::new());
        for path in paths {
            match absolute(path) {
                Ok(found) if layout.given.contains_key(&found) => {}
                Ok(found) => {
                    layout.given.insert(found.clone(), path.clone());
                    if path.is_dir() { directories.push(found) } else { files.push(found) }
                }
                Err(error) => layout.cannot_read(path, &error),
            }
        }
        directories.sort_unstable();
        let mut walk = Walk::default();
        let parents: BTreeSet<&Path> = files.iter().filter_map(|file| file.parent()).collect();
        for directory in directories.iter().map(PathBuf::as_path).chain(parents) {
            if let Some(root) = dune_root(directory) {
                walk.add(root, &mut layout);
            }
            if layout.given.contains_key(directory) || directory.join("dune").is_file() {
                walk.add(directory, &mut layout);
            }
        }
        layout.add_dune_groups(&walk.directories);
        layout.want_copies();
        layout.add_directories(&walk.directories, files);
        let holding: FxHashSet<&Path> = layout.wanted.iter().flat_map(|file| file.ancestors()).collect();
        directories.retain(|directory| !holding.contains(directory.as_path()));
        if layout.project.problems.is_empty() {
            for directory in directories {
                let message = "the directory holds no program: no name ends in `.ml` or `.mli`";
                layout.problem(&directory, Diagnostic::error("unreadable", message));
            }
        }
        layout.finish(includes)
    }

    /// The project of one text, which is its first unit, and of the modules in `includes`.
    pub(super) fn around(source: &Source, includes: &[PathBuf]) -> Project {
        let mut layout = Layout::new(includes);
        let path = PathBuf::from(&source.name);
        let group = layout.project.groups.push(Group::default());
        let name = module_name(&path.file_name().unwrap_or_default().to_string_lossy());
        let unit = layout.new_unit(group, &name, Origin::Written);
        let loaded = OnceLock::from((Arc::new(Source::new(&source.name, source.text.clone())), None));
        let file = SourceFile { shown: source.name.clone(), is_wanted: true, loaded, path };
        let place = layout.project.units[unit].place_for(&file.path);
        *place = Some(file);
        layout.finish(includes)
    }
}

impl Unit {
    fn place_for(&mut self, file: &Path) -> &mut Option<SourceFile> {
        if is_interface(file) { &mut self.interface } else { &mut self.implementation }
    }
}

/// A path from the root. Only the name of a file may still be a symbolic link: it gives the module's name.
fn absolute(path: &Path) -> io::Result<PathBuf> {
    match (path.metadata()?.is_dir(), path.parent(), path.file_name()) {
        (false, Some(parent), Some(name)) => Ok(Path::new(".").join(parent).canonicalize()?.join(name)),
        _ => path.canonicalize(),
    }
}

/// The tool that makes a module from a file of this name.
fn generator(file: &str) -> Option<&'static str> {
    match file.rsplit_once('.')?.1 {
        "mll" => Some("`ocamllex`"),
        "mly" => Some("`ocamlyacc` or `menhir`"),
        _ => None,
    }
}

impl Layout {
    fn new(includes: &[PathBuf]) -> Layout {
        let included = includes.iter().filter_map(|it| Some((it.canonicalize().ok()?, it.clone()))).collect();
        Layout { included, working_directory: Path::new(".").canonicalize().unwrap_or_default(), ..Layout::default() }
    }

    fn is_given(&self, path: &Path) -> bool {
        path.ancestors().any(|it| self.given.contains_key(it))
    }

    /// A path as the user would write it.
    pub fn shown(&self, path: &Path) -> String {
        let spelt = |start: &Path| {
            let (spelling, rest) =
                (self.given.get(start).or(self.included.get(start))?, path.strip_prefix(start).ok()?);
            Some(if start == path { spelling.clone() } else { spelling.join(rest) })
        };
        let shown = path.ancestors().find_map(spelt);
        shown.as_deref().unwrap_or(path.strip_prefix(&self.working_directory).unwrap_or(path)).display().to_string()
    }

    fn problem(&mut self, path: &Path, diagnostic: Diagnostic) {
        self.project.problems.push((Arc::new(Source::new(&self.shown(path), String::new())), diagnostic));
    }

    /// A directory that is only searched for libraries may be unreadable.
    pub fn cannot_read(&mut self, path: &Path, error: &io::Error) {
        if self.is_given(path) || !path.exists() {
            self.problem(path, Diagnostic::error("unreadable", format!("cannot read it: {error}")));
        }
    }

    /// A `dune` file that has no bearing on the given paths may be wrong: its libraries are then outside.
    pub fn bad_dune_file(&mut self, directory: &Path, problem: (Arc<Source>, Diagnostic)) {
        if self.is_given(directory) || self.given.keys().any(|path| path.starts_with(directory)) {
            self.project.problems.push(problem);
        }
    }

    pub fn new_unit(&mut self, group: GroupId, name: &str, origin: Origin) -> UnitId {
        let name = name.to_owned();
        self.project.units.push(Unit { name, group, interface: None, implementation: None, origin, is_main: false })
    }

    fn unit(&mut self, group: GroupId, name: &str) -> UnitId {
        self.project.groups[group].units.get(name).copied().unwrap_or_else(|| {
            let unit = self.new_unit(group, name, Origin::Written);
            self.project.groups[group].units.insert(name.to_owned(), unit);
            unit
        })
    }

    /// Gives the unit `name` of a group the file at `path`. `place` is where the group sees it, which
    /// differs for a copy.
    pub fn add_file(&mut self, group: GroupId, name: &str, path: &Path, place: &Path) -> UnitId {
        let unit = self.unit(group, name);
        let is_asked_for = self.is_given(place) || self.given.contains_key(&place.with_extension("ml"));
        if is_asked_for && path != place {
            self.copies.push((unit, path.to_owned()));
        }
        let is_wanted = is_asked_for && path == place && self.wanted.insert(path.to_owned());
        let file = SourceFile { path: path.to_owned(), shown: self.shown(path), is_wanted, loaded: OnceLock::new() };
        self.owners.entry(path.to_owned()).or_insert(unit);
        match self.project.units[unit].place_for(place) {
            Some(first) if is_wanted => {
                let error =
                    Diagnostic::error("duplicate-module", format!("a second file for the module {}", quote(name)))
                        .note(format!("the first is {}", first.shown));
                self.problem(path, error);
            }
            Some(_) => {}
            empty => *empty = Some(file),
        }
        unit
    }

    /// A file is checked once, so a copy is wanted only if no unit is to check the original.
    fn want_copies(&mut self) {
        for (unit, original) in std::mem::take(&mut self.copies) {
            if let Some(copy) = self.project.units[unit].place_for(&original) {
                copy.is_wanted |= self.wanted.insert(original);
            }
        }
    }

    pub fn add_generated(&mut self, group: GroupId, name: &str, tool: &str) -> UnitId {
        let unit = self.unit(group, name);
        self.project.units[unit].origin = Origin::Generated(tool.to_owned());
        unit
    }

    /// Offers a unit to the groups that see `group`.
    pub fn export(&mut self, group: GroupId, unit: UnitId) {
        let offers = self.project.exported.entry(self.project.units[unit].name.clone()).or_default();
        if offers.last() != Some(&(group, unit)) {
            offers.push((group, unit));
        }
    }

    pub fn export_all(&mut self, group: GroupId) {
        let units: Vec<UnitId> = self.project.groups[group].units.values().copied().collect();
        units.into_iter().for_each(|unit| self.export(group, unit));
    }

    /// Adds a group for each directory that has given files which no dune stanza has.
    fn add_directories(&mut self, directories: &[Directory], mut files: Vec<PathBuf>) {
        let has_stanzas: FxHashSet<&Path> = self.wanted.iter().flat_map(|file| file.ancestors()).collect();
        let mut passed_over = 0;
        for directory in directories {
            let Some(given) = directory.path.ancestors().find(|it| self.given.contains_key(*it)) else { continue };
            let is_left_out = directory.is_dune && has_stanzas.contains(given);
            for file in directory.files.iter().filter(|file| is_source(file) || generator(file).is_some()) {
                let path = directory.path.join(file);
                if !is_left_out {
                    files.push(path);
                } else if is_source(file) && !self.owners.contains_key(&path) && !self.given.contains_key(&path) {
                    passed_over += 1;
                }
            }
        }
        self.project.passed_over = passed_over;
        // An implementation brings its interface.
        let named = files.iter().filter(|file| self.given.contains_key(*file));
        let interfaces: Vec<PathBuf> = named.filter_map(|file| interface_beside(file)).collect();
        files.extend(interfaces);
        files.retain(|file| !self.owners.contains_key(file));
        files.sort_unstable();
        files.dedup();

        let mut by_directory: BTreeMap<&Path, Vec<&Path>> = BTreeMap::new();
        let homes = homes(&files);
        for file in &files {
            let home = homes.get(file.as_path()).copied().or(file.parent()).unwrap_or(file);
            by_directory.entry(home).or_default().push(file);
        }
        for (directory, files) in by_directory {
            let group = self.add_directory(directory, files);
            self.export_all(group);
        }
    }

    fn add_directory<'a>(&mut self, directory: &Path, files: impl IntoIterator<Item = &'a Path>) -> GroupId {
        let is_standard = ["stdlib.mli", "camlinternalFormatBasics.mli"].iter().all(|it| directory.join(it).is_file());
        let kind = if is_standard { GroupKind::StandardLibrary } else { GroupKind::Directory };
        let group = self.project.groups.push(Group { kind, name: self.shown(directory), ..Group::default() });
        for path in files {
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            match generator(&file) {
                Some(tool) => _ = self.add_generated(group, &module_name(&file), tool),
                None if is_source(&file) => _ = self.add_file(group, &module_name(&file), path, path),
                None => {
                    let error = Diagnostic::error("inapplicable", "this is no file of an OCaml project");
                    self.problem(path, error.note("its name must end in `.ml` or `.mli`"));
                }
            }
        }
        group
    }

    /// Adds the directories of `-I`. A file that is a part of the project already stays the same unit.
    fn finish(mut self, includes: &[PathBuf]) -> Project {
        self.given.clear();
        for directory in includes.iter().filter_map(|it| it.canonicalize().ok()) {
            let files = list(&directory).unwrap_or_default().files.into_iter();
            let files = files.filter(|file| is_source(file) || generator(file).is_some());
            let (known, new): (Vec<PathBuf>, Vec<PathBuf>) =
                files.map(|file| directory.join(file)).partition(|file| self.owners.contains_key(file));
            let group = self.add_directory(&directory, new.iter().map(PathBuf::as_path));
            for unit in known.iter().map(|file| self.owners[file]) {
                self.project.groups[group].units.insert(self.project.units[unit].name.clone(), unit);
            }
            let mut stanzas = Stanzas::default();
            if stanzas.read(directory.join("dune"), |_| String::new()).is_ok() {
                for name in wrapper_names(&stanzas) {
                    let wrapper = self.wrapper(group, &name);
                    self.project.groups[group].units.insert(name, wrapper);
                }
            }
            // dune installs the aliases of the library `Lib` as `lib__.ml`.
            let Group { units, wrapped_as, .. } = &mut self.project.groups[group];
            let mut wrapped = units.keys().filter_map(|name| name.strip_suffix("__"));
            *wrapped_as = wrapped.next().filter(|_| wrapped.next().is_none()).map(str::to_owned);
            self.project.includes.push(group);
        }
        self.project
    }
}

/// The interface that lies beside an `.ml` file. Its name may start in the other case.
fn interface_beside(file: &Path) -> Option<PathBuf> {
    let name = file.file_name()?.to_str()?.strip_suffix(".ml")?;
    let (first, rest) = name.split_at_checked(1)?;
    let firsts = [first.to_owned(), first.to_ascii_lowercase(), first.to_ascii_uppercase()];
    firsts.into_iter().map(|first| file.with_file_name(format!("{first}{rest}.mli"))).find(|it| it.is_file())
}

/// For each interface whose module has just one other file, an implementation: the directory of that file.
fn homes(files: &[PathBuf]) -> FxHashMap<&Path, &Path> {
    let mut by_module: FxHashMap<String, Vec<&Path>> = FxHashMap::default();
    for file in files {
        by_module.entry(module_name(&file.file_name().unwrap_or_default().to_string_lossy())).or_default().push(file);
    }
    let home = |files: Vec<_>| match files[..] {
        [one, other] | [other, one] if is_interface(one) && !is_interface(other) => Some((one, Path::parent(other)?)),
        _ => None,
    };
    by_module.into_values().filter_map(home).collect()
}
