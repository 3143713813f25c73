//! ⟦a⟧ₚ, a clause for each construct. No clause has a `|` outside brackets, so each can follow a prefix.

use blue_typesystems::blue::term::Name;
use blue_typesystems::calculus::Operator;
use blue_typesystems::deep;
use blue_typesystems::objects::{Expr, ExprId, Method, Objects, TypeError, Typing};
use blue_typesystems::text::Symbol;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::managers::Manager;
use super::text::tuple;
use super::types::{Methods, Type};
use super::{Fresh, Limit, Text, Types};
use crate::calculus::Encoding;
use crate::calculus::operators::{self, Level};
use crate::objects::print::{self, Spelling};
use crate::pi::print::word;

pub(super) type Written = Result<(), Limit>;

pub(super) struct Translator<'a> {
    pub objects: &'a Objects,
    typing: &'a Typing,
    pub encoding: Encoding,
    pub types: Types<'a>,
    pub fresh: Fresh,
    /// The manager of each type that has an object. Its definition is among the `definitions`.
    pub managers: FxHashMap<Type, Manager>,
    /// In the naive encoding, the name of each label.
    pub labels: FxHashMap<Symbol, String>,
    /// For a term that is a value of π as it stands, how deep it is.
    depths: IndexVec<ExprId, Option<usize>>,
    /// The selves that are used, and have no written type.
    unknown_selves: FxHashSet<Name>,
    pub definitions: Text,
    pub out: Text,
}

impl<'a> Translator<'a> {
    pub fn new(objects: &'a Objects, typing: &'a Typing, encoding: Encoding) -> Translator<'a> {
        let mut depths: IndexVec<ExprId, Option<usize>> = IndexVec::new();
        for term in &objects.terms {
            let is_arithmetic =
                matches!(term, Expr::Name(_) | Expr::Integer(_) | Expr::Boolean(_) | Expr::Operate(..) | Expr::Not(_));
            // The left operand of a chain such as `a + b + c` needs no brackets.
            let is_chained = |position: usize, part: ExprId| {
                let own = print::level(term);
                position == 0 && matches!(own, Level::Sum | Level::Product) && print::level(&objects.terms[part]) >= own
            };
            let depth = term.parts().into_iter().enumerate().try_fold(0, |depth: usize, (position, part)| {
                Some(depth.max(depths[part]? + usize::from(!is_chained(position, part))))
            });
            depths.push(depth.filter(|_| is_arithmetic));
        }
        let unknown = |error: &TypeError| if let TypeError::UnknownSelf(this, _) = *error { Some(this) } else { None };
        let unknown_selves = typing.outcome.as_ref().err().into_iter().flatten().filter_map(unknown).collect();
        let fresh = Fresh::avoiding(objects.program.names.indices().map(|name| objects.program.spelling(name)));
        let types = Types::new(objects, typing, encoding);
        let (managers, labels, definitions, out) = <_>::default();
        Translator {
            objects,
            typing,
            encoding,
            types,
            fresh,
            managers,
            labels,
            depths,
            unknown_selves,
            definitions,
            out,
        }
    }

    pub fn term(&mut self, term: ExprId, p: &str) -> Written {
        let (objects, is_naive) = (self.objects, self.encoding == Encoding::Naive);
        if let Some(value) = self.value(term)? {
            return self.out.put(&format!("{p}!{value}"));
        }
        deep(|| match objects.terms[term] {
            Expr::Object(ref methods) if is_naive => self.naive_object(methods, None, p),
            Expr::Select(object, label, _) if is_naive => self.naive_select(object, label, p),
            Expr::Update(object, method) if is_naive => self.naive_update(object, method, p),
            Expr::Object(ref methods) => self.object(term, methods, p),
            // q has the least that the selection needs: an object with this one method.
            Expr::Select(object, label, _) => {
                let result = self.types.of(self.typing.terms[term]);
                let (needed, tag) = (self.types.object([(label, result)].into()), self.types.tag(label));
                self.await_result(object, needed, None, |this, x| this.out.put(&format!("{x}!{tag}(sel({p}))")))
            }
            Expr::Update(object, method) => self.update(object, method, p),
            Expr::Clone(object) => {
                let ty = self.types.of(self.typing.terms[object]);
                self.await_result(object, ty, None, |this, x| this.out.put(&format!("{x}!clone({p})")))
            }
            Expr::Let(variable, bound, body) => {
                let ty = self.types.of(self.typing.names[variable]);
                self.await_result(bound, ty, Some(variable), |this, _| this.term(body, p))
            }
            Expr::Not(operand) => self.operand(operand, Type::Bool, |this, x| this.out.put(&format!("{p}!(not {x})"))),
            Expr::Operate(operator, left, right) => self.operand(left, Type::Int, |this, x| {
                this.operand(right, Type::Int, |this, y| this.out.put(&format!("{p}!({})", operation(operator, x, y))))
            }),
            Expr::If(condition, yes, no) => self.operand(condition, Type::Bool, |this, x| {
                this.out.put(&format!("if {x} then "))?;
                this.indented(yes, p)?;
                this.out.put("\nelse ")?;
                this.term(no, p)
            }),
            // The constructs of concς alone.
            _ => self.wrong(),
        })
    }

    /// `new q. (⟦a⟧q | q?(x). rest)`
    pub fn await_result(
        &mut self,
        term: ExprId,
        ty: Type,
        variable: Option<Name>,
        rest: impl FnOnce(&mut Self, &str) -> Written,
    ) -> Written {
        let q = self.fresh.name("q");
        let x = variable.filter(|&it| !self.objects.program.spelling(it).is_empty()).map(|it| self.variable(it));
        let x = x.unwrap_or_else(|| self.fresh.name("x"));
        self.out.open(&format!("new {q}: {}. ", self.types.channel('b', &self.types.value(ty))))?;
        let is_short = self.depths[term].is_some() && variable.is_none();
        self.out.put(if is_short { "" } else { "\n" })?;
        self.indented(term, &q)?;
        self.out.put(&format!("{}| {q}?({x}). ", if is_short { " " } else { "\n" }))?;
        rest(self, &x)?;
        self.out.close()
    }

    pub fn indented(&mut self, term: ExprId, p: &str) -> Written {
        self.out.indentation += 1;
        self.term(term, p).map(|()| self.out.indentation -= 1)
    }

    /// Arithmetic on names and literals is not in the papers. π has it too, so it stays as it is.
    fn value(&mut self, term: ExprId) -> Result<Option<String>, Limit> {
        let Some(depth) = self.depths[term] else { return Ok(None) };
        self.out.admit_brackets(depth)?;
        Ok(Some(print::term(self.objects, self, term, Level::Selection)))
    }

    fn operand(&mut self, term: ExprId, ty: Type, rest: impl FnOnce(&mut Self, &str) -> Written) -> Written {
        match self.value(term)? {
            Some(value) => rest(self, &value),
            None => self.await_result(term, ty, None, rest),
        }
    }

    /// `new s. new b̃. (p!s | OB!(b̃, s) | *b?(x, r). ⟦b⟧r | …)`, in Table 5 with a cell between `OB` and each `b`.
    fn object(&mut self, term: ExprId, methods: &[Method], p: &str) -> Written {
        let mut methods = methods.to_vec();
        methods.sort_by_key(|method| method.label);
        let Some((ty, declared)) = self.self_type(term, &methods) else { return self.wrong() };
        let (manager, s) = (self.manager(ty, &declared)?, self.fresh.name("s"));
        let mut restrictions = vec![format!("new {s}: b({}).", self.types.name(ty))];
        let (mut bodies, mut state, mut cells) = (Vec::new(), Vec::new(), String::new());
        for (index, &(label, result)) in declared.iter().enumerate() {
            let text = self.objects.program.text(label);
            let b = self.fresh.name(&format!("b_{text}"));
            restrictions.push(format!("new {b}: b({}).", self.types.arguments(ty, result)));
            state.push(b.clone());
            if let Some(cell) = manager.cells.get(index) {
                state[index] = self.fresh.name(&format!("i_{text}"));
                restrictions.push(format!("new {}: b({}).", state[index], cell.requests));
                cells += &format!("\n| {}!({}, {b})", cell.name, state[index]);
            }
            bodies.push(b);
        }
        self.out.open(&(restrictions.join("\n") + " "))?;
        let arguments = tuple(state.iter().chain([&s]).map(String::as_str));
        self.out.put(&format!("\n  {p}!{s} | {}!{arguments}{cells}", manager.name))?;
        methods.iter().zip(bodies).try_for_each(|(&method, b)| self.serve(&b, method))?;
        self.out.close()
    }

    /// The clause for a literal is defined only if all its selves have one type, with just its labels.
    fn self_type(&mut self, term: ExprId, sorted: &[Method]) -> Option<(Type, Methods)> {
        let ty = self.types.of(Some(self.typing.terms[term]?));
        let declared = self.types.methods(ty)?;
        let agrees = |(method, &(label, _)): (&Method, &(Symbol, Type))| {
            method.label == label
                && !self.unknown_selves.contains(&method.this)
                && self.typing.names[method.this].is_some_and(|this| self.types.of(Some(this)) == ty)
        };
        (sorted.len() == declared.len() && sorted.iter().zip(declared.iter()).all(agrees)).then_some((ty, declared))
    }

    /// `new q. (⟦a⟧q | q?(x). new b. (x!l(upd(p, b)) | *b?(y, r). ⟦b⟧r))`
    fn update(&mut self, object: ExprId, method: Method, p: &str) -> Written {
        let ty = self.types.of(self.typing.names[method.this]);
        let Some(result) = self.types.result(ty, method.label) else { return self.wrong() };
        self.await_result(object, ty, None, |this, x| {
            let b = this.fresh.name(&format!("b_{}", this.objects.program.text(method.label)));
            this.out.open(&format!("new {b}: b({}). ", this.types.arguments(ty, result)))?;
            this.out.indentation += 1;
            this.out.put(&format!("\n  {x}!{}(upd({p}, {b}))", this.types.tag(method.label)))?;
            this.serve(&b, method)?;
            this.out.indentation -= 1;
            this.out.close()
        })
    }

    /// `| *b?(x, r). ⟦b⟧r`
    fn serve(&mut self, b: &str, method: Method) -> Written {
        let (this, r) = (self.variable(method.this), self.fresh.name("r"));
        self.out.put(&format!("\n| *{b}?({this}, {r}). "))?;
        self.indented(method.body, &r)
    }

    fn wrong(&mut self) -> Written {
        self.out.put("wrong")
    }

    pub fn variable(&self, name: Name) -> String {
        word(self.objects.program.spelling(name))
    }
}

fn operation(operator: Operator, left: &str, right: &str) -> String {
    let form = operators::operator_form(operator);
    [form.before, left, form.between, right].concat()
}

impl Spelling for Translator<'_> {
    fn replacement(&mut self, term: ExprId) -> Option<String> {
        if let Expr::Name(name) = self.objects.terms[term] { Some(self.variable(name)) } else { None }
    }

    fn binder(&mut self, name: Name) -> String {
        self.variable(name)
    }
}
