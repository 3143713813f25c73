//! Suspects and fixes for Blue. Each probe types the definitions that the failed one is linked to.

mod repairs;
mod tree;

use blue_typesystems::blue::error::{TypeError, TypeErrorKind};
use blue_typesystems::blue::places::term_at;
use blue_typesystems::blue::term::{BindingId, Name, NameKind, Program, Term, TermId};
use blue_typesystems::notation::Constructor;
use blue_typesystems::text::Span;
use blue_typesystems::types::Shape;
use blue_typesystems::{Settings, System, Typing, infer};
use index_vec::IndexVec;

use super::messages::Explainer;
use super::{Reading, parse};
use crate::blame::repairs::Repairs;
use crate::blame::{self, Case, Hole, MOST_INVESTIGATED, NodeId, Outcome, Sketch, Typed};
use crate::calculus::parser::Rules;
use crate::report::Diagnostic;
use crate::text::source::{Edit, Source};
use crate::text::types::TypeWriter;
use crate::text::{Language, SyntaxError};

/// A probe gives up on the solver after this many steps.
const SOLVER_STEPS: u64 = 10_000;
/// A term costs about so many steps: a failing program is walked twice.
const STEPS_PER_TERM: usize = 4;
/// A probe also makes tables for all the terms and names, of which so many count as a step.
const ENTRIES_PER_STEP: usize = 8;

/// Points the errors of a program at their likeliest causes, and adds the fixes that work.
pub(super) fn investigate(reading: &Reading, source: &Source, settings: Settings, diagnostics: &mut [Diagnostic]) {
    // A hole says nothing of a subtype, nor of a weak type. A judgement that fails need have no mistake.
    if settings.system == System::Sub || settings.weak_references || reading.program.judgement.is_some() {
        return;
    }
    let settings = Settings { bound: (!settings.system.is_decidable()).then_some(SOLVER_STEPS), ..settings };
    for error in diagnostics.iter_mut().filter(|it| it.may_have_suspects()).take(MOST_INVESTIGATED) {
        let is_about_field = matches!(error.code, "missing-field" | "extra-field");
        let Some(place) = error.place().filter(|_| is_about_field || blame::is_symptom(error)) else { continue };
        let Some(tree::Outline { tree, terms, mut program, definition, size }) =
            tree::outline(&reading.program, &source.text, place)
        else {
            continue;
        };
        let holes = [NameKind::Constant, NameKind::Free].map(|kind| {
            let spelling = program.symbols.get_or_intern("?");
            program.name(spelling, Span::default(), kind)
        });
        program.free.push(holes[1]);
        let cover = program.term(Term::Unit, Span::default());
        let covered = program.term(Term::Unit, Span::default());
        let mut case =
            Failed { source, settings, program, definition, terms, holes, spare: [cover, covered], size, steps: 0 };
        if is_about_field {
            let repairs = repairs::of_fields(&source.text, &case.program, &tree, error);
            error.blame.fixes = blame::fixes_among(source, &mut case, settings.system, repairs);
        } else {
            blame::investigate(source, &tree, &mut case, settings.system, error);
        }
    }
}

struct Failed<'a> {
    source: &'a Source,
    settings: Settings,
    /// The program without the definitions that do not matter.
    program: Program,
    /// The failed definition, or `None` for the process.
    definition: Option<BindingId>,
    /// The term at each node but the roots.
    terms: IndexVec<NodeId, Option<TermId>>,
    /// A name that nothing binds, and so has any type; and a free one, which has one type in ⊢∀B.
    holes: [Name; 2],
    /// Two terms that are no part of the program: room for a hole, and for the term that it covers.
    spare: [TermId; 2],
    /// How many terms are left in the program.
    size: usize,
    steps: usize,
}

impl Failed<'_> {
    fn settings_for(&self, system: System) -> Settings {
        Settings { system, ..self.settings }
    }

    fn infer(&mut self, settings: Settings) -> Typing {
        self.steps += STEPS_PER_TERM * self.size + self.program.terms.len() / ENTRIES_PER_STEP;
        let typing = infer(&self.program, settings);
        self.steps += typing.types.len() + typing.detail.as_ref().map_or(0, |detail| detail.types.len());
        if typing.errors.iter().any(|error| !error.kind.is_refutation()) {
            self.steps += SOLVER_STEPS as usize * STEPS_PER_TERM;
        }
        typing
    }

    fn own_error<'t>(&self, typing: &'t Typing) -> Option<&'t TypeError> {
        typing.errors.iter().find(|error| error.definition == self.definition)
    }

    fn place_of(&self, error: &TypeError) -> Span {
        let program = &self.program;
        let term = match &error.kind {
            TypeErrorKind::Clash(clash) => Some(clash.term),
            TypeErrorKind::Growth(chain) => chain.first().and_then(|link| term_at(link.site.place())),
            _ => None,
        };
        let whole = error.definition.map(|binding| program.bindings[binding].body).or(program.process);
        term.or(whole).map_or(Span::default(), |term| program.spans[term])
    }
}

impl Case for Failed<'_> {
    fn check(&mut self, system: System, hole: Option<Hole>) -> Option<Outcome> {
        let settings = self.settings_for(system);
        let Some(hole) = hole else {
            let typing = self.infer(settings);
            let failures = Vec::from_iter(self.own_error(&typing).map(|error| self.place_of(error)));
            return Some(Outcome { failures, ..Outcome::default() });
        };
        let (term, [cover, covered]) = (self.terms[hole.node]?, self.spare);
        let (original, name) = (self.program.terms[term], Term::Name(self.holes[usize::from(hole.has_one_type)]));
        (self.program.terms[cover], self.program.terms[covered]) = (name, original);
        self.program.spans[covered] = self.program.spans[term];
        self.program.terms[term] = if hole.keeps_inside { Term::Apply(cover, covered) } else { name };
        let mut typing = self.infer(settings);
        if self.own_error(&typing).is_none() {
            typing = self.infer(Settings { detail: true, ..settings });
        }
        self.program.terms[term] = original;

        if let Some(error) = self.own_error(&typing) {
            // A walk ends at its first failure, so only a hole that removes all of them is known to help.
            let failures = vec![self.place_of(error); 2];
            return error.kind.is_refutation().then(|| Outcome { failures, ..Outcome::default() });
        }
        let mut detail = typing.detail?;
        // A variable that is weak only because the hole has one type is an ordinary one to the reader.
        detail.types.iter_mut().filter(|shape| **shape == Shape::Weak).for_each(|shape| *shape = Shape::Generic);
        // The cover is a function from the term's own type to the one that fits.
        let roots = match detail.terms[cover].map(|ty| &detail.types[ty]) {
            Some(Shape::Apply(Constructor::ARROW, parts)) if hole.keeps_inside => [Some(parts[1]), Some(parts[0])],
            _ => [detail.terms[term], None],
        };
        let mut writer = TypeWriter::new(&self.program, &detail.types, Language::Blue);
        writer.start_message(&Vec::from_iter(roots.into_iter().flatten()));
        let name_of =
            |constructor: Constructor| self.program.text(self.program.notation.constructors[constructor].spelling);
        let [wanted, own] = roots.map(|root| {
            root.map(|root| Typed { sketch: Sketch::new(&detail.types, root, &name_of), text: writer.brief(root) })
        });
        Some(Outcome { failures: Vec::new(), wanted, own })
    }

    fn explain(&mut self, system: System) -> Option<Diagnostic> {
        let typing = self.infer(self.settings_for(system));
        Some(Explainer::new(self.source, &self.program, &typing.types).explain(self.own_error(&typing)?))
    }

    fn accepts(&mut self, system: System, edit: &Edit) -> bool {
        let text = self.source.edited(std::slice::from_ref(edit));
        self.steps += text.len() / ENTRIES_PER_STEP;
        let rules = Rules { recursive_types: self.settings.recursive_types, ..Rules::default() };
        let Ok((program, errors)) = parse::read_entries(&text, rules) else { return false };
        let changed = Span::of(edit.span.start as usize..edit.span.start as usize + edit.text.len());
        let is_harmless = |error: &SyntaxError| error.is_warning() && !changed.contains(error.span);
        // An edit before the failed definition moves it.
        let start = self.definition.map_or(u32::MAX, |binding| self.program.bindings[binding].span.start);
        let start = if edit.span.end <= start {
            start.saturating_add(changed.end).saturating_sub(edit.span.end)
        } else {
            start
        };
        let place = if self.definition.is_some() {
            Some(Span { start, end: start })
        } else {
            program.process.map(|it| program.spans[it])
        };
        let Some(outline) = place.and_then(|place| tree::outline(&program, &text, place)) else { return false };
        self.steps += STEPS_PER_TERM * outline.size;
        errors.iter().all(is_harmless) && infer(&outline.program, self.settings_for(system)).errors.is_empty()
    }

    fn propose(&self, repairs: &mut Repairs, node: NodeId) {
        repairs::at_node(repairs, node);
    }

    fn steps(&self) -> usize {
        self.steps
    }
}
