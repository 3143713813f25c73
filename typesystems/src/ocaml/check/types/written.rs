//! From written types to templates, and annotations to the graph.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::super::choices::AnnotationChoice;
use super::super::modules::scope::Entity;
use super::super::{Checker, RigidKind};
use super::instances::Variables;
use crate::engine::graph::{self, Head};
use crate::engine::site::Name;
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Rule};
use crate::ocaml::model::path::{NO_ARGUMENT, PathKind, TUPLE};
use crate::ocaml::model::template::{Entry, Op, Template, Variant};
use crate::ocaml::syntax::{Annotation, Label, LongName, Row, Type, TypeKind, VariantType, Word};
use crate::text::{Span, Symbol};

/// The variables of the written types that share them.
#[derive(Clone, Default)]
pub(crate) struct Writing {
    ops: SmallVec<[Op; 32]>,
    /// The number of each `'a`.
    pub names: FxHashMap<Symbol, u32>,
    /// The number of each `a` of `type a.`
    abstract_names: Vec<(Symbol, u32)>,
    pub count: u32,
    /// Where a variable first stands that was not given beforehand.
    pub first_new: Option<Span>,
    /// Whether making an instance can fail: through `as`, a variant or a constraint.
    pub can_fail: bool,
}

impl Writing {
    pub fn next(&mut self) -> u32 {
        self.count += 1;
        self.count - 1
    }

    /// Gives a variable a new number, whatever it had.
    pub fn bind(&mut self, word: Word) -> u32 {
        let number = self.next();
        self.names.insert(word.symbol, number);
        number
    }

    fn anonymous(&mut self, span: Span) -> u32 {
        self.first_new.get_or_insert(span);
        self.next()
    }
}

/// The annotation `'a. t` of a definition.
pub(crate) struct Scheme {
    pub template: Template,
    /// Those of its first instance. The quantified ones come first.
    pub variables: Variables,
    pub quantified: u32,
    /// The types that it leaves to inference.
    pub unknowns: Vec<graph::Type>,
}

impl Checker<'_> {
    pub(crate) fn template(&mut self, ty: &Type, writing: &mut Writing) -> Template {
        self.write_type(ty, writing);
        let template = self.templates.add(&writing.ops);
        writing.ops.clear();
        template
    }

    /// The scheme of a `val`, in which every variable is generic.
    pub(crate) fn specified_scheme(&mut self, ty: &Type) -> Template {
        let mut writing = Writing::default();
        let scheme = self.template(ty, &mut writing);
        if writing.can_fail && !self.modules.is_reading_unit() {
            let checked = self.engine.graph.binding_count();
            self.instance(scheme, &mut Variables::default(), ty.span);
            self.refuse_cycles(checked, ty.span, ErrorKind::Cyclic);
        }
        scheme
    }

    /// Reports a cycle through the bindings from number `checked` on, and says whether there is one.
    pub(crate) fn refuse_cycles(&mut self, mut checked: usize, span: Span, error: ErrorKind) -> bool {
        let is_cyclic = !self.options.settings.recursive_types && self.engine.graph.has_new_cycle(&mut checked);
        if is_cyclic {
            self.report(span, error);
        }
        is_cyclic
    }

    /// The type of `(e : t)`. A named variable is the same throughout the item.
    pub(crate) fn annotation(&mut self, ty: &Type) -> graph::Type {
        let mut writing = Writing::default();
        let template = self.template(ty, &mut writing);
        let mut variables = self.named_variables(&writing, template, 0, ty.span);
        let instance = self.instance(template, &mut variables, ty.span);
        if matches!(ty.kind, TypeKind::Apply(..)) { self.originating_at(instance, ty.span) } else { instance }
    }

    fn named_variables(&mut self, writing: &Writing, template: Template, quantified: u32, span: Span) -> Variables {
        let mut variables = Variables::default();
        let named = || writing.names.iter().map(|(&name, &number)| (name, number)).filter(|it| it.1 >= quantified);
        for (name, number) in named() {
            let level = self.attempt.item_level;
            variables.set(
                number,
                *self.attempt.type_variables.entry(name).or_insert_with(|| self.engine.graph.variable(level)),
            );
        }
        self.choose(|it| _ = it.annotations.insert(span, AnnotationChoice { template, named: named().collect() }));
        variables
    }

    /// The annotation of the definition `owner`, and its type with the quantified variables rigid.
    pub(crate) fn quantified_annotation(&mut self, annotation: &Annotation, owner: Name) -> (Scheme, graph::Type) {
        let mut writing = Writing::default();
        for &word in annotation.quantified {
            if annotation.locally_abstract {
                let number = writing.next();
                writing.abstract_names.push((word.symbol, number));
            } else {
                writing.bind(word);
            }
        }
        let quantified = writing.count;
        let template = self.template(&annotation.ty, &mut writing);
        let mut variables = self.named_variables(&writing, template, quantified, annotation.span);
        variables.quantify(0..quantified, self.engine.level);
        for (number, word) in (0..).zip(annotation.quantified) {
            let rigid = self.rigid(word.symbol, RigidKind::Quantified, self.engine.level);
            if let Head::Rigid(variable) = self.engine.graph.node(rigid).head {
                self.engine.graph.set_owner(variable, owner);
            }
            variables.set(number, self.originating_at(rigid, word.span));
        }
        let ty = self.instance(template, &mut variables, annotation.ty.span);
        // The name of a part of the type, as in `'a list as 'b`, leaves nothing to inference.
        let is_unknown = |ty: &graph::Type| self.engine.graph.node(*ty).head != Head::Variant;
        let unknowns =
            (quantified..writing.count).filter_map(|number| variables.get(number)).filter(is_unknown).collect();
        (Scheme { template, variables, quantified, unknowns }, ty)
    }

    fn write_type(&mut self, ty: &Type, writing: &mut Writing) {
        let op = match ty.kind {
            TypeKind::Any => Op::Variable(writing.anonymous(ty.span)),
            TypeKind::Variable(word) => Op::Variable(self.type_variable(word, writing)),
            TypeKind::Arrow(label, [parameter, result]) => {
                self.write_part(parameter, writing);
                if let Label::Optional(_) = label {
                    writing.ops.push(Op::Apply(self.modules.built_in.option, 1));
                }
                self.write_part(result, writing);
                Op::Apply(self.arrow_path(label), 2)
            }
            TypeKind::Tuple(parts) => {
                parts.iter().for_each(|part| self.write_part(part, writing));
                Op::Apply(TUPLE, parts.len() as u32)
            }
            TypeKind::Apply(name, arguments) => self.write_application(name, arguments, writing),
            TypeKind::Alias(inner, word) => {
                writing.can_fail = true;
                let (first_new, number) = (writing.first_new, self.type_variable(word, writing));
                writing.first_new = first_new;
                if let TypeKind::Variant(variant) = inner.kind {
                    self.write_variant(variant, Some(number), inner.span, writing)
                } else {
                    self.write_part(inner, writing);
                    Op::Name(number)
                }
            }
            TypeKind::Variant(variant) => self.write_variant(variant, None, ty.span, writing),
            TypeKind::Package(name, constraints) => self.write_package(name, constraints, writing),
            TypeKind::Open(module, inner) => {
                let mark = self.scope.mark();
                self.open_path(module);
                self.write_part(inner, writing);
                return self.scope.leave(mark);
            }
        };
        writing.ops.push(op);
    }

    fn write_part(&mut self, ty: &Type, writing: &mut Writing) {
        crate::deep(|| self.write_type(ty, writing));
    }

    fn type_variable(&mut self, word: Word, writing: &mut Writing) -> u32 {
        if let Some(&number) = writing.names.get(&word.symbol) {
            return number;
        }
        self.check_variable_name(word);
        writing.first_new.get_or_insert(word.span);
        writing.bind(word)
    }

    pub(super) fn check_variable_name(&mut self, word: Word) {
        if self.text(word.symbol).starts_with('_') {
            self.report(word.span, ErrorKind::Malformed(Rule::VariableName));
        }
    }

    fn write_application(&mut self, name: &LongName, arguments: &[Type], writing: &mut Writing) -> Op {
        // The library is known to be right, so a unit that it names is not read for that.
        if self.modules.is_trusted
            && !matches!(arguments, [Type { kind: TypeKind::Any, .. }])
            && let Some(module) = name.module.and_then(|module| self.resolve_module(module))
        {
            arguments.iter().for_each(|argument| self.write_part(argument, writing));
            return Op::Apply(self.tables.paths.member(module, Space::Type, name.last.symbol), arguments.len() as u32);
        }
        let quantified = writing.abstract_names.iter().rfind(|it| name.module.is_none() && it.0 == name.last.symbol);
        let (op, arity) = match quantified {
            Some(&(_, number)) => (Op::Variable(number), 0),
            None => match self.resolve(Space::Type, name) {
                Some(Entity::Rigid(cell)) => (Op::Cell(cell), 0),
                Some(Entity::Type(path)) if self.declaration(path).is_some() => {
                    let declaration = self.declaration(path).map(|it| &self.declarations[it]);
                    let arity = declaration.map_or(0, |it| it.arity());
                    writing.can_fail |= declaration.is_some_and(|it| !it.constraints.is_empty());
                    (Op::Apply(path, arity as u32), arity)
                }
                _ => (Op::Apply(self.modules.broken, arguments.len() as u32), arguments.len()),
            },
        };
        match arguments {
            // One `_` stands for all the arguments.
            [any @ Type { kind: TypeKind::Any, .. }] if arity > 1 => {
                (0..arity).for_each(|_| self.write_type(any, writing))
            }
            _ => {
                arguments.iter().for_each(|argument| self.write_part(argument, writing));
                if arguments.len() != arity {
                    self.report(name.span(), ErrorKind::TypeArity { expected: arity, found: arguments.len() });
                    return Op::Apply(self.modules.broken, arguments.len() as u32);
                }
            }
        }
        op
    }

    fn write_variant(&mut self, variant: &VariantType, alias: Option<u32>, span: Span, writing: &mut Writing) -> Op {
        writing.can_fail = true;
        let mut entries = Vec::with_capacity(variant.rows.len());
        for row in variant.rows {
            entries.push(match *row {
                Row::Tag { name, is_constant, arguments } => {
                    if is_constant {
                        writing.ops.push(Op::Apply(NO_ARGUMENT, 0));
                    }
                    arguments.iter().for_each(|argument| self.write_part(argument, writing));
                    Entry::Tag(name.symbol, arguments.len() as u32 + u32::from(is_constant))
                }
                Row::Inherit(ref inherited) => {
                    self.write_part(inherited, writing);
                    Entry::Inherit
                }
            });
        }
        let required = variant.required.map(|tags| tags.iter().map(|tag| tag.symbol).collect());
        let mut variant = Variant { entries: entries.into(), is_open: variant.is_open, required, identity: alias };
        if !variant.is_exact() {
            writing.first_new.get_or_insert(span);
            variant.identity = alias.or_else(|| Some(writing.next()));
        }
        Op::Variant(self.templates.variants.push(variant))
    }

    fn write_package(&mut self, name: &LongName, constraints: &[(LongName, Type)], writing: &mut Writing) -> Op {
        let mut constraints: Vec<(String, &(LongName, Type))> =
            constraints.iter().map(|it| (self.long_text(&it.0), it)).collect();
        constraints.sort_by(|one, other| one.0.cmp(&other.0));
        for pair in constraints.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.report(pair[1].1.0.span(), ErrorKind::Duplicate("constraint on", Some(pair[0].1.0.span())));
        }
        constraints.iter().for_each(|(_, (_, ty))| self.write_part(ty, writing));
        let arity = constraints.len() as u32;
        let Some(Entity::ModuleType(module_type)) = self.resolve(Space::ModuleType, name) else {
            return Op::Apply(self.modules.broken, arity);
        };
        for (_, (constrained, _)) in &constraints {
            self.check_package_constraint(module_type, constrained);
        }
        let names: Vec<&str> = constraints.iter().map(|it| it.0.as_str()).collect();
        let names = self.tables.symbols.get_or_intern(names.join(" "));
        Op::Apply(self.tables.paths.intern(PathKind::Package(module_type, names)), arity)
    }
}
