//! The report writes `(λxy)x` for `(λx y)x`. Here `xy` is one name, so such a binder gets a warning.

use blue_typesystems::blue::term::{Name, NameKind, Program, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::lexer::letters;
use crate::text::{SyntaxError, SyntaxErrorKind};

/// A longer name is a word.
const MOST_LETTERS: usize = 4;

/// A warning for each binder that is unused, while one of its letters is free in its scope.
pub(super) fn warnings(program: &Program) -> Vec<SyntaxError> {
    let is_free_letter = |name: Name| {
        let info = program.names[name];
        info.kind == NameKind::Free && info.annotation.is_none() && letters(program.spelling(name)).len() == 1
    };
    if !program.free.iter().any(|&name| is_free_letter(name)) {
        return Vec::new();
    }
    let uses = program.terms.iter().zip(&program.spans).filter_map(|(term, &span)| match *term {
        Term::Name(name) => Some((name, span)),
        _ => None,
    });
    let (mut used, mut places) = (FxHashSet::default(), FxHashMap::<&str, Vec<u32>>::default());
    for (name, span) in uses.chain(program.bindings.iter().map(|binding| (binding.name, binding.span))) {
        used.insert(name);
        if is_free_letter(name) {
            places.entry(program.spelling(name)).or_default().push(span.start);
        }
    }
    places.values_mut().for_each(|starts| starts.sort_unstable());

    let mut warnings = Vec::new();
    for (term, scope) in program.terms.iter().zip(&program.spans) {
        let (Term::Lambda(name, _) | Term::New(name, _)) = *term else { continue };
        if used.contains(&name) {
            continue;
        }
        let letters = letters(program.spelling(name));
        let is_free_here = |letter: &&str| {
            let starts = places.get(letter).map_or(&[][..], Vec::as_slice);
            starts.get(starts.partition_point(|&start| start < scope.start)).is_some_and(|&start| start < scope.end)
        };
        if (2..=MOST_LETTERS).contains(&letters.len()) && letters.iter().any(is_free_here) {
            let kind =
                SyntaxErrorKind::JoinedBinders { apart: letters.join(" "), is_new: matches!(term, Term::New(..)) };
            warnings.push(*kind.at(program.names[name].span));
        }
    }
    warnings
}
