//! Holds the manual and the help texts against the product.

mod codes;
mod commands;
mod help;
mod papers;

/// The exit code and the standard output of a command line, without its first word.
fn blue(arguments: &[&str]) -> (u8, String) {
    let mut output = Vec::new();
    let code = blue::run(["blue"].iter().chain(arguments), &mut std::io::empty(), &mut output, &mut std::io::sink());
    (code, String::from_utf8(output).unwrap())
}
