//! The typed constants that values, literals, tuples and OCaml's constructs become.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::data::DataKey;
use super::types::Variables;
use crate::blue::term::{Name, NameKind, Term, TermId};
use crate::notation::{Constructor, Meaning, Scheme, TypeId, Written};
use crate::ocaml::check::choices::ValueChoice;
use crate::ocaml::model::path::Path;
use crate::ocaml::model::signature::ValueId;
use crate::ocaml::model::template::{Op, Template};
use crate::ocaml::syntax::{Label, Literal, LiteralType, Word};
use crate::text::Span;

/// The constants that stand for OCaml's constructs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Primitive {
    Any,
    Either,
    Exists,
    Fits,
    Like,
    Bind,
    Guarded,
    MatchFailure,
    Raises,
    Raised,
    Try,
    Sequence,
    IfThen,
    While,
    For,
    Assert,
    AssertFalse,
    Lazy,
    Forced,
    NoElements,
    WithElement,
    Element,
    /// Stands for what cannot be translated.
    Rejected,
}

/// What is taken out of a tuple.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Projection {
    Component(usize),
    FirstHalf,
    SecondHalf,
}

/// What tells one constant from another.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Primitive(Primitive),
    Literal(LiteralType),
    /// By its width: the constant that builds a tuple, or one that takes it apart.
    Tuple(usize, Option<Projection>),
    Data(DataKey),
    /// A value or a format, by its spelling and its scheme.
    Typed(String, Vec<Op>),
}

#[derive(Default)]
pub(super) struct Constants {
    all: FxHashMap<Key, Name>,
    /// The values from other modules that have been met, with the number of options that they have lost.
    values: FxHashMap<(ValueId, Option<Path>, usize), Name>,
    pub built_ins: FxHashSet<Name>,
    /// Those whose types core ML cannot express. What uses one has no image.
    pub beyond_core_ml: FxHashSet<Name>,
}

impl Lowering<'_, '_> {
    pub(super) fn new_constant(&mut self, spelling: &str, body: TypeId) -> Name {
        let name = self.hidden_name(spelling, Span::default(), NameKind::Constant);
        self.program.names[name].annotation = Some(Scheme { body, generic: true, partial: false });
        if !self.is_core_ml(body) {
            self.constants.beyond_core_ml.insert(name);
        }
        name
    }

    /// The constant of a key. On its first use, `describe` gives its spelling, and its parameters and result.
    pub(super) fn constant(
        &mut self,
        key: Key,
        describe: impl FnOnce(&mut Self) -> (String, Vec<TypeId>, TypeId),
    ) -> Name {
        if let Some(&name) = self.constants.all.get(&key) {
            return name;
        }
        let (spelling, parameters, result) = describe(self);
        let ty = self.program.notation.function(&parameters, result);
        let name = self.new_constant(&spelling, ty);
        self.constants.all.insert(key, name);
        name
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, span: Span) -> TermId {
        let name = self.constant(Key::Primitive(primitive), |this| this.describe_primitive(primitive));
        self.constants.built_ins.insert(name);
        self.mention(name, span)
    }

    fn describe_primitive(&mut self, primitive: Primitive) -> (String, Vec<TypeId>, TypeId) {
        let [a, b] = [0, 1].map(|number| self.lettered(number, Meaning::Quantified));
        let [int, bool, unit, exn] = ["int", "bool", "unit", "exn"].map(|name| self.predefined(name, &[]));
        let [array, delayed] = ["array", "lazy_t"].map(|name| self.predefined(name, &[a]));
        let mut arrow = |from, to| self.program.notation.function(&[from], to);
        let (spelling, parameters, result): (&str, &[TypeId], TypeId) = match primitive {
            Primitive::Any => ("any", &[], a),
            Primitive::Either => ("either", &[a, a], a),
            Primitive::Exists => ("exists", &[arrow(a, b)], b),
            Primitive::Fits => ("fits", &[a, a], bool),
            Primitive::Like => ("like", &[a, a], a),
            Primitive::Bind => ("bind", &[a, a], a),
            Primitive::Guarded => ("guarded", &[bool, bool], bool),
            Primitive::MatchFailure => ("match_failure", &[], a),
            Primitive::Raises => ("raises", &[exn], a),
            Primitive::Raised => ("raised", &[a], exn),
            Primitive::Try => ("try_with", &[a, arrow(exn, a)], a),
            Primitive::Sequence => ("sequence", &[a, b], b),
            Primitive::IfThen => ("if_then", &[bool, unit], unit),
            Primitive::While => ("while_do", &[bool, a], unit),
            Primitive::For => ("for_do", &[int, int, arrow(int, a)], unit),
            Primitive::Assert => ("assert_that", &[bool], unit),
            Primitive::AssertFalse => ("assert_false", &[], a),
            Primitive::Lazy => ("delay", &[a], delayed),
            Primitive::Forced => ("forced", &[delayed], a),
            Primitive::NoElements => ("no_elements", &[], array),
            Primitive::WithElement => ("with_element", &[a, array], array),
            Primitive::Element => ("element", &[array], a),
            Primitive::Rejected => ("rejected", &[], a),
        };
        (spelling.to_owned(), parameters.to_vec(), result)
    }

    pub(super) fn tuple(&mut self, parts: &[TermId], span: Span) -> TermId {
        let constant = self.tuple_constant(parts.len(), None, span);
        self.apply(constant, parts, span)
    }

    pub(super) fn project(&mut self, width: usize, projection: Projection, tuple: TermId) -> TermId {
        let span = self.program.spans[tuple];
        let constant = self.tuple_constant(width, Some(projection), span);
        self.apply(constant, &[tuple], span)
    }

    pub(super) fn tuple_constant(&mut self, width: usize, projection: Option<Projection>, span: Span) -> TermId {
        let name = self.constant(Key::Tuple(width, projection), |this| {
            let parts: Vec<TypeId> =
                (0..width as u32).map(|number| this.lettered(number, Meaning::Quantified)).collect();
            let mut tuple = |parts: &[TypeId]| this.applied(Constructor::TUPLE, parts);
            let (whole, (first, second)) = (tuple(&parts), parts.split_at(width / 2));
            match projection {
                None => (format!("tuple{width}"), parts, whole),
                Some(Projection::Component(index)) => {
                    (format!("tuple{width}_{}", index + 1), vec![whole], parts[index])
                }
                Some(Projection::FirstHalf) => (format!("tuple{width}_first_half"), vec![whole], tuple(first)),
                Some(Projection::SecondHalf) => (format!("tuple{width}_second_half"), vec![whole], tuple(second)),
            }
        });
        self.mention(name, span)
    }

    pub(super) fn literal(&mut self, literal: Literal, span: Span) -> TermId {
        let (text, ty) = match literal {
            Literal::Int(value) => return self.program.term(Term::Integer(value), span),
            Literal::String(text) => (text, None),
            Literal::Other(ty, text) => (text, Some(ty)),
        };
        let text = self.program.symbols.get_or_intern(text);
        let text = self.program.term(Term::String(text), span);
        let Some(ty) = ty else { return text };
        let name = self.constant(Key::Literal(ty), |this| {
            let name = match ty {
                LiteralType::Char => "char",
                LiteralType::Float => "float",
                LiteralType::Int32 => "int32",
                LiteralType::Int64 => "int64",
                LiteralType::Nativeint => "nativeint",
            };
            (format!("{name}_literal"), vec![this.predefined("string", &[])], this.predefined(name, &[]))
        });
        let constant = self.mention(name, span);
        self.apply(constant, &[text], span)
    }

    /// A format is named after what it takes, as in `format_int_string`.
    pub(super) fn format(&mut self, scheme: Template, span: Span) -> TermId {
        let key = Key::Typed("format".to_owned(), self.checker.templates.get(scheme).to_vec());
        let name = self.constant(key, |this| {
            let ty = this.written(scheme, &mut Variables::new(Meaning::Quantified));
            (this.format_spelling(ty), Vec::new(), ty)
        });
        self.mention(name, span)
    }

    fn format_spelling(&self, format: TypeId) -> String {
        let notation = &self.program.notation;
        let mut spelling = "format".to_owned();
        let Written::Apply(_, arguments) = &notation.types[format] else { return spelling };
        let as_arrow = |ty: &TypeId| match &notation.types[*ty] {
            Written::Apply(Constructor::ARROW, parts) => Some((parts[0], parts[1])),
            _ => None,
        };
        let mut rest = arguments.first().and_then(as_arrow);
        while let Some((parameter, result)) = rest {
            match (as_arrow(&parameter), &notation.types[parameter]) {
                (Some((_, printer)), _) => spelling += if as_arrow(&printer).is_some() { "_a" } else { "_t" },
                (_, Written::Apply(base, _)) => {
                    spelling.extend(["_", self.program.text(notation.constructors[*base].spelling)]);
                }
                // The value that `%a` prints.
                _ => {}
            }
            rest = as_arrow(&result);
        }
        spelling
    }

    /// The variable of the current item that a word means.
    pub(super) fn local(&self, word: Word) -> Option<Name> {
        match self.checker.choices.values.get(&word.span)? {
            ValueChoice::Local(binder) => self.bound.get(binder).copied(),
            ValueChoice::Value(..) => None,
        }
    }

    pub(super) fn is_in_stdlib(&self, word: Word) -> bool {
        let tables = &self.checker.tables;
        matches!(self.checker.choices.values.get(&word.span),
            Some(&ValueChoice::Value(_, Some(module))) if tables.paths.is_initially_open(module, &tables.symbols))
    }

    /// A use of a value, which loses so many of its optional parameters.
    pub(super) fn value(&mut self, word: Word, dropped: usize, span: Span) -> TermId {
        let name = match self.checker.choices.values.get(&word.span) {
            Some(&ValueChoice::Value(value, module)) => self.outer_value(word, value, module, dropped),
            _ => self.local(word),
        };
        match name {
            Some(name) => self.mention(name, span),
            None => self.no_constant(span),
        }
    }

    /// The name of a value that an earlier definition has bound, here or in another unit.
    fn outer_value(&mut self, word: Word, id: ValueId, module: Option<Path>, dropped: usize) -> Option<Name> {
        if let Some(&name) = self.constants.values.get(&(id, module, dropped)) {
            return Some(name);
        }
        let normal = module.map(|module| self.checker.normal_module(module));
        let spelling = self.qualified(normal, word.symbol);
        if let (0, Some(name)) = (dropped, self.own_definition(id, module, &spelling)) {
            return Some(name);
        }
        let value = self.checker.values[id];
        if value.has_failed {
            return None;
        }
        // A library's types stay as its signature writes them.
        let is_library = normal.is_some_and(|module| self.checker.tables.paths.is_library(module));
        let scheme = if is_library { value.scheme } else { self.checker.expanded(value.scheme, word.span) };
        let scheme = self.without_options(scheme, dropped);
        let name = self.typed_constant(spelling, scheme);
        if self.is_in_stdlib(word) {
            self.constants.built_ins.insert(name);
        }
        self.constants.values.insert((id, module, dropped), name);
        Some(name)
    }

    pub(super) fn typed_constant(&mut self, spelling: String, scheme: Template) -> Name {
        let key = Key::Typed(spelling.clone(), self.checker.templates.get(scheme).to_vec());
        self.constant(key, |this| {
            (spelling, Vec::new(), this.written(scheme, &mut Variables::new(Meaning::Quantified)))
        })
    }

    /// A function's scheme without its first `count` optional parameters.
    fn without_options(&mut self, scheme: Template, mut count: usize) -> Template {
        if count == 0 {
            return scheme;
        }
        let (templates, paths) = (&self.checker.templates, &self.checker.tables.paths);
        let (mut ops, mut arrows, mut rest) = (Vec::new(), Vec::new(), scheme);
        while count > 0
            && let [.., arrow @ Op::Apply(path, _)] = templates.get(rest)
            && let (Some(label), &[parameter, result]) = (paths.label(*path), &templates.arguments(rest)[..])
        {
            let names_a_part = templates.get(parameter).iter().any(|op| matches!(op, Op::Name(_)));
            if matches!(label, Label::Optional(_)) && !names_a_part {
                count -= 1;
            } else {
                ops.extend_from_slice(templates.get(parameter));
                arrows.push(*arrow);
            }
            rest = result;
        }
        ops.extend(templates.get(rest).iter().chain(arrows.iter().rev()));
        self.checker.templates.add(&ops)
    }
}
