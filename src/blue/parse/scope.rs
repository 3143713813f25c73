//! Ties each occurrence of a name to its binder, and checks who may be declared.

use blue_typesystems::blue::term::{BindingId, Bindings, Name, NameKind, Program, Term, TermId};
use blue_typesystems::notation::{Constructor, Scheme};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::locals::{Locals, Scope};
use crate::text::{MOST_SUGGESTIONS, SyntaxError, SyntaxErrorKind, nearest};

/// The built-in names besides `true` and `false`: their parameters and their result.
const BUILT_IN: [(&str, &[Constructor], Constructor); 7] = {
    use Constructor as C;
    [
        ("+", &[C::INT, C::INT], C::INT),
        ("-", &[C::INT, C::INT], C::INT),
        ("*", &[C::INT, C::INT], C::INT),
        ("==", &[C::INT, C::INT], C::BOOL),
        ("lt", &[C::INT, C::INT], C::BOOL),
        ("string_equal", &[C::STRING, C::STRING], C::BOOL),
        ("not", &[C::BOOL], C::BOOL),
    ]
};

fn built_in(spelling: &str) -> Option<(&'static [Constructor], Constructor)> {
    let truth_values = ["true", "false"].map(|truth| (truth, &[][..], Constructor::BOOL));
    BUILT_IN.into_iter().chain(truth_values).find(|entry| entry.0 == spelling).map(|entry| (entry.1, entry.2))
}

pub(super) fn index(symbol: Symbol) -> usize {
    symbol.into_inner().get() as usize - 1
}

/// Resolves a parsed program. `vals` holds each `val` with the number of definitions before it.
pub(super) fn resolve(program: &mut Program, vals: &[(usize, Name)], closed: bool) -> Vec<SyntaxError> {
    // A spelling has one free name, so its `val` holds for the uses before it too.
    let mut top_level = vec![None; program.symbols.len()];
    for &(_, name) in vals.iter().rev().filter(|&&(_, name)| built_in(program.spelling(name)).is_none()) {
        top_level[index(program.names[name].spelling)] = Some(name);
    }
    let mut resolver = Resolver {
        locals: Locals::new(program.symbols.len()),
        pending: Vec::new(),
        program,
        closed,
        top_level,
        free: FxHashMap::default(),
        errors: Vec::new(),
    };
    let mut given: FxHashMap<Symbol, Name> = FxHashMap::default();
    let mut vals = vals.iter().peekable();
    for position in 0..=resolver.program.groups.len() {
        while let Some(&(_, name)) = vals.next_if(|&&(before, _)| before == position) {
            let info = resolver.program.names[name];
            if let Some(other) = given.insert(info.spelling, name) {
                let first = Some(resolver.program.names[other].span);
                resolver.report(SyntaxErrorKind::Duplicate { noun: "`val` for", first }, info.span);
            }
            resolver.top_level[index(info.spelling)] = Some(name);
            resolver.program.free.push(name);
        }
        match resolver.program.groups.get(position) {
            Some(group) => resolver.top_level_group(group.bindings),
            None => resolver.program.process.into_iter().for_each(|process| resolver.walk(process)),
        }
    }
    resolver.question_free_names();
    resolver.errors
}

/// What is known of a free name that occurs.
enum Occurrences {
    /// It is declared, and may be free, so it is no typing mistake.
    Declared,
    /// With the scope of the first, in which to look for what was meant.
    Doubtful(Scope),
}

struct Resolver<'a> {
    program: &'a mut Program,
    /// Whether a free name needs a `val`.
    closed: bool,
    locals: Locals,
    /// The terms still to resolve, each with its scope and a variable to bind in it first.
    pending: Vec<(TermId, Scope, Option<Name>)>,
    /// By the index of the spelling.
    top_level: Vec<Option<Name>>,
    free: FxHashMap<Name, Occurrences>,
    errors: Vec<SyntaxError>,
}

impl Resolver<'_> {
    fn report(&mut self, kind: SyntaxErrorKind, span: Span) {
        self.errors.push(*kind.at(span));
    }

    fn top_level_group(&mut self, group: Bindings) {
        self.check_heads(group);
        for binding in group.iter() {
            let name = self.program.bindings[binding].name;
            let info = self.program.names[name];
            if let Some(hidden) = self.top_level[index(info.spelling)].replace(name)
                && self.program.names[hidden].kind == NameKind::Free
                && self.program.names[hidden].span.start < info.span.start
                && !self.free.contains_key(&hidden)
            {
                self.report(SyntaxErrorKind::HiddenVal { definition: info.span }, self.program.names[hidden].span);
            }
        }
        group.iter().for_each(|binding| self.walk(self.program.bindings[binding].body));
    }

    fn check_heads(&mut self, group: Bindings) {
        if group.iter().len() < 2 {
            return;
        }
        let mut heads: FxHashMap<Symbol, Span> = FxHashMap::default();
        for binding in group.iter() {
            let info = self.program.names[self.program.bindings[binding].name];
            if let first @ Some(_) = heads.insert(info.spelling, info.span) {
                self.report(SyntaxErrorKind::Duplicate { noun: "definition of", first }, info.span);
            }
        }
    }

    fn walk(&mut self, root: TermId) {
        self.pending.push((root, Scope::TOP_LEVEL, None));
        while let Some((term, scope, variable)) = self.pending.pop() {
            self.locals.leave_to(scope);
            if let Some(variable) = variable {
                self.bind(variable);
            }
            match self.program.terms[term] {
                Term::Name(name) => {
                    self.program.terms[term] = self.resolve_use(name, self.program.spans[term]);
                    continue;
                }
                Term::Lambda(name, _) | Term::New(name, _) => self.bind(name),
                Term::Declare(bindings) => bindings.iter().for_each(|binding| self.resolve_declaration(binding)),
                Term::Define(group, _) => {
                    self.check_heads(group);
                    group.iter().for_each(|binding| self.bind(self.program.bindings[binding].name));
                }
                Term::Set(variable, source, body) => {
                    let outside = self.locals.scope();
                    self.pending.extend([(body, outside, Some(variable)), (source, outside, None)]);
                    continue;
                }
                _ => {}
            }
            let (first, inside) = (self.pending.len(), self.locals.scope());
            self.program.for_each_part(term, |part, _| self.pending.push((part, inside, None)));
            self.pending[first..].reverse();
        }
    }

    fn bind(&mut self, name: Name) {
        self.locals.bind(self.program.names[name].spelling, name);
    }

    fn resolve_use(&mut self, written: Name, span: Span) -> Term {
        let name = self.look_up(written, span);
        if self.program.names[name].kind != NameKind::Constant {
            return Term::Name(name);
        }
        match self.program.spelling(name) {
            "true" => Term::Boolean(true),
            "false" => Term::Boolean(false),
            _ => Term::Name(name),
        }
    }

    fn resolve_declaration(&mut self, binding: BindingId) {
        let span = self.program.bindings[binding].span;
        let name = self.look_up(self.program.bindings[binding].name, span);
        self.program.bindings[binding].name = name;
        let info = self.program.names[name];
        match info.kind {
            NameKind::Defined => self.report(SyntaxErrorKind::DeclaredDefinition { binder: info.span }, span),
            NameKind::Constant => self.report(SyntaxErrorKind::DeclaredConstant, span),
            NameKind::Free if !self.closed => _ = self.free.insert(name, Occurrences::Declared),
            _ => {}
        }
    }

    /// The binder of an occurrence. Without one, the name that the parser gave it stays.
    fn look_up(&mut self, written: Name, span: Span) -> Name {
        let spelling = self.program.names[written].spelling;
        let name = match self.program.names[written].kind {
            // The parser has bound the names that it made up.
            NameKind::Defined | NameKind::Restricted | NameKind::Variable => written,
            _ => self.locals.get(spelling).or(self.top_level[index(spelling)]).unwrap_or(written),
        };
        if self.program.names[name].kind == NameKind::Free && !self.free.contains_key(&name) {
            if name == written && self.make_constant(name) {
                return name;
            }
            self.free.insert(name, Occurrences::Doubtful(self.locals.scope()));
            if name == written {
                self.program.names[name].span = span;
                self.program.free.push(name);
            }
        }
        name
    }

    /// Gives a built-in its type, if that is what the name is.
    fn make_constant(&mut self, name: Name) -> bool {
        let Some((parameters, result)) = built_in(self.program.spelling(name)) else { return false };
        let notation = &mut self.program.notation;
        let parameters: Vec<_> = parameters.iter().map(|&parameter| notation.base(parameter)).collect();
        let result = notation.base(result);
        let body = notation.function(&parameters, result);
        self.program.names[name].kind = NameKind::Constant;
        self.program.names[name].annotation = Some(Scheme { body, generic: false, partial: false });
        true
    }

    /// Reports the free names that may be typing mistakes, or to all if none may be free.
    fn question_free_names(&mut self) {
        let (program, closed) = (&*self.program, self.closed);
        let is_known =
            |name: Name| program.names[name].annotation.is_some() || matches!(self.free[&name], Occurrences::Declared);
        let (known, doubtful): (Vec<Name>, Vec<Name>) = program.free.iter().partition(|&&name| is_known(name));
        for (count, name) in doubtful.into_iter().enumerate() {
            let Occurrences::Doubtful(scope) = self.free[&name] else { continue };
            let defined_later =
                self.top_level[index(program.names[name].spelling)].map(|later| program.names[later].span);
            let mut suggestion = None;
            if count < MOST_SUGGESTIONS && defined_later.is_none() {
                let locals = self.locals.visible_in(scope);
                let in_scope = locals.values().chain(self.top_level.iter().flatten()).chain(&known);
                let candidates = in_scope.map(|&other| program.spelling(other)).chain(["true", "false", "not", "lt"]);
                suggestion = nearest(program.spelling(name), candidates);
            }
            let kind = if closed {
                SyntaxErrorKind::Free { suggestion }
            } else {
                SyntaxErrorKind::Undeclared { suggestion, defined_later }
            };
            self.errors.push(*kind.at(program.names[name].span));
        }
    }
}
