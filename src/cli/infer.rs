//! `blue infer`

use blue_typesystems::System;
use clap::Args;

use super::certify::{EvidenceFlags, refute, verdict_after};
use super::console::{Console, Outcome, Stop};
use super::derive::{MOST_CHECKED, MOST_SHOWN, prove, require_derivable};
use super::flags::{ColorFlag, Format, FormatFlag, IncludeFlag, RuleFlags, SystemFlag};
use super::input::{Input, Inputs};
use super::languages::INFER;
use super::watching::{Progress, WatchFlags, Watched};
use crate::analysis::{self, Options, inapplicable};
use crate::blue::{certificate, derivation};
use crate::inference::{self, ALL};
use crate::report::trace::Subject;
use crate::report::{Report, Verdict, json, text, trace};
use crate::text::Language;

/// Infer the principal types of programs
#[derive(Args)]
#[command(after_help = "Example:\n  blue infer --system m -e 'rec f. \\x. f f'")]
#[command(mut_arg("directories", |flag| flag.conflicts_with_all(["verify", "certificate"])))]
pub(super) struct Infer {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    includes: IncludeFlag,
    #[command(flatten)]
    system: SystemFlag,
    #[command(flatten)]
    rules: RuleFlags,
    /// Print the whole signature of a typable program, as `ocamlc -i` does (ML)
    #[arg(long)]
    signature: bool,
    #[command(flatten)]
    evidence: EvidenceFlags,
    /// Print the suspects of the first error with their features, as `testsuite/blame/fit` reads them
    #[arg(long, hide = true)]
    suspect_features: bool,
    #[command(flatten)]
    watching: WatchFlags,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    color: ColorFlag,
}

impl Infer {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        self.infer_all(console)?;
        if console.shown.len() > 1 && self.format.format == Format::Text {
            console.complain(text::total(&console.shown).as_bytes())?;
        }
        Ok(())
    }

    fn infer_all(&self, console: &mut Console) -> Result<(), Stop> {
        let options = Options { signature: self.signature, ..self.rules.options(self.system.system)? };
        self.evidence.check(&self.inputs)?;
        if self.evidence.any() {
            require_derivable(options.settings)?;
        }
        if self.watching.any() && self.system.system == System::Sub {
            return Err(Stop::Usage(
                "`--trace`, `--stats` and `--dot` show the solver of the report's systems, not `sub`".into(),
            ));
        }
        if self.watching.any() {
            return self
                .inputs
                .for_each_in_turn(Some(INFER), console, |input, console| self.watch(&input, options, console));
        }
        self.inputs.for_each(INFER, console, |input| {
            if let Some(report) = self.own_report(&input, options) {
                return self.outcome(&input, &report, Watched::default(), false);
            }
            let program = input.program(options, &self.includes);
            let report = Progress::new(true)
                .during(|watch| analysis::report_on(program, &input.source, options.settings, watch));
            self.conclude(&input, options, report, Watched::default())
        })
    }

    /// The report on a language that has a checker of its own.
    fn own_report(&self, input: &Input, options: Options) -> Option<Report> {
        let WatchFlags { trace, stats, dot } = self.watching;
        let flags = [
            (self.evidence.verify, "--verify"),
            (self.evidence.certificate.is_some(), "--certificate"),
            (trace, "--trace"),
            (stats, "--stats"),
            (dot, "--dot"),
        ];
        let given = flags.into_iter().find(|flag| flag.0);
        let mut refusal = given.map(|(_, flag)| inapplicable(flag, input.language, &[Language::Blue, Language::Ml]));
        if !self.includes.directories.is_empty() {
            refusal = Some(inapplicable("-I", input.language, &[Language::Ml]));
        }
        Some(match input.calculus(options)?.and_then(|calculus| refusal.map_or(Ok(calculus), Err)) {
            Ok(calculus) => calculus.report(),
            Err(error) => Report::checked(input.language, vec![error]),
        })
    }

    fn watch(&self, input: &Input, options: Options, console: &mut Console) -> Result<Outcome, Stop> {
        if let Some(refusal) = self.own_report(input, options) {
            return Ok(self.outcome(input, &refusal, Watched::default(), false));
        }
        let (source, settings) = (&input.source, options.settings);
        let invalid = |errors| Report::invalid(settings.system, errors);
        // An invalid program has no trace, so its errors are looked for first.
        let program =
            input.program(options, &self.includes).and_then(|it| it.refusal(source, settings).map_or(Ok(it), Err));
        let program = match program {
            Ok(program) => program,
            Err(errors) => return Ok(self.conclude(input, options, invalid(errors), Watched::default())),
        };
        let subject = Subject { source, write_types: &|types, roots, names| program.write_types(types, roots, names) };
        let (answer, watched) = self.watching.watch(subject, self.format.format, console, |watch| {
            let answer = program.answer(source, settings, ALL, watch);
            let endings = answer.as_ref().map_or_else(|_| String::new(), |answer| answer.endings(source));
            (answer, endings)
        })?;
        let report = inference::report(&*program, source, settings, answer);
        Ok(self.conclude(input, options, report, watched))
    }

    /// Proves the verdict and saves the proof, if the flags ask for that.
    fn conclude(&self, input: &Input, options: Options, mut report: Report, watched: Watched) -> Outcome {
        if !self.evidence.any() {
            return self.outcome(input, &report, watched, false);
        }
        let verdict = report.verdict;
        let saved = match verdict {
            Verdict::Typable => {
                let most_steps = if self.evidence.certificate.is_some() { MOST_SHOWN } else { MOST_CHECKED };
                let derivation;
                (report, derivation) = prove(input, options, report, None, most_steps);
                derivation.map(|derivation| self.evidence.save(|| derivation::file::write(&derivation)))
            }
            Verdict::Untypable => {
                Some(refute(input, options).and_then(|it| self.evidence.save(|| certificate::file::write(&it))))
            }
            Verdict::Unknown | Verdict::Invalid => None,
        };
        let is_verified = matches!(saved, Some(Ok(())));
        if let Some(setback) = saved.map_or_else(|| self.evidence.unproved(verdict), Result::err) {
            report.verdict = verdict_after(report.verdict, &setback);
            report.diagnostics.push(setback);
        }
        self.outcome(input, &report, watched, is_verified)
    }

    fn outcome(&self, input: &Input, report: &Report, watched: Watched, is_verified: bool) -> Outcome {
        let source = &input.source;
        if self.suspect_features {
            let stdout = json::line(source, json::examples(source, report));
            return Outcome { verdict: report.verdict, stdout, stderr: Vec::new() };
        }
        if self.format.format == Format::Json {
            let stdout = json::line(source, json::inferred(source, report).with_statistics(watched.statistics));
            return Outcome { verdict: report.verdict, stdout, stderr: Vec::new() };
        }
        let statistics = watched.statistics.map(trace::statistics);
        let stdout = match watched.dot {
            Some(dot) => dot + &statistics.map_or_else(String::new, |statistics| format!("// {statistics}\n")),
            None if self.watching.dot => String::new(),
            None => {
                let heading = input.is_one_of_many.then(|| format!("{}: {}", source.name, report.verdict.name()));
                let [heading, statistics] = [heading, statistics].map(|remark| {
                    remark.map_or_else(String::new, |remark| text::comment(input.language, &remark) + "\n")
                });
                let verified = self.evidence.verify && is_verified;
                let verified = verified.then(|| text::comment(input.language, "verified") + "\n");
                let mut out = heading;
                text::write_types(report, &mut out);
                out + &verified.unwrap_or_default() + &statistics
            }
        };
        self.color.outcome(source, report.verdict, stdout, &report.diagnostics)
    }
}
