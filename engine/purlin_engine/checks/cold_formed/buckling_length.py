"""The buckling length of a free flange: EN 1993-1-3 (10.9), with Tables 10.2a and 10.2b."""

import math
from bisect import bisect_left, bisect_right
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from purlin_engine.beam.mesh import Mesh
from purlin_engine.checks.subject import Direction
from purlin_engine.units import Array

Row: TypeAlias = tuple[float, float, float, float]  # eta_1 to eta_4

_A: Row = (0.414, 1.72, 1.11, -0.178)
_B: Row = (0.657, 8.17, 2.22, -0.107)
_C: Row = (0.515, 1.26, 0.868, -0.242)
_D: Row = (0.596, 2.33, 1.15, -0.192)
_E: Row = (0.694, 5.45, 1.27, -0.168)
_F: Row = (0.306, 0.232, 0.742, -0.279)
_G: Row = (0.800, 6.75, 1.49, -0.155)
_H: Row = (0.902, 8.55, 2.18, -0.111)

# For 0, 1, 2, and 3 or more sag bars in the span.
ROWS: dict[tuple[Direction, str], tuple[Row, ...]] = {
    (Direction.GRAVITY, "single"): (_E, _E, _E, _E),
    (Direction.GRAVITY, "end"): (_A, _C, _D, _E),
    (Direction.GRAVITY, "inner"): (_B, _D, _D, _E),
    (Direction.UPLIFT, "single"): (_E, _G, _H, _H),
    (Direction.UPLIFT, "end"): (_C, _G, _G, _H),
    (Direction.UPLIFT, "inner"): (_F, _C, _G, _H),
}
GREATEST_R = 200.0  # a stiffer spring is not counted
SIMILAR_SPANS = 0.1  # the share by which spans may differ, and an overhang reach, for the tables


def is_regular(mesh: Mesh) -> bool:
    """Whether the line has the equal, continuous spans for which the tables hold."""
    line, spans = mesh.line, np.diff(mesh.held_at)
    return bool(
        not (line.hinges or line.beds)
        and spans.min() >= (1 - SIMILAR_SPANS) * spans.max()
        and max(line.overhangs) <= SIMILAR_SPANS * spans.max()
    )


def buckling_lengths(mesh: Mesh, direction: Direction, softness: Array, *, regular: bool) -> Array:
    """l_fz for each element. `softness` is its K / (E I_fz).

    A line that is not regular, or not loaded uniformly, takes the row of a single span.
    """
    line, held = mesh.line, mesh.held_at
    spans = len(held) - 1
    rods = sorted(line.sag_rods)
    way = Direction.UPLIFT if direction is Direction.MIXED else direction
    rows, l_a = [], []
    for i, (start, end) in enumerate(pairwise(held)):
        inside = rods[bisect_right(rods, start) : bisect_left(rods, end)]
        place = "end" if i in (0, spans - 1) else "inner"
        rows.append(ROWS[way, place if regular and spans > 1 else "single"][min(len(inside), 3)])
        l_a.append(max(b - a for a, b in pairwise([start, *inside, end])))

    bay = mesh.bay()
    span = np.clip(bay - 1, 0, spans - 1)
    eta_1, eta_2, eta_3, eta_4 = np.array(rows)[span].T
    between = np.array(l_a)[span]
    r = np.minimum(softness * between**4 / math.pi**4, GREATEST_R)
    lengths = eta_1 * between * (1 + eta_2 * r**eta_3) ** eta_4

    # A free end buckles as a cantilever, or on its springs at N = sqrt(K E I).
    overhang = np.where(bay == 0, line.overhangs[0], line.overhangs[1]) * (bay - 1 != span)
    on_springs = math.pi / np.maximum(softness, 1e-30) ** 0.25
    return np.asarray(np.maximum(lengths, np.minimum(2 * overhang, on_springs)))
