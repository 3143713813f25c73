//! Times whole processes on generated programs at two sizes, and prints a Markdown table.
//!
//! `cargo bench --bench scale -- NAME…` picks families. `cargo test --bench scale` runs them at a
//! hundredth of their size, as a check that they work.

mod families;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use families::{FAMILIES, Family};

const RUNS: usize = 3;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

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

    println!("| family | command | size | time | peak memory | time growth | memory growth |");
    println!("|---|---|--:|--:|--:|--:|--:|");
    for family in families {
        print_rows(family, family.size / divisor)?;
    }
    Ok(())
}

fn print_rows(family: &Family, smaller: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join(format!("program.{}", family.extension));
    for command in family.commands {
        let mut previous: Option<Cost> = None;
        for size in [smaller, 10 * smaller] {
            fs::write(&file, (family.generate)(size))?;
            let cost = measure(command, &file)?;
            let growth = previous.map_or("|".to_owned(), |small| {
                let time = cost.seconds / small.seconds;
                format!("×{time:.1} | ×{:.1}", cost.mebibytes / small.mebibytes)
            });
            println!(
                "| {} | `{command}` | {size} | {:.3} s | {:.0} MiB | {growth} |",
                family.name, cost.seconds, cost.mebibytes
            );
            previous = Some(cost);
        }
    }
    Ok(())
}

/// The least wall-clock time and the greatest resident memory of `RUNS` runs.
fn measure(command: &str, file: &Path) -> Result<Cost> {
    let memory = file.with_extension("memory");
    let words = command.split(' ').map(|word| match word {
        "blue" => env!("CARGO_BIN_EXE_blue"),
        _ => word,
    });
    let mut timed = Command::new("time");
    timed.args(["--format", "%M", "--output"]).arg(&memory);
    timed.args(words).arg(file).stdout(Stdio::null());

    let mut cost = Cost { seconds: f64::INFINITY, mebibytes: 0.0 };
    for _ in 0..RUNS {
        let start = Instant::now();
        let output = timed.output().map_err(|error| format!("GNU time is needed: {error}"))?;
        cost.seconds = cost.seconds.min(start.elapsed().as_secs_f64());
        if !output.status.success() {
            let stderr = String::from_utf8_lossy(&output.stderr);
            stderr.lines().take(20).for_each(|line| eprintln!("{line}"));
            return Err(format!("`{command}` failed: {}", output.status).into());
        }
        let kibibytes: f64 = fs::read_to_string(&memory)?.trim().parse()?;
        cost.mebibytes = cost.mebibytes.max(kibibytes / 1024.0);
    }
    Ok(cost)
}
