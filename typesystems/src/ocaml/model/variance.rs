//! How a parameter occurs in its type. Marks declare it, and the value restriction and coercions need it.

use crate::ocaml::syntax::TypeParameter;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Variance {
    pub positive: bool,
    pub negative: bool,
    /// Whether the type determines the parameter.
    pub injective: bool,
    /// Whether it is surely invariant, as a mutable field is. That holds of all that it determines.
    pub fixed: bool,
}

impl Variance {
    pub const COVARIANT: Variance = Variance { positive: true, negative: false, injective: true, fixed: false };
    pub const CONTRAVARIANT: Variance = Variance { positive: false, negative: true, injective: true, fixed: false };
    pub const FIXED: Variance = Variance { positive: true, negative: true, injective: true, fixed: true };
    pub const UNKNOWN: Variance = Variance { positive: true, negative: true, injective: false, fixed: false };

    /// What its marks alone say of a parameter.
    pub fn marked(parameter: &TypeParameter) -> Variance {
        let &TypeParameter { covariant, contravariant, injective, .. } = parameter;
        Variance { positive: !contravariant, negative: !covariant, injective, fixed: false }
    }

    pub fn or(self, other: Variance) -> Variance {
        Variance {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
            injective: self.injective || other.injective,
            fixed: self.fixed || other.fixed,
        }
    }

    /// The variance of an argument that occurs as `inner` in a type that occurs as `self`.
    pub fn then(self, inner: Variance) -> Variance {
        if (self.fixed && inner.injective) || (inner.fixed && self.injective && (self.positive || self.negative)) {
            return Variance::FIXED;
        }
        Variance {
            positive: (self.positive && inner.positive) || (self.negative && inner.negative),
            negative: (self.positive && inner.negative) || (self.negative && inner.positive),
            injective: self.injective && inner.injective,
            fixed: false,
        }
    }

    /// The promise of `marked` that this variance breaks.
    pub fn broken_promise(self, marked: Variance) -> Option<&'static str> {
        if self.negative && !marked.negative {
            Some("covariant")
        } else if self.positive && !marked.positive {
            Some("contravariant")
        } else if marked.injective && !self.injective {
            Some("injective")
        } else {
            None
        }
    }
}
