//! A run that no one watches recycles its graph and skips inequalities that already hold. One with
//! `--stats` does neither, and must give the same types.

use std::io::empty;

const DEFINITIONS: usize = 1500;

/// The forms of a definition. `@` is its own name, and each `%` is an earlier one.
const FORMS: [&str; 9] = [
    r"def @ x = if x.stop then 0 else @ [x, seen = %]",
    r"def @ x = if true then x else (\u. \v. x) (@ 1) (@ %)",
    r"def @ x = (\u. [x, a = 1].a) %",
    r"def @ = [a = 1, b = [c = not]]",
    r"def @ x = (\u. given x) [a = %, b = %]",
    r"def @ : 'a -> 'a = \x. (\u. @ x) %",
    r"def @ x = (x : ['r, a: int]).a",
    r"def @ x = new u. (<u = \y. y> | (\v. u x) %)",
    r"def @ = %",
];

fn program(random: &mut fastrand::Rng) -> String {
    let mut text = "val given : 'a -> ['r, l: 'a] -> 'a\ndef d0 = 0\n".to_owned();
    for number in 1..DEFINITIONS {
        let mut line = FORMS[random.usize(..FORMS.len())].replace('@', &format!("d{number}"));
        while line.contains('%') {
            line = line.replacen('%', &format!("d{}", random.usize(..number)), 1);
        }
        text.extend([&line, "\n"]);
    }
    text
}

fn infer(text: &str, flags: &[&str]) -> (u8, String) {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let arguments = ["blue", "infer", "-e", text].into_iter().chain(flags.iter().copied());
    let code = blue::run(arguments, &mut empty(), &mut output, &mut errors);
    (code, String::from_utf8(output).unwrap())
}

#[test]
fn a_watched_run_gives_the_same_types() {
    for seed in 0..4 {
        let text = program(&mut fastrand::Rng::with_seed(seed));
        let ((code, types), (_, watched)) = (infer(&text, &[]), infer(&text, &["--stats"]));
        assert_eq!((code, types.lines().count()), (0, DEFINITIONS + 1), "seed {seed}");
        for (line, watched) in types.lines().zip(watched.lines()) {
            assert_eq!(line, watched, "seed {seed}");
        }
    }
}
