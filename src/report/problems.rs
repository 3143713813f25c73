//! Words for the failures of inference.

use blue_typesystems::problem::{Failure, Link, Problem, Site, Undecided};
use blue_typesystems::term::{Name, Program, Span, TermId};
use blue_typesystems::types::{TypeRef, Types};

use super::diagnostic::{Diagnostic, quote, quote_at};
use super::objections::too_deep;
use crate::source::Source;
use crate::syntax::types::TypeWriter;

/// A chain or a scope shows at most this many places.
const MOST_PLACES: usize = 6;

/// Explains the failures of one typing.
pub(crate) struct Explainer<'a> {
    pub(super) source: &'a Source,
    pub(super) program: &'a Program,
    pub(super) types: &'a Types,
    pub(super) writer: TypeWriter<'a>,
}

impl<'a> Explainer<'a> {
    pub fn new(source: &'a Source, program: &'a Program, types: &'a Types) -> Explainer<'a> {
        Explainer { source, program, types, writer: TypeWriter::new(program, types) }
    }

    pub fn explain(&mut self, failure: &Failure) -> Diagnostic {
        let program = self.program;
        let definition = failure.definition.map(|binding| program.bindings[binding].span);
        let place = definition.or(program.process.map(|process| program.spans[process]));
        match &failure.problem {
            Problem::Clash(clash) => self.clash(clash),
            Problem::Growth(chain) => self.growth(chain),
            Problem::Cyclic => {
                Diagnostic::error("infinite-type", "a type would have to contain itself").label(place, "in here")
            }
            Problem::GenericValDeclared(binding) => {
                let binding = program.bindings[*binding];
                Diagnostic::error(
                    "generic-val-declared",
                    format!("{} has a generic `val`, so this system cannot declare it", self.name(binding.name)),
                )
                .label(binding.span, "declared here")
                .label(program.names[binding.name].span, "its type has a generic variable")
                .note("in b and forall-b, a declared free name has one type")
            }
            Problem::Undecided(undecided) => self.undecided(undecided, place),
            Problem::TooLarge(limit) => {
                Diagnostic::error("type-too-large", format!("the types pass the size limit of {limit} nodes"))
                    .label(place, "while typing this")
                    .note("the verdict is unknown: this may have a type, but not one that fits")
            }
            Problem::TooDeep => too_deep().label(place, "in here"),
        }
    }

    fn growth(&mut self, chain: &[Link]) -> Diagnostic {
        let subject = chain.first().map_or_else(String::new, |link| self.name(link.site.reference()));
        let mut diagnostic =
            Diagnostic::error("growing-type", format!("the type of {subject} would have to grow for ever"));
        let shown = &chain[..chain.len().min(MOST_PLACES)];
        let types: Vec<TypeRef> = shown.iter().flat_map(|link| [link.source, link.target]).collect();
        self.writer.start_message(&types);
        for (number, link) in (1..).zip(shown) {
            let [general, instance] = [link.source, link.target].map(|ty| self.writer.brief(ty));
            let name = self.name(link.site.reference());
            let step = match link.site {
                Site::Use(..) => format!("{name} has type `{general}`, and is used here at its instance `{instance}`"),
                Site::Declaration(..) => format!("this has type `{general}`, and {name} has its instance `{instance}`"),
            };
            let step = if chain.len() > 1 { format!("({number}) {step}") } else { step };
            diagnostic = diagnostic.label(self.site(link.site), step);
        }
        let hidden = chain.len() - shown.len();
        diagnostic
            .notes((hidden > 0).then(|| format!("the chain has {hidden} more steps")))
            .note("an instance is at least as deep as its scheme, and each round of this chain adds a level, so no finite type fits")
    }

    fn undecided(&self, undecided: &Undecided, place: Option<Span>) -> Diagnostic {
        let subject = undecided.sites.first().map_or_else(String::new, |site| self.name(site.reference()));
        let message = format!("the type of {subject} is unknown after {} steps", undecided.steps);
        let mut diagnostic =
            Diagnostic::error("bound-reached", message).label(place.filter(|_| undecided.sites.is_empty()), "");
        for &site in undecided.sites.iter().take(MOST_PLACES) {
            diagnostic = diagnostic.label(self.site(site), "still being solved");
        }
        diagnostic
            .note("typability is undecidable in this system, and the solver found neither a type nor a refutation")
            .note(format!("to go on, raise `--bound`, or annotate {subject} with its type"))
    }

    fn site(&self, site: Site) -> Span {
        match site {
            Site::Use(_, term) => self.program.spans[term],
            Site::Declaration(_, binding) => self.program.spans[self.program.bindings[binding].body],
        }
    }

    pub(super) fn name(&self, name: Name) -> String {
        quote(self.program.spelling(name))
    }

    pub(super) fn quote(&self, term: TermId) -> String {
        quote_at(self.source, self.program.spans[term])
    }
}
