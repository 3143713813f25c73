//! (app), for a function and all its arguments, in the order in which OCaml types them. That
//! order decides where an error shows, and which type an overloaded constant belongs to.

use smallvec::SmallVec;

use super::rules::Goal;
use super::{Engine, Fault};
use crate::graph::{Head, Type};
use crate::notation::Constructor;
use crate::problem::Reason;
use crate::term::{NameKind, Term, TermId};

/// A function and its arguments.
struct Call {
    head: TermId,
    /// What the head is, once an overloaded one is resolved.
    meaning: Term,
    /// Each argument with the function that takes it, the last first.
    arguments: SmallVec<[(TermId, TermId); 4]>,
    /// The type of the first argument, if that was needed to resolve the head.
    first_type: Option<Type>,
}

impl Engine<'_> {
    pub(super) fn infer_application(&mut self, term: TermId) -> Result<Type, Fault> {
        let mut call = self.call(term, None)?;
        let function = self.infer_as(call.head, call.meaning)?;
        self.apply(function, &mut call)
    }

    /// A constructor takes the expected type first. Its last argument is left as the next goal,
    /// so that a long list needs no stack.
    pub(super) fn check_application(&mut self, (term, expected, reason): Goal) -> Result<Option<Goal>, Fault> {
        let mut call = self.call(term, Some(expected))?;
        let function = self.infer_as(call.head, call.meaning)?;
        let constructs =
            matches!(call.meaning, Term::Name(name) if self.program.names[name].kind == NameKind::Constructor);
        let last =
            (constructs && call.arguments.len() > usize::from(call.first_type.is_some())).then(|| call.arguments[0]);
        let signature =
            last.and_then(|_| call.arguments.iter().try_fold([function; 2], |[_, rest], _| self.as_function(rest)));
        let (Some((taker, last)), Some([parameter, result])) = (last, signature) else {
            let found = self.apply(function, &mut call)?;
            return self.expect(term, expected, found, reason).map(|()| None);
        };
        self.expect(term, expected, result, reason)?;
        call.arguments.remove(0);
        self.apply(function, &mut call)?;
        // A last argument that is also the result is needed for the same reason.
        let is_result = self.graph.find(parameter).0 == self.graph.find(result).0;
        Ok(Some((
            last,
            parameter,
            if is_result && !matches!(reason, Reason::Context) { reason } else { Reason::Argument(taker) },
        )))
    }

    fn apply(&mut self, mut ty: Type, call: &mut Call) -> Result<Type, Fault> {
        while let Some((function, argument)) = call.arguments.pop() {
            let [parameter, result] = match self.as_function(ty) {
                Some(parts) => parts,
                None => {
                    let (needed, parts) = self.fresh_function(function);
                    self.expect(function, needed, ty, Reason::Applied(argument))?;
                    parts
                }
            };
            match call.first_type.take() {
                Some(found) => self.expect(argument, parameter, found, Reason::Argument(function))?,
                None => self.check(argument, parameter, Reason::Argument(function))?,
            }
            ty = result;
        }
        Ok(ty)
    }

    #[inline]
    fn call(&mut self, term: TermId, expected: Option<Type>) -> Result<Call, Fault> {
        let mut call =
            Call { head: term, meaning: self.program.terms[term], arguments: SmallVec::new(), first_type: None };
        while let Term::Apply(function, argument) = call.meaning {
            call.arguments.push((function, argument));
            (call.head, call.meaning) = (function, self.program.terms[function]);
        }
        if let Term::Overloaded(index) = call.meaning {
            let overload = self.program.overloads[index as usize];
            let mut choice = self.choices.get(&overload.follows.unwrap_or(call.head)).copied();
            if let (None, true, Some(expected)) = (choice, overload.by_result, expected) {
                choice = self.known_constructor(expected)?;
            }
            if let (None, true, Some(&(_, first))) = (choice, overload.by_argument, call.arguments.last()) {
                let found = self.infer(first)?;
                call.first_type = Some(found);
                choice = self.known_constructor(found)?;
            }
            self.choices.extend(choice.map(|choice| (call.head, choice)));
            call.meaning = overload.meaning(choice, &self.program.candidates);
        }
        Ok(call)
    }

    /// The constructor of a type, by all that the program has said so far.
    fn known_constructor(&mut self, ty: Type) -> Result<Option<Constructor>, Fault> {
        if self.graph.node(ty).head == Head::Variable {
            self.solve()?;
        }
        Ok(if let Head::Apply(constructor) = self.graph.node(ty).head { Some(constructor) } else { None })
    }
}
