"""Draws small programs from the grammars of corners.ini, and compares each as `signatures` compares a file."""

import random
import re
import tempfile
from configparser import ConfigParser
from dataclasses import dataclass
from pathlib import Path

from . import signatures
from .outcomes import Outcome
from .programs import Blue, Compilers, encode

GRAMMARS = Path(__file__).with_name("corners.ini")
NONTERMINAL = re.compile(r"\$(\w+)")
SEPARATOR = re.compile(r"\s*//\s*")
# From this depth on, a rule gives its first alternative, and so every program ends.
MAX_DEPTH = 5

Grammar = dict[str, list[str]]


@dataclass(frozen=True)
class Program:
    """A program from the grammar of one `corner`."""

    corner: str
    number: int
    source: str

    def __str__(self) -> str:
        return f"{self.source}(* {self.corner}, program {self.number} *)"


def read_grammars() -> dict[str, Grammar]:
    parser = ConfigParser(interpolation=None)
    parser.read_string(GRAMMARS.read_text())
    return {
        corner: {name: SEPARATOR.split(rule.strip()) for name, rule in parser.items(corner)}
        for corner in parser.sections()
    }


def expand(grammar: Grammar, name: str, depth: int, chance: random.Random) -> str:
    alternative = chance.choice(grammar[name]) if depth < MAX_DEPTH else grammar[name][0]
    return NONTERMINAL.sub(lambda match: expand(grammar, match[1], depth + 1, chance), alternative)


def generate(count: int, seed: int) -> list[Program]:
    """Takes the corners in turn. A larger count only adds to the programs."""
    chance = random.Random(seed)
    grammars = list(read_grammars().items())
    programs = []
    for number in range(count):
        corner, grammar = grammars[number % len(grammars)]
        programs.append(Program(corner, number, expand(grammar, "program", 0, chance) + "\n"))
    return programs


def compare(blue: Blue, compilers: Compilers, program: Program) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "program.ml")
        file.write_bytes(encode(program.source))
        return signatures.compare(blue, compilers, file)
