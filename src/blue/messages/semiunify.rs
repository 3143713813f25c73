//! The answer to a semi-unification problem, as text or JSON.

use std::fmt::Write;

use blue_typesystems::Solution;
use blue_typesystems::blue::error::{Clash, Difference, TypeError, TypeErrorKind};
use blue_typesystems::blue::places::term_at;
use blue_typesystems::blue::term::TermId;
use blue_typesystems::engine::watch::Statistics;
use blue_typesystems::text::Span;
use blue_typesystems::types::{Shape, TypeRef, Types};
use serde::Serialize;

use super::Explainer;
use crate::blue::parse::inequalities::Inequalities;
use crate::report::json::{self, Located, Stats};
use crate::report::type_errors::MOST_PLACES;
use crate::report::{Diagnostic, Verdict, count, quote, syntax_error};
use crate::text::source::Source;
use crate::text::types::TypeWriter;
use crate::text::{Language, SyntaxError};

/// All that the solver has to say of one problem.
pub(crate) struct Answer {
    pub verdict: Verdict,
    unifier: Vec<Assignment>,
    substitutions: Vec<Substitution>,
    pub diagnostics: Vec<Diagnostic>,
    /// The decidable classes of the problem, which are shown with the statistics.
    pub classes: Vec<&'static str>,
}

#[derive(Serialize)]
struct Assignment {
    variable: String,
    term: String,
}

#[derive(Serialize)]
struct Substitution {
    number: usize,
    lines: Vec<usize>,
    images: Vec<Assignment>,
}

#[derive(Serialize)]
struct Document<'a> {
    verdict: &'static str,
    unifier: &'a [Assignment],
    substitutions: &'a [Substitution],
    diagnostics: Vec<Located<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<ProblemStats<'a>>,
}

#[derive(Serialize)]
struct ProblemStats<'a> {
    #[serde(flatten)]
    work: Stats,
    classes: &'a [&'a str],
}

impl Answer {
    pub fn invalid(diagnostic: Diagnostic) -> Answer {
        Answer::without_solution(Verdict::Invalid, diagnostic)
    }

    pub fn without_solution(verdict: Verdict, diagnostic: Diagnostic) -> Answer {
        let diagnostics = vec![diagnostic];
        Answer { verdict, unifier: Vec::new(), substitutions: Vec::new(), diagnostics, classes: Vec::new() }
    }

    pub fn solved(source: &Source, problem: &Inequalities, solution: &Solution, types: &Types) -> Answer {
        let program = &problem.program;
        let mut writer = TypeWriter::new(program, types, Language::Blue);
        let mut term = |ty: TypeRef| match types[ty] {
            Shape::Present(inner) => format!("present({})", writer.scheme(inner)),
            _ => writer.scheme(ty),
        };
        let unifier = (solution.unknowns.iter())
            .map(|&(variable, ty)| Assignment {
                variable: format!("'{}", program.text(program.notation.variables[variable].spelling)),
                term: term(ty),
            })
            .collect();
        let numbered = problem.constraints.iter().filter_map(|constraint| Some((constraint.substitution?, constraint)));
        let substitutions = (numbered.zip(&solution.substitutions))
            .map(|((number, constraint), images)| Substitution {
                number,
                lines: problem.lines(constraint).map(|span| source.position(span.start).line).collect(),
                images: images.iter().map(|&(from, to)| Assignment { variable: term(from), term: term(to) }).collect(),
            })
            .collect();
        let cut = writer.cut.then(|| {
            Diagnostic::warning("types-cut", "the terms pass 64 MiB of text, so the later ones are cut short at `…`")
        });
        let diagnostics = cut.into_iter().collect();
        Answer { verdict: Verdict::Typable, unifier, substitutions, diagnostics, classes: Vec::new() }
    }

    pub fn failed(source: &Source, problem: &Inequalities, error: &TypeErrorKind, types: &Types) -> Answer {
        let verdict = if error.is_refutation() { Verdict::Untypable } else { Verdict::Unknown };
        Answer::without_solution(verdict, explain(source, problem, error, types))
    }

    fn verdict_name(&self) -> &'static str {
        match self.verdict {
            Verdict::Typable => "solvable",
            Verdict::Untypable => "unsolvable",
            other => other.name(),
        }
    }

    /// The verdict, the unifier and the substitutions, without the variables that map to themselves.
    pub fn text(&self) -> String {
        let moves = |assignment: &&Assignment| assignment.variable != assignment.term;
        let mut out = format!("{}\n", self.verdict_name());
        for Assignment { variable, term } in self.unifier.iter().filter(moves) {
            _ = writeln!(out, "{variable} = {term}");
        }
        for Substitution { number, lines, images } in &self.substitutions {
            let images: Vec<String> =
                images.iter().filter(moves).map(|image| format!("{} := {}", image.variable, image.term)).collect();
            let noun = if lines.len() == 1 { "line" } else { "lines" };
            let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
            _ = writeln!(out, "S{number} = {{{}}}  # {noun} {}", images.join(", "), lines.join(", "));
        }
        out
    }

    pub fn json(&self, source: &Source, statistics: Option<Statistics>) -> String {
        let document = Document {
            verdict: self.verdict_name(),
            unifier: &self.unifier,
            substitutions: &self.substitutions,
            diagnostics: json::located(source, &self.diagnostics),
            stats: statistics.map(|work| ProblemStats { work: work.into(), classes: &self.classes }),
        };
        json::line(source, document)
    }
}

/// An error of reading. The reader sees one line at a time, so for it the text ends with the line.
pub(crate) fn explain_syntax_error(source: &Source, error: &SyntaxError) -> Diagnostic {
    let mut diagnostic = syntax_error(source, error);
    if let Some(start) = diagnostic.message.strip_suffix("the end of the file") {
        diagnostic.message = format!("{start}the end of the line");
    }
    diagnostic
}

/// The refusal of `--to`.
pub(crate) fn open_record(record: Span) -> Diagnostic {
    Diagnostic::error("unsupported", "`--to` cannot encode a record with a row or field variable")
        .label(record, "")
        .note("a record with a fixed set of fields is encoded; without `--to`, any record is solved")
}

fn explain(source: &Source, problem: &Inequalities, error: &TypeErrorKind, types: &Types) -> Diagnostic {
    let mut explainer = Explainer::new(source, &problem.program, types);
    if let TypeErrorKind::Clash(clash) = error {
        return explain_clash(&mut explainer, problem, clash);
    }
    let mut diagnostic = explainer.explain(&TypeError { definition: None, kind: error.clone() });
    match error {
        TypeErrorKind::Growth(chain) => {
            diagnostic.message = "a term would have to grow for ever".into();
            diagnostic.notes.pop();
            let places = chain.iter().take(MOST_PLACES).filter_map(|link| term_at(link.site.place()));
            places.fold(diagnostic, |diagnostic, place| with_sharers(diagnostic, problem, place)).note(
                "a substitution makes no term shallower, and each round of these lines adds a level, so no finite terms fit",
            )
        }
        TypeErrorKind::Undecided(undecided) => {
            diagnostic.message = format!("no answer after {}", count(undecided.steps as usize, "step"));
            let depths = undecided.depths.last().map(|(_, depth)| format!("the left sides have reached depth {depth}"));
            diagnostic.notes.clear();
            diagnostic
                .notes(depths)
                .note("semi-unification is undecidable, and the solver found neither a solution nor a refutation")
                .note("to go on, raise `--bound`")
        }
        TypeErrorKind::TooLarge(..) => {
            diagnostic.notes.clear();
            diagnostic.note("the verdict is unknown: there may be a solution, but not one that fits")
        }
        _ => diagnostic,
    }
}

fn explain_clash(explainer: &mut Explainer, problem: &Inequalities, clash: &Clash) -> Diagnostic {
    let (program, writer) = (&problem.program, &mut explainer.writer);
    let [expected, found] = writer.together([clash.expected, clash.found]);
    let is_equation = problem.constraints.iter().any(|it| it.place == clash.term && it.substitution.is_none());
    let demand = if is_equation {
        format!("`{expected}` must equal `{found}`")
    } else {
        format!("`{expected}` must be an instance of `{found}`")
    };
    let mut origins = Vec::new();
    let diagnostic = match clash.difference {
        Difference::Parts(one, other) => {
            let [one, other] = [one, other].map(|part| writer.brief(part));
            let diagnostic =
                Diagnostic::error("type-mismatch", format!("`{one}` and `{other}` would have to be equal"));
            origins.extend([(clash.expected_from, one), (clash.found_from, other)]);
            diagnostic
        }
        Difference::Missing(label) | Difference::Extra(label) => {
            let field = quote(program.text(label));
            Diagnostic::error("missing-field", format!("the field {field} would have to be both present and absent"))
        }
        Difference::Infinite(Some((variable, term))) => Diagnostic::error(
            "infinite-type",
            "a term would have to contain itself",
        )
        .note(format!("`{}` would have to equal `{}`", writer.brief(variable), writer.brief(term))),
        Difference::Infinite(None) | Difference::Escape(_) => {
            Diagnostic::error("infinite-type", "a term would have to contain itself")
        }
    };
    let line = program.spans[clash.term];
    let diagnostic = with_sharers(diagnostic.label(line, demand), problem, clash.term);
    origins.into_iter().fold(diagnostic, |diagnostic, (origin, part)| {
        diagnostic.label(origin.filter(|origin| !line.contains(*origin)), format!("`{part}` comes from here"))
    })
}

/// Marks the other lines of the substitution whose first line is `place`.
fn with_sharers(mut diagnostic: Diagnostic, problem: &Inequalities, place: TermId) -> Diagnostic {
    let constraints = problem.constraints.iter().filter(|constraint| constraint.place == place);
    for line in constraints.flat_map(|constraint| problem.lines(constraint).skip(1).take(MOST_PLACES)) {
        if diagnostic.labels.iter().all(|label| label.span != line) {
            diagnostic = diagnostic.label(line, "shares a substitution, so its sides are part of the tuples");
        }
    }
    diagnostic
}
