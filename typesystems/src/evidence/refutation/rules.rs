//! The typing rules as constraints. Every use of a polymorphic name gives an inequality, and nothing is solved.
//!
//! Saved refutations name nodes, heads and substitutions by the order in which this walk makes them.
//! So a change to that order needs a new version of the file.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::written::{Facts, Rigid};
use super::{Constraints, Fact, Head, Level, Node, Origin, TooLarge};
use crate::notation::{Constructor, TypeId};
use crate::term::{Binding, Bindings, Constraint, Name, NameKind, Program, Term, TermId};
use crate::{Settings, System, deep};

type Stated = Result<(), TooLarge>;

impl Constraints {
    /// The constraints of a semi-unification problem, whose terms are in the notation of `program`.
    pub fn of_problem(program: &Program, lines: &[Constraint]) -> Result<Constraints, TooLarge> {
        let mut facts = Facts::new(program);
        for Constraint { place, sides, substitution } in lines {
            let span = program.spans[*place];
            let substitution = substitution.map(|number| facts.substitution(0, 0, Origin::Given(number), span));
            for &(written, right) in sides {
                let (left, right) = (facts.instance(written, 1)?, facts.instance(right, 1)?);
                facts.constraints.places.extend(program.notation.spans[written].map(|span| (left, span)));
                facts.state(substitution.map_or(Fact::Equal(left, right), |it| Fact::Image(left, it, right)));
            }
        }
        Ok(facts.constraints)
    }

    /// The constraints of a program in one of the report's systems. Weak references and the report's groups
    /// demand more than these, so a refutation holds under them too.
    pub fn of_program(program: &Program, settings: Settings) -> Result<Constraints, TooLarge> {
        let context = index_vec![Entry::default(); program.names.len()];
        let mut rules = Rules { program, settings, facts: Facts::new(program), context, level: 0 };
        program.free.iter().try_for_each(|&name| rules.bind_reference(name))?;
        program.groups.iter().try_for_each(|group| rules.define(group.bindings))?;
        rules.level = 1;
        if let Some(process) = program.process {
            rules.infer(process)?;
        }
        Ok(Constraints { recursive_types: settings.recursive_types, ..rules.facts.constraints })
    }
}

/// What Γ says of a name.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// `None` if an annotation gives the whole scheme.
    ty: Option<Node>,
    /// The level of its binder, if the variables above that are generic.
    generic_above: Option<Level>,
    /// The one type of its uses within its own declaration (⊢D) or group (⊢∀B).
    inside: Option<Node>,
    is_being_declared: bool,
}

struct Rules<'a> {
    program: &'a Program,
    settings: Settings,
    facts: Facts<'a>,
    context: IndexVec<Name, Entry>,
    level: Level,
}

impl Rules<'_> {
    fn infer(&mut self, term: TermId) -> Result<Node, TooLarge> {
        let ty = self.facts.fresh();
        self.check(term, ty).map(|()| ty)
    }

    /// States that `term` has the type `ty`.
    fn check(&mut self, term: TermId, ty: Node) -> Stated {
        self.facts.check_size()?;
        deep(|| self.rule(term, ty))
    }

    fn rule(&mut self, term: TermId, ty: Node) -> Stated {
        match self.program.terms[term] {
            Term::Name(name) => self.use_name(name, term, ty)?,
            Term::Integer(_) => self.is(ty, Constructor::INT, &[]),
            Term::Boolean(_) => self.is(ty, Constructor::BOOL, &[]),
            Term::String(_) => self.is(ty, Constructor::STRING, &[]),
            Term::Unit => self.is(ty, Constructor::UNIT, &[]),
            // (abs)
            Term::Lambda(variable, body) => {
                let (parameter, result) = (self.bind_variable(variable)?, self.infer(body)?);
                self.is(ty, Constructor::ARROW, &[parameter, result]);
            }
            // (app)
            Term::Apply(function, argument) => {
                let (function, argument) = (self.infer(function)?, self.infer(argument)?);
                self.is(function, Constructor::ARROW, &[argument, ty]);
            }
            // (par)
            Term::Parallel(left, right) if self.settings.asymmetric_parallel => {
                self.infer(left)?;
                self.check(right, ty)?;
            }
            Term::Parallel(left, right) | Term::Choice(left, right) => {
                self.check(left, ty)?;
                self.check(right, ty)?;
            }
            // (if)
            Term::If(condition, yes, no) => {
                let condition = self.infer(condition)?;
                self.is(condition, Constructor::BOOL, &[]);
                self.check(yes, ty)?;
                self.check(no, ty)?;
            }
            // (new)
            Term::New(name, body) => {
                self.bind_reference(name)?;
                self.check(body, ty)?;
            }
            Term::Declare(bindings) => bindings.iter().try_for_each(|it| self.declare(self.program.bindings[it]))?,
            Term::Define(group, body) => {
                self.define(group)?;
                self.check(body, ty)?;
            }
            // (empty)
            Term::EmptyRecord => {
                let absent = self.facts.build(Head::Absent, Vec::new());
                self.facts.shape(ty, Head::Record, &Vec::from_iter(self.facts.positions().map(|_| absent)));
            }
            Term::Extend(..) => self.extend(term, ty)?,
            // (select)
            Term::Select(record, label) => {
                let (record, field) = (self.infer(record)?, self.facts.build(Head::Present, vec![ty]));
                self.facts.shape(record, Head::Record, &[]);
                self.facts.state(Fact::Part(record, self.facts.position(label), field));
            }
            // (reply)
            Term::Reply(answer) => {
                let answer = self.infer(answer)?;
                self.is(ty, Constructor::REPLY, &[answer]);
            }
            // (set)
            Term::Set(variable, source, body) => {
                let (source, answer) = (self.infer(source)?, self.bind_variable(variable)?);
                self.is(source, Constructor::REPLY, &[answer]);
                self.check(body, ty)?;
            }
            Term::Annotated(inner, written) => {
                self.is_annotated(ty, written)?;
                self.check(inner, ty)?;
            }
            // (sub)
            Term::Forall(variable, body) => {
                self.level += 1;
                self.facts.abstract_levels.insert(variable, self.level);
                let general = self.infer(body)?;
                self.level -= 1;
                self.inequalities(&[(general, ty)], [self.level; 2], Origin::Annotation, term);
            }
        }
        Ok(())
    }

    fn is(&mut self, ty: Node, constructor: Constructor, arguments: &[Node]) {
        self.facts.shape(ty, Head::Apply(constructor, arguments.len()), arguments);
    }

    fn is_annotated(&mut self, ty: Node, written: TypeId) -> Stated {
        let annotation = self.facts.annotation(written, self.level)?;
        self.facts.state(Fact::Equal(ty, annotation));
        Ok(())
    }

    fn is_instance(&mut self, ty: Node, written: TypeId) -> Stated {
        let instance = self.facts.instance(written, self.level)?;
        self.facts.state(Fact::Equal(ty, instance));
        Ok(())
    }

    /// States that one substitution maps the first of each pair to the second.
    fn inequalities(&mut self, pairs: &[(Node, Node)], [fixed, home]: [Level; 2], origin: Origin, place: TermId) {
        let substitution = self.facts.substitution(fixed, home, origin, self.program.spans[place]);
        pairs.iter().for_each(|&(general, instance)| self.facts.state(Fact::Image(general, substitution, instance)));
    }

    /// (extend), for a run of extensions: the last process of a label gives its field, and the other fields stay.
    fn extend(&mut self, mut term: TermId, ty: Node) -> Stated {
        let mut written = BTreeMap::new();
        while let Term::Extend(inner, label, value) = self.program.terms[term] {
            let value = self.infer(value)?;
            written.entry(self.facts.position(label)).or_insert(value);
            term = inner;
        }
        let before = self.infer(term)?;
        self.facts.shape(before, Head::Record, &[]);
        self.facts.shape(ty, Head::Record, &[]);
        for position in self.facts.positions() {
            let field = self.facts.fresh();
            self.facts.state(Fact::Part(ty, position, field));
            match written.get(&position) {
                Some(&value) => self.facts.shape(field, Head::Present, &[value]),
                None => self.facts.state(Fact::Part(before, position, field)),
            }
        }
        self.facts.check_size()
    }

    /// Gives a name one type.
    fn bind_simple(&mut self, name: Name) -> Node {
        let ty = self.facts.fresh();
        self.facts.state(Fact::Fixed(ty, self.level));
        self.facts.constraints.places.push((ty, self.program.names[name].span));
        self.context[name] = Entry { ty: Some(ty), ..Entry::default() };
        ty
    }

    fn bind_variable(&mut self, name: Name) -> Result<Node, TooLarge> {
        let ty = self.bind_simple(name);
        if let Some(scheme) = self.program.names[name].annotation {
            self.is_annotated(ty, scheme.body)?;
        }
        Ok(ty)
    }

    fn bind_reference(&mut self, name: Name) -> Stated {
        let info = self.program.names[name];
        let is_in_judgement = self.program.judgement.as_ref().is_some_and(|it| it.span.contains(info.span));
        // A name that a judgement leaves out of its context has no type, as no type has two heads.
        if is_in_judgement && info.kind == NameKind::Free && info.annotation.is_none() {
            let ty = self.bind_simple(name);
            (0..2).for_each(|marker| self.facts.shape(ty, Head::Marker(marker), &[]));
            return Ok(());
        }
        let is_polymorphic = match self.settings.system {
            System::B | System::Sub => info.kind == NameKind::Free && info.is_given(),
            System::ForallB => info.kind == NameKind::Defined || info.is_given(),
            System::D | System::M => true,
        };
        if is_polymorphic {
            let ty = if info.is_given() { None } else { Some(self.facts.fresh()) };
            self.context[name] = Entry { ty, generic_above: Some(self.level), ..Entry::default() };
            return Ok(());
        }
        let ty = self.bind_simple(name);
        match info.annotation {
            Some(scheme) if info.is_given() => self.is_instance(ty, scheme.body),
            _ => Ok(()),
        }
    }

    /// (taut)
    fn use_name(&mut self, name: Name, term: TermId, ty: Node) -> Stated {
        let (entry, info) = (self.context[name], self.program.names[name]);
        match (entry, info.annotation) {
            // A whole scheme holds everywhere, and a partial one where the name would otherwise have one type.
            (Entry { ty: None, inside: None, .. }, Some(scheme)) => self.is_instance(ty, scheme.body)?,
            (Entry { inside: Some(_), .. }, Some(scheme)) if info.kind == NameKind::Defined => {
                self.is_instance(ty, scheme.body)?;
            }
            (Entry { inside: Some(own), .. } | Entry { ty: Some(own), generic_above: None, .. }, _) => {
                self.facts.state(Fact::Equal(own, ty));
            }
            (Entry { ty: Some(general), generic_above: Some(level), .. }, _) => {
                let origin = if entry.is_being_declared { Origin::RecursiveUse(name) } else { Origin::Use(name) };
                self.inequalities(&[(general, ty)], [level; 2], origin, term);
            }
            // An ML constant that stands for an error has every type.
            (Entry { ty: None, .. }, None) => {}
        }
        Ok(())
    }

    /// In ⊢D, the uses of a name within its own declaration have one type, unless an annotation gives its scheme.
    fn has_simple_uses(&self, name: Name) -> bool {
        self.settings.system == System::D && (!self.program.names[name].is_given() || self.program.is_hypothesis(name))
    }

    /// States that the process of a binding has the type `ty`, one level up. Its simple uses have the type `used`.
    fn check_declared(&mut self, Binding { name, body, .. }: Binding, ty: Node, used: Node) -> Stated {
        let outside = self.context[name];
        self.level += 1;
        self.context[name].is_being_declared = true;
        if self.has_simple_uses(name) {
            self.context[name].inside = Some(used);
            self.facts.state(Fact::Fixed(used, self.level));
        }
        self.check(body, ty)?;
        self.level -= 1;
        self.context[name] = outside;
        Ok(())
    }

    /// (decl-), (decl) and (decl+).
    fn declare(&mut self, binding: Binding) -> Stated {
        let Binding { name, body, .. } = binding;
        let (entry, info, level) = (self.context[name], self.program.names[name], self.level);
        let (declared, rigid) = (self.facts.fresh(), self.facts.rigid(level + 1));
        match (info.annotation.filter(|_| info.kind != NameKind::Variable), entry.ty, entry.generic_above) {
            (Some(scheme), ..) => {
                let (given, quantified) = self.facts.scheme(scheme.body, rigid)?;
                self.facts.state(Fact::Equal(declared, given));
                // In ⊢B and ⊢∀B a free name that is declared has no generic variable.
                if info.kind == NameKind::Free && self.settings.system.is_decidable() {
                    quantified.into_iter().for_each(|variable| self.facts.state(Fact::Fixed(variable, 0)));
                }
            }
            (None, Some(ty), Some(home)) => {
                self.inequalities(&[(declared, ty)], [level, home], Origin::Declaration(name), body);
            }
            (None, Some(ty), None) => self.facts.state(Fact::Equal(declared, ty)),
            (None, None, _) => {}
        }
        let Some(scheme) = binding.annotation else { return self.check_declared(binding, declared, declared) };
        // The process has its own scheme, and is declared at an instance of that.
        let ((own, _), used) = (self.facts.scheme(scheme.body, rigid)?, self.facts.fresh());
        self.inequalities(&[(own, declared), (used, declared)], [level; 2], Origin::Declaration(name), body);
        self.check_declared(binding, own, used)
    }

    /// (def), (def-) and (def+). A head has one declaration, so its type is that of its process.
    fn define(&mut self, group: Bindings) -> Stated {
        let members: Vec<Binding> = group.iter().map(|binding| self.program.bindings[binding]).collect();
        let (mut types, shared) = (Vec::new(), self.facts.rigid(self.level + 1));
        for &Binding { name, .. } in &members {
            self.bind_reference(name)?;
            self.context[name].is_being_declared = true;
            // Members that are generalised together may quantify the same variable.
            let rigid = if self.settings.system == System::B { self.facts.rigid(self.level + 1) } else { shared };
            types.push(self.type_of_process(name, rigid)?);
            if let (System::ForallB, Some(ty)) = (self.settings.system, self.context[name].ty) {
                self.context[name].inside = Some(ty);
                self.facts.state(Fact::Fixed(ty, self.level + 1));
            }
        }
        members.iter().zip(types).try_for_each(|(&member, ty)| self.check_declared(member, ty, ty))?;
        for Binding { name, .. } in members {
            self.context[name] = Entry { inside: None, is_being_declared: false, ..self.context[name] };
        }
        Ok(())
    }

    /// The type that the process of a head must have.
    fn type_of_process(&mut self, name: Name, rigid: Rigid) -> Result<Node, TooLarge> {
        let entry = self.context[name];
        let Some(scheme) = self.program.names[name].annotation else {
            return Ok(entry.ty.unwrap_or_else(|| self.facts.fresh()));
        };
        let (own, _) = self.facts.scheme(scheme.body, rigid)?;
        match entry.ty.filter(|_| scheme.partial) {
            // In ⊢B the uses share one instance of the scheme.
            Some(ty) if entry.generic_above.is_none() => self.is_instance(ty, scheme.body)?,
            Some(ty) => self.facts.state(Fact::Equal(ty, own)),
            None => {}
        }
        Ok(own)
    }
}
