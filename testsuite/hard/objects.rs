//! Hard input for the object calculi.

use super::{blue, each, nest};

/// `infer` and `run` answer for the program of full size, and the other subcommands accept a smaller one.
#[track_caller]
fn works(language: &str, size: usize, program: impl Fn(usize) -> String, ty: &str, value: &str) {
    let call = |command: &str, text: &str| blue(&format!("{command} --lang {language}"), text);
    let (full, smaller) = (program(size), program(size.min(400)));
    call("infer", &full).is(0, &format!("- : {ty}"));
    call("infer", &call("print", &full).is(0, "").output).is(0, &format!("- : {ty}"));
    call("run", &full).is(0, &format!("value   {value}"));
    call("run --all", &smaller).is(0, "every run ends");
    assert!(call("run --trace --steps 2", &smaller).output.starts_with("# start\n"));
    blue("translate --lang conc", &full).is(0, "--system sub");
    blue("translate --check --lang conc", &smaller).is(0, ": holds");
}

#[test]
fn deep_nesting() {
    works("obj", 50_000, |n| nest("(", "1", ")", n), "int", "1");
    works("obj", 50_000, |n| nest("[a = sigma(s) ", "1", "].a", n), "int", "1");
    works("obj", 50_000, |n| nest("[a = sigma(s) ", "1", "]", n), "[a: [a: ", "[a = sigma(s) [a");
    works("iobj", 50_000, |n| nest("clone(", "[]", ")", n), "[]", "o_1");
    works("iobj", 50_000, |n| nest("let x = ", "1", " in x", n), "int", "1");
    let [wide, narrow] = ["int,b:int", "int"].map(|inside| nest("[a:", inside, "]", 50_000));
    blue(&format!("subtype --lang obj {wide} {narrow}"), "").is(1, "lacks `b`");
    blue("infer --lang conc", &"(".repeat(5_000_000)).is(2, "error[too-deep]").is_readable();
}

#[test]
fn long_chains() {
    let run = |first: &'static str, piece: &'static str, last: &'static str| {
        move |n| format!("{first}{}{last}", piece.repeat(n))
    };
    works("obj", 200_000, run("", "1 + ", "0"), "int", "200000");
    works("obj", 200_000, run("", "if false then 1 else ", "2"), "int", "2");
    works("iobj", 200_000, run("", "let x = 1 in\n", "x"), "int", "1");
    works("iobj", 200_000, run("let o = [a = sigma(s) 1] in ", "o.a; ", "2"), "int", "2");
    works("conc", 200_000, run("[n = sigma(s: mu 'a. [n: 'a]) s]", ".n", ""), "mu 'a. [n: 'a]", "o_1");
    works("conc", 50_000, run("", "new p: [a: int]. p |-> [a = sigma(s) 1] | ", "p.a"), "int", "1");
    works("conc", 50_000, run("new m: Mutex. m |-> locked | ", "(acquire(m); []) | ", "1"), "int", "1");
}

#[test]
fn wide_objects() {
    let object = |n| format!("let o = [{}z = sigma(s) 0] in ", each(n, |i| format!("l{i} = sigma(s) 1, ")));
    let sum = |n| object(n) + &each(n, |i| format!("o.l{i} + ")) + "o.z";
    blue("run --lang iobj", &sum(50_000)).is(0, "value   50000");
    blue("translate --check --lang conc", &sum(40)).is(0, "results: 40");
    blue("translate --check --lang conc", &sum(5000)).is(3, "too many methods");
    let translation = blue("translate --lang conc", &sum(700));
    translation.is(0, "warning[too-large]");
    blue("infer --system sub", &translation.output).is(2, "250000");
    assert!(blue("translate --lang conc", &sum(500)).errors.is_empty());
}

#[test]
fn shared_types_stay_shared() {
    let pairs = each(40, |i| format!("let x{} = [a = sigma(s) x{i}, b = sigma(s) x{i}] in ", i + 1));
    works("iobj", 40, |_| format!("let x0 = [] in {pairs}x40"), "[a: ([a: ", "o_1");
    let types = each(40, |i| format!("type 'r T{} = [a: 'r T{i}, b: 'r T{i}]\n", i + 1));
    works("conc", 40, |_| format!("type 'r T0 = 'r\n{types}val x: mu 'r. 'r T40 ;; x"), "(", "x");
    let doubled = each(40, |i| format!("type 'a T{} = 'a T{i} T{i}\n", i + 1));
    blue("infer --lang obj", &format!("type 'a T0 = [a: 'a]\n{doubled}val x: int T40 ;; x")).is(3, "size limit");
}

#[test]
fn a_functional_object_with_a_trillion_copies_names_them() {
    let doubling = "[a = sigma(s) [], b = sigma(s) [], double = sigma(s) \
        [a = sigma(t) s, b = sigma(t) s, double = sigma(t) ((s.a <= sigma(u) t).b <= sigma(u) t).double]]";
    let answer = blue("run --lang obj", &format!("{doubling}{}", ".double".repeat(40)));
    assert!(answer.is(0, "where   o_1 |-> [").output.len() < 1_000_000);
}

#[test]
fn endless_runs_and_many_errors_stop() {
    blue("run --lang obj --steps 500000", "[l = sigma(s: [l: int]) s.l + 1].l").is(3, "still running");
    blue("run --lang conc --steps 500000", "[l = sigma(s: [l: int]) (s.l; []) | s.l].l").is(3, "still running");
    blue("infer --lang obj", &("true + ".repeat(200_000) + "1")).is(1, "checking stops after 50 errors").is_readable();
}
