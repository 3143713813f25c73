//! Calls the `blue` command in process, and reads what it writes.

use crate::printed;
use crate::types::{Answer, PROCESS};
use serde_json::Value;

/// A value of `--system`.
#[derive(Clone, Copy, PartialEq)]
pub enum System {
    B,
    ForallB,
    D,
    M,
}

impl System {
    /// The four systems, weakest first.
    pub const ALL: [System; 4] = [System::B, System::ForallB, System::D, System::M];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            System::B => "b",
            System::ForallB => "forall-b",
            System::D => "d",
            System::M => "m",
        }
    }
}

/// The exit code and standard output of `blue` with these arguments. Exit code 2 is an error, as
/// the tests give only valid input.
pub fn run(arguments: &[&str]) -> Result<(u8, String), String> {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let command = ["blue"].iter().chain(arguments);
    let code = blue::run(command, &mut std::io::empty(), &mut output, &mut errors);
    let output = String::from_utf8(output).map_err(|error| error.to_string())?;
    if code == 2 {
        let errors = String::from_utf8_lossy(&errors);
        return Err(format!("blue refuses {arguments:?}:\n{output}{errors}"));
    }
    Ok((code, output))
}

/// What `blue infer` says of one program. A line is a name and its printed scheme.
pub struct Report {
    pub answer: Answer,
    pub free: Vec<(String, String)>,
    pub bindings: Vec<(String, String)>,
    /// The printed type of the process. It is empty unless the program is typable.
    pub process: String,
}

/// Runs `blue infer` on `source`.
pub fn infer(source: &str, system: System) -> Result<Report, String> {
    let system = system.name();
    let arguments = ["infer", "--system", system, "--format", "json", "-e", source];
    let (code, output) = run(&arguments)?;
    let json: Value = serde_json::from_str(&output).map_err(|it| format!("{it}: {output}"))?;
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let lines = |key: &str| -> Vec<_> {
        let entries = json[key].as_array().into_iter().flatten();
        let line = |entry: &Value| (text(&entry["name"]), text(&entry["type"]));
        entries.map(line).collect()
    };
    let (free, bindings, process) = (lines("free"), lines("bindings"), text(&json["type"]));
    let answer = match (code, json["verdict"].as_str()) {
        (0, Some("typable")) => {
            let named = free.iter().chain(&bindings);
            let named = named.map(|(name, scheme)| (name.as_str(), scheme.as_str()));
            Answer::Typable(printed::typing(named.chain([(PROCESS, &*process)]))?)
        }
        (1, Some("untypable")) => Answer::Untypable,
        (3, Some("unknown")) => Answer::Unknown,
        _ => return Err(format!("exit code {code} does not go with {output}")),
    };
    Ok(Report { answer, free, bindings, process })
}
