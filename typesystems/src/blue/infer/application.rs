//! (app), for a function and all its arguments, in the order in which OCaml types them. That
//! order decides where an error shows, and which type an overloaded constant belongs to.

use smallvec::SmallVec;

use super::rules::Goal;
use super::{Checked, Checker};
use crate::blue::error::Reason;
use crate::blue::term::{NameKind, Overload, Term, TermId};
use crate::engine::graph::{Head, Type};
use crate::notation::Constructor;

/// A function and its arguments.
#[derive(Default)]
struct Call {
    /// Each argument with the function that takes it, the last first.
    arguments: SmallVec<[(TermId, TermId); 4]>,
    /// The parameter types that the head's scheme shows, the last first.
    parameters: SmallVec<[Type; 6]>,
    /// The type of the first argument, if that was needed to resolve the head.
    first_type: Option<Type>,
    /// Whether the head is a constructor, and its scheme shows a parameter for each argument.
    constructs: bool,
}

impl Checker<'_> {
    pub(super) fn infer_application(&mut self, term: TermId) -> Checked<Type> {
        let mut call = Call::default();
        let rest = self.start_call(term, None, &mut call)?;
        self.apply(rest, &mut call, 0)
    }

    /// A constructor takes the expected type first. Its last argument is left as the next goal,
    /// so that a long list needs no stack.
    pub(super) fn check_application(&mut self, (term, expected, reason): Goal) -> Checked<Option<Goal>> {
        let mut call = Call::default();
        let result = self.start_call(term, Some(expected), &mut call)?;
        if !call.constructs || call.arguments.len() <= usize::from(call.first_type.is_some()) {
            let found = self.apply(result, &mut call, 0)?;
            return self.expect(term, expected, found, reason).map(|()| None);
        }
        self.expect(term, expected, result, reason)?;
        self.apply(result, &mut call, 1)?;
        let ((taker, last), parameter) = (call.arguments[0], call.parameters[0]);
        // A last argument that is also the result is needed for the same reason.
        let is_result = !matches!(reason, Reason::Context)
            && self.engine.graph.find(parameter).0 == self.engine.graph.find(result).0;
        Ok(Some((last, parameter, if is_result { reason } else { Reason::Argument(taker) })))
    }

    /// Checks all but the last `left` arguments. `rest` is what remains of the function's type
    /// after the known parameters.
    #[inline]
    fn apply(&mut self, mut rest: Type, call: &mut Call, left: usize) -> Checked<Type> {
        for &(function, argument) in call.arguments[left..].iter().rev() {
            let [parameter, result] =
                match call.parameters.pop().map(|known| [known, rest]).or_else(|| self.as_function(rest)) {
                    Some(parts) => parts,
                    None => {
                        let (needed, parts) = self.fresh_function(function);
                        self.expect(function, needed, rest, Reason::Applied(argument))?;
                        parts
                    }
                };
            match call.first_type.take() {
                Some(found) => self.expect(argument, parameter, found, Reason::Argument(function))?,
                None => self.check(argument, parameter, Reason::Argument(function))?,
            }
            rest = result;
        }
        Ok(rest)
    }

    /// Finds the arguments and the parameters, and gives the rest of the head's type. Of a closed
    /// scheme only those are copied: the arrows between them would be dropped at once.
    #[inline]
    fn start_call(&mut self, term: TermId, expected: Option<Type>, call: &mut Call) -> Checked<Type> {
        let (mut head, mut meaning) = (term, self.program.terms[term]);
        while let Term::Apply(function, argument) = meaning {
            call.arguments.push((function, argument));
            (head, meaning) = (function, self.program.terms[function]);
        }
        if let Term::Overloaded(index) = meaning {
            meaning = self.resolve(head, self.program.overloads[index as usize], expected, call)?;
        }
        let name = if let Term::Name(name) = meaning { Some(name) } else { None };
        let scheme = if self.engine.settings.detail { None } else { name.and_then(|name| self.closed_scheme(name)) };
        let mut rest = match scheme {
            Some((scheme, _)) => scheme,
            None => self.infer_as(head, meaning)?,
        };
        while call.parameters.len() < call.arguments.len()
            && let Some([parameter, result]) = self.as_function(rest)
        {
            call.parameters.push(parameter);
            rest = result;
        }
        call.parameters.reverse();
        call.constructs = call.parameters.len() == call.arguments.len()
            && name.is_some_and(|name| self.program.names[name].kind == NameKind::Constructor);
        call.parameters.push(rest);
        if let Some((_, generic_above)) = scheme {
            self.instances(&mut call.parameters, generic_above, head)?;
        }
        Ok(call.parameters.pop().unwrap_or(rest))
    }

    /// What an overloaded head means here.
    fn resolve(&mut self, head: TermId, overload: Overload, expected: Option<Type>, call: &mut Call) -> Checked<Term> {
        let mut choice = self.choices.get(&overload.follows.unwrap_or(head)).copied();
        if let (None, true, Some(expected)) = (choice, overload.by_result, expected) {
            choice = self.known_constructor(expected)?;
        }
        if let (None, true, Some(&(_, first))) = (choice, overload.by_argument, call.arguments.last()) {
            let found = self.infer(first)?;
            call.first_type = Some(found);
            choice = self.known_constructor(found)?;
        }
        self.choices.extend(choice.map(|choice| (head, choice)));
        Ok(overload.meaning(choice, &self.program.candidates))
    }

    /// The constructor of a type, by all that the program has said so far.
    fn known_constructor(&mut self, ty: Type) -> Checked<Option<Constructor>> {
        if self.engine.graph.node(ty).head == Head::Variable {
            self.solve()?;
        }
        Ok(if let Head::Apply(constructor) = self.engine.graph.node(ty).head { Some(constructor) } else { None })
    }
}
