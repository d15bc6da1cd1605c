"""The wind zones F to J on a roof's plan: EN 1991-1-4 Figures 7.6, 7.7 and 7.8.

At 0 degrees the wind blows across the purlins from the side v = 0, and at 90 degrees along them
from the end u = 0. Zones run on beyond the roof's edges, so that no overhang falls outside.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from purlin_engine.loads import pressure_coefficients as tables
from purlin_engine.loads.pressure_coefficients import Table, external_pressure
from purlin_engine.loads.roof import Roof, RoofKind
from purlin_engine.units import Mm, Radian

Range: TypeAlias = tuple[Mm, Mm]

FAR = math.inf
EVERYWHERE = (-FAR, FAR)
FLAT_PITCH = 5.0  # degrees, 7.2.3(1)
DIRECTIONS = (0, 180, 90, 270)


class Zone(NamedTuple):
    name: str
    u: Range
    v: Range
    table: Table
    row: float  # the pitch in degrees; for a flat roof, h_p / h
    leeward: bool = False  # its sign is chosen apart from that of the windward zones


def has_zones(roof: Roof) -> bool:
    """Whether the roof is one of those that the figures show."""
    if roof.kind is RoofKind.DUOPITCH:
        paired = len(roof.pitches) == 2 and roof.pitches[0] * roof.pitches[1] > 0
        return paired and roof.ridge is not None
    return roof.kind is RoofKind.FLAT or (roof.kind is RoofKind.MONOPITCH and bool(roof.pitches))


def edge_length(roof: Roof, height: Mm, direction: int) -> Mm:
    """e: the smaller of the width across the wind and twice the height."""
    return min(roof.width if direction % 180 else roof.length, 2 * height)


@lru_cache(maxsize=256)
def zones(roof: Roof, height: Mm, parapet: Mm, direction: int) -> tuple[Zone, ...]:
    """The zones for one direction of the wind. They cover the plane once."""
    e = edge_length(roof, height + parapet, direction)
    flat = roof.kind is RoofKind.FLAT or max(map(abs, roof.pitches)) < math.radians(
        FLAT_PITCH - 0.01
    )
    if direction % 180:
        found = _along(roof, e, parapet / height if flat else None)
        return tuple(
            z._replace(u=_flip(z.u, roof.length)) if direction == 270 else z for z in found
        )
    found = _flat_across(roof, e, parapet / height) if flat else _across(roof, e, direction == 180)
    return tuple(z._replace(v=_flip(z.v, roof.width)) if direction == 180 else z for z in found)


def envelope(pitch: Radian, area_m2: float, valleys: bool) -> tuple[float, float]:
    """The lowest and highest c_pe of any zone, direction and tabulated roof of this pitch."""
    degrees = _degrees(abs(pitch))
    pitched = (tables.MONOPITCH_0, tables.MONOPITCH_180, tables.MONOPITCH_90)
    duopitch = (tables.DUOPITCH_0, tables.DUOPITCH_90)
    rows = [(table, degrees) for table in (*pitched, *duopitch)]
    rows += [(table, -degrees) for table in duopitch if valleys]
    if round(math.degrees(abs(pitch)), 2) < FLAT_PITCH:
        rows = [(tables.FLAT, 0.0)]
    values = [external_pressure(t, zone, row, area_m2) for t, row in rows for zone in t.zones]
    return min(low for low, _ in values), max(high for _, high in values)


def _flat_across(roof: Roof, e: Mm, row: float) -> Iterator[Zone]:
    for name, u in _windward_edge(roof.length, e):
        yield Zone(name, u, (-FAR, e / 10), tables.FLAT, row)
    yield Zone("H", EVERYWHERE, (e / 10, e / 2), tables.FLAT, row)
    yield Zone("I", EVERYWHERE, (e / 2, FAR), tables.FLAT, row)


def _across(roof: Roof, e: Mm, reverse: bool) -> Iterator[Zone]:
    """Wind on the eaves of a pitched roof, with v measured from the windward side."""
    if roof.kind is RoofKind.MONOPITCH or roof.ridge is None:
        table = tables.MONOPITCH_180 if reverse else tables.MONOPITCH_0
        ridge, windward = FAR, _degrees(abs(roof.pitches[0]))
    else:
        table = tables.DUOPITCH_0
        ridge = roof.width - roof.ridge if reverse else roof.ridge
        windward, leeward = map(_degrees, roof.pitches[::-1] if reverse else roof.pitches)
        yield Zone("J", EVERYWHERE, (ridge, ridge + e / 10), table, leeward, leeward=True)
        yield Zone("I", EVERYWHERE, (ridge + e / 10, FAR), table, leeward, leeward=True)
    strip = min(e / 10, ridge)
    for name, u in _windward_edge(roof.length, e):
        yield Zone(name, u, (-FAR, strip), table, windward)
    yield Zone("H", EVERYWHERE, (strip, ridge), table, windward)


def _along(roof: Roof, e: Mm, flat_row: float | None) -> Iterator[Zone]:
    """Wind on the gable at u = 0."""
    corners = ("F", "F")
    if flat_row is not None:
        planes = [(EVERYWHERE, tables.FLAT, flat_row)]
    elif roof.kind is RoofKind.MONOPITCH or roof.ridge is None:
        planes = [(EVERYWHERE, tables.MONOPITCH_90, _degrees(abs(roof.pitches[0])))]
        corners = ("F_low", "F_up")
    else:
        sides = zip(((-FAR, roof.ridge), (roof.ridge, FAR)), roof.pitches, strict=True)
        planes = [(side, tables.DUOPITCH_90, _degrees(pitch)) for side, pitch in sides]
    for side, table, row in planes:
        for name, (low, high) in _windward_edge(roof.width, e, corners):
            yield Zone(name, (-FAR, e / 10), (max(low, side[0]), min(high, side[1])), table, row)
        yield Zone("H", (e / 10, e / 2), side, table, row)
        yield Zone("I", (e / 2, FAR), side, table, row)


def _windward_edge(b: Mm, e: Mm, corners: tuple[str, str] = ("F", "F")) -> list[tuple[str, Range]]:
    return [(corners[0], (-FAR, e / 4)), ("G", (e / 4, b - e / 4)), (corners[1], (b - e / 4, FAR))]


def _degrees(pitch: Radian) -> float:
    """A slope flatter than 5 degrees, on a roof that is not flat, takes the row of 5."""
    return math.copysign(max(round(math.degrees(abs(pitch)), 2), FLAT_PITCH), pitch)


def _flip(span: Range, size: Mm) -> Range:
    return size - span[1], size - span[0]
