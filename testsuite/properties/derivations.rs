//! Each typing of the engine has a derivation that the checker accepts, and nothing else has.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::product::{System, run};
use crate::reduction::busy_program;
use crate::runner::{Outcome, for_all, for_all_of};

pub fn verifies(source: &str, system: System, flags: &[&str]) -> Outcome {
    let arguments = [&["--system", system.name(), "-e", source], flags].concat();
    let (plain, _) = run(&[&["infer"], &arguments[..]].concat())?;
    let (verified, _) = run(&[&["infer", "--verify"], &arguments[..]].concat())?;
    if plain == verified { Ok(()) } else { Err(format!("{arguments:?} exits {plain}, and {verified} with --verify")) }
}

#[test]
fn every_typing_has_a_derivation() {
    for_all(3000, |program| System::ALL.into_iter().try_for_each(|system| verifies(&program.to_string(), system, &[])));
}

#[test]
fn so_has_every_typing_under_other_rules() {
    let variations: [(System, &[&str]); 5] = [
        (System::B, &["--rectypes"]),
        (System::ForallB, &["--rectypes", "--parallel", "asymmetric"]),
        (System::ForallB, &["--groups", "report"]),
        (System::D, &["--parallel", "asymmetric"]),
        (System::M, &["--parallel", "asymmetric"]),
    ];
    for_all(1000, |program| {
        variations.into_iter().try_for_each(|(system, flags)| verifies(&program.to_string(), system, flags))
    });
}

#[test]
fn so_has_every_typing_with_weak_references() {
    for_all_of(
        |seed| busy_program(seed, true),
        2000,
        |program| System::ALL.into_iter().try_for_each(|it| verifies(&program.to_string(), it, &["--weak-references"])),
    );
}

/// Words that are literals, operators or keywords, or that no program can hold.
const ODD_WORDS: [&str; 9] = ["true", "false", "-", "+", "in", "", "a` `b", "a\nb", "1"];

/// Gives the binders of a saved derivation odd spellings, and some integers a sign. It stays valid.
fn distort(value: &mut Value, spell: &mut impl FnMut(&str) -> String) {
    match value {
        Value::String(word) if word.starts_with(['x', 'f', 'u']) && word.ends_with(char::is_numeric) => {
            *word = spell(word);
        }
        Value::Object(fields) if fields.get("integer") == Some(&json!(1)) => fields["integer"] = json!(-1),
        Value::Object(fields) => fields.values_mut().for_each(|field| distort(field, spell)),
        Value::Array(entries) => entries.iter_mut().for_each(|entry| distort(entry, spell)),
        _ => {}
    }
}

/// The rules of a derivation, in order. A negative literal counts as the subtraction that writes it.
fn rules(derivation: &Value) -> Vec<&str> {
    let mut rules = Vec::new();
    for step in derivation["steps"].as_array().into_iter().flatten() {
        if step["term"]["integer"] == -1 {
            rules.extend(["app", "app", "taut", "literal"]);
        }
        rules.extend(step["rule"].as_str());
    }
    rules
}

#[test]
fn the_process_that_verify_prints_reads_back_as_the_one_that_it_checked() {
    let derive = |source: &str| -> Result<Option<Value>, String> {
        let (code, file) = run(&["derive", "--format", "json", "-e", source])?;
        Ok(serde_json::from_str(&file).ok().filter(|_| code == 0))
    };
    for_all(1500, |program| {
        let source = program.to_string();
        let Some(mut saved) = derive(&source)? else { return Ok(()) };
        // To hide an operator that the program uses would make another derivation.
        let is_used = |word: &str| matches!(word, "+" | "-") && source.contains(word);
        let (mut words, mut seen) = (Vec::from_iter(ODD_WORDS.into_iter().filter(|word| !is_used(word))), Vec::new());
        Rng::with_seed(source.len() as u64).shuffle(&mut words);
        distort(&mut saved, &mut |name| {
            let position = crate::types::number(&mut seen, name.to_owned());
            (*words.get(position).unwrap_or(&name)).to_owned()
        });
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        blue::run(["blue", "verify"], &mut saved.to_string().as_bytes(), &mut output, &mut errors);
        let output = String::from_utf8_lossy(&output);
        let printed = output.lines().find_map(|line| line.strip_prefix("⊢ "));
        let printed = printed.ok_or_else(|| format!("{saved}\n{}", String::from_utf8_lossy(&errors)))?;
        if printed.contains('…') || derive(printed)?.is_some_and(|again| rules(&again) == rules(&saved)) {
            Ok(())
        } else {
            Err(format!("{saved}\nis printed as\n{printed}"))
        }
    });
}
