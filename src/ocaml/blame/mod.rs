//! Suspects and fixes for OCaml. A file with errors is checked once more, and each failed `let` is looked into
//! while the checker is in its scope.

mod case;
mod parts;
mod repairs;
mod syntax;

use blue_typesystems::System;
use blue_typesystems::engine::watch::Watch;
use blue_typesystems::ocaml::error::{Error, ErrorKind};
use blue_typesystems::ocaml::{Checker, File, Inspector, Options, Units};
use blue_typesystems::text::Span;
use bumpalo::Bump;

use self::case::Failed;
use super::check::check;
use super::messages::{Interfaces, explain};
use crate::blame::{self, MOST_INVESTIGATED};
use crate::report::Diagnostic;
use crate::text::source::Source;

/// A longer `let` would use up the search's budget in a few probes.
const MOST_BYTES: usize = 1 << 16;

/// How a file was checked.
#[derive(Clone, Copy)]
pub(crate) struct Circumstances<'a> {
    pub source: &'a Source,
    pub file: File,
    pub options: Options,
    pub units: &'a dyn Units,
    pub interfaces: Interfaces<'a>,
}

/// Points the errors of a file at their likeliest causes, and adds the fixes that work.
pub(crate) fn investigate(circumstances: Circumstances, diagnostics: &mut [Diagnostic]) {
    let errors: Vec<&mut Diagnostic> =
        diagnostics.iter_mut().filter(|it| it.may_have_suspects()).take(MOST_INVESTIGATED).collect();
    if errors.is_empty() || circumstances.file.is_interface {
        return;
    }
    let Circumstances { source, file, options, units, .. } = circumstances;
    let mut detective = Detective { circumstances, errors, items: Vec::new() };
    let mut checker = Checker::new(options, units, Watch::default());
    checker.set_inspector(&mut detective);
    // A syntax error has been reported already.
    _ = check(&mut checker, &source.text, file, |_, _| {});
}

struct Detective<'a, 'd> {
    circumstances: Circumstances<'a>,
    /// Those that have not been looked into.
    errors: Vec<&'d mut Diagnostic>,
    /// The `let`s so far that have no error.
    items: Vec<Span>,
}

impl Inspector for Detective<'_, '_> {
    fn inspect(&mut self, checker: &mut Checker, item: Span, errors: &[Error]) {
        if errors.is_empty() {
            return self.items.push(item);
        }
        let Circumstances { source, interfaces, .. } = self.circumstances;
        for error in errors {
            if self.errors.is_empty() {
                return;
            }
            let place = explain(source, error, interfaces).place();
            let Some(position) = self.errors.iter().position(|it| it.place() == place) else { continue };
            let diagnostic = self.errors.remove(position);
            if item.range().len() <= MOST_BYTES {
                self.look_into(checker, item, error, errors, diagnostic);
            }
        }
    }
}

impl Detective<'_, '_> {
    fn look_into(&self, checker: &mut Checker, item: Span, error: &Error, all: &[Error], diagnostic: &mut Diagnostic) {
        let (arena, source) = (Bump::new(), self.circumstances.source);
        let others = all.iter().filter_map(|other| other.definition).filter(|&other| Some(other) != error.definition);
        let system = self.circumstances.options.settings.system;
        let Some(mut failed) = Failed::new(self.circumstances, checker, &arena, item, others.collect()) else { return };
        if matches!(error.kind, ErrorKind::Unbound(_) | ErrorKind::WrongLabel { .. }) {
            let repairs = repairs::of_name(&source.text, &failed.with_earlier(&[], system), error);
            diagnostic.blame.fixes = blame::fixes_among(source, &mut failed, system, repairs);
        } else if blame::is_symptom(diagnostic) {
            let tree = failed.with_earlier(&self.items, system.min(System::ForallB));
            blame::investigate(source, &tree, &mut failed, system, diagnostic);
        }
    }
}
