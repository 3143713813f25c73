//! The two choices that the rules leave, tried depth first with iterative deepening.
//!
//! An object that a method takes or gives may have the type `t`, or a type of its own. An object of
//! which only the uses are known may be the self of a method around it, or any other.

use rustc_hash::FxHashSet;

use super::error::Solved;
use super::solve::{Demand, Opening, Solver, TaskId};
use super::store::{Checkpoint, Head, Ty};
use super::{Role, Site, TypeError, TypeErrorKind};

/// Until the search has done this much work, each choice is checked at once, and not only the last.
const EAGER_WORK: usize = 2_000_000;
const MOST_CULPRITS: usize = 8;

/// A variable, and all that it can be.
struct Choice {
    task: TaskId,
    variable: Ty,
    /// The likeliest is last.
    untried: Vec<Ty>,
    /// How far the search has come with it. A choice within the type of another counts nothing.
    progress: usize,
    /// The state before the candidate on trial.
    before: Option<Mark>,
}

struct Mark {
    store: Checkpoint,
    tasks: usize,
    recorded: usize,
    questions: [usize; 2],
    asked: [usize; 2],
    next_check: usize,
}

struct Search<'a> {
    solver: &'a mut Solver,
    choices: Vec<Choice>,
    /// How many questions of each list have been dealt with.
    asked: [usize; 2],
    /// Questions to which no answer would do. The search starts again for each, and asks it first,
    /// so that the choices that have nothing to do with it are not tried in every combination.
    culprits: Vec<TaskId>,
    /// The failure to report, with its progress and whether it names a mismatch.
    best: Option<((usize, bool), Box<TypeError>)>,
    /// How many `pro`s may stand between a chosen `t` and its binder, as a descent need not end.
    deepest: u32,
    /// Whether that has left a candidate out, so that a failure is no proof yet.
    is_partial: bool,
}

impl Solver {
    /// Meets all the demands that wait, and gives the impure effects.
    pub(super) fn finish(&mut self) -> Solved<FxHashSet<Ty>> {
        // From here on the first list holds what a choice brings up, which is asked before all else.
        let openings = std::mem::take(&mut self.questions[0]);
        self.questions[1].splice(..0, openings);
        let mut deepest = 1;
        let impure = loop {
            let (choices, asked, culprits, best, is_partial) = <_>::default();
            let mut search = Search { solver: self, choices, asked, culprits, best, deepest, is_partial };
            match search.run() {
                Err(error) if search.is_partial && !matches!(error.kind, TypeErrorKind::Limit(..)) => deepest *= 2,
                outcome => break outcome?,
            }
        };
        // What still waits is between two variables, and holds if neither mentions `t`.
        for task in self.tasks.indices() {
            if let (Demand::Opens(Opening { declared, opened, .. }), site) = self.tasks[task]
                && self.store.is_variable(declared)
            {
                self.equate(declared, opened, site.span, Role::Method(site.label))?;
            }
        }
        Ok(impure)
    }

    /// The checks that look at the whole store.
    fn audit(&mut self) -> Solved<FxHashSet<Ty>> {
        self.check_growth()?;
        self.check_absences()?;
        self.effects.solve(&mut self.store)
    }
}

impl Search<'_> {
    fn run(&mut self) -> Solved<FxHashSet<Ty>> {
        let eager_until = self.solver.store.work + EAGER_WORK;
        let mut outcome = Ok(());
        loop {
            let next = if outcome.is_ok() { self.next_choice() } else { None };
            let is_due = next.is_none() || self.choices.is_empty() || self.solver.store.work < eager_until;
            let audited = outcome.and_then(|()| if is_due { self.solver.audit() } else { Ok(FxHashSet::default()) });
            match (audited, next) {
                (Ok(impure), None) => return Ok(impure),
                (Ok(_), Some(choice)) => self.choices.push(choice),
                (Err(error), _) => self.back_up(error)?,
            }
            outcome = self.try_next();
        }
    }

    fn progress(&self) -> usize {
        self.choices.last().map_or(0, |choice| choice.progress)
    }

    fn next_choice(&mut self) -> Option<Choice> {
        let mut choice = self.culprits.clone().into_iter().find_map(|task| self.choice(task));
        for list in 0..self.asked.len() {
            while let (None, Some(&task)) = (&choice, self.solver.questions[list].get(self.asked[list])) {
                self.asked[list] += 1;
                choice = self.choice(task);
            }
        }
        choice
    }

    /// The choice that a task waits for, if it still does.
    fn choice(&mut self, task: TaskId) -> Option<Choice> {
        let (variable, untried) = match *self.solver.tasks.get(task)? {
            (Demand::Opens(opening), site) => (opening.declared, self.declarations(opening, site)?),
            (Demand::Has { object, .. } | Demand::Extensible { object, .. } | Demand::Fits { object, .. }, site) => {
                let host = self.solver.host(object);
                (host, self.objects(host, site)?)
            }
            (Demand::Lacks(_), _) => return None,
        };
        let is_within = matches!(self.solver.tasks[task].0, Demand::Opens(Opening { depth: 1.., .. }));
        Some(Choice { task, variable, untried, progress: self.progress() + usize::from(!is_within), before: None })
    }

    /// An object that a method takes or gives is `t`, or has no `t` in it, or has one further in.
    fn declarations(&mut self, opening: Opening, site: Site) -> Option<Vec<Ty>> {
        let [declared, opened, this] =
            [opening.declared, opening.opened, opening.this].map(|ty| self.solver.store.node(ty));
        if (declared.head, opened.head, this.head) != (Head::Variable, Head::Object, Head::Object) {
            return None;
        }
        // What is lower than `this` cannot hold it. The test is costly, and only a descent needs it.
        if opening.depth > 0 && self.solver.is_lower(opening.opened, this) {
            return Some(vec![opening.opened]);
        }
        let store = &mut self.solver.store;
        self.is_partial |= opening.depth >= self.deepest;
        let copy = (opening.depth < self.deepest).then(|| store.imitate(opened, declared.scope));
        let mut candidates: Vec<Ty> = copy.into_iter().chain([opening.opened]).collect();
        let is_alike = store.have_same_labels([opened, this].map(|object| store.part(object, 0)));
        let bound = store.add(Head::Bound(opening.depth), &[], site.span);
        candidates.insert(if is_alike { candidates.len() } else { 0 }, bound);
        Some(candidates)
    }

    /// The selves in scope, and an object of which nothing is known.
    fn objects(&mut self, variable: Ty, site: Site) -> Option<Vec<Ty>> {
        let node = Some(self.solver.store.node(variable)).filter(|node| node.head == Head::Variable)?;
        let around = std::iter::successors(site.within, |method| self.solver.selves[method].outer);
        let selves = around.map(|method| self.solver.selves[&method].ty);
        let mut objects: Vec<Ty> =
            selves.filter(|&ty| self.solver.store.node(ty).scope.level <= node.scope.level).collect();
        objects.reverse();
        objects.push(self.solver.store.general(Head::Object, [site.span], node.scope, site.span));
        Some(objects)
    }

    /// Tries the next candidate of the latest choice. After a restart there is none.
    fn try_next(&mut self) -> Solved {
        let solver = &mut *self.solver;
        let Some(choice) = self.choices.last_mut() else { return Ok(()) };
        choice.before = Some(Mark {
            store: solver.store.checkpoint(),
            tasks: solver.tasks.len(),
            recorded: solver.recorded.len(),
            questions: solver.questions.each_ref().map(Vec::len),
            asked: self.asked,
            next_check: solver.next_check,
        });
        let (site, candidate) = (solver.tasks[choice.task].1, choice.untried.pop().unwrap_or(choice.variable));
        solver.expect(choice.variable, candidate, site.span, Role::Method(site.label))
    }

    /// Returns to the latest choice that has a candidate left. Without one, the program has failed.
    fn back_up(&mut self, error: Box<TypeError>) -> Solved {
        if let TypeErrorKind::Limit(..) = error.kind {
            let first = self.choices.first().map(|choice| self.solver.tasks[choice.task].1);
            return Err(TypeErrorKind::Limit(first, self.best.take().map(|best| best.1)).into());
        }
        let rank = (self.progress(), !matches!(error.kind, TypeErrorKind::Infinite(..)));
        let best = self.best.take().filter(|best| best.0 >= rank).unwrap_or((rank, error));
        let known = self.culprits.len();
        while let Some(mut choice) = self.choices.pop() {
            choice.before.take().into_iter().for_each(|mark| self.roll_back(mark));
            if choice.untried.is_empty() {
                let is_new = self.culprits.len() < MOST_CULPRITS && !self.culprits.contains(&choice.task);
                self.culprits.extend(is_new.then_some(choice.task));
                continue;
            }
            self.best = Some(best);
            self.choices.push(choice);
            if self.culprits.len() > known {
                self.restart();
            }
            return Ok(());
        }
        Err(best.1)
    }

    fn restart(&mut self) {
        while let Some(choice) = self.choices.pop() {
            choice.before.into_iter().for_each(|mark| self.roll_back(mark));
        }
        self.asked = [0; 2];
    }

    fn roll_back(&mut self, mark: Mark) {
        let solver = &mut *self.solver;
        solver.store.roll_back(mark.store);
        solver.tasks.truncate(mark.tasks);
        solver.recorded.drain(mark.recorded..).for_each(|key| _ = solver.counterparts.remove(&key));
        solver.questions.iter_mut().zip(mark.questions).for_each(|(list, length)| list.truncate(length));
        (self.asked, solver.next_check) = (mark.asked, mark.next_check);
    }
}
