"""Words and numbers that every output shows in the same way."""

import re

# Control characters, which a terminal obeys and XML forbids; the marks that reverse the direction
# of text; and what is no character at all.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text from a model on one line, with each control character shown as U+FFFD."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0] in "\t\r\n" else "\ufffd", text)


def utilisation_text(utilisation: float | None) -> str:
    """Two decimals, and never 1.00 for a failure."""
    if utilisation is None:
        return "-"
    return f"{max(utilisation, 1.01) if utilisation > 1 else utilisation:.2f}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
