//! Random programs of `pro`. Each label has one type, so a program without slips is typable.

use fastrand::Rng;

/// The labels of an object, as bits that index [`METHODS`].
type Labels = u16;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Unit,
    Int,
    Bool,
    /// `unit -> int`
    Thunk,
    Object(Labels),
    /// The self of the method with this number.
    This(usize, Labels),
    /// The `t` in the type of a method.
    Own,
}

/// A label, its argument, its result, and whether a program without slips keeps it pure.
const METHODS: [(&str, Type, Type, bool); 10] = [
    ("n", Type::Unit, Type::Int, true),
    ("ok", Type::Unit, Type::Bool, true),
    ("me", Type::Unit, Type::Own, true),
    ("eq", Type::Own, Type::Bool, true),
    ("put", Type::Int, Type::Own, false),
    ("add", Type::Int, Type::Int, false),
    ("run", Type::Thunk, Type::Int, false),
    ("peer", Type::Unit, Type::Object(0b101), false),
    ("take", Type::Object(0b101), Type::Unit, false),
    ("pick", Type::Own, Type::Own, false),
];

struct Generator {
    rng: Rng,
    /// In how many of a thousand chances the program departs from the types.
    slips: u32,
    scope: Vec<(String, Type)>,
    names: usize,
    is_pure: bool,
}

/// A program that gives an integer, if it has no slips. With `gives_object` it gives an object.
pub fn program(seed: u64, slips: u32, gives_object: bool) -> String {
    let mut it = Generator { rng: Rng::with_seed(seed), slips, scope: Vec::new(), names: 0, is_pure: false };
    let mut text = String::new();
    for _ in 0..it.rng.usize(1..4) {
        let ty = it.object_type();
        let (object, name) = (it.term(ty, 2), it.fresh());
        text += &format!("let {name} = {object} in\n");
        it.scope.push((name, ty));
    }
    for _ in 0..it.rng.usize(1..5) {
        text += &format!("{};\n", it.send(None, 2).unwrap_or_else(|| "nil".to_owned()));
    }
    let result = if gives_object { it.scope[0].1 } else { Type::Int };
    text + &it.term(result, 2)
}

fn members(labels: Labels) -> impl Iterator<Item = usize> {
    (0..METHODS.len()).filter(move |method| labels >> method & 1 == 1)
}

fn labels_of(ty: Type) -> Labels {
    if let Type::Object(labels) | Type::This(_, labels) = ty { labels } else { 0 }
}

fn open(ty: Type, this: Type) -> Type {
    if ty == Type::Own { this } else { ty }
}

impl Generator {
    fn slips(&mut self) -> bool {
        self.rng.u32(..1000) < self.slips
    }

    fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        self.rng.choice(Vec::from_iter(items))
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn object_type(&mut self) -> Type {
        let known = self.scope.iter().map(|entry| labels_of(entry.1)).collect::<Vec<_>>();
        let one_more = 1 << self.rng.usize(..METHODS.len());
        match self.pick(known).filter(|_| self.rng.bool()) {
            Some(labels) => Type::Object(labels | one_more),
            None => Type::Object(self.rng.u16(..1 << METHODS.len()) & self.rng.u16(..) | one_more),
        }
    }

    fn any_type(&mut self) -> Type {
        let mut types: Vec<Type> = self.scope.iter().map(|entry| entry.1).collect();
        types.extend([Type::Unit, Type::Int, Type::Bool, Type::Thunk]);
        types.extend((!self.is_pure).then(|| self.object_type()));
        types[self.rng.usize(..types.len())]
    }

    /// `\x. body`
    fn lambda(&mut self, parameter: Type, is_pure: bool, body: impl FnOnce(&mut Self) -> String) -> String {
        let (name, outer) = (self.fresh(), std::mem::replace(&mut self.is_pure, is_pure));
        self.scope.push((name.clone(), parameter));
        let body = body(self);
        self.scope.pop();
        self.is_pure = outer;
        format!("(\\{name}. {body})")
    }

    fn term(&mut self, ty: Type, depth: u32) -> String {
        let ty = if self.slips() { self.any_type() } else { ty };
        let outer = self.is_pure;
        self.is_pure &= !(0..10).any(|_| self.slips());
        let term = depth.checked_sub(1).and_then(|depth| self.compound(ty, depth));
        let term = term.unwrap_or_else(|| self.simple(ty, depth.saturating_sub(1)));
        self.is_pure = outer;
        term
    }

    fn simple(&mut self, ty: Type, depth: u32) -> String {
        let names: Vec<_> = self.scope.iter().filter(|entry| entry.1 == ty).map(|entry| entry.0.clone()).collect();
        match (ty, self.pick(names)) {
            (Type::Object(_) | Type::This(..), Some(name)) => name,
            (_, Some(name)) if self.rng.bool() => name,
            (Type::Int, _) => self.rng.u8(..3).to_string(),
            (Type::Bool, _) => (self.rng.u8(..4) > 0).to_string(),
            (Type::Thunk, _) => self.lambda(Type::Unit, false, |it| it.term(Type::Int, depth)),
            (Type::Object(labels), _) => {
                let mut methods: Vec<String> =
                    members(labels).map(|method| self.method(method, labels, depth)).collect();
                self.rng.shuffle(&mut methods);
                format!("<{}>", methods.join(", "))
            }
            _ => "nil".to_owned(),
        }
    }

    fn compound(&mut self, ty: Type, depth: u32) -> Option<String> {
        Some(match (self.rng.u8(..12), ty) {
            (0, _) => format!(
                "(if {} then {} else {})",
                self.term(Type::Bool, depth),
                self.term(ty, depth),
                self.term(ty, depth)
            ),
            (1, _) => {
                let parameter = self.any_type();
                let function = self.lambda(parameter, self.is_pure, |it| it.term(ty, depth));
                format!("({function} {})", self.term(parameter, depth))
            }
            (2, _) => {
                let first = self.any_type();
                format!("({}; {})", self.term(first, depth + 1), self.term(ty, depth))
            }
            (3, Type::Int) if !self.is_pure => format!("({} nil)", self.term(Type::Thunk, depth)),
            (4, Type::Int) => format!("({} + {})", self.term(ty, depth), self.term(ty, depth)),
            (3 | 4, Type::Bool) => format!("({} == {})", self.term(Type::Int, depth), self.term(Type::Int, depth)),
            (3..=5, Type::Object(labels) | Type::This(_, labels)) if !self.is_pure => {
                let method = self.label(labels)?;
                format!("<{} <- {}>", self.term(ty, depth), self.method(method, labels, depth))
            }
            (6..=8, Type::Object(labels)) if !self.is_pure => {
                let method = self.label(labels)?;
                let base = if self.slips() { self.any_type() } else { Type::Object(labels & !(1 << method)) };
                format!("<{} <-+ {}>", self.term(base, depth), self.method(method, labels, depth))
            }
            _ => self.send(Some(ty), depth)?,
        })
    }

    fn label(&mut self, labels: Labels) -> Option<usize> {
        let labels = if self.slips() { Labels::MAX } else { labels };
        self.pick(members(labels))
    }

    /// A send to an object in scope, with a result of this type, or of any.
    fn send(&mut self, wanted: Option<Type>, depth: u32) -> Option<String> {
        let is_posted = !self.is_pure && wanted.is_none_or(|ty| ty == Type::Unit) && self.rng.bool();
        let extra = if self.slips() { Labels::MAX } else { 0 };
        let pairs =
            self.scope.iter().flat_map(|&(_, ty)| members(labels_of(ty) | extra).map(move |method| (ty, method)));
        let fits = |&(receiver, method): &(Type, usize)| {
            let (_, _, result, is_pure) = METHODS[method];
            (is_pure || !self.is_pure) && (is_posted || wanted.is_none_or(|ty| ty == open(result, receiver)))
        };
        let pairs: Vec<_> = pairs.filter(fits).collect();
        let (receiver, method) = self.pick(pairs)?;
        let (label, argument, ..) = METHODS[method];
        let (receiver, argument) = (self.term(receiver, depth), self.term(open(argument, receiver), depth));
        Some(format!("({receiver} <={} {label}({argument}))", if is_posted { 'a' } else { 's' }))
    }

    fn method(&mut self, method: usize, labels: Labels, depth: u32) -> String {
        let ((label, argument, result, is_pure), this) = (METHODS[method], Type::This(self.names, labels));
        let guard = (self.rng.u8(..3) == 0).then(|| self.lambda(this, true, |it| it.term(Type::Bool, depth + 1)));
        let body = self.lambda(this, is_pure, |it| {
            let is_pure = is_pure && !(0..10).any(|_| it.slips());
            let depth = depth + u32::from(it.names < 40);
            it.lambda(open(argument, this), is_pure, |it| it.term(open(result, this), depth))
        });
        format!("{label} = {} {body}", guard.map_or_else(String::new, |guard| format!("when{guard}")))
    }
}

/// A program that follows no types, and so reaches the corners of the solver. It grows by `let`s,
/// and keeps those with which it is `accepted`.
pub fn wild(seed: u64, mut accepted: impl FnMut(&str) -> bool) -> String {
    let (mut rng, mut lets, mut names) = (Rng::with_seed(seed), String::new(), 0);
    for _ in 0..24 {
        let depth = rng.u32(1..3);
        let term = if names < 2 {
            wild_literal(&mut rng, names, depth - 1 + names as u32)
        } else {
            wild_term(&mut rng, names, depth)
        };
        let longer = format!("{lets}let v{names} = {term} in\n");
        if accepted(&format!("{longer}v0")) {
            (lets, names) = (longer, names + 1);
        }
    }
    lets + if names > 0 { "v0" } else { "nil" }
}

/// A function of an object, which follows no types.
pub fn wild_function(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    format!("(\\v0. ({}; {}))", wild_term(&mut rng, 1, 1), wild_term(&mut rng, 1, seed as u32 % 3))
}

fn wild_term(rng: &mut Rng, names: usize, depth: u32) -> String {
    let Some(depth) = depth.checked_sub(1) else { return format!("v{}", rng.usize(..names)) };
    let (label, choice) = (['a', 'b'][rng.usize(..2)], rng.u8(..12));
    let part = |rng: &mut Rng| wild_term(rng, names, depth);
    match choice {
        0 => wild_literal(rng, names, depth),
        1 => format!("(\\v{names}. {})", wild_term(rng, names + 1, depth)),
        2 => format!("({} {})", part(rng), part(rng)),
        3 => format!("<{} <- {}>", part(rng), wild_method(rng, label, names, depth)),
        4 => format!("<{} <-+ {}>", part(rng), wild_method(rng, 'c', names, depth)),
        5 => format!("({} <=a {label}({}))", part(rng), part(rng)),
        6..=8 => format!("({} <=s {label}({}))", part(rng), part(rng)),
        _ => part(rng),
    }
}

fn wild_literal(rng: &mut Rng, names: usize, depth: u32) -> String {
    format!("<{}, {}>", wild_method(rng, 'a', names, depth), wild_method(rng, 'b', names, depth))
}

fn wild_method(rng: &mut Rng, label: char, names: usize, depth: u32) -> String {
    let guard = (rng.u8(..6) == 0).then(|| format!("when(\\v{names}. {}; true)", wild_term(rng, names + 1, 1)));
    format!(
        "{label} = {} \\v{names}. \\v{}. {}",
        guard.unwrap_or_default(),
        names + 1,
        wild_term(rng, names + 2, depth)
    )
}
