"""The sections that can take the place of one without moving the roof or the rafters."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from purlin_engine.sections import catalogue_tables as tables
from purlin_engine.sections.catalogue import ROLLED, family, find_section
from purlin_engine.sections.section import ColdFormed, Section, Shape
from purlin_engine.sections.us_catalogue import GAUGES, is_in_inches
from purlin_engine.units import INCH, Mm

SAME_DEPTH: Mm = 0.5
SAME_SHEET: Mm = 0.01
SHEET_THICKNESSES = (1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5, 3.0, 3.5, 4.0)
WIDEST_TIMBER = 1.5  # times its depth; a wider one is a plank
WIDE_GLULAM = (260, 280, 300)  # mm; where the depth is free, nobody needs these


def of_same_depth(section: Section, offered: Iterable[Section] | None = None) -> list[Section]:
    """Those of its shape and depth, among the offered ones or else the built-in."""
    return [
        other
        for other in (_built_in(section) if offered is None else offered)
        if other.shape is section.shape and abs(other.h - section.h) <= SAME_DEPTH
    ]


def sheets_for(section: Section) -> dict[Mm, str]:
    """The usual thicknesses where this section is made, as they are written there."""
    if is_in_inches(section):
        return {t * INCH: f"{t:.3f} in" for t in GAUGES}
    return {t: f"{t:g} mm" for t in SHEET_THICKNESSES}


def thickened(section: ColdFormed, t: Mm) -> ColdFormed:
    """Thicker sheet within the same outside depth and width."""
    more = t - section.t_nominal
    flange = max(abs(section.points[i + 1][0] - section.points[i][0]) for i in section.flanges)
    in_y, in_z = (
        1 - more / section.t_nominal * (section.b / flange - 1),
        1 - more / (section.h - section.t_nominal),
    )
    points = tuple((y * in_y, z * in_z) for y, z in section.points)
    return replace(section, points=points, t_nominal=t, name="")


def _built_in(section: Section) -> Iterable[Section]:
    if isinstance(section, ColdFormed):
        return (*family(section), *_in_thicker_sheets(section))
    if section.shape is Shape.RECTANGLE:
        return filter(None, map(find_section, _in_usual_widths(section)))
    if section.shape in (Shape.I, Shape.U):  # a series has one section of each depth
        names = (f"{series} {number}" for series, sizes in ROLLED.items() for number in sizes)
        return filter(None, map(find_section, names))
    return family(section)


def _in_thicker_sheets(section: ColdFormed) -> Iterator[Section]:
    """A maker's outline, with its folds, lips and unequal flanges."""
    lip = math.dist(*section.points[:2]) + section.t_nominal / 2 if section.flanges[0] else 0
    for t in (t for t in sheets_for(section) if t > section.t_nominal + SAME_SHEET):
        sizes = f"{round(section.h, 1):g}x{section.b:.0f}x{lip:.0f}x{t}"
        if is_in_inches(section):
            sizes = f"{section.h / INCH:.3g}x{section.b / INCH:.3g}x{t / INCH:.3f} in"
        yield replace(thickened(section, t), name=f"{section.shape} {sizes}")


def _in_usual_widths(section: Section) -> Iterator[str]:
    h = round(section.h, 1)
    least, most = h / tables.TIMBER_ASPECT, WIDEST_TIMBER * h
    return (f"{b}x{h:g}" for b in (*tables.TIMBER_WIDTHS, *WIDE_GLULAM) if least <= b <= most)
