"""Whether blue and OCaml agree that a program is well typed."""

from .outcomes import Outcome, failed
from .programs import INVALID, TYPABLE, UNTYPABLE, Answer

REFUSED = Outcome("skipped", "blue refuses a construct")
BOTH_REJECT = Outcome("passed", "both reject it")
VERSIONS_DIFFER = Outcome("skipped", "only the old compiler accepts it")


def excerpt(errors: str) -> str:
    """The start of a diagnostic, which may go on to quote two whole signatures."""
    lines = errors.splitlines()
    if len(lines) > 24:
        lines = [*lines[:12], "...", *lines[-12:]]
    return "\n".join(f"  {line[:200]}" for line in lines)


def is_refusal(ours: Answer) -> bool:
    return ours.status == INVALID and ("error[unsupported]" in ours.errors or '"code":"unsupported"' in ours.output)


def compare_verdicts(ours: Answer, theirs: Answer, *, by_old_compiler: bool) -> Outcome | None:
    """The outcome, or None if both accept the program."""
    if ours.status not in (TYPABLE, UNTYPABLE, INVALID):
        return failed(f"blue exits with {ours.status}", excerpt(ours.errors))
    if is_refusal(ours):
        return REFUSED
    if ours.accepted and theirs.accepted:
        return None
    if ours.accepted:
        return failed("blue accepts it, OCaml rejects it", excerpt(theirs.errors))
    if not theirs.accepted:
        return BOTH_REJECT
    # Beside a dropped name, the program may rely on something that the current version has changed.
    if by_old_compiler:
        return VERSIONS_DIFFER
    return failed("blue rejects it, OCaml accepts it", excerpt(ours.errors or ours.output))
