//! Words for two types that disagree.

use blue_typesystems::blue::error::{Clash, Difference, Reason};
use blue_typesystems::blue::term::{NameKind, Term, TermId};
use blue_typesystems::notation::Constructor;
use blue_typesystems::text::{Span, Symbol};
use blue_typesystems::types::{Shape, TypeRef};
use rustc_hash::FxHashSet;

use super::errors::Explainer;
use crate::report::syntax_errors::{CHOICE_OR_ADDITION, precedes_choice};
use crate::report::type_errors::{Contrast, takes};
use crate::report::{Diagnostic, quote};
use crate::text::types::abstract_name;
use crate::text::{MOST_SUGGESTIONS, nearest};

impl Explainer<'_> {
    pub(super) fn clash(&mut self, clash: &Clash) -> Diagnostic {
        let span = self.program.spans[clash.term];
        let [expected, found] = self.writer.together([clash.expected, clash.found]);
        let contrast = self.contrast(clash, &expected, &found);
        let (context, why) = self.reason(clash, &expected);
        let origins = [clash.expected_from, clash.found_from];
        let mut diagnostic = contrast.mark(span, [&expected, &found], origins, context.as_ref().map(|it| it.0));
        if let Some((place, words)) = context.filter(|context| context.0 != span) {
            diagnostic = diagnostic.label(place, words);
        }
        if clash.is_weak {
            self.blame_weakness(diagnostic)
        } else {
            diagnostic.notes(why).notes(self.other_operator(clash))
        }
    }

    /// The operator that was likely meant, where the one that is written causes the clash.
    fn other_operator(&self, clash: &Clash) -> Option<&'static str> {
        let (span, text) = (self.program.spans[clash.term].range(), &self.source.text);
        let is_function = |ty: TypeRef| matches!(self.types[ty], Shape::Apply(Constructor::ARROW, _));
        let follows_choice = text[..span.start].trim_end().ends_with("(+)");
        let is_argument = match clash.reason {
            Reason::Applied(_) => follows_choice,
            Reason::Choice(_) => follows_choice && is_function(clash.expected),
            _ => precedes_choice(self.source, self.program.spans[clash.term]) && is_function(clash.found),
        };
        if is_argument {
            return Some(CHOICE_OR_ADDITION);
        }
        let Reason::Argument(function) = clash.reason else { return None };
        let compares = matches!(self.program.terms[self.head_of(function).0], Term::Name(name) if self.program.spelling(name) == "==");
        (compares && matches!(self.types[clash.found], Shape::Apply(Constructor::STRING, _)))
            .then_some("`==` compares integers, and `string_equal a b` strings")
    }

    /// Weakness has no origin in the graph, so this marks the first few declarations that can cause it.
    fn blame_weakness(&self, diagnostic: Diagnostic) -> Diagnostic {
        self.program
            .variable_declarations()
            .take(3)
            .fold(diagnostic, |diagnostic, it| diagnostic.label(it.span, "a variable is declared, so its type is weak"))
            .note("a name whose type meets a weak one is not polymorphic there")
    }

    fn contrast(&mut self, clash: &Clash, expected: &str, found: &str) -> Contrast {
        match clash.difference {
            Difference::Parts(expected_part, found_part) => {
                let [wanted, got] = [expected_part, found_part].map(|part| self.writer.brief(part));
                let rigid = [expected_part, found_part]
                    .into_iter()
                    .position(|part| matches!(self.types[part], Shape::Rigid(_)));
                match (rigid, clash.reason) {
                    (Some(side), _) => Contrast::rigid([expected, found], [&wanted, &got], side),
                    (None, Reason::Applied(_)) if wanted == expected => {
                        Contrast::not_a_function(&self.quote(clash.term), found, [&wanted, &got])
                    }
                    (None, _) => Contrast::parts([expected, found], [&wanted, &got]),
                }
            }
            Difference::Missing(label) => {
                let field = quote(self.program.text(label));
                let diagnostic =
                    Diagnostic::error("missing-field", format!("the field {field} is missing from `{found}`"));
                let suggestion = self.similar_label(label, clash.found);
                Contrast {
                    diagnostic: diagnostic.alike(self.program.text(label), suggestion.as_deref()),
                    origins: Some([format!("{field} is needed because of this"), format!("this has no {field}")]),
                }
            }
            Difference::Extra(label) => {
                let field = quote(self.program.text(label));
                let diagnostic =
                    Diagnostic::error("extra-field", format!("the field {field} is not expected in `{expected}`"));
                let suggestion = self.similar_label(label, clash.expected);
                Contrast {
                    diagnostic: diagnostic.alike(self.program.text(label), suggestion.as_deref()),
                    origins: Some([format!("this has no {field}"), format!("{field} comes from here")]),
                }
            }
            Difference::Infinite(binding) => {
                let is_type =
                    |&(_, structure): &(TypeRef, TypeRef)| !matches!(self.types[structure], Shape::Present(_));
                let write = |(variable, structure)| (self.writer.brief(variable), self.writer.brief(structure));
                Contrast::infinite(binding.filter(is_type).map(write).as_ref())
            }
            Difference::Escape(variable) => {
                let written = format!("'{}", self.program.text(self.program.notation.variables[variable].spelling));
                let name = quote(abstract_name(self.program, variable).unwrap_or(&written));
                Contrast::escape(&name)
            }
        }
    }

    /// The place that asks for the expected type, with what to say of it;
    /// and the rule behind it, where that is not plain.
    fn reason(&self, clash: &Clash, expected: &str) -> (Option<(Span, String)>, Option<String>) {
        let program = self.program;
        let at = |term: TermId, words: &str| Some((program.spans[term], words.to_owned()));
        let keyword = |term: TermId, keyword: &str, words: &str| {
            let span = program.spans[term];
            let start = span.start as usize + self.source.slice(span).find(keyword)?;
            Some((Span::of(start..start + keyword.len()), words.to_owned()))
        };
        match clash.reason {
            Reason::Context => (None, None),
            Reason::Argument(function) => {
                let (head, position) = self.head_of(function);
                (at(head, &takes(expected, position)), None)
            }
            Reason::Callback(function) => {
                (at(self.head_of(function).0, &format!("this takes a function that gives `{expected}`")), None)
            }
            Reason::Applied(argument) => (at(argument, "it is applied to this"), None),
            Reason::Condition(term) => (keyword(term, "if", "a condition has type `bool`"), None),
            Reason::Branch(other) => {
                (at(other, "the other branch"), Some("both branches of `if` have one type".into()))
            }
            Reason::Parallel(other) => (at(other, "the other side"), Some("both sides of `|` have one type".into())),
            Reason::Choice(other) => (at(other, "the other side"), Some("both sides of a choice have one type".into())),
            Reason::Selected(term) => {
                let label = Span { start: program.spans[clash.term].end, end: program.spans[term].end };
                (Some((label, "a field is selected here".into())), None)
            }
            Reason::Extended(term) => (keyword(term, "[", "only a record can be extended"), None),
            Reason::Awaited(term) => {
                let Term::Set(variable, ..) = program.terms[term] else { return (None, None) };
                let (words, note) = if program.spelling(variable).is_empty() {
                    ("`;` waits for a reply from its left", "`reply(P)` answers with `P`; an item ends with `;;`")
                } else {
                    ("`set` waits for a reply", "`reply(P)` answers with `P`")
                };
                (Some((program.names[variable].span, words.into())), Some(note.into()))
            }
            Reason::Annotation(written) => {
                let is_function = |ty: TypeRef| matches!(self.types[ty], Shape::Apply(Constructor::ARROW, _));
                let is_lambda = matches!(program.terms[clash.term], Term::Lambda(..));
                let note = (is_lambda && !is_function(clash.expected) && program.judgement.is_none())
                    .then(|| "an annotation gives the type of the whole name, its parameters included".to_owned());
                (program.notation.spans[written].map(|span| (span, "the annotation".into())), note)
            }
            Reason::Declared(name) | Reason::Instance(name) if !self.is_written(name) => (None, None),
            Reason::Declared(name) if program.names[name].kind == NameKind::Defined => {
                (None, Some(format!("the definition of {} must have the type at which it is used", self.name(name))))
            }
            Reason::Declared(name) => {
                let note = format!("the declarations and the uses of {} must agree on its type", self.name(name));
                (None, Some(note))
            }
            Reason::Instance(name) => {
                let note = format!("each use of {} must be at an instance of its type", self.name(name));
                (self.first_declaration(name).map(|span| (span, "it gets its type here".into())), Some(note))
            }
        }
    }

    /// The function of an application, and which of its arguments comes next.
    fn head_of(&self, mut function: TermId) -> (TermId, usize) {
        let mut position = 1;
        while let Term::Apply(inner, _) = self.program.terms[function] {
            (function, position) = (inner, position + 1);
        }
        (function, position)
    }

    /// A label within `ty` that `label` may be a misspelling of.
    pub(super) fn similar_label(&self, label: Symbol, ty: TypeRef) -> Option<String> {
        if self.searches.replace(self.searches.get() + 1) >= MOST_SUGGESTIONS {
            return None;
        }
        let (mut labels, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = stack.pop() {
            if let Shape::Record(fields, _) = &self.types[ty] {
                labels.extend(fields.iter().map(|&(label, _)| self.program.text(label)));
            }
            stack.extend(self.types[ty].parts().into_iter().filter(|&part| seen.insert(part)));
        }
        nearest(self.program.text(label), labels)
    }
}
