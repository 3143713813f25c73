//! States the facts of types: those that a rule needs, and those that a program writes.
//!
//! A record has a field for each label of the program, and one more for all other labels. A row variable
//! is a variable for each field that it covers. So records need no rule of their own.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constraints, Fact, Head, Level, Node, Origin, Substitution, TooLarge};
use crate::deep;
use crate::notation::{Constructor, Field, Meaning, TypeId, Variable, Written};
use crate::term::{Program, Term};
use crate::text::{Span, Symbol};

/// The most facts, and the most pieces of written types that are read.
const LIMIT: usize = 1 << 23;

/// The nodes of written variables. That of a row has one for each position.
type Variables = FxHashMap<Variable, BTreeMap<Option<u32>, Node>>;

/// The head of some rigid variables, and their level.
#[derive(Clone, Copy)]
pub(super) struct Rigid(u32, Level);

/// What a reading makes of the quantified variables.
#[derive(Clone, Copy)]
enum Quantified {
    /// Each may be any type.
    Flexible,
    /// They are rigid, with this head.
    Together(Rigid),
    /// Each is rigid, with a head of its own.
    Apart,
}

/// One reading of a written type.
struct Reading {
    /// The level of its variables.
    level: Level,
    quantified: Quantified,
    /// Its quantified variables, and the parameters of the abbreviation that is being expanded.
    variables: Variables,
    /// The nodes that it has made rigid together.
    rigid: Vec<Node>,
}

impl Reading {
    fn new(level: Level, quantified: Quantified, variables: Variables) -> Reading {
        Reading { level, quantified, variables, rigid: Vec::new() }
    }
}

pub(super) struct Facts<'a> {
    program: &'a Program,
    pub constraints: Constraints,
    /// The position of each label, in alphabetical order.
    labels: FxHashMap<Symbol, u32>,
    heads: FxHashMap<Head, u32>,
    /// The written types so far, so that one that is written twice is one node.
    built: FxHashMap<(Head, Vec<Node>), Node>,
    /// The variables that outlast a reading.
    shared: Variables,
    /// The level of the variable of each `forall`.
    pub abstract_levels: FxHashMap<Variable, Level>,
    pieces: usize,
}

impl<'a> Facts<'a> {
    pub fn new(program: &'a Program) -> Facts<'a> {
        let mut labels = Vec::new();
        for term in &program.terms {
            if let Term::Extend(_, label, _) | Term::Select(_, label) = *term {
                labels.push(label);
            }
        }
        for written in &program.notation.types {
            if let Written::Record(fields, _) = written {
                labels.extend(fields.iter().map(|field| field.0));
            }
        }
        labels.sort_by_key(|&label| program.text(label));
        labels.dedup();
        Facts {
            program,
            labels: labels.iter().copied().zip(0..).collect(),
            constraints: Constraints { labels, ..Constraints::default() },
            heads: FxHashMap::default(),
            built: FxHashMap::default(),
            shared: Variables::default(),
            abstract_levels: FxHashMap::default(),
            pieces: 0,
        }
    }

    pub fn check_size(&self) -> Result<(), TooLarge> {
        if self.constraints.facts.len().max(self.pieces) > LIMIT { Err(TooLarge) } else { Ok(()) }
    }

    pub fn state(&mut self, fact: Fact) {
        self.constraints.facts.push(fact);
    }

    pub fn fresh(&mut self) -> Node {
        self.constraints.nodes += 1;
        self.constraints.nodes - 1
    }

    pub fn substitution(&mut self, fixed: Level, home: Level, origin: Origin, span: Span) -> u32 {
        self.constraints.substitutions.push(Substitution { fixed, home, origin, span });
        self.constraints.substitutions.len() as u32 - 1
    }

    pub fn position(&self, label: Symbol) -> u32 {
        self.labels[&label]
    }

    /// All the positions of a record.
    pub fn positions(&self) -> std::ops::RangeInclusive<u32> {
        0..=self.labels.len() as u32
    }

    /// States the head of a type, and its first parts.
    pub fn shape(&mut self, node: Node, shape: Head, parts: &[Node]) {
        let heads = &mut self.constraints.heads;
        let head = *self.heads.entry(shape).or_insert_with(|| {
            heads.push(shape);
            heads.len() as u32 - 1
        });
        self.state(Fact::Head(node, head));
        (0..).zip(parts).for_each(|(position, &part)| self.state(Fact::Part(node, position, part)));
    }

    /// The type with this head and these parts.
    pub fn build(&mut self, shape: Head, parts: Vec<Node>) -> Node {
        let key = (shape, parts);
        if let Some(&known) = self.built.get(&key) {
            return known;
        }
        let node = self.fresh();
        self.shape(node, shape, &key.1);
        self.built.insert(key, node);
        node
    }

    /// A new head for rigid variables.
    pub fn rigid(&mut self, level: Level) -> Rigid {
        self.constraints.heads.push(Head::Rigid(level));
        Rigid(self.constraints.heads.len() as u32 - 1, level)
    }

    /// The body of a written scheme, and its quantified variables. Those are distinct, and lie in no part that the
    /// scheme leaves to inference. So some substitution maps each to a marker of its own, and keeps those parts.
    pub fn scheme(&mut self, written: TypeId, rigid: Rigid) -> Result<(Node, Vec<Node>), TooLarge> {
        let variables = self.renew_anonymous(written);
        let mut reading = Reading::new(rigid.1, Quantified::Together(rigid), Variables::default());
        let body = self.read(written, &mut reading)?;
        let span = self.program.notation.spans[written].unwrap_or_default();
        let substitution = self.substitution(rigid.1 - 1, rigid.1 - 1, Origin::Annotation, span);
        for (index, &variable) in reading.rigid.iter().enumerate() {
            let marker = self.build(Head::Marker(index), Vec::new());
            self.state(Fact::Image(variable, substitution, marker));
        }
        let inferred = variables.iter().filter_map(|variable| self.shared.get(variable)).flat_map(BTreeMap::values);
        self.constraints.facts.extend(inferred.map(|&part| Fact::Image(part, substitution, part)));
        Ok((body, reading.rigid))
    }

    /// The annotation of a process or a variable. Only the claim of a judgement quantifies anything there.
    pub fn annotation(&mut self, written: TypeId, level: Level) -> Result<Node, TooLarge> {
        self.renew_anonymous(written);
        self.read(written, &mut Reading::new(level, Quantified::Apart, Variables::default()))
    }

    /// Some instance of a written scheme. Each `_` is what it was in the scheme.
    pub fn instance(&mut self, written: TypeId, level: Level) -> Result<Node, TooLarge> {
        self.read(written, &mut Reading::new(level, Quantified::Flexible, Variables::default()))
    }

    /// Makes each `_` of a written type stand for a new type, and gives all its variables.
    fn renew_anonymous(&mut self, written: TypeId) -> Vec<Variable> {
        let notation = &self.program.notation;
        let mut variables = notation.variables_of(written);
        let mut seen = FxHashSet::default();
        variables.retain(|&variable| seen.insert(variable));
        for variable in variables.iter().filter(|&&it| notation.variables[it].meaning == Meaning::Anonymous) {
            self.shared.remove(variable);
        }
        variables
    }

    fn read(&mut self, written: TypeId, reading: &mut Reading) -> Result<Node, TooLarge> {
        self.pieces += 1;
        self.check_size()?;
        deep(|| match &self.program.notation.types[written] {
            Written::Variable(variable) => Ok(self.variable(*variable, None, reading)),
            Written::Apply(constructor, arguments) => {
                let arguments = arguments.iter().map(|&it| self.read(it, reading)).collect::<Result<_, _>>()?;
                self.apply(*constructor, arguments, reading)
            }
            Written::Record(fields, row) => self.record(fields, *row, reading),
            Written::Named(variable, body) => {
                let whole =
                    if self.is_shared(*variable) { self.variable(*variable, None, reading) } else { self.fresh() };
                reading.variables.entry(*variable).or_default().insert(None, whole);
                let body = self.read(*body, reading)?;
                self.state(Fact::Equal(whole, body));
                Ok(body)
            }
        })
    }

    fn apply(&mut self, constructor: Constructor, arguments: Vec<Node>, outer: &Reading) -> Result<Node, TooLarge> {
        let info = &self.program.notation.constructors[constructor];
        let key = (Head::Apply(constructor, arguments.len()), arguments);
        let Some(expansion) = info.expansion else { return Ok(self.build(key.0, key.1)) };
        if let Some(&known) = self.built.get(&key) {
            return Ok(known);
        }
        let bind = |(&parameter, &argument): (&Variable, &Node)| (parameter, BTreeMap::from([(None, argument)]));
        let variables = info.parameters.iter().zip(&key.1).map(bind).collect();
        let node = self.read(expansion, &mut Reading::new(outer.level, Quantified::Flexible, variables))?;
        self.built.insert(key, node);
        Ok(node)
    }

    fn record(
        &mut self,
        fields: &[(Symbol, Field)],
        row: Option<Variable>,
        reading: &mut Reading,
    ) -> Result<Node, TooLarge> {
        let listed: FxHashMap<u32, Field> =
            fields.iter().map(|&(label, field)| (self.position(label), field)).collect();
        let mut parts = Vec::new();
        for position in self.positions() {
            self.pieces += 1;
            parts.push(match (listed.get(&position), row) {
                (Some(&Field::Present(ty)), _) => {
                    let ty = self.read(ty, reading)?;
                    self.build(Head::Present, vec![ty])
                }
                (Some(&Field::Either(variable)), _) => self.variable(variable, None, reading),
                (None, Some(row)) => self.variable(row, Some(position), reading),
                (Some(Field::Absent), _) | (None, None) => self.build(Head::Absent, Vec::new()),
            });
        }
        Ok(self.build(Head::Record, parts))
    }

    fn is_shared(&self, variable: Variable) -> bool {
        !matches!(self.program.notation.variables[variable].meaning, Meaning::Quantified | Meaning::Parameter)
    }

    /// The node of a variable, or of the field that a row variable has at a position.
    fn variable(&mut self, variable: Variable, position: Option<u32>, reading: &mut Reading) -> Node {
        let new = self.constraints.nodes;
        let variables = if self.is_shared(variable) { &mut self.shared } else { &mut reading.variables };
        let node = *variables.entry(variable).or_default().entry(position).or_insert(new);
        if node != new {
            return node;
        }
        self.fresh();
        match (self.program.notation.variables[variable].meaning, reading.quantified) {
            (Meaning::Weak, _) => self.state(Fact::Fixed(node, 0)),
            (Meaning::Unknown, _) => self.state(Fact::Fixed(node, 1)),
            (Meaning::Anonymous, _) => self.state(Fact::Fixed(node, reading.level)),
            (Meaning::Fixed, _) => self.set_apart(node, 0),
            (Meaning::Abstract, _) => self.set_apart(node, self.abstract_levels.get(&variable).copied().unwrap_or(0)),
            (Meaning::Quantified, Quantified::Apart) => self.set_apart(node, reading.level),
            (Meaning::Quantified, Quantified::Together(rigid)) => {
                reading.rigid.push(node);
                self.make_rigid(node, rigid);
            }
            (Meaning::Quantified | Meaning::Parameter, _) => {}
        }
        node
    }

    fn set_apart(&mut self, node: Node, level: Level) {
        let rigid = self.rigid(level);
        self.make_rigid(node, rigid);
    }

    fn make_rigid(&mut self, node: Node, Rigid(head, level): Rigid) {
        self.state(Fact::Head(node, head));
        self.state(Fact::Fixed(node, level));
    }
}
