//! `blue annotate`, without OCaml: the text that it writes, that it writes no more than is needed,
//! encodings, and `--write`.

use std::fs;
use std::path::{Path, PathBuf};

const PLAIN: &str = "let rec f x = ignore (f [x])";
const ANNOTATED: &str = "let rec f : 'a. 'a -> unit = fun x -> ignore (f [x])";

/// The exit code, standard output and standard error.
fn blue(arguments: &[&str], mut input: &[u8]) -> (u8, Vec<u8>, String) {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let code = blue::run(["blue"].iter().chain(arguments), &mut input, &mut output, &mut errors);
    (code, output, String::from_utf8(errors).unwrap())
}

fn annotate(program: &str) -> String {
    let (code, output, errors) = blue(&["annotate", "-"], program.as_bytes());
    assert_eq!(code, 0, "{program}\n{errors}");
    String::from_utf8(output).unwrap()
}

fn types(system: &str, program: &str) -> Option<String> {
    let arguments = ["infer", "--lang", "ml", "--value-restriction", "--system", system, "-"];
    let (code, output, _) = blue(&arguments, program.as_bytes());
    (code == 0).then(|| String::from_utf8(output).unwrap())
}

/// Checks that the result has the types of `m`, is final, and needs each line that changed.
/// Gives the number of annotations.
fn check(program: &str) -> usize {
    let (annotated, target) = (annotate(program), types("m", program));
    assert_eq!(types("forall-b", &annotated), target, "{annotated}");
    assert_eq!(annotate(&annotated), annotated);
    let (before, after): (Vec<&str>, Vec<&str>) = (program.lines().collect(), annotated.lines().collect());
    assert_eq!(before.len(), after.len());
    let changed = (0..after.len()).filter(|&line| before[line] != after[line] && after[line].contains(" : 'a"));
    let is_needed = |&line: &usize| {
        // The `=` of a definition may stand on the next line.
        let end = line + 1 + usize::from(!before[line].contains('='));
        let without = [&after[..line], &before[line..end], &after[end..]].concat().join("\n");
        assert_ne!(types("forall-b", &without), target, "line {} needs no annotation:\n{annotated}", line + 1);
    };
    changed.inspect(is_needed).count()
}

/// Beside each `NAME.ml`, a `NAME.annotated.txt` holds the result, unless nothing changes.
#[test]
fn recorded_programs() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite/ml/recursion");
    let mut annotations = 0;
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let program = fs::read_to_string(&path).unwrap();
        if path.extension().is_some_and(|extension| extension == "ml") && types("m", &program).is_some() {
            let expected = fs::read_to_string(path.with_extension("annotated.txt")).unwrap_or(program.clone());
            assert_eq!(annotate(&program), expected, "{}", path.display());
            annotations += check(&program);
        }
    }
    assert!(annotations >= 50, "{annotations}");
}

/// A few groups, a member a line, that call each other and the groups before.
fn random_program(random: &mut fastrand::Rng) -> String {
    let (mut program, mut defined) = (String::new(), 0);
    for _ in 0..random.usize(1..4) {
        let members = defined..defined + random.usize(1..6);
        defined = members.end;
        for member in members.clone() {
            program += &format!("{} f{member} a b =", if member == members.start { "let rec" } else { "and" });
            for _ in 0..random.usize(0..3) {
                let usual = ["a b", "a b", "a b", "a b", "b a", "a (raise Exit)"];
                let choices = if random.u8(..6) == 0 { &["a a", "[a] b", "1 b"][..] } else { &usual };
                let arguments = random.choice(choices);
                program += &format!(" ignore (f{} {});", random.usize(..defined), arguments.unwrap());
            }
            program += random.choice([" 0\n", " a\n", " (b, a)\n", " ignore [a; b]\n"]).unwrap();
        }
    }
    program
}

#[test]
fn random_groups_get_what_they_need_and_no_more() {
    let mut random = fastrand::Rng::with_seed(1);
    let programs = (0..300).map(|_| random_program(&mut random));
    let annotated = programs.filter(|program| types("m", program).is_some() && check(program) > 0).count();
    assert!(annotated >= 150, "{annotated}");
}

#[test]
fn a_long_cycle_takes_one_annotation() {
    let members = (1..2000).map(|member| format!("and f{member} x = f{} x\n", (member + 1) % 2000));
    assert_eq!(check(&format!("let rec f0 x = 1 + f1 [x]\n{}", members.collect::<String>())), 1);
}

#[test]
fn a_local_function_keeps_its_generality_even_if_unused() {
    assert_eq!(annotate("let n = let rec f x = f 1 in 0"), "let n = let rec f : 'a 'b. 'a -> 'b = fun x -> f 1 in 0");
}

#[test]
fn every_other_byte_stays() {
    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        let units = "\u{FEFF}(* é𝔸 ".encode_utf16().chain([0xD800]).chain(" *)\r\n".encode_utf16());
        units.chain(text.encode_utf16()).flat_map(unit).collect()
    }
    let encodings: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("(* é *)\r\n\t{text}\r\n\r\n").into(),
        |text| format!("\u{FEFF}{text}\n").into(),
        |text| [b"(* \xE9 \xEF\xBF\xBD \xEF\xBF \xC3\xA9 *) ", text.as_bytes(), b" (* \xFF *)"].concat(),
        |text| [b"\xEF\xBB\xBF(* \xE9 *)", text.as_bytes()].concat(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for encode in encodings {
        for input in [PLAIN, ANNOTATED] {
            assert_eq!(blue(&["annotate", "-"], &encode(input)), (0, encode(ANNOTATED), String::new()));
            let (_folder, path) = file(encode(input));
            assert_eq!(write(&path), 0);
            assert_eq!(fs::read(path).unwrap(), encode(ANNOTATED));
        }
    }
}

fn file(content: impl AsRef<[u8]>) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program.ml");
    fs::write(&path, content).unwrap();
    (folder, path)
}

fn write(path: &Path) -> u8 {
    let (code, output, _) = blue(&["annotate", "--write", path.to_str().unwrap()], b"");
    assert_eq!(output, b"");
    code
}

#[test]
fn write_leaves_a_file_alone_on_any_error() {
    let nameless =
        "type 'a t = N | C of 'a list t module M = struct type t let rec g = function N -> 0 | C r -> g r end";
    let unknown = include_str!("ml/recursion/smart.ml");
    for (rest, code) in [("let x = 1 + true", 1), (nameless, 1), ("let x = (", 2), (unknown, 3)] {
        let program = format!("{PLAIN}\n{rest}");
        let (folder, path) = file(&program);
        assert_eq!(write(&path), code, "{rest}");
        assert_eq!(fs::read_to_string(path).unwrap(), program);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn write_goes_on_after_a_bad_file_in_a_directory() {
    let (folder, path) = file(PLAIN);
    fs::write(folder.path().join("bad.ml"), "let x = 1 2").unwrap();
    assert_eq!(write(folder.path()), 1);
    assert_eq!(fs::read_to_string(path).unwrap(), ANNOTATED);
}

#[test]
fn write_needs_files() {
    let (_folder, path) = file(PLAIN);
    for inputs in [&["-e", PLAIN][..], &["-"], &[], &[path.to_str().unwrap(), "-"]] {
        let (code, output, errors) = blue(&[&["annotate", "--write"], inputs].concat(), PLAIN.as_bytes());
        assert_eq!((code, output), (2, Vec::new()));
        assert!(errors.contains("`--write` needs files"), "{errors}");
    }
    assert_eq!(fs::read_to_string(path).unwrap(), PLAIN);
}

#[test]
fn write_refuses_a_read_only_file() {
    let (_folder, path) = file(PLAIN);
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let (code, _, errors) = blue(&["annotate", "--write", path.to_str().unwrap()], b"");
    assert_eq!(code, 2);
    assert!(errors.contains("error[unwritable]: ") && errors.contains("it is read-only"), "{errors}");
    assert_eq!(fs::read_to_string(path).unwrap(), PLAIN);
}

#[cfg(unix)]
#[test]
fn write_follows_a_link_keeps_permissions_and_replaces_only_once() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    let (folder, path) = file(PLAIN);
    let link = folder.path().join("link.ml");
    symlink("program.ml", &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o750)).unwrap();
    let inode = || fs::metadata(&path).unwrap().ino();
    let original = inode();

    assert_eq!(write(&link), 0);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&path).unwrap(), ANNOTATED);
    assert_eq!(fs::metadata(&path).unwrap().mode() & 0o777, 0o750);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    let replaced = inode();
    assert_ne!(replaced, original);

    assert_eq!(write(&link), 0);
    assert_eq!(inode(), replaced);
}

/// The lines that `annotate` changes after a declaration of `nest`, as they are then.
fn changed_lines(program: &str) -> Vec<String> {
    let program = format!("type 'a nest = Nil | Cons of 'a * ('a * 'a) nest\n{program}");
    let annotated = annotate(&program);
    assert_eq!(annotate(&annotated), annotated);
    assert!(types("forall-b", &annotated).is_some(), "{annotated}");
    annotated.lines().zip(program.lines()).filter(|(new, old)| new != old).map(|(new, _)| new.to_owned()).collect()
}

#[test]
fn parameters_of_every_kind_and_attributes_stay() {
    let body = "match t with Nil -> raise Exit | Cons (_, t) ->";
    for (before, call, after) in [
        ("f ~x ?(y = 1) t =", "f ~x ~y t + x", "f : 'a. x:int -> ?y:int -> 'a nest -> int = fun ~x ?(y = 1) t ->"),
        ("f (type a) (t : a nest) =", "1 + f t", "f : 'a. 'a nest -> int = fun (type a) (t : a nest) ->"),
        ("( ~+ ) t =", "1 + ~+t [@@inline]", "( ~+ ) : 'a. 'a nest -> int = fun t ->"),
        ("f `A t =", "1 + f `A t", "f : 'a 'b. ([< `A ] as 'a) -> 'b nest -> int = fun `A t ->"),
    ] {
        let line = |head: &str| format!("let[@inline never] rec {head} {body} {call}");
        assert_eq!(changed_lines(&line(before)), [line(after)]);
    }
}

#[test]
fn a_coercion_moves_behind_the_right_side() {
    assert_eq!(
        changed_lines("let rec f x :> [ `A ] = ignore (f [x]); `A"),
        ["let rec f : 'a. 'a -> [ `A ] = fun x -> (ignore (f [x]); `A :> [ `A ])"]
    );
}

#[test]
fn recursive_variants_in_one_item_get_names_of_their_own() {
    let program = "type 'a l = [ `N | `C of 'a * 'a l ]
let rec f (l : int l) x = ignore (f l [x])
and g (l : bool l) x = ignore (g l [x])";
    assert_eq!(
        changed_lines(program),
        [
            "let rec f : 'a. ([ `C of int * 'a1 | `N ] as 'a1) -> 'a -> unit = fun (l : int l) x -> ignore (f l [x])",
            "and g : 'a. ([ `C of bool * 'b1 | `N ] as 'b1) -> 'a -> unit = fun (l : bool l) x -> ignore (g l [x])",
        ]
    );
}

#[test]
fn a_quantified_variant_may_stand_beside_a_part_that_is_left_to_inference() {
    let line = |head: &str| format!("let g z = let rec {head} match t with `A -> z | `B -> f `A in f");
    assert_eq!(changed_lines(&line("f t =")), [line("f : 'a. ([< `A | `B ] as 'a) -> _ = fun t ->")]);
}

#[test]
fn types_have_the_names_that_are_in_scope() {
    let functor = "module F (K : Map.OrderedType) = struct";
    for (before, grown, after, ty) in [
        ("module M = Map.Make (String)", "M.singleton \"\" x", "", "'a M.t"),
        (functor, "let module M = Map.Make (K) in M.map (fun _ -> x) M.empty", "end", "'a Map.Make(K).t"),
        ("let _ = let module L = struct type 'a t = E end in", "L.E", "in ()", "'a L.t"),
        ("let _ = let open struct type 'a t = E end in", "E", "in ()", "'a t"),
        ("module Seq = struct end", "Stdlib.Seq.empty ()", "", "'a Stdlib.Seq.node"),
    ] {
        let body = format!("ignore (f Nil [x] = f Nil [x]); (fun (_ : _ nest) -> {grown}) t");
        let lines = changed_lines(&format!("{before}\nlet rec f t x = {body}\n{after}"));
        let written = lines[0].split(" = fun").next().unwrap().rsplit("-> ").next().unwrap();
        assert_eq!(written[2..], ty[2..], "{lines:?}");
    }
}

#[test]
fn a_local_let_can_be_what_needs_the_annotation() {
    assert_eq!(check("let rec f x = let y = fun z -> f z in ignore (y [x]); ignore (y x); 0"), 1);
    assert_eq!(check("let rec f x = let y = fun z -> f z in y x"), 0);
}

#[test]
fn a_use_after_an_inner_group_asks_for_no_annotation() {
    assert_eq!(check("let rec f x =\nlet rec g y = ignore (f x); h y\nand h y = g y in\nignore (g 1, h true)"), 0);
    assert_eq!(check("let rec f x =\nlet rec g y = ignore (f [x]); h y\nand h y = g y in\nignore (g 1, h true)"), 1);
}

#[test]
fn generality_gives_way_where_ocaml_would_choose_another_label() {
    let program = "type a = { x : int } type b = { x : bool }
let rec id v = v and g (r : a) = id r
let h r = (id r).x + 1";
    assert_eq!(annotate(program), program);
    assert_eq!(annotate(&format!("{program}\n{PLAIN}")), format!("{program}\n{ANNOTATED}"));
    let (narrow, wide) = ("let rec n x = ignore (n 1)", "let rec n : 'a. 'a -> unit = fun x -> ignore (n 1)");
    assert_eq!(annotate(&format!("{narrow}\n{program}\n{narrow}")), format!("{wide}\n{program}\n{wide}"));
}

#[test]
fn thousands_of_local_groups_get_one_annotation_each() {
    let group = |n| format!("let rec p{n} x = if true then z else q{n} [x] and q{n} x = p{n} x in\n");
    let annotated = annotate(&format!("let main z =\n{}0", (0..5000).map(group).collect::<String>()));
    assert_eq!((annotated.matches(" : ").count(), annotated.matches(" : 'a. 'a -> _ = fun").count()), (5000, 5000));
}

fn project(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn text_of(folder: &tempfile::TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

/// What `--diff` prints, with the names from the folder on.
fn diff(folder: &Path) -> String {
    let (code, output, errors) = blue(&["annotate", "--diff", folder.to_str().unwrap()], b"");
    assert_eq!((code, errors.as_str()), (0, ""));
    String::from_utf8(output).unwrap().replace(folder.join("").to_str().unwrap(), "")
}

/// `okasaki.txt` holds the lines that the project gains.
#[test]
fn nested_structures_in_functors_are_annotated_as_a_project() {
    let (original, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite/annotate/okasaki"), project(&[]));
    let mut names: Vec<_> = fs::read_dir(&original).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    names.iter().for_each(|name| _ = fs::copy(original.join(name), folder.path().join(name)).unwrap());
    let by_ocaml = || blue(&["check", "--system", "forall-b", folder.path().to_str().unwrap()], b"").0;
    let expected: Vec<&str> = include_str!("annotate/okasaki.txt").lines().collect();

    let shown = diff(folder.path());
    let added = shown.lines().filter(|line| !line.starts_with("+++")).filter_map(|line| line.strip_prefix('+'));
    assert_eq!(added.collect::<Vec<_>>(), expected);
    assert_eq!(by_ocaml(), 1);

    assert_eq!(write(folder.path()), 0);
    let whole = |folder: &Path| String::from_iter(names.iter().map(|it| fs::read_to_string(folder.join(it)).unwrap()));
    let (old, new) = (whole(&original), whole(folder.path()));
    let changed = new.lines().zip(old.lines()).filter(|(new, old)| new != old).map(|(new, _)| new);
    assert_eq!(changed.collect::<Vec<_>>(), expected);
    assert_eq!((by_ocaml(), diff(folder.path())), (0, String::new()));
}

#[test]
fn a_file_is_held_against_its_interface() {
    let (narrow, wide) = ("let rec f x = ignore (f 1)", "let rec f : 'a. 'a -> unit = fun x -> ignore (f 1)");
    let folder =
        project(&[("a.ml", narrow), ("a.mli", "val f : 'a -> unit"), ("b.ml", PLAIN), ("b.mli", "val f : int")]);
    assert_eq!(write(folder.path()), 1);
    assert_eq!([text_of(&folder, "a.ml"), text_of(&folder, "b.ml")], [wide, PLAIN]);
}

#[test]
fn the_user_of_a_module_without_types_is_left_alone() {
    let user = "let rec f x = ignore (f [x]); A.y";
    let folder = project(&[("a.ml", "let y = 1 2"), ("b.ml", user)]);
    let (code, _, errors) = blue(&["annotate", "--write", folder.path().to_str().unwrap()], b"");
    assert!(code != 0 && errors.contains("b.ml: it is not annotated, since the types of `A`"), "{errors}");
    assert_eq!(text_of(&folder, "b.ml"), user);
}

#[test]
fn files_that_form_no_project_are_taken_one_by_one() {
    let beside = |other: &str| format!("let n = {other}.length\n{PLAIN}");
    let (list, string) = (beside("String"), beside("List"));
    for files in [[("list.ml", &*list), ("string.ml", &*string)], [("a.ml", PLAIN), ("program.txt", PLAIN)]] {
        let folder = project(&files);
        let paths = files.map(|(name, _)| folder.path().join(name).to_str().unwrap().to_owned());
        assert_eq!(blue(&["annotate", "--write", &paths[0], &paths[1]], b""), (0, Vec::new(), String::new()));
        files.iter().for_each(|(name, text)| assert_eq!(text_of(&folder, name), text.replace(PLAIN, ANNOTATED)));
    }
}

#[test]
fn the_modules_of_an_included_directory_are_read_and_not_written() {
    let library = format!("type 'a t = Nil | Cons of 'a list t\n{PLAIN}");
    let body = "function Nest.Nil -> 0 | Nest.Cons r -> depth r";
    let expected = format!("let rec depth : 'a. 'a Nest.t -> int = {body}");
    let folder = project(&[("lib/nest.ml", &library), ("main.ml", &format!("let rec depth = {body}"))]);
    let [lib, main] = ["lib", "main.ml"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    assert_eq!(blue(&["annotate", "-I", &lib, &main], b"").1, expected.as_bytes());
    assert_eq!(blue(&["annotate", "--write", "-I", &lib, &main], b"").0, 0);
    assert_eq!([text_of(&folder, "main.ml"), text_of(&folder, "lib/nest.ml")], [expected, library]);
}

#[test]
fn a_type_of_a_wrapped_library_goes_by_the_name_of_the_library() {
    let body = "function Shapes.Nest.Nil -> 0 | Shapes.Nest.Cons r -> depth r";
    let folder = project(&[
        ("dune-project", "(lang dune 3.0)"),
        ("lib/dune", "(library (name shapes))"),
        ("lib/nest.ml", "type 'a t = Nil | Cons of 'a list t"),
        ("bin/dune", "(executable (name main) (libraries shapes))"),
        ("bin/main.ml", &format!("let rec depth = {body}")),
    ]);
    assert_eq!(write(folder.path()), 0);
    assert_eq!(text_of(&folder, "bin/main.ml"), format!("let rec depth : 'a. 'a Shapes.Nest.t -> int = {body}"));
}

#[test]
fn a_diff_keeps_line_ends_and_writes_nothing() {
    let program = format!("(* a\rb *)\r\n{PLAIN}");
    let folder = project(&[("a b.ml", &program), ("c.ml", ANNOTATED)]);
    let end = "\n\\ No newline at end of file\n";
    let expected =
        format!("--- a b.ml\t\n+++ a b.ml\t\n@@ -1,2 +1,2 @@\n (* a\rb *)\r\n-{PLAIN}{end}+{ANNOTATED}{end}");
    assert_eq!((diff(folder.path()), text_of(&folder, "a b.ml")), (expected, program));
}
