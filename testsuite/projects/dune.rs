//! Projects that dune builds.

use crate::{Project, project};

fn dune(files: &str) -> Project {
    project(&format!("dune-project: (lang dune 3.0)\n{files}"))
}

const LIBRARY: &str = "
    lib/dune: (library (name shapes) (public_name geometry.shapes))
    lib/square.ml: let area s = Util.times s s
    lib/util.ml: let times = ( * )";

#[test]
fn a_library_is_wrapped() {
    let files = dune(&format!(
        "{LIBRARY}
         bin/dune: (executable (name main) (libraries geometry.shapes unix))
         bin/util.ml: let show = string_of_int
         bin/main.ml: let () = print_string (Util.show (Shapes.Square.area 2)) let cache = ref []"
    ));
    files.passes(".").passes("bin").passes("bin/main.ml").says("check bin", "2 files");
    files.write("bin/main.ml", "let n = Square.area 2");
    files.gives(".", 2, &["bin/main.ml unbound-name"]);
    files.write("lib/dune", "(library (name shapes) (public_name geometry.shapes) (wrapped false))");
    files.passes(".");
    files.write("bin/dune", "(executable (name main))");
    files.gives(".", 2, &["bin/main.ml unbound-name"]).says("check .", "the library `shapes` has it");
}

#[test]
fn a_main_module_says_what_a_library_offers() {
    let files = dune(&format!(
        "{LIBRARY}
         lib/shapes.ml: module Square = Square
         test/dune: (tests (names a b) (libraries shapes) (flags (:standard -open Shapes)))
         test/a.ml: let n = Square.area 1
         test/b.ml: let n = Shapes.Util.times"
    ));
    files.gives(".", 2, &["test/b.ml unbound-name"]);
}

#[test]
fn the_error_of_a_needed_library_is_shown() {
    let files = dune(&format!(
        "{LIBRARY}\n lib/other.ml: let x = 1 + ()
         bin/dune: (executable (name main) (libraries shapes))\n bin/main.ml: let n = Shapes.Square.area 2"
    ));
    files.passes("bin");
    files.write("lib/util.ml", "let times = 1 + ()");
    files.gives("bin", 1, &["lib/util.ml type-mismatch"]);
}

#[test]
fn libraries_are_seen_through_others() {
    let files = dune(&format!(
        "{LIBRARY}\n mid/dune: (library (name mid) (libraries (re_export shapes)))\n mid/util.ml: let one = 1
         bin/dune: (executable (name main) (libraries mid))\n bin/main.ml: let n = Shapes.Util.times Mid.Util.one 2"
    ));
    files.passes(".");
}

#[test]
fn stanzas_share_a_directory() {
    let files =
        dune("a.ml: let x = 1\n b.ml: let y = A.x\n main.ml: let z = Two.B.y\n left_out.ml: (\n sig.mli: type t");
    let stanzas =
        "; a comment (\n(library (name two) (synopsis \"a ) \\\" ;\")\n (modules (:standard \\ Main left_out))
        (modules_without_implementation sig))\n(executable (name main) (modules main) (libraries two))";
    files.write("dune", stanzas);
    files.passes(".").says("check .", "4 files: 0 errors; 1 other file in no dune stanza");
    files.gives("left_out.ml", 2, &["left_out.ml syntax"]);
}

#[test]
fn subdirectories() {
    let files = dune(
        "src/dune: (include_subdirs unqualified) (library (name l))\n src/a.ml: let x = B.y\n src/sub/b.ml: let y = C.z\n src/c.ml: let z = 1",
    );
    files.passes(".").passes("src/sub");
    files.write("src/dune", "(include_subdirs qualified) (library (name l))");
    files.gives(".", 2, &["src/a.ml unbound-name"]);
    files.write("src/a.ml", "let x = Sub.B.y + 1");
    files.passes(".");

    let broken =
        ["data", "skipped", "_hidden", "cram.t"].map(|it| format!("{it}/dune: (library (name l))\n{it}/a.ml: (\n"));
    let top = "dune: (dirs :standard \\ skip*) (data_only_dirs {data,more}) (subdir in/here (library (name k)))";
    dune(&format!("{top}\n in/here/b.ml: let x = 1 + ()\n{}", broken.concat())).gives(
        ".",
        1,
        &["in/here/b.ml type-mismatch"],
    );
}

#[test]
fn copies_and_included_stanzas() {
    let files = dune(
        "common/util.ml: let x = 1\n common/more.ml: let y = 2\n a/stanzas.inc: (library (name a)) (include dune)
         a/dune: (include stanzas.inc) (copy_files ../common/u*.{ml,mli}) (rule (copy %{project_root}/common/more.ml m.ml))
         a/user.ml: let z = Util.x + M.y",
    );
    files.passes(".").says("check .", "3 files");
    files.write("common/util.ml", "let x = 1 + ()");
    files.write("common/dune", "(library (name common))");
    files.gives(".", 1, &["common/util.ml type-mismatch"]);
}

#[test]
fn rectypes() {
    let files = dune("dune: (library (name l))\n a.ml: let f x = x x");
    files.gives(".", 1, &["a.ml infinite-type"]);
    files.write("dune", "(env (_ (flags (:standard -rectypes)))) (library (name l) (flags :standard -w -a))");
    files.passes(".");
}

#[test]
fn generated_modules() {
    let files = dune(
        "dune: (library (name l)) (ocamllex lexer) (menhir (modules parser)) (rule (with-stdout-to version.ml (echo x)))
         parser.mli: val main : int -> int
         a.ml: let t = Lexer.token let v = Version.v
         b.ml: let t = Lexer.token let n = Parser.main 1",
    );
    files.gives(".", 0, &["a.ml generated-module", "a.ml generated-module"]).says("check .", "generated by `ocamllex`");
    files.write("c.ml", "let n = Parser.main ()");
    files.gives("c.ml", 1, &["c.ml type-mismatch"]);
}

#[test]
fn preprocessed_modules() {
    let files = dune(
        "dune: (library (name l) (preprocess (per_module ((pps ppx_deriving.show) a))))
         a.ml: type t = int [@@deriving show] let x = [%here]\n a.mli: type t [@@deriving show]
         b.ml: let s = A.show\n c.ml: let n = 1",
    );
    files.gives(".", 3, &["a.ml preprocessed-module"]).gives("b.ml", 3, &["a.mli preprocessed-module"]).passes("c.ml");
    files.says("check .", "preprocessed by `ppx_deriving.show`");
}

#[test]
fn outside_modules() {
    let files = dune(
        "src/dune: (library (name l) (libraries lwt))
         src/a.ml: open Lwt let x = return 1 >>= return\n src/b.ml: let y = Lwt.return 2\n src/c.ml: let z = 1
         _opam/lwt/lwt.mli: type 'a t val return : 'a -> 'a t val ( >>= ) : 'a t -> ('a -> 'b t) -> 'b t",
    );
    files.gives(".", 3, &["src/a.ml outside-module"]).says("check .", "the library `lwt`");
    files.passes("src/c.ml").passes("-I _opam/lwt .");
    files.write("src/dune", "(library (name l) (libraries lwt) (flags -open Lwt))");
    files.gives("src/c.ml", 3, &["src/c.ml outside-module"]);
}

#[test]
fn a_dune_library_as_an_include() {
    let files = project(&format!("{LIBRARY}\n main.ml: let n = Shapes.Square.area 2"));
    assert_eq!(files.run("infer -I lib main.ml"), (0, "val n : int\n".into()));
}

#[test]
fn bad_dune_files() {
    for text in
        ["(library (name l)", "(library))", "(library (name \"l))", &"(".repeat(100_000), "(* -*- tuareg -*- *)"]
    {
        dune(&format!("dune: {text}\n a.ml: let x = 1")).gives(".", 2, &["dune bad-dune-file"]);
    }
    let libraries = "a/dune: (library (name a) (libraries b))\n b/dune: (library (name b) (libraries a))";
    dune(&format!("{libraries}\n a/x.ml: let v = B.Y.v\n b/y.ml: let v = A.X.v")).gives(
        ".",
        2,
        &["a/x.ml module-circle"],
    );
}

#[test]
fn an_installed_library_as_an_include() {
    let files = project(
        "lib/text__.ml: module Str = Text__Str\n lib/text.ml: module Str = Str\n lib/str.ml: let own = 1
         main.ml: let n = Text.Str.own let r = Str.regexp \"a\"",
    );
    files.passes("lib").passes("-I lib main.ml");
}
