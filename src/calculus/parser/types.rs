//! Parses types.

use std::mem::take;

use blue_typesystems::notation::{Constructor, ConstructorInfo, Field, Meaning, Scheme, TypeId, Variable, Written};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Parser;
use super::variables::Variables;
use crate::text::lexer::{Token, is_greek_letter, letters};
use crate::text::object_types::object_type;
use crate::text::{Hint, Kind, Parsed, SyntaxErrorKind};

/// The last is the micro sign, which a PDF gives for μ.
const MU: &[&str] = &["mu", "μ", "µ"];

impl Parser<'_> {
    /// A type whose variables are all quantified, whether or not a `forall` lists them. That of a
    /// `def` may leave parts to inference: `_`, and the variables that `some` lists.
    pub(crate) fn scheme(&mut self, may_be_partial: bool) -> Parsed<Scheme> {
        let start = self.cursor.span;
        if self.at_binder(&["some"]) {
            self.cursor.advance();
            self.types.newcomers = Some(Meaning::Unknown);
            while self.at_type_variable() {
                let (spelling, variable) = (self.variable_spelling(), self.variable_of_any_kind()?);
                self.types.annotation.insert(spelling, variable);
            }
            self.expect(Token::Dot, "`.` or another type variable")?;
        }
        self.types.listed = self.quantifiers()?.into_iter().collect();
        let first = self.program.notation.variables.next_idx();
        let body = self.whole_type(Some(Meaning::Quantified))?;
        let generic = self.program.notation.variables[first..].iter().any(|info| info.meaning == Meaning::Quantified);
        let notation = &self.program.notation;
        let is_inferred =
            |variable: Variable| matches!(notation.variables[variable].meaning, Meaning::Unknown | Meaning::Anonymous);
        let partial = notation.variables_of(body).into_iter().any(is_inferred);
        if partial && !may_be_partial {
            return Err(SyntaxErrorKind::Malformed("only the scheme of a `def` can leave a part to inference")
                .at(self.cursor.since(start)));
        }
        Ok(Scheme { body, generic, partial })
    }

    /// Any number of `forall 'a 'b.`, and the spellings that they list.
    pub(crate) fn quantifiers(&mut self) -> Parsed<Vec<Symbol>> {
        let mut listed = Vec::new();
        while self.at_forall() || self.at_unquoted_binder(&["forall"]) {
            self.cursor.advance();
            loop {
                self.admit_unquoted();
                if !self.at_type_variable() {
                    return Err(self.unexpected("a type variable"));
                }
                listed.push(self.variable_spelling());
                // The report writes `∀αβ.` for `∀α β.`
                let name = self.cursor.spelling();
                let parts = letters(&name).into_iter().filter(|part| is_greek_letter(part));
                listed.extend(parts.map(|part| self.program.symbols.get_or_intern(part)));
                self.cursor.advance();
                if !self.cursor.eat(Token::Comma) && !matches!(self.cursor.token, Token::Name | Token::TypeVariable) {
                    break;
                }
            }
            self.expect(Token::Dot, "`.` or another type variable")?;
        }
        Ok(listed)
    }

    /// Whether one of `words` stands here, before names and a dot, and is not the name of a type.
    fn at_unquoted_binder(&self, words: &[&str]) -> bool {
        self.cursor.token == Token::Name
            && words.contains(&&*self.cursor.spelling())
            && !self.at_known_type()
            && self.cursor.peek() == Token::Name
            && self.cursor.ahead().find(|token| !matches!(token, Token::Name | Token::TypeVariable | Token::Comma))
                == Some(Token::Dot)
    }

    /// Whether `μα.` stands here, of which the lexer makes one name and a dot.
    fn at_joined_mu(&self) -> bool {
        self.cursor.text().strip_prefix(['μ', 'µ']).is_some_and(|rest| !rest.is_empty())
            && self.cursor.peek() == Token::Dot
            && !self.at_known_type()
    }

    pub(crate) fn at_forall(&self) -> bool {
        self.cursor.token == Token::Forall || self.at_binder(&["forall"])
    }

    /// A type whose variables each stand for some type.
    pub(crate) fn annotation(&mut self) -> Parsed<TypeId> {
        self.whole_type(Some(Meaning::Unknown))
    }

    pub(crate) fn type_item(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let mut parameters = SmallVec::new();
        let opened = self.cursor.span;
        let bracketed = self.cursor.eat(Token::OpenParen);
        while if parameters.is_empty() {
            bracketed
                || self.cursor.token == Token::TypeVariable
                || (self.at_type_variable() && self.cursor.peek() == Token::Name)
        } else {
            bracketed && self.cursor.eat(Token::Comma)
        } {
            let (parameter, hidden) = self.parameter()?;
            if let Some(hidden) = hidden {
                let first = Some(self.program.notation.variables[hidden].span);
                return Err(SyntaxErrorKind::Duplicate { noun: "type parameter", first }.at(self.cursor.previous));
            }
            parameters.push(parameter);
        }
        if bracketed {
            self.close(Token::CloseParen, "`,` or `)`", opened)?;
        }
        let (spelling, span) = self.type_name()?;
        if let Some(&other) = self.constructors.get(&spelling) {
            let first = self.program.notation.constructors[other].span;
            self.errors.push(*SyntaxErrorKind::Duplicate { noun: "type", first }.at(span));
        }
        let expansion = if self.cursor.eat(Token::Equal) { Some(self.whole_type(None)?) } else { None };
        self.types.annotation = Variables::default();
        let info = ConstructorInfo { spelling, parameters, expansion, span: Some(span) };
        self.constructors.insert(spelling, self.program.notation.constructors.push(info));
        Ok(())
    }

    fn whole_type(&mut self, newcomers: Option<Meaning>) -> Parsed<TypeId> {
        self.types.newcomers = newcomers;
        let written = self.aliased()?;
        drop(take(&mut self.types.annotation));
        drop(take(&mut self.types.unquoted));
        drop(take(&mut self.types.listed));
        Ok(written)
    }

    pub(crate) fn at_binder(&self, words: &[&str]) -> bool {
        self.cursor.token == Token::Name
            && words.contains(&&*self.cursor.spelling())
            && self.cursor.peek() == Token::TypeVariable
    }

    /// `t as 'a`
    fn aliased(&mut self) -> Parsed<TypeId> {
        let (start, first_variable) = (self.cursor.span, self.program.notation.variables.next_idx());
        let body = self.arrow()?;
        if !self.at_binder(&["as"]) {
            return Ok(body);
        }
        self.cursor.advance();
        let spelling = self.variable_spelling();
        let inside = self.types.annotation.get(&spelling).or(self.types.item.get(&spelling)).copied();
        let Some(variable) = inside.filter(|&variable| variable >= first_variable) else {
            let (variable, _) = self.parameter()?;
            return Ok(self.written(Written::Named(variable, body), start));
        };
        self.variable(Kind::Type)?;
        self.program.notation.variables[variable].meaning = Meaning::Parameter;
        self.types.item.remove(&spelling);
        self.types.annotation.insert(spelling, variable);
        self.recursive(variable, body, start)
    }

    fn arrow(&mut self) -> Parsed<TypeId> {
        self.nested(|parser| {
            let start = parser.cursor.span;
            if parser.at_binder(MU) || parser.at_unquoted_binder(MU) || parser.at_joined_mu() {
                return parser.mu();
            }
            let mut factors: SmallVec<[TypeId; 2]> = smallvec![parser.applied()?];
            while parser.cursor.eat(Token::Star) {
                factors.push(parser.applied()?);
            }
            let left = match factors[..] {
                [only] => only,
                _ => parser.written(Written::Apply(Constructor::TUPLE, factors), start),
            };
            if !parser.cursor.eat(Token::Arrow) {
                return Ok(left);
            }
            let right = parser.arrow()?;
            Ok(parser.written(Written::Apply(Constructor::ARROW, smallvec![left, right]), start))
        })
    }

    fn mu(&mut self) -> Parsed<TypeId> {
        let start = if self.at_joined_mu() { self.cursor.split() } else { self.cursor.advance() };
        let outside = self.types.unquoted.len();
        self.admit_unquoted();
        let is_admitted = self.types.unquoted.len() > outside;
        let (variable, hidden) = self.parameter()?;
        self.expect(Token::Dot, "`.`")?;
        self.types.unfinished.insert(variable);
        let body = self.arrow()?;
        self.types.unfinished.remove(&variable);
        if is_admitted {
            self.types.unquoted.remove(&self.program.notation.variables[variable].spelling);
        }
        self.unbind(variable, hidden);
        self.recursive(variable, body, start)
    }

    fn recursive(&mut self, variable: Variable, body: TypeId, start: Span) -> Parsed<TypeId> {
        let span = self.cursor.since(start);
        match self.program.notation.types[body] {
            _ if !self.rules.recursive_types => Err(SyntaxErrorKind::RecursiveType.at(span)),
            Written::Variable(bare) if bare == variable => Err(SyntaxErrorKind::NotContractive.at(span)),
            // It binds nothing, and the `mu` around it must see the bare variable.
            Written::Variable(bare) if self.types.unfinished.contains(&bare) => Ok(body),
            _ => Ok(self.written(Written::Named(variable, body), start)),
        }
    }

    /// An atom and the constructors that follow it: `int list list`.
    fn applied(&mut self) -> Parsed<TypeId> {
        let start = self.cursor.span;
        let mut ty = self.type_atom()?;
        while self.at_constructor() {
            ty = self.construct(smallvec![ty], start)?;
        }
        Ok(ty)
    }

    /// `r(t)`, `w(t)`, `b(t)` or a tuple, if one stands here. `r(t, u)` is `r((t, u))`.
    fn channel_or_tuple(&mut self) -> Parsed<Option<TypeId>> {
        let (start, names) = (self.cursor.span, &self.program.notation.constructors);
        let channel = self.channels.iter().copied().find(|&it| {
            self.program.text(names[it].spelling) == self.cursor.text() && self.cursor.peek() == Token::OpenParen
        });
        if channel.is_some() {
            self.cursor.advance();
        } else if self.channels.is_empty() || self.cursor.token != Token::OpenParen {
            return Ok(None);
        }
        let opened = self.cursor.span;
        let parts = if self.cursor.peek() == Token::CloseParen {
            (0..2).for_each(|_| _ = self.cursor.advance());
            SmallVec::new()
        } else {
            self.type_arguments()?
        };
        let inner = match parts[..] {
            [only] => only,
            [_, ..] if channel.is_none() && self.at_constructor() => self.construct(parts, start)?,
            _ => self.written(Written::Apply(Constructor::TUPLE, parts), opened),
        };
        Ok(Some(channel.map_or(inner, |channel| self.written(Written::Apply(channel, smallvec![inner]), start))))
    }

    fn type_atom(&mut self) -> Parsed<TypeId> {
        if let Some(ty) = self.channel_or_tuple()? {
            return Ok(ty);
        }
        let start = self.cursor.span;
        match self.cursor.token {
            _ if self.at_type_variable() => {
                let variable = self.variable(Kind::Type)?;
                Ok(self.written(Written::Variable(variable), start))
            }
            Token::OpenBracket => self.record_type(),
            Token::Invalid if self.rules.braces && self.cursor.text() == "{" => self.record_type(),
            Token::OpenParen => match self.type_arguments()? {
                arguments if arguments.len() == 1 => Ok(arguments[0]),
                arguments => self.construct(arguments, start),
            },
            Token::Name if self.cursor.text() == "_" => {
                let (spelling, span) = self.take_word();
                if self.types.newcomers.is_none() {
                    return Err(
                        SyntaxErrorKind::Unbound { noun: "type variable", suggestion: None, hint: None }.at(span)
                    );
                }
                let variable = self.program.notation.variable(spelling, span, Meaning::Anonymous);
                Ok(self.written(Written::Variable(variable), start))
            }
            Token::Name if self.cursor.text() == "Obj" && self.cursor.peek() == Token::OpenParen => self.object(),
            _ if self.at_forall() || self.at_unquoted_binder(&["forall"]) => {
                Err(self.cursor.unexpected("a type", None, Some(Hint::SCHEME_PLACE)))
            }
            Token::Name if self.cursor.text() == "Reply" && self.cursor.peek() == Token::OpenParen => {
                self.cursor.advance();
                let arguments = self.type_arguments()?;
                self.apply(Constructor::REPLY, arguments, start, start)
            }
            token if token.is_type_name() && self.reads_inequalities() => {
                let (spelling, span) = self.type_name()?;
                let has_arguments = self.cursor.token == Token::OpenParen;
                let arguments = if has_arguments { self.type_arguments()? } else { SmallVec::new() };
                self.construct_named(spelling, span, None, arguments, start)
            }
            token if token.is_type_name() => self.construct(SmallVec::new(), start),
            _ => Err(self.cursor.unexpected("a type", None, None)),
        }
    }

    /// `Obj('s. [l: t])`, or `Obj([l: t])`.
    fn object(&mut self) -> Parsed<TypeId> {
        let (spelling, start) = self.take_word();
        if !self.rules.recursive_types {
            return Err(SyntaxErrorKind::RecursiveType.at(start));
        }
        let opened = self.cursor.advance();
        let (own, hidden) = if self.at_type_variable() {
            let bound = self.parameter()?;
            self.expect(Token::Dot, "`.`")?;
            bound
        } else {
            (self.program.notation.variable(spelling, start, Meaning::Parameter), None)
        };
        if self.cursor.token != Token::OpenBracket {
            return Err(self.unexpected("the methods, as in `[l: t]`"));
        }
        let record = self.nested(Parser::record_type)?;
        self.unbind(own, hidden);
        self.close(Token::CloseParen, "`)`", opened)?;
        let Written::Record(fields, _) = &self.program.notation.types[record] else { return Ok(record) };
        let methods: Vec<_> = fields
            .iter()
            .filter_map(|&(label, field)| if let Field::Present(ty) = field { Some((label, ty)) } else { None })
            .collect();
        Ok(object_type(&mut self.program, own, &methods, Some(self.cursor.since(start))))
    }

    fn type_arguments(&mut self) -> Parsed<SmallVec<[TypeId; 2]>> {
        let opened = self.cursor.advance();
        let mut arguments = smallvec![self.aliased()?];
        while self.cursor.eat(Token::Comma) {
            arguments.push(self.aliased()?);
        }
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(arguments)
    }

    fn record_type(&mut self) -> Parsed<TypeId> {
        let (has_braces, start) = (self.cursor.token != Token::OpenBracket, self.cursor.advance());
        let has_row = self.cursor.token == Token::TypeVariable
            || (self.at_type_variable() && matches!(self.cursor.peek(), Token::Comma | Token::CloseBracket));
        let rest = if has_row { Some(self.variable(Kind::Row)?) } else { None };
        let (mut fields, mut seen) = (Vec::new(), FxHashMap::default());
        let mut more = if rest.is_some() {
            self.cursor.eat(Token::Comma)
        } else {
            !matches!(self.cursor.token, Token::CloseBracket | Token::Invalid)
        };
        while more {
            let (label, span) = self.label()?;
            if let first @ Some(_) = seen.insert(label, span) {
                return Err(SyntaxErrorKind::Duplicate { noun: "label", first }.at(span));
            }
            fields.push((label, self.field_type()?));
            more = self.cursor.eat(Token::Comma);
        }
        if has_braces {
            self.close_brackets(true, start, None)?;
        } else {
            self.close(Token::CloseBracket, "`,` or `]`", start)?;
        }
        Ok(self.written(Written::Record(fields, rest), start))
    }

    fn field_type(&mut self) -> Parsed<Field> {
        if !self.cursor.eat(Token::Question) {
            self.expect(Token::Colon, "`:` or `?`")?;
            Ok(Field::Present(self.aliased()?))
        } else if self.cursor.text() == "absent" {
            self.cursor.advance();
            Ok(Field::Absent)
        } else if self.at_type_variable() {
            Ok(Field::Either(self.variable(Kind::Field)?))
        } else {
            Err(self.unexpected("a field variable or `absent`"))
        }
    }

    pub(crate) fn written(&mut self, written: Written, start: Span) -> TypeId {
        self.program.notation.add(written, Some(self.cursor.since(start)))
    }
}
