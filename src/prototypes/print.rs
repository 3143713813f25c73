//! Writes the types of `pro` so that they read back.

use blue_typesystems::deep;
use blue_typesystems::prototypes::{Base, Effect, MethodId, Prototypes, Shape, ShapeId, Shapes};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::types::{bracket, write_label, write_letter, write_name};

/// Writes types that share the names of their variables.
pub(crate) struct TypePrinter<'a> {
    program: &'a Prototypes,
    /// The abstract types, whose names no `pro` may bind.
    taken: FxHashSet<&'a str>,
    variables: FxHashMap<u32, u32>,
    /// The methods whose type of self has been written, in the order of their names.
    pub selves: Vec<MethodId>,
    /// Whether a part has been left out.
    pub is_cut: bool,
    /// The length at which the current type is cut.
    most_bytes: usize,
}

impl<'a> TypePrinter<'a> {
    pub fn new(program: &'a Prototypes) -> TypePrinter<'a> {
        let abstract_name = |shape: &Shape| match *shape {
            Shape::Base(Base::Abstract(name)) => Some(program.text(name)),
            _ => None,
        };
        let taken = program.written.iter().filter_map(abstract_name).collect();
        TypePrinter {
            program,
            taken,
            variables: FxHashMap::default(),
            selves: Vec::new(),
            is_cut: false,
            most_bytes: 0,
        }
    }

    /// A type, with `…` for what comes after about `most_bytes`.
    pub fn text(&mut self, shapes: &Shapes, root: ShapeId, most_bytes: usize) -> String {
        let mut out = String::new();
        self.most_bytes = most_bytes;
        self.write(shapes, root, 0, &mut out);
        out
    }

    /// Starts the names of the variables again.
    pub fn forget_variables(&mut self) {
        self.variables = FxHashMap::default();
    }

    /// `Self`, `Self2` and so on.
    pub fn self_name(index: usize) -> String {
        if index == 0 { "Self".to_owned() } else { format!("Self{}", index + 1) }
    }

    /// `depth` counts the `pro`s around the node.
    fn write(&mut self, shapes: &Shapes, shape: ShapeId, depth: u32, out: &mut String) {
        match shapes[shape] {
            Shape::Base(Base::Int) => out.push_str("int"),
            Shape::Base(Base::Bool) => out.push_str("bool"),
            Shape::Base(Base::Unit) => out.push_str("unit"),
            Shape::Base(Base::Abstract(name)) => write_name(self.program.text(name), out),
            Shape::Absent => out.push_str("absent"),
            Shape::Variable(variable) => {
                let fresh = self.variables.len() as u32;
                out.push('\'');
                write_letter(*self.variables.entry(variable).or_insert(fresh), out);
            }
            Shape::Bound(index) => self.write_binder(depth.saturating_sub(index + 1), out),
            Shape::This(method) => {
                let index = self.selves.iter().position(|&known| known == method).unwrap_or(self.selves.len());
                self.selves.extend((index == self.selves.len()).then_some(method));
                out.push_str(&TypePrinter::self_name(index));
            }
            Shape::Arrow(from, effect, to) if out.len() <= self.most_bytes => deep(|| {
                bracket(matches!(shapes[from], Shape::Arrow(..)), out, |out| self.write(shapes, from, depth, out));
                out.extend([" ", arrow(effect), " "]);
                self.write(shapes, to, depth, out);
            }),
            Shape::Method(effect, function) => {
                out.extend([arrow(effect), " "].into_iter().filter(|_| effect != Effect::Unmarked));
                self.write(shapes, function, depth, out);
            }
            Shape::Object(ref methods, rest) if out.len() <= self.most_bytes => {
                out.push_str("pro ");
                self.write_binder(depth, out);
                out.push_str(" <<");
                rest.into_iter().for_each(|rest| self.write(shapes, rest, depth, out));
                let mut methods: Vec<_> = methods.iter().map(|&(label, ty)| (self.program.text(label), ty)).collect();
                methods.sort_unstable();
                for (index, (label, ty)) in methods.into_iter().enumerate() {
                    out.push_str(if index > 0 || rest.is_some() { ", " } else { "" });
                    if out.len() > self.most_bytes {
                        self.cut(out);
                        break;
                    }
                    write_label(label, out);
                    out.push_str(if let Shape::Absent = shapes[ty] { "?" } else { ": " });
                    deep(|| self.write(shapes, ty, depth + 1, out));
                }
                out.push_str(">>");
            }
            Shape::Arrow(..) | Shape::Object(..) | Shape::Elided => self.cut(out),
        }
    }

    fn cut(&mut self, out: &mut String) {
        self.is_cut = true;
        out.push('…');
    }

    /// `t`, `t1` and so on.
    fn write_binder(&self, depth: u32, out: &mut String) {
        let mut name = if depth == 0 { "t".to_owned() } else { format!("t{depth}") };
        while self.taken.contains(name.as_str()) {
            name.push('\'');
        }
        out.push_str(&name);
    }
}

fn arrow(effect: Effect) -> &'static str {
    match effect {
        Effect::Unmarked => "->",
        Effect::Pure => "-pure->",
        Effect::Impure => "-impure->",
    }
}
