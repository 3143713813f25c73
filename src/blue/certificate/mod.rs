//! Certificates of the verdicts `untypable`, `unsolvable` and `solvable`. That of `typable` is a derivation.
//!
//! A certificate holds the text of its input, which [`Certificate::verify`] reads again.

pub(crate) mod file;
pub(crate) mod messages;
mod solution;

use blue_typesystems::Settings;
use blue_typesystems::evidence::refutation::{self, Constraints, Refutation, TooLarge};
use blue_typesystems::evidence::solution::{self as solutions, Solution};
use blue_typesystems::refutation::{NoRefutation, refute};
use blue_typesystems::text::Span;

use super::Reading;
use super::messages::semiunify::explain_syntax_error;
use super::parse::inequalities::{self, Inequalities};
use crate::calculus::parser::Rules;
use crate::text::source::Source;

pub(crate) struct Certificate {
    /// A Blue program, or a problem.
    pub input: Source,
    pub claim: Claim,
}

pub(crate) enum Claim {
    Untypable(Settings, Refutation),
    Unsolvable(Refutation),
    Solvable(Solution),
}

/// Why the verifier refuses a certificate.
pub(crate) enum Refusal {
    /// Its input has this error.
    Input(String),
    TooLarge,
    Refutation(refutation::Refusal),
    /// With the left side of the line that does not hold, if one does not.
    Solution(solutions::Refusal, Option<Span>),
}

/// Why a verdict has no certificate.
pub(crate) enum Missing {
    NoRefutation(NoRefutation),
    Refused(Refusal),
}

impl From<Refusal> for Missing {
    fn from(refusal: Refusal) -> Missing {
        Missing::Refused(refusal)
    }
}

impl Certificate {
    /// Refutes a Blue program.
    pub fn untypable(text: &str, settings: Settings) -> Result<Certificate, Missing> {
        let input = source(text.to_owned());
        let refutation = checked_refutation(&program_constraints(&input, settings)?)?;
        Ok(Certificate { input, claim: Claim::Untypable(settings, refutation) })
    }

    /// Refutes a problem.
    pub fn unsolvable(text: &str) -> Result<Certificate, Missing> {
        let input = source(text.to_owned());
        let refutation = checked_refutation(&problem_constraints(&input)?)?;
        Ok(Certificate { input, claim: Claim::Unsolvable(refutation) })
    }

    /// Accepts the certificate only if its claim holds of its input.
    pub fn verify(&self) -> Result<(), Refusal> {
        let (constraints, refutation) = match &self.claim {
            Claim::Untypable(settings, refutation) => (program_constraints(&self.input, *settings)?, refutation),
            Claim::Unsolvable(refutation) => (problem_constraints(&self.input)?, refutation),
            Claim::Solvable(solution) => return verify_solution(&problem(&self.input)?, solution),
        };
        refutation::check(&constraints, refutation).map_err(Refusal::Refutation)
    }
}

fn source(text: String) -> Source {
    Source::new("<input>", text)
}

fn checked_refutation(constraints: &Constraints) -> Result<Refutation, Missing> {
    let found = refute(constraints).map_err(Missing::NoRefutation)?;
    refutation::check(constraints, &found).map_err(Refusal::Refutation)?;
    Ok(found)
}

fn program_constraints(input: &Source, settings: Settings) -> Result<Constraints, Refusal> {
    let rules = Rules { recursive_types: settings.recursive_types, ..Rules::default() };
    let reading = Reading::of_blue(input, rules).map_err(|errors| {
        Refusal::Input(errors.into_iter().find(|it| !it.is_warning).map(|error| error.message).unwrap_or_default())
    })?;
    Constraints::of_program(&reading.program, settings).map_err(|TooLarge| Refusal::TooLarge)
}

fn problem(input: &Source) -> Result<Inequalities, Refusal> {
    inequalities::read(&input.text).map_err(|error| Refusal::Input(explain_syntax_error(input, &error).message))
}

fn problem_constraints(input: &Source) -> Result<Constraints, Refusal> {
    let Inequalities { program, constraints } = problem(input)?;
    Constraints::of_problem(&program, &constraints).map_err(|TooLarge| Refusal::TooLarge)
}

fn verify_solution(problem: &Inequalities, solution: &Solution) -> Result<(), Refusal> {
    solutions::check(&problem.program, &problem.constraints, solution).map_err(|refusal| match refusal {
        solutions::Refusal::TooLong => Refusal::TooLarge,
        solutions::Refusal::Line(left) => Refusal::Solution(refusal, problem.program.notation.spans[left]),
        _ => Refusal::Solution(refusal, None),
    })
}
