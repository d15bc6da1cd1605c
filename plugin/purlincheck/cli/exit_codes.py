"""The exit codes, which scripts and CI rely on."""

from collections.abc import Iterable

PASSED = 0
FAILED = 1
UNUSABLE = 2
NOT_CHECKED = 3
INTERRUPTED = 130  # as shells report Ctrl+C

OF_STATUS = {"pass": PASSED, "fail": FAILED, "not_checked": NOT_CHECKED}


def most_serious(codes: Iterable[int], *, exit_zero: bool = False) -> int:
    found = set(codes)
    order = (UNUSABLE,) if exit_zero else (UNUSABLE, FAILED, NOT_CHECKED)
    return next((code for code in order if code in found), PASSED)
