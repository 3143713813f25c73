//! Words for what the checker of π finds.

use blue_typesystems::notation::Constructor;
use blue_typesystems::pi::{Pi, Process, ProcessId, Sort, TypeError, Typing, Value, ValueId};
use blue_typesystems::subtyping::{Capability, Difference, Form, FormId, Forms, Refutation};
use blue_typesystems::text::{Span, Symbol};

use super::print::annotation;
use crate::calculus::last_error;
use crate::report::subtype::{self, Answer};
use crate::report::{Diagnostic, Line, Report, Verdict, count, quote};
use crate::text::{Language, nearest};

/// A message lists at most this many tags.
const MOST_TAGS: usize = 8;
/// A type in a message keeps this many characters.
const TYPE_LENGTH: usize = 120;

pub(crate) fn report(pi: &Pi, typing: &Typing) -> Report {
    let verdict = match typing.errors.first() {
        None => Verdict::Typable,
        Some(TypeError::TooLarge(_)) => Verdict::Unknown,
        Some(TypeError::Unguarded(_)) => Verdict::Invalid,
        Some(_) => Verdict::Untypable,
    };
    let program = &pi.program;
    let line = |&name| Line {
        name: program.spelling(name).into(),
        ty: annotation(program, name).into(),
        assumes: None,
        primitive: None,
    };
    let mut free: Vec<Line> = program.free.iter().filter(|_| verdict == Verdict::Typable).map(line).collect();
    free.sort_by(|one, other| one.name.cmp(&other.name));
    let explained =
        typing.errors.iter().zip(1..).map(|(it, number)| type_error(pi, &typing.forms, it).notes(last_error(number)));
    let mut diagnostics: Vec<_> = explained.collect();
    diagnostics.sort_by_key(Diagnostic::place);
    Report { verdict, free, ..Report::checked(Language::Pi, diagnostics) }
}

pub(crate) fn type_error(pi: &Pi, forms: &Forms, error: &TypeError) -> Diagnostic {
    let words = Words { pi, forms };
    match *error {
        TypeError::Mismatch(value, sides, ref why) => {
            words.mismatch(value, sides, why).notes(words.tag_not(value, why))
        }
        TypeError::WrongSort(value, ty, sort) => {
            let (needed, usage) = match sort {
                Sort::Channel => ("a channel", "only a channel can stand before `!` or `?`"),
                Sort::Variant => ("a variant", "`case` needs a tagged value"),
            };
            let note = match (sort, &forms[ty]) {
                (Sort::Variant, Form::Channel(..)) => Some("receive a message first, as in `p?(m). case m of […]`"),
                (Sort::Variant, Form::Apply(Constructor::BOOL, _)) => {
                    Some("a boolean is tested by `if v then P else Q`")
                }
                (_, Form::Apply(Constructor::TUPLE, _)) => Some("take a tuple apart first, as in `p?(x, y).` or `let`"),
                _ => None,
            };
            Diagnostic::error("type-mismatch", format!("expected {needed}, found `{}`", words.brief(ty)))
                .label(pi.spans[value], usage)
                .label(words.origin(value, ty), "its type is given here")
                .notes(note)
        }
        TypeError::Incapable(subject, ty, needed) => {
            let capability = if needed == Capability::Read { "input" } else { "output" };
            let message = format!("{} lacks the {capability} capability", words.noun(subject));
            Diagnostic::error("missing-capability", message)
                .label(pi.spans[subject], format!("it is used for {capability}, and has type `{}`", words.brief(ty)))
                .label(forms.place(ty), "that type is given here")
                .note(CAPABILITIES)
        }
        TypeError::UnknownTag(place, tag, ty) => {
            let tags = if let Form::Variant(tags) = &forms[ty] { &tags[..] } else { &[] };
            let similar = nearest(pi.program.text(tag), tags.iter().map(|other| pi.program.text(other.0)));
            Diagnostic::error(
                "missing-tag",
                format!("the tag {} is missing from `{}`", words.tag(tag), words.brief(ty)),
            )
            .label(place, "")
            .label(forms.place(ty), "the expected type is given here")
            .suggest(similar.as_deref())
        }
        TypeError::Unhandled(case, ref missing, ty) => words.unhandled(case, missing, ty),
        TypeError::Arity(ref pattern, ty) => {
            let (length, found) = (pattern.names.len(), words.brief(ty));
            Diagnostic::error("type-mismatch", format!("expected a tuple of {length}, found `{found}`"))
                .label(pattern.span, format!("this binds {}", count(length, "name")))
                .label(forms.place(ty), "the type of the value is given here")
        }
        TypeError::NoChannel(name, ty) => {
            let found = words.brief(ty);
            Diagnostic::error("type-mismatch", format!("expected a channel type, found `{found}`"))
                .label(pi.program.names[name].span, "`new` makes a channel")
                .note(format!("a channel that carries `{found}` has type `b({found})`"))
        }
        TypeError::Wrong(place) => Diagnostic::error("wrong-process", "`wrong` has no typing rule")
            .label(place, "this stands for an error at run time"),
        TypeError::Unguarded(place) => Diagnostic::error("empty-recursion", "this recursive type has no values")
            .label(place, "")
            .note("the variable must stand under a channel type or a tag, as in `mu 'a. [nil: (), cons: (int, 'a)]`"),
        TypeError::TooLarge(limit) => subtype::too_large(limit),
    }
}

const TAG_NOT: &str = "`not(v)` is a negation; the tag is written in backquotes, as in `` `not`(v) ``";

const CAPABILITIES: &str = "`r(t)` allows only input, `w(t)` only output, and `b(t)` both";

struct Words<'a> {
    pi: &'a Pi,
    forms: &'a Forms,
}

impl Words<'_> {
    /// A negation stands where the tag `not` would do.
    fn tag_not(&self, value: ValueId, why: &Refutation) -> Option<&'static str> {
        let (Value::Not(_), Form::Variant(tags)) = (&self.pi.values[value], &self.forms[why.sup]) else { return None };
        tags.iter().any(|tag| self.pi.program.text(tag.0) == "not").then_some(TAG_NOT)
    }

    fn mismatch(&self, value: ValueId, sides: [FormId; 2], why: &Refutation) -> Diagnostic {
        let Answer { types, divergence } =
            Answer::new(&self.pi.program, self.forms, Language::Pi, sides, Some(why.clone()));
        let [found, expected] = types.map(shortened);
        let message = format!("expected `{expected}`, found `{found}`");
        let diagnostic = match why.difference {
            Difference::MissingCapability(_) => Diagnostic::error("missing-capability", message),
            Difference::ExtraTag(_) => Diagnostic::error("missing-tag", message),
            _ => Diagnostic::error("type-mismatch", message),
        };
        let says_more = !why.path.is_empty() || why.difference != Difference::Sorts;
        let is_invariant = !why.path.is_empty() && matches!(self.forms[sides[1]], Form::Channel(Capability::Both, _));
        diagnostic
            .label(self.pi.spans[value], format!("this has type `{found}`"))
            .label(self.origin(value, sides[0]), "its type is given here")
            .label(self.forms.place(sides[1]), "the expected type is given here")
            .notes(divergence.filter(|_| says_more).map(|divergence| divergence.sentence()))
            .notes(is_invariant.then_some("`b(t)` needs exactly `t`; `r(t)` and `w(t)` each allow more"))
    }

    fn unhandled(&self, case: ProcessId, missing: &[Symbol], ty: FormId) -> Diagnostic {
        let (pi, program) = (self.pi, &self.pi.program);
        let (mut place, mut written) = (pi.extents[case].span, Vec::new());
        if let Process::Case(value, branches) = &pi.processes[case] {
            place.end = pi.spans[*value].end;
            written.extend(branches.iter().map(|branch| program.text(branch.tag)));
        }
        let mut tags: Vec<String> = missing.iter().take(MOST_TAGS).map(|&tag| self.tag(tag)).collect();
        tags.extend((missing.len() > MOST_TAGS).then(|| format!("and {} more", missing.len() - MOST_TAGS)));
        let noun = if missing.len() == 1 { "tag" } else { "tags" };
        let similar = missing.first().and_then(|&tag| Some((nearest(program.text(tag), written)?, self.tag(tag))));
        Diagnostic::error("missing-tag", format!("this `case` has no branch for the {noun} {}", tags.join(", ")))
            .label(place, format!("the value has type `{}`", self.brief(ty)))
            .label(self.forms.place(ty).filter(|&given| !place.contains(given)), "that type is given here")
            .notes(
                similar.map(|(branch, tag)| format!("there is a branch for {}; did you mean {tag}?", quote(&branch))),
            )
    }

    /// Where the type of a value was written, unless that is the value itself.
    fn origin(&self, value: ValueId, ty: FormId) -> Option<Span> {
        self.forms.place(ty).filter(|&place| place != self.pi.spans[value])
    }

    fn noun(&self, value: ValueId) -> String {
        if let Value::Name(name) = self.pi.values[value] { quote(self.pi.program.spelling(name)) } else { "it".into() }
    }

    fn tag(&self, tag: Symbol) -> String {
        quote(self.pi.program.text(tag))
    }

    fn brief(&self, ty: FormId) -> String {
        shortened(subtype::brief(&self.pi.program, self.forms, Language::Pi, ty))
    }
}

/// A message also points at where its types are given, so it can cut them.
fn shortened(mut ty: String) -> String {
    if let Some((end, _)) = ty.char_indices().nth(TYPE_LENGTH) {
        ty.replace_range(end.., "…");
    }
    ty
}
