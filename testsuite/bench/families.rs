//! The programs that the benchmark generates.

use crate::{ml, objects, pi, prototypes};

/// Programs of one shape, at any size.
pub struct Family {
    pub name: &'static str,
    /// The extension of the generated file, which picks its language.
    pub extension: &'static str,
    /// The size that is reported, and a larger one that shows the growth.
    pub sizes: [usize; 2],
    pub generate: fn(usize) -> String,
    /// It is timed with the file as its last argument, and must succeed.
    pub command: &'static str,
    /// How many times as fast as `ocamlc` the command should be.
    pub aim: Option<u32>,
}

const fn inferred(name: &'static str, extension: &'static str, size: usize, generate: fn(usize) -> String) -> Family {
    Family { name, extension, sizes: [size, 10 * size], generate, command: "blue infer", aim: None }
}

const fn aimed(name: &'static str, size: usize, aim: u32, generate: fn(usize) -> String) -> Family {
    Family { aim: Some(aim), ..inferred(name, "ml", size, generate) }
}

pub const FAMILIES: &[Family] = &[
    aimed("library", 27_000, 50, ml::library),
    aimed("chain", 20_000, 40, ml::chain),
    aimed("mutual", 5_000, 50, ml::mutual),
    aimed("nested", 20_000, 30, ml::nested),
    aimed("literal", 20_000, 30, ml::literal),
    Family { sizes: [16, 200], ..aimed("doubling", 16, 50, ml::doubling) },
    inferred("functors", "ml", 2_000, ml::functors),
    Family { sizes: [1, 1], ..inferred("one-line", "ml", 1, ml::one_line) },
    inferred("definitions", "blue", 100_000, definitions),
    inferred("ring", "blue", 20_000, ring),
    inferred("record", "blue", 5_000, record),
    inferred("obj", "obj", 2_000, objects::functional),
    inferred("iobj", "iobj", 2_000, objects::imperative),
    inferred("conc", "conc", 2_000, objects::concurrent),
    Family {
        command: "blue translate --check --bound 0",
        ..inferred("conc-types", "conc", 2_000, objects::concurrent)
    },
    Family { command: "blue translate --check", ..inferred("conc-results", "conc", 2_000, objects::concurrent) },
    inferred("pro-literal", "pro", 2_000, prototypes::literal),
    inferred("pro-extensions", "pro", 2_000, prototypes::extensions),
    inferred("pro-choices", "pro", 2_000, prototypes::choices),
    run("run-countdown", countdown),
    run("run-cell", cell),
    run("run-garbage", garbage),
    inferred("pi", "pi", 2_000, pi::servers),
    inferred("pi-from-obj", "pi", 2_000, pi::translated_functional),
    inferred("pi-from-iobj", "pi", 2_000, pi::translated_imperative),
    inferred("pi-shared-types", "pi", 1_000, pi::translated_shared_types),
    Family { command: "blue translate", ..inferred("to-pi-shared-types", "iobj", 1_000, pi::shared_types) },
    Family { command: "blue translate --check", ..inferred("to-pi-check", "iobj", 2_000, objects::imperative) },
    Family { extension: "pi", ..run("run-pi-servers", pi::dead_servers) },
];

/// The size of a run is about its number of steps.
const fn run(name: &'static str, generate: fn(usize) -> String) -> Family {
    Family { command: "blue run --steps 100000000", ..inferred(name, "blue", 1_000_000, generate) }
}

/// About `steps` steps. By name, the round for `n - k` computes `k` subtractions again.
fn countdown(steps: usize) -> String {
    format!("def down n = if n == 0 then 0 else down (n - 1)\n;; down {}\n", steps.isqrt())
}

/// `round`, which takes the next round and makes about `cost` steps, repeated for about `steps`.
fn rounds(round: &str, cost: usize, steps: usize) -> String {
    let power = (steps / cost).max(1).ilog10() as usize;
    let repeated = format!("{}round{}", "ten (".repeat(power), ")".repeat(power));
    format!("def ten f x = f (f (f (f (f (f (f (f (f (f x)))))))))\n{round}\n;; {repeated} 0\n")
}

/// A cell that is made, written and read in each round.
fn cell(steps: usize) -> String {
    let round = r"def round next = new put get.
  def cell v = <put <= \x. cell x | get, get <= v | cell v> in cell 0 | put next";
    rounds(round, 10, steps)
}

/// Each round leaves behind a `new` and a `def` that mention each other.
fn garbage(steps: usize) -> String {
    rounds("def round next = new u. def f x = u x in <u = f> | (\\a b c. c) u f next", 10, steps)
}

/// Recursive definitions. Each calls the one before, and itself on an extension of its argument.
fn definitions(size: usize) -> String {
    let step = |i: usize| format!("def f{0} x = if x.stop then f{i} x else f{0} [x, seen = {i}]\n", i + 1);
    format!("def f0 x = 0\n{}", (0..size).map(step).collect::<String>())
}

/// Free references, each of which calls the next. One of them adds 1, and `int` must go all round.
fn ring(size: usize) -> String {
    let mut program = String::from("<u0 = \\x. u1 x (+) x + 1>\n");
    for i in 1..size {
        program += &format!("| <u{i} = \\x. u{} x>\n", (i + 1) % size);
    }
    program
}

/// A wide record, and a function that selects each field of its argument.
fn record(size: usize) -> String {
    let fields: Vec<_> = (0..size).map(|i| format!("f{i} = {i}")).collect();
    let selections: Vec<_> = (0..size).map(|i| format!("r.f{i}")).collect();
    let (fields, sum) = (fields.join(",\n"), selections.join("\n+ "));
    format!("def wide = [{fields}]\ndef sum r = {sum}\n;; sum wide\n")
}
