"""Which units a run is shown in: the user's choice, and each key as the user typed it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from purlincheck.errors import InputError
from purlincheck.inputs.fields import Table
from purlincheck.inputs.messages import dotted_keys
from purlincheck.text import printable
from purlincheck.units.display import SI, Display
from purlincheck.units.table import Units, unit_of

if TYPE_CHECKING:
    import ifcopenshell

# What a model calls its parts. Any of it may come up in a sentence.
_NAMING = {
    "IfcObjectDefinition": ("Name", "Description", "ObjectType", "Tag"),
    "IfcMaterial": ("Name",),
    "IfcProfileDef": ("ProfileName",),
}


def display_for(
    units: Units | str | None,
    tables: Iterable[Table] = (),
    files: Iterable["ifcopenshell.file"] = (),
    names: Iterable[object] = (),
) -> Display:
    """`names` are further texts that are not ours, such as paths."""
    every = [inner for table in tables for inner in table.walk()]
    in_us = {key for table in every for key in table.in_us_units}
    us = units == Units.US
    if not (us or in_us):
        return SI
    in_si = {key for table in every for key in table.model_fields_set} - in_us
    display = Display(us, frozenset(in_us | (_keys() - in_si if us else set())))
    typed = (value for table in every for value in table.given().values())
    texts = {text for text in (*typed, *map(str, names), *_names(files)) if isinstance(text, str)}
    own = (printable(text).strip() for text in texts)
    return replace(display, names=frozenset(text for text in own if display.say(text) != text))


@contextmanager
def errors_in(display: Display) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (display.say(str(error)),)
        raise


@cache
def _keys() -> frozenset[str]:
    from purlincheck.inputs.calc_file import CalcFile  # slow, and few runs need it

    return frozenset(key.rpartition(".")[2] for key in dotted_keys(CalcFile) if unit_of(key))


def _names(files: Iterable["ifcopenshell.file"]) -> Iterator[object]:
    for file in files:
        for kind, attributes in _NAMING.items():
            for entity in file.by_type(kind):
                for attribute in attributes:
                    try:
                        yield getattr(entity, attribute, None)
                    except (RuntimeError, IndexError):  # it has too few attributes
                        break
