//! OCaml's core language as written. Nodes live in an arena, so no depth of nesting is ever dropped.

use blue_typesystems::text::{Span, Symbol};

/// A word of the source. An operator's is the bare operator, and the built-in constructors are
/// `[]`, `::`, `()`, `true` and `false`.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub symbol: Symbol,
    pub span: Span,
}

/// `M.N.x`
#[derive(Clone, Copy)]
pub(crate) struct Path<'a> {
    pub modules: &'a [Word],
    pub last: Word,
}

#[derive(Clone, Copy)]
pub(crate) enum Literal {
    Int(i64),
    /// With its escapes undone; a byte past ASCII from an escape is the Latin-1 character.
    String(Symbol),
    /// A `char`, `float`, `int32`, `int64` or `nativeint`: that type's name, and the text as written.
    Other(&'static str, Symbol),
}

#[derive(Clone, Copy)]
pub(crate) struct Expression<'a> {
    /// Parentheses around the expression are included.
    pub span: Span,
    pub kind: ExpressionKind<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum ExpressionKind<'a> {
    Literal(Literal),
    Value(Path<'a>),
    /// Also operators (`-x` applies `~-`), indexing (`a.(i)` applies `Array.get`) and `let*`.
    Apply(&'a Expression<'a>, &'a [Expression<'a>]),
    /// `a :: b` is `::` with the tuple `(a, b)`.
    Construct(&'a Path<'a>, Option<&'a Expression<'a>>),
    Tuple(&'a [Expression<'a>]),
    /// `[a; b]`, not empty.
    List(&'a [Expression<'a>]),
    Array(&'a [Expression<'a>]),
    /// `{e with l = v}`, or without `e`. A pun is written out.
    Record(Option<&'a Expression<'a>>, &'a [(Path<'a>, Expression<'a>)]),
    Field(&'a Expression<'a>, &'a Path<'a>),
    SetField(&'a Expression<'a>, &'a Path<'a>, &'a Expression<'a>),
    Let(&'a Let<'a>, &'a Expression<'a>),
    Fun(&'a [Parameter<'a>], &'a Expression<'a>),
    Function(&'a [Case<'a>]),
    Match(&'a Expression<'a>, &'a [Case<'a>]),
    Try(&'a Expression<'a>, &'a [Case<'a>]),
    If(&'a Expression<'a>, &'a Expression<'a>, Option<&'a Expression<'a>>),
    /// `a; b; c`, two or more.
    Sequence(&'a [Expression<'a>]),
    While(&'a Expression<'a>, &'a Expression<'a>),
    /// The counter (a variable or `_`), then both bounds and the body.
    For(&'a Pattern<'a>, &'a [Expression<'a>; 3]),
    Assert(&'a Expression<'a>),
    Lazy(&'a Expression<'a>),
    Annotated(&'a Expression<'a>, &'a Type<'a>),
    /// `let open M in e` and `M.(e)`; `let exception … in e`; `let module M = N in e`.
    Within(&'a Item<'a>, &'a Expression<'a>),
}

#[derive(Clone, Copy)]
pub(crate) enum Parameter<'a> {
    Pattern(Pattern<'a>),
    /// `(type a)`
    Type(Word),
}

#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<&'a Expression<'a>>,
    pub body: Expression<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Let<'a> {
    pub recursive: bool,
    pub bindings: &'a [LetBinding<'a>],
}

/// `pattern parameters : annotation = body`. With parameters, the pattern is a variable and the
/// annotation is the result's.
#[derive(Clone, Copy)]
pub(crate) struct LetBinding<'a> {
    pub pattern: Pattern<'a>,
    pub parameters: &'a [Parameter<'a>],
    pub annotation: Option<&'a Annotation<'a>>,
    /// The `=`.
    pub equal: Span,
    pub body: Expression<'a>,
}

/// `: t`, `: 'a 'b. t` or `: type a b. t`
#[derive(Clone, Copy)]
pub(crate) struct Annotation<'a> {
    /// From the `:` to the end of the type.
    pub span: Span,
    /// The quantified variables, without their quotes.
    pub quantified: &'a [Word],
    /// Whether they are written `type a b.`
    pub locally_abstract: bool,
    pub ty: Type<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    /// Parentheses around the pattern are included.
    pub span: Span,
    pub kind: PatternKind<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum PatternKind<'a> {
    Any,
    Variable(Word),
    /// A range of characters is its first literal.
    Literal(Literal),
    Construct(&'a Path<'a>, Option<&'a Pattern<'a>>),
    Tuple(&'a [Pattern<'a>]),
    /// `[a; b]`, not empty.
    List(&'a [Pattern<'a>]),
    Array(&'a [Pattern<'a>]),
    /// A pun is written out, and a final `_` is dropped.
    Record(&'a [(Path<'a>, Pattern<'a>)]),
    /// `a | b | c`, two or more.
    Or(&'a [Pattern<'a>]),
    Alias(&'a Pattern<'a>, Word),
    Annotated(&'a Pattern<'a>, &'a Type<'a>),
    Lazy(&'a Pattern<'a>),
    Exception(&'a Pattern<'a>),
    /// `M.(p)`
    Open(&'a Path<'a>, &'a Pattern<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Type<'a> {
    pub span: Span,
    pub kind: TypeKind<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum TypeKind<'a> {
    Any,
    /// Without its quote.
    Variable(Word),
    Arrow(&'a [Type<'a>; 2]),
    Tuple(&'a [Type<'a>]),
    Apply(&'a Path<'a>, &'a [Type<'a>]),
    /// `t as 'a`
    Alias(&'a Type<'a>, Word),
}

#[derive(Clone, Copy)]
pub(crate) enum Item<'a> {
    Let(Let<'a>),
    /// An expression on its own, at the start or after `;;`.
    Expression(Expression<'a>),
    Types {
        nonrec: bool,
        declarations: &'a [TypeDeclaration<'a>],
    },
    Exception(ConstructorDeclaration<'a>),
    /// `exception E = F`
    ExceptionAlias(Word, Path<'a>),
    /// The span is that of the primitive's strings.
    External(Word, Type<'a>, Span),
    /// In a built-in signature only. Without a type, it takes labelled arguments.
    Val(Word, Option<Type<'a>>),
    Module(Word, &'a [Item<'a>]),
    ModuleAlias(Word, Path<'a>),
    Open(Path<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct TypeDeclaration<'a> {
    pub name: Word,
    pub parameters: &'a [TypeParameter],
    /// The type after the first `=`, if it is not a variant or a record.
    pub manifest: Option<Type<'a>>,
    pub definition: Definition<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct TypeParameter {
    /// Without its quote; `_` is spelt so.
    pub name: Word,
    /// Whether it is marked `+`.
    pub covariant: bool,
    /// Whether it is marked `-`.
    pub contravariant: bool,
    /// Whether it is marked `!`.
    pub injective: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Definition<'a> {
    Abstract,
    Variant(&'a [ConstructorDeclaration<'a>]),
    Record(&'a [FieldDeclaration<'a>]),
}

#[derive(Clone, Copy)]
pub(crate) struct ConstructorDeclaration<'a> {
    pub name: Word,
    pub arguments: Arguments<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Arguments<'a> {
    Tuple(&'a [Type<'a>]),
    Record(&'a [FieldDeclaration<'a>]),
}

#[derive(Clone, Copy)]
pub(crate) struct FieldDeclaration<'a> {
    pub name: Word,
    pub mutable: bool,
    pub ty: Type<'a>,
}
