"""The load at which second-order stresses reach Lindner's criteria, his section 4.1."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from purlin_engine.beam.loads import Loads
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.beam.solvers import Unstable, second_order
from purlin_engine.beam.state import State
from purlin_engine.checks.cold_formed.sections import after_lindner, yield_strengths
from purlin_engine.checks.subject import Subject
from purlin_engine.sections.plates import Side
from purlin_engine.units import Array

COMPRESSION_LIMIT = 1.05  # times f_y: warping stress yields out locally, section 4.1.2
_TOLERANCE = 1e-5  # relative, on the limit load
_MAX_STEPS = 60


@dataclass(frozen=True, eq=False)
class Stressed:
    """The beam under one load."""

    state: State
    stresses: Array  # (corner, element, point)
    usage: Array  # (element, point): 1 where a criterion is reached


class LimitBeam:
    """A line with one effective section all along, the one reduced on `side`."""

    def __init__(self, subject: Subject, restraint: Restraint, side: Side) -> None:
        self.side = side
        released = subject.line.warping_released and restraint.binds
        self.beam: Beam = subject.beam(
            replace(restraint, released=released),
            lambda s, m: after_lindner(s, m, side).properties,
        )
        self._fy = yield_strengths(subject)
        flanges = np.array(subject.by_piece(lambda section, _: section.flanges))
        self._flanges = flanges[subject.mesh.piece].T[:, :, None]

    def under(self, loads: Loads, factor: float, imperfection: Array | None) -> Stressed | None:
        """None where the beam has no stable equilibrium."""
        try:
            state = second_order(self.beam, loads.times(factor, factor), imperfection)
        except Unstable:
            return None
        stresses = self.beam.stresses(state)[:, 0]
        compression = -stresses.min(axis=0) / COMPRESSION_LIMIT
        one, other = (np.take_along_axis(stresses, self._flanges + i, axis=0) for i in (0, 1))
        tension = flange_in_tension((one + other) / 2, np.abs(one - other) / 2).max(axis=0)
        return Stressed(state, stresses, np.maximum(compression, tension) / self._fy)

    def usage(self, loads: Loads, imperfection: Array | None, factor: float) -> float:
        stressed = self.under(loads, factor, imperfection)
        return math.inf if stressed is None else float(stressed.usage.max())


def flange_in_tension(sigma_n: Array, sigma_m: Array) -> Array:
    """Eq. 2, sigma_N^2 + 2/3 sigma_M f_y <= f_y^2, solved for the stress that acts as f_y."""
    third = sigma_m / 3
    return np.asarray(third + np.sqrt(third**2 + np.maximum(sigma_n, 0.0) ** 2))


def limit_factor(usage: Callable[[float], float], guess: float) -> float:
    """The greatest load factor whose usage is at most 1, starting from a guess.

    The usage grows with the load and is infinite past buckling. The search is a secant on the
    logarithms, kept inside its bracket, and returns the stable end of that bracket.
    """
    low, high = 0.0, math.inf
    factor, before = guess, None
    for _ in range(_MAX_STEPS):
        used = usage(factor)
        if abs(used - 1) <= _TOLERANCE:
            return factor
        low, high = (factor, high) if used < 1 else (low, factor)
        if high <= low * (1 + _TOLERANCE):
            break
        trial = math.nan
        if 0 < used < math.inf:
            slope = math.log(used / before[1]) / math.log(factor / before[0]) if before else 1.0
            trial, before = factor * used ** (-1 / max(slope, 0.5)), (factor, used)
        if not low < trial < high:
            trial = 2 * low if math.isinf(high) else (low + high) / 2
        factor = trial
    return low or high / 2**_MAX_STEPS
