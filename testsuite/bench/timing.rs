//! Times whole processes side by side.

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The commands take turns this often, or until they have taken `PATIENCE` seconds.
pub const ROUNDS: usize = 100;
const PATIENCE: f64 = 15.0;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
}

pub fn cells(cost: Cost) -> String {
    format!("{:.1} ms | {:.0} MiB", cost.seconds * 1000.0, cost.mebibytes)
}

/// A command, its files, and the exit code that it must give.
pub type Job<'a> = (&'a str, &'a [PathBuf], i32);

/// The least wall-clock time of each job. They take turns, so that a slow spell of the machine spoils no ratio.
pub fn measure(commands: &[Job], rounds: usize) -> Result<Vec<Cost>> {
    let first = |&job: &Job| Ok(Cost { seconds: f64::INFINITY, mebibytes: peak(job)? });
    let mut costs = commands.iter().map(first).collect::<Result<Vec<Cost>>>()?;
    let start = Instant::now();
    for _ in (0..rounds).take_while(|_| start.elapsed().as_secs_f64() < PATIENCE) {
        for (&(command, files, code), cost) in commands.iter().zip(&mut costs) {
            // A shell in between would cost more than the smallest programs do.
            let words = words(command);
            let seconds = run(Command::new(words[0]).args(&words[1..]).args(files).env("OCAMLRUNPARAM", "l=1G"), code)?;
            cost.seconds = cost.seconds.min(seconds);
        }
    }
    Ok(costs)
}

/// The peak resident memory of a run, in MiB.
fn peak((command, files, code): Job) -> Result<f64> {
    let memory = tempfile::NamedTempFile::new()?.into_temp_path();
    // `ocamlc` overflows the usual stack on the larger programs.
    let script = r#"ulimit -s hard; exec time --quiet --format %M --output "$0" "$@""#;
    run(Command::new("bash").args(["-c", script]).arg(&memory).args(words(command)).args(files), code)?;
    Ok(fs::read_to_string(&memory)?.trim().parse::<f64>()? / 1024.0)
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').map(|word| if word == "blue" { env!("CARGO_BIN_EXE_blue") } else { word }).collect()
}

fn run(command: &mut Command, code: i32) -> Result<f64> {
    let start = Instant::now();
    let output = command.stdout(Stdio::null()).output().map_err(|error| format!("{command:?}: {error}"))?;
    let seconds = start.elapsed().as_secs_f64();
    if output.status.code() != Some(code) {
        String::from_utf8_lossy(&output.stderr).lines().take(20).for_each(|line| eprintln!("{line}"));
        return Err(format!("{command:?} failed: {}", output.status).into());
    }
    Ok(seconds)
}
