//! Hints for what the papers display and no language reads: their notation for proofs, schemes of terms and
//! translations. Each names the spelling that works.

use crate::text::hints::Place;
use crate::text::{Hint, Language};

const SEQUENCE: Hint = Hint("this abbreviates a sequence: write out each member, as in `(λx1 x2)P`");
const TRANSLATION: Hint = Hint("`blue translate` prints the translation of a term, which can then be pasted here");
const INSTANCE: Hint = Hint("`σ ≺ τ` is checked as the judgement `x : σ ⊢ x : τ`");
const SUBTYPE: Hint = Hint("two types are compared by `blue subtype S T`");
const RELATION: Hint = Hint("a program is one side of a relation; `blue run --trace` shows what it reduces to");
const RULE: Hint = Hint("a rule is checked one judgement at a time, and `blue derive` shows the rules that give one");
const SUBSTITUTION: Hint = Hint("a substitution is no term: write its result, or `def x = N in M`");
const DEFINITION: Hint =
    Hint("a name is given to a term by `def name = P` in Blue, and by `let` in ML, iobj, conc and pro");
const JUDGEMENT: Hint = Hint(
    "only Blue has judgements; here each assumption is an item `val x : T` before `;;`, and `infer` gives the type",
);
const ML_JUDGEMENT: Hint = Hint("only Blue has judgements; in ML, `let f : 'a. t = M` checks a type");
const TURNSTILE: Hint = Hint("a PDF gives a backquote for `⊢`, which can be typed as `|-`");
const WEAK: Hint = Hint("a weak type `τ*` is written `τ`: `--weak-references` finds which types are weak");
const CAPABILITY: Hint =
    Hint("the paper's `T^r`, `T^w` and `T^b` are `r(T)`, `w(T)` and `b(T)`, and `T^{wb}` is `b(w(T))`");
const OUTPUT: Hint =
    Hint("an output is `p!v` in pi, where an input is `p?(x). P`; in Blue it is the application `p v`");
const MATCHING: Hint = Hint("there is no matching `[x = y]P`: send a tagged value, and choose with `case`");
const ENCODED_OBJECT: Hint = Hint(
    r"under `--system sub` an object is `<p |-> [l = \self. P]>`, used by `p.get_l`, `p.put_l (\self. Q)` and `p.clone`",
);
const LOST_SPACE: Hint = Hint("a PDF drops the spaces after keywords: write `set x = P in Q` or `let x = a in b`");
const DOUBLE_ANGLE: Hint = Hint("the type of an object is written `pro t <<m: int -> t>>`");
const COMMAND: Hint = Hint("if this starts a command of LaTeX, it is none that is read; `\\` is also a λ");

/// The hint for a syntax error at notation of the papers.
pub(crate) fn notation(place: &Place, language: Language) -> Option<Hint> {
    let Place { line, token, sign, rest } = *place;
    let before = line.strip_suffix(token).unwrap_or(line).trim_end();
    let is_blue = language == Language::Blue;
    Some(match token {
        r"\tilde" | r"\widetilde" | r"\vec" | r"\dots" | r"\ldots" | r"\cdots" | r"\prod" | "…" | "⋯" | "∏" => {
            SEQUENCE
        }
        "." if rest.starts_with("..") || before.ends_with('.') && rest.starts_with('.') => SEQUENCE,
        r"\llbracket" | r"\rrbracket" | "⟦" | "⟧" => TRANSLATION,
        r"\prec" | "≺" => INSTANCE,
        _ if sign == "<:" => SUBTYPE,
        r"\equiv" | r"\rightleftharpoons" | r"\Rightarrow" | "≡" | "⇌" | "⇒" | "≈" | "⇀" => RELATION,
        "→" | "⟶" | r"\to" | r"\rightarrow" | r"\longrightarrow" if !awaits_dot(before) => RELATION,
        r"\frac" => RULE,
        r"\stackrel" | "≜" | "≝" => DEFINITION,
        "/" if before.contains(['[', '{']) => SUBSTITUTION,
        r"\bar" | r"\overline" => OUTPUT,
        "^" if language == Language::Pi => CAPABILITY,
        "^" if is_blue && rest.trim_start_matches('{').starts_with(['*', '∗', '\\']) => WEAK,
        _ if is_blue && before.ends_with(")*") => WEAK,
        "[" if language == Language::Pi && rest.split(']').next().is_some_and(|it| it.contains(['=', '≠'])) => {
            MATCHING
        }
        "`" if language != Language::Ml && rest.starts_with(' ') && !rest.contains('`') => TURNSTILE,
        "←" | "↼↽" if is_blue && !before.ends_with(['{', '[']) => ENCODED_OBJECT,
        "⇐" | r"\Leftarrow" if is_blue => ENCODED_OBJECT,
        "=" if ["setx", "setu", "letx", "lety"].iter().any(|word| before.ends_with(word)) => LOST_SPACE,
        "⟪" | "⟫" => DOUBLE_ANGLE,
        "\\" if language != Language::Ml && is_unknown_command(rest) => COMMAND,
        _ => return None,
    })
}

/// The hint for any error on the line of a judgement, in a language that has none.
pub(crate) fn judgement(place: &Place, language: Language) -> Option<Hint> {
    let after = place.rest.lines().next().unwrap_or_default();
    let has_turnstile = [place.line, after].iter().any(|text| text.contains('⊢') || text.contains(r"\vdash"));
    match language {
        _ if !has_turnstile => None,
        Language::Blue => None,
        Language::Ml => Some(ML_JUDGEMENT),
        _ => Some(JUDGEMENT),
    }
}

/// Whether the text ends in the parameters of a function.
fn awaits_dot(before: &str) -> bool {
    let last_part = before.rsplit(['.', ')']).next().unwrap_or_default();
    ["λ", "\\lambda", "fun"].iter().any(|binder| last_part.contains(binder))
}

/// Whether a word of some length stands here, and no dot ends a list of parameters after it.
fn is_unknown_command(rest: &str) -> bool {
    let after_parameters = rest.trim_start_matches(|it: char| it.is_alphanumeric() || " _'".contains(it));
    rest.bytes().take_while(u8::is_ascii_alphabetic).count() > 2 && !after_parameters.starts_with(['.', '(', '-'])
}
