//! The translations of obj and iobj to π: the theorems on subtyping and typing, and adequacy.

use fastrand::Rng;

use crate::object_terms::{Evaluator, Generator, Type};
use crate::objects::{blue, json, often};
use crate::product::run;
use crate::runner::seeds;

/// Each language with each of its typed encodings, and last the untyped one.
const ENCODINGS: [(&str, &str); 4] = [("obj", "direct"), ("iobj", "direct"), ("iobj", "factorised"), ("obj", "naive")];

const LOOP: &str = "[z = sigma(s: [z: int]) s.z].z";

fn translate((language, encoding): (&str, &str), program: &str) -> String {
    let (code, translation) = blue(&format!("translate --encoding {encoding}"), language, program);
    assert_eq!(code, 0, "{program}");
    translation
}

fn is_subtype(language: &str, sub: &str, sup: &str) -> bool {
    run(&["subtype", "--lang", language, sub, sup]).unwrap().0 == 0
}

/// An object type. `shape` picks its methods, and `noise` changes a few of them.
fn object_type(shape: &mut Rng, noise: &mut Rng, depth: u32) -> String {
    let methods = ["clone", "clone'", "sel", "upd"].into_iter().filter_map(|label| {
        let (is_there, kind) = (shape.bool(), shape.u8(..if depth == 0 { 2 } else { 4 }));
        let result = match kind {
            0 | 1 => ["int", "bool"][usize::from((kind == 0) ^ (noise.u8(..30) == 0))].to_owned(),
            _ => object_type(shape, noise, depth - 1),
        };
        (is_there ^ (noise.u32(..[40, 20, 4][depth as usize]) == 0)).then(|| format!("{label}: {result}"))
    });
    format!("[{}]", methods.collect::<Vec<_>>().join(", "))
}

/// The text with one of the occurrences of `old` replaced.
fn replace_one(text: &str, old: &str, new: &str, rng: &mut Rng) -> String {
    let places: Vec<usize> = text.match_indices(old).map(|found| found.0).collect();
    rng.choice(places).map_or(text.to_owned(), |at| [&text[..at], new, &text[at + old.len()..]].concat())
}

/// The text with the type left out at some binders.
fn without_some_types(text: &str, rng: &mut Rng) -> String {
    let mut pieces = text.split("sigma(");
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| {
        let (binder, rest) = piece.split_once(')').unwrap();
        let binder = if rng.bool() { binder.split(':').next().unwrap() } else { binder };
        format!("{text}sigma({binder}){rest}")
    })
}

/// A term that may be ill typed: by a part of a wrong type, by its selves, or for lack of annotations.
fn doubtful_term(language: &'static str, seed: u64) -> (String, Type) {
    let mut generator = Generator::new(language, seed);
    generator.slip = seed.is_multiple_of(4).then_some(12);
    let ty = if generator.rng.u8(..4) == 0 { Type::Int } else { Type::Object(generator.set() | generator.set()) };
    let term = generator.term(ty, 3).to_string();
    let rng = &mut generator.rng;
    let term = match seed % 4 {
        1 => replace_one(&term, "[a: int", ["[a: bool", "[f: int", "[f: int, a: int"][rng.usize(..3)], rng),
        2 => without_some_types(&term, rng),
        _ => term,
    };
    (term, ty)
}

/// Theorem 13.3, and Theorem 2 of the imperative paper.
#[test]
fn subtyping_is_kept_and_reflected() {
    let (mut strict, mut refused) = (Vec::new(), Vec::new());
    for seed in seeds(400) {
        let noise = &mut Rng::with_seed(!seed);
        let [sub, sup] = [(); 2].map(|()| object_type(&mut Rng::with_seed(seed), noise, 2));
        for encoding in &ENCODINGS[..2] {
            let translation = translate(*encoding, &format!("type A = {sub} type B = {sup} ;; 0"));
            let (items, _) = translation.split_once("val p").unwrap();
            let holds = is_subtype(encoding.0, &sub, &sup);
            assert_eq!(is_subtype("pi", &format!("{items};; w(A)"), "w(B)"), holds, "{sub} <: {sup} in {encoding:?}");
            strict.push(holds && sub != sup);
            refused.push(!holds);
        }
    }
    often(&strict, 20);
    often(&refused, 4);
}

/// Theorems 13.4 and 13.6, and Theorem 3 of the imperative paper.
#[test]
fn a_term_has_a_type_exactly_when_its_translation_has() {
    for &(language, encoding) in &ENCODINGS[..3] {
        let [mut typed, mut other_type, mut untyped, mut undefined] = [(); 4].map(|()| Vec::new());
        for seed in seeds(200) {
            let (term, made_at) = doubtful_term(language, seed);
            let asked = match (made_at, Rng::with_seed(seed).u8(..)) {
                (_, 0..20) => Type::Int,
                (Type::Object(set), mask @ 80..) => Type::Object(set & mask),
                (Type::Object(_), mask) => Type::Object(mask & 0b1_1111),
                _ => made_at,
            };
            let least = json("infer", language, &term).remove(0)["type"].as_str().map(str::to_owned);
            let holds = least.as_ref().is_some_and(|least| is_subtype(language, least, &asked.to_string()));

            let translation = translate((language, encoding), &format!("type A = {asked} ;; {term}"));
            assert_eq!(blue("infer", "pi", &translation).0 == 0, least.is_some(), "seed {seed}:\n{term}");
            let own = translation.lines().find(|line| line.starts_with("val p :")).unwrap();
            let located = translation.replace(own, if asked == Type::Int { "val p : w(A)" } else { "val p : w(w(A))" });
            assert_eq!(blue("infer", "pi", &located).0 == 0, holds, "seed {seed} in {encoding}: {term} : {asked}");
            typed.push(holds);
            other_type.push(least.is_some() && !holds);
            untyped.push(least.is_none() && !translation.contains("wrong"));
            undefined.push(translation.contains("wrong"));
        }
        often(&typed, 4);
        [other_type, untyped, undefined].iter().for_each(|cases| often(cases, 20));
    }
}

/// The result is that of the big-step rules, on any schedule.
#[test]
fn a_translation_has_the_result_of_its_program() {
    for encoding in ENCODINGS {
        let mut lengths = Vec::new();
        for seed in seeds(120) {
            let term = Generator::new(encoding.0, seed).program();
            let value = Evaluator::new(encoding.0 == "obj").value(&term, &[]);
            let ran = json(&format!("run --seed {seed}"), "pi", &translate(encoding, &term.to_string())).remove(0);
            let end = (ran["verdict"].as_str(), ran["ends"][0]["values"].to_string());
            assert_eq!(end, (Some("ended"), format!("[\"p!{value}\"]")), "seed {seed} in {encoding:?}:\n{term}");
            lengths.push(ran["steps"].as_u64() > Some(20));
        }
        often(&lengths, 3);
    }
}

/// Corollary 14.6, and Corollary 10 of the imperative paper. One more operand is a method that loops.
/// It may never run, or be updated first.
#[test]
fn a_term_converges_exactly_when_its_translation_does() {
    for encoding in ENCODINGS {
        let (mut converging, mut diverging) = (Vec::new(), Vec::new());
        for seed in seeds(80) {
            let mut generator = Generator::new(encoding.0, seed);
            let operand = if seed % 3 == 0 { format!("({LOOP} <= sigma(s) 0).z") } else { LOOP.to_owned() };
            let term =
                replace_one(&generator.program().to_string(), " - ", &format!(" - {operand} - "), &mut generator.rng);
            let direct = json("run --steps 3000", encoding.0, &term).remove(0);
            // No step of a program takes its translation this many.
            let bound =
                if direct["verdict"] == "ended" { 100 * (direct["steps"].as_u64().unwrap() + 10) } else { 6000 };
            let encoded = json(&format!("run --steps {bound}"), "pi", &translate(encoding, &term)).remove(0);
            let result = direct["ends"][0]["values"][0].as_str().map(|value| format!("p!{value}"));
            assert_eq!(encoded["verdict"], direct["verdict"], "seed {seed} in {encoding:?}:\n{term}");
            assert_eq!(encoded["ends"][0]["values"][0].as_str(), result.as_deref(), "seed {seed}:\n{term}");
            converging.push(result.is_some() && term.contains(LOOP));
            diverging.push(result.is_none());
        }
        often(&converging, 5);
        often(&diverging, 5);
    }
}

#[test]
fn the_check_of_a_translation_holds() {
    for (language, encoding) in ENCODINGS {
        let mut objects = Vec::new();
        for seed in seeds(60) {
            let (term, _) = doubtful_term(language, seed);
            let check = json(&format!("translate --check --encoding {encoding}"), language, &term).remove(0);
            let reason = check["reason"].as_str().unwrap();
            assert!(
                check["theorem"] == "holds" || reason.starts_with("untyped; the program goes wrong"),
                "{check}\n{term}"
            );
            objects.push(reason.ends_with("an object"));
        }
        often(&objects, 5);
    }
}
