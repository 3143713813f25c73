//! How the parameters of a type occur in it, which marks declare and the value restriction needs.

use blue_typesystems::notation::{Constructor, Variable, Written};

use super::Lowering;
use crate::ocaml::old_parse::ast::{Definition, TypeDeclaration, TypeParameter};
use crate::text::SyntaxErrorKind;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Variance {
    positive: bool,
    negative: bool,
    /// Whether the type determines the parameter.
    injective: bool,
    /// Whether it is surely invariant, as a mutable field is. That holds of all that it determines.
    fixed: bool,
}

impl Variance {
    const COVARIANT: Variance = Variance { positive: true, negative: false, injective: true, fixed: false };
    const CONTRAVARIANT: Variance = Variance { positive: false, negative: true, injective: true, fixed: false };
    const FIXED: Variance = Variance { positive: true, negative: true, injective: true, fixed: true };

    fn or(self, other: Variance) -> Variance {
        Variance {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
            injective: self.injective || other.injective,
            fixed: self.fixed || other.fixed,
        }
    }

    /// The variance of an argument that occurs as `inner` in a type that occurs as `self`.
    fn then(self, inner: Variance) -> Variance {
        if (self.fixed && inner.injective) || (inner.fixed && self.injective && (self.positive || self.negative)) {
            return Variance::FIXED;
        }
        Variance {
            positive: (self.positive && inner.positive) || (self.negative && inner.negative),
            negative: (self.positive && inner.negative) || (self.negative && inner.positive),
            injective: self.injective && inner.injective,
            fixed: false,
        }
    }

    /// What is known of a parameter before its occurrences are seen.
    fn declared(declaration: &TypeDeclaration, parameter: &TypeParameter, is_built_in: bool) -> Variance {
        let &TypeParameter { covariant, contravariant, injective, .. } = parameter;
        match (declaration.definition, declaration.manifest) {
            (Definition::Abstract, Some(_)) => Variance::default(),
            (Definition::Abstract, None) if is_built_in && !covariant => Variance::FIXED,
            (Definition::Abstract, None) => Variance {
                positive: !contravariant,
                negative: !covariant,
                injective: injective || is_built_in,
                fixed: false,
            },
            _ => Variance { injective: true, ..Variance::default() },
        }
    }

    /// The mark of `parameter` that this variance contradicts.
    fn broken_mark(self, parameter: &TypeParameter) -> Option<&'static str> {
        let marks = [
            (parameter.covariant && self.negative, "covariant"),
            (parameter.contravariant && self.positive, "contravariant"),
            (parameter.injective && !self.injective, "injective"),
        ];
        marks.into_iter().find_map(|(is_broken, mark)| is_broken.then_some(mark))
    }
}

impl Lowering<'_> {
    /// Finds the least variances that fit a recursive group, and checks its marks.
    pub(super) fn infer_variances(&mut self, declarations: &[TypeDeclaration], group: &[Constructor]) {
        let mut parameters: Vec<(&TypeParameter, Variable)> = Vec::new();
        for (declaration, &member) in declarations.iter().zip(group) {
            let variables = &self.program.notation.constructors[member].parameters;
            for (parameter, &variable) in declaration.parameters.iter().zip(variables) {
                let declared = Variance::declared(declaration, parameter, self.library.current.is_some());
                self.data.variances.insert(variable, declared);
                parameters.push((parameter, variable));
            }
        }
        while self.widen_variances() {}
        self.data.ingredients.clear();
        for (parameter, variable) in parameters {
            let variance = self.data.variances[&variable];
            self.program.notation.variables[variable].covariant = !variance.negative;
            if let Some(mark) = variance.broken_mark(parameter) {
                self.object(SyntaxErrorKind::WrongVariance(mark), parameter.name.span);
            }
        }
    }

    /// Takes in each occurrence once more, and says whether that changed anything.
    fn widen_variances(&mut self) -> bool {
        let (notation, variances) = (&self.program.notation, &mut self.data.variances);
        let start = |&(ty, mutable)| (ty, if mutable { Variance::FIXED } else { Variance::COVARIANT });
        let (mut stack, mut changed): (Vec<_>, _) = (self.data.ingredients.iter().map(start).collect(), false);
        while let Some((written, here)) = stack.pop() {
            match &notation.types[written] {
                Written::Variable(variable) => {
                    if let Some(known) = variances.get_mut(variable) {
                        changed |= known.or(here) != *known;
                        *known = known.or(here);
                    }
                }
                Written::Apply(constructor, parts) => stack.extend(parts.iter().enumerate().map(|(index, &part)| {
                    let parameter = notation.constructors[*constructor].parameters.get(index);
                    let inner = match parameter.and_then(|parameter| variances.get(parameter)) {
                        Some(&inner) => inner,
                        None if notation.is_covariant(*constructor, index) => Variance::COVARIANT,
                        None => Variance::CONTRAVARIANT,
                    };
                    (part, here.then(inner))
                })),
                Written::Named(_, inner) => stack.push((*inner, here)),
                Written::Record(..) => {}
            }
        }
        changed
    }
}
