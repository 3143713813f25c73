//! Checks `docs/diagnostics.md` against the codes in `src/`, and its examples that are too long
//! to be transcripts.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read};

use walkdir::WalkDir;

const PAGE: &str = include_str!("../../docs/diagnostics.md");

/// Each code of the page, with its text.
fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    PAGE.split("\n## ").skip(1).filter_map(|section| section.split_once('\n')).map(|(code, text)| (code.trim(), text))
}

fn literals(source: &str) -> impl Iterator<Item = &str> {
    source.split('"').skip(1).step_by(2)
}

/// The first argument of each diagnostic: a literal, or a function of the file that picks one.
fn codes_in(source: &str) -> Vec<&str> {
    let calls = ["Diagnostic::error(", "Diagnostic::warning("].into_iter().flat_map(|call| source.split(call).skip(1));
    let mut codes = Vec::new();
    for argument in calls.map(str::trim_start) {
        let word = argument.split(['(', ',']).next().unwrap();
        if argument.starts_with('"') {
            codes.extend(literals(argument).next());
        } else if let Some((_, function)) = source.split_once(&format!("fn {word}(")) {
            let body = function.split("\n}").next().unwrap();
            codes.extend(literals(body).filter(|literal| literal.contains('-')));
        }
    }
    codes
}

#[test]
fn the_sections_are_the_codes_of_the_source() {
    let files = WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).into_iter().map(Result::unwrap);
    let files = files.filter(|file| file.path().extension().is_some_and(|extension| extension == "rs"));
    let sources: Vec<String> = files.map(|file| fs::read_to_string(file.path()).unwrap()).collect();
    let in_source: BTreeSet<&str> = sources.iter().flat_map(|source| codes_in(source)).collect();
    let in_page: BTreeSet<&str> = sections().map(|(code, _)| code).collect();
    let unmatched: Vec<_> = in_source.symmetric_difference(&in_page).collect();
    assert!(unmatched.is_empty(), "in only one of src/ and docs/diagnostics.md: {unmatched:?}");
}

#[test]
fn each_section_shows_its_diagnostic() {
    for (code, text) in sections() {
        assert!(text.contains(&format!("[{code}]: ")), "no example gives `{code}`");
    }
}

#[test]
fn each_section_ends_with_a_mended_example() {
    for (code, text) in sections() {
        let last = text.rsplit_once("\n$ blue ").map_or("", |(_, last)| last);
        assert!(!last.is_empty() && !last.contains(&format!("[{code}]: ")) && !last.contains("[exit "), "{code}");
    }
}

#[test]
fn the_sections_are_in_alphabetical_order() {
    assert!(sections().map(|(code, _)| code).is_sorted());
}

#[test]
fn each_code_is_explained() {
    let (_, index) = crate::blue(&["explain"]);
    for (code, _) in sections() {
        let (exit, text) = crate::blue(&["explain", code]);
        assert!(exit == 0 && text.contains(&format!("[{code}]: ")), "{text}");
        assert!(!text.contains("```") && !text.contains(".md"), "{text}");
        assert!(index.lines().any(|line| line.starts_with(&format!("{code} "))), "{index}");
    }
}

/// Asserts that `input` gives the diagnostic, with the first line that its section shows.
fn check_headline(code: &str, flags: &[&str], mut input: impl Read) {
    let mut errors = Vec::new();
    blue::run(["blue", "infer", "--color", "never", "-"].iter().chain(flags), &mut input, &mut io::sink(), &mut errors);
    let errors = String::from_utf8(errors).unwrap();
    let headline = |text: &str| text.lines().find(|line| line.contains(&format!("[{code}]: "))).map(str::to_owned);
    let (_, section) = sections().find(|section| section.0 == code).unwrap();
    assert_eq!(headline(&errors).expect("the diagnostic"), headline(section).expect("its example"));
}

#[test]
fn too_deep() {
    check_headline("too-deep", &[], io::repeat(b'(').take(100_001));
}

#[test]
fn too_large() {
    check_headline("too-large", &[], io::repeat(0).take((256 << 20) + 1));
}

#[test]
fn types_cut() {
    let name = format!("t{}", "0".repeat(65_535));
    check_headline("types-cut", &[], format!("type {name} val x : {name}\n{}", "def y = x\n".repeat(1100)).as_bytes());
}

#[test]
fn unexamined() {
    check_headline("unexamined", &["--bound", "1"], "def f x = f f\n".repeat(9).as_bytes());
}
