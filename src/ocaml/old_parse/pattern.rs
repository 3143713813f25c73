//! Patterns. From loosest to tightest: `as`, `|`, `,`, `::`, a constructor's argument.

use blue_typesystems::text::Span;

use super::ast::{Literal, Path, Pattern, PatternKind as Kind, Type};
use super::name::Capitals;
use super::token::Token;
use super::{Few, Parser};
use crate::text::{Parsed, SyntaxErrorKind};

impl<'a> Parser<'_, 'a> {
    pub(super) fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        let mut first = self.applied_pattern()?;
        // An alias takes all that is on its left, and can then be the first operand of anything.
        loop {
            let whole = self.alternatives(first)?;
            if !self.cursor.eat(Token::As) {
                return Ok(whole);
            }
            let kind = Kind::Alias(self.keep(whole), self.value_name()?);
            first = Pattern { span: self.cursor.since(whole.span), kind };
        }
    }

    fn alternatives(&mut self, first: Pattern<'a>) -> Parsed<Pattern<'a>> {
        let first = self.components(first)?;
        self.joined(first, Token::Bar, Kind::Or, Self::components)
    }

    fn components(&mut self, first: Pattern<'a>) -> Parsed<Pattern<'a>> {
        let first = self.conses(first)?;
        self.joined(first, Token::Comma, Kind::Tuple, Self::conses)
    }

    /// `first` alone, or joined with the patterns that `rest` finishes after each `separator`.
    fn joined(
        &mut self,
        first: Pattern<'a>,
        separator: Token,
        join: fn(&'a [Pattern<'a>]) -> Kind<'a>,
        rest: fn(&mut Self, Pattern<'a>) -> Parsed<Pattern<'a>>,
    ) -> Parsed<Pattern<'a>> {
        if self.cursor.token != separator {
            return Ok(first);
        }
        let members = self.separated(first, separator, |parser| {
            let next = parser.applied_pattern()?;
            rest(parser, next)
        })?;
        Ok(Pattern { span: self.cursor.since(first.span), kind: join(members) })
    }

    fn conses(&mut self, mut last: Pattern<'a>) -> Parsed<Pattern<'a>> {
        let mut heads = Few::new();
        while self.cursor.token == Token::Cons {
            heads.push((last, self.word()));
            last = self.applied_pattern()?;
        }
        Ok(heads.iter().rfold(last, |tail, &(head, cons)| {
            let span = head.span.to(tail.span);
            let pair = Pattern { span, kind: Kind::Tuple(self.keep([head, tail])) };
            Pattern { span, kind: Kind::Construct(self.keep(cons.into()), Some(self.keep(pair))) }
        }))
    }

    fn applied_pattern(&mut self) -> Parsed<Pattern<'a>> {
        let start = self.cursor.span;
        let kind = if self.cursor.eat(Token::Exception) {
            Kind::Exception(self.arena.alloc(self.nested(Self::applied_pattern)?))
        } else if self.cursor.eat(Token::Lazy) {
            Kind::Lazy(self.arena.alloc(self.simple_pattern()?))
        } else {
            let (head, next) = (self.simple_pattern()?, self.cursor.token);
            let followed = next.starts_simple_pattern() || matches!(next, Token::Lazy | Token::Exception);
            match head.kind {
                Kind::Construct(path, None) if followed && path.span() == head.span => {
                    if self.starts_abstract_types() {
                        return Err(self.unsupported("GADTs"));
                    }
                    Kind::Construct(path, Some(self.arena.alloc(self.nested(Self::applied_pattern)?)))
                }
                _ => return Ok(head),
            }
        };
        Ok(Pattern { span: self.cursor.since(start), kind })
    }

    pub(super) fn simple_pattern(&mut self) -> Parsed<Pattern<'a>> {
        let start = self.cursor.span;
        let kind = match self.cursor.token {
            Token::Lower => Kind::Variable(self.word()),
            Token::Underscore => {
                self.cursor.advance();
                Kind::Any
            }
            Token::Number | Token::Character | Token::String | Token::Sign => Kind::Literal(self.range()?),
            Token::Upper => match self.capitals() {
                Capitals::Whole(path) => Kind::Construct(self.keep(path), None),
                Capitals::Qualifier(..) if !self.cursor.token.is_bracket() => {
                    return Err(self.misnamed("a constructor or a bracket"));
                }
                Capitals::Qualifier(module, modules) => match self.simple_pattern()? {
                    Pattern { span, kind: Kind::Construct(&Path { last, .. }, None) }
                        if self.is_bare_cons(last, span) =>
                    {
                        Kind::Construct(self.keep(Path { modules, last }), None)
                    }
                    inside => Kind::Open(self.keep(module), self.keep(inside)),
                },
            },
            Token::Hash => return Err(self.unsupported("polymorphic variants")),
            token => match self.built_in_constructor() {
                Some(word) => Kind::Construct(self.keep(word.into()), None),
                None if token.is_bracket() => {
                    let opened = self.cursor.advance();
                    self.nested(|parser| parser.bracketed_pattern(token, opened))?
                }
                None => return Err(self.misnamed("a pattern")),
            },
        };
        Ok(Pattern { span: self.cursor.since(start), kind })
    }

    fn range(&mut self) -> Parsed<Literal> {
        let start = self.cursor.span;
        let first = self.constant()?;
        if self.cursor.eat(Token::DotDot)
            && !matches!((first, self.constant()?), (Literal::Other("char", _), Literal::Other("char", _)))
        {
            return Err(SyntaxErrorKind::Malformed("only characters can form a range").at(self.cursor.since(start)));
        }
        Ok(first)
    }

    fn constant(&mut self) -> Parsed<Literal> {
        match (self.cursor.token, self.cursor.text()) {
            (Token::Number | Token::Character | Token::String, _) => self.literal(),
            (Token::Sign, sign @ ("-" | "+")) if self.cursor.peek() == Token::Number => {
                self.cursor.advance();
                let number = self.literal()?;
                Ok(self.signed(sign, number).unwrap_or(number))
            }
            _ => Err(self.unexpected("a pattern")),
        }
    }

    fn bracketed_pattern(&mut self, bracket: Token, opened: Span) -> Parsed<Kind<'a>> {
        Ok(match bracket {
            Token::OpenBracket => Kind::List(self.enclosed(opened, Token::CloseBracket, Self::pattern)?),
            Token::OpenArray => Kind::Array(self.enclosed(opened, Token::CloseArray, Self::pattern)?),
            Token::OpenBrace => self.record_pattern(opened)?,
            _ => {
                if let Some(operator) = self.operator_name(opened) {
                    return Ok(Kind::Variable(operator));
                }
                self.refuse(Token::Module, "first-class modules")?;
                let inside = self.pattern()?;
                let ty = self.constraint()?;
                self.close(Token::CloseParen, "`)`", opened)?;
                self.annotated_pattern(inside, ty).kind
            }
        })
    }

    fn record_pattern(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        let mut fields = Few::new();
        loop {
            let label = self.lower_path("the name of a field")?;
            let ty = self.constraint()?;
            let pun = Pattern { span: label.last.span, kind: Kind::Variable(label.last) };
            let pattern = if self.cursor.eat(Token::Equal) { self.pattern()? } else { pun };
            fields.push((label, self.annotated_pattern(pattern, ty)));
            if !self.cursor.eat(Token::Semicolon) || self.cursor.token == Token::CloseBrace {
                break;
            }
            if self.cursor.eat(Token::Underscore) {
                self.cursor.eat(Token::Semicolon);
                break;
            }
        }
        self.close(Token::CloseBrace, "`}`", opened)?;
        Ok(Kind::Record(self.keep_all(&fields)))
    }

    pub(super) fn annotated_pattern(&self, pattern: Pattern<'a>, ty: Option<&'a Type<'a>>) -> Pattern<'a> {
        ty.map_or(pattern, |ty| Pattern { span: pattern.span, kind: Kind::Annotated(self.keep(pattern), ty) })
    }
}
