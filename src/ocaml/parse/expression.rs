//! Operators, and the constructs that end in an expression. Both wait on one stack for their last operand,
//! so a chain of them takes no recursion.

use blue_typesystems::ocaml::syntax::{
    Argument, Case, Expression, ExpressionKind as Kind, Item, Label, Let, LongName, OperatorBinding, Parameter,
    Pattern, PatternKind, Type, Word,
};
use blue_typesystems::text::Span;

use super::name::unqualified;
use super::token::Token;
use super::{Few, Parser};
use crate::ocaml::hints;
use crate::text::{Parsed, SyntaxErrorKind};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sequence,
    Assignment,
    Tuple,
    Disjunction,
    Conjunction,
    Comparison,
    Append,
    Cons,
    Sum,
    Product,
    Power,
    Sign,
}

/// An infix token's level, and the loosest level within its right operand.
fn infix(token: Token) -> Option<(Level, Level)> {
    let right = |level| (level, level);
    Some(match token {
        Token::Semicolon => right(Level::Sequence),
        Token::Assign => right(Level::Assignment),
        Token::Comma => right(Level::Tuple),
        Token::Disjunction => right(Level::Disjunction),
        Token::Conjunction => right(Level::Conjunction),
        Token::Comparison | Token::Equal => (Level::Comparison, Level::Append),
        Token::Append => right(Level::Append),
        Token::Cons => right(Level::Cons),
        Token::Sum | Token::Sign => (Level::Sum, Level::Product),
        Token::Product | Token::Star => (Level::Product, Level::Power),
        Token::Power => right(Level::Power),
        _ => return None,
    })
}

/// A construct that lacks only its last operand.
#[derive(Clone, Copy)]
pub(super) struct Pending<'a> {
    start: Span,
    /// The loosest operator that the operand can hold.
    holds: Level,
    head: Head<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Head<'a> {
    Infix(&'a Expression<'a>, Word),
    Cons(&'a Expression<'a>, Word),
    Sign,
    /// With the index of its first member.
    Tuple(usize),
    Sequence(usize),
    /// `place <-`
    Set(&'a Expression<'a>),
    Then(&'a Expression<'a>),
    Else(&'a Expression<'a>, &'a Expression<'a>),
    Let(&'a Let<'a>),
    Bind(&'a [OperatorBinding<'a>]),
    Within(&'a Item<'a>),
    Fun(&'a [Parameter<'a>], Option<&'a Type<'a>>),
}

impl<'a> Parser<'_, 'a> {
    /// An expression that may be `a; b`.
    pub(super) fn sequence(&mut self) -> Parsed<&'a Expression<'a>> {
        self.nested(|parser| parser.operations(parser.pending.len(), Level::Sequence))
    }

    /// An expression that a `;` ends.
    pub(super) fn expression(&mut self) -> Parsed<&'a Expression<'a>> {
        self.nested(|parser| parser.operations(parser.pending.len(), Level::Assignment))
    }

    /// The rest of `let … in e`.
    pub(super) fn let_body(&mut self, start: Span, head: Head<'a>) -> Parsed<&'a Expression<'a>> {
        self.wait(start, Level::Sequence, head);
        self.operations(self.pending.len() - 1, Level::Sequence)
    }

    #[inline(always)]
    pub(super) fn node(&self, span: Span, kind: Kind<'a>) -> &'a Expression<'a> {
        self.keep(Expression { span, kind })
    }

    fn wait(&mut self, start: Span, holds: Level, head: Head<'a>) {
        self.pending.push(Pending { start, holds, head });
    }

    /// Reads operands and operators down to `floor`. What is pending below `base` is the caller's.
    fn operations(&mut self, base: usize, floor: Level) -> Parsed<&'a Expression<'a>> {
        let operand = self.operand()?;
        let is_whole = self.pending.len() == base && infix(self.cursor.token).is_none();
        if is_whole { Ok(operand) } else { self.operations_after(operand, base, floor) }
    }

    #[inline(never)]
    fn operations_after(
        &mut self,
        mut operand: &'a Expression<'a>,
        base: usize,
        floor: Level,
    ) -> Parsed<&'a Expression<'a>> {
        loop {
            let token = self.cursor.token;
            let operator = infix(token);
            if operator.is_none() && self.pending.len() == base {
                return Ok(operand);
            }
            let mut waiting = None;
            while let Some(top) = self.pending[base..].last() {
                let goes_on = match operator {
                    Some((level, _)) => level >= top.holds,
                    None => token == Token::Else && matches!(top.head, Head::Then(_)),
                };
                if goes_on {
                    waiting = Some(top.head);
                    break;
                }
                operand = self.complete(operand);
            }

            match (operator, waiting) {
                (None, Some(Head::Then(condition))) => {
                    let (head, last) = (Head::Else(condition, operand), self.pending.len() - 1);
                    self.pending[last].head = head;
                    self.cursor.advance();
                }
                (None, _) => return Ok(operand),
                (Some((level, _)), None) if level < floor => return Ok(operand),
                (Some((Level::Sequence, _)), _) => {
                    self.cursor.advance();
                    let continues_sequence = matches!(waiting, Some(Head::Sequence(_)));
                    let ends_item = self.at(Token::Let) && self.cursor.follows_item_attribute();
                    if self.cursor.token.starts_expression() && !ends_item {
                        self.member(operand, continues_sequence, Level::Sequence, Head::Sequence);
                    } else {
                        // A final `;` ends the sequence, and the construct whose body that is.
                        if continues_sequence {
                            operand = self.complete(operand);
                        }
                        if self.pending.len() == base {
                            return Ok(operand);
                        }
                        operand = self.complete(operand);
                        continue;
                    }
                }
                (Some((Level::Tuple, _)), _) => {
                    self.cursor.advance();
                    self.member(operand, matches!(waiting, Some(Head::Tuple(_))), Level::Tuple, Head::Tuple);
                }
                (Some((level, holds)), _) => {
                    let operator = self.word();
                    let head = if level == Level::Cons {
                        Head::Cons(operand, operator)
                    } else {
                        Head::Infix(operand, operator)
                    };
                    self.wait(operand.span, holds, head);
                }
            }
            operand = self.operand()?;
        }
    }

    /// Adds a member to the tuple or sequence that it `continues`, or starts one with it.
    fn member(&mut self, member: &'a Expression<'a>, continues: bool, holds: Level, head: fn(usize) -> Head<'a>) {
        if !continues {
            self.wait(member.span, holds, head(self.members.len()));
        }
        self.members.push(member);
    }

    /// Gives the innermost pending construct its last operand.
    #[inline(always)]
    fn complete(&mut self, last: &'a Expression<'a>) -> &'a Expression<'a> {
        let Some(Pending { start, head, .. }) = self.pending.pop() else { return last };
        let span = start.to(last.span);
        let kind = match head {
            Head::Infix(left, operator) => self.call(unqualified(operator), [left, last]),
            Head::Cons(left, cons) => {
                let pair = self.node(span, Kind::Tuple(self.keep([left, last])));
                Kind::Construct(self.keep(unqualified(cons)), Some(pair))
            }
            Head::Sign => self.sign(start, last),
            Head::Tuple(first) => Kind::Tuple(self.take_members(first, last)),
            Head::Sequence(first) => Kind::Sequence(self.take_members(first, last)),
            Head::Set(place) => self.set(place, last),
            Head::Then(condition) => Kind::If(condition, last, None),
            Head::Else(condition, then) => Kind::If(condition, then, Some(last)),
            Head::Let(group) => Kind::Let(group, last),
            Head::Bind(bindings) => Kind::LetOperator(bindings, last),
            Head::Within(item) => Kind::Within(item, last),
            Head::Fun(parameters, result) => Kind::Fun(parameters, self.annotated(last, result)),
        };
        self.node(span, kind)
    }

    fn take_members(&mut self, first: usize, last: &'a Expression<'a>) -> &'a [&'a Expression<'a>] {
        self.members.push(last);
        let members = self.keep_all(&self.members[first..]);
        self.members.truncate(first);
        members
    }

    pub(super) fn call<const N: usize>(&self, function: LongName<'a>, arguments: [&'a Expression<'a>; N]) -> Kind<'a> {
        let function = self.node(function.span(), Kind::Value(function));
        Kind::Apply(function, self.keep(arguments.map(|value| Argument { label: Label::None, value })))
    }

    pub(super) fn annotated(&self, body: &'a Expression<'a>, ty: Option<&'a Type<'a>>) -> &'a Expression<'a> {
        ty.map_or(body, |ty| self.node(body.span, Kind::Annotated(body, ty)))
    }

    /// A sign is part of a number, and a function of anything else.
    fn sign(&mut self, span: Span, operand: &'a Expression<'a>) -> Kind<'a> {
        let sign = self.cursor.slice(span);
        if let Kind::Literal(literal) = operand.kind
            && let Some(signed) = self.signed(sign, literal)
        {
            return Kind::Literal(signed);
        }
        let function = match sign {
            "-" => "~-",
            "-." => "~-.",
            "+" => "~+",
            _ => "~+.",
        };
        let function = self.implied(function, span);
        self.call(unqualified(function), [operand])
    }

    /// Takes the heads of constructs, up to an operand that is whole.
    #[inline(always)]
    fn operand(&mut self) -> Parsed<&'a Expression<'a>> {
        if !self.cursor.token.starts_atom() {
            return self.operand_after_heads();
        }
        let operand = self.application();
        match operand {
            Ok(place) if self.at(Token::BackArrow) && place.span == self.place => {
                self.cursor.advance();
                self.wait(place.span, Level::Assignment, Head::Set(place));
                self.operand_after_heads()
            }
            _ => operand,
        }
    }

    fn operand_after_heads(&mut self) -> Parsed<&'a Expression<'a>> {
        loop {
            let start = self.cursor.span;
            let (holds, head) = match self.cursor.token {
                Token::Let => (Level::Sequence, self.let_head()?),
                Token::LetOperator => (Level::Sequence, self.bind_head()?),
                Token::Fun => (Level::Sequence, self.fun_head()?),
                Token::Invalid if self.at_letrec() => (Level::Sequence, self.let_head()?),
                Token::Invalid if self.at_lambda() => (Level::Sequence, self.lambda_head()?),
                Token::Rec if self.reads_report => return self.fixed_point(),
                Token::If => {
                    self.cursor.advance();
                    let condition = self.sequence_before(Token::Then, "`then`", start)?;
                    (Level::Assignment, Head::Then(condition))
                }
                Token::Sign => {
                    self.cursor.advance();
                    (Level::Sign, Head::Sign)
                }
                token if token.starts_statement() => {
                    let kind = self.statement()?;
                    return Ok(self.node(self.cursor.since(start), kind));
                }
                _ => {
                    let operand = self.application()?;
                    if operand.span != self.place || !self.cursor.eat(Token::BackArrow) {
                        return Ok(operand);
                    }
                    (Level::Assignment, Head::Set(operand))
                }
            };
            self.wait(start, holds, head);
        }
    }

    pub(super) fn sequence_before(
        &mut self,
        token: Token,
        expected: &'static str,
        opened: Span,
    ) -> Parsed<&'a Expression<'a>> {
        let sequence = self.sequence()?;
        self.close(token, expected, opened)?;
        Ok(sequence)
    }

    fn fun_head(&mut self) -> Parsed<Head<'a>> {
        let start = self.cursor.advance();
        let parameters = self.parameters()?;
        let hint = matches!(self.cursor.token, Token::Bar | Token::When).then_some(hints::FUN_CASES);
        if parameters.is_empty() {
            return Err(self.syntax_error("a parameter", None, hint));
        }
        let result = if self.cursor.eat(Token::Colon) { Some(self.applied_type()?) } else { None };
        if !self.cursor.eat(Token::Arrow) {
            return Err(self.syntax_error("`->`", Some(start), hint));
        }
        Ok(Head::Fun(parameters, result.map(|ty| self.keep(ty))))
    }

    /// A construct that starts with a keyword and does not wait on the stack.
    fn statement(&mut self) -> Parsed<Kind<'a>> {
        self.refuse(Token::Object, "objects")?;
        let keyword = self.cursor.token;
        let start = self.cursor.advance();
        Ok(match keyword {
            Token::Function => Kind::Function(self.several_cases()?),
            Token::Match | Token::Try => {
                let subject = self.sequence_before(Token::With, "`with`", start)?;
                let construct = if keyword == Token::Match { Kind::Match } else { Kind::Try };
                construct(subject, self.several_cases()?)
            }
            Token::While => {
                let condition = self.sequence_before(Token::Do, "`do`", start)?;
                let body = self.sequence_before(Token::Done, "`done`", start)?;
                Kind::While(condition, body)
            }
            Token::For => self.for_loop(start)?,
            _ => {
                let operand = self.simple_expression()?;
                if keyword == Token::Assert { Kind::Assert(operand) } else { Kind::Lazy(operand) }
            }
        })
    }

    fn for_loop(&mut self, start: Span) -> Parsed<Kind<'a>> {
        let counter = self.pattern()?;
        let Pattern { kind: PatternKind::Any | PatternKind::Variable(_), .. } = counter else {
            return Err(SyntaxErrorKind::Malformed("the counter of a `for` loop is a variable or `_`").at(counter.span));
        };
        self.expect(Token::Equal, "`=`")?;
        let first = self.sequence()?;
        if !self.cursor.eat(Token::Downto) {
            self.close(Token::To, "`to` or `downto`", start)?;
        }
        let last = self.sequence_before(Token::Do, "`do`", start)?;
        let body = self.sequence_before(Token::Done, "`done`", start)?;
        Ok(Kind::For(self.keep(counter), self.keep([*first, *last, *body])))
    }

    fn several_cases(&mut self) -> Parsed<&'a [Case<'a>]> {
        self.cursor.eat(Token::Bar);
        self.several(Token::Bar, Self::case)
    }

    fn case(&mut self) -> Parsed<Case<'a>> {
        let pattern = self.pattern()?;
        let guard = if self.cursor.eat(Token::When) { Some(self.sequence()?) } else { None };
        self.expect(Token::Arrow, "`->`")?;
        let is_refutation = guard.is_none() && self.at(Token::Dot);
        let body = if is_refutation {
            let span = self.cursor.advance();
            self.node(span, Kind::Unreachable)
        } else {
            self.sequence()?
        };
        Ok(Case { pattern, guard, body })
    }

    #[inline(always)]
    fn application(&mut self) -> Parsed<&'a Expression<'a>> {
        let function = self.simple_expression()?;
        if self.cursor.token.starts_argument() { self.with_arguments(function) } else { Ok(function) }
    }

    fn with_arguments(&mut self, function: &'a Expression<'a>) -> Parsed<&'a Expression<'a>> {
        // A constructor or a tag in parentheses takes no argument.
        let kind = match function.kind {
            Kind::Construct(name, None) if name.span() == function.span && self.cursor.token.starts_atom() => {
                let rule = if name.module.is_none() {
                    "a constructor is followed by one argument: write `C (a, b)` or `C (f x)`"
                } else {
                    "a function starts with a small letter, as in `M.f a b`, and a constructor takes `M.C (a, b)`"
                };
                Kind::Construct(name, Some(self.only_argument(function.span, rule)?))
            }
            Kind::Tag(tag, None) if tag.span == function.span && self.cursor.token.starts_atom() => {
                let rule = "a tag is followed by one argument: put a tuple or an application in parentheses";
                Kind::Tag(tag, Some(self.only_argument(function.span, rule)?))
            }
            _ => Kind::Apply(function, self.arguments()?),
        };
        Ok(self.node(self.cursor.since(function.span), kind))
    }

    /// One argument or more. Up to three go to the arena without a list.
    #[inline(always)]
    fn arguments(&mut self) -> Parsed<&'a [Argument<'a>]> {
        let first = self.argument()?;
        if !self.cursor.token.starts_argument() {
            return Ok(self.keep([first]));
        }
        let second = self.argument()?;
        if !self.cursor.token.starts_argument() {
            return Ok(self.keep([first, second]));
        }
        let third = self.argument()?;
        if !self.cursor.token.starts_argument() {
            return Ok(self.keep([first, second, third]));
        }
        self.many_arguments([first, second, third])
    }

    #[inline(never)]
    fn many_arguments(&mut self, first: [Argument<'a>; 3]) -> Parsed<&'a [Argument<'a>]> {
        let mut arguments = Few::from_slice(&first);
        while self.cursor.token.starts_argument() {
            arguments.push(self.argument()?);
        }
        Ok(self.keep_all(&arguments))
    }

    /// The argument of the constructor or tag at `start`. A second one breaks `rule`.
    fn only_argument(&mut self, start: Span, rule: &'static str) -> Parsed<&'a Expression<'a>> {
        let argument = self.simple_expression()?;
        if self.cursor.token.starts_argument() {
            return Err(SyntaxErrorKind::Malformed(rule).at(start.to(self.cursor.span)));
        }
        Ok(argument)
    }

    #[inline(always)]
    fn argument(&mut self) -> Parsed<Argument<'a>> {
        if self.cursor.token.starts_label() {
            return self.labelled_argument();
        }
        Ok(Argument { label: Label::None, value: self.simple_expression()? })
    }

    /// `~l:e`, `?l:e`, `~l`, `?l` or `~(l : t)`
    #[inline(never)]
    fn labelled_argument(&mut self) -> Parsed<Argument<'a>> {
        if matches!(self.cursor.token, Token::Label | Token::OptionalLabel) {
            return Ok(Argument { label: self.label()?, value: self.simple_expression()? });
        }
        let is_optional = self.at(Token::Question);
        self.cursor.advance();
        let opened = self.cursor.span;
        let is_constrained = !is_optional && self.cursor.eat(Token::OpenParen);
        let name = self.name(Token::Lower, "a label")?;
        let mut value = self.node(name.span, Kind::Value(unqualified(name)));
        if is_constrained {
            let constraint = self.type_constraint()?;
            if constraint.is_empty() {
                return Err(self.unexpected("`:` and a type"));
            }
            self.close(Token::CloseParen, "`)`", opened)?;
            value = self.node(self.cursor.since(opened), self.constrained(value, constraint).kind);
        }
        Ok(Argument {
            label: if is_optional { Label::Optional(name.symbol) } else { Label::Named(name.symbol) },
            value,
        })
    }
}
