//! `blue derive` and `blue verify`: true derivations and certificates pass, and forged ones do not.

#[path = "../runner/case_file.rs"]
mod case_file;
mod certificates;
mod forgeries;
mod valid;

/// The exit code, standard output and standard error of `blue`.
fn blue(arguments: &[&str], input: &str) -> (u8, String, String) {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let arguments = ["blue"].iter().chain(arguments).chain(&["--color", "never"]);
    let code = blue::run(arguments, &mut input.as_bytes(), &mut output, &mut errors);
    (code, String::from_utf8(output).unwrap(), String::from_utf8(errors).unwrap())
}

/// What `blue derive` prints for a typable program.
fn derive(options: &[&str], program: &str) -> String {
    let (code, output, errors) = blue(&[&["derive", "-"], options].concat(), program);
    assert_eq!(code, 0, "{options:?} {program:.2000}\n{errors}");
    output
}

/// The file of a typable program, which must verify.
fn proof(options: &[&str], program: &str) -> String {
    let file = derive(&[options, &["--format", "json"]].concat(), program);
    let (code, _, errors) = blue(&["verify"], &file);
    assert_eq!(code, 0, "{options:?} {program:.2000}\n{errors}");
    file
}
