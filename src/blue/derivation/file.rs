//! The JSON form of a derivation, which `docs/derivations.md` describes.

use blue_typesystems::System;
use blue_typesystems::evidence::derivation::{Assumption, Derivation, Step, Type};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

const VERSION: u64 = 1;

/// Read first, as another version may have any other fields.
#[derive(Deserialize)]
pub(crate) struct Header {
    pub version: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u64,
    system: String,
    parallel: Parallel,
    rectypes: bool,
    #[serde(default)]
    weak: bool,
    types: Vec<Numbered<Type>>,
    context: Vec<Assumption>,
    steps: Vec<Numbered<Step>>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Parallel {
    Symmetric,
    Asymmetric,
}

/// An entry with its index, so that a reader need not count.
#[derive(Serialize, Deserialize)]
pub(crate) struct Numbered<T> {
    pub id: usize,
    #[serde(flatten)]
    pub entry: T,
}

/// A line for each type, assumption and step.
pub(crate) fn write(derivation: &Derivation) -> String {
    let (system, rectypes) = (derivation.system.name(), derivation.recursive_types);
    let parallel = if derivation.asymmetric_parallel { "asymmetric" } else { "symmetric" };
    let mut out = format!(r#"{{"version":{VERSION},"system":"{system}","parallel":"{parallel}","rectypes":{rectypes}"#);
    out.extend(derivation.weak_references.then_some(r#","weak":true"#));
    list("types", derivation.types.iter().enumerate().map(|(id, entry)| Numbered { id, entry }), &mut out);
    list("context", derivation.context.iter(), &mut out);
    list("steps", derivation.steps.iter().enumerate().map(|(id, entry)| Numbered { id, entry }), &mut out);
    out + "}\n"
}

pub(crate) fn list(key: &str, entries: impl Iterator<Item = impl Serialize>, out: &mut String) {
    out.extend([",\n\"", key, "\":["]);
    for (index, entry) in entries.enumerate() {
        out.push_str(if index == 0 { "\n  " } else { ",\n  " });
        push_visible(&entry, out);
    }
    out.push(']');
}

/// Writes JSON that is safe for a terminal.
pub(crate) fn push_visible(entry: &impl Serialize, out: &mut String) {
    for character in serde_json::to_string(entry).unwrap_or_default().chars() {
        if crate::report::visible(character) == character {
            out.push(character);
        } else {
            out.push_str(&format!("\\u{:04x}", u32::from(character)));
        }
    }
}

/// The texts of the derivations in a stream: at least one. What is no JSON is the last.
pub(crate) fn split(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
        let end = if let Some(Ok(_)) = values.next() { values.byte_offset() } else { text.len() };
        rest = Some(text[end..].trim_ascii_start()).filter(|rest| !rest.is_empty());
        Some(&text[..end])
    })
}

/// The error says what is wrong with the text.
pub(crate) fn read(text: &str) -> Result<Derivation, String> {
    let Header { version } = serde_json::from_str(text).map_err(|error| error.to_string())?;
    if version != VERSION {
        return Err(format!("its format is version {version}, and this `blue` reads versions 1 and 2"));
    }
    let file: File = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let system = System::ALL.into_iter().find(|system| system.name() == file.system);
    Ok(Derivation {
        system: system.ok_or("its system is none of `b`, `forall-b`, `d` and `m`")?,
        asymmetric_parallel: file.parallel == Parallel::Asymmetric,
        recursive_types: file.rectypes,
        weak_references: file.weak,
        types: in_sequence(file.types, "type")?,
        context: file.context,
        steps: in_sequence(file.steps, "step")?,
    })
}

pub(crate) fn in_sequence<T>(entries: Vec<Numbered<T>>, noun: &str) -> Result<Vec<T>, String> {
    let checked = |(index, Numbered { id, entry })| {
        if id == index { Ok(entry) } else { Err(format!("the {noun} at position {index} has the id {id}")) }
    };
    entries.into_iter().enumerate().map(checked).collect()
}
