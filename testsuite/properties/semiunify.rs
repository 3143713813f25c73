//! `blue semiunify` on random problems: its solutions hold, and its reductions keep the verdict.

use std::collections::BTreeMap;
use std::fmt;

use fastrand::Rng;
use serde_json::Value;

use crate::product::run;
use crate::runner::seeds;

/// A variable, whose name starts with a quote, or a constructor with its arguments.
/// A record's name is `[` and its labels, each of one letter, in order.
#[derive(Clone, Debug, PartialEq)]
struct Term(String, Vec<Term>);

type Substitution = BTreeMap<String, Term>;

impl Term {
    fn random(rng: &mut Rng, depth: u32, heads: &[(&str, usize)]) -> Term {
        if depth == 0 || rng.u8(..100) < 35 {
            return Term(["'a", "'b", "'c", "'t1", "'é"][rng.usize(..5)].into(), Vec::new());
        }
        let (head, arity) = heads[rng.usize(..heads.len())];
        Term(head.into(), (0..arity).map(|_| Term::random(rng, depth - 1, heads)).collect())
    }

    fn apply(&self, substitution: &Substitution) -> Term {
        let parts = || self.1.iter().map(|part| part.apply(substitution)).collect();
        substitution.get(&self.0).cloned().unwrap_or_else(|| Term(self.0.clone(), parts()))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts: Vec<String> = self.1.iter().map(Term::to_string).collect();
        match self.0.as_str() {
            "->" | "*" => write!(out, "({})", parts.join(&format!(" {} ", self.0))),
            "list" => write!(out, "{} list", parts[0]),
            name if name.starts_with('[') => {
                let fields = name[1..].chars().zip(parts).map(|(label, part)| format!("{label}: {part}"));
                write!(out, "[{}]", fields.collect::<Vec<_>>().join(", "))
            }
            name if parts.is_empty() => write!(out, "{name}"),
            name => write!(out, "{name}({})", parts.join(", ")),
        }
    }
}

/// The tokens of a printed term, last first.
struct Reader(Vec<String>);

impl Reader {
    fn read(text: &str) -> Term {
        let spaced = "()[],:".chars().fold(text.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
        let mut reader = Reader(spaced.split_whitespace().rev().map(str::to_owned).collect());
        let term = reader.arrow();
        assert!(reader.0.is_empty(), "{text} has more than a term");
        term
    }

    fn eat(&mut self, token: &str) -> bool {
        self.0.pop_if(|next| next == token).is_some()
    }

    fn separated(&mut self, separator: &str, mut item: impl FnMut(&mut Reader) -> Term) -> Vec<Term> {
        let mut items = vec![item(self)];
        while self.eat(separator) {
            items.push(item(self));
        }
        items
    }

    fn arrow(&mut self) -> Term {
        let mut factors = self.separated("*", Reader::factor);
        let left = if factors.len() == 1 { factors.remove(0) } else { Term("*".into(), factors) };
        if self.eat("->") { Term("->".into(), vec![left, self.arrow()]) } else { left }
    }

    fn factor(&mut self) -> Term {
        let mut name = self.0.pop().unwrap();
        let mut term = if name == "(" {
            (self.arrow(), assert!(self.eat(")"))).0
        } else if name == "[" {
            let fields = self.separated(",", |reader| {
                name += &reader.0.pop().unwrap();
                assert!(reader.eat(":"));
                reader.arrow()
            });
            (Term(name, fields), assert!(self.eat("]"))).0
        } else if self.eat("(") {
            (Term(name, self.separated(",", Reader::arrow)), assert!(self.eat(")"))).0
        } else {
            Term(name, Vec::new())
        };
        while self.eat("list") {
            term = Term("list".into(), vec![term]);
        }
        term
    }
}

pub struct Line(Term, &'static str, Term);

const HEADS: [(&str, usize); 11] = [
    ("->", 2),
    ("*", 2),
    ("*", 3),
    ("list", 1),
    ("int", 0),
    ("c", 0),
    ("f", 2),
    ("g", 1),
    ("[x", 1),
    ("[y", 1),
    ("[xy", 2),
];

/// Each problem has few constructors, so that not all end in a clash.
pub fn problem(seed: u64) -> (Vec<Line>, String) {
    let rng = &mut Rng::with_seed(seed);
    let heads: Vec<_> = (0..rng.usize(1..=3)).map(|_| HEADS[rng.usize(..HEADS.len())]).collect();
    let lines: Vec<Line> = (0..rng.usize(1..=5))
        .map(|_| {
            let [left, right] = [rng.u32(..3), rng.u32(..4)].map(|depth| Term::random(rng, depth, &heads));
            Line(left, ["<=", "≤", "<=", "<=1", "⇐1", "<=7", "="][rng.usize(..7)], right)
        })
        .collect();
    let text = lines.iter().map(|Line(left, sign, right)| format!("{left} {sign} {right}\n")).collect();
    (lines, text)
}

fn substitution(assignments: &Value) -> Substitution {
    let entry = |it: &Value| (it["variable"].as_str().unwrap().to_owned(), Reader::read(it["term"].as_str().unwrap()));
    let substitution: Substitution = assignments.as_array().unwrap().iter().map(entry).collect();
    assert_eq!(substitution.len(), assignments.as_array().unwrap().len(), "a variable has two images");
    assert!(substitution.keys().all(|name| name.starts_with('\'')), "a constructor has an image");
    substitution
}

/// Asserts that at least a quarter of the problems were solvable, and a quarter were not.
fn assert_fair(codes: &[u8]) {
    let [solvable, unsolvable] = [0, 1].map(|code| codes.iter().filter(|&&other| other == code).count());
    println!("{solvable} solvable and {unsolvable} unsolvable of {}", codes.len());
    assert!(codes.len() < 100 || 4 * solvable.min(unsolvable) >= codes.len());
}

#[test]
fn every_solution_satisfies_its_lines() {
    let check = |seed: u64| {
        let (lines, text) = problem(seed);
        let (code, output) = run(&["semiunify", "--format", "json", "-e", &text]).unwrap();
        let context = format!("BLUE_SEED={seed}\n{text}{output}");
        let json: Value = serde_json::from_str(&output).unwrap();
        assert_eq!(json["verdict"], ["solvable", "unsolvable", "invalid", "unknown"][code as usize], "{context}");
        let (unifier, substitutions) = (substitution(&json["unifier"]), json["substitutions"].as_array().unwrap());
        for (position, Line(left, sign, right)) in (1..).zip(&lines).filter(|_| code == 0) {
            let own = match (*sign, sign.trim_start_matches(['<', '=', '≤', '⇐']).parse::<u64>()) {
                ("=", _) => None,
                (_, Ok(number)) => substitutions.iter().find(|it| it["number"] == number),
                _ => substitutions.iter().find(|it| it["lines"] == serde_json::json!([position])),
            };
            assert_eq!(own.is_none(), *sign == "=", "{context}");
            let own = own.map(|it| substitution(&it["images"])).unwrap_or_default();
            assert_eq!(left.apply(&unifier).apply(&own), right.apply(&unifier), "line {position} of {context}");
        }
        code
    };
    assert_fair(&seeds(3000).map(check).collect::<Vec<_>>());
}

/// The exit code of `semiunify`, then those of `infer` on the three programs.
fn verdicts(text: &str) -> [u8; 4] {
    let typability = |target: &str, flags: [&str; 2]| {
        let (_, program) = run(&["semiunify", "--to", target, "-e", text]).unwrap();
        run(&["infer", flags[0], flags[1], "-e", &program]).unwrap().0
    };
    [
        run(&["semiunify", "-e", text]).unwrap().0,
        typability("m", ["--system", "m"]),
        typability("d", ["--system", "d"]),
        typability("ml", ["--lang", "ml"]),
    ]
}

#[test]
fn the_reductions_keep_the_verdict() {
    let check = |seed: u64| {
        let (_, text) = problem(seed);
        let codes = verdicts(&text);
        assert_eq!(codes, [codes[0]; 4], "BLUE_SEED={seed}\n{text}");
        codes[0]
    };
    assert_fair(&seeds(600).map(check).collect::<Vec<_>>());
}

#[test]
fn the_reductions_keep_the_verdict_of_rarer_forms() {
    let deep = |inner: &str| format!("{inner}{}", " list".repeat(100));
    for (text, code) in [
        ("# no lines", 0),
        ("[x: int, y: bool] = [y: bool, x: int, z?absent]", 0),
        ("[] <= [x: int]", 1),
        ("(int as 'x) * 'x = 'a * 'a\n(bool as 'x) = 'b", 0),
        ("(int as 'x) * 'x = 'a * bool", 1),
        (&format!("{} <= {}", deep("'a"), deep("int")), 0),
        (&format!("{} <= {}", deep("bool"), deep("int")), 1),
    ] {
        assert_eq!(verdicts(text), [code; 4], "{text}");
    }
}

#[test]
fn a_term_deeper_than_brackets_may_nest_is_solved_and_reduced() {
    let text = format!("'a = int{}", " list".repeat(110_000));
    assert_eq!(run(&["semiunify", "-e", &text]), Ok((0, format!("solvable\n{text}\n"))));
    let (_, program) = run(&["semiunify", "--to", "m", "-e", &text]).unwrap();
    assert_eq!(run(&["infer", "-e", &program]).unwrap().0, 0);
}
