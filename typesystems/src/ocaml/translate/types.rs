//! From the checker's templates to the written types of Blue.
//!
//! A type that core ML lacks, such as a polymorphic variant or an arrow with a label, becomes a
//! *stand-in*: an abstract constructor. It does not unify as the real type does, so it appears only
//! in the `val` of a value that no translated definition uses.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::constants::Primitive;
use crate::blue::term::{Binding, NameKind, Term, TermId};
use crate::deep;
use crate::notation::{Constructor, ConstructorInfo, Meaning, Scheme, TypeId, Variable, Written};
use crate::ocaml::Space;
use crate::ocaml::check::choices::AnnotationChoice;
use crate::ocaml::model::path::{ARROW, PREDEFINED, Path, PathKind, STDLIB, TUPLE};
use crate::ocaml::model::signature::{Declaration, Kind};
use crate::ocaml::model::template::{CellId, Entry, Op, Template, Variant};
use crate::ocaml::syntax::{Annotation, Arguments, Definition, Type, TypeDeclaration, Word};
use crate::ocaml::write::through_stdlib;
use crate::text::{Span, Symbol};

/// Blue has no way to write a shared part once. Those of one type may unfold to so many nodes.
const MOST_UNFOLDED: usize = 1 << 16;

/// The types that are in scope from the start, in the order in which a translation declares them.
const INITIAL_TYPES: [(&str, &str); 2] = [
    (PREDEFINED, "char float bytes int32 int64 nativeint exn array lazy_t list option"),
    (STDLIB, "fpclass in_channel out_channel open_flag ref result format6 format4 format"),
];

#[derive(Default)]
pub(super) struct TypeTable {
    constructors: FxHashMap<Path, Constructor>,
    /// The constructors that no path names, by spelling and arity.
    made_up: FxHashMap<(String, usize), Constructor>,
    /// The type of each inline record, by the type and the name of its constructor.
    inline_records: FxHashMap<(Constructor, Symbol), Constructor>,
    stand_ins: FxHashSet<Constructor>,
    /// The path that a member of a translated structure has within it. Outside it has another.
    inner_paths: FxHashMap<PathKind, Path>,
}

/// What the variables of some templates stand for.
pub(super) struct Variables {
    /// By number: a type, and how many nodes it unfolds to.
    numbered: FxHashMap<u32, (TypeId, usize)>,
    cells: FxHashMap<CellId, TypeId>,
    /// What any other variable is.
    others: Meaning,
    /// Each `t as 'a` whose `'a` was already there, and so must equal `t`.
    equations: Vec<[TypeId; 2]>,
}

impl Variables {
    pub fn new(others: Meaning) -> Variables {
        Variables::of(&[], others)
    }

    /// With these types for the first numbers.
    pub fn of(first: &[TypeId], others: Meaning) -> Variables {
        let numbered = (0..).zip(first.iter().map(|&ty| (ty, 1))).collect();
        Variables { numbered, cells: FxHashMap::default(), others, equations: Vec::new() }
    }

    /// The types of the numbers below `count`.
    pub fn first(&self, count: usize) -> Vec<TypeId> {
        (0..count as u32).filter_map(|number| Some(self.numbered.get(&number)?.0)).collect()
    }
}

impl Lowering<'_, '_> {
    pub(super) fn enter_initial_types(&mut self) {
        if !self.types.constructors.is_empty() {
            return;
        }
        self.types.constructors.extend([(ARROW, Constructor::ARROW), (TUPLE, Constructor::TUPLE)]);
        for base in [Constructor::INT, Constructor::BOOL, Constructor::STRING, Constructor::UNIT] {
            let path = self.library_type(PREDEFINED, &self.type_spelling(base));
            self.types.constructors.insert(path, base);
        }
        for (unit, names) in INITIAL_TYPES {
            for name in names.split(' ') {
                let path = self.library_type(unit, name);
                self.constructor(path);
            }
        }
    }

    fn library_type(&mut self, unit: &str, name: &str) -> Path {
        let [unit, name] = [unit, name].map(|text| self.checker.symbols().get_or_intern(text));
        let paths = &mut self.checker.tables.paths;
        let unit = paths.intern(PathKind::Unit { name: unit, is_library: true });
        paths.member(unit, Space::Type, name)
    }

    /// One of the compiler's own types, whatever the program calls by its name.
    pub(super) fn predefined(&mut self, name: &str, arguments: &[TypeId]) -> TypeId {
        let path = self.library_type(PREDEFINED, name);
        let constructor = self.constructor(path);
        self.applied(constructor, arguments)
    }

    pub(super) fn applied(&mut self, constructor: Constructor, arguments: &[TypeId]) -> TypeId {
        self.program.notation.add(Written::Apply(constructor, arguments.into()), None)
    }

    pub(super) fn variable_type(&mut self, variable: Variable) -> TypeId {
        self.program.notation.add(Written::Variable(variable), None)
    }

    fn variable(&mut self, spelling: &str, meaning: Meaning) -> Variable {
        let spelling = self.program.symbols.get_or_intern(spelling);
        self.program.notation.variable(spelling, Span::default(), meaning)
    }

    fn letter(&mut self, number: u32, meaning: Meaning) -> Variable {
        let letter = char::from(b'a' + (number % 26) as u8);
        match (meaning, number) {
            (Meaning::Anonymous, _) => self.variable("_", meaning),
            (_, ..26) => self.variable(&letter.to_string(), meaning),
            _ => self.variable(&format!("{letter}{number}"), meaning),
        }
    }

    /// A new variable: `'a` for the number 0, and so on.
    pub(super) fn lettered(&mut self, number: u32, meaning: Meaning) -> TypeId {
        let variable = self.letter(number, meaning);
        self.variable_type(variable)
    }

    pub(super) fn type_spelling(&self, constructor: Constructor) -> String {
        self.program.text(self.program.notation.constructors[constructor].spelling).to_owned()
    }

    /// The parameters of a constructor as the first variables, and the constructor applied to them.
    pub(super) fn own_parameters(&mut self, constructor: Constructor) -> (Variables, TypeId) {
        let parameters = self.program.notation.constructors[constructor].parameters.clone();
        let parameters: Vec<TypeId> = parameters.into_iter().map(|parameter| self.variable_type(parameter)).collect();
        (Variables::of(&parameters, Meaning::Parameter), self.applied(constructor, &parameters))
    }

    /// The constructor at the head of a type, once abbreviations are expanded.
    pub(super) fn original(&self, mut constructor: Constructor) -> Constructor {
        let notation = &self.program.notation;
        while let Some(expansion) = notation.constructors[constructor].expansion
            && let Written::Apply(inner, _) = notation.types[expansion]
        {
            constructor = inner;
        }
        constructor
    }

    pub(super) fn is_extensible(&mut self, path: Path) -> bool {
        self.declaration(path).is_some_and(|it| matches!(it.kind, Kind::Extensible))
    }

    /// Whether a type has no stand-in.
    pub(super) fn is_core_ml(&self, ty: TypeId) -> bool {
        let mut is_core_ml = true;
        self.program.notation.for_each_within(ty, |part| {
            is_core_ml &= !matches!(part, Written::Apply(constructor, _) if self.types.stand_ins.contains(constructor));
        });
        is_core_ml
    }

    fn new_constructor(&mut self, spelling: &str, arity: usize) -> Constructor {
        let parameters = (0..arity as u32).map(|number| self.letter(number, Meaning::Parameter)).collect();
        let spelling = self.program.symbols.get_or_intern(spelling);
        self.program.notation.constructors.push(ConstructorInfo { spelling, parameters, expansion: None, span: None })
    }

    fn stand_in(&mut self, spelling: String, arguments: &[TypeId]) -> TypeId {
        let key = (spelling, arguments.len());
        let constructor = self.types.made_up.get(&key).copied().unwrap_or_else(|| self.new_constructor(&key.0, key.1));
        self.types.made_up.insert(key, constructor);
        self.types.stand_ins.insert(constructor);
        self.applied(constructor, arguments)
    }

    /// The constructor of a declared type.
    pub(super) fn constructor(&mut self, path: Path) -> Constructor {
        if let Some(&constructor) = self.types.constructors.get(&path) {
            return constructor;
        }
        let normal = self.checker.with_normal_parts(path);
        let normal = self.inner_path(normal);
        let normal = self.internal_synonym(normal).unwrap_or(normal);
        let constructor = self.types.constructors.get(&normal).copied().unwrap_or_else(|| {
            let constructor = self.enter_type(normal);
            deep(|| self.define_type(normal, constructor));
            constructor
        });
        self.types.constructors.insert(path, constructor);
        constructor
    }

    /// What a type stands for that is only the library's second name for it, and would read as noise.
    fn internal_synonym(&mut self, path: Path) -> Option<Path> {
        let declaration = self.declaration(path).filter(|_| self.checker.tables.paths.is_library(path))?;
        let meant = self.checker.templates.as_applied(declaration.manifest?, declaration.arity())?;
        let text = self.checker.path_text(path);
        let is_noise = text.starts_with("Camlinternal") || text == self.checker.path_text(meant);
        is_noise.then(|| self.checker.with_normal_parts(meant))
    }

    fn declaration(&mut self, path: Path) -> Option<Rc<Declaration>> {
        self.checker.declaration(path).map(|id| self.checker.declarations[id].clone())
    }

    /// Notes that the structure at `span` has become `module`, so that each of its types is one constructor.
    pub(super) fn leave_structure(&mut self, span: Span, module: Path) {
        for (space, name, path) in self.checker.choices.structures.remove(&span).unwrap_or_default() {
            self.types.inner_paths.insert(PathKind::Member(module, space, name), path);
        }
    }

    fn inner_path(&mut self, path: Path) -> Path {
        let kind = deep(|| match self.checker.tables.paths[path].kind {
            PathKind::Member(module, space, name) => Some(PathKind::Member(self.inner_path(module), space, name)),
            PathKind::Apply(functor, argument) => {
                Some(PathKind::Apply(self.inner_path(functor), self.inner_path(argument)))
            }
            _ => None,
        });
        let Some(kind) = kind else { return path };
        self.types.inner_paths.get(&kind).copied().unwrap_or_else(|| self.checker.tables.paths.intern(kind))
    }

    /// Gives each type of the library whose name the program takes for its own a path that OCaml reads.
    pub(super) fn tell_types_apart(&mut self) {
        let constructors = &mut self.program.notation.constructors;
        let taken: FxHashSet<Symbol> =
            constructors.iter().filter(|it| it.span.is_some()).map(|it| it.spelling).collect();
        for (&path, &constructor) in &self.types.constructors {
            let info = &mut constructors[constructor];
            if self.checker.tables.paths.is_library(path) && taken.contains(&info.spelling) {
                let spelling = through_stdlib(self.program.symbols.resolve(&info.spelling));
                info.spelling = self.program.symbols.get_or_intern(spelling);
            }
        }
    }

    /// A type is a stand-in until it is defined, so an abbreviation that leads back to it is one too.
    fn enter_type(&mut self, path: Path) -> Constructor {
        let arity = self.declaration(path).map_or(0, |declaration| declaration.arity());
        let constructor = self.new_constructor(&self.checker.path_text(path), arity);
        self.types.constructors.insert(path, constructor);
        self.types.stand_ins.insert(constructor);
        constructor
    }

    fn define_type(&mut self, path: Path, constructor: Constructor) {
        let Some(declaration) = self.declaration(path) else { return };
        if !declaration.constraints.is_empty() {
            return;
        }
        if let Some(manifest) = declaration.manifest.filter(|_| !declaration.is_private_abbreviation()) {
            let (mut variables, _) = self.own_parameters(constructor);
            let expansion = self.written(manifest, &mut variables);
            if !self.is_core_ml(expansion) || !variables.equations.is_empty() {
                return;
            }
            self.program.notation.constructors[constructor].expansion = Some(expansion);
        }
        self.types.stand_ins.remove(&constructor);
    }

    /// Gives a type that the file declares a `type` item, with the parameters as they are written.
    pub(super) fn declare_type(&mut self, declaration: &TypeDeclaration) {
        let Some(&path) = self.checker.choices.paths.get(&declaration.name.span) else { return };
        let constructor = self.constructor(path);
        let info = &mut self.program.notation.constructors[constructor];
        info.span = Some(declaration.name.span);
        for (position, (variable, written)) in
            info.parameters.clone().into_iter().zip(declaration.parameters).enumerate()
        {
            self.program.notation.variables[variable].spelling = match self.checker.text(written.name.symbol) {
                "_" => self.program.symbols.get_or_intern(format!("any{position}")),
                name => self.program.symbols.get_or_intern(name),
            };
        }
        let Definition::Variant(variants) = declaration.definition else { return };
        for variant in variants.iter().filter(|variant| matches!(variant.arguments, Arguments::Record(_))) {
            let record = self.inline_record(constructor, variant.name.symbol);
            self.program.notation.constructors[record].span = Some(variant.name.span);
        }
    }

    /// An inline record is a type of its own, with the parameters of its constructor's type.
    pub(super) fn inline_record(&mut self, owner: Constructor, constructor: Symbol) -> Constructor {
        let owner = self.original(owner);
        if let Some(&record) = self.types.inline_records.get(&(owner, constructor)) {
            return record;
        }
        let spelling = format!("{}.{}", self.type_spelling(owner), self.checker.text(constructor));
        let spelling = self.program.symbols.get_or_intern(spelling);
        let constructors = &mut self.program.notation.constructors;
        let record = constructors.push(ConstructorInfo { spelling, span: None, ..constructors[owner].clone() });
        self.types.inline_records.insert((owner, constructor), record);
        record
    }

    /// A template as a written type.
    pub(super) fn written(&mut self, template: Template, variables: &mut Variables) -> TypeId {
        // Each type, and how many nodes it unfolds to.
        let mut stack: Vec<(TypeId, usize)> = Vec::new();
        let mut unfolded = 0;
        for position in template.range() {
            let op = self.checker.templates.ops[position];
            let operands = stack.drain(stack.len() - self.checker.templates.arity(op)..);
            let (parts, sizes): (Vec<TypeId>, Vec<usize>) = operands.unzip();
            let size = sizes.iter().sum::<usize>() + 1;
            stack.push(match op {
                Op::Variable(number) => {
                    let new = || (self.lettered(number, variables.others), 1);
                    let (ty, size) = *variables.numbered.entry(number).or_insert_with(new);
                    unfolded += size - 1;
                    let is_too_large = size > 1 && unfolded > MOST_UNFOLDED;
                    if is_too_large { (self.stand_in("too_large".to_owned(), &[]), 1) } else { (ty, size) }
                }
                Op::Name(number) => {
                    let named = *variables.numbered.entry(number).or_insert((parts[0], sizes[0]));
                    if named.0 != parts[0] {
                        variables.equations.push([parts[0], named.0]);
                    }
                    named
                }
                Op::Cell(cell) => (self.cell(cell, variables), 1),
                Op::Apply(path, _) => (self.application_of(path, &parts), size),
                Op::Variant(variant) => {
                    let spelling = self.variant_spelling(&self.checker.templates.variants[variant]);
                    (self.stand_in(spelling, &parts), size)
                }
            });
        }
        stack.pop().map_or_else(|| self.applied(Constructor::UNIT, &[]), |(ty, _)| ty)
    }

    fn application_of(&mut self, path: Path, arguments: &[TypeId]) -> TypeId {
        let text = |this: &Self| this.checker.path_text(path);
        match self.checker.tables.paths[path].kind {
            PathKind::Arrow(_) if path != ARROW => self.stand_in(text(self), arguments),
            PathKind::NoArgument => self.applied(Constructor::UNIT, &[]),
            PathKind::Package(..) => self.stand_in(format!("(module {})", text(self)), arguments),
            _ => {
                let constructor = self.constructor(path);
                let arity = self.program.notation.constructors[constructor].parameters.len();
                // Only an error leaves a type with other arguments than its declaration has.
                if arity == arguments.len() || constructor == Constructor::TUPLE {
                    self.applied(constructor, arguments)
                } else {
                    self.stand_in(text(self), arguments)
                }
            }
        }
    }

    /// In an annotation a cell is the `a` of `(type a)`. In a value's scheme it is a weak variable,
    /// and Blue may generalise that.
    fn cell(&mut self, cell: CellId, variables: &mut Variables) -> TypeId {
        match (variables.others, self.rigids.get(&cell)) {
            (Meaning::Anonymous, Some(&rigid)) => self.variable_type(rigid),
            (Meaning::Quantified, _) => *variables.cells.entry(cell).or_insert_with(|| {
                let variable = self.variable("weak", Meaning::Quantified);
                self.variable_type(variable)
            }),
            _ => self.stand_in("local".to_owned(), &[]),
        }
    }

    /// `[> A | B of _ ]`
    fn variant_spelling(&self, variant: &Variant) -> String {
        let entry = |entry: &Entry| match *entry {
            Entry::Tag(tag, 0) => self.checker.text(tag).to_owned(),
            Entry::Tag(tag, _) => format!("{} of _", self.checker.text(tag)),
            Entry::Inherit => "_".to_owned(),
        };
        let bound = match (variant.is_open, &variant.required) {
            (true, _) => ">",
            (_, Some(_)) => "<",
            _ => "",
        };
        format!("[{bound} {} ]", variant.entries.iter().map(entry).collect::<Vec<_>>().join(" | "))
    }

    /// The variable for the `a` of `(type a)`. Its spelling keeps it apart from an `'a`.
    pub(super) fn abstract_type(&mut self, word: Word) -> Variable {
        let variable = self.variable(&format!("type_{}", self.checker.text(word.symbol)), Meaning::Abstract);
        self.rigids.extend(self.checker.choices.abstract_types.get(&word.span).map(|&cell| (cell, variable)));
        variable
    }

    /// The type that is written at a place, with these for its quantified variables; and
    /// the equations that its aliases state.
    fn annotation(&mut self, span: Span, quantified: &[Variable]) -> Option<(TypeId, Vec<[TypeId; 2]>)> {
        let choice = self.checker.choices.annotations.get(&span)?.clone();
        let quantified: Vec<TypeId> = quantified.iter().map(|&variable| self.variable_type(variable)).collect();
        let mut variables = Variables::of(&quantified, Meaning::Anonymous);
        for (symbol, number) in choice.named {
            let spelling = self.spelling(symbol);
            let new = || self.program.notation.variable(spelling, span, Meaning::Unknown);
            let unknown = *self.unknowns.entry(symbol).or_insert_with(new);
            variables.numbered.insert(number, (self.variable_type(unknown), 1));
        }
        let written = self.written(choice.template, &mut variables);
        self.has_image &= variables.equations.iter().flatten().chain([&written]).all(|&ty| self.is_core_ml(ty));
        Some((written, variables.equations))
    }

    /// An annotation that a binder can carry, which is one without an alias.
    pub(super) fn plain_annotation(&mut self, ty: &Type) -> Option<TypeId> {
        let (written, equations) = self.annotation(ty.span, &[])?;
        equations.is_empty().then_some(written)
    }

    /// `(term : ty)`. Blue's `as` makes only recursive types, so each `t as 'a` becomes
    /// `def alias = ((any : t) : 'a)`.
    pub(super) fn annotated(&mut self, term: TermId, ty: &Type, span: Span) -> TermId {
        let Some((written, equations)) = self.annotation(ty.span, &[]) else { return self.no_constant(span) };
        let whole = self.program.term(Term::Annotated(term, written), span);
        equations.into_iter().rev().fold(whole, |body, sides| {
            let any = self.primitive(Primitive::Any, span);
            let both = sides.into_iter().fold(any, |term, side| self.program.term(Term::Annotated(term, side), span));
            let name = self.hidden_name("alias", span, NameKind::Defined);
            let definition = self.program.bind([Binding::plain(name, span, both)]);
            self.program.term(Term::Define(definition, body), span)
        })
    }

    /// `'a. t` or `type a. t`
    pub(super) fn scheme(&mut self, annotation: &Annotation) -> Option<Scheme> {
        let prefix = if annotation.locally_abstract { "type_" } else { "" };
        let quantify =
            |word: &Word| self.variable(&format!("{prefix}{}", self.checker.text(word.symbol)), Meaning::Quantified);
        let quantified: Vec<Variable> = annotation.quantified.iter().map(quantify).collect();
        let choice = self.checker.choices.annotations.get_mut(&annotation.span);
        // An alias may hold a quantified variable, so here its name is only short for its type.
        if let Some(AnnotationChoice { template, named, .. }) = choice {
            let ops = self.checker.templates.get(*template);
            named.retain(|&(_, number)| !ops.contains(&Op::Name(number)));
        }
        let Some((body, equations)) = self.annotation(annotation.span, &quantified) else {
            self.has_constants = false;
            return None;
        };
        self.has_image &= equations.is_empty();
        let notation = &self.program.notation;
        let is_inferred =
            |it: Variable| matches!(notation.variables[it].meaning, Meaning::Unknown | Meaning::Anonymous);
        Some(Scheme { body, generic: true, partial: notation.variables_of(body).into_iter().any(is_inferred) })
    }
}
