//! `module rec`. The signatures may mention each other, so they are read three times: for the names of
//! their types, then with those names known, and then with their definitions known too.

use super::super::Checker;
use super::Context;
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Rule};
use crate::ocaml::model::path::{Meaning, Path};
use crate::ocaml::model::signature::{ItemKind, ModuleType, Step};
use crate::ocaml::syntax::{Module, ModuleBinding, ModuleDeclaration, ModuleKind, Word};
use crate::text::Span;

/// The modules of one group.
struct Group {
    names: Vec<Word>,
    paths: Vec<Path>,
    types: Vec<ModuleType>,
}

impl Checker<'_> {
    pub(super) fn recursive_declarations(&mut self, declarations: &[ModuleDeclaration]) {
        let group = self.declare_group(declarations);
        self.end_group(group);
    }

    pub(super) fn recursive_modules(&mut self, bindings: &[ModuleBinding], span: Span) {
        let (mut declarations, mut bodies): (Vec<ModuleDeclaration>, Vec<&Module>) = (Vec::new(), Vec::new());
        for binding in bindings {
            let ModuleKind::Constraint(body, ty) = binding.module.kind else {
                return self.report(binding.name.span, ErrorKind::Malformed(Rule::RecursiveModuleType));
            };
            declarations.push(ModuleDeclaration { name: binding.name, ty: *ty });
            bodies.push(body);
        }
        let group = self.declare_group(&declarations);
        let body_type = |(body, &path): (&&Module, &Path)| {
            let context =
                Context { shown_as: Some(path), anchor: Some(path), is_exported: false, ..self.modules.context };
            self.in_context(context, |this| this.module(body).ty)
        };
        let found: Vec<ModuleType> = bodies.iter().zip(&group.paths).map(body_type).collect();
        // Each round looks through one more module to what its types really are.
        let (mut known, mut step): (Vec<Path>, Option<Step>) = (group.paths.clone(), None);
        for _ in 0..bindings.len() {
            let types: Vec<ModuleType> =
                found.iter().zip(&known).map(|(ty, &path)| self.unrolled(ty, path, step.as_ref())).collect();
            known = types.into_iter().zip(&group.paths).map(|(ty, &path)| self.shown_like(ty, path)).collect();
            step = Some(Step::substitute(group.paths.iter().copied().zip(known.iter().copied())));
            if !self.spend(bindings.len(), span) {
                break;
            }
        }
        for (position, body) in bodies.iter().enumerate() {
            let ty = self.unrolled(&found[position], known[position], step.as_ref());
            let module = self.shown_like(ty, group.paths[position]);
            let specified =
                step.as_ref().map_or(ModuleType::Broken, |step| self.after_step(&group.types[position], step));
            self.require_match(module, &specified, body.span);
        }
        self.end_group(group);
    }

    /// The type of a body, with the modules of the last round for those of the group.
    fn unrolled(&mut self, ty: &ModuleType, last: Path, step: Option<&Step>) -> ModuleType {
        let Some(step) = step else { return ty.clone() };
        let ty = self.after_step(ty, step);
        self.strengthen(&ty, last, false)
    }

    fn shown_like(&mut self, ty: ModuleType, other: Path) -> Path {
        self.in_context(Context { shown_as: Some(other), ..self.modules.context }, |this| this.unnamed(ty))
    }

    /// Brings the modules into scope, with their written types.
    fn declare_group(&mut self, declarations: &[ModuleDeclaration]) -> Group {
        let mut group =
            Group { names: declarations.iter().map(|it| it.name).collect(), paths: Vec::new(), types: Vec::new() };
        for &name in &group.names {
            let is_named = name.symbol != self.modules.underscore;
            let path =
                if is_named { self.declare_path(Space::Module, name, false) } else { self.tables.paths.local(None, 0) };
            self.tables.paths[path].is_parameter = true;
            self.bind_module(name, path, ModuleType::Broken);
            group.paths.push(path);
        }
        let (is_outermost, approximated) = (self.modules.derived.is_none(), self.modules.approximates);
        let since = self.modules.derived.get_or_insert_default().len();
        for (approximates, is_last) in [(true, approximated), (false, false), (false, true)] {
            self.modules.approximates = approximates;
            let findings = self.attempt.findings;
            // Only the last reading knows enough to find errors.
            self.attempt.silenced += usize::from(!is_last);
            let read = |(declared, &path): (&ModuleDeclaration, &Path)| {
                let context =
                    Context { shown_as: Some(path), anchor: None, is_exported: false, ..self.modules.context };
                self.in_context(context, |this| this.written_module_type(&declared.ty))
            };
            group.types = declarations.iter().zip(&group.paths).map(read).collect();
            self.attempt.silenced -= usize::from(!is_last);
            self.forget_derived(since);
            for (&path, ty) in group.paths.iter().zip(&group.types) {
                self.tables.paths.define(path, Meaning::Module(ty.clone()));
            }
            if is_last {
                break;
            }
            self.attempt.findings = findings;
        }
        self.modules.approximates = approximated;
        if is_outermost {
            self.modules.derived = None;
        }
        if !approximated && !self.modules.is_trusted {
            self.refuse_cycles_between(&group);
        }
        group
    }

    fn refuse_cycles_between(&mut self, group: &Group) {
        let mut types = Vec::new();
        for (&module, name) in group.paths.iter().zip(&group.names) {
            let Some(signature) = self.members(module) else { continue };
            let declared = signature.items.list.iter().filter(|item| matches!(item.kind, ItemKind::Type(_)));
            types.extend(declared.map(|item| (self.tables.paths.member(module, Space::Type, item.name), name.span)));
        }
        self.refuse_cyclic_abbreviations(&types);
    }

    fn end_group(&mut self, group: Group) {
        let first = group.paths.first().copied();
        for ((name, path), ty) in group.names.into_iter().zip(group.paths).zip(group.types) {
            self.tables.paths[path].is_parameter = false;
            if name.symbol != self.modules.underscore {
                self.add_item(name, ItemKind::Module(ty), first);
            }
        }
    }
}
