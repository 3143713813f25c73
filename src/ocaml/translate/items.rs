//! Structures, and `let` at the top level and below it.

use blue_typesystems::blue::term::{Binding, Bindings, Group, Name, NameKind, Term, TermId};
use blue_typesystems::deep;
use blue_typesystems::notation::Meaning;
use blue_typesystems::text::Span;
use smallvec::SmallVec;

use super::Lowering;
use super::expressions::{Frame, Frames, Role};
use super::library::Primitive;
use super::scope::{Defining, Entity, Space};
use super::unpacking::Unpacked;
use crate::ocaml::old_parse;
use crate::ocaml::old_parse::ast::{
    Expression, ExpressionKind, Item, Let, LetBinding, Parameter, Path, Pattern, PatternKind, Type, Word,
};
use crate::text::SyntaxErrorKind;

/// The variable that a binding defines, if its pattern is no more than that, and its annotation.
fn plain_variable<'a>(pattern: &Pattern<'a>) -> Option<(Word, Option<&'a Type<'a>>)> {
    match pattern.kind {
        PatternKind::Variable(word) => Some((word, None)),
        PatternKind::Annotated(&Pattern { kind: PatternKind::Variable(word), .. }, ty) => Some((word, Some(ty))),
        _ => None,
    }
}

fn has_constructor(pattern: &Pattern) -> bool {
    deep(|| match pattern.kind {
        PatternKind::Construct(..) | PatternKind::List(_) => true,
        PatternKind::Any | PatternKind::Variable(_) | PatternKind::Literal(_) => false,
        PatternKind::Tuple(parts) | PatternKind::Array(parts) | PatternKind::Or(parts) => {
            parts.iter().any(has_constructor)
        }
        PatternKind::Record(fields) => fields.iter().any(|field| has_constructor(&field.1)),
        PatternKind::Alias(inner, _)
        | PatternKind::Annotated(inner, _)
        | PatternKind::Lazy(inner)
        | PatternKind::Exception(inner)
        | PatternKind::Open(_, inner) => has_constructor(inner),
    })
}

/// How many parameters a binding has before an annotation, and that annotation.
fn annotated_result<'a>(binding: &LetBinding<'a>) -> Option<(usize, &'a Type<'a>)> {
    let count = |parameters: &[Parameter]| {
        parameters.iter().all(|parameter| matches!(parameter, Parameter::Pattern(_))).then_some(parameters.len())
    };
    let (mut parameters, mut body): (usize, Expression) = (count(binding.parameters)?, binding.body);
    match (plain_variable(&binding.pattern)?.1, binding.annotation) {
        (Some(ty), _) => return Some((0, ty)),
        (_, Some(annotation)) => return annotation.quantified.is_empty().then_some((parameters, &annotation.ty)),
        _ => {}
    }
    loop {
        (parameters, body) = match body.kind {
            ExpressionKind::Annotated(_, ty) => return Some((parameters, ty)),
            ExpressionKind::Fun(more, rest) => (parameters + count(more)?, *rest),
            ExpressionKind::Function([first, ..]) => (parameters + 1, first.body),
            ExpressionKind::Match(_, [first, ..]) => (parameters, first.body),
            ExpressionKind::Let(_, rest)
            | ExpressionKind::Try(rest, _)
            | ExpressionKind::If(_, rest, _)
            | ExpressionKind::Sequence([.., rest]) => (parameters, *rest),
            _ => return None,
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn structure(&mut self, items: &[Item<'a>]) {
        let (mut types, mut modules, mut exceptions) = (Vec::new(), Vec::new(), Vec::new());
        for item in items {
            match item {
                Item::Types { declarations, .. } => {
                    types.extend(declarations.iter().map(|declaration| declaration.name))
                }
                Item::Module(name, _) | Item::ModuleAlias(name, _) => modules.push(*name),
                Item::Exception(declaration) => exceptions.push(declaration.name),
                Item::ExceptionAlias(name, _) => exceptions.push(*name),
                _ => {}
            }
            self.item(item);
            if self.library.current.is_none() && !self.unknowns.is_empty() {
                self.unknowns = Default::default();
            }
        }
        for (names, noun) in [(types, "type"), (modules, "module"), (exceptions, "exception")] {
            self.check_distinct(names, noun);
        }
    }

    pub(super) fn item(&mut self, item: &Item<'a>) {
        match *item {
            Item::Let(group) => {
                for bindings in self.let_group(&group, true) {
                    self.program.groups.push(Group { bindings, shares_unknowns: !self.unknowns.is_empty() });
                }
            }
            Item::Expression(expression) => {
                let (name, body) =
                    (self.hidden_name("_", expression.span, NameKind::Defined), self.expression(&expression));
                self.top_level(Binding::plain(name, expression.span, body));
            }
            Item::Types { nonrec, declarations } => self.type_declarations(declarations, nonrec),
            Item::Exception(declaration) => self.exception(&declaration),
            Item::ExceptionAlias(name, path) => self.exception_alias(name, &path),
            Item::ModuleAlias(name, path) => self.alias(Space::Module, name, &path),
            Item::External(word, ty, primitive) => {
                let scheme = self.closed_type(&ty);
                let constant =
                    self.constant(&format!("{}_primitive", self.program.text(word.symbol)), scheme, NameKind::Constant);
                let (name, body) =
                    (self.program.name(word.symbol, word.span, NameKind::Defined), self.mention(constant, word.span));
                self.top_level(Binding::plain(name, word.span, body));
                self.export(name);
                self.define(Space::Value, word.symbol, Entity::Value(name));
                self.interface.externals.insert(name, primitive);
            }
            Item::Val(word, ty) => self.declare_built_in(word, ty),
            Item::Module(name, items) => {
                let (mark, length) = (self.scope.mark(), self.prefix.len());
                self.prefix.extend([self.program.text(name.symbol), "."]);
                deep(|| self.structure(items));
                self.prefix.truncate(length);
                let module = self.scope.leave_module(mark);
                self.define(Space::Module, name.symbol, Entity::Module(module));
            }
            Item::Open(path) => self.open(&path),
        }
    }

    pub(super) fn top_level(&mut self, binding: Binding) {
        let bindings = self.program.bind([binding]);
        self.program.groups.push(Group { bindings, shares_unknowns: false });
    }

    fn export(&mut self, name: Name) {
        let spelling = self.qualify(self.program.names[name].spelling);
        self.program.names[name].spelling = spelling;
        self.exports.insert(spelling, name);
    }

    fn alias(&mut self, space: Space, name: Word, path: &Path<'a>) {
        if let Some(entity) = self.resolve(space, path) {
            self.define(space, name.symbol, entity);
        }
    }

    fn exception_alias(&mut self, name: Word, path: &Path<'a>) {
        let exn = self.predefined("exn");
        match self.resolve(Space::Constructor, path) {
            Some(Entity::Data(id)) if self.data.all[id].owner == exn => {
                self.add_namesake(Space::Constructor, name.symbol, id);
                self.define(Space::Constructor, name.symbol, Entity::Data(id));
            }
            Some(_) => self.object(SyntaxErrorKind::Malformed("this constructor is not an exception"), path.last.span),
            None => {}
        }
    }

    fn open(&mut self, path: &Path<'a>) {
        if let Some(Entity::Module(module)) = self.resolve(Space::Module, path) {
            self.scope.open(module);
            self.open_built_in_submodules(module);
        }
    }

    pub(super) fn opening<R>(&mut self, path: &Path<'a>, inside: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.scope.mark();
        self.open(path);
        let result = inside(self);
        self.scope.leave(mark);
        result
    }

    /// The group of a `let`, then a group for each part that its patterns take out. Its variables
    /// come into scope. Names are resolved here, so a `def` captures nothing that `let` does not.
    pub(super) fn let_group(&mut self, group: &Let<'a>, is_top_level: bool) -> SmallVec<[Bindings; 1]> {
        let mut parts = Unpacked::default();
        let mut words: Vec<Word> = Vec::new();
        let mut names: SmallVec<[Name; 2]> = SmallVec::new();
        let defining = self.defining.len();
        for binding in group.bindings {
            let variable = plain_variable(&binding.pattern).map(|(word, _)| word);
            let name = match variable {
                Some(word) => self.program.name(word.symbol, word.span, NameKind::Defined),
                None => self.hidden_name("matched", binding.pattern.span, NameKind::Defined),
            };
            if variable.is_none() && group.recursive {
                self.object(SyntaxErrorKind::Malformed("`let rec` can only define variables"), binding.pattern.span);
            }
            names.push(name);
            if let Some(word) = variable {
                words.extend((group.bindings.len() > 1).then_some(word));
                parts.variables.push((word.symbol, Entity::Value(name)));
                let own = Defining {
                    symbol: word.symbol,
                    body: binding.body.span,
                    is_function: old_parse::is_function(binding),
                };
                self.defining.extend((!group.recursive).then_some(own));
            }
        }
        self.note_recursive(group, &names);
        if group.recursive {
            parts.variables.iter().for_each(|&(symbol, entity)| self.define(Space::Value, symbol, entity));
        }
        if group.recursive
            && self.value_restriction
            && let Some(span) = old_parse::unguarded_recursion(group, &self.program.symbols)
        {
            self.object(SyntaxErrorKind::UnguardedRecursion, span);
        }
        let mut members: SmallVec<[Binding; 2]> = SmallVec::new();
        let open_choices = self.open_choices;
        for (binding, &name) in group.bindings.iter().zip(&names) {
            let (mut body, expansive) = self.restricted(|this| this.right_side(binding, name));
            if !matches!(binding.pattern.kind, PatternKind::Any) && plain_variable(&binding.pattern).is_none() {
                let (shape, shaping) = self.whole_shape(&binding.pattern, false);
                // OCaml types a local `let` with a constructor as it types `match`: the value first.
                body = if !is_top_level && group.bindings.len() == 1 && has_constructor(&binding.pattern) {
                    self.call(Primitive::Like, binding.body.span, &[body, shape], binding.body.span)
                } else {
                    self.call(Primitive::Bind, binding.pattern.span, &[shape, body], binding.body.span)
                };
                let unpacked = self.unpack(&binding.pattern, &shaping, name);
                words.extend(shaping.variables.into_iter().filter(|_| group.bindings.len() > 1));
                parts.definitions.extend(unpacked.definitions);
                parts.variables.extend(unpacked.variables);
            }
            members.push(Binding { expansive, ..Binding::plain(name, binding.pattern.span, body) });
        }
        if group.recursive && self.open_choices > open_choices {
            self.announce_annotations(group, &mut members);
        }
        self.defining.truncate(defining);
        self.check_distinct(words, "definition of");
        for &(symbol, entity) in &parts.variables {
            self.define(Space::Value, symbol, entity);
            if let (true, Entity::Value(name)) = (is_top_level, entity) {
                self.export(name);
            }
        }
        let mut groups = SmallVec::from_buf([self.program.bind(members.iter().copied())]);
        parts.definitions.iter().for_each(|&part| groups.push(self.program.bind([part])));
        groups
    }

    /// OCaml knows the annotated results of a recursive group before it types any body, which shows
    /// in what a type chooses. So the first body starts with a use of each member.
    fn announce_annotations(&mut self, group: &Let<'a>, members: &mut [Binding]) {
        let Some(mut first) = members.first().map(|first| first.body) else { return };
        for (binding, member) in group.bindings.iter().zip(&*members) {
            let Some((parameters, ty)) = annotated_result(binding) else { continue };
            let arguments: Vec<TermId> = (0..parameters).map(|_| self.primitive(Primitive::Any, ty.span)).collect();
            let function = self.mention(member.name, member.span);
            let result = self.apply(function, &arguments, member.span);
            let (announced, span) = (self.again(|this| this.annotated(result, Some(ty))), self.program.spans[first]);
            first = self.call(Primitive::Sequence, span, &[announced, first], span);
        }
        members[0].body = first;
    }

    /// The value of a binding, with its parameters and annotations.
    fn right_side(&mut self, binding: &LetBinding<'a>, name: Name) -> TermId {
        let (mark, mut frames, before) = (self.scope.mark(), Frames::new(), self.expansive);
        let start = match binding.parameters.first() {
            Some(Parameter::Pattern(first)) => first.span,
            Some(Parameter::Type(first)) => first.span,
            None => binding.body.span,
        };
        let span: Span = start.to(binding.body.span);
        self.bind_parameters(binding.parameters, span, &mut frames);
        let mut result = binding.annotation.map(|annotation| &annotation.ty);
        if let Some(annotation) = binding.annotation.filter(|annotation| !annotation.quantified.is_empty()) {
            self.program.names[name].annotation = Some(self.scheme(annotation));
            result = result.filter(|_| annotation.locally_abstract);
            for &word in annotation.quantified.iter().filter(|_| annotation.locally_abstract) {
                frames.push((span, Frame::Forall(self.abstract_type(word, Meaning::Abstract))));
            }
        }
        let body = self.in_role(&binding.body, if result.is_some() { Role::Passed } else { Role::Other });
        let body = self.annotated(body, result);
        self.scope.leave(mark);
        if binding.parameters.iter().any(|parameter| matches!(parameter, Parameter::Pattern(_))) {
            self.expansive = before;
        }
        let value = self.wrap(&frames, body);
        self.annotated(value, plain_variable(&binding.pattern).and_then(|(_, ty)| ty))
    }

    fn annotated(&mut self, term: TermId, ty: Option<&Type<'a>>) -> TermId {
        let Some(ty) = ty else { return term };
        let written = self.annotation(ty);
        self.program.term(Term::Annotated(term, written), self.program.spans[term])
    }
}
