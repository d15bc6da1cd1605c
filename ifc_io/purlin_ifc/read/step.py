"""Quick access to the entities of an open file.

An attribute read by its position from the bare C++ entity takes a fifth of the time that it takes
by name. The positions used in this package are the same in IFC2X3, IFC4 and IFC4X3.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import ifcopenshell
from ifcopenshell import ifcopenshell_wrapper

Entity: TypeAlias = Any

arg: Callable[[Entity, int], Any] = ifcopenshell_wrapper.entity_instance.get_argument

# What reading a malformed entity raises: an attribute is missing, or is of the wrong kind.
MALFORMED = (RuntimeError, TypeError, AttributeError, ValueError, LookupError, ArithmeticError)

MAX_NESTING = 100  # of placements, mapped items, profiles and curves; real models stay under 15


class Unreadable(ValueError):
    """A body cannot be read. The message completes the sentence "Its body ..."."""


class Unsupported(Exception):
    """This kind of geometry is left to IfcOpenShell's kernel."""


def bare(entity: Entity) -> Entity:
    """The C++ entity, which IfcOpenShell 0.8 wraps in a Python one."""
    return vars(entity).get("wrapped_data", entity)


def instances(file: ifcopenshell.file, name: str) -> list[Entity]:
    """The instances of a class and its subclasses; none if the schema lacks the class."""
    try:
        return list(vars(file).get("wrapped_data", file).by_type(name))
    except RuntimeError:
        return []


def optional(entity: Entity, index: int) -> Any:
    """An attribute that some schemas, or careless exporters, leave out."""
    try:
        return arg(entity, index)
    except MALFORMED:
        return None
