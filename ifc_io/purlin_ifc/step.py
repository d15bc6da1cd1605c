"""The little of the STEP file syntax (ISO 10303-21) that reading and writing both need."""

import re

_HEX = rb"[0-9A-Fa-f]"
# What a backslash may start inside a string: itself, or a character in one of five codings.
DIRECTIVE = (
    rb"\\\\|\\S\\[ -~]|\\P[A-I]\\|\\X\\%b{2}|\\X2\\(?:%b{4})*\\X0\\|\\X4\\(?:%b{8})*\\X0\\"
    % (_HEX, _HEX, _HEX)
)
# A string or a comment. One that is never closed ends with the file, so that no match backtracks.
LITERAL = rb"'[^'\\]*(?:(?:''|%b|\\)[^'\\]*)*(?:'|\Z)|/\*(?s:.*?)(?:\*/|\Z)" % DIRECTIVE

_TWO_BYTES = re.compile("[\x00-\x1f\x7f-\ud7ff\ue000-\uffff]+")
_FOUR_BYTES = re.compile("[\U00010000-\U0010ffff]+")


def escaped(text: str) -> str:
    """The text in printable ASCII. Its quotes and backslashes are left as they are."""
    text = _TWO_BYTES.sub(lambda run: _directive("X2", run[0], "utf-16-be"), text)
    return _FOUR_BYTES.sub(lambda run: _directive("X4", run[0], "utf-32-be"), text)


def quoted(text: str) -> str:
    """Any text as a STEP string."""
    return "'" + escaped(text.replace("\\", "\\\\").replace("'", "''")) + "'"


def _directive(name: str, run: str, coding: str) -> str:
    return f"\\{name}\\{run.encode(coding).hex().upper()}\\X0\\"
