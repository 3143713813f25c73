//! The failed definition of a Blue program and the earlier ones that it uses, as a [`Tree`].

use blue_typesystems::blue::term::{BindingId, Bindings, Name, NameKind, Program, Term, TermId};
use blue_typesystems::deep;
use blue_typesystems::text::Span;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::blame::{Binder, Kind, NodeId, Role, Tree, Variable};
use crate::blue::dialogue::mentions;

/// The mistake is looked for in at most so many earlier groups.
const MOST_EARLIER: usize = 6;

pub(super) struct Outline {
    pub tree: Tree,
    /// The term at each node but the roots.
    pub terms: IndexVec<NodeId, Option<TermId>>,
    /// The program with only the groups that can bear on the failed definition.
    pub program: Program,
    /// The failed definition, or `None` for the process.
    pub definition: Option<BindingId>,
    /// About how many terms are left in the program.
    pub size: usize,
}

/// The outline for an error at `place`.
pub(super) fn outline(program: &Program, text: &str, place: Span) -> Option<Outline> {
    let extent = |binding: BindingId| program.bindings[binding].span.to(program.spans[program.bindings[binding].body]);
    let definition = program.definitions().find(|&binding| extent(binding).contains(place));
    let own_group = program.groups.iter().position(|group| group.bindings.iter().any(|it| Some(it) == definition));
    let process = if definition.is_some() { None } else { Some(program.process?) };

    let bodies = |group: usize| program.groups[group].bindings.iter().map(|it| program.bindings[it].body).collect();
    let names: Vec<Vec<Name>> = (0..program.groups.len()).map(|group| mentions(program, bodies(group))).collect();
    let first = own_group.map_or_else(|| mentions(program, Vec::from_iter(process)), |group| names[group].clone());
    let needed = needed_groups(program, &names, first, own_group);

    let mut builder = Builder { program, text, tree: Tree::default(), terms: IndexVec::new() };
    let is_earlier = |&&group: &&usize| own_group.is_none_or(|own| group < own);
    let mut shown: Vec<usize> = needed.iter().filter(is_earlier).take(MOST_EARLIER).copied().collect();
    shown.sort_unstable();
    for group in shown.into_iter().chain(own_group) {
        let members = program.groups[group].bindings;
        let is_member = |name: &&Name| members.iter().any(|member| program.bindings[member].name == **name);
        let between = names.get(group + 1..own_group.unwrap_or(names.len())).unwrap_or_default();
        let span = members.iter().map(extent).reduce(Span::to)?;
        let root = builder.open_definition(span, between.iter().flatten().filter(is_member).count());
        builder.add_bindings(members, root);
        builder.tree.close(root);
    }
    if let Some(process) = process {
        let root = builder.open_definition(program.spans[process], 0);
        builder.add(process, Role::Definition, root);
        builder.tree.close(root);
    }

    let kept: FxHashSet<usize> = needed.into_iter().chain(own_group).collect();
    let groups =
        (0..program.groups.len()).filter(|group| kept.contains(group)).map(|group| program.groups[group]).collect();
    let size = builder.tree.len() + 2 * kept.iter().map(|&group| names[group].len()).sum::<usize>();
    let Builder { tree, terms, .. } = builder;
    Some(Outline { tree, terms, program: Program { groups, process, ..program.clone() }, definition, size })
}

/// The groups that define some names, or those that these use, and so on, the nearest first. A free name without
/// a whole scheme gets its type from all the groups that mention it. `names` has what each group mentions.
fn needed_groups(program: &Program, names: &[Vec<Name>], mut waiting: Vec<Name>, own: Option<usize>) -> Vec<usize> {
    let mut groups_of: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
    for (group, mentioned) in names.iter().enumerate() {
        let is_shared =
            |name: &&Name| program.names[**name].kind == NameKind::Free && !program.names[**name].is_given();
        let defined = program.groups[group].bindings.iter().map(|binding| program.bindings[binding].name);
        for name in defined.chain(mentioned.iter().filter(is_shared).copied()) {
            groups_of.entry(name).or_default().push(group);
        }
    }
    let (mut needed, mut seen, mut next) = (Vec::new(), FxHashSet::from_iter(own), 0);
    while let Some(name) = waiting.get(next) {
        next += 1;
        for group in groups_of.remove(name).into_iter().flatten().filter(|&group| seen.insert(group)) {
            needed.push(group);
            waiting.extend(&names[group]);
        }
    }
    needed
}

/// A place with the parentheses that stand directly around it.
fn with_parentheses(text: &str, mut span: Span) -> Span {
    while let Some(before) = text.get(..span.start as usize).and_then(|before| before.trim_end().strip_suffix('('))
        && let Some(after) = text.get(span.end as usize..).and_then(|after| after.trim_start().strip_prefix(')'))
    {
        span = Span::of(before.len()..text.len() - after.len());
    }
    span
}

struct Builder<'a> {
    program: &'a Program,
    text: &'a str,
    tree: Tree,
    terms: IndexVec<NodeId, Option<TermId>>,
}

impl Builder<'_> {
    fn open_definition(&mut self, span: Span, other_uses: usize) -> NodeId {
        self.terms.push(None);
        self.tree.open_definition(span, Kind::LetRec, other_uses)
    }

    fn add_bindings(&mut self, bindings: Bindings, parent: NodeId) {
        for binding in bindings.iter().map(|binding| self.program.bindings[binding]) {
            let owner = self.add(binding.body, Role::Definition, parent);
            if self.program.names[binding.name].kind == NameKind::Defined {
                self.add_variable(binding.name, Binder::LetRec, owner);
            }
        }
    }

    fn add_variable(&mut self, name: Name, binder: Binder, owner: NodeId) {
        self.tree.add_variable(Variable { span: self.program.names[name].span, binder, owner });
    }

    fn add(&mut self, term: TermId, role: Role, parent: NodeId) -> NodeId {
        let program = self.program;
        let (kind, parts) = self.form(term, role);
        let node = self.tree.open(program.spans[term], kind, role, Some(parent));
        self.terms.push(Some(term));
        deep(|| {
            if let Term::Declare(bindings) | Term::Define(bindings, _) = program.terms[term] {
                self.add_bindings(bindings, node);
            }
            parts.into_iter().for_each(|(part, role)| _ = self.add(part, role, node));
        });
        self.tree.close(node);
        let with_parts =
            self.tree[node].parts.iter().fold(program.spans[term], |all, &part| all.to(self.tree[part].written));
        self.tree[node].written = with_parentheses(self.text, with_parts);
        match program.terms[term] {
            Term::Name(name) if program.names[name].kind != NameKind::Constant => {
                self.tree.add_use(node, program.names[name].span)
            }
            Term::Set(name, ..) | Term::New(name, _) => self.add_variable(name, Binder::Pattern, node),
            _ => {}
        }
        let mut function = term;
        while let Term::Lambda(parameter, body) = program.terms[function] {
            self.add_variable(parameter, Binder::Parameter, node);
            function = body;
        }
        node
    }

    /// The kind of a term, and its parts but for its bindings. A run of applications, of abstractions or of
    /// extensions is one node.
    fn form(&self, term: TermId, role: Role) -> (Kind, Vec<(TermId, Role)>) {
        let program = self.program;
        let (mut inner, parts) = (term, Vec::new());
        match program.terms[term] {
            Term::Name(name) if role == Role::Called && !program.spelling(name).starts_with(char::is_alphabetic) => {
                (Kind::Operator, parts)
            }
            Term::Name(_) => (Kind::Name, parts),
            Term::Integer(_) => (Kind::Integer, parts),
            Term::Boolean(_) => (Kind::Boolean, parts),
            Term::String(_) => (Kind::String, parts),
            Term::Unit => (Kind::Unit, parts),
            Term::Lambda(..) => {
                while let Term::Lambda(_, body) = program.terms[inner] {
                    inner = body;
                }
                (Kind::Function, vec![(inner, Role::FunctionBody)])
            }
            Term::Apply(..) => {
                let mut parts = Vec::new();
                while let Term::Apply(function, argument) = program.terms[inner] {
                    parts.push(argument);
                    inner = function;
                }
                let is_infix = parts.len() == 2 && program.spans[parts[1]].start < program.spans[inner].start;
                let (kind, role) = if is_infix { (Kind::Infix, Role::Operand) } else { (Kind::Apply, Role::Argument) };
                let arguments = parts.into_iter().rev().map(|argument| (argument, role));
                (kind, [(inner, Role::Called)].into_iter().chain(arguments).collect())
            }
            _ => self.other_form(term),
        }
    }

    fn other_form(&self, term: TermId) -> (Kind, Vec<(TermId, Role)>) {
        match self.program.terms[term] {
            Term::Parallel(left, right) | Term::Choice(left, right) => {
                (Kind::If, vec![(left, Role::Then), (right, Role::Else)])
            }
            Term::If(condition, yes, no) => {
                (Kind::If, vec![(condition, Role::Condition), (yes, Role::Then), (no, Role::Else)])
            }
            Term::New(_, body) | Term::Forall(_, body) => (Kind::Let, vec![(body, Role::LetBody)]),
            Term::Define(_, body) => (Kind::LetRec, vec![(body, Role::LetBody)]),
            Term::Set(_, source, body) => (Kind::Let, vec![(source, Role::Definition), (body, Role::LetBody)]),
            Term::Select(record, _) => (Kind::Field, vec![(record, Role::Other)]),
            Term::Reply(answer) => (Kind::Constructor, vec![(answer, Role::Argument)]),
            Term::Annotated(inner, _) => (Kind::Annotated, vec![(inner, Role::LetBody)]),
            Term::EmptyRecord | Term::Extend(..) => {
                let (mut base, mut parts) = (term, Vec::new());
                while let Term::Extend(inner, _, value) = self.program.terms[base] {
                    parts.push((value, Role::FieldValue));
                    base = inner;
                }
                if !matches!(self.program.terms[base], Term::EmptyRecord) {
                    parts.push((base, Role::Other));
                }
                parts.reverse();
                (Kind::Record, parts)
            }
            _ => (Kind::Other, Vec::new()),
        }
    }
}
