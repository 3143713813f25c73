use blue_typesystems::text::{Span, Symbols};
use bumpalo::Bump;

use blue_typesystems::ocaml::recursion::unguarded_recursion;
use blue_typesystems::ocaml::syntax::{Item, ItemKind};

use super::{Reader, lexer, runs_into_next_item, signature, structure};
use crate::text::SyntaxErrorKind;

/// The tree of `text` as `Debug` writes it, with spellings for symbols and without spans.
fn shape(text: &str) -> String {
    let (mut symbols, arena) = (Symbols::with_hasher(Default::default()), Bump::new());
    let items = structure(text, &mut symbols, &arena).unwrap_or_else(|error| panic!("{text}: {error:?}"));
    let tree =
        symbols.iter().fold(format!("{items:?}"), |tree, (symbol, name)| tree.replace(&format!("{symbol:?}"), name));
    let mut pieces = tree.split("Span {");
    let first = pieces.next().unwrap();
    pieces.fold(first.to_owned(), |shape, piece| shape + piece.split_once('}').unwrap().1)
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
        let* f x = b and+ c in d; e  ==>  let* f = fun x -> b and+ c = c in (d; e)
        f ~a ?b ~(c : t) ~d:e.f ?g:h  ==>  f ~a:a ?b:b ~c:(c : t) ~d:(e.f) ?g:h
        fun ~a ?b ~(c : t) ?(d : t = e; f) -> x  ==>  fun ~a:a ?b:b ~c:(c : t) ?d:((d : t) = (e; f)) -> x
        (x : a:b * c -> ? d : e -> f)  ==>  (x : a:(b * c) -> (?d:e -> f))
        `A b :: `c  ==>  (`A b) :: (`c)
        (x : [< | `A of & t & u -> v | w > `A ])  ==>  (x : [< `A of & t & (u -> v) | (w) > `A])
        function `A `B c | #M.t as d -> .  ==>  function (((`A (`B c)) | (#M.t)) as d) -> .
        function C (type a b) d :: e -> x  ==>  function (C (type a b) d) :: e -> x
        match a with effect E b, k | c -> d  ==>  match a with (effect (E b), k) | c -> d
        let effect x = effect in fun effect y -> z  ==>  let \#effect x = \#effect in fun (effect) (y) -> z
        let a = b; [@@inline] let c = d  ==>  let a = b let c = d
        \#mod a b  ==>  a mod b
        let x : t :> u = e  ==>  let x = (e : t :> u)
        a.{i}, a.{i, j} <- v  ==>  Bigarray.Array1.get a i, Bigarray.Array2.set a i j v
        a.{i, j, k, l}  ==>  Bigarray.Genarray.get a [|i; j; k; l|]
        a.%(i).M.N.+[j; k] <- v  ==>  M.N.( .+[;..]<- ) (( .%() ) a i) [|j; k|] v
        M.(module X : S with type t = u)  ==>  M.(((module X) : (module S with type t = u)))
        module F (X : S) () : T = G (X) ()  ==>  module F = functor (X : S) -> functor () -> (((G (X)) ()) : T)
        module M = (val e : S :> T)  ==>  module M = (val (e : (module S) :> (module T)))
        module type S = A -> B -> C with module M = N  ==>  module type S = functor (_ : A) (_ : B) -> (C with module M = N)
        module type S = A with module type T = B -> C  ==>  module type S = (A with module type T = B) -> C
        module type S = sig module F (X : A) : B end  ==>  module type S = sig module F : (X : A) -> B end
        type t = C : 'a. 'a * b -> t  ==>  type t = | C : 'a * b -> t
        a (* {%sql|*)|} {%%a.b c|"|c} *) b  ==>  a b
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
    assert_ne!(shape("a + b * c"), shape("(a + b) * c"));
    assert_ne!(shape("a"), shape("b"));
    assert_eq!(shape("\u{FEFF}f\u{A0}\x0C\r\n# 1 \"a.ml\"\n'\u{FFFD}' \"a\\\n  b\""), shape("f '\u{FFFD}' \"ab\""));
    let literals = shape("M.(::) (1e-3, 0x1.8p1, -1L)");
    for part in [r#"Float, "1e-3""#, r#"Float, "0x1.8p1""#, r#"Int64, "-1L""#, "symbol: ::"] {
        assert!(literals.contains(part) && !literals.contains("Within"), "{part}: {literals}");
    }
}

#[test]
fn items_are_read() {
    let text = "let x = 1 in x;; type t = | and (+'a, -'b, !_) u = M.u = A of {mutable a : t} | B of t * t
        exception E = M.F external f : t -> t = \"a\" \"b\" module M = struct open! N;; 1 end
        let f : 'a 'b. t = 1 and g : type a. t = 2 and (x : t) = 3 and ( + ) (type a) b : t = 4
        type t = bool = false | true type 'a t = private {f : 'b. F(X).t * M.(t)} constraint 'a = int
        type t = .. type M.t += private A | B = C module rec A : S = B and _ = C include F (struct end)
        module type s = module type of M let été = Œuf;; let module M = N in 1";
    assert_eq!(read(text).ok(), Some(15));
    let (mut symbols, arena) = (Symbols::with_hasher(Default::default()), Bump::new());
    let text = "type t := u val ( * ) : t exception E;; module M := F(X) module N = M open F(X) include S
        module type S := T module rec A : S and B : T";
    assert_eq!(signature(text, &mut symbols, &arena).map(<[_]>::len).ok(), Some(9));
}

#[test]
fn a_reader_gives_one_item_at_a_time() {
    let spans = |text: &'static str| {
        let (mut symbols, mut arena) = (Symbols::with_hasher(Default::default()), Bump::new());
        let (mut reader, mut found) = (Reader::new(text), Vec::new());
        loop {
            arena.reset();
            match reader.item(&mut symbols, &arena) {
                Ok(Some(item)) => found.push(&text[item.span.range()]),
                Ok(None) => return (found, None),
                Err(error) => return (found, Some(&text[error.span.range()])),
            }
        }
    };
    assert_eq!(spans("f x (* a *) let y = 1;; g y;; (* b *)"), (vec!["f x", "let y = 1", "g y"], None));
    assert_eq!(spans("type t let x = f ) y"), (vec!["type t"], Some(")")));
    assert_eq!(spans("type t let x = 1 in x"), (vec!["type t"], Some("in")));
    assert_eq!(spans(""), (vec![], None));
}

#[test]
fn the_short_way_through_the_lexer_agrees_with_the_long() {
    let pieces = [
        "let", "and", "x'", "_", "M", "é", "(", ")", "*", ",", "=", "|", "]", "-", ">", " ", "1", "x", ";", ":", "'",
        "[", "{", "}", ".", "+", "\n",
    ];
    for index in 0..pieces.len().pow(3) {
        let text = [0, 1, 2].map(|place| pieces[index / pieces.len().pow(place) % pieces.len()]).concat();
        assert_lexers_agree(&text);
    }
    for word in ["external", "externals", "exception", "exceptios", "functio", "function", "initializer", "o", "or"] {
        assert_lexers_agree(word);
    }
}

fn assert_lexers_agree(text: &str) {
    let padded = format!("{text:40}");
    if let Some((token, end)) = lexer::common_token(padded.as_bytes().first_chunk().unwrap()) {
        assert_eq!(lexer::any_token(&padded, 0), (Some(token), end), "{text}");
    }
}

#[test]
fn the_left_margin_suggests_a_new_item() {
    let runs_on = |text: &str| runs_into_next_item(text, Span::of(8..text.len()));
    assert!(runs_on("let x = f 1\ng 2"));
    assert!(!runs_on("let x = f 1\n  g 2"));
}

#[test]
fn what_ocaml_rejects_is_rejected() {
    let table = "
        `A b c  ==>  `A b c
        f ~let:1  ==>  ~let:
        f ?(x : t)  ==>  (
        fun ~(x = 1) -> x  ==>  =
        M.(x : t)  ==>  :
        function _ when a -> .  ==>  .
        let exception E = F in 1  ==>  =
        type t = [ u ]  ==>  ]
        type t = [> `A > `A ]  ==>  >
        type t = (a:int)  ==>  )
        type t = private u = A  ==>  =
        type + + 'a t  ==>  +
        type t := u  ==>  :=
        type t = A : a * b;;  ==>  ;;
        type t = (module sig end)  ==>  sig end
        module M = functor -> N  ==>  ->
        module type S = sig exception E = F end  ==>  =
        val x : t  ==>  val
    ";
    for (text, place) in rows(table) {
        assert_eq!(read(text).expect_err(text).1, place, "{text}");
    }
}

#[test]
fn the_rest_of_ocaml_is_refused_by_name() {
    let table = r#"
        let o = object end  ==>  objects
        type t = < m : int >  ==>  objects
        class c = object end  ==>  classes
        o#m  ==>  method calls
        let%lwt x = 1 in x  ==>  extension nodes
        module M = [%a]  ==>  extension nodes
        type t = #c  ==>  classes
        f [%a]  ==>  extension nodes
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
        if a then b; c else d  ==>  `end`")) } else
        let a = b; let c = d type t  ==>  drop the `;`")) } type
        let a = b let c = d in e  ==>  before it")) } in
        x <- 1  ==>  with `:=`")) } <-
        (a.b) <- 1  ==>  with `:=`")) } <-
        type t = a | b  ==>  capital letter")) } |
        let method = 1  ==>  be a name")) } method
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
        let (kind, place) = read(text).expect_err(text);
        assert!(format!("{kind:?} {place}").ends_with(ending), "{text}: {kind:?} {place}");
    }
}

#[test]
fn long_and_deep_texts_fit_the_stack() {
    for link in [
        "a; ",
        "a :: ",
        "a, ",
        "let a = b in ",
        "fun x -> ",
        "if a then b else ",
        "(**) ",
        "\u{A0}",
        "! ",
        "let open M in ",
        "let* a = b in ",
    ] {
        assert_eq!(read(&(link.repeat(200_000) + "a")).ok(), Some(1), "{link}");
    }
    for (before, inside, after) in
        [("", "a", ""), ("fun ", "a", " -> a"), ("(a : ", "a", ")"), ("open ", "M", ""), ("module type S = ", "T", "")]
    {
        let nest = |depth| format!("{before}{}{inside}{}{after}", "(".repeat(depth), ")".repeat(depth));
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
        let rec x = `A x  ==>  allowed
        let rec x = let module M = struct let y = x end in 1 :: []  ==>  allowed
        let rec m = (module struct let f () = ignore m end : S)  ==>  allowed
        let rec f = let _ = print_newline () in fun n -> f n  ==>  allowed
        let rec f = let () = print_newline () in fun n -> f n  ==>  let () = print_newline () in fun n -> f n
        let rec x = let module M = struct let y = x end in 1 :: M.y  ==>  let module M = struct let y = x end in 1 :: M.y
        let rec f = let* a = b in f  ==>  let* a = b in f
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
        let Ok([Item { kind: ItemKind::Let(group), .. }]) = structure(text, &mut symbols, &arena) else {
            panic!("{text}")
        };
        assert_eq!(unguarded_recursion(group, &symbols).map_or("allowed", |span| &text[span.range()]), expected);
    }
}
