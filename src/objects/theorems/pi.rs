//! Tests the papers' theorems on one program: subtyping, typing in both directions, and adequacy.
//!
//! It reads the translation back from its text, so that what is tested is what a user gets.

use std::convert::Infallible;
use std::fmt;

use blue_typesystems::objects::{Objects, Typing};
use blue_typesystems::pi::{self, Pi};
use blue_typesystems::subtyping::FormId;

use crate::calculus::Encoding;
use crate::machine::{Ending, Machine, Schedule, Status, explore_in_strides};
use crate::objects::run;
use crate::objects::translate::pi::Translation;
use crate::report::subtype;
use crate::report::theorem::{Check, Finding};

/// The steps for the run of one side, unless the user says otherwise.
const STEPS: u64 = 5_000_000;
/// The steps of the search for a cycle in a run that has not ended.
const SEARCH_STEPS: u64 = 200_000;

/// What was found, in words. An error ends the test.
type Tested = Result<String, (Finding, String)>;

pub(crate) fn check(
    objects: &Objects,
    typing: &Typing,
    translation: &Translation,
    encoding: Encoding,
    bound: Option<u64>,
) -> Check {
    let (finding, words) = match test(objects, typing, translation, encoding, bound.unwrap_or(STEPS)) {
        Ok(words) => (Finding::Holds, words),
        Err(failure) => failure,
    };
    Check::uncompared(finding, words)
}

fn test(objects: &Objects, typing: &Typing, translation: &Translation, encoding: Encoding, bound: u64) -> Tested {
    let Translation { items, location, process, probes } = translation;
    let vals: String = probes.iter().map(|probe| probe.1.as_str()).collect();
    let mut target = crate::pi::parse::read(&format!("{items}{vals};;\n{process}"))
        .map_err(|_| (Finding::Fails, "the translation cannot be read".to_owned()))?;
    let target_typing = pi::check(&target);
    if matches!(target_typing.errors[..], [pi::TypeError::TooLarge(_)]) {
        return Err((Finding::Unknown, "typing the translation reached a limit".to_owned()));
    }
    let typed = match (encoding, &typing.outcome) {
        (Encoding::Naive, _) => "untyped".to_owned(),
        (_, outcome) => {
            let forms: Vec<FormId> = probes.iter().map(|probe| probe.0).collect();
            Theorems { objects, typing, forms }.test(&mut target, &target_typing)?;
            match outcome {
                Ok(ty) => format!("type: {}", brief(objects, typing, *ty)),
                _ if typing.lacks_annotation() => return Ok("a self has no type, nor has the translation".to_owned()),
                Err(_) => return Ok("both are ill typed".to_owned()),
            }
        }
    };
    if bound == 0 || !objects.program.free.is_empty() {
        let words = if bound == 0 { typed } else { format!("{typed}; it has free names, so it was not run") };
        return if encoding == Encoding::Naive { Err((Finding::Unknown, words)) } else { Ok(words) };
    }
    let (program, stride) = (run::State::new(objects, typing), Some(objects.terms.len()));
    let direct = outcome(program, bound, stride, |ending| ending.values.first().map(String::as_str));
    let stride = stride.filter(|_| direct == Outcome::Endless);
    let encoded = outcome(crate::pi::run::State::new(&target, &target_typing), bound, stride, |ending| {
        ending.values.first()?.strip_prefix(location.as_str())?.strip_prefix('!')
    });
    match (direct, encoded) {
        (Outcome::Wrong, _) if typing.outcome.is_err() => {
            Err((Finding::Unknown, format!("{typed}; the program goes wrong, so it has no result to compare")))
        }
        (Outcome::Limit, _) => Err((Finding::Unknown, format!("{typed}; the run of the program reached a limit"))),
        (Outcome::Endless, Outcome::Limit) => {
            Err((Finding::Unknown, format!("{typed}; the program never ends, and the translation ran on to a limit")))
        }
        (_, Outcome::Limit) => Err((Finding::Unknown, format!("{typed}; the run of the translation reached a limit"))),
        _ if direct == encoded && !matches!(direct, Outcome::Wrong | Outcome::Nothing) => {
            Ok(format!("{typed}; result: {direct}"))
        }
        _ => Err((Finding::Fails, format!("{typed}; result: {direct}; in the translation: {encoded}"))),
    }
}

/// The theorems on types, at some types of the source. The last `val` items of the target are a
/// location for each of these, and the one before them is the location of the whole.
struct Theorems<'a> {
    objects: &'a Objects,
    typing: &'a Typing,
    forms: Vec<FormId>,
}

impl Theorems<'_> {
    fn test(&self, target: &mut Pi, checked: &pi::Typing) -> Result<(), (Finding, String)> {
        let fails = |holds: bool, claim: String| {
            let (source, translation) = if holds { ("holds", "fails") } else { ("fails", "holds") };
            Err((Finding::Fails, format!("`{claim}` {source} in the program, and {translation} in the translation")))
        };
        let name = |form: FormId| brief(self.objects, self.typing, form);
        if self.typing.outcome.is_ok() != checked.errors.is_empty() {
            let claim = self.typing.terms[self.objects.root()].map_or_else(|| "[]".to_owned(), name);
            return fails(self.typing.outcome.is_ok(), format!("a : {claim}"));
        }
        let free = target.program.free[self.objects.program.free.len()..].to_vec();
        let Some((&location, probes)) = free.split_first() else { return Ok(()) };
        let (mut forms, mut target_forms) = (self.typing.forms.clone(), checked.forms.clone());
        let own = target.program.names[location].annotation;
        for (&form, &probe) in self.forms.iter().zip(probes) {
            // A <: B exactly when w(⟦A⟧) <: w(⟦B⟧). A location has one more `w`, which turns that round.
            for (&other, &its_probe) in self.forms.iter().zip(probes) {
                let holds = forms.check(form, other).is_ok();
                if holds != target_forms.check(checked.names[its_probe], checked.names[probe]).is_ok() {
                    return fails(holds, format!("{} <: {}", name(form), name(other)));
                }
            }
            // a : A exactly when ⟦a⟧p is well typed with p : w(w(⟦A⟧)).
            let holds = self.typing.outcome.as_ref().is_ok_and(|&least| forms.check(least, form).is_ok());
            target.program.names[location].annotation = target.program.names[probe].annotation;
            if holds != pi::check(target).errors.is_empty() {
                return fails(holds, format!("a : {}", name(form)));
            }
        }
        target.program.names[location].annotation = own;
        Ok(())
    }
}

fn brief(objects: &Objects, typing: &Typing, ty: FormId) -> String {
    subtype::brief(&objects.program, &typing.forms, objects.calculus.into(), ty)
}

/// What an observer can tell of a run.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Integer(i64),
    Boolean(bool),
    Object,
    /// The run ends without a result.
    Nothing,
    /// The run comes back to an earlier state, and never has a result.
    Endless,
    Wrong,
    Limit,
}

/// Both sides are confluent, so one schedule stands for all. With a `stride`, a long run is searched for a cycle.
fn outcome<M: Machine>(
    start: M,
    bound: u64,
    stride: Option<usize>,
    result: impl Fn(&Ending) -> Option<&str>,
) -> Outcome {
    // A short first run spares most programs the search, and the search spares most loops the long run.
    let (mut machine, mut schedule) = (start.clone(), Schedule::new(0, bound.min(SEARCH_STEPS / 10)));
    let mut follow = |schedule: &mut Schedule| schedule.run(&mut machine, |_, _, _| Ok::<(), Infallible>(()));
    let Ok((mut status, mut ending)) = follow(&mut schedule);
    if status == Status::Limit {
        let found = stride.map(|stride| explore_in_strides(start, bound.min(SEARCH_STEPS), stride));
        if found.is_some_and(|it| it.is_complete && it.is_endless && it.endings.is_empty()) && result(&ending).is_none()
        {
            return Outcome::Endless;
        }
        schedule.limit = bound;
        Ok((status, ending)) = follow(&mut schedule);
    }
    match (status, result(&ending)) {
        (Status::Wrong, _) => Outcome::Wrong,
        (_, Some(value)) => {
            value.parse().map(Outcome::Integer).or(value.parse().map(Outcome::Boolean)).unwrap_or(Outcome::Object)
        }
        (Status::Ended, None) => Outcome::Nothing,
        (_, None) => Outcome::Limit,
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Outcome::Integer(value) => write!(out, "{value}"),
            Outcome::Boolean(value) => write!(out, "{value}"),
            Outcome::Object => write!(out, "an object"),
            Outcome::Nothing | Outcome::Limit => write!(out, "none"),
            Outcome::Endless => write!(out, "an endless run"),
            Outcome::Wrong => write!(out, "a wrong run"),
        }
    }
}
