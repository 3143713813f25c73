//! Words for the errors and warnings of `--system sub`.

use blue_typesystems::blue::error::Demand;
use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::notation::Constructor;
use blue_typesystems::text::{Span, Symbol};
use blue_typesystems::types::Shape;

use super::Explainer;
use crate::report::{Diagnostic, quote};

impl Explainer<'_> {
    pub(super) fn misuse(
        &mut self,
        value: Demand,
        demand: Demand,
        missing: Option<Symbol>,
        fallback: Option<Span>,
    ) -> Diagnostic {
        let [needed, found] = self.writer.together([demand.ty, value.ty]);
        let diagnostic = match (missing, &self.types[demand.ty]) {
            (Some(label), _) => Diagnostic::error(
                "missing-field",
                format!("the field {} is missing from `{found}`", quote(self.program.text(label))),
            )
            .alike(self.program.text(label), self.similar_label(label, value.ty).as_deref()),
            (None, Shape::Apply(Constructor::ARROW, _)) => {
                Diagnostic::error("not-a-function", format!("a value of type `{found}` is used as a function"))
            }
            _ => Diagnostic::error("type-mismatch", format!("expected `{needed}`, found `{found}`")),
        };
        diagnostic
            .label(demand.place.or(fallback), format!("this needs `{needed}`"))
            .label(value.place, format!("the `{found}` comes from here"))
    }

    pub(super) fn no_common_subtype(&mut self, [first, second]: [Demand; 2]) -> Diagnostic {
        let [one, other] = self.writer.together([first.ty, second.ty]);
        Diagnostic::error("no-common-subtype", format!("one value is used both as `{one}` and as `{other}`"))
            .label(second.place, format!("this needs `{other}`"))
            .label(first.place, format!("this needs `{one}`"))
            .note("no type is below both")
    }
}

pub(super) fn too_many_constraints(limit: usize, place: Option<Span>) -> Diagnostic {
    Diagnostic::error("type-too-large", format!("typing this takes more than the limit of {limit} subtype constraints"))
        .label(place, "the limit is reached here")
        .note("the verdict is unknown; types on the names that are used most make the constraints fewer")
}

/// `None` is the process.
pub(crate) fn coarse_types(program: &Program, names: &[Option<Name>]) -> Option<Diagnostic> {
    let first = *names.first()?;
    let subject = first.map_or_else(|| "the process".to_owned(), |name| quote(program.spelling(name)));
    let message = match names.len() - 1 {
        0 => format!("the type of {subject} may be less precise than usual"),
        more => format!("the types of {subject} and {more} more may be less precise than usual"),
    };
    let warning = Diagnostic::warning("coarse-types", message)
        .label(first.map(|name| program.names[name].span), "")
        .note("the search for precise types reached a limit; the typing is valid, and an annotation is always kept");
    Some(warning)
}
