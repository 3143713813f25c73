//! Runs that grow without end, in every machine.

use super::{blue, each, nest};

const TOO_LARGE: &str = "the state passes the size limit of 512 MiB\n";

#[track_caller]
fn stops(language: &str, program: &str) {
    assert_eq!(blue(&format!("run --lang {language}"), program).is(3, TOO_LARGE).output.lines().count(), 1);
}

#[test]
fn threads_and_messages_meet_the_size_limit() {
    let bomb = format!("def f = {}f ;; f", "f | ".repeat(100));
    blue("run --format json", &bomb).is(3, r#""size_limit":536870912,"ends":[]"#);
    blue("run --all", &bomb).is(3, "the search reached its limit");
    stops("pi", &format!("val out : w(int) ;; new p: b(int). p!1 | *p?(x). ({}p!x)", "out!x | ".repeat(100)));
    stops("conc", &format!("[l = sigma(s: [l: int]) {}s.l].l", "s.l | ".repeat(100)));
}

#[test]
fn shared_parts_meet_the_size_limit() {
    stops("blue", &format!("def f = f{} ;; f", " + 1".repeat(100)));
    let methods = |form: &str| each(1000, |i| format!("m{i} = {form}, "));
    stops("iobj", &format!("[l = sigma(s) let o = [{}z = sigma(t) 1] in s.l + o.z].l", methods("sigma(t) 1")));
    stops("pro", &format!("<l = \\s. \\x. s <=s l(<{}z = x>)> <=s l", methods("1")));
}

#[test]
fn threads_multiply_without_a_step() {
    let product = nest("(1 | 2) * (", "1", ")", 40);
    blue("run --trace", &product).is(3, &format!("stopped after 0 steps: {TOO_LARGE}"));
    blue("run --all", &product).is(3, "the search reached its limit");
}

#[test]
fn a_shared_stack_is_not_written_for_every_thread() {
    let program = format!("({}u){}", "u | ".repeat(20_000), " 1".repeat(20_000));
    blue("run --trace --system b", &program).is(3, TOO_LARGE);
    blue("run --all --system b", &program).is(3, "the search reached its limit");
}

#[test]
fn long_steps_and_long_traces_spend_the_steps() {
    let idle = format!("new p: b(int). p!1 | *p?(x). p!({}x)", "0 * ".repeat(1000));
    assert!(!blue("run --lang pi", &idle).is(3, "still running").output.contains("10000000"));
    let rivals = "new m: Mutex. (acquire(m); []) | [l = sigma(s: [l: int]) m |-> locked | s.l].l";
    blue("run --lang conc", rivals).is(3, "still running");
    let name = "f".repeat(1000);
    let traced = blue("run --trace", &format!("def {name} = {name} | {name} ;; {name}"));
    assert!(traced.is(3, "still running").output.len() < 33 << 20);
}
