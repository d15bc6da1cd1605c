"""Shape coefficients of snow, and its drifts in valleys, at parapets and below taller parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from purlin_engine.errors import NotCheckable
from purlin_engine.line import PurlinLine
from purlin_engine.loads.actions import Site
from purlin_engine.loads.drifts import WALL_HEIGHTS, WALL_THICKNESS, Drift, fetches, profile_of
from purlin_engine.loads.en1991 import figures
from purlin_engine.loads.en1991.figures import MU_1, SNOW_WEIGHT
from purlin_engine.loads.plan import (
    RETURN,
    SQUARE,
    Edge,
    Plan,
    Slope,
    back,
    dot,
    graded,
    left,
    plan_of,
    span,
)
from purlin_engine.loads.roof import Obstruction, Place, Roof
from purlin_engine.loads.sources import Notes
from purlin_engine.loads.spread import Loads, carried, superpose, vertical
from purlin_engine.units import KN_PER_M2, M, Mm, MPa, Radian

BUILDING_LENGTHS = (1.5 * M, 3 * M)  # what is shorter both ways is a chimney, and no taller part
SLIGHTEST = 0.01  # of mu: a lesser drift is the noise of measuring


def lying_snow(site: Site, s_k: MPa) -> MPa:
    """C_e C_t s_k of Eq. 5.1."""
    return site.c_e * (site.c_t or 1.0) * s_k


def shape_coefficient(pitch: Radian, slides: bool = True) -> float:
    """mu_1 of EN 1991-1-3 Table 5.2; 5.3.2(2) keeps it at 0.8 where the snow cannot slide off."""
    stays = float(np.interp(math.degrees(abs(pitch)), figures.SLIDING_PITCHES, (1.0, 0.0)))
    return MU_1 * stays if slides else MU_1


def valley_coefficient(pitch: Radian) -> float:
    """mu_2 of Table 5.2, from the mean pitch of the two slopes."""
    return MU_1 * (1 + min(math.degrees(abs(pitch)) / figures.FULL_VALLEY, 1.0))


def drift_length(height: Mm) -> Mm:
    """l_s, Eq. 5.9 and 6.3."""
    return min(max(2 * height, figures.DRIFT_LENGTHS[0]), figures.DRIFT_LENGTHS[1])


def parapet_coefficient(height: Mm, s_k: MPa) -> float:
    """mu_2 at a projection, Eq. 6.1 and 6.2."""
    return min(max(SNOW_WEIGHT * height / s_k, MU_1), figures.MU_PARAPET)


def step_coefficient(b_1: Mm, b_2: Mm, height: Mm, s_k: MPa) -> float:
    """mu_w, Eq. 5.8: the wind's drift below a taller part b_1 wide, on a roof b_2 wide."""
    return max(min((b_1 + b_2) / (2 * height), SNOW_WEIGHT * height / s_k, figures.MU_STEP), MU_1)


@lru_cache(maxsize=64)
def drifts_on(roof: Roof, s_k: MPa, upper_slope: Mm | None) -> tuple[Drift, ...]:
    plan = plan_of(roof)
    drifts = [
        shade
        for at in roof.obstructions
        if at.height
        for shade in _shades(at, _at_obstruction(roof, at, s_k, upper_slope))
    ]
    drifts += _in_valleys(plan) if plan else [_everywhere(roof)] * roof.valleys
    return tuple(drift for drift in drifts if drift.mu > MU_1 + SLIGHTEST)


def _everywhere(roof: Roof) -> Drift:
    """For a roof that has valleys, nobody knows where."""
    pitch = max(map(abs, roof.pitches))
    mu_2 = valley_coefficient(pitch)
    note = f"Snow: the valleys' mu_2 = {mu_2:.3g} is taken on the whole roof (EN 1991-1-3 5.3.4)."
    refused = math.degrees(pitch) > figures.STEEPEST_VALLEY
    return Drift((0.0, roof.length), (0.0, roof.width), 0.0, mu_2, M, note, refused=refused)


def _in_valleys(plan: Plan) -> Iterator[Drift]:
    for slope in plan.slopes:
        for edge, far in plan.joined(slope):
            if edge.bend < 0:
                yield _in_valley(slope, edge, far)
        for edge, far, floor in plan.over_floors(slope):
            yield (drift := _in_valley(slope, edge, far))
            across = span(floor.area, back(edge.out))
            yield replace(drift, v=across, valley_of=floor.index)


def _in_valley(slope: Slope, edge: Edge, far: Slope) -> Drift:
    """5.3.4, case (ii): mu_2 in the valley, falling to mu_1 at the ridge.

    Pitches are taken square to the valley. A fold from which one side falls away holds no snow.
    """
    lesser, greater = sorted(map(math.degrees, (edge.inside, edge.outside)))
    holds = graded(lesser, -figures.FLAT_PITCH, 0.0) * (1 - edge.gap)
    mu_2 = MU_1 + holds * (valley_coefficient((edge.inside + edge.outside) / 2) - MU_1)
    is_trough = slope.alignment(far) < -SQUARE
    length = round(min(slope.depth, far.depth / RETURN if is_trough else far.depth))
    note = (
        f"Snow: mu_2 = {mu_2:.3g} in a valley, falling to mu_1 over {length / M:.3g} m "
        "(EN 1991-1-3 5.3.4)."
    )
    along = left(edge.out)
    u, v = (dot(edge.start, along), dot(edge.end, along)), dot(edge.start, left(along))
    refused = round(greater, 1) > figures.STEEPEST_VALLEY and lesser >= figures.FLAT_PITCH
    turn = math.atan2(along[1], along[0])
    return Drift(u, (v, v), turn, mu_2, max(length, 1.0), note, slope.index, refused=refused)


def _at_obstruction(roof: Roof, at: Obstruction, s_k: MPa, upper_slope: Mm | None) -> Drift:
    extents = at.extents
    length, is_wall = drift_length(at.height), min(extents) < WALL_THICKNESS
    least = min(at.least_height or at.height, at.height)
    heights = " to ".join(dict.fromkeys(f"{h / M:.2f}" for h in (least, at.height)))
    ending = f"{heights} m high, over l_s = {length / M:.3g} m"
    mu_parapet = parapet_coefficient(at.height, s_k)
    long = graded(max(extents), *BUILDING_LENGTHS)
    building = long * (graded(at.height, *WALL_HEIGHTS) if is_wall and not at.slopes else 1.0)
    if not building and not at.slopes:
        what = "a parapet" if long else "a projection"
        note = f"Snow: mu_2 = {mu_parapet:.3g} at {what} {ending} (EN 1991-1-3 6.2)."
        return Drift(at.u, at.v, at.turn, mu_parapet, length, note, spares=at.spares)
    b_1, b_2 = fetches(roof, at)
    # mu_w is greatest at the height where its two limits meet.
    worst = math.sqrt((b_1 + b_2) * s_k / (2 * SNOW_WEIGHT))
    height = at.height if is_wall else min(max(worst, least), at.height)
    mu_w = max(step_coefficient(math.inf if is_wall else b_1, b_2, height, s_k), mu_parapet)
    mu_w = mu_parapet + building * (mu_w - mu_parapet)
    unknown = upper_slope is None and at.slopes is None
    width, why = _shedding(at, 0.0 if is_wall else b_1, upper_slope)
    mu_s = MU_1 * width / length  # half of the upper slope's snow, as a triangle over l_s
    note = (
        f"Snow: mu_w = {mu_w:.3g}, and mu_s = {mu_s:.3g} {why}, at a step {ending} "
        "(EN 1991-1-3 5.3.6)."
    )
    unchecked = "snow sliding off a taller roof: give upper_slope_m in [site]" * (
        unknown and is_wall
    )
    return Drift(at.u, at.v, at.turn, mu_w + mu_s, length, note, None, at.spares, unchecked)


def _shades(at: Obstruction, drift: Drift) -> list[Drift]:
    """6.2(1): snow gathers in the aerodynamic shade, which is narrow behind a narrow projection.

    So it lies over l_s square to each side, and dies out sideways within that side's own width.
    That widens with the projection, until a wall or a taller part drifts over l_s all round.
    """
    long = graded(max(at.extents), *BUILDING_LENGTHS)
    if long == 1 or at.slopes:
        return [drift]
    u, v = (long + (1 - long) * max(side, 1.0) / drift.length for side in at.extents)
    return [replace(drift, narrow=(u, 1.0)), replace(drift, narrow=(1.0, v))]


def _shedding(at: Obstruction, whole: Mm, given: Mm | None) -> tuple[Mm, str]:
    """The width of the taller roof whose snow slides down, and how it is known."""
    if given is not None or at.slopes is None:
        width = whole if given is None else given
        if given is None and not whole:
            return 0.0, "as no roof is known behind the wall"
        unknown = " of unknown pitch" * (given is None)
        return width, f"from an upper slope {width / M:.3g} m wide{unknown}"
    steepest = round(math.degrees(max((slope.pitch for slope in at.slopes), default=0.0)), 1)
    if not at.slopes:
        return 0.0, "as the upper roof does not fall this way"
    if steepest <= figures.SHEDDING_PITCH:
        return 0.0, f"as the upper roof slopes by only {steepest:g} degrees"
    steep = (s for s in at.slopes if round(math.degrees(s.pitch), 1) > figures.SHEDDING_PITCH)
    width = sum(slope.width for slope in steep)
    return width, f"from an upper slope {width / M:.3g} m wide at {steepest:g} degrees"


def drifted(
    line: PurlinLine, place: Place, site: Site, s_k: MPa, shapes: Sequence[float], notes: Notes
) -> Loads:
    """The snow with every drift in place; empty where none reaches the line."""
    drifts, length = drifts_on(place.roof, s_k, site.upper_slope), line.length
    loads, reached = [], False
    for i, (catchment, mu_1) in enumerate(zip(line.catchments, shapes, strict=True)):
        near, profile = profile_of(place, i, length, drifts, mu_1) if drifts else ((), ())
        if any(drift.refused for drift in near):
            raise _too_steep()
        notes.assumptions += [drift.note for drift in near]
        notes.derivation += [drift.note for drift in near]
        if profile:
            mu = max(mu for *_, first, last in profile for mu in (first, last))
            notes.derivation.append(
                f"Snow: drifted, the mean mu across its strip reaches {mu:.3g}, and "
                f"s = {mu * lying_snow(site, s_k) / KN_PER_M2:.3g} kN/m2 on plan."
            )
        notes.unchecked += [drift.unchecked for drift in near if drift.unchecked]
        reached = reached or bool(profile)
        s = lying_snow(site, s_k) * math.cos(catchment.pitch)
        for start, end, first, last in profile or [(0.0, length, mu_1, mu_1)]:
            loads += carried(line, catchment, vertical(line), start, end, s * first, s * last)
    return superpose(loads) if reached else ()


def _too_steep() -> NotCheckable:
    return NotCheckable(
        "EN 1991-1-3 has no drift for a valley with a side steeper than 60 degrees.",
        "Give the snow on the roof in [loads], or snow_shape in [site].",
    )
