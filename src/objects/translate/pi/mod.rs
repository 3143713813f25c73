//! The object calculi in π: section 12 of the functional paper, and Tables 4 and 5 of the imperative one.
//!
//! A term becomes a process that sends its result on a channel, its *location*. An object is a
//! channel, on which a *manager* serves requests to select, update and clone.

mod managers;
mod naive;
mod terms;
mod text;
mod types;

use blue_typesystems::objects::{Objects, Typing};
use blue_typesystems::subtyping::FormId;

use self::terms::Translator;
use self::text::{Fresh, Text};
pub(crate) use self::text::{Limit, MOST_BYTES};
use self::types::{Type, Types};
use crate::calculus::Encoding;
use crate::pi::print::word;

/// The theorems on types are tested at this many types of a program, besides its own.
const MOST_PROBES: usize = 8;

/// A program of π, in parts.
pub(crate) struct Translation {
    /// Its `type` and `val` items. The last is that of the location.
    pub items: String,
    pub location: String,
    pub process: String,
    /// Types of the source, each with a `val` item that declares a location for it.
    pub probes: Vec<(FormId, String)>,
}

impl Translation {
    pub fn text(&self) -> String {
        if self.process.is_empty() { self.items.clone() } else { format!("{};;\n{}\n", self.items, self.process) }
    }
}

/// Translates a program, well typed or not, whose written types are well formed.
pub(crate) fn translate(objects: &Objects, typing: &Typing, encoding: Encoding) -> Result<Translation, Limit> {
    let (program, root) = (&objects.program, objects.root());
    let mut translator = Translator::new(objects, typing, encoding);
    let location = translator.fresh.name("p");
    if objects.has_term() {
        translator.term(root, &location)?;
    }
    let Translator { mut types, mut fresh, definitions, out, .. } = translator;

    let mut vals = String::new();
    for &name in &program.free {
        let ty = types.of(typing.names[name]);
        vals += &format!("val {} : {}\n", word(program.spelling(name)), types.value(ty));
    }
    if !objects.has_term() {
        return Ok(Translation { items: types.items()? + &vals, location, process: String::new(), probes: Vec::new() });
    }
    let ty = types.of(typing.terms[root]);
    let remark = match (encoding, &typing.outcome) {
        (Encoding::Naive, _) => "This encoding is untyped, and only for running",
        (_, Ok(_)) => "The program is well typed, and so is this process",
        _ if typing.lacks_annotation() => "A self of the program has no type, so this process is ill typed",
        (_, Err(_)) => "The program is ill typed, and so is this process",
    };
    vals += &format!("val {location} : {}\n", types.location(ty));
    let items = format!("# {remark}. Its result is sent on {location}.\n{}{vals}", types.items()?);
    let process = definitions.finish() + &out.finish();
    if items.len() + process.len() > MOST_BYTES {
        return Err(Limit::Size);
    }
    let probe = |(form, ty): (FormId, Type)| (form, format!("val {} : {}\n", fresh.name("p"), types.location(ty)));
    let probes = types.met().into_iter().take(MOST_PROBES).map(probe).collect();
    Ok(Translation { items, location, process, probes })
}
