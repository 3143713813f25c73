//! From the checked tree to core ML, which is kept as the Blue terms that Table 2 maps it to:
//! names, `\`, application, `def`, `if`, annotations and typed constants.
//!
//! The checker has resolved every name and chosen every constructor and label, so there is no scope
//! here. A definition with no image in core ML is *assumed*: it becomes a constant of its checked type.

mod bindings;
mod constants;
mod data;
mod expressions;
mod items;
mod matching;
mod patterns;
mod table2;
mod types;
mod unpacking;

use rustc_hash::{FxHashMap, FxHashSet};

use self::constants::{Constants, Primitive};
use self::items::Definitions;
use self::types::TypeTable;
use super::model::template::CellId;
use super::syntax::{Item, Word};
use super::{Checked, Checker};
use crate::blue::term::{Name, NameKind, Program, Term, TermId};
use crate::notation::Variable;
use crate::text::{Span, Symbol};
use crate::types::{TypeRef, Types};

/// A file as core ML.
#[derive(Clone, Default)]
pub struct Translation {
    /// Its definitions. Two names may have one spelling until [`Translation::make_self_contained`].
    pub program: Program,
    /// Whether it stands for the whole file. It does not if a construct has no constant, as a record
    /// with a missing field has none, or if a part that is not translated has an error.
    pub is_complete: bool,
    /// How many definitions it has translated.
    pub translated: usize,
    /// How many definitions it has assumed.
    pub assumed: usize,
    /// The first assumed definition that computes something, and is no function.
    pub first_assumed_computation: Option<Span>,
    /// The values of `Stdlib`, and the constants that stand for OCaml's constructs.
    pub built_ins: FxHashSet<Name>,
    /// The top-level definitions that the file names. The others hold expressions and parts of patterns.
    pub variables: FxHashSet<Name>,
    /// The definitions that are `external`.
    pub externals: FxHashSet<Name>,
    /// The checker's own schemes of the translated definitions that it lists, if its settings ask for detail.
    pub checked_schemes: FxHashMap<Name, TypeRef>,
    /// The nodes of those schemes, with the constructors of `program`.
    pub checked_types: Types,
    /// Whether the solver gave up on a translated definition, so that the checker kept OCaml's type for it.
    pub checker_gave_up: bool,
    /// The top-level values that no later one hides.
    exported: FxHashSet<Name>,
    /// The assumed values that get a `val` even if nothing uses them.
    declared: Vec<Name>,
}

/// Translates a file as it is checked: [`Translator::item`] after each [`Checker::item`], and
/// [`Translator::finish`] after [`Checker::finish`]. The checker must keep its choices.
#[derive(Default)]
pub struct Translator {
    program: Program,
    types: TypeTable,
    constants: Constants,
    definitions: Definitions,
}

impl Translator {
    /// Translates the item that `checker` has just checked.
    pub fn item(&mut self, checker: &mut Checker, item: &Item) {
        self.lowering(checker).item(item);
        checker.choices.structures.clear();
    }

    /// Ends the file, in which the checker has found `checked`.
    pub fn finish(mut self, checker: &mut Checker, checked: &Checked) -> Translation {
        let translation = self.lowering(checker).finish(checked);
        Translation { program: self.program, built_ins: self.constants.built_ins, ..translation }
    }

    fn lowering<'a, 'c>(&'a mut self, checker: &'a mut Checker<'c>) -> Lowering<'a, 'c> {
        let Translator { program, types, constants, definitions } = self;
        let mut lowering = Lowering {
            checker,
            program,
            types,
            constants,
            definitions,
            bound: FxHashMap::default(),
            monomorphic: FxHashSet::default(),
            unknowns: FxHashMap::default(),
            rigids: FxHashMap::default(),
            has_image: true,
            has_constants: true,
        };
        lowering.enter_initial_types();
        lowering
    }
}

/// The translation of one item.
struct Lowering<'a, 'c> {
    checker: &'a mut Checker<'c>,
    program: &'a mut Program,
    types: &'a mut TypeTable,
    constants: &'a mut Constants,
    definitions: &'a mut Definitions,
    /// The name of each variable, by the place of its binder.
    bound: FxHashMap<Span, Name>,
    /// The definitions whose types can have no generic variable.
    monomorphic: FxHashSet<Name>,
    /// The named type variables of the current top-level definition.
    unknowns: FxHashMap<Symbol, Variable>,
    /// The variable of each `(type a)`.
    rigids: FxHashMap<CellId, Variable>,
    /// Whether the current top-level definition is core ML so far.
    has_image: bool,
    /// Whether each of its constructs so far has a constant.
    has_constants: bool,
}

impl Lowering<'_, '_> {
    /// Stands for a construct that core ML lacks.
    fn no_image(&mut self, span: Span) -> TermId {
        self.has_image = false;
        self.primitive(Primitive::Rejected, span)
    }

    /// Stands for a construct that an error has left without a constant.
    fn no_constant(&mut self, span: Span) -> TermId {
        self.has_constants = false;
        self.primitive(Primitive::Rejected, span)
    }

    /// The program's symbol for one of the checker's.
    fn spelling(&mut self, symbol: Symbol) -> Symbol {
        self.program.symbols.get_or_intern(self.checker.text(symbol))
    }

    fn name(&mut self, word: Word, kind: NameKind) -> Name {
        let spelling = self.spelling(word.symbol);
        self.program.name(spelling, word.span, kind)
    }

    /// A name for the variable that `word` binds.
    fn bind(&mut self, word: Word, kind: NameKind) -> Name {
        let name = self.name(word, kind);
        self.bound.insert(word.span, name);
        name
    }

    /// A name that the source does not have, and so cannot capture.
    fn hidden_name(&mut self, spelling: &str, span: Span, kind: NameKind) -> Name {
        let spelling = self.program.symbols.get_or_intern(spelling);
        self.program.name(spelling, span, kind)
    }

    fn mention(&mut self, name: Name, span: Span) -> TermId {
        self.has_image &= !self.constants.beyond_core_ml.contains(&name);
        self.program.term(Term::Name(name), span)
    }

    fn apply(&mut self, function: TermId, arguments: &[TermId], span: Span) -> TermId {
        arguments.iter().fold(function, |function, &argument| self.program.term(Term::Apply(function, argument), span))
    }

    fn call(&mut self, primitive: Primitive, arguments: &[TermId], span: Span) -> TermId {
        let function = self.primitive(primitive, span);
        self.apply(function, arguments, span)
    }
}
