"""Has OCaml check the built-in signatures: the current compiler each unit, and the old one what was dropped."""

import re
from difflib import SequenceMatcher
from pathlib import Path

from .outcomes import Outcome, failed_if_any
from .programs import Answer, Compiler
from .signatures import check_equivalent
from .verdicts import excerpt

FOLDER = Path(__file__).resolve().parents[3] / "src/ocaml/library"
DROPPED = "(* dropped *)\n"
ITEM_START = re.compile(r"(?<!module )(?<![\w'])(?=(?:val|external|type|and|exception|module|end)(?![\w']))")
VALUE = re.compile(r"(?:val|external) (\( \S+ \)|\S+) : (.*?)(?: = \".*)?")
OBJECT_TYPE = "< .. >"


def unit_name(file: Path) -> str:
    return file.stem[0].upper() + file.stem[1:]


def members_of_stdlib() -> tuple[list[str], list[str]]:
    """The units that `Stdlib` has, and those that it has dropped."""
    kept, _, dropped = (FOLDER / "stdlib.mli").read_text().partition(DROPPED)
    alias = re.compile(r"^module (\w+) = \1$", re.MULTILINE)
    return alias.findall(kept), alias.findall(dropped)


def compiled_name(unit: str) -> str:
    """Through its alias in `Stdlib`, a unit's abstract types would get equations."""
    kept, dropped = members_of_stdlib()
    return f"Stdlib__{unit}" if unit in kept + dropped else unit


def items_of(signature: str) -> list[str]:
    return [item.strip() for item in ITEM_START.split(" ".join(signature.split())) if item]


def real_items(compiler: Compiler, unit: str) -> list[str]:
    """The items of the installed unit, or none if this version lacks it."""
    return items_of(compiler.infer(f"module type REAL = module type of {compiled_name(unit)}").output)[1:-1]


def with_attributes(signature: str, real: list[str]) -> str:
    """Dropped items lack attributes such as `[@@noalloc]`, which OCaml compares. Puts back the `real` ones."""
    ours = items_of(signature)
    plain = [re.sub(r" \[@@\w+\]", "", re.sub(r"\((\w+) \[@\w+\]\)", r"\1", item)) for item in real]
    for start, real_start, length in SequenceMatcher(None, ours, plain, autojunk=False).get_matching_blocks():
        ours[start : start + length] = real[real_start : real_start + length]
    return "\n".join(ours)


def problems_of(answer: Answer) -> list[str]:
    return [] if answer.accepted else [excerpt(answer.errors)]


def check_unit(compiler: Compiler, unit: str, signature: str) -> list[str]:
    """The signature must be equivalent to the real one, but for the items that need objects."""
    real = real_items(compiler, unit)
    ours = "\n".join([signature, *(item for item in real if OBJECT_TYPE in item)])
    return problems_of(check_equivalent(compiler, ours, f"include module type of {compiled_name(unit)}"))


def values_in(signature: str, submodules: list[str]) -> dict[str, str]:
    """The types of the values at the top level and in `submodules`, by path. The text has an item a line."""
    values, module = {}, ""
    for line in signature.splitlines():
        if header := re.match(r"module (?:type )?(\w+)", line):
            module = header[1]
        elif value := VALUE.fullmatch(line):
            values[value[1]] = value[2]
        elif module in submodules and (value := VALUE.fullmatch(line.removeprefix("  "))):
            values[f"{module}.{value[1]}"] = value[2]
    return values


def check_dropped(old: Compiler, unit: str, kept: str, dropped: str) -> list[str]:
    """The dropped items must be the old unit's, and with the kept ones must hold all of its values."""
    real, name = real_items(old, unit), compiled_name(unit)
    all_names = {value[1] for item in items_of(kept) + items_of(dropped) if (value := VALUE.fullmatch(item))}
    lost = [value[1] for item in real if OBJECT_TYPE not in item and (value := VALUE.fullmatch(item))]
    problems = [f"{value} is neither kept nor dropped" for value in lost if value not in all_names]
    if not dropped:
        return problems
    submodules = re.findall(r"^module (\w+) : sig", kept, re.MULTILINE)
    values = values_in(dropped, submodules)
    problems += [f"{path} is both kept and dropped" for path in values_in(kept, submodules) if path in values]
    # Matching shows that no type of ours is too general. `Back` shows that none is too special.
    ours = "\n".join(f"val v{i} : {text}" for i, text in enumerate(values.values()))
    theirs = "\n".join(f"let v{i} = {name}.{path}" for i, path in enumerate(values))
    items = (
        f"open {name}\n"
        f"module _ : sig\n{with_attributes(dropped, real)}\nend = {name}\n"
        f"module Back (X : sig\n{ours}\nend) : module type of struct\n{theirs}\nend = X"
    )
    return problems + problems_of(old.check(items))


def check_predefined(compiler: Compiler, signature: str) -> list[str]:
    """Each item must be the compiler's own, and no parameter of an abstract type may lack a mark."""
    problems = []
    for item in signature.splitlines():
        if item.startswith("exception"):
            real = "exception {0} = {0}".format(item.split()[1])
        else:
            head, equals, definition = item.removeprefix("type ").partition(" = ")
            plain = re.sub("[-+!]", "", head)
            real = f"type nonrec {plain} = {plain}{equals}{definition}"
        problems += problems_of(compiler.check(f"module _ : sig {item} end = struct {real} end"))
        if "=" in item:
            continue
        for marks in re.finditer(r"[-+!]*(?=')", item):
            for mark in "+-!":
                stronger = item[: marks.start()] + mark + item[marks.end() :]
                is_new = item[marks.start() - 1] in " (" and mark not in marks[0]
                if is_new and compiler.check(f"module _ : sig {stronger} end = struct {real} end").accepted:
                    problems.append(f"`{item}` lacks the mark {mark}")
    return problems


def compare(current: Compiler, old: Compiler, file: Path) -> Outcome:
    if file.stem == "predefined":
        return failed_if_any(check_predefined(current, file.read_text()))
    unit = unit_name(file)
    kept_units, dropped_units = members_of_stdlib()
    if unit in dropped_units:
        return failed_if_any(check_unit(old, unit, file.read_text()))
    kept, _, dropped = file.read_text().partition(DROPPED)
    problems = check_unit(current, unit, kept) + check_dropped(old, unit, kept, dropped)
    if unit == "Stdlib":
        units = [unit_name(other) for other in FOLDER.glob("*.mli")]
        problems += [f"{member} has no file" for member in kept_units + dropped_units if member not in units]
    return failed_if_any(problems)
