//! The repairs of a call, which are the same in every language that writes it `f a b`. Each is only a proposal.

use blue_typesystems::text::Span;

use super::{Binder, Class, Kind, NodeId, Role, Search, Sketch, Tree, Variable};
use crate::report::quote;
use crate::text::source::Edit;

/// Only a call with at most this many arguments is rearranged.
const MOST_ARGUMENTS: usize = 8;
/// So many variables are tried for a missing argument.
const MOST_VARIABLES: usize = 6;

/// How much of the user's own text a repair keeps. The surest come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// It changes only punctuation, an operator or the order, or passes on a parameter in its own position.
    Slip,
    /// It adds or drops a name of the program.
    Guess,
    /// It adds a value that nothing suggests. Such a fix is offered only if there is no other.
    Invented,
}

/// An edit that may mend a definition.
pub(crate) struct Repair {
    pub edit: Edit,
    /// What it does, as an instruction.
    pub message: String,
    pub rank: Rank,
    /// The expression that it was proposed for, if there was a search.
    pub node: Option<NodeId>,
}

impl Repair {
    /// Whether two repairs give the same text.
    pub(super) fn is_same(&self, other: &Repair, source: &str) -> bool {
        let both = self.edit.span.to(other.edit.span).range();
        let edited = |Edit { span, text }: &Edit| {
            [&source[both.start..span.start as usize], text, &source[span.end as usize..both.end]].concat()
        };
        edited(&self.edit) == edited(&other.edit)
    }

    /// Whether it was proposed for an expression, or changes just that one.
    pub(super) fn concerns(&self, tree: &Tree, node: NodeId) -> bool {
        self.node == Some(node) || self.edit.span == tree[node].written
    }
}

/// Gathers the repairs for a tree and its text.
pub(crate) struct Repairs<'a> {
    pub tree: &'a Tree,
    pub source: &'a str,
    /// What is known of the types of the nodes.
    search: Option<&'a Search>,
    /// The expression that the next repairs are for.
    pub(super) node: Option<NodeId>,
    pub all: Vec<Repair>,
}

/// The empty place at an offset.
pub(crate) fn at(offset: u32) -> Span {
    Span { start: offset, end: offset }
}

impl<'a> Repairs<'a> {
    pub fn new(tree: &'a Tree, source: &'a str) -> Repairs<'a> {
        Repairs { tree, source, search: None, node: None, all: Vec::new() }
    }

    pub(super) fn with_types(self, search: &'a Search) -> Repairs<'a> {
        Repairs { search: Some(search), ..self }
    }

    /// The type that a function has by its definition, if the search has found it. A parameter has only its uses.
    pub fn defined_type(&self, function: NodeId) -> Option<&'a Sketch> {
        if self.tree.variable(function).is_some_and(|variable| variable.binder == Binder::Parameter) {
            return None;
        }
        self.search?.evidence[function].own.as_ref().map(|own| &own.sketch)
    }

    pub fn add(&mut self, rank: Rank, span: Span, text: impl Into<String>, message: impl Into<String>) {
        self.all.push(Repair {
            edit: Edit { span, text: text.into() },
            message: message.into(),
            rank,
            node: self.node,
        });
    }

    pub fn slice(&self, span: Span) -> &'a str {
        self.source.get(span.range()).unwrap_or_default()
    }

    pub fn text(&self, node: NodeId) -> &'a str {
        self.slice(self.tree[node].written)
    }

    /// Whether a node is written in parentheses of its own.
    pub fn has_parentheses(&self, node: NodeId) -> bool {
        let (tree, text) = (self.tree, self.text(node));
        let is_inside = |&part: &NodeId| {
            tree[node].written.start < tree[part].written.start && tree[part].written.end < tree[node].written.end
        };
        text.starts_with('(') && text.ends_with(')') && tree[node].parts.iter().all(is_inside)
    }

    /// The text of a node without its own parentheses.
    pub fn bare(&self, node: NodeId) -> &'a str {
        let text = self.text(node);
        if self.has_parentheses(node) && text != "()" { text[1..text.len() - 1].trim() } else { text }
    }

    /// The text of a node in a form that can be an argument.
    pub fn atom(&self, node: NodeId) -> String {
        let text = self.text(node);
        let is_word = self.tree[node].parts.is_empty() && !text.starts_with('-');
        let is_bracketed = matches!(self.tree[node].kind, Kind::List | Kind::Array | Kind::Record | Kind::Field);
        if is_word || is_bracketed || self.has_parentheses(node) { text.to_owned() } else { format!("({text})") }
    }

    /// Puts some text in parentheses.
    pub fn parenthesise(&mut self, span: Span) {
        let text = self.slice(span);
        self.add(Rank::Slip, span, format!("({text})"), format!("put {} in parentheses", quote(text)));
    }

    /// Swaps, groups, drops and adds arguments. `defaults` has a value of each of some types, for a missing one.
    pub fn of_call(&mut self, call: NodeId, defaults: &[(Class, &str)]) {
        let tree = self.tree;
        let parts = if tree[call].kind == Kind::Apply { &tree[call].parts[..] } else { &[call][..] };
        let can_be_called = matches!(tree[call].kind, Kind::Apply | Kind::Name | Kind::Field);
        let is_in_order = parts.is_sorted_by_key(|&part| tree[part].written);
        if !can_be_called || !is_in_order || parts.len() > MOST_ARGUMENTS || tree[call].role == Role::Called {
            return;
        }
        let arity = self.defined_type(parts[0]).map_or(0, Sketch::arity);
        for (first, &one) in parts.iter().enumerate().skip(1) {
            for (merged, &other) in (1..).zip(&parts[first + 1..]) {
                let leaves_enough_arguments = parts.len() - 1 - merged >= arity;
                if leaves_enough_arguments {
                    self.parenthesise(tree[one].written.to(tree[other].written));
                }
                self.swap(one, other, "arguments");
            }
        }
        // Many more calls would be well typed with an argument more or less, and mean nothing.
        let Some(function) = self.defined_type(parts[0]) else { return };
        let parameters: Vec<Class> = function.results().filter_map(Sketch::parameter).collect();
        let may_take_more = function.results().last().is_some_and(|result| result.class == Class::Variable);
        if parameters.len() >= parts.len() {
            for position in (0..parts.len()).rev() {
                self.add_argument(call, parts, position, parameters[position], defaults);
            }
        } else if parameters.len() + 1 < parts.len() && !parameters.is_empty() && !may_take_more {
            for pair in parts.windows(2).rev() {
                let span = Span { start: tree[pair[0]].written.end, end: tree[pair[1]].written.end };
                self.add(Rank::Guess, span, "", format!("drop the argument {}", quote(self.text(pair[1]))));
            }
        }
    }

    /// Swaps two nodes, of which the first comes first in the text.
    pub fn swap(&mut self, one: NodeId, other: NodeId, noun: &str) {
        let (first, second) = (self.tree[one].written, self.tree[other].written);
        let text =
            [self.text(other), self.slice(Span { start: first.end, end: second.start }), self.text(one)].concat();
        let message = format!("swap the {noun} {} and {}", quote(self.text(one)), quote(self.text(other)));
        self.add(Rank::Slip, first.to(second), text, message);
    }

    /// Adds an argument after the part at `position`, where 0 is the function.
    fn add_argument(
        &mut self,
        call: NodeId,
        parts: &[NodeId],
        position: usize,
        parameter: Class,
        defaults: &[(Class, &str)],
    ) {
        let tree = self.tree;
        let names = self.likely_arguments(call, parts, position);
        let unit = (parameter == Class::Unit).then_some((Rank::Slip, "()"));
        let invented = defaults.iter().filter(|it| parameter == it.0 || parameter == Class::Variable);
        let values: Vec<(Rank, &str)> =
            unit.into_iter().chain(names).chain(invented.map(|it| (Rank::Invented, it.1))).collect();
        for (rank, value) in values {
            let message = match rank {
                Rank::Invented => format!("add the missing argument, such as `{value}`"),
                _ => format!("add the argument {}", quote(value)),
            };
            if tree[call].kind != Kind::Apply && tree[call].role == Role::Argument {
                self.add(rank, tree[call].written, format!("({} {value})", self.text(call)), message);
            } else {
                self.add(rank, at(tree[parts[position]].written.end), format!(" {value}"), message);
            }
        }
    }

    /// The variables that may be a missing argument: the parameter at its position, those that nothing uses,
    /// and then the nearest. One that is an argument already is left out.
    fn likely_arguments(&self, call: NodeId, parts: &[NodeId], position: usize) -> Vec<(Rank, &'a str)> {
        let (tree, mut variables) = (self.tree, self.tree.variables());
        let function = tree.variable(parts[0]).map(|variable| variable.owner);
        let mut parameters = variables.iter().filter(|it| it.binder == Binder::Parameter && Some(it.owner) == function);
        let own_parameter = parameters.nth(position).map(|parameter| parameter.span);
        variables.retain(|variable| {
            let scope = match variable.binder {
                Binder::Parameter | Binder::Pattern => Some(variable.owner),
                Binder::Let | Binder::LetRec => {
                    tree[variable.owner].parent.filter(|_| !tree.holds(variable.owner, call))
                }
            };
            let is_passed = parts.iter().any(|&part| tree[part].binder == Some(variable.span));
            scope.is_some_and(|scope| tree.holds(scope, call)) && !is_passed
        });
        variables.reverse();
        variables.sort_by_key(|it| (Some(it.span) != own_parameter, !tree.uses_of(it.span).is_empty()));
        let rank = |variable: &Variable| if Some(variable.span) == own_parameter { Rank::Slip } else { Rank::Guess };
        variables.iter().take(MOST_VARIABLES).map(|variable| (rank(variable), self.slice(variable.span))).collect()
    }
}
