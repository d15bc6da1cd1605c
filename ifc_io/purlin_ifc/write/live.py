"""Change the property sets of an open file. A running transaction records every step."""

from collections.abc import Iterable

import ifcopenshell

from purlin_ifc.read.step import Entity
from purlin_ifc.write.psets import PropertySet, Value, add_sets, named_sets, parts_of


class FileSink:
    def __init__(self, file: ifcopenshell.file) -> None:
        self.file = file

    def entity(self, ifc_type: str, *attributes: object) -> object:
        return self.file.create_entity(ifc_type, *map(self._attribute, attributes))

    def reference(self, step_id: int) -> object:
        return self.file.by_id(step_id)

    def _attribute(self, value: object) -> object:
        if isinstance(value, Value):
            return self.file.create_entity(value.ifc_type, value.value)
        if isinstance(value, list):
            return [self._attribute(item) for item in value]
        return value


def remove_sets(file: ifcopenshell.file, psets: Iterable[Entity]) -> None:
    for entity in parts_of(file, psets):
        file.remove(entity)


def replace_sets(file: ifcopenshell.file, name: str, sets: Iterable[PropertySet]) -> None:
    """Make these the only sets of that name in the file."""
    remove_sets(file, named_sets(file, name))
    add_sets(file, FileSink(file), name, sets)
