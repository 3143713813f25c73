//! The variables of a pattern. Each is a definition that takes its part out of the value, so it is
//! as polymorphic as the value, as it is in OCaml.

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowering;
use super::constants::{Primitive, Projection};
use super::data::Form;
use super::expressions::Terms;
use super::patterns::{as_conses, contains};
use crate::blue::term::{Binding, Name, NameKind, Term, TermId};
use crate::deep;
use crate::ocaml::syntax::{LongName, Pattern, PatternKind, Word};
use crate::text::{Span, Symbol};

/// A projection's type is as large as its tuple. So a wider tuple is halved first, and a pattern
/// of `n` components costs `n log n`.
const WIDEST_PROJECTED: usize = 32;

/// What taking a value apart is for.
#[derive(Clone, Copy)]
struct Purpose {
    binds: bool,
    /// An `as` needs the value put together again, which can give it a more general type.
    rebuilds: bool,
    is_monomorphic: bool,
    is_inline_record: bool,
    /// Whether an `as` is near, whose type within an or-pattern depends on every side.
    has_alias: bool,
}

/// The definitions that a pattern makes, in order, and those of them that are its variables.
#[derive(Default)]
pub(super) struct Unpacked {
    pub definitions: SmallVec<[Binding; 4]>,
    pub variables: SmallVec<[(Word, Name); 4]>,
}

fn is_alias(kind: PatternKind) -> bool {
    matches!(kind, PatternKind::Alias(..))
}

impl Lowering<'_, '_> {
    /// The definitions that take the variables of a pattern out of `value`.
    pub(super) fn unpack(&mut self, pattern: &Pattern, value: Name) -> Unpacked {
        let mut unpacked = Unpacked::default();
        if contains(pattern, |kind| matches!(kind, PatternKind::Variable(_) | PatternKind::Alias(..))) {
            let is_monomorphic = self.is_monomorphic(value);
            let purpose =
                Purpose { binds: true, rebuilds: false, is_monomorphic, is_inline_record: false, has_alias: true };
            let value = self.mention(value, pattern.span);
            self.take_apart(pattern, value, purpose, &mut unpacked);
        }
        unpacked
    }

    /// Gives the value put together again if the purpose asks for that, and else `value`.
    fn take_apart(&mut self, pattern: &Pattern, value: TermId, purpose: Purpose, out: &mut Unpacked) -> TermId {
        let span = pattern.span;
        let inner = Purpose { is_inline_record: false, ..purpose };
        deep(|| match pattern.kind {
            PatternKind::Variable(word) => self.bind_part(word, value, purpose, out),
            PatternKind::Alias(aliased, word) if purpose.is_inline_record || !purpose.binds => {
                let value = self.bind_part(word, value, purpose, out);
                self.take_apart(aliased, value, purpose, out)
            }
            PatternKind::Alias(aliased, word) => {
                let rebuilt = self.take_apart(aliased, value, Purpose { rebuilds: true, ..inner }, out);
                self.bind_part(word, rebuilt, Purpose { is_monomorphic: false, ..inner }, out)
            }
            PatternKind::Construct(name, argument) => self.take_arguments(name, argument, value, inner, out),
            PatternKind::Tuple(parts) => {
                let parts = self.take_components(parts, value, inner, out);
                if purpose.rebuilds { self.tuple(&parts, span) } else { value }
            }
            PatternKind::List(elements) => self.take_apart(&as_conses(elements, span, &Bump::new()), value, inner, out),
            PatternKind::Record(fields) => self.take_fields(fields, value, inner, out),
            PatternKind::Or(sides) => {
                let has_alias = purpose.has_alias && contains(pattern, is_alias);
                self.take_sides(sides, value, Purpose { has_alias, ..purpose }, out)
            }
            PatternKind::Annotated(annotated, ty) if purpose.rebuilds => {
                let rebuilt = self.take_apart(annotated, value, purpose, out);
                self.annotated(rebuilt, ty, span)
            }
            PatternKind::Annotated(annotated, _) => {
                let whole = self.hold(value, purpose, out);
                let value = self.mention(whole, span);
                self.take_apart(annotated, value, purpose, out);
                self.mention(whole, span)
            }
            PatternKind::Array(elements) => self.take_opaque(elements, Primitive::Element, value, inner, out),
            PatternKind::Lazy(forced) => self.take_opaque(&[*forced], Primitive::Forced, value, inner, out),
            PatternKind::Exception(raised) => self.take_opaque(&[*raised], Primitive::Raised, value, inner, out),
            PatternKind::Open(_, opened) => self.take_apart(opened, value, purpose, out),
            // The shape has found that all but the first two have no image.
            PatternKind::Any
            | PatternKind::Literal(_)
            | PatternKind::Existentials(..)
            | PatternKind::Tag(..)
            | PatternKind::Tags(_)
            | PatternKind::Effect(..)
            | PatternKind::Unpack(_) => value,
        })
    }

    fn take_arguments(
        &mut self,
        name: &LongName,
        argument: Option<&Pattern>,
        value: TermId,
        purpose: Purpose,
        out: &mut Unpacked,
    ) -> TermId {
        let span = self.program.spans[value];
        let Some(member) = self.constructor_at(name.last.span) else { return value };
        if self.as_literal(member).is_some() {
            return value;
        }
        let (argument, _) = self.without_joint_annotation(member, argument);
        let parts: &[Pattern] = match argument {
            Some(any @ Pattern { kind: PatternKind::Any, .. }) => &vec![*any; self.arity(member)],
            _ => self.arguments_of(member, argument),
        };
        let purpose = Purpose { is_inline_record: self.holds_record(member), ..purpose };
        let take = |this: &mut Self, index, whole| this.argument(member, name.module, index, whole);
        let (_, parts) = self.take_parts(parts.iter(), value, purpose, out, take);
        if purpose.rebuilds { self.constructed(member, name.module, &parts, span) } else { value }
    }

    /// Gives the components put together again, if the purpose asks for that.
    fn take_components(&mut self, parts: &[Pattern], value: TermId, purpose: Purpose, out: &mut Unpacked) -> Terms {
        let width = parts.len();
        if width <= WIDEST_PROJECTED {
            let take = |this: &mut Self, index, whole| this.project(width, Projection::Component(index), whole);
            return self.take_parts(parts.iter(), value, purpose, out, take).1;
        }
        let (whole, span) = (self.hold(value, purpose, out), self.program.spans[value]);
        let (first, second) = parts.split_at(width / 2);
        let mut taken = Terms::new();
        for (half, projection) in [(first, Projection::FirstHalf), (second, Projection::SecondHalf)] {
            let whole = self.mention(whole, span);
            let value = self.project(width, projection, whole);
            taken.extend(self.take_components(half, value, purpose, out));
        }
        taken
    }

    fn take_fields(
        &mut self,
        fields: &[(LongName, Pattern)],
        value: TermId,
        purpose: Purpose,
        out: &mut Unpacked,
    ) -> TermId {
        let span = self.program.spans[value];
        let Some((record, positions)) = self.fields_at(fields.iter().map(|field| &field.0)) else { return value };
        let take = |this: &mut Self, index: usize, whole| {
            this.record_operation(record, Form::Select(positions[index]), &[whole], span)
        };
        let (whole, parts) = self.take_parts(fields.iter().map(|field| &field.1), value, purpose, out, take);
        // The mutable fields, and those not named, keep their types.
        let declaration = self.fields_of(record);
        let may_change = |field: &(u32, TermId)| purpose.rebuilds && !declaration.fields()[field.0 as usize].is_mutable;
        let (changed, mut parts): (Vec<u32>, Terms) = positions.into_iter().zip(parts).filter(may_change).unzip();
        if changed.is_empty() {
            return whole;
        }
        parts.insert(0, whole);
        self.record_operation(record, Form::With(changed), &parts, span)
    }

    /// The shape has given a plain variable one type on all sides, so the first side can define it.
    /// With an `as`, each side defines its own, and the variable has the type of them all.
    fn take_sides(&mut self, sides: &[Pattern], value: TermId, purpose: Purpose, out: &mut Unpacked) -> TermId {
        let (whole, span, before) = (self.hold(value, purpose, out), self.program.spans[value], out.variables.len());
        let binding_sides = if purpose.has_alias { sides.len() } else { 1 };
        let visited = if purpose.rebuilds { sides.len() } else { binding_sides };
        let mut versions: FxHashMap<Symbol, Vec<TermId>> = FxHashMap::default();
        let (mut rebuilt, mut first) = (Vec::new(), Vec::new());
        for (index, side) in sides.iter().enumerate().take(visited) {
            let value = self.mention(whole, side.span);
            let binds = purpose.binds && index < binding_sides;
            rebuilt.push(self.take_apart(side, value, Purpose { binds, ..purpose }, out));
            if purpose.has_alias {
                for (word, name) in out.variables.drain(before..) {
                    versions.entry(word.symbol).or_default().push(self.mention(name, word.span));
                    first.extend((index == 0).then_some(word));
                }
            }
        }
        for word in first {
            let value = self.any_of(&versions.remove(&word.symbol).unwrap_or_default(), word.span);
            self.bind_part(word, value, Purpose { is_monomorphic: false, ..purpose }, out);
        }
        self.any_of(&rebuilt, span)
    }

    /// Takes the parts out of a value that is never put together again.
    fn take_opaque(
        &mut self,
        parts: &[Pattern],
        take: Primitive,
        value: TermId,
        purpose: Purpose,
        out: &mut Unpacked,
    ) -> TermId {
        let (whole, span) = (self.hold(value, purpose, out), self.program.spans[value]);
        let value = self.mention(whole, span);
        let opaque = Purpose { rebuilds: false, ..purpose };
        self.take_parts(parts.iter(), value, opaque, out, |this, _, whole| this.call(take, &[whole], span));
        self.mention(whole, span)
    }

    /// Takes each part out of `value`, by the term that `take` gives for its position and the whole.
    /// Gives the value again, and the parts put together again.
    fn take_parts<'p>(
        &mut self,
        parts: impl Iterator<Item = &'p Pattern<'p>>,
        value: TermId,
        purpose: Purpose,
        out: &mut Unpacked,
        take: impl Fn(&mut Self, usize, TermId) -> TermId,
    ) -> (TermId, Terms) {
        let before = out.definitions.len();
        let whole = self.hold(value, purpose, out);
        let held = out.definitions.len();
        let is_empty = |part: &Pattern| {
            matches!(part.kind, PatternKind::Any | PatternKind::Literal(_) | PatternKind::Construct(_, None))
        };
        let mut taken = Terms::new();
        for (index, part) in parts.enumerate().filter(|(_, part)| purpose.rebuilds || !is_empty(part)) {
            let whole = self.mention(whole, part.span);
            let value = take(self, index, whole);
            taken.push(self.take_apart(part, value, purpose, out));
        }
        if purpose.rebuilds {
            return (self.mention(whole, self.program.spans[value]), taken);
        }
        let is_unused = out.definitions.len() == held;
        if is_unused {
            out.definitions.truncate(before);
        }
        (value, taken)
    }

    /// A name for a value that is used several times.
    fn hold(&mut self, value: TermId, purpose: Purpose, out: &mut Unpacked) -> Name {
        if let Term::Name(name) = self.program.terms[value] {
            return name;
        }
        let span: Span = self.program.spans[value];
        let name = self.hidden_name("part", span, NameKind::Defined);
        self.monomorphic.extend(purpose.is_monomorphic.then_some(name));
        out.definitions.push(Binding::plain(name, span, value));
        name
    }

    fn bind_part(&mut self, word: Word, value: TermId, purpose: Purpose, out: &mut Unpacked) -> TermId {
        if !purpose.binds {
            return value;
        }
        let name = self.bind(word, NameKind::Defined);
        self.monomorphic.extend(purpose.is_monomorphic.then_some(name));
        out.definitions.push(Binding::plain(name, word.span, value));
        out.variables.push((word, name));
        self.mention(name, word.span)
    }

    pub(super) fn is_monomorphic(&self, name: Name) -> bool {
        self.program.names[name].kind == NameKind::Variable || self.monomorphic.contains(&name)
    }
}
