"""Whether a gap between sheets is covered: by what is drawn in it, or by the frame beneath."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import IntEnum
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import any_of
from purlin_ifc.read.geometry.forms import Placed
from purlin_ifc.read.open.entities import Unreadable, instances
from purlin_ifc.read.roof.bearers import THINNEST_FLOOR
from purlin_ifc.read.roof.faces import WIDEST_OPENING
from purlin_ifc.read.roof.gaps import FLASHING, WIDEST_GUTTER, Gap, filled
from purlin_ifc.read.roof.plan import hull
from purlin_ifc.read.roof.records import Face
from purlin_ifc.read.roof.seams import BUILD_UP, SEAM
from purlin_ifc.read.scene import words
from purlin_ifc.read.scene.fixtures import BROAD, in_walls
from purlin_ifc.read.scene.parts import Kind, Scene, build_scene

WIDEST_ASSUMED: Mm = WIDEST_OPENING  # a gap over one frame is covered, as a hole in a face is
COLUMN: Mm = 800.0  # frames that are no further apart are one, unless each has its own wall
BAY: Mm = 12_000.0  # along a gap, within which a frame must cross it
NEAR_ROOF: Mm = 1500.0  # the depth of a rafter under it, and the height of a kerb above
DRAWN = 0.7  # of its length; less may be a walkway or a duct that crosses it
ENDS = np.array([0.0, 1.0])
STATIONS = np.linspace(0.0, 1.0, 41)[1::2]
ACROSS = np.array([0.2, 0.5, 0.8])  # of its width. Two eaves gutters leave the middle open
GLAZED = ("IfcWindow", "IfcCurtainWall", "IfcShadingDevice")
GUTTERS = "IfcFlowSegment"


class Closure(IntEnum):
    OPEN = 0
    POSSIBLE = 1  # it is read as open, but may be covered
    LIKELY = 2  # and the other way round
    COVERED = 3


class Closures:
    """Reads windows and gutters only once a gap turns on them."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey

    def of(self, gap: Gap, faces: Sequence[Face]) -> Closure:
        own = faces[gap.face]
        other = own if gap.beyond is None else faces[gap.beyond]
        sheets = list(own.step_ids | other.step_ids)
        one_roof = gap.beyond is not None and own.plan.dwithin(other.plan, SEAM)
        apart = 0.0 if one_roof and not gap.walled else self._between_frames(gap, sheets)
        tied = apart <= (FLASHING if gap.walled else COLUMN)
        if tied and gap.width <= WIDEST_ASSUMED:
            return Closure.COVERED
        if (drawn := self._drawn(gap, sheets)) > DRAWN:
            may_lie_on_walls = gap.walled and gap.width > WIDEST_GUTTER
            return Closure.LIKELY if may_lie_on_walls else Closure.COVERED
        if gap.walled:
            return Closure.POSSIBLE if apart <= COLUMN and not tied else Closure.OPEN
        if tied:
            return Closure.LIKELY
        narrow = gap.width <= (WIDEST_ASSUMED if gap.ridge else WIDEST_GUTTER)
        return Closure.POSSIBLE if narrow or drawn else Closure.OPEN

    def _between_frames(self, gap: Gap, sheets: list[int]) -> Mm:
        """How much of its width no beam, column or wall under purlins crosses, in most bays."""
        scene = self.survey.scene
        parts = _near(scene, gap, sheets, gap.levels[0] - NEAR_ROOF, gap.levels[1] + SEAM)
        framing = np.isin(scene.kind[parts], (Kind.BAR, Kind.COLUMN, Kind.ANY))
        parts = parts[framing | np.isin(parts, self.survey.bearings.part)]
        u, s = (_extents(scene, parts, gap, axis) for axis in (0, 1))
        length, width = math.dist(*gap.edge), float(gap.widths.mean())
        cuts = np.linspace(0.0, length, 1 + math.ceil(length / BAY))
        across = (
            np.r_[s[(u[:, 1] > a - SEAM) & (u[:, 0] < b + SEAM)], [(0, 0)]].clip(0.0, width)
            for a, b in pairwise(cuts)
        )
        return width - float(np.median([filled(each) for each in across]))

    def _drawn(self, gap: Gap, sheets: list[int]) -> float:
        """The share of its length on which bodies of any class lie across it, at the roof.

        A solid slab that is wider than a gutter is a roof of its own, or a floor.
        """
        main, plans = self.survey.scene, []
        low, high = gap.levels[0] - BUILD_UP, gap.levels[1] + NEAR_ROOF
        for scene in (main, self._fittings):
            parts = _near(scene, gap, sheets, low, high, main)
            if gap.width > WIDEST_GUTTER and not gap.ridge:
                thick = scene.boxy[parts] & (2 * scene.half[parts, 2] >= THINNEST_FLOOR)
                parts = parts[~thick | (scene.kind[parts] != Kind.SLAB)]
            for part in parts[2 * scene.half[parts, 1] > BROAD / 2].tolist():
                points = (scene.in_world(scene.points(part)) - main.origin) @ main.turn
                if np.ptp(points[:, :2] @ gap.axes[:, 0]) > BROAD:
                    plans.append(hull(points))
        points = shapely.points(gap.points(STATIONS, ACROSS))
        under = shapely.STRtree(plans).query(points.ravel(), "intersects")[0]
        return float(any_of(under, points.size).reshape(points.shape).all(axis=1).mean())

    @cached_property
    def _fittings(self) -> Scene:
        solids = dict(sorted(self._glazing_and_gutters()))
        return build_scene(solids, dict.fromkeys(solids, Kind.FIXTURE))

    def _glazing_and_gutters(self) -> Iterator[tuple[int, list[Placed]]]:
        names = self.survey.labels.names
        for source in self.survey.elements.sources.each:
            found = [each for name in GLAZED for each in instances(source.file, name)]
            pipes = instances(source.file, GUTTERS)
            found += [each for each in pipes if any(text in words.TRIM for text in names(each))]
            skipped = set(in_walls(source.file))
            for element in (each for each in found if each.id() not in skipped):
                with suppress(Unreadable):
                    yield element.id(), source.bodies.read(element)


def _near(
    scene: Scene, gap: Gap, sheets: list[int], low: Mm, high: Mm, main: Scene | None = None
) -> Indices:
    """The parts that reach between two levels at a gap, which lies in the axes of `main`."""
    corners = np.insert(gap.points(ENDS, ENDS).reshape(-1, 2), 2, 0.0, axis=1)
    corners = (((main or scene).in_world(corners) - scene.origin) @ scene.turn)[:, :2]
    inside = (scene.high > (*(corners.min(axis=0) - SEAM), low)).all(axis=1)
    inside &= (scene.low < (*(corners.max(axis=0) + SEAM), high)).all(axis=1)
    parts = np.flatnonzero(inside)
    return parts[~np.isin(scene.step_id[parts], sheets)]


def _extents(scene: Scene, parts: Indices, gap: Gap, axis: int) -> Array:
    directions = np.tile(np.append(gap.axes[:, axis], 0.0), (len(parts), 1))
    reach = scene.reach_of_boxes(parts, np.append(gap.edge[0], 0.0), directions)
    return np.asarray(reach * (-1, 1))
