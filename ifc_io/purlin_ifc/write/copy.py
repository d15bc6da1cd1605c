"""Write a copy of a model with new property sets, by adding lines to its text.

The open file is not touched, and every other line of the input is copied as it stands.
IfcOpenShell's own writer would drop what it could not parse, take longer than the whole check, and
keep silent on a full disk.
"""

import re
from collections.abc import Iterable
from pathlib import Path

from purlin_ifc.read.open import OpenModel
from purlin_ifc.step import LITERAL, quoted
from purlin_ifc.write.psets import PropertySet, Value, add_sets, named_sets, parts_of

# A literal, which is skipped, or a whole entity that may belong to a property set.
_PROPERTY_ENTITY = re.compile(
    rb"%b|#(\d+)\s*=\s*(?i:IFC(?:RELDEFINESBY|COMPLEX)?PROPERT)(?:[^';/]+|%b|/)*;[ \t]*\r?\n?"
    % (LITERAL, LITERAL)
)


class _Reference(int):
    """The id of an entity."""


class TextSink:
    def __init__(self, first_id: int) -> None:
        self.first_id = first_id
        self.lines: list[str] = []

    def entity(self, ifc_type: str, *attributes: object) -> object:
        step_id = self.first_id + len(self.lines)
        self.lines.append(f"#{step_id}={ifc_type.upper()}{_spelled(list(attributes))};")
        return _Reference(step_id)

    def reference(self, step_id: int) -> object:
        return _Reference(step_id)


def write_copy(model: OpenModel, name: str, sets: Iterable[PropertySet], path: Path) -> None:
    """In the copy, these are the only sets of that name. Raises OSError if it cannot be written."""
    file = model.file
    text = model.text or file.to_string().encode()
    old = {entity.id() for entity in parts_of(file, named_sets(file, name))}
    if old:
        text = _PROPERTY_ENTITY.sub(lambda m: b"" if m[1] and int(m[1]) in old else m[0], text)
    highest = model.highest_id or max(map(int, re.findall(rb"(?m)^#(\d+)=", text)), default=0)
    while highest in old:  # use the old ids again, so that the same results give the same file
        highest -= 1
    sink = TextSink(highest + 1)
    add_sets(file, sink, name, sets)
    newline = "\r\n" if text.endswith(b"\r\n") else "\n"
    end = text.rindex(b"ENDSEC")
    with path.open("wb") as stream:
        stream.write(memoryview(text)[:end])
        stream.write("".join(line + newline for line in sink.lines).encode("ascii", "replace"))
        stream.write(text[end:])


def _spelled(value: object) -> str:
    match value:
        case None:
            return "$"
        case _Reference():
            return f"#{int(value)}"
        case str():
            return quoted(value)
        case list():
            return f"({','.join(map(_spelled, value))})"
        case Value(ifc_type, content):
            return f"{ifc_type.upper()}({_spelled(content)})"
        case bool():
            return ".T." if value else ".F."
        case float():
            digits, mark, exponent = repr(float(value)).upper().partition("E")
            return f"{digits if '.' in digits else digits + '.'}{mark}{exponent}"
        case _:
            return str(value)
