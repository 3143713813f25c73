//! `[P, Q]`, the pair of the report's section 2. It is read as `(νp q)((λb)(b p q) | ⟨p ⇐ P⟩ | ⟨q ⇐ Q⟩)`.

use blue_typesystems::blue::term::{Binding, Name, NameKind, Term, TermId};
use blue_typesystems::text::Span;

use super::scope::index;
use crate::calculus::parser::Parser;

impl Parser<'_> {
    pub(super) fn pair(&mut self, first: TermId, second: TermId, span: Span) -> TermId {
        let [p, q] = ["p", "q"].map(|stem| self.fresh_name(stem, NameKind::Restricted, span));
        let b = self.fresh_name("b", NameKind::Variable, span);
        let program = &mut self.program;
        let mut body = program.term(Term::Name(b), span);
        for part in [p, q] {
            let argument = program.term(Term::Name(part), span);
            body = program.term(Term::Apply(body, argument), span);
        }
        body = program.term(Term::Lambda(b, body), span);
        for (part, value) in [(p, first), (q, second)] {
            let bindings = program.bind([Binding { replicated: false, ..Binding::plain(part, span, value) }]);
            let declaration = program.term(Term::Declare(bindings), span);
            body = program.term(Term::Parallel(body, declaration), span);
        }
        [q, p].into_iter().fold(body, |body, part| program.term(Term::New(part, body), span))
    }

    /// A binder whose spelling has not occurred so far, and so captures nothing.
    fn fresh_name(&mut self, stem: &str, kind: NameKind, span: Span) -> Name {
        let mut text = stem.to_owned();
        loop {
            let spelling = self.program.symbols.get_or_intern(&text);
            if self.unbound.get(index(spelling)).is_none_or(Option::is_none) {
                return self.program.name(spelling, span, kind);
            }
            text.push('\'');
        }
    }
}
