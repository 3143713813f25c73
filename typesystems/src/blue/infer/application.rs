//! (app), for a function and all its arguments: first the function, then the arguments from left to
//! right. That order decides where an error shows.

use smallvec::SmallVec;

use super::{Checked, Checker};
use crate::blue::error::Reason;
use crate::blue::term::{Term, TermId};
use crate::engine::graph::Type;

/// A function and its arguments.
#[derive(Default)]
struct Call {
    /// Each argument with the function that takes it, the last first.
    arguments: SmallVec<[(TermId, TermId); 4]>,
    /// The parameter types that the head's scheme shows, the last first.
    parameters: SmallVec<[Type; 6]>,
}

impl Checker<'_> {
    pub(super) fn infer_application(&mut self, term: TermId) -> Checked<Type> {
        let mut call = Call::default();
        let mut rest = self.start_call(term, &mut call)?;
        for &(function, argument) in call.arguments.iter().rev() {
            let [parameter, result] =
                match call.parameters.pop().map(|known| [known, rest]).or_else(|| self.as_function(rest)) {
                    Some(parts) => parts,
                    None => {
                        let (needed, parts) = self.fresh_function(function);
                        self.expect(function, needed, rest, Reason::Applied(argument))?;
                        parts
                    }
                };
            self.check(argument, parameter, Reason::Argument(function))?;
            rest = result;
        }
        Ok(rest)
    }

    /// Finds the arguments and the parameters, and gives the rest of the head's type. Of a closed
    /// scheme only those are copied: the arrows between them would be dropped at once.
    #[inline]
    fn start_call(&mut self, term: TermId, call: &mut Call) -> Checked<Type> {
        let mut head = term;
        while let Term::Apply(function, argument) = self.program.terms[head] {
            call.arguments.push((function, argument));
            head = function;
        }
        let scheme = match self.program.terms[head] {
            Term::Name(name) if !self.engine.settings.detail => self.closed_scheme(name),
            _ => None,
        };
        let mut rest = match scheme {
            Some((scheme, _)) => scheme,
            None => self.infer(head)?,
        };
        while call.parameters.len() < call.arguments.len()
            && let Some([parameter, result]) = self.as_function(rest)
        {
            call.parameters.push(parameter);
            rest = result;
        }
        call.parameters.reverse();
        call.parameters.push(rest);
        if let Some((_, generic_above)) = scheme {
            self.instances(&mut call.parameters, generic_above, head)?;
        }
        Ok(call.parameters.pop().unwrap_or(rest))
    }
}
