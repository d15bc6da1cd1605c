"""Cross-sections for the samples, in mm: x across, y up, and the origin in the middle."""

import math
from dataclasses import dataclass, replace
from typing import Self

from purlin_engine.sections.centreline import Ring, rounded, thicken
from purlin_engine.sections.folded import Flange, WebFold, from_outside
from purlin_engine.sections.section import Shape


@dataclass(frozen=True)
class Profile:
    name: str
    outer: Ring
    hole: Ring = ()
    centreline: Ring = ()  # of a folded sheet, with its thickness `t`
    t: float = 0.0
    # IFC's own profile for this outline, and its lengths in order; None is an omitted value
    parametric: tuple[str, tuple[float | None, ...]] | None = None

    @property
    def h(self) -> float:
        return 2 * max(y for _, y in self.outer)

    @property
    def b(self) -> float:
        return 2 * max(x for x, _ in self.outer)

    def mirrored(self) -> Self:
        outer, hole, centreline = (
            tuple((-x, y) for x, y in reversed(ring))
            for ring in (self.outer, self.hole, self.centreline)
        )
        return replace(self, outer=outer, hole=hole, centreline=centreline, parametric=None)


def folded(shape: str, h: float, b: float, c: float, t: float, radius: float = 0.0) -> Profile:
    """A cold-formed Z, C or Sigma by its outside dimensions. Its top flange points to +x."""
    fold = WebFold(0.2 * h, 0.1 * h, 0.3 * b) if shape == "Sigma" else None
    section = from_outside(Shape(shape), h, t, Flange(b, c), fold=fold, radius=radius, coating=0)
    shift = 0.0 if shape == "Z" else (b - t) / 2
    path = tuple(
        (-y - shift, (h - t) / 2 - z) for y, z in rounded(section.points, section.bend_radius)
    )
    parametric = ("IfcCShapeProfileDef", (h, b, t, c, radius or None)) if shape == "C" else None
    name = f"{shape} {h:g}x{b:g}x{t:g}"
    return replace(sheet(name, path, t), parametric=parametric)


def rectangle(h: float, b: float) -> Profile:
    corners = ((-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2))
    return Profile(f"{b:g}x{h:g}", corners, parametric=("IfcRectangleProfileDef", (b, h)))


def tube(h: float, b: float, t: float) -> Profile:
    return Profile(
        f"RHS {h:g}x{b:g}x{t:g}",
        rectangle(h, b).outer,
        rectangle(h - 2 * t, b - 2 * t).outer[::-1],
        parametric=("IfcRectangleHollowProfileDef", (b, h, t)),
    )


def rod(d: float) -> Profile:
    angles = (i * math.pi / 4 for i in range(8))
    outer = tuple((d / 2 * math.cos(a), d / 2 * math.sin(a)) for a in angles)
    return Profile(f"D{d:g}", outer, parametric=("IfcCircleProfileDef", (d / 2,)))


def i_beam(h: float, b: float, web: float, flange: float) -> Profile:
    inner = h / 2 - flange
    half = ((b / 2, -h / 2), (b / 2, -inner), (web / 2, -inner))
    half_ring = (*half, *((x, -y) for x, y in reversed(half)))
    outer = (*half_ring, *((-x, -y) for x, y in half_ring))
    parametric = ("IfcIShapeProfileDef", (b, h, web, flange))
    return Profile(f"I {h:g}x{b:g}", outer, parametric=parametric)


def sheet(name: str, centreline: Ring, t: float) -> Profile:
    return Profile(name, thicken(centreline, t), centreline=centreline, t=t)


def trapezoidal(ribs: int, depth: float = 40.0, t: float = 0.75, pitch: float = 250.0) -> Profile:
    """Roof sheeting, with its narrow flanges (a sixth of the pitch) at the bottom."""
    wave = ((1 / 12, -1), (1 / 4, 1), (3 / 4, 1), (11 / 12, -1))
    turns = [(rib + at, side) for rib in range(ribs) for at, side in wave]
    path = tuple(
        ((at - ribs / 2) * pitch, side * depth / 2) for at, side in [(0, -1), *turns, (ribs, -1)]
    )
    return sheet(f"T{depth:g}/{pitch:g}x{t:g}", path, t)
