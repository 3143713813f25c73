//! The answer to a judgement `Γ ⊢ P : τ`. Inference has typed `(P : τ)`; this adds the principal type of `P`.

use blue_typesystems::blue::term::{Judgement, Name, Program};
use blue_typesystems::engine::watch::Ending;
use blue_typesystems::{Settings, System, Typing, infer};

use super::Reading;
use super::messages::Explainer;
use crate::calculus::written::as_inferred;
use crate::inference::{Answer, Failure, Outcome};
use crate::report::comparison::Kind;
use crate::report::type_errors::MOST_PLACES;
use crate::report::{Diagnostic, Judged, Verdict, quote};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::TypeWriter;

/// A message cuts a type after so many characters.
const TYPE_LENGTH: usize = 400;

/// The names that occur first in a judgement, and are not in its context.
pub(super) fn missing_names(program: &Program) -> impl Iterator<Item = Name> {
    program.free.iter().copied().filter(|&name| {
        let info = program.names[name];
        info.annotation.is_none() && program.judgement.as_ref().is_some_and(|it| it.span.contains(info.span))
    })
}

impl Reading {
    /// Completes the answer for the program of a judgement.
    pub(super) fn judge(&self, judgement: &Judgement, source: &Source, settings: Settings, answer: &mut Answer) {
        let program = &self.program;
        let (types, root) = as_inferred(program, judgement.claim.body);
        let claimed = TypeWriter::new(program, &types, Language::Blue).scheme(root);
        let definition = program.process.map(|process| program.spans[process]);
        let failure = answer.failures.iter().position(|failure| failure.definition == definition);
        let mut principal = None;
        if missing_names(program).next().is_some() {
            answer.failures.retain(|failure| failure.definition != definition);
            answer.failures.extend(missing_names(program).map(|name| Failure {
                definition,
                verdict: Verdict::Untypable,
                ending: Ending::Clash,
                diagnostic: not_in_context(program, name),
                proof: Vec::new(),
            }));
            if let Some(process) = answer.subjects.last_mut().filter(|subject| subject.kind == Kind::Process) {
                process.outcome = Outcome::Failed(Verdict::Untypable);
            }
        } else if failure.is_none_or(|index| answer.failures[index].verdict == Verdict::Untypable) {
            let settings = Settings { detail: false, iterations: None, ..settings };
            let unclaimed = Program { process: Some(judgement.process), ..program.clone() };
            let typing = infer(&unclaimed, settings);
            let mut writer = TypeWriter::new(program, &typing.types, Language::Blue);
            principal = typing.process.map(|entry| writer.scheme(entry.ty));
            if let Some(index) = failure {
                let diagnostic = &mut answer.failures[index].diagnostic;
                match &principal {
                    Some(principal) => *diagnostic = not_derivable(program, judgement, [&claimed, principal], settings),
                    None => explain_no_type(source, unclaimed, &typing, settings, &claimed, diagnostic),
                }
            }
        }
        answer.judgement = Some(Judged { claimed, principal });
    }
}

fn shown(ty: &str) -> String {
    match ty.char_indices().nth(TYPE_LENGTH) {
        Some((end, _)) => format!("`{}…`", &ty[..end]),
        None => format!("`{ty}`"),
    }
}

fn not_in_context(program: &Program, name: Name) -> Diagnostic {
    let message = format!("the judgement is not derivable: {} is not in its context", quote(program.spelling(name)));
    Diagnostic::error("not-derivable", message)
        .label(program.names[name].span, "this is free")
        .note("the context lists each free name with its type, as in `u : int, f : forall 'a. 'a -> 'a ⊢ f u : int`")
}

/// The process has a type in its context, and the claimed one is not among its instances.
fn not_derivable(program: &Program, judgement: &Judgement, types: [&str; 2], settings: Settings) -> Diagnostic {
    let [claimed, principal] = types.map(shown);
    let best = if settings.system == System::Sub { "inferred" } else { "principal" };
    let has_variable = !program.notation.variables_of(judgement.claim.body).is_empty();
    let message = format!("the judgement is not derivable: it claims {claimed}, and the {best} type is {principal}");
    Diagnostic::error("not-derivable", message)
        .label(program.notation.spans[judgement.claim.body], "the claimed type")
        .label(program.spans[judgement.process], format!("this has {principal}"))
        .notes(has_variable.then_some(FIXED))
}

const FIXED: &str = "a variable that no `forall` binds is fixed: it equals no other type";

/// Gives the error of a process that has no type in its context. `typing` is that of `unclaimed`.
fn explain_no_type(
    source: &Source,
    mut unclaimed: Program,
    typing: &Typing,
    settings: Settings,
    claimed: &str,
    diagnostic: &mut Diagnostic,
) {
    let refutation = typing.errors.iter().find(|error| error.definition.is_none() && error.kind.is_refutation());
    let Some(error) = refutation else {
        return diagnostic
            .notes
            .push(format!("the judgement is not derivable: the process does not have {}", shown(claimed)));
    };
    *diagnostic = Explainer::new(source, &unclaimed, &typing.types).explain(error);
    let claimed = shown(claimed);
    diagnostic.notes.push(format!(
        "the judgement is not derivable: it claims {claimed}, and in this context the process has no type"
    ));

    // A name that the process declares may be assumed to have more than its declarations give.
    let mut declared: Vec<Name> = unclaimed.bindings.iter().map(|binding| binding.name).collect();
    declared.retain(|&name| unclaimed.is_hypothesis(name));
    if declared.is_empty() {
        return;
    }
    declared.iter().for_each(|&name| unclaimed.names[name].annotation = None);
    let typing = infer(&unclaimed, settings);
    let mut writer = TypeWriter::new(&unclaimed, &typing.types, Language::Blue);
    let inferred = typing
        .free
        .iter()
        .filter(|(name, _)| unclaimed.is_hypothesis(*name) && unclaimed.names[*name].annotation.is_none());
    for &(name, entry) in inferred.take(MOST_PLACES) {
        let (name, best) = (quote(unclaimed.spelling(name)), shown(&writer.scheme(entry.ty)));
        diagnostic.notes.push(format!("{name} can have {best} at best"));
    }
}
