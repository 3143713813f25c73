//! The directories that hold a project.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashSet;

use super::dune::Stanzas;
use super::layout::Layout;

pub(super) struct Directory {
    pub path: PathBuf,
    /// The names of its files, in order.
    pub files: Vec<String>,
    /// The directories in it, by their positions in [`Walk::directories`].
    pub children: Vec<usize>,
    /// Whether it is a part of a dune project.
    pub is_dune: bool,
    pub stanzas: Stanzas,
    /// What `:standard` means in its `flags`.
    pub flags: Vec<String>,
}

#[derive(Default)]
pub(super) struct Walk {
    pub directories: Vec<Directory>,
    /// Their paths with no symbolic link left, so that none is entered twice.
    seen: FxHashSet<PathBuf>,
}

/// The names in a directory that are not hidden, in order.
#[derive(Default)]
pub(super) struct Listing {
    pub files: Vec<String>,
    directories: Vec<String>,
}

pub(super) fn list(directory: &Path) -> io::Result<Listing> {
    let mut listing = Listing::default();
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        let (name, mut kind) = (entry.file_name().to_string_lossy().into_owned(), entry.file_type()?);
        if kind.is_symlink() {
            kind = fs::metadata(entry.path()).map_or(kind, |target| target.file_type());
        }
        match name {
            _ if name.starts_with('.') => {}
            _ if kind.is_dir() => listing.directories.push(name),
            // A link that leads nowhere is reported when it is read. A pipe could never be read to its end.
            _ if kind.is_file() || kind.is_symlink() => listing.files.push(name),
            _ => {}
        }
    }
    listing.files.sort_unstable();
    listing.directories.sort_unstable();
    Ok(listing)
}

pub(super) fn is_source(file: &str) -> bool {
    file.ends_with(".ml") || file.ends_with(".mli")
}

/// The root of the dune project that a directory lies in: the outermost that dune would take for one.
pub(super) fn dune_root(directory: &Path) -> Option<&Path> {
    directory
        .ancestors()
        .filter(|it| ["dune-project", "dune-workspace"].iter().any(|file| it.join(file).is_file()))
        .last()
}

impl Walk {
    /// Adds `root`, which has no symbolic link in it, and the directories below it.
    pub fn add(&mut self, root: &Path, layout: &mut Layout) {
        let mut waiting: VecDeque<(PathBuf, Option<usize>)> = VecDeque::from([(root.to_owned(), None)]);
        // A directory is entered by a link only if there is no other way to it.
        let mut links = VecDeque::new();
        while let Some((path, parent)) = waiting.pop_front().or_else(|| links.pop_front()) {
            if !self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                continue;
            }
            let Listing { files, directories: mut names } = list(&path).unwrap_or_else(|error| {
                layout.cannot_read(&path, &error);
                Listing::default()
            });
            let number = self.directories.len();
            let directory = Directory::new(path, files, parent.map(|parent| &self.directories[parent]), layout);
            if directory.is_dune {
                names = directory.stanzas.visited(&names);
            }
            for name in names.iter().filter(|name| !matches!(name.as_str(), "_build" | "_opam")) {
                let path = directory.path.join(name);
                let queue = if path.is_symlink() { &mut links } else { &mut waiting };
                queue.push_back((path, Some(number)));
            }
            if let Some(parent) = parent {
                self.directories[parent].children.push(number);
            }
            self.directories.push(directory);
        }
    }
}

impl Directory {
    fn new(path: PathBuf, files: Vec<String>, parent: Option<&Directory>, layout: &mut Layout) -> Directory {
        let has = |name: &str| files.iter().any(|file| file == name);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut stanzas = parent.map(|parent| parent.stanzas.for_subdirectory(&name)).unwrap_or_default();
        if has("dune")
            && let Err(problem) = stanzas.read(path.join("dune"), |path| layout.shown(path))
        {
            layout.bad_dune_file(&path, problem);
        }
        let is_dune = has("dune") || has("dune-project") || parent.is_some_and(|parent| parent.is_dune);
        let flags = stanzas.standard_flags(parent.map_or(&[], |parent| &parent.flags));
        Directory { path, files, children: Vec::new(), is_dune, stanzas, flags }
    }
}
