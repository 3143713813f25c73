//! Hard input for π, and for the translations to it.

use super::{Answer, blue, each, nest};

fn pi(command: &str, text: &str) -> Answer {
    blue(&format!("{command} --lang pi"), text)
}

/// The process of full size is well typed, prints, and sends `result`. The searches accept a smaller one.
#[track_caller]
fn works(size: usize, process: impl Fn(usize) -> String, result: &str) {
    let [full, smaller] = [size, size.min(6)].map(|n| format!("val out : w(int) ;; {}", process(n)));
    pi("infer", &pi("print", &full).is(0, "val out").output).is(0, "# well typed");
    pi("run", &full).is(0, &format!("value   out!{result}\n"));
    pi("run --all", &smaller).is(0, "every run ends");
    assert!(pi("run --trace --steps 1", &full).output.starts_with("# start\n"));
}

#[test]
fn deep_nesting() {
    works(50_000, |n| nest("(", "out!1", ")", n), "1");
    works(50_000, |n| nest("(", "out!1", " | 0)", n), "1");
    works(50_000, |n| format!("out!{}", nest("(1 + ", "0", ")", n)), "50000");
    works(50_000, |n| nest("case l(1) of [l(x) -> ", "out!x", "]", n), "1");
    works(50_000, |n| nest("if true then ", "out!1", " else 0", n), "1");
    let tagged = |n| format!("new p: b({}). p!{} | p?(x). out!1", nest("[l: ", "int", "]", n), nest("l(", "1", ")", n));
    works(50_000, tagged, "1");
    let [both, read] = ["b(", "r("].map(|channel| nest(channel, "int", ")", 50_000));
    blue(&format!("subtype --lang pi {both} {read}"), "").is(0, "yes");
    blue(&format!("subtype --lang pi {read} {both}"), "").is(1, "lacks the output capability");
    for opening in ["(", "val p : w(int) ;; p!(", "val p : w("] {
        pi("infer", &(opening.to_owned() + &"(".repeat(5_000_000))).is(2, "error[too-deep]").is_readable();
    }
}

#[test]
fn long_chains() {
    let run = |first: &'static str, piece: &'static str, last: &'static str| {
        move |n| format!("{first}{}{last}", piece.repeat(n))
    };
    works(200_000, run("", "0 | ", "out!1"), "1");
    works(200_000, run("out!", "1 + ", "0"), "200000");
    works(200_000, run("", "new p: b(int). ", "out!1"), "1");
    works(200_000, run("let x = 0 in ", "let x = x + 1 in ", "out!x"), "200000");
    works(200_000, run("", "if false then 0 else ", "out!2"), "2");
    works(200_000, run("new p: b(int). *p!1 | ", "p?(x). ", "out!x"), "1");
    works(200_000, run("new p: b(int). p!1 | ", "*", "p?(x). out!x"), "1");
    works(200_000, run("new p: b(int). *p?(x). 0 | ", "p!1 | ", "out!1"), "1");
}

#[test]
fn wide_variants_and_tuples() {
    let variant = |n| {
        let (tags, branches) = (each(n, |i| format!("l{i}: int, ")), each(n, |i| format!("l{i}(x) -> 0, ")));
        format!("new p: b([{tags}z: int]). p!z(1) | p?(m). case m of [{branches}z(x) -> out!x]")
    };
    works(50_000, variant, "1");
    works(50_000, |n| format!("let ({}z) = ({}2) in out!z", each(n, |i| format!("x{i}, ")), "1, ".repeat(n)), "2");
    let unhandled =
        format!("val v : [{}z: int] ;; {}0", each(5_000, |i| format!("l{i}: int, ")), "case v of [] | ".repeat(999));
    pi("infer", &unhandled).is(1, "and 4993 more").is(1, "checking stops after 50 errors").is_readable();
}

#[test]
fn shared_types_and_values_stay_shared() {
    let types = |name: char| each(40, |i| format!("type {name}{} = ({name}{i}, {name}{i})\n", i + 1));
    let items = format!("type S0 = b(int) type T0 = w(int) {} {} val x0 : S0", types('S'), types('T'));
    let doubled = each(40, |i| format!("let x{} = (x{i}, x{i}) in ", i + 1));
    let program = format!("{items} val out : w(T40) ;; {doubled}out!x40");
    pi("infer", &program).is(0, "val out : w(T40)");
    assert!(pi("run --all", &program).is(0, "…").output.len() < 100_000);
    pi("infer", &program.replace("S0 = b", "S0 = r")).is(1, "lacks the output capability").is_readable();
    let squared = each(40, |i| format!("type 'a T{} = 'a T{i} T{i}\n", i + 1));
    pi("infer", &format!("type 'a T0 = w('a)\n{squared}val p : int T40 ;; 0")).is(3, "size limit");
}

#[test]
fn long_runs_drop_what_is_out_of_reach() {
    let rounds = "val out : w(int) ;; new round: b(int). round!100000 | *round?(n). if n == 0 then 0 else
        new server: b(int). (*server?(m). round!(m - 1) | server!n)";
    // With no output, the end state lists every thread that is still in the store.
    let ended = pi("run", rounds);
    assert!(ended.is(0, "ended after 300002 steps").output.lines().count() < 500);
    let list = "type List = mu 'a. [nil: (), cons: (int, 'a)] val out : w(List) ;;
        new grow: b((int, List)). grow!(200000, nil()) | *grow?(n, l). if n == 0 then out!l else grow!(n - 1, cons(n, l))";
    pi("run", list).is(0, "out!cons(1, cons(2, ");
    pi("run --steps 100000", &("*new p: b(int). ".repeat(50_000) + "0")).is(3, "still running");
    pi("run --all", "new p: b(int). *p!1 | *p?(x). 0").is(3, "some run never ends");
}

/// Each encoding that applies gives a translation for which the theorems hold.
#[track_caller]
fn translates(language: &str, program: &str, result: &str) {
    for encoding in ["direct", if language == "obj" { "naive" } else { "factorised" }] {
        blue(&format!("translate --check --lang {language} --encoding {encoding}"), program).is(0, result);
    }
}

#[test]
fn deep_and_long_object_programs_translate() {
    translates("obj", &nest("[a = sigma(s) ", "1", "].a", 20_000), "result: 1)");
    translates("obj", &("1 + ".repeat(200_000) + "0"), "result: 200000)");
    translates("iobj", &nest("clone(", "[]", ")", 20_000), "result: an object)");
    translates("iobj", &("let x = 1 in ".repeat(50_000) + "x"), "result: 1)");
    blue("translate --lang iobj", &("let x = 1 in ".repeat(200_000) + "x")).is(3, "error[too-deep]");
    blue("translate --check --lang obj", &format!("[]{}", ".a".repeat(200_000))).is(3, "error[too-deep]");
}

#[test]
fn translated_types_stay_shared() {
    let pairs = |n| {
        format!(
            "let x0 = [] in {}x{n}",
            each(n, |i| format!("let x{} = [a = sigma(s) x{i}, b = sigma(s) x{i}] in ", i + 1))
        )
    };
    let [small, large] = [40, 400].map(|n| blue("translate --lang iobj", &pairs(n)).is(0, "val p").output.len());
    assert!(large < 12 * small, "{small} bytes become {large}");
    translates("iobj", &pairs(40), "result: an object)");
}

/// A manager of the direct encoding names all methods in the branch of each.
#[test]
fn a_wide_object_needs_the_factorised_encoding() {
    let object = |n| format!("clone([{}z = sigma(s) 7]).z", each(n, |i| format!("l{i} = sigma(s) 1, ")));
    translates("iobj", &object(200), "result: 7)");
    blue("translate --lang iobj", &object(10_000)).is(3, "error[too-large]");
    blue("translate --check --lang iobj --encoding factorised", &object(10_000)).is(0, "result: 7)");
}
