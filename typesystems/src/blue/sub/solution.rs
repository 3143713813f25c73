//! Reads candidate types off a solvable closure. An output gets the join of its values, and an input
//! the meet of its demands.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::closure::Closure;
use super::demands::Demands;
use super::meets::{self, Sort, arguments, fields, sort};
use crate::blue::term::Symbol;
use crate::engine::components::Adjacency;
use crate::subtyping::{Form, FormId, Forms, field, variance};

/// The states that the types of the smallest program may have.
const MOST_STATES: usize = 1_000_000;

/// How a candidate relates an input and the outputs that it flows to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// They get one type.
    Bold,
    /// So they do, and an input that values reach gets their join.
    Least,
    /// The outputs become `Top`, unless all are one base type or unknown.
    Careful,
    /// Each node gets the meet of its demands.
    Greatest,
}

/// A node whose type is asked for.
#[derive(Clone, Copy)]
pub(super) enum Root {
    /// It must equal its type.
    Name(FormId),
    /// It must be below its type.
    Process(FormId),
}

impl Root {
    pub fn node(self) -> FormId {
        let (Root::Name(node) | Root::Process(node)) = self;
        node
    }
}

/// The forms of the closure with a type for each root added, unless those are too large.
pub(super) fn candidate(
    closure: &Closure,
    demands: &Demands,
    manner: Manner,
    roots: &[Root],
) -> Option<(Forms, Vec<FormId>)> {
    let mut builder = Builder::new(closure, demands, manner);
    let state = |&root: &Root| match root {
        Root::Name(node) => builder.exact(node),
        Root::Process(node) if manner == Manner::Greatest => builder.exact(node),
        Root::Process(node) => builder.state(true, vec![node]),
    };
    let states: Vec<usize> = roots.iter().map(state).collect();
    builder.finish(&states)
}

/// A position in a type: the join of some outputs, or the meet of some inputs.
struct State {
    is_output: bool,
    nodes: Vec<FormId>,
    /// Its form over the numbers of other states. `None` while nothing gives it one.
    form: Option<Form>,
}

struct Builder<'a> {
    closure: &'a Closure,
    demands: &'a Demands,
    manner: Manner,
    states: Vec<State>,
    numbers: FxHashMap<(bool, Vec<FormId>), usize>,
    /// The form for each list of bounds. Many states may have the same.
    combined: FxHashMap<(bool, Vec<FormId>), Option<Form>>,
    expanded: usize,
    work: usize,
    /// For the greatest solution: the demands above each node that is no variable.
    above: FxHashMap<FormId, Vec<FormId>>,
}

impl<'a> Builder<'a> {
    fn new(closure: &'a Closure, demands: &'a Demands, manner: Manner) -> Builder<'a> {
        let mut above: FxHashMap<FormId, Vec<FormId>> = FxHashMap::default();
        for &(sub, sup) in closure.pairs.iter().filter(|_| manner == Manner::Greatest) {
            if !closure.is_variable(sub) && !closure.is_variable(sup) {
                above.entry(sub).or_default().push(sup);
            }
        }
        Builder {
            closure,
            demands,
            manner,
            states: Vec::new(),
            numbers: FxHashMap::default(),
            combined: FxHashMap::default(),
            expanded: 0,
            work: 0,
            above,
        }
    }

    fn state(&mut self, is_output: bool, mut nodes: Vec<FormId>) -> usize {
        nodes.sort_unstable();
        nodes.dedup();
        self.work += nodes.len();
        *self.numbers.entry((is_output, nodes.clone())).or_insert_with(|| {
            self.states.push(State { is_output, nodes, form: None });
            self.states.len() - 1
        })
    }

    /// The type of a node that is both an input and an output.
    fn exact(&mut self, node: FormId) -> usize {
        match self.manner {
            Manner::Greatest => self.part(false, vec![node]),
            _ => self.state(!self.closure.values(node).is_empty(), vec![node]),
        }
    }

    /// Every demand above a node, with one node for each base type.
    fn all_above(&mut self, node: FormId) -> Vec<FormId> {
        if self.is_spent() {
            return Vec::new();
        }
        let mut all = self.demands.on(self.closure, &[node]);
        let mut seen: FxHashSet<FormId> = all.iter().copied().collect();
        for next in 0.. {
            let Some(demand) = all.get(next) else { break };
            all.extend(self.above.get(demand).into_iter().flatten().copied().filter(|&higher| seen.insert(higher)));
        }
        self.work += all.len();
        all.retain(|&demand| !self.closure.is_join(demand));
        all.into_iter().map(|demand| self.closure.known_representative(demand)).collect()
    }

    fn is_spent(&self) -> bool {
        self.work + self.demands.steps() > self.closure.most_steps()
    }

    /// Gives each waiting state its form, and says whether they stay within the limit.
    fn expand(&mut self) -> bool {
        while let Some(State { is_output, nodes, .. }) = self.states.get(self.expanded) {
            let (is_output, closure) = (*is_output, self.closure);
            let is_reached = |&node: &FormId| closure.is_variable(node) && !closure.bounds[node].values.is_empty();
            let joins = is_output || (self.manner == Manner::Least && nodes.iter().all(is_reached));
            let mut bounds: Vec<FormId> = if joins {
                closure.summary(nodes.iter().flat_map(|&node| closure.values(node)).collect())
            } else {
                nodes.iter().map(|&node| self.demands.delegate(node)).collect()
            };
            bounds.sort_unstable();
            bounds.dedup();
            self.work += bounds.len();
            let key = (joins, bounds);
            self.states[self.expanded].form = self.combined.get(&key).cloned().unwrap_or_else(|| {
                let members = if joins { closure.members(key.1.clone()) } else { self.demands.on(closure, &key.1) };
                self.work += members.len();
                let form = self.combine(joins, &members);
                self.combined.insert(key, form.clone());
                form
            });
            self.expanded += 1;
            if self.states.len() > MOST_STATES + 4 * self.closure.bounds.len() || self.is_spent() {
                return false;
            }
        }
        true
    }

    fn combine(&mut self, is_output: bool, members: &[FormId]) -> Option<Form> {
        let (closure, first) = (self.closure, *members.first()?);
        let common = sort(closure, first);
        if is_output && members.iter().any(|&other| sort(closure, other) != common) {
            return Some(Form::Top);
        }
        // A state that is one written type is that type: an extension of it by nothing.
        if members.len() == 1 && closure.forms.is_ground(first) && !matches!(common, Sort::Top | Sort::Apply(_, 0)) {
            return Some(Form::Extension(first, [].into()));
        }
        Some(match common {
            Sort::Top => Form::Top,
            // A variable of a type that was chosen before.
            Sort::Alone(opaque) => Form::Extension(opaque, [].into()),
            Sort::Apply(constructor, arity) => {
                let is_risky = |index: usize| variance(constructor, index).1 && members.len() > 1;
                if is_output && self.manner == Manner::Careful && (0..arity).any(is_risky) {
                    return Some(Form::Top);
                }
                let mut part = |index: usize| {
                    let parts = arguments(closure, members, index);
                    match variance(constructor, index) {
                        (true, true) => self.exact(parts[0]),
                        (keeps, _) => self.part(is_output == keeps, parts),
                    }
                };
                Form::Apply(constructor, (0..arity).map(|index| FormId::new(part(index))).collect())
            }
            Sort::Record => {
                let fields = if is_output { self.common_fields(members) } else { fields(closure, members) };
                Form::Record(
                    fields
                        .into_iter()
                        .map(|(label, parts)| (label, FormId::new(self.part(is_output, parts))))
                        .collect(),
                )
            }
        })
    }

    /// In the greatest solution a state is a set of demands. The meet of several takes all of
    /// theirs, and their join those that they share.
    fn part(&mut self, is_output: bool, parts: Vec<FormId>) -> usize {
        if self.manner != Manner::Greatest {
            return self.state(is_output, parts);
        }
        let sets = parts.into_iter().map(|part| self.all_above(part).into_iter().collect::<FxHashSet<FormId>>());
        let set = sets.reduce(|one, other| if is_output { &one & &other } else { &one | &other });
        self.state(false, set.into_iter().flatten().collect())
    }

    /// The fields that all these records have, through their extensions.
    fn common_fields(&mut self, records: &[FormId]) -> BTreeMap<Symbol, Vec<FormId>> {
        // A chain of single records is walked once, not once for each label.
        let (mut records, mut on_top, mut seen) = (records.to_vec(), BTreeMap::new(), FxHashSet::default());
        while let [only] = records[..]
            && let Form::Extension(beneath, fields) = &self.closure.forms[only]
            && let [next] = self.closure.values(*beneath)[..]
            && seen.insert(only)
        {
            self.work += fields.len();
            fields.iter().for_each(|&(label, part)| _ = on_top.entry(label).or_insert_with(|| vec![part]));
            records = self.closure.members(vec![next]);
        }
        let (records, mut labels) = (&records[..], Vec::<Symbol>::new());
        self.through_extensions(&records[..1], |fields, _| {
            labels.extend(fields.iter().map(|field| field.0));
            true
        });
        labels.sort_unstable();
        labels.dedup();
        let mut find = |label: Symbol| {
            let (mut parts, mut is_everywhere) = (Vec::new(), true);
            self.through_extensions(records, |fields, is_last| {
                let found = field(fields, label);
                is_everywhere &= found.is_some() || !is_last;
                parts.extend(found);
                found.is_none()
            });
            is_everywhere.then_some((label, parts))
        };
        let beneath: Vec<_> = labels.into_iter().filter(|it| !on_top.contains_key(it)).filter_map(&mut find).collect();
        on_top.into_iter().chain(beneath).collect()
    }

    /// Calls `visit` on the fields of each record, with whether it is the last of its chain, and goes
    /// beneath it if `visit` says so. Beneath an extension of an input is what is demanded of that.
    fn through_extensions(&mut self, records: &[FormId], mut visit: impl FnMut(&[(Symbol, FormId)], bool) -> bool) {
        let (mut stack, mut seen) = (records.to_vec(), FxHashSet::default());
        while let Some(record) = stack.pop().filter(|_| !self.is_spent()) {
            self.work += 1;
            match &self.closure.forms[record] {
                Form::Extension(beneath, fields) => {
                    if visit(fields, false) && seen.insert(*beneath) {
                        let values = self.closure.members(self.closure.values(*beneath).into_vec());
                        if values.is_empty() {
                            let demanded = meets::fields(self.closure, &self.demands.on(self.closure, &[*beneath]));
                            visit(
                                &demanded.into_iter().map(|(label, parts)| (label, parts[0])).collect::<Vec<_>>(),
                                true,
                            );
                        }
                        stack.extend(values);
                    }
                }
                Form::Record(fields) => _ = visit(fields, true),
                _ => _ = visit(&[], true),
            }
        }
    }

    /// Marks the variables that those of one side reach, going with the flow or against it.
    fn reach(&self, from_outputs: bool) -> IndexVec<FormId, bool> {
        let mut reached = index_vec![false; self.closure.bounds.len()];
        self.spread(
            self.states
                .iter()
                .filter(|state| state.is_output == from_outputs)
                .flat_map(|state| state.nodes.clone())
                .collect(),
            from_outputs,
            &mut reached,
        );
        reached
    }

    fn spread(&self, mut stack: Vec<FormId>, backward: bool, reached: &mut IndexVec<FormId, bool>) {
        while let Some(node) = stack.pop() {
            if self.closure.is_variable(node) && !std::mem::replace(&mut reached[node], true) {
                let bounds = &self.closure.bounds[node];
                stack.extend(if backward { &bounds.predecessors } else { &bounds.successors });
            }
        }
    }

    /// A variable that no value reaches is an input too, even if no type shows it. Adds those that
    /// flow to an output, and says whether there were any.
    fn add_hidden_inputs(&mut self) -> bool {
        let (mut from_input, to_output, before) = (self.reach(false), self.reach(true), self.states.len());
        let bounds = &self.closure.bounds;
        let mut hidden: Vec<FormId> =
            bounds.indices().filter(|&node| to_output[node] && bounds[node].values.is_empty()).collect();
        hidden.sort_by_key(|&node| !bounds[node].predecessors.is_empty());
        for node in hidden {
            if !from_input[node] {
                self.spread(vec![node], false, &mut from_input);
                self.state(false, vec![node]);
            }
        }
        self.states.len() > before
    }

    /// The sets of states that flows from inputs to outputs connect.
    fn flows(&self) -> Vec<Vec<usize>> {
        let (from_input, to_output, first_state) = (self.reach(false), self.reach(true), self.closure.bounds.len());
        let is_between = |&&node: &&FormId| from_input[node] && to_output[node];
        let mut edges: Vec<(u32, u32)> = Vec::new();
        for (node, bounds) in self.closure.bounds.iter_enumerated().filter(|(node, _)| is_between(&node)) {
            edges.extend(bounds.successors.iter().filter(is_between).map(|next| (node.raw(), next.raw())));
        }
        for (number, state) in self.states.iter().enumerate() {
            edges.extend(state.nodes.iter().filter(is_between).map(|node| ((first_state + number) as u32, node.raw())));
        }
        let both_ways = edges.iter().flat_map(|&(one, other)| [(one, other), (other, one)]);
        let component = Adjacency::new(first_state + self.states.len(), both_ways).components(|next| next);
        let mut sets: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        (0..self.states.len()).for_each(|number| sets.entry(component[first_state + number]).or_default().push(number));
        sets.into_values().filter(|set| set.len() > 1).collect()
    }

    /// The state that each one stands for, once flows are settled.
    fn settle_flows(&mut self) -> Vec<usize> {
        let mut stands_for: Vec<usize> = (0..self.states.len()).collect();
        for set in self.flows() {
            let mut shaped: Vec<usize> =
                set.iter().copied().filter(|&state| self.states[state].form.is_some()).collect();
            shaped.sort_by_key(|&state| self.states[state].is_output);
            let base = |state: usize| {
                if let Some(Form::Apply(constructor, parts)) = &self.states[state].form {
                    parts.is_empty().then_some(*constructor)
                } else {
                    None
                }
            };
            let model = shaped.first().copied().unwrap_or(set[0]);
            let agree = shaped.iter().all(|&state| base(state).is_some() && base(state) == base(model));
            for state in set {
                if self.manner == Manner::Careful && !agree {
                    let State { is_output, form, .. } = &mut self.states[state];
                    form.take_if(|_| *is_output);
                } else if self.states[state].form.is_none() {
                    stands_for[state] = model;
                }
            }
            if shaped.is_empty() {
                self.states[model].form = Some(Form::Opaque);
            }
        }
        stands_for
    }

    /// Adds the states to the forms of the closure, and gives the nodes of `roots`.
    fn finish(mut self, roots: &[usize]) -> Option<(Forms, Vec<FormId>)> {
        self.expand().then_some(())?;
        while self.manner != Manner::Greatest && self.add_hidden_inputs() {
            self.expand().then_some(())?;
        }
        let stands_for =
            if self.manner == Manner::Greatest { (0..self.states.len()).collect() } else { self.settle_flows() };
        let mut forms = self.closure.forms.clone();
        let own: Vec<FormId> =
            (self.states.iter())
                .map(|state| {
                    if let Some(Form::Extension(written, _)) = state.form {
                        written
                    } else {
                        forms.add(Form::Top, None)
                    }
                })
                .collect();
        let node = |state: FormId| own[stands_for[state.index()]];
        for (state, &id) in self.states.iter().zip(&own) {
            match &state.form {
                Some(Form::Apply(constructor, parts)) => {
                    forms.set(id, Form::Apply(*constructor, parts.iter().copied().map(node).collect()))
                }
                Some(Form::Record(fields)) => {
                    forms.set(id, Form::Record(fields.iter().map(|&(label, part)| (label, node(part))).collect()))
                }
                Some(Form::Opaque) => forms.set(id, Form::Opaque),
                _ => {}
            }
        }
        Some((forms, roots.iter().map(|&root| node(FormId::new(root))).collect()))
    }
}
