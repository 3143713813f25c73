//! One program under all four systems.

use blue_typesystems::matching::subsumes;
use blue_typesystems::notation::Constructor;
use blue_typesystems::text::Span;
use blue_typesystems::types::{Shape, TypeRef};
use blue_typesystems::{Settings, System};
use rustc_hash::FxHashMap;

use crate::inference::{Answer, Outcome, Subject};
use crate::report::comparison::{Cell, Column, Comparison, Row};
use crate::report::{Diagnostic, Verdict};
use crate::text::Language;

/// An answer, with the position of each subject.
struct Indexed<'a> {
    answer: &'a Answer,
    subjects: FxHashMap<(Span, &'a str), &'a Subject>,
}

impl Comparison {
    /// Compares the systems. Each takes those of the `settings` that it has. If the program is invalid
    /// in all, this gives the errors.
    pub fn new(
        language: Language,
        settings: Settings,
        infer: impl Fn(Settings) -> Result<Answer, Vec<Diagnostic>>,
    ) -> Result<Comparison, Vec<Diagnostic>> {
        let mut answers = System::ALL.map(|system| {
            if settings.recursive_types && !system.is_decidable() {
                return Err(vec![Diagnostic::error("inapplicable", "`--rectypes` applies to b and forall-b only")]);
            }
            let report_groups = settings.report_groups && system == System::ForallB;
            infer(Settings { system, report_groups, detail: true, ..settings })
        });
        if let [Err(errors), Err(_), Err(_), Err(_)] = answers {
            return Err(errors);
        }
        let mut numbers = FxHashMap::default();
        answers.iter_mut().flatten().for_each(|answer| renumber_constructors(answer, &mut numbers));
        let rows = rows(&answers.each_ref().map(|answer| answer.as_ref().ok().map(Indexed::new)));
        let column = |(system, answer): (System, Result<Answer, Vec<Diagnostic>>)| match answer {
            Ok(answer) => {
                let verdict = answer.verdict();
                Column { system, verdict, reasons: answer.failures.into_iter().map(|it| it.diagnostic).collect() }
            }
            Err(reasons) => Column { system, verdict: Verdict::Invalid, reasons },
        };
        Ok(Comparison { language, columns: System::ALL.into_iter().zip(answers).map(column).collect(), rows })
    }

    /// The comparison of a text that no system can read.
    pub fn invalid() -> Comparison {
        let columns = System::ALL.map(|system| Column { system, verdict: Verdict::Invalid, reasons: Vec::new() });
        Comparison { language: Language::default(), columns: columns.into(), rows: Vec::new() }
    }
}

impl<'a> Indexed<'a> {
    fn new(answer: &'a Answer) -> Indexed<'a> {
        let subjects = answer.subjects.iter().map(|subject| ((subject.span, subject.name.as_str()), subject));
        Indexed { answer, subjects: subjects.collect() }
    }

    /// What it says of a subject of any answer for the same program.
    fn outcome(&self, subject: &Subject) -> &'a Outcome {
        self.subjects.get(&(subject.span, subject.name.as_str())).map_or(&Outcome::Missing, |own| &own.outcome)
    }

    /// The type of a subject, unless it rests on a failure: that is a guess, and is not compared.
    fn shape(&self, subject: &Subject) -> Option<TypeRef> {
        if let Outcome::Typed { assumes: None, shape, .. } = self.outcome(subject) { *shape } else { None }
    }

    fn is_more_general(&self, before: &Indexed, subject: &Subject) -> bool {
        let Some((new, old)) = self.shape(subject).zip(before.shape(subject)) else { return false };
        let (new, old) = ((&self.answer.types, new), (&before.answer.types, old));
        !subsumes(old, new) && subsumes(new, old)
    }
}

/// Gives the constructors of one name one number in all answers. `numbers` has those of the earlier answers.
fn renumber_constructors(answer: &mut Answer, numbers: &mut FxHashMap<String, Constructor>) {
    let mut renumbered = FxHashMap::default();
    for (own, name) in answer.constructors.drain(..) {
        let next = Constructor::from_usize(numbers.len());
        renumbered.insert(own, *numbers.entry(name).or_insert(next));
    }
    for shape in &mut answer.types {
        if let Shape::Apply(constructor, _) = shape
            && let Some(&shared) = renumbered.get(constructor)
        {
            *constructor = shared;
        }
    }
}

/// A row for each subject of the strongest system that applies.
fn rows(answers: &[Option<Indexed>]) -> Vec<Row> {
    let Some(strongest) = answers.iter().flatten().last() else { return Vec::new() };
    let cell = |column: usize, subject: &Subject| {
        let Some(answer) = &answers[column] else { return Cell::Missing };
        match answer.outcome(subject) {
            Outcome::Typed { ty, assumes, .. } => {
                let before = answers[..column].last().and_then(Option::as_ref);
                let is_more_general = before.is_some_and(|before| answer.is_more_general(before, subject));
                Cell::Typed { ty: ty.to_string(), is_more_general, assumes: assumes.clone() }
            }
            &Outcome::Failed(verdict) => Cell::Failed(verdict),
            Outcome::Missing => Cell::Missing,
        }
    };
    let row = |subject: &Subject| Row {
        name: subject.name.to_string(),
        kind: subject.kind,
        cells: (0..answers.len()).map(|column| cell(column, subject)).collect(),
    };
    strongest.answer.subjects.iter().map(row).collect()
}
