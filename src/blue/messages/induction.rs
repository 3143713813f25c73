//! A refutation by induction in words: its error, and its lemmas for a trace.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use blue_typesystems::blue::term::Program;
use blue_typesystems::evidence::induction::{Lemma, Move, Port, Side, Symbol, Window, Word};
use blue_typesystems::evidence::refutation::{Node, Origin};
use blue_typesystems::refutation::{Induction, Selector};
use blue_typesystems::text::{Name, Span};

use crate::report::trace::Line;
use crate::report::type_errors::{MOST_PLACES, NAMELESS};
use crate::report::{Diagnostic, count, printable, quote, quote_at, series};
use crate::text::source::Source;

pub(crate) struct Explainer<'a> {
    source: &'a Source,
    program: &'a Program,
    induction: &'a Induction,
    /// Each state with its place and its number, in the order of the text.
    states: BTreeMap<Node, (usize, Option<Span>)>,
    /// The number of each substitution. That of a problem keeps its own.
    numbers: BTreeMap<u32, usize>,
}

impl<'a> Explainer<'a> {
    pub fn new(source: &'a Source, program: &'a Program, induction: &'a Induction) -> Explainer<'a> {
        let mut states = Vec::from_iter(induction.legend.states.iter().map(|(&state, &place)| (state, place)));
        states.sort_by_key(|&(_, place)| place);
        let states = (1..).zip(states).map(|(number, (state, place))| (state, (number, place))).collect();
        let numbers = (1..).zip(&induction.legend.substitutions).map(|(next, (&index, substitution))| {
            (index, if let Origin::Given(number) = substitution.origin { number } else { next })
        });
        Explainer { source, program, induction, states, numbers: numbers.collect() }
    }

    fn is_problem(&self) -> bool {
        self.program.notation.fresh_stem.is_some()
    }

    pub fn error(&self) -> Diagnostic {
        let Induction { proof, legend, .. } = self.induction;
        let names = legend.substitutions.values().filter_map(|substitution| match substitution.origin {
            Origin::RecursiveUse(name) | Origin::Use(name) | Origin::Declaration(name) => Some(name),
            Origin::Annotation | Origin::Given(_) => None,
        });
        let subject = names.filter_map(|name| self.written(name)).next().unwrap_or_else(|| NAMELESS.to_owned());
        let (message, growing, role) = if self.is_problem() {
            ("a term".to_owned(), "an instance of this term has parts at every depth", "its substitution takes part")
        } else {
            let growing = "an instance of the type of this has parts at every depth";
            (format!("the type of {subject}"), growing, "the instance that is taken here feeds the growth")
        };
        let state = proof.lemmas.first().and_then(|lemma| self.states[&lemma.from.state].1);
        let diagnostic =
            Diagnostic::error("growing-type", message + " would have to grow for ever").label(state, growing);
        let places =
            legend.substitutions.values().map(|it| it.span).filter(|&span| state.is_none_or(|it| !span.contains(it)));
        let lemmas = count(proof.lemmas.len(), "lemma");
        places
            .take(MOST_PLACES)
            .fold(diagnostic, |diagnostic, span| diagnostic.label(span, role))
            .note(format!("the solver found no cycle; an induction with {lemmas} proves it, and `--trace` shows them"))
    }

    /// A name in backquotes, unless a translation has made it up.
    fn written(&self, name: Name) -> Option<String> {
        let spelling = self.program.spelling(name);
        self.source.spells(self.program.names[name].span, spelling).then(|| quote(spelling))
    }

    pub fn proof(&self) -> Vec<Line> {
        let Induction { proof, legend, .. } = self.induction;
        let noun = if self.is_problem() { "term" } else { "type" };
        let mut lines = vec![Line::plain("the solver gives up, and an induction takes over")];
        for (number, place) in BTreeSet::from_iter(self.states.values().copied()) {
            let what = match place {
                Some(span) if self.is_problem() => format!("the term {}", quote_at(self.source, span)),
                Some(span) => format!("the type of {}", quote_at(self.source, span)),
                None => format!("a {noun} that has no name"),
            };
            lines.push(Line { text: format!("  T{number} is {what}"), place });
        }
        for (index, substitution) in &legend.substitutions {
            let name = |name: Name| quote(self.program.spelling(name));
            let origin = match substitution.origin {
                Origin::RecursiveUse(used) | Origin::Use(used) => format!("the use of {}", name(used)),
                Origin::Declaration(declared) => format!("the declaration of {}", name(declared)),
                Origin::Annotation => "the annotation".to_owned(),
                Origin::Given(_) => "the line".to_owned(),
            };
            let text = format!("  S{} is the substitution of {origin}", self.numbers[index]);
            lines.push(Line { text, place: Some(substitution.span) });
        }
        lines.push(Line::plain(format!("  `t.x` is the part x of the {noun} t, and `(w)^n` is w, n times over")));
        lines.push(Line::plain("every solution satisfies these equations, and a step rewrites by one of them:"));
        for (one, other) in
            BTreeSet::from_iter(proof.steps.iter().map(|&(one, other)| (one.min(other), one.max(other))))
        {
            lines.push(Line::plain(format!("  {} = {}", self.port(one), self.port(other))));
        }
        lines.push(Line::plain("for every n, the two sides of a lemma are equal, or neither exists:"));
        for (number, lemma) in (1..).zip(&proof.lemmas) {
            lines.push(Line::plain(format!(
                "  lemma {number}: {} = {}",
                self.window(&lemma.from),
                self.window(&lemma.to)
            )));
            lines.push(Line::plain(format!("    {}", argument(lemma))));
        }
        lines.push(Line::plain("each lemma is used on fewer parts and substitutions than the one that it proves"));
        if let Some(Lemma { from, .. }) = proof.lemmas.first() {
            let infinite = self.window(&Window { path: Word::default(), ..from.clone() });
            let end =
                format!("refuted: the right side of lemma 1 always exists, so {infinite} has parts at every depth");
            lines.push(Line::plain(end));
        }
        lines
    }

    fn port(&self, Port { state, side, symbol }: Port) -> String {
        let word = Word { front: [symbol].into(), ..Word::default() };
        let (path, substitutions) = if side == Side::Part { (word, Word::default()) } else { (Word::default(), word) };
        self.window(&Window { state, facing: side, substitutions, path })
    }

    /// As in `(S2 (S1)^n T1).1(.2)^n`. The substitution that is applied first stands last.
    fn window(&self, Window { state, substitutions, path, .. }: &Window) -> String {
        let legend = &self.induction.legend;
        let images = |symbols: &VecDeque<Symbol>| -> String {
            let applied = symbols.iter().flat_map(|symbol| &legend.images[symbol]).rev();
            applied.map(|index| format!("S{} ", self.numbers[index])).collect()
        };
        let parts = |symbols: &VecDeque<Symbol>| -> String {
            symbols.iter().flat_map(|symbol| &legend.parts[symbol]).map(|&it| self.selector(it)).collect()
        };
        let repeated =
            |run: String, end: &str| if run.is_empty() { run } else { format!("({})^n{end}", run.trim_end()) };
        let applied =
            [images(&substitutions.back), repeated(images(&substitutions.run), " "), images(&substitutions.front)];
        let selected = [parts(&path.front), repeated(parts(&path.run), ""), parts(&path.back)];
        let (applied, selected, number) = (applied.concat(), selected.concat(), self.states[state].0);
        if applied.is_empty() || selected.is_empty() {
            format!("{applied}T{number}{selected}")
        } else {
            format!("({applied}T{number}){selected}")
        }
    }

    fn selector(&self, selector: Selector) -> String {
        match selector {
            Selector::Argument(position) => format!(".{}", position + 1),
            Selector::Field(Some(label)) => format!(".{}", printable(self.program.text(label))),
            Selector::Field(None) => "._".to_owned(),
        }
    }
}

/// How a lemma is proved.
fn argument(Lemma { base_cases, moves, .. }: &Lemma) -> String {
    let shifted = |offset: u32| if offset == 0 { "n".to_owned() } else { format!("n + {offset}") };
    let moves = moves.iter().map(|&next| match next {
        Move::Steps(steps) => count(steps as usize, "step"),
        Move::Lemma { index, offset } => format!("lemma {} at {}", index + 1, shifted(offset)),
    });
    let general = format!("at {} by {}", shifted(*base_cases), series(moves, "and"));
    if *base_cases == 0 { general } else { format!("at {} by steps alone; {general}", series(0..*base_cases, "and")) }
}
