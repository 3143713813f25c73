//! OCaml as it is written. The nodes live in an arena, so no depth of nesting is ever dropped.

use smallvec::SmallVec;

use crate::text::{Span, Symbol};

/// A word of the source. An operator's is the bare operator, and the built-in constructors are
/// `[]`, `::`, `()`, `true` and `false`. A type variable is without its quote, and a tag without its backquote.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// Its spelling.
    pub symbol: Symbol,
    /// Its place.
    pub span: Span,
}

/// The path of a module.
#[derive(Clone, Copy, Debug)]
pub enum ModulePath<'a> {
    /// `M`
    Name(Word),
    /// `P.M`
    Member(&'a ModulePath<'a>, Word),
    /// `F(A)`, with the place of the whole.
    Apply(&'a ModulePath<'a>, &'a ModulePath<'a>, Span),
}

impl ModulePath<'_> {
    /// The place of the whole path.
    pub fn span(&self) -> Span {
        let (ModulePath::Name(Word { span: end, .. })
        | ModulePath::Member(_, Word { span: end, .. })
        | ModulePath::Apply(_, _, end)) = *self;
        let mut first = self;
        loop {
            match first {
                ModulePath::Name(word) => return word.span.to(end),
                ModulePath::Member(inner, _) | ModulePath::Apply(inner, ..) => first = inner,
            }
        }
    }
}

/// `x` or `M.N.x`: the name of anything but a module.
#[derive(Clone, Copy, Debug)]
pub struct LongName<'a> {
    /// `M.N`
    pub module: Option<&'a ModulePath<'a>>,
    /// `x`
    pub last: Word,
}

impl LongName<'_> {
    /// The place of the whole name.
    pub fn span(&self) -> Span {
        self.module.map_or(self.last.span, |module| module.span().to(self.last.span))
    }
}

/// The label of a parameter or an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// No label.
    None,
    /// `~l`
    Named(Symbol),
    /// `?l`
    Optional(Symbol),
}

/// A constant.
#[derive(Clone, Copy, Debug)]
pub enum Literal<'a> {
    /// An `int`, wrapped to 63 bits.
    Int(i64),
    /// With its escapes undone; a byte past ASCII from an escape is the Latin-1 character.
    String(&'a str),
    /// Any other, with its text as written and its sign.
    Other(LiteralType, &'a str),
}

/// The types of the literals that are kept as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LiteralType {
    /// `'a'`
    Char,
    /// `1.0`
    Float,
    /// `1l`
    Int32,
    /// `1L`
    Int64,
    /// `1n`
    Nativeint,
}

/// An expression.
#[derive(Clone, Copy, Debug)]
pub struct Expression<'a> {
    /// Its place, with any parentheses around it.
    pub span: Span,
    /// Its form.
    pub kind: ExpressionKind<'a>,
}

/// The forms of an expression.
#[derive(Clone, Copy, Debug)]
pub enum ExpressionKind<'a> {
    /// `1`
    Literal(Literal<'a>),
    /// `M.x`
    Value(LongName<'a>),
    /// `f a ~l:b`. Also operators (`-x` applies `~-`) and indexing (`a.(i)` applies `Array.get`).
    Apply(&'a Expression<'a>, &'a [Argument<'a>]),
    /// `C e`. `a :: b` is `::` with the tuple `(a, b)`.
    Construct(&'a LongName<'a>, Option<&'a Expression<'a>>),
    /// `` `A e ``
    Tag(Word, Option<&'a Expression<'a>>),
    /// `a, b`
    Tuple(&'a [&'a Expression<'a>]),
    /// `[a; b]`, not empty.
    List(&'a [&'a Expression<'a>]),
    /// `[|a; b|]`
    Array(&'a [&'a Expression<'a>]),
    /// `{e with l = v}`, or without `e`. A pun is written out, and `l : t = v` is `l = (v : t)`.
    Record(Option<&'a Expression<'a>>, &'a [(LongName<'a>, Expression<'a>)]),
    /// `e.l`
    Field(&'a Expression<'a>, &'a LongName<'a>),
    /// `e.l <- v`
    SetField(&'a Expression<'a>, &'a LongName<'a>, &'a Expression<'a>),
    /// `let … in e`
    Let(&'a Let<'a>, &'a Expression<'a>),
    /// `let* p = a and* q = b in e`. A pun is written out.
    LetOperator(&'a [OperatorBinding<'a>], &'a Expression<'a>),
    /// `fun p q -> e`. `fun p : t -> e` has the body `(e : t)`.
    Fun(&'a [Parameter<'a>], &'a Expression<'a>),
    /// `function p -> e`
    Function(&'a [Case<'a>]),
    /// `match e with p -> e`
    Match(&'a Expression<'a>, &'a [Case<'a>]),
    /// `try e with p -> e`
    Try(&'a Expression<'a>, &'a [Case<'a>]),
    /// `if c then a else b`
    If(&'a Expression<'a>, &'a Expression<'a>, Option<&'a Expression<'a>>),
    /// `a; b; c`, two or more.
    Sequence(&'a [&'a Expression<'a>]),
    /// `while c do e done`
    While(&'a Expression<'a>, &'a Expression<'a>),
    /// The counter (a variable or `_`), then both bounds and the body.
    For(&'a Pattern<'a>, &'a [Expression<'a>; 3]),
    /// `assert e`
    Assert(&'a Expression<'a>),
    /// `lazy e`
    Lazy(&'a Expression<'a>),
    /// `(e : t)`. `(module M : S)` is `((module M) : (module S))`.
    Annotated(&'a Expression<'a>, &'a Type<'a>),
    /// `(e : t :> u)`, or without `t`.
    Coerce(&'a Expression<'a>, Option<&'a Type<'a>>, &'a Type<'a>),
    /// `let open M in e` and `M.(e)`; `let exception … in e`; `let module M = … in e`.
    Within(&'a Item<'a>, &'a Expression<'a>),
    /// `(module M)`
    Pack(&'a Module<'a>),
    /// The `.` of a refutation case.
    Unreachable,
    /// No text gives this. It is put in to find a mistake.
    Hole(Hole<'a>),
}

/// An expression that has whatever type is expected.
#[derive(Clone, Copy, Debug)]
pub struct Hole<'a> {
    /// An expression that is still checked, though its type meets no other.
    pub covers: Option<&'a Expression<'a>>,
    /// Whether no `let` may generalise its type.
    pub has_one_type: bool,
}

/// An argument of a function. A pun is written out.
#[derive(Clone, Copy, Debug)]
pub struct Argument<'a> {
    /// Its label.
    pub label: Label,
    /// Its value.
    pub value: &'a Expression<'a>,
}

/// A parameter of a function.
#[derive(Clone, Copy, Debug)]
pub enum Parameter<'a> {
    /// `p`, `~l:p` or `?l:(p = default)`. A pun is written out.
    Value {
        /// Its label.
        label: Label,
        /// Its pattern.
        pattern: Pattern<'a>,
        /// The value that it has if an optional argument is left out.
        default: Option<&'a Expression<'a>>,
    },
    /// `(type a)`
    Type(Word),
}

/// `pattern when guard -> body`
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    /// What it matches.
    pub pattern: Pattern<'a>,
    /// Its condition.
    pub guard: Option<&'a Expression<'a>>,
    /// Its result.
    pub body: &'a Expression<'a>,
}

/// `let rec … and …`
#[derive(Clone, Copy, Debug)]
pub struct Let<'a> {
    /// Whether it has `rec`.
    pub recursive: bool,
    /// One or more.
    pub bindings: &'a [LetBinding<'a>],
}

/// `pattern parameters : annotation = body`. With parameters, the pattern is a variable and the
/// annotation is the result's. `let x :> t = e` has the body `(e :> t)`.
#[derive(Clone, Copy, Debug)]
pub struct LetBinding<'a> {
    /// What it binds.
    pub pattern: Pattern<'a>,
    /// The parameters of a function.
    pub parameters: &'a [Parameter<'a>],
    /// The type after the `:`. Only that of a variable without parameters can be quantified.
    pub annotation: Option<&'a Annotation<'a>>,
    /// The `=`.
    pub equal: Span,
    /// The right side.
    pub body: &'a Expression<'a>,
}

impl<'a> LetBinding<'a> {
    /// The variable that it defines, if its pattern is no more than that with annotations.
    pub fn variable(&self) -> Option<Word> {
        let mut pattern = &self.pattern;
        loop {
            match pattern.kind {
                PatternKind::Variable(word) | PatternKind::Alias(&Pattern { kind: PatternKind::Any, .. }, word) => {
                    return Some(word);
                }
                PatternKind::Annotated(inner, _) => pattern = inner,
                _ => return None,
            }
        }
    }

    /// Its annotation, if that has a quantifier.
    pub fn quantified_annotation(&self) -> Option<&'a Annotation<'a>> {
        self.annotation.filter(|annotation| !annotation.quantified.is_empty())
    }
}

/// `let* pattern = value`, or the same with `and*`. `let* f x = e` has the value `fun x -> e`.
#[derive(Clone, Copy, Debug)]
pub struct OperatorBinding<'a> {
    /// `let*` or `and*`
    pub operator: Word,
    /// What it binds.
    pub pattern: Pattern<'a>,
    /// The right side.
    pub value: &'a Expression<'a>,
}

/// `: t`, `: 'a 'b. t` or `: type a b. t`
#[derive(Clone, Copy, Debug)]
pub struct Annotation<'a> {
    /// From the `:` to the end of the type.
    pub span: Span,
    /// The quantified variables.
    pub quantified: &'a [Word],
    /// Whether they are written `type a b.`
    pub locally_abstract: bool,
    /// The type.
    pub ty: Type<'a>,
}

/// A pattern.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    /// Its place, with any parentheses around it.
    pub span: Span,
    /// Its form.
    pub kind: PatternKind<'a>,
}

impl<'a> Pattern<'a> {
    /// Calls `visit` on this pattern and on each pattern within it.
    pub fn for_each_within(&self, mut visit: impl FnMut(&Pattern<'a>)) {
        let mut waiting: SmallVec<[&Pattern<'a>; 16]> = SmallVec::new();
        waiting.push(self);
        while let Some(pattern) = waiting.pop() {
            visit(pattern);
            match pattern.kind {
                PatternKind::Any
                | PatternKind::Variable(_)
                | PatternKind::Literal(_)
                | PatternKind::Tags(_)
                | PatternKind::Unpack(_) => {}
                PatternKind::Construct(_, argument) | PatternKind::Tag(_, argument) => waiting.extend(argument),
                PatternKind::Tuple(parts)
                | PatternKind::List(parts)
                | PatternKind::Array(parts)
                | PatternKind::Or(parts) => {
                    parts.iter().for_each(|part| waiting.push(part));
                }
                PatternKind::Record(fields) => waiting.extend(fields.iter().map(|field| &field.1)),
                PatternKind::Existentials(_, inner)
                | PatternKind::Alias(inner, _)
                | PatternKind::Annotated(inner, _)
                | PatternKind::Lazy(inner)
                | PatternKind::Exception(inner)
                | PatternKind::Open(_, inner) => waiting.push(inner),
                PatternKind::Effect(effect, continuation) => waiting.extend([effect, continuation]),
            }
        }
    }

    /// Whether this pattern, or one within it, is one that is `wanted`.
    pub fn any_within(&self, wanted: impl Fn(&PatternKind<'a>) -> bool) -> bool {
        let mut found = false;
        self.for_each_within(|part| found |= wanted(&part.kind));
        found
    }
}

/// The forms of a pattern.
#[derive(Clone, Copy, Debug)]
pub enum PatternKind<'a> {
    /// `_`
    Any,
    /// `x`
    Variable(Word),
    /// A constant. A range of characters is its first literal.
    Literal(Literal<'a>),
    /// `C p`
    Construct(&'a LongName<'a>, Option<&'a Pattern<'a>>),
    /// `(type a b) p`, only as the argument of a constructor: it names the existential types.
    Existentials(&'a [Word], &'a Pattern<'a>),
    /// `` `A p ``
    Tag(Word, Option<&'a Pattern<'a>>),
    /// `#t`
    Tags(&'a LongName<'a>),
    /// `p, q`
    Tuple(&'a [Pattern<'a>]),
    /// `[p; q]`, not empty.
    List(&'a [Pattern<'a>]),
    /// `[|p; q|]`
    Array(&'a [Pattern<'a>]),
    /// `{l = p}`. A pun is written out, and a final `_` is dropped.
    Record(&'a [(LongName<'a>, Pattern<'a>)]),
    /// `p | q | r`, two or more.
    Or(&'a [Pattern<'a>]),
    /// `p as x`
    Alias(&'a Pattern<'a>, Word),
    /// `(p : t)`. `(module M : S)` is `((module M) : (module S))`.
    Annotated(&'a Pattern<'a>, &'a Type<'a>),
    /// `lazy p`
    Lazy(&'a Pattern<'a>),
    /// `exception p`
    Exception(&'a Pattern<'a>),
    /// `effect p, k`
    Effect(&'a Pattern<'a>, &'a Pattern<'a>),
    /// `M.(p)`
    Open(&'a ModulePath<'a>, &'a Pattern<'a>),
    /// `(module M)` or `(module _)`
    Unpack(Option<Word>),
}

/// A written type.
#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    /// Its place.
    pub span: Span,
    /// Its form.
    pub kind: TypeKind<'a>,
}

/// The forms of a written type.
#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    /// `_`
    Any,
    /// `'a`
    Variable(Word),
    /// `l:t -> u`
    Arrow(Label, &'a [Type<'a>; 2]),
    /// `t * u`
    Tuple(&'a [Type<'a>]),
    /// `(t, u) M.c`
    Apply(&'a LongName<'a>, &'a [Type<'a>]),
    /// `t as 'a`
    Alias(&'a Type<'a>, Word),
    /// A polymorphic variant.
    Variant(&'a VariantType<'a>),
    /// `(module S with type M.t = u)`
    Package(&'a LongName<'a>, &'a [(LongName<'a>, Type<'a>)]),
    /// `M.(t)`
    Open(&'a ModulePath<'a>, &'a Type<'a>),
}

/// `` [ `A | t ] ``, `` [> `A ] `` or `` [< `A | `B > `A ] ``
#[derive(Clone, Copy, Debug)]
pub struct VariantType<'a> {
    /// What it lists.
    pub rows: &'a [Row<'a>],
    /// Whether it starts with `[>`.
    pub is_open: bool,
    /// If it starts with `[<`: the tags after `>`, which may be none.
    pub required: Option<&'a [Word]>,
}

/// One entry of a polymorphic variant.
#[derive(Clone, Copy, Debug)]
pub enum Row<'a> {
    /// `` `A of t & u ``
    Tag {
        /// The tag.
        name: Word,
        /// Whether it has no `of`, or `&` straight after it.
        is_constant: bool,
        /// The types that its argument must have.
        arguments: &'a [Type<'a>],
    },
    /// All the tags of another variant.
    Inherit(Type<'a>),
}

/// An item of a structure or of a signature. The parser allows each only where OCaml does.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    /// Its place.
    pub span: Span,
    /// Its form.
    pub kind: ItemKind<'a>,
}

/// The forms of an item.
#[derive(Clone, Copy, Debug)]
pub enum ItemKind<'a> {
    /// `let …`
    Let(Let<'a>),
    /// An expression on its own, at the start or after `;;`.
    Expression(&'a Expression<'a>),
    /// `val x : t`. A quantifier `'a.` before the type is dropped.
    Val(Word, &'a Type<'a>),
    /// Consecutive values of the library.
    Unread(&'a [UnreadValue]),
    /// `external x : t = "p"`
    External(Word, &'a Type<'a>, &'a Primitive<'a>),
    /// `type … and …`
    Types {
        /// Whether it has `nonrec`.
        nonrec: bool,
        /// One or more.
        declarations: &'a [TypeDeclaration<'a>],
    },
    /// `type t := u and …`, in a signature.
    TypeSubstitutions(&'a [TypeDeclaration<'a>]),
    /// `type t += …`
    Extension(&'a TypeExtension<'a>),
    /// `exception …`
    Exception(&'a ExtensionConstructor<'a>),
    /// `module M = …`. Parameters and a constraint before the `=` are a part of the right side.
    Module(&'a ModuleBinding<'a>),
    /// `module rec M : S = … and …`
    RecursiveModules(&'a [ModuleBinding<'a>]),
    /// `module M : S` and `module M = N`, in a signature. Parameters are a part of the type.
    ModuleDeclaration(&'a ModuleDeclaration<'a>),
    /// `module rec M : S and …`, in a signature.
    RecursiveDeclarations(&'a [ModuleDeclaration<'a>]),
    /// `module M := N`, in a signature.
    ModuleSubstitution(Word, &'a ModulePath<'a>),
    /// `module type S = T`, or without `T`.
    ModuleType(Word, Option<&'a ModuleType<'a>>),
    /// `module type S := T`, in a signature.
    ModuleTypeSubstitution(Word, &'a ModuleType<'a>),
    /// `open M`. In a signature it is a path, which may hold applications.
    Open(&'a Module<'a>),
    /// `include M`, in a structure.
    Include(&'a Module<'a>),
    /// `include S`, in a signature.
    IncludeType(&'a ModuleType<'a>),
}

/// A `val` or an `external` whose type is parsed only if it is needed.
#[derive(Clone, Copy, Debug)]
pub struct UnreadValue {
    /// The name that it declares.
    pub name: Word,
    /// The whole declaration.
    pub text: &'static str,
}

/// What an `external` names.
#[derive(Clone, Copy, Debug)]
pub struct Primitive<'a> {
    /// Its first string.
    pub name: &'a str,
    /// All its strings, as written.
    pub strings: &'a str,
    /// Its attributes on how it is called, such as `[@@noalloc]`, each after a space.
    pub attributes: &'a str,
    /// For each parameter and then the result: `b` if it is `[@unboxed]`, `t` if it is `[@untagged]`, and else `-`.
    pub representations: &'a str,
}

/// `parameters name = private manifest = definition constraint …`
#[derive(Clone, Copy, Debug)]
pub struct TypeDeclaration<'a> {
    /// Its name. In `with type M.t = …` this is `t`.
    pub name: Word,
    /// Its parameters.
    pub parameters: &'a [TypeParameter],
    /// The type after the first `=`, if it is not a variant or a record.
    pub manifest: Option<Type<'a>>,
    /// Its constructors or fields.
    pub definition: Definition<'a>,
    /// Whether it has `private`.
    pub is_private: bool,
    /// Each `constraint t = u`.
    pub constraints: &'a [[Type<'a>; 2]],
    /// Its attributes on how it is stored, such as `[@@unboxed]`, each after a space.
    pub attributes: &'static str,
}

/// `+!'a`
#[derive(Clone, Copy, Debug)]
pub struct TypeParameter {
    /// Its name; `_` is spelt so.
    pub name: Word,
    /// Whether it is marked `+`.
    pub covariant: bool,
    /// Whether it is marked `-`.
    pub contravariant: bool,
    /// Whether it is marked `!`.
    pub injective: bool,
}

/// What a declared type is made of.
#[derive(Clone, Copy, Debug)]
pub enum Definition<'a> {
    /// Nothing is said.
    Abstract,
    /// `A | B`, or `|` for none.
    Variant(&'a [ConstructorDeclaration<'a>]),
    /// `{ l : t }`
    Record(&'a [FieldDeclaration<'a>]),
    /// `..`
    Extensible,
}

/// `C of t * u` or `C : t * u -> r`. A quantifier `'a.` after the `:` is dropped.
#[derive(Clone, Copy, Debug)]
pub struct ConstructorDeclaration<'a> {
    /// Its name.
    pub name: Word,
    /// What it holds.
    pub arguments: Arguments<'a>,
    /// The result of a GADT's constructor.
    pub result: Option<&'a Type<'a>>,
}

/// What a constructor holds.
#[derive(Clone, Copy, Debug)]
pub enum Arguments<'a> {
    /// Any number of values.
    Tuple(&'a [Type<'a>]),
    /// An inline record.
    Record(&'a [FieldDeclaration<'a>]),
}

/// `mutable l : 'a. t`
#[derive(Clone, Copy, Debug)]
pub struct FieldDeclaration<'a> {
    /// Its label.
    pub name: Word,
    /// Whether it is `mutable`.
    pub mutable: bool,
    /// The variables of a polymorphic field.
    pub quantified: &'a [Word],
    /// Its type.
    pub ty: Type<'a>,
}

/// `type parameters name += private constructors`
#[derive(Clone, Copy, Debug)]
pub struct TypeExtension<'a> {
    /// The extended type.
    pub name: LongName<'a>,
    /// Its parameters.
    pub parameters: &'a [TypeParameter],
    /// Whether it has `private`.
    pub is_private: bool,
    /// One or more.
    pub constructors: &'a [ExtensionConstructor<'a>],
}

/// A constructor of `exn` or of another extensible type.
#[derive(Clone, Copy, Debug)]
pub enum ExtensionConstructor<'a> {
    /// `C of t`
    Declare(ConstructorDeclaration<'a>),
    /// `C = M.D`
    Rebind(Word, LongName<'a>),
}

/// `M = module`
#[derive(Clone, Copy, Debug)]
pub struct ModuleBinding<'a> {
    /// Its name; `_` is spelt so.
    pub name: Word,
    /// The right side.
    pub module: Module<'a>,
}

/// `M : S`
#[derive(Clone, Copy, Debug)]
pub struct ModuleDeclaration<'a> {
    /// Its name; `_` is spelt so.
    pub name: Word,
    /// Its type.
    pub ty: ModuleType<'a>,
}

/// A module expression.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    /// Its place.
    pub span: Span,
    /// Its form.
    pub kind: ModuleKind<'a>,
}

/// The forms of a module expression.
#[derive(Clone, Copy, Debug)]
pub enum ModuleKind<'a> {
    /// `M.N`
    Path(&'a ModulePath<'a>),
    /// `struct … end`
    Structure(&'a [Item<'a>]),
    /// `functor (X : S) -> M`, or `functor () -> M`.
    Functor(Option<&'a ModuleDeclaration<'a>>, &'a Module<'a>),
    /// `F (M)`, or `F ()`.
    Apply(&'a Module<'a>, Option<&'a Module<'a>>),
    /// `(M : S)`
    Constraint(&'a Module<'a>, &'a ModuleType<'a>),
    /// `(val e)`. `(val e : S)` is `(val (e : (module S)))`, and likewise with `:>`.
    Unpack(&'a Expression<'a>),
}

/// A written module type.
#[derive(Clone, Copy, Debug)]
pub struct ModuleType<'a> {
    /// Its place.
    pub span: Span,
    /// Its form.
    pub kind: ModuleTypeKind<'a>,
}

/// The forms of a written module type.
#[derive(Clone, Copy, Debug)]
pub enum ModuleTypeKind<'a> {
    /// `M.S`
    Name(LongName<'a>),
    /// `sig … end`
    Signature(&'a [Item<'a>]),
    /// `functor (X : S) -> T`, or `functor () -> T`. In `S -> T` the parameter is `_`.
    Functor(Option<&'a ModuleDeclaration<'a>>, &'a ModuleType<'a>),
    /// `S with … and …`
    With(&'a ModuleType<'a>, &'a [With<'a>]),
    /// `module type of M`
    Of(&'a Module<'a>),
    /// The `N` of `module M = N` in a signature.
    Alias(&'a ModulePath<'a>),
}

/// One constraint after `with`.
#[derive(Clone, Copy, Debug)]
pub struct With<'a> {
    /// The item that it constrains, with the modules that hold it: `M`, `N` and `t` for `M.N.t`.
    pub item: &'a [Word],
    /// Whether it has `:=`, which removes the item.
    pub is_destructive: bool,
    /// What the item becomes.
    pub kind: WithKind<'a>,
}

/// What a constraint makes of an item.
#[derive(Clone, Copy, Debug)]
pub enum WithKind<'a> {
    /// `type t = u`
    Type(&'a TypeDeclaration<'a>),
    /// `module M = N`
    Module(&'a ModulePath<'a>),
    /// `module type S = T`
    ModuleType(&'a ModuleType<'a>),
}
