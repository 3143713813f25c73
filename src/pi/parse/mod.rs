//! The `.pi` language. Its items and types are read by the shared parser.

mod process;
mod value;

use blue_typesystems::blue::term::Program;
use blue_typesystems::notation::{Constructor, TypeId, Written};
use blue_typesystems::pi::{Pi, Value, ValueId};
use blue_typesystems::subtyping::Capability;
use blue_typesystems::text::{Span, Symbol};
use index_vec::IndexVec;

use super::hints;
use crate::calculus::parser::{Parser, Rules};
use crate::calculus::scoped::{Scope, Scoped};
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxError, SyntaxErrorKind};

/// The words that are a name only in backquotes, besides Blue's keywords.
pub(super) const RESERVED: [&str; 8] = ["case", "of", "let", "wrong", "true", "false", "not", "lt"];

/// Reads a file: items, `;;` and one process, which is `0` if it is left out.
pub(crate) fn read(text: &str) -> Parsed<Pi> {
    let mut reader = Reader::new(text);
    reader.items().and_then(|()| reader.whole()).map_err(reword)?;
    while reader.parser.cursor.eat(Token::Separator) {}
    reader.expect(Token::End, "`|` or the end of the file", None)?;
    reader.finish()
}

/// Reads a text as [`Parser::two_types`] does.
pub(crate) fn read_two_types(text: &str, second: usize) -> Parsed<(Pi, [TypeId; 2])> {
    let mut reader = Reader::new(text);
    let types = reader.parser.two_types(text, second).map_err(reword)?;
    Ok((reader.finish()?, types))
}

struct Reader<'s> {
    parser: Parser<'s>,
    scope: Scope,
    /// Its `program` is the parser's, once all is read.
    pi: Pi,
    /// How deep a walk of each value must recurse.
    heights: IndexVec<ValueId, u32>,
}

impl<'s> Reader<'s> {
    fn new(text: &'s str) -> Reader<'s> {
        let mut parser = Parser::new(
            text,
            Rules { recursive_types: true, subtyping: true, only_known_types: true, ..Rules::default() },
        );
        let Program { notation, symbols, .. } = &mut parser.program;
        let channels = [("r", Capability::Read), ("w", Capability::Write), ("b", Capability::Both)]
            .map(|(letter, capability)| (notation.built_in(symbols, letter, 1), capability));
        parser.channels = channels.map(|channel| channel.0).into();
        parser.constructors.retain(|_, known| [Constructor::INT, Constructor::BOOL].contains(known));
        let pi = Pi { channels: channels.into(), ..Pi::default() };
        Reader { parser, scope: Scope::default(), pi, heights: IndexVec::new() }
    }

    fn finish(mut self) -> Parsed<Pi> {
        let own = [&[Constructor::INT, Constructor::BOOL, Constructor::TUPLE], &self.parser.channels[..]].concat();
        self.refuse_foreign_types(&own, Hint::PI_TYPES.text())?;
        Ok(Pi { program: self.parser.program, levels: self.scope.levels, ..self.pi })
    }

    /// The keywords that only Blue has a use for are names here.
    fn at_name(&self) -> bool {
        let cursor = &self.parser.cursor;
        matches!(cursor.token, Token::Name | Token::Reply | Token::Set | Token::Rec | Token::Def)
            && !RESERVED.contains(&cursor.text())
    }

    /// Items with commas between them, up to the token that ends what `opened` began.
    fn list<T>(&mut self, opened: Span, end: Token, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        let mut more = self.parser.cursor.token != end;
        while more {
            items.push(item(self)?);
            more = self.parser.cursor.eat(Token::Comma);
        }
        let expected = match end {
            Token::CloseBracket => "`,` or `]`",
            Token::CloseAngle => "`,` or `>`",
            _ => "`,` or `)`",
        };
        self.expect(end, expected, Some(opened)).map(|()| items)
    }

    fn name_value(&mut self) -> Parsed<ValueId> {
        let start = self.parser.cursor.span;
        let name = self.occurrence(|reader, spelling, was_bound| {
            let has_tag =
                |ty: &Written| matches!(ty, Written::Record(tags, _) if tags.iter().any(|it| it.0 == spelling));
            let is_subject = matches!(reader.parser.cursor.token, Token::Bang | Token::Question);
            Some(match was_bound {
                true => hints::PREFIX_SCOPE,
                false if !is_subject && reader.parser.program.notation.types.iter().any(has_tag) => hints::EMPTY_TAG,
                false => hints::FREE_CHANNEL,
            })
        })?;
        self.add_value(Value::Name(name), start)
    }
}

/// the shared parser offers the `?` of its own record types.
fn reword(mut error: Box<SyntaxError>) -> Box<SyntaxError> {
    if let SyntaxErrorKind::Expected { expected: expected @ "`:` or `?`", hint, .. } = &mut error.kind {
        (*expected, *hint) = ("`:` and a type", Some(hints::EMPTY_TAG));
    }
    error
}

impl<'s> Scoped<'s> for Reader<'s> {
    const AFTER_ITEMS: &'static str = "`;;` and a process";

    fn parts(&mut self) -> (&mut Parser<'s>, &mut Scope) {
        (&mut self.parser, &mut self.scope)
    }

    fn word(&mut self) -> Parsed<(Symbol, Span)> {
        if self.at_name() {
            return self.parser.label();
        }
        let cursor = &self.parser.cursor;
        Err(cursor.unexpected("a name", None, cursor.token.is_label().then_some(Hint::KEYWORD)))
    }

    fn hint(&self) -> Option<Hint> {
        let cursor = &self.parser.cursor;
        match cursor.token {
            Token::Plus | Token::Choice => Some(hints::NO_SUM),
            Token::Semicolon | Token::Dot => Some(hints::CONTINUATION),
            Token::Name if matches!(cursor.peek(), Token::Bang | Token::Question) => Some(hints::MISSING_BAR),
            Token::Comma => Some(hints::VALUES),
            Token::Equal | Token::Linear | Token::OpenAngle | Token::CloseAngle => Some(Hint::COMPARISON),
            _ => None,
        }
    }
}
