//! Projects without dune.

use crate::project;

#[test]
fn modules_come_in_the_order_that_they_need() {
    let files = project(
        "a.ml: let n = B.twice C.one\n b.ml: let twice (C.N x) = 2 * x\n C.ml: type t = N of int let one = N 1",
    );
    files.passes(".").passes("a.ml b.ml C.ml a.ml .").says("check .", "3 files: 0 errors\n");
    files.write("a.ml", "let n = B.twice 1");
    files.gives(".", 1, &["a.ml type-mismatch"]);
}

#[test]
fn an_implementation_is_held_against_its_interface() {
    let files = project("Deque.ml: type t = int let zero = 0\n deque.mli: type t val zero : t val one : t");
    files
        .gives(".", 1, &["Deque.ml missing-item"])
        .gives("Deque.ml", 1, &["Deque.ml missing-item"])
        .passes("deque.mli");
    files.says("check .", "`one` is required, and ./Deque.ml lacks it").says("check .", "┌─ ./deque.mli:1:25");
    assert_eq!(files.json(".").1[0]["diagnostics"][0]["labels"][0]["file"], "./deque.mli");
    files.write("deque.mli", "type t val zero : string");
    files
        .gives(".", 1, &["Deque.ml signature-mismatch"])
        .says("check .", "Deque.ml:1:18")
        .says("check .", "deque.mli:1:12");
}

#[test]
fn an_interface_hides_and_may_stand_alone() {
    project("a.ml: type t = int let x = 1\n a.mli: type t val x : t\n b.ml: let y = A.x + 1").gives(
        ".",
        1,
        &["b.ml type-mismatch"],
    );
    project("ast.mli: type t = Leaf\n b.ml: let y = Ast.Leaf").passes(".");
    project("include/a.mli: val x : int\n src/a.ml: let x = ()").gives(".", 1, &["src/a.ml signature-mismatch"]);
}

#[test]
fn a_weak_type_needs_an_interface() {
    let files = project("a.ml: let r = ref []");
    files.gives(".", 1, &["a.ml escaping-type"]);
    files.write("a.mli", "val r : int list ref");
    files.passes(".");
}

#[test]
fn a_local_name_makes_no_circle() {
    for text in [
        "module B = struct let y = 1 end let x = B.y",
        "module F (B : sig val y : int end) = struct let z = B.y end let x = 1",
        "open C let x = B.y",
        "type t = B let x = match B with B -> 1",
        "let x = let module B = struct let y = 1 end in B.y",
        "module B = B let x = 1",
    ] {
        project(&format!("a.ml: {text}\n b.ml: let y = A.x + 1\n c.ml: module B = struct let y = 2 end")).passes(".");
    }
}

#[test]
fn a_circle_is_one_error() {
    let inferred = "a.ml: let x = B.x\n b.ml: let x = C.x\n c.ml: let x = A.x\n d.ml: let y = A.x ^ B.x";
    project(inferred).gives(".", 2, &["a.ml module-circle"]).says("check .", "A -> B -> C -> A");
    project("a.ml: let x = B.x\n b.ml: let x = A.x\n a.mli: val x : int\n b.mli: val x : int").gives(
        ".",
        2,
        &["a.ml module-circle"],
    );
    project("a.mli: type t = B.t\n b.mli: type t = A.t\n c.ml: let f (x : A.t) = x").gives(
        ".",
        2,
        &["a.mli module-circle"],
    );
    let aliases = "all.ml: module A = A module B = B\n a.ml: let x = All.B.x\n b.ml: let x = All.A.x";
    project(aliases).gives(".", 2, &["a.ml module-circle"]).says("check .", "A -> B -> A");
}

#[test]
fn a_module_hides_the_standard_one() {
    let files = project(
        "list.ml: include List let second l = nth l 1
         seq.ml: type 'a t = Mine
         a.ml: let items = Array.to_seq [| List.second [1; 2] |]
         b.ml: let n = Stdlib.Seq.fold_left (+) 0 A.items let m : int Seq.t = Seq.Mine",
    );
    files.passes(".");
}

#[test]
fn two_modules_of_one_name() {
    let files = project(
        "x/util.ml: type t = X let v = X\n x/left.ml: let v = Util.v
         y/util.ml: type t = Y let v = Y\n y/right.ml: let v = Util.v let w = Util.Y",
    );
    files.passes(".");
    files.write("main.ml", "let both = [Left.v; Right.v]");
    files.gives(".", 1, &["main.ml type-mismatch"]);
    files.write("main.ml", "let v = Util.v");
    files.gives(".", 2, &["main.ml ambiguous-module"]);
}

#[test]
#[cfg(target_os = "linux")]
fn two_files_for_one_module() {
    project("Deque.ml: let x = 1\n deque.ml: let x = 2").gives(".", 2, &["deque.ml duplicate-module"]);
}

#[test]
fn an_error_has_no_followers() {
    let users = "b.ml: open A let y = x + List.other 1\n c.ml: include B let z = A.x ^ y\n d.ml: let w = C.z + C.q let bad = 1 + ()";
    project(&format!("a.ml: let x = 1 + true\n{users}")).gives(".", 1, &["a.ml type-mismatch", "d.ml type-mismatch"]);
    project(&format!("a.ml: let x = (\n{users}")).gives(".", 2, &["a.ml syntax", "d.ml type-mismatch"]);
    let files = project("a.mli: val x : t\n a.ml: let x = 1\n b.ml: let y = A.x ^ A.z");
    files.gives(".", 2, &["a.mli unbound-type"]).says("check .", "2 not checked in full");
    assert_eq!(files.json(".").1[2]["assumes"][0], "A");
}

#[test]
fn a_module_that_is_not_there_gets_one_message() {
    let files = project("a.ml: let x = Lwt.a let y = Lwt.b\n b.ml: let z = Lwt.c\n c.ml: let n = 1 + ()");
    files.gives(".", 2, &["a.ml unbound-name", "c.ml type-mismatch"]).says("check .", "-I DIRECTORY");
    project("a.ml: let x = B.x\n b.ml: let x = 1").says("check a.ml", "lies beside this one");
    project("lexer.mll: x\n a.ml: let t = Lexer.token\n b.ml: let t = Lexer.other").gives(
        ".",
        0,
        &["a.ml generated-module"],
    );
}

#[test]
fn includes() {
    let files = project(
        "main.ml: let n = Shape.area Shape.unit
         lib/shape.ml: type t = { side : Size.t } let unit = { side = 1 } let area s = s.side * s.side
         lib/size.mli: type t = int
         lib/unused.ml: let = ",
    );
    files.passes("-I lib main.ml").passes("-I lib -I . main.ml lib/size.mli");
    assert_eq!(files.run("infer -I lib main.ml"), (0, "val n : int\n".into()));
    assert_eq!(files.run("infer -I lib --lang ml -e let(s)=Shape.unit"), (0, "val s : Shape.t\n".into()));
    assert_eq!(files.run("compare -I lib main.ml").0, 0);
    assert_eq!(files.run("infer main.ml").0, 2);
    assert_eq!(files.run("check -I nowhere main.ml").0, 2);
    files.says("infer -I lib -e 1", "`-I` does not apply to blue");
    files.write("lib/size.mli", "type t = bool");
    files.gives("-I lib main.ml", 1, &["lib/shape.ml type-mismatch", "lib/shape.ml type-mismatch"]);
    files.says("infer -I lib main.ml", "┌─ lib/shape.ml:1:");
}

#[test]
fn infer_reads_an_interface() {
    let files = project("a.mli: type t val make : int -> t module M : sig val x : t list end");
    assert_eq!(files.run("infer a.mli"), (0, "val make : int -> t\nval M.x : t list\n".into()));
}

#[test]
fn a_warning_gives_the_annotation_that_ocaml_wants() {
    let nested = "type 'a t = Nil | Cons of 'a * ('a * 'a) t";
    let files = project(&format!(
        "a.ml: {nested} let rec size = function Nil -> 0 | Cons (_, r) -> 1 + 2 * size r let rec id v = v and g () = id 1
         b.ml: let n = A.size (A.Cons (1, A.Nil)) + A.size (A.Cons (true, A.Nil))"
    ));
    files.gives(".", 0, &["a.ml needs-annotation"]).says("check .", "`'a. 'a t -> int`");
    assert_eq!(files.run("check --system forall-b .").0, 1);

    let files = project("a.ml: let rec id v = v and g () = id 1");
    files.passes(".");
    files.write("a.mli", "val id : int -> int");
    files.passes(".");
    files.write("a.mli", "val id : 'a -> 'a");
    files.gives(".", 0, &["a.ml needs-annotation"]).says("check .", "`'a. 'a -> 'a`");
}

#[test]
fn bad_paths() {
    let files = project("notes.txt: x\n empty/notes.txt: x\n a.ml: let x = 1");
    files.gives("nowhere.ml a.ml", 2, &["nowhere.ml unreadable"]).gives("empty", 2, &["empty unreadable"]);
    files.gives("notes.txt", 2, &["notes.txt inapplicable"]);
    assert_eq!(files.run("check --system sub .").0, 2);
}

#[test]
#[cfg(unix)]
fn some_directories_are_passed_over() {
    let files = project("src/a.ml: let x = 1\n _build/b.ml: (\n _opam/c.ml: (\n .git/d.ml: (\n src/.#a.ml: (");
    for (target, link) in [("..", "src/up"), ("src", "again"), ("self", "self")] {
        std::os::unix::fs::symlink(target, files.0.path().join(link)).unwrap();
    }
    files.passes(".").says("check .", "1 file: 0 errors");
    assert_eq!(files.json(".").1[0]["file"], "./src/a.ml");
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let files = project("m0.ml: let x = 1");
    for number in 1..120 {
        let mistakes = [
            "",
            "let y = x + ()",
            "let y = Gone.z",
            "let ab = 1 let ac = 2 let y = aa",
            "let ac = 1 let ab = 2 let y = aa",
            "let f = function `A -> 1 | `B -> 2 let y = f `C",
            "let f = function `C -> 1 | `B -> 2 let y = f `A",
        ];
        files.write(&format!("m{number}.ml"), &format!("let x = M{}.x {}", number / 2, mistakes[number % 7]));
        files.write(&format!("m{number}.mli"), "val x : int");
    }
    let alone = files.run_on_threads("check .", 1);
    assert_eq!(alone.0, 2);
    for threads in [2, 3, 8] {
        assert!(files.run_on_threads("check .", threads) == alone, "on {threads} threads");
    }
}

/// Each module seems to need the one before it too, so the true order is found on the way.
#[test]
fn a_long_chain_within_a_false_circle() {
    let files = project("m500.ml: let x = 1 module M499 = struct let y = 1 end let y = M499.y");
    for number in 1..500 {
        let text = format!("let x = M{}.x module M{1} = struct let y = 1 end let y = M{1}.y", number + 1, number - 1);
        files.write(&format!("m{number}.ml"), &text);
    }
    files.passes(".");
}

#[test]
fn another_module_may_need_an_annotation() {
    let project = project(
        "a.ml: let rec id v = v and g (r : int) = id r  let rec same v = v and h (r : int) = same r
         b.ml: include A
         c.ml: let yes = B.id true
         d.ml: let no = not C.yes",
    );
    project.gives(".", 0, &["a.ml needs-annotation"]).says("check .", "OCaml wants the annotation `'a. 'a -> 'a`");
    project.gives("--system forall-b .", 1, &["c.ml type-mismatch"]);
    project.write("e.ml", "let wrong = A.id 1 + A.g true");
    project.gives(".", 1, &["a.ml needs-annotation", "e.ml type-mismatch"]);
    project.write("e.ml", "");
    assert_eq!(project.run("annotate --write .").0, 0);
    project.passes(".").passes("--system forall-b .");
}

#[test]
fn an_error_that_no_annotation_mends_gets_no_warning() {
    project(
        "a.ml: let rec id v = v and g (r : int) = id r
         b.ml: let wrong = A.g (A.id \"one\")",
    )
    .gives(".", 1, &["b.ml type-mismatch"]);
}

#[test]
fn an_error_names_a_type_of_an_interface_with_its_module() {
    let project = project(
        "a.mli: type t  module M : sig type u val y : u end
         b.ml: let wrong : A.t = A.M.y",
    );
    let (code, text) = project.run_on_threads("check .", 1);
    assert!(code == 1 && text.contains("expected `A.t`, found `A.M.u`"), "{text}");
}
