"""From an open IFC file to its purlin lines."""

import gc
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import ifcopenshell
import numpy as np

from purlin_engine.units import Array, Mm
from purlin_ifc.read.assemble import Assembly, Reasons
from purlin_ifc.read.bars import STEEPEST
from purlin_ifc.read.contacts import Role
from purlin_ifc.read.find import NAME_ONLY, Finding
from purlin_ifc.read.geometry.bodies import Bodies, is_bolt_hole
from purlin_ifc.read.geometry.forms import BAR_SECTION
from purlin_ifc.read.groups import Mask
from purlin_ifc.read.labels import Labels, text_at
from purlin_ifc.read.query import query_for, select_ids
from purlin_ifc.read.records import Doubtful, Reading
from purlin_ifc.read.scene import Elements, Kind, Scene
from purlin_ifc.read.step import MALFORMED, Unreadable
from purlin_ifc.read.survey import Survey
from purlin_ifc.read.units import read_units
from purlin_ifc.read.words import Naming

SHORTEST_NAMED: Mm = (
    1000.0  # a shorter part that is named after the purlins is one of their fittings
)
NUMBER_AT_END = re.compile(r"([ :#_-]\d+)+$")  # "Beam 12" and "Beam 13" are one group
SHORTEST_DRAWN: Mm = 800.0  # of the bars that are drawn round the purlins


@contextmanager
def _without_collection() -> Iterator[None]:
    """Reading makes many objects and no cycles, so the collector would only cost a fifth more."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collection()
def read_model(file: ifcopenshell.file, select: str | None = None) -> Reading:
    """Find and measure the purlins; with `select`, take what that query selects instead.

    Raises ModelError for a bad query or unreadable units. A bad element stops nothing.
    """
    labels, units = Labels(file), read_units(file)
    selected = None if select is None else _selected(file, labels, select)
    bodies = Bodies(file, units)
    elements = Elements(file, bodies, selected or ())
    said = {
        step_id: labels.naming(element)
        for step_id, element in elements.entities.items()
        if elements.kinds[step_id] in (Kind.BAR, Kind.ANY)
    }
    named = {step_id: name for step_id, (naming, name) in said.items() if naming is Naming.PURLIN}

    def look() -> tuple[Survey, Finding]:
        survey = Survey(elements, labels, [*named, *(selected or ())])
        silent = Naming.SILENT, ""
        namings = [said.get(step_id, silent)[0] for step_id in survey.bars.step_id.tolist()]
        return survey, Finding(survey, namings)

    survey, finding = look()
    purlins = finding.taken | np.isin(survey.bars.step_id, list(selected or ()))
    if _cut_out(survey, bodies, purlins):
        survey, finding = look()

    if selected is None:
        reasons, doubts = _reasons(survey, finding, named)
    else:
        reasons, doubts = dict.fromkeys(selected, "selected by the query"), {}
    lines = Assembly(survey, finding.bearers, reasons, selected is not None).lines()
    members = {member.step_id for line in lines for member in line.members}
    pieces = members.union(*(line.piece_members for line in lines))
    warnings = [] if units.declared else ["The model names no unit of length; metres are taken."]
    warnings += _unread(elements, members)
    doubts = {step_id: why for step_id, why in doubts.items() if step_id not in pieces}
    return Reading(
        lines, _doubtful(file, elements, doubts), tuple(warnings), _frame(survey.scene, pieces)
    )


def _selected(file: ifcopenshell.file, labels: Labels, query: str) -> set[int]:
    """The selected elements. An assembly with no body of its own stands for its bars."""
    selected = set()
    for step_id in select_ids(file, query):
        element = file.by_id(step_id)
        if not element.is_a("IfcElement") or element.is_a("IfcFeatureElement"):
            continue
        if step_id in labels.parts and element.Representation is None:
            parts = map(file.by_id, labels.parts[step_id])
            selected |= {p.id() for p in parts if p.is_a("IfcBeam") or p.is_a("IfcMember")}
        else:
            selected.add(step_id)
    return selected


def _cut_out(survey: Survey, bodies: Bodies, purlins: Mask) -> bool:
    """Mesh the purlins, and the walls and frames under them, that have cuts. True if any has."""
    elements, c = survey.elements, survey.contacts
    own = set(survey.bars.step_id[purlins].tolist())
    large = purlins[c.bar] & c.big & np.isin(c.role, (Role.BEAM, Role.WALL, Role.BED))
    cut = bodies.uncut & own.union(survey.scene.step_id[c.part[large]].tolist())
    for step_id in own & survey.labels.openings.keys():
        with suppress(Unreadable):
            if not all(is_bolt_hole(bodies.read(o)) for o in survey.labels.openings[step_id]):
                cut.add(step_id)
    for step_id in cut:
        try:
            elements.solids[step_id] = [
                bodies.meshed(elements.entities[step_id], openings=step_id in own)
            ]
        except MALFORMED:
            del elements.solids[step_id]
            elements.unread[step_id] = "has cuts or openings that cannot be made"
    return bool(cut)


def _reasons(survey: Survey, finding: Finding, named: dict[int, str]) -> tuple[Reasons, Reasons]:
    """By STEP id: why elements are taken, and why others are doubtful."""
    taken: Reasons = {}
    doubts: Reasons = {}
    step_ids, is_taken = survey.bars.step_id.tolist(), finding.taken.tolist()
    for bar, why in finding.why.items():
        (taken if is_taken[bar] else doubts)[step_ids[bar]] = why
    # What is named as a purlin and is no level bar: a curved one, one with no body, or a brace.
    scene, elements = survey.scene, survey.elements
    others = named.keys() - set(step_ids)
    for part in np.flatnonzero(np.isin(scene.step_id, list(others))).tolist():
        if 2 * scene.half[part, 0] > SHORTEST_NAMED:
            if abs(scene.axes[part, 2, 0]) < STEEPEST and not scene.boxy[part]:
                taken[int(scene.step_id[part])] = ""
            else:
                doubts[int(scene.step_id[part])] = NAME_ONLY
    names = (
        {text_at(elements.entities[step_id], 2) for step_id in taken} if elements.unread else set()
    )
    for step_id in elements.unread.keys() - survey.labels.parts.keys():
        name = text_at(elements.entities[step_id], 2)
        if step_id in named:
            taken[step_id] = ""
        elif name and name in names and elements.kinds[step_id] is Kind.BAR:
            taken[step_id] = "it has the name of other purlins"
    for step_id in taken.keys() & named.keys():
        taken[step_id] = ", and ".join(
            filter(None, (taken[step_id], f'it is named "{named[step_id]}"'))
        )
    return taken, doubts


def _doubtful(file: ifcopenshell.file, elements: Elements, doubts: Reasons) -> tuple[Doubtful, ...]:
    """Grouped by reason and by name."""
    if not doubts:
        return ()
    names = Counter(text_at(element, 2) for element in elements.entities.values())
    groups = defaultdict(list)
    for step_id, why in sorted(doubts.items()):
        name = text_at(elements.entities[step_id], 2)
        groups[why, NUMBER_AT_END.sub("", name)].append(step_id)
    return tuple(
        Doubtful(tuple(ids), name, why, query_for(file, ids, names))
        for (why, name), ids in groups.items()
    )


def _unread(elements: Elements, members: set[int]) -> list[str]:
    """Elements with a broken body may be missing as supports, or as purlins."""
    broken = defaultdict(list)
    for step_id, why in elements.unread.items():
        if step_id not in members and (why != "is missing" or elements.kinds[step_id] is Kind.BAR):
            broken["is missing" if why == "is missing" else "cannot be read"].append(f"#{step_id}")
    return [
        f"The body of {len(ids)} other element{'s' * (len(ids) > 1)} {why}: "
        f"{', '.join(ids[:5])}{', ...' * (len(ids) > 5)}. No purlin or support is found there."
        for why, ids in broken.items()
    ]


def _frame(scene: Scene, purlins: set[int]) -> Array:
    long, wide, _ = 2 * scene.half.T
    bars = (long > SHORTEST_DRAWN) & (wide < BAR_SECTION[0]) & (long > 4 * wide)
    bars &= np.isin(scene.kind, (Kind.BAR, Kind.COLUMN, Kind.ANY))
    bars &= ~np.isin(scene.step_id, list(purlins))
    return scene.in_world(scene.ends(np.flatnonzero(bars)))
