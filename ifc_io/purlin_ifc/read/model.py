"""From an open IFC file to its purlin lines."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

import ifcopenshell
import numpy as np

from purlin_engine.units import Array, Mm
from purlin_ifc.read.find.choice import choose, doubtful
from purlin_ifc.read.find.facts import gather_facts
from purlin_ifc.read.find.finding import find_purlins
from purlin_ifc.read.find.grid_readings import Found, by_the_better_reading
from purlin_ifc.read.find.survey import take_survey
from purlin_ifc.read.find.true_shapes import with_true_shapes
from purlin_ifc.read.find.wishes import Wishes, read_wishes
from purlin_ifc.read.geometry.forms import BAR_SECTION
from purlin_ifc.read.open import OpenModel
from purlin_ifc.read.records import Line, Reading
from purlin_ifc.read.roof.areas import unassigned_warnings
from purlin_ifc.read.roof.load_path import LoadPath, find_load_paths
from purlin_ifc.read.roof.places import place_lines
from purlin_ifc.read.roof.records import RoofArea
from purlin_ifc.read.roof.roof_plan import RoofPlan
from purlin_ifc.read.roof.walls import find_walls
from purlin_ifc.read.scene.elements import Elements, read_elements, unread_warnings
from purlin_ifc.read.scene.labels import Labels
from purlin_ifc.read.scene.names import read_names
from purlin_ifc.read.scene.parts import Kind, Scene
from purlin_ifc.read.scene.sources import Sources, join_files
from purlin_ifc.read.systems.bracing import with_bracing
from purlin_ifc.read.systems.explain import Stages, explained
from purlin_ifc.read.systems.fasteners import with_bolts
from purlin_ifc.read.systems.line_records import assemble
from purlin_ifc.read.systems.members import find_members, still_doubted
from purlin_ifc.read.systems.runs import lay_out
from purlin_ifc.read.systems.unread import with_unread_bearers

Lines = tuple[Line, ...]

SHORTEST_DRAWN: Mm = 800.0  # of the bars that are drawn round the purlins


@contextmanager
def _without_collection() -> Iterator[None]:
    """Reading keeps nearly all of the many objects that it makes, so collecting is in vain."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collection()
def read_model(
    file: ifcopenshell.file,
    select: str | None = None,
    *,
    others: Mapping[str, OpenModel] | None = None,
    include: str | None = None,
    exclude: str | None = None,
    explain: str | None = None,
) -> Reading:
    """Find and measure the purlins; with `select`, take what that query selects instead.

    The queries `include` and `exclude` correct the finding. `others` are further models of the
    same building, by their names: they bear, cover and obstruct, but get no lines. `explain`
    names the elements for `Reading.explanations`.
    Raises ModelError for a bad query or unreadable units. A bad element stops nothing.
    """
    sources = join_files(file, others or {})
    labels = Labels(*(source.file for source in sources.each))
    wishes = read_wishes(labels, select, include, exclude)

    def find(files: Sources) -> Found:
        return _find(read_elements(files, wishes.elements), labels, wishes)

    survey, finding, choice = by_the_better_reading(find(sources), find)
    purlins = choice.bearers | np.isin(survey.bars.step_id, list(choice.taken))
    if reshaped := with_true_shapes(survey, purlins):
        survey, finding, choice = _find(reshaped, labels, wishes)
    elements = survey.elements

    members = find_members(survey, choice)
    layout = lay_out(survey, members.bars, choice.bearers)
    scenes = survey.scene, elements.scene_of_fixtures()
    walls = tuple(wall for scene in scenes for wall in find_walls(scene))

    def under(
        path: LoadPath,
    ) -> tuple[Lines, tuple[RoofPlan, ...], tuple[RoofArea, ...]]:
        lines, roofs = assemble(members, layout, path)
        lines = with_bolts(with_bracing(layout, lines), elements.sources)
        return *place_lines(scenes, lines, roofs, walls), roofs

    paths = find_load_paths(survey, layout.every, np.flatnonzero(layout.rows >= 0), walls)
    lines, plans, roofs = under(paths[0])
    for other in paths[1:]:
        lines = _with_alternatives(lines, under(other)[0])
    stages = Stages(survey, finding, choice, layout, lines)
    in_lines = {member.step_id for line in lines for member in line.members}
    pieces = in_lines.union(*(line.piece_members for line in lines))
    known = in_lines | labels.parts.keys()
    warnings = (*elements.warnings, *unread_warnings(elements, known))
    return Reading(
        with_unread_bearers(lines, elements, known),
        doubtful(survey, still_doubted(choice, layout)),
        (*warnings, *unassigned_warnings(roofs)),
        _frame(survey.scene, pieces),
        roofs=roofs,
        plans=plans,
        walls=walls,
        explanations=() if explain is None else explained(stages, explain),
    )


def _find(elements: Elements, labels: Labels, wishes: Wishes) -> Found:
    names = read_names(elements, labels)
    parts = (i for i in wishes.wanted if elements.kinds.get(i) in (Kind.BAR, Kind.ANY))
    survey = take_survey(elements, labels, {*names.purlins, *wishes.elements, *parts})
    finding = find_purlins(gather_facts(survey, names))
    return survey, finding, choose(survey, finding, names.purlins, wishes)


def _with_alternatives(lines: Lines, others: Lines) -> Lines:
    """Each with what it is under another load path, if that changes its load or its roof."""

    def loaded(line: Line) -> tuple[object, ...]:
        return line.purlin, line.catchments_at_most, line.place

    twins = {line.key: line for line in others}
    pairs = ((line, twins.get(line.key, line)) for line in lines)
    return tuple(
        a if loaded(a) == loaded(b) else replace(a, alternatives=(*a.alternatives, b))
        for a, b in pairs
    )


def _frame(scene: Scene, purlins: set[int]) -> Array:
    long, wide, _ = 2 * scene.half.T
    bars = (long > SHORTEST_DRAWN) & (wide < BAR_SECTION[0]) & (long > 4 * wide)
    bars &= np.isin(scene.kind, (Kind.BAR, Kind.COLUMN, Kind.ANY))
    bars &= ~np.isin(scene.step_id, list(purlins))
    return scene.in_world(scene.ends(np.flatnonzero(bars)))
