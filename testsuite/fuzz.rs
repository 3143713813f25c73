//! Feeds each reader random bytes and mutated valid input, through to the rendered answer.
//!
//! `FUZZ_ROUNDS` and `FUZZ_SEED` make a longer run, or another one.

#[path = "runner/case_file.rs"]
mod case_file;

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use walkdir::WalkDir;

/// Only a hang lasts this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// What the samples lack: odd bytes, halves of brackets and numbers at the edge of a type.
#[rustfmt::skip]
const ODDITIES: &[&[u8]] = &[
    b"\0", b"\x1B[2J", b"\r", b"\r\n", b"\t", b"\xFF", b"\xFF\xFE", b"\xEF\xBB\xBF", b"\xC2\xA0", b"\xCE\xBB",
    b"\xCE\xBC", b"\xE2\x80\xAE", b"\xF0\x9F\x90\xAB", b"\xCC\x81", b"\"", b"'", b"`", b"\\", b"(*", b"*)", b"{|",
    b"[@", b"#", b";;", b"_", b"0", b"-1", b"4294967295", b"9223372036854775807", b"99999999999999999999",
];

const BLUE_COMMANDS: &[&str] = &[
    "infer --bound 2000",
    "infer --bound 2000 --system d --verify --color always",
    "infer --system b --rectypes --verify",
    "infer --system forall-b --groups report --format json",
    "infer --system sub",
    "infer --bound 200 --trace --stats --weak-references",
    "infer --bound 200 --dot --parallel asymmetric",
    "compare --bound 2000",
    "compare --bound 2000 --iterations 3",
    "derive --bound 2000",
    "derive --bound 2000 --format latex",
    "print --symbols",
    "run --bound 2000 --steps 300",
    "run --bound 2000 --steps 100 --all",
];

const ML_COMMANDS: &[&str] = &[
    "infer --lang ml --bound 2000 --verify",
    "infer --lang ml --system forall-b --value-restriction --format json",
    "infer --lang ml --system b --rectypes",
    "infer --lang ml --bound 200 --trace --dot",
    "compare --lang ml --bound 2000",
    "translate --explicit",
    "translate --check --bound 2000",
    "annotate --bound 2000",
    "run --lang ml --bound 2000 --steps 300",
];

const PROBLEMS: &[&str] = &[
    "f('a, 'a) <= f(g('b), 'c)\n'c = int -> 'd\n",
    "'a -> 'b <=1 'b list\n'b <=1 'a * bool\n'a <=2 Reply('c) # a comment\n",
    "['r, x: 'a] <= [x: int, y: 'b]\n['s, y?'f] = ['t, z: 'a]\n",
    "f('a) <= 'a\ng('a, h('b)) <= g('b, 'a)\n",
];

const TYPES: &[&str] = &[
    "[x: int, y: bool]",
    "mu 'a. [next: 'a, get: Reply(int)] -> Top",
    "type 'a pair = 'a * 'a type t ;; t pair list",
    "['r, x: Top -> int, y?'f]",
    "Obj('s. [clone: 's, size: int])",
    "(μ'a. 'a → 'a) → (int, string) map",
];

const PI_TYPES: &[&str] = &[
    "b(int)",
    "w((int, bool))",
    "r([left: int, right: ()])",
    "mu 'a. w([next: (int, 'a), last: b('a)])",
    "type ('a, 'b) call = w('a, w('b)) ;; (int, bool) call",
];

const REPL_COMMANDS: &[&str] =
    &[":undo", ":system b", ":system sub", ":system m", ":lang ml", ":lang blue", ":compare", ":trace", ":trace 1", ""];

struct Fuzzer {
    rng: Rng,
    samples: Vec<Vec<u8>>,
}

impl Fuzzer {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn sample(&mut self) -> Vec<u8> {
        self.samples[self.rng.usize(..self.samples.len())].clone()
    }

    fn input(&mut self) -> Vec<u8> {
        if self.rng.u8(..10) == 0 {
            let most = self.pick(&[0x7F, 0xFF]);
            return (0..self.rng.usize(..64)).map(|_| self.rng.u8(..=most)).collect();
        }
        let mut pieces = pieces(&self.sample());
        for _ in 0..self.pick(&[1, 1, 1, 2, 2, 5]) {
            self.mutate(&mut pieces);
        }
        pieces.concat()
    }

    /// Most changes put a word for a word, so that the input gets past the parser.
    fn mutate(&mut self, own: &mut Vec<Vec<u8>>) {
        own.push(b" ".to_vec());
        let mut other = if self.rng.bool() { own.clone() } else { pieces(&self.sample()) };
        other.push(b" ".to_vec());
        let (at, from) = (self.rng.usize(..own.len()), self.rng.usize(..other.len()));
        let (end, to) = (own.len().min(at + self.rng.usize(1..8)), other.len().min(from + self.rng.usize(1..12)));
        match self.rng.u8(..12) {
            0 => drop(own.drain(at..end)),
            1 => drop(own.splice(at..at, other.drain(from..to))),
            2 => own.insert(at, self.pick(ODDITIES).to_vec()),
            3 => own[at] = vec![self.rng.u8(..)],
            4 => own.truncate(at),
            5 => own.extend(other),
            _ => {
                let is_digit = |piece: &[u8]| piece[0].is_ascii_digit();
                if let Some(word) = own[at..].iter_mut().find(|piece| is_word(piece[0])) {
                    let mut alike = other[from..].iter().filter(|it| is_word(it[0]) && is_digit(it) == is_digit(word));
                    *word = alike.next().unwrap_or(word).clone();
                }
            }
        }
    }

    fn command(&mut self, commands: &[&str]) -> Vec<String> {
        self.pick(commands).split(' ').map(str::to_owned).collect()
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Words, and the other bytes one by one.
fn pieces(text: &[u8]) -> Vec<Vec<u8>> {
    text.chunk_by(|&one, &next| is_word(one) && is_word(next)).map(<[u8]>::to_vec).collect()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn blue(arguments: &[String], mut input: &[u8]) -> (u8, Vec<u8>, Vec<u8>) {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let command = ["blue"].into_iter().chain(arguments.iter().map(String::as_str));
    (blue::run(command, &mut input, &mut output, &mut errors), output, errors)
}

/// What must hold of the answer to any input.
fn judge(arguments: &[String], input: &[u8]) -> Result<u8, String> {
    let (code, output, errors) = blue(arguments, input);
    let has = |word: &str| arguments.iter().any(|argument| argument == word);
    let (text, errors) = (String::from_utf8_lossy(&output), String::from_utf8_lossy(&errors));
    let drives_terminal = |text: &str| text.chars().any(|it| it.is_control() && !matches!(it, '\n' | '\t'));
    let faults = [
        (code > 3, "an exit code that is no verdict"),
        (code != 0 && text.is_empty() && errors.is_empty(), "a refusal without a word"),
        (errors.contains("a fault of `blue`"), "a typing without a derivation"),
        (has("--check") && code == 1, "a translation that changes the types"),
        (has("json") && serde_json::from_slice::<serde_json::Value>(&output).is_err(), "malformed JSON"),
        // `annotate` gives the file back as it is.
        (!has("annotate") && drives_terminal(&text), "a control character in the answer"),
        (!has("always") && drives_terminal(&errors), "a control character in a diagnostic"),
    ];
    faults.iter().find(|fault| fault.0).map_or(Ok(code), |fault| Err(format!("{}:\n{text}{errors}", fault.1)))
}

/// `next` gives the arguments and the standard input of each round.
fn fuzz(reader: &str, samples: Vec<Vec<u8>>, next: impl Fn(&mut Fuzzer) -> (Vec<String>, Vec<u8>)) {
    let mut fuzzer = Fuzzer { rng: Rng::with_seed(setting("FUZZ_SEED", 1)), samples };
    let (mut codes, mut faults) = ([0; 4], Vec::new());
    for _ in 0..setting("FUZZ_ROUNDS", 1500) {
        let (arguments, input) = next(&mut fuzzer);
        let round = format!("{arguments:?} on \"{}\"", input.escape_ascii());
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(judge(&arguments, &input)));
        match receiver.recv_timeout(PATIENCE) {
            Ok(Ok(code)) => codes[usize::from(code)] += 1,
            Ok(Err(fault)) => faults.push(format!("{round}: {fault}")),
            Err(mpsc::RecvTimeoutError::Disconnected) => faults.push(format!("{round}: a panic")),
            Err(mpsc::RecvTimeoutError::Timeout) => panic!("{round}: a hang"),
        }
    }
    println!("{reader}: the exit codes 0 to 3 came {codes:?} times");
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults, the shortest:\n{}", faults.len(), faults[..faults.len().min(8)].join("\n"));
    assert!(codes[0] > 0, "no input got past the reader");
}

/// The cases and the files of the project that are in a language.
fn programs(language: &str) -> Vec<Vec<u8>> {
    let cases = case_file::all().unwrap().into_iter().filter(|case| case.language == language);
    let folders = ["docs/examples", "testsuite/ml"].map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    let paths = folders.iter().flat_map(|it| WalkDir::new(it).sort_by_file_name()).map(|it| it.unwrap().into_path());
    // The examples of exponential types are slow on purpose.
    let is_wanted =
        |path: &Path| path.extension().is_some_and(|it| it == language) && !path.ends_with("exponential.blue");
    let files = paths.filter(|path| is_wanted(path)).map(|path| std::fs::read(path).unwrap());
    cases.map(|case| case.program.into_bytes()).chain(files).collect()
}

fn texts(samples: &[&str]) -> Vec<Vec<u8>> {
    samples.iter().map(|sample| sample.as_bytes().to_vec()).collect()
}

#[test]
fn blue_programs() {
    fuzz("blue", programs("blue"), |fuzzer| (fuzzer.command(BLUE_COMMANDS), fuzzer.input()));
}

#[test]
fn ml_programs() {
    fuzz("ml", programs("ml"), |fuzzer| (fuzzer.command(ML_COMMANDS), fuzzer.input()));
}

#[test]
fn object_programs() {
    let commands = [
        "infer --color always",
        "infer --format json",
        "run --steps 300",
        "run --steps 20 --trace",
        "run --steps 300 --all --format json",
        "translate",
        "translate --check --bound 3000",
        "print --symbols",
    ];
    for language in ["obj", "iobj", "conc"] {
        fuzz(language, programs(language), |fuzzer| {
            ([fuzzer.command(&commands), vec![format!("--lang={language}")]].concat(), fuzzer.input())
        });
    }
}

#[test]
fn pi_programs() {
    let commands = [
        "infer --lang pi --color always",
        "infer --lang pi --format json",
        "print --lang pi --symbols",
        "run --lang pi --steps 2000",
        "run --lang pi --steps 20 --trace",
        "run --lang pi --steps 300 --all --format json",
    ];
    fuzz("pi", programs("pi"), |fuzzer| (fuzzer.command(&commands), fuzzer.input()));
    fuzz("subtype in pi", texts(PI_TYPES), |fuzzer| {
        let types = [fuzzer.input(), fuzzer.sample()].map(|ty| String::from_utf8_lossy(&ty).into_owned());
        ([fuzzer.command(&["subtype --lang pi --"]), types.to_vec()].concat(), Vec::new())
    });
}

#[test]
fn other_encodings_into_pi() {
    for (language, encoding) in [("obj", "naive"), ("iobj", "factorised")] {
        let command = format!("translate --check --bound 3000 --lang {language} --encoding {encoding}");
        fuzz(encoding, programs(language), |fuzzer| (fuzzer.command(&[&command]), fuzzer.input()));
    }
}

#[test]
fn prototype_programs() {
    let commands = [
        "infer --lang pro --color always",
        "infer --lang pro --format json",
        "run --lang pro --steps 300",
        "run --lang pro --steps 20 --trace",
        "run --lang pro --steps 300 --all --format json",
    ];
    fuzz("pro", programs("pro"), |fuzzer| (fuzzer.command(&commands), fuzzer.input()));
}

#[test]
fn semi_unification_problems() {
    let commands = [
        "semiunify --bound 2000 --format json",
        "semiunify --bound 200 --trace --stats",
        "semiunify --bound 200 --dot",
        "semiunify --to m",
        "semiunify --to d",
        "semiunify --to ml",
    ];
    fuzz("semiunify", texts(PROBLEMS), |fuzzer| (fuzzer.command(&commands), fuzzer.input()));
}

#[test]
fn pairs_of_types() {
    fuzz("subtype", texts(TYPES), |fuzzer| {
        let mut types = [fuzzer.input(), fuzzer.sample()].map(|ty| String::from_utf8_lossy(&ty).into_owned());
        fuzzer.rng.shuffle(&mut types);
        ([fuzzer.command(&["subtype --", "subtype --format json --"]), types.to_vec()].concat(), Vec::new())
    });
}

#[test]
fn derivations() {
    let derive = ["derive", "--bound", "2000", "--format", "json"].map(str::to_owned);
    let saved = programs("blue").into_iter().step_by(7).map(|program| blue(&derive, &program).1);
    let saved = saved.filter(|file| !file.is_empty()).collect();
    fuzz("verify", saved, |fuzzer| (fuzzer.command(&["verify"]), fuzzer.input()));
}

#[test]
fn repl_entries() {
    for language in ["blue", "ml"] {
        fuzz(&format!("repl in {language}"), programs(language), |fuzzer| {
            let mut command = || format!("\n{}\n", fuzzer.pick(REPL_COMMANDS)).into_bytes();
            let dialogue = [command(), command()];
            let dialogue = dialogue.into_iter().flat_map(|command| [fuzzer.input(), command].concat()).collect();
            (fuzzer.command(&[&format!("repl --bound 200 --lang {language}")]), dialogue)
        });
    }
}
