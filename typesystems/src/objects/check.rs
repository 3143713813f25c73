//! The typing rules of the three object calculi. They give each term its minimum type.
//!
//! The rules (OT-…) are those of section 2 of Sangiorgi's paper. The papers only describe the others.
//! A term at fault has no type, and whatever rests on that type is not reported again.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::guesses::Guesses;
use super::{Denotation, Expr, ExprId, Method, ObjectCalculus, Objects};
use crate::blue::term::{Name, NameKind};
use crate::calculus::{MOST_ERRORS, Operator};
use crate::deep;
use crate::notation::{Constructor, Notation, TypeId};
use crate::subtyping::{Dialect, Form, FormId, Forms, Refutation, TooLarge, field, sorted};
use crate::text::{Span, Symbol};

/// The nodes that all written types together may expand to, beyond their own size.
const MOST_NODES: usize = 2_000_000;

/// Why a program has no type.
#[derive(Clone, Debug)]
pub enum TypeError {
    /// What stands here has the first type, which is not below the second.
    Mismatch(Span, [FormId; 2], Refutation),
    /// This self is given the first type, and its object has the second.
    SelfType(Name, [FormId; 2]),
    /// No type of results is above those of the two branches of an `if`.
    Branches([(Span, FormId); 2]),
    /// What stands here has a type that is no object type.
    NotAnObject(Span, FormId),
    /// `new` is given this type, which is neither an object type nor `Mutex`.
    NotANameType(Span, FormId),
    /// The label here is no method of the type.
    NoSuchMethod(Span, Symbol, FormId),
    /// The label here is updated, and is no method of the type.
    NotUpdatable(Span, Symbol, FormId),
    /// The object here does not define this method of its type.
    Undefined(Span, Symbol, FormId),
    /// The method here is defined, and the type of its object lacks it.
    Undeclared(Span, Symbol, FormId),
    /// A result is needed here, and the type is `Proc`.
    NoResult(Span),
    /// Self, or a name of `new`, is used here, and its type is still to be inferred from the bodies of its object.
    UnknownSelf(Name, Span),
    /// This error rests on the type that was chosen for the object here, which states none. Another may do.
    Guessed(Box<TypeError>, Span),
    /// The written type here gives a method the type `Proc`, or is a name for itself.
    IllFormed(Span),
    /// A written type passes the size limit.
    TooLarge(TooLarge),
}

impl TypeError {
    /// Whether a type for some self may cure it.
    pub fn lacks_annotation(&self) -> bool {
        matches!(self, TypeError::UnknownSelf(..) | TypeError::Guessed(..))
    }
}

/// What the checker found.
pub struct Typing {
    /// All the types.
    pub forms: Forms,
    /// The type of each name. Without an error all have one. With errors, each name with an annotation
    /// still has that type, unless an error is [`TypeError::IllFormed`] or [`TypeError::TooLarge`].
    pub names: IndexVec<Name, Option<FormId>>,
    /// The minimum type of each term, as far as the errors leave it known.
    pub terms: IndexVec<ExprId, Option<FormId>>,
    /// The types that `type` items name.
    pub abbreviations: Vec<(Symbol, FormId)>,
    /// The minimum type of the whole, or its errors.
    pub outcome: Result<FormId, Vec<TypeError>>,
}

impl Typing {
    /// Whether all that is wrong is a self without a type, so that the program may yet have one.
    pub fn lacks_annotation(&self) -> bool {
        self.outcome.as_ref().is_err_and(|errors| errors.iter().all(TypeError::lacks_annotation))
    }
}

/// A type, unless an error hides it.
type Known = Option<FormId>;

/// No types yet, in a calculus whose brackets are object types.
pub fn forms() -> Forms {
    Forms::new(Dialect { brackets: Form::Object, ..Dialect::default() })
}

/// The form of a written type, if it is well formed.
pub fn convert(forms: &mut Forms, notation: &Notation, written: TypeId) -> Result<FormId, TypeError> {
    let first = forms.count();
    if first > MOST_NODES + 2 * notation.types.len() {
        return Err(TypeError::TooLarge(TooLarge(MOST_NODES)));
    }
    let form = forms.convert(notation, written, None).map_err(TypeError::TooLarge)?;
    let is_ill_formed = |&part: &FormId| match &forms[part] {
        Form::Object(methods) => methods.iter().any(|method| matches!(forms[method.1], Form::Top)),
        other => matches!(other, Form::Variable),
    };
    match (first..forms.count()).map(FormId::new).find(is_ill_formed) {
        Some(part) => Err(TypeError::IllFormed(forms.place(part).unwrap_or_default())),
        None => Ok(form),
    }
}

/// Types a program.
pub fn check(objects: &Objects) -> Typing {
    let mut forms = forms();
    let process = forms.add(Form::Top, None);
    let [int, bool, mutex] = [Constructor::INT, Constructor::BOOL, objects.mutex]
        .map(|base| forms.add(Form::Apply(base, SmallVec::new()), None));
    let (names, terms) = (index_vec![None; objects.program.names.len()], index_vec![None; objects.terms.len()]);
    let (abbreviations, errors, unknown_selves, only_denominations, joins, guesses) = <_>::default();
    let mut checker = Checker {
        objects,
        forms,
        names,
        terms,
        abbreviations,
        errors,
        unknown_selves,
        only_denominations,
        joins,
        guesses,
        process,
        int,
        bool,
        mutex,
    };
    let ty = match checker.annotations() {
        Ok(()) => checker.infer(objects.root(), None),
        Err(error) => checker.fail(error),
    };
    let Checker { forms, names, terms, abbreviations, errors, .. } = checker;
    Typing { forms, names, terms, abbreviations, outcome: ty.filter(|_| errors.is_empty()).ok_or(errors) }
}

struct Checker<'a> {
    objects: &'a Objects,
    forms: Forms,
    /// E. Each binder has a name of its own, so nothing is ever taken out.
    names: IndexVec<Name, Known>,
    terms: IndexVec<ExprId, Known>,
    abbreviations: Vec<(Symbol, FormId)>,
    errors: Vec<TypeError>,
    /// The selves, and the names of `new`, whose type waits for their own bodies.
    unknown_selves: FxHashSet<Name>,
    /// For a name of `new` without a type: its denomination, unless it has several.
    only_denominations: FxHashMap<Name, Option<ExprId>>,
    joins: FxHashMap<(FormId, FormId), Known>,
    guesses: Guesses,
    process: FormId,
    int: FormId,
    bool: FormId,
    mutex: FormId,
}

impl Checker<'_> {
    fn annotations(&mut self) -> Result<(), TypeError> {
        let program = &self.objects.program;
        for &(spelling, written) in &self.objects.abbreviations {
            self.abbreviations.push((spelling, convert(&mut self.forms, &program.notation, written)?));
        }
        for (name, info) in program.names.iter_enumerated() {
            let Some(scheme) = info.annotation else { continue };
            let ty = convert(&mut self.forms, &program.notation, scheme.body)?;
            let place = program.notation.spans[scheme.body].unwrap_or(info.span);
            self.names[name] = Some(ty);
            // (new): a name is that of an object or a mutex.
            let is_name_type = matches!(self.forms[ty], Form::Object(_)) || self.is_equal(ty, self.mutex);
            if info.kind == NameKind::Restricted && !is_name_type {
                self.fail(TypeError::NotANameType(place, ty));
            } else if self.is_process(ty) {
                self.fail(TypeError::NoResult(place));
            }
        }
        self.omitted_name_types();
        Ok(())
    }

    /// A name of `new` without a type has the one that its denomination states. If it has one denomination, which
    /// states none, that gives it a type when it is met. Otherwise a use of the name needs an annotation.
    fn omitted_name_types(&mut self) {
        let objects = self.objects;
        let is_omitted = |name: Name| {
            objects.program.names[name].kind == NameKind::Restricted && objects.program.names[name].annotation.is_none()
        };
        // A term comes after its parts.
        let mut used = FxHashSet::default();
        for (id, term) in objects.terms.iter_enumerated() {
            match *term {
                Expr::Name(name) if is_omitted(name) => _ = used.insert(name),
                Expr::Denote(subject, ref denotation) => {
                    let Expr::Name(name) = objects.terms[subject] else { continue };
                    if !is_omitted(name) {
                        continue;
                    }
                    self.names[name] = self.names[name].or(match denotation {
                        Denotation::Mutex(_) => Some(self.mutex),
                        Denotation::Object(methods) => methods.iter().find_map(|method| self.names[method.this]),
                    });
                    self.only_denominations.entry(name).and_modify(|only| *only = None).or_insert(Some(id));
                }
                Expr::New(name, _) if self.names[name].is_none() && used.contains(&name) => {
                    self.unknown_selves.insert(name);
                }
                Expr::New(name, _) if self.names[name].is_none() => {
                    self.names[name] = Some(self.forms.add(Form::Object(sorted(Vec::new())), None));
                }
                _ => {}
            }
        }
    }

    /// The minimum type of a term, which must be below `expected` if that is given.
    /// A chain of `let`, `|` and `new` is a loop, as it is no nesting.
    fn infer(&mut self, mut term: ExprId, expected: Known) -> Known {
        let (objects, mut chain) = (self.objects, Vec::new());
        let found = deep(|| {
            loop {
                chain.push(term);
                term = match objects.terms[term] {
                    Expr::New(_, body) => body,
                    // (par): the type of the right side.
                    Expr::Parallel(left, right) => {
                        self.infer(left, None);
                        right
                    }
                    // (let): neither side is a process.
                    Expr::Let(variable, bound, body) => {
                        self.names[variable] = match self.names[variable] {
                            Some(stated) => self.require(bound, stated),
                            None => self.expression(bound),
                        };
                        body
                    }
                    _ => break self.operation(term, expected),
                };
            }
        })?;
        chain.iter().for_each(|&link| self.terms[link] = Some(found));
        if chain.iter().any(|&link| matches!(objects.terms[link], Expr::Let(..))) {
            self.result(term)?;
        }
        // (OT-Subs)
        match expected.filter(|_| self.errors.len() < MOST_ERRORS).map(|it| (it, self.forms.check(found, it))) {
            Some((expected, Err(why))) => self.fail(TypeError::Mismatch(objects.spans[term], [found, expected], why)),
            _ => Some(found),
        }
    }

    fn operation(&mut self, term: ExprId, expected: Known) -> Known {
        let (objects, place) = (self.objects, self.objects.spans[term]);
        match objects.terms[term] {
            Expr::Name(name) if self.unknown_selves.remove(&name) => self.fail(TypeError::UnknownSelf(name, place)),
            // (OT-Var)
            Expr::Name(name) => self.names[name],
            Expr::Integer(_) => Some(self.int),
            Expr::Boolean(_) => Some(self.bool),
            Expr::Not(operand) => self.require(operand, self.bool),
            Expr::Operate(operator, left, right) => {
                self.require(left, self.int);
                self.require(right, self.int);
                Some(if matches!(operator, Operator::Equal | Operator::Less) { self.bool } else { self.int })
            }
            Expr::If(condition, yes, no) => {
                self.require(condition, self.bool);
                let [one, other] = [yes, no].map(|branch| self.infer(branch, expected));
                let branches = [(objects.spans[yes], one?), (objects.spans[no], other?)];
                self.join(one?, other?).or_else(|| self.fail(TypeError::Branches(branches)))
            }
            Expr::Object(ref methods) => self.literal(methods, expected, place),
            // (mutex), (denomination): a denomination is a process.
            Expr::Denote(subject, Denotation::Mutex(_)) => self.require(subject, self.mutex).and(Some(self.process)),
            Expr::Denote(subject, Denotation::Object(ref methods)) => {
                if let Expr::Name(name) = objects.terms[subject]
                    && self.unknown_selves.contains(&name)
                    && self.only_denominations.get(&name) == Some(&Some(term))
                {
                    self.names[name] = self.literal(methods, None, place);
                    self.terms[subject] = self.names[name];
                    self.unknown_selves.remove(&name);
                    return Some(self.process);
                }
                let ty = self.infer(subject, None);
                self.object(methods, ty, objects.spans[subject]);
                Some(self.process)
            }
            // (OT-Sel)
            Expr::Select(object, label, at) => {
                let ty = self.infer(object, None);
                let ty = self.object_type(ty, objects.spans[object])?;
                self.method(ty, label).or_else(|| self.fail(TypeError::NoSuchMethod(at, label, ty)))
            }
            // (OT-Upd): the object is seen at the type of self.
            Expr::Update(object, method) => {
                let stated = self.names[method.this];
                let found = self.infer(object, stated);
                let ty = self.object_type(stated.or(found), objects.spans[object]);
                let guess = ty.and_then(|ty| self.guesses.of_method(&self.forms, ty, method.label));
                let known = self.errors.len();
                self.body(method, ty, TypeError::NotUpdatable);
                if let Some(guess) = guess {
                    Guesses::doubt_body(&mut self.errors[known..], objects.spans[method.body], guess);
                }
                ty
            }
            // (clone)
            Expr::Clone(object) => {
                let ty = self.infer(object, None);
                self.object_type(ty, objects.spans[object])
            }
            // (acquire), (release)
            Expr::Acquire(mutex) | Expr::Release(mutex) => self.require(mutex, self.mutex),
            Expr::Let(..) | Expr::Parallel(..) | Expr::New(..) => self.infer(term, expected),
        }
    }

    /// A literal has the type of a self. If none is written, each method has the type that the
    /// context expects of it, or else that of its body.
    fn literal(&mut self, methods: &[Method], expected: Known, place: Span) -> Known {
        if let stated @ Some(_) = methods.iter().find_map(|method| self.names[method.this]) {
            return self.object(methods, stated, place);
        }
        let asked = |checker: &Self, method: &Method| checker.method(expected?, method.label);
        let (mut results, mut is_guess) = (Vec::new(), false);
        for method in methods {
            let result = asked(self, method).or_else(|| {
                self.unknown_selves.insert(method.this);
                self.expression(method.body).inspect(|&ty| is_guess |= self.guesses.leaves_choice(&self.forms, ty))
            });
            results.extend(result.map(|result| (method.label, result)));
        }
        let ty = match expected {
            Some(expected) if !self.defines_all(methods, expected, place) => None,
            _ if results.len() < methods.len() => None,
            Some(expected) if !methods.is_empty() && methods.iter().all(|it| asked(self, it).is_some()) => {
                Some(expected)
            }
            _ => Some(self.forms.add(Form::Object(sorted(results)), Some(place))),
        };
        if let Some(ty) = ty
            && is_guess
        {
            self.guesses.add(ty, place);
        }
        for method in methods {
            self.names[method.this] = ty;
            asked(self, method).and_then(|result| self.require(method.body, result));
        }
        ty
    }

    /// (OT-Obj): exactly the methods of the type, each with self at that type.
    fn object(&mut self, methods: &[Method], ty: Known, place: Span) -> Known {
        let ty = self.object_type(ty, place);
        ty.inspect(|&ty| _ = self.defines_all(methods, ty, place));
        for &method in methods {
            if let Some((stated, ty)) = self.names[method.this].zip(ty).filter(|it| !self.is_equal(it.0, it.1)) {
                self.fail(TypeError::SelfType(method.this, [stated, ty]));
            }
            self.body(method, ty, TypeError::Undeclared);
        }
        ty
    }

    fn defines_all(&mut self, methods: &[Method], ty: FormId, place: Span) -> bool {
        let Form::Object(declared) = &self.forms[ty] else { return true };
        let defined: FxHashSet<Symbol> = methods.iter().map(|method| method.label).collect();
        let missing = declared.iter().map(|method| method.0).find(|label| !defined.contains(label));
        missing.inspect(|&label| _ = self.fail(TypeError::Undefined(place, label, ty))).is_none()
    }

    /// The body of a method has the type that `object` gives its label.
    fn body(&mut self, method: Method, object: Known, missing: fn(Span, Symbol, FormId) -> TypeError) {
        self.names[method.this] = self.names[method.this].or(object);
        let result = object
            .and_then(|ty| self.method(ty, method.label).or_else(|| self.fail(missing(method.span, method.label, ty))));
        self.infer(method.body, result);
    }

    fn method(&self, ty: FormId, label: Symbol) -> Known {
        if let Form::Object(methods) = &self.forms[ty] { field(methods, label) } else { None }
    }

    fn object_type(&mut self, ty: Known, place: Span) -> Known {
        if matches!(self.forms[ty?], Form::Object(_)) { ty } else { self.fail(TypeError::NotAnObject(place, ty?)) }
    }

    fn is_process(&self, ty: FormId) -> bool {
        matches!(self.forms[ty], Form::Top)
    }

    /// The type that a term was given, unless that is `Proc`.
    fn result(&mut self, term: ExprId) -> Known {
        let typed =
            |part: ExprId| Some((self.objects.spans[part], self.terms[part].filter(|&ty| !self.is_process(ty))?));
        let branches =
            if let Expr::If(_, yes, no) = self.objects.terms[term] { typed(yes).zip(typed(no)) } else { None };
        match (typed(term), branches) {
            (Some((_, ty)), _) => Some(ty),
            (None, Some(branches)) => self.fail(TypeError::Branches(branches.into())),
            (None, None) => self.fail(TypeError::NoResult(self.objects.spans[term])),
        }
    }

    /// The type of a term that must have a result.
    fn expression(&mut self, term: ExprId) -> Known {
        self.infer(term, None)?;
        self.result(term)
    }

    /// Gives `expected` even after an error, as the surroundings do not depend on the term.
    fn require(&mut self, term: ExprId, expected: FormId) -> Known {
        self.infer(term, Some(expected));
        Some(expected)
    }

    fn fail(&mut self, error: TypeError) -> Known {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(self.guesses.judge(error));
        }
        None
    }

    fn is_equal(&mut self, one: FormId, other: FormId) -> bool {
        self.forms.check(one, other).is_ok() && self.forms.check(other, one).is_ok()
    }

    /// The least type above both: for two objects, the methods on which they agree.
    fn join(&mut self, one: FormId, other: FormId) -> Known {
        if let Some(&known) = self.joins.get(&(one, other)) {
            return known;
        }
        let larger = [(one, other), (other, one)].into_iter().find(|it| self.forms.check(it.0, it.1).is_ok());
        let join = larger.map(|pair| pair.1).or_else(|| match (self.forms[one].clone(), &self.forms[other]) {
            (Form::Object(these), Form::Object(_)) => {
                let agrees =
                    |it: &(Symbol, FormId)| self.method(other, it.0).is_some_and(|that| self.is_equal(it.1, that));
                let agreed = these.into_iter().filter(agrees).collect();
                Some(self.forms.add(Form::Object(agreed), None))
            }
            _ => (self.objects.calculus == ObjectCalculus::Concurrent).then_some(self.process),
        });
        if let Some(join) = join {
            self.guesses.add_join(&self.forms, [one, other], join);
        }
        *self.joins.entry((one, other)).or_insert(join)
    }
}
