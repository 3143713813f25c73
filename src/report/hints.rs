//! Words for the likely causes of an error in reading.

use crate::syntax::{Hint, objects, pi};

pub(super) fn hint_text(hint: Hint) -> &'static str {
    match hint {
        Hint::MissingRec => "for a definition to use itself, write `let rec`",
        Hint::Object(slip) => of_objects(slip),
        Hint::Keyword => "a keyword cannot be a name",
        Hint::BracketArgument => "as an argument, this needs parentheses",
        Hint::Separator => "if the process starts on a new line after an item, put `;;` before it",
        Hint::NegativeNumber => "there is no unary minus: write `0 - n`",
        Hint::LambdaDot => r"a function is written `\x. P`",
        Hint::NoRec => "a `def` is recursive as it is, so it takes no `rec`",
        Hint::TypedParameter => {
            r"parameters are plain names, as in `def f x y = P`; one with a type needs `def f = \(x : int). P`"
        }
        Hint::Comparison => "integers are compared by `a == b` and `lt a b`",
        Hint::NoTuples => "Blue has no tuples; a record is `[first = P, second = Q]`",
        Hint::NoFractions => "the only numbers are integers",
        Hint::Comment => "a comment starts with `#`",
        Hint::NoLet => "Blue has `def` where ML has `let`",
        Hint::LessThan => "`<` starts a declaration, as in `<u = P>`; to compare integers, write `lt a b`",
        Hint::SchemePlace => "`forall` stands only at the start of a scheme: after `val`, `def` or `new`",
        Hint::RecordComma => "a record is `[x = 1, y = 2]`, and an extension `[r, x = 1]`; there are no lists",
        Hint::StraySemicolon => "after `;`, a `let` goes on with the expression; to start a definition, drop the `;`",
        Hint::LongBranch => "a `;` ends an `if`: put a branch of several statements between `begin` and `end`",
        Hint::TopLevelExpression => "an expression after a definition needs `;;` or `let () =` before it",
        Hint::Assignment => "`<-` sets a field or an element; a reference is set with `:=`",
        Hint::Capital => "the name of a constructor or a module starts with a capital letter",
        Hint::Lowercase => "the name of a value, a field or a type starts with a small letter",
        Hint::FunCases => "`fun` has one case and no guard; `function` can have several",
        Hint::Pi(slip) => of_pi(slip),
        Hint::SelfParameter => {
            r"self is the first parameter of a guard and of a body: `m = when(\self. …) \self. \arg. …`"
        }
        Hint::GiveVal => "a name from outside the program needs an item before it, as in `val f : int -> int ;;`",
        Hint::RecursionBySelf => "`let` is not recursive; a method reaches its own object through its first parameter",
        Hint::Send => "a message is sent by `o <=s m(x)`, which waits for the result, or by `o <=a m(x)`",
        Hint::MlComment => "a comment is written `(* … *)`",
        Hint::MlFunction => "a function is written `fun x -> e`",
        Hint::MlMatch => "cases are written `match e with p -> a | q -> b`",
        Hint::MlVariant => "a variant is declared by `type t = A | B of int`",
        Hint::MlColons => "`x :: rest` builds a list; a type is given as in `(e : t)` or `let f : t = e`",
        Hint::MlParameter => "a parameter with a type needs parentheses, as in `let f (x : int) (y : int) : int = e`",
        Hint::MlConditional => "a choice is written `if c then a else b`",
        Hint::NoDef => "ML has `let` where Blue has `def`",
        Hint::DoubleBar => "processes in parallel have one `|` between them, and \"or\" is `if a then true else b`",
        Hint::NoConnectives => "there is no `&&` or `||`: write `if a then b else false`, or `if a then true else b`",
        Hint::DoubleColon => "there are no lists, and a type follows one colon, as in `val n : int`",
        Hint::NoParallel => "`pro` has no `|`: `o <=a m(x)` starts a method and does not wait for it",
        Hint::Messages => r"a message is sent by application, `u 1`, and received by a declaration, `<u <= \x. P>`",
        Hint::NoMatch => "there is no pattern matching: choose with `if`",
        Hint::NoWhere => "a local definition comes first: `def y = P in Q`",
        Hint::MissingDef => "a definition starts with `def`, and integers are compared by `a == b`",
        Hint::TypedBinder => r"a parameter with a type needs parentheses: `\(x : int). P`",
        Hint::RecursiveFunction => r"`rec` binds one name, so a recursive function is `rec f. \x. P`",
        Hint::TypeVariable => "a type variable starts with a quote, as `'a` does",
        Hint::OwnDefinition => "this is still within its own `let`, which is not recursive: an `in` may be missing",
        Hint::ObjectForms => {
            "an object is `<m = e, n = e>`, an extension `<o <-+ m = e>`, and an override `<o <- m = e>`"
        }
    }
}

fn of_objects(slip: objects::Slip) -> &'static str {
    use objects::Slip;
    match slip {
        Slip::Assignment => {
            "a method is replaced by `a.l <= sigma(self) 1`; integers are compared by `a == b` and `lt a b`"
        }
        Slip::Arguments => "a method takes only self: it is defined by `l = sigma(self) 1`, and called by `a.l`",
        Slip::Arrow => "a denomination is written `p |-> […]`",
        Slip::Brackets => "an object is `[l = sigma(self) 1]`, and its type `[l: int]`",
        Slip::MethodForm => "a method is written `l = sigma(self) 1`, or with a type, `l = sigma(self: [l: int]) 1`",
        Slip::Definition => "there are no functions, only methods; iobj and conc name a result by `let x = a in b`",
        Slip::MethodComma => "methods are separated by `,`",
        Slip::MethodByName => "a method sees its object only by the name after `sigma`, as in `sigma(s) s.l`",
        Slip::UnboundSubject => "bind it first, with its type: `new p: [l: int]. p |-> […]`",
        Slip::SelfMention => {
            "an abbreviation cannot mention itself; conc has recursive types, as in `mu 'a. [next: 'a]`"
        }
    }
}

fn of_pi(slip: pi::Slip) -> &'static str {
    use pi::Slip;
    match slip {
        Slip::Types => pi::TYPES,
        Slip::Processes => "a process is `0`, `p!v`, `p?(x). P`, `*P`, or starts with `new`, `case`, `let` or `if`",
        Slip::Values => "a value is a name, a literal, `l(v)` or `(v, w)`; the empty one is `()`",
        Slip::Patterns => "a pattern is `(x)`, `(x, y)` or `()`, with no types; `let` and `case` take its names apart",
        Slip::Prefixes => "an output is `p!v`, an input `p?(x). P`, and commas stand between the branches of `case`",
        Slip::Restriction => "each channel has its own `new` and type, as in `new p: b(int). new q: b(bool). P`",
        Slip::PrefixScope => "its scope has ended: a prefix reaches only to the next `|`, so write `p?(x). (P | Q)`",
        Slip::FreeChannel => "a free name needs a type before `;;`, as in `val p : b(int)`; `new` makes a private one",
        Slip::Continuation => "only `p!v` and `p?(x)` have a continuation, after a `.`; `P | Q` runs both",
        Slip::Branches => "a choice by tag is written `case v of [l(x) -> P, m(y) -> Q]`",
        Slip::MissingBar => "processes that run side by side have `|` between them",
        Slip::EmptyTag => "every tag carries a value; with the empty one, the type is `[l: ()]` and the value `l()`",
        Slip::Definition => "a process is defined by a server, `new K: b(int). *K?(n). P`, and called by `K!1`",
        Slip::NoSum => "there is no choice between processes: send a tagged value, and choose with `case`",
    }
}
