//! Blue processes, stored in arenas, and the lines of a semi-unification problem. The rules and the verifier both read them.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxBuildHasher;

use crate::notation::{Notation, Scheme, TypeId, Variable};
pub use crate::text::{Name, Span, Symbol, Symbols};

define_index_type! {
    /// A process in a [`Program`].
    pub struct TermId = u32;
}

define_index_type! {
    /// One `u = P` of a declaration or a `def`.
    pub struct BindingId = u32;
}

/// A process.
#[derive(Clone, Copy, Debug)]
pub enum Term {
    /// A use of a variable, a reference or a constant.
    Name(Name),
    /// `1`
    Integer(i64),
    /// `true`, `false`
    Boolean(bool),
    /// `"text"`
    String(Symbol),
    /// `()`
    Unit,
    /// `\x. P`
    Lambda(Name, TermId),
    /// `P Q`
    Apply(TermId, TermId),
    /// `P | Q`
    Parallel(TermId, TermId),
    /// `P (+) Q`
    Choice(TermId, TermId),
    /// `new u. P`
    New(Name, TermId),
    /// `<u <= P>`, or a pair declaration.
    Declare(Bindings),
    /// `def u = P, v = Q in R`
    Define(Bindings, TermId),
    /// `if P then Q else R`
    If(TermId, TermId, TermId),
    /// `[]`
    EmptyRecord,
    /// `[P, l = Q]`
    Extend(TermId, Symbol, TermId),
    /// `P.l`
    Select(TermId, Symbol),
    /// `reply P`
    Reply(TermId),
    /// `set x = P in Q`
    Set(Name, TermId, TermId),
    /// `(P : t)`
    Annotated(TermId, TypeId),
    /// `forall 'a. P`: within `P` the variable is rigid, and outside it can be any type.
    Forall(Variable, TermId),
}

/// What a name is, which decides whether it may be declared and generalised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// Bound by `\` or `set`.
    Variable,
    /// A reference bound by `new`.
    Restricted,
    /// A reference bound by `def` or `rec`.
    Defined,
    /// A reference with no binder. It has a scheme if a `val` gives one.
    Free,
    /// A built-in with a scheme.
    Constant,
}

/// All that is known of a name before inference.
#[derive(Clone, Copy, Debug)]
pub struct NameInfo {
    /// How the user wrote it.
    pub spelling: Symbol,
    /// Its binder, or the first occurrence of a free name.
    pub span: Span,
    /// What binds it.
    pub kind: NameKind,
    /// The type written at its binder.
    pub annotation: Option<Scheme>,
}

impl NameInfo {
    /// Whether an annotation gives the name's whole scheme.
    pub fn is_given(&self) -> bool {
        self.annotation.is_some_and(|scheme| !scheme.partial)
    }
}

/// `u = P` or `u <= P`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The declared name.
    pub name: Name,
    /// Where that name stands.
    pub span: Span,
    /// The scheme written on a declaration. That of a `def` belongs to its name.
    pub annotation: Option<Scheme>,
    /// `=` serves any number of messages, `<=` one.
    pub replicated: bool,
    /// The declared process.
    pub body: TermId,
}

impl Binding {
    /// `name = body`
    pub fn plain(name: Name, span: Span, body: TermId) -> Binding {
        Binding { name, span, annotation: None, replicated: true, body }
    }
}

/// A run of consecutive bindings.
#[derive(Clone, Copy, Debug)]
pub struct Bindings {
    start: u32,
    end: u32,
}

impl Bindings {
    /// The bindings, in source order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = BindingId> + ExactSizeIterator + Clone {
        (self.start..self.end).map(BindingId::from_raw)
    }
}

/// A top-level `def`.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    /// Its members.
    pub bindings: Bindings,
    /// Whether its annotations name unknown types, which all members then share.
    pub shares_unknowns: bool,
}

/// `Γ ⊢ P : τ`. The process of its program is `(P : τ)`.
#[derive(Clone, Debug)]
pub struct Judgement {
    /// The names of Γ, in increasing order. Each is a free name with its scheme.
    pub context: Vec<Name>,
    /// `P`
    pub process: TermId,
    /// `τ`
    pub claim: Scheme,
    /// Where the whole stands.
    pub span: Span,
}

/// Pairs of written types, whose variables are unknowns.
#[derive(Clone, Debug)]
pub struct Constraint {
    /// Any term of the program: messages point at its span.
    pub place: TermId,
    /// One substitution maps each left side to its right side, unless these are equations.
    pub sides: Vec<(TypeId, TypeId)>,
    /// The number by which events name the substitution; `None` if the sides must be equal.
    pub substitution: Option<usize>,
}

/// A whole file.
#[derive(Clone)]
pub struct Program {
    /// Spellings, labels and strings.
    pub symbols: Symbols,
    /// Every process.
    pub terms: IndexVec<TermId, Term>,
    /// Where each process stands.
    pub spans: IndexVec<TermId, Span>,
    /// Every name.
    pub names: IndexVec<Name, NameInfo>,
    /// Every binding.
    pub bindings: IndexVec<BindingId, Binding>,
    /// The types that the program writes down.
    pub notation: Notation,
    /// The free references that occur, or that a `val` introduces.
    pub free: Vec<Name>,
    /// The top-level definitions, in order.
    pub groups: Vec<Group>,
    /// The process after them.
    pub process: Option<TermId>,
    /// The judgement that the process was written as, if it was.
    pub judgement: Option<Judgement>,
}

impl Default for Program {
    fn default() -> Program {
        let mut symbols = Symbols::with_hasher(FxBuildHasher);
        Program {
            notation: Notation::new(&mut symbols),
            symbols,
            terms: IndexVec::new(),
            spans: IndexVec::new(),
            names: IndexVec::new(),
            bindings: IndexVec::new(),
            free: Vec::new(),
            groups: Vec::new(),
            process: None,
            judgement: None,
        }
    }
}

impl Program {
    /// Adds a process.
    pub fn term(&mut self, term: Term, span: Span) -> TermId {
        self.spans.push(span);
        self.terms.push(term)
    }

    /// Adds a name without an annotation.
    pub fn name(&mut self, spelling: Symbol, span: Span, kind: NameKind) -> Name {
        self.names.push(NameInfo { spelling, span, kind, annotation: None })
    }

    /// Adds a run of bindings.
    pub fn bind(&mut self, bindings: impl IntoIterator<Item = Binding>) -> Bindings {
        let start = self.bindings.next_idx().raw();
        self.bindings.extend(bindings);
        Bindings { start, end: self.bindings.next_idx().raw() }
    }

    /// The text of a symbol.
    pub fn text(&self, symbol: Symbol) -> &str {
        self.symbols.resolve(&symbol)
    }

    /// How the user wrote a name.
    pub fn spelling(&self, name: Name) -> &str {
        self.text(self.names[name].spelling)
    }

    /// The bindings of the top-level definitions, in order.
    pub fn definitions(&self) -> impl Iterator<Item = BindingId> {
        self.groups.iter().flat_map(|group| group.bindings.iter())
    }

    /// The declarations of variables, which only ⊢B and weak references allow.
    pub fn variable_declarations(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().filter(|binding| self.names[binding.name].kind == NameKind::Variable)
    }

    /// Whether a name is in the context of a judgement.
    pub fn is_hypothesis(&self, name: Name) -> bool {
        self.judgement.as_ref().is_some_and(|judgement| judgement.context.binary_search(&name).is_ok())
    }

    /// Whether a name has a `val` with a generic variable.
    pub fn is_generic_val(&self, name: Name) -> bool {
        self.names[name].kind == NameKind::Free && self.names[name].annotation.is_some_and(|scheme| scheme.generic)
    }

    /// Whether a generic `val` might be passed for a declared variable, as there is one of each.
    pub fn may_declare_generic_val(&self) -> bool {
        self.free.iter().any(|&name| self.is_generic_val(name)) && self.variable_declarations().next().is_some()
    }

    /// Calls `visit` on each direct part of `term`, left to right, with the binding whose body it is.
    pub fn for_each_part(&self, term: TermId, mut visit: impl FnMut(TermId, Option<BindingId>)) {
        let term = self.terms[term];
        if let Term::Declare(bindings) | Term::Define(bindings, _) = term {
            bindings.iter().for_each(|binding| visit(self.bindings[binding].body, Some(binding)));
        }
        let parts: &[TermId] = match term {
            Term::Name(_) | Term::Integer(_) | Term::Boolean(_) | Term::String(_) => &[],
            Term::Unit | Term::EmptyRecord | Term::Declare(_) => &[],
            Term::Forall(_, only) => &[only],
            Term::Lambda(_, only) | Term::New(_, only) | Term::Define(_, only) => &[only],
            Term::Select(only, _) | Term::Reply(only) | Term::Annotated(only, _) => &[only],
            Term::Apply(left, right) | Term::Parallel(left, right) => &[left, right],
            Term::Choice(left, right) | Term::Extend(left, _, right) => &[left, right],
            Term::Set(_, left, right) => &[left, right],
            Term::If(condition, yes, no) => &[condition, yes, no],
        };
        parts.iter().for_each(|&part| visit(part, None));
    }
}
