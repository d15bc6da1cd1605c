"""Sections from the keys of [section]."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from shapely import Polygon

from purlin_engine.sections import rolled
from purlin_engine.sections.catalogue import faces_up_slope, find_section
from purlin_engine.sections.centreline import Point, turn
from purlin_engine.sections.folded import (
    ZINC_COATING,
    Flange,
    WebFold,
    from_centreline,
    from_outside,
)
from purlin_engine.sections.section import ColdFormed, Section, Shape, Solid
from purlincheck.inputs.layers import Given, Notes

FOLDED = (Shape.Z, Shape.C, Shape.SIGMA)
STRAIGHT = 1e-6  # rad: a point at which a centreline turns by less is no corner
LEAST_DEPTH = 10.0  # mm: points that span less were given in metres

_BY_POINTS = ("centreline_mm", "outline_mm")
_DEFINING = ("name", "shape", *_BY_POINTS)
_SHEET = ("t_mm", "radius_mm", "coating_mm")
_FOLD = ("fold_outer_mm", "fold_slope_mm", "fold_depth_mm")
_LIPS = ("c_mm", "c_bottom_mm", "lip_angle_deg", "lip_angle_bottom_deg")
_FLANGED = ("h_mm", "b_mm", "t_mm", "t_flange_mm"), ("radius_mm", "toe_radius_mm")

# For each solid shape: its builder, the keys that it needs, and those that may follow them.
_SOLIDS: dict[Shape, tuple[Callable[..., Solid], tuple[str, ...], tuple[str, ...]]] = {
    Shape.RECTANGLE: (rolled.rectangle, ("h_mm", "b_mm"), ()),
    Shape.I: (rolled.i_section, *_FLANGED),
    Shape.U: (rolled.channel, *_FLANGED),
    Shape.Z: (rolled.zed, *_FLANGED),
    Shape.L: (rolled.angle, ("h_mm", "b_mm", "t_mm"), ("radius_mm", "toe_radius_mm")),
    Shape.HOLLOW: (rolled.hollow, ("h_mm", "b_mm", "t_mm"), ("radius_mm",)),
}


def defines_section(given: Given) -> bool:
    return any(key in given.table("section") for key in _DEFINING)


def section_for(measured: Section | None, given: Given, notes: Notes) -> Section:
    """The section that the settings define, or else the measured one with their changes."""
    keys = given.table("section")
    facing = keys.pop("facing", None)
    try:
        if measured is None or defines_section(given):
            section = section_from(keys, notes)
        else:
            section = _adjusted(measured, keys, notes)
    except ValueError as error:
        raise given.fault("section", f"[section] cannot be used: {error}.") from None
    if facing is None and measured is not None and _has_a_face(measured):
        facing = "up-slope" if faces_up_slope(measured) else "down-slope"
    if facing and _has_a_face(section) and faces_up_slope(section) != (facing == "up-slope"):
        return section.mirrored()
    if facing is None and _has_a_face(section) and not keys.keys() & set(_BY_POINTS):
        notes.assume("section.facing", "up-slope", "The top flange points up the slope.")
    return section


def section_from(keys: dict[str, Any], notes: Notes) -> Section:
    """A section from keys of [section]. Raises ValueError, which says what is amiss."""
    if "name" in keys:
        return _named(keys)
    if "outline_mm" in keys:
        return _outlined(keys)
    if "shape" not in keys:
        raise ValueError('give name = "IPE 200", or shape = "Z" with h_mm, b_mm, c_mm and t_mm')
    shape = Shape(keys["shape"])
    if "centreline_mm" in keys:
        return _along_centreline(shape, keys)
    if shape in FOLDED and not (shape is Shape.Z and "t_flange_mm" in keys):
        return _folded(shape, keys, notes)
    if shape not in _SOLIDS:
        raise ValueError(f'shape = "{shape}" needs outline_mm')
    build, needed, optional = _SOLIDS[shape]
    _expect(keys, f'shape = "{shape}"', needed, (*optional, "dimensions"))
    if keys.get("dimensions") == "centreline" and shape is not Shape.RECTANGLE:
        raise ValueError("a rolled or hollow section takes outside dimensions")
    return build(*(keys.get(key, 0.0) for key in needed + optional))


def listed_section(keys: dict[str, Any], notes: Notes) -> Section:
    """A row of a catalogue, whose name is a label where it has dimensions too."""
    if not keys.keys() & {"h_mm", "b_mm"}:
        return section_from(keys, notes)
    name = keys.pop("name", "")
    if "shape" not in keys:
        initial = re.match(r"(Z|C|SIGMA)(?![A-Z])", name.upper())
        if not initial:
            raise ValueError("the section has no shape. Give it one, such as Z, in a column shape")
        keys["shape"] = initial[1].title()
    used = {key: value for key, value in keys.items() if value or key in _SHEET}  # 0: not its key
    return replace(section_from(used, notes), name=name)


def _has_a_face(section: Section) -> bool:
    return section.shape in (*FOLDED, Shape.U, Shape.L)


def _expect(
    keys: dict[str, Any], what: str, needed: tuple[str, ...], optional: tuple[str, ...]
) -> None:
    """A key that would be ignored is an error: its author believes that it counts."""
    if missing := [key for key in needed if key not in keys]:
        raise ValueError(f"{what} needs {' and '.join(missing)}")
    if idle := [key for key in keys if key not in (*needed, *optional, "shape")]:
        raise ValueError(f"{what} takes no {' or '.join(idle)}")


def _adjusted(section: Section, keys: dict[str, Any], notes: Notes) -> Section:
    """A measured section. Keys for the sheet pass over those that are not cold-formed."""
    _expect(keys, "without name or shape, a measured section", (), _SHEET)
    if not isinstance(section, ColdFormed):
        return section
    if "coating_mm" not in keys:
        keys = {**keys, "coating_mm": _zinc(notes)}
    return _with_sheet(section, keys)


def _zinc(notes: Notes) -> float:
    why = f"A zinc coating of {ZINC_COATING} mm is deducted from the thickness of the sheet."
    return notes.assume("section.coating_mm", ZINC_COATING, why)


def _with_sheet(section: ColdFormed, keys: dict[str, Any]) -> ColdFormed:
    return replace(
        section,
        t_nominal=keys.get("t_mm", section.t_nominal),
        radius=keys.get("radius_mm", section.radius),
        coating=keys.get("coating_mm", section.coating),
        name="" if "t_mm" in keys else section.name,
    )


def _named(keys: dict[str, Any]) -> Section:
    section = find_section(keys["name"])
    if section is None:
        raise ValueError(
            f'name = "{keys["name"]}" is not in the catalogue. Write one such as "IPE 200", '
            '"HEA 160", "Z 200x70x20x2.0" or "100x200", or give shape and dimensions without a name'
        )
    folded = isinstance(section, ColdFormed)
    _expect(keys, "a section by name", ("name",), _SHEET if folded else ())
    if keys.get("shape", section.shape) != section.shape:
        raise ValueError(f'{section.name} is not of shape = "{keys["shape"]}"')
    return _with_sheet(section, keys) if isinstance(section, ColdFormed) else section


def _folded(shape: Shape, keys: dict[str, Any], notes: Notes) -> ColdFormed:
    needed = ("h_mm", "b_mm", "t_mm", *(_FOLD if shape is Shape.SIGMA else ()))
    _expect(keys, f'shape = "{shape}"', needed, (*_SHEET, *_LIPS, "b_bottom_mm", "dimensions"))
    outside = keys.get("dimensions") != "centreline"
    lip, angle = keys.get("c_mm"), keys.get("lip_angle_deg", 90.0)
    if lip is None:
        lip = notes.assume("section.c_mm", 0.0, "The flanges have no lips.")
    if outside and "radius_mm" not in keys:
        notes.assume("section.radius_mm", 0.0, "The corners are sharp.")
    coating = keys["coating_mm"] if "coating_mm" in keys else _zinc(notes) if outside else 0.0
    bottom = Flange(
        keys.get("b_bottom_mm", keys["b_mm"]),
        keys.get("c_bottom_mm", lip),
        math.radians(keys.get("lip_angle_bottom_deg", angle)),
    )
    return (from_outside if outside else from_centreline)(
        shape,
        keys["h_mm"],
        keys["t_mm"],
        Flange(keys["b_mm"], lip, math.radians(angle)),
        bottom,
        fold=WebFold(*(keys[key] for key in _FOLD)) if shape is Shape.SIGMA else None,
        radius=keys.get("radius_mm", 0.0),
        coating=coating,
    )


def _along_centreline(shape: Shape, keys: dict[str, Any]) -> ColdFormed:
    _expect(keys, "a section by centreline_mm", ("centreline_mm", "t_mm"), _SHEET)
    points = _corners(keys["centreline_mm"])
    if shape not in FOLDED or len(points) < 4:
        raise ValueError("centreline_mm is for a Z, C or Sigma, with two flanges and a web")
    if points[0][1] > points[-1][1]:
        points = points[::-1]
    section = _with_sheet(ColdFormed(shape, points, keys["t_mm"]), keys)
    _require_sound(section)
    try:
        top, bottom = section.flanges
    except IndexError:
        top = bottom = 0
    if top >= bottom:
        raise ValueError("centreline_mm needs a level flange at its top and at its bottom")
    onward = (points[top + 1][0] - points[top][0]) * (points[bottom + 1][0] - points[bottom][0])
    if (onward > 0) != (shape is Shape.Z):
        raise ValueError(f"the flanges of centreline_mm are not those of a {shape}")
    return section


def _corners(points: tuple[Point, ...]) -> tuple[Point, ...]:
    """Without repeated points, and without those that lie on a straight part."""
    path = [point for i, point in enumerate(points) if i == 0 or point != points[i - 1]]
    inner = zip(path, path[1:], path[2:], strict=False)
    return path[0], *(b for a, b, c in inner if abs(turn(a, b, c)) > STRAIGHT), path[-1]


def _outlined(keys: dict[str, Any]) -> Solid:
    _expect(keys, "a section by outline_mm", ("outline_mm",), ("holes_mm",))
    if keys.get("shape", Shape.OTHER) != Shape.OTHER:
        raise ValueError('outline_mm goes with shape = "other", or with no shape')
    outer, *holes = (
        ring[:-1] if ring[0] == ring[-1] else ring
        for ring in (keys["outline_mm"], *keys.get("holes_mm", ()))
    )
    section = Solid(Shape.OTHER, outer, tuple(holes))
    _require_sound(section)
    return section


def _require_sound(section: Section) -> None:
    if section.h < LEAST_DEPTH:
        raise ValueError(f"its points span a depth of {section.h:g} mm: give them in mm")
    if not Polygon(section.outer, section.holes).is_valid:
        raise ValueError("its outline crosses itself: give the points in their order along it")
