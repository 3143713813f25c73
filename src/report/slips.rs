//! Notes on the usual slips of ML, told by the two types that disagree.

use blue_typesystems::blue::problem::{Clash, Difference, Reason};
use blue_typesystems::blue::term::TermId;
use blue_typesystems::notation::Constructor;
use blue_typesystems::types::{Shape, TypeRef};

use super::hints::hint_text;
use super::problems::Explainer;
use crate::syntax::Hint;

impl Explainer<'_> {
    pub(super) fn ml_slip(&self, clash: &Clash) -> Option<&'static str> {
        self.interface?;
        if !matches!(clash.difference, Difference::Parts(..)) {
            return None;
        }
        if let Reason::Applied(argument) = clash.reason {
            return self.missing_separator(clash.found, argument);
        }
        Some(match (self.built_in_head(clash.expected)?, self.built_in_head(clash.found)?) {
            ("int", "float") | ("float", "int") => {
                "`int` has `+ - * /`, and `float` has `+. -. *. /.`; `float_of_int` and `int_of_float` convert"
            }
            ("format6", "string") => "a format is written as a literal; to print a string, use the format `\"%s\"`",
            ("array", "string") => "a string is indexed with `s.[i]`, and an array with `a.(i)`",
            (expected, "ref") if expected != "ref" => "`!r` gives the contents of a reference `r`",
            (expected, "->") if expected != "->" => {
                "this is a function: it lacks an argument, or its call needs parentheses"
            }
            _ => return None,
        })
    }

    /// An argument that starts a line, after what takes none, is rather the start of something new.
    fn missing_separator(&self, applied: TypeRef, argument: TermId) -> Option<&'static str> {
        let before = &self.source.text[..self.program.spans[argument].start as usize];
        let starts_line = |before: &str| before.ends_with(['\n', '\r']);
        let is_unit = self.built_in_head(applied) == Some("unit");
        match (is_unit, starts_line(before)) {
            (true, true) => Some("a `;` is missing between two statements, or a `;;` after a definition"),
            (false, true) => Some(hint_text(Hint::TopLevelExpression)),
            _ => (is_unit && starts_line(before.trim_end_matches([' ', '\t'])))
                .then_some("a `;` is missing between two statements"),
        }
    }

    /// The name of the outermost constructor of a type, and an empty one if the program declares it.
    fn built_in_head(&self, ty: TypeRef) -> Option<&str> {
        let Shape::Apply(constructor, _) = self.types[ty] else { return None };
        let info = &self.program.notation.constructors[constructor];
        Some(match (constructor, info.span) {
            (Constructor::ARROW, _) => "->",
            (_, None) => self.program.text(info.spelling),
            _ => "",
        })
    }
}
