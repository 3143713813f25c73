//! Properties of `blue run`: subject reduction (Theorem 4.1), safety, and the agreement of one run
//! with `--all`.

use crate::generate::{self, FREE_NAMES};
use crate::printed;
use crate::process::{Binding, Operator, Process, Program};
use crate::product;
use crate::runner::{Outcome, for_all_of};
use crate::types::{PROCESS, Typing};
use fastrand::Rng;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// The lines of JSON that a subcommand writes for `source`.
pub fn blue(command: &str, flags: &str, source: &str) -> Result<Vec<Value>, String> {
    let words = command.split(' ').chain(flags.split(' ')).chain(["--format", "json", "-e", source]);
    let (_, output) = product::run(&words.collect::<Vec<_>>())?;
    output.lines().map(|line| serde_json::from_str(line).map_err(|error| format!("{error}: {line}"))).collect()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The printed types of the free names and the process, if there are any.
pub fn types(flags: &str, source: &str) -> Result<Option<BTreeMap<String, String>>, String> {
    let report = blue("infer", flags, source)?.remove(0);
    let free = report["free"].as_array().into_iter().flatten().map(|it| (text(&it["name"]), &it["type"]));
    let lines = free.chain([(PROCESS, &report["type"])]).map(|(name, it)| (name.to_owned(), text(it).to_owned()));
    Ok((report["verdict"] == "typable").then(|| lines.collect()))
}

/// The typing of those names that `among` has too.
fn typing(lines: &BTreeMap<String, String>, among: &BTreeMap<String, String>) -> Result<Typing, String> {
    let kept = lines.iter().filter(|(name, _)| among.contains_key(*name));
    printed::typing(kept.map(|(name, scheme)| (name.as_str(), scheme.as_str())))
}

/// If `source` is typable under `flags`, each reduct has that typing under `after`, and no run goes wrong.
fn keeps_its_type(source: &str, flags: &str, after: &str) -> Outcome {
    let Some(mut before) = types(flags, source)? else { return Ok(()) };
    let seed = source.len();
    for line in blue(&format!("run --trace --steps 12 --seed {seed}"), flags, source)? {
        let Some(reduct) = line["process"].as_str() else { continue };
        let now = types(after, reduct)?.ok_or_else(|| format!("step {} has no type:\n{reduct}", line["step"]))?;
        if !typing(&now, &now)?.is_at_least_as_general_as(&typing(&before, &now)?) {
            return Err(format!("step {} takes {before:?} to {now:?}:\n{reduct}", line["step"]));
        }
        before = now;
    }
    let search = blue("run --all --steps 1000", flags, source)?.remove(0);
    if search["verdict"] == "wrong" { Err(format!("it goes wrong: {search}")) } else { Ok(()) }
}

fn declares_variables(flags: &str) -> bool {
    flags.contains("--system b") || flags.contains("--weak-references")
}

/// The first typable one of the programs that `seed` leads to.
pub fn typable_program(seed: u64, flags: &str) -> Program {
    let mut seeds = Rng::with_seed(seed);
    let mut programs = (0..1000).map(|_| busy_program(seeds.u64(..), declares_variables(flags)));
    programs.find(|program| types(flags, &program.to_string()) != Ok(None)).expect("a typable program")
}

fn subject_reduction(flags: &str, after: &str) {
    let property = |program: &Program| keeps_its_type(&program.to_string(), flags, after);
    for_all_of(|seed| typable_program(seed, flags), 400, property);
    for_all_of(generate::program, 300, property);
}

#[test]
fn reducts_keep_their_types_in_b() {
    subject_reduction("--system b", "--system b");
}

#[test]
fn reducts_keep_their_types_in_forall_b() {
    subject_reduction("--system forall-b", "--system forall-b");
}

#[test]
fn reducts_keep_their_types_in_m() {
    subject_reduction("--system m", "--system m");
}

#[test]
fn reducts_keep_their_types_with_asymmetric_parallel() {
    subject_reduction("--parallel asymmetric", "--parallel asymmetric");
}

#[test]
fn reducts_keep_their_types_with_weak_references_in_forall_b() {
    subject_reduction("--system forall-b --weak-references", "--system forall-b --weak-references");
}

#[test]
fn reducts_keep_their_types_with_weak_references_in_m() {
    subject_reduction("--weak-references", "--weak-references");
}

#[test]
fn reducts_of_d_keep_their_types_in_m() {
    subject_reduction("--system d", "--system m");
}

#[test]
fn subject_reduction_fails_in_d() {
    let source = r"new u. (\y. <u = \x. (\a. x) (y 1)>) u | u true";
    let failure = keeps_its_type(source, "--system d", "--system d").unwrap_err();
    assert!(failure.starts_with("step 1 has no type"), "{failure}");
    assert_eq!(keeps_its_type(source, "--system d", "--system m"), Ok(()));
}

/// Typable or not. Only literals are compared, as the spelling of a reference depends on the run.
#[test]
fn the_search_finds_the_end_of_every_run() {
    let literals = |end: &Value| {
        let values = end["values"].as_array().into_iter().flatten().map(text);
        let mut literals: Vec<String> = values.filter(|it| !it.contains([' ', '('])).map(String::from).collect();
        literals.sort();
        (literals, end["waiting"].as_array().map(Vec::len), end["wrong"].is_null())
    };
    for_all_of(
        |seed| busy_program(seed, seed % 2 == 0),
        600,
        |program| {
            let source = program.to_string();
            let search = blue("run --all", "--steps 2000", &source)?.remove(0);
            let ends: Vec<_> = search["ends"].as_array().into_iter().flatten().map(literals).collect();
            for seed in (0..3).filter(|_| search["search"]["complete"] == true) {
                let run = blue("run --steps 2000", &format!("--seed {seed}"), &source)?.remove(0);
                if run["verdict"] != "limit" && !ends.contains(&literals(&run["ends"][0])) {
                    return Err(format!("{run}\nis not among\n{search}"));
                }
            }
            Ok(())
        },
    );
}

#[test]
fn typable_programs_have_the_hard_shapes_and_make_steps() {
    const SAMPLE: usize = 300;
    for flags in ["--system b", "--system forall-b", "--system m", "--weak-references"] {
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        for mut program in (0..SAMPLE as u64).map(|seed| typable_program(seed, flags)) {
            let trace = blue("run --trace --steps 12", flags, &program.to_string()).unwrap();
            let mut features: BTreeSet<&str> = trace.iter().filter_map(|line| line["rule"].as_str()).collect();
            features.extend(trace.iter().any(|line| line["step"] == 3).then_some("three steps"));
            survey(&mut program.process, false, false, &mut features);
            features.into_iter().for_each(|feature| *counts.entry(feature.into()).or_default() += 1);
        }
        println!("{flags}, of {SAMPLE} programs: {counts:?}");
        let least = [("three steps", 40), ("β", 40), ("ρ", 15), ("!ρ", 30), ("under a lambda", 30), ("nested", 15)];
        for (feature, percent) in
            least.into_iter().chain(declares_variables(flags).then_some(("declared variable", 20)))
        {
            assert!(counts[feature] * 100 >= percent * SAMPLE, "{flags}: {feature}: {counts:?}");
        }
    }
}

/// Notes where declarations stand, and what they declare.
fn survey(process: &mut Process, under_lambda: bool, is_nested: bool, shapes: &mut BTreeSet<&str>) {
    let (is_lambda, is_declaration) = (matches!(process, Process::Lambda(..)), matches!(process, Process::Declare(_)));
    if let Process::Declare(bindings) = process {
        shapes.extend(under_lambda.then_some("under a lambda"));
        shapes.extend(is_nested.then_some("nested"));
        shapes.extend(bindings.iter().any(|it| it.name.starts_with('x')).then_some("declared variable"));
    }
    for part in process.parts_mut() {
        survey(part, under_lambda || is_lambda, is_nested || is_declaration, shapes);
    }
}

/// A program made of redexes, and of declarations beside their messages, so that it has steps to make.
pub fn busy_program(seed: u64, declares_variables: bool) -> Program {
    let mut generator = Busy { rng: Rng::with_seed(seed), scope: vec![FREE_NAMES[0].into()], declares_variables };
    let size = generator.rng.usize(6..20);
    Program { groups: Vec::new(), process: generator.process(size) }
}

/// A variable is spelled `x…`, a `def` name `f…`, and any other name may be declared.
struct Busy {
    rng: Rng,
    scope: Vec<String>,
    declares_variables: bool,
}

impl Busy {
    fn process(&mut self, size: usize) -> Process {
        if size <= 1 {
            return match self.rng.u8(..8) {
                0 => Process::Constant("1"),
                1 => Process::Constant("true"),
                2 => self.lambda(1),
                _ => Process::Name(self.name(|_| true)),
            };
        }
        let left = self.rng.usize(1..size);
        let right = size - left;
        let beside = |left: Process, right: Process| Process::Infix(left.into(), Operator::Parallel, right.into());
        match self.rng.u8(..20) {
            0..5 => Process::Apply(self.lambda(size - 1).into(), self.process(left.min(2)).into()),
            5..9 => {
                let subject = self.subject();
                let message = self.message(subject.clone(), right);
                beside(self.declaration(subject, left), message)
            }
            9..12 => {
                let subject = self.subject();
                beside(self.declaration(subject, left), self.process(right))
            }
            12..14 => self.under('u', |g, u| Process::New(u, g.process(size - 1).into())),
            14..16 => self.under('f', |g, name| {
                let definition = Binding { name: name.clone(), linear: g.rng.u8(..4) == 0, body: g.lambda(left) };
                Process::Def(vec![definition], g.message(name, right).into())
            }),
            16 => {
                let answer = Process::Reply(self.process(left).into());
                self.under('x', |g, x| Process::Set(x, answer.into(), g.process(right).into()))
            }
            17 => {
                let fields = vec![("k", self.process(left)), ("l", self.process(right))];
                Process::Select(Process::Record(None, fields).into(), "k")
            }
            18 => Process::Infix(self.process(left).into(), Operator::Choice, self.process(right).into()),
            _ => Process::Infix(self.process(size - 1).into(), Operator::Arithmetic('+'), self.process(1).into()),
        }
    }

    fn lambda(&mut self, size: usize) -> Process {
        self.under('x', |g, x| Process::Lambda(x, g.process(size).into()))
    }

    fn declaration(&mut self, subject: String, size: usize) -> Process {
        let partner = (self.rng.u8(..6) == 0).then(|| (self.subject(), 1));
        let binding = |(name, size)| {
            let body = if self.rng.bool() { self.lambda(size) } else { self.process(size) };
            Binding { name, linear: self.rng.bool(), body }
        };
        Process::Declare([(subject, size)].into_iter().chain(partner).map(binding).collect())
    }

    fn message(&mut self, subject: String, size: usize) -> Process {
        let head = Process::Name(subject);
        if self.rng.u8(..3) == 0 { head } else { Process::Apply(head.into(), self.process(size).into()) }
    }

    fn subject(&mut self) -> String {
        let declares_variables = self.declares_variables;
        self.name(|name| !name.starts_with('f') && (declares_variables || !name.starts_with('x')))
    }

    /// Inner names are likelier.
    fn name(&mut self, wanted: impl Fn(&str) -> bool) -> String {
        let names: Vec<_> = self.scope.iter().filter(|name| wanted(name)).collect();
        names[self.rng.usize(..names.len()).max(self.rng.usize(..names.len()))].clone()
    }

    fn under(&mut self, letter: char, make: impl FnOnce(&mut Self, String) -> Process) -> Process {
        let name = format!("{letter}{}", self.scope.len());
        self.scope.push(name.clone());
        let process = make(self, name);
        self.scope.pop();
        process
    }
}
