//! Which errors prove that no choice of the omitted types gives a typing.
//!
//! An omitted type of a `let` or of an update is best taken at its minimum. Only a literal leaves a real choice: a
//! method whose body is an object may have any type above that of the body, and none is best, as a subtype must
//! keep the types of its methods. The checker guesses the body's own type. That has the most methods, so a wrong
//! guess shows only where the types of two methods must be equal: under subsumption, in an update, and in a join.

use rustc_hash::FxHashMap;

use super::TypeError;
use crate::subtyping::{Difference, Form, FormId, Forms, field};
use crate::text::{Span, Symbol};

/// The types that rest on a guess, each with the place of the literal.
#[derive(Default)]
pub(super) struct Guesses {
    /// Another guess may give their methods other types.
    guessed: FxHashMap<FormId, Span>,
    /// The joins among them to which another guess may also give more methods.
    narrowed: FxHashMap<FormId, Span>,
}

fn methods(forms: &Forms, ty: FormId) -> &[(Symbol, FormId)] {
    if let Form::Object(methods) = &forms[ty] { methods } else { &[] }
}

impl Guesses {
    /// Whether a method whose body has this type may have another.
    pub fn leaves_choice(&self, forms: &Forms, body: FormId) -> bool {
        !methods(forms, body).is_empty() || self.narrowed.contains_key(&body)
    }

    pub fn add(&mut self, ty: FormId, literal: Span) {
        self.guessed.insert(ty, literal);
    }

    /// A join rests on the guesses of its sides, and may have lost a method on which they disagree.
    pub fn add_join(&mut self, forms: &Forms, sides: [FormId; 2], join: FormId) {
        let Some(&literal) = sides.iter().find_map(|side| self.guessed.get(side)) else { return };
        if sides.contains(&join) {
            return;
        }
        self.guessed.insert(join, literal);
        let [one, other] = sides.map(|side| methods(forms, side));
        let shared = one.iter().filter(|method| field(other, method.0).is_some()).count();
        if shared > methods(forms, join).len() || sides.iter().any(|side| self.narrowed.contains_key(side)) {
            self.narrowed.insert(join, literal);
        }
    }

    /// The literal on which the type of a method rests, if another guess may change that type.
    pub fn of_method(&self, forms: &Forms, object: FormId, label: Symbol) -> Option<Span> {
        let literal = *self.guessed.get(&object)?;
        self.leaves_choice(forms, field(methods(forms, object), label)?).then_some(literal)
    }

    /// Marks an error that another guess may cure.
    pub fn judge(&self, error: TypeError) -> TypeError {
        let literal = match &error {
            TypeError::Mismatch(_, _, why) if why.difference == Difference::Sorts => None,
            TypeError::Mismatch(_, [found, _], why) if !why.path.is_empty() => self.guessed.get(found),
            TypeError::Mismatch(_, [ty, _], _) | TypeError::NoSuchMethod(.., ty) | TypeError::NotUpdatable(.., ty) => {
                self.narrowed.get(ty)
            }
            _ => None,
        };
        match literal {
            Some(&literal) => TypeError::Guessed(Box::new(error), literal),
            None => error,
        }
    }

    /// Marks the errors of the new method at `body`, which was checked against a guess. Under any guess it is an object.
    pub fn doubt_body(errors: &mut [TypeError], body: Span, literal: Span) {
        for error in errors {
            let is_no_object = matches!(error, TypeError::Mismatch(place, _, why)
                if *place == body && why.path.is_empty() && why.difference == Difference::Sorts);
            if !is_no_object && !error.lacks_annotation() {
                *error = TypeError::Guessed(Box::new(error.clone()), literal);
            }
        }
    }
}
