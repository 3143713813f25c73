//! The likely causes of errors in OCaml: of a syntax error by the text around it, and of a type error
//! by the two types that disagree.

use blue_typesystems::ocaml::error::{Clash, Difference, Reason};

use crate::text::Hint;
use crate::text::hints::Place;

pub(super) const MISSING_REC: Hint = Hint("for a definition to use itself, write `let rec`");
pub(super) const STRAY_SEMICOLON: Hint =
    Hint("after `;`, a `let` goes on with the expression; to start a definition, drop the `;`");
pub(super) const LONG_BRANCH: Hint =
    Hint("a `;` ends an `if`: put a branch of several statements between `begin` and `end`");
pub(super) const TOP_LEVEL_EXPRESSION: Hint =
    Hint("an expression after a definition needs `;;` or `let () =` before it");
pub(super) const ASSIGNMENT: Hint = Hint("`<-` sets a field or an element; a reference is set with `:=`");
pub(super) const CAPITAL: Hint = Hint("the name of a constructor or a module starts with a capital letter");
pub(super) const LOWERCASE: Hint = Hint("the name of a value, a field or a type starts with a small letter");
pub(super) const FUN_CASES: Hint = Hint("`fun` has one case and no guard; `function` can have several");
pub(super) const REPORT_BINDER: Hint = Hint("`λ`, `rec` and `letrec` need parentheses as an argument, and after a `;`");
pub(super) const FIXED_POINT: Hint =
    Hint("the report's `rec x. M` has a space after its dot; OCaml has `let rec x = M in x`");
const COMMENT: Hint = Hint("a comment is written `(* … *)`");
const FUNCTION: Hint = Hint("a function is written `fun x -> e`");
const MATCH: Hint = Hint("cases are written `match e with p -> a | q -> b`");
const VARIANT: Hint = Hint("a variant is declared by `type t = A | B of int`");
const COLONS: Hint = Hint("`x :: rest` builds a list; a type is given as in `(e : t)` or `let f : t = e`");
const PARAMETER: Hint = Hint("a parameter with a type needs parentheses, as in `let f (x : int) (y : int) : int = e`");
const CONDITIONAL: Hint = Hint("a choice is written `if c then a else b`");

/// The likely cause of a clash in `text`.
pub(super) fn cause_of_clash(text: &str, clash: &Clash) -> Option<&'static str> {
    if !matches!(clash.difference, Difference::Parts { .. }) {
        return None;
    }
    let [expected, found] = clash.heads.each_ref().map(Option::as_deref);
    if let Reason::Applied(argument) = clash.reason {
        return missing_separator(&text[..argument.start as usize], found == Some("unit"));
    }
    Some(match (expected?, found?) {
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
/// `before` is the text before the argument.
fn missing_separator(before: &str, follows_unit: bool) -> Option<&'static str> {
    let starts_line = |before: &str| before.ends_with(['\n', '\r']);
    match (follows_unit, starts_line(before)) {
        (true, true) => Some("a `;` is missing between two statements, or a `;;` after a definition"),
        (false, true) => Some(TOP_LEVEL_EXPRESSION.text()),
        (true, false) if starts_line(before.trim_end_matches([' ', '\t'])) => {
            Some("a `;` is missing between two statements")
        }
        _ => None,
    }
}

/// The hint for notation that is carried over from another language.
pub(crate) fn foreign_notation(place: &Place) -> Option<Hint> {
    Some(match place.token {
        _ if place.is_foreign_comment() => COMMENT,
        "#" if place.rest.starts_with([' ', '#']) => COMMENT,
        "\\" => FUNCTION,
        "." | "=>" if place.has_word("fun") => FUNCTION,
        "of" if place.has_word("case") => MATCH,
        "|" if place.line.starts_with("data ") => VARIANT,
        _ if place.line.contains(" ? ") => CONDITIONAL,
        "=" if place.line.starts_with("let ") && place.line.matches(" : ").count() > 1 && !place.line.contains('(') => {
            PARAMETER
        }
        ":" if place.line.starts_with("let ") && !place.line.contains(['=', '(', '[']) => PARAMETER,
        ":" => COLONS,
        "?" => CONDITIONAL,
        "->" if place.line.contains(" :: ") && !place.line.contains(['=', '|']) => COLONS,
        _ => return None,
    })
}
