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

/// A command runs this often, or until it has taken `PATIENCE` seconds.
const RUNS: usize = 15;
const PATIENCE: f64 = 4.0;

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
        let file = write(family, size)?;
        let (cost, larger) = (measure(family.command, &file)?, measure(family.command, &write(family, larger_size)?)?);
        let growth = format!("×{:.1} | ×{:.1}", larger.seconds / cost.seconds, larger.mebibytes / cost.mebibytes);
        println!("| {} | `{}` | {size} | {} | {larger_size} | {growth} |", family.name, family.command, cells(cost));
        if family.extension == "ml" {
            let (plain, ocaml) = (measure("blue infer --system forall-b", &file)?, measure(OCAML, &file)?);
            let ratios = [ocaml.seconds / cost.seconds, ocaml.mebibytes / cost.mebibytes, cost.seconds / plain.seconds];
            against_ocaml.push(format!(
                "| {} | {size} | {} | {:.0} | {:.1} | {:.2} |",
                family.name,
                cells(ocaml),
                ratios[0],
                ratios[1],
                ratios[2]
            ));
        }
    }
    if !against_ocaml.is_empty() {
        println!(
            "\n| family | size | `ocamlc` time | `ocamlc` memory | times faster | times less memory | time of `m` ÷ `forall-b` |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|\n{}", against_ocaml.join("\n"));
    }
    Ok(())
}

fn cells(cost: Cost) -> String {
    format!("{:.1} ms | {:.0} MiB", cost.seconds * 1000.0, cost.mebibytes)
}

/// The least wall-clock time of several runs, and the peak resident memory of one more.
fn measure(command: &str, file: &Path) -> Result<Cost> {
    let words: Vec<&str> =
        command.split(' ').map(|word| if word == "blue" { env!("CARGO_BIN_EXE_blue") } else { word }).collect();
    let memory = file.with_extension("memory");
    // `ocamlc` overflows the usual stack on the larger programs.
    let script = r#"ulimit -s hard; exec time --format %M --output "$0" "$@""#;
    let mut watched = Command::new("bash");
    run(watched.args(["-c", script]).arg(&memory).args(&words).arg(file))?;
    let mebibytes = fs::read_to_string(&memory)?.trim().parse::<f64>()? / 1024.0;

    // A shell in between would cost more than the smallest programs do.
    let mut timed = Command::new(words[0]);
    timed.args(&words[1..]).arg(file).env("OCAMLRUNPARAM", "l=1G");
    let (mut least, mut total) = (f64::INFINITY, 0.0);
    for _ in 0..RUNS {
        let seconds = run(&mut timed)?;
        (least, total) = (least.min(seconds), total + seconds);
        if total > PATIENCE {
            break;
        }
    }
    Ok(Cost { seconds: least, mebibytes })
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
