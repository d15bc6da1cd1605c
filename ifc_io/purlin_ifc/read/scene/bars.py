"""The parts that lie about level and are shaped like a bar. Every purlin is among them."""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.geometry.arrays import Mask, dot, overlapping
from purlin_ifc.read.geometry.mesh import cross
from purlin_ifc.read.scene.parts import Scene

UP = np.array([0.0, 0.0, 1.0])
# Bars point towards this side, which is far from any direction that buildings favour.
FORWARD = np.array([math.cos(0.9), math.sin(0.9), 0.0])

LEVEL = math.sin(math.radians(1))
STEEPEST = math.sin(math.radians(10))  # of a purlin that follows a falling ridge
PARALLEL = math.cos(math.radians(1.5))  # lapped timbers lie askew by about a degree
ROUNDED: Mm = 15.0  # by which coordinates rounded to 10 mm shift a bar's top against its foot
ROLL_IN_DOUBT = math.radians(20)  # beyond this, the roof may as well be square to the other side
NEIGHBOUR_REACH: Mm = 3000.0
SHEET: Mm = 600.0  # the least width of a covering; a rafter is less deep
IN_PLANE: Mm = 30.0
SAME_SIZE: Mm = 5.0


@dataclass(frozen=True, eq=False)
class Bars:
    """One row for each bar. Its axes are x along it, z up its depth, and y = z × x."""

    scene: Scene
    part: Indices  # its row in the scene
    step_id: Indices
    centre: Array
    x: Array
    y: Array
    z: Array
    frame: Array  # x, y and z as rows
    across: Array  # level, and square to x
    half: Array  # of its length, width and depth
    roll: Array  # about x, rising towards `across`
    top: Array  # the middle of its top face

    def __len__(self) -> int:
        return len(self.part)

    def bounds(self, some: Indices, margin: Array | Mm = 0.0) -> tuple[Array, Array]:
        """Upright bounds of bars that are grown by a margin along their own axes."""
        reach = np.einsum("ij,ijk->ik", self.half[some] + margin, np.abs(self.frame[some]))
        return self.centre[some] - reach, self.centre[some] + reach

    def local(self, some: Indices, points: Array) -> Array:
        """Points in the axes of one bar each."""
        found: Array = np.einsum("ijk,ik->ij", self.frame[some], points - self.centre[some])
        return found

    @property
    def length(self) -> Array:
        return 2 * self.half[:, 0]

    @property
    def width(self) -> Array:
        return 2 * self.half[:, 1]

    @property
    def depth(self) -> Array:
        return 2 * self.half[:, 2]


def lay_bars(scene: Scene, parts: Indices) -> Bars:
    """These parts as bars. Where neither side is much nearer to the vertical, the wider is deep."""
    rise = np.abs(scene.axes[parts, 2])
    upright = np.where(rise[:, 2] > rise[:, 1] + 0.05, 2, 1)
    on_side = _lies_on_its_side(_with_depth(scene, parts, upright))
    return _with_depth(scene, parts, np.where(on_side, 3 - upright, upright))


def section_sizes(bars: Bars) -> Array:
    """A number that is the same for bars of one width and depth."""
    sizes: Array = (2 * bars.half[:, 1:] / SAME_SIZE).round() @ (1, 1000)
    return sizes


def _with_depth(scene: Scene, parts: Indices, upright: Indices) -> Bars:
    """`upright` is the axis of each part's box that is its depth."""
    along, z = scene.axes[parts, :, 0], scene.axes[parts, :, upright]
    x = along * np.where(along @ FORWARD < 0, -1, 1)[:, None]
    z = z * np.where(z[:, 2:] < 0, -1, 1)
    y, across, centre = cross(z, x), cross(UP, x), scene.centre[parts]
    half = np.column_stack([scene.half[parts, axis] for axis in (0, 3 - upright, upright)])
    return Bars(
        scene=scene,
        part=parts,
        step_id=scene.step_id[parts],
        centre=centre,
        x=x,
        y=y,
        z=z,
        frame=np.stack([x, y, z], axis=1),
        across=across / np.linalg.norm(across, axis=1)[:, None],
        half=half,
        roll=np.arctan2(y[:, 2], z[:, 2]),
        top=centre + z * half[:, 2:],
    )


def _lies_on_its_side(bars: Bars) -> Mask:
    """On a roof over 45 degrees the depth is nearer to level: the neighbours lie along z."""
    some = np.flatnonzero(np.abs(bars.roll) > ROLL_IN_DOUBT)
    centres = bars.centre[some]
    reach = np.abs(bars.across[some]) * NEIGHBOUR_REACH + UP * NEIGHBOUR_REACH
    i, j = some[overlapping(centres - reach, centres + reach, *bars.bounds(some))]
    alike = (dot(bars.x[i], bars.x[j]) > PARALLEL) & (np.abs(dot(bars.z[i], bars.z[j])) > PARALLEL)
    i, j = i[alike], j[alike]
    y, z = (np.abs(dot(bars.centre[j] - bars.centre[i], a[i])) for a in (bars.y, bars.z))
    beside, over = (y > 10 * IN_PLANE) & (z < IN_PLANE), (z > 10 * IN_PLANE) & (y < IN_PLANE)
    votes = np.bincount(i, over.astype(float) - beside, len(bars)).astype(float)
    lone = some[votes[some] == 0]
    votes[lone] = _roof_along_z(bars, lone)
    return votes > 0


def _roof_along_z(bars: Bars, some: Indices) -> Array:
    """The length of the rafters and coverings at each bar that run along its z, less its y."""
    scene = bars.scene
    i, part = overlapping(*bars.bounds(some, IN_PLANE), scene.low, scene.high)
    is_sheet = 2 * scene.half[part, 1] > SHEET
    long, thin = scene.axes[part, :, 0], scene.axes[part, :, 2]
    y, z = bars.y[some[i]], bars.z[some[i]]
    along_z, along_y = (
        np.abs(np.where(is_sheet, dot(thin, normal), dot(long, along))) > PARALLEL
        for along, normal in ((z, y), (y, z))
    )
    votes = (along_z.astype(float) - along_y) * scene.half[part, 0] * (part != bars.part[some[i]])
    return np.bincount(i, votes, len(some)).astype(float)
