//! Each test changes a valid derivation, or writes one by hand, and the checker must refuse it.

use serde_json::{Value, json};

use crate::{blue, proof};

fn valid(system: &str, program: &str) -> Value {
    serde_json::from_str(&proof(&["--system", system], program)).unwrap()
}

#[track_caller]
fn refused(file: &Value, code: u8, words: &str) {
    let (exit, output, errors) = blue(&["verify"], &file.to_string());
    assert!(exit == code && output.is_empty() && errors.contains(words), "exit {exit}: {output}{errors}\n{file}");
}

fn changed(file: &Value, pointer: &str, value: Value) -> Value {
    let (mut file, (parent, key)) = (file.clone(), pointer.rsplit_once('/').unwrap());
    match file.pointer_mut(parent).unwrap() {
        Value::Array(entries) => entries[key.parse::<usize>().unwrap()] = value,
        object => object[key] = value,
    }
    file
}

/// The file with one more type, and that type's index.
fn with_type(file: &Value, mut node: Value) -> (Value, usize) {
    let mut file = file.clone();
    let types = file["types"].as_array_mut().unwrap();
    let id = types.len();
    node["id"] = json!(id);
    types.push(node);
    (file, id)
}

/// The file as if it were of another system, with that system's names for the rules.
fn relabelled(file: &Value, system: &str) -> Value {
    let (decl, def) = match system {
        "b" => ("decl-", "def"),
        "forall-b" => ("decl-", "def-"),
        "d" => ("decl", "def"),
        _ => ("decl+", "def+"),
    };
    let mut file = changed(file, "/system", json!(system));
    for step in file["steps"].as_array_mut().unwrap() {
        for (construct, rule) in [("declare", decl), ("define", def)] {
            if step["term"].get(construct).is_some() {
                step["rule"] = json!(rule);
            }
        }
    }
    file
}

/// Every construct, each where its type matters.
const EVERYTHING: &str = r#"new u. def id x = x in <u <= \y. y> | (if not true then 1 else 2) (+)
    (set r = reply([[a = "s"], b = (), c = 1]) in id (u r.c)) | (forall 'a. \(z : 'a). z) 1"#;

#[test]
fn any_other_type_or_rule_of_any_step() {
    for system in ["b", "forall-b", "d", "m"] {
        let (file, alien) = with_type(&valid(system, EVERYTHING), json!({"kind": "constructor", "name": "alien"}));
        for step in 0..file["steps"].as_array().unwrap().len() {
            refused(&changed(&file, &format!("/steps/{step}/type"), json!(alien)), 1, "bad-step");
            let other = if file["steps"][step]["rule"] == "par" { "app" } else { "par" };
            refused(&changed(&file, &format!("/steps/{step}/rule"), json!(other)), 1, &format!("step {step},"));
        }
    }
}

#[test]
fn another_term() {
    for (program, pointer, term, words) in [
        ("1", "/steps/0/term", json!({"boolean": true}), "constructor `bool`"),
        ("1", "/steps/0/term", json!({"string": ""}), "constructor `string`"),
        ("1", "/steps/0/term", json!("unit"), "constructor `unit`"),
        ("()", "/steps/0/term", json!({"integer": 1}), "constructor `int`"),
        (r"\x y. x", "/steps/2/term/name", json!("y"), "no instance"),
        (r"\x y. x", "/steps/1/term/lambda", json!("x"), "no instance"),
        (r"(\x. x) | (\y. y)", "/steps/4/term/name", json!("x"), "not in the context"),
        ("set x = reply(1) in x", "/steps/0/term/set", json!("y"), "not in the context"),
        ("[a = 1, b = true].a", "/steps/0/term/select", json!("b"), "it needs `bool`"),
        ("[a = 1].a", "/steps/0/term/select", json!("b"), "no field `b`"),
        ("[a = 1, b = 1]", "/steps/0/term/extend/1", json!("a"), "not the record"),
        ("[a = 1]", "/steps/0/term/extend", json!(["a", "b"]), "needs 3 premises"),
        ("def a = 1, b = 1 in 1", "/steps/0/term/define/1/head/name", json!("a"), "bound twice"),
        ("not true", "/context/0/built-in/name", json!("lt"), "no built-in"),
    ] {
        refused(&changed(&valid("m", program), pointer, term), 1, words);
    }
}

#[test]
fn generalising_a_variable_of_the_context() {
    for system in ["forall-b", "d", "m"] {
        let file = valid(system, r"\x. def u = x in u");
        let x = json!([file["steps"][2]["type"]]);
        refused(&changed(&file, "/steps/1/term/define/0/head/generic", x), 1, "free in the context");

        let file = valid(system, r"\x. forall 'a. x");
        let x = json!([file["steps"][2]["type"]]);
        refused(&changed(&file, "/steps/1/term/forall", x), 1, "free in the context");
    }
    // The variable is free only in an entry that another hides, or only in a scheme.
    let file = valid("m", r"\x. \y. def u = x in u");
    let x = json!([file["steps"][3]["type"]]);
    let file = changed(&changed(&file, "/steps/1/term/lambda", json!("x")), "/steps/2/term/define/0/head/generic", x);
    refused(&file, 1, "free in the context");
    let file = valid("forall-b", "def u = f 1 in u");
    let result = json!([file["steps"][1]["type"]]);
    refused(&changed(&file, "/steps/0/term/define/0/head/generic", result), 1, "free in the context");
}

#[test]
fn declaring_at_less_than_the_scheme() {
    // u : forall 'a. 'a, declared as a variable's type.
    let file = valid("m", r"new u. \x. <u = x>");
    let x = file["steps"][3]["type"].clone();
    let (file, a) = with_type(&file, json!({"kind": "variable"}));
    let file = changed(&file, "/steps/0/term/new", json!({"name": "u", "generic": [a], "type": a}));
    refused(&file, 1, "not the scheme of `u`");
    refused(&changed(&file, "/steps/2/term/declare/0/fresh", json!([x])), 1, "free in the context");
    refused(&changed(&file, "/steps/2/term/declare/0/fresh", json!([a])), 1, "not the scheme of `u`");

    let file = valid("m", r"new u. <u = \x y. x>");
    let fresh = &file["steps"][1]["term"]["declare"][0]["fresh"];
    refused(&changed(&file, "/steps/1/term/declare/0/fresh", json!([fresh[0], fresh[0]])), 2, "quantified twice");
    refused(&changed(&file, "/steps/1/term/declare/0/fresh", json!([fresh[0]])), 1, "not the scheme");
}

#[test]
fn the_unsound_readings_of_the_report() {
    let file = valid("forall-b", r"def u = \x. x | <v <= \y. y> in u");
    refused(&changed(&file, "/steps/4/term/declare/0/name", json!("u")), 1, "`u` cannot be declared");

    // In d, a nested declaration may not take the simple type of the outer one.
    let file = valid("d", r"new u. <u <= \x. x | <u <= \y. y>>");
    let outer = |pointer: &str| file.pointer(pointer).unwrap().clone();
    let forged = changed(&file, "/steps/6/type", outer("/steps/2/type"));
    let forged = changed(&changed(&forged, "/steps/7/type", outer("/steps/4/type")), "/steps/7/term/name", json!("x"));
    refused(&changed(&forged, "/steps/5/term/declare/0/fresh", json!([])), 1, "not the scheme");
    let fresh = outer("/steps/1/term/declare/0/fresh");
    refused(&changed(&forged, "/steps/5/term/declare/0/fresh", fresh), 1, "free in the context");
}

#[test]
fn a_weaker_system() {
    for (system, program, weaker, words) in [
        ("forall-b", "def id x = x in id id", "b", "cannot be polymorphic"),
        ("forall-b", r"new (u : 'a -> 'a). 1", "b", "cannot be polymorphic"),
        ("d", r"new u. <u = \x. x> | u u", "forall-b", "cannot be polymorphic"),
        ("d", r"<u = \x. x> | u u", "forall-b", "cannot be polymorphic"),
        ("d", r"val u : 'a -> 'a ;; <u = \x. x>", "forall-b", "cannot be declared"),
        ("d", "def id x = x, v = id id in v", "forall-b", "it needs"),
        ("m", r"rec f. \x. f f", "d", "it needs"),
        ("m", r"new f. <f = \x. f f>", "d", "it needs"),
        ("b", r"\x. <x = 1>", "forall-b", "cannot be declared"),
        ("b", "set x = reply(1) in <x = 1>", "m", "cannot be declared"),
    ] {
        refused(&relabelled(&valid(system, program), weaker), 1, words);
    }
    refused(&changed(&valid("m", "<u = 1>"), "/system", json!("d")), 1, "the rule for its process is `decl`");
    let file = valid("m", "<u = not> | not");
    refused(&changed(&file, "/steps/1/term/declare/0/name", json!("not")), 1, "cannot be declared");
}

#[test]
fn rules_that_the_file_does_not_state() {
    let parsed = |options: &[&str], program| serde_json::from_str::<Value>(&proof(options, program)).unwrap();
    refused(&changed(&parsed(&["--parallel", "asymmetric"], "1 | true"), "/parallel", json!("symmetric")), 1, "step 0");
    let file = parsed(&["--system", "b", "--rectypes"], r"\x. x x");
    refused(&changed(&file, "/rectypes", json!(false)), 2, "holds itself");
    refused(&relabelled(&file, "m"), 2, "recursive types");
}

#[test]
fn two_images_of_one_variable() {
    for (scheme, forged) in [
        ("'a -> 'a", "int -> bool"),
        ("['r, a: int] -> ['r, a: int]", "[a: int] -> [a: int, b: int]"),
        ("['r, a: int] -> ['r, a: int]", "[a: int, b: bool] -> [a: int, b: int]"),
        ("[a?'f] -> [a?'f]", "[] -> [a: int]"),
        ("['r, a: int] -> int", "[b: int] -> int"),
        ("[a: int] -> 'a", "[a: int, b: int] -> int"),
        ("['r, a?absent] -> int", "['s, b: int] -> int"),
    ] {
        let file = valid("m", &format!("val f : {scheme} val g : {forged} ;; g"));
        refused(&changed(&file, "/steps/0/term/name", json!("f")), 1, "no instance");
    }
}

#[test]
fn malformed_files() {
    let file = valid("m", r"(\r. r.a) | (\r. r.a)");
    let record = file["types"].as_array().unwrap().iter().find(|node| node["kind"] == "record").unwrap();
    let (field, row) = (&record["fields"][0][1], &record["row"]);
    for (node, words) in [
        (json!({"kind": "record", "fields": [["a", field], ["a", field]]}), "labels"),
        (json!({"kind": "record", "fields": [], "row": row}), "other labels"),
        (json!({"kind": "record", "fields": [["a", 0]]}), "misused"),
        (json!({"kind": "present", "type": row}), "misused"),
        (json!({"kind": "present", "type": usize::MAX}), "no type"),
        (json!({"kind": "constructor", "name": "->", "arguments": [0]}), "number of arguments"),
        (json!({"kind": "top"}), "unknown variant"),
    ] {
        refused(&with_type(&file, node).0, 2, words);
    }
    for (pointer, value, words) in [
        ("/version", json!(3), "version 3"),
        ("/system", json!("x"), "its system"),
        ("/steps", json!([]), "no step"),
        ("/steps/1/id", json!(0), "has the id 0"),
        ("/steps/0/type", json!(999), "no type 999"),
        ("/steps/0/type", field.clone(), "misused"),
        ("/steps/0/premises", json!([1, 1]), "used once"),
        ("/steps/0/premises", json!([1, 999]), "used once"),
        ("/steps/1/premises", json!([0]), "later step"),
        ("/steps/0/premises", json!([1]), "premise of no"),
        ("/context", json!([{"constant": {"name": "c", "generic": [0], "type": 0}}]), "no variable"),
    ] {
        refused(&changed(&file, pointer, value), 2, words);
    }
    for text in ["", "{", "null", &"[".repeat(100_000)] {
        assert_eq!(blue(&["verify"], text).0, 2);
    }
}

/// The declaration of `v` becomes one of `x`, which is passed the polymorphic `u`.
#[test]
fn a_weak_variable_that_is_generalised() {
    let weak = |program: &str| -> Value { serde_json::from_str(&proof(&["--weak-references"], program)).unwrap() };
    refused(&changed(&weak(r"\x. <x <= 1>"), "/weak", json!(false)), 1, "`x` cannot be declared");

    for program in [
        r"new u. <u = \y. y> | (\x. new (v : int -> int). <v = \n. 1> | x 0) u",
        r"new u. <u = \y. y> | (def g f = f u in g (\x. new (v : int -> int). <v = \n. 1> | x 0))",
    ] {
        let file = changed(&weak(program), "/weak", json!(true));
        let steps = file["steps"].as_array().unwrap();
        let step = steps.iter().position(|step| step["term"]["declare"][0]["name"] == "v").unwrap();
        refused(&changed(&file, &format!("/steps/{step}/term/declare/0/name"), json!("x")), 1, "which is weak");
    }
}

#[test]
fn a_generic_name_for_a_declared_variable() {
    for rules in [&["--system", "b"][..], &["--system", "b", "--weak-references"]] {
        let file = proof(rules, r"val u : int -> int ;; (\g. <g = \x. x + 1>) u");
        let (file, variable) = with_type(&serde_json::from_str(&file).unwrap(), json!({"kind": "variable"}));
        let generic = json!({"name": "u", "generic": [variable], "type": variable, "annotated": true});
        refused(&changed(&file, "/context/0/reference", generic), 1, "may be passed for a declared variable");
    }
}

#[test]
fn a_construct_with_no_part() {
    let file = valid("m", "1");
    let step = json!({"id": 0, "rule": "decl+", "term": {"declare": []}, "type": 0});
    refused(&changed(&file, "/steps/0", step), 2, "no name to declare");
}

#[test]
fn a_binder_hides_no_literal_in_print() {
    let file = changed(&valid("m", r"(\x. true) 1"), "/steps/1/term/lambda", json!("true"));
    let (_, output, _) = blue(&["verify"], &file.to_string());
    assert!(output.contains(r"⊢ (\true_2. true) 1"), "{output}");
}
