//! From concς to Blue, by section 3 of the paper on objects. The result is text, as its types must
//! keep their names.

pub(crate) mod check;
mod types;

use blue_typesystems::deep;
use blue_typesystems::objects::{Denotation, Expr, ExprId, Method, Objects, Typing};
use blue_typesystems::subtyping::{Form, FormId};
use blue_typesystems::term::{Name, Program};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use self::types::TypeItems;
use crate::syntax::objects::print::{self, Level, Spelling, name_text};

/// The size at which the types, or the definitions for them, are too large.
pub(crate) const MOST_BYTES: usize = 64 << 20;
/// Indentation stops here, so that the text of a deep term stays linear in size.
const MOST_INDENTATION: usize = 10;

/// A Blue program.
pub(crate) struct Translation {
    /// The `type`, `def` and `val` items, each on its lines.
    pub items: String,
    pub process: String,
    /// The type that Theorem 4.2 gives the process.
    pub ty: String,
}

impl Translation {
    pub fn text(&self) -> String {
        format!("{}{}{}\n", self.items, if self.items.is_empty() { "" } else { ";;\n" }, self.process)
    }
}

/// Translates a program of type `ty`, unless that passes [`MOST_BYTES`].
pub(crate) fn translate(objects: &Objects, typing: &Typing, ty: FormId) -> Option<Translation> {
    let (program, mut is_pure) = (&objects.program, IndexVec::new());
    for term in &objects.terms {
        let is_arithmetic =
            matches!(term, Expr::Name(_) | Expr::Integer(_) | Expr::Boolean(_) | Expr::Operate(..) | Expr::Not(_));
        is_pure.push(is_arithmetic && term.parts().iter().all(|&part| is_pure[part]));
    }
    let (types, (results, shapes, prelude, out, indentation)) = (TypeItems::new(program, typing), <_>::default());
    let mut encoder =
        Encoder { objects, typing, types, is_pure, results, variables: 0, shapes, prelude, out, indentation };
    let mut vals = String::new();
    for &name in &program.free {
        vals += &format!("val {} : {}\n", encoder.spelling(name), encoder.type_of(name));
        encoder.mutex(name);
    }
    encoder.process(objects.root());
    let ty =
        if let Form::Top = typing.forms[ty] { "Top".to_owned() } else { format!("Reply({})", encoder.types.name(ty)) };
    let Encoder { types, prelude, out, .. } = encoder;
    (!types.is_too_large).then(|| Translation { items: types.items + &prelude + &vals, process: out, ty })
}

/// A name that the source does not have. Different stems give different names, as none ends in `'`.
fn fresh(program: &Program, mut stem: String) -> String {
    while program.symbols.contains(&stem) {
        stem.push('\'');
    }
    name_text(&stem)
}

/// The variables that hold the results of operands.
#[derive(Default)]
struct Results(FxHashMap<ExprId, String>);

/// Blue writes arithmetic as concς does, and arithmetic has no binder.
impl Spelling for Results {
    fn replacement(&mut self, term: ExprId) -> Option<String> {
        self.0.get(&term).cloned()
    }

    fn binder(&mut self, _: Name) -> String {
        "_".to_owned()
    }
}

struct Encoder<'a> {
    objects: &'a Objects,
    typing: &'a Typing,
    types: TypeItems<'a>,
    /// Whether a term is arithmetic on names and literals.
    is_pure: IndexVec<ExprId, bool>,
    results: Results,
    variables: usize,
    /// The object types that have their definitions in the prelude.
    shapes: FxHashSet<String>,
    prelude: String,
    out: String,
    indentation: usize,
}

impl Encoder<'_> {
    /// ⟦a⟧. A chain of `let`, `|` and `new` is a loop, as it is no nesting.
    fn process(&mut self, term: ExprId) {
        let mut next = Some(term);
        while let Some(term) = next {
            next = deep(|| self.head(term));
        }
    }

    /// Translates a term, but for the rest of a chain, which it gives.
    fn head(&mut self, term: ExprId) -> Option<ExprId> {
        let objects = self.objects;
        match objects.terms[term] {
            // ⟦u⟧ = reply(u)
            Expr::Name(_) | Expr::Integer(_) | Expr::Boolean(_) | Expr::Operate(..) | Expr::Not(_) => {
                objects.terms[term].parts().into_iter().for_each(|part| self.evaluate(part));
                let value = print::term(objects, &mut self.results, term, Level::Selection);
                self.put(&["reply ", &value]);
            }
            Expr::If(condition, yes, no) => {
                let condition = self.operand(condition);
                self.put(&["if ", &condition, " then "]);
                self.enclosed(yes);
                self.put(&[" else "]);
                self.enclosed(no);
            }
            Expr::Object(ref methods) => {
                let shape = self.shape(methods);
                self.put(&[&self.fresh(format!("{shape}_new"))]);
                self.methods(methods);
            }
            // ⟦p |-> d⟧ = Fobj(p, ũ, c)
            Expr::Denote(subject, Denotation::Object(ref methods)) => {
                let (subject, shape) = (self.operand(subject), self.shape(methods));
                self.put(&[&self.cell(&subject, &shape, methods.len())]);
                self.methods(methods);
            }
            Expr::Denote(subject, Denotation::Mutex(is_locked)) => {
                let subject = self.operand(subject);
                self.put(&[&self.part_of(&subject, if is_locked { "locked" } else { "unlocked" })]);
            }
            Expr::Select(object, label, _) => self.select(object, &format!("get_{}", objects.program.text(label))),
            Expr::Update(object, method) => {
                self.select(object, &format!("put_{}", objects.program.text(method.label)));
                self.put(&[" "]);
                self.method(method);
            }
            Expr::Clone(object) => self.select(object, "clone"),
            Expr::Acquire(mutex) => self.select(mutex, "acquire"),
            Expr::Release(mutex) => self.select(mutex, "release"),
            Expr::Let(variable, bound, body) => {
                let stated = objects.program.names[variable].annotation.map(|_| self.type_of(variable));
                self.set(&self.spelling(variable), bound, stated);
                return Some(body);
            }
            Expr::Parallel(left, right) => {
                self.enclosed(left);
                self.line(" |");
                return Some(right);
            }
            Expr::New(name, body) => {
                let ty = self.type_of(name);
                self.line(&format!("new {}: {ty}.", self.spelling(name)));
                self.mutex(name);
                return Some(body);
            }
        }
        None
    }

    /// Binds the result of a term, unless it is pure.
    fn evaluate(&mut self, term: ExprId) {
        if !self.is_pure[term] {
            self.variables += 1;
            let variable = self.fresh(format!("v{}", self.variables));
            self.set(&variable, term, None);
            self.results.0.insert(term, variable);
        }
    }

    fn operand(&mut self, term: ExprId) -> String {
        self.evaluate(term);
        print::term(self.objects, &mut self.results, term, Level::Whole)
    }

    fn select(&mut self, object: ExprId, field: &str) {
        let object = self.operand(object);
        self.put(&[&object, ".", &name_text(field)]);
    }

    fn set(&mut self, variable: &str, bound: ExprId, stated: Option<String>) {
        self.put(&["set ", variable, " = ", if stated.is_some() { "(" } else { "" }]);
        self.indented(bound);
        stated.iter().for_each(|ty| self.put(&[" : Reply(", ty, "))"]));
        self.line(" in");
    }

    /// In parentheses, if a binder would reach too far.
    fn enclosed(&mut self, term: ExprId) {
        let is_simple = match &self.objects.terms[term] {
            Expr::Object(_) | Expr::Denote(..) => true,
            Expr::Let(..) | Expr::New(..) | Expr::Parallel(..) | Expr::If(..) => false,
            Expr::Update(object, _) => self.is_pure[*object],
            other => other.parts().iter().all(|&part| self.is_pure[part]),
        };
        self.out.extend((!is_simple).then_some('('));
        self.indented(term);
        self.out.extend((!is_simple).then_some(')'));
    }

    fn indented(&mut self, term: ExprId) {
        self.indentation += 1;
        self.process(term);
        self.indentation -= 1;
    }

    /// The arguments of a cell, in the order of their labels.
    fn methods(&mut self, methods: &[Method]) {
        let mut methods = methods.to_vec();
        methods.sort_unstable_by_key(|method| self.objects.program.text(method.label));
        self.indentation += 1;
        for method in methods {
            self.line("");
            self.method(method);
        }
        self.indentation -= 1;
    }

    fn method(&mut self, method: Method) {
        let ty = self.type_of(method.this);
        self.put(&["(\\(", &self.spelling(method.this), ": ", &ty, "). "]);
        self.indented(method.body);
        self.put(&[")"]);
    }

    /// A function from the methods of `subject` to its one declaration.
    fn cell(&self, subject: &str, shape: &str, methods: usize) -> String {
        let (again, fields) = (self.fresh("again".to_owned()), self.fresh(format!("{shape}_fields")));
        let state: String = (1..=methods).map(|index| format!(" {}", self.fresh(format!("x{index}")))).collect();
        format!("(rec {again}. {}<{subject} <= {fields} {subject} {again}{state}>)", lambda(&state))
    }

    /// The name of an object's type. The first object of each type adds the paper's R and c for it.
    fn shape(&mut self, methods: &[Method]) -> String {
        let ty = methods.first().and_then(|method| self.typing.names[method.this]);
        let shape = match ty {
            Some(ty) => self.types.name(ty),
            None => self.types.item("Obj([])".to_owned(), None),
        };
        if !self.shapes.insert(shape.clone()) {
            return shape;
        }
        let methods = ty.map(|ty| self.types.methods(ty)).unwrap_or_default();
        let arrows: String =
            methods.iter().map(|it| format!("({shape} -> Reply({})) -> ", self.types.name(it.1))).collect();
        let slots: Vec<String> = (1..=methods.len()).map(|index| format!(" x{index}")).collect();
        let (state, [fields, new]) =
            (slots.concat(), ["fields", "new"].map(|part| self.fresh(format!("{shape}_{part}"))));
        self.prelude += &format!("def {fields} : {shape} -> ({arrows}Top) -> {arrows}{shape} = \\p again{state}. [\n");
        for (index, (label, _)) in methods.into_iter().enumerate() {
            if self.prelude.len() > MOST_BYTES {
                self.types.is_too_large = true;
                break;
            }
            let [get, put] = ["get", "put"].map(|access| name_text(&format!("{access}_{label}")));
            let (before, own, after) = (slots[..index].concat(), &slots[index], slots[index + 1..].concat());
            self.prelude +=
                &format!("    {get} = again{state} |{own} p,\n    {put} = \\y. again{before} y{after} | reply p,\n");
        }
        self.prelude += &format!("    clone = again{state} | {new}{state}],\n  {new} : {arrows}Reply({shape}) =\n");
        self.prelude += &format!(
            "    {}new p: {shape}. {}{state} | reply p\n",
            lambda(&state),
            self.cell("p", &shape, slots.len())
        );
        shape
    }

    /// If a name is a mutex, defines its two states. Each is one linear declaration of what it allows.
    fn mutex(&mut self, name: Name) {
        if !self.typing.names[name].is_some_and(|ty| matches!(self.typing.forms[ty], Form::Apply(..))) {
            return;
        }
        let p = self.spelling(name);
        let [acquire, release, locked, unlocked] =
            ["acquire", "release", "locked", "unlocked"].map(|part| self.part_of(&p, part));
        let releasing = format!("{release} <= {unlocked} | reply {p}");
        self.line(&format!("new ({acquire}: Reply(Mutex)) ({release}: Reply(Mutex))."));
        self.line(&format!("def {locked} = <{releasing}>,"));
        self.line(&format!("  {unlocked} = <{acquire} <= {locked} | reply {p}, {releasing}> in"));
        self.line(&format!("<{p} = [acquire = {acquire}, release = {release}]> |"));
    }

    fn part_of(&self, mutex: &str, part: &str) -> String {
        self.fresh(format!("{}_{part}", mutex.trim_matches('`')))
    }

    fn fresh(&self, stem: String) -> String {
        fresh(&self.objects.program, stem)
    }

    fn spelling(&self, name: Name) -> String {
        match self.objects.program.spelling(name) {
            "" => self.fresh("_".to_owned()),
            spelling => name_text(spelling),
        }
    }

    fn type_of(&mut self, name: Name) -> String {
        self.typing.names[name].map(|ty| self.types.name(ty)).unwrap_or_default()
    }

    fn put(&mut self, pieces: &[&str]) {
        self.out.extend(pieces.iter().copied());
    }

    /// Ends a line with `text`.
    fn line(&mut self, text: &str) {
        self.put(&[text, "\n", &"  ".repeat(self.indentation.min(MOST_INDENTATION))]);
    }
}

/// The binder of a list of variables, each of which has a space before it.
fn lambda(variables: &str) -> String {
    if variables.is_empty() { String::new() } else { format!("\\{}. ", variables.trim_start()) }
}
