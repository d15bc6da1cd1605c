"""Words and numbers that every output shows in the same way."""

import re
from collections.abc import Iterable
from itertools import groupby

# Control characters, which a terminal obeys and XML forbids; the marks that reverse the direction
# of text; and what is no character at all.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text from a model on one line, with each control character shown as U+FFFD."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0] in "\t\r\n" else "\ufffd", text)


def utilisation_text(utilisation: float | None, decimals: int = 2) -> str:
    """Rounded, but never down to 1.00 for a failure."""
    if utilisation is None:
        return "-"
    shown = max(utilisation, 1 + 10**-decimals) if utilisation > 1 else utilisation
    return f"{shown:.{decimals}f}"


def sentences(*texts: str | None) -> str | None:
    """Those that there are, one after the other."""
    return " ".join(filter(None, texts)) or None


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def names_text(names: Iterable[str], most: int = 2) -> str:
    """The first few distinct names, and how many more there are."""
    distinct = [printable(name) for name in dict.fromkeys(names) if name]
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more


def spans_text(spans_m: Iterable[float]) -> str:
    """Runs of equal spans drawn together: 5.5 + 3 x 6."""
    runs = [(span, len(list(run))) for span, run in groupby(round(span, 3) for span in spans_m)]
    return " + ".join(f"{count} x {span:g}" if count > 1 else f"{span:g}" for span, count in runs)
