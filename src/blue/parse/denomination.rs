//! `<p |-> [l = P]>`, the shorthand for an encoded object. Each `P` is a function of self.
//!
//! It is read as the paper's cell, applied to the methods:
//!
//! ```text
//! (def copy = \x̃. new q. Fobj(q) x̃ | reply q in Fobj(p)) P̃
//! Fobj(p) = def again = \x̃. <p <= R(p)> in again
//! ```

use blue_typesystems::blue::term::{Binding, Name, NameKind, Term, TermId};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use crate::calculus::parser::Parser;
use crate::text::lexer::Token;
use crate::text::{MOST_MENTIONS, Parsed, SyntaxErrorKind};

impl Parser<'_> {
    /// What follows the `<` at `start`.
    pub(super) fn denomination(&mut self, start: Span) -> Parsed<TermId> {
        let (subject, place) = self.word("a name")?;
        let arrow = self.cursor.advance();
        if !self.rules.subtyping && !self.rules.any_system {
            return Err(SyntaxErrorKind::NeedsSubtyping.at(arrow));
        }
        let opened = self.cursor.span;
        self.expect(Token::OpenBracket, r"the methods, as in `[l = \self. P]`")?;
        let (mut labels, mut methods, mut seen) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut more = self.cursor.token != Token::CloseBracket;
        while more {
            let (label, span) = self.label()?;
            if let first @ Some(_) = seen.insert(label, span) {
                return Err(SyntaxErrorKind::Duplicate { noun: "method", first }.at(span));
            }
            self.expect(Token::Equal, "`=`")?;
            labels.push(label);
            methods.push(self.process()?);
            more = self.cursor.eat(Token::Comma);
        }
        self.close(Token::CloseBracket, "`,` or `]`", opened)?;
        self.close(Token::CloseAngle, "`>`", start)?;
        let span = self.cursor.since(start);
        self.mentions += labels.len().pow(2);
        if self.mentions > MOST_MENTIONS + span.end as usize {
            return Err(SyntaxErrorKind::TooManyMethods.at(place));
        }
        let mut cell = Cell { parser: self, subject, labels, state: Vec::new(), span };
        let function = cell.function(place);
        Ok(methods.into_iter().fold(function, |function, method| cell.add(Term::Apply(function, method))))
    }
}

struct Cell<'a, 's> {
    parser: &'a mut Parser<'s>,
    subject: Symbol,
    labels: Vec<Symbol>,
    /// x̃, a variable for each method.
    state: Vec<Symbol>,
    span: Span,
}

impl Cell<'_, '_> {
    fn function(&mut self, place: Span) -> TermId {
        self.state = (1..=self.labels.len()).map(|index| self.own(&format!("x{index}"))).collect();
        let (copy, q) = (self.own("copy"), self.own("q"));
        let cell = self.fobj(q, self.span);
        let cell = self.applied(cell, None);
        let both = self.with_reply(cell, q);
        let reference = self.binder(q, NameKind::Restricted);
        let restricted = self.add(Term::New(reference, both));
        let original = self.fobj(self.subject, place);
        self.define(copy, restricted, original)
    }

    fn fobj(&mut self, p: Symbol, place: Span) -> TermId {
        let (again, record) = (self.own("again"), self.record(p));
        let binding = Binding { replicated: false, ..Binding::plain(self.parser.occurrence(p, place), place, record) };
        let bindings = self.parser.program.bind([binding]);
        let (declaration, body) = (self.add(Term::Declare(bindings)), self.name(again));
        self.define(again, declaration, body)
    }

    /// R(p): `[get_l = again x̃ | x p, put_l = \y. again x̃{x ← y} | reply p, clone = again x̃ | copy x̃]`
    fn record(&mut self, p: Symbol) -> TermId {
        let (mut record, y) = (self.add(Term::EmptyRecord), self.own("y"));
        for index in 0..self.labels.len() {
            let label = self.parser.program.text(self.labels[index]).to_owned();
            let (cell, method, this) = (self.call("again", None), self.name(self.state[index]), self.name(p));
            let invoked = self.add(Term::Apply(method, this));
            let get = self.add(Term::Parallel(cell, invoked));
            record = self.extend(record, &format!("get_{label}"), get);
            let updated = self.call("again", Some((index, y)));
            let replied = self.with_reply(updated, p);
            let put = self.lambda(y, replied);
            record = self.extend(record, &format!("put_{label}"), put);
        }
        let (cell, copy) = (self.call("again", None), self.call("copy", None));
        let clone = self.add(Term::Parallel(cell, copy));
        self.extend(record, "clone", clone)
    }

    /// `def name = \x̃. value in body`
    fn define(&mut self, name: Symbol, value: TermId, body: TermId) -> TermId {
        let function = self.state.clone().into_iter().rfold(value, |inner, variable| self.lambda(variable, inner));
        let binding = Binding::plain(self.binder(name, NameKind::Defined), self.span, function);
        let bindings = self.parser.program.bind([binding]);
        self.add(Term::Define(bindings, body))
    }

    fn call(&mut self, function: &str, replaced: Option<(usize, Symbol)>) -> TermId {
        let function = self.own(function);
        let function = self.name(function);
        self.applied(function, replaced)
    }

    /// `function x̃`, with perhaps another name at one position.
    fn applied(&mut self, function: TermId, replaced: Option<(usize, Symbol)>) -> TermId {
        (0..self.state.len()).fold(function, |function, index| {
            let argument = self.name(replaced.filter(|it| it.0 == index).map_or(self.state[index], |it| it.1));
            self.add(Term::Apply(function, argument))
        })
    }

    /// `process | reply name`
    fn with_reply(&mut self, process: TermId, name: Symbol) -> TermId {
        let name = self.name(name);
        let reply = self.add(Term::Reply(name));
        self.add(Term::Parallel(process, reply))
    }

    fn extend(&mut self, record: TermId, label: &str, value: TermId) -> TermId {
        let label = self.parser.program.symbols.get_or_intern(label);
        self.add(Term::Extend(record, label, value))
    }

    fn lambda(&mut self, variable: Symbol, body: TermId) -> TermId {
        let variable = self.binder(variable, NameKind::Variable);
        self.add(Term::Lambda(variable, body))
    }

    /// A spelling for a binder of the cell. The subject is the only name that it could capture.
    fn own(&mut self, stem: &str) -> Symbol {
        let symbols = &mut self.parser.program.symbols;
        let spelling = symbols.get_or_intern(stem);
        if spelling == self.subject { symbols.get_or_intern(format!("{stem}'")) } else { spelling }
    }

    fn binder(&mut self, spelling: Symbol, kind: NameKind) -> Name {
        self.parser.program.name(spelling, self.span, kind)
    }

    fn name(&mut self, spelling: Symbol) -> TermId {
        let name = self.parser.occurrence(spelling, self.span);
        self.add(Term::Name(name))
    }

    fn add(&mut self, term: Term) -> TermId {
        self.parser.program.term(term, self.span)
    }
}
