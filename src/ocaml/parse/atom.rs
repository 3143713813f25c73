//! The expressions that can be arguments.

use blue_typesystems::ocaml::syntax::{
    Argument, Expression, ExpressionKind as Kind, Item, ItemKind, Label, LongName, Module, ModuleKind, ModulePath, Type,
};
use blue_typesystems::text::Span;

use super::name::{Capitals, index_brackets, unqualified};
use super::token::Token;
use super::{Few, Parser};
use crate::text::Parsed;

/// `: annotation :> coercion`, either of which may be missing.
#[derive(Clone, Copy)]
pub(super) struct Constraint<'a> {
    pub annotation: Option<&'a Type<'a>>,
    pub coercion: Option<&'a Type<'a>>,
}

impl Constraint<'_> {
    pub fn is_empty(self) -> bool {
        self.annotation.is_none() && self.coercion.is_none()
    }
}

impl<'a> Parser<'_, 'a> {
    #[inline(always)]
    pub(super) fn simple_expression(&mut self) -> Parsed<&'a Expression<'a>> {
        let atom = self.atom()?;
        let has_suffix =
            matches!(self.cursor.token, Token::Dot | Token::DotOperator | Token::HashOperator | Token::Hash);
        if has_suffix { self.suffixes(atom) } else { Ok(atom) }
    }

    fn suffixes(&mut self, atom: &'a Expression<'a>) -> Parsed<&'a Expression<'a>> {
        let mut left = self.selections(atom)?;
        while self.at(Token::HashOperator) {
            let operator = self.word();
            let atom = self.atom()?;
            let right = self.selections(atom)?;
            left = self.node(left.span.to(right.span), self.call(unqualified(operator), [left, right]));
        }
        // At the start of a line, a `#` is more likely a directive, which the caller refuses.
        if self.at(Token::Hash) && !self.cursor.starts_line() {
            return Err(self.unsupported("method calls"));
        }
        Ok(left)
    }

    /// The fields and indices after `whole`.
    fn selections(&mut self, mut whole: &'a Expression<'a>) -> Parsed<&'a Expression<'a>> {
        loop {
            let kind = match self.cursor.token {
                Token::DotOperator => self.user_index(whole, None)?,
                Token::Dot => self.selection(whole)?,
                _ => return Ok(whole),
            };
            self.place = self.cursor.since(whole.span);
            whole = self.node(self.place, kind);
        }
    }

    /// `.l`, `.(i)`, `.[i]`, `.{i}` or `.M.%(i)`
    fn selection(&mut self, whole: &'a Expression<'a>) -> Parsed<Kind<'a>> {
        let dot = self.cursor.advance();
        let (closer, expected) = match self.cursor.token {
            Token::OpenParen => (Token::CloseParen, "`)`"),
            Token::OpenBracket => (Token::CloseBracket, "`]`"),
            Token::OpenBrace => (Token::CloseBrace, "`}`"),
            Token::Upper if self.starts_qualified_index() => {
                let module = self.module_path()?;
                return self.user_index(whole, Some(module));
            }
            _ => return Ok(Kind::Field(whole, self.kept(Self::field_name)?)),
        };
        let opened = self.cursor.advance();
        let index = self.sequence_before(closer, expected, opened)?;
        let (modules, indices): (&[&str], &[&Expression]) = match (closer, index.kind) {
            (Token::CloseParen, _) => (&["Array"], &[index]),
            (Token::CloseBracket, _) if self.at(Token::BackArrow) => (&["Bytes"], &[index]),
            (Token::CloseBracket, _) => (&["String"], &[index]),
            (_, Kind::Tuple(all @ [_, _])) => (&["Bigarray", "Array2"], all),
            (_, Kind::Tuple(all @ [_, _, _])) => (&["Bigarray", "Array3"], all),
            (_, Kind::Tuple(all)) => (&["Bigarray", "Genarray"], &[self.node(index.span, Kind::Array(all))]),
            _ => (&["Bigarray", "Array1"], &[index]),
        };
        let span = self.cursor.since(dot);
        let module = modules.iter().fold(None, |outer, name| {
            let name = self.implied(name, span);
            Some(self.member_path(outer, name))
        });
        let last = self.implied(if self.at(Token::BackArrow) { "set" } else { "get" }, span);
        let function = self.node(span, Kind::Value(LongName { module, last }));
        let arguments: Few<_> =
            [whole].iter().chain(indices).map(|&value| Argument { label: Label::None, value }).collect();
        Ok(Kind::Apply(function, self.keep_all(&arguments)))
    }

    fn starts_qualified_index(&self) -> bool {
        self.cursor.ahead().find(|token| !matches!(token, Token::Upper | Token::Dot)) == Some(Token::DotOperator)
    }

    /// `.%(i; j)`, with any operator and any brackets.
    fn user_index(&mut self, whole: &'a Expression<'a>, module: Option<&'a ModulePath<'a>>) -> Parsed<Kind<'a>> {
        let operator = self.expect(Token::DotOperator, "an indexing operator")?;
        let (closer, brackets) = index_brackets(self.cursor.token).ok_or_else(|| self.unexpected("a bracket"))?;
        let opened = self.cursor.advance();
        let first = self.expression()?;
        let indices = self.enclosed(first, opened, closer, Self::expression)?;
        let takes_many = indices.len() > 1;
        let index = if takes_many { self.node(self.cursor.since(opened), Kind::Array(indices)) } else { first };
        let last = self.index_operator(operator, brackets, takes_many, self.at(Token::BackArrow));
        Ok(self.call(LongName { module, last }, [whole, index]))
    }

    /// `place <- value`. An indexing that a `<-` follows already applies the function that sets.
    pub(super) fn set(&self, place: &'a Expression<'a>, value: &'a Expression<'a>) -> Kind<'a> {
        match place.kind {
            Kind::Field(record, field) => Kind::SetField(record, field, value),
            Kind::Apply(set, arguments) => {
                let mut arguments = Few::from_slice(arguments);
                arguments.push(Argument { label: Label::None, value });
                Kind::Apply(set, self.keep_all(&arguments))
            }
            other => other,
        }
    }

    #[inline(always)]
    fn atom(&mut self) -> Parsed<&'a Expression<'a>> {
        if self.at(Token::Lower) {
            let name = self.word();
            return Ok(self.node(name.span, Kind::Value(unqualified(name))));
        }
        if self.at(Token::OpenParen) { self.parenthesised_atom() } else { self.other_atom() }
    }

    fn parenthesised_atom(&mut self) -> Parsed<&'a Expression<'a>> {
        let opened = self.cursor.advance();
        let kind = self.parenthesised(opened)?;
        Ok(self.node(self.cursor.since(opened), kind))
    }

    fn other_atom(&mut self) -> Parsed<&'a Expression<'a>> {
        let start = self.cursor.span;
        let kind = match self.cursor.token {
            Token::Number | Token::Character | Token::String => Kind::Literal(self.literal()?),
            Token::True | Token::False => Kind::Construct(self.arena.alloc(unqualified(self.word())), None),
            Token::Backquote => Kind::Tag(self.tag()?, None),
            Token::Upper => match self.capitals() {
                Capitals::Whole(name) => Kind::Construct(self.keep(name), None),
                Capitals::Qualifier(module) => self.qualified(module)?,
            },
            Token::Prefix => {
                let operator = self.word();
                let operand = self.nested(Self::atom)?;
                self.call(unqualified(operator), [operand])
            }
            _ => self.bracketed()?,
        };
        Ok(self.node(self.cursor.since(start), kind))
    }

    /// What follows `M.`
    fn qualified(&mut self, path: &'a ModulePath<'a>) -> Parsed<Kind<'a>> {
        let (module, opened) = (Some(path), self.cursor.span);
        let kind = match self.cursor.token {
            Token::Lower => return Ok(Kind::Value(LongName { module, last: self.word() })),
            Token::OpenParen => {
                self.cursor.advance();
                if let Some(last) = self.operator_name(opened)? {
                    return Ok(Kind::Value(LongName { module, last }));
                }
                if let Some(last) = self.cons_name(opened)? {
                    return Ok(Kind::Construct(self.keep(LongName { module, last }), None));
                }
                match self.cursor.token {
                    Token::CloseParen => self.parenthesised(opened)?,
                    Token::Module => self.package(opened, true)?,
                    _ => self.sequence_before(Token::CloseParen, "`)`", opened)?.kind,
                }
            }
            token if token.is_bracket() => self.bracketed()?,
            _ => return Err(self.misnamed("a name or a bracket")),
        };
        let span = path.span();
        let open = Item { span, kind: ItemKind::Open(self.keep(Module { span, kind: ModuleKind::Path(path) })) };
        Ok(Kind::Within(self.keep(open), self.node(self.cursor.since(opened), kind)))
    }

    fn bracketed(&mut self) -> Parsed<Kind<'a>> {
        let bracket = self.cursor.token;
        if !bracket.is_bracket() && bracket != Token::Begin {
            self.refuse(Token::New, "objects")?;
            self.refuse(Token::Object, "objects")?;
            return Err(self.unexpected("an expression"));
        }
        let opened = self.cursor.advance();
        Ok(match bracket {
            Token::OpenParen => self.parenthesised(opened)?,
            Token::OpenBracket => match self.listed(opened, Token::CloseBracket, Self::expression)? {
                [] => Kind::Construct(self.empty_brackets("[]", opened), None),
                members => Kind::List(members),
            },
            Token::OpenArray => Kind::Array(self.listed(opened, Token::CloseArray, Self::expression)?),
            Token::OpenBrace => self.nested(|parser| parser.record(opened))?,
            _ if self.cursor.eat(Token::EndKeyword) => Kind::Construct(self.empty_brackets("()", opened), None),
            _ => self.sequence_before(Token::EndKeyword, "`end`", opened)?.kind,
        })
    }

    /// What follows the parenthesis at `opened`.
    #[inline(always)]
    fn parenthesised(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        if self.at(Token::Lower) { self.inside_parentheses(opened) } else { self.any_parenthesised(opened) }
    }

    #[inline(never)]
    fn any_parenthesised(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        if self.cursor.eat(Token::CloseParen) {
            return Ok(Kind::Construct(self.empty_brackets("()", opened), None));
        }
        if let Some(operator) = self.operator_name(opened)? {
            return Ok(Kind::Value(unqualified(operator)));
        }
        if let Some(cons) = self.cons_name(opened)? {
            return Ok(Kind::Construct(self.keep(unqualified(cons)), None));
        }
        if self.at(Token::Module) {
            return self.package(opened, false);
        }
        self.inside_parentheses(opened)
    }

    /// `e)`
    #[inline(always)]
    fn inside_parentheses(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        let inside = self.sequence()?;
        if self.cursor.eat(Token::CloseParen) { Ok(inside.kind) } else { self.close_constraint(inside, opened) }
    }

    /// The `: t :> u)` after `inside`.
    #[inline(never)]
    fn close_constraint(&mut self, inside: &'a Expression<'a>, opened: Span) -> Parsed<Kind<'a>> {
        let constraint = self.type_constraint()?;
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(self.constrained(inside, constraint).kind)
    }

    /// `module M : S)`, after the parenthesis at `opened`.
    fn package(&mut self, opened: Span, needs_type: bool) -> Parsed<Kind<'a>> {
        self.cursor.advance();
        let kind = Kind::Pack(self.kept(Self::module)?);
        let ty = self.after(Token::Colon, Self::package_type)?;
        if needs_type && ty.is_none() {
            return Err(self.unexpected("`:` and a module type"));
        }
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(self.annotated(self.node(self.cursor.since(opened), kind), ty).kind)
    }

    pub(super) fn type_constraint(&mut self) -> Parsed<Constraint<'a>> {
        Ok(Constraint {
            annotation: self.after(Token::Colon, Self::ty)?,
            coercion: self.after(Token::Coerce, Self::ty)?,
        })
    }

    pub(super) fn constrained(&self, body: &'a Expression<'a>, constraint: Constraint<'a>) -> &'a Expression<'a> {
        match constraint.coercion {
            Some(ty) => self.node(body.span, Kind::Coerce(body, constraint.annotation, ty)),
            None => self.annotated(body, constraint.annotation),
        }
    }

    fn record(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        // The name of the first field reads as an expression too.
        let first = self.simple_expression()?;
        let is_bare_name = |name: LongName| name.span() == first.span && !self.cursor.slice(first.span).ends_with(')');
        let (original, name) = match first.kind {
            Kind::Value(name) if !self.at(Token::With) && is_bare_name(name) => (None, name),
            _ => {
                self.close(Token::With, "`=` or `with`", opened)?;
                (Some(first), self.field_name()?)
            }
        };
        if original.is_none()
            && !matches!(
                self.cursor.token,
                Token::Equal | Token::Semicolon | Token::Colon | Token::Coerce | Token::CloseBrace
            )
        {
            return Err(self.syntax_error("`=` or `with`", Some(opened), None));
        }
        let first = self.field(name)?;
        let fields = self.enclosed(first, opened, Token::CloseBrace, |parser| {
            let name = parser.field_name()?;
            parser.field(name)
        })?;
        Ok(Kind::Record(original, fields))
    }

    fn field(&mut self, name: LongName<'a>) -> Parsed<(LongName<'a>, Expression<'a>)> {
        let constraint = self.type_constraint()?;
        let pun = self.node(name.last.span, Kind::Value(unqualified(name.last)));
        let value = if self.cursor.eat(Token::Equal) { self.expression()? } else { pun };
        Ok((name, *self.constrained(value, constraint)))
    }
}
