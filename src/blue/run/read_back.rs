//! From a state back to terms, and so to text. Annotations are left out.

use blue_typesystems::blue::term::{Binding, Bindings, Name, NameKind, Program, Term, TermId};
use blue_typesystems::deep;
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::State;
use super::primitives::Primitive;
use super::rules::Stuck;
use super::store::DeclarationId;
use super::thread::{Context, Environment, Frame, Process, ReferenceId, Thread, Value};
use crate::blue::print::{print, print_line};
use crate::machine::{Ending, RuntimeError};
use crate::text::Alphabet;

/// An ending lists at most this many values, messages, declarations and definitions.
const MOST_LINES: usize = 1000;
/// Threads share their terms and stacks, and text does not. It has at most this many terms more than the source.
const MOST_TERMS: usize = 1 << 22;

/// `new ũ. def … in (threads | declarations)`, each `def` after those that it mentions.
pub(super) fn program(state: &State) -> Option<String> {
    let mut reader = Reader::new(state);
    let (aside, main): (Vec<&Thread>, Vec<&Thread>) =
        state.running().chain(state.messages()).partition(|it| it.is_aside);
    let [aside, main] =
        [aside, main].map(|threads| threads.into_iter().map(|it| reader.thread(it)).collect::<Option<Vec<_>>>());
    let (aside, main) = (aside?, main?);
    if reader.gather() > 0 {
        return None;
    }
    let (mut restricted, groups) = reader.sort_references();
    let mut declarations = std::mem::take(&mut reader.declarations);
    // The last process gives an asymmetric `|` its type, so without a main thread it must have every type.
    if main.is_empty() && declarations.is_empty() {
        let spelling = reader.numbered("nothing", &mut 0);
        let nothing = reader.program.name(spelling, Span::default(), NameKind::Restricted);
        restricted.push(nothing);
        declarations.push(reader.add(Term::Name(nothing)));
    }
    let parts = aside.into_iter().chain(declarations).chain(main);
    let process = parts.reduce(|left, right| reader.add(Term::Parallel(left, right)));
    reader.program.process = process.map(|body| {
        let body = groups.into_iter().rfold(body, |body, group| reader.add(Term::Define(group, body)));
        restricted.into_iter().rfold(body, |body, name| reader.add(Term::New(name, body)))
    });
    reader.spell();
    Some(print(&reader.program, Alphabet::Ascii))
}

pub(super) fn ending(state: &State) -> Ending {
    if let Some((thread, stuck)) = &state.stuck {
        return Ending { error: Some(error(state, thread, *stuck)), ..Ending::default() };
    }
    let written = |value: Value| match value {
        Value::Integer(value) => Some(value.to_string()),
        Value::Boolean(value) => Some(value.to_string()),
        Value::String(text) => Some(format!("{:?}", state.code.program.text(text))),
        Value::Unit => Some("()".to_owned()),
        Value::Reference(_) | Value::Constant(_) => None,
    };
    let literal = |thread: &Thread| {
        if let Process::Value(value) = thread.head {
            return written(value);
        }
        let (answer, replies) = state.answer(thread)?;
        Some("reply(".repeat(replies) + &written(answer)? + &")".repeat(replies))
    };
    // ML has no other value to show, and nothing that waits.
    if state.code.is_ml {
        return Ending { values: state.values.iter().filter_map(literal).collect(), ..Ending::default() };
    }
    let mut reader = Reader::new(state);
    // Of too many values, those that stand aside are the first to go.
    let mut values: Vec<&Thread> = state.values.iter().collect();
    values.sort_by_key(|it| it.is_aside && state.values.len() > MOST_LINES);
    let shown = |thread: &Thread| literal(thread).map(Ok).or_else(|| reader.thread(thread).map(Err));
    let values: Vec<Result<String, TermId>> = values.into_iter().take(MOST_LINES).map_while(shown).collect();
    let mut waiting: Vec<TermId> = state.messages().take(MOST_LINES).map_while(|it| reader.thread(it)).collect();
    let unread = reader.gather();
    let local = reader.met.iter().filter(|&&id| id >= state.top_level.len());
    let definitions: Vec<Binding> = local.filter_map(|id| reader.definitions.get(id).copied()).collect();
    let all = state.values.len() + state.messages().count() + reader.declarations.len() + definitions.len();
    waiting.extend(reader.declarations.iter().take(MOST_LINES));
    let definitions: Vec<TermId> = definitions.into_iter().take(MOST_LINES).map(|it| reader.declare([it])).collect();
    reader.spell();
    let line = |term| print_line(&reader.program, term);
    Ending {
        error: None,
        omitted: state.forgotten + unread + all - values.len() - waiting.len() - definitions.len(),
        values: values.into_iter().map(|literal| literal.unwrap_or_else(line)).collect(),
        waiting: waiting.into_iter().map(line).collect(),
        definitions: definitions.into_iter().map(line).collect(),
    }
}

fn error(state: &State, thread: &Thread, stuck: Stuck) -> RuntimeError {
    let (code, mut reader) = (state.code, Reader::new(state));
    // A built-in takes its arguments before it meets the frame at fault.
    let constant = if let Process::Value(Value::Constant(term)) = thread.head { Some(term) } else { None };
    let is_taken = |frame: &&Frame| constant.is_some() && matches!(frame.context, Context::Argument(_));
    let taken = thread.stack.iter().take_while(is_taken).count();
    let head = reader.process(&thread.head);
    let process = thread.stack.iter().take(taken + 1).fold(head, |inner, frame| reader.frame(inner, frame));
    reader.spell();
    let frame = thread.stack.iter().nth(taken);
    let name = |term| print_line(&code.program, term).trim_matches(['(', ')', ' ', '`']).to_owned();
    let found = match thread.head {
        Process::Value(Value::Integer(_)) => "an integer",
        Process::Value(Value::Boolean(_)) => "a boolean",
        Process::Value(Value::String(_)) => "a string",
        Process::Value(Value::Unit) => "`()`",
        Process::Closure(term, _) => match code.program.terms[term] {
            Term::Reply(_) => "a reply",
            Term::EmptyRecord | Term::Extend(..) => "a record",
            _ => "a function",
        },
        Process::Value(_) => "a function",
    };
    let (is_unsupported, message, at) = match (stuck, frame.map(|frame| &frame.context)) {
        (Stuck::Unsupported(term), _) => (true, format!("the run needs `{}`", name(term)), Some(term)),
        (Stuck::Raises(exception), _) => (true, format!("the run raises `{exception}`"), constant),
        (_, Some(Context::First(it, _) | Context::Second(it, _))) => {
            let compares = matches!(code.primitive(*it), Some(Primitive::Compare(_) | Primitive::Unless(_)));
            (code.is_ml && compares && found == "a function", format!("`{}` is given {found}", name(*it)), None)
        }
        (_, Some(Context::Select(label))) => {
            (false, format!("{found} has no field `{}`", code.program.text(*label)), None)
        }
        (_, Some(Context::Set(..))) => (false, format!("{found} stands where a reply is awaited"), None),
        (_, Some(Context::Branch(..))) => (false, format!("{found} is the condition of an `if`"), None),
        (_, Some(Context::Argument(_)) | None) => (false, format!("{found} is applied to an argument"), None),
    };
    let span = at.or(frame.map(|frame| frame.at)).map_or(Span::default(), |at| code.program.spans[at]);
    RuntimeError { is_unsupported, message, process: print_line(&reader.program, process), span }
}

struct Reader<'a> {
    state: &'a State<'a>,
    /// A copy of the source, to which the terms are added. They share its binders.
    program: Program,
    names: FxHashMap<ReferenceId, Name>,
    /// The references that have a name, in the order met.
    met: Vec<ReferenceId>,
    /// Those that something declares, their own `def` aside.
    declared: FxHashSet<ReferenceId>,
    binders: Vec<Name>,
    declarations: Vec<TermId>,
    definitions: FxHashMap<ReferenceId, Binding>,
}

impl<'a> Reader<'a> {
    fn new(state: &'a State) -> Reader<'a> {
        let (mut program, free) = (state.code.program.clone(), &state.code.free);
        program.groups.clear();
        program.judgement = None;
        let (names, met) = (free.iter().copied().enumerate().collect(), (0..free.len()).collect());
        let (declared, binders, declarations, definitions) = <_>::default();
        Reader { state, program, names, met, declared, binders, declarations, definitions }
    }

    fn add(&mut self, term: Term) -> TermId {
        self.program.term(term, Span::default())
    }

    fn declare(&mut self, members: impl IntoIterator<Item = Binding>) -> TermId {
        let members = self.program.bind(members);
        self.add(Term::Declare(members))
    }

    fn reference(&mut self, id: ReferenceId) -> Name {
        *self.names.entry(id).or_insert_with(|| {
            self.met.push(id);
            let spelling = match self.state.store.references[id].name {
                Some(binder) => self.program.names[binder].spelling,
                None => self.program.symbols.get_or_intern("v"),
            };
            self.program.name(spelling, Span::default(), NameKind::Restricted)
        })
    }

    fn binder(&mut self, name: Name) -> Name {
        self.program.names[name].annotation = None;
        self.binders.push(name);
        name
    }

    fn value(&mut self, value: Value) -> TermId {
        let term = match value {
            Value::Reference(id) => Term::Name(self.reference(id)),
            Value::Integer(value) => Term::Integer(value),
            Value::Boolean(value) => Term::Boolean(value),
            Value::String(text) => Term::String(text),
            Value::Unit => Term::Unit,
            Value::Constant(term) => return term,
        };
        self.add(term)
    }

    fn process(&mut self, process: &Process) -> TermId {
        match process {
            Process::Value(value) => self.value(*value),
            Process::Closure(term, environment) => self.term(*term, environment),
        }
    }

    /// A term, with the values of the environment for its free names.
    fn term(&mut self, id: TermId, environment: &Environment) -> TermId {
        let code = self.state.code;
        let part = |this: &mut Self, part| deep(|| this.term(part, environment));
        let term = match code.program.terms[id] {
            Term::Name(name) => return code.look_up(name, environment).map_or(id, |value| self.value(value)),
            Term::Integer(_) | Term::Boolean(_) | Term::String(_) | Term::Unit => return id,
            Term::EmptyRecord => return id,
            Term::Annotated(inner, _) | Term::Forall(_, inner) => return part(self, inner),
            Term::Lambda(name, body) => Term::Lambda(self.binder(name), part(self, body)),
            Term::New(name, body) => Term::New(self.binder(name), part(self, body)),
            Term::Apply(left, right) => Term::Apply(part(self, left), part(self, right)),
            Term::Parallel(left, right) => Term::Parallel(part(self, left), part(self, right)),
            Term::Choice(left, right) => Term::Choice(part(self, left), part(self, right)),
            Term::Declare(members) => Term::Declare(self.bindings(members, environment)),
            Term::Define(group, body) => {
                group.iter().for_each(|binding| _ = self.binder(code.program.bindings[binding].name));
                Term::Define(self.bindings(group, environment), part(self, body))
            }
            Term::If(condition, yes, no) => Term::If(part(self, condition), part(self, yes), part(self, no)),
            Term::Extend(record, label, field) => Term::Extend(part(self, record), label, part(self, field)),
            Term::Select(record, label) => Term::Select(part(self, record), label),
            Term::Reply(answer) => Term::Reply(part(self, answer)),
            Term::Set(name, source, body) => Term::Set(self.binder(name), part(self, source), part(self, body)),
        };
        self.add(term)
    }

    fn bindings(&mut self, bindings: Bindings, environment: &Environment) -> Bindings {
        let code = self.state.code;
        let copy = |Binding { mut name, body, replicated, .. }| {
            if let Some(Value::Reference(id)) = code.look_up(name, environment) {
                self.declared.insert(id);
                name = self.reference(id);
            }
            binding(name, deep(|| self.term(body, environment)), replicated)
        };
        let copies: Vec<Binding> = bindings.iter().map(|it| code.program.bindings[it]).map(copy).collect();
        self.program.bind(copies)
    }

    fn frame(&mut self, inner: TermId, frame: &Frame) -> TermId {
        let term = match &frame.context {
            Context::Argument(argument) => Term::Apply(inner, self.process(argument)),
            Context::Select(label) => Term::Select(inner, *label),
            Context::Set(name, body, environment) => {
                Term::Set(self.binder(*name), inner, self.term(*body, environment))
            }
            Context::Branch(yes, no, scope) => Term::If(inner, self.term(*yes, scope), self.term(*no, scope)),
            Context::First(constant, None) => Term::Apply(*constant, inner),
            Context::First(constant, Some(other)) => {
                let other = self.process(other);
                let is_swapped = matches!(self.state.code.primitive(*constant), Some(Primitive::Bind));
                let (first, second) = if is_swapped { (other, inner) } else { (inner, other) };
                Term::Apply(self.add(Term::Apply(*constant, first)), second)
            }
            Context::Second(constant, left) => {
                let left = self.value(*left);
                Term::Apply(self.add(Term::Apply(*constant, left)), inner)
            }
        };
        self.add(term)
    }

    fn is_full(&self) -> bool {
        self.program.terms.len() > 2 * self.state.code.program.terms.len() + MOST_TERMS
    }

    fn thread(&mut self, thread: &Thread) -> Option<TermId> {
        let head = (!self.is_full()).then(|| self.process(&thread.head))?;
        thread.stack.iter().try_fold(head, |inner, frame| (!self.is_full()).then(|| self.frame(inner, frame)))
    }

    /// Reads the declarations of each reference met, and so on for those that these mention. Gives how many
    /// of them found no room.
    fn gather(&mut self) -> usize {
        let mut unread = 0;
        let (store, mut seen, mut next) = (&self.state.store, FxHashSet::<DeclarationId>::default(), 0);
        while let Some(&id) = self.met.get(next) {
            for offer in store.references[id].offers.iter().filter(|offer| seen.insert(offer.0)) {
                if self.is_full() {
                    unread += 1;
                    continue;
                }
                let declaration = &store.declarations[offer.0];
                let members = declaration.members.iter().map(|member| {
                    let name = self.reference(member.subject);
                    binding(name, self.term(member.body, &declaration.environment), member.replicated)
                });
                let members: Vec<Binding> = members.collect();
                if declaration.is_definition {
                    self.definitions.insert(id, members[0]);
                } else {
                    self.declared.extend(declaration.members.iter().map(|member| member.subject));
                    let declaration = self.declare(members);
                    self.declarations.push(declaration);
                }
            }
            next += 1;
        }
        unread
    }

    /// The names for `new`, and the `def` groups. A definition can mention only older ones and its
    /// own group. One that has a rival is a `new` and a declaration, and a spent one is `u <= u`.
    fn sort_references(&mut self) -> (Vec<Name>, Vec<Bindings>) {
        let references = &self.state.store.references;
        let mut bound = self.met[self.state.code.free.len()..].to_vec();
        bound.sort_by_key(|&id| (references[id].birth, references[id].name));
        let (mut restricted, mut defined) = (Vec::new(), Vec::new());
        for id in bound {
            let (name, definition) = (self.names[&id], self.definitions.get(&id).copied());
            if references[id].is_defined && !self.declared.contains(&id) {
                let definition = definition.unwrap_or_else(|| binding(name, self.add(Term::Name(name)), false));
                defined.push((references[id].birth, definition));
            } else {
                restricted.push(name);
                let declaration = definition.map(|definition| self.declare([definition]));
                self.declarations.extend(declaration);
            }
        }
        let groups = defined.chunk_by(|left, right| left.0 == right.0);
        (restricted, groups.map(|group| self.program.bind(group.iter().map(|it| it.1))).collect())
    }

    /// A spelling that nothing has yet, counting on from the `last` suffix.
    fn numbered(&mut self, wanted: &str, last: &mut usize) -> Symbol {
        let mut spelling = wanted.to_owned();
        while self.program.symbols.contains(&spelling) {
            *last += 1;
            spelling = format!("{wanted}_{last}");
        }
        self.program.symbols.get_or_intern(spelling)
    }

    /// Respells names so that nothing is captured. First claim goes to free names and built-ins,
    /// then to the top-level definitions, then to the binders within terms.
    fn spell(&mut self) {
        let truths = ["true", "false"].map(|truth| self.program.symbols.get_or_intern(truth));
        let constants = self.program.names.iter().filter(|info| info.kind == NameKind::Constant);
        let unbound = self.program.free.iter().map(|&name| &self.program.names[name]).chain(constants);
        let mut taken: FxHashSet<Symbol> = unbound.map(|info| info.spelling).chain(truths).collect();
        let mut suffixes: FxHashMap<Symbol, usize> = FxHashMap::default();
        let mut variant = |this: &mut Self, spelling: Symbol| {
            let wanted = this.program.text(spelling).to_owned();
            this.numbered(&wanted, suffixes.entry(spelling).or_default())
        };
        let bound = self.met[self.state.code.free.len()..].iter().copied();
        let (mut top_level, others): (Vec<_>, Vec<_>) = bound.partition(|&id| id < self.state.top_level.len());
        top_level.sort_unstable_by(|left, right| right.cmp(left));
        // Binders of one spelling keep one spelling, and so hide each other as they did.
        let mut binders: FxHashMap<Symbol, Vec<Name>> = FxHashMap::default();
        let mut claims: Vec<Vec<Name>> = top_level.iter().map(|id| vec![self.names[id]]).collect();
        self.binders.iter().for_each(|&name| binders.entry(self.program.names[name].spelling).or_default().push(name));
        claims.extend(binders.into_values().chain(others.iter().map(|id| vec![self.names[id]])));
        for names in claims {
            let wanted = self.program.names[names[0]].spelling;
            let spelling = if taken.insert(wanted) { wanted } else { variant(self, wanted) };
            names.into_iter().for_each(|name| self.program.names[name].spelling = spelling);
        }
    }
}

fn binding(name: Name, body: TermId, replicated: bool) -> Binding {
    Binding { replicated, ..Binding::plain(name, Span::default(), body) }
}
