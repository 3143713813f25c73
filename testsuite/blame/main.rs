//! Suspects and fixes: the usual slips, and what must hold on any mutant of a correct program.

mod mutants;
mod slips;

use serde_json::Value;

/// The JSON report of `blue infer` on a text.
fn infer(language: &str, text: &str) -> Value {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let arguments = ["blue", "infer", "--format", "json", "--lang", language, "-"];
    blue::run(arguments, &mut text.as_bytes(), &mut output, &mut errors);
    serde_json::from_slice(&output).unwrap()
}

fn errors(report: &Value) -> Vec<&Value> {
    report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error").collect()
}

fn list<'a>(error: &'a Value, field: &str) -> &'a [Value] {
    error[field].as_array().map_or(&[], Vec::as_slice)
}

/// The bytes of an ASCII text that a label, a suspect or a fix stands for.
fn range(text: &str, place: &Value) -> std::ops::Range<usize> {
    let offset = |line: &str, column: &str| {
        let [line, column] = [line, column].map(|field| place[field].as_u64().unwrap() as usize - 1);
        text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    offset("line", "column")..offset("end_line", "end_column")
}

fn replaced(text: &str, place: &Value, replacement: &str) -> String {
    let mut text = text.to_owned();
    text.replace_range(range(&text, place), replacement);
    text
}

fn fixed(text: &str, fix: &Value) -> String {
    replaced(text, fix, fix["replacement"].as_str().unwrap())
}

/// The text under the primary label of the first error.
fn blamed<'a>(language: &str, text: &'a str) -> &'a str {
    &text[range(text, &errors(&infer(language, text))[0]["labels"][0])]
}

#[test]
fn the_mistake_can_lie_before_the_failure() {
    assert_eq!(blamed("ml", "let rec length l = match l with [] -> \"0\" | _ :: t -> 1 + length t"), "\"0\"");
    assert_eq!(blamed("ml", "let width = \"80\"\nlet area height = height * width + width"), "\"80\"");
    assert_eq!(blamed("blue", "def width = true def area height = height * width + width"), "true");
}

#[test]
fn an_earlier_definition_that_now_means_something_else_is_not_blamed() {
    let text = "let a = \"80\"\nlet b = a\nlet a = 1\nlet area h = h * b + b";
    let report = infer("ml", text);
    let suspects = list(errors(&report)[0], "suspects");
    assert!(!suspects.is_empty() && suspects.iter().all(|suspect| suspect["line"] == 4), "{report}");
}

#[test]
fn a_wrong_recursive_call_is_told_in_the_types_that_were_meant() {
    let text = "let rec flatten = function [] -> [] | x :: rest -> flatten x @ flatten rest";
    let report = infer("ml", text);
    assert_eq!((blamed("ml", text), errors(&report)[0]["code"].as_str()), ("x", Some("growing-type")));
    assert!(!report.to_string().contains("list list list") && !report.to_string().contains("instance"), "{report}");
}

#[test]
fn a_slip_in_a_call_is_not_blamed_on_all_that_holds_the_call() {
    let text = "let rec sum l acc = match l with [] -> acc | h :: t -> sum (acc + h) t";
    assert!("sum (acc + h) t".contains(blamed("ml", text)), "{}", blamed("ml", text));
}

#[test]
fn polymorphic_recursion_is_no_suspect() {
    let text = "type 'a nest = Nil | Cons of 'a * ('a * 'a) nest
let rec size = function Nil -> 0 | Cons (_, rest) -> \"1\" + 2 * size rest";
    assert_eq!(blamed("ml", text), "\"1\"");
}

#[test]
fn a_type_that_grows_through_its_uses_keeps_its_chain() {
    for (language, text) in [("blue", "def f = \\x. g, g = f"), ("ml", "let rec f x = g and g y = f")] {
        let report = infer(language, text);
        let error = errors(&report)[0];
        assert!(
            error["message"].as_str().unwrap().contains("grow for ever") && error["suspects"].is_null(),
            "{report}"
        );
    }
}

#[test]
fn past_the_budget_the_plain_error_is_shown() {
    let program = |size: usize| format!("let table = [{}\"x\"]", "succ 1; ".repeat(size));
    for (size, has_suspects) in [(10, true), (5_000, false)] {
        let report = infer("ml", &program(size));
        let error = errors(&report)[0];
        assert_eq!(error["message"], "expected `int`, found `string`");
        assert_eq!(!error["suspects"].is_null(), has_suspects, "{size}");
    }
}

#[test]
fn the_model_is_fitted_to_these_features() {
    let (mut output, arguments) = (Vec::new(), ["blue", "infer", "--suspect-features", "-e", "not 1"]);
    blue::run(arguments, &mut std::io::empty(), &mut output, &mut Vec::new());
    let features = list(&serde_json::from_slice(&output).unwrap(), "features").len();
    assert!(include_str!("../../src/blame/model.txt").contains(&format!("\n# features: {features}\n")), "{features}");
}
