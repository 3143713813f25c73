//! Words for the type errors of Blue.

use std::cell::{Cell, OnceCell};

use blue_typesystems::blue::error::{Link, TypeError, TypeErrorKind};
use blue_typesystems::blue::term::{Name, Program, TermId};
use blue_typesystems::engine::site::{Names, Site, Undecided};
use blue_typesystems::text::Span;
use blue_typesystems::types::{TypeRef, Types};
use rustc_hash::FxHashMap;

use crate::report::type_errors::{self, BoundReached, MOST_PLACES, NAMELESS};
use crate::report::{Diagnostic, quote, quote_at, too_deep};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::TypeWriter;

/// Explains the errors of one typing.
pub(crate) struct Explainer<'a> {
    pub source: &'a Source,
    pub program: &'a Program,
    pub types: &'a Types,
    pub(super) writer: TypeWriter<'a>,
    /// How often a misspelt label was searched for.
    pub(super) searches: Cell<usize>,
    declarations: OnceCell<FxHashMap<Name, Span>>,
}

impl<'a> Explainer<'a> {
    pub fn new(source: &'a Source, program: &'a Program, types: &'a Types) -> Explainer<'a> {
        let writer = TypeWriter::new(program, types, Language::Blue);
        Explainer { source, program, types, writer, searches: Cell::new(0), declarations: OnceCell::new() }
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
            TypeErrorKind::Cyclic => type_errors::infinite_type().label(place, "in here"),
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
            TypeErrorKind::GenericValPassed(term, binding) => {
                let (val, binding) = (self.quote(*term), program.bindings[*binding]);
                let message = format!("{val} has a generic `val`, and may be passed for {}", self.name(binding.name));
                Diagnostic::error("declarable-val", message)
                    .label(program.spans[*term], "this has many types")
                    .label(binding.span, "this variable is declared, at one type")
                    .note(format!("a run could give {val} a declaration that does not fit its other uses"))
            }
            TypeErrorKind::Undecided(undecided) => self.undecided(undecided, place),
            TypeErrorKind::Interrupted => type_errors::interrupted().label(place, "while typing this"),
            TypeErrorKind::TooLarge(limit, term) => {
                type_errors::type_too_large(*limit, term.map(|term| program.spans[term]).or(place))
            }
            TypeErrorKind::TooManyConstraints(limit) => super::sub::too_many_constraints(*limit, definition),
            TypeErrorKind::TooDeep => too_deep().label(place, "in here"),
        }
    }

    fn growth(&mut self, chain: &[Link]) -> Diagnostic {
        let subject = self.subject(chain.iter().map(|link| link.site));
        let is_written = |link: &&Link| link.site.reference().is_none_or(|name| self.is_written(name));
        let chain: Vec<Link> = chain.iter().filter(is_written).copied().collect();
        let shown = &chain[..chain.len().min(MOST_PLACES)];
        let types: Vec<TypeRef> = shown.iter().flat_map(|link| [link.source, link.target]).collect();
        self.writer.start_message(&types);
        let mut steps = Vec::new();
        for link in shown {
            let [general, instance] = [link.source, link.target].map(|ty| self.writer.brief(ty));
            let name = self.subject([link.site]);
            let step = match link.site {
                Site::Use(..) => type_errors::use_step(&name, &general, &instance),
                Site::Given(_) => format!("`{instance}` must be an instance of `{general}`"),
                _ => type_errors::declaration_step(&name, &general, &instance),
            };
            steps.push((self.site(link.site), step));
        }
        type_errors::growth(&subject, chain.len(), steps)
    }

    fn undecided(&self, Undecided { steps, sites, depths }: &Undecided, place: Option<Span>) -> Diagnostic {
        let scope = sites.iter().filter_map(|site| site.reference()).find(|&name| self.is_written(name));
        let reached = BoundReached {
            subject: &self.subject(sites.iter().copied()),
            steps: *steps,
            sites: &Vec::from_iter(sites.iter().map(|&site| self.site(site))),
            scope: scope.map(|name| self.program.names[name].span),
            depths,
        };
        reached.explain(place)
    }

    fn site(&self, site: Site) -> Span {
        self.program.span(site.place()).unwrap_or_default()
    }

    /// The first reference of these sites that the user wrote.
    fn subject(&self, sites: impl IntoIterator<Item = Site>) -> String {
        let written = sites.into_iter().filter_map(Site::reference).find(|&name| self.is_written(name));
        written.map_or_else(|| NAMELESS.to_owned(), |name| self.name(name))
    }

    /// Whether a name stands in the source, and was not made up by a translation.
    pub fn is_written(&self, name: Name) -> bool {
        self.source.spells(self.program.names[name].span, self.program.spelling(name))
    }

    pub(super) fn name(&self, name: Name) -> String {
        quote(self.program.spelling(name))
    }

    pub(super) fn quote(&self, term: TermId) -> String {
        quote_at(self.source, self.program.spans[term])
    }
}
