//! The programs of π that the benchmark generates, and those that it translates to π.

use crate::objects;

/// About so many lines: servers of recursive types, each a client of the one before.
pub fn servers(lines: usize) -> String {
    let blocks = 1..=lines.div_ceil(8);
    let types = blocks
        .clone()
        .map(|i| format!("type S{i} = mu 'a. [get: w(int), add: (int, w(w('a))), back: w(w(S{}))]\n", i - 1));
    let processes = blocks.map(|i| {
        let before = i - 1;
        format!(
            "new s{i}: b(S{i}). new state{i}: b(int). new k{i}: b(w([get: w(int)])).
*s{i}?(request). case request of [
  get(reply) -> state{i}?(n). (reply!n | state{i}!n),
  add(m, reply) -> state{i}?(n). (reply!s{i} | state{i}!(n + m)),
  back(reply) -> reply!s{before}]
| state{i}!{i} | s{i}!add(1, k{i})
| k{i}?(server). server!get(out) |\n"
        )
    });
    let (types, processes) = (types.collect::<String>(), processes.collect::<String>());
    format!("type S0 = [get: w(int)]\n{types}val out : w(int)\nval s0 : w(S0)\n;;\n{processes}0\n")
}

/// An object whose type has 2ⁿ leaves, with a selection from each level.
pub fn shared_types(n: usize) -> String {
    let types = (0..n).map(|i| format!("type T{} = [left: T{i}, right: T{i}]\n", i + 1));
    let terms =
        (0..n).map(|i| format!("let x{}: T{0} = [left = sigma(s) x{i}, right = sigma(s) clone(x{i})] in\n", i + 1));
    let (types, terms) = (types.collect::<String>(), terms.collect::<String>());
    format!(
        "type T0 = [leaf: int]\n{types};;\nlet x0 = [leaf = sigma(s) 1] in\n{terms}x{n}{}.leaf\n",
        ".right".repeat(n)
    )
}

fn translated(language: &str, program: &str) -> String {
    let (arguments, mut output) = (["blue", "translate", "--lang", language], Vec::new());
    let code = blue::run(arguments, &mut program.as_bytes(), &mut output, &mut std::io::stderr());
    assert_eq!(code, 0, "the program has a translation");
    String::from_utf8_lossy(&output).into_owned()
}

pub fn translated_functional(lines: usize) -> String {
    translated("obj", &objects::functional(lines))
}

pub fn translated_imperative(lines: usize) -> String {
    translated("iobj", &objects::imperative(lines))
}

pub fn translated_shared_types(n: usize) -> String {
    translated("iobj", &shared_types(n))
}

/// About so many steps. Each round leaves a replicated server that nothing can reach.
pub fn dead_servers(steps: usize) -> String {
    format!(
        "val out : w(int) ;;
new round: b(int).
round!{} | *round?(n). if n == 0 then out!0 else
  new server: b((int, w(int))). (*server?(m, reply). reply!(m - 1) | server!(n, round))\n",
        steps / 3
    )
}
