"""Compares blue with OCaml's compiler."""

import argparse
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

from . import bindings, generated, library, mutants, projects, signatures
from .outcomes import compare_all, print_total
from .programs import Blue, Compiler, Compilers


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--ocamlc", default=os.environ.get("OCAMLC", "ocamlc"), help="OCaml 5.3 [$OCAMLC, or ocamlc]")
    common.add_argument(
        "--old-ocamlc",
        default=os.environ.get("OLD_OCAMLC"),
        help="OCaml 4.13, which judges what needs a name that 5.3 dropped [$OLD_OCAMLC]",
    )
    common.add_argument(
        "--cache",
        type=Path,
        default=os.environ.get("OCAMLC_CACHE"),
        metavar="FOLDER",
        help="keep the compilers' answers here [$OCAMLC_CACHE]",
    )
    common.add_argument("--jobs", type=positive, default=2, metavar="N", help="cases compared at once [2]")
    on_blue = argparse.ArgumentParser(add_help=False, parents=[common])
    on_blue.add_argument("blue", type=Path, metavar="BLUE", help="the blue executable")
    on_files = argparse.ArgumentParser(add_help=False, parents=[on_blue])
    on_files.add_argument("paths", nargs="+", type=Path, metavar="FILE|DIRECTORY")

    parser = argparse.ArgumentParser(description=__doc__)
    modes = parser.add_subparsers(dest="mode", required=True)
    mode = modes.add_parser("signatures", parents=[on_files], help="the verdicts and `blue infer --signature`")
    mode.add_argument("--min-lines", type=float, default=0, metavar="PERCENT", help="fail if blue reads fewer")
    mode = modes.add_parser("mutants", parents=[on_files], help="the verdicts, with one token replaced")
    mode.add_argument("--count", type=positive, default=200, metavar="N", help="mutants in all [200]")
    mode.add_argument("--seed", type=int, default=0, metavar="N", help="picks the mutants [0]")
    mode.add_argument("--keep", type=Path, metavar="FOLDER", help="write the mutants that fail here")
    mode = modes.add_parser("generated", parents=[on_blue], help="as `signatures`, on small random programs")
    mode.add_argument("--count", type=positive, default=200, metavar="N", help="programs in all [200]")
    mode.add_argument("--seed", type=int, default=0, metavar="N", help="picks the programs [0]")
    modes.add_parser("types", parents=[on_files], help="the verdicts and the types of plain `blue infer`")
    mode = modes.add_parser("annotate", parents=[on_files], help="what `blue annotate` writes")
    mode.add_argument("--projects", action="store_true", help="take each directory as one project")
    modes.add_parser("library", parents=[common], help="the built-in signatures")
    return parser.parse_args()


def succeeds(arguments: argparse.Namespace) -> bool:
    old = Compiler(arguments.old_ocamlc, arguments.cache) if arguments.old_ocamlc else None
    compilers, jobs = Compilers(Compiler(arguments.ocamlc, arguments.cache), old), arguments.jobs
    if arguments.mode == "library":
        if old is None:
            sys.exit("compare-with-ocaml: library needs --old-ocamlc")
        units = sorted(library.FOLDER.glob("*.mli"))
        return print_total(compare_all(partial(library.compare, compilers.current, old), units, jobs))

    blue = Blue(arguments.blue.absolute())
    if arguments.mode == "annotate" and arguments.projects:
        compare_project = partial(projects.compare_annotated, blue, compilers.current)
        return print_total(compare_all(compare_project, arguments.paths, jobs))
    if arguments.mode == "generated":
        programs = generated.generate(arguments.count, arguments.seed)
        return print_total(compare_all(partial(generated.compare, blue, compilers), programs, jobs))

    files = [file for path in arguments.paths for file in (sorted(path.rglob("*.ml")) if path.is_dir() else [path])]
    if arguments.mode == "mutants":
        cases = mutants.generate(compilers, files, arguments.count, arguments.seed)
        return print_total(compare_all(partial(mutants.compare, blue, compilers, arguments.keep), cases, jobs))
    if arguments.mode == "signatures":
        outcomes = compare_all(partial(signatures.compare, blue, compilers), files, jobs)
        reads_enough: bool = signatures.print_share_read(compilers, files, outcomes) >= arguments.min_lines
        if not reads_enough:
            print(f"that is less than {arguments.min_lines}% of the lines")
        return print_total(outcomes) and reads_enough
    compare = bindings.compare if arguments.mode == "types" else bindings.compare_annotated
    return print_total(compare_all(partial(compare, blue, compilers), files, jobs))


def main() -> None:
    try:
        sys.exit(0 if succeeds(parse_arguments()) else 1)
    except (OSError, subprocess.TimeoutExpired) as error:
        sys.exit(f"compare-with-ocaml: {error}")
