//! Writes a signature that OCaml reads back.
//!
//! A path is written with the names that are in scope where it stands. If a later item hides one that is
//! needed, the text is written again with a second name for it, which is no part of the signature:
//!
//! ```text
//! type t = A
//! type t__1 := t
//! module M : sig type t = B val x : t__1 end
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Namer, through_stdlib};
use super::types::{CUT_NODES, Context, Naming, TypeWriter};
use crate::ocaml::Space;
use crate::ocaml::check::modules::units::Project;
use crate::ocaml::check::{Checker, Tables};
use crate::ocaml::error::{Error, ErrorKind};
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::signature::{DataConstructor, Declaration, Field, Item, ItemKind, Kind, ModuleType, Value};
use crate::ocaml::model::template::{Op, Template};
use crate::ocaml::model::variance::Variance;
use crate::text::{Span, Symbol};

/// Indentation stops here, so that the text of a deep signature stays linear in size.
const MOST_INDENTATION: usize = 20;
/// A signature has at most this many bytes.
const MOST_BYTES: usize = 256 << 20;

/// The names in scope at the current place of the text.
struct Scoped<'a> {
    tables: &'a Tables,
    /// The path that each name means, if an item of the text has bound it.
    bound: FxHashMap<(Space, Symbol), Path>,
    /// What each binding has replaced.
    undo: Vec<((Space, Symbol), Option<Path>)>,
    /// The names that the enclosing signatures have for themselves.
    enclosing: FxHashSet<Path>,
    /// The types being written under `nonrec`. Where one mentions itself, the equal type that it hides stands in.
    nonrec: Vec<Path>,
    /// The paths that were needed where they were hidden, each with the number of its second name.
    second_names: FxHashMap<Path, usize>,
    stdlib: Path,
    /// The units of the library that are members of `Stdlib`.
    in_stdlib: &'a FxHashSet<Symbol>,
    /// The project's units, if the text is for other units to read.
    project: Option<&'a Project>,
}

impl Scoped<'_> {
    fn bind(&mut self, space: Space, name: Symbol, path: Path) {
        self.undo.push(((space, name), self.bound.insert((space, name), path)));
    }

    fn leave(&mut self, mark: usize) {
        for (key, earlier) in self.undo.drain(mark..).rev() {
            match earlier {
                Some(path) => self.bound.insert(key, path),
                None => self.bound.remove(&key),
            };
        }
    }

    /// Writes a member of the library's `Stdlib`, which the program may have hidden too.
    fn write_in_stdlib(&mut self, member: &str, out: &mut String) {
        if let PathKind::Unit { name, .. } = self.kind(self.stdlib) {
            self.write_visible(self.stdlib, Space::Module, name, out);
        }
        out.extend([".", member]);
    }

    /// Writes the name of an item, a parameter or a unit; or its second name, if that one means something else here.
    fn write_visible(&mut self, path: Path, space: Space, name: Symbol, out: &mut String) {
        let text = self.tables.symbols.resolve(&name);
        out.push_str(if text == "_" { "Arg" } else { text });
        let is_unit = matches!(self.tables.paths[path].kind, PathKind::Unit { .. });
        let is_visible = self.bound.get(&(space, name)).map_or(is_unit, |&meant| meant == path);
        if !is_visible && !self.nonrec.contains(&path) {
            let next = self.second_names.len() + 1;
            out.extend(["__", &self.second_names.entry(path).or_insert(next).to_string()]);
        }
    }
}

impl Naming for Scoped<'_> {
    fn kind(&self, path: Path) -> PathKind {
        self.tables.paths[path].kind
    }

    fn symbol(&self, symbol: Symbol) -> &str {
        self.tables.symbols.resolve(&symbol)
    }

    fn write_path(&mut self, path: Path, out: &mut String) {
        let Tables { paths, symbols, .. } = self.tables;
        if out.len() > MOST_BYTES {
            return;
        }
        if let Some(unit) = self.project.and_then(|project| project.id(path)) {
            return out.push_str(&unit.printed_name());
        }
        match paths[path].kind {
            PathKind::Member(module, space, name) if self.enclosing.contains(&module) => {
                self.write_visible(path, space, name, out)
            }
            PathKind::Member(module, space, name) if paths.is_initially_open(module, symbols) => {
                if self.bound.contains_key(&(space, name)) {
                    self.write_in_stdlib(&through_stdlib(self.symbol(name))["Stdlib.".len()..], out);
                } else {
                    out.push_str(self.symbol(name));
                }
            }
            PathKind::Member(module, _, name) => {
                crate::deep(|| self.write_path(module, out));
                out.extend([".", self.symbol(name)]);
            }
            PathKind::Apply(functor, argument) => crate::deep(|| {
                self.write_path(functor, out);
                out.push('(');
                self.write_path(argument, out);
                out.push(')');
            }),
            PathKind::Unit { name, is_library: true }
                if self.in_stdlib.contains(&name) && self.bound.contains_key(&(Space::Module, name)) =>
            {
                self.write_in_stdlib(symbols.resolve(&name), out);
            }
            PathKind::Unit { name, .. } | PathKind::Local(Some(name)) => {
                self.write_visible(path, Space::Module, name, out)
            }
            _ => out.push_str(&paths.text(path, symbols)),
        }
    }
}

/// Writes items. Their module types have all their steps taken.
struct ItemWriter<'a, 'c, N> {
    checker: &'a Checker<'c>,
    types: TypeWriter<'a, N>,
    /// How many nodes each type keeps.
    fuel: u32,
    out: String,
}

impl Checker<'_> {
    /// The signature of the file that has just been finished, in OCaml's syntax.
    pub fn signature(&mut self) -> Result<String, Error> {
        self.signature_text(false)
    }

    /// The same with the schemes that OCaml finds, which is the interface that other units see.
    pub fn ocaml_signature(&mut self) -> Result<String, Error> {
        self.signature_text(true)
    }

    fn signature_text(&mut self, as_ocaml: bool) -> Result<String, Error> {
        let too_large =
            |limit: usize| Error { span: Span::default(), kind: ErrorKind::ModulesTooLarge(limit), definition: None };
        let ty = self.finished_type().unwrap_or(ModuleType::Broken);
        let ty = self.spelt_out(&ty, as_ocaml);
        let in_stdlib = self.member_names(self.modules.stdlib, Space::Module).into_iter().collect();
        if self.modules.is_out_of_work() {
            return Err(too_large(self.modules.work_limit));
        }
        let (mut second_names, mut known) = (FxHashMap::default(), usize::MAX);
        loop {
            let (bound, undo, enclosing, nonrec) = Default::default();
            let (tables, project) = (&self.tables, as_ocaml.then_some(&self.modules.project));
            let (stdlib, in_stdlib) = (self.modules.stdlib, &in_stdlib);
            let naming = Scoped { tables, bound, undo, enclosing, nonrec, second_names, stdlib, in_stdlib, project };
            let mut writer = ItemWriter {
                checker: self,
                types: TypeWriter::new(&self.templates, naming),
                fuel: u32::MAX,
                out: String::new(),
            };
            writer.second_names_of_units();
            if let ModuleType::Signature(signature) = &ty {
                writer.items(signature.this, &signature.items.list, 0);
            }
            second_names = writer.types.naming.second_names;
            if writer.out.len() > MOST_BYTES {
                return Err(too_large(MOST_BYTES));
            }
            if second_names.is_empty() || std::mem::replace(&mut known, second_names.len()) == second_names.len() {
                return Ok(writer.out);
            }
        }
    }

    /// A module type with all its steps taken. The path of each of its items exists.
    fn spelt_out(&mut self, ty: &ModuleType, as_ocaml: bool) -> ModuleType {
        crate::deep(|| match ty {
            ModuleType::Signature(signature) => {
                let mut items = self.items_of(signature);
                for item in &mut items {
                    if item.kind.meaning().is_some() {
                        self.tables.paths.member(signature.this, item.kind.space(), item.name);
                    }
                    match &mut item.kind {
                        ItemKind::Module(inner) | ItemKind::ModuleType(Some(inner)) => {
                            *inner = self.spelt_out(inner, as_ocaml)
                        }
                        ItemKind::Value(id) if as_ocaml => {
                            let value = self.values[*id];
                            *id =
                                self.values.push(Value { scheme: value.ocaml_scheme.unwrap_or(value.scheme), ..value });
                        }
                        _ => {}
                    }
                }
                ModuleType::signature(signature.this, items)
            }
            ModuleType::Functor(functor) if !self.modules.is_out_of_work() => {
                self.modules.work += 1;
                let parameter = functor.parameter.as_ref().map(|(path, ty)| (*path, self.spelt_out(ty, as_ocaml)));
                ModuleType::functor(parameter, self.spelt_out(&functor.result, as_ocaml))
            }
            _ => ty.clone(),
        })
    }

    /// Items for one message, each on a line. The body of a module is left out.
    pub(crate) fn excerpts<'i>(&mut self, items: impl Iterator<Item = &'i Item>) -> Vec<String> {
        let namer = Namer::new(&self.tables, self.declared_types(), self.options.is_dialogue);
        let mut writer = ItemWriter {
            checker: self,
            types: TypeWriter::new(&self.templates, namer),
            fuel: CUT_NODES,
            out: String::new(),
        };
        let excerpt = |item: &Item| {
            writer.excerpt(item);
            std::mem::take(&mut writer.out)
        };
        items.map(excerpt).collect()
    }
}

/// Whether a value's name needs parentheses.
fn is_operator(name: &str) -> bool {
    let is_word = name.chars().all(|character| character.is_alphanumeric() || matches!(character, '_' | '\''));
    !is_word || matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
}

impl<N: Naming> ItemWriter<'_, '_, N> {
    fn put(&mut self, texts: &[&str]) {
        self.out.extend(texts.iter().copied());
    }

    fn path(&mut self, path: Path) {
        self.types.naming.write_path(path, &mut self.out);
    }

    fn excerpt(&mut self, item: &Item) {
        let name = self.checker.text(item.name);
        let (keyword, ty) = match &item.kind {
            ItemKind::Module(ty) => ("module ", ty),
            ItemKind::ModuleType(Some(ty)) => ("module type ", ty),
            ItemKind::ModuleType(None) => return self.put(&["module type ", name]),
            _ => return self.core_item(item, "type "),
        };
        let is_definition = matches!((ty, &item.kind), (ModuleType::Alias(_), _) | (_, ItemKind::ModuleType(_)));
        self.put(&[keyword, name, if is_definition { " = " } else { " : " }]);
        match ty {
            ModuleType::Named(path) | ModuleType::Alias(path) => self.path(*path),
            ModuleType::Functor(functor) if functor.parameter.is_none() => self.put(&["functor () -> …"]),
            ModuleType::Functor(_) => self.put(&["functor (…) -> …"]),
            _ => self.put(&["sig … end"]),
        }
    }

    /// A value, a type or an extension. `keyword` starts a type.
    fn core_item(&mut self, item: &Item, keyword: &str) {
        let (checker, name) = (self.checker, self.checker.text(item.name));
        self.types.start_line();
        match item.kind {
            ItemKind::Value(value) => self.value(name, checker.values[value]),
            ItemKind::Type(id) => {
                self.put(&[keyword]);
                self.declaration(name, &checker.declarations[id]);
            }
            ItemKind::Extension(owner, id) => {
                let declaration = &checker.declarations[id];
                if owner == checker.modules.built_in.exn && !declaration.is_private {
                    self.put(&["exception "]);
                } else {
                    self.put(&["type "]);
                    self.parameters(declaration, false);
                    self.path(owner);
                    self.put(&[" += ", if declaration.is_private { "private " } else { "" }]);
                }
                declaration.constructors().iter().for_each(|constructor| self.constructor(constructor));
            }
            ItemKind::Module(_) | ItemKind::ModuleType(_) => {}
        }
    }

    fn value(&mut self, name: &str, value: Value) {
        let (open, close) = if is_operator(name) { ("( ", " )") } else { ("", "") };
        self.put(&[if value.primitive.is_some() { "external " } else { "val " }, open, name, close, " : "]);
        let Some(primitive) = value.primitive else {
            return self.types.write(value.scheme, Context::Whole, self.fuel, &mut self.out);
        };
        let attribute = |representation: char| match representation {
            'b' => " [@unboxed]",
            't' => " [@untagged]",
            _ => "",
        };
        let attributes: Vec<&str> = self.checker.text(primitive.representations).chars().map(attribute).collect();
        self.types.write_with_attributes(
            value.scheme,
            if attributes.is_empty() { &[""] } else { &attributes },
            self.fuel,
            &mut self.out,
        );
        self.put(&[" = ", self.checker.text(primitive.strings), self.checker.text(primitive.attributes)]);
    }

    fn parameters(&mut self, declaration: &Declaration, with_marks: bool) {
        let arity = declaration.arity();
        for (number, variance) in (0..).zip(&declaration.variances) {
            self.put(&[if number > 0 {
                ", "
            } else if arity > 1 {
                "("
            } else {
                ""
            }]);
            if with_marks {
                let &Variance { positive, negative, injective, .. } = variance;
                let sign = if !negative {
                    "+"
                } else if !positive {
                    "-"
                } else {
                    ""
                };
                let is_implied = !matches!(declaration.kind, Kind::Abstract);
                self.put(&[sign, if injective && !is_implied { "!" } else { "" }]);
            }
            self.types.write_variable(number, &mut self.out);
        }
        self.put(&[if arity > 1 {
            ") "
        } else if arity == 1 {
            " "
        } else {
            ""
        }]);
    }

    fn declaration(&mut self, name: &str, declaration: &Declaration) {
        let is_abstract = matches!(declaration.kind, Kind::Abstract);
        let is_opaque = declaration.manifest.is_none() && matches!(declaration.kind, Kind::Abstract | Kind::Extensible);
        self.parameters(declaration, is_opaque || declaration.is_private || !declaration.constraints.is_empty());
        self.put(&[name]);
        let private = if declaration.is_private { "private " } else { "" };
        if let Some(manifest) = declaration.manifest {
            self.put(&[" = ", if is_abstract { private } else { "" }]);
            self.types.write(manifest, Context::Whole, self.fuel, &mut self.out);
        }
        if !is_abstract {
            self.put(&[" = ", private]);
        }
        match &declaration.kind {
            Kind::Abstract => {}
            Kind::Extensible => self.put(&[".."]),
            Kind::Record(fields) => self.fields(fields),
            Kind::Variant(constructors) if constructors.is_empty() => self.put(&["|"]),
            Kind::Variant(constructors) => {
                for (position, constructor) in constructors.iter().enumerate() {
                    self.put(&[if position > 0 { " | " } else { "" }]);
                    if position as u32 >= self.fuel {
                        self.put(&["…"]);
                        break;
                    }
                    self.constructor(constructor);
                }
            }
        }
        for &[left, right] in &declaration.constraints {
            for (before, side) in [(" constraint ", left), (" = ", right)] {
                self.put(&[before]);
                self.types.write(side, Context::Whole, self.fuel, &mut self.out);
            }
        }
        self.put(&[declaration.attributes]);
    }

    fn constructor(&mut self, constructor: &DataConstructor) {
        let name = self.checker.text(constructor.name);
        self.put(&[if name == "::" { "(::)" } else { name }]);
        let has_arguments = !constructor.arguments.is_empty() || constructor.inline_record.is_some();
        // The variables of a GADT's constructor are its own.
        let outside = constructor.result.map(|_| self.types.set_variables_aside());
        self.put(&[if outside.is_some() {
            " : "
        } else if has_arguments {
            " of "
        } else {
            ""
        }]);
        for (position, &argument) in constructor.arguments.iter().enumerate() {
            self.put(&[if position > 0 { " * " } else { "" }]);
            self.types.write(argument, Context::Operand, self.fuel, &mut self.out);
        }
        if let Some(record) = &constructor.inline_record {
            self.fields(record.fields());
        }
        if let Some((result, outside)) = constructor.result.zip(outside) {
            self.put(&[if has_arguments { " -> " } else { "" }]);
            self.types.write(result, Context::Operand, self.fuel, &mut self.out);
            self.types.take_variables_back(outside);
        }
    }

    fn fields(&mut self, fields: &[Field]) {
        self.put(&["{"]);
        for field in fields.iter().take(self.fuel as usize) {
            self.put(&[" ", if field.is_mutable { "mutable " } else { "" }, self.checker.text(field.name), " : "]);
            self.types.forget(field.quantified.clone());
            for number in field.quantified.clone() {
                self.types.write_variable(number, &mut self.out);
                self.put(&[if number + 1 == field.quantified.end { ". " } else { " " }]);
            }
            self.types.write(field.ty, Context::Whole, self.fuel, &mut self.out);
            self.put(&[";"]);
        }
        self.put(&[if fields.len() > self.fuel as usize { " … }" } else { " }" }]);
    }
}

impl ItemWriter<'_, '_, Scoped<'_>> {
    fn start_line(&mut self, depth: usize) {
        self.out.extend(std::iter::repeat_n("  ", depth.min(MOST_INDENTATION)));
    }

    fn second_names_of_units(&mut self) {
        let mut second_names: Vec<(usize, Path)> =
            self.types.naming.second_names.iter().map(|(&path, &number)| (number, path)).collect();
        second_names.sort_unstable();
        for (number, path) in second_names {
            if let PathKind::Unit { name, .. } = self.checker.tables.paths[path].kind {
                let name = self.checker.text(name);
                self.put(&["module ", name, "__", &number.to_string(), " := ", name, "\n"]);
            }
        }
    }

    fn items(&mut self, this: Path, items: &[Item], depth: usize) {
        let mark = self.types.naming.undo.len();
        let was_enclosing = !self.types.naming.enclosing.insert(this);
        let is_alias = |item: &Item| matches!(item.kind, ItemKind::Module(ModuleType::Alias(_)));
        for group in items
            .chunk_by(|one, next| one.group.is_some() && one.group == next.group && !is_alias(one) && !is_alias(next))
        {
            let path_of =
                |item: &Item| self.checker.tables.paths.existing(PathKind::Member(this, item.kind.space(), item.name));
            let paths: Vec<(&Item, Path)> = group
                .iter()
                .filter_map(|item| Some((item, path_of(item).filter(|_| item.kind.meaning().is_some())?)))
                .collect();
            let is_nonrec = self.needs_nonrec(&paths);
            let is_recursive = group[0].group.is_some() && !is_alias(&group[0]) && !is_nonrec;
            if is_nonrec {
                self.types.naming.nonrec = paths.iter().map(|it| it.1).collect();
            } else if is_recursive {
                paths.iter().for_each(|&(item, path)| self.types.naming.bind(item.kind.space(), item.name, path));
            }
            for (position, item) in group.iter().enumerate() {
                if self.out.len() > MOST_BYTES {
                    return;
                }
                self.start_line(depth);
                if is_nonrec && position == 0 {
                    self.core_item(item, "type nonrec ");
                } else {
                    self.item(item, position == 0, is_recursive, depth);
                }
                self.put(&["\n"]);
            }
            self.types.naming.nonrec.clear();
            for (item, path) in paths {
                self.types.naming.bind(item.kind.space(), item.name, path);
                self.second_name(item, path, depth);
            }
        }
        if !was_enclosing {
            self.types.naming.enclosing.remove(&this);
        }
        self.types.naming.leave(mark);
    }

    /// Whether some types mention an earlier type that they hide, and none of themselves that differs from it.
    fn needs_nonrec(&self, group: &[(&Item, Path)]) -> bool {
        let earlier = |(item, _): &(&Item, Path)| self.types.naming.bound.get(&(Space::Type, item.name)).copied();
        let hidden: Vec<Path> = group.iter().filter_map(earlier).collect();
        let mut mentioned = FxHashSet::default();
        let mut note = |template: Template| {
            let paths = self.checker.templates.get(template).iter();
            mentioned.extend(paths.filter_map(|op| if let Op::Apply(path, _) = *op { Some(path) } else { None }));
            template
        };
        for (item, _) in group.iter().filter(|_| !hidden.is_empty()) {
            if let ItemKind::Type(id) = item.kind {
                self.checker.declarations[id].map_body(&mut note).manifest.map(&mut note);
            }
        }
        let is_repeat = |member: &(&Item, Path)| {
            let ItemKind::Type(id) = member.0.kind else { return false };
            let declaration = &self.checker.declarations[id];
            let original =
                declaration.manifest.and_then(|it| self.checker.templates.as_applied(it, declaration.arity()));
            original.is_some() && original == earlier(member)
        };
        hidden.iter().any(|path| mentioned.contains(path))
            && group.iter().all(|member| !mentioned.contains(&member.1) || is_repeat(member))
    }

    fn item(&mut self, item: &Item, is_first: bool, is_recursive: bool, depth: usize) {
        let name = self.checker.text(item.name);
        match &item.kind {
            ItemKind::Module(ModuleType::Alias(path)) => {
                self.put(&["module ", name, " = "]);
                self.path(*path);
            }
            ItemKind::Module(ty) => {
                self.put(&[
                    if !is_first {
                        "and "
                    } else if is_recursive {
                        "module rec "
                    } else {
                        "module "
                    },
                    name,
                    " : ",
                ]);
                self.module_type(ty, depth);
            }
            ItemKind::ModuleType(definition) => {
                self.put(&["module type ", name]);
                if let Some(definition) = definition {
                    self.put(&[" = "]);
                    self.module_type(definition, depth);
                }
            }
            _ => self.core_item(item, if is_first { "type " } else { "and " }),
        }
    }

    /// Gives an item its second name, if it needs one.
    fn second_name(&mut self, item: &Item, path: Path, depth: usize) {
        let Some(number) = self.types.naming.second_names.get(&path).map(usize::to_string) else { return };
        let name = self.checker.text(item.name);
        self.start_line(depth);
        self.types.start_line();
        let declaration = if let ItemKind::Type(id) = item.kind { Some(&self.checker.declarations[id]) } else { None };
        self.put(&[match item.kind.space() {
            Space::Type => "type ",
            Space::Module => "module ",
            _ => "module type ",
        }]);
        declaration.into_iter().for_each(|declaration| self.parameters(declaration, false));
        self.put(&[name, "__", &number, " := "]);
        declaration.into_iter().for_each(|declaration| self.parameters(declaration, false));
        self.put(&[name, "\n"]);
    }

    fn module_type(&mut self, ty: &ModuleType, depth: usize) {
        crate::deep(|| match ty {
            ModuleType::Named(path) => self.path(*path),
            ModuleType::Alias(path) => {
                self.put(&["module type of struct include "]);
                self.path(*path);
                self.put(&[" end"]);
            }
            ModuleType::Signature(signature) if !signature.items.list.is_empty() => {
                self.put(&["sig\n"]);
                self.items(signature.this, &signature.items.list, depth + 1);
                self.start_line(depth);
                self.put(&["end"]);
            }
            ModuleType::Signature(_) | ModuleType::Broken => self.put(&["sig end"]),
            ModuleType::Functor(functor) => {
                let mark = self.types.naming.undo.len();
                self.put(&["functor ("]);
                if let Some((parameter, ty)) = &functor.parameter {
                    self.parameter(*parameter, ty, depth);
                }
                self.put(&[") -> "]);
                self.module_type(&functor.result, depth);
                self.types.naming.leave(mark);
            }
        });
    }

    /// A parameter that is needed where it would be hidden has only its second name.
    fn parameter(&mut self, parameter: Path, ty: &ModuleType, depth: usize) {
        let PathKind::Local(Some(name)) = self.checker.tables.paths[parameter].kind else { return };
        let second_name = self.types.naming.second_names.get(&parameter).map(|number| format!("__{number}"));
        // `_` is no name, yet the type of an applicative functor mentions its parameter.
        let text = if name == self.checker.modules.underscore && second_name.is_some() {
            "Arg"
        } else {
            self.checker.text(name)
        };
        self.put(&[text, second_name.as_deref().unwrap_or_default(), " : "]);
        self.module_type(ty, depth);
        if second_name.is_none() && name != self.checker.modules.underscore {
            self.types.naming.bind(Space::Module, name, parameter);
        }
    }
}
