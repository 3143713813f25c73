//! The JSON form of a certificate, which `docs/certificates.md` describes.

use blue_typesystems::evidence::derivation::{Ty, Type};
use blue_typesystems::evidence::refutation::{Contradiction, Refutation, Step};
use blue_typesystems::evidence::solution::{Solution, Substitution};
use blue_typesystems::{Settings, System};
use serde::Deserialize;

use super::{Certificate, Claim, source};
use crate::blue::derivation::file::{Header, Numbered, Parallel, in_sequence, list, push_visible};

/// A file of version 1 is a derivation.
const VERSION: u64 = 2;

#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    Untypable,
    Unsolvable,
    Solvable,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u64,
    verdict: Verdict,
    system: Option<String>,
    parallel: Option<Parallel>,
    rectypes: Option<bool>,
    input: String,
    steps: Option<Vec<Numbered<Step>>>,
    contradiction: Option<Contradiction>,
    types: Option<Vec<Numbered<Type>>>,
    unifier: Option<Vec<(String, Ty)>>,
    substitutions: Option<Vec<Substitution>>,
}

/// A line for each step, type, variable and substitution.
pub(crate) fn write(certificate: &Certificate) -> String {
    let mut out = format!(r#"{{"version":{VERSION},"verdict":"{}""#, certificate.claim.verdict());
    if let Claim::Untypable(Settings { system, asymmetric_parallel, recursive_types, .. }, _) = certificate.claim {
        let (system, parallel) = (system.name(), if asymmetric_parallel { "asymmetric" } else { "symmetric" });
        out += &format!(r#","system":"{system}","parallel":"{parallel}","rectypes":{recursive_types}"#);
    }
    out += ",\n\"input\":";
    push_visible(&certificate.input.text, &mut out);
    match &certificate.claim {
        Claim::Untypable(_, refutation) | Claim::Unsolvable(refutation) => {
            list("steps", refutation.steps.iter().enumerate().map(|(id, entry)| Numbered { id, entry }), &mut out);
            out += ",\n\"contradiction\":";
            push_visible(&refutation.contradiction, &mut out);
        }
        Claim::Solvable(solution) => {
            list("types", solution.types.iter().enumerate().map(|(id, entry)| Numbered { id, entry }), &mut out);
            list("unifier", solution.unifier.iter(), &mut out);
            list("substitutions", solution.substitutions.iter(), &mut out);
        }
    }
    out + "}\n"
}

/// Whether a text has the version of these certificates.
pub(crate) fn is_certificate(text: &str) -> bool {
    serde_json::from_str(text).is_ok_and(|header: Header| header.version == VERSION)
}

/// The error says what is wrong with the text.
pub(crate) fn read(text: &str) -> Result<Certificate, String> {
    let file: File = serde_json::from_str(text).map_err(|error| format!("as a file of version {VERSION}: {error}"))?;
    let rules = (file.system, file.parallel, file.rectypes);
    let refutation = |steps, contradiction| in_sequence(steps, "step").map(|steps| Refutation { steps, contradiction });
    let claim =
        match (file.verdict, rules, (file.steps, file.contradiction), (file.types, file.unifier, file.substitutions)) {
            (
                Verdict::Untypable,
                (Some(system), Some(parallel), Some(rectypes)),
                (Some(steps), Some(end)),
                (None, None, None),
            ) => Claim::Untypable(settings(&system, parallel, rectypes)?, refutation(steps, end)?),
            (Verdict::Unsolvable, (None, None, None), (Some(steps), Some(end)), (None, None, None)) => {
                Claim::Unsolvable(refutation(steps, end)?)
            }
            (
                Verdict::Solvable,
                (None, None, None),
                (None, None),
                (Some(types), Some(unifier), Some(substitutions)),
            ) => Claim::Solvable(Solution { types: in_sequence(types, "type")?, unifier, substitutions }),
            (verdict, ..) => {
                return Err(format!("besides `version`, `verdict` and `input`, it must have just {}", keys(verdict)));
            }
        };
    Ok(Certificate { input: source(file.input), claim })
}

fn keys(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Untypable => "`system`, `parallel`, `rectypes`, `steps` and `contradiction`",
        Verdict::Unsolvable => "`steps` and `contradiction`",
        Verdict::Solvable => "`types`, `unifier` and `substitutions`",
    }
}

fn settings(system: &str, parallel: Parallel, recursive_types: bool) -> Result<Settings, &'static str> {
    let system = System::ALL.into_iter().find(|it| it.name() == system);
    let system = system.ok_or("its system is none of `b`, `forall-b`, `d` and `m`")?;
    if recursive_types && !system.is_decidable() {
        return Err("only `b` and `forall-b` have recursive types");
    }
    Ok(Settings { asymmetric_parallel: parallel == Parallel::Asymmetric, recursive_types, ..Settings::of(system) })
}
