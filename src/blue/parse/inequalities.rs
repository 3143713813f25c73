//! Semi-unification problems: on each line, an inequality or an equation between two types.

use std::collections::BTreeMap;

use blue_typesystems::Constraint;
use blue_typesystems::blue::term::{Program, Term};
use blue_typesystems::notation::{Meaning, TypeId, Written};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::parser::{Parser, Rules};
use crate::text::lexer::Token;
use crate::text::{Parsed, SyntaxError, SyntaxErrorKind};

/// A problem that was read without error.
pub(crate) struct Inequalities {
    /// Holds the terms, in its notation.
    pub program: Program,
    /// The equations in order, then one constraint for each substitution, by number.
    pub constraints: Vec<Constraint>,
}

impl Inequalities {
    /// Where each line of a constraint stands.
    pub fn lines<'a>(&'a self, constraint: &'a Constraint) -> impl Iterator<Item = Span> + 'a {
        let spans = &self.program.notation.spans;
        constraint.sides.iter().filter_map(|&(left, right)| Some(spans[left]?.to(spans[right]?)))
    }
}

enum Relation {
    Equal,
    /// With the number of its substitution, if the line gives one.
    Instance(Option<usize>),
}

struct Line {
    span: Span,
    relation: Relation,
    sides: (TypeId, TypeId),
}

pub(crate) fn read(text: &str) -> Parsed<Inequalities> {
    let mut parser = Parser::new("", Rules::default());
    parser.program.notation.fresh_stem = Some(parser.program.symbols.get_or_intern("t"));
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in text.split(['\n', '\r']) {
        // The cursor ends where the line does, so no term runs on into the next.
        parser.cursor.restart(&text[..start + line.len()], start);
        if parser.cursor.token != Token::End {
            lines.push(parser.line().map_err(without_advice_on_programs)?);
        }
        start += line.len() + 1;
    }
    let mut program = parser.program;
    check_variables(&program)?;
    check_rows(&program)?;
    let stem = fresh_stem(&program);
    program.notation.fresh_stem = Some(program.symbols.get_or_intern(stem));
    let constraints = group(&mut program, &lines);
    Ok(Inequalities { program, constraints })
}

impl Parser<'_> {
    fn line(&mut self) -> Parsed<Line> {
        let start = self.cursor.span;
        let (left, relation, right) = (self.side()?, self.relation()?, self.side()?);
        if self.cursor.token != Token::End {
            return Err(self.unexpected("the end of the line"));
        }
        Ok(Line { span: self.cursor.since(start), relation, sides: (left, right) })
    }

    /// A term, whose span takes in its parentheses.
    fn side(&mut self) -> Parsed<TypeId> {
        let (start, term) = (self.cursor.span, self.annotation()?);
        self.program.notation.spans[term] = Some(self.cursor.since(start));
        Ok(term)
    }

    fn relation(&mut self) -> Parsed<Relation> {
        if self.cursor.eat(Token::Equal) {
            return Ok(Relation::Equal);
        }
        if !matches!(self.cursor.token, Token::Linear | Token::AtMost) {
            return Err(self.unexpected("`<=` or `=`"));
        }
        let sign = self.cursor.advance();
        if self.cursor.token != Token::Integer {
            return Ok(Relation::Instance(None));
        }
        let (digits, span) = (self.cursor.text(), self.cursor.advance());
        match digits.parse::<u32>() {
            _ if span.start != sign.end => {
                Err(SyntaxErrorKind::Malformed("the number of a substitution follows `<=` without a space").at(span))
            }
            Ok(number) => Ok(Relation::Instance(Some(number as usize))),
            Err(_) => {
                Err(SyntaxErrorKind::Malformed("the number of a substitution is from 0 to 4294967295, in digits")
                    .at(span))
            }
        }
    }
}

fn without_advice_on_programs(mut error: Box<SyntaxError>) -> Box<SyntaxError> {
    match &mut error.kind {
        SyntaxErrorKind::Expected { hint, .. } => *hint = None,
        what @ (SyntaxErrorKind::RecursiveType | SyntaxErrorKind::NotContractive) => {
            *what = SyntaxErrorKind::Malformed("a term is finite, so it cannot be recursive");
        }
        _ => {}
    }
    error
}

/// `_` and `'_a` have their meanings in programs only.
fn check_variables(program: &Program) -> Parsed<()> {
    program.notation.variables.iter().try_for_each(|info| match info.meaning {
        Meaning::Anonymous | Meaning::Weak => {
            Err(SyntaxErrorKind::Malformed("a variable is a quote and a name that starts with a letter").at(info.span))
        }
        _ => Ok(()),
    })
}

/// A row variable stands for the labels that its record leaves out, so those must always be the same.
fn check_rows(program: &Program) -> Parsed<()> {
    let mut labels_of = FxHashMap::default();
    for (written, span) in program.notation.types.iter().zip(&program.notation.spans) {
        let Written::Record(fields, Some(row)) = written else { continue };
        let labels: FxHashSet<Symbol> = fields.iter().map(|&(label, _)| label).collect();
        if *labels_of.entry(*row).or_insert_with(|| labels.clone()) != labels {
            let rule = "records with one row variable must list the same labels; `l?'f` lists one that may be absent";
            return Err(SyntaxErrorKind::Malformed(rule).at(span.unwrap_or_default()));
        }
    }
    Ok(())
}

/// `t`, or a run of them longer than any that a digit follows at the start of a variable.
fn fresh_stem(program: &Program) -> String {
    let names = program.notation.variables.iter().map(|info| program.text(info.spelling));
    let runs = names.filter_map(|name| {
        let rest = name.trim_start_matches('t');
        rest.starts_with(|next: char| next.is_ascii_digit()).then_some(name.len() - rest.len())
    });
    "t".repeat(runs.max().unwrap_or(0) + 1)
}

/// Gathers the lines of each substitution. One without a number takes the least that is free.
fn group(program: &mut Program, lines: &[Line]) -> Vec<Constraint> {
    let taken: FxHashSet<usize> = (lines.iter())
        .filter_map(|line| if let Relation::Instance(number) = line.relation { number } else { None })
        .collect();
    let mut free = (1..).filter(|number| !taken.contains(number));
    let (mut equations, mut inequalities) = (Vec::new(), BTreeMap::new());
    for line in lines {
        let place = program.term(Term::Unit, line.span);
        let Relation::Instance(number) = line.relation else {
            equations.push(Constraint { place, sides: vec![line.sides], substitution: None });
            continue;
        };
        let substitution = number.or_else(|| free.next());
        let shared = inequalities.entry(substitution).or_insert(Constraint { place, sides: Vec::new(), substitution });
        shared.sides.push(line.sides);
    }
    equations.into_iter().chain(inequalities.into_values()).collect()
}
