//! Whether a module matches a module type.
//!
//! The module has a path, and that path is put for the signature's name for itself. To match `M` against
//! `sig(s) type t val x : s.t list end`, the checker looks up `M.t` and `M.x`, and asks that
//! `M.t list` be an instance of the scheme of `M.x`. So whatever `M` says of `t` is known on the way.

use std::rc::Rc;

use super::super::types::instances::Variables;
use super::super::{Checker, RigidKind};
use crate::engine::graph::{Place, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Excerpt, Severity, SignatureMismatch};
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::signature::{
    DataConstructor, Declaration, DeclarationId, Item, ItemKind, Kind, ModuleType, Step, ValueId,
};
use crate::ocaml::model::template::{Op, Template};
use crate::ocaml::syntax::Word;
use crate::text::{Span, Symbol};

/// The first item that does not match.
struct Unmatched {
    /// The modules that hold it, the innermost first.
    within: Vec<Symbol>,
    /// The module that should have it.
    module: Path,
    specified: Item,
    found: Option<Item>,
}

/// `Err(None)` if the module itself is at fault, and no item.
type Matched = Result<(), Option<Box<Unmatched>>>;

impl Checker<'_> {
    /// Reports at `span` if a module does not match a module type.
    pub(crate) fn require_match(&mut self, module: Path, specified: &ModuleType, span: Span) {
        let Err(unmatched) = self.quietly(|this| this.match_module(module, specified)) else { return };
        let unmatched = unmatched.map(|it| *it).unwrap_or_else(|| {
            let whole = |kind: ItemKind| Item {
                name: self.modules.underscore,
                location: self.location(span),
                kind,
                group: None,
                is_dropped: false,
            };
            let (specified, mut found) =
                (whole(ItemKind::Module(specified.clone())), whole(ItemKind::Module(ModuleType::Broken)));
            found.kind = ItemKind::Module(self.expanded_type(module));
            Unmatched { within: Vec::new(), module, specified, found: Some(found) }
        });
        self.report_unmatched(unmatched, span);
    }

    /// Reports at `span` if a module does not have an item as it is specified.
    pub(super) fn require_item(&mut self, module: Path, specified: &Item, span: Span) {
        if let Err(Some(unmatched)) = self.quietly(|this| this.match_item(module, specified)) {
            self.report_unmatched(*unmatched, span);
        }
    }

    pub(super) fn matches(&mut self, module: Path, specified: &ModuleType) -> bool {
        self.quietly(|this| this.match_module(module, specified)).is_ok()
    }

    /// Matching compares with an undo log, and reports nothing but its own result.
    fn quietly<R>(&mut self, compare: impl FnOnce(&mut Self) -> R) -> R {
        let kept_log = std::mem::replace(&mut self.engine.graph.keeps_undo_log, true);
        self.attempt.silenced += 1;
        let result = compare(self);
        self.attempt.silenced -= 1;
        self.engine.graph.keeps_undo_log = kept_log;
        result
    }

    fn report_unmatched(&mut self, Unmatched { within, module, specified, found }: Unmatched, span: Span) {
        if !self.would_report(Severity::Untypable) {
            return;
        }
        let words = within.iter().rev().chain([&specified.name]).filter(|&&name| name != self.modules.underscore);
        let item = words.map(|&name| self.text(name)).collect::<Vec<_>>().join(".");
        let space = specified.kind.space();
        let candidates = if found.is_none() { self.member_names(module, space) } else { Vec::new() };
        let candidates = candidates.into_iter().map(|name| self.text(name).to_owned()).collect();
        let mut excerpts = self.excerpts([&specified].into_iter().chain(&found)).into_iter();
        let mut excerpt = |item: &Item| {
            let unit = item.location.unit;
            let is_library = unit.is_some_and(|unit| self.tables.paths.is_library(unit));
            let span = (!is_library).then_some(item.location.span);
            let (id, unit) = (unit.and_then(|it| self.modules.project.id(it)), unit.map(|it| self.path_text(it)));
            Excerpt { text: excerpts.next().unwrap_or_default(), span, unit, id }
        };
        let mismatch = SignatureMismatch {
            item,
            space,
            expected: excerpt(&specified),
            found: found.as_ref().map(excerpt),
            candidates,
        };
        self.report(span, ErrorKind::Signature(Box::new(mismatch)));
    }

    fn match_module(&mut self, module: Path, specified: &ModuleType) -> Matched {
        self.modules.work += 1;
        let normal = self.normal_module(module);
        let is_same = match (self.module_type(normal), specified) {
            _ if self.modules.is_out_of_work() => true,
            (ModuleType::Broken, _) => true,
            (_, &ModuleType::Alias(other)) => {
                return if self.normal_module(other) == normal { Ok(()) } else { Err(None) };
            }
            (ModuleType::Named(one), &ModuleType::Named(other)) => {
                self.normal_module_type(one) == self.normal_module_type(other)
            }
            _ => false,
        };
        if is_same {
            return Ok(());
        }
        crate::deep(|| match (self.expanded_type(normal), self.expand(specified)) {
            (ModuleType::Broken, _) | (_, ModuleType::Broken) => Ok(()),
            (ModuleType::Signature(_), ModuleType::Signature(signature)) => {
                let signature = self.renamed(&signature, module);
                let items = self.items_of(&signature);
                // A missing type would make the items that mention it meaningless, so missing items come first.
                items.iter().try_for_each(|item| self.found_item(module, item).map(drop))?;
                items.iter().try_for_each(|item| self.match_item(module, item))
            }
            (ModuleType::Functor(found), ModuleType::Functor(specified)) => {
                match (&found.parameter, &specified.parameter) {
                    (Some((_, needed)), Some((old, given))) => {
                        let parameter = self.parameter_like(*old, given);
                        self.match_module(parameter, needed)?;
                        let result = self.after_step(&specified.result, &Step::substitute([(*old, parameter)]));
                        let applied = self.tables.paths.intern(PathKind::Apply(module, parameter));
                        self.match_module(applied, &result)
                    }
                    (None, None) => {
                        let result = self.unnamed(found.result.clone());
                        self.match_module(result, &specified.result)
                    }
                    _ => Err(None),
                }
            }
            (ModuleType::Named(one), ModuleType::Named(other)) if one == other => Ok(()),
            _ => Err(None),
        })
    }

    /// The position of the item that a module has for a specified one.
    fn found_item(&mut self, module: Path, specified: &Item) -> Result<usize, Option<Box<Unmatched>>> {
        let (signature, space) = (self.members(module).ok_or(None)?, specified.kind.space());
        let positions = self.index(&signature.items).get(&(space, specified.name)).into_iter().flatten();
        let position = positions
            .rev()
            .map(|&position| position as usize)
            .find(|&it| signature.items.list[it].kind.space() == space);
        position.ok_or_else(|| {
            Some(Box::new(Unmatched { within: Vec::new(), module, specified: specified.clone(), found: None }))
        })
    }

    fn match_item(&mut self, module: Path, specified: &Item) -> Matched {
        let (position, signature) = (self.found_item(module, specified)?, self.members(module).ok_or(None)?);
        let found = self.item_at(&signature, position);
        let (space, span) = (specified.kind.space(), Span::default());
        let path = matches!(space, Space::Type | Space::Module)
            .then(|| self.tables.paths.member(module, space, specified.name));
        let (was_tainted, level) = (std::mem::take(&mut self.attempt.findings.is_tainted), self.engine.level);
        let fits = match (&found.kind, &specified.kind, path) {
            (&ItemKind::Value(found), &ItemKind::Value(specified), _) => self.value_fits(found, specified, span),
            (&ItemKind::Type(found), &ItemKind::Type(specified), Some(path)) => {
                self.type_fits(path, found, specified, span)
            }
            (&ItemKind::Extension(one, found), &ItemKind::Extension(other, specified), _) => {
                let [found, specified] = [found, specified].map(|id| self.declarations[id].clone());
                self.same_head(one, other)
                    && (specified.is_private || !found.is_private)
                    && self.same_definition(&found, &specified, span)
            }
            (_, ItemKind::Module(ty), Some(path)) => match self.match_module(path, ty) {
                Err(Some(mut unmatched)) => {
                    unmatched.within.push(specified.name);
                    self.attempt.findings.is_tainted = was_tainted;
                    return Err(Some(unmatched));
                }
                outcome => outcome.is_ok(),
            },
            (ItemKind::ModuleType(definition), ItemKind::ModuleType(Some(specified)), _) => {
                let own = self.tables.paths.member(module, Space::ModuleType, found.name);
                self.are_equivalent(definition.as_ref().unwrap_or(&ModuleType::Named(own)), specified)
            }
            _ => true,
        };
        // A type that an error has left without a meaning fits anything.
        let is_excused = std::mem::replace(&mut self.attempt.findings.is_tainted, was_tainted);
        self.engine.level = level;
        if fits || is_excused {
            Ok(())
        } else {
            Err(Some(Box::new(Unmatched {
                within: Vec::new(),
                module,
                specified: specified.clone(),
                found: Some(found),
            })))
        }
    }

    /// Whether two module types have the same values and modules at run time, in the same order.
    pub(super) fn have_same_layout(&mut self, one: &ModuleType, other: &ModuleType) -> bool {
        let (ModuleType::Signature(one), ModuleType::Signature(other)) = (self.expand(one), self.expand(other)) else {
            return true;
        };
        one.items.list.iter().chain(&other.items.list).for_each(|item| self.complete(&item.kind));
        let is_stored = |item: &&Item| match item.kind {
            ItemKind::Value(value) => self.values[value].primitive.is_none(),
            ItemKind::Module(ModuleType::Alias(_)) | ItemKind::Type(_) | ItemKind::ModuleType(_) => false,
            ItemKind::Module(_) | ItemKind::Extension(..) => true,
        };
        let [one, other] = [&one, &other].map(|it| it.items.list.iter().filter(is_stored).map(|item| item.name));
        one.eq(other)
    }

    /// Whether each of two module types matches the other.
    pub(super) fn are_equivalent(&mut self, one: &ModuleType, other: &ModuleType) -> bool {
        self.have_same_layout(one, other)
            && [(one, other), (other, one)].into_iter().all(|(found, specified)| {
                let module = self.unnamed(found.clone());
                self.matches(module, specified)
            })
    }

    fn are_equal(&mut self, one: Type, other: Type) -> bool {
        let mut checked = self.engine.graph.binding_count();
        match self.engine.graph.unify(one, other, Place::NONE) {
            Ok(()) => self.options.settings.recursive_types || !self.engine.graph.has_new_cycle(&mut checked),
            Err(mismatch) => self.are_packages(mismatch) && self.unify_through_packages(one, other),
        }
    }

    /// The specified scheme, with rigid variables, must be an instance of the value's own.
    fn value_fits(&mut self, found: ValueId, specified: ValueId, span: Span) -> bool {
        let (found, specified) = (self.values[found], self.values[specified]);
        if specified.primitive.is_some_and(|it| found.primitive.is_none_or(|own| own.name != it.name)) {
            return false;
        }
        if found.ocaml_scheme.is_none() && self.are_written_alike(found.scheme, specified.scheme) {
            return true;
        }
        // The constraints of its types may say more of its variables, and so those are made rigid last.
        self.engine.level += 1;
        let wanted = self.instance(specified.scheme, &mut Variables::default(), span);
        self.make_rigid(&[wanted], self.engine.level - 1, RigidKind::Quantified);
        if let Some(ocaml_scheme) = found.ocaml_scheme {
            let own = self.instance(ocaml_scheme, &mut Variables::default(), span);
            let fits = self.are_equal(wanted, own);
            if fits || self.attempt.rules.is_ocaml {
                return fits;
            }
            self.progress.uses_general_scheme = true;
        }
        let own = self.instance(found.scheme, &mut Variables::default(), span);
        self.are_equal(wanted, own)
    }

    /// Whether two templates differ at most in their names for the same type constructors.
    fn are_written_alike(&mut self, one: Template, other: Template) -> bool {
        let is_alike = |(one, other): (usize, usize)| match (self.templates.ops[one], self.templates.ops[other]) {
            (one, other) if one == other => true,
            (Op::Apply(one, arity), Op::Apply(other, others)) => arity == others && self.form(one) == self.form(other),
            _ => false,
        };
        one.range().len() == other.range().len() && one.range().zip(other.range()).all(is_alike)
    }

    fn type_fits(&mut self, path: Path, found: DeclarationId, specified: DeclarationId, span: Span) -> bool {
        let [found, specified] = [found, specified].map(|id| self.declarations[id].clone());
        if found.arity() != specified.arity() {
            return false;
        }
        let is_abstract = matches!(specified.kind, Kind::Abstract);
        if !is_abstract
            && ((found.is_private && !specified.is_private) || !self.same_definition(&found, &specified, span))
        {
            return false;
        }
        let promises_variance = found.is_private
            || (is_abstract && specified.manifest.is_none())
            || matches!(specified.kind, Kind::Extensible);
        let mut variances = found.variances.iter().zip(&specified.variances);
        if promises_variance && variances.any(|(own, &promised)| own.broken_promise(promised).is_some()) {
            return false;
        }
        let parameters = self.rigid_parameters(&specified, span);
        self.engine.level += 1;
        // Each side has the constraints of the other.
        let (mut own, mut wanted) = (Variables::of(&parameters), Variables::of(&parameters));
        self.impose_constraints(&specified, &mut wanted, span);
        if !found.constraints.iter().all(|&[left, right]| {
            let (left, right) = (self.instance(left, &mut own, span), self.instance(right, &mut own, span));
            self.are_equal(left, right)
        }) {
            return false;
        }
        let Some(manifest) = specified.manifest else { return true };
        let (wanted, mut own) = (self.instance(manifest, &mut wanted, span), self.apply(path, &parameters, span));
        // A private abbreviation is also matched by one that leads to the same type.
        for _ in 0..self.declarations.len() {
            if self.are_equal(wanted, own) {
                return true;
            }
            let node = self.head(own);
            match self.private_expansion(node, span).filter(|_| specified.is_private_abbreviation()) {
                Some(expansion) => own = expansion,
                None => break,
            }
        }
        false
    }

    /// `type u = t = A | B` must have the parameters and the definition of `t`.
    pub(crate) fn check_repeated_definition(&mut self, declaration: &Declaration, word: Word) {
        let Word { symbol: own_name, span } = word;
        let Some(manifest) = declaration.manifest.filter(|_| !matches!(declaration.kind, Kind::Abstract)) else {
            return;
        };
        let Some(path) = self.templates.as_applied(manifest, declaration.arity()) else {
            return self.report(span, ErrorKind::DifferentDefinition);
        };
        let Some(original) = self.declaration(path).map(|id| self.declarations[id].clone()) else { return };
        if !original.has_shape_of(declaration) || (original.is_private && !declaration.is_private) {
            return self.report(span, ErrorKind::DifferentDefinition);
        }
        let (level, was_tainted) = (self.engine.level, self.attempt.findings.is_tainted);
        let is_same = self.quietly(|this| this.same_definition(&original, declaration, Span::default()));
        self.engine.level = level;
        let is_excused = self.attempt.findings.is_tainted || was_tainted;
        if !is_same && !is_excused {
            let name = match self.tables.paths[path].kind {
                PathKind::Member(_, _, name) | PathKind::Local(Some(name)) => name,
                _ => self.modules.underscore,
            };
            let items = [(name, &*original), (own_name, declaration)].map(|(name, declaration)| {
                let kind = ItemKind::Type(self.declarations.push(Rc::new(declaration.clone())));
                Item { name, location: self.location(span), kind, group: None, is_dropped: false }
            });
            let definitions = self.excerpts(items.iter()).try_into().unwrap_or_default();
            self.report(span, ErrorKind::DifferentTypes { original: self.path_text(path), definitions });
        }
    }

    /// Whether two datatypes have the same constructors or fields, in the same order.
    fn same_definition(&mut self, one: &Declaration, other: &Declaration, span: Span) -> bool {
        if !one.has_shape_of(other) {
            return false;
        }
        let parameters = self.rigid_parameters(other, span);
        self.engine.level += 1;
        let [own, others] = [one, other].map(|declaration| {
            let mut variables = Variables::of(&parameters);
            self.impose_constraints(declaration, &mut variables, span);
            variables
        });
        let mut constructors = one.constructors().iter().zip(other.constructors());
        self.same_fields([one, other], &mut [own.clone(), others.clone()], span)
            && constructors.all(|(one, other)| self.same_constructor([one, other], [own.clone(), others.clone()], span))
    }

    fn same_constructor(
        &mut self,
        [one, other]: [&DataConstructor; 2],
        parameters: [Variables; 2],
        span: Span,
    ) -> bool {
        let templates = |it: &DataConstructor| -> Vec<Template> {
            it.result.into_iter().chain(it.arguments.iter().copied()).collect()
        };
        // The variables of a GADT's constructor are its own, so each must be an instance of the other.
        let sides = if one.result.is_none() {
            vec![([one, other], parameters)]
        } else {
            [[one, other], [other, one]]
                .map(|sides| (sides, [Variables::rigid(self.engine.level), Variables::default()]))
                .into()
        };
        sides.into_iter().all(|([one, other], mut variables)| {
            let same_arguments = templates(one)
                .into_iter()
                .zip(templates(other))
                .all(|pair| self.same_type(pair.into(), &mut variables, span));
            let records = one.inline_record.as_ref().zip(other.inline_record.as_ref());
            same_arguments && records.is_none_or(|(one, other)| self.same_fields([one, other], &mut variables, span))
        })
    }

    fn same_fields(&mut self, [one, other]: [&Declaration; 2], variables: &mut [Variables; 2], span: Span) -> bool {
        one.fields().iter().zip(other.fields()).all(|(one, other)| {
            if one.quantified.is_empty() && other.quantified.is_empty() {
                return self.same_type([one.ty, other.ty], variables, span);
            }
            // Two polymorphic fields are the same if their variables can be paired off.
            self.engine.level += 1;
            let mut both = [0, 1].map(|side| {
                let (mut variables, field) = (variables[side].clone(), [one, other][side]);
                variables.forget(field.quantified.clone());
                let ty = self.instance(field.ty, &mut variables, span);
                (ty, self.engine.graph.variables_within(&[ty], self.engine.level - 1).len())
            });
            self.engine.level -= 1;
            both.sort_by_key(|side| side.1);
            self.make_rigid(&[both[1].0], self.engine.level, RigidKind::Quantified);
            both[0].1 == both[1].1 && self.are_equal(both[0].0, both[1].0)
        })
    }

    fn same_type(&mut self, [one, other]: [Template; 2], [own, others]: &mut [Variables; 2], span: Span) -> bool {
        let (one, other) = (self.instance(one, own, span), self.instance(other, others, span));
        self.are_equal(one, other)
    }
}
