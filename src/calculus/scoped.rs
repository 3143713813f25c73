//! What the readers of the explicitly typed calculi share: the shared parser for items and types, and
//! the binders in scope.

use blue_typesystems::blue::term::{Name, NameKind};
use blue_typesystems::deep;
use blue_typesystems::notation::{Constructor, Field, Meaning, Scheme, Written};
use blue_typesystems::text::{Span, Symbol};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::parser::Parser;
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxError, SyntaxErrorKind, nearest};

/// The binders around the current token.
#[derive(Default)]
pub(crate) struct Scope {
    /// How many binders stand around the binder of each name.
    pub levels: IndexVec<Name, usize>,
    /// Innermost last: all of them, and those of each spelling.
    all: Vec<Symbol>,
    by_spelling: FxHashMap<Symbol, Vec<Name>>,
}

/// A reader that ties each name to its binder as it goes.
pub(crate) trait Scoped<'s>: Sized {
    /// What is expected after the items.
    const AFTER_ITEMS: &'static str;

    fn parts(&mut self) -> (&mut Parser<'s>, &mut Scope);

    /// The spelling of a name, which is no reserved word.
    fn word(&mut self) -> Parsed<(Symbol, Span)>;

    /// The likely cause of a syntax error at the current token.
    fn hint(&self) -> Option<Hint> {
        None
    }

    /// Improves an error in the item that begins at `start`.
    fn explain_item(&self, _start: Span, error: Box<SyntaxError>) -> Box<SyntaxError> {
        error
    }

    /// `type` and `val` items, and the `;;` after them.
    fn items(&mut self) -> Parsed<()> {
        let mut is_separated = true;
        loop {
            let cursor = &mut self.parts().0.cursor;
            let (token, start) = (cursor.token, cursor.span);
            let item = match token {
                Token::Separator => self.expect(token, "`;;`", None),
                Token::Type => self.type_item(),
                Token::Val => self.val_item(),
                _ if is_separated || token == Token::End => return Ok(()),
                _ => return Err(cursor.unexpected(Self::AFTER_ITEMS, None, None)),
            };
            item.map_err(|error| self.explain_item(start, error))?;
            is_separated = token == Token::Separator;
        }
    }

    fn type_item(&mut self) -> Parsed<()> {
        let parser = self.parts().0;
        parser.type_item()?;
        let is_abstract = parser.program.notation.constructors.last().is_some_and(|it| it.expansion.is_none());
        if is_abstract { Err(parser.cursor.unexpected("`=` and a type", None, None)) } else { Ok(()) }
    }

    fn val_item(&mut self) -> Parsed<()> {
        self.parts().0.cursor.advance();
        let name = self.typed_binder(NameKind::Free)?;
        let (parser, scope) = self.parts();
        let info = parser.program.names[name];
        if let Some(other) = scope.look_up(info.spelling) {
            let first = Some(parser.program.names[other].span);
            return Err(SyntaxErrorKind::Duplicate { noun: "`val` for", first }.at(info.span));
        }
        parser.program.free.push(name);
        self.bind(name);
        Ok(())
    }

    /// `x: type`
    fn typed_binder(&mut self, kind: NameKind) -> Parsed<Name> {
        let (spelling, span) = self.word()?;
        let name = self.name(spelling, span, kind);
        self.annotate(name).map(|()| name)
    }

    /// `: type`
    fn annotate(&mut self, name: Name) -> Parsed<()> {
        self.expect(Token::Colon, "`:` and its type", None)?;
        let parser = self.parts().0;
        let body = parser.annotation()?;
        parser.program.names[name].annotation = Some(Scheme { body, generic: false, partial: false });
        Ok(())
    }

    fn name(&mut self, spelling: Symbol, span: Span, kind: NameKind) -> Name {
        let (parser, scope) = self.parts();
        scope.levels.push(scope.all.len());
        parser.program.name(spelling, span, kind)
    }

    /// Starts the scope of a name.
    fn bind(&mut self, name: Name) {
        let (parser, scope) = self.parts();
        scope.levels[name] = scope.all.len();
        scope.push(name, parser.program.names[name].spelling);
    }

    /// Ends the scope of the innermost binder.
    fn unbind(&mut self) {
        self.parts().1.pop();
    }

    /// A use of a name. If it is unbound, `hint` hears its spelling, and whether an earlier binder had that.
    fn occurrence(&mut self, hint: fn(&Self, Symbol, bool) -> Option<Hint>) -> Parsed<Name> {
        let (spelling, span) = self.word()?;
        let (Parser { program, .. }, scope) = self.parts();
        if let Some(name) = scope.look_up(spelling) {
            return Ok(name);
        }
        let suggestion = nearest(program.text(spelling), scope.spellings().iter().map(|&other| program.text(other)));
        let was_bound = scope.by_spelling.contains_key(&spelling);
        let hint = hint(self, spelling, was_bound).filter(|_| was_bound || suggestion.is_none());
        Err(SyntaxErrorKind::Unbound { noun: "name", suggestion, hint }.at(span))
    }

    /// Refuses, with `rule`, the types that only Blue has. `own` are the calculus's constructors.
    fn refuse_foreign_types(&mut self, own: &[Constructor], rule: &'static str) -> Parsed<()> {
        let parser = self.parts().0;
        let notation = &parser.program.notation;
        let is_own = |written: &Written| match written {
            Written::Variable(variable) => notation.variables[*variable].meaning == Meaning::Parameter,
            Written::Apply(constructor, _) => {
                own.contains(constructor) || notation.constructors[*constructor].expansion.is_some()
            }
            Written::Record(fields, _) => fields.iter().all(|field| matches!(field.1, Field::Present(_))),
            Written::Named(..) => true,
        };
        if let Some(foreign) = notation.types.position(|written| !is_own(written)) {
            return Err(SyntaxErrorKind::Malformed(rule).at(notation.spans[foreign].unwrap_or_default()));
        }
        parser.errors.pop().map_or(Ok(()), |error| Err(error.into()))
    }

    fn expect(&mut self, token: Token, expected: &'static str, opened: Option<Span>) -> Parsed<()> {
        if self.parts().0.cursor.eat(token) {
            return Ok(());
        }
        let hint = self.hint();
        Err(self.parts().0.cursor.unexpected(expected, opened, hint))
    }

    fn nested<R>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<R>) -> Parsed<R> {
        self.parts().0.cursor.enter()?;
        let parsed = deep(|| rule(self));
        self.parts().0.cursor.leave();
        parsed
    }
}

impl Scope {
    pub fn push(&mut self, name: Name, spelling: Symbol) {
        self.all.push(spelling);
        self.by_spelling.entry(spelling).or_default().push(name);
    }

    pub fn pop(&mut self) {
        self.all.pop().and_then(|spelling| self.by_spelling.get_mut(&spelling)?.pop());
    }

    /// Of all the binders, the innermost last.
    pub fn spellings(&self) -> &[Symbol] {
        &self.all
    }

    pub fn look_up(&self, spelling: Symbol) -> Option<Name> {
        self.by_spelling.get(&spelling)?.last().copied()
    }
}
