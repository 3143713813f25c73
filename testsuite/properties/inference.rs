//! Properties of `blue infer` and `blue print`.

use crate::generate::FREE_NAMES;
use crate::process::{Binding, Operator, Process, Program};
use crate::product::{self, Report, System};
use crate::reference::{self, CutOff};
use crate::runner::{Outcome, for_all};
use crate::types::Answer;
use std::collections::HashSet;
use std::fmt::Display;

/// Enough for nearly every typable program, and quick to reach on one that diverges.
pub const CUT_OFF: CutOff = CutOff { rounds: 12, size: 300 };

const HIGHER_CUT_OFF: CutOff = CutOff { rounds: 200, size: 5000 };

fn answer(source: impl Display, system: System) -> Result<Answer, String> {
    Ok(product::infer(&source.to_string(), system)?.answer)
}

fn in_each_system(property: impl Fn(System) -> Outcome) -> Outcome {
    System::ALL
        .into_iter()
        .try_for_each(|system| property(system).map_err(|reason| format!("in {}: {reason}", system.name())))
}

#[test]
fn the_engine_agrees_with_the_reference() {
    for_all(4000, |program| {
        in_each_system(|system| {
            let found = answer(program, system)?;
            let expected = match (reference::infer(program, system, CUT_OFF), &found) {
                (Answer::Unknown, Answer::Typable(_)) => reference::infer(program, system, HIGHER_CUT_OFF),
                // The iteration cannot refute a type that grows for ever.
                (Answer::Unknown, _) => return Ok(()),
                (expected, _) => expected,
            };
            match found == expected {
                true => Ok(()),
                false => Err(format!("\n   engine: {found}\nreference: {expected}")),
            }
        })
    });
}

pub fn grows_with_the_system(source: &str) -> Outcome {
    let mut weaker = Answer::Untypable;
    for system in System::ALL {
        let stronger = answer(source, system)?;
        if let Answer::Typable(special) = &weaker
            && !matches!(&stronger, Answer::Typable(it) if it.is_at_least_as_general_as(special))
        {
            return Err(format!("{}: {stronger}\nbelow it: {weaker}", system.name()));
        }
        weaker = stronger;
    }
    Ok(())
}

#[test]
fn each_system_types_what_the_weaker_one_does_at_least_as_generally() {
    for_all(1000, |program| grows_with_the_system(&program.to_string()));
}

/// Each variant has the answer of `program` in every system.
fn same_answers(program: &Program, variants: &[impl Display]) -> Outcome {
    in_each_system(|system| {
        let before = answer(program, system)?;
        variants.iter().try_for_each(|variant| {
            let after = answer(variant, system)?;
            match (&before, &after) {
                _ if before == after => Ok(()),
                // Whether a refutation comes within the bound may depend on the order of the text.
                (Answer::Unknown, Answer::Untypable) | (Answer::Untypable, Answer::Unknown) => Ok(()),
                _ => Err(format!("{before}\nbut\n{variant}\ngives {after}")),
            }
        })
    })
}

#[test]
fn renaming_bound_names_changes_no_typing() {
    for_all(500, |program| same_answers(program, &[program.rewrite(shadow)]));
}

/// Gives each binder of this node the first name that captures nothing, so that it shadows as
/// much as it can. The binders below have been renamed, and none of them has an old name.
fn shadow(process: &mut Process) {
    for index in 0..process.binders_mut().len() {
        let old = process.binders_mut()[index].clone();
        let mut taken = HashSet::new();
        taken.extend(process.binders_mut().into_iter().map(|it| it.clone()));
        names_in_the_way(process, &old, &mut taken);
        let names = FREE_NAMES.map(String::from).into_iter();
        let mut names = names.chain((0..).map(|primes| format!("α{}", "'".repeat(primes))));
        let new = names.find(|it| !taken.contains(it)).expect("no last name");
        process.rewrite(&mut |part| {
            let mentions = part.mentions_mut().into_iter().filter(|it| **it == old);
            mentions.for_each(|it| it.clone_from(&new));
        });
        *process.binders_mut()[index] = new;
    }
}

/// Adds to `taken` the names that `old` cannot take: those free in `process`, and those bound
/// around a mention of `old`.
fn names_in_the_way(process: &mut Process, old: &str, taken: &mut HashSet<String>) {
    fn visit(process: &mut Process, old: &str, bound: &[String], taken: &mut HashSet<String>) {
        for name in process.mentions_mut() {
            if name == old {
                taken.extend(bound.iter().cloned());
            } else if !bound.contains(name) {
                taken.insert(name.clone());
            }
        }
        let mut inner = bound.to_vec();
        inner.extend(process.binders_mut().into_iter().map(|it| it.clone()));
        let is_set = matches!(process, Process::Set(..));
        for (index, part) in process.parts_mut().into_iter().enumerate() {
            // `set x = P in Q` does not bind `x` in `P`.
            let bound = if is_set && index == 0 { bound } else { &inner };
            visit(part, old, bound, taken);
        }
    }
    visit(process, old, &[], taken);
}

#[test]
fn swapping_the_sides_of_parallel_changes_no_typing() {
    for_all(500, |program| {
        let swapped = program.rewrite(|process| {
            if let Process::Infix(left, Operator::Parallel, right) = process {
                std::mem::swap(left, right);
            }
        });
        same_answers(program, &[swapped])
    });
}

#[test]
fn naming_each_argument_with_def_changes_no_typing() {
    for_all(500, |program| {
        let mut count = 0;
        let expanded = program.rewrite(|process| {
            if let Process::Apply(_, argument) = process {
                count += 1;
                let name = format!("v{count}");
                let body = std::mem::replace(&mut **argument, Process::Name(name.clone()));
                let linear = false;
                let group = vec![Binding { name, linear, body }];
                *process = Process::Def(group, process.clone().into());
            }
        });
        same_answers(program, &[expanded])
    });
}

/// In each system that types a program, the text that `annotate` makes of it is typable too.
fn annotation_is_accepted(annotate: fn(&Program, &Report) -> String) {
    for_all(600, |program| {
        in_each_system(|system| {
            let report = product::infer(&program.to_string(), system)?;
            if !matches!(report.answer, Answer::Typable(_)) {
                return Ok(());
            }
            let annotated = annotate(program, &report);
            match answer(&annotated, system)? {
                Answer::Typable(_) => Ok(()),
                other => Err(format!("{other}:\n{annotated}")),
            }
        })
    });
}

#[test]
fn the_type_of_the_process_is_accepted_as_its_annotation() {
    annotation_is_accepted(|program, report| {
        let items = program.items(|_| String::new());
        format!("{items};; ({} : {})", program.process, report.process)
    });
}

#[test]
fn the_schemes_of_definitions_are_accepted_as_their_annotations() {
    annotation_is_accepted(|program, report| {
        let items = program.items(|head| {
            let line = report.bindings.iter().find(|line| line.0 == head);
            format!(" : {}", line.expect("each definition has a line").1)
        });
        format!("{items};; {}", program.process)
    });
}

#[test]
fn the_schemes_of_free_names_are_accepted_after_val() {
    annotation_is_accepted(|program, report| {
        let val = |(name, scheme): &(_, _)| format!("val {name} : {scheme}\n");
        let vals: String = report.free.iter().map(val).collect();
        format!("{vals}{program}")
    });
}

#[test]
fn a_printed_program_reads_back_to_the_same_print_and_typing() {
    let print = |source: &str, options: &[&str]| {
        let arguments = [&["print", "-e", source], options].concat();
        product::run(&arguments).map(|(_, output)| output)
    };
    for_all(500, |program| {
        let notations: [&[&str]; 2] = [&[], &["--symbols"]];
        let source = program.to_string();
        let prints = [print(&source, notations[0])?, print(&source, notations[1])?];
        for text in &prints {
            for (options, expected) in notations.iter().zip(&prints) {
                let again = print(text, options)?;
                if again != *expected {
                    return Err(format!("{text}prints as\n{again}and not as\n{expected}"));
                }
            }
        }
        same_answers(program, &prints)
    });
}
