//! Numbers the closed processes, the smaller first. Processes that differ in their bound names only count once.
//!
//! ```text
//! P ::= x | u | f | \x. P | P P | (P | P) | new u. P | <u = P> | def f = P in P
//! ```
//!
//! The size of a process is the number of these forms in it.

use rustc_hash::FxHashMap;

/// A place for a process: its size, and how many names of each kind are in scope.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Hole {
    size: u32,
    variables: u32,
    /// The references that `new` binds. Only these may be declared.
    restricted: u32,
    defined: u32,
}

/// The outermost form of a process. A name is the number of its binder, from the outside.
#[derive(Clone, Copy)]
enum Form {
    Variable(u32),
    Restricted(u32),
    Defined(u32),
    Lambda,
    Apply,
    Parallel,
    New,
    Declare(u32),
    Define,
}

impl Hole {
    fn closed(size: u32) -> Hole {
        Hole { size, variables: 0, restricted: 0, defined: 0 }
    }

    /// Each way to start a process here, with the holes that it leaves.
    fn forms(self) -> Vec<(Form, Vec<Hole>)> {
        let Hole { size, variables, restricted, defined } = self;
        if size == 1 {
            let names = (0..variables).map(Form::Variable).chain((0..restricted).map(Form::Restricted));
            return names.chain((0..defined).map(Form::Defined)).map(|name| (name, Vec::new())).collect();
        }
        let plain = |size| Hole { size, ..self };
        let in_definition = |size| Hole { size, defined: defined + 1, ..self };
        let mut forms = vec![(Form::Lambda, vec![Hole { size: size - 1, variables: variables + 1, ..self }])];
        for (left, right) in (1..size - 1).map(|left| (left, size - 1 - left)) {
            forms.push((Form::Apply, vec![plain(left), plain(right)]));
            forms.push((Form::Parallel, vec![plain(left), plain(right)]));
            forms.push((Form::Define, vec![in_definition(left), in_definition(right)]));
        }
        forms.push((Form::New, vec![Hole { size: size - 1, restricted: restricted + 1, ..self }]));
        forms.extend((0..restricted).map(|name| (Form::Declare(name), vec![plain(size - 1)])));
        forms
    }
}

/// The closed processes up to a size. A count that does not fit is `u128::MAX`.
#[derive(Default)]
pub(super) struct Processes {
    /// How many processes fill each hole.
    counts: FxHashMap<Hole, u128>,
    total: u128,
}

impl Processes {
    pub fn up_to(size: u32) -> Processes {
        let mut processes = Processes::default();
        for size in 1..=size {
            processes.total = processes.total.saturating_add(processes.count(Hole::closed(size)));
            // That is before size 50, so the recursion stays shallow.
            if processes.total == u128::MAX {
                break;
            }
        }
        processes
    }

    pub fn total(&self) -> u128 {
        self.total
    }

    fn count(&mut self, hole: Hole) -> u128 {
        if let Some(&count) = self.counts.get(&hole) {
            return count;
        }
        let of_form = |(_, holes): (Form, Vec<Hole>)| {
            holes.into_iter().map(|hole| self.count(hole)).fold(1, u128::saturating_mul)
        };
        let count = hole.forms().into_iter().map(of_form).fold(0, u128::saturating_add);
        self.counts.insert(hole, count);
        count
    }

    /// The size and the text of the process with this number, which is below the total.
    pub fn nth(&self, number: u64) -> (u32, String) {
        let (mut hole, mut number) = (Hole::closed(1), u128::from(number));
        while let Some(later) = number.checked_sub(self.counts[&hole]) {
            (hole, number) = (Hole::closed(hole.size + 1), later);
        }
        (hole.size, self.fill(hole, number))
    }

    /// The process with this number among those of a hole. Its parts are the digits of the number.
    fn fill(&self, hole: Hole, mut number: u128) -> String {
        for (form, holes) in hole.forms() {
            if let Some(later) = number.checked_sub(holes.iter().map(|hole| self.counts[hole]).product()) {
                number = later;
                continue;
            }
            let mut parts = [String::new(), String::new()];
            for (part, hole) in parts.iter_mut().zip(holes) {
                *part = self.fill(hole, number % self.counts[&hole]);
                number /= self.counts[&hole];
            }
            return text(hole, form, parts);
        }
        String::new()
    }
}

fn text(hole: Hole, form: Form, [first, second]: [String; 2]) -> String {
    let [variable, restricted, defined] =
        [['x', 'y', 'z'], ['u', 'v', 'w'], ['f', 'g', 'h']].map(|letters| move |number| name(letters, number));
    match form {
        Form::Variable(number) => variable(number),
        Form::Restricted(number) => restricted(number),
        Form::Defined(number) => defined(number),
        Form::Lambda => format!("(\\{}. {first})", variable(hole.variables)),
        Form::Apply => format!("({first} {second})"),
        Form::Parallel => format!("({first} | {second})"),
        Form::New => format!("(new {}. {first})", restricted(hole.restricted)),
        Form::Declare(number) => format!("<{} = {first}>", restricted(number)),
        Form::Define => format!("(def {} = {first} in {second})", defined(hole.defined)),
    }
}

fn name(letters: [char; 3], number: u32) -> String {
    letters.get(number as usize).map_or_else(|| format!("{}{number}", letters[0]), char::to_string)
}
