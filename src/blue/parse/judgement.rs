//! `Γ ⊢ P : τ`, in place of the process of a file.

use blue_typesystems::blue::term::{Judgement, Name, NameKind, Term};
use blue_typesystems::notation::Meaning;

use crate::calculus::parser::Parser;
use crate::text::lexer::Token;
use crate::text::{Parsed, SyntaxErrorKind};

impl Parser<'_> {
    /// No process starts as a judgement does. A context that ends in a comma is the start of one, too, and
    /// so is one with a character that is not read, which may stand for the `⊢`.
    pub(super) fn at_judgement(&self) -> bool {
        match self.cursor.token {
            Token::Turnstile | Token::Empty => true,
            Token::Name if matches!(self.cursor.peek(), Token::Colon | Token::Comma | Token::Turnstile) => {
                self.cursor.ahead().any(|token| matches!(token, Token::Turnstile | Token::Invalid))
                    || self.cursor.ahead().last() == Some(Token::Comma)
            }
            _ => false,
        }
    }

    pub(super) fn judgement(&mut self) -> Parsed<()> {
        let start = self.cursor.span;
        self.types.is_in_judgement = true;
        let context = self.context()?;
        self.expect(Token::Turnstile, "`,` or `⊢`")?;
        self.refuse_subscript(&context)?;
        let process = self.process()?;
        self.expect(Token::Colon, "`:` and the type that the judgement claims")?;
        let claim = self.scheme(true)?;
        let span = self.cursor.since(start);
        let has_fixed_variable = self.program.notation.variables.iter().any(|info| info.meaning == Meaning::Fixed);
        if self.rules.subtyping && (has_fixed_variable || claim.generic) {
            let rule = "in `sub`, a judgement has type variables only under a `forall` of its context";
            return Err(SyntaxErrorKind::Malformed(rule).at(span));
        }
        let annotated = self.cursor.since(self.span(process));
        self.program.process = Some(self.program.term(Term::Annotated(process, claim.body), annotated));
        self.program.judgement = Some(Judgement { context, process, claim, span });
        Ok(())
    }

    /// Each `name : scheme` is a `val` item.
    fn context(&mut self) -> Parsed<Vec<Name>> {
        let mut context = Vec::new();
        let mut more = !self.cursor.eat(Token::Empty) && self.cursor.token != Token::Turnstile;
        while more {
            let name = self.binder(NameKind::Free)?;
            self.expect(Token::Colon, "`:` and a type, as a context lists each name with its type")?;
            self.program.names[name].annotation = Some(self.scheme(false)?);
            self.vals.push((self.program.groups.len(), name));
            context.push(name);
            more = self.cursor.eat(Token::Comma);
        }
        Ok(context)
    }

    /// The report writes its system on the turnstile, where it would read as a name.
    fn refuse_subscript(&self, context: &[Name]) -> Parsed<()> {
        let is_attached = self.cursor.span.start == self.cursor.previous.end;
        let mut cursor = self.cursor.clone();
        cursor.eat(Token::Forall);
        let word = cursor.text();
        let is_system = word == "_" || matches!(word.trim_start_matches('_'), "B" | "D" | "M" | "ʙ" | "ᴅ" | "ᴍ");
        if is_attached && is_system && context.iter().all(|&name| self.program.spelling(name) != word) {
            let rule = "`⊢` takes no subscript; choose the system with `--system`, as in `--system m`";
            return Err(SyntaxErrorKind::Malformed(rule).at(self.cursor.span));
        }
        Ok(())
    }
}
