//! Theorem 6.1 on one program, from three sides: core ML typed directly, its translation typed by
//! Blue's rules, and the OCaml checker's own answer.

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::ocaml::Translation;
use blue_typesystems::ocaml::direct::{self, Recursion, Stop};
use blue_typesystems::types::{Shape, TypeRef, Types};
use blue_typesystems::{Settings, System};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::blue::Reading;
use crate::blue::print::print;
use crate::calculus::parser::Rules;
use crate::report::theorem::{Check, Comparison, Counts, Finding, Side};
use crate::report::{Diagnostic, Verdict};
use crate::text::source::Source;
use crate::text::types::TypeWriter;
use crate::text::{Alphabet, Language};

/// The test types a program six times, and its translation is several times as large.
const MOST_TERMS: usize = 500_000;

/// Tests the theorem on an ML program. Each system has a translation of its own, as the checker's
/// choices and the types of the assumed definitions depend on the system.
pub(crate) fn check(program: &super::Program, source: &Source, bound: Option<u64>) -> Check {
    let settings = |system| Settings { system, bound, ..Settings::default() };
    let translated = |system| program.translate(source, Settings { detail: true, ..settings(system) });
    let (translation, verdict) = match translated(System::M) {
        Ok(translated) => translated,
        Err(errors) => return Check::untranslated(Verdict::Invalid, errors),
    };
    let counts = Counts { compared: translation.translated, assumed: translation.assumed };
    if counts.compared == 0 && counts.assumed > 0 {
        let mut check = Check::uncompared(Finding::Unknown, "no definition is core ML".into());
        check.counts = Some(counts);
        return check;
    }
    if translation.program.terms.len() > MOST_TERMS {
        return Check::uncompared(Finding::Unknown, format!("the program passes the limit of {MOST_TERMS} terms"));
    }
    if !translation.is_complete {
        return without_translation("", verdict);
    }
    let polymorphic = test(translation, verdict, Recursion::MilnerMycroft, settings(System::M));
    let monomorphic = match translated(System::ForallB) {
        Ok((translation, verdict)) if translation.is_complete => {
            test(translation, verdict, Recursion::DamasMilner, settings(System::ForallB))
        }
        Ok((_, verdict)) => without_translation("in forall-b ", verdict),
        Err(_) => without_translation("in forall-b ", Verdict::Invalid),
    };
    let mut check = monomorphic.and(polymorphic);
    check.counts = Some(counts);
    check
}

/// The finding on a program that has no translation. Only an error may leave it without one.
fn without_translation(place: &str, verdict: Verdict) -> Check {
    let (finding, reason) = match verdict {
        Verdict::Typable => (Finding::Fails, "a construct of a typable program has no constant"),
        Verdict::Unknown => (Finding::Unknown, "the checker gave up"),
        Verdict::Untypable | Verdict::Invalid => (Finding::Holds, "a construct has no type"),
    };
    Check::uncompared(finding, format!("{place}{reason}, so there is no translation"))
}

/// Compares the three sides for one pair of systems. `verdict` is the checker's.
fn test(mut translation: Translation, verdict: Verdict, recursion: Recursion, settings: Settings) -> Check {
    let answer = direct::infer(&translation.program, recursion, settings.bound);
    translation.name_arguments();
    translation.make_self_contained();
    let Translation { program, checked_types, checked_schemes, checker_gave_up, .. } = translation;
    let reading = match read_back(&program) {
        Ok(reading) => reading,
        Err(errors) if errors.iter().any(|error| error.code == "too-deep") => {
            return Check::uncompared(Finding::Unknown, "the translation is too deep to read back".into());
        }
        Err(errors) => {
            let first = errors.iter().find(|error| !error.is_warning).map_or("", |error| &error.message);
            return Check::uncompared(Finding::Fails, format!("the translation does not read back: {first}"));
        }
    };
    let (ml, blue) = (Typed::directly(&program, answer), Typed::by_engine(&reading, settings));
    // OCaml's types need not be principal in ⊢M.
    let (verdict, mut schemes) =
        if checker_gave_up { (Verdict::Unknown, FxHashMap::default()) } else { (verdict, checked_schemes) };
    if verdict == Verdict::Untypable {
        forget_failed_groups(&program, &mut schemes);
    }
    let checker = Typed::new(&program, verdict, checked_types, schemes);
    Check::of(vec![compare(recursion, settings.system, [&ml, &blue, &checker])])
}

/// An ill-typed group has no typing. What each side still says of its other members is only its way to go on.
fn forget_failed_groups(program: &Program, schemes: &mut FxHashMap<Name, TypeRef>) {
    for group in &program.groups {
        let names = || group.bindings.iter().map(|binding| program.bindings[binding].name);
        if names().any(|name| !schemes.contains_key(&name)) {
            names().for_each(|name| _ = schemes.remove(&name));
        }
    }
}

/// The way through text tests the printer too.
fn read_back(program: &Program) -> Result<Reading, Vec<Diagnostic>> {
    let source = Source::new("<translation>", print(program, Alphabet::Ascii));
    Reading::of_blue(&source, Rules { closed: true, ..Rules::default() })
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

/// A scheme that two sides found is compared whatever their verdicts are. The checker gives none
/// for a definition that is hidden or that the translation has made up.
fn compare(recursion: Recursion, system: System, sides: [&Typed; 3]) -> Comparison {
    let [ml, blue, checker] = sides;
    let are_typable = ml.verdict == Verdict::Typable && blue.verdict == Verdict::Typable;
    let differs = |&position: &usize| {
        let scheme = |side: &Typed| side.definitions.get(position)?.1;
        let differ = |one: &Typed, other: &Typed| {
            scheme(one).zip(scheme(other)).is_some_and(|(left, right)| !one.same_scheme(left, other, right))
        };
        differ(ml, blue) || differ(checker, ml) || differ(checker, blue) || (are_typable && scheme(blue).is_none())
    };
    let differing = (0..ml.definitions.len()).find(differs);
    let has = |verdict: Verdict| sides.iter().any(|side| side.verdict == verdict);
    let is_contradiction = has(Verdict::Typable) && has(Verdict::Untypable);
    let finding = if differing.is_some() || is_contradiction || ml.definitions.len() != blue.definitions.len() {
        Finding::Fails
    } else if has(Verdict::Unknown) {
        Finding::Unknown
    } else {
        Finding::Holds
    };
    let ml_system = match recursion {
        Recursion::DamasMilner => "damas-milner",
        Recursion::MilnerMycroft => "milner-mycroft",
    };
    Comparison {
        finding,
        differing: differing.map(|position| ml.program.spelling(ml.definitions[position].0).to_owned()),
        ml: ml.side(ml_system, finding == Finding::Fails),
        blue: blue.side(system.name(), finding == Finding::Fails),
        checker: checker.side("checker", finding == Finding::Fails),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ocaml;
    use crate::report::{self, theorem};
    use crate::text::SyntaxError;

    /// Damas-Milner on `ml`, against `system` on a Blue program that need not be its translation, and
    /// against the checker on `checked`.
    fn compared_with(ml: &str, system: System, blue: &str, checked: &str) -> Check {
        let source = |text: &str| Source::new("test", text.into());
        let settings = Settings { detail: true, ..Settings::of(System::ForallB) };
        let explain = |source: &Source, _, error: &SyntaxError| report::syntax_error(source, error);
        let program = ocaml::Program {
            others: Default::default(),
            value_restriction: false,
            is_dialogue: false,
            wants_signature: false,
            explain,
        };
        let [(ml, _), (checked, verdict)] =
            [ml, checked].map(|text| program.translate(&source(text), settings).ok().unwrap());
        let blue = Reading::of_blue(&source(blue), Rules::default()).ok().unwrap();
        let ml = Typed::directly(&ml.program, direct::infer(&ml.program, Recursion::DamasMilner, None));
        let blue = Typed::by_engine(&blue, Settings::of(system));
        let checker = Typed::new(&checked.program, verdict, checked.checked_types, checked.checked_schemes);
        Check::of(vec![compare(Recursion::DamasMilner, system, [&ml, &blue, &checker])])
    }

    fn compared(ml: &str, system: System, blue: &str) -> Check {
        compared_with(ml, system, blue, ml)
    }

    #[test]
    fn the_checker_must_agree_too() {
        let cases =
            [("let f a b = a", Finding::Holds), ("let f a b = b", Finding::Fails), ("let f = 1 1", Finding::Fails)];
        for (checked, finding) in cases {
            let check = compared_with("let f x y = x", System::ForallB, "def f x y = x", checked);
            assert_eq!(check.finding, finding, "{checked}");
        }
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
    fn a_disagreement_shows_the_typings_and_exits_with_1() {
        let check = compared("let rec f x = f 1", System::M, "def f x = f 1");
        assert_eq!(check.finding.verdict().exit_code(), 1);
        assert_eq!(
            theorem::text(&Source::new("p.ml", String::new()), &check),
            "p.ml: fails (m: `f` differs)\n  damas-milner: typable\n    val f : int -> 'a\n  m: typable\n    val f : 'a -> 'b\n  \
             checker: typable\n    val f : int -> 'a\n"
        );
    }
}
