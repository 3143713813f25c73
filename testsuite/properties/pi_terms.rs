//! Random types and processes of π, and the paper's subtyping rules on trees.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

/// The recursive types that [`Type::Named`] stands for.
pub const ITEMS: &str = "type List = mu 'a. [nil: (), cons: (int, 'a)] type Stream = mu 'a. [cons: (int, 'a), nil: (), \
    skip: 'a] type Link = mu 'a. b((int, w('a))) type Sink = mu 'a. w((int, w('a)))";
const NAMED: [&str; 4] = ["List", "Stream", "Link", "Sink"];
const TAGS: [&str; 4] = ["nil", "cons", "skip", "other"];

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Channel(char, Box<Type>),
    Variant(BTreeMap<&'static str, Type>),
    Tuple(Vec<Type>),
    Named(&'static str),
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Type::Int => write!(out, "int"),
            Type::Bool => write!(out, "bool"),
            Type::Channel(capability, carried) => write!(out, "{capability}({carried})"),
            Type::Variant(tags) => write!(out, "[{}]", list(tags.iter().map(|(tag, ty)| format!("{tag}: {ty}")))),
            Type::Tuple(parts) => write!(out, "({})", list(parts.iter().map(Type::to_string))),
            Type::Named(name) => write!(out, "{name}"),
        }
    }
}

impl Type {
    pub fn random(rng: &mut Rng, depth: u32) -> Type {
        let part = |rng: &mut Rng| Type::random(rng, depth - 1);
        match rng.u8(..if depth == 0 { 4 } else { 10 }) {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 => Type::Named(NAMED[rng.usize(..4)]),
            4..7 => Type::Channel(['r', 'w', 'b'][rng.usize(..3)], part(rng).into()),
            7 | 8 => Type::Variant((0..rng.usize(1..4)).map(|_| (TAGS[rng.usize(..4)], part(rng))).collect()),
            _ => Type::Tuple((0..[0, 2, 2, 3][rng.usize(..4)]).map(|_| part(rng)).collect()),
        }
    }

    /// A type of nearly the same shape.
    pub fn nearby(&self, rng: &mut Rng) -> Type {
        match self {
            Type::Named(_) if rng.u8(..4) == 0 => self.unfolded().nearby(rng),
            Type::Named(name) if rng.bool() => Type::Named(NAMED[NAMED.iter().position(|it| it == name).unwrap() ^ 1]),
            Type::Channel(own, carried) => {
                Type::Channel([*own, *own, 'r', 'w', 'b'][rng.usize(..5)], carried.nearby(rng).into())
            }
            Type::Variant(tags) => {
                let mut tags: BTreeMap<_, _> = tags.iter().map(|(&tag, ty)| (tag, ty.nearby(rng))).collect();
                match (rng.u8(..4), TAGS[rng.usize(..4)]) {
                    (0, tag) => _ = tags.remove(tag),
                    (1, tag) => _ = tags.entry(tag).or_insert(Type::Int),
                    _ => {}
                }
                Type::Variant(tags)
            }
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(|part| part.nearby(rng)).collect()),
            other => other.clone(),
        }
    }

    fn unfolded(&self) -> Type {
        let pair = |second: Type| Type::Tuple(vec![Type::Int, second]);
        let cells = [("nil", Type::Tuple(Vec::new())), ("cons", pair(self.clone())), ("skip", self.clone())];
        let message = pair(Type::Channel('w', self.clone().into())).into();
        match self {
            Type::Named("List") => Type::Variant(cells.into_iter().take(2).collect()),
            Type::Named("Stream") => Type::Variant(cells.into()),
            Type::Named("Link") => Type::Channel('b', message),
            Type::Named(_) => Type::Channel('w', message),
            other => other.clone(),
        }
    }

    /// Section 6, with the assumptions Σ.
    pub fn is_below(&self, other: &Type, assumed: &[(&Type, &Type)]) -> bool {
        let below = |sub: &Type, sup: &Type| sub.is_below(sup, assumed);
        match (self, other) {
            _ if assumed.contains(&(self, other)) => true,
            (Type::Named(_), _) | (_, Type::Named(_)) => {
                self.unfolded().is_below(&other.unfolded(), &[assumed, &[(self, other)]].concat())
            }
            (Type::Channel('b', s), Type::Channel('b', t)) => below(s, t) && below(t, s),
            (Type::Channel('b' | 'r', s), Type::Channel('r', t)) => below(s, t),
            (Type::Channel('b' | 'w', s), Type::Channel('w', t)) => below(t, s),
            (Type::Variant(few), Type::Variant(many)) => {
                few.iter().all(|(tag, s)| many.get(tag).is_some_and(|t| below(s, t)))
            }
            (Type::Tuple(s), Type::Tuple(t)) => s.len() == t.len() && s.iter().zip(t).all(|(s, t)| below(s, t)),
            _ => matches!((self, other), (Type::Int, Type::Int) | (Type::Bool, Type::Bool)),
        }
    }
}

/// Makes processes from their types. Name `n` is `x{n}`, and `x0` is free.
pub struct Generator {
    rng: Rng,
    scope: Vec<Type>,
    /// Whether one value in a few is made at a wrong type.
    slips: bool,
}

pub fn program(seed: u64, slips: bool) -> String {
    let mut generator =
        Generator { rng: Rng::with_seed(seed), scope: vec![Type::Channel('w', Type::Int.into())], slips };
    format!("{ITEMS} val x0 : w(int) ;;\n{}", generator.meeting(4))
}

impl Generator {
    /// A process in brackets, after which its binders are out of scope.
    fn process(&mut self, depth: u32) -> String {
        let outside = self.scope.len();
        let newest = outside - 1 - self.rng.usize(..outside).min(self.rng.usize(..3));
        let process = match (depth.checked_sub(1), self.rng.u8(..10)) {
            (None, _) => self.output(0, &Type::Int, 0),
            (Some(depth), 0..2) => self.meeting(depth),
            (Some(depth), 2) => format!("{} | {}", self.process(depth), self.process(depth)),
            (Some(depth), _) => self.consume(newest, depth),
        };
        self.scope.truncate(outside);
        format!("({process})")
    }

    /// A new channel with senders and a receiver, which may be replicated with or without a `new`.
    fn meeting(&mut self, depth: u32) -> String {
        let carried = Type::random(&mut self.rng, 2);
        let (channel, binder) = self.restriction(Type::Channel('b', carried.clone().into()));
        let senders: String = (0..self.rng.usize(1..3))
            .map(|_| {
                let sender = format!("({}) | ", self.output(channel, &carried, depth));
                self.scope.truncate(channel + 1);
                sender
            })
            .collect();
        let before = match self.rng.u8(..5) {
            0 => "*".to_owned(),
            1 => format!("*{}", self.restriction(Type::Named("Link")).1),
            _ => String::new(),
        };
        format!("{binder}{senders}{before}{}", self.input(channel, carried, depth))
    }

    /// A process that uses a name as its type allows.
    fn consume(&mut self, name: usize, depth: u32) -> String {
        match self.scope[name].unfolded() {
            Type::Int => format!("x0!(x{name} * 2). 0 | {}", self.process(depth)),
            Type::Bool => format!("if x{name} then {} else {}", self.process(depth), self.process(depth)),
            Type::Channel(own, carried) if own == 'r' || (own == 'b' && self.rng.bool()) => {
                self.input(name, *carried, depth)
            }
            Type::Channel(_, carried) => self.output(name, &carried, depth),
            Type::Variant(mut tags) => {
                // A branch for a tag that the type lacks.
                tags.entry("other").or_insert_with(|| Type::random(&mut self.rng, 1));
                let branches = tags.into_iter().map(|(tag, ty)| {
                    let (outside, pattern) = (self.scope.len(), self.pattern(ty));
                    let branch = format!("{tag}{pattern} -> {}", self.process(depth));
                    self.scope.truncate(outside);
                    branch
                });
                format!("case x{name} of [{}]", list(branches))
            }
            ty => format!("let {} = x{name} in {}", self.pattern(ty), self.process(depth)),
        }
    }

    fn input(&mut self, channel: usize, carried: Type, depth: u32) -> String {
        format!("x{channel}?{}. {}", self.pattern(carried), self.process(depth))
    }

    fn output(&mut self, channel: usize, carried: &Type, depth: u32) -> String {
        let mut binders = String::new();
        let message = self.value(carried, 3, &mut binders);
        let rest = if depth > 0 && channel > 0 { format!(". {}", self.process(depth / 2)) } else { String::new() };
        format!("{binders}x{channel}!{message}{rest}")
    }

    fn pattern(&mut self, ty: Type) -> String {
        let parts = match ty {
            Type::Tuple(parts) if self.rng.u8(..4) > 0 => parts,
            whole => vec![whole],
        };
        let first = self.scope.len();
        self.scope.extend(parts);
        format!("({})", list((first..self.scope.len()).map(|name| format!("x{name}"))))
    }

    fn restriction(&mut self, ty: Type) -> (usize, String) {
        let binder = format!("new x{}: {ty}. ", self.scope.len());
        self.scope.push(ty);
        (self.scope.len() - 1, binder)
    }

    /// A value whose type is below `ty`. The channels that it needs are added to `binders`.
    fn value(&mut self, ty: &Type, depth: u32, binders: &mut String) -> String {
        let ty = match self.rng.u8(..if self.slips { 16 } else { 1 }) {
            1 => Type::random(&mut self.rng, 1),
            2 => ty.nearby(&mut self.rng),
            _ => ty.clone(),
        };
        let fitting: Vec<usize> = (0..self.scope.len()).filter(|&it| self.scope[it].is_below(&ty, &[])).collect();
        if let Some(name) = self.rng.choice(fitting).filter(|_| self.rng.u8(..4) > 0) {
            return format!("x{name}");
        }
        let is_last = depth == 0;
        let mut part = |this: &mut Generator, ty: &Type| this.value(ty, depth.saturating_sub(1), binders);
        match ty.unfolded() {
            Type::Int if is_last || self.rng.bool() => self.rng.i8(-3..10).to_string(),
            Type::Int => format!("({} - {})", part(self, &ty), part(self, &ty)),
            Type::Bool => format!("(lt ({}) ({}))", part(self, &Type::Int), part(self, &Type::Int)),
            Type::Tuple(parts) => format!("({})", list(parts.iter().map(|ty| part(self, ty)))),
            Type::Variant(_) if is_last && matches!(ty, Type::Named(_)) => "nil()".to_owned(),
            Type::Variant(tags) => match self.rng.choice(&tags) {
                Some((tag, ty)) => format!("{tag}({})", part(self, ty)),
                None => "other()".to_owned(),
            },
            Type::Channel(_, carried) => {
                let (name, binder) = self.restriction(Type::Channel('b', carried));
                binders.push_str(&binder);
                format!("x{name}")
            }
            Type::Named(_) => panic!("it was unfolded"),
        }
    }
}
