//! Why the checker refuses a derivation, in words.

use blue_typesystems::evidence::derivation::{Derivation, Flaw, Reason, Refusal, Ty};

use super::writer::Writer;
use crate::report::{Diagnostic, count, printable, quote};

/// Where a message cuts a type or a process, and a complaint of the JSON reader.
const LENGTH: usize = 80;
const COMPLAINT_LENGTH: usize = 400;

pub(crate) fn malformed(why: &str) -> Diagnostic {
    let why: String = why.chars().take(COMPLAINT_LENGTH).collect();
    Diagnostic::error("malformed-derivation", format!("this is no derivation: {}", printable(&why)))
}

pub(crate) fn explain(derivation: &Derivation, refusal: &Refusal) -> Diagnostic {
    let (index, reason) = match refusal {
        Refusal::Malformed(flaw) => return malformed(&describe(*flaw)),
        Refusal::Context(reason) => (None, reason),
        Refusal::Step(index, reason) => (Some(*index), reason),
    };
    let (mut writer, step) = (Writer::new(derivation), &derivation.steps[index.unwrap_or(0)]);
    let claim = index.map(|index| {
        format!("the step concludes `{} : {}`", writer.process(index, LENGTH), writer.ty(step.ty, LENGTH))
    });
    let mut show = |generic: &[Ty], ty: Ty| format!("`{}` (type {ty})", writer.scheme(generic, ty, LENGTH));
    let system = derivation.system.name();
    let why = match reason {
        Reason::Rule => format!("in `{system}` the rule for its process is `{}`", step.term.rule(derivation.system)),
        Reason::Premises => format!("it needs {}", count(step.term.arity(), "premise")),
        Reason::Unbound(name) => format!("{} is not in the context", quote(name)),
        Reason::Duplicate(name) => format!("{} is bound twice", quote(name)),
        Reason::Unequal(needed, found) => format!("it needs {}, and has {}", show(&[], *needed), show(&[], *found)),
        Reason::Constructor(ty, name) => format!("{} does not have the constructor `{name}`", show(&[], *ty)),
        Reason::Field(ty, label) => format!("{} has no field {}", show(&[], *ty), quote(label)),
        Reason::Record(ty) => format!("{} is not the record that its process makes", show(&[], *ty)),
        Reason::Instance(ty, generic, body) => {
            format!("{} is no instance of {}", show(&[], *ty), show(generic, *body))
        }
        Reason::Declaration(name, ty) => {
            format!("{} is not the scheme of {} with its fresh variables", show(&[], *ty), quote(name))
        }
        Reason::Free(variable) => format!("it generalises {}, which is free in the context", show(&[], *variable)),
        Reason::Weak(variable) => format!("it generalises {}, which is weak", show(&[], *variable)),
        Reason::Polymorphic(name) => format!("in `{system}`, {} cannot be polymorphic", quote(name)),
        Reason::Undeclarable(name) => format!("in `{system}`, {} cannot be declared", quote(name)),
        Reason::Passed(name) => format!("{} is generic, and may be passed for a declared variable", quote(name)),
        Reason::BuiltIn(name) => format!("{} is no built-in of that type", quote(name)),
    };
    let place = index.map_or("the context".into(), |index| format!("step {index}, {},", quote(&step.rule)));
    Diagnostic::error("bad-step", format!("{place} is wrong: {why}")).notes(claim)
}

fn describe(flaw: Flaw) -> String {
    match flaw {
        Flaw::NoSteps => "it has no step".into(),
        Flaw::RecursiveTypes => "only `b` and `forall-b` have recursive types".into(),
        Flaw::NoSuchType(ty) => format!("there is no type {ty}"),
        Flaw::Sort(ty) => format!("type {ty} is misused: a node is just one of a type, a field and a row variable"),
        Flaw::Quantified(ty) => format!("type {ty} is quantified twice, or is no variable"),
        Flaw::Arity(ty) => format!("type {ty} has the wrong number of arguments"),
        Flaw::Labels(ty) => format!("the labels of type {ty} repeat, or are not sorted"),
        Flaw::Row(ty) => format!("type {ty} shares its row variable with a record of other labels"),
        Flaw::Cycle(ty) => format!("type {ty} holds itself, and `rectypes` is false"),
        Flaw::Premise(step) => format!("each premise of step {step} must be a later step that is used once"),
        Flaw::Empty(step) => format!("step {step} has no name to declare or define, or no label to add"),
        Flaw::Unused(step) => format!("step {step} is the premise of no earlier step"),
    }
}
