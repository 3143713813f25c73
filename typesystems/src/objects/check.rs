//! The typing rules of concς. They give each term its minimum type.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::{Denotation, Expr, ExprId, Method, Objects, Operator};
use crate::deep;
use crate::notation::{Constructor, Notation, TypeId};
use crate::subtyping::{Dialect, Fields, Form, FormId, Forms, Refutation, TooLarge, field, sorted};
use crate::term::{Name, NameKind, Span, Symbol};

/// Why a program has no type.
#[derive(Clone, Debug)]
pub enum Fault {
    /// What stands here has the first type, which is not below the second.
    Mismatch(Span, [FormId; 2], Refutation),
    /// What stands here has a type that is no object type.
    NotAnObject(Span, FormId),
    /// The label here is no method of the type.
    NoSuchMethod(Span, Symbol, FormId),
    /// The object here does not define this method of its type.
    Undefined(Span, Symbol, FormId),
    /// A result is needed here, and the type is `Proc`.
    NoResult(Span),
    /// Self is used here, in an object whose type is still being inferred from its bodies.
    UnknownSelf(Name, Span),
    /// The written type here gives a method the type `Proc`, or is a name for itself.
    IllFormed(Span),
    /// A written type passes the size limit.
    TooLarge(TooLarge),
}

/// What the checker found.
pub struct Typing {
    /// All the types.
    pub forms: Forms,
    /// The type of each name: of all of them if there is no fault.
    pub names: IndexVec<Name, Option<FormId>>,
    /// The types that `type` items name.
    pub abbreviations: Vec<(Symbol, FormId)>,
    /// The left sides of `|` that have a result.
    pub lost_results: Vec<ExprId>,
    /// The minimum type of the term, or the first fault.
    pub outcome: Result<FormId, Fault>,
}

type Checked<T = FormId> = Result<T, Fault>;

/// No types yet, in a calculus whose brackets are object types.
pub fn forms() -> Forms {
    Forms::new(Dialect { brackets: Form::Object, ..Dialect::default() })
}

/// The form of a written type, if it is well formed.
pub fn convert(forms: &mut Forms, notation: &Notation, written: TypeId) -> Checked {
    let first = forms.count();
    let form = forms.convert(notation, written, None).map_err(Fault::TooLarge)?;
    let is_ill_formed = |&part: &FormId| match &forms[part] {
        Form::Object(methods) => methods.iter().any(|method| matches!(forms[method.1], Form::Top)),
        other => matches!(other, Form::Variable),
    };
    match (first..forms.count()).map(FormId::new).find(is_ill_formed) {
        Some(part) => Err(Fault::IllFormed(forms.place(part).unwrap_or_default())),
        None => Ok(form),
    }
}

/// Types a program.
pub fn check(objects: &Objects) -> Typing {
    let mut forms = forms();
    let process = forms.add(Form::Top, None);
    let [int, bool, mutex] = [Constructor::INT, Constructor::BOOL, objects.mutex]
        .map(|base| forms.add(Form::Apply(base, SmallVec::new()), None));
    let names = index_vec![None; objects.program.names.len()];
    let (abbreviations, lost_results) = <_>::default();
    let mut checker = Checker { objects, forms, names, abbreviations, lost_results, process, int, bool, mutex };
    let outcome = checker.annotations().and_then(|()| checker.infer(objects.root(), None));
    let Checker { forms, names, abbreviations, lost_results, .. } = checker;
    Typing { forms, names, abbreviations, lost_results, outcome }
}

struct Checker<'a> {
    objects: &'a Objects,
    forms: Forms,
    /// E. Each binder has a name of its own, so nothing is ever taken out.
    names: IndexVec<Name, Option<FormId>>,
    abbreviations: Vec<(Symbol, FormId)>,
    lost_results: Vec<ExprId>,
    process: FormId,
    int: FormId,
    bool: FormId,
    mutex: FormId,
}

impl Checker<'_> {
    fn annotations(&mut self) -> Checked<()> {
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
            if info.kind == NameKind::Variable {
                self.result(ty, place)?;
            } else if self.forms.check(ty, self.mutex).is_err() {
                self.methods(ty, place)?;
            }
        }
        Ok(())
    }

    /// The minimum type of a term. `hint` is a type for an object literal that states none.
    /// A chain of `let`, `|` and `new` is a loop, as it is no nesting.
    fn infer(&mut self, mut term: ExprId, hint: Option<FormId>) -> Checked {
        let (objects, mut is_under_let) = (self.objects, false);
        let ty = deep(|| {
            loop {
                term = match objects.terms[term] {
                    Expr::New(_, body) => body,
                    // (par): the type of the right side.
                    Expr::Parallel(left, right) => {
                        let ty = self.infer(left, None)?;
                        self.lost_results.extend((!matches!(self.forms[ty], Form::Top)).then_some(left));
                        right
                    }
                    // (let): neither side is a process.
                    Expr::Let(variable, bound, body) => {
                        self.names[variable] = Some(match self.names[variable] {
                            Some(stated) => self.require(bound, stated)?,
                            None => self.expression(bound)?,
                        });
                        is_under_let = true;
                        body
                    }
                    _ => break self.operation(term, hint),
                };
            }
        })?;
        if is_under_let { self.result(ty, objects.spans[term]) } else { Ok(ty) }
    }

    fn operation(&mut self, term: ExprId, hint: Option<FormId>) -> Checked {
        let (objects, place) = (self.objects, self.objects.spans[term]);
        match objects.terms[term] {
            Expr::Name(name) => self.names[name].ok_or(Fault::UnknownSelf(name, place)),
            Expr::Integer(_) => Ok(self.int),
            Expr::Boolean(_) => Ok(self.bool),
            Expr::Not(operand) => self.require(operand, self.bool),
            Expr::Operate(operator, left, right) => {
                self.require(left, self.int)?;
                self.require(right, self.int)?;
                Ok(if matches!(operator, Operator::Equal | Operator::Less) { self.bool } else { self.int })
            }
            Expr::If(condition, yes, no) => {
                self.require(condition, self.bool)?;
                let (yes, no) = (self.infer(yes, hint)?, self.infer(no, hint)?);
                Ok(self.join(yes, no))
            }
            Expr::Object(ref methods) => self.literal(methods, hint, place),
            // (object), (mutex): a denomination is a process.
            Expr::Denote(subject, ref denotation) => {
                match denotation {
                    Denotation::Mutex(_) => self.require(subject, self.mutex)?,
                    Denotation::Object(methods) => {
                        let ty = self.infer(subject, None)?;
                        self.object(methods, ty, place)?
                    }
                };
                Ok(self.process)
            }
            // (select)
            Expr::Select(object, label, at) => {
                let ty = self.infer(object, None)?;
                self.method(ty, objects.spans[object], label, at)
            }
            // (update): the object is seen at the type of self.
            Expr::Update(object, method) => {
                let ty = match self.names[method.this] {
                    Some(stated) => self.require(object, stated)?,
                    None => self.infer(object, None)?,
                };
                self.body(method, ty, objects.spans[object]).map(|_| ty)
            }
            // (clone)
            Expr::Clone(object) => {
                let ty = self.infer(object, None)?;
                self.methods(ty, objects.spans[object]).map(|_| ty)
            }
            // (acquire), (release)
            Expr::Acquire(mutex) | Expr::Release(mutex) => self.require(mutex, self.mutex),
            Expr::Let(..) | Expr::Parallel(..) | Expr::New(..) => self.infer(term, hint),
        }
    }

    /// A literal has the type of a self, or else the hint if that has its labels, or else that of its bodies.
    fn literal(&mut self, methods: &[Method], hint: Option<FormId>, place: Span) -> Checked {
        let fits = |&hint: &FormId| {
            self.methods(hint, place).is_ok_and(|stated| {
                stated.len() == methods.len() && methods.iter().all(|method| field(stated, method.label).is_some())
            })
        };
        if let Some(ty) = methods.iter().find_map(|method| self.names[method.this]).or(hint.filter(fits)) {
            return self.object(methods, ty, place);
        }
        let results = methods.iter().map(|method| Ok((method.label, self.expression(method.body)?)));
        let results = sorted(results.collect::<Checked<_>>()?);
        let ty = self.forms.add(Form::Object(results), Some(place));
        methods.iter().for_each(|method| self.names[method.this] = Some(ty));
        Ok(ty)
    }

    /// (object): exactly the methods of the type, each with self at that type.
    fn object(&mut self, methods: &[Method], ty: FormId, place: Span) -> Checked {
        let defined = sorted(methods.iter().map(|method| (method.label, ty)).collect());
        if let Some(&(label, _)) = self.methods(ty, place)?.iter().find(|it| field(&defined, it.0).is_none()) {
            return Err(Fault::Undefined(place, label, ty));
        }
        for &method in methods {
            if let Some(stated) = self.names[method.this] {
                let binder = self.objects.program.names[method.this].span;
                self.subsume(stated, ty, binder)?;
                self.subsume(ty, stated, binder)?;
            }
            self.body(method, ty, place)?;
        }
        Ok(ty)
    }

    fn body(&mut self, method: Method, object: FormId, place: Span) -> Checked {
        self.names[method.this] = Some(object);
        let result = self.method(object, place, method.label, method.span)?;
        self.require(method.body, result)
    }

    fn methods(&self, ty: FormId, place: Span) -> Checked<&Fields> {
        if let Form::Object(methods) = &self.forms[ty] { Ok(methods) } else { Err(Fault::NotAnObject(place, ty)) }
    }

    fn method(&self, ty: FormId, place: Span, label: Symbol, at: Span) -> Checked {
        field(self.methods(ty, place)?, label).ok_or(Fault::NoSuchMethod(at, label, ty))
    }

    fn result(&self, ty: FormId, place: Span) -> Checked {
        if matches!(self.forms[ty], Form::Top) { Err(Fault::NoResult(place)) } else { Ok(ty) }
    }

    /// The type of a term that must have a result.
    fn expression(&mut self, term: ExprId) -> Checked {
        let ty = self.infer(term, None)?;
        self.result(ty, self.objects.spans[term])
    }

    fn require(&mut self, term: ExprId, expected: FormId) -> Checked {
        let found = self.infer(term, Some(expected))?;
        self.subsume(found, expected, self.objects.spans[term])
    }

    /// (subsumption)
    fn subsume(&mut self, found: FormId, expected: FormId, place: Span) -> Checked {
        let checked = self.forms.check(found, expected);
        checked.map(|()| expected).map_err(|why| Fault::Mismatch(place, [found, expected], why))
    }

    /// The least type above both: for two objects, the methods on which they agree.
    fn join(&mut self, one: FormId, other: FormId) -> FormId {
        for (below, above) in [(one, other), (other, one)] {
            if self.forms.check(below, above).is_ok() {
                return above;
            }
        }
        let (Form::Object(these), Form::Object(those)) = (self.forms[one].clone(), self.forms[other].clone()) else {
            return self.process;
        };
        let mut is_equal = |this, that| self.forms.check(this, that).is_ok() && self.forms.check(that, this).is_ok();
        let agreed = these.iter().filter(|it| field(&those, it.0).is_some_and(|that| is_equal(it.1, that)));
        let agreed = agreed.copied().collect();
        self.forms.add(Form::Object(agreed), None)
    }
}
