//! Blue programs as the tests see them, and their text. Nothing here comes from the product.

use std::fmt::{self, Display, Formatter};

/// Every label that a program may use.
pub const LABELS: [&str; 3] = ["k", "l", "m"];

/// Top-level `def` groups, then a process.
#[derive(Clone)]
pub struct Program {
    pub groups: Vec<Vec<Binding>>,
    pub process: Process,
}

/// `name = body`, or `name <= body` when linear.
#[derive(Clone)]
pub struct Binding {
    pub name: String,
    pub linear: bool,
    pub body: Process,
}

/// A process. Each variant is the construct of the same name in the manual.
#[derive(Clone)]
pub enum Process {
    Name(String),
    /// A literal or a built-in name, as written.
    Constant(&'static str),
    Lambda(String, Box<Process>),
    Apply(Box<Process>, Box<Process>),
    Infix(Box<Process>, Operator, Box<Process>),
    /// One declaration, or a pair declaration.
    Declare(Vec<Binding>),
    New(String, Box<Process>),
    Def(Vec<Binding>, Box<Process>),
    Rec(String, Box<Process>),
    If(Box<Process>, Box<Process>, Box<Process>),
    /// The record that is extended, if any, and the new fields.
    Record(Option<Box<Process>>, Vec<(&'static str, Process)>),
    Select(Box<Process>, &'static str),
    Reply(Box<Process>),
    Set(String, Box<Process>, Box<Process>),
}

/// What may stand between two processes.
#[derive(Clone, Copy)]
pub enum Operator {
    Parallel,
    Choice,
    Sequence,
    /// `+`, `-` or `*`.
    Arithmetic(char),
    Equal,
}

impl Program {
    /// The body of each top-level definition, then the process.
    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Process> {
        let bodies = self.groups.iter_mut().flat_map(|group| bodies(group));
        bodies.chain([&mut self.process])
    }

    /// A copy in which `change` has met every subprocess, innermost first.
    pub fn rewrite(&self, mut change: impl FnMut(&mut Process)) -> Program {
        let mut copy = self.clone();
        copy.parts_mut().for_each(|part| part.rewrite(&mut change));
        copy
    }

    /// The top-level definitions as text. `annotation` gives what follows each head.
    pub fn items(&self, annotation: impl Fn(&str) -> String) -> String {
        let binding = |Binding { name, body, .. }: &Binding| format!("{name}{} = {body}", annotation(name));
        let item = |group: &Vec<_>| format!("def {}\n", commas(group.iter().map(binding)));
        self.groups.iter().map(item).collect()
    }
}

impl Process {
    /// The immediate subprocesses, left to right.
    pub fn parts_mut(&mut self) -> Vec<&mut Process> {
        use Process::*;
        match self {
            Name(_) | Constant(_) => vec![],
            Lambda(_, p) | New(_, p) | Rec(_, p) | Select(p, _) | Reply(p) => vec![p],
            Apply(p, q) | Infix(p, _, q) | Set(_, p, q) => vec![p, q],
            If(p, q, r) => vec![p, q, r],
            Declare(bindings) => bodies(bindings).collect(),
            Def(bindings, p) => bodies(bindings).chain([&mut **p]).collect(),
            Record(base, fields) => {
                let values = fields.iter_mut().map(|(_, value)| value);
                base.as_deref_mut().into_iter().chain(values).collect()
            }
        }
    }

    /// Lets `change` meet every subprocess, innermost first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Process)) {
        for part in self.parts_mut() {
            part.rewrite(change);
        }
        change(self);
    }

    /// The names that this node itself binds.
    pub fn binders_mut(&mut self) -> Vec<&mut String> {
        use Process::*;
        match self {
            Lambda(name, _) | New(name, _) | Rec(name, _) | Set(name, ..) => vec![name],
            Def(bindings, _) => heads(bindings).collect(),
            _ => vec![],
        }
    }

    /// The names that this node itself uses or declares.
    pub fn mentions_mut(&mut self) -> Vec<&mut String> {
        match self {
            Process::Name(name) => vec![name],
            Process::Declare(bindings) => heads(bindings).collect(),
            _ => vec![],
        }
    }
}

fn bodies(bindings: &mut [Binding]) -> impl Iterator<Item = &mut Process> {
    bindings.iter_mut().map(|binding| &mut binding.body)
}

fn heads(bindings: &mut [Binding]) -> impl Iterator<Item = &mut String> {
    bindings.iter_mut().map(|binding| &mut binding.name)
}

/// The items, with a comma between them.
pub fn commas(items: impl IntoIterator<Item = impl Display>) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(", ")
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{};; {}", self.items(|_| String::new()), self.process)
    }
}

impl Display for Binding {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let sign = if self.linear { "<=" } else { "=" };
        write!(f, "{} {sign} {}", self.name, self.body)
    }
}

/// Every process prints as an atom, so that its text owes nothing to precedence.
impl Display for Process {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        use Process::*;
        match self {
            Name(name) => f.write_str(name),
            Constant(text) => f.write_str(text),
            Lambda(x, p) => write!(f, "(\\{x}. {p})"),
            Apply(p, q) => write!(f, "({p} {q})"),
            Infix(p, operator, q) => write!(f, "({p} {operator} {q})"),
            Declare(bindings) => write!(f, "<{}>", commas(bindings)),
            New(u, p) => write!(f, "(new {u}. {p})"),
            Def(bindings, p) => write!(f, "(def {} in {p})", commas(bindings)),
            Rec(u, p) => write!(f, "(rec {u}. {p})"),
            If(p, q, r) => write!(f, "(if {p} then {q} else {r})"),
            Record(base, fields) => {
                let base = base.iter().map(|p| p.to_string());
                let fields = fields.iter().map(|(label, p)| format!("{label} = {p}"));
                write!(f, "[{}]", commas(base.chain(fields)))
            }
            Select(p, label) => write!(f, "(({p}).{label})"),
            Reply(p) => write!(f, "(reply {p})"),
            Set(x, p, q) => write!(f, "(set {x} = {p} in {q})"),
        }
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Operator::Parallel => f.write_str("|"),
            Operator::Choice => f.write_str("(+)"),
            Operator::Sequence => f.write_str(";"),
            Operator::Arithmetic(sign) => write!(f, "{sign}"),
            Operator::Equal => f.write_str("=="),
        }
    }
}
