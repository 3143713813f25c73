//! Inputs that are huge, deep, broken or out of reach. Each gets its answer, or a refusal that names the cause.

#[path = "hard/objects.rs"]
mod objects;
#[path = "hard/ocaml.rs"]
mod ocaml;
#[path = "hard/pi.rs"]
mod pi;
#[path = "hard/prototypes.rs"]
mod prototypes;
#[path = "hard/runs.rs"]
mod runs;
#[path = "hard/streams.rs"]
mod streams;

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::process::{Command, Stdio};

const MILLION: usize = 1_000_000;

/// What the other subcommands must accept, for a program that `infer` types. A selection takes a step
/// for each field that it passes, so a wide record needs more steps than a run has by default.
const FOR_BLUE: &[&str] = &["infer --system sub", "print", "run --steps 20000000"];
const FOR_ML: &[&str] = &["translate --explicit", "translate --check", "annotate"];
const FOR_BOTH: &[&str] =
    &["infer --verify --format json", "infer --trace --stats --dot", "compare", "derive", "derive --format latex"];

struct Answer {
    code: u8,
    output: String,
    errors: String,
}

impl Answer {
    fn new(code: u8, output: &[u8], errors: &[u8]) -> Answer {
        let [output, errors] = [output, errors].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Answer { code, output, errors }
    }

    /// Asserts the exit code, and that one of the two streams holds `words`.
    #[track_caller]
    fn is(&self, code: u8, words: &str) -> &Answer {
        let has_words = self.output.contains(words) || self.errors.contains(words);
        let (found, output, errors) = (self.code, &self.output, &self.errors);
        assert!(found == code && has_words, "no {words:.80} with {code}, but {found}:\n{output:.400}\n{errors:.800}");
        self
    }

    #[track_caller]
    fn is_readable(&self) {
        assert!(self.errors.lines().count() < 1000 && self.errors.lines().all(|line| line.len() < 600));
    }
}

fn piped(command: &str, mut input: impl Read) -> Answer {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let code = blue::run(["blue"].into_iter().chain(command.split(' ')), &mut input, &mut output, &mut errors);
    Answer::new(code, &output, &errors)
}

fn blue(command: &str, text: &str) -> Answer {
    piped(command, text.as_bytes())
}

fn ml(command: &str, text: &str) -> Answer {
    blue(&format!("{command} --lang ml"), text)
}

fn process(arguments: &[&dyn AsRef<OsStr>], stdout: Stdio) -> Answer {
    let ended = Command::new(env!("CARGO_BIN_EXE_blue")).args(arguments).stdout(stdout).output().unwrap();
    Answer::new(ended.status.code().expect("no signal") as u8, &ended.stdout, &ended.stderr)
}

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

/// `infer` gives `answer` on the program of full size, and the other subcommands accept a smaller one.
#[track_caller]
fn works(reader: fn(&str, &str) -> Answer, own: &[&str], size: usize, program: impl Fn(usize) -> String, answer: &str) {
    reader("infer", &program(size)).is(0, answer);
    let smaller = program(size.min(5000));
    for command in own.iter().chain(FOR_BOTH) {
        let Answer { code, output, errors } = reader(command, &smaller);
        assert!(code == 0 && !output.is_empty(), "{command} gives {code}:\n{output:.400}\n{errors:.800}");
    }
    blue("verify", &reader("derive --format json", &smaller).output).is(0, "verified");
}

#[test]
fn deep_nesting() {
    works(blue, FOR_BLUE, 50_000, |n| nest("(", "1", ")", n), "- : int\n");
    works(ml, FOR_ML, 50_000, |n| format!("let x = {}", nest("(", "1", ")", n)), "val x : int\n");
    let records = nest("[a: int, b: ", "int", "]", 20_000);
    works(blue, FOR_BLUE, 20_000, |n| nest("[a = 1, b = ", "1", "]", n), &format!("- : {records}\n"));
    let pairs = |n| format!("let x = {}", nest("(1, ", "1", ")", n));
    works(ml, FOR_ML, 20_000, pairs, &format!("val x : {}\n", nest("int * (", "int * int", ")", 19_999)));
    ml("translate --check", &pairs(20_000)).is(0, "holds");
}

#[test]
fn lambdas_in_a_row() {
    works(blue, FOR_BLUE, 200_000, |n| each(n, |i| format!("\\x{i}. ")) + "x0", " -> 'h7692 -> 'a\n");
    let functions = |n| format!("let f = {}x0", each(n, |i| format!("fun x{i} -> ")));
    works(ml, FOR_ML, 200_000, functions, " -> 'h7692 -> 'a\n");
}

#[test]
fn long_runs_in_blue() {
    let run = |piece: &'static str, last: &'static str| move |n| piece.repeat(n) + last;
    works(blue, FOR_BLUE, MILLION, |n| each(n, |i| format!("def d{i} = 1\n")) + ";; 1", "val d999999 : int\n");
    works(blue, FOR_BLUE, MILLION, run("1 | ", "1"), "- : int\n");
    works(blue, FOR_BLUE, MILLION, run("1 + ", "1"), "- : int\n");
    works(blue, FOR_BLUE, MILLION, run("reply 1; ", "1"), "- : int\n");
    works(blue, FOR_BLUE, MILLION, run("def x = 1 in\n", "x"), "- : int\n");
    works(blue, FOR_BLUE, MILLION, run("if false then 1 else\n", "1"), "- : int\n");
}

#[test]
fn long_runs_in_ml() {
    let run = |first: &'static str, piece: &'static str, last: &'static str| {
        move |n| format!("let x = {first}{}{last}", piece.repeat(n))
    };
    works(ml, FOR_ML, MILLION, |n| each(n, |i| format!("let d{i} = 1\n")), "val d999999 : int\n");
    works(ml, FOR_ML, MILLION, run("[", "1; ", "]"), "val x : int list\n");
    works(ml, FOR_ML, MILLION, run("", "1 + ", "1"), "val x : int\n");
    works(ml, FOR_ML, MILLION, run("", "(); ", "1"), "val x : int\n");
    works(ml, FOR_ML, MILLION, run("", "let y = 1 in\n", "y"), "val x : int\n");
    works(ml, FOR_ML, MILLION, run("", "if false then 1 else\n", "1"), "val x : int\n");
}

#[test]
fn a_long_match() {
    let function = |n| format!("let f = function\n{}", each(n, |i| format!("| {i} -> true\n")));
    works(ml, FOR_ML, 45_000, function, "val f : int -> bool\n");
    ml("repl", &function(45_000)).is(0, "val f : int -> bool\n");
}

#[test]
fn wide_records() {
    let (fields, sum) = (|n, form| each(n, |i| format!("l{i}{form}")), |n| each(n, |i| format!("r.l{i} + ")));
    works(blue, FOR_BLUE, 50_000, |n| format!("def r = [{}z = 1] in {}1", fields(n, " = 1, "), sum(n)), "- : int\n");
    let declared = |n| format!("type t = {{{}}} let f r = {}1", fields(n, " : int; "), sum(n));
    works(ml, FOR_ML, 50_000, declared, "val f : t -> int\n");
}

#[test]
fn deep_annotations() {
    let arrows = |n| "int -> ".repeat(n) + "int";
    works(blue, FOR_BLUE, 200_000, |n| format!("\\x. (x : {})", arrows(n)), &format!("- : ({}) ->", arrows(200_000)));
    let lists = |n| "int".to_owned() + &" list".repeat(n);
    works(ml, FOR_ML, 200_000, |n| format!("let x : {} = []", lists(n)), &format!("val x : {}\n", lists(200_000)));
    let [int, top] = ["int", "Top"].map(|inside| nest("[a:", inside, "]", 50_000));
    blue(&format!("subtype --format json {int} {top}"), "").is(0, "\"subtype\":true");
    blue(&format!("subtype --format json {top} {int}"), "").is(1, "\"subtype\":false");
    blue("semiunify", &format!("{} <= 'b", nest("f(", "'a", ")", 50_000))).is(0, "solvable");
}

#[test]
fn a_type_with_a_trillion_leaves_names_its_shared_parts() {
    let records = |n| format!("\\x0. {}x{n}", each(n, |i| format!("def x{} = [a = x{i}, b = x{i}] in ", i + 1)));
    works(blue, FOR_BLUE, 40, records, " as 'b)");
    let pairs = |n| format!("let f x0 = {}x{n}", each(n, |i| format!("let x{} = (x{i}, x{i}) in ", i + 1)));
    works(ml, FOR_ML, 40, pairs, " as 'b)");
}

#[test]
fn doubling_types_meet_the_size_limit() {
    let rounds = |keyword: &str| each(40, |i| format!("{keyword} f{} x = f{i} (f{i} x)\n", i + 1));
    blue("infer", &format!("def f0 x = [a = x, b = x]\n{}", rounds("def"))).is(3, "size limit");
    ml("infer", &format!("let f0 x = (x, x)\n{}", rounds("let"))).is(3, "size limit");
    let types = "type 'a t0 = 'a * 'a\n".to_owned() + &each(60, |i| format!("type 'a t{} = 'a t{i} t{i}\n", i + 1));
    blue("infer", &format!("{types};; \\x. (x : int t60)")).is(3, "size limit");
    ml("infer", &format!("{types}let f (x : int t60) = x")).is(3, "size limit");
}

#[test]
fn huge_tokens() {
    let (letters, spaces) = ("a".repeat(100 * MILLION), " ".repeat(100 * MILLION));
    for text in [format!("\\{letters}. 1"), format!("\\x. \"{letters}\" | \"\""), format!("#{letters}\n{spaces}\\x. 1")]
    {
        blue("infer", &text).is(0, "- : 'a -> ");
    }
    for text in [format!("{letters} = 1"), format!("x = \"{letters}\""), format!("(*{letters}*){spaces}x = 1")] {
        ml("infer", &format!("let f {text}")).is(0, "val f : 'a -> ");
    }
}

#[test]
fn too_much_nesting_is_refused() {
    let open = "(".repeat(5 * MILLION);
    for command in ["infer", "print", "compare", "derive", "run", "semiunify", &format!("subtype {open} int")] {
        blue(command, &open).is(2, "error[too-deep]").is_readable();
    }
    for command in ["infer", "translate", "annotate"] {
        ml(command, &open).is(2, "error[too-deep]").is_readable();
    }
    blue("repl", &open).is(0, "error[too-deep]").is_readable();
    blue("verify", &format!("{{\"version\":1,\"types\":{}", "[".repeat(5 * MILLION))).is(2, "no derivation");
}

#[test]
fn subcommands_name_their_own_limits() {
    let sum = |n| "1 + ".repeat(n) + "1";
    blue("derive", &sum(300_000)).is(2, "limit of 1048576 steps");
    blue("infer --verify", &sum(1_100_000)).is(2, "limit of 4194304 steps");
    blue("infer --system sub", &sum(400_000)).is(3, "limit of 4194304 nodes");
    ml("translate --check", &sum(300_000)).is(3, "limit of 500000 terms");
    blue("repl", &"1\n".repeat(MILLION)).is(2, "limit of 1000 entries");
}

#[test]
fn many_diagnostics_can_be_read() {
    for ending in ["\n", " "] {
        let definitions = |form: &str| each(10_000, |i| form.replace('#', &i.to_string()) + ending);
        blue("infer", &definitions("def d# = not #")).is(1, "9950 more errors").is_readable();
        ml("infer", &definitions("let d# = not #")).is(1, "9950 more errors").is_readable();
        ml("infer", &definitions("let name# = nane#")).is(2, "9950 more errors").is_readable();
        blue("infer", &definitions("def name# = nane#")).is(0, "9990 more warnings").is_readable();
        let json = blue("infer --format json", &definitions("def d# = not #"));
        assert_eq!(json.output.matches("type-mismatch").count(), 10_000);
    }
}

#[test]
fn many_growing_types_are_refuted() {
    let apart = blue("infer", &each(20_000, |i| format!("def a{i} x = a{i}\n")));
    apart.is(1, "growing-type").is_readable();
    assert!(!apart.errors.contains("unexamined"));
    blue("infer", &format!("def {}z = 0", each(20_000, |i| format!("a{i} x = a{i},\n")))).is(1, "unexamined");
}

#[test]
fn copies_of_a_wide_row_meet_the_size_limit() {
    let extensions = each(30_000, |i| format!("(\\x. 1) [r, f{i} = 1] + "));
    blue("infer", &format!("\\r. {extensions}0")).is(3, "type-too-large").is_readable();
    let fewer = each(3_000, |i| format!("(\\x. 1) [r, f{i} = 1] + "));
    blue("infer --verify", &format!("\\r. {fewer}0")).is(2, "fields").is_readable();
}

#[test]
fn many_errors_about_one_wide_type_end_early() {
    let record = format!("def r = [{}z = 1]\n", each(10_000, |i| format!("label{i} = 1, ")));
    let text = record + &each(10_000, |i| format!("def d{i} = r.lobel{i}\n"));
    for command in ["infer", "infer --system sub"] {
        blue(command, &text).is(1, "`lobel0` and `label0` are spelt alike").is(1, "warning[unexamined]");
    }
}

#[test]
fn endless_and_binary_input_is_refused() {
    let binary: Vec<u8> = (0..=255).cycle().take(MILLION).collect();
    for command in ["infer", "infer --lang ml", "semiunify"] {
        piped(command, &binary[..]).is(2, "binary").is_readable();
        blue(command, "GIF89a) \0\0").is(2, "binary");
    }
    for command in ["infer", "verify", "repl"] {
        piped(command, io::repeat(0)).is(2, "size limit of 256 MiB");
    }
}

#[test]
fn files_out_of_reach_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let [large, missing, empty] = ["large", "missing", "empty"].map(|name| folder.path().join(name));
    File::create(&large).unwrap().set_len((256 << 20) + 1).unwrap();
    fs::create_dir(&empty).unwrap();
    for command in ["infer", "print", "translate", "annotate", "compare", "derive", "verify", "run", "semiunify"] {
        process(&[&command, &large], Stdio::piped()).is(2, "size limit of 256 MiB");
        for path in [&missing, &empty, &large.join("below a file")] {
            process(&[&command, path], Stdio::piped()).is(2, "error[unreadable]");
        }
    }
}

#[test]
fn many_files_come_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let path = |i: usize| folder.path().join(format!("{i:04}.blue"));
    (0..1000).for_each(|i| fs::write(path(i), format!("def d{i} = {}1", "1 + ".repeat(i % 7 * 100))).unwrap());
    let expected = each(1000, |i| format!("# {}: typable\nval d{i} : int\n", path(i).display()));
    process(&[&"infer", &folder.path()], Stdio::piped()).is(0, &expected);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for command in ["infer", "print", "compare", "derive", "run"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let answer = process(&[&command, &"-e", &"1"], writer.into());
        assert_eq!((answer.code, answer.errors.as_str()), (0, ""), "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    for command in ["infer", "print", "translate", "annotate", "compare", "derive", "run"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        process(&[&command, &"-e", &"1"], full.into()).is(2, "cannot write the output");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn names_and_arguments_need_not_be_utf_8() {
    use std::os::unix::ffi::OsStrExt;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(OsStr::from_bytes(b"caf\xE9.ml"));
    fs::write(&path, "let x = 1").unwrap();
    process(&[&"infer", &path], Stdio::piped()).is(0, "val x : int\n");
    process(&[&"infer", &"-e", &OsStr::from_bytes(b"1 # caf\xE9")], Stdio::piped()).is(0, "- : int\n");
    process(&[&"infer", &"-e", &OsStr::from_bytes(b"caf\xE9")], Stdio::piped()).is(2, "UTF-8");
}

#[test]
fn nested_branches_with_subtyping() {
    let branches = "if false then reply 1 else set x = reply 1 in ".repeat(100_000) + "reply 2";
    blue("infer --system sub", &branches).is(0, "- : Reply(int)\n");
}

#[test]
fn a_helper_with_many_callers_keeps_its_precision() {
    let program = |line: fn(usize) -> String, process: &str| {
        blue("infer --system sub", &format!("def k = 1\ndef id x = x\n{};; {process}", each(10_000, line)))
    };
    let selected: fn(usize) -> String = |i| format!("def r{i} = (id [a = 1, b{i} = 2]).a\n");
    let nested: fn(usize) -> String = |i| format!("def r{i} = (id [a = \\x. [c = x]]).a {i}\n");
    let uncalled: fn(usize) -> String = |i| format!("def r{i} y = (id y).a + 1\n");
    for (line, ty) in [(selected, "int"), (nested, "[c: int]"), (uncalled, "[a: int] -> int")] {
        let answer = program(line, "(k : int)");
        answer.is(0, "val k : int\n").is(0, &format!("val r9999 : {ty}\n- : int\n"));
        assert!(!answer.output.contains("Top") && answer.errors.is_empty());
    }
    program(selected, "id [b = 1]").is(1, "the field `a` is missing from `[b: int]`");
    program(selected, "id [a = true]; not r0").is(1, "error[");
    program(uncalled, "\\y. [u = id y, v = y.a.b]").is(1, "error[no-common-subtype]");
}

#[test]
fn a_chain_of_extensions_keeps_its_precision() {
    let chain = each(600, |i| format!("def r{} = [r{i}, a{} = r{i}.a0]\n", i + 1, i + 1));
    let answer = blue("infer --system sub", &format!("def r0 = [a0 = 1]\n{chain};; r600.a0"));
    assert!(!answer.is(0, "- : int\n").output.contains("Top"));
}

#[test]
fn the_limits_of_subtyping_are_told_and_spare_the_rest() {
    let awkward = each(3000, |i| format!("def g{i} x = if x.p then x else [q = 1]\n"));
    let answer = blue("infer --system sub", &format!("def p = [u = 1]\n{awkward};; (p : [u: 'a])"));
    answer.is(0, "warning[coarse-types]").is(0, "val p : [u: int]\n").is(0, "- : [u: int]\n");
    let uncalled = each(8000, |i| format!("def f{i} y = (id y).a + y.b\n"));
    blue("infer --system sub", &format!("def id x = x\n{uncalled}")).is(3, "subtype constraints");
}
