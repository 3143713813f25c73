//! Properties of subtyping, and of `--system sub`.

use crate::generate;
use crate::process::Program;
use crate::product;
use crate::reduction::{blue, typable_program, types};
use crate::runner::{Outcome, for_all, for_all_of, seeds};
use crate::types::PROCESS;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

const SUB: &str = "--system sub";

#[derive(Clone)]
enum Type {
    Base(&'static str),
    Arrow(Box<[Type; 2]>),
    Reply(Box<Type>),
    Record(BTreeMap<char, Type>),
    /// `mu 'a. t`, where the nearest one binds `Bound`.
    Mu(Box<Type>),
    Bound,
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Base(name) => write!(out, "{name}"),
            Type::Arrow(parts) => write!(out, "({} -> {})", parts[0], parts[1]),
            Type::Reply(answer) => write!(out, "Reply({answer})"),
            Type::Record(fields) => write!(
                out,
                "[{}]",
                fields.iter().map(|(label, ty)| format!("{label}: {ty}")).collect::<Vec<_>>().join(", ")
            ),
            Type::Mu(body) => write!(out, "(mu 'a. {body})"),
            Type::Bound => write!(out, "'a"),
        }
    }
}

impl Type {
    fn random(rng: &mut Rng, depth: u32, under_mu: bool) -> Type {
        let part = |rng: &mut Rng| Type::random(rng, depth - 1, under_mu);
        match rng.u8(if depth == 0 { 0..3 } else { 0..9 }) {
            0 if under_mu => Type::Bound,
            0 | 1 => Type::Base("int"),
            2 => Type::Base("Top"),
            3 | 4 => Type::Arrow(Box::new([part(rng), part(rng)])),
            5 => Type::Reply(Box::new(part(rng))),
            6 => {
                Type::Mu(Box::new(Type::Record([('x', Type::random(rng, depth - 1, true)), ('y', Type::Bound)].into())))
            }
            _ => Type::Record(
                ['x', 'y', 'z'].into_iter().flat_map(|label| rng.bool().then(|| (label, part(rng)))).collect(),
            ),
        }
    }

    fn map(&self, mut change: impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Arrow(parts) => Type::Arrow(Box::new([change(&parts[0]), change(&parts[1])])),
            Type::Reply(answer) => Type::Reply(Box::new(change(answer))),
            Type::Record(fields) => Type::Record(fields.iter().map(|(&label, ty)| (label, change(ty))).collect()),
            other => other.clone(),
        }
    }

    fn substituted(&self, whole: &Type) -> Type {
        if let Type::Bound = self { whole.clone() } else { self.map(|part| part.substituted(whole)) }
    }

    fn unfolded(&self) -> Type {
        if let Type::Mu(body) = self { body.substituted(self) } else { self.clone() }
    }

    /// A similar type, which is often above or below this one.
    fn varied(&self, rng: &mut Rng) -> Type {
        match (rng.u8(..12), self) {
            (0, _) => Type::Base("Top"),
            (1..4, Type::Record(fields)) => Type::Record(fields.clone().into_iter().skip(1).collect()),
            (_, Type::Mu(_)) if rng.bool() => self.unfolded().varied(rng),
            _ => self.map(|part| part.varied(rng)),
        }
    }

    /// Subtyping of the trees that two types unfold to. A pair that is met again has no new difference.
    fn is_below(&self, other: &Type, met: &mut BTreeSet<String>) -> bool {
        match (self.unfolded(), other.unfolded()) {
            _ if !met.insert(format!("{self} <: {other}")) => true,
            (_, Type::Base("Top")) => true,
            (Type::Base(one), Type::Base(other)) => one == other,
            (Type::Arrow(one), Type::Arrow(other)) => {
                other[0].is_below(&one[0], met) && one[1].is_below(&other[1], met)
            }
            (Type::Reply(one), Type::Reply(other)) => one.is_below(&other, met),
            (Type::Record(one), Type::Record(other)) => {
                other.iter().all(|(label, above)| one.get(label).is_some_and(|below| below.is_below(above, met)))
            }
            _ => false,
        }
    }
}

fn is_subtype(sub: impl fmt::Display, sup: impl fmt::Display) -> bool {
    product::run(&["subtype", &sub.to_string(), &sup.to_string()]).unwrap().0 == 0
}

#[test]
fn subtyping_is_a_preorder_and_that_of_infinite_trees() {
    let (mut chains, mut refusals) = (0, 0);
    for mut rng in seeds(600).map(Rng::with_seed) {
        let low = Type::random(&mut rng, 3, false);
        let middle = low.varied(&mut rng);
        let high = middle.varied(&mut rng);
        assert!(is_subtype(&low, &low) && is_subtype(&low, low.unfolded()), "{low}");
        let [first, second, both] = [(&low, &middle), (&middle, &high), (&low, &high)].map(|(sub, sup)| {
            let answer = is_subtype(sub, sup);
            assert_eq!(answer, sub.is_below(sup, &mut BTreeSet::new()), "{sub} <: {sup}");
            answer
        });
        assert!(both || !(first && second), "{low} <: {middle} <: {high}");
        chains += u32::from(first && second && low.to_string() != high.to_string());
        refusals += u32::from(!both);
    }
    assert!(chains >= 50 && refusals >= 20, "{chains} chains, {refusals} refusals");
}

/// Lemma 4.1, and the remark before it.
#[test]
fn objects_have_width_subtyping_and_no_depth_subtyping() {
    let mut strict = 0;
    for mut rng in seeds(300).map(Rng::with_seed) {
        let [one, other] = [(); 2].map(|()| Type::random(&mut rng, 2, false));
        assert!(is_subtype(format!("Obj([a: {one}, b: {other}])"), format!("Obj([a: {one}])")));
        let higher = one.varied(&mut rng);
        let is_equal = is_subtype(&one, &higher) && is_subtype(&higher, &one);
        assert_eq!(is_subtype(format!("Obj([a: {one}])"), format!("Obj([a: {higher}])")), is_equal, "{one}, {higher}");
        strict += u32::from(is_subtype(&one, &higher) && !is_equal);
    }
    assert!(strict >= 20, "{strict}");
}

/// A type with an abstract type for each free variable, so that checking it can choose nothing.
fn rigid(ty: &str, abstract_types: &mut BTreeSet<String>) -> String {
    let mut pieces = ty.split('\'');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let name: String = piece.chars().take_while(|&letter| letter.is_alphanumeric() || letter == '_').collect();
        if ty.contains(&format!("'{name}.")) {
            return format!("{text}'{piece}");
        }
        abstract_types.insert(format!("type t{name}\n"));
        format!("{text}t{piece}")
    })
}

/// Whether `process` has exactly this typing, with `items` before it.
fn has_typing(
    typing: &BTreeMap<String, String>,
    items: impl Fn(&mut dyn FnMut(&str) -> String) -> String,
    process: &str,
) -> Outcome {
    let mut abstract_types = BTreeSet::new();
    let typing: BTreeMap<&str, String> =
        typing.iter().map(|(name, ty)| (name.as_str(), rigid(ty, &mut abstract_types))).collect();
    let vals: String =
        typing.iter().filter(|line| *line.0 != PROCESS).map(|(name, ty)| format!("val {name} : {ty}\n")).collect();
    let items = items(&mut |ty| rigid(ty, &mut abstract_types));
    let source = format!(
        "{}{vals}{items};; (({process}) : {})",
        abstract_types.into_iter().collect::<String>(),
        typing[PROCESS]
    );
    types(SUB, &source)?.map(drop).ok_or(format!("it lacks its typing:\n{source}"))
}

#[test]
fn an_inferred_typing_passes_when_given_back() {
    for_all(3000, |program| {
        let source = program.to_string();
        let Some(typing) = types(SUB, &source)? else { return Ok(()) };
        let report = blue("infer", SUB, &source)?.remove(0);
        let items = |rigid: &mut dyn FnMut(&str) -> String| {
            let lines = report["bindings"].as_array().into_iter().flatten();
            let given: BTreeMap<_, _> =
                lines.map(|line| (line["name"].as_str().unwrap(), rigid(line["type"].as_str().unwrap()))).collect();
            program.items(|name| format!(" : {}", given[name]))
        };
        has_typing(&typing, items, &program.process.to_string())
    });
}

/// Copies of a call put its values in a join, and add nothing to what must hold.
#[test]
fn crowds_change_no_verdict() {
    let uses = ["r0", "r0.a", "r0 1", "r0 r1", "[r0, c = 1].b", "set x = r0 in x"];
    for_all(1000, |program| {
        let (items, process) = (program.items(|_| String::new()), &program.process);
        let source = |copies: usize| {
            let calls: String = (0..copies).map(|at| format!("def r{at} = pass ({process})\n")).collect();
            format!("{items}\ndef pass x = x\n{calls};; {}", uses[items.len() % uses.len()])
        };
        let [few, many] = [types(SUB, &source(2))?, types(SUB, &source(12))?].map(|it| it.is_some());
        if few == many { Ok(()) } else { Err(format!("typable: {few}, and in a crowd: {many}")) }
    });
}

#[test]
fn subtyping_accepts_what_simple_types_do_and_more() {
    let simple = "--system b --rectypes --parallel asymmetric";
    let mut counts = [0; 3];
    // A declaration has any type in `b` and only `Top` in `sub`, so each gets a right side of any type.
    let padded = |source: String| source.replace("<=", "⇐").replace('<', "(<").replace('>', "> | rec any. any)");
    for source in seeds(2000).map(|seed| padded(generate::program(seed).to_string())) {
        let [without, with] = [simple, SUB].map(|flags| types(flags, &source).unwrap().is_some());
        assert!(with || !without, "{source}");
        counts[usize::from(without) + usize::from(with)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 100), "neither, only sub, both: {counts:?}");
}

/// Theorem 4.1 of the paper on objects.
#[test]
fn reducts_keep_their_types() {
    let property = |program: &Program| {
        let source = program.to_string();
        let Some(typing) = types(SUB, &source)? else { return Ok(()) };
        let trace = blue("run --trace --steps 12", SUB, &source)?;
        trace
            .iter()
            .filter_map(|line| line["process"].as_str())
            .try_for_each(|reduct| has_typing(&typing, |_| String::new(), reduct))?;
        let search = blue("run --all --steps 1000", SUB, &source)?.remove(0);
        if search["verdict"] == "wrong" { Err(format!("it goes wrong: {search}")) } else { Ok(()) }
    };
    for_all_of(|seed| typable_program(seed, SUB), 500, property);
    for_all(500, property);
}
