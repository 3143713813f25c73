//! Theorem 6.1 on one program: core ML typed directly, against its translation typed by the engine.

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::ocaml::direct::{self, Recursion, Stop};
use blue_typesystems::types::{Shape, TypeRef, Types};
use blue_typesystems::{Settings, System};
use rustc_hash::{FxHashMap, FxHashSet};

use super::translate::table2;
use crate::analysis::{self, Options};
use crate::blue::Reading;
use crate::blue::print::print;
use crate::report::theorem::{Check, Comparison, Finding, Side};
use crate::report::{Diagnostic, Verdict};
use crate::text::source::Source;
use crate::text::types::TypeWriter;
use crate::text::{Alphabet, Language};

/// The systems that the theorem pairs.
const PAIRS: [(Recursion, System); 2] =
    [(Recursion::DamasMilner, System::ForallB), (Recursion::MilnerMycroft, System::M)];

/// The test types a program four times, and its translation is several times as large.
const MOST_TERMS: usize = 500_000;

/// Tests the theorem on an ML program.
pub(crate) fn check(source: &Source, mut reading: Reading, bound: Option<u64>) -> Check {
    if reading.program.terms.len() > MOST_TERMS {
        return Check::uncompared(Finding::Unknown, format!("the program passes the limit of {MOST_TERMS} terms"));
    }
    if !reading.fix_overloads() {
        let report = reading.report(source, Settings { bound, ..Settings::default() });
        return match report.verdict {
            Verdict::Invalid => Check::untranslated(Verdict::Invalid, report.diagnostics),
            _ => Check::uncompared(Finding::Holds, "a construct has no type, so there is no translation".into()),
        };
    }
    let Reading { mut program, interface, .. } = reading;
    let answers = PAIRS.map(|(recursion, _)| direct::infer(&program, recursion, bound));
    table2::name_arguments(&mut program);
    table2::make_self_contained(&mut program, &interface.map(|interface| interface.exported).unwrap_or_default());
    let translation = match read_back(&program) {
        Ok(translation) => translation,
        Err(errors) if errors.iter().any(|error| error.code == "too-deep") => {
            return Check::uncompared(Finding::Unknown, "the translation is too deep to read back".into());
        }
        Err(errors) => {
            let first = errors.iter().find(|error| !error.is_warning).map_or("", |error| &error.message);
            return Check::uncompared(Finding::Fails, format!("the translation does not read back: {first}"));
        }
    };
    let comparisons = PAIRS.into_iter().zip(answers).map(|((recursion, system), answer)| {
        let blue = Typed::by_engine(&translation, Settings { system, bound, ..Settings::default() });
        compare(recursion, &Typed::directly(&program, answer), system, &blue)
    });
    Check::of(comparisons.collect())
}

/// The way through text tests the printer too.
fn read_back(program: &Program) -> Result<Reading, Vec<Diagnostic>> {
    let source = Source::new("<translation>", print(program, Alphabet::Ascii));
    analysis::read(&source, Language::Blue, Options { closed: true, ..Options::default() })
}

/// What one side says of a program.
struct Typed<'a> {
    program: &'a Program,
    verdict: Verdict,
    types: Types,
    /// Each top-level definition in order, with its scheme if it got one.
    definitions: Vec<(Name, Option<TypeRef>)>,
}

impl<'a> Typed<'a> {
    fn new(program: &'a Program, verdict: Verdict, types: Types, schemes: FxHashMap<Name, TypeRef>) -> Typed<'a> {
        let names = program.definitions().map(|binding| program.bindings[binding].name);
        Typed { program, verdict, types, definitions: names.map(|name| (name, schemes.get(&name).copied())).collect() }
    }

    fn directly(program: &'a Program, answer: direct::Answer) -> Typed<'a> {
        let verdict = match answer.stop {
            None => Verdict::Typable,
            Some(Stop::Untypable) => Verdict::Untypable,
            Some(Stop::GaveUp | Stop::NotCoreMl) => Verdict::Unknown,
        };
        Typed::new(program, verdict, answer.types, answer.definitions.into_iter().collect())
    }

    fn by_engine(reading: &'a Reading, settings: Settings) -> Typed<'a> {
        let typing = reading.infer(settings);
        // A translation that is too deep to type comes from a valid program all the same.
        let verdict = Some(reading.verdict(&typing)).filter(|&it| it != Verdict::Invalid).unwrap_or(Verdict::Unknown);
        let proven = typing.definitions.iter().filter(|(_, entry)| entry.assumes.is_none());
        Typed::new(&reading.program, verdict, typing.types, proven.map(|&(name, entry)| (name, entry.ty)).collect())
    }

    /// Whether two schemes are equal up to renaming. Constructors go by their spellings.
    fn same_scheme(&self, scheme: TypeRef, other: &Typed, other_scheme: TypeRef) -> bool {
        let (mut forth, mut back) = (FxHashMap::default(), FxHashMap::default());
        let (mut stack, mut seen) = (vec![(scheme, other_scheme)], FxHashSet::default());
        while let Some((left, right)) = stack.pop() {
            let agree = match (&self.types[left], &other.types[right]) {
                _ if !seen.insert((left, right)) => true,
                (Shape::Generic, Shape::Generic) => {
                    forth.insert(left, right).is_none() && back.insert(right, left).is_none()
                }
                (Shape::Apply(one, these), Shape::Apply(another, those)) => {
                    stack.extend(these.iter().copied().zip(those.iter().copied()));
                    let (ours, theirs) = (self.program, other.program);
                    these.len() == those.len()
                        && ours.text(ours.notation.constructors[*one].spelling)
                            == theirs.text(theirs.notation.constructors[*another].spelling)
                }
                _ => false,
            };
            if !agree {
                return false;
            }
        }
        true
    }

    fn side(&self, system: &'static str, with_typing: bool) -> Side {
        let typing = with_typing.then(|| {
            let mut writer = TypeWriter::new(self.program, &self.types, Language::Blue);
            let line = |&(name, scheme): &(Name, Option<TypeRef>)| {
                Some((self.program.spelling(name).to_owned(), writer.scheme(scheme?)))
            };
            self.definitions.iter().filter_map(line).collect()
        });
        Side { system, verdict: self.verdict, typing }
    }
}

/// A scheme that both sides found is compared whatever their verdicts are.
fn compare(recursion: Recursion, ml: &Typed, system: System, blue: &Typed) -> Comparison {
    let differing = ml.definitions.iter().zip(&blue.definitions).find(|(left, right)| match (left.1, right.1) {
        (Some(left), Some(right)) => !ml.same_scheme(left, blue, right),
        (Some(_), None) => ml.verdict == Verdict::Typable && blue.verdict == Verdict::Typable,
        (None, _) => false,
    });
    let finding = if differing.is_some() || ml.definitions.len() != blue.definitions.len() {
        Finding::Fails
    } else if ml.verdict == Verdict::Unknown || blue.verdict == Verdict::Unknown {
        Finding::Unknown
    } else if ml.verdict == blue.verdict {
        Finding::Holds
    } else {
        Finding::Fails
    };
    let ml_system = match recursion {
        Recursion::DamasMilner => "damas-milner",
        Recursion::MilnerMycroft => "milner-mycroft",
    };
    Comparison {
        finding,
        differing: differing.map(|(&(name, _), _)| ml.program.spelling(name).to_owned()),
        ml: ml.side(ml_system, finding == Finding::Fails),
        blue: blue.side(system.name(), finding == Finding::Fails),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::theorem;

    /// Damas-Milner on `ml`, against `system` on a Blue program that need not be its translation.
    fn compared(ml: &str, system: System, blue: &str) -> Check {
        let read = |text: &str, language| {
            analysis::read(&Source::new("test", text.into()), language, Options::default()).ok().unwrap()
        };
        let (ml, blue) = (read(ml, Language::Ml).program, read(blue, Language::Blue));
        let ml = Typed::directly(&ml, direct::infer(&ml, Recursion::DamasMilner, None));
        let blue = Typed::by_engine(&blue, Settings { system, ..Settings::default() });
        Check::of(vec![compare(Recursion::DamasMilner, &ml, system, &blue)])
    }

    #[test]
    fn only_a_renaming_agrees() {
        let cases = [
            ("let f x y = x", "def f a b = a", Finding::Holds),
            ("let f x = x x", "def f = 1 1", Finding::Holds),
            ("let f x y = x", "def f x y = y", Finding::Fails),
            ("let f x y = x", "def f x y = x (+) y", Finding::Fails),
            ("let f x y = if true then x else y", "def f x y = x", Finding::Fails),
            ("let f x = x", "def f x = x + 1", Finding::Fails),
            ("let f = 1", "def f = true", Finding::Fails),
            ("let f = 1", "def f = 1 1", Finding::Fails),
            ("let f = 1 1", "def f = 1", Finding::Fails),
            ("let f = 1 let g = 1", "def f = 1", Finding::Fails),
            ("let f = 1 let g = 1 1", "def f = true def g = 1 1", Finding::Fails),
        ];
        for (ml, blue, finding) in cases {
            assert_eq!(compared(ml, System::ForallB, blue).finding, finding, "{ml} against {blue}");
        }
    }

    #[test]
    fn a_disagreement_shows_both_typings_and_exits_with_1() {
        let check = compared("let rec f x = f 1", System::M, "def f x = f 1");
        assert_eq!(check.finding.verdict().exit_code(), 1);
        assert_eq!(
            theorem::text(&Source::new("p.ml", String::new()), &check),
            "p.ml: fails (m: `f` differs)\n  damas-milner: typable\n    val f : int -> 'a\n  m: typable\n    val f : 'a -> 'b\n"
        );
    }
}
