//! Random programs. They are well scoped, and no two binders have the same name.
//!
//! The generator knows no types. It leans towards forms that constrain little, so that many
//! programs are typable, and towards references, on which the systems differ.

use crate::process::{Binding, LABELS, Operator, Process, Program};
use fastrand::Rng;

/// The references that a program may leave free.
pub const FREE_NAMES: [&str; 2] = ["p", "q"];

const CONSTANTS: [&str; 7] = ["0", "1", "true", "false", "not", "()", "\"s\""];

/// The program that belongs to `seed`.
pub fn program(seed: u64) -> Program {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        scope: FREE_NAMES.map(|name| (name.into(), Kind::Open)).into(),
        binders: 0,
    };
    let size = generator.rng.usize(3..20);
    let count = generator.pick(&[0, 0, 0, 1, 1, 2]);
    let share = size / (count + 1);
    let groups = (0..count).map(|_| generator.group(share)).collect();
    let process = generator.process(share);
    Program { groups, process }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Bound by `\` or `set`.
    Variable,
    /// Bound by `def` or `rec`, and so declared nowhere else.
    Defined,
    /// Free or bound by `new`: it may be declared anywhere.
    Open,
}

struct Generator {
    rng: Rng,
    scope: Vec<(String, Kind)>,
    binders: usize,
}

/// Makes a process of about the given number of nodes.
type Form = fn(&mut Generator, usize) -> Process;

const WEIGHTED_FORMS: [(usize, Form); 16] = [
    (20, Generator::lambda),
    (8, Generator::call),
    (2, Generator::apply),
    (8, Generator::redex),
    (5, Generator::call_twice),
    (20, Generator::declaration_beside),
    (3, Generator::declaration),
    (6, Generator::restriction),
    (9, Generator::def),
    (3, Generator::rec),
    (5, Generator::infix),
    (2, Generator::conditional),
    (6, Generator::record),
    (4, Generator::select),
    (2, Generator::reply),
    (2, Generator::set),
];

impl Generator {
    fn process(&mut self, size: usize) -> Process {
        if size <= 1 {
            return self.leaf();
        }
        let forms = WEIGHTED_FORMS.iter();
        let forms = forms.flat_map(|&(weight, form)| std::iter::repeat_n(form, weight));
        self.pick(&forms.collect::<Vec<_>>())(self, size - 1)
    }

    fn part(&mut self, size: usize) -> Box<Process> {
        Box::new(self.process(size))
    }

    fn leaf(&mut self) -> Process {
        match self.rng.u8(..8) {
            0 => self.constant(1),
            1 => self.lambda(1),
            2..5 => Process::Name(self.name(|kind| kind != Kind::Defined)),
            _ => Process::Name(self.name(|_| true)),
        }
    }

    fn constant(&mut self, _: usize) -> Process {
        Process::Constant(self.pick(&CONSTANTS))
    }

    fn lambda(&mut self, size: usize) -> Process {
        self.under(Kind::Variable, |g, x| Process::Lambda(x, g.part(size)))
    }

    /// A name applied to an argument.
    fn call(&mut self, size: usize) -> Process {
        let head = Process::Name(self.name(|_| true));
        Process::Apply(head.into(), self.part(size - 1))
    }

    /// `(\x. u Q) (u R)`, which needs polymorphism when `Q` and `R` differ in type.
    fn call_twice(&mut self, size: usize) -> Process {
        let head = Box::new(Process::Name(self.name(|kind| kind != Kind::Variable)));
        let call = |g: &mut Self| {
            let argument = g.pick::<Form>(&[Self::constant, Self::process])(g, size / 3);
            Box::new(Process::Apply(head.clone(), argument.into()))
        };
        let function = self.under(Kind::Variable, |g, x| Process::Lambda(x, call(g)));
        Process::Apply(function.into(), call(self))
    }

    fn apply(&mut self, size: usize) -> Process {
        let (left, right) = self.split(size);
        Process::Apply(self.part(left), self.part(right))
    }

    /// `(\x. P) Q`, which seldom ties the type of `Q` to that of `P`.
    fn redex(&mut self, size: usize) -> Process {
        let (left, right) = self.split(size);
        Process::Apply(self.lambda(left).into(), self.part(right))
    }

    fn declaration(&mut self, size: usize) -> Process {
        let count = self.pick(&[1, 1, 1, 2]);
        let binding = |_| Binding {
            name: self.name(|kind| kind == Kind::Open),
            linear: self.rng.bool(),
            body: self.process(size / count),
        };
        Process::Declare((0..count).map(binding).collect())
    }

    /// A declaration in parallel with a process, on either side.
    fn declaration_beside(&mut self, size: usize) -> Process {
        let (left, right) = self.split(size);
        let mut sides = [self.declaration(left), self.process(right)];
        self.rng.shuffle(&mut sides);
        let [left, right] = sides.map(Box::new);
        Process::Infix(left, Operator::Parallel, right)
    }

    fn restriction(&mut self, size: usize) -> Process {
        let body = self.pick::<Form>(&[Self::declaration_beside, Self::process]);
        self.under(Kind::Open, |g, u| Process::New(u, body(g, size).into()))
    }

    fn def(&mut self, size: usize) -> Process {
        let (left, right) = self.split(size);
        let outer = self.scope.len();
        let body = self.pick::<Form>(&[Self::call_twice, Self::process]);
        let process = Process::Def(self.group(left), body(self, right).into());
        self.scope.truncate(outer);
        process
    }

    /// Definitions that may use each other. Their heads stay in scope.
    fn group(&mut self, size: usize) -> Vec<Binding> {
        let count = self.pick(&[1, 1, 1, 2, 2, 3]);
        let outer = self.scope.len();
        let heads: Vec<_> = (0..count).map(|_| self.bind(Kind::Defined)).collect();
        // Random recursion is seldom typable, so half of the groups do without it.
        let is_recursive = self.rng.bool();
        let hidden = (!is_recursive).then(|| self.scope.split_off(outer));
        let binding = |name| Binding { name, linear: false, body: self.definition(size / count) };
        let group = heads.into_iter().map(binding).collect();
        self.scope.extend(hidden.into_iter().flatten());
        group
    }

    /// The body of a `def` or `rec`: mostly a function, and often one that calls a reference.
    fn definition(&mut self, size: usize) -> Process {
        match self.rng.u8(..4) {
            0 => self.process(size),
            1 => self.under(Kind::Variable, |g, x| Process::Lambda(x, g.call_twice(size).into())),
            _ => self.lambda(size),
        }
    }

    fn rec(&mut self, size: usize) -> Process {
        self.under(Kind::Defined, |g, u| Process::Rec(u, g.definition(size).into()))
    }

    fn infix(&mut self, size: usize) -> Process {
        use Operator::*;
        let arithmetic = Arithmetic(self.pick(&['+', '-', '*']));
        let operator = self.pick(&[Parallel, Parallel, Parallel, Choice, Choice, Sequence, arithmetic, Equal]);
        let (left, right) = match operator {
            Parallel | Choice => self.split(size),
            _ => (self.operand_size(), size.min(3)),
        };
        Process::Infix(self.part(left), operator, self.part(right))
    }

    fn conditional(&mut self, size: usize) -> Process {
        let (condition, (left, right)) = (self.operand_size(), self.split(size));
        Process::If(self.part(condition), self.part(left), self.part(right))
    }

    fn record(&mut self, size: usize) -> Process {
        let base_size = self.operand_size();
        let base = self.rng.bool().then(|| self.part(base_size));
        let count = self.rng.usize(usize::from(base.is_some())..3);
        let mut labels = LABELS;
        self.rng.shuffle(&mut labels);
        let field = |&label| (label, self.process(size / count));
        Process::Record(base, labels[..count].iter().map(field).collect())
    }

    fn select(&mut self, _: usize) -> Process {
        let size = self.operand_size();
        Process::Select(self.part(size), self.pick(&LABELS))
    }

    fn reply(&mut self, size: usize) -> Process {
        Process::Reply(self.part(size))
    }

    fn set(&mut self, size: usize) -> Process {
        let operand_size = self.operand_size();
        let answer = self.pick::<Form>(&[Self::reply, Self::process])(self, operand_size);
        self.under(Kind::Variable, |g, x| Process::Set(x, answer.into(), g.part(size)))
    }

    /// A size for a process whose type must have a given shape: a large one seldom has it.
    fn operand_size(&mut self) -> usize {
        self.pick(&[1, 1, 1, 3, 4])
    }

    fn split(&mut self, size: usize) -> (usize, usize) {
        let left = self.rng.usize(1..=size);
        (left, size - left)
    }

    /// A name in scope of a wanted kind. Inner names are likelier.
    fn name(&mut self, wanted: impl Fn(Kind) -> bool) -> String {
        let names: Vec<_> = self.scope.iter().filter(|it| wanted(it.1)).collect();
        let draws = (0..3).map(|_| self.rng.usize(..names.len()));
        names[draws.fold(0, usize::max)].0.clone()
    }

    fn bind(&mut self, kind: Kind) -> String {
        self.binders += 1;
        let name = match kind {
            Kind::Variable => format!("x{}", self.binders),
            Kind::Defined => format!("f{}", self.binders),
            Kind::Open => format!("u{}", self.binders),
        };
        self.scope.push((name.clone(), kind));
        name
    }

    /// Runs `make` with a fresh name in scope.
    fn under(&mut self, kind: Kind, make: impl FnOnce(&mut Self, String) -> Process) -> Process {
        let name = self.bind(kind);
        let process = make(self, name);
        self.scope.pop();
        process
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
