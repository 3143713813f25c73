//! Types core ML directly, for the ML side of Theorem 6.1: Algorithm W, and Mycroft's iteration.
//!
//! It is a witness against the engine, so it shares nothing with it but terms and answers.

mod groups;
mod store;
mod written;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use self::groups::Iteration;
use self::store::{Arguments, Level, Node, Store, Type};
use self::written::Annotation;
use crate::blue::term::{Bindings, Name, NameKind, Program, Term, TermId};
use crate::deep;
use crate::notation::{Constructor, Variable};
use crate::types::{TypeRef, Types};

/// The steps that a program may take: so many, and so many more for each term and written type.
const STEPS: (usize, usize) = (20_000_000, 500);
/// The same for the nodes that it may make.
const NODES: (usize, usize) = (4_000_000, 32);

/// The type system, by what a group knows of its own members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    /// Each has one type.
    DamasMilner,
    /// Each has its scheme.
    MilnerMycroft,
}

/// Why inference ended before the program did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No derivation exists.
    Untypable,
    /// The limit on work was reached.
    GaveUp,
    /// The program has a form that only Blue has.
    NotCoreMl,
}

/// The answer of [`infer`].
pub struct Answer {
    /// The nodes of the schemes.
    pub types: Types,
    /// The top-level definitions in order, up to the group that stopped inference.
    pub definitions: Vec<(Name, TypeRef)>,
    /// `None` if the program is typable.
    pub stop: Option<Stop>,
}

/// Infers the principal schemes of the top-level definitions. Every `let` generalises.
/// `bound` limits the steps of Mycroft's iteration on one top-level group.
pub fn infer(program: &Program, recursion: Recursion, bound: Option<u64>) -> Answer {
    let size = program.terms.len() + program.notation.types.len();
    let mut inferencer = Inferencer {
        program,
        recursion,
        store: Store::new((STEPS.0 + STEPS.1 * size) as u64, NODES.0 + NODES.1 * size),
        level: 0,
        schemes: index_vec![None; program.names.len()],
        binders: FxHashMap::default(),
        item_variables: FxHashMap::default(),
        constructed: FxHashMap::default(),
        iterations: Vec::new(),
        iterated: FxHashMap::default(),
    };
    let bound = bound.filter(|_| recursion == Recursion::MilnerMycroft);
    let (mut types, mut definitions, mut exported) = (Types::new(), Vec::new(), FxHashMap::default());
    let outcome = program.groups.iter().try_for_each(|group| {
        inferencer.item(group.bindings, bound)?;
        group.bindings.iter().try_for_each(|binding| {
            let name = program.bindings[binding].name;
            let scheme = inferencer.scheme(name)?;
            definitions.push((name, inferencer.store.export(scheme, &mut types, &mut exported)?));
            Ok(())
        })
    });
    Answer { types, definitions, stop: outcome.err() }
}

struct Inferencer<'a> {
    program: &'a Program,
    recursion: Recursion,
    store: Store,
    level: Level,
    /// The context. Names are unique, so it needs no scopes.
    schemes: IndexVec<Name, Option<Type>>,
    /// The type of each binder of this item. A round of the iteration only refines the last one's
    /// types, so it starts from them, and a nested group resumes where it had stopped.
    binders: FxHashMap<Name, Annotation>,
    /// The type variables that the annotations of this item share.
    item_variables: FxHashMap<Variable, Type>,
    constructed: FxHashMap<(Constructor, Arguments), Type>,
    /// The enclosing groups, outermost first.
    iterations: Vec<Iteration>,
    /// For a member of one of those: which, and its position there.
    iterated: FxHashMap<Name, (usize, usize)>,
}

impl Inferencer<'_> {
    fn item(&mut self, group: Bindings, bound: Option<u64>) -> Result<(), Stop> {
        (self.binders, self.item_variables) = Default::default();
        let reserve = bound.map_or(0, |bound| self.store.fuel.saturating_sub(bound));
        self.store.fuel -= reserve;
        self.group(group)?;
        self.store.fuel += reserve;
        Ok(())
    }

    /// Algorithm W, with the substitution applied in place.
    fn infer(&mut self, term: TermId) -> Result<Type, Stop> {
        self.store.step()?;
        deep(|| match self.program.terms[term] {
            Term::Integer(_) => self.base(Constructor::INT),
            Term::Boolean(_) => self.base(Constructor::BOOL),
            Term::String(_) => self.base(Constructor::STRING),
            Term::Unit => self.base(Constructor::UNIT),
            Term::Name(name) if self.program.names[name].kind == NameKind::Variable => self.scheme(name),
            Term::Name(name) => {
                self.note_use(name);
                let scheme = self.scheme(name)?;
                self.store.instantiate(scheme, self.level)
            }
            Term::Lambda(name, body) => {
                let parameter = self.binder(name)?.ty;
                self.schemes[name] = Some(parameter);
                let result = self.infer(body)?;
                Ok(self.arrow(parameter, result))
            }
            Term::Apply(function, argument) => {
                let function = self.infer(function)?;
                let (parameter, result) = self.split(function)?;
                self.check(argument, parameter)?;
                Ok(result)
            }
            Term::Define(group, body) => {
                self.group(group)?;
                self.infer(body)
            }
            Term::If(condition, yes, no) => {
                let boolean = self.base(Constructor::BOOL)?;
                self.check(condition, boolean)?;
                let ty = self.infer(yes)?;
                self.check(no, ty)?;
                Ok(ty)
            }
            Term::Annotated(inner, written) => {
                let ty = self.annotation(written)?.ty;
                self.check(inner, ty)?;
                Ok(ty)
            }
            // Typed as `let v = body in v`, with the variable rigid in the body.
            Term::Forall(variable, body) => {
                self.level += 1;
                self.variable(variable);
                let ty = self.infer(body)?;
                self.level -= 1;
                let scheme = self.store.generalise(ty, self.level)?;
                self.store.instantiate(scheme, self.level)
            }
            _ => Err(Stop::NotCoreMl),
        })
    }

    fn check(&mut self, term: TermId, expected: Type) -> Result<(), Stop> {
        let found = self.infer(term)?;
        self.store.unify(expected, found)
    }

    /// The parameter and the result of a type that must be a function's.
    fn split(&mut self, function: Type) -> Result<(Type, Type), Stop> {
        if let (_, Node::Apply(Constructor::ARROW, parts)) = self.store.visit(function)? {
            return Ok((parts[0], parts[1]));
        }
        let (parameter, result) = (self.fresh(), self.fresh());
        let arrow = self.arrow(parameter, result);
        self.store.unify(function, arrow)?;
        Ok((parameter, result))
    }

    /// What the context says of a name. A constant enters it on its first use.
    fn scheme(&mut self, name: Name) -> Result<Type, Stop> {
        let info = self.program.names[name];
        match (self.schemes[name], info.annotation) {
            (Some(scheme), _) => Ok(scheme),
            (None, Some(written)) => {
                let ty = self.annotation(written.body)?.ty;
                Ok(*self.schemes[name].insert(self.store.quantify(ty, |_, node| matches!(node, Node::Rigid(_)))?))
            }
            (None, None) => Err(Stop::NotCoreMl),
        }
    }

    fn binder(&mut self, name: Name) -> Result<Annotation, Stop> {
        if let Some(known) = self.binders.get(&name) {
            return Ok(known.clone());
        }
        let own = match self.program.names[name].annotation {
            Some(scheme) => self.annotation(scheme.body)?,
            None => Annotation { ty: self.fresh(), quantified: Vec::new(), inferred: Vec::new() },
        };
        self.binders.insert(name, own.clone());
        Ok(own)
    }

    fn fresh(&mut self) -> Type {
        self.store.add(Node::Flexible(self.level))
    }

    fn base(&mut self, constructor: Constructor) -> Result<Type, Stop> {
        self.construct(constructor, Arguments::new())
    }

    fn arrow(&mut self, parameter: Type, result: Type) -> Type {
        self.store.add(Node::Apply(Constructor::ARROW, smallvec![parameter, result]))
    }
}
