//! Patterns. From loosest to tightest: `as`, `|`, `,`, `::`, a constructor's argument.

use blue_typesystems::ocaml::syntax::{
    Literal, LiteralType, LongName, ModulePath, Pattern, PatternKind as Kind, Type, Word,
};
use blue_typesystems::text::Span;

use super::name::{Capitals, unqualified};
use super::token::Token;
use super::{Few, Parser};
use crate::text::{Parsed, SyntaxErrorKind};

pub(super) fn variable<'a>(name: Word) -> Pattern<'a> {
    Pattern { span: name.span, kind: Kind::Variable(name) }
}

impl<'a> Parser<'_, 'a> {
    pub(super) fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        let first = self.applied_pattern()?;
        self.pattern_from(first)
    }

    /// The pattern whose first operand is `first`.
    #[inline]
    pub(super) fn pattern_from(&mut self, first: Pattern<'a>) -> Parsed<Pattern<'a>> {
        let goes_on = matches!(self.cursor.token, Token::As | Token::Bar | Token::Comma | Token::Cons);
        if goes_on { self.aliases(first) } else { Ok(first) }
    }

    fn aliases(&mut self, mut first: Pattern<'a>) -> Parsed<Pattern<'a>> {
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
    #[inline]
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

    #[inline(always)]
    fn conses(&mut self, first: Pattern<'a>) -> Parsed<Pattern<'a>> {
        if self.at(Token::Cons) { self.cons_cells(first) } else { Ok(first) }
    }

    fn cons_cells(&mut self, mut last: Pattern<'a>) -> Parsed<Pattern<'a>> {
        let mut heads = Few::new();
        while self.cursor.token == Token::Cons {
            heads.push((last, self.word()));
            last = self.applied_pattern()?;
        }
        Ok(heads.iter().rfold(last, |tail, &(head, cons)| {
            let span = head.span.to(tail.span);
            let pair = Pattern { span, kind: Kind::Tuple(self.keep([head, tail])) };
            Pattern { span, kind: Kind::Construct(self.keep(unqualified(cons)), Some(self.keep(pair))) }
        }))
    }

    #[inline(always)]
    fn applied_pattern(&mut self) -> Parsed<Pattern<'a>> {
        if !self.at(Token::Lower) {
            return self.other_applied_pattern();
        }
        let head = variable(self.word());
        if self.cursor.token.starts_pattern() { self.with_argument(head) } else { Ok(head) }
    }

    fn other_applied_pattern(&mut self) -> Parsed<Pattern<'a>> {
        let start = self.cursor.span;
        let kind = if self.cursor.eat(Token::Exception) {
            Kind::Exception(self.arena.alloc(self.nested(Self::applied_pattern)?))
        } else if self.cursor.eat(Token::Lazy) {
            Kind::Lazy(self.kept(Self::simple_pattern)?)
        } else {
            let head = self.other_simple_pattern()?;
            return if self.cursor.token.starts_pattern() { self.with_argument(head) } else { Ok(head) };
        };
        Ok(Pattern { span: self.cursor.since(start), kind })
    }

    /// `head` with the pattern that comes next, if it takes one. In parentheses it takes none.
    fn with_argument(&mut self, head: Pattern<'a>) -> Parsed<Pattern<'a>> {
        let kind = match head.kind {
            Kind::Construct(name, None) if name.span() == head.span => {
                Kind::Construct(name, Some(self.arena.alloc(self.nested(Self::constructor_argument)?)))
            }
            Kind::Tag(tag, None) if tag.span == head.span => {
                Kind::Tag(tag, Some(self.arena.alloc(self.nested(Self::applied_pattern)?)))
            }
            // `effect` is a keyword only before a pattern, where no variable can stand.
            Kind::Variable(_) if self.cursor.slice(head.span) == "effect" => {
                let effect = self.nested(Self::applied_pattern)?;
                self.close(Token::Comma, "`,` and a continuation", head.span)?;
                Kind::Effect(self.keep(effect), self.kept(Self::simple_pattern)?)
            }
            _ => return Ok(head),
        };
        Ok(Pattern { span: self.cursor.since(head.span), kind })
    }

    fn constructor_argument(&mut self) -> Parsed<Pattern<'a>> {
        let opened = self.cursor.span;
        if !self.cursor.eat(Token::OpenParen) {
            return self.applied_pattern();
        }
        if !self.at(Token::Type) {
            let head = self.parenthesised_pattern(opened)?;
            return if self.cursor.token.starts_pattern() { self.with_argument(head) } else { Ok(head) };
        }
        let names = self.abstract_types()?;
        self.close(Token::CloseParen, "`)`", opened)?;
        let kind = Kind::Existentials(names, self.kept(Self::simple_pattern)?);
        Ok(Pattern { span: self.cursor.since(opened), kind })
    }

    #[inline(always)]
    pub(super) fn simple_pattern(&mut self) -> Parsed<Pattern<'a>> {
        if self.at(Token::Lower) { Ok(variable(self.word())) } else { self.other_simple_pattern() }
    }

    fn other_simple_pattern(&mut self) -> Parsed<Pattern<'a>> {
        let start = self.cursor.span;
        let kind = match self.cursor.token {
            Token::Underscore => {
                self.cursor.advance();
                Kind::Any
            }
            Token::Number | Token::Character | Token::String | Token::Sign => Kind::Literal(self.range()?),
            Token::True | Token::False => Kind::Construct(self.arena.alloc(unqualified(self.word())), None),
            Token::Backquote => Kind::Tag(self.tag()?, None),
            Token::Upper => match self.capitals() {
                Capitals::Whole(name) => Kind::Construct(self.keep(name), None),
                Capitals::Qualifier(module) => self.nested(|parser| parser.qualified_pattern(module))?,
            },
            Token::Hash => {
                self.cursor.advance();
                Kind::Tags(self.arena.alloc(self.type_name("a type")?))
            }
            Token::OpenParen => {
                self.cursor.advance();
                return self.parenthesised_pattern(start);
            }
            bracket if bracket.is_bracket() => {
                self.cursor.advance();
                self.nested(|parser| parser.bracketed_pattern(bracket, start))?
            }
            _ => return Err(self.misnamed("a pattern")),
        };
        Ok(Pattern { span: self.cursor.since(start), kind })
    }

    /// What follows `M.`
    fn qualified_pattern(&mut self, module: &'a ModulePath<'a>) -> Parsed<Kind<'a>> {
        let bracket = self.cursor.token;
        if !bracket.is_bracket() {
            return Err(self.misnamed("a constructor or a bracket"));
        }
        let opened = self.cursor.advance();
        let kind = if bracket != Token::OpenParen {
            self.bracketed_pattern(bracket, opened)?
        } else if let Some(last) = self.cons_name(opened)? {
            return Ok(Kind::Construct(self.keep(LongName { module: Some(module), last }), None));
        } else if self.cursor.eat(Token::CloseParen) {
            Kind::Construct(self.empty_brackets("()", opened), None)
        } else {
            let inside = self.pattern()?;
            self.close(Token::CloseParen, "`)`", opened)?;
            inside.kind
        };
        Ok(Kind::Open(module, self.keep(Pattern { span: self.cursor.since(opened), kind })))
    }

    fn range(&mut self) -> Parsed<Literal<'a>> {
        let start = self.cursor.span;
        let first = self.constant()?;
        if self.cursor.eat(Token::DotDot)
            && !matches!(
                (first, self.constant()?),
                (Literal::Other(LiteralType::Char, _), Literal::Other(LiteralType::Char, _))
            )
        {
            return Err(SyntaxErrorKind::Malformed("only characters can form a range").at(self.cursor.since(start)));
        }
        Ok(first)
    }

    fn constant(&mut self) -> Parsed<Literal<'a>> {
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

    /// A list, an array or a record, after the bracket at `opened`.
    fn bracketed_pattern(&mut self, bracket: Token, opened: Span) -> Parsed<Kind<'a>> {
        Ok(match bracket {
            Token::OpenBracket => match self.listed(opened, Token::CloseBracket, Self::pattern)? {
                [] => Kind::Construct(self.empty_brackets("[]", opened), None),
                members => Kind::List(members),
            },
            Token::OpenArray => Kind::Array(self.listed(opened, Token::CloseArray, Self::pattern)?),
            _ => self.record_pattern(opened)?,
        })
    }

    /// What follows the parenthesis at `opened`.
    pub(super) fn parenthesised_pattern(&mut self, opened: Span) -> Parsed<Pattern<'a>> {
        let kind = if self.cursor.eat(Token::CloseParen) {
            Kind::Construct(self.empty_brackets("()", opened), None)
        } else if let Some(operator) = self.operator_name(opened)? {
            Kind::Variable(operator)
        } else if let Some(cons) = self.cons_name(opened)? {
            Kind::Construct(self.keep(unqualified(cons)), None)
        } else {
            let (inside, ty) = if self.cursor.eat(Token::Module) {
                let is_named = !self.at(Token::Underscore);
                let name = self.module_name()?;
                let unpack = Pattern { span: name.span, kind: Kind::Unpack(is_named.then_some(name)) };
                (unpack, self.after(Token::Colon, Self::package_type)?)
            } else {
                (self.nested(Self::pattern)?, self.after(Token::Colon, Self::ty)?)
            };
            self.close(Token::CloseParen, "`)`", opened)?;
            self.annotated_pattern(inside, ty).kind
        };
        Ok(Pattern { span: self.cursor.since(opened), kind })
    }

    fn record_pattern(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        let mut fields = Few::new();
        loop {
            let label = self.field_name()?;
            let ty = self.after(Token::Colon, Self::ty)?;
            let pun = variable(label.last);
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
