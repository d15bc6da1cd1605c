"""The lines of each roof, laid out for its plan."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from purlin_engine.units import Array, Mm
from purlincheck.outputs.html.groups import Group
from purlincheck.pipeline import CheckedLine

AROUND: Mm = 1500.0  # bars this close to a roof's purlins are drawn as its frame
SAME_ROW: Mm = 200.0  # lines closer than this across the roof do not count as neighbours
USUAL_SPACING: Mm = 1500.0  # of a roof that has one row


@dataclass(frozen=True)
class PlacedLine:
    group: Group
    line: CheckedLine
    ends: tuple[Sequence[float], Sequence[float]]  # in the model's coordinates


class RoofView:
    """Plan coordinates in mm: u to the right along most of the purlins, and v down the page."""

    def __init__(self, placed: Sequence[PlacedLine], frame: Array) -> None:
        self.placed = placed
        ends = np.array([each.ends for each in placed])
        self.angle = _main_direction(ends[:, 1, :2] - ends[:, 0, :2])
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        self.axes: Array = np.array([[cos, sin], [sin, -cos], [0.0, 0.0]])
        self.ends: Array = ends @ self.axes
        self.low, self.high = self.ends.min(axis=(0, 1)), self.ends.max(axis=(0, 1))
        self.levels = float(ends[..., 2].min()), float(ends[..., 2].max())
        self.frame = self._near(frame)

    @property
    def spacing(self) -> Mm:
        """The usual distance between neighbouring rows."""
        gaps = np.diff(np.sort(self.ends[..., 1].mean(axis=1)))
        gaps = gaps[gaps > SAME_ROW]
        return float(np.percentile(gaps, 25)) if len(gaps) else USUAL_SPACING

    def _near(self, frame: Array) -> Array:
        heights = frame[..., 2]
        bars = (
            frame[
                (heights.min(axis=1) > self.levels[0] - AROUND)
                & (heights.max(axis=1) < self.levels[1] + AROUND)
            ]
            @ self.axes
        )
        inside = (bars > self.low - AROUND) & (bars < self.high + AROUND)
        return np.asarray(bars[inside.all(axis=(1, 2))])


def roofs_of(groups: Sequence[Group], frame: Array) -> list[RoofView]:
    """The roofs that the reader found, the worst first. A stray line joins the nearest."""
    by_roof: dict[int, list[PlacedLine]] = defaultdict(list)
    strays: list[PlacedLine] = []
    for group in groups:
        for line in group.lines:
            if ends := ends_of(line):
                place = line.source.place
                own = by_roof[id(place.roof)] if place else strays
                own.append(PlacedLine(group, line, ends))
    roofs = list(by_roof.values())
    if roofs and strays:
        homes = [roof for roof in roofs for _ in roof]
        tree = shapely.STRtree(shapely.linestrings([p.ends for roof in roofs for p in roof]))
        nearest = tree.nearest(shapely.linestrings([stray.ends for stray in strays]))
        for stray, i in zip(strays, nearest.tolist(), strict=True):
            homes[i].append(stray)
    rank = {group: i for i, group in enumerate(groups)}
    roofs = [sorted(roof, key=lambda p: rank[p.group]) for roof in roofs or [strays] if roof]
    return [RoofView(roof, frame) for roof in sorted(roofs, key=lambda r: rank[r[0].group])]


def ends_of(line: CheckedLine) -> tuple[Sequence[float], Sequence[float]] | None:
    """None for a line whose members have no geometry."""
    source = line.source
    if source.purlin and source.origin and source.axis:
        length = source.purlin.length
        return source.origin, [
            o + length * a for o, a in zip(source.origin, source.axis, strict=True)
        ]
    points = [end for member in source.members for end in (member.start, member.end) if end]
    if not points:
        return None
    longest = int(np.ptp(points, axis=0)[:2].argmax())
    return min(points, key=lambda p: p[longest]), max(points, key=lambda p: p[longest])


def _main_direction(runs: Array) -> float:
    """The direction, to the nearest degree, in which the greatest length of purlin lies."""
    angles = np.arctan2(runs[:, 1], runs[:, 0])
    degrees = (np.degrees(angles).round().astype(int) + 89) % 180
    # A member that stands upright has no length in plan, and counts as 1 mm.
    most = np.bincount(degrees, weights=np.hypot(*runs.T) + 1.0).argmax()
    angle = float(angles[degrees == most][0])
    return angle if abs(np.degrees(angle) - (most - 89)) < 1 else angle - np.copysign(np.pi, angle)
