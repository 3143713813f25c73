//! `--help`, the man page and the completions cover every subcommand.

use crate::blue;

fn subcommands() -> Vec<String> {
    let (_, help) = blue(&["--help"]);
    let lines = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names: Vec<String> = lines.map_while(|line| line.split_whitespace().next().map(str::to_owned)).collect();
    assert!(names.len() > 10, "{help}");
    names.into_iter().filter(|name| name != "help").collect()
}

/// An example is run up to its first pipe or redirection, unless it names the user's own files.
#[test]
fn each_help_has_an_example_that_works() {
    for subcommand in subcommands().iter().map(String::as_str).chain(["help"]) {
        let (_, help) = if subcommand == "help" { blue(&["--help"]) } else { blue(&[subcommand, "--help"]) };
        let examples = help.lines().skip_while(|line| !line.starts_with("Example")).skip(1);
        let examples: Vec<_> = examples.map(|line| shlex::split(line).unwrap()).collect();
        assert!(!examples.is_empty(), "{help}");
        for words in examples.iter().filter(|words| !words.iter().any(|word| word.ends_with('/'))) {
            let words: Vec<&str> =
                words.iter().map(String::as_str).take_while(|word| !["|", ">"].contains(word)).collect();
            assert_eq!((words[0], blue(&words[1..]).0), ("blue", 0), "{words:?}");
        }
    }
}

#[test]
fn the_manual_and_the_man_page_have_each_subcommand() {
    let (page, (_, man)) = (include_str!("../../docs/command-line.md"), blue(&["man"]));
    for subcommand in subcommands() {
        assert!(page.contains(&format!("| [`blue {subcommand}`](")), "{subcommand}");
        assert!(man.contains(&format!("\n.SH \"BLUE {}\"\n", subcommand.to_uppercase())), "{subcommand}");
    }
    assert!(man.contains(r"\-\-value\-restriction") && man.contains(r"rec f. \\x. f f"), "{man}");
}

#[test]
fn each_shell_completes_subcommands_and_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let (code, script) = blue(&["completions", shell]);
        assert!(code == 0 && script.contains("semiunify") && script.contains("rectypes"), "{shell}");
    }
}
