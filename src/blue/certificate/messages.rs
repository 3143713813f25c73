//! What a certificate proves, why the verifier refuses one, and why there is none, in words.

use blue_typesystems::evidence::refutation::{self, Contradiction, Refutation};
use blue_typesystems::evidence::{induction, solution};
use blue_typesystems::refutation::NoRefutation;

use super::{Certificate, Claim, Missing, Refusal};
use crate::report::{Diagnostic, Verdict, count, printable, quote_at};

/// Where the input of a certificate is cut, and a complaint of the JSON reader.
const INPUT_LENGTH: usize = 2000;
const COMPLAINT_LENGTH: usize = 400;

const TOO_LARGE: &str = "the input passes the size limit of the verifier";

impl Claim {
    pub(super) fn verdict(&self) -> &'static str {
        match self {
            Claim::Untypable(..) => "untypable",
            Claim::Unsolvable(_) => "unsolvable",
            Claim::Solvable(_) => "solvable",
        }
    }
}

/// What a certificate proves, and of which input.
pub(crate) fn statement(Certificate { input, claim }: &Certificate) -> String {
    let mut out = match claim {
        Claim::Untypable(settings, refutation) => {
            let parallel = if settings.asymmetric_parallel { " --parallel asymmetric" } else { "" };
            let rectypes = if settings.recursive_types { " --rectypes" } else { "" };
            format!("verified {}\nuntypable in {}{parallel}{rectypes}:\n", outline(refutation), settings.system.name())
        }
        Claim::Unsolvable(refutation) => format!("verified {}\nunsolvable:\n", outline(refutation)),
        Claim::Solvable(it) => {
            format!("verified a semi-unifier and {}\nsolvable:\n", count(it.substitutions.len(), "substitution"))
        }
    };
    let shown: String = input.text.chars().take(INPUT_LENGTH).collect();
    shown.lines().for_each(|line| out.extend([format!("  {}", printable(&line.replace('\t', " "))).trim_end(), "\n"]));
    if shown.len() < input.text.len() {
        out += "  …\n";
    }
    out
}

fn outline(Refutation { steps, contradiction }: &Refutation) -> String {
    let end = match contradiction {
        Contradiction::Clash(..) => "a clash".to_owned(),
        Contradiction::Escape(..) => "a quantified variable that escapes".to_owned(),
        Contradiction::Cycle(_) => "a cycle that adds depth".to_owned(),
        Contradiction::Induction { proof, .. } => format!("an induction with {}", count(proof.lemmas.len(), "lemma")),
    };
    format!("{} and {end}", count(steps.len(), "step"))
}

pub(crate) fn malformed(why: &str) -> Diagnostic {
    let why: String = why.chars().take(COMPLAINT_LENGTH).collect();
    Diagnostic::error("malformed-certificate", format!("this is no certificate: {}", printable(&why)))
}

/// Why the verifier refuses a certificate, with the verdict that gives the exit code.
pub(crate) fn refusal(certificate: &Certificate, refusal: &Refusal) -> (Verdict, Diagnostic) {
    let wrong = match *refusal {
        Refusal::Input(ref error) => return (Verdict::Invalid, malformed(&format!("its input is invalid: {error}"))),
        Refusal::TooLarge => return (Verdict::Invalid, Diagnostic::error("too-large", TOO_LARGE)),
        Refusal::Solution(_, Some(left)) => {
            let line = certificate.input.position(left.start).line;
            format!("line {line} of the input, at {}, does not hold", quote_at(&certificate.input, left))
        }
        Refusal::Solution(refusal, None) => wrong_solution(refusal).to_owned(),
        Refusal::Refutation(refusal) => wrong_refutation(refusal),
    };
    (Verdict::Untypable, Diagnostic::error("bad-step", wrong))
}

fn wrong_solution(refusal: solution::Refusal) -> &'static str {
    match refusal {
        solution::Refusal::Terms => "a term is missing, does not come after its parts, or is an ill-formed record",
        solution::Refusal::Variables => "the unifier does not list the variables of the input, in order",
        solution::Refusal::Substitutions => "the substitutions are not those of the input, or are no maps of variables",
        solution::Refusal::Line(_) => "a line of the input does not hold",
        solution::Refusal::TooLong => TOO_LARGE,
    }
}

fn wrong_refutation(refusal: refutation::Refusal) -> String {
    match refusal {
        refutation::Refusal::Step(step) => {
            format!("step {step} is wrong: its rule does not give its fact for this input")
        }
        refutation::Refusal::Contradiction => "the contradiction is wrong: its steps do not make one".to_owned(),
        refutation::Refusal::Equation(index) => {
            format!("equation {index} of the induction is wrong: its routes do not lead from its ports to one node")
        }
        refutation::Refusal::Induction(induction::Refusal { lemma, reason }) => {
            let place = lemma.map_or("the induction".to_owned(), |lemma| format!("lemma {lemma} of the induction"));
            format!("{place} is wrong: {}", wrong_induction(reason))
        }
    }
}

fn wrong_induction(reason: induction::Reason) -> &'static str {
    use induction::Reason;
    match reason {
        Reason::WrongStep => "a step follows no equation, or starts where another does",
        Reason::NoConclusion => "its first lemma shows no type to be infinite",
        Reason::UnequalSizes => "its two windows differ in size",
        Reason::WrongBaseCase => "a base case ends elsewhere",
        Reason::Stuck => "the machine cannot take one of its steps",
        Reason::LemmaDoesNotApply => "it uses a lemma that does not apply",
        Reason::WindowNotSmaller => "it uses a lemma on a window that is no smaller",
        Reason::WrongEnd => "its moves end elsewhere",
        Reason::TooLong => "checking it passes the limit on work",
    }
}

/// Says that a verdict stands without a certificate.
pub(crate) fn no_certificate(why: &str) -> Diagnostic {
    Diagnostic::warning("no-certificate", format!("there is no certificate: {why}"))
}

impl Missing {
    /// A warning, or an error if the verdict is not to be trusted. `beyond` names the rules in force that
    /// the verifier lacks, if there are any.
    pub fn explain(&self, beyond: Option<&str>) -> Diagnostic {
        let fault = |why: &str| {
            Diagnostic::error("bad-step", format!("the verdict cannot be verified: {why}"))
                .note("this is a fault of `blue`, not of the input")
        };
        match (self, beyond) {
            (Missing::NoRefutation(NoRefutation::Limit), _) => no_certificate("the search for one reached its limit"),
            (Missing::NoRefutation(NoRefutation::Solvable), Some(rules)) => {
                no_certificate(&format!("the error rests on {rules}, which the verifier lacks"))
            }
            (Missing::NoRefutation(NoRefutation::Solvable), None) => fault("the plain constraints have a solution"),
            (Missing::Refused(Refusal::TooLarge), _) => no_certificate(TOO_LARGE),
            (Missing::Refused(Refusal::Input(error)), _) => {
                no_certificate(&format!("the verifier cannot read the input: {error}"))
            }
            (Missing::Refused(Refusal::Refutation(refusal)), _) => fault(&wrong_refutation(*refusal)),
            (Missing::Refused(Refusal::Solution(refusal, _)), _) => fault(wrong_solution(*refusal)),
        }
    }
}
