"""The shape of each roof, from the strips that its purlins carry, and what stands above it."""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.loads.roof import Obstruction, Place, Roof, RoofKind
from purlin_engine.units import Array, Indices, Mm, Radian
from purlin_ifc.read.bars import UP
from purlin_ifc.read.geometry.probe import CORNERS
from purlin_ifc.read.groups import greatest_of, merge_intervals, overlapping, pick, split
from purlin_ifc.read.layout import Layout
from purlin_ifc.read.lie import PITCHED
from purlin_ifc.read.scene import Kind

FLAT = math.radians(5)  # EN 1991-1-4 7.2.3
ONE_PLANE = math.radians(1)
RAGGED: Mm = 700.0  # by which the rows of a rectangular roof may differ at their ends
OPENING: Mm = 3000.0  # a longer gap in a row is a courtyard, not a chimney or a rooflight
ONE_ROW: Mm = 300.0
AROUND: Mm = 1500.0  # how far outside the roof's plan its own walls, and its neighbour's, stand
UPSTAND: Mm = 300.0  # anything lower draws no drift to speak of
SMALLEST_OBSTRUCTION: Mm = 600.0  # its second size; posts and masts draw no drift
LOWEST_ROOF: Mm = 2000.0  # if nothing reaches further down, the model has only the roof


@dataclass(frozen=True)
class Plane:
    start: Mm  # v
    end: Mm
    slope: Radian


class RoofPlan:
    """One roof, and its plan coordinates in the scene."""

    def __init__(self, layout: Layout, some: Indices) -> None:
        self.layout, self.some = layout, some
        bars, strips = layout.survey.bars, layout.strips
        self.v_axis: Array = bars.across[some[0]]
        self.u_axis: Array = np.cross(self.v_axis, UP)
        slopes, reach = np.nan_to_num(strips.slope[some]), np.nan_to_num(strips.extent[some])
        if (slopes * reach).sum() < 0:  # so that the low eaves of a monopitch lie at v = 0
            self.v_axis, slopes, reach = -self.v_axis, -slopes[:, ::-1], reach[:, ::-1]
        u, v = bars.centre[some] @ self.u_axis, bars.top[some] @ self.v_axis
        self.u0, self.v0 = (u - bars.half[some, 0]).min(), (v - reach[:, 0]).min()
        self._u = (u - self.u0)[:, None] + bars.half[some, :1] * (-1, 1)
        self._v = v - self.v0
        self.length, self.width = float(self._u.max()), float((self._v + reach[:, 1]).max())
        edges = self._v[:, None] + reach * (-1, 1)
        self.planes = _planes(
            np.r_[edges[:, 0], self._v], np.r_[self._v, edges[:, 1]], slopes.T.ravel()
        )
        levels = bars.top[some, 2:] + np.tan(slopes) * reach * (-1, 1)
        across, heights = np.r_[edges.ravel(), self._v], np.r_[levels.ravel(), bars.top[some, 2]]
        order = np.argsort(across, kind="stable")
        self._profile = across[order], heights[order]

    def bounds(self) -> Array:
        """Upright bounds of the plan and its surroundings, at any height."""
        corners = CORNERS * (self.length / 2 + AROUND, self.width / 2 + AROUND, 1e9)
        corners += (self.u0 + self.length / 2, self.v0 + self.width / 2, 0.0)
        points = corners @ np.array([self.u_axis, self.v_axis, UP])
        return np.array([points.min(axis=0), points.max(axis=0)])

    def slope_width(self, v: Mm) -> Mm | None:
        """The width along the slope of the plane that lies at v."""
        plane = min(self.planes, key=lambda p: max(p.start - v, v - p.end), default=None)
        return plane and (plane.end - plane.start) / math.cos(plane.slope)

    def roof(self, near: Indices) -> Roof:
        """`near` are the parts within the bounds."""
        slopes = [round(plane.slope, 4) + 0.0 for plane in self.planes] or [0.0]
        rectangular, widens = self._outline()
        valleys = widens or any(
            a < -PITCHED and b > PITCHED for a, b in zip(slopes, slopes[1:], strict=False)
        )
        kind, pitches, ridge = RoofKind.OTHER, tuple(map(abs, slopes)), None
        if rectangular and max(pitches) < FLAT:
            kind = RoofKind.FLAT
        elif rectangular and len(slopes) == 1:
            kind = RoofKind.MONOPITCH
        elif rectangular and len(slopes) == 2 and slopes[0] * slopes[1] < 0:
            kind, pitches = RoofKind.DUOPITCH, (slopes[0], -slopes[1])
            ridge = _mm(self.planes[0].end)
        cover = self._cover_depth()
        top = float(self._profile[1].max()) + cover
        obstructions = self._obstructions(near, cover, rectangular)
        size = _mm(self.length), _mm(self.width)
        return Roof(kind, *size, self._height(near, top), pitches, ridge, valleys, obstructions)

    def place(
        self,
        roof: Roof,
        origin: Array,
        axis: Array,
        top: Array,
        across: Array,
        bands: tuple[tuple[Mm, Mm], ...],
    ) -> Place:
        v, sense = top @ self.v_axis - self.v0, math.copysign(1, across @ self.v_axis)
        ends = (
            sorted(min(max(_mm(v + sense * d), 0.0), roof.width) for d in band) for band in bands
        )
        u = _mm(origin @ self.u_axis - self.u0)
        return Place(roof, u, 1 if axis @ self.u_axis > 0 else -1, tuple((a, b) for a, b in ends))

    def _outline(self) -> tuple[bool, bool]:
        """Whether every row runs from end to end; and whether rows grow longer up the slope."""
        order, first = merge_intervals(np.zeros(len(self._v), np.intp), self._v, self._v, ONE_ROW)
        row = np.empty(len(order), np.intp)
        row[order] = np.searchsorted(first, np.arange(len(order)), side="right") - 1
        starts, ends = (
            s * greatest_of(row, s * self._u[:, i], len(first)) for i, s in enumerate((-1, 1))
        )
        unbroken = len(merge_intervals(row, self._u[:, 0], self._u[:, 1], OPENING)[1]) == len(first)
        rectangular = unbroken and starts.max() < RAGGED and ends.min() > self.length - RAGGED
        rising = np.sign(np.diff(np.interp(self._v[order][first], *self._profile)).round())
        longer = rising * np.diff(ends - starts) > RAGGED / 2
        return bool(rectangular), bool((longer[1:] & longer[:-1]).any())

    def _cover_depth(self) -> Mm:
        c, lie = self.layout.survey.contacts, self.layout.survey.lie
        covers = lie.cover[self.some]
        return float(np.nan_to_num(pick(c.above.clip(min=0) + c.size[:, 2], covers)).max())

    def _height(self, near: Indices, top: Mm) -> Mm | None:
        """Above the lowest foot of a column or a wall, which a basement makes too great."""
        scene = self.layout.survey.scene
        standing = near[np.isin(scene.kind[near], (Kind.COLUMN, Kind.WALL))]
        if not len(standing):
            standing = near[np.abs(scene.axes[near, 2, 0]) > 0.9]
        foot = scene.low[standing, 2].min(initial=top)
        return float(round(top - foot + 1e-3, -1)) if top - foot > LOWEST_ROOF else None

    def _obstructions(self, near: Indices, cover: Mm, rectangular: bool) -> tuple[Obstruction, ...]:
        """Walls that rise above the roof, and higher roofs beside it; merged along each edge."""
        scene, bars = self.layout.survey.scene, self.layout.survey.bars
        axes = np.array([self.u_axis, self.v_axis, UP]).T
        size, zero = np.array([self.length, self.width]), np.array([self.u0, self.v0, 0.0])
        middle = (scene.centre[near] @ axes - zero)[:, :2]
        outside = ((middle < 0) | (middle > size)).any(axis=1)
        broad = 2 * scene.half[near, 1] > SMALLEST_OBSTRUCTION
        upright = (np.abs(scene.axes[near, 2, 2]) < 0.2) & broad | (scene.kind[near] == Kind.WALL)
        roofing = broad | np.isin(near, bars.part[self.layout.laid])
        high = scene.high[near, 2] > self._profile[1].min() + cover + UPSTAND
        merged: dict[object, Array] = {}
        for part in near[high & (upright | roofing & outside & rectangular)].tolist():
            if scene.boxy[part]:
                points = (CORNERS * scene.half[part]) @ scene.axes[part].T + scene.centre[part]
            else:
                points = scene.points(part)
            points = points @ axes - zero
            height = (points[:, 2] - np.interp(points[:, 1], *self._profile)).max() - cover
            low, far = points[:, :2].min(axis=0), points[:, :2].max(axis=0)
            if height > UPSTAND and (low < size + AROUND).all() and (far > -AROUND).all():
                edges = (*(far < AROUND), *(low > size - AROUND))
                key = edges.index(True) if any(edges) else str(part)
                found = np.r_[-low.clip(0, size), far.clip(0, size), height]
                merged[key] = np.maximum(merged.get(key, found), found)
        return tuple(
            Obstruction((_mm(-a), _mm(c)), (_mm(-b), _mm(d)), _mm(height))
            for a, b, c, d, height in sorted(found.tolist() for found in merged.values())
        )


def find_roofs(layout: Layout) -> dict[int, tuple[RoofPlan, Roof]]:
    """The roofs, by their labels in `layout.roof_of`."""
    scene, labels = layout.survey.scene, layout.roof_of[layout.laid]
    plans = [RoofPlan(layout, layout.laid[group]) for group in split(labels)]
    bounds = np.array([plan.bounds() for plan in plans]).reshape(-1, 2, 3)
    roof, part = overlapping(bounds[:, 0], bounds[:, 1], scene.low, scene.high)
    return {
        int(layout.roof_of[plan.some[0]]): (plan, plan.roof(part[group]))
        for plan, group in zip(plans, split(roof), strict=True)
    }


def _planes(starts: Array, ends: Array, slopes: Array) -> list[Plane]:
    """Strips in order across the roof, merged where their slopes agree."""
    strips = np.column_stack([starts.round(), ends.round(), slopes.round(5)])
    planes: list[Plane] = []
    for start, end, slope in np.unique(strips[ends - starts > 1], axis=0).tolist():
        same = [
            i
            for i, p in enumerate(planes)
            if abs(p.slope - slope) < ONE_PLANE and start <= p.end + ONE_ROW
        ]
        if same:
            old = planes[same[-1]]
            planes[same[-1]] = Plane(old.start, max(old.end, end), old.slope)
        else:
            planes.append(Plane(start, end, slope))
    return [plane for plane in planes if plane.end - plane.start > ONE_ROW] or planes


def _mm(length: float) -> Mm:
    return float(round(length + 1e-3)) + 0.0
