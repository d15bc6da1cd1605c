"""Elements by a query in IfcOpenShell's selector syntax."""

import re
from collections.abc import Iterable
from importlib import import_module

import ifcopenshell

from purlin_ifc.errors import ModelError

EXAMPLES = """'IfcBeam, Name=/Z200.*/' or 'IfcMember, type="Z 200"'"""
STEP_IDS = re.compile(r"\s*#\d+\s*(,\s*#\d+\s*)*")


def select_ids(file: ifcopenshell.file, query: str) -> frozenset[int]:
    """The STEP ids of what the query selects. '#12, #15' selects by STEP id, as GlobalIds repeat."""
    if STEP_IDS.fullmatch(query):
        return frozenset(int(n) for n in re.findall(r"\d+", query) if _exists(file, int(n)))
    selector = import_module("ifcopenshell.util.selector")  # builds its parser, which is slow
    try:
        if query.strip():
            return frozenset(element.id() for element in selector.filter_elements(file, query))
        cause = "it is empty"
    except Exception as error:  # the parser, a regular expression, or the model itself
        cause = (str(getattr(error, "orig_exc", error)).strip() or "unknown").splitlines()[0]
    raise ModelError(
        f"The query {query!r} cannot be used: {cause.rstrip('.')}. "
        f"Write it in IfcOpenShell's selector syntax, such as {EXAMPLES}."
    )


def query_for(step_ids: Iterable[int]) -> str:
    """The query that selects exactly these elements."""
    return ", ".join(f"#{step_id}" for step_id in step_ids)


def _exists(file: ifcopenshell.file, step_id: int) -> bool:
    try:
        return file.by_id(step_id) is not None
    except (RuntimeError, OverflowError, TypeError):
        return False
