//! `m` accepts all that OCaml accepts, although it knows less at a recursive use and so might choose another label.

use crate::runner::seeds;
use fastrand::Rng;
use serde_json::Value;

const TYPES: &str = "\
type a = { x : int; y : bool }  type b = { x : bool }  type 'v c = { y : 'v; x : 'v }
type t = A | B of int  type u = A | B of bool
";
const ANNOTATIONS: [&str; 5] = ["a", "b", "_ c", "t", "u"];

struct Generator {
    random: Rng,
    /// The functions in scope.
    functions: Vec<String>,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    fn function(&mut self) -> String {
        self.functions[self.random.usize(..self.functions.len())].clone()
    }

    /// An expression that passes the parameter `v` on, or builds a value with a shared name.
    fn value(&mut self, depth: u32) -> String {
        match self.random.usize(..if depth == 0 { 6 } else { 12 }) {
            0..4 => "v".to_owned(),
            4 => self.pick(&["A", "(B 1)", "(B true)", "{ x = true }", "{ x = 1; y = true }"]).to_owned(),
            5 => format!("(v : {})", self.pick(&ANNOTATIONS)),
            6 => format!("(if true then {} else {})", self.value(depth - 1), self.value(depth - 1)),
            _ => format!("({} {})", self.function(), self.value(depth - 1)),
        }
    }

    fn body(&mut self) -> String {
        let value = self.value(2);
        match self.random.usize(..10) {
            0 => format!("{value}.x + 1"),
            1 => format!("{value}.{}", self.pick(&["x", "y"])),
            2 => format!("(match {value} with A -> {0} | B n -> n)", self.pick(&["0", "true"])),
            3 => format!("{{ {value} with x = {} }}", self.pick(&["0", "true"])),
            4 => format!("(ignore {value}; {})", self.value(1)),
            _ => value,
        }
    }

    fn item(&mut self) -> String {
        let first = self.functions.len();
        self.functions.extend((first..=first + self.random.usize(..3)).map(|number| format!("f{number}")));
        let mut bindings = Vec::new();
        for number in first..self.functions.len() {
            let parameter = if self.random.bool() { format!("(v : {})", self.pick(&ANNOTATIONS)) } else { "v".into() };
            let body = if self.random.usize(..3) == 0 { "v".to_owned() } else { self.body() };
            bindings.push(format!("f{number} {parameter} = {body}"));
        }
        format!("let rec {}\n", bindings.join("\nand "))
    }
}

fn program(seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), functions: Vec::new() };
    [TYPES.to_owned(), generator.item(), generator.item()].concat()
}

/// The `val` lines of a program, if it is typable.
fn values(system: &str, program: &str) -> Option<String> {
    let arguments = ["blue", "infer", "--lang", "ml", "--value-restriction", "--format", "json", "--system", system];
    let mut output = Vec::new();
    let code = blue::run([&arguments[..], &["-e", program]].concat(), &mut &[][..], &mut output, &mut std::io::sink());
    let report: Value = serde_json::from_slice(&output).unwrap();
    let line = |it: &Value| format!("val {} : {}\n", it["name"].as_str().unwrap(), it["type"].as_str().unwrap());
    (code == 0).then(|| report["bindings"].as_array().unwrap().iter().map(line).collect())
}

#[test]
fn m_accepts_what_forall_b_accepts_at_types_as_general() {
    let (mut all, mut accepted, mut more_general) = (0, 0, 0);
    for seed in seeds(3000) {
        let program = program(seed);
        all += 1;
        let Some(special) = values("forall-b", &program) else { continue };
        let failure = format!("BLUE_SEED={seed} BLUE_CASES=1 fails:\n{program}");
        let general = values("m", &program).unwrap_or_else(|| panic!("{failure}`m` refuses it"));
        let inclusion = format!("{TYPES}module F (M : sig\n{general}end) : sig\n{special}end = M");
        assert!(values("forall-b", &inclusion).is_some(), "{failure}`m` is less general:\n{inclusion}");
        accepted += 1;
        more_general += usize::from(general != special);
    }
    if all >= 1000 {
        let shares = format!("of {all}: {accepted} accepted, {more_general} more general in `m`");
        assert!(accepted >= all / 10 && more_general >= all / 100, "{shares}");
    }
}
