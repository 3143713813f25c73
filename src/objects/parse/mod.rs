//! The languages `obj`, `iobj` and `conc`. Their items and types are read by the shared parser.

mod term;

use blue_typesystems::blue::term::{Name, NameKind, Program};
use blue_typesystems::notation::{Constructor, TypeId};
use blue_typesystems::objects::ObjectCalculus::{self, Concurrent, Imperative};
use blue_typesystems::objects::{Expr, ExprId, Objects};
use blue_typesystems::text::{Span, Symbol};
use index_vec::IndexVec;

use crate::calculus::parser::{Parser, Rules};
use crate::calculus::scoped::{Scope, Scoped};
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxError, SyntaxErrorKind};

/// The words that no binder may take, besides Blue's keywords.
const RESERVED: &str = "let sigma ς true false not lt + - * ==";

/// Those that are reserved only from some calculus on.
const OPERATIONS: [(&str, ObjectCalculus); 5] = [
    ("clone", Imperative),
    ("acquire", Concurrent),
    ("release", Concurrent),
    ("locked", Concurrent),
    ("unlocked", Concurrent),
];

const FOREIGN_TYPE: &str = "the types are `[l: t]`, `int` and `bool`, and in conc `Mutex`, `Proc` and `mu 'a. t`";

/// Reads a file: items, `;;` and one term. Without a term the program is a `[]` with an empty span.
pub(crate) fn read(text: &str, calculus: ObjectCalculus) -> Parsed<Objects> {
    let mut reader = Reader::new(text, calculus);
    reader.file().map_err(|error| reader.explain(error))?;
    reader.finish()
}

/// Reads a text as [`Parser::two_types`] does.
pub(crate) fn read_two_types(text: &str, second: usize, calculus: ObjectCalculus) -> Parsed<(Program, [TypeId; 2])> {
    let mut reader = Reader::new(text, calculus);
    let types = reader.parser.two_types(text, second).map_err(|error| reader.explain(error))?;
    Ok((reader.finish()?.program, types))
}

pub(super) struct Reader<'s> {
    pub(super) parser: Parser<'s>,
    /// Its `program` is the parser's, once all is read.
    pub(super) objects: Objects,
    /// How deep a walk of each term must recurse.
    heights: IndexVec<ExprId, u32>,
    scope: Scope,
    /// How many bodies of methods are being read.
    pub(super) open_methods: usize,
}

impl<'s> Reader<'s> {
    fn new(text: &'s str, calculus: ObjectCalculus) -> Reader<'s> {
        let recursive_types = calculus == Concurrent;
        let mut parser = Parser::new(
            text,
            Rules { recursive_types, subtyping: true, only_known_types: true, braces: true, ..Rules::default() },
        );
        let Program { notation, symbols, .. } = &mut parser.program;
        notation.constructors[Constructor::TOP].spelling = symbols.get_or_intern("Proc");
        let mutex = notation.built_in(symbols, "Mutex", 0);
        let known = [Constructor::INT, Constructor::BOOL, Constructor::TOP, mutex];
        let known = &known[..if calculus == Concurrent { 4 } else { 2 }];
        parser.constructors = known.iter().map(|&it| (notation.constructors[it].spelling, it)).collect();
        let (program, terms, spans, firsts, levels, abbreviations) = <_>::default();
        let objects = Objects { calculus, program, terms, spans, firsts, levels, abbreviations, mutex };
        let (heights, scope, open_methods) = <_>::default();
        Reader { parser, objects, heights, scope, open_methods }
    }

    fn file(&mut self) -> Parsed<()> {
        self.items()?;
        if self.parser.cursor.token == Token::End {
            let nothing = self.add(Expr::Object([].into()), self.parser.cursor.previous)?;
            self.objects.spans[nothing] = Span::default();
            return Ok(());
        }
        self.term()?;
        while self.parser.cursor.eat(Token::Separator) {}
        self.expect(Token::End, "the end of the file after the term", None)
    }

    fn is_reserved(&self, word: &str) -> bool {
        RESERVED.split(' ').any(|reserved| reserved == word) || self.operations().any(|own| own == word)
    }

    pub(super) fn operations<'a>(&self) -> impl Iterator<Item = &'a str> {
        OPERATIONS.into_iter().filter(|&(_, first)| self.objects.calculus >= first).map(|(word, _)| word)
    }

    /// Refuses a construct unless the calculus is `first`, or one after it.
    pub(super) fn admit(&self, construct: &'static str, first: ObjectCalculus, place: Span) -> Parsed<()> {
        let own = self.objects.calculus;
        if own >= first { Ok(()) } else { Err(SyntaxErrorKind::OtherCalculus(construct, [own, first]).at(place)) }
    }

    fn finish(mut self) -> Parsed<Objects> {
        let own = [Constructor::INT, Constructor::BOOL, Constructor::TOP, self.objects.mutex];
        self.refuse_foreign_types(&own, FOREIGN_TYPE)?;
        let notation = &mut self.parser.program.notation;
        for constructor in notation.constructors.indices() {
            let info = &notation.constructors[constructor];
            if info.expansion.is_some() && info.parameters.is_empty() {
                self.objects.abbreviations.push((info.spelling, notation.base(constructor)));
            }
        }
        Ok(Objects { program: self.parser.program, levels: self.scope.levels, ..self.objects })
    }

    /// `x: type`, or `x` alone.
    fn binder(&mut self, kind: NameKind) -> Parsed<Name> {
        let (spelling, span) = self.word()?;
        let name = self.name(spelling, span, kind);
        if self.parser.cursor.token == Token::Colon { self.annotate(name).map(|()| name) } else { Ok(name) }
    }
}

impl<'s> Scoped<'s> for Reader<'s> {
    const AFTER_ITEMS: &'static str = "`;;` and a term";

    fn parts(&mut self) -> (&mut Parser<'s>, &mut Scope) {
        (&mut self.parser, &mut self.scope)
    }

    fn word(&mut self) -> Parsed<(Symbol, Span)> {
        if self.is_reserved(self.parser.cursor.text().trim_matches('`')) {
            return Err(self.parser.cursor.unexpected("a name", None, Some(Hint::KEYWORD)));
        }
        self.parser.word("a name")
    }

    fn explain_item(&self, start: Span, error: Box<SyntaxError>) -> Box<SyntaxError> {
        self.explain_unbound_type(start, error)
    }
}
