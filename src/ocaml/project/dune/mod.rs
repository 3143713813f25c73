//! The libraries and executables of a dune project, as groups of units.

mod sexp;
mod stanzas;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use blue_typesystems::ocaml::UnitId;
use fast_glob::glob_match;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::stanzas::Stanzas;
use self::stanzas::{Subdirectories, Target};
use super::layout::Layout;
use super::walk::{Directory, is_source, list};
use super::{Group, GroupId, GroupKind, Origin, module_name};
use crate::report::quote;

/// The libraries that the built-in signatures stand for, or that add no module to them.
const BUILT_IN: [&str; 7] = ["stdlib", "str", "unix", "bigarray", "seq", "bytes", "stdlib-shims"];

/// A file that a stanza can have.
struct Candidate {
    module: String,
    /// The modules that hold it, under `(include_subdirs qualified)`.
    within: Vec<String>,
    content: Content,
}

enum Content {
    File(PathBuf),
    /// A copy of a file that lies elsewhere, in this directory.
    Copy(PathBuf, PathBuf),
    Generated(&'static str),
}

/// The groups of one stanza.
struct Groups<'a> {
    directory: &'a Path,
    target: Target<'a>,
    /// Its own, and then those of its qualified subdirectories.
    all: Vec<GroupId>,
}

impl Layout {
    /// Adds a group for each library, and for each stanza of executables.
    pub(super) fn add_dune_groups(&mut self, directories: &[Directory]) {
        let mut stanzas = Vec::new();
        for directory in directories.iter().filter(|it| it.stanzas.targets().next().is_some()) {
            let candidates = candidates(directories, directory);
            for target in directory.stanzas.targets() {
                let all = self.add_target(directory, &target, &candidates);
                stanzas.push(Groups { directory: &directory.path, target, all });
            }
        }
        let mut libraries: FxHashMap<&str, Vec<&Groups>> = FxHashMap::default();
        for library in stanzas.iter().filter(|it| it.target.is_library) {
            for name in library.target.names().into_iter().chain(library.target.public_name()) {
                libraries.entry(name).or_default().push(library);
            }
        }
        for Groups { directory, target, all } in &stanzas {
            // Two projects under one directory may each have a library of one name.
            let shared = |it: &&&Groups| it.directory.iter().zip(*directory).take_while(|(a, b)| a == b).count();
            let nearest = |name: &str| Some(libraries.get(name)?.iter().max_by_key(shared)?.all[0]);
            for name in target.libraries().chain(target.implements()) {
                for &group in all {
                    let group = &mut self.project.groups[group];
                    match nearest(name) {
                        Some(library) => group.libraries.push(library),
                        None if BUILT_IN.contains(&name) => {}
                        None => group.outside.push(name.to_owned()),
                    }
                }
            }
            // The parent is a library that implements none, so no chain of parents is a circle.
            let is_virtual = |it: &&&Groups| it.target.implements().is_none();
            let implemented = target.implements().and_then(|name| libraries.get(name)?.iter().find(is_virtual));
            self.project.groups[all[0]].parent = implemented.map(|library| library.all[0]);
        }
    }

    fn add_target(&mut self, directory: &Directory, target: &Target, candidates: &[Candidate]) -> Vec<GroupId> {
        let flags = target.flags(&directory.flags);
        let values = |flag: &'static str| flags.windows(2).filter(move |it| it[0] == flag).map(|it| it[1].clone());
        let names = target.names();
        let name = names.first().copied().unwrap_or_default();
        let new_group = |parent| Group {
            kind: GroupKind::Dune,
            name: name.to_owned(),
            parent,
            opens: values("-open").collect(),
            has_rectypes: flags.iter().any(|flag| flag == "-rectypes"),
            ..Group::default()
        };
        let top = self.project.groups.push(new_group(None));
        let mut groups = BTreeMap::from([(&[][..], top)]);

        let all: Vec<String> = candidates.iter().map(|it| it.within.first().unwrap_or(&it.module).clone()).collect();
        let modules: FxHashSet<String> = target.modules(&all).into_iter().collect();
        let mains: FxHashSet<String> = names.iter().map(|name| module_name(name)).collect();
        for (Candidate { module, within, content }, _) in
            candidates.iter().zip(&all).filter(|it| modules.contains(it.1))
        {
            let mut group = top;
            for depth in 1..=within.len() {
                group =
                    *groups.entry(&within[..depth]).or_insert_with(|| self.project.groups.push(new_group(Some(group))));
            }
            let unit = match content {
                Content::File(path) => self.add_file(group, module, path, path),
                Content::Copy(path, copy) => self.add_file(group, module, path, copy),
                Content::Generated(tool) => self.add_generated(group, module, tool),
            };
            let unit = &mut self.project.units[unit];
            unit.is_main = !target.is_library && mains.contains(module);
            let by_flag = || values("-pp").chain(values("-ppx")).next().map(|command| quote(&command));
            if let Some(tool) = target.preprocessor(module).or_else(by_flag)
                && unit.files().next().is_some()
            {
                unit.origin = Origin::Preprocessed(tool);
            }
        }

        // A directory comes after its parent in the map, so this wraps the innermost first.
        for (within, &group) in groups.iter().rev() {
            if let (Some(name), Some(parent)) = (within.last(), self.project.groups[group].parent) {
                let wrapper = self.wrapper(group, name);
                self.project.groups[parent].units.insert(name.clone(), wrapper);
            }
        }
        if target.is_library {
            if !target.is_wrapped() || target.is_in_transition() {
                self.export_all(top);
            }
            if target.is_wrapped() && target.implements().is_none() {
                let wrapper = self.wrapper(top, &module_name(name));
                self.export(top, wrapper);
            }
        }
        groups.into_values().collect()
    }

    /// The module by which others see a group: its unit `name`, or else one that has an alias for each unit.
    pub(super) fn wrapper(&mut self, group: GroupId, name: &str) -> UnitId {
        let units = &self.project.groups[group].units;
        if let Some(&main) = units.get(name) {
            return main;
        }
        let mut members: Vec<UnitId> = units.values().copied().collect();
        members.sort_unstable();
        self.new_unit(group, name, Origin::Wrapper(members))
    }
}

/// The main module of each wrapped library that some stanzas define.
pub(super) fn wrapper_names(stanzas: &Stanzas) -> Vec<String> {
    let wrapped = stanzas.targets().filter(|target| target.is_library && target.is_wrapped());
    wrapped.flat_map(|target| target.names()).map(module_name).collect()
}

/// The files that the stanzas of `top` can have: those that lie there, then those that are copied or made.
fn candidates(directories: &[Directory], top: &Directory) -> Vec<Candidate> {
    let mode = top.stanzas.subdirectories().unwrap_or(Subdirectories::Apart);
    let (mut candidates, mut waiting) = (Vec::new(), vec![(top, Vec::new())]);
    while let Some((directory, within)) = waiting.pop() {
        let mut seen = FxHashSet::default();
        let mut add = |file: &str, content: Content| {
            // A name such as `a.cppo.ml` is the input of a rule, and no module.
            if is_source(file) && file.matches('.').count() == 1 && seen.insert(file.to_owned()) {
                candidates.push(Candidate { module: module_name(file), within: within.clone(), content });
            }
        };
        directory.files.iter().for_each(|file| add(file, Content::File(directory.path.join(file))));
        for (from, new_name) in directory.stanzas.copies() {
            for (name, path) in copied(directory, from) {
                let name = new_name.unwrap_or(&name);
                add(name, Content::Copy(path, directory.path.join(name)));
            }
        }
        directory.stanzas.generated().into_iter().for_each(|(file, tool)| add(&file, Content::Generated(tool)));

        let children = directory.children.iter().rev().map(|&child| &directories[child]);
        for child in children.filter(|child| mode != Subdirectories::Apart && child.stanzas.subdirectories().is_none())
        {
            let mut within = within.clone();
            if mode == Subdirectories::Qualified {
                within.extend(child.path.file_name().map(|name| module_name(&name.to_string_lossy())));
            }
            waiting.push((child, within));
        }
    }
    candidates
}

/// The name and the path of each file that matches `pattern`, which is written in `directory`.
fn copied(directory: &Directory, pattern: &str) -> Vec<(String, PathBuf)> {
    let root = directory.path.ancestors().find(|it| it.join("dune-project").is_file());
    let pattern = match ["%{project_root}/", "%{workspace_root}/"].iter().find_map(|it| pattern.strip_prefix(it)) {
        Some(rest) => root.unwrap_or(&directory.path).join(rest),
        None => directory.path.join(pattern),
    };
    let (Some(Ok(folder)), Some(glob)) = (pattern.parent().map(Path::canonicalize), pattern.file_name()) else {
        return Vec::new();
    };
    let files = list(&folder).unwrap_or_default().files.into_iter();
    files
        .filter(|file| glob_match(glob.as_encoded_bytes(), file))
        .map(|file| (file.clone(), folder.join(file)))
        .collect()
}
