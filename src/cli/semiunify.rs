//! `blue semiunify`

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::semiunify;
use clap::Args;

use super::certify::{EvidenceFlags, verdict_after};
use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag};
use super::input::{Input, Inputs};
use super::watching::{WatchFlags, Watched};
use crate::blue::certificate::{Certificate, file};
use crate::blue::classes::classes;
use crate::blue::induction::refute_problem;
use crate::blue::messages::semiunify::{Answer, explain_syntax_error, open_record};
use crate::blue::parse::inequalities::{self, Inequalities};
use crate::blue::semiunify::{Target, program};
use crate::report::trace::Subject;
use crate::report::{Diagnostic, Verdict, text, trace};
use crate::text::{Language, types};

const AFTER_HELP: &str = "\
A line is `s <= t`, `s = t`, or `s <=N t`: lines with the same N share a substitution.
Exit codes: 0 solvable, 1 unsolvable, 2 invalid input or usage, 3 unknown

Example:
  blue semiunify -e \"f('a, 'a) <= f(g('b), 'c)\"";

/// Solve inequalities between terms, or turn them into a program
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_arg("lang", |lang| lang.hide(true)))]
#[command(mut_arg("paths", |paths| paths.help("Files, or `-` for standard input")))]
#[command(mut_arg("stats", |stats| stats.help("Name the decidable classes of the problem, and count the solver's work")))]
#[command(mut_arg("texts", |texts| texts.help("A problem given as text")))]
pub(super) struct Semiunify {
    #[command(flatten)]
    inputs: Inputs,
    /// Print a program that is typable exactly when the problem is solvable
    #[arg(long, value_enum, value_name = "TARGET", conflicts_with_all = ["bound", "trace", "stats", "dot", "format", "verify", "certificate"])]
    to: Option<Target>,
    /// Solver steps before the answer is unknown [default: grows with the problem]
    #[arg(long, value_name = "N")]
    bound: Option<u64>,
    #[command(flatten)]
    evidence: EvidenceFlags,
    #[command(flatten)]
    watching: WatchFlags,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    color: ColorFlag,
}

impl Semiunify {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        if self.inputs.lang.is_some() {
            return Err(Stop::Usage("`--lang` does not apply: problems have a notation of their own".into()));
        }
        self.evidence.check(&self.inputs)?;
        self.inputs.for_each_in_turn(None, console, |input, console| match (read(&input), self.to) {
            (Err(diagnostic), _) => Ok(self.conclude(&input, Answer::invalid(diagnostic), None, Watched::default())),
            (Ok(problem), Some(target)) => Ok(self.reduce(&input, &problem, target)),
            (Ok(problem), None) => self.solve(&input, &problem, console),
        })
    }

    fn solve(&self, input: &Input, problem: &Inequalities, console: &mut Console) -> Result<Outcome, Stop> {
        let (source, program) = (&input.source, &problem.program);
        let subject = Subject { source, write_types: &types::for_watching(program, Language::Blue) };
        let ((mut answer, solved), watched) =
            self.watching.watch(subject, self.format.format, console, |watch: Watch| {
                let (solution, types) = semiunify(program, &problem.constraints, self.bound, watch);
                let (answer, ending) = match &solution {
                    Ok(solution) => (Answer::solved(source, problem, solution, &types), String::new()),
                    Err(error) => match refute_problem(source, problem, error.ending()) {
                        Some(failure) => {
                            let ending = failure.end_of_trace(|span| Some(source.position(span.start)));
                            (Answer::without_solution(failure.verdict, failure.diagnostic), ending)
                        }
                        None => (Answer::failed(source, problem, error, &types), trace::ending(error.ending())),
                    },
                };
                ((answer, solution.map(|solution| (solution, types))), ending)
            })?;
        if self.watching.stats {
            answer.classes = classes(problem);
        }
        let certificate = match solved {
            _ if !self.evidence.any() || answer.verdict == Verdict::Unknown => None,
            Ok((solution, types)) => Some(Certificate::solvable(&source.text, problem, &solution, &types)),
            Err(_) => Some(Certificate::unsolvable(&source.text)),
        };
        Ok(self.conclude(input, answer, certificate.map(|it| it.map_err(|missing| missing.explain(None))), watched))
    }

    /// Saves the certificate, or says why there is none.
    fn conclude(
        &self,
        input: &Input,
        mut answer: Answer,
        certificate: Option<Result<Certificate, Diagnostic>>,
        watched: Watched,
    ) -> Outcome {
        let saved = certificate.map(|it| it.and_then(|certificate| self.evidence.save(|| file::write(&certificate))));
        let is_verified = matches!(saved, Some(Ok(())));
        if let Some(setback) = saved.map_or_else(|| self.evidence.unproved(answer.verdict), Result::err) {
            answer.verdict = verdict_after(answer.verdict, &setback);
            answer.diagnostics.push(setback);
        }
        self.outcome(input, &answer, watched, is_verified)
    }

    fn reduce(&self, input: &Input, problem: &Inequalities, target: Target) -> Outcome {
        let language = if target == Target::Ml { Language::Ml } else { Language::Blue };
        match program(problem, target) {
            Ok(text) => self.color.outcome(&input.source, Verdict::Typable, heading(input, language) + &text, &[]),
            Err(record) => self.color.outcome(&input.source, Verdict::Invalid, String::new(), &[open_record(record)]),
        }
    }

    fn outcome(&self, input: &Input, answer: &Answer, watched: Watched, is_verified: bool) -> Outcome {
        let (source, verdict) = (&input.source, answer.verdict);
        if self.format.format == Format::Json {
            return Outcome { verdict, stdout: answer.json(source, watched.statistics), stderr: Vec::new() };
        }
        let statistics = |mark: &str| {
            let Some(counts) = watched.statistics else { return String::new() };
            let classes = if answer.classes.is_empty() { "none".into() } else { answer.classes.join(", ") };
            format!("{mark} decidable classes: {classes}\n{mark} {}\n", trace::statistics(counts))
        };
        let verified = if self.evidence.verify && is_verified { "# verified\n" } else { "" };
        let stdout = match watched.dot {
            Some(dot) => dot + &statistics("//"),
            None if verdict == Verdict::Invalid => String::new(),
            None => heading(input, Language::Blue) + &answer.text() + verified + &statistics("#"),
        };
        self.color.outcome(source, verdict, stdout, &answer.diagnostics)
    }
}

fn read(input: &Input) -> Result<Inequalities, Diagnostic> {
    inequalities::read(input.text()?).map_err(|error| explain_syntax_error(&input.source, &error))
}

fn heading(input: &Input, language: Language) -> String {
    if input.is_one_of_many { text::comment(language, &input.source.name) + "\n" } else { String::new() }
}
