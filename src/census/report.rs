//! The results of a census, as text or JSON.

use std::fmt::Write;

use blue_typesystems::System;
use serde::Serialize;

use super::programs::Counts;
use super::{Shard, machines, programs};
use crate::report::json;

/// What a census found. Its fields are those of the JSON.
pub(crate) trait Findings: Serialize {
    fn text(&self) -> String;

    fn json(&self) -> String {
        json::line_without_file(self)
    }
}

#[derive(Serialize)]
pub(crate) struct Machines {
    states: u32,
    arity: u32,
    shard: Shard,
    machines: u64,
    solvable: u64,
    unsolvable: u64,
    unknown: usize,
    refuted_by: Deciders,
    holdouts: Vec<String>,
}

#[derive(Serialize)]
struct Deciders {
    solver: u64,
    induction: u64,
}

impl Machines {
    pub fn new(census: &machines::Census, tally: &machines::Tally) -> Machines {
        Machines {
            states: census.size.states,
            arity: census.size.arity,
            shard: census.shard,
            machines: tally.total(),
            solvable: tally.solvable,
            unsolvable: tally.unsolvable(),
            unknown: tally.holdouts.len(),
            refuted_by: Deciders { solver: tally.refuted_by_solver, induction: tally.refuted_by_induction },
            holdouts: tally.holdouts.iter().map(|it| format!("# {it:?}\n{}", census.problem(it))).collect(),
        }
    }
}

impl Findings for Machines {
    fn text(&self) -> String {
        let rows = [
            ("machines", self.machines),
            ("solvable", self.solvable),
            ("unsolvable", self.unsolvable),
            ("  by the solver", self.refuted_by.solver),
            ("  by induction", self.refuted_by.induction),
            ("unknown", self.unknown as u64),
        ];
        let width = self.machines.to_string().len();
        let table = rows.map(|(name, count)| format!("{name:<17}{count:>width$}\n")).concat();
        self.holdouts.iter().fold(table, |text, holdout| text + "\n" + holdout)
    }
}

#[derive(Serialize)]
pub(crate) struct Programs {
    size: u32,
    shard: Shard,
    programs: u64,
    systems: Vec<Verdicts>,
    separations: Vec<Separation>,
    holdouts: Vec<String>,
}

#[derive(Serialize)]
struct Verdicts {
    system: &'static str,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize)]
struct Separation {
    untypable_in: &'static str,
    typable_in: &'static str,
    size: Option<u32>,
    program: Option<String>,
}

impl Programs {
    pub fn new(census: &programs::Census, tally: &programs::Tally) -> Programs {
        let names = System::ALL.map(System::name);
        let separation = |(pair, number): (&[&'static str], Option<u64>)| {
            let (size, program) = number.map(|number| census.program(number)).unzip();
            Separation { untypable_in: pair[0], typable_in: pair[1], size, program }
        };
        Programs {
            size: census.size,
            shard: census.shard,
            programs: tally.total,
            systems: names.into_iter().zip(tally.systems).map(|(system, counts)| Verdicts { system, counts }).collect(),
            separations: names.windows(2).zip(tally.separating).map(separation).collect(),
            holdouts: tally.holdouts.iter().map(|&number| census.program(number).1).collect(),
        }
    }
}

impl Findings for Programs {
    fn text(&self) -> String {
        let mut text =
            format!("{:<8} {:>10} {:>10} {:>10} {:>10}\n", "", "programs", "typable", "untypable", "unknown");
        for Verdicts { system, counts: Counts { typable, untypable, unknown } } in &self.systems {
            _ = writeln!(text, "{system:<8} {:>10} {typable:>10} {untypable:>10} {unknown:>10}", self.programs);
        }
        text.push('\n');
        for Separation { untypable_in, typable_in, size, program } in &self.separations {
            let smallest = size.zip(program.as_ref()).map(|(size, program)| format!("{program}  # size {size}"));
            let systems = format!("in {typable_in}, not in {untypable_in}:");
            _ = writeln!(text, "{systems:<23}{}", smallest.as_deref().unwrap_or("none"));
        }
        self.holdouts.iter().fold(text, |text, holdout| text + "unknown: " + holdout + "\n")
    }
}
