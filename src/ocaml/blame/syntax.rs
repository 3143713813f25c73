//! Some top-level `let`s as a [`Tree`], and the same with a hole at any node.

use blue_typesystems::deep;
use blue_typesystems::ocaml::syntax::{
    self, Case, Expression, ExpressionKind as Form, Let, Parameter, Pattern, PatternKind,
};
use blue_typesystems::text::{Span, Symbols};
use bumpalo::Bump;
use index_vec::IndexVec;

use super::parts::{kind, with_parts, with_right_sides};
use crate::blame::{Binder, Hole, Kind, NodeId, Role, Tree, Variable};

/// A `let` of a structure.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub span: Span,
    pub group: Let<'a>,
    /// How often the text between it and the failed one uses it.
    pub other_uses: usize,
}

/// The syntax behind a tree.
pub(super) struct Syntax<'a> {
    pub definitions: Vec<Definition<'a>>,
    /// The expression at each node but the roots.
    pub expressions: IndexVec<NodeId, Option<&'a Expression<'a>>>,
}

struct Builder<'b, 'a> {
    tree: Tree,
    expressions: IndexVec<NodeId, Option<&'a Expression<'a>>>,
    arena: &'a Bump,
    symbols: &'b Symbols,
    /// The place of each use of a name with that of its binder, in order.
    uses: &'b [(Span, Span)],
}

impl<'a> Syntax<'a> {
    /// `uses` has the place of each use of a name with that of its binder, in order.
    pub fn new(
        mut definitions: Vec<Definition<'a>>,
        uses: &[(Span, Span)],
        symbols: &Symbols,
        arena: &'a Bump,
    ) -> (Self, Tree) {
        let mut builder = Builder { tree: Tree::default(), expressions: IndexVec::new(), arena, symbols, uses };
        for Definition { span, group, other_uses } in &mut definitions {
            let kind = if group.recursive { Kind::LetRec } else { Kind::Let };
            let root = builder.tree.open_definition(*span, kind, *other_uses);
            builder.expressions.push(None);
            *group = with_right_sides(group, arena, &mut |part, role| builder.add(part, role, root));
            builder.add_definitions(group, root);
            builder.tree.close(root);
        }
        (Syntax { definitions, expressions: builder.expressions }, builder.tree)
    }

    /// The groups from that of a hole on, with the hole in the first.
    pub fn with_hole<'h>(&self, tree: &Tree, hole: Hole, arena: &'h Bump) -> Option<Vec<Let<'h>>>
    where
        'a: 'h,
    {
        let covered = self.expressions[hole.node]?;
        let kind =
            Form::Hole(syntax::Hole { covers: hole.keeps_inside.then_some(covered), has_one_type: hole.has_one_type });
        let mut changed: &Expression = arena.alloc(Expression { span: covered.span, kind });
        let mut groups: Vec<Let> = self.definitions[tree[hole.node].definition..].iter().map(|it| it.group).collect();
        for node in tree.ancestry(hole.node) {
            let (Some(parent), mut positions) = (tree[node].parent, 0..) else { break };
            let position = Some(tree.siblings(node).1);
            let replace = &mut |part, _| if positions.next() == position { changed } else { part };
            match self.expressions[parent] {
                Some(whole) => changed = with_parts(whole, arena, replace),
                None => groups[0] = with_right_sides(&groups[0], arena, replace),
            }
        }
        Some(groups)
    }
}

impl<'a> Builder<'_, 'a> {
    /// Adds the nodes of an expression, and gives the copy that they stand for.
    fn add(&mut self, expression: &'a Expression<'a>, role: Role, parent: NodeId) -> &'a Expression<'a> {
        let node = self.tree.open(expression.span, kind(expression, role, self.symbols), role, Some(parent));
        self.expressions.push(None);
        let copy = deep(|| with_parts(expression, self.arena, &mut |part, role| self.add(part, role, node)));
        self.expressions[node] = Some(copy);
        self.tree.close(node);
        match copy.kind {
            Form::Value(name) => {
                if let Ok(found) = self.uses.binary_search_by_key(&name.last.span, |it| it.0) {
                    self.tree.add_use(node, self.uses[found].1);
                }
            }
            Form::Let(group, _) => self.add_definitions(group, node),
            Form::Fun(parameters, _) => {
                for parameter in parameters {
                    if let Parameter::Value { pattern, .. } = parameter {
                        self.add_variables(pattern, Binder::Parameter, node);
                    }
                }
            }
            Form::Function(cases) | Form::Match(_, cases) | Form::Try(_, cases) => self.add_cases(cases, node),
            _ => {}
        }
        copy
    }

    fn add_definitions(&mut self, group: &Let, node: NodeId) {
        let binder = if group.recursive { Binder::LetRec } else { Binder::Let };
        for (binding, right_side) in group.bindings.iter().zip(self.tree[node].parts.clone()) {
            self.add_variables(&binding.pattern, binder, right_side);
        }
    }

    fn add_cases(&mut self, cases: &[Case], node: NodeId) {
        let mut bodies = self.tree[node].parts.clone();
        bodies.retain(|&part| self.tree[part].role == Role::Case);
        for (case, body) in cases.iter().zip(bodies) {
            self.add_variables(&case.pattern, Binder::Pattern, body);
        }
    }

    fn add_variables(&mut self, pattern: &Pattern, binder: Binder, owner: NodeId) {
        pattern.for_each_within(|part| {
            if let PatternKind::Variable(word) | PatternKind::Alias(_, word) = part.kind {
                self.tree.add_variable(Variable { span: word.span, binder, owner });
            }
        });
    }
}
