//! The usual slips of OCaml, and the edits that undo them. Each is only a proposal.

use blue_typesystems::ocaml::error::{Error, ErrorKind};
use blue_typesystems::ocaml::syntax::{Expression, ExpressionKind as Form, Parameter, Pattern, PatternKind};
use blue_typesystems::text::Span;

use crate::blame::repairs::{Rank, Repair, Repairs, at};
use crate::blame::{Binder, Class, Kind, NodeId, Role, Sketch, Tree};
use crate::report::quote;
use crate::text::near_words;

/// A value of each of the commonest types.
const DEFAULTS: [(Class, &str); 6] = [
    (Class::List, "[]"),
    (Class::Int, "0"),
    (Class::Float, "0."),
    (Class::String, "\"\""),
    (Class::Bool, "false"),
    (Class::Option, "None"),
];

/// Each operator with those that people write it for.
const CONFUSED: [(&str, &[&str]); 6] = [
    ("+", &["^", "@"]),
    ("@", &["::", "^"]),
    ("^", &["@", "+"]),
    ("::", &["@", "^"]),
    ("=", &[":=", "<-"]),
    (":=", &["<-"]),
];
const ARITHMETIC: [&str; 4] = ["+", "-", "*", "/"];

/// The repairs for a name that means nothing where it stands, if that is the error.
pub(super) fn of_name(source: &str, tree: &Tree, error: &Error) -> Vec<Repair> {
    let mut repairs = Repairs::new(tree, source);
    let (span, candidates): (Span, Vec<&str>) = match &error.kind {
        ErrorKind::Unbound(unbound) => (unbound.name, unbound.candidates.iter().map(String::as_str).collect()),
        ErrorKind::WrongLabel { label: Some(label), labels, .. } => {
            let Some(start) = source[..error.span.end as usize].rfind(label.as_str()) else { return Vec::new() };
            (Span::of(start..start + label.len()), labels.iter().map(String::as_str).collect())
        }
        _ => return Vec::new(),
    };
    if let Some(name) = tree.around(error.span) {
        missing_rec(&mut repairs, name);
    }
    let word = repairs.slice(span);
    for meant in near_words(word, candidates) {
        repairs.add(Rank::Slip, span, meant, format!("write {} for {}", quote(meant), quote(word)));
    }
    repairs.all
}

/// The repairs for an expression that has the wrong type, or holds one that has.
pub(super) fn at_node(repairs: &mut Repairs, node: NodeId, expression: &Expression) {
    let tree = repairs.tree;
    match (tree[node].kind, expression.kind) {
        (Kind::Infix, _) => operation(repairs, node, tree[tree[node].parts[0]].span),
        (Kind::Cons, Form::Construct(name, _)) => operation(repairs, node, name.last.span),
        (Kind::Apply, _) => tuples_and_arguments(repairs, node),
        (Kind::Name, _) => missing_rec(repairs, node),
        (Kind::Integer | Kind::Float | Kind::String | Kind::Character, _) => literal(repairs, node),
        (Kind::List | Kind::Array | Kind::Sequence | Kind::Tuple, _) => separators(repairs, node),
        (Kind::IfWithoutElse, _) => missing_else(repairs, node),
        (Kind::Function, Form::Fun(parameters, _)) => tuples_and_parameters(repairs, parameters),
        (Kind::Match | Kind::FunctionOfCases | Kind::Try, _) => nested_cases(repairs, node),
        _ => {}
    }
    if let Form::Match(_, cases) | Form::Function(cases) = expression.kind {
        cases.iter().for_each(|case| case.pattern.for_each_within(|part| commas_in_pattern(repairs, part)));
    }
    if matches!(tree[node].kind, Kind::Name | Kind::Field | Kind::Apply) && tree[node].role != Role::Called {
        dereference(repairs, node);
    }
    repairs.of_call(node, &DEFAULTS);
}

/// `a op b`: another operator, brackets around an operand, or parentheses that regroup it.
fn operation(repairs: &mut Repairs, node: NodeId, operator: Span) {
    let tree = repairs.tree;
    let &[.., left, right] = &tree[node].parts[..] else { return };
    let spelling = repairs.slice(operator);
    let others = CONFUSED.iter().filter(|confused| confused.0 == spelling).flat_map(|confused| confused.1);
    for other in others {
        repairs.add(Rank::Slip, operator, *other, format!("write `{other}` for `{spelling}`"));
    }
    if ARITHMETIC.contains(&spelling.trim_end_matches('.')) {
        arithmetic(repairs, node);
    }
    regroup(repairs, left, right);
    if matches!(spelling, "::" | "@") {
        let (first, last) = (repairs.bare(left), repairs.bare(right));
        let message = format!("add {} at the end with `@ [ ]`", quote(last));
        repairs.add(Rank::Slip, operator.to(tree[right].span), format!("@ [{last}]"), message);
        if spelling == "::" {
            repairs.swap(left, right, "operands");
        } else {
            repairs.add(Rank::Guess, tree[left].span, format!("[{first}]"), format!("make a list of {}", quote(first)));
        }
    }
}

/// `f x + 1` for `f (x + 1)`, `f n-1 a` for `f (n-1) a`, and the like with two operators.
fn regroup(repairs: &mut Repairs, left: NodeId, right: NodeId) {
    let tree = repairs.tree;
    let open_parts = |node: NodeId| match tree[node].kind {
        _ if repairs.has_parentheses(node) => &[][..],
        Kind::Apply | Kind::Infix | Kind::Cons | Kind::Constructor => &tree[node].parts[..],
        _ => &[],
    };
    let last_of_left = open_parts(left).last().map(|&part| tree[part].span);
    let first_of_right = open_parts(right).iter().map(|&part| tree[part].span).min();
    let arity = tree.called(left).and_then(|function| repairs.defined_type(function)).map_or(0, Sketch::arity);
    let stays_partial = arity >= tree[left].parts.len().max(1);
    let (left, right) = (tree[left].span, tree[right].span);
    for (start, end) in [
        (last_of_left.filter(|_| !stays_partial), Some(right)),
        (last_of_left, first_of_right),
        (Some(left), first_of_right),
    ] {
        if let (Some(start), Some(end)) = (start, end) {
            repairs.parenthesise(start.to(end));
        }
    }
    // In `f -1` the sign is taken for a subtraction.
    let between = repairs.slice(Span { start: left.end, end: right.start });
    if let Some(space) = between.strip_suffix('-').or(between.strip_suffix("-.")) {
        let end = first_of_right.unwrap_or(right).end;
        repairs.parenthesise(Span { start: left.end + space.len() as u32, end });
    }
}

/// Gives one operator the other kind of number, or else a whole formula with its literals.
fn arithmetic(repairs: &mut Repairs, node: NodeId) {
    let tree = repairs.tree;
    let operator_of = |node: NodeId| {
        let operator = tree.called(node).filter(|_| tree[node].kind == Kind::Infix)?;
        ARITHMETIC.contains(&repairs.text(operator).trim_end_matches('.')).then_some(operator)
    };
    let Some(operator) = operator_of(node) else { return };
    let formula = tree.ancestry(node).take_while(|&outer| operator_of(outer).is_some()).last().unwrap_or(node);
    let (mut waiting, mut operators, mut numbers) = (vec![formula], Vec::new(), Vec::new());
    while let Some(part) = waiting.pop() {
        if let Some(operator) = operator_of(part) {
            operators.push(operator);
            waiting.extend(&tree[part].parts[1..]);
        } else if matches!(tree[part].kind, Kind::Integer | Kind::Float) {
            numbers.push(part);
        }
    }
    let is_float = repairs.text(operator).ends_with('.');
    let other = converted(repairs.text(operator), !is_float);
    repairs.add(Rank::Slip, tree[operator].span, &other, format!("write `{other}` for `{}`", repairs.text(operator)));
    for (to_float, noun) in [(true, "float"), (false, "int")] {
        let mut words: Vec<NodeId> = operators.iter().chain(&numbers).copied().collect();
        words.sort_by_key(|&word| tree[word].span);
        let (whole, mut text) = (tree[formula].span, String::new());
        let mut done = whole.start;
        for word in words {
            text += repairs.slice(Span { start: done, end: tree[word].span.start });
            text += &converted(repairs.text(word), to_float);
            done = tree[word].span.end;
        }
        text += repairs.slice(Span { start: done, end: whole.end });
        repairs.add(Rank::Guess, whole, text, format!("use the operators and the literals of `{noun}`"));
    }
}

/// An operator or a whole number, spelt for `float` or for `int`.
fn converted(word: &str, to_float: bool) -> String {
    let is_plain = !word.contains(|it: char| it.is_alphabetic() || it == '(');
    match word.split_once('.') {
        None if to_float && is_plain => format!("{word}."),
        Some((whole, fraction)) if !to_float && fraction.bytes().all(|digit| digit == b'0') => whole.to_owned(),
        _ => word.to_owned(),
    }
}

/// `1` for `1.`, `"a"` for `'a'`, and back.
fn literal(repairs: &mut Repairs, node: NodeId) {
    let text = repairs.text(node);
    let other = match repairs.tree[node].kind {
        Kind::Integer => converted(text, true),
        Kind::Float => converted(text, false),
        Kind::String => text.replace('"', "'"),
        _ => text.replace('\'', "\""),
    };
    let message = format!("write {} for {}", quote(&other), quote(text));
    repairs.add(Rank::Slip, repairs.tree[node].span, other, message);
}

/// `f (a, b)` for `f a b`, and back. Also `f a  g b` for two statements.
fn tuples_and_arguments(repairs: &mut Repairs, call: NodeId) {
    let tree = repairs.tree;
    let parts = &tree[call].parts;
    for (position, &argument) in parts.iter().enumerate().skip(1) {
        if tree[argument].kind == Kind::Tuple {
            let spread: Vec<String> = tree[argument].parts.iter().map(|&part| repairs.atom(part)).collect();
            let follows_word = tree[parts[position - 1]].span.end == tree[argument].span.start;
            let text = [if follows_word { " " } else { "" }, &spread.join(" ")].concat();
            repairs.add(Rank::Slip, tree[argument].span, text, "pass the arguments one by one, not as a tuple");
        }
        for last in position + 1..parts.len().min(position + 4) {
            let components: Vec<&str> = parts[position..=last].iter().map(|&part| repairs.text(part)).collect();
            let span = tree[argument].span.to(tree[parts[last]].span);
            repairs.add(Rank::Slip, span, format!("({})", components.join(", ")), "pass the arguments as one tuple");
        }
        let end = tree[parts[position - 1]].span.end;
        let starts_line = repairs.slice(Span { start: end, end: tree[argument].span.start }).contains('\n');
        let follows_output = ["print", "prerr", "Printf."].iter().any(|it| repairs.text(parts[0]).starts_with(it));
        if position > 1 && tree[argument].kind == Kind::Name && (starts_line || follows_output) {
            repairs.add(Rank::Slip, at(end), ";", "end the statement with `;`");
        }
    }
}

/// `fun (a, b) ->` for `fun a b ->`, and back.
fn tuples_and_parameters(repairs: &mut Repairs, parameters: &[Parameter]) {
    let pattern = |parameter: &Parameter| match parameter {
        Parameter::Value { pattern, .. } => Some(pattern.span),
        Parameter::Type(_) => None,
    };
    let texts = |spans: &[Span], repairs: &Repairs| -> Vec<String> {
        spans.iter().map(|&it| repairs.slice(it).to_owned()).collect()
    };
    for parameter in parameters {
        if let Parameter::Value { pattern: Pattern { span, kind: PatternKind::Tuple(parts) }, .. } = parameter {
            let spread = texts(&Vec::from_iter(parts.iter().map(|part| part.span)), repairs).join(" ");
            repairs.add(Rank::Slip, *span, spread, "take the parameters one by one, not as a tuple");
        }
    }
    let spans: Vec<Span> = parameters.iter().filter_map(pattern).collect();
    if let [first, .., last] = spans[..] {
        let tuple = format!("({})", texts(&spans, repairs).join(", "));
        repairs.add(Rank::Slip, first.to(last), tuple, "take the parameters as one tuple");
    }
}

/// Replaces each `from` that separates two of some places.
fn change_separators(repairs: &mut Repairs, places: &[Span], [from, to]: [&str; 2], message: &str) {
    let [first, .., last] = *places else { return };
    let mut text = repairs.slice(first).to_owned();
    for pair in places.windows(2) {
        text += &repairs.slice(Span { start: pair[0].end, end: pair[1].start }).replacen(from, to, 1);
        text += repairs.slice(pair[1]);
    }
    repairs.add(Rank::Slip, first.to(last), text, message);
}

const SEMICOLONS: &str = "separate the elements with `;`";

/// `[a, b]` for `[a; b]`, `(a; b)` for `(a, b)`, `[l]` for `l`, and `f a, b` for `f (a, b)`.
fn separators(repairs: &mut Repairs, node: NodeId) {
    let tree = repairs.tree;
    let places = |whole: NodeId| Vec::from_iter(tree[whole].parts.iter().map(|&part| tree[part].span));
    match (tree[node].kind, &tree[node].parts[..]) {
        (Kind::Tuple, _) if tree[node].role == Role::Element && !repairs.has_parentheses(node) => {
            change_separators(repairs, &places(node), [",", ";"], SEMICOLONS)
        }
        (Kind::Tuple, &[left, .., right]) => regroup(repairs, left, right),
        (Kind::Sequence, _) => {
            change_separators(repairs, &places(node), [";", ","], "separate the components with `,`")
        }
        (Kind::List, &[only]) if tree[only].kind == Kind::Tuple => separators(repairs, only),
        (Kind::List, &[only]) => repairs.add(Rank::Guess, tree[node].span, repairs.atom(only), "drop the brackets"),
        (Kind::Array, &[only]) => separators(repairs, only),
        _ => {}
    }
}

/// `[a, b]` for `[a; b]`, in a pattern.
fn commas_in_pattern(repairs: &mut Repairs, pattern: &Pattern) {
    if let PatternKind::List([Pattern { kind: PatternKind::Tuple(parts), .. }]) = pattern.kind {
        change_separators(repairs, &Vec::from_iter(parts.iter().map(|part| part.span)), [",", ";"], SEMICOLONS);
    }
}

/// A `match` in a case takes all the cases that follow it.
fn nested_cases(repairs: &mut Repairs, node: NodeId) {
    let tree = repairs.tree;
    let is_in_case =
        tree.ancestry(node).take_while(|&outer| tree[outer].role.is_result()).any(|it| tree[it].role == Role::Case);
    if !is_in_case || repairs.has_parentheses(node) {
        return;
    }
    for &body in tree[node].parts.iter().rev().skip(1).filter(|&&part| tree[part].role == Role::Case) {
        let span = Span { start: tree[node].span.start, end: tree[body].span.end };
        let text = format!("({})", repairs.slice(span));
        repairs.add(Rank::Slip, span, text, "put the inner cases in parentheses");
    }
}

fn missing_else(repairs: &mut Repairs, node: NodeId) {
    let tree = repairs.tree;
    let Some(&branch) = tree[node].parts.last() else { return };
    for value in DEFAULTS.into_iter().map(|default| default.1).chain(["assert false"]) {
        let message = format!("add the missing `else`, such as `else {value}`");
        repairs.add(Rank::Invented, at(tree[branch].span.end), format!(" else {value}"), message);
    }
}

/// `r` for `!r`, and back.
fn dereference(repairs: &mut Repairs, node: NodeId) {
    let (tree, text) = (repairs.tree, repairs.text(node));
    let span = tree[node].span;
    match text.strip_prefix('!') {
        Some(reference) => repairs.add(Rank::Slip, span, reference, "drop the `!`"),
        None => {
            let read =
                if tree[node].kind == Kind::Name { format!("!{text}") } else { format!("!({})", repairs.bare(node)) };
            repairs.add(Rank::Slip, span, read, format!("read the reference {} with `!`", quote(text)));
        }
    }
}

/// A name that stands in a `let` of that very name, which lacks its `rec`.
fn missing_rec(repairs: &mut Repairs, name: NodeId) {
    let tree = repairs.tree;
    for variable in tree.variables() {
        let Some(group) = tree[variable.owner].parent else { continue };
        let is_in_group = tree[group].parts.iter().any(|&it| tree[it].role == Role::Definition && tree.holds(it, name));
        let is_function = matches!(tree[variable.owner].kind, Kind::Function | Kind::FunctionOfCases);
        if variable.binder == Binder::Let
            && is_function
            && is_in_group
            && repairs.slice(variable.span) == repairs.text(name)
        {
            let Some(keyword) = repairs.text(group).find("let") else { continue };
            let end = tree[group].span.start + (keyword + "let".len()) as u32;
            repairs.add(Rank::Slip, at(end), " rec", "add `rec`");
        }
    }
}
