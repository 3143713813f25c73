//! Holds the imports of both crates to the layout of `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// The top-level modules of a crate, and the imports between them.
struct Layout {
    folder: &'static str,
    /// Each module with those that it may import, all of which stand before it.
    modules: &'static [(&'static str, &'static [&'static str])],
    /// The items of `lib.rs`, by the module that they lead to. Those under `lib` are for all to use.
    root_items: &'static [(&'static str, &'static [&'static str])],
}

const BLUE: Layout = Layout {
    folder: "src",
    modules: &[
        // The shared parts.
        ("persistent", &[]),
        ("text", &[]),
        ("report", &["text"]),
        ("machine", &["text", "report"]),
        ("calculus", &["persistent", "text", "report", "machine"]),
        ("inference", &["text", "report"]),
        ("blame", &["text", "report"]),
        // The languages. One imports another only to translate into it.
        ("blue", &["persistent", "text", "report", "machine", "calculus", "inference", "blame"]),
        ("ocaml", &["persistent", "text", "report", "machine", "calculus", "inference", "blame", "blue"]),
        ("pi", &["persistent", "text", "report", "machine", "calculus"]),
        ("objects", &["persistent", "text", "report", "machine", "calculus", "blue", "pi"]),
        ("prototypes", &["persistent", "text", "report", "machine", "calculus"]),
        // The entry points.
        ("analysis", &["text", "report", "calculus", "inference", "blue", "ocaml", "pi", "objects", "prototypes"]),
        ("compare", &["text", "report", "inference"]),
        ("census", &["text", "report", "calculus", "blue"]),
        ("api", &["text", "report", "analysis"]),
        (
            "cli",
            &[
                "persistent",
                "text",
                "report",
                "machine",
                "calculus",
                "inference",
                "blue",
                "ocaml",
                "analysis",
                "compare",
                "census",
            ],
        ),
    ],
    root_items: &[],
};

const TYPESYSTEMS: Layout = Layout {
    folder: "typesystems/src",
    modules: &[
        // The shared parts.
        ("text", &[]),
        ("settings", &[]),
        ("calculus", &[]),
        ("notation", &["text"]),
        ("types", &["text", "notation"]),
        ("matching", &["text", "types"]),
        ("term", &["text", "notation"]),
        ("evidence", &["text", "settings", "notation", "term"]),
        ("induction", &["evidence"]),
        ("engine", &["text", "settings", "notation", "types"]),
        ("refutation", &["text", "evidence", "induction", "engine"]),
        ("subtyping", &["text", "notation", "types"]),
        // The languages. The others keep their names in Blue's `Program`.
        ("blue", &["text", "settings", "notation", "types", "term", "evidence", "engine", "subtyping"]),
        ("ocaml", &["text", "settings", "notation", "types", "matching", "engine", "blue"]),
        ("objects", &["text", "calculus", "notation", "subtyping", "blue"]),
        ("pi", &["text", "calculus", "notation", "engine", "subtyping", "blue"]),
        ("prototypes", &["text", "calculus", "engine", "blue"]),
    ],
    root_items: &[
        ("lib", &["deep", "DEPTH_LIMIT", "LEVELS_BETWEEN_STACK_CHECKS"]),
        ("settings", &["Settings", "System"]),
        ("blue", &["infer", "infer_with", "semiunify", "Constraint", "Solution", "Detail", "Entry", "Typing"]),
    ],
};

const LAYOUTS: [Layout; 2] = [BLUE, TYPESYSTEMS];

/// A file of the top-level module `from` mentions the module `to`.
#[derive(Debug)]
struct Import {
    file: PathBuf,
    from: String,
    to: String,
}

impl Layout {
    /// The files of each top-level module, from the root of the repository.
    fn files(&self) -> BTreeMap<String, Vec<PathBuf>> {
        let folder = repository().join(self.folder);
        let mut files: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
        for entry in WalkDir::new(&folder).sort_by_file_name() {
            let entry = entry.unwrap();
            let path = entry.path().strip_prefix(&folder).unwrap();
            if path.extension().is_some_and(|extension| extension == "rs") {
                let module = path.with_extension("").iter().next().unwrap().to_string_lossy().into_owned();
                files.entry(module).or_default().push(Path::new(self.folder).join(path));
            }
        }
        files.retain(|module, _| module != "lib" && module != "main");
        files
    }

    fn imports(&self) -> Vec<Import> {
        let mut imports = Vec::new();
        for (from, files) in self.files() {
            for file in files {
                let depth = file.strip_prefix(self.folder).unwrap().iter().filter(|&part| part != "mod.rs").count();
                for name in root_names(&fs::read_to_string(repository().join(&file)).unwrap(), depth) {
                    let to = self.module_of(&name);
                    if to != from && to != "lib" {
                        imports.push(Import { file: file.clone(), from: from.clone(), to: to.to_owned() });
                    }
                }
            }
        }
        imports
    }

    fn module_of<'a>(&self, name: &'a str) -> &'a str {
        self.root_items.iter().find(|(_, items)| items.contains(&name)).map_or(name, |&(module, _)| module)
    }

    fn allows(&self, import: &Import) -> bool {
        self.modules.iter().any(|&(module, allowed)| module == import.from && allowed.contains(&import.to.as_str()))
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The names at the root of the crate that a module mentions. It lies `depth` levels below the root.
fn root_names(source: &str, depth: usize) -> BTreeSet<String> {
    let lines: Vec<&str> = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = lines.join("\n");
    // The tests of a file are a module at its end, one level deeper.
    let (code, tests) = code.split_once("\nmod tests {").unwrap_or((&code, ""));
    let mut names = BTreeSet::new();
    for (code, depth) in [(code, depth), (tests, depth + 1)] {
        for root in ["crate::".to_owned(), "super::".repeat(depth)] {
            names.extend(code.split(&root).skip(1).flat_map(first_segments));
        }
    }
    names
}

/// The first segment of the path that starts this text, or of each path in a group such as `{a::{b, c}, d}`.
fn first_segments(text: &str) -> Vec<String> {
    let word = |text: &str| text.trim_start().chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect();
    if !text.starts_with('{') {
        return vec![word(text)];
    }
    let (mut segments, mut open) = (Vec::<String>::new(), 0);
    for (index, character) in text.char_indices() {
        match character {
            '{' => open += 1,
            '}' if open == 1 => break,
            '}' => open -= 1,
            _ => {}
        }
        if open == 1 && matches!(character, '{' | ',') {
            segments.push(word(&text[index + 1..]));
        }
    }
    segments.retain(|segment| !segment.is_empty());
    segments
}

#[test]
fn each_module_imports_only_what_it_may() {
    for layout in LAYOUTS {
        let imports = layout.imports().into_iter().filter(|import| !layout.allows(import));
        let forbidden: Vec<(PathBuf, String)> = imports.map(|import| (import.file, import.to)).collect();
        assert!(forbidden.is_empty(), "against the layout: {forbidden:#?}");
    }
}

#[test]
fn the_layout_has_no_circle() {
    for Layout { folder, modules, .. } in LAYOUTS {
        let mut earlier = BTreeSet::new();
        for (module, allowed) in modules {
            for import in *allowed {
                assert!(earlier.contains(import), "in {folder}, `{import}` does not stand before `{module}`");
            }
            assert!(earlier.insert(module), "in {folder}, `{module}` has two rows");
        }
    }
}

#[test]
fn the_layout_lists_every_module() {
    for layout in LAYOUTS {
        let listed: BTreeSet<String> = layout.modules.iter().map(|(module, _)| module.to_string()).collect();
        assert_eq!(listed, layout.files().into_keys().collect(), "in {}", layout.folder);
    }
}

#[test]
fn every_form_of_path_is_read() {
    let source = "
use super::sibling::Item;
use super::super::one::Item;
use crate::{two::{self, Item}, three,
};
/// See [`crate::documented`].
pub(crate) fn call() { crate::four::call() }
mod tests {
    use super::super::sibling::Item;
    use super::super::super::five;
}";
    assert_eq!(Vec::from_iter(root_names(source, 2)), ["five", "four", "one", "three", "two"]);
}
