//! Properties of `blue compare`.

use crate::printed;
use crate::product::{self, System};
use crate::runner::for_all;
use crate::types::{Answer, PROCESS};
use serde_json::Value;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

fn compare(source: &str, flags: &[&str]) -> Result<Value, String> {
    let (_, output) = product::run(&[&["compare", "--format", "json", "-e", source], flags].concat())?;
    serde_json::from_str(&output).map_err(|error| format!("{error}: {output}"))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn answer(report: &Value) -> Result<Answer, String> {
    Ok(match text(&report["verdict"]) {
        "typable" => {
            let named = list(&report["free"]).iter().chain(list(&report["bindings"]));
            let lines = named.map(|line| (text(&line["name"]), text(&line["type"])));
            Answer::Typable(printed::typing(lines.chain([(PROCESS, text(&report["type"]))]))?)
        }
        "untypable" => Answer::Untypable,
        _ => Answer::Unknown,
    })
}

#[test]
fn an_iteration_that_ends_gives_the_answer_of_the_solver() {
    let recursive = AtomicU32::new(0);
    for_all(4000, |program| {
        let source = program.to_string();
        let json = compare(&source, &["--iterations", "12"])?;
        let (iterated, solved) = (answer(&json["iteration"])?, product::infer(&source, System::M)?.answer);
        let is_recursive = matches!(iterated, Answer::Typable(_)) && !list(&json["names"]).is_empty();
        recursive.fetch_add(is_recursive.into(), Relaxed);
        match iterated == Answer::Unknown || iterated == solved {
            true => Ok(()),
            false => Err(format!("iteration: {iterated}\n   solver: {solved}")),
        }
    });
    assert!(std::env::var("BLUE_CASES").is_ok() || recursive.into_inner() > 200, "too few iterations converge");
}

#[test]
fn the_marks_are_where_a_type_becomes_more_general() {
    let marks = AtomicU32::new(0);
    for_all(2000, |program| {
        let json = compare(&program.to_string(), &[])?;
        for pair in list(&json["rows"]).iter().flat_map(|row| list(&row["types"]).windows(2)) {
            let is_sure = |cell: &Value| cell["type"].is_string() && cell["assumes"].is_null();
            let line = |cell: &Value| printed::typing([(PROCESS, text(&cell["type"]))]);
            let expected = pair.iter().all(is_sure) && {
                let (old, new) = (line(&pair[0])?, line(&pair[1])?);
                new.is_at_least_as_general_as(&old) && !old.is_at_least_as_general_as(&new)
            };
            marks.fetch_add(expected.into(), Relaxed);
            if pair[1]["more_general"] != expected {
                return Err(format!("{} follows {}", pair[1], pair[0]));
            }
        }
        Ok(())
    });
    assert!(std::env::var("BLUE_CASES").is_ok() || marks.into_inner() > 200, "too few types are marked");
}

#[test]
fn a_growing_type_ends_at_the_size_limit_whatever_the_count() {
    for source in [r"rec f. \x. f", "rec f. [l = f, m = f]"] {
        let json = compare(source, &["--iterations", "99999999999"]).unwrap();
        assert_eq!([&json["names"][0]["ending"], &json["verdict"]], ["too-large", "untypable"], "{source}");
    }
}
