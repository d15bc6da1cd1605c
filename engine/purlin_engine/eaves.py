"""An eaves beam: its web is upright, and its top flange is folded to lie in the roof's plane.

The sheeting holds it along the slope, as it holds any purlin. So it is checked in the roof's axes,
where its top flange is level and its web leans: the same beam under the same loads.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

from purlin_engine.cuts import Cut
from purlin_engine.line import PurlinLine
from purlin_engine.sections.centreline import Point, Ring
from purlin_engine.sections.section import ColdFormed, Section
from purlin_engine.units import Mm, Radian

SAME_FOLD = math.radians(0.3)  # what rounded coordinates leave of equal angles
ANGLE_DIGITS, DIGITS = 4, 3  # so that equal lines stay equal


def flange_slope(section: Section) -> Radian:
    """The angle at which the top flange falls towards y."""
    if not isinstance(section, ColdFormed):
        return 0.0
    (y0, z0), (y1, z1) = section.points[section.flanges[0] :][:2]
    return math.atan((z1 - z0) / (y1 - y0))


def in_roof_axes(line: PurlinLine) -> PurlinLine:
    """The line in the axes of its top flange, if that lies nearer to the roof's plane."""
    slopes = [flange_slope(piece.section) for piece in line.pieces if not piece.sleeve]
    fold = slopes[0]
    if abs(fold) < SAME_FOLD or max(slopes) - min(slopes) > SAME_FOLD:
        return line
    tilt = round(line.tilt + fold, ANGLE_DIGITS)
    if not line.catchments or any(
        abs(c.pitch - tilt) >= abs(c.pitch - line.tilt) for c in line.seats
    ):
        return line
    pieces = tuple(
        replace(
            piece,
            section=_turned(piece.section, fold),
            cuts=tuple(_turned_cut(cut, fold) for cut in piece.cuts),
        )
        for piece in line.pieces
    )
    return replace(line, pieces=pieces, tilt=tilt)


def _turned(section: Section, angle: Radian) -> Section:
    if not isinstance(section, ColdFormed):
        return section
    return replace(section, points=_moved(section.points, angle))


def _turned_cut(cut: Cut, angle: Radian) -> Cut:
    """What it takes away is given about the centre of the section's box, which moves."""
    section = _turned(cut.section, angle)
    if section is cut.section:
        return cut
    ((y0, z0),), (y1, z1) = _moved([_centre(cut.section)], angle), _centre(section)
    steps = (
        replace(step, lost=tuple(_moved(ring, angle, y0 - y1, z0 - z1) for ring in step.lost))
        for step in cut.steps
    )
    return replace(cut, section=section, steps=tuple(steps))


def _centre(section: Section) -> Point:
    across, down = zip(*section.outer, strict=True)
    return (min(across) + max(across)) / 2, (min(down) + max(down)) / 2


def _moved(points: Iterable[Point], angle: Radian, dy: Mm = 0.0, dz: Mm = 0.0) -> Ring:
    cos, sin = math.cos(angle), math.sin(angle)
    turned = ((y * cos + z * sin + dy, z * cos - y * sin + dz) for y, z in points)
    return tuple((round(y, DIGITS), round(z, DIGITS)) for y, z in turned)
