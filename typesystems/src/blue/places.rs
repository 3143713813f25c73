//! The numbers by which the engine knows the parts of a Blue program.

use std::borrow::Cow;

use super::term::{Name, Program, TermId};
use crate::engine::site::{Names, Place};
use crate::notation::{Constructor, TypeId, Variable};
use crate::text::{Span, Symbol};

/// The places below this number are terms, and those from it on are written types.
const FIRST_WRITTEN: u32 = 1 << 31;

impl From<TermId> for Place {
    fn from(term: TermId) -> Place {
        Place(term.raw())
    }
}

impl From<TypeId> for Place {
    fn from(written: TypeId) -> Place {
        Place(FIRST_WRITTEN + written.raw())
    }
}

/// The term at a place, if it is that of a term.
pub fn term_at(place: Place) -> Option<TermId> {
    (place.0 < FIRST_WRITTEN).then(|| TermId::from_raw(place.0))
}

impl Names for Program {
    fn span(&self, place: Place) -> Option<Span> {
        match term_at(place) {
            Some(term) => Some(self.spans[term]),
            None if place == Place::NONE => None,
            None => self.notation.spans[TypeId::from_raw(place.0 - FIRST_WRITTEN)],
        }
    }

    fn reference(&self, name: Name) -> (&str, Span) {
        (self.spelling(name), self.names[name].span)
    }

    fn constructor(&self, constructor: Constructor) -> Cow<'_, str> {
        self.text(self.notation.constructors[constructor].spelling).into()
    }

    fn variable(&self, variable: Variable) -> &str {
        self.text(self.notation.variables[variable].spelling)
    }

    fn label(&self, label: Symbol) -> &str {
        self.text(label)
    }
}
