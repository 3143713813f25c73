//! A valid derivation for the terminal: the whole tree, or its conclusion alone.

use std::fmt::Write;

use blue_typesystems::evidence::derivation::{Assumption, Construct, Derivation};

use super::writer::{Addition, Writer};
use crate::report::count;

/// The width of a line of the tree.
const WIDTH: usize = 100;
/// Indentation stops at this depth. A deeper line starts with its depth.
const MOST_INDENTATION: usize = 16;
/// Where a conclusion cuts its process and the schemes within it, and where its type and assumptions.
const PART_LENGTH: usize = 400;
const TYPE_LENGTH: usize = 2000;

/// Each step above its premises. A line with `+` adds to the context.
pub(crate) fn tree(derivation: &Derivation) -> String {
    let (mut writer, mut out) = (Writer::new(derivation), String::new());
    let context = derivation.context.iter().map(|assumption| Addition::of(assumption.binder())).collect();
    let mut stack: Vec<(usize, usize, Vec<Addition>)> = vec![(0, 0, context)];
    while let Some((index, depth, additions)) = stack.pop() {
        let step = &derivation.steps[index];
        let margin = match depth {
            0..=MOST_INDENTATION => "  ".repeat(depth),
            _ => format!("{depth:<0$}", 2 * MOST_INDENTATION),
        };
        let room = WIDTH - margin.len();
        for addition in additions {
            let scope = if addition.lasts { "" } else { "  # in its own process" };
            _ = writeln!(out, "{margin}+ {}{scope}", writer.addition(&addition, room - 2 - scope.len()));
        }
        let head = format!("({}) {}", step.rule, writer.process(index, room * 2 / 3));
        let ty = writer.ty(step.ty, room - 6);
        if head.chars().count() + 3 + ty.chars().count() <= room {
            _ = writeln!(out, "{margin}{head} : {ty}");
        } else {
            _ = writeln!(out, "{margin}{head}\n{margin}    : {ty}");
        }
        for (position, &premise) in step.premises.iter().enumerate().rev() {
            // The body of a `def` is not indented, so that a file reads as a list of definitions.
            let is_body = matches!(&step.term, Construct::Define(members) if position == members.len());
            stack.push((premise, depth + usize::from(!is_body), writer.additions(index, position)));
        }
    }
    out
}

/// The rules, the context, the schemes of the outermost definitions, the process and its type.
pub(crate) fn judgement(derivation: &Derivation) -> String {
    let mut writer = Writer::new(derivation);
    let mut out = format!("verified {} in {}\n", count(derivation.steps.len(), "step"), rules(derivation));
    for assumption in &derivation.context {
        let kind = match assumption {
            Assumption::Reference(_) => "free",
            Assumption::Constant(_) => "constant",
            Assumption::BuiltIn(_) => "built-in",
        };
        _ = writeln!(out, "{kind} {}", writer.addition(&Addition::of(assumption.binder()), TYPE_LENGTH));
    }
    let mut step = &derivation.steps[0];
    _ = writeln!(out, "⊢ {}\n  : {}", writer.process(0, PART_LENGTH), writer.ty(step.ty, TYPE_LENGTH));
    while let Construct::Define(members) = &step.term {
        for member in members {
            _ = writeln!(out, "with {}", writer.addition(&Addition::of(&member.head), PART_LENGTH));
        }
        step = &derivation.steps[step.premises[members.len()]];
    }
    out
}

/// The system and its variations, as the command line gives them.
pub(super) fn rules(derivation: &Derivation) -> String {
    let parallel = if derivation.asymmetric_parallel { " --parallel asymmetric" } else { "" };
    let rectypes = if derivation.recursive_types { " --rectypes" } else { "" };
    let weak = if derivation.weak_references { " --weak-references" } else { "" };
    format!("{}{parallel}{rectypes}{weak}", derivation.system.name())
}
