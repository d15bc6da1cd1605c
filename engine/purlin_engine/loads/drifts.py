"""Shape coefficients of snow, and its drifts in valleys, at parapets and below taller parts."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from purlin_engine.errors import NotCheckable
from purlin_engine.line import PurlinLine
from purlin_engine.loads.actions import Site
from purlin_engine.loads.roof import Obstruction, Place, Roof, RoofKind
from purlin_engine.loads.sources import Notes
from purlin_engine.loads.spread import Loads, acting, plan_width, superpose, vertical
from purlin_engine.units import KN, M, Mm, MPa, Radian

MU_1 = 0.8
SNOW_WEIGHT = 2 * KN / M**3  # gamma, 5.3.6(1) and 6.2(2)
DRIFT_LENGTHS = (5 * M, 15 * M)
MU_PARAPET, MU_STEP = 2.0, 4.0  # the recommended upper limits
STEEPEST_VALLEY = math.radians(60)  # 5.3.4(4)
# An obstruction that is thinner in plan is a wall. One that is also lower is a parapet; a higher
# wall may belong to a building of any width.
WALL_THICKNESS, PARAPET_HEIGHT = 1 * M, 2 * M


def shape_coefficient(pitch: Radian, slides: bool = True) -> float:
    """mu_1 of EN 1991-1-3 Table 5.2; 5.3.2(2) keeps it at 0.8 where the snow cannot slide off."""
    left = (60 - math.degrees(abs(pitch))) / 30
    return MU_1 * min(max(left, 0.0), 1.0) if slides else MU_1


def valley_coefficient(pitch: Radian) -> float:
    """mu_2 of Table 5.2, from the mean pitch of the two slopes."""
    return MU_1 * (1 + min(math.degrees(abs(pitch)) / 30, 1.0))


def drift_length(height: Mm) -> Mm:
    """l_s, Eq. 5.9 and 6.3."""
    return min(max(2 * height, DRIFT_LENGTHS[0]), DRIFT_LENGTHS[1])


def parapet_coefficient(height: Mm, s_k: MPa) -> float:
    """mu_2 at a projection, Eq. 6.1 and 6.2."""
    return min(max(SNOW_WEIGHT * height / s_k, MU_1), MU_PARAPET)


def step_coefficient(b_1: Mm, b_2: Mm, height: Mm, s_k: MPa) -> float:
    """mu_w, Eq. 5.8: the wind's drift below a taller part b_1 wide, on a roof b_2 wide."""
    return max(min((b_1 + b_2) / (2 * height), SNOW_WEIGHT * height / s_k, MU_STEP), MU_1)


class _Drift(NamedTuple):
    at: Obstruction
    mu: float  # against the obstruction
    length: Mm
    note: str
    unchecked: str = ""

    def share(self, u: Mm, gap: Mm) -> float:
        """Of the peak, at u and `gap` across the purlins from it. Corners are kept square."""
        distance = max(self.at.u[0] - u, u - self.at.u[1], gap)
        return max(1 - distance / self.length, 0.0)

    def gaps(self, band: tuple[Mm, Mm]) -> tuple[Mm, Mm]:
        """To the edges of a band; their mean share is at least the band's."""
        (low, high), (near, far) = sorted(band), self.at.v
        if low < far and near < high:
            return 0.0, 0.0
        return max(near - low, low - far), max(near - high, high - far)


def drifted(
    line: PurlinLine, place: Place, site: Site, s_k: MPa, shapes: Sequence[float], notes: Notes
) -> Loads:
    """The snow with every drift in place; empty where none reaches the line."""
    drifts = _drifts(place.roof, s_k, site.upper_slope)
    loads, reached = [], False
    for catchment, band, mu_1 in zip(line.catchments, place.bands, shapes, strict=True):
        base = max(mu_1, _in_valley(place.roof, band, mu_1, notes))
        near = [drift for drift in drifts if _reaches(drift, line, place, band)]
        notes.assumptions += [drift.note for drift in near]
        notes.unchecked += [drift.unchecked for drift in near if drift.unchecked]
        reached = reached or bool(near) or base > mu_1
        q = site.c_e * site.c_t * s_k * plan_width(catchment)
        loads += [
            acting(vertical(line), x0, x1, q * mu0, q * mu1)
            for (x0, mu0), (x1, mu1) in pairwise(_profile(line, place, band, base, near))
        ]
    return superpose(loads) if reached else ()


def _in_valley(roof: Roof, band: tuple[Mm, Mm], mu_1: float, notes: Notes) -> float:
    """5.3.4, case (ii): mu_2 in the valley, falling to mu_1 at the ridges."""
    trough = roof.kind is RoofKind.DUOPITCH and max(roof.pitches) < 0
    if not (trough or roof.valleys):
        return mu_1
    pitches = [abs(pitch) for pitch in roof.pitches]
    if max(pitches) > STEEPEST_VALLEY:
        raise NotCheckable(
            "EN 1991-1-3 has no drift for a valley with a side steeper than 60 degrees.",
            "Give the snow on the roof in [loads], or snow_shape in [site].",
        )
    if not trough or roof.ridge is None:
        mu_2 = valley_coefficient(max(pitches))
        notes.assumptions.append(
            f"Snow: the valleys' mu_2 = {mu_2:.3g} is taken on the whole roof (EN 1991-1-3 5.3.4)."
        )
        return mu_2
    mu_2 = valley_coefficient(sum(pitches) / len(pitches))
    notes.derivation.append(
        f"Snow: mu_2 = {mu_2:.3g} in the valley, falling to mu_1 at the edges (EN 1991-1-3 5.3.4)."
    )
    middle = sum(band) / 2
    side = roof.ridge if middle < roof.ridge else roof.width - roof.ridge
    return mu_2 - (mu_2 - mu_1) * abs(middle - roof.ridge) / max(side, 1.0)


@lru_cache(maxsize=64)
def _drifts(roof: Roof, s_k: MPa, upper_slope: Mm | None) -> tuple[_Drift, ...]:
    drifts = (_drift(roof, at, s_k, upper_slope) for at in roof.obstructions if at.height > 0)
    return tuple(drift for drift in drifts if drift.mu > MU_1)


def _drift(roof: Roof, at: Obstruction, s_k: MPa, upper_slope: Mm | None) -> _Drift:
    extents = at.u[1] - at.u[0], at.v[1] - at.v[0]
    length, is_wall = drift_length(at.height), min(extents) < WALL_THICKNESS
    ending = f"{at.height / M:.2f} m high, over l_s = {length / M:.3g} m"
    mu_parapet = parapet_coefficient(at.height, s_k)
    if is_wall and at.height <= PARAPET_HEIGHT:
        note = f"Snow: mu_2 = {mu_parapet:.3g} at a parapet {ending} (EN 1991-1-3 6.2)."
        return _Drift(at, mu_parapet, length, note)
    b_1, b_2 = _widths(roof, at)
    mu_w = step_coefficient(math.inf if is_wall else b_1, b_2, at.height, s_k)
    mu_w = max(mu_w, mu_parapet)
    # Half of the upper slope's snow comes down, as a triangle over l_s.
    slope = (0.0 if is_wall else b_1) if upper_slope is None else upper_slope
    mu_s = MU_1 * slope / length
    note = (
        f"Snow: mu_w = {mu_w:.3g}, and mu_s = {mu_s:.3g} from an upper slope {slope / M:.3g} m "
        f"wide, at a step {ending} (EN 1991-1-3 5.3.6)."
    )
    unknown = is_wall and upper_slope is None
    unchecked = "snow sliding off a taller roof: give upper_slope_m in [site]" if unknown else ""
    return _Drift(at, mu_w + mu_s, length, note, unchecked)


def _widths(roof: Roof, at: Obstruction) -> tuple[Mm, Mm]:
    """b_1 and b_2, square to the side on which a taller part meets the roof."""
    along, across = (at.u[1] - at.u[0], roof.length), (at.v[1] - at.v[0], roof.width)
    at_gable = at.u[1] <= WALL_THICKNESS or at.u[0] >= roof.length - WALL_THICKNESS
    at_eaves = at.v[1] <= WALL_THICKNESS or at.v[0] >= roof.width - WALL_THICKNESS
    if at_gable != at_eaves:
        return along if at_gable else across
    return max(along[0], across[0]), max(roof.length, roof.width)


def _reaches(drift: _Drift, line: PurlinLine, place: Place, band: tuple[Mm, Mm]) -> bool:
    low, high = sorted((place.u_start, place.u_start + place.direction * line.length))
    return drift.share(min(max(drift.at.u[0], low), high), min(drift.gaps(band))) > 0


def _profile(
    line: PurlinLine, place: Place, band: tuple[Mm, Mm], base: float, drifts: Sequence[_Drift]
) -> list[tuple[Mm, float]]:
    """x and mu at every kink. Where drifts meet, the deeper counts; a chord is above both."""
    length = line.length
    kinks = {0.0, length}
    for drift in drifts:
        for offset in (drift.length, *drift.gaps(band)):
            for u in (drift.at.u[0] - offset, drift.at.u[1] + offset):
                kinks.add(
                    min(max(float(round((u - place.u_start) * place.direction)), 0.0), length)
                )

    def mu(x: Mm) -> float:
        u = place.u_start + place.direction * x
        rises = (
            (drift.mu - MU_1) * sum(drift.share(u, gap) for gap in drift.gaps(band)) / 2
            for drift in drifts
        )
        return base + max(rises, default=0.0)

    return [(x, mu(x)) for x in sorted(kinks)]
