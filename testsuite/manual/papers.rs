//! What `docs/papers.md` names exists, and every link of the manual leads somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PAGE: &str = include_str!("../../docs/papers.md");

fn code_spans(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// The cells of one column, in all the tables of the page.
fn column(heading: &str) -> Vec<&'static str> {
    let rows = || PAGE.lines().filter(|line| line.starts_with("| "));
    let index = rows().next().unwrap().split('|').position(|cell| cell.trim() == heading).unwrap();
    let cells: Vec<&str> = rows().map(|row| row.split('|').nth(index).unwrap()).collect();
    assert!(cells.len() > 50, "only {} rows", cells.len());
    cells
}

#[test]
fn each_command_is_accepted() {
    for command in column("command").into_iter().flat_map(code_spans) {
        let arguments: Vec<&str> = command.split(' ').skip(1).chain(["--help"]).collect();
        assert_eq!(crate::blue(&arguments).0, 0, "{command}");
    }
}

#[test]
fn each_path_exists() {
    for path in column("code").into_iter().flat_map(code_spans) {
        assert!(Path::new(ROOT).join(path).exists(), "{path}");
    }
}

/// A cell holds files, each followed by the names of tests in it.
#[test]
fn each_test_exists() {
    for cell in column("test") {
        let mut text = String::new();
        for span in code_spans(cell) {
            if span.starts_with("testsuite/") {
                text = fs::read_to_string(Path::new(ROOT).join(span)).expect(span).replace("\r\n", "\n");
            } else {
                let forms = [format!("#[test]\nfn {span}("), format!("=== {span}\n")];
                assert!(forms.iter().any(|form| text.contains(form)), "no test `{span}` in {cell}");
            }
        }
    }
}

/// The lines of a page that are outside its fenced blocks.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    let mut is_fenced = false;
    page.lines().filter(move |line| {
        is_fenced ^= line.starts_with("```");
        !is_fenced && !line.starts_with("```")
    })
}

/// The targets of the links and images of a page, but for those with a scheme.
fn links(page: &str) -> Vec<String> {
    let text = prose(page).collect::<Vec<_>>().join("\n");
    let without_code: String = text.split('`').step_by(2).collect();
    let targets = without_code.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    targets.filter(|target| !target.contains("://")).map(str::to_owned).collect()
}

/// The anchors of the headings, as GitHub makes them.
fn anchors(page: &str) -> impl Iterator<Item = String> {
    prose(page).filter(|line| line.starts_with('#')).map(|heading| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&letter| letter.is_alphanumeric() || matches!(letter, '-' | '_')).collect()
    })
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').map_or((link, None), |(file, anchor)| (file, Some(anchor)));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    match anchor {
        Some(anchor) => fs::read_to_string(target).is_ok_and(|text| anchors(&text).any(|known| known == anchor)),
        None => target.exists(),
    }
}

#[test]
fn each_link_resolves() {
    let root = Path::new(ROOT);
    let docs = WalkDir::new(root.join("docs")).into_iter().map(|entry| entry.unwrap().into_path());
    let mut pages: Vec<PathBuf> = docs.filter(|path| path.extension().is_some_and(|it| it == "md")).collect();
    pages.extend(["README.md", "testsuite/README.md"].map(|page| root.join(page)));
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages {
        for link in links(&fs::read_to_string(&page).unwrap()) {
            count += 1;
            broken.extend((!resolves(&page, &link)).then(|| format!("{}: {link}", page.display())));
        }
    }
    assert!(count > 100, "only {count} links");
    assert!(broken.is_empty(), "broken links: {broken:#?}");
}
