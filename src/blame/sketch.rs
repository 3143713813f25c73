//! The top of a type, with no name left in it but those of the built-in types.

use blue_typesystems::notation::Constructor;
use blue_typesystems::types::{Shape, TypeRef, Types};

/// A sketch keeps this many levels of a type, and this many parts of each node.
const LEVELS: usize = 6;
const MOST_PARTS: usize = 4;

/// The outermost constructor of a type. The model knows these by their numbers, and 0 is no type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Variable = 1,
    Int,
    Float,
    Bool,
    String,
    Char,
    Unit,
    List,
    Tuple,
    Function,
    Option,
    Other,
}

#[derive(Clone)]
pub(crate) struct Sketch {
    pub class: Class,
    /// What tells two types of the class `Other` apart, or two variables.
    identity: usize,
    parts: Vec<Sketch>,
}

impl Sketch {
    /// The sketch of `root`. An arrow has the name `->` and a tuple `*`.
    pub fn new<'a>(types: &Types, root: TypeRef, name_of: &dyn Fn(Constructor) -> &'a str) -> Sketch {
        Sketch::down_to(LEVELS, types, root, name_of)
    }

    fn down_to<'a>(levels: usize, types: &Types, root: TypeRef, name_of: &dyn Fn(Constructor) -> &'a str) -> Sketch {
        let leaf = |class: Class, identity: usize| Sketch { class, identity, parts: Vec::new() };
        let (constructor, arguments) = match &types[root] {
            Shape::Apply(constructor, arguments) if levels > 0 => (*constructor, arguments),
            Shape::Record(..) | Shape::Rigid(_) => return leaf(Class::Other, 0),
            _ => return leaf(Class::Variable, root.index()),
        };
        let class = match name_of(constructor) {
            "int" => Class::Int,
            "float" => Class::Float,
            "bool" => Class::Bool,
            "string" => Class::String,
            "char" => Class::Char,
            "unit" => Class::Unit,
            "list" => Class::List,
            "*" => Class::Tuple,
            "->" => Class::Function,
            "option" => Class::Option,
            _ => Class::Other,
        };
        let part = |&argument: &TypeRef| Sketch::down_to(levels - 1, types, argument, name_of);
        let identity = if class == Class::Other { constructor.index() } else { 0 };
        Sketch { class, identity, parts: arguments.iter().take(MOST_PARTS).map(part).collect() }
    }

    pub fn part(&self, position: usize) -> Option<&Sketch> {
        self.parts.get(position)
    }

    /// The class of its parameter, if it is a function's type.
    pub fn parameter(&self) -> Option<Class> {
        if self.class == Class::Function { Some(self.part(0)?.class) } else { None }
    }

    /// The type itself, and then what is left after each parameter.
    pub fn results(&self) -> impl Iterator<Item = &Sketch> {
        std::iter::successors(Some(self), |ty| if ty.class == Class::Function { ty.part(1) } else { None })
    }

    pub fn arity(&self) -> usize {
        self.results().count() - 1
    }

    /// The type itself, and then its elements as long as they are lists.
    pub fn elements(&self) -> impl Iterator<Item = &Sketch> {
        std::iter::successors(Some(self), |ty| if ty.class == Class::List { ty.part(0) } else { None })
    }

    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(Sketch::size).sum::<usize>()
    }

    pub fn has_variable(&self) -> bool {
        self.class == Class::Variable || self.parts.iter().any(Sketch::has_variable)
    }

    /// Whether two types of one check have a variable in common.
    pub fn shares_variable(&self, other: &Sketch) -> bool {
        match (self.class, other.class) {
            (Class::Variable, Class::Variable) => self.identity == other.identity,
            (Class::Variable, _) => other.parts.iter().any(|part| self.shares_variable(part)),
            _ => self.parts.iter().any(|part| part.shares_variable(other)),
        }
    }

    /// Whether two types agree wherever neither has a variable.
    pub fn may_equal(&self, other: &Sketch) -> bool {
        let is_unknown = self.class == Class::Variable || other.class == Class::Variable;
        let has_same_head =
            (self.class, self.identity, self.parts.len()) == (other.class, other.identity, other.parts.len());
        is_unknown || (has_same_head && self.parts.iter().zip(&other.parts).all(|(one, other)| one.may_equal(other)))
    }
}
