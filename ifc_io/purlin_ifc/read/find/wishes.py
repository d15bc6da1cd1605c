"""The elements that the user's queries point at, and what a parent among them stands for."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from purlin_ifc.read.find.finding import Finding
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.bodies import BODY_NAMES, body_representations
from purlin_ifc.read.open.entities import MALFORMED, arg, bare
from purlin_ifc.read.scene.bars import section_sizes
from purlin_ifc.read.scene.labels import Labels
from purlin_ifc.read.scene.query import select_ids


@dataclass(frozen=True)
class Wish:
    """What one query matches in the first model, by STEP id."""

    elements: frozenset[int]
    parts: Mapping[int, frozenset[int]]  # of each match that has some, at any depth

    @property
    def all(self) -> frozenset[int]:
        return self.elements.union(*self.parts.values())


@dataclass(frozen=True)
class Wishes:
    select: Wish | None  # in place of the automatic finding
    include: Wish  # added to it
    exclude: Wish  # taken from it

    @property
    def elements(self) -> frozenset[int]:
        """Those that are read whatever their class."""
        return self.include.elements | (self.select.elements if self.select else frozenset())

    @property
    def wanted(self) -> frozenset[int]:
        """With the parts of those: less is asked of their shape."""
        parts = {**self.include.parts, **(self.select.parts if self.select else {})}
        return self.elements.union(*(parts[p] for p in parts.keys() & self.elements))


def read_wishes(
    labels: Labels, select: str | None, include: str | None, exclude: str | None
) -> Wishes:
    """Raises ModelError for a bad query."""
    selected = None if select is None else _wish(labels, select)
    return Wishes(selected, _wish(labels, include), _wish(labels, exclude))


def reached_by(labels: Labels, query: str) -> frozenset[int]:
    """What a query matches, with all the parts of each parent that stands for them."""
    wish = _wish(labels, query)
    parents = (p for p in wish.parts if p not in wish.elements or not _has_body(labels, p))
    whole = (wish.parts[p] for p in parents if wish.parts[p].isdisjoint(wish.elements))
    return wish.elements.union(wish.parts, *whole)


def _has_body(labels: Labels, step_id: int) -> bool:
    with suppress(*MALFORMED):
        return bool(body_representations(arg(bare(labels.file.by_id(step_id)), 6), BODY_NAMES))
    return False


def _wish(labels: Labels, query: str | None) -> Wish:
    """A storey or a group counts only where no element matches, as it does any negation."""
    matched = frozenset() if query is None else select_ids(labels.file, query)
    elements = frozenset(step_id for step_id in matched if _is_element(labels, step_id))
    parts = {step_id: labels.all_parts(step_id) for step_id in elements or matched}
    return Wish(elements, {step_id: some for step_id, some in parts.items() if some})


def _is_element(labels: Labels, step_id: int) -> bool:
    entity = labels.file.by_id(step_id)
    is_solid = entity.is_a("IfcElement") and not entity.is_a("IfcFeatureElement")
    return bool(is_solid or entity.is_a("IfcProxy"))


def meant_by(wish: Wish, survey: Survey, finding: Finding) -> set[int]:
    """The elements, with each parent that has no body replaced by the purlins among its parts."""
    parents = {p: parts for p, parts in wish.parts.items() if p not in survey.elements.solids}
    bars_of: dict[int, list[int]] = {}
    for bar, step_id in enumerate(survey.bars.step_id.tolist() if parents else ()):
        bars_of.setdefault(step_id, []).append(bar)
    sizes = section_sizes(survey.bars)
    meant = set(wish.elements - parents.keys())
    for parent, parts in parents.items():
        if not parts.isdisjoint(wish.elements):  # the query has made its own choice among them
            continue
        bars = np.array([bar for part in parts for bar in bars_of.get(part, ())], np.intp)
        likely = np.array([bar in finding.why for bar in bars.tolist()], bool)
        if parent in wish.elements:  # meant in any case: so are their like, or else its bars
            length = 2 * survey.bars.half[bars, 0]
            alike = np.isin(sizes[bars], sizes[bars[likely]]) | ~likely.any()
            likely |= alike & (length > length.max(initial=0) / 2)
        meant |= set(survey.bars.step_id[bars[likely]].tolist()) or {parent} & wish.elements
    return meant
