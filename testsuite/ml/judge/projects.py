"""Has `ocamlc` compile a project before and after `blue annotate --write`."""

import shutil
import tempfile
from pathlib import Path

from .outcomes import PASSED, Outcome, failed
from .programs import Answer, Blue, Compiler, run
from .verdicts import excerpt


def compile_project(compiler: Compiler, folder: str) -> Answer:
    files = sorted(file.name for file in Path(folder).iterdir() if file.suffix in (".ml", ".mli"))
    order = run(compiler.path, "-depend", "-sort", *files, folder=folder, env=compiler.env)
    if not order.accepted:
        return order
    return run(compiler.path, "-w", "-a", "-c", *order.output.split(), folder=folder, env=compiler.env)


def compare_annotated(blue: Blue, compiler: Compiler, project: Path) -> Outcome:
    """OCaml must refuse the files of a directory, and accept a copy of them that blue has annotated."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(project, folder, dirs_exist_ok=True)
        if compile_project(compiler, folder).accepted:
            return Outcome("skipped", "OCaml needs no annotation")
        written = run(blue.path, "annotate", "--write", folder)
        if not written.accepted:
            return failed(f"annotate exits with {written.status}", excerpt(written.errors))
        compiled = compile_project(compiler, folder)
        return PASSED if compiled.accepted else failed("OCaml refuses the result", excerpt(compiled.errors))
