"""Replaces one token of a file by another of that file, and compares the verdicts."""

import random
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .outcomes import Outcome
from .programs import Blue, Compilers, encode, read
from .verdicts import compare_verdicts

BOTH_ACCEPT = Outcome("passed", "both accept it")
# A token of the same kind mostly leaves the syntax valid, and so tests the types.
SHARE_OF_SAME_KIND = 0.9
KEYWORDS = (
    "and|as|assert|begin|class|constraint|do|done|downto|else|end|exception|external|for|fun|function|functor|if|in|"
    "include|inherit|initializer|lazy|let|match|method|module|mutable|new|nonrec|object|of|open|private|rec|sig|"
    "struct|then|to|try|type|val|virtual|when|while|with"
)
TOKEN = re.compile(
    rf"""(?P<comment_start>\(\*) | (?P<comment_end>\*\))
    | (?P<literal>"(?:\\.|[^"\\])*" | \{{(?P<id>[a-z_]*)\|.*?\|(?P=id)\}} | '(?:[^\\']|\\.\w*)' | \d[\w.]*)
    | (?P<keyword>(?:{KEYWORDS})(?![\w']))
    | (?P<name>[a-z_][\w']*) | (?P<capitalised>[A-Z][\w']*) | (?P<variable>'[\w']+)
    | (?P<label>[~?][a-z_][\w']*) | (?P<tag>`\w+)
    | (?P<punctuation>(?:->|[|=:.])(?![-!$%&*+./:<=>?@^|~]) | [][(){{}},;])
    | (?P<operator>(?:(?!\*\))[-!$%&*+./:<=>?@^|~\#])+)""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
SYNTAX_KINDS = ("keyword", "punctuation")


def tokens_of(source: str) -> list[re.Match[str]]:
    """The tokens outside comments. The name of a token's group is its kind."""
    tokens, depth = [], 0
    for token in TOKEN.finditer(source):
        if token.lastgroup == "comment_start":
            depth += 1
        elif token.lastgroup == "comment_end":
            depth = max(depth - 1, 0)
        elif depth == 0:
            tokens.append(token)
    return tokens


@dataclass(frozen=True)
class Mutant:
    """The text of `file`, with `new` in the place of `old`."""

    file: Path
    number: int
    old: re.Match[str]
    new: str

    @property
    def name(self) -> str:
        return f"{self.file.stem}_{self.number}.ml"

    @property
    def source(self) -> str:
        return self.old.string[: self.old.start()] + self.new + self.old.string[self.old.end() :]

    def __str__(self) -> str:
        line = self.old.string.count("\n", 0, self.old.start()) + 1
        return f"{self.name} ({self.file}:{line}, {self.new[:40]} for {self.old[0][:40]})"


def mutate(file: Path, tokens: list[re.Match[str]], number: int, chance: random.Random) -> Mutant:
    """`tokens` must have two different texts."""
    old, candidates = chance.choice(tokens), tokens
    if chance.random() < SHARE_OF_SAME_KIND:
        old = chance.choice([token for token in tokens if token.lastgroup not in SYNTAX_KINDS] or tokens)
        candidates = [token for token in tokens if token.lastgroup == old.lastgroup and token[0] != old[0]] or tokens
    return Mutant(file, number, old, chance.choice([token[0] for token in candidates if token[0] != old[0]]))


def generate(compilers: Compilers, files: list[Path], count: int, seed: int) -> list[Mutant]:
    """Shares `count` mutants among the files that OCaml accepts. A larger count only adds to them."""
    chance = random.Random(seed)
    originals: list[tuple[Path, list[re.Match[str]]]] = []
    for file in chance.sample(files, len(files)):
        if len(originals) == count:
            break
        source = read(file)
        tokens = tokens_of(source)
        if len({token[0] for token in tokens}) > 1 and compilers.judge(source)[1].accepted:
            originals.append((file, tokens))
    if not originals:
        return []
    return [mutate(*originals[number % len(originals)], number, chance) for number in range(count)]


def compare(blue: Blue, compilers: Compilers, keep: Path | None, mutant: Mutant) -> Outcome:
    """A mutant on which the two disagree is written to the folder `keep`."""
    compiler, theirs = compilers.judge(mutant.source)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, mutant.name)
        file.write_bytes(encode(mutant.source))
        ours = blue.infer("forall-b", file)
    outcome = compare_verdicts(ours, theirs, by_old_compiler=compiler is compilers.old) or BOTH_ACCEPT
    if outcome.kind == "failed" and keep is not None:
        keep.mkdir(parents=True, exist_ok=True)
        (keep / mutant.name).write_bytes(encode(mutant.source))
    return outcome
