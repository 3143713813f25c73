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
mod timing;

use std::fs;
use std::path::PathBuf;

use families::{FAMILIES, Family};
use timing::{ROUNDS, Result, cells, measure};

const OCAML: &str = "ocamlc -w -a -i";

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
    let write = |family: &Family, size: usize| -> Result<Vec<PathBuf>> {
        let file = folder.join(format!("{}_{size}.{}", family.name.replace('-', "_"), family.extension));
        fs::write(&file, (family.generate)(size))?;
        Ok(vec![file])
    };

    let mut against_ocaml = Vec::new();
    println!("| family | command | size | time | peak memory | larger size | time growth | memory growth |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for family in families {
        let [size, larger_size] = family.sizes.map(|size| size.div_ceil(divisor));
        let (file, larger_file) = (write(family, size)?, write(family, larger_size)?);
        let mut commands = vec![(family.command, &*file, 0), (family.command, &*larger_file, 0)];
        if family.extension == "ml" {
            commands.extend([("blue infer --system forall-b", &*file, 0), (OCAML, &*file, 0)]);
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
