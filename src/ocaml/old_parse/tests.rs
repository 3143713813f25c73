use blue_typesystems::text::Symbols;
use bumpalo::Bump;

use super::ast::{
    Case, Expression, ExpressionKind as E, Item, Literal, Parameter, Path, Pattern, PatternKind as P, Type,
    TypeKind as T, Word,
};
use super::{signature, structure, unguarded_recursion};
use crate::text::SyntaxErrorKind;

/// Writes a tree with all its brackets and none of its spans.
struct Shape(Symbols);

fn node(head: &str, parts: impl IntoIterator<Item = String>) -> String {
    format!("({head} {})", parts.into_iter().collect::<Vec<_>>().join(" "))
}

impl Shape {
    fn word(&self, word: Word) -> String {
        self.0.resolve(&word.symbol).to_owned()
    }

    fn path(&self, path: &Path) -> String {
        path.modules.iter().map(|&module| self.word(module) + ".").collect::<String>() + &self.word(path.last)
    }

    fn literal(&self, literal: Literal) -> String {
        match literal {
            Literal::Int(value) => value.to_string(),
            Literal::String(text) => format!("{:?}", self.0.resolve(&text)),
            Literal::Other(ty, text) => format!("{ty}:{}", self.0.resolve(&text)),
        }
    }

    fn ty(&self, ty: &Type) -> String {
        let all = |head: &str, all: &[Type]| node(head, all.iter().map(|ty| self.ty(ty)));
        match ty.kind {
            T::Any => "_".into(),
            T::Variable(name) => self.word(name),
            T::Arrow(sides) => all("->", sides),
            T::Tuple(parts) => all("*", parts),
            T::Apply(path, arguments) => all(&self.path(path), arguments),
            T::Alias(ty, name) => node("as", [self.ty(ty), self.word(name)]),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let all = |head: &str, all: &[Pattern]| node(head, all.iter().map(|pattern| self.pattern(pattern)));
        match pattern.kind {
            P::Any => "_".into(),
            P::Variable(name) => self.word(name),
            P::Literal(literal) => self.literal(literal),
            P::Construct(path, argument) => all(&self.path(path), argument.copied().as_slice()),
            P::Tuple(parts) => all(",", parts),
            P::List(parts) => all("list", parts),
            P::Array(parts) => all("array", parts),
            P::Or(parts) => all("|", parts),
            P::Record(fields) => node("record", fields.iter().map(|(label, field)| all(&self.path(label), &[*field]))),
            P::Alias(inside, name) => node("as", [self.pattern(inside), self.word(name)]),
            P::Annotated(inside, ty) => node(":", [self.pattern(inside), self.ty(ty)]),
            P::Lazy(inside) => all("lazy", &[*inside]),
            P::Exception(inside) => all("exception", &[*inside]),
            P::Open(path, inside) => node("open", [self.path(path), self.pattern(inside)]),
        }
    }

    fn function(&self, parameters: &[Parameter], body: &Expression) -> String {
        let parameters = parameters.iter().map(|parameter| match parameter {
            Parameter::Pattern(pattern) => self.pattern(pattern),
            Parameter::Type(name) => node("type", [self.word(*name)]),
        });
        node("fun", parameters.chain([self.expression(body)]))
    }

    fn cases(&self, cases: &[Case]) -> String {
        let case = |case: &Case| {
            node(&self.pattern(&case.pattern), case.guard.into_iter().chain([&case.body]).map(|e| self.expression(e)))
        };
        node("cases", cases.iter().map(case))
    }

    fn expression(&self, expression: &Expression) -> String {
        let all = |head: &str, all: &[Expression]| node(head, all.iter().map(|part| self.expression(part)));
        match expression.kind {
            E::Literal(literal) => self.literal(literal),
            E::Value(path) => self.path(&path),
            E::Apply(function, arguments) => all(&self.expression(function), arguments),
            E::Construct(path, argument) => all(&self.path(path), argument.copied().as_slice()),
            E::Tuple(parts) => all(",", parts),
            E::List(parts) => all("list", parts),
            E::Array(parts) => all("array", parts),
            E::Sequence(parts) => all(";", parts),
            E::Record(original, fields) => {
                let fields = fields.iter().map(|(label, value)| all(&self.path(label), &[*value]));
                node(&all("record", original.copied().as_slice()), fields)
            }
            E::Field(record, label) => all(&format!(".{}", self.path(label)), &[*record]),
            E::SetField(record, label, value) => all(&format!(".{}<-", self.path(label)), &[*record, *value]),
            E::Let(group, body) => {
                let bindings =
                    group.bindings.iter().map(|it| self.pattern(&it.pattern) + &self.function(it.parameters, &it.body));
                all(&node("let", bindings), &[*body])
            }
            E::Fun(parameters, body) => self.function(parameters, body),
            E::Function(cases) => self.cases(cases),
            E::Match(subject, cases) => node("match", [self.expression(subject), self.cases(cases)]),
            E::Try(body, cases) => node("try", [self.expression(body), self.cases(cases)]),
            E::If(condition, then, otherwise) => all(&all("if", &[*condition, *then]), otherwise.copied().as_slice()),
            E::While(condition, body) => all("while", &[*condition, *body]),
            E::For(counter, parts) => all(&node("for", [self.pattern(counter)]), parts),
            E::Assert(inside) => all("assert", &[*inside]),
            E::Lazy(inside) => all("lazy", &[*inside]),
            E::Annotated(inside, ty) => node(":", [self.expression(inside), self.ty(ty)]),
            E::Within(_, inside) => all("within", &[*inside]),
        }
    }
}

fn shape(text: &str) -> String {
    let (mut symbols, arena) = (Symbols::with_hasher(Default::default()), Bump::new());
    match structure(text, &mut symbols, &arena) {
        Ok([Item::Expression(expression)]) => Shape(symbols).expression(expression),
        other => panic!("{text}: not one expression: {:?}", other.err()),
    }
}

/// The number of items, or the error and the text that it points at.
fn read(text: &str) -> Result<usize, (SyntaxErrorKind, &str)> {
    let items = structure(text, &mut Symbols::with_hasher(Default::default()), &Bump::new()).map(<[_]>::len);
    items.map_err(|error| (error.kind, &text[error.span.range()]))
}

fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.trim().lines().map(|row| row.trim().split_once("  ==>  ").expect(row))
}

#[test]
fn both_texts_have_one_shape() {
    let table = r#"
        a + b * c ** d ** e - f  ==>  (a + (b * (c ** (d ** e)))) - f
        a || b && c = d @ e :: f + g  ==>  a || (b && (c = (d @ (e :: (f + g)))))
        a or b or c & d & e  ==>  a or (b or (c & (d & e)))
        a mod b lsl c lsr d land e  ==>  (a mod (b lsl (c lsr d))) land e
        a |> b != c $ d < e  ==>  (((a |> b) != c) $ d) < e
        a := b, c := d  ==>  a := ((b, c) := d)
        a :: b :: c  ==>  (::) (a, (::) (b, c))
        a * b  ==>  ( * ) a b
        f a #+ b.c ## d  ==>  f ((a #+ (b.c)) ## d)
        if a then b else c; d  ==>  (if a then b else c); d
        if a then x := 1  ==>  if a then (x := 1)
        if a then b, c else d, e  ==>  if a then (b, c) else (d, e)
        if a then if b then c else d  ==>  if a then (if b then c else d)
        if a then if b then c else d else e  ==>  if a then (if b then c else d) else e
        if a then let x = b in c; d else e  ==>  if a then (let x = b in (c; d)) else e
        a + let x = b in c; d  ==>  a + (let x = b in (c; d))
        a, fun x -> x, y  ==>  a, (fun x -> (x, y))
        a + match b with c -> d | e -> f; g  ==>  a + (match b with c -> d | e -> (f; g))
        function a -> function b -> c | d -> e  ==>  function a -> (function b -> c | d -> e)
        - 1  ==>  0x7FFF_FFFF_FFFF_FFFF
        f -1  ==>  f - 1
        -. x ** - f y  ==>  (~-. x) ** (~- (f y))
        - - 1.5  ==>  1.5
        !a.b  ==>  (!a).b
        a.b.(i) <- v, w  ==>  Array.set a.b i (v, w)
        s.[i] <- s.[j]  ==>  Bytes.set s i (String.get s j)
        1 + a.M.b <- c; d  ==>  (1 + (a.M.b <- c)); d
        Some (f x)  ==>  Some (f x)
        assert a = lazy b.c  ==>  (assert a) = (lazy (b.c))
        (a; b;)  ==>  a; b
        [a, b; fun x -> c; d;]  ==>  [(a, b); (fun x -> (c; d))]
        begin end  ==>  ( )
        M.[a], M.{x}, M.(x), M.()  ==>  M.([a]), M.({x = x}), (let open M in x), M.(())
        fun x : t list -> e  ==>  fun x -> (e : t list)
        {x : t = e; M.y}  ==>  {x = (e : t); M.y = y}
        {M.r.x with y = a, b;}  ==>  {(M.r.x) with y = (a, b)}
        let* a = b and+ c in d  ==>  (let*) ((and+) b c) (fun (a, c) -> d)
        function a, b :: c | d as e -> x  ==>  function (((a, (b :: c)) | d) as e) -> x
        function a as b, c -> x  ==>  function ((a as b), c) -> x
        function A B -1 :: _ | exception C | lazy d -> x  ==>  function ((A (B (-1))) :: _) | (exception C) | (lazy d) -> x
        fun {a; b : t; _} 'a'..'z' -> x  ==>  fun {a = a; b = (b : t)} 'a' -> x
        (x : a * b c -> d -> (e, f) g as 'h)  ==>  (x : ((a * (b c)) -> (d -> ((e, f) g))) as 'h)
        0b11, 0o17, 1_0, -4611686018427387904  ==>  3, 15, 10, 4611686018427387904
        "\065\x41\o101\u{41}\q"  ==>  {id|AAAA\q|id}
        a (* (* "*)" *) '"' {|*)|} it's *) [@b "]" [c]] d [@@e]  ==>  a d
    "#;
    for (left, right) in rows(table) {
        assert_eq!(shape(left), shape(right), "{left}");
    }
    assert_eq!(shape("M.( + ) (M.(::) x) 1e-3 0x1.8p1 1L"), "(M.+ (M.:: x) float:1e-3 float:0x1.8p1 int64:1L)");
    assert_eq!(shape("\u{FEFF}f\u{A0}\x0C\r\n# 1 \"a.ml\"\n'\u{FFFD}' \"a\\\n  b\""), "(f char:'\u{FFFD}' \"ab\")");
}

#[test]
fn items_are_read() {
    let text = "let x = 1 in x;; type t = | and (+'a, -'b, !_) u = M.u = A of {mutable a : t} | B of t * t
        exception E = M.F external f : t -> t = \"a\" \"b\" module M = struct open! N;; 1 end
        let f : 'a 'b. t = 1 and g : type a. t = 2 and (x : t) = 3 and ( + ) (type a) b : t = 4";
    assert_eq!(read(text).ok(), Some(6));
    let (mut symbols, arena) = (Symbols::with_hasher(Default::default()), Bump::new());
    let items = signature("type t val ( * ) : t val f exception E", &mut symbols, &arena);
    assert!(matches!(items, Ok([Item::Types { .. }, Item::Val(_, Some(_)), Item::Val(_, None), Item::Exception(_)])));
}

#[test]
fn the_rest_of_ocaml_is_refused_by_name() {
    let table = r#"
        module F (X : S) = X  ==>  functors
        module M = Map.Make (String)  ==>  functors
        type t = F(X).t  ==>  functors
        module M : S = N  ==>  signature constraints
        module type S = sig end  ==>  module types
        include M  ==>  `include` items
        module rec M : S = N  ==>  recursive modules
        let module M = struct end in 1  ==>  local structures
        f (module M)  ==>  first-class modules
        let o = object end  ==>  objects
        type t = < m : int >  ==>  objects
        class c = object end  ==>  classes
        o#m  ==>  method calls
        f ~x  ==>  labelled and optional arguments
        let f ?(x = 1) y = y  ==>  labelled and optional arguments
        type t = int -> x:int -> int  ==>  labelled and optional arguments
        function `A -> 1  ==>  polymorphic variants
        type t = [ `A ]  ==>  polymorphic variants
        type _ t = A : int t  ==>  GADTs
        function _ -> .  ==>  refutation cases
        type t = {f : 'a. 'a}  ==>  polymorphic record fields
        type t = private int  ==>  private types
        type t = ..  ==>  extensible types
        type M.t += A  ==>  extensible types
        type 'a t = 'a constraint 'a = int  ==>  type constraints
        (x : t :> u)  ==>  coercions
        let%lwt x = 1 in x  ==>  extension nodes
        f [%a]  ==>  extension nodes
        a.{1}  ==>  bigarrays
        a.%(1)  ==>  user-defined indexing operators
        #use "a.ml"  ==>  toplevel directives
    "#;
    for (text, constructs) in rows(table) {
        assert!(
            matches!(read(text), Err((SyntaxErrorKind::Unsupported(found), _)) if found == constructs),
            "{text}: {:?}",
            read(text)
        );
    }
}

#[test]
fn mistakes_are_pointed_at() {
    let table = r#"
        if a then b; c else d  ==>  LongBranch) } else
        let a = b; let c = d type t  ==>  StraySemicolon) } type
        let a = b let c = d in e  ==>  TopLevelExpression) } in
        x <- 1  ==>  Assignment) } <-
        (a.b) <- 1  ==>  Assignment) } <-
        type t = a | b  ==>  Capital) } |
        let method = 1  ==>  Keyword) } method
        fun a -> (* (* *)  ==>  Unterminated("comment") (*
        f "a\"  ==>  Unterminated("string") "
        4611686018427387905  ==>  IntegerTooLarge 4611686018427387905
        0x1_0000_0000l  ==>  IntegerTooLarge 0x1_0000_0000l
        1x  ==>  number") 1x
        '\256'  ==>  character") '\256'
        "\u{D800}"  ==>  character") "\u{D800}"
        'é'  ==>  string") 'é'
    "#;
    for (text, ending) in rows(table) {
        let (what, place) = read(text).expect_err(text);
        assert!(format!("{what:?} {place}").ends_with(ending), "{text}: {what:?} {place}");
    }
}

#[test]
fn long_and_deep_texts_fit_the_stack() {
    for link in ["a; ", "a :: ", "a, ", "let a = b in ", "fun x -> ", "if a then b else ", "(**) ", "\u{A0}", "! "] {
        assert_eq!(read(&(link.repeat(200_000) + "a")).ok(), Some(1), "{link}");
    }
    for (before, after) in [("", ""), ("fun ", " -> a"), ("(a : ", ")")] {
        let nest = |depth| format!("{before}{}a{}{after}", "(".repeat(depth), ")".repeat(depth));
        assert_eq!(read(&nest(50_000)).ok(), Some(1));
        assert!(matches!(read(&nest(100_001)), Err((SyntaxErrorKind::TooManyBrackets, _))));
    }
}

#[test]
fn recursive_values_must_be_guarded() {
    let table = "
        let rec f x = f x and g = function x -> g x  ==>  allowed
        let rec x = 1 :: y and y = 2 :: x  ==>  allowed
        let rec x = let y = 1 :: x in y  ==>  allowed
        let rec x = lazy (Lazy.force x + 1)  ==>  allowed
        let rec f = let n = ref 0 in fun x -> f x  ==>  allowed
        let rec x = let x = 1 in x + 1  ==>  allowed
        let rec r = ref (fun () -> !r ())  ==>  allowed
        let rec x = x + 1  ==>  x + 1
        let rec x = 1 :: [] and y = x  ==>  x
        let rec x = lazy y and y = 1  ==>  lazy y
        let rec f = Fun.id (fun x -> f x)  ==>  Fun.id (fun x -> f x)
        let rec x = if true then 1 :: x else []  ==>  if true then 1 :: x else []
        let rec x = let (a, _) = x in (1, 2)  ==>  let (a, _) = x in (1, 2)
        let rec x = let rec f () = x and g () = f () in 1 :: g ()  ==>  let rec f () = x and g () = f () in 1 :: g ()
    ";
    for (text, expected) in rows(table) {
        let (mut symbols, arena) = (Symbols::with_hasher(Default::default()), Bump::new());
        let Ok([Item::Let(group)]) = structure(text, &mut symbols, &arena) else { panic!("{text}") };
        assert_eq!(unguarded_recursion(group, &symbols).map_or("allowed", |span| &text[span.range()]), expected);
    }
}
