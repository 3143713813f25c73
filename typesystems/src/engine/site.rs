//! How the engine refers to the parts of a program that it cannot see.

use std::borrow::Cow;

use crate::notation::{Constructor, Variable};
pub use crate::text::Name;
use crate::text::{Span, Symbol};

/// A place in a program, by a number of the client's choosing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub struct Place(pub u32);

impl Place {
    /// The origin of a structure that was only guessed from a use. Any other origin takes its place.
    pub(crate) const GUESSED: Place = Place(u32::MAX - 1);
    /// No place.
    pub const NONE: Place = Place(u32::MAX);

    /// This place if it is one, and else the other.
    pub fn or(self, other: Place) -> Place {
        if self == Place::NONE { other } else { self }
    }
}

/// What a client's numbers stand for. Only a listener asks.
pub trait Names {
    /// Where a place is in the text.
    fn span(&self, place: Place) -> Option<Span>;
    /// The spelling of a name, and the place of its binder.
    fn reference(&self, name: Name) -> (&str, Span);
    /// The name of a type constructor.
    fn constructor(&self, constructor: Constructor) -> Cow<'_, str>;
    /// The name of a rigid variable, without its quote.
    fn variable(&self, variable: Variable) -> &str;
    /// The spelling of a label.
    fn label(&self, label: Symbol) -> &str;
}

/// The place that gives an inequality.
#[derive(Clone, Copy, Debug)]
pub enum Site {
    /// The type at a use is an instance of the reference's.
    Use(Name, Place),
    /// The reference's type is an instance of that of the process declared here.
    Declaration(Name, Place),
    /// The type of this `forall 'a. P` is an instance of that of `P`.
    Forall(Place),
    /// The inequality is given as such.
    Given(Place),
    /// No inequality, but a watch on the type of an expansive definition as it takes shape.
    Restriction(Name, Place),
    /// A watch on the parts that the annotation of this definition leaves to inference.
    Partial(Name, Place),
}

impl Site {
    /// The reference that is used or declared.
    pub fn reference(self) -> Option<Name> {
        match self {
            Site::Use(name, _) | Site::Declaration(name, _) | Site::Restriction(name, _) => Some(name),
            Site::Forall(_) | Site::Given(_) | Site::Partial(..) => None,
        }
    }

    /// Whether this watches one type, instead of relating two.
    pub(crate) fn is_watch(self) -> bool {
        matches!(self, Site::Restriction(..) | Site::Partial(..))
    }

    /// The place whose type is at stake.
    pub fn place(self) -> Place {
        match self {
            Site::Forall(place) | Site::Given(place) => place,
            Site::Use(_, place) | Site::Declaration(_, place) => place,
            Site::Restriction(_, place) | Site::Partial(_, place) => place,
        }
    }
}

/// Where the solver stood when it reached its bound.
#[derive(Clone, Debug)]
pub struct Undecided {
    /// The steps taken, which is the bound.
    pub steps: u64,
    /// The sites whose inequalities were still waiting.
    pub sites: Vec<Site>,
    /// How deep their types were after so many steps, at each growth check.
    pub depths: Vec<(u64, u32)>,
}
