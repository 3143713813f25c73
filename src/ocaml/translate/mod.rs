//! From OCaml's syntax to core ML, which is kept as the Blue terms that Table 2 maps it to:
//! names, `\`, application, `def`, `if`, annotations and typed constants.

mod constants;
mod declarations;
mod escapes;
mod expressions;
mod formats;
mod items;
mod library;
mod matching;
mod patterns;
mod recursive;
mod reexports;
mod scope;
mod types;
mod unpacking;
mod variance;

use blue_typesystems::blue::term::{Name, NameKind, Program, Term, TermId};
use blue_typesystems::notation::{Constructor, Variable};
use blue_typesystems::text::{Span, Symbol};
use blue_typesystems::{DEPTH_LIMIT, Settings, System, deep, infer};
use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use self::constants::Constants;
use self::declarations::Data;
use self::library::{Library, Primitive};
pub(crate) use self::recursive::{Paths, Recursive, paths_in_scope, synonym_of};
use self::scope::{Defining, Scope};
use super::old_parse;
use crate::text::{Parsed, SyntaxError, SyntaxErrorKind};

/// What reports need to know of an ML program beyond its terms.
#[derive(Clone, Default)]
pub(crate) struct Interface {
    /// The top-level values that no later one hides.
    pub exported: FxHashSet<Name>,
    /// The values that are `external`, with their primitives.
    pub externals: FxHashMap<Name, Span>,
    /// For a constant that stands for a construct: what to say of the place that it marks, when
    /// its argument has the wrong type. `{}` stands for the expected type.
    pub roles: FxHashMap<Name, &'static str>,
    /// The error behind each rejected constant.
    pub rejections: FxHashMap<Name, SyntaxErrorKind>,
    /// Whether a constructor or label belongs to several types.
    pub has_shared_names: bool,
    /// The members of every `let rec`.
    pub recursive: Vec<Recursive>,
    /// Under the value restriction: the rejected constant for a type that escapes its scope.
    escaping_type: Option<Name>,
}

/// Reads a file. With the program come its errors of scope.
pub(crate) fn read(text: &str, value_restriction: bool) -> Parsed<Lowered> {
    let (first, open_records) = lower(text, value_restriction, FxHashMap::default())?;
    if !value_restriction || open_records.is_empty() || !first.2.is_empty() {
        return Ok(first);
    }
    // Whether a record is a value depends on which of its fields are mutable, and so on its type.
    let choices = infer(&first.0, Settings::of(System::ForallB)).choices;
    let chosen = open_records.into_iter().filter_map(|head| Some((first.0.spans[head], *choices.get(&head)?)));
    Ok(lower(text, true, chosen.collect())?.0)
}

type Lowered = (Program, Interface, Vec<SyntaxError>);

/// Also gives the heads of the records that a type chooses.
fn lower(
    text: &str,
    value_restriction: bool,
    chosen_records: FxHashMap<Span, Constructor>,
) -> Parsed<(Lowered, Vec<TermId>)> {
    let (arena, mut program) = (Bump::new(), Program::default());
    let items = old_parse::structure(text, &mut program.symbols, &arena)?;
    // There is about a term for each node of the syntax, and room made now saves moving them later.
    let terms = arena.allocated_bytes() / 32;
    program.terms.reserve(terms);
    program.spans.reserve(terms);
    let mut lowering = Lowering { chosen_records, ..Lowering::new(text, program, &arena, value_restriction) };
    lowering.load_stdlib();
    lowering.structure(items);
    lowering.overload_strings();
    lowering.distinguish_hidden_types();
    lowering.interface.escaping_type = value_restriction.then(|| lowering.rejected(SyntaxErrorKind::EscapingType));
    let Lowering { program, mut interface, exports, mut errors, open_records, .. } = lowering;
    // What is not read may bind any name, so the errors after it cannot be trusted.
    if let Some(first) =
        errors.iter().position(|it| matches!(it.kind, SyntaxErrorKind::Unsupported(_) | SyntaxErrorKind::MissingModule))
    {
        errors.truncate(first + 1);
    }
    interface.exported = exports.into_values().collect();
    Ok(((program, interface, errors), open_records))
}

struct Lowering<'a> {
    text: &'a str,
    program: Program,
    arena: &'a Bump,
    value_restriction: bool,
    interface: Interface,
    errors: Vec<SyntaxError>,
    scope: Scope,
    library: Library<'a>,
    data: Data,
    constants: Constants<'a>,
    /// The path of the current module, as in `M.N.`
    prefix: String,
    /// The latest top-level value of each full name.
    exports: FxHashMap<Symbol, Name>,
    /// The named type variables of the current top-level item.
    unknowns: FxHashMap<Symbol, Variable>,
    /// The definitions whose types can have no generic variable.
    monomorphic: FxHashSet<Name>,
    defining: Vec<Defining>,
    /// Whether the expression so far may have an effect, in the sense of the value restriction.
    expansive: bool,
    /// The type of format strings, once the program has mentioned it.
    format: Option<Constructor>,
    /// The string literals that are expressions.
    strings: Vec<(TermId, Symbol)>,
    /// For [`paths_in_scope`]: the program as first read, and the paths to look up.
    inquiry: Option<(&'a Program, Paths)>,
    /// How many constructors and labels so far are left for a type to choose, and how many
    /// annotations may choose a format.
    open_choices: usize,
    /// The heads of the records that are left so, and the types that an earlier reading found for them.
    open_records: Vec<TermId>,
    chosen_records: FxHashMap<Span, Constructor>,
    depth: u32,
}

impl<'a> Lowering<'a> {
    fn new(text: &'a str, program: Program, arena: &'a Bump, value_restriction: bool) -> Lowering<'a> {
        Lowering {
            text,
            program,
            arena,
            value_restriction,
            interface: Interface::default(),
            errors: Vec::new(),
            scope: Scope::default(),
            library: Library::default(),
            data: Data::default(),
            constants: Constants::default(),
            prefix: String::new(),
            exports: FxHashMap::default(),
            unknowns: FxHashMap::default(),
            monomorphic: FxHashSet::default(),
            defining: Vec::new(),
            expansive: false,
            format: None,
            strings: Vec::new(),
            inquiry: None,
            open_choices: 0,
            open_records: Vec::new(),
            chosen_records: FxHashMap::default(),
            depth: 0,
        }
    }

    fn object(&mut self, what: SyntaxErrorKind, span: Span) {
        self.errors.push(*what.at(span));
    }

    /// Translates a second time what has had its errors.
    fn again<R>(&mut self, translate: impl FnOnce(&mut Self) -> R) -> R {
        let errors = self.errors.len();
        let result = translate(self);
        self.errors.truncate(errors);
        result
    }

    /// A term that fails with this type error when inference reaches it.
    fn reject(&mut self, what: SyntaxErrorKind, span: Span) -> TermId {
        let name = self.rejected(what);
        self.mention(name, span)
    }

    fn rejected(&mut self, what: SyntaxErrorKind) -> Name {
        let name = self.hidden_name("rejected", Span::default(), NameKind::Rejected);
        self.interface.rejections.insert(name, what);
        name
    }

    /// One level of a recursive translation.
    fn nested(&mut self, span: Span, translate: impl FnOnce(&mut Self) -> TermId) -> TermId {
        if self.depth >= DEPTH_LIMIT {
            self.object(SyntaxErrorKind::TooDeep, span);
            return self.primitive(Primitive::Any, span);
        }
        self.depth += 1;
        let term = deep(|| translate(self));
        self.depth -= 1;
        term
    }

    /// A name that the source does not have, and so cannot capture.
    fn hidden_name(&mut self, spelling: &str, span: Span, kind: NameKind) -> Name {
        let spelling = self.program.symbols.get_or_intern(spelling);
        self.program.name(spelling, span, kind)
    }

    /// `symbol` with the path of the current module.
    fn qualify(&mut self, symbol: Symbol) -> Symbol {
        if self.prefix.is_empty() {
            return symbol;
        }
        let full = format!("{}{}", self.prefix, self.program.text(symbol));
        self.program.symbols.get_or_intern(full)
    }

    fn mention(&mut self, name: Name, span: Span) -> TermId {
        self.program.term(Term::Name(name), span)
    }

    fn apply(&mut self, function: TermId, arguments: &[TermId], span: Span) -> TermId {
        let Some((&last, others)) = arguments.split_last() else { return function };
        let partial = others.iter().fold(function, |function, &argument| {
            let span = self.program.spans[function].to(self.program.spans[argument]);
            self.program.term(Term::Apply(function, argument), span)
        });
        self.program.term(Term::Apply(partial, last), span)
    }

    /// A primitive, standing at `marked`, applied to `arguments`.
    fn call(&mut self, primitive: Primitive, marked: Span, arguments: &[TermId], span: Span) -> TermId {
        let function = self.primitive(primitive, marked);
        self.apply(function, arguments, span)
    }
}
