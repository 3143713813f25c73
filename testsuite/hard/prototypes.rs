//! Programs of `pro` that are huge or deep.

use super::{Answer, blue, each, nest};

fn pro(command: &str, text: &str) -> Answer {
    blue(&format!("{command} --lang pro"), text)
}

#[track_caller]
fn gives(text: &str, ty: &str, value: &str) {
    pro("infer", text).is(0, &format!("- : {ty}"));
    pro("run", text).is(0, &format!("value   {value}"));
}

#[test]
fn long_chains() {
    let chain = |piece: &str, last: &str| piece.repeat(200_000) + last;
    gives(&chain("let x = 1 in ", "x"), "int", "1");
    gives(&chain("nil; ", "1"), "int", "1");
    gives(&chain("1 + ", "1"), "int", "200001");
    gives(&chain("if false then 0 else ", "1"), "int", "1");
    gives(&chain("\\x. ", "x"), "'a -> 'b -> ", "\\x. \\x. ");
    gives(&format!("<m = \\s. \\a. s>{}", chain(" <=s m", "")), "pro t <<m: unit -> t>>", "@1");
}

#[test]
fn deep_nesting() {
    gives(&nest("(", "1", ")", 50_000), "int", "1");
    gives(&nest("<", "<m = \\s. \\a. 0>", " <- m = \\s. \\a. 1>", 50_000), "pro t <<m: 'a -> int>>", "@1");
    gives(
        &format!("<m = \\s. \\a. {}>", nest("<s <- m = \\s. \\a. ", "s", ">", 20_000)),
        "pro t <<m: 'a -impure-> t>>",
        "@1",
    );
    let ty = nest("pro t <<m: int -> ", "int", ">>", 20_000);
    pro("infer", &format!("val o : {ty} ;; o <=s m(1); 1")).is(0, "- : int");
    pro("infer", &nest("(", "1", ")", 100_001)).is(2, "too-deep");
}

#[test]
fn nested_literals_meet_the_limit() {
    pro("infer", &nest("<m = \\s. \\a. ", "1", ">", 100)).is(0, "pro t99 <<");
    pro("infer", &nest("<m = \\s. \\a. ", "1", ">", 5_000)).is(3, "type-too-large").is_readable();
}

#[test]
fn wide_objects() {
    let literal =
        format!("<{}m20000 = \\s. \\x. x>", each(20_000, |i| format!("m{i} = \\s. \\x. s <=s m{}(x + 1), ", i + 1)));
    gives(&format!("{literal} <=s m0(0)"), "int", "20000");
    pro("infer", &format!("{literal} <=s mm1")).is(1, "`mm1` and `m1` are spelt alike").is_readable();
    let extensions = each(20_000, |i| format!("let o = <o <-+ m{} = \\s. \\x. s <=s m{i}(x + 1)> in ", i + 1));
    gives(&format!("let o = <m0 = \\s. \\x. x> in {extensions}o <=s m20000(0)"), "int", "20000");
    let mixin = each(5_000, |i| format!("let o = <o <-+ m{i} = \\s. \\x. s <=s needed{i}> in "));
    pro("infer", &format!("\\o. {mixin}o")).is(0, "needed4999: unit -> ");
}

#[test]
fn a_long_way_to_an_effect() {
    let calls = each(5_000, |i| format!("m{i} = \\s. \\x. s <=s m{},\n", i + 1));
    let program = format!("<{calls}m5000 = \\s. \\x. <>; true,\nm = when(\\s. s <=s m0) \\s. \\x. 1>");
    pro("infer", &program).is(1, "5002: this creates an object").is(1, "4993 more calls").is_readable();
}

#[test]
fn shared_types_stay_shared() {
    let doubling = each(40, |i| format!("let p{} = <a = \\s. \\x. p{i}, b = \\s. \\x. p{i}> in ", i + 1));
    gives(&format!("let p0 = 1 in {doubling}<id = \\s. \\x. x> <=s id(p40); 1"), "int", "1");
    gives(&format!("<m = \\p0. \\x. {doubling}p40> <=s m <=s a; 1"), "int", "1");
    pro("infer", &format!("let p0 = 1 in {doubling}p40")).is(0, "types-cut");
    pro("infer", &format!("let p0 = 1 in {doubling}p40 + 1")).is(1, "type-mismatch").is_readable();
    let items = each(40, |i| format!("type t{} = t{i} -> t{i}\n", i + 1));
    pro("infer", &format!("type t0 = int\n{items};; (\\x. x : t40); 1")).is(0, "- : int");
}

#[test]
fn one_error_among_many_choices_is_proved() {
    let methods = each(1_000, |i| format!("m{i} = \\s. \\o. o <=s x + 1, "));
    let sends = each(999, |i| format!("p <=s m{i}(<x = \\s. \\a. 1>); "));
    pro("infer", &format!("let p = <{methods}n = \\s. \\a. 1> in {sends}p <=s m999(<>)")).is(1, "not-understood");
}

#[test]
fn runs_that_grow_for_ever() {
    let closures = r"<m = \s. \f. s <=s m(\x. f x)> <=s m(\x. x)";
    let clones = r"<m = \s. \o. s <=s m(<o <- a = \s. \x. 1>)> <=s m(<a = \s. \x. 1>)";
    let messages = r"let b = <put = when(false) \s. \v. v> in <m = \s. \a. b <=a put(1); s <=a m> <=a m";
    for program in [closures, clones, messages] {
        pro("run --steps 1000000", program).is(3, "still running");
        pro("run --all --steps 20000", program).is(3, "its limit");
    }
}

#[test]
fn a_choice_does_not_cost_the_width_of_its_object() {
    let methods = each(10_000, |i| format!("m{i} = \\s. \\other. other <=s x + s <=s x, "));
    let sends = each(10_000, |i| format!("o <=s m{i}(<x = \\s. \\a. {i}>); "));
    pro("infer", &format!("let o = <{methods}x = \\s. \\a. 0> in {sends}1")).is(0, "- : int");
}
