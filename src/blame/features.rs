//! Describes each suspect by small numbers: its form and its neighbours', its types, and how it stands to the
//! failure and to the other suspects. No feature depends on how a variable or a function is named.
//!
//! The model refers to a feature by its position, so after any change here it must be fitted again.

use blue_typesystems::text::Span;

use super::repairs::{Rank, Repair};
use super::search::{Evidence, Search};
use super::sketch::Sketch;
use super::{Binder, Kind, NodeId, Role, SYMPTOMS, Tree, Typed};
use crate::report::{Diagnostic, Feature};
use crate::text::source::Source;

/// Every feature is below this.
pub(super) const VALUES: usize = 64;

/// What a suspect loses of its score for being wider than a slip.
const TOO_WIDE: i32 = 6_000;

/// A suspect, as the model sees it.
pub(super) struct Described {
    /// `None` for the place of the failure, if that is no expression.
    pub node: Option<NodeId>,
    pub span: Span,
    pub features: Vec<Feature>,
    /// How likely it is the mistake. The model adds its part.
    pub score: i32,
}

/// What the features of all the suspects share.
struct Scene<'a> {
    tree: &'a Tree,
    search: &'a Search,
    failure: &'a Diagnostic,
    /// Those that work.
    repairs: &'a [Repair],
    /// The innermost expression that holds the place of the failure.
    failed: NodeId,
    /// The form of what is at that place.
    failed_kind: Kind,
    /// The suspects that are sound inside.
    sound: Vec<NodeId>,
    unused_variables: Vec<NodeId>,
}

/// The features of one suspect, as they are gathered.
#[derive(Default)]
struct Features {
    all: Vec<Feature>,
    /// What the next features are about.
    subject: &'static str,
}

impl Features {
    fn about(&mut self, subject: &'static str) -> &mut Features {
        self.subject = subject;
        self
    }

    fn put(&mut self, name: &'static str, is_category: bool, value: usize) {
        self.all.push(Feature { subject: self.subject, name, is_category, value: value.min(VALUES - 1) as u8 });
    }

    fn number(&mut self, name: &'static str, value: usize) {
        self.put(name, false, value);
    }

    fn flag(&mut self, name: &'static str, value: bool) {
        self.put(name, false, usize::from(value));
    }

    /// One of several things that have no order, or none.
    fn category(&mut self, name: &'static str, value: Option<usize>) {
        self.put(name, true, value.map_or(0, |value| value + 1));
    }

    /// A count that may be large, on a scale that doubles in two steps.
    fn magnitude(&mut self, name: &'static str, count: usize) {
        self.number(name, (count + 1).saturating_mul(count + 1).ilog2() as usize);
    }

    /// How far one number is above another, around the middle of the range.
    fn difference(&mut self, name: &'static str, pair: Option<(usize, usize)>) {
        self.number(name, pair.map_or(0, |(one, other)| (VALUES / 2 + one).saturating_sub(other).max(1)));
    }

    fn class(&mut self, name: &'static str, ty: Option<&Sketch>) {
        self.category(name, ty.map(|ty| ty.class as usize));
    }

    fn outline(&mut self, ty: Option<&Sketch>) {
        self.class("class", ty);
        self.class("first part", ty.and_then(|ty| ty.part(0)));
        self.class("result", ty.and_then(|ty| ty.results().last()));
        self.number("arity", ty.map_or(0, Sketch::arity));
        self.number("lists", ty.map_or(0, |ty| ty.elements().count()));
        self.number("size", ty.map_or(0, Sketch::size));
        self.flag("has variable", ty.is_some_and(Sketch::has_variable));
    }
}

fn sketch(typed: &Option<Typed>) -> Option<&Sketch> {
    typed.as_ref().map(|typed| &typed.sketch)
}

/// The suspects, with the place of the failure among them.
pub(super) fn of_suspects(
    source: &Source,
    tree: &Tree,
    search: &Search,
    failure: &Diagnostic,
    repairs: &[Repair],
) -> Vec<Described> {
    let Some(failed) = tree.around(search.place) else { return Vec::new() };
    let is_expression = tree[failed].span == search.place && tree[failed].parent.is_some();
    let is_literal =
        source.text[search.place.range()].starts_with(|it: char| it.is_ascii_digit() || "\"'".contains(it));
    let failed_kind = match (is_expression, is_literal) {
        (true, _) => tree[failed].kind,
        (false, true) => Kind::LiteralPattern,
        (false, false) if tree[failed].kind.is_call() => Kind::Other,
        (false, false) => Kind::Pattern,
    };
    let unused =
        tree.variables().into_iter().filter(|it| tree.uses_of(it.span).is_empty() && tree[it.owner].parent.is_some());
    let is_local = |variable: &super::Variable| tree[variable.owner].depth > 1 || variable.binder == Binder::Parameter;
    let unused_variables = unused.filter(is_local).map(|variable| variable.owner).collect();
    let sound = search.suspects().filter(|&node| search.evidence[node].is_sound_inside).collect();
    let scene = Scene { tree, search, failure, repairs, failed, failed_kind, sound, unused_variables };

    let describe = |node: NodeId| Described {
        node: Some(node),
        span: tree[node].span,
        features: scene.features(node, false),
        score: scene.handicap(node),
    };
    let mut suspects: Vec<Described> = search.suspects().map(describe).collect();
    if !is_expression {
        suspects.push(Described { node: None, span: search.place, features: scene.features(failed, true), score: 0 });
    } else if !search.evidence[failed].is_suspect {
        suspects.push(describe(failed));
    }
    suspects
}

impl Scene<'_> {
    /// With `is_place`, the suspect is the place of the failure within `node`.
    fn features(&self, node: NodeId, is_place: bool) -> Vec<Feature> {
        let mut features = Features::default();
        features
            .about("suspect")
            .category("kind", Some(if is_place { self.failed_kind } else { self.tree[node].kind } as usize));
        features.flag("is place", is_place);
        self.form(node, &mut features);
        self.variable(node, features.about("name"));
        self.call(node, &mut features);
        self.types(node, &mut features);
        self.neighbours(node, &mut features);
        self.rivals(node, features.about("rivals"));
        self.against_failure(node, &mut features);
        self.fixes(node, features.about("fix"));
        features.all
    }

    /// An expression with a clash inside says less than the slip within it that a fix undoes.
    fn handicap(&self, node: NodeId) -> i32 {
        let slips = || self.repairs.iter().filter(|repair| repair.rank == Rank::Slip);
        let holds_slip = slips().any(|slip| self.tree[node].written.contains(slip.edit.span));
        let is_the_slip = slips().any(|slip| slip.node == Some(node));
        if holds_slip && !is_the_slip && !self.evidence(node).is_sound_inside { -TOO_WIDE } else { 0 }
    }

    fn evidence(&self, node: NodeId) -> &Evidence {
        &self.search.evidence[node]
    }

    /// The type of an expression as far as it is known: its own, or else the one that fits there.
    fn type_of(&self, node: NodeId) -> Option<&Sketch> {
        sketch(&self.evidence(node).own).or(sketch(&self.evidence(node).wanted))
    }

    fn form(&self, node: NodeId, features: &mut Features) {
        let (tree, evidence) = (self.tree, self.evidence(node));
        let (siblings, position) = tree.siblings(node);
        features.category("role", Some(tree[node].role as usize));
        features.magnitude("size", tree.size(node));
        features.number("depth", tree[node].depth);
        features.number("parts", tree[node].parts.len());
        features.number("position", position);
        features.number("later siblings", siblings.len().saturating_sub(position + 1));
        features.number("age", tree.age(node));
        features.number("other uses", tree.other_uses(node));
        let whole = tree.ancestry(node).find(|&outer| !tree[outer].role.is_result()).unwrap_or(node);
        features.category("role of its result", Some(tree[whole].role as usize));
        features
            .number("functions around", tree.ancestry(node).filter(|&it| tree[it].role == Role::FunctionBody).count());
        features.number("recursive uses", tree.within(node).filter(|&inner| tree.is_recursive_use(inner)).count());
        features.flag("in recursive call", tree.ancestry(node).skip(1).any(|outer| tree.is_recursive_call(outer)));
        features.number("local names", tree.within(node).filter(|&inner| tree.variable(inner).is_some()).count());
        features.number("unused around", self.unused_variables.iter().filter(|&&it| tree.holds(it, node)).count());
        features.number("unused within", self.unused_variables.iter().filter(|&&it| tree.holds(node, it)).count());
        features.flag("is suspect", evidence.is_suspect);
        features.number("failures left", evidence.failures);
        features.difference("failures removed", Some((self.search.failures, evidence.failures)));
        features.flag("fits at one type", evidence.fits_at_one_type);
        features.flag("is sound inside", evidence.is_sound_inside);
    }

    /// What binds a name, as a number: a variable's binder, an earlier definition, or another module.
    fn origin(&self, name: NodeId) -> Option<usize> {
        let tree = self.tree;
        if !matches!(tree[name].kind, Kind::Name | Kind::Operator) {
            return None;
        }
        Some(match tree.variable(name) {
            _ if tree.is_recursive_use(name) => 0,
            Some(variable) if tree[variable.owner].definition == tree[name].definition => 3 + variable.binder as usize,
            _ if tree[name].binder.is_some() => 1,
            _ => 2,
        })
    }

    fn variable(&self, name: NodeId, features: &mut Features) {
        let tree = self.tree;
        let uses = tree[name].binder.map_or(&[][..], |binder| tree.uses_of(binder));
        let variable = tree.variable(name);
        features.category("origin", self.origin(name));
        features.number("uses", uses.len());
        features.number("earlier uses", uses.partition_point(|&other| other < name));
        features.number("suspect uses", uses.iter().filter(|&&other| self.evidence(other).is_suspect).count());
        features.category("kind of owner", variable.map(|it| tree[it.owner].kind as usize));
        features.flag("owner is sound suspect", variable.is_some_and(|it| self.evidence(it.owner).is_sound_inside));
    }

    /// The call that a node is, or else the one that it is a part of.
    fn call(&self, node: NodeId, features: &mut Features) {
        let tree = self.tree;
        for (subject, call) in [("own call", Some(node)), ("outer call", tree[node].parent)] {
            let function = call.and_then(|call| tree.called(call));
            let ty = function.and_then(|function| self.type_of(function));
            let arguments = call.filter(|_| function.is_some()).map_or(&[][..], |call| &tree[call].parts[1..]);
            features.about(subject).category("origin", function.and_then(|function| self.origin(function)));
            features.difference("arguments short", ty.map(|ty| (ty.arity(), arguments.len())));
            features.number("arguments", arguments.len());
            features.class("first parameter", ty.and_then(|ty| ty.part(0)));
            features.class("second parameter", ty.and_then(|ty| ty.results().nth(1)?.part(0)));
            features.class("result", ty.and_then(|ty| ty.results().last()));
            features.magnitude("size of type", ty.map_or(0, Sketch::size));
            features
                .number("sound suspects", arguments.iter().filter(|&&it| self.evidence(it).is_sound_inside).count());
            let defined = function.and_then(|function| tree.variable(function)).map(|variable| variable.owner);
            features.number("suspects in its definition", defined.map_or(0, |owner| self.sound_within(owner)));
        }
    }

    fn types(&self, node: NodeId, features: &mut Features) {
        let evidence = self.evidence(node);
        let (own, wanted) = (sketch(&evidence.own), sketch(&evidence.wanted));
        features.about("own").outline(own);
        features.about("wanted").outline(wanted);
        let both = own.zip(wanted);
        let relation = |holds: &dyn Fn(&Sketch, &Sketch) -> bool| both.is_some_and(|(own, wanted)| holds(own, wanted));
        let is_result = |whole: &Sketch, part: &Sketch| whole.results().skip(1).any(|result| result.may_equal(part));
        let is_element = |whole: &Sketch, part: &Sketch| whole.elements().nth(1).is_some_and(|it| it.may_equal(part));
        let is_part =
            |whole: &Sketch, part: &Sketch| (0..3).filter_map(|it| whole.part(it)).any(|it| it.may_equal(part));
        features.about("types").flag("may be equal", relation(&|own, wanted| own.may_equal(wanted)));
        features.flag("same class", relation(&|own, wanted| own.class == wanted.class));
        features.flag("wants its result", relation(&is_result));
        features.flag("is the result", relation(&|own, wanted| is_result(wanted, own)));
        features.flag("wants its element", relation(&is_element));
        features.flag("is the element", relation(&|own, wanted| is_element(wanted, own)));
        features.flag("wants a part", relation(&is_part));
        features.flag("is a part", relation(&|own, wanted| is_part(wanted, own)));
        features.difference("arities", both.map(|(own, wanted)| (own.arity(), wanted.arity())));
        features.difference("lists", both.map(|(own, wanted)| (own.elements().count(), wanted.elements().count())));
        features.difference("sizes", both.map(|(own, wanted)| (own.size(), wanted.size())));
    }

    fn neighbours(&self, node: NodeId, features: &mut Features) {
        let tree = self.tree;
        let ((siblings, position), parts) = (tree.siblings(node), &tree[node].parts);
        let neighbours = [
            ("parent", tree[node].parent),
            ("grandparent", tree.ancestry(node).nth(2)),
            ("first part", parts.first().copied()),
            ("second part", parts.get(1).copied()),
            ("last part", parts.last().copied()),
            ("previous", position.checked_sub(1).map(|previous| siblings[previous])),
            ("next", siblings.get(position + 1).copied()),
        ];
        for (subject, neighbour) in neighbours {
            let evidence = neighbour.map(|neighbour| self.evidence(neighbour));
            features.about(subject).category("kind", neighbour.map(|it| tree[it].kind as usize));
            features.category("role", neighbour.map(|it| tree[it].role as usize));
            features.category("origin", neighbour.and_then(|it| self.origin(tree.called(it).unwrap_or(it))));
            features.class("own", neighbour.and_then(|it| self.type_of(it)));
            features.class("wanted", evidence.and_then(|it| sketch(&it.wanted)));
            features.number(
                "suspicion",
                evidence.map_or(0, |it| 1 + usize::from(it.is_suspect) + usize::from(it.is_sound_inside)),
            );
            features.magnitude("size", neighbour.map_or(0, |it| tree.size(it)));
        }
    }

    fn sound_within(&self, node: NodeId) -> usize {
        self.sound.iter().filter(|&&other| self.tree.holds(node, other)).count()
    }

    /// How a suspect compares with the others.
    fn rivals(&self, node: NodeId, features: &mut Features) {
        let (tree, failures) = (self.tree, self.evidence(node).failures);
        let count = |is_counted: &dyn Fn(NodeId) -> bool| self.sound.iter().filter(|&&other| is_counted(other)).count();
        features.number("sound", self.sound.len());
        features.number("complete", count(&|other| self.evidence(other).is_complete()));
        features.number("leave fewer failures", count(&|other| self.evidence(other).failures < failures));
        features.number("before", count(&|other| tree[other].span.end <= tree[node].span.start));
        features.number("after", count(&|other| tree[other].span.start >= tree[node].span.end));
        features.number("within", count(&|other| other != node && tree.holds(node, other)));
        features.number(
            "as good within",
            count(&|other| other != node && tree.holds(node, other) && self.evidence(other).failures <= failures),
        );
        features.number("around", count(&|other| other != node && tree.holds(other, node)));
        features.number("siblings", count(&|other| other != node && tree[other].parent == tree[node].parent));
        features
            .number("suspect parts", tree[node].parts.iter().filter(|&&part| self.evidence(part).is_suspect).count());
        features.number("of its kind", count(&|other| tree[other].kind == tree[node].kind));
        features.number("literals", count(&|other| tree[other].kind.is_literal()));
        features.number("in earlier definitions", count(&|other| tree.age(other) > 0));
        features.magnitude("size of all", tree.roots().next_back().map_or(0, |root| tree.size(root)));
    }

    /// The surest fix that stands to a suspect in each of some ways.
    fn fixes(&self, node: NodeId, features: &mut Features) {
        let (tree, span) = (self.tree, self.tree[node].written);
        let mut surest = |name, is_counted: &dyn Fn(&Repair) -> bool| {
            let rank = self.repairs.iter().filter(|repair| is_counted(repair)).map(|repair| repair.rank).min();
            features.number(name, rank.map_or(0, |rank| 1 + Rank::Invented as usize - rank as usize));
        };
        surest("anywhere", &|_| true);
        surest("for it", &|repair| repair.node == Some(node));
        surest("for its parent", &|repair| repair.node.is_some() && repair.node == tree[node].parent);
        surest("for a part", &|repair| repair.node.is_some_and(|part| tree[part].parent == Some(node)));
        surest("of just it", &|repair| repair.edit.span == span);
        surest("within", &|repair| span.contains(repair.edit.span));
        surest("around", &|repair| repair.edit.span.contains(span));
        features.number("count", self.repairs.len());
    }

    fn against_failure(&self, node: NodeId, features: &mut Features) {
        let (tree, failed, span) = (self.tree, self.failed, self.tree[node].span);
        let common = tree.ancestry(node).find(|&outer| tree.holds(outer, failed));
        let steps_to_common = |from: NodeId| common.map_or(VALUES, |common| tree[from].depth - tree[common].depth);
        features.about("way").number("up", steps_to_common(node));
        features.number("down", steps_to_common(failed));
        features.category("kind of the top", common.map(|common| tree[common].kind as usize));
        features.flag("is the place", span == self.search.place);
        features.flag("is before", span.end <= self.search.place.start);
        features.flag("same variable", tree[node].binder.is_some() && tree[node].binder == tree[failed].binder);
        let is_defined_by = |name: NodeId| tree.variable(name).is_some_and(|variable| tree.holds(variable.owner, node));
        features.flag("defines a name there", tree.within(failed).any(is_defined_by));
        let other_labels = self.failure.labels.iter().filter(|label| !label.primary);
        features.category("is marked", other_labels.clone().position(|label| label.span == span));
        features.flag("holds a mark", other_labels.clone().any(|label| span.contains(label.span)));

        let evidence = self.evidence(failed);
        features.about("failure").category("code", SYMPTOMS.iter().position(|&code| code == self.failure.code));
        features.number("count", self.search.failures);
        features.category("kind", Some(self.failed_kind as usize));
        features.category("role", Some(tree[failed].role as usize));
        features.category("origin", self.origin(tree.called(failed).unwrap_or(failed)));
        features.category("kind of parent", tree[failed].parent.map(|parent| tree[parent].kind as usize));
        features.class("own", sketch(&evidence.own));
        features.class("wanted", sketch(&evidence.wanted));
        features.number("failures left", evidence.failures);
        features.flag("is sound inside", evidence.is_sound_inside);
        features.number("sound within", self.sound_within(failed));
    }
}
