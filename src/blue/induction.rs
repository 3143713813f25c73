//! The second decider: where the solver gives up, an induction may show that a type grows without end.

use blue_typesystems::Settings;
use blue_typesystems::blue::term::Program;
use blue_typesystems::engine::watch::Ending;
use blue_typesystems::evidence::refutation::{Constraints, TooLarge};
use blue_typesystems::refutation::by_induction;

use super::messages::induction::Explainer;
use super::parse::inequalities::Inequalities;
use crate::inference::{Answer, Failure, Outcome};
use crate::report::Verdict;
use crate::text::source::Source;

/// A lower bound than this asks for a quick answer, and no induction is tried.
const LONG_RUN: u64 = 10_000;

fn has_run_long(ending: Ending) -> bool {
    matches!(ending, Ending::Bound(LONG_RUN..) | Ending::Limit)
}

/// Whether the solver has left a program undecided, after a long run that no one stopped.
pub(crate) fn is_due(answer: &Answer, settings: Settings) -> bool {
    let endings = || answer.failures.iter().map(|failure| failure.ending);
    answer.verdict() == Verdict::Unknown
        && !settings.system.is_decidable()
        && settings.iterations.is_none()
        && endings().any(has_run_long)
        && !endings().any(|ending| ending == Ending::Interrupted)
}

/// Puts a refutation in the place of the failure that it is about, if an induction finds one.
pub(crate) fn refute_program(answer: &mut Answer, source: &Source, program: &Program, settings: Settings) {
    let Some(refuted) = refute(source, program, Constraints::of_program(program, settings)) else { return };
    let place = refuted.diagnostic.place().unwrap_or_default();
    let start = |failure: &Failure| failure.definition.or(failure.diagnostic.place()).map(|span| span.start);
    let nearest = |failure: &&mut Failure| start(failure).filter(|&start| start <= place.start);
    let Some(failure) = answer.failures.iter_mut().max_by_key(nearest) else { return };
    *failure = Failure { definition: failure.definition, ..refuted };
    for subject in &mut answer.subjects {
        if matches!(subject.outcome, Outcome::Failed(_))
            && failure.definition.is_some_and(|it| it.contains(subject.span))
        {
            subject.outcome = Outcome::Failed(Verdict::Untypable);
        }
    }
}

/// The refutation of a problem on which the solver has ended so, if an induction finds one.
pub(crate) fn refute_problem(source: &Source, problem: &Inequalities, ending: Ending) -> Option<Failure> {
    if !has_run_long(ending) {
        return None;
    }
    refute(source, &problem.program, Constraints::of_problem(&problem.program, &problem.constraints))
}

fn refute(source: &Source, program: &Program, constraints: Result<Constraints, TooLarge>) -> Option<Failure> {
    let induction = by_induction(&constraints.ok()?)?;
    let explainer = Explainer::new(source, program, &induction);
    let (diagnostic, proof) = (explainer.error(), explainer.proof());
    Some(Failure { definition: None, verdict: Verdict::Untypable, ending: Ending::Growth, diagnostic, proof })
}
