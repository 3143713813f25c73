//! Coercions `(e :> t)`: subtyping among variants, private types and first-class modules.

use rustc_hash::FxHashSet;

use super::super::Checker;
use super::instances::{Types, Variables};
use super::variants::{Row, Tag};
use crate::engine::graph::{Head, Node, Place, Type};
use crate::ocaml::error::{ErrorKind, Reason};
use crate::ocaml::model::path::PathKind;
use crate::ocaml::syntax::{self, Expression};
use crate::text::Span;

/// OCaml widens a target through this many variants, one within the other.
const MOST_WIDENED: usize = 2;
/// And here through at most this many nodes, which keeps a shared type from being unfolded.
const MOST_WIDENED_NODES: u32 = 10_000;

impl Checker<'_> {
    /// The type of `(inner : source :> target)`.
    pub(crate) fn coercion(
        &mut self,
        inner: &Expression,
        source: Option<&syntax::Type>,
        target: &syntax::Type,
        span: Span,
    ) -> Type {
        if let Some(source) = source {
            let (from, to) = (self.annotation(source), self.annotation(target));
            self.require_subtype(from, to, span);
            self.check_argument(inner, from, Reason::Annotation(source.span));
            return to;
        }
        let to = self.annotation(target);
        let from = self.infer(inner);
        self.learn(from, span);
        // Without a source, only two types that are fully known are compared.
        if !self.has_free_variable(from) && !self.has_free_variable(to) {
            self.require_subtype(from, to, span);
        } else {
            let widened = self.widen(to, true, &[], &mut MOST_WIDENED_NODES.clone(), span);
            self.expect(inner.span, widened, from, Reason::Annotation(target.span));
        }
        to
    }

    fn require_subtype(&mut self, from: Type, to: Type, span: Span) {
        let mut missing = None;
        if !self.is_subtype(from, to, span, &mut missing) {
            let types = self.describe([from, to]);
            self.report(span, ErrorKind::NotASubtype { types, missing });
        }
    }

    /// A type whose instances are subtypes of `ty`, or supertypes if it is not `positive`.
    /// It stands within these `variants`, and one that holds itself is widened once.
    fn widen(&mut self, ty: Type, positive: bool, variants: &[Type], fuel: &mut u32, span: Span) -> Type {
        let node = self.head(ty);
        if *fuel == 0 || node.arity() == 0 {
            return ty;
        }
        *fuel -= 1;
        crate::deep(|| match node.head {
            Head::Apply(path) => {
                let mut parts = Types::from_slice(self.engine.graph.parts(node));
                for (index, part) in parts.iter_mut().enumerate() {
                    let variance = self.variance(path, index);
                    if variance.positive != variance.negative {
                        *part = self.widen(*part, positive == variance.positive, variants, fuel, span);
                    }
                }
                self.engine.graph.add(node.head, &parts, node.origin)
            }
            Head::Variant => {
                let (row, root) = (self.row_of(node), self.engine.graph.find(ty).0);
                if variants.len() == MOST_WIDENED || variants.contains(&root) || !row.is_exact() {
                    return ty;
                }
                let (mut fields, variants) = (Vec::new(), [variants, &[root]].concat());
                for tag in row.tags {
                    let argument = self.widen(tag.arguments[0], positive, &variants, fuel, span);
                    let choice = self.engine.fresh();
                    fields.push(if positive {
                        self.possible(tag.name, choice, &[argument], span)
                    } else {
                        self.present(tag.name, argument, span)
                    });
                }
                let end = (!positive).then(|| self.engine.fresh());
                self.variant(&mut fields, end, span)
            }
            _ => ty,
        })
    }

    /// Whether `from` is a subtype of `to`, once the parts that can only be equal are unified.
    /// If it fails for a tag, `missing` gets that tag and those of the variant that lacks it.
    fn is_subtype(&mut self, from: Type, to: Type, span: Span, missing: &mut Option<(String, Vec<String>)>) -> bool {
        let (mut goals, mut assumed, mut equal) = (vec![(from, to)], FxHashSet::default(), Vec::new());
        while let Some((from, to)) = goals.pop() {
            let roots = (self.engine.graph.find(from).0, self.engine.graph.find(to).0);
            if roots.0 == roots.1 || !assumed.insert(roots) {
                continue;
            }
            if self.engine.check_size(Place::NONE).is_err() {
                self.too_large(span);
                return true;
            }
            let (lower, upper) = (self.head(from), self.head(to));
            match (lower.head, upper.head) {
                (Head::Apply(path), _) if lower.head == upper.head && lower.arity() == upper.arity() => {
                    for index in 0..lower.arity() {
                        let (one, other) = (self.engine.graph.part(lower, index), self.engine.graph.part(upper, index));
                        let variance = self.variance(path, index);
                        match (variance.positive, variance.negative) {
                            (true, true) => equal.push((one, other)),
                            (true, false) => goals.push((one, other)),
                            (false, true) => goals.push((other, one)),
                            (false, false) => {}
                        }
                    }
                }
                (Head::Apply(one), Head::Apply(other))
                    if matches!(
                        [one, other].map(|it| self.tables.paths[it].kind),
                        [PathKind::Package(..), PathKind::Package(..)]
                    ) =>
                {
                    if !self.is_subpackage(lower, upper, span) {
                        return false;
                    }
                }
                (Head::Variant, Head::Variant) => {
                    let (lower, upper) = (self.row_of(lower), self.row_of(upper));
                    let is_lost = |tag: &&Tag| tag.is_present && !upper.is_open && upper.tag(tag.name).is_none();
                    if let Some(lost) = lower.tags.iter().find(is_lost) {
                        let text = |tag: &Tag| self.text(tag.name).to_owned();
                        *missing = Some((text(lost), upper.tags.iter().map(text).collect()));
                        return false;
                    }
                    match arguments_to_compare(&lower, &upper) {
                        Some(pairs) => goals.extend(pairs),
                        None => equal.push((from, to)),
                    }
                }
                (_, Head::Variable) => equal.push((from, to)),
                _ => match self.private_expansion(lower, span) {
                    Some(expansion) => goals.push((expansion, to)),
                    None => equal.push((from, to)),
                },
            }
        }
        equal.into_iter().all(|(from, to)| self.engine.graph.unify(to, from, Place::NONE).is_ok())
    }

    /// What a private abbreviation stands for.
    pub(crate) fn private_expansion(&mut self, node: Node, span: Span) -> Option<Type> {
        let Head::Apply(path) = node.head else { return None };
        let id = self.declaration(path)?;
        let declaration = self.declarations[id].clone();
        let mut variables = Variables::of(self.engine.graph.parts(node));
        self.impose_constraints(&declaration, &mut variables, span);
        Some(self.instance(declaration.manifest?, &mut variables, span))
    }
}

/// If each tag that the first row may have is sure to be in the second: the pairs of their arguments.
fn arguments_to_compare(lower: &Row, upper: &Row) -> Option<Vec<(Type, Type)>> {
    if lower.is_open {
        return None;
    }
    let pair = |tag: &Tag| {
        let other = upper.tag(tag.name).filter(|other| other.is_present)?;
        Some((tag.arguments[0], other.arguments[0]))
    };
    lower.tags.iter().map(pair).collect()
}
