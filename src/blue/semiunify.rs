//! From semi-unification to typability: Lemma 7.1 and Theorem 7.2 of the report.
//!
//! The program is `rec f. \p. K p (\names k. k conditions)`, and is never meant to run. A λ-bound
//! name has one type, so it plays an unknown, and `(e P) (e Q)` gives `P` and `Q` one type. The
//! conditions make the type of `p` a tree of all left sides. Each use of `f` copies that tree under
//! a substitution of its own, picks one leaf, and equates it with a right side.

use std::collections::BTreeSet;
use std::fmt::Write;

use blue_typesystems::Constraint;
use blue_typesystems::blue::term::Program;
use blue_typesystems::notation::{Constructor, Field, Meaning, Notation, TypeId, Variable, Written};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::parse::inequalities::Inequalities;

/// A part that lies deeper gets a name and a condition of its own, so brackets never nest far.
const MOST_DEPTH: usize = 32;

/// The typing problem to reduce to.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Target {
    /// Blue, for `blue infer --system m` (Lemma 7.1)
    M,
    /// Blue, for `blue infer --system d` (Theorem 7.2)
    D,
    /// ML with polymorphic recursion, for `blue infer --lang ml`
    Ml,
}

/// A program that is typable exactly when the problem is solvable, or the place of a record that
/// has a row or field variable, for which no λ-term stands.
pub(crate) fn program(problem: &Inequalities, target: Target) -> Result<String, Span> {
    let notation = &problem.program.notation;
    if let Some(open) = notation.types.position(is_open_record) {
        return Err(notation.spans[open].unwrap_or_default());
    }
    let (before, after) = match target {
        Target::M => ("rec f. ", ""),
        Target::D => ("new u. def f = u in (<u = ", "> | f)"),
        Target::Ml => ("let rec f = ", ""),
    };
    let body = Encoder::new(&problem.program, target).body(&problem.constraints);
    Ok(format!("{before}{body}{after}\n"))
}

/// Whether it is a record with a row or field variable.
pub(super) fn is_open_record(written: &Written) -> bool {
    matches!(written, Written::Record(fields, row)
        if row.is_some() || fields.iter().any(|(_, field)| matches!(field, Field::Either(_))))
}

/// What two terms must have in common to be equal.
#[derive(PartialEq, Eq, Hash)]
enum Head {
    /// With its arity, as tuples have many.
    Apply(Constructor, usize),
    Record(Vec<Symbol>),
}

/// The head and the parts of a term that is no variable.
fn split(written: &Written) -> (Head, Vec<TypeId>) {
    let mut present = Vec::new();
    match written {
        Written::Apply(constructor, parts) => return (Head::Apply(*constructor, parts.len()), parts.to_vec()),
        Written::Record(fields, _) => present.extend(
            fields
                .iter()
                .filter_map(|&(label, field)| if let Field::Present(ty) = field { Some((label, ty)) } else { None }),
        ),
        Written::Variable(_) | Written::Named(..) => {}
    }
    present.sort_unstable();
    let (labels, parts) = present.into_iter().unzip();
    (Head::Record(labels), parts)
}

struct Encoder<'a> {
    program: &'a Program,
    notation: &'a Notation,
    /// What stands before the binders of a function, and what stands after them.
    lambda: (&'static str, &'static str),
    /// The head number `n` is the name `cn`.
    heads: FxHashMap<Head, usize>,
    /// The other names that the conditions use.
    names: BTreeSet<String>,
    /// Names that must still get the type of a term.
    pending: Vec<(String, TypeId)>,
    conditions: String,
}

impl<'a> Encoder<'a> {
    fn new(program: &'a Program, target: Target) -> Encoder<'a> {
        let mut heads = FxHashMap::default();
        for written in &program.notation.types {
            if let Written::Apply(..) | Written::Record(..) = written {
                let next = heads.len() + 1;
                heads.entry(split(written).0).or_insert(next);
            }
        }
        Encoder {
            program,
            notation: &program.notation,
            lambda: if target == Target::Ml { ("fun ", " ->") } else { ("\\", ".") },
            heads,
            names: BTreeSet::new(),
            pending: Vec::new(),
            conditions: String::new(),
        }
    }

    /// A pure λ-term in which only `f` is free.
    fn body(mut self, constraints: &[Constraint]) -> String {
        // The type of each head holds that of the one before, so no two are equal.
        let heads = self.heads.len();
        (1..heads).for_each(|head| _ = write!(self.conditions, "\n  (c{} c{head})", head + 1));
        let (mut lefts, mut rights) = (Vec::new(), Vec::new());
        for constraint in constraints {
            let (mut left, mut right): (Vec<String>, Vec<String>) =
                constraint.sides.iter().map(|&(left, right)| (self.term(left, 0), self.term(right, 0))).unzip();
            if constraint.substitution.is_none() {
                self.equate(&self.join(&left), &self.join(&right));
                continue;
            }
            // Each substitution fixes the last head, and so all of them.
            for side in [&mut left, &mut right] {
                side.extend((heads > 0).then(|| format!("c{heads}")));
            }
            lefts.push(self.join(&left));
            rights.push(self.join(&right));
        }
        if !lefts.is_empty() {
            self.equate("p", &self.tree(&lefts));
        }
        for (leaf, right) in rights.iter().enumerate() {
            let image = format!("(f z{})", self.path(leaf, rights.len()));
            self.condition("z e k", &image, right);
        }
        while let Some((name, term)) = self.pending.pop() {
            let term = self.term(term, 0);
            self.equate(&name, &term);
        }
        let names = (1..=heads).map(|head| format!("c{head} ")).chain(self.names.iter().map(|name| format!("{name} ")));
        let conditions = self.function(&(names.collect::<String>() + "k"), &format!("k{}", self.conditions));
        format!("{}p{} {} p {conditions}", self.lambda.0, self.lambda.1, self.function("x y", "x"))
    }

    /// `c(s, t)` is the tuple of `c`, `s` and `t`.
    fn term(&mut self, term: TypeId, depth: usize) -> String {
        match &self.notation.types[term] {
            Written::Variable(variable) => self.variable(*variable),
            Written::Named(variable, body) => {
                let name = self.variable(*variable);
                self.pending.push((name.clone(), *body));
                name
            }
            _ if depth == MOST_DEPTH => {
                let name = format!("s{}", term.index());
                self.names.insert(name.clone());
                self.pending.push((name.clone(), term));
                name
            }
            written => {
                let (head, parts) = split(written);
                let mut items = vec![format!("c{}", self.heads[&head])];
                items.extend(parts.into_iter().map(|part| self.term(part, depth + 1)));
                self.tuple(&items)
            }
        }
    }

    /// `'a` is `v_a`. A variable that OCaml could not spell, or that `as` binds, goes by a number.
    fn variable(&mut self, variable: Variable) -> String {
        let info = self.notation.variables[variable];
        let spelling = self.program.text(info.spelling);
        let keeps_name = info.meaning == Meaning::Unknown && spelling.is_ascii();
        let name = if keeps_name { format!("v_{spelling}") } else { format!("v{}", variable.index()) };
        self.names.insert(name.clone());
        name
    }

    fn equate(&mut self, one: &str, other: &str) {
        self.condition("e k", one, other);
    }

    fn condition(&mut self, binders: &str, one: &str, other: &str) {
        let condition = self.function(binders, &format!("k (e {one}) (e {other})"));
        self.conditions.extend(["\n  ", &condition]);
    }

    /// A balanced tree of pairs, over at least one leaf.
    fn tree(&self, leaves: &[String]) -> String {
        if let [only] = leaves {
            return only.clone();
        }
        let (first, second) = leaves.split_at(leaves.len() / 2);
        self.tuple(&[self.tree(first), self.tree(second)])
    }

    /// The arguments that take a tree of `count` leaves to one of them.
    fn path(&self, mut leaf: usize, mut count: usize) -> String {
        let mut path = String::new();
        while count > 1 {
            let half = count / 2;
            path.extend([" ", &self.function("x y", if leaf < half { "x" } else { "y" })]);
            (leaf, count) = if leaf < half { (leaf, half) } else { (leaf - half, count - half) };
        }
        path
    }

    fn join(&self, items: &[String]) -> String {
        if let [only] = items { only.clone() } else { self.tuple(items) }
    }

    /// Church's tuple.
    fn tuple(&self, items: &[String]) -> String {
        self.function("k", &format!("k {}", items.join(" ")))
    }

    fn function(&self, binders: &str, body: &str) -> String {
        format!("({}{binders}{} {body})", self.lambda.0, self.lambda.1)
    }
}
