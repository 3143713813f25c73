//! The scopes of type variables.

use std::collections::BTreeSet;

use blue_typesystems::blue::term::Program;
use blue_typesystems::notation::{Field, Meaning, Variable, Written};
use blue_typesystems::text::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Parser;
use crate::persistent::Map;
use crate::text::lexer::{Token, is_greek_letter};
use crate::text::{Kind, Parsed, SyntaxErrorKind};

/// The spelling of a field variable that only pads its row.
const PADDING: &str = "";

pub(crate) fn is_padding(program: &Program, variable: Variable) -> bool {
    program.text(program.notation.variables[variable].spelling) == PADDING
}

pub(crate) type Variables = FxHashMap<Symbol, Variable>;

/// The type variables in scope, by how far they reach.
#[derive(Default)]
pub(crate) struct TypeScope {
    file: Variables,
    pub item: Variables,
    pub annotation: Variables,
    /// The names without a quote that a `forall` or a `mu` of the current annotation binds.
    pub unquoted: FxHashSet<Symbol>,
    abstracts: Map<Symbol, Variable>,
    /// What a new variable of the current annotation means. In an abbreviation none may be new.
    pub newcomers: Option<Meaning>,
    /// In a judgement, a variable is fixed unless a `forall` lists it.
    pub is_in_judgement: bool,
    /// What the `forall`s of the current scheme list.
    pub listed: FxHashSet<Symbol>,
    kinds: FxHashMap<Variable, Kind>,
    /// The variables of the `mu` types being read.
    pub unfinished: FxHashSet<Variable>,
}

impl TypeScope {
    pub fn has_unknowns(&self) -> bool {
        !self.item.is_empty()
    }

    /// Whether the scheme that is being read has a `forall`, and nothing binds this variable.
    fn is_left_free(&self, spelling: Symbol) -> bool {
        let is_bound = self.listed.contains(&spelling)
            || self.annotation.contains_key(&spelling)
            || self.abstracts.contains_key(&spelling);
        self.newcomers == Some(Meaning::Quantified) && !self.is_in_judgement && !self.listed.is_empty() && !is_bound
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
    /// Whether a type variable stands here: `'a`, a name that is bound as one, or a Greek letter that names no type.
    pub(crate) fn at_type_variable(&self) -> bool {
        if self.cursor.token != Token::Name || self.cursor.text().starts_with('`') {
            return self.cursor.token == Token::TypeVariable;
        }
        let name = self.cursor.spelling();
        let is_bound = !self.types.unquoted.is_empty()
            && self.program.symbols.get(&name).is_some_and(|it| self.types.unquoted.contains(&it));
        let is_function = || self.reads_inequalities() && self.cursor.peek() == Token::OpenParen;
        is_bound || (is_greek_letter(&name) && !self.at_known_type() && !is_function())
    }

    /// After `forall` or `mu`, any name is a type variable.
    pub(crate) fn admit_unquoted(&mut self) {
        if self.cursor.token == Token::Name {
            let spelling = self.variable_spelling();
            self.types.unquoted.insert(spelling);
        }
    }

    /// `forall 'a.` and then `body`, in whose annotations the variable is rigid.
    pub(crate) fn with_abstract_variable<R>(&mut self, body: fn(&mut Self) -> Parsed<R>) -> Parsed<(Variable, R)> {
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

    /// Ends the scope of a variable that [`Parser::parameter`] bound.
    pub(crate) fn unbind(&mut self, variable: Variable, hidden: Option<Variable>) {
        let spelling = self.program.notation.variables[variable].spelling;
        if self.types.annotation.get(&spelling) == Some(&variable) {
            self.types.annotation.remove(&spelling);
        }
        self.types.annotation.extend(hidden.map(|hidden| (spelling, hidden)));
    }

    pub(crate) fn variable_spelling(&mut self) -> Symbol {
        let name = self.cursor.spelling();
        self.program.symbols.get_or_intern(name.strip_prefix('\'').unwrap_or(&name))
    }

    /// Binds the variable of an abbreviation, a `mu` or an `as`, and gives the one that it hides.
    pub(crate) fn parameter(&mut self) -> Parsed<(Variable, Option<Variable>)> {
        if !self.at_type_variable() {
            return Err(self.unexpected("a type variable"));
        }
        let spelling = self.variable_spelling();
        let variable = self.program.notation.variable(spelling, self.cursor.advance(), Meaning::Parameter);
        self.types.kinds.insert(variable, Kind::Type);
        Ok((variable, self.types.annotation.insert(spelling, variable)))
    }

    pub(crate) fn variable(&mut self, here: Kind) -> Parsed<Variable> {
        let span = self.cursor.span;
        if here != Kind::Type && self.rules.subtyping {
            return Err(SyntaxErrorKind::RowWithSubtyping.at(span));
        }
        let variable = self.variable_of_any_kind()?;
        match *self.types.kinds.entry(variable).or_insert(here) {
            before if before == here => Ok(variable),
            before => {
                Err(SyntaxErrorKind::MixedKinds { here, before, first: self.program.notation.variables[variable].span }
                    .at(span))
            }
        }
    }

    pub(crate) fn variable_of_any_kind(&mut self) -> Parsed<Variable> {
        let (mut weak, mut spelling) = (self.cursor.text().starts_with("'_"), self.variable_spelling());
        // In the report's `∀α.(β → α)`, β is one unknown type.
        if self.cursor.token == Token::Name && self.types.is_left_free(spelling) {
            (weak, spelling) = (true, self.program.symbols.get_or_intern(format!("_{}", self.cursor.spelling())));
        }
        let span = self.cursor.advance();
        let types = &mut self.types;
        if let Some(&rigid) = types.abstracts.get(&spelling) {
            types.annotation.entry(spelling).or_insert(rigid);
        }
        let (scope, meaning) = match types.newcomers {
            _ if types.annotation.contains_key(&spelling) => (&mut types.annotation, Meaning::Parameter),
            None => {
                return Err(SyntaxErrorKind::Unbound { noun: "type variable", suggestion: None, hint: None }.at(span));
            }
            Some(_) if types.is_in_judgement && !types.listed.contains(&spelling) => (&mut types.item, Meaning::Fixed),
            Some(_) if weak => (&mut types.file, Meaning::Weak),
            Some(Meaning::Unknown) => (&mut types.item, Meaning::Unknown),
            Some(meaning) => (&mut types.annotation, meaning),
        };
        Ok(*scope.entry(spelling).or_insert_with(|| self.program.notation.variable(spelling, span, meaning)))
    }
}
