//! From OCaml's type expressions to written types.

use blue_typesystems::deep;
use blue_typesystems::notation::{Constructor, Meaning, Scheme, TypeId, Variable, Written};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowering;
use super::scope::{Entity, Space};
use crate::ocaml::old_parse::ast::{Annotation, Type, TypeKind, Word};
use crate::text::SyntaxErrorKind;

/// The variables that a type may mention, and what the others are.
pub(super) struct Variables {
    pub bound: FxHashMap<Symbol, Variable>,
    /// `None` in a type declaration, where no other may occur.
    pub others: Option<Meaning>,
}

impl Variables {
    /// Those of a declaration without parameters.
    pub fn none() -> Variables {
        Variables { bound: FxHashMap::default(), others: None }
    }
}

impl<'a> Lowering<'a> {
    /// The type of `(e : t)`.
    pub(super) fn annotation(&mut self, ty: &Type<'a>) -> TypeId {
        let written = self.written(ty, &mut Variables { bound: FxHashMap::default(), others: Some(Meaning::Unknown) });
        self.open_choices += usize::from(self.format.is_some());
        written
    }

    /// The type of a constant: every variable is quantified.
    pub(super) fn closed_type(&mut self, ty: &Type<'a>) -> TypeId {
        self.written(ty, &mut Variables { bound: FxHashMap::default(), others: Some(Meaning::Quantified) })
    }

    /// `'a. t` or `type a. t`
    pub(super) fn scheme(&mut self, annotation: &Annotation<'a>) -> Scheme {
        let mark = self.scope.mark();
        let mut variables = Variables { bound: FxHashMap::default(), others: Some(Meaning::Unknown) };
        for &word in annotation.quantified {
            if annotation.locally_abstract {
                self.abstract_type(word, Meaning::Quantified);
            } else {
                variables.bound.insert(word.symbol, self.type_variable(word, Meaning::Quantified));
            }
        }
        let body = self.written(&annotation.ty, &mut variables);
        self.scope.leave(mark);
        let notation = &self.program.notation;
        let is_inferred =
            |variable: Variable| matches!(notation.variables[variable].meaning, Meaning::Unknown | Meaning::Anonymous);
        Scheme { body, generic: true, partial: notation.variables_of(body).into_iter().any(is_inferred) }
    }

    /// Brings the `a` of `(type a)` into scope. Its spelling keeps it apart from an `'a`.
    pub(super) fn abstract_type(&mut self, word: Word, meaning: Meaning) -> Variable {
        let spelling = format!("type_{}", self.program.text(word.symbol));
        let symbol = self.program.symbols.get_or_intern(spelling);
        let variable = self.type_variable(Word { symbol, ..word }, meaning);
        self.define(Space::Type, word.symbol, Entity::AbstractType(variable));
        variable
    }

    pub(super) fn type_variable(&mut self, word: Word, meaning: Meaning) -> Variable {
        self.program.notation.variable(word.symbol, word.span, meaning)
    }

    pub(super) fn written(&mut self, ty: &Type<'a>, variables: &mut Variables) -> TypeId {
        let written = deep(|| match ty.kind {
            TypeKind::Any => Written::Variable(self.anonymous(ty.span, variables)),
            TypeKind::Variable(word) => Written::Variable(self.named_variable(word, variables)),
            TypeKind::Arrow(parts) => Written::Apply(Constructor::ARROW, self.all_written(parts, variables)),
            TypeKind::Tuple(parts) => Written::Apply(Constructor::TUPLE, self.all_written(parts, variables)),
            TypeKind::Alias(inner, word) => {
                if variables.others != Some(Meaning::Unknown) {
                    let variable = self.type_variable(word, Meaning::Parameter);
                    let inner = self.written(inner, variables);
                    variables.bound.insert(word.symbol, variable);
                    return Written::Named(variable, inner);
                }
                Written::Named(self.named_variable(word, variables), self.written(inner, variables))
            }
            TypeKind::Apply(path, arguments) => {
                let entity = self.resolve(Space::Type, path);
                let expected = match entity {
                    Some(Entity::Type(constructor)) => self.program.notation.constructors[constructor].parameters.len(),
                    _ => 0,
                };
                // One `_` stands for all the arguments.
                let arguments = match arguments {
                    [any @ Type { kind: TypeKind::Any, .. }] if expected > 1 => {
                        self.arena.alloc_slice_fill_copy(expected, *any)
                    }
                    _ => arguments,
                };
                let arguments = self.all_written(arguments, variables);
                match entity {
                    Some(_) if arguments.len() != expected => {
                        self.object(SyntaxErrorKind::TypeArity { expected, found: arguments.len() }, path.span())
                    }
                    Some(Entity::Type(constructor)) => {
                        self.notice_format(constructor);
                        return Written::Apply(constructor, arguments);
                    }
                    Some(Entity::AbstractType(variable)) => return Written::Variable(variable),
                    _ => {}
                }
                Written::Apply(Constructor::UNIT, SmallVec::new())
            }
        });
        let span = self.library.current.is_none().then_some(ty.span);
        self.program.notation.add(written, span)
    }

    fn all_written(&mut self, types: &[Type<'a>], variables: &mut Variables) -> SmallVec<[TypeId; 2]> {
        types.iter().map(|ty| self.written(ty, variables)).collect()
    }

    fn anonymous(&mut self, span: Span, variables: &Variables) -> Variable {
        let (spelling, meaning) = match variables.others {
            Some(Meaning::Quantified) => ("any", Meaning::Quantified),
            Some(_) => ("_", Meaning::Anonymous),
            None => {
                self.object(SyntaxErrorKind::Unbound { noun: "type variable", suggestion: None, hint: None }, span);
                ("_", Meaning::Parameter)
            }
        };
        let symbol = self.program.symbols.get_or_intern(spelling);
        self.type_variable(Word { symbol, span }, meaning)
    }

    fn named_variable(&mut self, word: Word, variables: &mut Variables) -> Variable {
        if let Some(&variable) = variables.bound.get(&word.symbol) {
            return variable;
        }
        if self.program.text(word.symbol).starts_with('_') {
            self.object(SyntaxErrorKind::Malformed("the name of a type variable cannot start with `_`"), word.span);
        }
        let notation = &mut self.program.notation;
        let (scope, meaning) = match variables.others {
            Some(Meaning::Unknown) => (&mut self.unknowns, Meaning::Unknown),
            Some(meaning) => (&mut variables.bound, meaning),
            None => {
                self.errors.push(
                    *SyntaxErrorKind::Unbound { noun: "type variable", suggestion: None, hint: None }.at(word.span),
                );
                (&mut variables.bound, Meaning::Parameter)
            }
        };
        *scope.entry(word.symbol).or_insert_with(|| notation.variable(word.symbol, word.span, meaning))
    }

    /// `written` with some of its variables replaced.
    pub(super) fn renamed(&mut self, written: TypeId, renaming: &FxHashMap<Variable, Variable>) -> TypeId {
        let copy = match self.program.notation.types[written].clone() {
            Written::Variable(variable) => Written::Variable(renaming.get(&variable).copied().unwrap_or(variable)),
            Written::Apply(constructor, parts) => Written::Apply(
                constructor,
                parts.into_iter().map(|part| deep(|| self.renamed(part, renaming))).collect(),
            ),
            Written::Named(variable, inner) => Written::Named(variable, deep(|| self.renamed(inner, renaming))),
            record @ Written::Record(..) => record,
        };
        self.program.notation.add(copy, self.program.notation.spans[written])
    }
}
