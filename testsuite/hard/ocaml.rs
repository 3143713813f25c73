//! Wide patterns, and modules that are deep or blow up.

use super::{each, ml, nest};

#[test]
fn a_wide_tuple_pattern() {
    let variables = each(49_999, |i| format!("x{i}, "));
    ml("infer", &format!("let n = match assert false with ({variables}last) -> last + x0")).is(0, "val n : int\n");
}

#[test]
fn deep_modules() {
    let structures = |depth| nest("module M = struct ", "let x = 1", " end", depth);
    ml("infer", &structures(1000)).is(0, "M.M.x : int\n");
    ml("infer --signature", &structures(1000)).is(0, "val x : int\n");
    // Listing a member takes a step for each module around it.
    ml("infer", &structures(20_000)).is(3, "modules-too-large");
    let functors = format!("module F = {}struct end", "functor (X : sig end) -> ".repeat(20_000));
    ml("infer --signature", &functors).is(0, "-> sig end\n");
}

#[test]
fn a_long_chain_of_functor_applications() {
    let start = "module F (X : sig type t val x : t end) = struct type t = X.t let x = X.x end\n\
                 module M0 = struct type t = int let x = 0 end\n";
    let chain = each(20_000, |i| format!("module M{} = F (M{i})\n", i + 1));
    ml("infer", &format!("{start}{chain}let n = M20000.x + 1")).is(0, "val n : int\n");
}

#[test]
fn module_types_that_double_meet_the_limit() {
    let types = each(60, |i| format!("module type S{} = sig module A : S{i} module B : S{i} end\n", i + 1));
    let program = format!("module type S0 = sig val x : int end\n{types}module rec M : S60 = M");
    ml("infer", &program).is(3, "modules-too-large").is_readable();
}

#[test]
fn functors_that_double_meet_the_limit() {
    let functor = |i| format!("module F{} (X : sig end) = struct module A = F{i} (X) module B = F{i} (X) end\n", i + 1);
    let program = format!("module F0 (X : sig end) = struct type t end\n{}", each(60, functor));
    ml("infer --signature", &program).is(3, "modules-too-large").is_readable();
}

#[test]
fn a_long_chain_of_abbreviations() {
    let chain = each(50_000, |i| format!("type t{0} = t{i}\nlet x : t{0} = 1\n", i + 1));
    ml("infer", &format!("type t0 = int\n{chain}")).is(0, "val x : int\n");
}
