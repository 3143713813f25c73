//! What the values of π come to. Tuples and variants live in the store, so they are shared and flat.

use blue_typesystems::blue::term::Name;
use blue_typesystems::deep;
use blue_typesystems::pi::{Value, ValueId};
use blue_typesystems::text::Symbol;
use smallvec::SmallVec;

use super::{ChannelId, Environment, State, Stuck};

pub(super) type CompoundId = usize;

#[derive(Clone, Copy)]
pub(super) enum Datum {
    Integer(i64),
    Boolean(bool),
    Channel(ChannelId),
    Compound(CompoundId),
    /// A free name whose type is no channel type.
    Unknown(Name),
}

#[derive(Clone)]
pub(super) enum Compound {
    Tagged(Symbol, Datum),
    Tuple(SmallVec<[Datum; 2]>),
}

impl Datum {
    pub fn misused(self, needed: &'static str) -> Stuck {
        if let Datum::Unknown(_) = self { Stuck::Unknown } else { Stuck::Misused(self, needed) }
    }
}

impl State<'_> {
    pub(super) fn look_up(&self, value: &Value, environment: &Environment) -> Option<Datum> {
        let Value::Name(name) = *value else { return None };
        environment.get(self.pi.levels[name]).copied()
    }

    pub(super) fn evaluate(&mut self, value: ValueId, environment: &Environment) -> Result<Datum, Stuck> {
        self.work += 1;
        let pi = self.pi;
        let mut part = |part: ValueId| deep(|| self.evaluate(part, environment));
        let compound = match pi.values[value] {
            ref name @ Value::Name(_) => return self.look_up(name, environment).ok_or(Stuck::Wrong),
            Value::Integer(value) => return Ok(Datum::Integer(value)),
            Value::Boolean(value) => return Ok(Datum::Boolean(value)),
            Value::Not(operand) => {
                return match part(operand)? {
                    Datum::Boolean(value) => Ok(Datum::Boolean(!value)),
                    other => Err(other.misused("a boolean")),
                };
            }
            Value::Operate(operator, left, right) => {
                return match (part(left)?, part(right)?) {
                    (Datum::Integer(left), Datum::Integer(right)) => {
                        Ok(operator.apply(left, right, Datum::Integer, Datum::Boolean))
                    }
                    (Datum::Integer(_), other) | (other, _) => Err(other.misused("an integer")),
                };
            }
            Value::Tagged(tag, _, inner) => Compound::Tagged(tag, part(inner)?),
            Value::Tuple(ref parts) => Compound::Tuple(parts.iter().copied().map(part).collect::<Result<_, _>>()?),
        };
        Ok(Datum::Compound(self.compounds.insert(compound)))
    }

    pub(super) fn compound(&self, datum: Datum) -> Option<&Compound> {
        if let Datum::Compound(id) = datum { Some(&self.compounds[id]) } else { None }
    }

    pub(super) fn untag(&self, datum: Datum) -> Result<(Symbol, Datum), Stuck> {
        match self.compound(datum) {
            Some(&Compound::Tagged(tag, inner)) => Ok((tag, inner)),
            _ => Err(datum.misused("a variant")),
        }
    }

    pub(super) fn components(&self, datum: Datum, length: usize) -> Result<&[Datum], Stuck> {
        match (datum, self.compound(datum)) {
            (_, Some(Compound::Tuple(parts))) if parts.len() == length => Ok(parts),
            (Datum::Unknown(_), _) => Err(Stuck::Unknown),
            _ => Err(Stuck::Arity(datum, length)),
        }
    }
}
