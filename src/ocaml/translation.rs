//! Checks a program, and translates it to core ML on the way.

use blue_typesystems::Settings;
use blue_typesystems::engine::watch::Watch;
use blue_typesystems::ocaml::{Checker, Options, Translation, Translator};

use super::library::Library;
use super::{Program, messages};
use crate::report::{Diagnostic, Verdict, count};
use crate::text::source::Source;

impl Program {
    /// Its translation and the checker's verdict, or the errors that make it invalid.
    pub fn translate(&self, source: &Source, settings: Settings) -> Result<(Translation, Verdict), Vec<Diagnostic>> {
        Program::reading(source, |text| {
            let options = Options { keeps_choices: true, ..self.options(text, settings) };
            let (mut checker, mut translator) =
                (Checker::new(options, &Library, Watch::default()), Translator::default());
            let checked = self.check(&mut checker, source, text, |checker, item| translator.item(checker, item))?;
            let verdict = checked.severity().map_or(Verdict::Typable, messages::verdict);
            Ok((translator.finish(&mut checker, &checked), verdict))
        })
    }
}

/// Says that a derivation of this translation does not cover the whole program, if that is so.
pub(crate) fn assumptions(translation: &Translation) -> Option<Diagnostic> {
    (translation.assumed > 0).then(|| {
        let message = format!("the derivation leaves out {}", count(translation.assumed, "definition"));
        Diagnostic::warning("assumed", message).note("what has no image in core ML is assumed at its checked type")
    })
}
