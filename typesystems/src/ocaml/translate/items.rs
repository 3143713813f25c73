//! The items of a structure: which definitions are translated, and which are assumed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Variables;
use super::{Lowering, Translation};
use crate::blue::term::{Binding, Bindings, Group, Name, NameKind};
use crate::deep;
use crate::notation::Meaning;
use crate::ocaml::Checked;
use crate::ocaml::error::{Error, ErrorKind, Severity};
use crate::ocaml::model::path::Path;
use crate::ocaml::model::signature::ValueId;
use crate::ocaml::recursion::is_function;
use crate::ocaml::syntax::{
    Expression, ExtensionConstructor, Item, ItemKind, Let, LetBinding, ModuleKind, ModulePath, PatternKind, Word,
};
use crate::text::{Span, Symbol};
use crate::types::Shape;

/// What is known of the file's top-level definitions so far.
#[derive(Default)]
pub(super) struct Definitions {
    /// All of the translation but its program and its constants.
    translation: Translation,
    /// The path of the current module, as in `M.N.`
    prefix: String,
    by_value: FxHashMap<ValueId, Name>,
    /// The latest of each full name.
    by_spelling: FxHashMap<String, Name>,
    /// The names made up for expressions.
    expressions: FxHashMap<Span, Name>,
    /// The module of the latest extension constructor of each name, as a prefix.
    extensions: FxHashMap<Symbol, String>,
    /// The places of the translated items, in order.
    translated_items: Vec<Span>,
    lacks_a_constant: bool,
}

/// How many definitions a binding counts as: its variables, or one if it has none.
fn count(binding: &LetBinding) -> usize {
    variables(binding).len().max(1)
}

/// The variables that a binding defines, each by its first binder.
fn variables(binding: &LetBinding) -> Vec<Word> {
    let (mut words, mut seen) = (Vec::new(), FxHashSet::default());
    binding.pattern.for_each_within(|pattern| {
        if let PatternKind::Variable(word) | PatternKind::Alias(_, word) = pattern.kind
            && seen.insert(word.symbol)
        {
            words.push(word);
        }
    });
    words
}

/// Whether core ML has the rule that an error breaks, or the limit that it meets.
fn is_of_core_ml(error: &Error) -> bool {
    matches!(error.kind, ErrorKind::Clash(_) | ErrorKind::Growth(_) | ErrorKind::Cyclic)
        || error.kind.severity() == Severity::Unknown
}

impl Lowering<'_, '_> {
    pub(super) fn item(&mut self, item: &Item) {
        (self.has_image, self.has_constants) = (true, true);
        self.unknowns.clear();
        match item.kind {
            ItemKind::Let(group) => self.top_level_let(&group, item.span),
            ItemKind::Expression(expression) => self.top_level_expression(expression, item.span),
            ItemKind::External(word, ..) => self.external(word, item.span),
            ItemKind::Types { declarations, .. } => declarations.iter().for_each(|it| self.declare_type(it)),
            ItemKind::Exception(constructor) => self.declare_extensions(&[*constructor]),
            ItemKind::Extension(extension) => self.declare_extensions(extension.constructors),
            ItemKind::Module(binding) => match binding.module.kind {
                ModuleKind::Structure(items) => {
                    let length = self.definitions.prefix.len();
                    self.definitions.prefix.extend([self.checker.text(binding.name.symbol), "."]);
                    items.iter().for_each(|item| deep(|| self.item(item)));
                    self.definitions.prefix.truncate(length);
                    if let Some(&module) = self.checker.choices.paths.get(&binding.name.span) {
                        self.leave_structure(binding.module.span, module);
                    }
                }
                ModuleKind::Functor(..) => self.definitions.translation.assumed += 1,
                _ => {}
            },
            ItemKind::Open(module) if !matches!(module.kind, ModuleKind::Path(_)) => {
                self.definitions.translation.assumed += 1;
            }
            // The values of the other modules are assumed as they are used, and at the end of the file.
            _ => {}
        }
    }

    fn top_level_let(&mut self, group: &Let, span: Span) {
        let (groups, defined) = self.let_group(group, true);
        let count = group.bindings.iter().map(count).sum();
        if self.has_image {
            self.keep(&groups, count, span);
            return defined.into_iter().for_each(|(word, name)| self.define(word, name));
        }
        self.skip(count, group.bindings.iter().find(|binding| !is_function(binding)).map(|binding| binding.body.span));
        group.bindings.iter().flat_map(variables).for_each(|word| self.assume(word));
    }

    fn top_level_expression(&mut self, expression: &Expression, span: Span) {
        let name = self.hidden_name("_", expression.span, NameKind::Defined);
        let body = self.expression(expression);
        if !self.has_image {
            return self.skip(1, Some(expression.span));
        }
        let group = self.program.bind([Binding::plain(name, expression.span, body)]);
        self.keep(&[group], 1, span);
        self.definitions.expressions.insert(expression.span, name);
    }

    /// `external x : t = …` is `def x = x_primitive`.
    fn external(&mut self, word: Word, span: Span) {
        let Some(&value) = self.checker.choices.definitions.get(&word.span) else { return };
        let ty = self.written(self.checker.values[value].scheme, &mut Variables::new(Meaning::Quantified));
        if !self.is_core_ml(ty) {
            self.skip(1, None);
            return self.assume(word);
        }
        let constant = self.new_constant(&format!("{}_primitive", self.checker.text(word.symbol)), ty);
        let (name, body) = (self.bind(word, NameKind::Defined), self.mention(constant, word.span));
        let group = self.program.bind([Binding::plain(name, word.span, body)]);
        self.keep(&[group], 1, span);
        self.define(word, name);
        self.definitions.translation.externals.insert(name);
    }

    /// Adds the groups that an item with so many definitions has become.
    fn keep(&mut self, groups: &[Bindings], count: usize, item: Span) {
        let shares_unknowns = !self.unknowns.is_empty();
        self.program.groups.extend(groups.iter().map(|&bindings| Group { bindings, shares_unknowns }));
        self.definitions.translation.translated += count;
        self.definitions.translated_items.push(item);
        self.definitions.translation.checker_gave_up |=
            self.checker.choices.unimproved.iter().any(|&it| item.contains(it));
        self.definitions.lacks_a_constant |= !self.has_constants;
    }

    /// Notes that so many definitions have no image.
    fn skip(&mut self, count: usize, computation: Option<Span>) {
        let translation = &mut self.definitions.translation;
        translation.assumed += count;
        translation.first_assumed_computation = translation.first_assumed_computation.or(computation);
    }

    /// Makes a variable a constant of its checked type.
    fn assume(&mut self, word: Word) {
        let Some(&value) = self.checker.choices.definitions.get(&word.span) else { return };
        let scheme = self.checker.expanded(self.checker.values[value].scheme, word.span);
        let ty = self.written(scheme, &mut Variables::new(Meaning::Quantified));
        let name = self.new_constant("", ty);
        self.program.names[name].span = word.span;
        self.bound.insert(word.span, name);
        self.define(word, name);
        self.definitions.translation.declared.push(name);
    }

    /// Makes `name` the top-level value that `word` binds.
    fn define(&mut self, word: Word, name: Name) {
        let spelling = self.qualified(None, word.symbol);
        self.program.names[name].spelling = self.program.symbols.get_or_intern(&spelling);
        self.definitions.by_spelling.insert(spelling, name);
        self.definitions.by_value.extend(self.checker.choices.definitions.get(&word.span).map(|&value| (value, name)));
        self.definitions.translation.variables.insert(name);
    }

    /// The full name of a member of a module, or of the current one.
    pub(super) fn qualified(&self, module: Option<Path>, name: Symbol) -> String {
        let (tables, name) = (&self.checker.tables, self.checker.text(name));
        match module {
            None => [&self.definitions.prefix, name].concat(),
            Some(module) if tables.paths.is_initially_open(module, &tables.symbols) => name.to_owned(),
            Some(module) => [&self.checker.path_text(module), ".", name].concat(),
        }
    }

    /// The definition of the file that a value is. One that has passed through a signature or a
    /// functor is not: it has another name or another place, and may have another type.
    pub(super) fn own_definition(&self, value: ValueId, module: Option<Path>, spelling: &str) -> Option<Name> {
        if module.is_none() {
            return self.definitions.by_value.get(&value).copied();
        }
        let location = self.checker.values[value].location;
        self.defined_at(spelling, location.span).filter(|_| location.unit.is_none())
    }

    fn defined_at(&self, spelling: &str, span: Span) -> Option<Name> {
        self.definitions.by_spelling.get(spelling).copied().filter(|&name| self.program.names[name].span == span)
    }

    fn declare_extensions(&mut self, constructors: &[ExtensionConstructor]) {
        for constructor in constructors {
            let name = match constructor {
                ExtensionConstructor::Declare(declaration) => declaration.name,
                ExtensionConstructor::Rebind(name, _) => *name,
            };
            self.definitions.extensions.insert(name.symbol, self.definitions.prefix.clone());
        }
    }

    /// The `M.` of an extension constructor: as it is written, or else that of the latest of its name.
    pub(super) fn extension_prefix(&self, module: Option<&ModulePath>, name: Symbol) -> String {
        let Some(mut module) = module else {
            return self.definitions.extensions.get(&name).cloned().unwrap_or_default();
        };
        let mut words = vec![""];
        loop {
            match module {
                ModulePath::Name(word) => {
                    words.push(self.checker.text(word.symbol));
                    words.reverse();
                    return words.join(".");
                }
                ModulePath::Member(inner, word) => {
                    words.push(self.checker.text(word.symbol));
                    module = inner;
                }
                ModulePath::Apply(functor, ..) => module = functor,
            }
        }
    }

    pub(super) fn finish(&mut self, checked: &Checked) -> Translation {
        // The file is the only structure that has ended since its last item.
        if let (Some(file), Some(&span)) = (self.checker.file_module(), self.checker.choices.structures.keys().next()) {
            self.leave_structure(span, file);
        }
        for entry in self.checker.listed_values() {
            let own = self.defined_at(&entry.name, entry.span);
            let name = own.or_else(|| Some(self.typed_constant(entry.name.into(), entry.scheme?)));
            let translation = &mut self.definitions.translation;
            translation.exported.extend(name);
            if own.is_none() {
                translation.assumed += 1;
                translation.declared.extend(name);
            }
        }
        if self.checker.options.settings.detail {
            self.copy_checked_schemes();
        }
        self.tell_types_apart();
        let Definitions { translation, translated_items, lacks_a_constant, .. } = std::mem::take(self.definitions);
        let is_translated = |span: Span| {
            let before = translated_items.partition_point(|item| item.start <= span.start);
            translated_items[..before].last().is_some_and(|item| span.start < item.end)
        };
        let keeps_its_errors = checked.errors.iter().all(|error| is_of_core_ml(error) && is_translated(error.span));
        Translation { is_complete: keeps_its_errors && !lacks_a_constant, ..translation }
    }

    /// Leaves out a scheme that rests on a failed definition, which the checker takes to have any type.
    fn copy_checked_schemes(&mut self) {
        let mut listing = self.checker.listing();
        for shape in &mut listing.types {
            if let Shape::Apply(path, _) = shape {
                *path = self.constructor(*path);
            }
        }
        for definition in listing.values.iter().chain(&listing.expressions).filter(|it| it.assumes.is_none()) {
            let expression = self.definitions.expressions.get(&definition.span).copied();
            let name = self.defined_at(&definition.name, definition.span).or(expression);
            self.definitions.translation.checked_schemes.extend(name.zip(definition.shape));
        }
        self.definitions.translation.checked_types = listing.types;
    }
}
