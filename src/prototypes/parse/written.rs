//! Parses written types. Blue's parser cannot: `pro` binds a name, and an arrow has an effect.

use blue_typesystems::prototypes::{Annotation, Base, Effect, Shape, ShapeId};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::Reader;
use crate::text::lexer::{Token, is_greek_letter};
use crate::text::{Kind, Parsed, SyntaxErrorKind, nearest};

const BUILT_IN: [(&str, Base); 3] = [("int", Base::Int), ("bool", Base::Bool), ("unit", Base::Unit)];

#[derive(Default)]
pub(super) struct TypeScope {
    items: FxHashMap<Symbol, (ShapeId, Span)>,
    /// How many `pro`s are open, and how many were open at each that binds a spelling.
    depth: u32,
    bound: FxHashMap<Symbol, Vec<u32>>,
    /// The variables of the annotation that is being read.
    variables: FxHashMap<Symbol, (ShapeId, Kind, Span)>,
}

impl Reader<'_> {
    /// `type name` or `type name = type`
    pub(super) fn type_item(&mut self) -> Parsed<()> {
        self.cursor.advance();
        if !self.cursor.token.is_type_name() {
            return Err(self.cursor.unexpected("the name of a type, which has no parameters in `pro`", None, None));
        }
        let is_built_in = self.cursor.text() == "pro" || built_in(self.cursor.text().trim_matches('`')).is_some();
        let (name, span) = self.take_word();
        let first = self.types.items.get(&name).map(|item| item.1);
        if is_built_in || first.is_some() {
            return Err(SyntaxErrorKind::Duplicate { noun: "type", first }.at(span));
        }
        let shape = if self.cursor.eat(Token::Equal) {
            self.annotation()?.0
        } else {
            self.types.variables.clear();
            self.program.written.push(Shape::Base(Base::Abstract(name)))
        };
        if let Some(variable) = self.types.variables.values().map(|variable| variable.2).min() {
            return Err(SyntaxErrorKind::Unbound { noun: "type variable", suggestion: None, hint: None }.at(variable));
        }
        self.types.items.insert(name, (shape, span));
        Ok(())
    }

    pub(super) fn annotation(&mut self) -> Parsed<Annotation> {
        self.types.variables = FxHashMap::default();
        let start = self.cursor.span;
        if self.cursor.eat(Token::Forall) || self.cursor.eat_word("forall") {
            return Err(SyntaxErrorKind::Malformed(
                "`pro` has no `forall`; each use of a `val` has variables of its own",
            )
            .at(start));
        }
        self.written().map(|shape| (shape, self.cursor.since(start)))
    }

    fn written(&mut self) -> Parsed<ShapeId> {
        self.nested(|reader| {
            let from = reader.simple_type()?;
            let Some(effect) = reader.arrow()? else { return Ok(from) };
            let to = reader.written()?;
            Ok(reader.program.written.push(Shape::Arrow(from, effect, to)))
        })
    }

    /// `->`, `-pure->` or `-impure->`, if one comes next.
    fn arrow(&mut self) -> Parsed<Option<Effect>> {
        if !self.cursor.eat(Token::Minus) {
            return Ok(self.cursor.eat(Token::Arrow).then_some(Effect::Unmarked));
        }
        let effect =
            [("pure", Effect::Pure), ("impure", Effect::Impure)].into_iter().find(|it| self.cursor.eat_word(it.0));
        match effect {
            Some((_, effect)) if self.cursor.eat(Token::Arrow) => Ok(Some(effect)),
            _ => Err(self.cursor.unexpected("the rest of `-pure->` or `-impure->`", None, None)),
        }
    }

    fn simple_type(&mut self) -> Parsed<ShapeId> {
        let start = self.cursor.span;
        if self.cursor.eat_word("pro") {
            self.object_type()
        } else if self.cursor.eat(Token::OpenParen) {
            let inner = self.written()?;
            self.expect(Token::CloseParen, "`)`", Some(start)).map(|()| inner)
        } else if self.at_type_variable() {
            self.type_variable(Kind::Type)
        } else if self.cursor.token.is_type_name() {
            self.named_type()
        } else {
            Err(self.cursor.unexpected("a type, such as `int -> bool` or `pro t <<m: int -> t>>`", None, None))
        }
    }

    /// Whether `'a` stands here, or a Greek letter that names no type.
    fn at_type_variable(&self) -> bool {
        let name = self.cursor.spelling();
        let is_type = |name: Symbol| {
            self.types.items.contains_key(&name) || self.types.bound.get(&name).is_some_and(|depths| !depths.is_empty())
        };
        self.cursor.token == Token::TypeVariable
            || (is_greek_letter(&name) && !self.program.symbols.get(&name).is_some_and(is_type))
    }

    fn named_type(&mut self) -> Parsed<ShapeId> {
        let (name, span) = self.take_word();
        let text = self.program.text(name);
        let shape = match (self.types.bound.get(&name).and_then(|depths| depths.last()), self.types.items.get(&name)) {
            (Some(depth), _) => Shape::Bound(self.types.depth - depth - 1),
            (None, Some(&(item, _))) => return Ok(item),
            (None, None) => Shape::Base(built_in(text).ok_or_else(|| {
                let known = self.types.items.keys().map(|&item| self.program.text(item));
                let suggestion = if text == "nil" {
                    Some("unit".to_owned())
                } else {
                    nearest(text, known.chain(BUILT_IN.map(|it| it.0)))
                };
                SyntaxErrorKind::Unbound { noun: "type", suggestion, hint: None }.at(span)
            })?),
        };
        Ok(self.program.written.push(shape))
    }

    fn type_variable(&mut self, here: Kind) -> Parsed<ShapeId> {
        let (name, span) = self.take_word();
        let written = &mut self.program.written;
        let fresh = || (written.push(Shape::Variable(written.len() as u32)), here, span);
        let (shape, before, first) = *self.types.variables.entry(name).or_insert_with(fresh);
        if before == here { Ok(shape) } else { Err(SyntaxErrorKind::MixedKinds { here, before, first }.at(span)) }
    }

    /// `t <<'r, m: type, …>>`. A dot may follow `t`, and the brackets may be single.
    fn object_type(&mut self) -> Parsed<ShapeId> {
        if self.cursor.token != Token::Name {
            return Err(self.cursor.unexpected("a name for the type of self, as in `pro t <<…>>`", None, None));
        }
        let (this, _) = self.take_word();
        self.cursor.eat(Token::Dot);
        let opened = Some(self.cursor.span);
        self.expect(Token::OpenAngle, "`<<`", None)?;
        let is_double = self.cursor.eat(Token::OpenAngle);
        self.types.bound.entry(this).or_default().push(self.types.depth);
        self.types.depth += 1;
        let object = self.row()?;
        self.types.depth -= 1;
        self.types.bound.get_mut(&this).and_then(Vec::pop);
        for _ in 0..=u8::from(is_double) {
            self.expect(Token::CloseAngle, "`,` or `>>`", opened)?;
        }
        Ok(self.program.written.push(object))
    }

    fn row(&mut self) -> Parsed<Shape> {
        let rest = (self.at_type_variable() && self.cursor.peek() != Token::Colon)
            .then(|| self.type_variable(Kind::Row))
            .transpose()?;
        let mut more = match rest {
            Some(_) => self.cursor.eat(Token::Comma) || self.cursor.eat(Token::Bar),
            None => self.cursor.token != Token::CloseAngle,
        };
        let (mut methods, mut seen) = (Vec::new(), FxHashMap::default());
        while more {
            let (label, _) = self.new_label(&mut seen)?;
            methods.push((label, self.method_or_absence()?));
            more = self.cursor.eat(Token::Comma);
        }
        methods.sort_unstable_by_key(|method| method.0);
        Ok(Shape::Object(methods.into(), rest))
    }

    /// `: type` or `?absent`, after a label.
    fn method_or_absence(&mut self) -> Parsed<ShapeId> {
        if !self.cursor.eat(Token::Question) {
            self.expect(Token::Colon, "`:` and the type of the method", None)?;
            self.method_type()
        } else if self.cursor.eat_word("absent") {
            Ok(self.program.written.push(Shape::Absent))
        } else {
            Err(self.cursor.unexpected("`absent`", None, None))
        }
    }

    /// A function type. An arrow before it has the effect of taking self.
    fn method_type(&mut self) -> Parsed<ShapeId> {
        let effect = self.arrow()?.unwrap_or(Effect::Unmarked);
        let (start, arrow) = (self.cursor.span, self.written()?);
        if !matches!(self.program.written[arrow], Shape::Arrow(..)) {
            let rule = "a method takes an argument, so its type is a function, as in `unit -> int`";
            return Err(SyntaxErrorKind::Malformed(rule).at(self.cursor.since(start)));
        }
        Ok(self.program.written.push(Shape::Method(effect, arrow)))
    }
}

fn built_in(name: &str) -> Option<Base> {
    BUILT_IN.into_iter().find(|known| known.0 == name).map(|known| known.1)
}
