//! Parses types, and resolves their variables and constructors.

use std::collections::BTreeSet;
use std::mem::take;

use blue_typesystems::notation::{Constructor, ConstructorInfo, Field, Meaning, Scheme, TypeId, Variable, Written};
use blue_typesystems::term::{Program, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::Parser;
use super::objects::object_type;
use crate::persistent::Map;
use crate::syntax::lexer::Token;
use crate::syntax::pi::Slip;
use crate::syntax::{Hint, Kind, Parsed, What, nearest};

/// Abstract types that need no `type` item, with their arities.
const PREDECLARED: [(&str, usize); 3] = [("nil", 0), ("list", 1), ("map", 2)];

/// The spelling of a field variable that only pads its row.
pub(super) const PADDING: &str = "";

type Variables = FxHashMap<Symbol, Variable>;

/// The type variables in scope, by how far they reach.
#[derive(Default)]
pub(super) struct TypeScope {
    file: Variables,
    item: Variables,
    annotation: Variables,
    abstracts: Map<Symbol, Variable>,
    /// What a new variable of the current annotation means. In an abbreviation none may be new.
    newcomers: Option<Meaning>,
    kinds: FxHashMap<Variable, Kind>,
    /// The variables of the `mu` types being read.
    unfinished: FxHashSet<Variable>,
}

impl TypeScope {
    pub fn has_unknowns(&self) -> bool {
        !self.item.is_empty()
    }

    pub fn end_item(&mut self) {
        self.item = Variables::default();
    }

    /// Gives all records with one row variable the same labels. A label that a record leaves out
    /// belongs to its row, so it gets a field variable that all such records share.
    pub fn pad_rows(&self, program: &mut Program) {
        let notation = &mut program.notation;
        let mut labels: FxHashMap<Variable, BTreeSet<Symbol>> = FxHashMap::default();
        for written in &notation.types {
            if let Written::Record(fields, Some(row)) = written {
                labels.entry(*row).or_default().extend(fields.iter().map(|&(label, _)| label));
            }
        }
        let spelling = program.symbols.get_or_intern(PADDING);
        let mut padding: FxHashMap<(Variable, Symbol), Variable> = FxHashMap::default();
        for written in &mut notation.types {
            let Written::Record(fields, Some(row)) = written else { continue };
            let own: BTreeSet<Symbol> = fields.iter().map(|&(label, _)| label).collect();
            for &label in labels[row].difference(&own) {
                let mut info = notation.variables[*row];
                info.spelling = spelling;
                let variable = *padding.entry((*row, label)).or_insert_with(|| notation.variables.push(info));
                fields.push((label, Field::Either(variable)));
            }
        }
    }
}

impl Parser<'_> {
    /// A type whose variables are all quantified, whether or not a `forall` lists them. That of a
    /// `def` may leave parts to inference: `_`, and the variables that `some` lists.
    pub(super) fn scheme(&mut self, may_be_partial: bool) -> Parsed<Scheme> {
        let start = self.cursor.span;
        if self.at_binder(&["some"]) {
            self.cursor.advance();
            self.types.newcomers = Some(Meaning::Unknown);
            while self.cursor.token == Token::TypeVariable {
                let (spelling, variable) = (self.variable_spelling(), self.variable(Kind::Type)?);
                self.types.annotation.insert(spelling, variable);
            }
            self.expect(Token::Dot, "`.` or another type variable")?;
        }
        while self.at_forall() {
            self.cursor.advance();
            self.expect(Token::TypeVariable, "a type variable")?;
            while self.cursor.eat(Token::TypeVariable) {}
            self.expect(Token::Dot, "`.` or another type variable")?;
        }
        let first = self.program.notation.variables.next_idx();
        let body = self.whole_type(Some(Meaning::Quantified))?;
        let generic = self.program.notation.variables[first..].iter().any(|info| info.meaning == Meaning::Quantified);
        let notation = &self.program.notation;
        let is_inferred =
            |variable: Variable| matches!(notation.variables[variable].meaning, Meaning::Unknown | Meaning::Anonymous);
        let partial = notation.variables_of(body).into_iter().any(is_inferred);
        if partial && !may_be_partial {
            return Err(What::Malformed("only the scheme of a `def` can leave a part to inference")
                .at(self.cursor.since(start)));
        }
        Ok(Scheme { body, generic, partial })
    }

    pub(super) fn at_forall(&self) -> bool {
        self.cursor.token == Token::Forall || self.at_binder(&["forall"])
    }

    /// `forall 'a.` and then `body`, in whose annotations the variable is rigid.
    pub(super) fn with_abstract_variable<R>(&mut self, body: fn(&mut Self) -> Parsed<R>) -> Parsed<(Variable, R)> {
        self.cursor.advance();
        let (variable, _) = self.parameter()?;
        self.types.annotation.clear();
        self.expect(Token::Dot, "`.`")?;
        let info = &mut self.program.notation.variables[variable];
        info.meaning = Meaning::Abstract;
        let inside = self.types.abstracts.update(info.spelling, variable);
        let outside = std::mem::replace(&mut self.types.abstracts, inside);
        let body = body(self)?;
        self.types.abstracts = outside;
        Ok((variable, body))
    }

    /// A type whose variables each stand for some type.
    pub(in crate::syntax) fn annotation(&mut self) -> Parsed<TypeId> {
        self.whole_type(Some(Meaning::Unknown))
    }

    pub(in crate::syntax) fn type_item(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let mut parameters = SmallVec::new();
        let opened = self.cursor.span;
        let bracketed = self.cursor.eat(Token::OpenParen);
        while if parameters.is_empty() {
            bracketed || self.cursor.token == Token::TypeVariable
        } else {
            bracketed && self.cursor.eat(Token::Comma)
        } {
            let (parameter, hidden) = self.parameter()?;
            if let Some(hidden) = hidden {
                let first = Some(self.program.notation.variables[hidden].span);
                return Err(What::Duplicate { noun: "type parameter", first }.at(self.cursor.previous));
            }
            parameters.push(parameter);
        }
        if bracketed {
            self.close(Token::CloseParen, "`,` or `)`", opened)?;
        }
        let (spelling, span) = self.type_name()?;
        if let Some(&other) = self.constructors.get(&spelling) {
            let first = self.program.notation.constructors[other].span;
            self.objections.push(*What::Duplicate { noun: "type", first }.at(span));
        }
        let expansion = if self.cursor.eat(Token::Equal) { Some(self.whole_type(None)?) } else { None };
        self.types.annotation = Variables::default();
        let info = ConstructorInfo { spelling, parameters, expansion, span: Some(span) };
        self.constructors.insert(spelling, self.program.notation.constructors.push(info));
        Ok(())
    }

    fn whole_type(&mut self, newcomers: Option<Meaning>) -> Parsed<TypeId> {
        self.types.newcomers = newcomers;
        let written = self.aliased()?;
        drop(take(&mut self.types.annotation));
        Ok(written)
    }

    fn at_binder(&self, words: &[&str]) -> bool {
        self.cursor.token == Token::Name
            && words.contains(&self.cursor.text())
            && self.cursor.peek() == Token::TypeVariable
    }

    /// `t as 'a`
    fn aliased(&mut self) -> Parsed<TypeId> {
        let (start, first_variable) = (self.cursor.span, self.program.notation.variables.next_idx());
        let body = self.arrow()?;
        if !self.at_binder(&["as"]) {
            return Ok(body);
        }
        self.cursor.advance();
        let spelling = self.variable_spelling();
        let inside = self.types.annotation.get(&spelling).or(self.types.item.get(&spelling)).copied();
        let Some(variable) = inside.filter(|&variable| variable >= first_variable) else {
            let (variable, _) = self.parameter()?;
            return Ok(self.written(Written::Named(variable, body), start));
        };
        self.variable(Kind::Type)?;
        self.program.notation.variables[variable].meaning = Meaning::Parameter;
        self.types.item.remove(&spelling);
        self.types.annotation.insert(spelling, variable);
        self.recursive(variable, body, start)
    }

    fn arrow(&mut self) -> Parsed<TypeId> {
        self.nested(|parser| {
            let start = parser.cursor.span;
            if parser.at_binder(&["mu", "μ"]) {
                return parser.mu();
            }
            let mut factors: SmallVec<[TypeId; 2]> = smallvec![parser.applied()?];
            while parser.cursor.eat(Token::Star) {
                factors.push(parser.applied()?);
            }
            let left = match factors[..] {
                [only] => only,
                _ => parser.written(Written::Apply(Constructor::TUPLE, factors), start),
            };
            if !parser.cursor.eat(Token::Arrow) {
                return Ok(left);
            }
            let right = parser.arrow()?;
            Ok(parser.written(Written::Apply(Constructor::ARROW, smallvec![left, right]), start))
        })
    }

    fn mu(&mut self) -> Parsed<TypeId> {
        let start = self.cursor.advance();
        let (variable, hidden) = self.parameter()?;
        self.expect(Token::Dot, "`.`")?;
        self.types.unfinished.insert(variable);
        let body = self.arrow()?;
        self.types.unfinished.remove(&variable);
        self.unbind(variable, hidden);
        self.recursive(variable, body, start)
    }

    fn recursive(&mut self, variable: Variable, body: TypeId, start: Span) -> Parsed<TypeId> {
        let span = self.cursor.since(start);
        match self.program.notation.types[body] {
            _ if !self.rules.recursive_types => Err(What::RecursiveType.at(span)),
            Written::Variable(bare) if bare == variable || self.types.unfinished.contains(&bare) => {
                Err(What::NotContractive.at(span))
            }
            _ => Ok(self.written(Written::Named(variable, body), start)),
        }
    }

    /// An atom and the constructors that follow it: `int list list`.
    fn applied(&mut self) -> Parsed<TypeId> {
        let start = self.cursor.span;
        let mut ty = self.type_atom()?;
        while self.at_constructor() {
            ty = self.construct(smallvec![ty], start)?;
        }
        Ok(ty)
    }

    /// Whether a constructor follows its arguments. In π, an unknown word is rather the start of a process.
    fn at_constructor(&self) -> bool {
        let is_known = || {
            self.program
                .symbols
                .get(self.cursor.text().trim_matches('`'))
                .is_some_and(|it| self.constructors.contains_key(&it))
        };
        self.cursor.token.is_type_name() && !self.at_binder(&["as"]) && (self.channels.is_empty() || is_known())
    }

    /// `r(t)`, `w(t)`, `b(t)` or a tuple, if one stands here. `r(t, u)` is `r((t, u))`.
    fn channel_or_tuple(&mut self) -> Parsed<Option<TypeId>> {
        let (start, names) = (self.cursor.span, &self.program.notation.constructors);
        let channel = self.channels.iter().copied().find(|&it| {
            self.program.text(names[it].spelling) == self.cursor.text() && self.cursor.peek() == Token::OpenParen
        });
        if channel.is_some() {
            self.cursor.advance();
        } else if self.channels.is_empty() || self.cursor.token != Token::OpenParen {
            return Ok(None);
        }
        let opened = self.cursor.span;
        let parts = if self.cursor.peek() == Token::CloseParen {
            (0..2).for_each(|_| _ = self.cursor.advance());
            SmallVec::new()
        } else {
            self.type_arguments()?
        };
        let inner = match parts[..] {
            [only] => only,
            [_, ..] if channel.is_none() && self.at_constructor() => self.construct(parts, start)?,
            _ => self.written(Written::Apply(Constructor::TUPLE, parts), opened),
        };
        Ok(Some(channel.map_or(inner, |channel| self.written(Written::Apply(channel, smallvec![inner]), start))))
    }

    fn type_atom(&mut self) -> Parsed<TypeId> {
        if let Some(ty) = self.channel_or_tuple()? {
            return Ok(ty);
        }
        let start = self.cursor.span;
        match self.cursor.token {
            Token::TypeVariable => {
                let variable = self.variable(Kind::Type)?;
                Ok(self.written(Written::Variable(variable), start))
            }
            Token::OpenBracket => self.record_type(),
            Token::OpenParen => match self.type_arguments()? {
                arguments if arguments.len() == 1 => Ok(arguments[0]),
                arguments => self.construct(arguments, start),
            },
            Token::Name if self.cursor.text() == "_" => {
                let (spelling, span) = self.take_word();
                if self.types.newcomers.is_none() {
                    return Err(What::Unbound { noun: "type variable", suggestion: None, hint: None }.at(span));
                }
                let variable = self.program.notation.variable(spelling, span, Meaning::Anonymous);
                Ok(self.written(Written::Variable(variable), start))
            }
            Token::Name if self.cursor.text() == "Obj" && self.cursor.peek() == Token::OpenParen => self.object(),
            _ if self.at_forall() => Err(self.cursor.unexpected("a type", None, Some(Hint::SchemePlace))),
            Token::Name if self.cursor.text() == "Reply" && self.cursor.peek() == Token::OpenParen => {
                self.cursor.advance();
                let arguments = self.type_arguments()?;
                self.apply(Constructor::REPLY, arguments, start, start)
            }
            token if token.is_type_name() && self.reads_inequalities() => {
                let (spelling, span) = self.type_name()?;
                let has_arguments = self.cursor.token == Token::OpenParen;
                let arguments = if has_arguments { self.type_arguments()? } else { SmallVec::new() };
                self.construct_named(spelling, span, None, arguments, start)
            }
            token if token.is_type_name() => self.construct(SmallVec::new(), start),
            _ => Err(self.cursor.unexpected("a type", None, None)),
        }
    }

    /// `Obj('s. [l: t])`, or `Obj([l: t])`.
    fn object(&mut self) -> Parsed<TypeId> {
        let (spelling, start) = self.take_word();
        if !self.rules.recursive_types {
            return Err(What::RecursiveType.at(start));
        }
        let opened = self.cursor.advance();
        let (own, hidden) = if self.cursor.token == Token::TypeVariable {
            let bound = self.parameter()?;
            self.expect(Token::Dot, "`.`")?;
            bound
        } else {
            (self.program.notation.variable(spelling, start, Meaning::Parameter), None)
        };
        if self.cursor.token != Token::OpenBracket {
            return Err(self.unexpected("the methods, as in `[l: t]`"));
        }
        let record = self.nested(Parser::record_type)?;
        self.unbind(own, hidden);
        self.close(Token::CloseParen, "`)`", opened)?;
        let Written::Record(fields, _) = &self.program.notation.types[record] else { return Ok(record) };
        let methods: Vec<_> = fields
            .iter()
            .filter_map(|&(label, field)| if let Field::Present(ty) = field { Some((label, ty)) } else { None })
            .collect();
        Ok(object_type(&mut self.program, own, &methods, Some(self.cursor.since(start))))
    }

    /// Ends the scope of a variable that [`Parser::parameter`] bound.
    fn unbind(&mut self, variable: Variable, hidden: Option<Variable>) {
        let spelling = self.program.notation.variables[variable].spelling;
        if self.types.annotation.get(&spelling) == Some(&variable) {
            self.types.annotation.remove(&spelling);
        }
        self.types.annotation.extend(hidden.map(|hidden| (spelling, hidden)));
    }

    fn type_arguments(&mut self) -> Parsed<SmallVec<[TypeId; 2]>> {
        let opened = self.cursor.advance();
        let mut arguments = smallvec![self.aliased()?];
        while self.cursor.eat(Token::Comma) {
            arguments.push(self.aliased()?);
        }
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(arguments)
    }

    /// A name, which may be qualified as in `Seq.node`.
    fn type_name(&mut self) -> Parsed<(Symbol, Span)> {
        let (mut spelling, mut span) =
            if self.cursor.token.is_type_name() { self.take_word() } else { self.word("the name of a type")? };
        let mut last = span;
        while self.cursor.slice(last).starts_with(char::is_uppercase)
            && !self.constructors.contains_key(&spelling)
            && (self.cursor.token, self.cursor.span.start) == (Token::Dot, last.end)
            && self.cursor.ahead().next().is_some_and(Token::is_label)
            && self.cursor.is_touched()
        {
            self.cursor.advance();
            last = self.cursor.advance();
            span = span.to(last);
            spelling = self.program.symbols.get_or_intern(self.cursor.slice(span));
        }
        Ok((spelling, span))
    }

    fn construct(&mut self, arguments: SmallVec<[TypeId; 2]>, start: Span) -> Parsed<TypeId> {
        let hint = if self.channels.is_empty() {
            self.cursor.starts_line().then_some(Hint::Separator)
        } else {
            Some(Hint::Pi(Slip::Types))
        };
        let (spelling, span) = self.type_name()?;
        self.construct_named(spelling, span, hint, arguments, start)
    }

    fn construct_named(
        &mut self,
        spelling: Symbol,
        span: Span,
        hint: Option<Hint>,
        arguments: SmallVec<[TypeId; 2]>,
        start: Span,
    ) -> Parsed<TypeId> {
        if let Some(&constructor) = self.constructors.get(&spelling) {
            return self.apply(constructor, arguments, span, start);
        }
        let text = self.program.text(spelling);
        match PREDECLARED.into_iter().find(|&(name, _)| name == text) {
            Some((name, arity)) => {
                let constructor = self.program.notation.built_in(&mut self.program.symbols, name, arity);
                self.constructors.insert(spelling, constructor);
                self.apply(constructor, arguments, span, start)
            }
            None if self.reads_inequalities() => {
                let constructor = self.introduce(spelling, span, arguments.len());
                self.apply(constructor, arguments, span, start)
            }
            None => {
                let known = self.constructors.keys().map(|&known| self.program.text(known));
                let suggestion = nearest(text, known.chain(PREDECLARED.map(|(name, _)| name)));
                Err(What::Unbound { noun: "type", suggestion, hint }.at(span))
            }
        }
    }

    fn apply(
        &mut self,
        constructor: Constructor,
        arguments: SmallVec<[TypeId; 2]>,
        name: Span,
        start: Span,
    ) -> Parsed<TypeId> {
        if constructor == Constructor::TOP && !self.rules.subtyping && !self.rules.any_system {
            return Err(What::NeedsSubtyping.at(name));
        }
        let expected = self.program.notation.constructors[constructor].parameters.len();
        if expected != arguments.len() {
            return Err(What::TypeArity { expected, found: arguments.len() }.at(name));
        }
        Ok(self.written(Written::Apply(constructor, arguments), start))
    }

    fn record_type(&mut self) -> Parsed<TypeId> {
        let start = self.cursor.advance();
        let rest = if self.cursor.token == Token::TypeVariable { Some(self.variable(Kind::Row)?) } else { None };
        let (mut fields, mut seen) = (Vec::new(), FxHashMap::default());
        let mut more =
            if rest.is_some() { self.cursor.eat(Token::Comma) } else { self.cursor.token != Token::CloseBracket };
        while more {
            let (label, span) = self.label()?;
            if let first @ Some(_) = seen.insert(label, span) {
                return Err(What::Duplicate { noun: "label", first }.at(span));
            }
            fields.push((label, self.field_type()?));
            more = self.cursor.eat(Token::Comma);
        }
        self.close(Token::CloseBracket, "`,` or `]`", start)?;
        Ok(self.written(Written::Record(fields, rest), start))
    }

    fn field_type(&mut self) -> Parsed<Field> {
        if !self.cursor.eat(Token::Question) {
            self.expect(Token::Colon, "`:` or `?`")?;
            Ok(Field::Present(self.aliased()?))
        } else if self.cursor.text() == "absent" {
            self.cursor.advance();
            Ok(Field::Absent)
        } else if self.cursor.token == Token::TypeVariable {
            Ok(Field::Either(self.variable(Kind::Field)?))
        } else {
            Err(self.unexpected("a field variable or `absent`"))
        }
    }

    fn variable_spelling(&mut self) -> Symbol {
        self.program.symbols.get_or_intern(&self.cursor.text()[1..])
    }

    /// Binds the variable of an abbreviation, a `mu` or an `as`, and gives the one that it hides.
    fn parameter(&mut self) -> Parsed<(Variable, Option<Variable>)> {
        if self.cursor.token != Token::TypeVariable {
            return Err(self.unexpected("a type variable"));
        }
        let spelling = self.variable_spelling();
        let variable = self.program.notation.variable(spelling, self.cursor.advance(), Meaning::Parameter);
        self.types.kinds.insert(variable, Kind::Type);
        Ok((variable, self.types.annotation.insert(spelling, variable)))
    }

    fn variable(&mut self, here: Kind) -> Parsed<Variable> {
        let (weak, spelling) = (self.cursor.text().starts_with("'_"), self.variable_spelling());
        let span = self.cursor.advance();
        if here != Kind::Type && self.rules.subtyping {
            return Err(What::RowWithSubtyping.at(span));
        }
        let types = &mut self.types;
        if let Some(&rigid) = types.abstracts.get(&spelling) {
            types.annotation.entry(spelling).or_insert(rigid);
        }
        let (scope, meaning) = match types.newcomers {
            _ if types.annotation.contains_key(&spelling) => (&mut types.annotation, Meaning::Parameter),
            None => return Err(What::Unbound { noun: "type variable", suggestion: None, hint: None }.at(span)),
            Some(_) if weak => (&mut types.file, Meaning::Weak),
            Some(Meaning::Unknown) => (&mut types.item, Meaning::Unknown),
            Some(meaning) => (&mut types.annotation, meaning),
        };
        let variable =
            *scope.entry(spelling).or_insert_with(|| self.program.notation.variable(spelling, span, meaning));
        match *types.kinds.entry(variable).or_insert(here) {
            before if before == here => Ok(variable),
            before => {
                Err(What::MixedKinds { here, before, first: self.program.notation.variables[variable].span }.at(span))
            }
        }
    }

    fn written(&mut self, written: Written, start: Span) -> TypeId {
        self.program.notation.add(written, Some(self.cursor.since(start)))
    }
}
