//! Looking on while the engine works: traces, pictures, statistics and progress.

use std::ops::ControlFlow;

use crate::engine::graph::{Exporter, Graph, Inequality, Type};
use crate::engine::site::{Name, Names, Site};
use crate::types::{TypeRef, Types};

/// A picture shows at most this many inequalities, the oldest, and as many other roots.
const MOST_PICTURED: usize = 400;

/// Hears each event with the nodes of its types and the meaning of its numbers, and may stop the engine.
pub type Listener<'a> = &'a mut dyn FnMut(&Event, &Types, &dyn Names) -> ControlFlow<()>;

/// What to report, and to whom. [`Event::Progress`] is always reported.
#[derive(Default)]
pub struct Watch<'a> {
    /// Who hears.
    pub listener: Option<Listener<'a>>,
    /// Report the inequalities and the solver's steps.
    pub trace: bool,
    /// Report the graph at each failure and at the end.
    pub pictures: bool,
    /// Report [`Statistics`] at the end.
    pub statistics: bool,
}

/// Something that the engine did. Inequalities are numbered from 1, and a variable keeps its
/// name from one event to the next.
#[derive(Clone, Debug)]
pub enum Event {
    /// The solver takes on an inequality.
    Given(Site, Mapping),
    /// The solver's step of this number, which is about to be made.
    Step(u64, Mapping, Action),
    /// After this many steps, no cycle proves growth.
    NoGrowth(u64),
    /// After this many steps, no inequality waits.
    Solved(u64),
    /// The solver is still at work, after this many steps.
    Progress(u64),
    /// The type graph.
    Picture(Picture),
    /// The totals of the run.
    Statistics(Statistics),
    /// Mycroft's approximation of this number, counted from 1, of a recursive name.
    Approximation(Name, u32, TypeRef),
    /// The last approximation of a name is its scheme.
    Converged(Name),
    /// The approximations of a name end, for this reason, before they converge.
    Abandoned(Name, Ending),
}

/// Why a run ended without a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Two types that must be equal differ.
    Clash,
    /// A type would have to be deeper than itself.
    Growth,
    /// The bound was reached, after so many steps.
    Bound(u64),
    /// Another limit was reached.
    Limit,
    /// The listener stopped the engine.
    Interrupted,
}

/// The substitution of an inequality maps one type to another.
#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    /// The number of the inequality.
    pub inequality: usize,
    /// The general type.
    pub source: TypeRef,
    /// Its image.
    pub target: TypeRef,
}

/// What a step does with `source ≤ target`.
#[derive(Clone, Copy, Debug)]
pub enum Action<T = TypeRef> {
    /// The source has no generic variable, so the two are made equal.
    Fixed,
    /// The source already has this image, which is made equal to the target.
    SameImage(T),
    /// The source is a variable, and the target is recorded as its image.
    Record,
    /// The two have one constructor, so their parts are queued.
    Decompose,
    /// The target takes the source's constructor, and the parts are queued.
    Imitate,
}

/// The size of a run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    /// The inequalities that the program gave.
    pub inequalities: u64,
    /// The solver's steps.
    pub steps: u64,
    /// The most nodes that the graph held.
    pub nodes: usize,
    /// The most constructors on a path through a type.
    pub depth: u32,
}

/// The type graph at one moment.
#[derive(Clone, Debug)]
pub struct Picture {
    /// The types of names; `None` is the process.
    pub names: Vec<(Option<Name>, TypeRef)>,
    /// The arrows of the substitutions.
    pub images: Vec<(Site, Mapping)>,
    /// A refuting cycle: each node is a part of the next, or has it as an image.
    pub cycle: Vec<TypeRef>,
    /// Whether something was left out for size.
    pub is_partial: bool,
}

impl<'a> Watch<'a> {
    /// The same for a shorter time, so that an engine can also borrow what does not last as long.
    pub fn shortened<'b>(self) -> Watch<'b>
    where
        'a: 'b,
    {
        let Watch { listener, trace, pictures, statistics } = self;
        Watch { listener: listener.map(|listener| listener as _), trace, pictures, statistics }
    }

    pub(crate) fn tell(&mut self, event: &Event, types: &Types, names: &dyn Names) -> ControlFlow<()> {
        self.listener.as_mut().map_or(ControlFlow::Continue(()), |listener| listener(event, types, names))
    }

    /// Reports an event about some types of the graph.
    #[cold]
    pub(crate) fn show(
        &mut self,
        graph: &mut Graph,
        names: &dyn Names,
        event: impl FnOnce(&mut Exporter) -> Event,
    ) -> ControlFlow<()> {
        let mut types = Types::new();
        let event = event(&mut Exporter::for_trace(graph, &mut types));
        self.tell(&event, &types, names)
    }

    /// Reports the graph below the `named` types, the inequalities and the latest bindings.
    pub(crate) fn picture(&mut self, graph: &mut Graph, names: &dyn Names, named: &[(Option<Name>, Type)]) {
        if !self.pictures {
            return;
        }
        let cycle = graph.find_growth().map(|growth| growth.nodes).unwrap_or_default();
        let mut images: Vec<Inequality> = graph.images.all().collect();
        let mut others = graph.latest_bindings();
        let is_partial = [images.len(), others.len(), named.len()].into_iter().any(|count| count > MOST_PICTURED);
        let mut position = 0;
        images.retain(|image| {
            position += 1;
            position <= MOST_PICTURED || (cycle.len() <= MOST_PICTURED && cycle.contains(&graph.find(image.source).0))
        });
        others.truncate(MOST_PICTURED);
        let sites: Vec<Site> = images.iter().map(|image| graph.images.substitutions[image.substitution].site).collect();
        _ = self.show(graph, names, |exporter| {
            let cycle = cycle.into_iter().take(MOST_PICTURED).map(|node| exporter.export(node)).collect();
            let names = named.iter().take(MOST_PICTURED).map(|&(name, ty)| (name, exporter.export(ty))).collect();
            let images = sites.into_iter().zip(images.into_iter().map(|image| mapping(exporter, image))).collect();
            others.into_iter().for_each(|other| _ = exporter.export(other));
            Event::Picture(Picture { names, images, cycle, is_partial })
        });
    }
}

pub(crate) fn mapping(exporter: &mut Exporter, inequality: Inequality) -> Mapping {
    let [source, target] = [inequality.source, inequality.target].map(|ty| exporter.export(ty));
    Mapping { inequality: exporter.dropped_inequalities() + inequality.substitution.index() + 1, source, target }
}
