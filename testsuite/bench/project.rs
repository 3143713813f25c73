//! Times `blue check`: on a real library beside `ocamlc`, and on generated projects of growing size.
//!
//! `cargo bench --bench project -- DIRECTORY…` takes the libraries, each a directory of sources that needs
//! no other. The default is Debian's `re`. `cargo test --bench project` runs only the generated projects, at a
//! hundredth of their size.

mod timing;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use timing::{ROUNDS, Result, cells, measure};

const SIZES: [usize; 3] = [200, 1_000, 2_000];

/// A module. `M<` and `M/` stand for two earlier ones.
const IMPLEMENTATION: &str = "
type 'a t = Leaf | Node of 'a t * 'a * 'a t
module Names = Map.Make (String)
let empty = Leaf
let rec add x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) as t -> if x = y then t else if x < y then Node (add x l, y, r) else Node (l, y, add x r)
let rec fold f acc = function
  | Leaf -> acc
  | Node (l, x, r) -> fold f (f (fold f acc l) x) r
let size t = fold (fun n _ -> n + 1) 0 t
let index t = fold (fun names x -> Names.add x (size t) names) Names.empty t
let shrink t = fold (fun acc x -> M<.add x acc) M<.empty t
let weight t = M<.size (shrink t) + M/.size (M/.add 1 M/.empty)
";

const INTERFACE: &str = "
type 'a t
val empty : 'a t
val add : 'a -> 'a t -> 'a t
val size : 'a t -> int
val shrink : 'a t -> 'a M<.t
";

const FIRST: &str = "type 'a t = 'a list\nlet empty = []\nlet add = List.cons\nlet size = List.length\n";

/// How the modules of a generated project are arranged. Each needs the one before it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    /// One directory, and no `.mli`.
    Inferred,
    /// One directory, and an `.mli` for each module.
    Interfaces,
    /// dune libraries of ten modules, each of which lists the one before.
    Libraries,
}

fn main() -> Result<()> {
    let (flags, libraries): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|arg| arg.starts_with('-'));
    let divisor = if flags.iter().any(|flag| flag == "--bench") { 1 } else { 100 };
    let scratch = tempfile::tempdir()?;
    let mut libraries: Vec<PathBuf> = libraries.into_iter().map(PathBuf::from).collect();
    if divisor == 1 {
        if libraries.is_empty() {
            libraries.push(Path::new(output(Command::new("ocamlc").arg("-where"))?.trim()).join("re"));
        }
        println!("| library | files | lines | time | memory | `ocamlc` | its memory | times faster |");
        println!("|---|--:|--:|--:|--:|--:|--:|--:|");
        libraries.iter().try_for_each(|library| against_ocaml(library))?;
        println!();
    }
    println!("| project | modules | time | memory | time for each module | memory for each further module |");
    println!("|---|--:|--:|--:|--:|--:|");
    for shape in [Shape::Inferred, Shape::Interfaces, Shape::Libraries] {
        let sizes = SIZES.map(|size| size / divisor);
        let roots = sizes.map(|size| [scratch.path().join(format!("{shape:?}{size}"))]);
        sizes.iter().zip(&roots).try_for_each(|(&size, [root])| generate(shape, size, root))?;
        let costs = measure(&roots.each_ref().map(|root| ("blue check", &root[..], 0)), ROUNDS.div_ceil(10 * divisor))?;
        for (&size, &cost) in sizes.iter().zip(&costs) {
            let each = (cost.mebibytes - costs[0].mebibytes) * 1024.0 / (size - sizes[0]) as f64;
            let each = if size == sizes[0] { String::new() } else { format!("{each:.0} KiB") };
            println!("| {shape:?} | {size} | {} | {:.0} µs | {each} |", cells(cost), cost.seconds * 1e6 / size as f64);
        }
    }
    Ok(())
}

/// Both check the same files. They are copies, since `ocamlc` writes beside them.
fn against_ocaml(library: &Path) -> Result<()> {
    let (copy, mut files, mut lines) = (tempfile::tempdir()?, Vec::new(), 0);
    for entry in fs::read_dir(library).map_err(|error| format!("{}: {error}", library.display()))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        // The aliases that dune makes name the compiled units.
        if (name.ends_with(".ml") || name.ends_with(".mli")) && !name.contains("__") {
            let text = fs::read(library.join(&name))?;
            lines += text.iter().filter(|&&byte| byte == b'\n').count();
            fs::write(copy.path().join(&name), text)?;
            files.push(name);
        }
    }
    let order = output(Command::new("ocamldep").arg("-sort").args(&files).current_dir(&copy))?;
    let files: Vec<PathBuf> = order.split_whitespace().map(|name| copy.path().join(name)).collect();
    let ocaml = format!("ocamlc -w -a -stop-after typing -I {} -c", copy.path().display());
    let costs = measure(&[("blue check", &files, 0), (&ocaml, &files, 0)], ROUNDS)?;
    let (name, ratio) = (library.display(), costs[1].seconds / costs[0].seconds);
    println!("| {name} | {} | {lines} | {} | {} | {ratio:.0} |", files.len(), cells(costs[0]), cells(costs[1]));
    Ok(())
}

fn generate(shape: Shape, modules: usize, root: &Path) -> Result<()> {
    for number in 0..modules {
        let library = number / 10;
        let directory = if shape == Shape::Libraries { root.join(format!("l{library}")) } else { root.to_owned() };
        fs::create_dir_all(&directory)?;
        let name = |other: usize| match other / 10 {
            home if shape == Shape::Libraries && home != library => format!("L{home}.M{other}"),
            _ => format!("M{other}"),
        };
        let filled = |text: &str| text.replace("M<", &name(number - 1)).replace("M/", &name(number / 2));
        let file = directory.join(format!("m{number}.ml"));
        fs::write(&file, if number == 0 { FIRST.to_owned() } else { filled(IMPLEMENTATION) })?;
        if shape == Shape::Interfaces && number > 0 {
            fs::write(file.with_extension("mli"), filled(INTERFACE))?;
        }
        if shape == Shape::Libraries {
            let before = library.checked_sub(1).map_or_else(String::new, |before| format!("l{before}"));
            fs::write(directory.join("dune"), format!("(library (name l{library}) (libraries {before}))"))?;
        }
    }
    Ok(())
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
