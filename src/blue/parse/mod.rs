//! The `.blue` language: its items here, and its processes and scopes beside.

mod denomination;
pub(crate) mod inequalities;
mod joined;
mod judgement;
mod locals;
mod pair;
pub(crate) mod process;
mod scope;

use blue_typesystems::blue::term::{Binding, Bindings, Group, Name, NameKind, Program, TermId};
use blue_typesystems::notation::TypeId;
use blue_typesystems::text::{Span, Symbol};

use super::hints;
use crate::calculus::parser::{Parser, Rules};
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxError, SyntaxErrorKind};

/// Reads a file. With the program come its warnings and its errors of scope.
pub(crate) fn read(text: &str, rules: Rules) -> Parsed<(Program, Vec<SyntaxError>)> {
    read_with(Parser::new(text, rules))
}

/// As [`read`], but more may follow a process and `;;`. It then defines a name with no spelling.
pub(crate) fn read_entries(text: &str, rules: Rules) -> Parsed<(Program, Vec<SyntaxError>)> {
    read_with(Parser { takes_entries: true, ..Parser::new(text, rules) })
}

fn read_with(mut parser: Parser) -> Parsed<(Program, Vec<SyntaxError>)> {
    parser.file()?;
    let Parser { mut program, vals, mut errors, rules, .. } = parser;
    errors.extend(scope::resolve(&mut program, &vals, rules.closed));
    errors.extend(joined::warnings(&program));
    Ok((program, errors))
}

/// Reads a text as [`Parser::two_types`] does.
pub(crate) fn read_two_types(text: &str, second: usize) -> Parsed<(Program, [TypeId; 2])> {
    let mut parser = Parser::new(text, Rules { recursive_types: true, subtyping: true, ..Rules::default() });
    let types = parser.two_types(text, second)?;
    parser.errors.pop().map_or(Ok((parser.program, types)), |error| Err(error.into()))
}

impl Parser<'_> {
    fn file(&mut self) -> Parsed<()> {
        let (mut separated, mut has_unknowns) = (true, false);
        while self.cursor.token != Token::End {
            if self.cursor.eat(Token::Separator) {
                separated = true;
                continue;
            }
            if let Some(process) = self.program.process {
                if !(separated && self.takes_entries) || self.program.judgement.is_some() {
                    break;
                }
                self.define_unnamed(process, has_unknowns);
            }
            self.argument_on_margin = None;
            match self.cursor.token {
                Token::Val => self.val_item()?,
                Token::Type => self.type_item()?,
                Token::Def => self.definition_or_process()?,
                _ if self.at_judgement() => self.judgement()?,
                _ if separated => self.program.process = Some(self.process()?),
                _ => {
                    let hint = self.hint().or(Some(Hint::SEPARATOR));
                    return Err(self.cursor.unexpected("`;;`, another item or the end", None, hint));
                }
            }
            has_unknowns = self.types.has_unknowns();
            self.types.end_item();
            separated = false;
        }
        let unseparated = self.argument_on_margin.filter(|_| self.program.process.is_none());
        self.errors.extend(unseparated.map(|span| *SyntaxErrorKind::MissingSeparator.at(span)));
        if self.cursor.token != Token::End {
            return Err(self.unexpected("the end of the file after the process"));
        }
        self.types.pad_rows(&mut self.program);
        Ok(())
    }

    fn define_unnamed(&mut self, process: TermId, shares_unknowns: bool) {
        let (spelling, span) = (self.program.symbols.get_or_intern(""), self.span(process));
        let name = self.program.name(spelling, span, NameKind::Defined);
        let bindings = self.program.bind([Binding::plain(name, span, process)]);
        self.program.groups.push(Group { bindings, shares_unknowns });
        self.program.process = None;
    }

    fn val_item(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let name = self.binder(NameKind::Free)?;
        self.expect(Token::Colon, "`:` and a type")?;
        self.program.names[name].annotation = Some(self.scheme(false)?);
        self.vals.push((self.program.groups.len(), name));
        Ok(())
    }

    /// A top-level `def` is an item, unless `in` follows it.
    fn definition_or_process(&mut self) -> Parsed<()> {
        let start = self.cursor.advance();
        let bindings = self.definitions()?;
        if self.cursor.eat(Token::In) {
            self.program.process = Some(self.definition_body(start, bindings)?);
        } else {
            self.program.groups.push(Group { bindings, shares_unknowns: self.types.has_unknowns() });
        }
        Ok(())
    }

    fn binder(&mut self, kind: NameKind) -> Parsed<Name> {
        let (spelling, span) = self.word("a name")?;
        Ok(self.program.name(spelling, span, kind))
    }

    fn occurrence(&mut self, spelling: Symbol, span: Span) -> Name {
        let index = scope::index(spelling);
        if self.unbound.len() <= index {
            self.unbound.resize(index + 1, None);
        }
        *self.unbound[index].get_or_insert_with(|| self.program.name(spelling, span, NameKind::Free))
    }

    /// What follows `def`: bindings, or as in the report's Definition 6.1, declarations in parallel.
    fn definitions(&mut self) -> Parsed<Bindings> {
        if !matches!(self.cursor.token, Token::OpenAngle | Token::OpenParen) {
            return self.bindings(Parser::definition);
        }
        let opened = self.cursor.span;
        let is_bracketed = self.cursor.peek() == Token::OpenAngle && self.cursor.eat(Token::OpenParen);
        let mut members = Vec::new();
        while members.is_empty() || self.cursor.eat(Token::Bar) {
            let start = self.cursor.span;
            self.expect(Token::OpenAngle, if members.is_empty() { "a name" } else { "a declaration" })?;
            members.push(self.definition()?);
            if self.cursor.token == Token::Comma {
                return Err(self.cursor.unexpected("`>`", Some(start), Some(hints::PAIR_IN_DEF)));
            }
            self.close(Token::CloseAngle, "`>`", start)?;
        }
        if is_bracketed {
            self.close(Token::CloseParen, "`|` or `)`", opened)?;
        }
        Ok(self.program.bind(members))
    }

    fn definition(&mut self) -> Parsed<Binding> {
        let name = self.binder(NameKind::Defined)?;
        let mut binding = self.binding(name, self.program.names[name].span)?;
        self.program.names[name].annotation = binding.annotation.take();
        Ok(binding)
    }

    fn span(&self, term: TermId) -> Span {
        self.program.spans[term]
    }
}
