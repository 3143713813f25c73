"""Compares the types that plain `blue infer` prints with those of `ocamlc -i`, before and after `blue annotate`."""

import json
import re
from pathlib import Path

from .items import TOKEN, values_of
from .outcomes import Outcome, failed, failed_if_any
from .programs import Answer, Blue, Compiler, Compilers, read
from .signatures import check_with_frozen_types, freeze
from .verdicts import compare_verdicts, excerpt


def frozen_types(types: dict[str, str], names: list[str]) -> dict[str, str]:
    """The types are frozen together, since they may share a weak variable."""
    lines = (re.sub(r"/\d+", "", " ".join(TOKEN.findall(types[name]))) for name in names)
    # A label and a tag are each one token to OCaml.
    text = re.sub(r"([?`]) ", r"\1", "\n".join(lines))
    return dict(zip(names, freeze(text).splitlines(), strict=True))


def type_differences(compiler: Compiler, source: str, ours: dict[str, str], theirs: dict[str, str]) -> list[str]:
    """Lets OCaml decide, at the end of `source`, which of the shared values differ in type."""
    shared = [name for name in theirs if name in ours]
    our_types, their_types = frozen_types(ours, shared), frozen_types(theirs, shared)

    def agree(names: list[str]) -> bool:
        def signature(types: dict[str, str]) -> str:
            return "\n".join(f"val v{i} : {types[name]}" for i, name in enumerate(names))

        items = (
            f"{source}\n;; module type OURS = sig {signature(our_types)} end\n"
            f"module type THEIRS = sig {signature(their_types)} end\n"
            "module Compared_forth (X : OURS) : THEIRS = X\n"
            "module Compared_back (X : THEIRS) : OURS = X"
        )
        return check_with_frozen_types(compiler, f";;\n{items}").accepted

    # Equal text needs no judge, and may name a type that a later declaration hides.
    doubtful = [name for name in shared if our_types[name] != their_types[name]]
    if not doubtful or agree(doubtful):
        return []
    different = [f"{name}\n  blue:  {ours[name]}\n  OCaml: {theirs[name]}" for name in doubtful if not agree([name])]
    return different or ["the types agree one by one, but not together"]


def compare_report(compilers: Compilers, source: str, report: Answer) -> Outcome:
    """Holds blue's JSON report against OCaml's answer on `source`."""
    compiler, answer = compilers.judge(source)
    if outcome := compare_verdicts(report, answer, by_old_compiler=compiler is compilers.old):
        return outcome
    # Of two bindings of one name, the last is the visible one.
    ours = {binding["name"]: binding["type"] for binding in json.loads(report.output)["bindings"]}
    theirs = values_of(answer.output)
    return failed_if_any(
        [f"only blue has {name}" for name in ours if name not in theirs]
        + [f"only OCaml has {name}" for name in theirs if name not in ours]
        + type_differences(compiler, source, ours, theirs)
    )


def compare(blue: Blue, compilers: Compilers, file: Path) -> Outcome:
    return compare_report(compilers, read(file), blue.infer("forall-b", file, "--format", "json"))


def compare_annotated(blue: Blue, compilers: Compilers, file: Path) -> Outcome:
    """OCaml must give the annotated program the types that `m` gives the original."""
    report = blue.infer("m", file, "--format", "json")
    if not report.accepted:
        return Outcome("skipped", "not typable in m")
    annotated = blue.annotate(file)
    if not annotated.accepted:
        return failed(f"annotate exits with {annotated.status}", excerpt(annotated.errors))
    return compare_report(compilers, annotated.output, report)
