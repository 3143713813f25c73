//! The stronger rules that accept an untypable program, or a part of it.

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::text::Span;
use blue_typesystems::{Settings, System};
use rustc_hash::FxHashSet;

use super::{Inferable, until};
use crate::text::Language;
use crate::text::source::Source;

/// How a program fares under some rules.
pub(crate) struct Trial {
    /// The definitions that fail, as [`super::Failure::definition`] gives them.
    pub failing: FxHashSet<Option<Span>>,
    /// Whether every definition was examined.
    pub is_complete: bool,
}

/// The flags of each stronger choice of rules with its trial, up to the first that accepts the program.
pub(super) struct Remedies(Vec<(String, Trial)>);

impl Remedies {
    pub fn find(program: &dyn Inferable, source: &Source, settings: Settings, must_stop: &dyn Fn() -> bool) -> Self {
        let mut trials = Vec::new();
        for (flags, settings) in stronger_rules(program.language(), settings) {
            let trial = until(must_stop, Watch::default(), |watch| program.trial(source, settings, watch));
            let Some(trial) = trial else { continue };
            let accepts_all = trial.failing.is_empty();
            trials.push((flags, trial));
            if accepts_all {
                break;
            }
        }
        Remedies(trials)
    }

    /// The note for an error in `definition`.
    pub fn note(&self, definition: Option<Span>) -> Option<String> {
        if let Some((flags, _)) = self.0.iter().find(|(_, trial)| trial.failing.is_empty()) {
            return Some(format!("`{flags}` accepts this program"));
        }
        let (flags, _) = self.0.iter().find(|(_, trial)| trial.is_complete && !trial.failing.contains(&definition))?;
        Some(format!("`{flags}` accepts this part"))
    }
}

fn stronger_rules(language: Language, settings: Settings) -> Vec<(String, Settings)> {
    let mut rules = Vec::new();
    if settings.report_groups {
        rules.push(("--groups ml".to_owned(), Settings { report_groups: false, ..settings }));
    }
    for system in System::ALL {
        if system > settings.system && (system.is_decidable() || !settings.recursive_types) {
            rules.push((format!("--system {}", system.name()), Settings { system, report_groups: false, ..settings }));
        }
    }
    // In ML a cyclic type is nearly always a mistake, which `--rectypes` would only hide.
    if settings.recursive_types || language == Language::Ml {
        return rules;
    }
    let cyclic = Settings { recursive_types: true, ..settings };
    if settings.system.is_decidable() {
        rules.push(("--rectypes".to_owned(), cyclic));
    }
    if settings.system != System::ForallB {
        rules.push(("--system forall-b --rectypes".to_owned(), Settings { system: System::ForallB, ..cyclic }));
    }
    rules
}
