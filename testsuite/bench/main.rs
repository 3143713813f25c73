//! Times whole processes side by side on generated programs, and prints two Markdown tables.
//!
//! `cargo bench --bench scale -- NAME…` picks families, and `BLUE_PROGRAMS=FOLDER` keeps the
//! programs there. `cargo test --bench scale` runs them at a hundredth of their size, as a check
//! that they work.

mod families;
mod ml;
mod objects;
mod pi;
mod prototypes;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use families::{FAMILIES, Family};

/// The commands of a family take turns this often, or until they have taken `PATIENCE` seconds.
const ROUNDS: usize = 100;
const PATIENCE: f64 = 15.0;

const OCAML: &str = "ocamlc -w -a -i";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    mebibytes: f64,
}

fn main() -> Result<()> {
    let (flags, names): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|arg| arg.starts_with('-'));
    let divisor = if flags.iter().any(|flag| flag == "--bench") { 1 } else { 100 };
    let wanted = |family: &&Family| names.is_empty() || names.iter().any(|it| family.name.contains(it));
    let families: Vec<_> = FAMILIES.iter().filter(wanted).collect();
    if families.is_empty() {
        let known: Vec<_> = FAMILIES.iter().map(|family| family.name).collect();
        return Err(format!("no such family; there are: {}", known.join(", ")).into());
    }
    let scratch = tempfile::tempdir()?;
    let folder = std::env::var_os("BLUE_PROGRAMS").map_or(scratch.path().to_owned(), PathBuf::from);
    let write = |family: &Family, size: usize| -> Result<PathBuf> {
        let file = folder.join(format!("{}_{size}.{}", family.name.replace('-', "_"), family.extension));
        fs::write(&file, (family.generate)(size))?;
        Ok(file)
    };

    let mut against_ocaml = Vec::new();
    println!("| family | command | size | time | peak memory | larger size | time growth | memory growth |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for family in families {
        let [size, larger_size] = family.sizes.map(|size| size.div_ceil(divisor));
        let (file, larger_file) = (write(family, size)?, write(family, larger_size)?);
        let mut commands = vec![(family.command, &*file), (family.command, &*larger_file)];
        if family.extension == "ml" {
            commands.extend([("blue infer --system forall-b", &*file), (OCAML, &*file)]);
        }
        let costs = measure(&commands, ROUNDS.div_ceil(divisor))?;
        let (cost, larger) = (costs[0], costs[1]);
        let growth = format!("×{:.1} | ×{:.1}", larger.seconds / cost.seconds, larger.mebibytes / cost.mebibytes);
        println!("| {} | `{}` | {size} | {} | {larger_size} | {growth} |", family.name, family.command, cells(cost));
        if let [_, _, plain, ocaml] = costs[..] {
            let ratios = [ocaml.seconds / cost.seconds, ocaml.mebibytes / cost.mebibytes, cost.seconds / plain.seconds];
            against_ocaml.push(format!(
                "| {} | {size} | {} | {:.0} | {} | {:.1} | {:.2} |",
                family.name,
                cells(ocaml),
                ratios[0],
                family.aim.map_or_else(String::new, |aim| aim.to_string()),
                ratios[1],
                ratios[2]
            ));
        }
    }
    if !against_ocaml.is_empty() {
        println!(
            "\n| family | size | `ocamlc` time | `ocamlc` memory | times faster | aim | times less memory | time of `m` ÷ `forall-b` |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|--:|\n{}", against_ocaml.join("\n"));
    }
    Ok(())
}

fn cells(cost: Cost) -> String {
    format!("{:.1} ms | {:.0} MiB", cost.seconds * 1000.0, cost.mebibytes)
}

/// The least wall-clock time of each command on its file. They take turns, so that a slow spell of the
/// machine spoils no ratio.
fn measure(commands: &[(&str, &Path)], rounds: usize) -> Result<Vec<Cost>> {
    let first = |&(command, file): &(&str, &Path)| Ok(Cost { seconds: f64::INFINITY, mebibytes: peak(command, file)? });
    let mut costs = commands.iter().map(first).collect::<Result<Vec<Cost>>>()?;
    let start = Instant::now();
    for _ in (0..rounds).take_while(|_| start.elapsed().as_secs_f64() < PATIENCE) {
        for (&(command, file), cost) in commands.iter().zip(&mut costs) {
            // A shell in between would cost more than the smallest programs do.
            let words = words(command);
            let seconds = run(Command::new(words[0]).args(&words[1..]).arg(file).env("OCAMLRUNPARAM", "l=1G"))?;
            cost.seconds = cost.seconds.min(seconds);
        }
    }
    Ok(costs)
}

/// The peak resident memory of a run, in MiB.
fn peak(command: &str, file: &Path) -> Result<f64> {
    let memory = file.with_extension("memory");
    // `ocamlc` overflows the usual stack on the larger programs.
    let script = r#"ulimit -s hard; exec time --format %M --output "$0" "$@""#;
    run(Command::new("bash").args(["-c", script]).arg(&memory).args(words(command)).arg(file))?;
    Ok(fs::read_to_string(&memory)?.trim().parse::<f64>()? / 1024.0)
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').map(|word| if word == "blue" { env!("CARGO_BIN_EXE_blue") } else { word }).collect()
}

fn run(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    let output = command.stdout(Stdio::null()).output().map_err(|error| format!("{command:?}: {error}"))?;
    let seconds = start.elapsed().as_secs_f64();
    if !output.status.success() {
        String::from_utf8_lossy(&output.stderr).lines().take(20).for_each(|line| eprintln!("{line}"));
        return Err(format!("{command:?} failed: {}", output.status).into());
    }
    Ok(seconds)
}
