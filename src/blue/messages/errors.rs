//! Words for the type errors of Blue.

use std::cell::{Cell, OnceCell};

use blue_typesystems::blue::error::{Link, TypeError, TypeErrorKind};
use blue_typesystems::blue::term::{Name, Program, TermId};
use blue_typesystems::engine::site::{Names, Site, Undecided};
use blue_typesystems::text::Span;
use blue_typesystems::types::{TypeRef, Types};
use rustc_hash::FxHashMap;

use crate::ocaml::translate::Interface;
use crate::report::{Diagnostic, count, quote, quote_at, syntax_error, too_deep};
use crate::text::source::Source;
use crate::text::types::TypeWriter;
use crate::text::{Language, SyntaxErrorKind};

/// A chain or a scope shows at most this many places.
pub(super) const MOST_PLACES: usize = 6;

/// Explains the errors of one typing.
pub(crate) struct Explainer<'a> {
    pub source: &'a Source,
    pub program: &'a Program,
    pub types: &'a Types,
    /// Present for ML.
    pub interface: Option<&'a Interface>,
    pub(super) writer: TypeWriter<'a>,
    /// How often a misspelt label was searched for.
    pub(super) searches: Cell<usize>,
    declarations: OnceCell<FxHashMap<Name, Span>>,
}

impl<'a> Explainer<'a> {
    pub fn new(
        source: &'a Source,
        program: &'a Program,
        interface: Option<&'a Interface>,
        types: &'a Types,
    ) -> Explainer<'a> {
        let language = if interface.is_some() { Language::Ml } else { Language::Blue };
        let writer = TypeWriter::new(program, types, language);
        Explainer { source, program, types, interface, writer, searches: Cell::new(0), declarations: OnceCell::new() }
    }

    pub(super) fn first_declaration(&self, name: Name) -> Option<Span> {
        let all = || self.program.bindings.iter().rev().map(|binding| (binding.name, binding.span)).collect();
        self.declarations.get_or_init(all).get(&name).copied()
    }

    pub fn explain(&mut self, error: &TypeError) -> Diagnostic {
        let program = self.program;
        let definition = error.definition.map(|binding| program.bindings[binding].span);
        let place = definition.or(program.process.map(|process| program.spans[process]));
        match &error.kind {
            TypeErrorKind::Clash(clash) => self.clash(clash),
            TypeErrorKind::Misuse { value, demand, missing } => self.misuse(*value, *demand, *missing, place),
            TypeErrorKind::NoCommonSubtype(demands) => self.no_common_subtype(*demands),
            TypeErrorKind::Growth(chain) => self.growth(chain),
            TypeErrorKind::Cyclic => {
                Diagnostic::error("infinite-type", "a type would have to contain itself").label(place, "in here")
            }
            TypeErrorKind::GenericValDeclared(binding) => {
                let binding = program.bindings[*binding];
                Diagnostic::error(
                    "generic-val-declared",
                    format!("{} has a generic `val`, so this system cannot declare it", self.name(binding.name)),
                )
                .label(binding.span, "declared here")
                .label(program.names[binding.name].span, "its type has a generic variable")
                .note("in b, forall-b and sub, a declared free name has one type")
            }
            TypeErrorKind::Rejected(name, term) => {
                let what = self.interface.and_then(|interface| interface.rejections.get(name)).cloned();
                syntax_error(
                    self.source,
                    &what.unwrap_or(SyntaxErrorKind::Malformed("this has no type")).at(program.spans[*term]),
                )
            }
            TypeErrorKind::Undecided(undecided) => self.undecided(undecided, place),
            TypeErrorKind::Interrupted => {
                Diagnostic::error("interrupted", "stopped before an answer").label(place, "while typing this")
            }
            TypeErrorKind::TooLarge(limit, term) => {
                Diagnostic::error("type-too-large", format!("the types pass the size limit of {limit} nodes"))
                    .label(term.map(|term| program.spans[term]).or(place), "while typing this")
                    .note("the verdict is unknown: this may have a type, but not one that fits")
            }
            TypeErrorKind::TooManyConstraints(limit) => super::sub::too_many_constraints(*limit, definition),
            TypeErrorKind::TooDeep => too_deep().label(place, "in here"),
        }
    }

    fn growth(&mut self, chain: &[Link]) -> Diagnostic {
        let subject = self.subject(chain.iter().map(|link| link.site));
        let is_written = |link: &&Link| link.site.reference().is_none_or(|name| self.is_written(name));
        let chain: Vec<Link> = chain.iter().filter(is_written).copied().collect();
        let mut diagnostic =
            Diagnostic::error("growing-type", format!("the type of {subject} would have to grow for ever"));
        let shown = &chain[..chain.len().min(MOST_PLACES)];
        let types: Vec<TypeRef> = shown.iter().flat_map(|link| [link.source, link.target]).collect();
        self.writer.start_message(&types);
        for (number, link) in (1..).zip(shown) {
            let [general, instance] = [link.source, link.target].map(|ty| self.writer.brief(ty));
            let name = self.subject([link.site]);
            let step = match link.site {
                Site::Use(..) => format!("{name} has type `{general}`, and is used here at its instance `{instance}`"),
                Site::Given(_) => format!("`{instance}` must be an instance of `{general}`"),
                _ => format!("this has type `{general}`, and {name} has its instance `{instance}`"),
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
        let subject = self.subject(undecided.sites.iter().copied());
        let message = format!("the type of {subject} is unknown after {}", count(undecided.steps as usize, "step"));
        let mut diagnostic =
            Diagnostic::error("bound-reached", message).label(place.filter(|_| undecided.sites.is_empty()), "");
        for &site in undecided.sites.iter().take(MOST_PLACES) {
            diagnostic = diagnostic.label(self.site(site), "still being solved");
        }
        let scope = undecided.sites.iter().filter_map(|site| site.reference()).find(|&name| self.is_written(name));
        let spacing = undecided.depths.len().div_ceil(MOST_PLACES).max(1);
        let mut depths: Vec<String> = undecided
            .depths
            .iter()
            .rev()
            .step_by(spacing)
            .map(|(steps, depth)| format!("{depth} after {steps}"))
            .collect();
        depths.reverse();
        diagnostic
            .label(scope.map(|name| self.program.names[name].span), "the recursive scope")
            .notes(
                (!depths.is_empty())
                    .then(|| format!("the depth of its type, by the steps taken: {}", depths.join(", "))),
            )
            .note("typability is undecidable in this system, and the solver found neither a type nor a refutation")
            .note(format!("to go on, raise `--bound`, or annotate {subject} with its type"))
    }

    fn site(&self, site: Site) -> Span {
        self.program.span(site.place()).unwrap_or_default()
    }

    /// The first reference of these sites that the user wrote.
    fn subject(&self, sites: impl IntoIterator<Item = Site>) -> String {
        let written = sites.into_iter().filter_map(Site::reference).find(|&name| self.is_written(name));
        written.map_or_else(|| "this definition".to_owned(), |name| self.name(name))
    }

    /// Whether a name stands in the source, and was not made up by a translation.
    pub fn is_written(&self, name: Name) -> bool {
        let text = self.source.text[self.program.names[name].span.range()].trim_matches(['`', '(', ')', ' ']);
        !text.is_empty() && self.program.spelling(name).ends_with(text)
    }

    pub(super) fn name(&self, name: Name) -> String {
        quote(self.program.spelling(name))
    }

    pub(super) fn quote(&self, term: TermId) -> String {
        quote_at(self.source, self.program.spans[term])
    }
}
