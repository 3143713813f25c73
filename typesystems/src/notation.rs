//! Types as a program writes them: annotations, `val` schemes and `type` items.

use index_vec::{IndexVec, define_index_type};
use smallvec::{SmallVec, smallvec};

use crate::text::{Span, Symbol, Symbols};

define_index_type! {
    /// A written type.
    pub struct TypeId = u32;
}

define_index_type! {
    /// A written type variable, with its scope resolved.
    pub struct Variable = u32;
}

define_index_type! {
    /// A type constructor.
    pub struct Constructor = u32;
}

impl Constructor {
    /// `t -> t`
    pub const ARROW: Constructor = Constructor::from_raw_unchecked(0);
    /// `t * t`, of any arity.
    pub const TUPLE: Constructor = Constructor::from_raw_unchecked(1);
    /// `Reply(t)`
    pub const REPLY: Constructor = Constructor::from_raw_unchecked(2);
    /// `int`
    pub const INT: Constructor = Constructor::from_raw_unchecked(3);
    /// `bool`
    pub const BOOL: Constructor = Constructor::from_raw_unchecked(4);
    /// `string`
    pub const STRING: Constructor = Constructor::from_raw_unchecked(5);
    /// `Top`
    pub const TOP: Constructor = Constructor::from_raw_unchecked(6);
    /// `unit`, the last of these.
    pub const UNIT: Constructor = Constructor::from_raw_unchecked(7);
}

/// A written type.
#[derive(Clone, Debug)]
pub enum Written {
    /// `'a`
    Variable(Variable),
    /// A constructor with its arguments.
    Apply(Constructor, SmallVec<[TypeId; 2]>),
    /// Fields with distinct labels, and the row variable if the record is open.
    /// Invariant: all records with one row variable list the same labels.
    Record(Vec<(Symbol, Field)>, Option<Variable>),
    /// `mu 'a. t` or `(t as 'a)`: the variable stands for the whole type.
    Named(Variable, TypeId),
}

/// What a written record type says of a label.
#[derive(Clone, Copy, Debug)]
pub enum Field {
    /// `l: t`
    Present(TypeId),
    /// `l?absent`
    Absent,
    /// `l?'f`
    Either(Variable),
}

/// What a written type variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Every type: it is quantified by the scheme that holds it.
    Quantified,
    /// Some type, the same throughout one top-level item.
    Unknown,
    /// `_`: some type, the same wherever its annotation is applied.
    Anonymous,
    /// The rigid variable of a `forall 'a. P`.
    Abstract,
    /// `'_a`: some type, the same throughout the file.
    Weak,
    /// In a judgement, one type that equals no other, the same throughout.
    Fixed,
    /// The argument of an abbreviation, or the type that `mu` or `as` names.
    Parameter,
}

/// A written type variable.
#[derive(Clone, Copy, Debug)]
pub struct VariableInfo {
    /// Its name, without the quote.
    pub spelling: Symbol,
    /// Its first occurrence.
    pub span: Span,
    /// What it stands for.
    pub meaning: Meaning,
}

/// The annotation of a name.
#[derive(Clone, Copy, Debug)]
pub struct Scheme {
    /// The type, whose variables say for themselves whether they are quantified.
    pub body: TypeId,
    /// Whether it has a quantified variable.
    pub generic: bool,
    /// Whether it leaves a part to inference, through an unknown or anonymous variable.
    pub partial: bool,
}

/// A type constructor.
#[derive(Clone, Debug)]
pub struct ConstructorInfo {
    /// Its name.
    pub spelling: Symbol,
    /// One variable for each argument.
    pub parameters: SmallVec<[Variable; 2]>,
    /// What it abbreviates, in terms of its parameters.
    pub expansion: Option<TypeId>,
    /// The `type` item that introduces it.
    pub span: Option<Span>,
}

/// All the types that a program writes down.
#[derive(Clone, Debug, Default)]
pub struct Notation {
    /// Every written type.
    pub types: IndexVec<TypeId, Written>,
    /// Where each stands, unless it is built in.
    pub spans: IndexVec<TypeId, Option<Span>>,
    /// Every written variable.
    pub variables: IndexVec<Variable, VariableInfo>,
    /// Every constructor, starting with the constants of [`Constructor`].
    pub constructors: IndexVec<Constructor, ConstructorInfo>,
    /// Present if these are the terms of a semi-unification problem. Followed by a digit, it
    /// starts the name of no variable, so the solver's variables are named after it.
    pub fresh_stem: Option<Symbol>,
}

impl Notation {
    pub(crate) fn new(symbols: &mut Symbols) -> Notation {
        let mut notation = Notation::default();
        let built_in =
            [("->", 2), ("*", 0), ("Reply", 1), ("int", 0), ("bool", 0), ("string", 0), ("Top", 0), ("unit", 0)];
        for (name, arity) in built_in {
            notation.built_in(symbols, name, arity);
        }
        notation
    }

    /// Adds an abstract type of at most two parameters that no item introduces.
    pub fn built_in(&mut self, symbols: &mut Symbols, name: &str, arity: usize) -> Constructor {
        let spelling = symbols.get_or_intern(name);
        let letters = ["a", "b"].into_iter().take(arity).map(|letter| symbols.get_or_intern(letter));
        let parameters = letters.map(|letter| self.variable(letter, Span::default(), Meaning::Parameter)).collect();
        self.constructors.push(ConstructorInfo { spelling, parameters, expansion: None, span: None })
    }

    /// Adds a type variable.
    pub fn variable(&mut self, spelling: Symbol, span: Span, meaning: Meaning) -> Variable {
        self.variables.push(VariableInfo { spelling, span, meaning })
    }

    /// Adds a written type.
    pub fn add(&mut self, written: Written, span: Option<Span>) -> TypeId {
        self.spans.push(span);
        self.types.push(written)
    }

    /// Adds the built-in type `parameters[0] -> … -> result`.
    pub fn function(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        parameters.iter().rev().fold(result, |result, &parameter| {
            self.add(Written::Apply(Constructor::ARROW, smallvec![parameter, result]), None)
        })
    }

    /// Calls `visit` on a written type and on each type within it. Abbreviations stay folded.
    pub fn for_each_within(&self, written: TypeId, mut visit: impl FnMut(&Written)) {
        let mut stack: SmallVec<[TypeId; 16]> = smallvec![written];
        while let Some(written) = stack.pop() {
            visit(&self.types[written]);
            match &self.types[written] {
                Written::Variable(_) => {}
                Written::Apply(_, parts) => stack.extend(parts.iter().rev().copied()),
                Written::Named(_, body) => stack.push(*body),
                Written::Record(fields, _) => {
                    stack.extend(
                        fields
                            .iter()
                            .filter_map(|field| if let Field::Present(ty) = field.1 { Some(ty) } else { None }),
                    );
                }
            }
        }
    }

    /// The variables of a written type, those of rows and fields too, with repeats.
    pub fn variables_of(&self, written: TypeId) -> Vec<Variable> {
        let mut variables = Vec::new();
        self.for_each_within(written, |part| match part {
            Written::Variable(variable) => variables.push(*variable),
            Written::Record(fields, rest) => {
                let open = |&(_, field): &(Symbol, Field)| if let Field::Either(it) = field { Some(it) } else { None };
                variables.extend(fields.iter().filter_map(open).chain(*rest));
            }
            _ => {}
        });
        variables
    }

    /// Adds a built-in type without arguments.
    pub fn base(&mut self, constructor: Constructor) -> TypeId {
        self.add(Written::Apply(constructor, SmallVec::new()), None)
    }
}
