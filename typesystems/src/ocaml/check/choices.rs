//! What the checker chose at each place of the current item. With the syntax, this is the checked tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::ocaml::Space;
use crate::ocaml::model::path::Path;
use crate::ocaml::model::signature::{Member, ValueId};
use crate::ocaml::model::template::{CellId, Template};
use crate::text::{Span, Symbol};

/// Each table is by the place of the thing chosen for. A place without an entry has an error.
#[derive(Default)]
pub(crate) struct Choices {
    /// What the last word of a name in an expression means.
    pub values: FxHashMap<Span, ValueChoice>,
    /// The value that a variable of a structure's `let`, or an `external`, defines.
    pub definitions: FxHashMap<Span, ValueId>,
    /// The last word of a constructor; a whole list `[a; b]` for its `::`; its last byte for its `[]`.
    pub constructors: FxHashMap<Span, Member>,
    /// The last word of a label.
    pub fields: FxHashMap<Span, FieldChoice>,
    /// The scheme of a string that is a format.
    pub formats: FxHashMap<Span, Template>,
    /// A written type in an expression or a pattern.
    pub annotations: FxHashMap<Span, AnnotationChoice>,
    /// The cell that stands for the `a` of `(type a)` in annotations.
    pub abstract_types: FxHashMap<Span, CellId>,
    /// An application whose function has labels: for each parameter up to the last that is given, what it gets.
    pub applications: FxHashMap<Span, Vec<Passed>>,
    /// `f @@ x` and `x |> f`, which are checked as `f x`: whether it is the second.
    pub pipes: FxHashMap<Span, bool>,
    /// The path of the type or the module that a word declares.
    pub paths: FxHashMap<Span, Path>,
    /// The types and modules of a structure, each with the path that it has inside.
    pub structures: FxHashMap<Span, Vec<(Space, Symbol, Path)>>,
    /// The first pattern of each `let` that keeps OCaml's types because the solver gave up.
    pub unimproved: FxHashSet<Span>,
    /// How many optional parameters an argument loses, since a function without them is expected.
    pub dropped_options: FxHashMap<Span, usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum ValueChoice {
    /// The variable that is bound there, within the same item. In `p | q` that is the one in `p`.
    Local(Span),
    /// A value that has left the graph, and its module unless it is one of an enclosing structure.
    Value(ValueId, Option<Path>),
}

#[derive(Clone, Copy)]
pub(crate) struct FieldChoice {
    /// The constructor that holds the inline record, or else any field of the record type.
    pub record: Member,
    pub is_inline: bool,
    pub position: u32,
}

#[derive(Clone)]
pub(crate) struct AnnotationChoice {
    pub template: Template,
    /// The named variables that are not quantified, with their numbers. The quantified ones come first,
    /// and any other is a `_`.
    pub named: Vec<(Symbol, u32)>,
}

/// What a parameter gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passed {
    /// The argument at this position.
    Argument(usize),
    /// The same, for an optional parameter: in `Some`.
    InSome(usize),
    /// Nothing, so that it takes its default.
    Default,
    /// Nothing yet: it stays a parameter of the result.
    Later,
}

impl Choices {
    pub fn clear(&mut self) {
        if !self.values.is_empty() || !self.definitions.is_empty() || !self.constructors.is_empty() {
            *self = Choices::default();
        }
    }
}

impl Checker<'_> {
    /// Notes a choice, if the options ask for them.
    #[inline]
    pub(super) fn choose(&mut self, note: impl FnOnce(&mut Choices)) {
        if self.options.keeps_choices && !self.modules.is_reading_unit() {
            note(&mut self.choices);
        }
    }
}
