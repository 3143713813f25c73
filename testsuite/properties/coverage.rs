//! The properties mean little unless the random programs are varied. These tests measure that.

use crate::generate;
use crate::inference::CUT_OFF;
use crate::process::{Process, Program};
use crate::product::System;
use crate::reference;
use crate::types::Answer;
use std::collections::{BTreeMap, BTreeSet};

const SAMPLE: usize = 2000;

/// Asserts that each feature is found in at least its percentage of the programs.
fn assert_shares(least: &[(&str, usize)], features: impl Fn(Program) -> BTreeSet<String>) {
    let mut counts = BTreeMap::new();
    for feature in (0..SAMPLE as u64).map(generate::program).flat_map(features) {
        *counts.entry(feature).or_insert(0) += 1;
    }
    println!("of {SAMPLE} programs: {counts:#?}");
    for &(feature, percent) in least {
        let count = counts.get(feature).copied().unwrap_or(0);
        assert!(count * 100 >= percent * SAMPLE, "{feature}: only {count}");
    }
}

#[test]
fn many_programs_are_typable_and_the_systems_differ() {
    let least = [
        ("typable in b", 20),
        ("typable in m", 45),
        ("untypable in m", 15),
        ("unknown in m", 2),
        ("typable first in forall-b", 2),
        ("typable first in d", 5),
        ("typable first in m", 3),
        ("more general in forall-b", 3),
        ("more general in d", 10),
        ("more general in m", 2),
    ];
    assert_shares(&least, |program| {
        let mut features = BTreeSet::new();
        let mut weaker = None;
        for system in System::ALL {
            let answer = reference::infer(&program, system, CUT_OFF);
            let verdict = match answer {
                Answer::Typable(_) => "typable",
                Answer::Untypable => "untypable",
                Answer::Unknown => "unknown",
            };
            let gain = match (&weaker, &answer) {
                (Some(Answer::Typable(a)), Answer::Typable(b)) => (a != b).then_some("more general"),
                (Some(_), Answer::Typable(_)) => Some("typable first"),
                _ => None,
            };
            let found = [verdict].into_iter().chain(gain);
            features.extend(found.map(|it| format!("{it} in {}", system.name())));
            weaker = Some(answer);
        }
        features
    });
}

#[test]
fn typable_programs_often_have_the_hard_shapes() {
    let least = [
        ("declaration under a lambda", 5),
        ("nested declaration", 4),
        ("second declaration", 5),
        ("use before a declaration", 5),
        ("recursion", 5),
    ];
    assert_shares(&least, |mut program| {
        let mut survey = Survey::default();
        if let Answer::Typable(_) = reference::infer(&program, System::M, CUT_OFF) {
            for part in program.parts_mut() {
                survey.visit(part, false);
            }
        }
        survey.shapes.into_iter().map(String::from).collect()
    });
}

/// A walk from left to right that notes how references are declared and used.
#[derive(Default)]
struct Survey {
    used: BTreeSet<String>,
    declared: BTreeSet<String>,
    /// The references whose declarations enclose this point.
    inside: Vec<String>,
    shapes: BTreeSet<&'static str>,
}

impl Survey {
    fn visit(&mut self, process: &mut Process, under_lambda: bool) {
        match process {
            Process::Name(name) => {
                self.note("recursion", self.inside.contains(name));
                self.used.insert(name.clone());
            }
            Process::Declare(bindings) => {
                for binding in bindings {
                    let name = &binding.name;
                    let is_first = self.declared.insert(name.clone());
                    self.note("declaration under a lambda", under_lambda);
                    self.note("nested declaration", !self.inside.is_empty());
                    self.note("second declaration", !is_first);
                    self.note("use before a declaration", self.used.contains(name));
                    self.inside.push(name.clone());
                    self.visit(&mut binding.body, under_lambda);
                    self.inside.pop();
                }
            }
            _ => {
                let under_lambda = under_lambda || matches!(process, Process::Lambda(..));
                for part in process.parts_mut() {
                    self.visit(part, under_lambda);
                }
            }
        }
    }

    fn note(&mut self, shape: &'static str, holds: bool) {
        self.shapes.extend(holds.then_some(shape));
    }
}
