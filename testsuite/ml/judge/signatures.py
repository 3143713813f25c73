"""Compares `blue infer --signature` with `ocamlc -i`. OCaml decides whether two signatures are equivalent."""

import re
from pathlib import Path

from .outcomes import PASSED, Outcome, failed
from .programs import Answer, Blue, Compiler, Compilers, read
from .verdicts import REFUSED, VERSIONS_DIFFER, compare_verdicts, excerpt

MATCHES_SOURCE = Outcome("passed", "OCaml cannot read back its own signature, and the source matches blue's")
WEAK_VARIABLE = re.compile(r"(?<![\w'])'_\w+")
# OCaml 5.3 writes a weak row as `[> `A ] as '_weak1`, and 4.13 as `_[> `A ]`.
NAMED_WEAK_ROW = re.compile(r"\bas\s+('_\w+)")
UNNAMED_WEAK_ROW = re.compile(r"(?<![\w'])_(?=\[[<>])")
# OCaml prints `type t = Stdlib.t` as `type t = t`, which needs a `nonrec` to be read back.
TYPE_OF_OWN_NAME = re.compile(r"(?<!module )(?<!with )\btype (?=((?:\([^()]*\) |'\w+ )?\w+) =\s+\1(?![\w'.]))")


def has_weak_row(signature: str) -> bool:
    return bool(NAMED_WEAK_ROW.search(signature) or UNNAMED_WEAK_ROW.search(signature))


def generalise(signature: str) -> str:
    """Makes each weak variable an ordinary one."""
    return WEAK_VARIABLE.sub(lambda match: f"'weak{match[0][1:]}", UNNAMED_WEAK_ROW.sub("", signature))


def freeze(signature: str) -> str:
    """No signature may have a weak variable, so each becomes an abstract type, numbered in order of appearance.

    No type can stand for a row, so a weak row becomes an ordinary one.
    """
    rows = set(NAMED_WEAK_ROW.findall(signature))
    types: dict[str, str] = {}

    def replace(match: re.Match[str]) -> str:
        return match[0] if match[0] in rows else types.setdefault(match[0], f"frozen_weak_{len(types)}")

    return generalise(WEAK_VARIABLE.sub(replace, signature))


def check_with_frozen_types(compiler: Compiler, items: str) -> Answer:
    names = sorted(set(re.findall(r"\bfrozen_weak_\d+", items)))
    return compiler.check("".join(f"type {name}\n" for name in names) + items)


def check_inclusions(compiler: Compiler, ours: str, theirs: str, *, both_ways: bool) -> Answer:
    """Whether a module of `ours` matches `theirs`. It is unpacked, since no alias may name a functor's argument."""
    forth = "module Ours = (val (assert false : (module OURS)))\nmodule Forth : THEIRS = Ours\n"
    back = "module Theirs = (val (assert false : (module THEIRS)))\nmodule Back : OURS = Theirs\n"
    types = f"module type OURS = sig\n{ours}\nend\nmodule type THEIRS = sig\n{theirs}\nend\n"
    return check_with_frozen_types(compiler, types + forth + (back if both_ways else ""))


def check_equivalent(compiler: Compiler, ours: str, theirs: str) -> Answer:
    return check_inclusions(compiler, ours, theirs, both_ways=True)


def check_source_matches(compiler: Compiler, source: str, signature: str) -> Answer:
    return check_with_frozen_types(compiler, f"module _ : sig\n{signature}\nend = struct\n{source}\nend")


def compare_signatures(compiler: Compiler, source: str, ours: str, theirs: str) -> Outcome:
    if has_weak_row(ours) != has_weak_row(theirs):
        return failed(f"only {'blue' if has_weak_row(ours) else 'OCaml'} leaves a row weak")
    theirs = TYPE_OF_OWN_NAME.sub("type nonrec ", theirs)
    equivalence = check_equivalent(compiler, freeze(ours), freeze(theirs))
    if equivalence.accepted:
        return PASSED
    if check_source_matches(compiler, source, freeze(theirs)).accepted:
        return failed("the signatures differ", excerpt(equivalence.errors))
    match = check_source_matches(compiler, source, freeze(ours))
    if match.accepted:
        return MATCHES_SOURCE
    return failed("the source matches neither OCaml's signature nor blue's", excerpt(match.errors))


def compare_systems(compiler: Compiler, in_m: Answer, in_forall_b: str) -> Outcome:
    """`m` must accept what `forall-b` accepts, at a signature that is at least as general."""
    if not in_m.accepted:
        return failed(f"forall-b accepts it, m exits with {in_m.status}", excerpt(in_m.errors))
    if in_m.output == in_forall_b:
        return PASSED
    # The weak variables of the two need not correspond: those of `m` may stand for any type.
    general = generalise(in_m.output) if WEAK_VARIABLE.search(in_forall_b) else freeze(in_m.output)
    answer = check_inclusions(compiler, general, freeze(in_forall_b), both_ways=False)
    return PASSED if answer.accepted else failed("m is less general than forall-b", excerpt(answer.errors))


def compare(blue: Blue, compilers: Compilers, file: Path) -> Outcome:
    source = read(file)
    compiler, theirs = compilers.judge(source)
    ours = blue.infer("forall-b", file, "--signature")
    if outcome := compare_verdicts(ours, theirs, by_old_compiler=compiler is compilers.old):
        return outcome
    outcome = compare_signatures(compiler, source, ours.output, theirs.output)
    if outcome.kind == "failed":
        return outcome
    systems = compare_systems(compiler, blue.infer("m", file, "--signature"), ours.output)
    return systems if systems.kind == "failed" else outcome


def print_share_read(compilers: Compilers, files: list[Path], outcomes: list[Outcome]) -> float:
    """Of the files that OCaml accepts, prints how much blue does not refuse. Gives the percentage of lines."""
    accepted, not_refused = [], []
    for file, outcome in zip(files, outcomes, strict=True):
        source = read(file)
        if outcome != VERSIONS_DIFFER and compilers.judge(source)[1].accepted:
            accepted.append(len(source.splitlines()))
            if outcome != REFUSED:
                not_refused.append(accepted[-1])
    of_files = 100 * len(not_refused) / max(len(accepted), 1)
    of_lines = 100 * sum(not_refused) / max(sum(accepted), 1)
    print(
        f"read {len(not_refused)} of the {len(accepted)} files that OCaml accepts ({of_files:.1f}%), "
        f"and {sum(not_refused)} of their {sum(accepted)} lines ({of_lines:.1f}%)"
    )
    return of_lines
