//! Times what an error costs in a file of 1,000 lines: the search for its suspects and its fixes, and all else.
//!
//! `cargo test --bench blame` runs each program once, as a check that it works.

#[expect(dead_code, reason = "only one family is needed")]
mod ml;
mod timing;

use std::fs;

use timing::{ROUNDS, Result, cells, measure};

const LINES: usize = 1_000;

/// A program in which `?` stands for a right expression or for a wrong one.
struct Fault {
    name: &'static str,
    extension: &'static str,
    program: String,
    right: &'static str,
    wrong: &'static str,
}

fn faults() -> [Fault; 5] {
    let library = ml::library(LINES);
    let steps =
        |count: usize| String::from_iter((0..count).map(|i| format!("let x{} = max x{i} (succ {i}) in\n", i + 1)));
    let long = |count: usize| format!("{}let long x0 =\n{}x{count} + ?\n", ml::library(LINES - count), steps(count));
    let definitions = String::from_iter((1..LINES).map(|i| format!("def f{i} x = f{} (x + {i})\n", i % 10 * (i / 10))));
    let fault = |name, extension, program, right, wrong| Fault { name, extension, program, right, wrong };
    [
        fault("a wrong argument", "ml", format!("{library}let top = values0 (index0 ?)\n"), "[1, 2]", "[1; 2]"),
        fault("a wrong recursive call", "ml", library.replacen("merge0 le xt ys", "merge0 le ? ys", 1), "xt", "x"),
        fault("in a function of 50 lines", "ml", long(50), "1", "\"one\""),
        fault("in a function of 1,000 lines, past the budget", "ml", long(LINES), "1", "\"one\""),
        fault("a wrong argument in Blue", "blue", format!("def f0 x = x + 1\n{definitions};; f999 ?\n"), "1", "true"),
    ]
}

fn main() -> Result<()> {
    let rounds = if std::env::args().any(|argument| argument == "--bench") { ROUNDS } else { 1 };
    let scratch = tempfile::tempdir()?;
    println!("| error | correct: time | memory | wrong: time | memory | more time |\n|---|--:|--:|--:|--:|--:|");
    for Fault { name, extension, program, right, wrong } in faults() {
        let [correct, broken] = ["correct", "broken"].map(|stem| [scratch.path().join(format!("{stem}.{extension}"))]);
        fs::write(&correct[0], program.replace('?', right))?;
        fs::write(&broken[0], program.replace('?', wrong))?;
        let costs = measure(&[("blue infer", &correct, 0), ("blue infer", &broken, 1)], rounds)?;
        let more = (costs[1].seconds - costs[0].seconds) * 1000.0;
        println!("| {name} | {} | {} | {more:.1} ms |", cells(costs[0]), cells(costs[1]));
    }
    Ok(())
}
