//! Random terms of the object calculi, built from their types, and an evaluator for the sequential ones.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

/// An object type is a set of positions in [`LABELS`].
#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Mutex,
    Object(u8),
}

/// Each label has one type. Only conc has the last two.
pub const LABELS: [(&str, Type); 7] = [
    ("a", Type::Int),
    ("b", Type::Bool),
    ("c", Type::Object(0b1)),
    ("d", Type::Object(0b101)),
    ("e", Type::Int),
    ("m", Type::Mutex),
    ("n", RECURSIVE),
];
const RECURSIVE: Type = Type::Object(0b100_0001);

pub fn labels(set: u8) -> impl Iterator<Item = usize> {
    (0..LABELS.len()).filter(move |label| set >> label & 1 == 1)
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Type::Int => write!(out, "int"),
            Type::Bool => write!(out, "bool"),
            Type::Mutex => write!(out, "Mutex"),
            RECURSIVE => write!(out, "(mu 'r. [a: int, n: 'r])"),
            Type::Object(set) => {
                write!(out, "[{}]", list(labels(set).map(|it| format!("{}: {}", LABELS[it].0, LABELS[it].1))))
            }
        }
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// A variable is its position in the scope.
pub struct Method {
    label: usize,
    this: (usize, Type),
    body: Term,
}

pub enum Term {
    Variable(usize),
    Integer(i64),
    Subtract(Box<Term>, Box<Term>),
    Less(Box<Term>, Box<Term>),
    If(Box<[Term; 3]>),
    Object(Vec<Method>),
    Select(Box<Term>, usize),
    Update(Box<Term>, Box<Method>),
    Clone(Box<Term>),
    Let((usize, Type), Box<Term>, Box<Term>),
    /// A construct of conc, as text.
    Concurrent(String),
}

impl Display for Method {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "sigma(x{}: {}) {}", self.this.0, self.this.1, self.body)
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Term::Variable(position) => write!(out, "x{position}"),
            Term::Integer(value) => write!(out, "{value}"),
            Term::Subtract(left, right) => write!(out, "({left} - {right})"),
            Term::Less(left, right) => write!(out, "(lt {left} {right})"),
            Term::If(parts) => write!(out, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Term::Object(methods) => {
                write!(out, "[{}]", list(methods.iter().map(|it| format!("{} = {it}", LABELS[it.label].0))))
            }
            Term::Select(object, label) => write!(out, "{object}.{}", LABELS[*label].0),
            Term::Update(object, method) => write!(out, "({object}.{} <= {method})", LABELS[method.label].0),
            Term::Clone(object) => write!(out, "clone({object})"),
            Term::Let((position, ty), bound, body) => write!(out, "(let x{position}: {ty} = {bound} in {body})"),
            Term::Concurrent(text) => write!(out, "({text})"),
        }
    }
}

pub struct Generator {
    pub rng: Rng,
    language: &'static str,
    pub scope: Vec<Type>,
    /// A method calls only the labels before its own, so most programs end.
    callable: usize,
    /// One term in this many is made at a wrong type.
    pub slip: Option<u32>,
}

impl Generator {
    pub fn new(language: &'static str, seed: u64) -> Generator {
        let callable = if language == "conc" { 7 } else { 5 };
        Generator { rng: Rng::with_seed(seed), language, scope: Vec::new(), callable, slip: None }
    }

    /// A term of type `int`. Where it can, it shares an object, and in conc lets threads race on it.
    pub fn program(&mut self) -> Term {
        if self.language == "obj" {
            return self.term(Type::Int, 4);
        }
        let set = self.set() | 1;
        let object = self.object(set, 1);
        let body = self.under(Type::Object(set), |it| {
            let main = Term::Subtract(it.term(Type::Int, 3).into(), Term::Select(Term::Variable(0).into(), 0).into());
            if it.language != "conc" {
                return main;
            }
            let update = Term::Update(Term::Variable(0).into(), it.method(0, set, 1).into());
            Term::Concurrent(format!("{update} | {main}"))
        });
        Term::Let((0, Type::Object(set)), object.into(), body.into())
    }

    /// A few labels.
    pub fn set(&mut self) -> u8 {
        self.rng.u8(..) & self.rng.u8(..) & if self.language == "conc" { 0b111_1111 } else { 0b1_1111 }
    }

    fn any_type(&mut self) -> Type {
        let object = Type::Object(self.set());
        [Type::Int, Type::Bool, object, object][self.rng.usize(..4)]
    }

    pub fn under<T>(&mut self, ty: Type, make: impl FnOnce(&mut Generator) -> T) -> T {
        self.scope.push(ty);
        let made = make(self);
        self.scope.pop();
        made
    }

    /// A term whose type is below `ty`.
    pub fn term(&mut self, ty: Type, depth: usize) -> Term {
        let ty = if self.slip.is_some_and(|odds| self.rng.u32(..odds) == 0) { self.any_type() } else { ty };
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let kinds = match self.language {
            "obj" => 7,
            "iobj" => 10,
            _ => 14,
        };
        let reach = if self.rng.u8(..40) == 0 && self.language == "conc" { LABELS.len() } else { self.callable };
        let gives = self.rng.choice((0..reach).filter(|&it| is_below(LABELS[it].1, ty)).collect::<Vec<_>>());
        let position = self.scope.len();
        match (self.rng.u8(..kinds), ty, gives) {
            (0..3, _, Some(label)) => Term::Select(self.term(Type::Object(1 << label), depth).into(), label),
            (3, ..) => Term::If([Type::Bool, ty, ty].map(|ty| self.term(ty, depth)).into()),
            (..7, Type::Int, _) => Term::Subtract(self.term(ty, depth).into(), self.term(ty, depth).into()),
            (..7, Type::Bool, _) => Term::Less(self.term(Type::Int, depth).into(), self.term(Type::Int, depth).into()),
            (..6, Type::Object(set @ 1..), _) => {
                let label = self.rng.choice(labels(set).collect::<Vec<_>>()).unwrap();
                Term::Update(self.term(ty, depth).into(), self.method(label, set, depth).into())
            }
            (..7, Type::Object(set), _) => {
                let wider = set | self.set();
                self.object(wider, depth)
            }
            (7, Type::Object(_), _) => Term::Clone(self.term(ty, depth).into()),
            (7..10, ..) => {
                let bound = self.any_type();
                let value = self.term(bound, depth);
                Term::Let((position, bound), value.into(), self.under(bound, |it| it.term(ty, depth)).into())
            }
            (10, ..) => {
                let aside = self.any_type();
                Term::Concurrent(format!("{} | {}", self.term(aside, depth), self.term(ty, depth)))
            }
            (11, ..) => {
                let operation = ["acquire", "release"][self.rng.usize(..2)];
                Term::Concurrent(format!("{operation}({}); {}", self.term(Type::Mutex, depth), self.term(ty, depth)))
            }
            (12, ..) => self.restriction(Type::Mutex, ty, depth),
            _ => {
                let named = Type::Object(self.set());
                self.restriction(named, ty, depth)
            }
        }
    }

    /// A name with one denomination, or now and then with none or two.
    fn restriction(&mut self, named: Type, ty: Type, depth: usize) -> Term {
        let name = format!("x{}", self.scope.len());
        self.under(named, |it| {
            let denominations = (0..[0, 1, 1, 1, 1, 1, 1, 2][it.rng.usize(..8)]).map(|_| match named {
                Type::Object(set) => format!("{name} |-> {} | ", it.object(set, depth.min(1))),
                _ => format!("{name} |-> {} | ", it.state()),
            });
            let denominations: String = denominations.collect();
            Term::Concurrent(format!("new {name}: {named}. {denominations}{}", it.term(ty, depth)))
        })
    }

    fn state(&mut self) -> &'static str {
        if self.rng.bool() { "locked" } else { "unlocked" }
    }

    fn leaf(&mut self, ty: Type) -> Term {
        let fitting: Vec<usize> = (0..self.scope.len()).filter(|&it| is_below(self.scope[it], ty)).collect();
        match (self.rng.choice(fitting), ty) {
            (Some(position), _) => Term::Variable(position),
            (_, Type::Int) => Term::Integer(self.rng.i64(0..10)),
            (_, Type::Bool) => Term::Less(self.leaf(Type::Int).into(), self.leaf(Type::Int).into()),
            (_, Type::Mutex) => Term::Concurrent(format!("new m: Mutex. m |-> {} | m", self.state())),
            (_, Type::Object(set)) => self.object(set, 0),
        }
    }

    pub fn object(&mut self, set: u8, depth: usize) -> Term {
        Term::Object(labels(set).map(|label| self.method(label, set, depth)).collect())
    }

    pub fn method(&mut self, label: usize, set: u8, depth: usize) -> Method {
        let (this, outside) = ((self.scope.len(), Type::Object(set)), self.callable);
        self.callable = label;
        let body = self.under(this.1, |it| it.term(LABELS[label].1, depth));
        self.callable = outside;
        Method { label, this, body }
    }
}

fn is_below(sub: Type, sup: Type) -> bool {
    matches!((sub, sup), (Type::Object(have), Type::Object(need)) if have & need == need) || sub == sup
}

/// The papers' big-step rules, for well-typed terms. A value is an integer, 0 or 1, or a place in the store.
pub struct Evaluator<'t> {
    is_functional: bool,
    store: Vec<Vec<(&'t Method, Vec<i64>)>>,
}

impl<'t> Evaluator<'t> {
    pub fn new(is_functional: bool) -> Evaluator<'t> {
        Evaluator { is_functional, store: Vec::new() }
    }

    pub fn value(&mut self, term: &'t Term, stack: &[i64]) -> i64 {
        match term {
            Term::Variable(position) => stack[*position],
            Term::Integer(value) => *value,
            Term::Subtract(left, right) => self.value(left, stack) - self.value(right, stack),
            Term::Less(left, right) => (self.value(left, stack) < self.value(right, stack)).into(),
            Term::If(parts) => {
                let condition = self.value(&parts[0], stack);
                self.value(&parts[2 - condition as usize], stack)
            }
            Term::Object(methods) => self.allocate(methods.iter().map(|method| (method, stack.to_vec())).collect()),
            Term::Select(object, label) => {
                let object = self.value(object, stack);
                let (method, closed) = self.slot(object, *label).clone();
                self.value(&method.body, &[closed, vec![object]].concat())
            }
            Term::Update(object, method) => {
                let object = self.value(object, stack);
                let updated = if self.is_functional { self.copy(object) } else { object };
                *self.slot(updated, method.label) = (method, stack.to_vec());
                updated
            }
            Term::Clone(object) => {
                let object = self.value(object, stack);
                self.copy(object)
            }
            Term::Let(_, bound, body) => {
                let bound = self.value(bound, stack);
                self.value(body, &[stack, &[bound]].concat())
            }
            Term::Concurrent(_) => panic!("only sequential terms have one value"),
        }
    }

    fn slot(&mut self, object: i64, label: usize) -> &mut (&'t Method, Vec<i64>) {
        self.store[object as usize].iter_mut().find(|it| it.0.label == label).unwrap()
    }

    fn copy(&mut self, object: i64) -> i64 {
        self.allocate(self.store[object as usize].clone())
    }

    fn allocate(&mut self, methods: Vec<(&'t Method, Vec<i64>)>) -> i64 {
        self.store.push(methods);
        self.store.len() as i64 - 1
    }
}
