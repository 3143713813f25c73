//! What the stanzas of one `dune` file say.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use fast_glob::glob_match;
use rustc_hash::FxHashSet;

use super::super::module_name;
use super::sexp::{self, Sexp, atoms, field, fields, set, words};
use crate::report::{Diagnostic, load, quote};
use crate::text::source::{Source, read_file};

/// The stanzas of a directory.
#[derive(Clone, Default)]
pub(in super::super) struct Stanzas(Vec<Sexp>);

/// How the directories below belong to a directory's stanzas.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subdirectories {
    Apart,
    Unqualified,
    /// Each is a module.
    Qualified,
}

/// A `library`, or an `executable`, a `test` or several of them.
pub(super) struct Target<'a> {
    pub is_library: bool,
    fields: &'a [Sexp],
}

impl Stanzas {
    /// Adds the stanzas of a `dune` file and of those that it includes. `show` names a file for a message.
    pub fn read(&mut self, path: PathBuf, show: impl Fn(&Path) -> String) -> Result<(), (Arc<Source>, Diagnostic)> {
        let (mut waiting, mut seen) = (vec![path], FxHashSet::default());
        while let Some(path) = waiting.pop() {
            if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                continue;
            }
            let (source, failure) = load(&show(&path), read_file(&path));
            let stanzas =
                failure.map_or_else(|| sexp::parse(&source.text), Err).map_err(|it| (Arc::new(source), it))?;
            waiting.extend(fields(&stanzas, "include").flat_map(atoms).map(|file| path.with_file_name(file)));
            self.0.extend(stanzas);
        }
        Ok(())
    }

    /// What `subdir` stanzas say of the directory `name`.
    pub fn for_subdirectory(&self, name: &str) -> Stanzas {
        let mut own = Vec::new();
        for (path, stanzas) in fields(&self.0, "subdir").filter_map(<[Sexp]>::split_first) {
            match path.atom().and_then(|path| path.strip_prefix(name)) {
                Some("" | "/") => own.extend_from_slice(stanzas),
                Some(rest) if rest.starts_with('/') => {
                    let head = ["subdir", &rest[1..]].map(|word| Sexp::Atom(word.to_owned()));
                    own.push(Sexp::List(head.iter().chain(stanzas).cloned().collect()));
                }
                _ => {}
            }
        }
        Stanzas(own)
    }

    /// Those of the directories `names` in which dune looks for sources.
    pub fn visited(&self, names: &[String]) -> Vec<String> {
        let matching = |pattern: &str| names.iter().filter(|name| glob_match(pattern, name)).cloned().collect();
        // A name that ends in `.t` is that of a cram test.
        let is_standard = |name: &&String| !name.starts_with(['.', '_']) && !name.ends_with(".t");
        let standard: Vec<String> = names.iter().filter(is_standard).cloned().collect();
        let mut visited = field(&self.0, "dirs").map_or_else(|| standard.clone(), |it| set(it, &standard, &matching));
        for data in fields(&self.0, "data_only_dirs").chain(fields(&self.0, "ignored_subdirs")) {
            let data = set(data, &[], &matching);
            visited.retain(|name| !data.contains(name));
        }
        visited
    }

    /// What `:standard` means in `flags` here, given what it means in the directory above.
    pub fn standard_flags(&self, inherited: &[String]) -> Vec<String> {
        let profiles = field(&self.0, "env").unwrap_or_default().iter().filter_map(Sexp::form);
        let mut in_force = profiles.filter(|profile| matches!(profile.0, "dev" | "_"));
        flags(in_force.next().map_or(&[], |profile| profile.1), inherited)
    }

    pub(super) fn subdirectories(&self) -> Option<Subdirectories> {
        Some(match words(&self.0, "include_subdirs").next()? {
            "unqualified" => Subdirectories::Unqualified,
            "qualified" => Subdirectories::Qualified,
            _ => Subdirectories::Apart,
        })
    }

    pub(super) fn targets(&self) -> impl Iterator<Item = Target<'_>> {
        let forms = self.0.iter().filter_map(Sexp::form);
        let is_target = |kind: &str| matches!(kind, "library" | "executable" | "executables" | "test" | "tests");
        forms
            .filter(move |form| is_target(form.0))
            .map(|(kind, fields)| Target { is_library: kind == "library", fields })
    }

    /// The files that are made here, each with what makes it.
    pub(super) fn generated(&self) -> Vec<(String, &'static str)> {
        let mut files = Vec::new();
        for (kind, rest) in self.0.iter().filter_map(Sexp::form) {
            let mut modules = |names: &mut dyn Iterator<Item = &str>, tool| {
                files.extend(names.map(|name| (format!("{name}.ml"), tool)));
            };
            match kind {
                "ocamllex" => modules(&mut atoms(rest).chain(words(rest, "modules")), "`ocamllex`"),
                "ocamlyacc" => modules(&mut atoms(rest).chain(words(rest, "modules")), "`ocamlyacc`"),
                "menhir" if field(rest, "merge_into").is_some() => modules(&mut words(rest, "merge_into"), "`menhir`"),
                "menhir" => modules(&mut words(rest, "modules"), "`menhir`"),
                "generate_sites_module" => modules(&mut words(rest, "module"), "dune"),
                "rule" => {
                    let mut made: Vec<&str> = words(rest, "targets").chain(words(rest, "target")).collect();
                    push_outputs(rest, &mut made);
                    files.extend(made.into_iter().map(|file| (file.to_owned(), "a `rule` of dune")));
                }
                _ => {
                    let choices = fields(field(rest, "libraries").unwrap_or_default(), "select");
                    let made = choices.filter_map(|choice| atoms(choice).next());
                    files.extend(made.map(|file| (file.to_owned(), "a `select` of dune")));
                }
            }
        }
        files
    }

    /// The files that are copied here: the path of each, which may end in a glob, and its new name if it has one.
    pub(super) fn copies(&self) -> Vec<(&str, Option<&str>)> {
        let mut copies = Vec::new();
        for (kind, rest) in self.0.iter().filter_map(Sexp::form) {
            match kind {
                "copy_files" | "copy_files#" => {
                    copies.extend(atoms(rest).chain(words(rest, "files")).map(|it| (it, None)))
                }
                "rule" => {
                    let action = field(rest, "action").unwrap_or(rest);
                    if let Some([Sexp::Atom(from), Sexp::Atom(to)]) = field(action, "copy").or(field(action, "copy#")) {
                        copies.push((from, Some(to.as_str())));
                    }
                }
                _ => {}
            }
        }
        copies
    }
}

/// Adds the files that some actions write.
fn push_outputs<'a>(actions: &'a [Sexp], files: &mut Vec<&'a str>) {
    for action in actions {
        match action.form() {
            Some(("with-stdout-to" | "with-outputs-to" | "write-file", rest)) => files.extend(atoms(rest).next()),
            Some(("copy" | "copy#", rest)) => files.extend(rest.get(1).and_then(Sexp::atom)),
            _ => {}
        }
        push_outputs(action.members(), files);
    }
}

fn flags(fields: &[Sexp], standard: &[String]) -> Vec<String> {
    field(fields, "flags").map_or_else(|| standard.to_vec(), |flags| set(flags, standard, &|it| vec![it.to_owned()]))
}

impl<'a> Target<'a> {
    /// The name of a library, or those of the main modules.
    pub fn names(&self) -> Vec<&'a str> {
        let named = |keys: [&str; 2]| keys.iter().flat_map(|key| words(self.fields, key)).collect::<Vec<_>>();
        let names = named(["name", "names"]);
        if names.is_empty() { named(["public_name", "public_names"]) } else { names }
    }

    pub fn public_name(&self) -> Option<&'a str> {
        words(self.fields, "public_name").next()
    }

    pub fn is_wrapped(&self) -> bool {
        words(self.fields, "wrapped").next() != Some("false")
    }

    /// Whether a wrapped library still offers its modules under their own names.
    pub fn is_in_transition(&self) -> bool {
        field(self.fields, "wrapped").is_some_and(|mode| field(mode, "transition").is_some())
    }

    /// Those of the modules `all` that it has.
    pub fn modules(&self, all: &[String]) -> Vec<String> {
        let expand = |word: &str| if word.contains("%{") { all.to_vec() } else { vec![module_name(word)] };
        field(self.fields, "modules").map_or_else(|| all.to_vec(), |modules| set(modules, all, &expand))
    }

    pub fn libraries(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let listed = field(self.fields, "libraries").unwrap_or_default();
        atoms(listed).chain(fields(listed, "re_export").flat_map(atoms))
    }

    /// The virtual library that it implements.
    pub fn implements(&self) -> Option<&'a str> {
        words(self.fields, "implements").next()
    }

    pub fn flags(&self, standard: &[String]) -> Vec<String> {
        flags(self.fields, standard)
    }

    /// What rewrites the files of a module, if anything does.
    pub fn preprocessor(&self, module: &str) -> Option<String> {
        let mut rewriting = field(self.fields, "preprocess")?.first()?;
        if let Some(("per_module", cases)) = rewriting.form() {
            let mut cases = cases.iter().filter_map(|case| case.members().split_first());
            rewriting = cases.find(|(_, modules)| atoms(modules).any(|name| module_name(name) == module))?.0;
        }
        match rewriting.form()? {
            ("pps" | "staged_pps", rest) => atoms(rest).find(|word| !word.starts_with('-')).map(quote),
            _ => Some("an `action` of dune".to_owned()),
        }
    }
}
