"""Every solid of the model that can matter to a purlin, as arrays of boxes.

The scene has its own axes: the origin lies in the model, and x runs along most of its level bars.
So map coordinates cost no precision, and a turned building keeps tight upright bounds.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from purlin_engine.units import Array, Indices
from purlin_ifc.read.geometry.arrays import Mask, dot, split
from purlin_ifc.read.geometry.forms import Form, Placed
from purlin_ifc.read.geometry.probe import CHUNK, CORNERS

FARTHEST = 1e12  # mm: far beyond any map coordinate


class Kind(IntEnum):
    """What an element's class suggests. Geometry has the last word."""

    BAR = 0
    COLUMN = 1
    WALL = 2
    SLAB = 3
    SKIN = 4
    ANY = 5
    FITTING = 6
    FIXTURE = 7  # a railing, a screen or plant


@dataclass(frozen=True, eq=False)
class Scene:
    """One row for each solid, here called a part. A box's axes are sorted from long to thin."""

    forms: Sequence[Form]
    step_id: Indices  # of its element, in rising order
    kind: Indices
    boxy: Mask
    half: Array
    centre: Array
    axes: Array  # as columns
    form_axes: Array  # in the form's own order
    low: Array  # upright bounds
    high: Array
    turn: Array  # from the scene's axes to the world's
    origin: Array

    def __len__(self) -> int:
        return len(self.forms)

    def in_world(self, points: Array) -> Array:
        return points @ self.turn.T + self.origin

    def ends(self, parts: Indices) -> Array:
        """The ends of the parts' long axes, (n, 2, 3)."""
        arm = self.axes[parts, :, 0] * self.half[parts, :1]
        return np.stack([self.centre[parts] - arm, self.centre[parts] + arm], axis=1)

    def parts_of(self, step_id: int) -> Indices:
        return np.arange(*np.searchsorted(self.step_id, [step_id, step_id + 1]))

    def axis_of(self, step_id: int) -> Array:
        """In the world, the two ends of the longest part of an element that has one."""
        parts = self.parts_of(step_id)
        return self.in_world(self.ends(parts)[self.half[parts, 0].argmax()]).round(1)

    def points(self, part: int) -> Array:
        """The corners of a part's true shape, or of its box where that will do."""
        if self.boxy[part]:
            corners: Array = (CORNERS * self.half[part]) @ self.axes[part].T + self.centre[part]
            return corners
        points: Array = self.forms[part].points @ self.form_axes[part].T + self.centre[part]
        return points

    def reach_of_boxes(self, parts: Indices, origins: Array, directions: Array) -> Array:
        """How far each part's box extends from an origin, against and along a direction: (n, 2)."""
        middle = dot(self.centre[parts] - origins, directions)
        arms = np.abs(np.einsum("ij,ijk->ik", directions, self.axes[parts])) * self.half[parts]
        reach: Array = arms.sum(axis=1)[:, None] + np.column_stack([-middle, middle])
        return reach

    def reach(self, parts: Indices, origins: Array, directions: Array, bands: Array) -> Array:
        """The same for what lies of the parts' true shapes within a band, |offset · band| < 1."""
        reach = self.reach_of_boxes(parts, origins, directions)
        shaped = np.flatnonzero(~self.boxy[parts])
        for some in (shaped[group] for group in self.by_form(parts[shaped])):
            edges = self.forms[parts[some[0]]].edges
            offsets, axes = self.centre[parts[some]] - origins[some], self.form_axes[parts[some]]
            along, band = (
                np.einsum("ij,ijk->ik", v, axes) @ edges + dot(offsets, v)[:, None]
                for v in (directions[some], bands[some])
            )
            within = _within_band(along, band)
            reach[some] = np.where(np.isfinite(within), within, reach[some])
        return reach

    def by_form(self, parts: Indices) -> Iterator[Indices]:
        """Indices into `parts`, in groups of one form that are small enough to work on at once."""
        for group in split(np.array([id(self.forms[part]) for part in parts.tolist()], np.intp)):
            edges = self.forms[parts[group[0]]].edges.shape[2]
            yield from np.array_split(group, min(1 + len(group) * edges // CHUNK, len(group)))


def build_scene(solids: Mapping[int, Sequence[Placed]], kinds: Mapping[int, Kind]) -> Scene:
    owners = [step_id for step_id, placed in solids.items() for _ in placed]
    parts = [solid for placed in solids.values() for solid in placed]
    matrices = np.array([solid.matrix for solid in parts]).reshape(-1, 4, 4)
    halves = np.array([solid.form.half for solid in parts]).reshape(-1, 3)
    sound = (np.abs(matrices).max(axis=(1, 2)) < FARTHEST) & (halves.max(axis=1) < FARTHEST)
    matrices, halves, kept = matrices[sound], halves[sound], np.flatnonzero(sound).tolist()

    forms = [parts[i].form for i in kept]
    order = np.argsort(-halves.round(2), axis=1, kind="stable")
    half = np.take_along_axis(halves, order, axis=1)
    in_world = np.take_along_axis(matrices[:, :3, :3], order[:, None, :], axis=2)
    turn = _main_turn(in_world[:, :, 0], half[:, 0])
    origin = np.append(np.median(matrices[:, :2, 3], axis=0).round(), 0.0) if kept else np.zeros(3)
    centre, axes = (matrices[:, :3, 3] - origin) @ turn, turn.T @ in_world
    reach = (np.abs(axes) * half[:, None, :]).sum(axis=2)
    return Scene(
        forms=forms,
        step_id=np.array(owners, np.intp)[sound],
        kind=np.array([kinds[owners[i]] for i in kept], np.intp),
        boxy=np.array([form.boxy for form in forms], bool),
        half=half,
        centre=centre,
        axes=axes,
        form_axes=turn.T @ matrices[:, :3, :3],
        low=centre - reach,
        high=centre + reach,
        turn=turn,
        origin=origin,
    )


def _within_band(along: Array, band: Array) -> Array:
    """The reach of edges, whose two ends lie along the first axis, where `band` is within ±1."""
    inside = (band.min(axis=0) < 1) & (band.max(axis=0) > -1)
    step = band[1] - band[0]
    moved = (band.clip(-1, 1) - band) / np.where(np.abs(step) > 1e-12, step, np.inf)
    ends = along + moved * (along[1] - along[0])
    return np.column_stack([np.where(inside, s * ends, -np.inf).max(axis=(0, 2)) for s in (-1, 1)])


def _main_turn(along: Array, lengths: Array) -> Array:
    """The turn about the vertical, within 45 degrees, that most long level edges follow."""
    plan = along[:, 0] + 1j * along[:, 1]
    angle = float(np.angle((lengths * plan**4).sum())) / 4
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
