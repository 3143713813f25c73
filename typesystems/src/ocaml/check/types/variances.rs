//! Infers the variances of a group of declarations, and checks their marks.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::super::Checker;
use crate::ocaml::error::ErrorKind;
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::signature::{DataConstructor, Declaration, DeclarationId, Kind};
use crate::ocaml::model::template::{Op, Template};
use crate::ocaml::model::variance::Variance;
use crate::ocaml::syntax::TypeDeclaration;
use crate::text::Span;

type Variances = SmallVec<[Variance; 2]>;

/// How each variable occurs, by its number.
#[derive(Default)]
struct Occurrences(SmallVec<[Variance; 4]>);

impl Occurrences {
    fn get(&self, number: u32) -> Variance {
        self.0.get(number as usize).copied().unwrap_or_default()
    }

    fn add(&mut self, number: u32, variance: Variance) {
        if self.0.len() <= number as usize {
            self.0.resize(number as usize + 1, Variance::default());
        }
        self.0[number as usize] = self.get(number).or(variance);
    }
}

impl Checker<'_> {
    /// Finds the least variances that fit a recursive group.
    pub(crate) fn infer_variances(&mut self, group: &[TypeDeclaration], ids: &[DeclarationId]) {
        let generic: SmallVec<[(&TypeDeclaration, DeclarationId); 2]> =
            group.iter().zip(ids.iter().copied()).filter(|it| !it.0.parameters.is_empty()).collect();
        for &(_, id) in &generic {
            Rc::make_mut(&mut self.declarations[id]).variances.fill(Variance::default());
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &(written, id) in &generic {
                let variances = self.variances_of(written, &self.declarations[id].clone());
                if variances != self.declarations[id].variances {
                    Rc::make_mut(&mut self.declarations[id]).variances = variances;
                    has_changed = true;
                }
            }
        }
        for (written, id) in generic {
            for (position, parameter) in written.parameters.iter().enumerate() {
                if let Some(mark) =
                    self.declarations[id].variances[position].broken_promise(Variance::marked(parameter))
                    && !self.is_alias(&self.declarations[id], position as u32)
                {
                    self.report(parameter.name.span, ErrorKind::WrongVariance(mark));
                }
            }
        }
    }

    /// Whether a parameter is a name for a type, by `as` or by a constraint. Its marks are then taken on trust.
    fn is_alias(&self, declaration: &Declaration, parameter: u32) -> bool {
        let names_it = |&op: &Op| match op {
            Op::Name(number) => number == parameter,
            Op::Variant(variant) => self.templates.variants[variant].identity == Some(parameter),
            _ => false,
        };
        let defines_it = |sides: &[Template; 2]| match sides.map(|side| self.templates.get(side)) {
            [&[Op::Variable(_)], &[Op::Variable(_)]] => false,
            sides => sides.iter().any(|&side| side == [Op::Variable(parameter)]),
        };
        declaration.constraints.iter().any(defines_it)
            || declaration.manifest.is_some_and(|manifest| self.templates.get(manifest).iter().any(names_it))
    }

    /// A variable that a GADT's constructor holds is existential, or else its result must determine it.
    #[inline]
    pub(super) fn check_determined(&mut self, constructor: &DataConstructor, span: Span) {
        let Some(result) = constructor.result else { return };
        let (mut held, mut shown) = (Occurrences::default(), Occurrences::default());
        self.note_arguments(constructor, &mut held);
        let arguments = self.templates.arguments(result);
        arguments.iter().for_each(|&argument| self.note_occurrences(argument, Variance::FIXED, &mut shown));
        let is_undetermined = |number: u32| {
            let held = held.get(number);
            held.injective && (held.positive || held.negative) && !shown.get(number).injective
        };
        let hides_one = |&argument: &Template| self.templates.variables(argument).any(is_undetermined);
        if let Some(argument) = arguments.into_iter().find(hides_one) {
            let applied = |&op: &Op| if let Op::Apply(path, arity) = op { Some((path, arity)) } else { None };
            let paths: Vec<(Path, u32)> = self.templates.get(argument).iter().filter_map(applied).collect();
            // A constraint may determine a parameter in a way that its variance does not show.
            let is_opaque = |&(path, arity): &(Path, u32)| {
                self.declaration(path).is_some_and(|id| self.declarations[id].constraints.is_empty())
                    && (0..arity as usize).any(|it| !self.variance(path, it).injective)
            };
            if let Some((path, _)) = paths.into_iter().find(is_opaque) {
                self.report(span, ErrorKind::Undetermined(self.path_text(path)));
            }
        }
    }

    /// A new constructor keeps the variances of the type that it extends.
    pub(super) fn check_extension_variances(
        &mut self,
        owner: Path,
        arity: usize,
        constructor: &DataConstructor,
        span: Span,
    ) {
        let promised: Variances =
            (0..arity).map(|index| Variance { injective: false, ..self.variance(owner, index) }).collect();
        let mut occurrences = Occurrences::default();
        match constructor.result {
            None => self.note_arguments(constructor, &mut occurrences),
            Some(result) => self.note_gadt(constructor, result, &promised, &mut occurrences),
        }
        let broken = (0..).zip(promised).find_map(|(number, it)| occurrences.get(number).broken_promise(it));
        if let Some(mark) = broken {
            self.report(span, ErrorKind::ExtensionVariance(mark));
        }
    }

    /// One round: what a declaration's parts say of its parameters, by what is known of the group so far.
    fn variances_of(&mut self, written: &TypeDeclaration, declaration: &Declaration) -> Variances {
        let marked: Variances = written.parameters.iter().map(Variance::marked).collect();
        let mut occurrences = Occurrences::default();
        if let Some(manifest) = declaration.manifest {
            self.note_occurrences(manifest, Variance::COVARIANT, &mut occurrences);
        }
        self.note_fields(declaration, &mut occurrences);
        for constructor in declaration.constructors() {
            match constructor.result {
                None => self.note_arguments(constructor, &mut occurrences),
                Some(result) => self.note_gadt(constructor, result, &marked, &mut occurrences),
            }
        }
        // Where a constraint hides how a parameter occurs, its marks are taken on trust.
        let constrained: Vec<u32> =
            declaration.constraints.iter().flatten().flat_map(|&it| self.templates.variables(it)).collect();
        let is_datatype = !matches!(declaration.kind, Kind::Abstract);
        let is_opaque = declaration.is_private
            || matches!(declaration.kind, Kind::Extensible)
            || (!is_datatype && declaration.manifest.is_none());
        let variance = |(number, &marked): (u32, &Variance)| {
            let mut variance = occurrences.get(number).or(declaration.variances[number as usize]);
            if constrained.contains(&number)
                || (is_opaque && !(declaration.is_private && declaration.manifest.is_some()))
            {
                variance = variance.or(marked);
            } else if is_opaque {
                variance = variance.or(Variance { injective: false, ..marked });
            }
            if self.modules.is_predefined && marked.positive && marked.negative && !is_datatype {
                variance = Variance::FIXED;
            }
            variance.injective |= is_datatype;
            variance
        };
        (0..).zip(&marked).map(variance).collect()
    }

    fn note_fields(&mut self, record: &Declaration, occurrences: &mut Occurrences) {
        for field in record.fields() {
            self.note_occurrences(
                field.ty,
                if field.is_mutable { Variance::FIXED } else { Variance::COVARIANT },
                occurrences,
            );
        }
    }

    fn note_arguments(&mut self, constructor: &DataConstructor, occurrences: &mut Occurrences) {
        for &argument in &constructor.arguments {
            self.note_occurrences(argument, Variance::COVARIANT, occurrences);
        }
        if let Some(record) = &constructor.inline_record {
            self.note_fields(record, occurrences);
        }
    }

    /// A parameter occurs as the variable does that stands for it in the result, and as its marks allow.
    /// Any other type there fixes it.
    fn note_gadt(
        &mut self,
        constructor: &DataConstructor,
        result: Template,
        marked: &[Variance],
        occurrences: &mut Occurrences,
    ) {
        let mut own = Occurrences::default();
        self.note_arguments(constructor, &mut own);
        let in_result: Vec<u32> = self.templates.variables(result).collect();
        for (position, argument) in self.templates.arguments(result).into_iter().take(marked.len()).enumerate() {
            let variance = match *self.templates.get(argument) {
                [Op::Variable(number)] if in_result.iter().filter(|&&other| other == number).count() == 1 => {
                    own.get(number).or(marked[position])
                }
                _ => Variance::FIXED,
            };
            occurrences.add(position as u32, variance);
        }
    }

    /// Read backwards, a template meets each type before its arguments.
    fn note_occurrences(&mut self, template: Template, outermost: Variance, occurrences: &mut Occurrences) {
        let mut waiting: SmallVec<[Variance; 16]> = smallvec![outermost];
        for position in template.range().rev() {
            let here = waiting.pop().unwrap_or_default();
            match self.templates.ops[position] {
                Op::Variable(number) => occurrences.add(number, here),
                Op::Cell(_) => {}
                Op::Name(number) => {
                    occurrences.add(number, here);
                    waiting.push(here);
                }
                Op::Apply(path, arity) => {
                    waiting.extend((0..arity as usize).map(|index| here.then(self.variance(path, index))))
                }
                Op::Variant(variant) => {
                    let variant = &self.templates.variants[variant];
                    variant.identity.into_iter().for_each(|number| occurrences.add(number, here));
                    waiting.extend(std::iter::repeat_n(here, variant.arity()));
                }
            }
        }
    }

    /// The variance of one argument of a type constructor.
    pub(crate) fn variance(&mut self, path: Path, index: usize) -> Variance {
        match self.tables.paths[path].kind {
            PathKind::Arrow(_) if index == 0 => Variance::CONTRAVARIANT,
            PathKind::Arrow(_) | PathKind::Tuple => Variance::COVARIANT,
            PathKind::Package(..) => Variance::FIXED,
            // `Stdlib` names this type, whose large unit most programs never need.
            _ if path == self.modules.built_in.format => Variance::FIXED,
            _ => self
                .declaration(path)
                .and_then(|id| self.declarations[id].variances.get(index).copied())
                .unwrap_or_default(),
        }
    }
}
