"""What a comparison finds, and the total of many."""

import subprocess
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Literal, TypeVar

Case = TypeVar("Case")


@dataclass(frozen=True)
class Outcome:
    """The `detail` of a failure is printed. Any other is a short reason, by which cases are counted."""

    kind: Literal["passed", "failed", "skipped"]
    detail: str = ""


PASSED = Outcome("passed")


def failed(*lines: str) -> Outcome:
    return Outcome("failed", "\n".join(lines))


def failed_if_any(problems: list[str]) -> Outcome:
    return failed(*problems) if problems else PASSED


def compare_all(compare: Callable[[Case], Outcome], cases: Sequence[Case], jobs: int) -> list[Outcome]:
    """Compares each case, and prints the failures as they come."""

    def in_time(case: Case) -> Outcome:
        try:
            return compare(case)
        except subprocess.TimeoutExpired as error:
            return failed(str(error))

    outcomes = []
    with ThreadPoolExecutor(jobs) as pool:
        for case, outcome in zip(cases, pool.map(in_time, cases), strict=True):
            if outcome.kind == "failed":
                print(f"{case}: {outcome.detail}\n", flush=True)
            outcomes.append(outcome)
    return outcomes


def print_total(outcomes: list[Outcome]) -> bool:
    """Says whether something was compared and nothing failed."""
    for outcome, count in Counter(outcomes).most_common():
        if outcome.kind != "failed" and outcome.detail:
            print(f"{count} {outcome.kind}: {outcome.detail}")
    kinds = Counter(outcome.kind for outcome in outcomes)
    print(f"{kinds['passed']} passed, {kinds['failed']} failed, {kinds['skipped']} skipped")
    return kinds["passed"] > 0 and kinds["failed"] == 0
