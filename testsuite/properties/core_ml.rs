//! Random closed programs of core ML, as OCaml text.

use fastrand::Rng;

const CONSTANTS: [&str; 10] = ["0", "true", "[]", "fst", "snd", "Fun.id", "ignore", "List.hd", "List.cons", "(=)"];
const TYPES: [&str; 7] = ["_", "'a", "'b", "int", "_ list", "'a -> 'a", "_ -> 'b"];
const SCHEMES: [&str; 5] = ["'q. 'q -> 'q", "'q. 'q -> _", "'q. 'q -> int", "'q. 'q -> 'a", "'q 'r. 'q -> 'r"];

/// A program, and whether some group of it uses one of its own members.
pub struct Generated {
    pub text: String,
    pub is_recursive: bool,
}

/// The program of a seed. One seed in four allows annotations.
pub fn program(seed: u64) -> Generated {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        scope: Vec::new(),
        abstract_types: Vec::new(),
        names: 0,
        annotates: seed % 4 == 3,
        is_recursive: false,
    };
    let mut text = String::new();
    for _ in 0..=usize::from(generator.random.usize(..4) == 0) {
        let size = generator.random.usize(3..15);
        text += &(generator.group(size) + "\n");
    }
    Generated { text, is_recursive: generator.is_recursive }
}

struct Generator {
    random: Rng,
    /// Each name, and whether its own group is being written.
    scope: Vec<(String, bool)>,
    abstract_types: Vec<String>,
    names: usize,
    annotates: bool,
    is_recursive: bool,
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }

    /// Spellings come round again, so that names hide each other.
    fn name(&mut self, letter: char) -> String {
        self.names += 1;
        format!("{letter}{}", self.names % 5)
    }

    fn annotating(&mut self) -> bool {
        self.annotates && self.random.usize(..3) == 0
    }

    fn ty(&mut self) -> String {
        self.abstract_types.last().cloned().filter(|_| self.random.bool()).unwrap_or_else(|| self.pick(&TYPES))
    }

    /// `let …` or `let rec … and …`. Its names stay in scope.
    fn group(&mut self, size: usize) -> String {
        let (mark, is_rec) = (self.scope.len(), self.random.usize(..3) > 0);
        let members = [1, 1, 1, 2, 2, 3][self.random.usize(..6)];
        let names: Vec<String> = (0..members).map(|_| self.name('f')).collect();
        self.scope.extend(names.iter().filter(|_| is_rec).map(|name| (name.clone(), true)));
        let binding = |name: &String| {
            let scheme = if self.annotating() { format!(" : {}", self.pick(&SCHEMES)) } else { String::new() };
            let is_function = self.random.usize(..5) < if is_rec { 4 } else { 2 };
            let body = if is_function { self.function(size / members) } else { self.term(size / members) };
            format!("{name}{scheme} = {body}")
        };
        let bindings: Vec<String> = names.iter().map(binding).collect();
        self.scope.truncate(mark);
        self.scope.extend(names.into_iter().map(|name| (name, false)));
        format!("let {}{}", if is_rec { "rec " } else { "" }, bindings.join(" and "))
    }

    fn function(&mut self, size: usize) -> String {
        let name = self.name('x');
        let binder = if self.annotating() { format!("({name} : {})", self.ty()) } else { name.clone() };
        self.scope.push((name, false));
        let body = self.term(size.saturating_sub(1));
        self.scope.pop();
        format!("(fun {binder} -> {body})")
    }

    fn leaf(&mut self) -> String {
        if self.scope.is_empty() || self.random.usize(..4) == 0 {
            return self.pick(&CONSTANTS);
        }
        let name = self.scope[self.random.usize(..self.scope.len())].0.clone();
        self.is_recursive |= self.is_open(&name);
        name
    }

    /// A leaf. A function that returns itself has no type, so within its group it is mostly called.
    fn operand(&mut self) -> String {
        let leaf = self.leaf();
        if self.is_open(&leaf) && self.random.usize(..8) > 0 { format!("({leaf} {})", self.term(1)) } else { leaf }
    }

    fn is_open(&self, name: &str) -> bool {
        self.scope.iter().rfind(|entry| entry.0 == name).is_some_and(|entry| entry.1)
    }

    fn term(&mut self, size: usize) -> String {
        if size <= 1 {
            return self.operand();
        }
        let left = self.random.usize(1..size);
        match self.random.usize(..if self.annotates { 14 } else { 12 }) {
            0 | 1 => self.function(size),
            2 | 3 => format!("({} {})", self.operator(1), self.term(size - 1)),
            5 => format!("({} {})", self.operator(left), self.term(size - left)),
            6 => format!("({}, {})", self.term(left), self.term(size - left)),
            7 => format!("(if true then {} else {})", self.term(left), self.term(size - left)),
            4 | 8 => format!("({}; {})", self.term(left), self.term(size - left)),
            9..=11 => {
                let mark = self.scope.len();
                let text = format!("({} in {})", self.group(left), self.term(size - left));
                self.scope.truncate(mark);
                text
            }
            12 => format!("({} : {})", self.term(size - 1), self.ty()),
            _ => {
                let name = self.name('t');
                self.abstract_types.push(name.clone());
                let body = self.function(size);
                self.abstract_types.pop();
                format!("(fun (type {name}) -> {body})")
            }
        }
    }

    /// A term to apply. A literal there would only make the program untypable.
    fn operator(&mut self, size: usize) -> String {
        let term = if size <= 2 { self.leaf() } else { self.function(size) };
        if CONSTANTS[..3].contains(&term.as_str()) { self.pick(&CONSTANTS[3..]) } else { term }
    }
}
