"""A camera on a purlin line, and a cut that lifts its sheeting. In mm and world coordinates."""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.units import Array, Mm, Radian

# Degrees. BCF 2.1 allows 45 to 60, and viewers differ on whether it spans the width or the height.
FIELD_OF_VIEW = 60.0

_ELEVATION = math.radians(35)  # steep enough to tell neighbouring purlins apart
_SKEW = math.radians(25)  # off square, so that columns do not hide behind their rafters
_MARGIN = 1.15
_LEAST_RADIUS: Mm = 3000.0  # a short piece is shown with its neighbours


@dataclass(frozen=True, eq=False)
class Camera:
    eye: Array
    right: Array
    up: Array
    direction: Array
    radius: Mm  # of the sphere around the target that is in view

    def seen(self, points: Array) -> Array:
        """The points as distances to the right, upwards and ahead."""
        seen: Array = (points - self.eye) @ np.array([self.right, self.up, self.direction]).T
        return seen


@dataclass(frozen=True, eq=False)
class Cut:
    """A viewer hides all that lies beyond this plane, in the direction of its normal."""

    point: Array
    normal: Array


def roof_normal(axis: Array, pitch: Radian, neighbours: Array) -> Array:
    """Out of the roof at a purlin's axis (2, 3). The neighbours' points tell which way it falls."""
    along = axis[1] - axis[0]
    side = np.array([along[1], -along[0], 0.0])
    if not side.any():
        return np.array([0.0, 0.0, 1.0])
    up = np.array([side[1] * along[2], -side[0] * along[2], side @ side])  # side x along
    side, up = side / np.linalg.norm(side), up / np.linalg.norm(up)
    offsets = neighbours - axis[0]
    across, above = offsets @ side, offsets @ up
    rise = float(across @ above) / max(float(across @ across), 1.0)
    # On a ridge or in a valley the two sides cancel, and the plane stays level.
    lean = math.copysign(pitch, -rise) if abs(rise) > math.tan(pitch) / 4 else 0.0
    normal: Array = up * math.cos(lean) + side * math.sin(lean)
    return normal


def framing(axes: Array, outwards: Array) -> Camera:
    """Look down on these axes (n, 2, 3), from the side to which `outwards` points."""
    points = axes.reshape(-1, 3)
    target = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = max(_MARGIN * float(np.linalg.norm(points - target, axis=1).max()), _LEAST_RADIUS)
    along = axes[0, 1] - axes[0, 0]
    bearing = math.atan2(along[1], along[0]) + math.pi / 2
    if math.cos(bearing) * outwards[0] + math.sin(bearing) * outwards[1] > 0:
        bearing += math.pi
    x, y = math.cos(bearing + _SKEW), math.sin(bearing + _SKEW)
    level, down = math.cos(_ELEVATION), math.sin(_ELEVATION)
    direction = np.array([x * level, y * level, -down])
    eye = target - direction * radius / math.sin(math.radians(FIELD_OF_VIEW / 2))
    return Camera(
        eye, np.array([y, -x, 0.0]), np.array([x * down, y * down, level]), direction, radius
    )
