//! The languages `obj`, `iobj` and `conc`. Their items and types are read by Blue's parser.

pub(crate) mod print;
mod slips;
mod term;

use blue_typesystems::notation::{Constructor, Field, Meaning, Scheme, TypeId, Written};
use blue_typesystems::objects::ObjectCalculus::{self, Concurrent, Functional, Imperative};
use blue_typesystems::objects::{ExprId, Objects};
use blue_typesystems::term::{Name, NameKind, Program, Span, Symbol};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::slips::Slip;
pub(super) use self::term::infix;
use super::blue::{Parser, Rules};
use super::lexer::Token;
use super::{Hint, Language, Parsed, What};

/// The words that no binder may take, besides Blue's keywords.
const RESERVED: &str = "let sigma ς clone acquire release locked unlocked true false not lt + - * ==";

const FOREIGN_TYPE: &str = "the types are `[l: t]`, `int` and `bool`, and in conc `Mutex`, `Proc` and `mu 'a. t`";

impl From<ObjectCalculus> for Language {
    fn from(calculus: ObjectCalculus) -> Language {
        match calculus {
            Functional => Language::Obj,
            Imperative => Language::Iobj,
            Concurrent => Language::Conc,
        }
    }
}

/// Reads a file: items, `;;` and one term.
pub(crate) fn read(text: &str, calculus: ObjectCalculus) -> Parsed<Objects> {
    let mut reader = Reader::new(text, calculus);
    reader.file().map_err(|objection| reader.explain(objection))?;
    reader.finish()
}

/// Reads `type` items and a type, `;;`, and the same again.
pub(crate) fn read_two_types(text: &str, calculus: ObjectCalculus) -> Parsed<(Program, [TypeId; 2])> {
    let mut reader = Reader::new(text, calculus);
    let mut read = |end: Token| reader.parser.type_after_items(end).map_err(|objection| reader.explain(objection));
    let types = [read(Token::Separator)?, read(Token::End)?];
    Ok((reader.finish()?.program, types))
}

struct Reader<'s> {
    parser: Parser<'s>,
    /// Its `program` is the parser's, once all is read.
    objects: Objects,
    /// How deep a walk of each term must recurse.
    heights: IndexVec<ExprId, u32>,
    /// The binders in scope, innermost last: all of them, and those of each spelling.
    scope: Vec<Name>,
    binders: FxHashMap<Symbol, Vec<Name>>,
    /// How many bodies of methods are being read.
    open_methods: usize,
}

impl<'s> Reader<'s> {
    fn new(text: &'s str, calculus: ObjectCalculus) -> Reader<'s> {
        let recursive_types = calculus == Concurrent;
        let mut parser = Parser::new(text, Rules { recursive_types, subtyping: true, ..Rules::default() });
        let Program { notation, symbols, .. } = &mut parser.program;
        notation.constructors[Constructor::TOP].spelling = symbols.get_or_intern("Proc");
        let mutex = notation.built_in(symbols, "Mutex", 0);
        let known = [Constructor::INT, Constructor::BOOL, Constructor::TOP, mutex];
        let known = &known[..if calculus == Concurrent { 4 } else { 2 }];
        parser.constructors = known.iter().map(|&it| (notation.constructors[it].spelling, it)).collect();
        let (program, terms, spans, firsts, levels, abbreviations) = <_>::default();
        let objects = Objects { calculus, program, terms, spans, firsts, levels, abbreviations, mutex };
        let (heights, scope, binders, open_methods) = <_>::default();
        Reader { parser, objects, heights, scope, binders, open_methods }
    }

    fn file(&mut self) -> Parsed<()> {
        self.items()?;
        self.term()?;
        while self.parser.cursor.eat(Token::Separator) {}
        self.expect(Token::End, "the end of the file after the term", None)
    }

    /// Refuses a construct unless the calculus is `first`, or one after it.
    fn admit(&self, construct: &'static str, first: ObjectCalculus, place: Span) -> Parsed<()> {
        let own = self.objects.calculus;
        if own >= first { Ok(()) } else { Err(What::OtherCalculus(construct, [own, first]).at(place)) }
    }

    fn items(&mut self) -> Parsed<()> {
        let mut is_separated = true;
        loop {
            let (token, start) = (self.parser.cursor.token, self.parser.cursor.span);
            match token {
                Token::Separator => _ = self.parser.cursor.advance(),
                Token::Type => self.type_item().map_err(|objection| self.explain_item(start, objection))?,
                Token::Val => self.val_item().map_err(|objection| self.explain_item(start, objection))?,
                _ if is_separated => return Ok(()),
                _ => return Err(self.parser.cursor.unexpected("`;;` and a term", None, None)),
            }
            is_separated = token == Token::Separator;
        }
    }

    fn type_item(&mut self) -> Parsed<()> {
        self.parser.type_item()?;
        let notation = &mut self.parser.program.notation;
        let (constructor, info) =
            (notation.constructors.last_idx(), &notation.constructors[notation.constructors.last_idx()]);
        if info.expansion.is_none() {
            return Err(self.parser.cursor.unexpected("`=` and a type", None, None));
        }
        if info.parameters.is_empty() {
            self.objects
                .abbreviations
                .push((info.spelling, notation.add(Written::Apply(constructor, SmallVec::new()), None)));
        }
        Ok(())
    }

    fn val_item(&mut self) -> Parsed<()> {
        self.parser.cursor.advance();
        let name = self.binder(NameKind::Free)?;
        let info = self.parser.program.names[name];
        if let Some(other) = self.look_up(info.spelling) {
            let first = Some(self.parser.program.names[other].span);
            return Err(What::Duplicate { noun: "`val` for", first }.at(info.span));
        }
        self.bind(name);
        self.parser.program.free.push(name);
        Ok(())
    }

    /// Refuses the types that only Blue has.
    fn finish(mut self) -> Parsed<Objects> {
        let notation = &self.parser.program.notation;
        let is_own = |written: &Written| match written {
            Written::Variable(variable) => notation.variables[*variable].meaning == Meaning::Parameter,
            Written::Apply(constructor, _) => {
                [Constructor::INT, Constructor::BOOL, Constructor::TOP, self.objects.mutex].contains(constructor)
                    || notation.constructors[*constructor].expansion.is_some()
            }
            Written::Record(fields, _) => fields.iter().all(|field| matches!(field.1, Field::Present(_))),
            Written::Named(..) => true,
        };
        if let Some(foreign) = notation.types.position(|written| !is_own(written)) {
            return Err(What::Malformed(FOREIGN_TYPE).at(notation.spans[foreign].unwrap_or_default()));
        }
        let objection = self.parser.objections.pop();
        objection.map_or(Ok(Objects { program: self.parser.program, ..self.objects }), |it| Err(it.into()))
    }

    /// `x: type`. Only a variable may leave the type out.
    fn binder(&mut self, kind: NameKind) -> Parsed<Name> {
        if is_reserved(self.parser.cursor.text().trim_matches('`')) {
            return Err(self.parser.cursor.unexpected("a name", None, Some(Hint::Keyword)));
        }
        let (spelling, span) = self.parser.word("a name")?;
        let name = self.name(spelling, span, kind);
        if kind != NameKind::Variable || self.parser.cursor.token == Token::Colon {
            self.expect(Token::Colon, "`:` and its type", None)?;
            let body = self.parser.annotation()?;
            self.parser.program.names[name].annotation = Some(Scheme { body, generic: false, partial: false });
        }
        Ok(name)
    }

    fn name(&mut self, spelling: Symbol, span: Span, kind: NameKind) -> Name {
        self.objects.levels.push(self.scope.len());
        self.parser.program.name(spelling, span, kind)
    }

    fn bind(&mut self, name: Name) {
        self.scope.push(name);
        self.binders.entry(self.parser.program.names[name].spelling).or_default().push(name);
    }

    /// Ends the scope of the innermost binder.
    fn unbind(&mut self) {
        let spelling = self.scope.pop().map(|name| self.parser.program.names[name].spelling);
        spelling.and_then(|spelling| self.binders.get_mut(&spelling)?.pop());
    }

    fn look_up(&self, spelling: Symbol) -> Option<Name> {
        self.binders.get(&spelling)?.last().copied()
    }

    fn expect(&mut self, token: Token, expected: &'static str, opened: Option<Span>) -> Parsed<()> {
        if self.parser.cursor.eat(token) { Ok(()) } else { Err(self.parser.cursor.unexpected(expected, opened, None)) }
    }
}

fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}
