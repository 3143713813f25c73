//! Tests Theorem 4.2 on one program, and Theorem 3.1 on the results that it can reach.

use std::collections::BTreeSet;

use blue_typesystems::notation::Constructor;
use blue_typesystems::objects::{Objects, Typing};
use blue_typesystems::subtyping::{Form, FormId};
use blue_typesystems::{Settings, System};

use crate::blue::{self, Reading};
use crate::calculus::parser::Rules;
use crate::machine::{Ending, Exploration, explore_in_strides};
use crate::objects::run;
use crate::objects::translate::blue::Translation;
use crate::report::theorem::{Check, Finding};
use crate::report::{Verdict, subtype};
use crate::text::source::Source;

/// The steps for all the runs of one side, unless the user says otherwise.
const STEPS: u64 = 2_000_000;
/// A message lists at most this many outcomes.
const MOST_OUTCOMES: usize = 20;

pub(crate) fn check(
    objects: &Objects,
    typing: &Typing,
    ty: FormId,
    translation: &Translation,
    bound: Option<u64>,
) -> Check {
    let Translation { items, process, ty: stated, .. } = translation;
    let is_process = matches!(typing.forms[ty], Form::Top);
    // The observer turns the result into a literal. All that other threads leave is a `reply`.
    let observed = match stated.as_str() {
        "Top" => format!("{items};;\n({process} : {stated})"),
        "Reply(int)" | "Reply(bool)" => format!("{items};;\nset result = ({process} : {stated}) in result"),
        _ => format!("{items};;\nset result = ({process} : {stated}) in ()"),
    };
    let settings =
        Settings { system: System::Sub, asymmetric_parallel: true, recursive_types: true, ..Settings::default() };
    let rules = Rules { recursive_types: true, subtyping: true, closed: true, ..Rules::default() };
    let reading = match Reading::of_blue(&Source::new("<translation>", observed), rules) {
        Ok(reading) => reading,
        Err(errors) => {
            let finding =
                if errors.iter().all(|it| it.code.starts_with("too-")) { Finding::Unknown } else { Finding::Fails };
            let message = errors.first().map_or("", |error| &error.message);
            let limit =
                if translation.is_too_wide() { format!("; {}", subtype::methods_limit()) } else { String::new() };
            return Check::uncompared(finding, format!("the translation cannot be read: {message}{limit}"));
        }
    };
    match reading.verdict(&reading.infer(settings)) {
        Verdict::Typable => {}
        Verdict::Untypable => {
            return Check::uncompared(Finding::Fails, format!("the translation lacks the type {stated}"));
        }
        _ => return Check::uncompared(Finding::Unknown, "typing the translation reached a limit".to_owned()),
    }

    if bound == Some(0) {
        return Check::uncompared(Finding::Holds, format!("type: {stated}; nothing was run"));
    }
    // Blue is by name, so it passes over arithmetic on which concς waits.
    let is_base = |ty: FormId| matches!(typing.forms[ty], Form::Apply(Constructor::INT | Constructor::BOOL, _));
    if objects.program.free.iter().filter_map(|&name| typing.names[name]).any(is_base) {
        let reason = format!("the type {stated} holds; a `val` integer or boolean has no value to run with");
        return Check::uncompared(Finding::Unknown, reason);
    }
    let (bound, stride) = (bound.unwrap_or(STEPS), objects.terms.len());
    let unknown = |side| {
        Check::uncompared(Finding::Unknown, format!("the type {stated} holds; the runs of the {side} reached a limit"))
    };
    let direct = explore_in_strides(run::State::new(objects, typing), bound, stride);
    if !direct.is_complete {
        return unknown("program");
    }
    let code = blue::run::Code::new(reading.program, true);
    let encoded = explore_in_strides(blue::run::State::new(&code), bound, stride);
    if !encoded.is_complete {
        return unknown("translation");
    }
    let direct = outcomes(&direct, |ending| ending.values.first().filter(|_| !is_process));
    let encoded = outcomes(&encoded, result);
    if direct == encoded && !direct.contains(&Outcome::Wrong) {
        return Check::uncompared(Finding::Holds, format!("type: {stated}; results: {}", list(&direct)));
    }
    Check::uncompared(Finding::Fails, format!("results: {}; in the translation: {}", list(&direct), list(&encoded)))
}

fn result(ending: &Ending) -> Option<&String> {
    ending.values.iter().find(|value| !value.starts_with("reply"))
}

/// What an observer can tell of a run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Integer(i64),
    Boolean(bool),
    Name,
    Nothing,
    Endless,
    Wrong,
}

fn outcomes(found: &Exploration, result: impl Fn(&Ending) -> Option<&String>) -> BTreeSet<Outcome> {
    let outcome = |ending: &Ending| match result(ending) {
        _ if ending.error.is_some() => Outcome::Wrong,
        Some(value) => {
            value.parse().map(Outcome::Integer).or(value.parse().map(Outcome::Boolean)).unwrap_or(Outcome::Name)
        }
        None => Outcome::Nothing,
    };
    found.endings.iter().map(outcome).chain(found.is_endless.then_some(Outcome::Endless)).collect()
}

fn list(outcomes: &BTreeSet<Outcome>) -> String {
    let word = |outcome: &Outcome| match outcome {
        Outcome::Integer(value) => value.to_string(),
        Outcome::Boolean(value) => value.to_string(),
        Outcome::Name => "a name".to_owned(),
        Outcome::Nothing => "none".to_owned(),
        Outcome::Endless => "an endless run".to_owned(),
        Outcome::Wrong => "a wrong run".to_owned(),
    };
    let more = (outcomes.len() > MOST_OUTCOMES).then(|| "…".to_owned());
    outcomes.iter().take(MOST_OUTCOMES).map(word).chain(more).collect::<Vec<_>>().join(", ")
}
