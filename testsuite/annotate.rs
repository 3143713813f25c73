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
