//! From written types to forms, and from forms to the types of an answer.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Capability, Fields, Form, FormId, Forms, sorted};
use crate::deep;
use crate::notation::{Constructor, Field, Meaning, Notation, TypeId, Variable, Written};
use crate::text::Span;
use crate::types::{Shape, TypeRef, Types};

/// The nodes that expanding one written type may add, beyond the size of all that is written.
const MOST_NODES: usize = 1_000_000;

/// What written types mean in a calculus.
#[derive(Clone)]
pub struct Dialect {
    /// What `[l: t]` is: a record, an object or a variant.
    pub brackets: fn(Fields) -> Form,
    /// The constructors that make channels.
    pub channels: Vec<(Constructor, Capability)>,
}

impl Default for Dialect {
    fn default() -> Dialect {
        Dialect { brackets: Form::Record, channels: Vec::new() }
    }
}

/// Expanding abbreviations would pass this number of nodes.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge(pub usize);

struct Conversion<'a> {
    notation: &'a Notation,
    /// The place of the parts that have none of their own.
    place: Option<Span>,
    bound: FxHashMap<Variable, FormId>,
    expansions: FxHashMap<(Constructor, SmallVec<[FormId; 2]>), FormId>,
    limit: usize,
    is_ground: bool,
}

impl Forms {
    /// The form of a written type, with fresh nodes for its quantified variables. Row and field
    /// variables are not read.
    pub fn convert(&mut self, notation: &Notation, written: TypeId, place: Option<Span>) -> Result<FormId, TooLarge> {
        let (first, limit) = (self.nodes.next_idx(), self.count() + MOST_NODES + 2 * notation.types.len());
        let mut conversion = Conversion {
            notation,
            place,
            bound: FxHashMap::default(),
            expansions: FxHashMap::default(),
            limit,
            is_ground: true,
        };
        let form = self.convert_part(written, &mut conversion)?;
        self.ground[first..].raw.fill(conversion.is_ground);
        Ok(form)
    }

    fn convert_part(&mut self, written: TypeId, conversion: &mut Conversion) -> Result<FormId, TooLarge> {
        let notation = conversion.notation;
        let place = notation.spans[written].or(conversion.place);
        if self.count() > conversion.limit {
            return Err(TooLarge(MOST_NODES));
        }
        let form = match &notation.types[written] {
            Written::Variable(variable) => return Ok(self.convert_variable(*variable, conversion)),
            Written::Named(variable, body) => {
                let whole = self.add(Form::Variable, place);
                conversion.bound.insert(*variable, whole);
                let body = deep(|| self.convert_part(*body, conversion))?;
                let named = if let Form::Variable = self[body] { body } else { whole };
                self.nodes[whole] = self[body].clone();
                conversion.bound.insert(*variable, named);
                return Ok(named);
            }
            Written::Record(written, _) => {
                let present =
                    written.iter().filter_map(
                        |&(label, field)| if let Field::Present(ty) = field { Some((label, ty)) } else { None },
                    );
                let fields = present.map(|(label, ty)| Ok((label, deep(|| self.convert_part(ty, conversion))?)));
                let fields = sorted(fields.collect::<Result<_, _>>()?);
                (self.dialect.brackets)(fields)
            }
            Written::Apply(constructor, parts) => {
                let parts = parts.iter().map(|&part| deep(|| self.convert_part(part, conversion)));
                let parts: SmallVec<[FormId; 2]> = parts.collect::<Result<_, _>>()?;
                let channel = self.dialect.channels.iter().find(|channel| channel.0 == *constructor);
                match (notation.constructors[*constructor].expansion, channel) {
                    (Some(expansion), _) => return self.expand(*constructor, parts, expansion, conversion),
                    (None, Some(&(_, capability))) => Form::Channel(capability, parts[0]),
                    (None, None) if *constructor == Constructor::TOP => Form::Top,
                    (None, None) => Form::Apply(*constructor, parts),
                }
            }
        };
        Ok(self.add(form, place))
    }

    fn convert_variable(&mut self, variable: Variable, conversion: &mut Conversion) -> FormId {
        let info = conversion.notation.variables[variable];
        conversion.is_ground &= info.meaning == Meaning::Parameter;
        let known = conversion.bound.get(&variable).or(self.variables.get(&variable)).copied();
        known.unwrap_or_else(|| {
            let form = self.add(Form::Variable, Some(info.span));
            let scope = if info.meaning == Meaning::Quantified { &mut conversion.bound } else { &mut self.variables };
            scope.insert(variable, form);
            form
        })
    }

    /// An abbreviation is expanded once for each list of arguments.
    fn expand(
        &mut self,
        constructor: Constructor,
        arguments: SmallVec<[FormId; 2]>,
        expansion: TypeId,
        conversion: &mut Conversion,
    ) -> Result<FormId, TooLarge> {
        let key = (constructor, arguments);
        if let Some(&known) = self.abbreviations.get(&constructor).or(conversion.expansions.get(&key)) {
            return Ok(known);
        }
        let parameters = conversion.notation.constructors[constructor].parameters.iter().copied();
        let outside = std::mem::replace(&mut conversion.bound, parameters.zip(key.1.iter().copied()).collect());
        let expanded = deep(|| self.convert_part(expansion, conversion))?;
        conversion.bound = outside;
        if key.1.is_empty() {
            self.abbreviations.insert(constructor, expanded);
        } else {
            conversion.expansions.insert(key, expanded);
        }
        Ok(expanded)
    }

    /// Copies types into `types`, keeping what they share. Variables are generic, but for those
    /// below the first `weak` roots. Past `most` nodes, the rest is elided.
    pub fn export(&self, roots: &[FormId], weak: usize, most: usize, types: &mut Types) -> Vec<TypeRef> {
        let mut copies: FxHashMap<FormId, TypeRef> = FxHashMap::default();
        let mut queue: Vec<FormId> = Vec::new();
        let mut done = 0_usize;
        let mut exported = Vec::with_capacity(roots.len());
        for (position, &root) in roots.iter().enumerate() {
            let mut reserve = |form: FormId, queue: &mut Vec<FormId>, types: &mut Types| {
                *copies.entry(form).or_insert_with(|| {
                    queue.push(form);
                    types.push(Shape::Elided)
                })
            };
            exported.push(reserve(root, &mut queue, types));
            let limit = done.saturating_add(most);
            while let Some(&form) = queue.get(done) {
                let copy = reserve(form, &mut queue, types);
                if done < limit {
                    types[copy] =
                        self.shape(form, position < weak, types, |part, types| reserve(part, &mut queue, types));
                }
                done += 1;
            }
        }
        exported
    }

    fn shape(
        &self,
        form: FormId,
        is_weak: bool,
        types: &mut Types,
        mut part: impl FnMut(FormId, &mut Types) -> TypeRef,
    ) -> Shape {
        match &self[form] {
            Form::Top => Shape::Apply(Constructor::TOP, SmallVec::new()),
            Form::Variable | Form::Opaque if is_weak => Shape::Weak,
            Form::Bottom | Form::Variable | Form::Opaque | Form::Join => Shape::Generic,
            Form::Apply(constructor, parts) => {
                Shape::Apply(*constructor, parts.iter().map(|&inner| part(inner, types)).collect())
            }
            Form::Channel(capability, carried) => {
                let channel = self.dialect.channels.iter().find(|channel| channel.1 == *capability);
                channel.map_or(Shape::Elided, |channel| {
                    Shape::Apply(channel.0, [part(*carried, types)].into_iter().collect())
                })
            }
            Form::Record(fields) | Form::Object(fields) | Form::Variant(fields) | Form::Extension(_, fields) => {
                let present = |&(label, inner): &(_, FormId)| {
                    let inner = part(inner, types);
                    (label, types.push(Shape::Present(inner)))
                };
                Shape::Record(fields.iter().map(present).collect(), None)
            }
        }
    }
}
