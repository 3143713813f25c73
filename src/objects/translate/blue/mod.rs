//! From concς to Blue, by section 3 of the paper on objects. The result is text, as its types must
//! keep their names.

mod types;

use blue_typesystems::blue::term::{Name, NameKind, Program};
use blue_typesystems::deep;
use blue_typesystems::objects::{Denotation, Expr, ExprId, Method, Objects, Typing};
use blue_typesystems::subtyping::{Form, FormId};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::types::TypeItems;
use crate::calculus::operators::Level;
use crate::objects::print::{self, Spelling, name_text};
use crate::text::MOST_MENTIONS;
use crate::text::types::write_label;

/// The size at which the types are too large.
pub(crate) const MOST_BYTES: usize = 64 << 20;
/// Indentation stops here, so that the text of a deep term stays linear in size.
const MOST_INDENTATION: usize = 10;

/// A Blue program.
pub(crate) struct Translation {
    /// The `type` and `val` items, each on its lines.
    pub items: String,
    pub process: String,
    /// The type that Theorem 4.2 gives the process.
    pub ty: String,
    /// The most by which the mentions of methods up to some place outnumber the bytes of `process` before it.
    excess: usize,
}

impl Translation {
    pub fn text(&self) -> String {
        let line_end = if self.process.is_empty() { "" } else { "\n" };
        self.preamble() + &self.process + line_end
    }

    /// Whether Blue's reader refuses its objects.
    pub fn is_too_wide(&self) -> bool {
        self.excess > MOST_MENTIONS + self.preamble().len()
    }

    fn preamble(&self) -> String {
        let separator = if self.items.is_empty() { "" } else { ";;\n" };
        format!("# Type and run this with `--system sub`.\n{}{separator}", self.items)
    }
}

/// Translates a program of type `ty`, unless that passes [`MOST_BYTES`].
pub(crate) fn translate(objects: &Objects, typing: &Typing, ty: FormId) -> Option<Translation> {
    let (program, mut is_pure) = (&objects.program, IndexVec::new());
    for term in &objects.terms {
        is_pure.push(is_arithmetic(term) && term.parts().iter().all(|&part| is_pure[part]));
    }
    let (types, (results, out, indentation, mentions, excess)) = (TypeItems::new(program, typing), <_>::default());
    let mut encoder =
        Encoder { objects, typing, types, is_pure, results, variables: 0, out, indentation, mentions, excess };
    let mut vals = String::new();
    for &name in &program.free {
        vals += &format!("val {} : {}\n", encoder.spelling(name), encoder.type_of(name));
        (encoder.is_mutex(name) && objects.has_term()).then(|| encoder.mutex(name));
    }
    objects.has_term().then(|| encoder.process(objects.root()));
    let has_result = objects.has_term() && !matches!(typing.forms[ty], Form::Top);
    let ty = if has_result { format!("Reply({})", encoder.types.name(ty)) } else { "Top".to_owned() };
    let Encoder { types, out, excess, .. } = encoder;
    (!types.is_too_large).then(|| Translation { items: types.items + &vals, process: out, ty, excess })
}

fn is_arithmetic(term: &Expr) -> bool {
    matches!(term, Expr::Name(_) | Expr::Integer(_) | Expr::Boolean(_) | Expr::Operate(..) | Expr::Not(_))
}

/// The parts of a term where the paper has results only.
fn operands(term: &Expr) -> SmallVec<[ExprId; 3]> {
    match *term {
        Expr::Object(_) | Expr::Denote(..) | Expr::Let(..) | Expr::Parallel(..) | Expr::New(..) => SmallVec::new(),
        Expr::If(first, ..) | Expr::Update(first, _) => SmallVec::from_slice(&[first]),
        _ => term.parts(),
    }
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
    out: String,
    indentation: usize,
    mentions: usize,
    excess: usize,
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
        self.evaluate_operands(term);
        match objects.terms[term] {
            // ⟦u⟧ = reply(u)
            Expr::Name(_) | Expr::Integer(_) | Expr::Boolean(_) | Expr::Operate(..) | Expr::Not(_) => {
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
                let (name, ty) = (self.fresh("o".to_owned()), self.name_of(self.typing.terms[term]));
                self.put(&["new ", &name, ": ", &ty, ". "]);
                self.denomination(&name, methods);
                self.put(&[" | reply ", &name]);
            }
            Expr::Denote(subject, Denotation::Object(ref methods)) => {
                let subject = self.operand(subject);
                self.denomination(&subject, methods);
            }
            Expr::Denote(subject, Denotation::Mutex(is_locked)) => {
                let subject = self.operand(subject);
                self.put(&[&self.part_of(&subject, if is_locked { "locked" } else { "unlocked" })]);
            }
            Expr::Select(object, label, _) => self.select(object, &format!("get_{}", objects.program.text(label))),
            Expr::Update(object, method) => {
                self.select(object, &format!("put_{}", objects.program.text(method.label)));
                self.put(&[" ("]);
                self.method(method);
                self.put(&[")"]);
            }
            Expr::Clone(object) => self.select(object, "clone"),
            Expr::Acquire(mutex) => self.select(mutex, "acquire"),
            Expr::Release(mutex) => self.select(mutex, "release"),
            Expr::Let(variable, bound, body) => {
                let stated = objects.program.names[variable].annotation.map(|_| self.type_of(variable));
                self.evaluate_operands(bound);
                self.set(&self.spelling(variable), bound, stated);
                return Some(body);
            }
            // The annotation says that the result is lost on purpose.
            Expr::Parallel(left, right) if self.has_result(left) => {
                self.put(&["("]);
                self.indented(left);
                self.line(" : Top) |");
                return Some(right);
            }
            Expr::Parallel(left, right) => {
                self.enclosed(left);
                self.line(" |");
                return Some(right);
            }
            Expr::New(name, body) if self.is_mutex(name) => {
                self.mutex(name);
                return Some(body);
            }
            Expr::New(name, body) => {
                let ty = self.type_of(name);
                self.line(&format!("new {}: {ty}.", self.spelling(name)));
                return Some(body);
            }
        }
        None
    }

    /// Binds the results of the operands of a term to variables. Arithmetic stays in place.
    fn evaluate_operands(&mut self, term: ExprId) {
        for operand in operands(&self.objects.terms[term]) {
            if self.is_pure[operand] || self.results.0.contains_key(&operand) {
                continue;
            }
            deep(|| self.evaluate_operands(operand));
            if !is_arithmetic(&self.objects.terms[operand]) {
                self.variables += 1;
                let variable = self.fresh(format!("v{}", self.variables));
                self.set(&variable, operand, None);
                self.results.0.insert(operand, variable);
            }
        }
    }

    fn operand(&mut self, term: ExprId) -> String {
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
            Expr::Let(..) | Expr::New(..) | Expr::Parallel(..) | Expr::If(..) | Expr::Object(_) => false,
            other => operands(other).iter().all(|&operand| self.is_pure[operand]),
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

    /// ⟦p |-> [l = sigma(x) b]⟧ is `<p |-> [l = \x. ⟦b⟧]>`.
    fn denomination(&mut self, subject: &str, methods: &[Method]) {
        self.put(&["<", subject, " |-> ["]);
        self.indentation += 1;
        for (index, &method) in methods.iter().enumerate() {
            self.line(if index == 0 { "" } else { "," });
            write_label(self.objects.program.text(method.label), &mut self.out);
            self.put(&[" = "]);
            self.method(method);
        }
        self.indentation -= 1;
        self.put(&["]>"]);
        self.mentions += methods.len().pow(2);
        self.excess = self.excess.max(self.mentions.saturating_sub(self.out.len()));
    }

    fn method(&mut self, method: Method) {
        let ty = self.type_of(method.this);
        self.put(&["\\(", &self.spelling(method.this), ": ", &ty, "). "]);
        self.indented(method.body);
    }

    fn is_mutex(&self, name: Name) -> bool {
        let form = self.typing.names[name].map(|ty| &self.typing.forms[ty]);
        matches!(form, Some(Form::Apply(constructor, _)) if *constructor == self.objects.mutex)
    }

    /// A mutex is a record of two references. Each of its states is one linear declaration of those that it allows.
    fn mutex(&mut self, name: Name) {
        let (p, ty) = (self.spelling(name), self.type_of(name));
        let [acquire, release, locked, unlocked] =
            ["acquire", "release", "locked", "unlocked"].map(|part| self.part_of(&p, part));
        let record = format!("[acquire = {acquire}, release = {release}]");
        self.line(&format!("new ({acquire}: Reply({ty})) ({release}: Reply({ty}))."));
        self.line(&match self.objects.program.names[name].kind {
            NameKind::Free => format!("<{p} = {record}> |"),
            _ => format!("def {p}: {ty} = {record} in"),
        });
        let releasing = format!("{release} <= {unlocked} | reply {p}");
        self.line(&format!("def {locked} = <{releasing}>,"));
        self.line(&format!("  {unlocked} = <{acquire} <= {locked} | reply {p}, {releasing}> in"));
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
        self.name_of(self.typing.names[name])
    }

    fn name_of(&mut self, ty: Option<FormId>) -> String {
        ty.map(|ty| self.types.name(ty)).unwrap_or_default()
    }

    fn has_result(&self, term: ExprId) -> bool {
        self.typing.terms[term].is_some_and(|ty| !matches!(self.typing.forms[ty], Form::Top))
    }

    fn put(&mut self, pieces: &[&str]) {
        self.out.extend(pieces.iter().copied());
    }

    /// Ends a line with `text`.
    fn line(&mut self, text: &str) {
        self.put(&[text, "\n", &"  ".repeat(self.indentation.min(MOST_INDENTATION))]);
    }
}
