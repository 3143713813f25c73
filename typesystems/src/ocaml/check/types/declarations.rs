//! Declarations of types, exceptions and extensions.

use std::rc::Rc;

use smallvec::SmallVec;

use super::super::modules::scope::Entity;
use super::super::{Checker, RigidKind};
use super::instances::{Types, Variables};
use super::written::Writing;
use crate::engine::graph::{GROUND, Head, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Rule};
use crate::ocaml::model::path::{Form, Meaning, Path};
use crate::ocaml::model::signature::{DataConstructor, Declaration, DeclarationId, Field, ItemKind, Kind, Member};
use crate::ocaml::model::template::{Op, Template};
use crate::ocaml::model::variance::Variance;
use crate::ocaml::syntax::{
    Arguments, ConstructorDeclaration, Definition, ExtensionConstructor, FieldDeclaration, TypeDeclaration,
    TypeExtension, TypeParameter, Word,
};
use crate::text::Span;

/// What is left to check of a declaration once its whole group is known.
#[derive(Clone, Copy, Default)]
pub(crate) struct Doubts {
    /// Where a variable first stands that is no parameter.
    new_variable: Option<Span>,
    can_fail: bool,
}

impl Doubts {
    fn add(&mut self, writing: &Writing) {
        self.new_variable = self.new_variable.or(writing.first_new);
        self.can_fail |= writing.can_fail;
    }
}

impl Checker<'_> {
    /// `type … and …`. The types of `type t := …` are in scope, and no part of the signature.
    pub(crate) fn declare_types(&mut self, group: &[TypeDeclaration], is_recursive: bool, are_hidden: bool) {
        let path_of = |written: &TypeDeclaration| {
            if are_hidden {
                self.hidden_path(Some(written.name.symbol))
            } else {
                self.declare_path(Space::Type, written.name, false)
            }
        };
        let paths: SmallVec<[Path; 2]> = group.iter().map(path_of).collect();
        let mut ids: SmallVec<[DeclarationId; 2]> = SmallVec::new();
        for (written, &path) in group.iter().zip(&paths) {
            ids.push(self.declarations.push(Rc::new(Declaration::opaque(written.parameters.len()))));
            self.tables.paths.define(path, Meaning::Type(ids[ids.len() - 1]));
            if is_recursive {
                self.scope.push(Space::Type, written.name.symbol, Entity::Type(path));
            }
        }
        if !self.modules.approximates {
            self.define_types(group, &paths, &ids);
        }
        for ((written, &path), &id) in group.iter().zip(&paths).zip(&ids) {
            if !is_recursive {
                self.scope.push(Space::Type, written.name.symbol, Entity::Type(path));
            }
            if !are_hidden {
                self.add_item(written.name, ItemKind::Type(id), Some(paths[0]));
                self.anchor_type(path, written.name.symbol, id);
            }
        }
        // Of two types of one group with a constructor or label in common, the first is the usual one.
        for (&path, &id) in paths.iter().zip(&ids).rev() {
            self.push_members(path, id);
            // It may be another name for a type of the group that has since been anchored.
            if paths.len() > 1 && self.tables.paths[path].form != Form::Broken {
                self.tables.paths[path].form = Form::Unresolved;
            }
        }
    }

    fn define_types(&mut self, group: &[TypeDeclaration], paths: &[Path], ids: &[DeclarationId]) {
        let mut doubts: SmallVec<[Doubts; 2]> = SmallVec::new();
        for ((written, &path), &id) in group.iter().zip(paths).zip(ids) {
            let (declaration, doubt) = self.declaration_of(written, Some(path));
            self.declarations[id] = Rc::new(declaration);
            doubts.push(doubt);
        }
        self.infer_variances(group, ids);
        for (&path, &id) in paths.iter().zip(ids) {
            self.tables.paths.define(path, Meaning::Type(id));
        }
        if self.modules.is_trusted {
            return;
        }
        let names: Vec<(Path, Span)> = paths.iter().copied().zip(group.iter().map(|it| it.name.span)).collect();
        if self.refuse_cyclic_abbreviations(&names) {
            return;
        }
        for ((written, &id), doubt) in group.iter().zip(ids).zip(doubts) {
            let declaration = self.declarations[id].clone();
            self.settle_doubts(&declaration, doubt, written.name.span);
            self.check_repeated_definition(&declaration, written.name);
            if let Definition::Variant(constructors) = written.definition {
                for (written, constructor) in constructors.iter().zip(declaration.constructors()) {
                    self.check_determined(constructor, written.name.span);
                }
            }
        }
    }

    /// Brings the constructors or the labels of a type into scope.
    pub(crate) fn push_members(&mut self, owner: Path, id: DeclarationId) {
        let declaration = self.declarations[id].clone();
        let constructors = declaration.constructors().iter().map(|it| it.name);
        for (position, name) in (0..).zip(constructors.chain(declaration.fields().iter().map(|it| it.name))) {
            self.scope.push(
                declaration.member_space(),
                name,
                Entity::Member(Member { owner, declaration: id, position }),
            );
        }
    }

    fn parameters(&mut self, parameters: &[TypeParameter]) -> Writing {
        let mut writing = Writing::default();
        let named: SmallVec<[Word; 4]> =
            parameters.iter().map(|it| it.name).filter(|it| self.text(it.symbol) != "_").collect();
        named.iter().for_each(|&word| self.check_variable_name(word));
        self.check_distinct(named, "type parameter");
        parameters.iter().for_each(|parameter| _ = writing.bind(parameter.name));
        writing
    }

    /// A declaration, whose variances are still to be inferred.
    pub(crate) fn declaration_of(&mut self, written: &TypeDeclaration, path: Option<Path>) -> (Declaration, Doubts) {
        let mut writing = self.parameters(written.parameters);
        let constraints =
            written.constraints.iter().map(|sides| sides.map(|side| self.template(&side, &mut writing))).collect();
        writing.first_new = None;
        let manifest = written.manifest.map(|manifest| self.template(&manifest, &mut writing));
        let mut doubts = Doubts { new_variable: None, can_fail: !written.constraints.is_empty() };
        let arity = written.parameters.len();
        let kind = match written.definition {
            Definition::Abstract => Kind::Abstract,
            Definition::Extensible => Kind::Extensible,
            Definition::Record(fields) => Kind::Record(self.fields_of(fields, &mut writing)),
            Definition::Variant(constructors) => {
                self.check_distinct(constructors.iter().map(|it| it.name).collect(), "constructor");
                Kind::Variant(
                    constructors.iter().map(|it| self.constructor_of(it, path, arity, &mut writing)).collect(),
                )
            }
        };
        doubts.add(&writing);
        if written.is_private && manifest.is_none() && matches!(kind, Kind::Abstract) {
            self.report(written.name.span, ErrorKind::Malformed(Rule::PrivateAbstract));
        }
        let declaration = Declaration::new(SmallVec::from_elem(Variance::UNKNOWN, arity), kind);
        (
            Declaration {
                constraints,
                manifest,
                is_private: written.is_private,
                attributes: written.attributes,
                ..declaration
            },
            doubts,
        )
    }

    fn constructor_of(
        &mut self,
        written: &ConstructorDeclaration,
        owner: Option<Path>,
        arity: usize,
        outer: &mut Writing,
    ) -> DataConstructor {
        // The variables of a GADT's constructor are its own, and all are generic.
        let mut own = Writing::default();
        let writing = if written.result.is_some() { &mut own } else { &mut *outer };
        let (arguments, inline_record) = match written.arguments {
            Arguments::Tuple(types) => (types.iter().map(|ty| self.template(ty, writing)).collect(), None),
            Arguments::Record(fields) => {
                let kind = Kind::Record(self.fields_of(fields, writing));
                (SmallVec::new(), Some(Rc::new(Declaration::new(SmallVec::from_elem(Variance::UNKNOWN, arity), kind))))
            }
        };
        let result = written.result.map(|result| {
            let template = self.template(result, writing);
            let is_own_type = match (self.templates.head(template), owner) {
                (Some(head), Some(owner)) => {
                    head == owner || head == self.modules.broken || self.same_head(head, owner)
                }
                _ => false,
            };
            if !is_own_type {
                self.report(result.span, ErrorKind::Malformed(Rule::ConstructorResult));
            }
            template
        });
        outer.can_fail |= own.can_fail;
        DataConstructor { name: written.name.symbol, arguments, inline_record, result }
    }

    fn fields_of(&mut self, fields: &[FieldDeclaration], writing: &mut Writing) -> Vec<Field> {
        self.check_distinct(fields.iter().map(|it| it.name).collect(), "field");
        let field_of = |field: &FieldDeclaration| {
            let outside = (!field.quantified.is_empty()).then(|| writing.names.clone());
            let first = writing.count;
            field.quantified.iter().for_each(|&word| _ = writing.bind(word));
            let quantified = first..writing.count;
            let ty = self.template(&field.ty, writing);
            if let Some(outside) = outside {
                writing.names = outside;
            }
            Field {
                name: field.name.symbol,
                is_mutable: field.mutable,
                quantified,
                ty,
                location: self.location(field.ty.span),
            }
        };
        fields.iter().map(field_of).collect()
    }

    pub(crate) fn check_distinct(&mut self, mut words: SmallVec<[Word; 4]>, noun: &'static str) {
        words.sort_unstable_by_key(|word| (word.symbol, word.span));
        for pair in words.windows(2).filter(|pair| pair[0].symbol == pair[1].symbol) {
            self.report(pair[1].span, ErrorKind::Duplicate(noun, Some(pair[0].span)));
        }
    }

    /// Reports the first of some new types whose expansion is cyclic, other than through a variant.
    /// They then lose their meaning. Says whether there is one.
    pub(crate) fn refuse_cyclic_abbreviations(&mut self, group: &[(Path, Span)]) -> bool {
        self.engine.level += 1;
        self.instances.cycle_level = self.engine.level;
        let oldest = group.iter().map(|it| self.tables.paths[it.0].born).min().unwrap_or_default();
        let is_cyclic = group.iter().any(|&(path, span)| self.is_cyclic_abbreviation(path, oldest, span));
        self.instances.cycle_level = GROUND;
        self.instances.forget_constants();
        self.engine.level -= 1;
        if is_cyclic {
            group.iter().for_each(|&(path, _)| self.tables.paths[path].form = Form::Broken);
        }
        is_cyclic
    }

    /// Only a manifest that mentions a path born at `oldest` or later can lead back to its own type.
    fn is_cyclic_abbreviation(&mut self, path: Path, oldest: u32, span: Span) -> bool {
        let Some(declaration) = self.declaration(path).map(|id| self.declarations[id].clone()) else { return false };
        let is_recent = |op: &Op| matches!(*op, Op::Apply(inner, _) if self.tables.paths[inner].born >= oldest);
        if !declaration.manifest.is_some_and(|manifest| self.templates.get(manifest).iter().any(is_recent)) {
            return false;
        }
        // A private abbreviation is never expanded, so only its text can show a cycle.
        if let Some(manifest) = declaration.manifest.filter(|_| declaration.is_private_abbreviation()) {
            let ops = self.templates.get(manifest);
            let is_own = |op: &Op| matches!(*op, Op::Apply(inner, _) if inner == path);
            if ops.iter().any(is_own) && !ops.iter().any(|op| matches!(op, Op::Variant(_))) {
                self.report(span, ErrorKind::CyclicAbbreviation);
                return true;
            }
        }
        let parameters = self.rigid_parameters(&declaration, span);
        let (checked, was_tainted) = (self.engine.graph.binding_count(), self.attempt.findings.is_tainted);
        let expansion = self.apply(path, &parameters, span);
        if self.attempt.findings.is_tainted && !was_tainted {
            return true;
        }
        if self.engine.graph.node(expansion).head == Head::Variable && !was_tainted {
            self.report(span, ErrorKind::CyclicAbbreviation);
            return true;
        }
        self.refuse_cycles(checked, span, ErrorKind::CyclicAbbreviation)
    }

    /// The most general arguments that a declaration's constraints allow, made rigid.
    pub(crate) fn rigid_parameters(&mut self, declaration: &Declaration, span: Span) -> Types {
        self.engine.level += 1;
        let parameters: Types = (0..declaration.arity()).map(|_| self.engine.fresh()).collect();
        let mut variables = Variables::of(&parameters);
        self.impose_constraints(declaration, &mut variables, span);
        // `[> `A ] as 'a` constrains a parameter too, and so does a constrained type.
        if let Some(manifest) = declaration.manifest
            && !parameters.is_empty()
        {
            self.instance(manifest, &mut variables, span);
        }
        self.engine.level -= 1;
        self.make_rigid(&parameters, self.engine.level, RigidKind::Quantified);
        parameters
    }

    /// Makes an instance of all of a declaration. Each variable in it must be one of its parameters'.
    pub(crate) fn settle_doubts(&mut self, declaration: &Declaration, doubts: Doubts, span: Span) {
        if !doubts.can_fail && doubts.new_variable.is_none() {
            return;
        }
        let (level, checked) = (self.engine.level, self.engine.graph.binding_count());
        self.engine.level += 1;
        let parameters: Types = (0..declaration.arity()).map(|_| self.engine.fresh()).collect();
        let mut variables = Variables::of(&parameters);
        self.impose_constraints(declaration, &mut variables, span);
        let mut body = Vec::new();
        if let Some(manifest) = declaration.manifest {
            let manifest = self.instance(manifest, &mut variables, span);
            if self.is_private_row(declaration) {
                let row = self.constant(self.modules.built_in.unit, span);
                self.fix_row(manifest, row);
            }
            body.push(manifest);
        }
        self.field_instances(declaration, &mut variables, span, &mut body);
        for constructor in declaration.constructors() {
            match constructor.result {
                None => self.argument_instances(constructor, &mut variables, span, &mut body),
                Some(_) => self.argument_instances(constructor, &mut Variables::default(), span, &mut Vec::new()),
            }
        }
        self.refuse_cycles(checked, span, ErrorKind::CyclicAbbreviation);
        self.make_rigid(&parameters, level, RigidKind::Quantified);
        self.engine.level = level;
        let is_unbound = self.engine.graph.variables_within(&body, level).iter().any(|it| it.1.head == Head::Variable);
        if let Some(span) = doubts.new_variable
            && is_unbound
            && !self.attempt.findings.is_tainted
        {
            self.report(span, ErrorKind::UnboundVariable);
        }
    }

    fn argument_instances(
        &mut self,
        constructor: &DataConstructor,
        variables: &mut Variables,
        span: Span,
        out: &mut Vec<Type>,
    ) {
        let templates: SmallVec<[Template; 4]> =
            constructor.arguments.iter().copied().chain(constructor.result).collect();
        out.extend(templates.into_iter().map(|template| self.instance(template, variables, span)));
        if let Some(record) = &constructor.inline_record {
            self.field_instances(record, variables, span, out);
        }
    }

    fn field_instances(&mut self, record: &Declaration, variables: &mut Variables, span: Span, out: &mut Vec<Type>) {
        for field in record.fields() {
            variables.quantify(field.quantified.clone(), self.engine.level);
            out.push(self.instance(field.ty, variables, span));
        }
        variables.forget(0..0);
    }

    /// `type t += …`
    pub(crate) fn extend_type(&mut self, extension: &TypeExtension) {
        let Some(Entity::Type(owner)) = self.resolve(Space::Type, &extension.name) else { return };
        let Some(declaration) = self.declaration(owner).map(|id| self.declarations[id].clone()) else { return };
        let (expected, found) = (declaration.arity(), extension.parameters.len());
        if expected != found {
            return self.report(extension.name.span(), ErrorKind::TypeArity { expected, found });
        }
        let is_closed_to_users = declaration.is_private && !self.modules.in_signature();
        let declares = extension.constructors.iter().any(|it| matches!(it, ExtensionConstructor::Declare(_)));
        if !matches!(declaration.kind, Kind::Extensible) || (is_closed_to_users && declares) {
            self.report(extension.name.span(), ErrorKind::Malformed(Rule::Extensible));
        }
        for constructor in extension.constructors {
            self.declare_extension(owner, extension.parameters, extension.is_private, constructor);
        }
    }

    /// Adds a constructor to an extensible type, and to the current structure.
    pub(crate) fn declare_extension(
        &mut self,
        owner: Path,
        parameters: &[TypeParameter],
        is_private: bool,
        written: &ExtensionConstructor,
    ) {
        if let Some((name, id)) = self.extension(owner, parameters, is_private, written) {
            self.declare_name(Space::Constructor, name, None, false);
            self.add_item(name, ItemKind::Extension(owner, id), None);
        }
    }

    /// Brings a constructor of an extensible type into scope.
    pub(crate) fn extension(
        &mut self,
        owner: Path,
        parameters: &[TypeParameter],
        is_private: bool,
        written: &ExtensionConstructor,
    ) -> Option<(Word, DeclarationId)> {
        let mut writing = self.parameters(parameters);
        let (name, constructor) = match *written {
            ExtensionConstructor::Declare(ref declared) => {
                (declared.name, self.constructor_of(declared, Some(owner), parameters.len(), &mut writing))
            }
            ExtensionConstructor::Rebind(name, ref original) => {
                let Entity::Member(member) = self.resolve(Space::Constructor, original)? else { return None };
                let declaration = self.declarations[member.declaration].clone();
                if !self.same_head(member.owner, owner) || (declaration.is_private && !is_private) {
                    self.report(original.last.span, ErrorKind::Malformed(Rule::Rebinding));
                    return None;
                }
                (
                    name,
                    DataConstructor {
                        name: name.symbol,
                        ..declaration.constructors()[member.position as usize].clone()
                    },
                )
            }
        };
        if !parameters.is_empty() && !self.modules.is_trusted && !self.modules.approximates {
            self.check_determined(&constructor, name.span);
            self.check_extension_variances(owner, parameters.len(), &constructor, name.span);
        }
        let variances = SmallVec::from_elem(Variance::UNKNOWN, parameters.len());
        let declaration = Declaration { is_private, ..Declaration::new(variances, Kind::Variant(vec![constructor])) };
        let mut doubts = Doubts::default();
        doubts.add(&writing);
        self.settle_doubts(&declaration, doubts, name.span);
        let id = self.declarations.push(Rc::new(declaration));
        self.push_members(owner, id);
        Some((name, id))
    }
}
