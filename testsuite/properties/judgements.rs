//! A typing that `blue infer` finds is a derivable judgement, and nothing more general is.

use crate::derivations::verifies;
use crate::process::Program;
use crate::product::{self, Report, System, run};
use crate::runner::{Outcome, for_all};
use crate::types::Answer;

/// A printed type, with a `forall` for its generic variables. Its weak variables are then the fixed ones.
fn quantified(ty: &str) -> String {
    let words = ty.split(|character: char| !character.is_alphanumeric() && !matches!(character, '\'' | '_'));
    let generic: Vec<&str> = words.filter(|word| word.starts_with('\'') && !word.starts_with("'_")).collect();
    if generic.is_empty() { ty.to_owned() } else { format!("forall {}. {ty}", generic.join(" ")) }
}

fn judgement(program: &Program, report: &Report, claim: &str) -> String {
    let context: Vec<String> = report.free.iter().map(|(name, ty)| format!("{name} : {}", quantified(ty))).collect();
    format!("{} |- {} : {claim}", context.join(", "), program.process)
}

fn judge(source: &str, system: System) -> Result<u8, String> {
    Ok(run(&["infer", "--system", system.name(), "-e", source])?.0)
}

fn principal_typing_is_the_best_judgement(program: &Program, system: System) -> Outcome {
    let report = product::infer(&program.process.to_string(), system)?;
    if !matches!(report.answer, Answer::Typable(_)) {
        return Ok(());
    }
    let derivable = judgement(program, &report, &report.process);
    let printed = run(&["print", "-e", &derivable])?.1;
    // No type is more general than a variable of its own.
    let is_any = report.process == "'a";
    let too_general = judgement(program, &report, "'any");
    for (source, code) in [(&derivable, 0), (&printed, 0), (&too_general, u8::from(!is_any))] {
        if judge(source, system)? != code {
            return Err(format!("in {}, this does not exit with {code}:\n{source}", system.name()));
        }
    }
    verifies(&derivable, system, &[])
}

#[test]
fn the_principal_typing_is_derivable_and_no_more_general_one_is() {
    for_all(800, |program| {
        System::ALL.into_iter().try_for_each(|system| principal_typing_is_the_best_judgement(program, system))
    });
}
