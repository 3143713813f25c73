//! Programs with annotations and `val` items: the order of the systems, derivations, and safety.

use fastrand::Rng;

use crate::derivations::verifies;
use crate::inference::grows_with_the_system;
use crate::process::{Binding, Operator, Process, Program};
use crate::product::System;
use crate::reduction::{blue, busy_program, types};
use crate::runner::{Outcome, for_all_of};

const SCHEMES: [&str; 8] = ["'a", "'a", "'a -> 'a", "'a -> 'a", "'a -> 'b", "'a -> int", "int", "int -> int"];
/// Only a `def` may leave a part to inference.
const PARTIAL_SCHEMES: [&str; 4] = ["_", "_ -> _", "'a -> _", "some 'c. 'a -> 'c"];
const TYPES: [&str; 4] = [": 'c", ": 'c -> 'd", ": int", ": _ -> _"];

/// Annotates about one place in `odds`. An annotation is part of its name, or the argument of its process.
fn annotate(program: &Program, rng: &mut Rng, odds: u8) -> Program {
    program.rewrite(|process| {
        let mut scheme = |name: &mut String, schemes: &[&str]| {
            if rng.u8(..odds) == 0 {
                *name = format!("{name} : {}", schemes[rng.usize(..schemes.len())]);
            }
        };
        match process {
            Process::Declare(bindings) => bindings.iter_mut().for_each(|binding| scheme(&mut binding.name, &SCHEMES)),
            Process::Def(bindings, _) => {
                let schemes = [&SCHEMES[..], &PARTIAL_SCHEMES, &PARTIAL_SCHEMES].concat();
                bindings.iter_mut().for_each(|binding| scheme(&mut binding.name, &schemes));
            }
            Process::New(name, _) => scheme(name, &SCHEMES),
            _ => match rng.u8(..12 * odds) {
                0 => *process = apply(process.clone(), Process::Constant(TYPES[rng.usize(..TYPES.len())])),
                1 => *process = apply(Process::Constant("forall 'e."), process.clone()),
                _ => {}
            },
        }
    })
}

fn apply(function: Process, argument: Process) -> Process {
    Process::Apply(function.into(), argument.into())
}

fn beside(left: Process, right: Process) -> Process {
    Process::Infix(left.into(), Operator::Parallel, right.into())
}

fn declare(name: &str, body: Process) -> Process {
    Process::Declare(vec![Binding { name: name.into(), linear: false, body }])
}

/// Small processes, most of which use `p`.
fn piece(rng: &mut Rng) -> Process {
    const PIECES: [&str; 12] = [
        "p",
        "true",
        "1",
        "(p 1)",
        r"(\x. x)",
        r"(\x. x + 1)",
        r"(\x. p x)",
        r"(\x y. p y x)",
        r"(\x. (\y. x) (p 1))",
        "(if p then 1 else 2)",
        "(if p true then 1 else 2)",
        "(p 1 + 1)",
    ];
    Process::Constant(PIECES[rng.usize(..PIECES.len())])
}

/// A busy program, a few declarations of one name that may use it, or a recursive group with a use.
pub fn annotated_program(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let mut program = busy_program(seed, false);
    match rng.u8(..4) {
        0 | 1 => {
            let count = rng.usize(1..4);
            program.process = (0..count).map(|_| declare("p", piece(&mut rng))).reduce(beside).expect("a declaration");
        }
        2 => {
            let alias = rng.bool().then(|| ("q", Process::Name("p".into())));
            let body = if alias.is_some() && rng.bool() { Process::Constant(r"(\x. q x)") } else { piece(&mut rng) };
            let member = |(name, body): (&str, _)| Binding { name: name.into(), linear: false, body };
            let group = [("p", body)].into_iter().chain(alias).map(member).collect();
            program.process = Process::Def(group, piece(&mut rng).into());
        }
        _ => {}
    }
    annotate(&program, &mut rng, 2)
}

/// `p` is passed, perhaps through a name, to a function that declares its parameter. It is used beside that.
fn declaring_program(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let mut function = Process::Lambda("g".into(), declare("g", piece(&mut rng)).into());
    if rng.bool() {
        let definition = Binding { name: "f".into(), linear: false, body: function };
        function = Process::Def(vec![definition], Process::Name("f".into()).into());
    }
    let argument = if rng.u8(..3) > 0 { Process::Name("p".into()) } else { piece(&mut rng) };
    let program = Program { groups: Vec::new(), process: beside(apply(function, argument), piece(&mut rng)) };
    annotate(&if rng.u8(..3) > 0 { program } else { busy_program(seed, true) }, &mut rng, 4)
}

/// The program alone, and after each of some `val`s for `p`.
fn with_vals(program: &Program, property: impl Fn(&str) -> Outcome) -> Outcome {
    ["", "val p : 'a ", "val p : 'a -> 'a ", "val p : int -> int "].into_iter().try_for_each(|val| {
        let source = format!("{val}{program}");
        property(&source).map_err(|reason| format!("{source}\n{reason}"))
    })
}

fn is_safe(source: &str, system: System, flags: &[&str]) -> Outcome {
    verifies(source, system, flags)?;
    let flags = [&["--system", system.name()], flags].concat().join(" ");
    if types(&flags, source)?.is_some() && blue("run --all --steps 1000", &flags, source)?[0]["verdict"] == "wrong" {
        return Err(format!("it is typable under `{flags}`, and goes wrong"));
    }
    Ok(())
}

#[test]
fn each_system_types_the_annotated_programs_of_the_weaker_one() {
    for_all_of(annotated_program, 1000, |program| with_vals(program, grows_with_the_system));
}

#[test]
fn a_typable_annotated_program_has_a_derivation_and_never_goes_wrong() {
    for_all_of(annotated_program, 400, |program| {
        with_vals(program, |source| System::ALL.into_iter().try_for_each(|system| is_safe(source, system, &[])))
    });
}

#[test]
fn so_it_is_where_a_variable_is_declared() {
    for_all_of(declaring_program, 600, |program| {
        with_vals(program, |source| {
            is_safe(source, System::B, &[])?;
            System::ALL.into_iter().try_for_each(|system| is_safe(source, system, &["--weak-references"]))
        })
    });
}
