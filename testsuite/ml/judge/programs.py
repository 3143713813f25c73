"""Runs the two sides: `ocamlc` and `blue`."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

TIMEOUT_SECONDS = 120
TYPABLE, UNTYPABLE, INVALID = range(3)
# What 5.3 says of a dropped name, of `effect` as a name, and of a format with flags that 4.13 ignores.
MAY_BE_OLD_OCAML = re.compile(r"^Error: (Unbound|Syntax error|invalid format)", re.MULTILINE)


def read(file: Path) -> str:
    """Bytes that are not UTF-8, and line ends, must reach OCaml as they were."""
    return file.read_bytes().decode(errors="surrogateescape")


def encode(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


@dataclass(frozen=True)
class Answer:
    """How a process ended."""

    status: int
    output: str
    errors: str

    @property
    def accepted(self) -> bool:
        return self.status == 0


def run(*command: str | Path, folder: str | None = None, env: dict[str, str] | None = None) -> Answer:
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, timeout=TIMEOUT_SECONDS, check=False)
    output, errors = done.stdout.decode(errors="surrogateescape"), done.stderr.decode(errors="replace")
    return Answer(done.returncode, output, errors.strip())


class Compiler:
    """One `ocamlc`. With a `cache` folder, it is asked each question once."""

    # The neutral file name keeps list.ml from hiding the library's List.
    ARGUMENTS = ("-w", "-a", "-alert", "-all", "-I", "+unix", "-I", "+str", "-i", "program.ml")

    def __init__(self, command: str, cache: Path | None) -> None:
        found = shutil.which(command)
        if found is None:
            raise FileNotFoundError(f"no such compiler: {command}")
        self.path = Path(found).absolute()
        self.cache = cache
        self.env = dict(os.environ)
        # A compiler that was built elsewhere does not know where its library now is.
        library = self.path.parent.parent / "lib/ocaml"
        if (library / "stdlib.cmi").exists():
            self.env["OCAMLLIB"] = str(library)
        self.version = run(self.path, "-version", env=self.env).output.strip()

    def infer(self, source: str) -> Answer:
        """The answer of `ocamlc -i`."""
        if self.cache is None:
            return self._compile(source)
        key = hashlib.sha256(encode("\0".join([self.version, *self.ARGUMENTS, source]))).hexdigest()
        entry = self.cache / key[:2] / key
        if entry.exists():
            return Answer(*json.loads(entry.read_text()))
        answer = self._compile(source)
        killed_by_signal = answer.status < 0
        if not killed_by_signal:
            entry.parent.mkdir(parents=True, exist_ok=True)
            # Another run may be reading the cache, so an entry appears whole.
            with tempfile.NamedTemporaryFile("w", dir=entry.parent, delete=False) as draft:
                json.dump([answer.status, answer.output, answer.errors], draft)
            os.replace(draft.name, entry)
        return answer

    def check(self, items: str) -> Answer:
        """Types `items` without printing their signature."""
        return self.infer(f"module _ = struct\n{items}\nend")

    def _compile(self, source: str) -> Answer:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, self.ARGUMENTS[-1]).write_bytes(encode(source))
            return run(self.path, *self.ARGUMENTS, folder=folder, env=self.env)


@dataclass(frozen=True)
class Compilers:
    """blue reads the `current` OCaml, and also the names that only the `old` one has."""

    current: Compiler
    old: Compiler | None

    def judge(self, source: str) -> tuple[Compiler, Answer]:
        """The compiler that decides on `source`, and its answer."""
        answer = self.current.infer(source)
        if self.old is not None and MAY_BE_OLD_OCAML.search(answer.errors):
            old_answer = self.old.infer(source)
            if old_answer.accepted:
                return self.old, old_answer
        return self.current, answer


@dataclass(frozen=True)
class Blue:
    """The `blue` executable."""

    path: Path

    def infer(self, system: str, file: Path, *options: str) -> Answer:
        return run(self.path, "infer", "--system", system, "--value-restriction", *options, file)

    def annotate(self, file: Path) -> Answer:
        return run(self.path, "annotate", file)
