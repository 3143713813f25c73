//! Runs an ML program on Blue's machine, as its translation.

use std::io;

use blue_typesystems::blue::term::{Binding, Term};
use blue_typesystems::ocaml::Translation;

use crate::blue::run::{Code, State};
use crate::machine::Status;
use crate::machine::driver::Driver;
use crate::machine::outcome::{Evaluated, RunReport};
use crate::report::Diagnostic;

/// Why a program cannot be run: to skip a definition would hide what it does.
pub(crate) fn refusal(translation: &Translation) -> Option<Diagnostic> {
    let error = Diagnostic::error("cannot-run", "running covers only functions, integers and booleans");
    Some(error.label(translation.first_assumed_computation?, "this has no image in core ML"))
}

/// ML has no process, and one schedule: its definitions run in turn, but for the functions.
pub(crate) fn evaluate(mut translation: Translation, driver: &mut Driver) -> io::Result<RunReport> {
    let program = translation.program.clone();
    let runs = |binding: &Binding| {
        !matches!(program.terms[binding.body], Term::Lambda(..)) && !translation.externals.contains(&binding.name)
    };
    let named =
        |Binding { name, .. }| (translation.variables.contains(&name).then(|| program.spelling(name).to_owned()), name);
    let definitions: Vec<_> = program.definitions().map(|id| program.bindings[id]).filter(runs).map(named).collect();
    translation.make_self_contained();
    let code = Code::of_ml(program, &translation.built_ins, translation.program);
    let mut state = State::new(&code);
    let (mut report, mut bindings) = (RunReport::new(Status::Ended, 0), Vec::new());
    for (name, definition) in definitions {
        state.ask(definition);
        let (status, ending) = driver.follow(&mut state)?;
        if status != Status::Ended {
            (report.status, report.endings) = (status, Vec::from_iter(ending));
            break;
        }
        bindings.extend(ending.and_then(|mut it| it.values.pop()).map(|value| Evaluated { name, value }));
    }
    Ok(RunReport { steps: driver.schedule.steps, bindings: Some(bindings), ..report })
}
