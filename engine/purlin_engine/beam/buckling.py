"""The loads and the axial force under which a beam buckles."""

import math
from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from hashlib import sha256

import numpy as np

from purlin_engine.beam.band import factorise, solve
from purlin_engine.beam.bisection import Bracket, critical_factor
from purlin_engine.beam.hermite import THETA, ZETA
from purlin_engine.beam.loads import Loads
from purlin_engine.beam.model import Applied, Beam
from purlin_engine.beam.solvers import linear, take
from purlin_engine.sections.properties import Properties
from purlin_engine.units import KN, Array, Newton

_TRIAL_FORCE = 100 * KN  # the middle of the range in which a critical force is sought
_CENTRED = 0.01  # of the radius of gyration: a shear centre this near lies on the centroid's line


@lru_cache(maxsize=64)
def _brackets(beam: Hashable) -> dict[bytes, Bracket]:
    """By the digest of a set of loads. Equal lines in other wind zones share most of their sets."""
    return {}


class Buckling:
    """The eigenvalues of a beam under several sets of loads and their first-order moments."""

    def __init__(self, beam: Beam, loads: Loads) -> None:
        self._beam, self._loads = beam, loads
        self._solved: dict[int, tuple[Applied, Array, Array, Array]] = {}
        known = _brackets(beam.identity)
        digests = [_digest(*each) for each in zip(loads.line, loads.point, strict=True)]
        self._solve([index for index, digest in enumerate(digests) if digest not in known])
        self._brackets = [known.setdefault(digest, Bracket()) for digest in digests]

    def factor(self, index: int = 0, enough: Callable[[float], bool] | None = None) -> float:
        """The least positive factor on one set at which it buckles: see `critical_factor`."""
        geometric = partial(self._geometric, index)
        return critical_factor(self._beam.stiffness, geometric, enough, self._brackets[index])

    def shape(self, index: int = 0) -> Array:
        """The lowest mode (element, 12), with the greatest twist 1; zero if there is none."""
        stiffness, layout, alpha = self._beam.stiffness, self._beam.layout, self.factor(index)
        factor = None if math.isinf(alpha) else factorise(stiffness, self._geometric(index), alpha)
        whole = np.zeros((len(layout.of_elements), 12))
        if factor is None:
            return whole
        shape = np.cos(np.arange(layout.size + 1))
        for _ in range(3):  # inverse iteration, on a matrix that is all but singular
            shape = solve(factor, shape[None, :-1] * stiffness[0])[0]
            shape /= np.abs(shape[layout.of_nodes[:, THETA]]).max()
        whole[:, self._beam.fields.dofs] = shape[layout.of_elements]
        return whole

    def _solve(self, sets: list[int]) -> None:
        if not sets:
            return
        applied, on_nodes = take(self._beam, self._loads.pick(sets))
        state = linear(self._beam, applied, on_nodes)
        for at, index in enumerate(sets):
            one = slice(at, at + 1)
            self._solved[index] = applied.one(at), state.m_y[one], state.m_z[one], state.wagner[one]

    def _geometric(self, index: int) -> Array:
        if index not in self._solved:
            self._solve([index])
        beam, (applied, m_y, m_z, wagner) = self._beam, self._solved[index]
        terms = beam.geometric_terms(applied, beam.levers(m_y, m_z), wagner)
        return beam.geometric_assembled(applied, terms)


def _digest(line: Array, point: Array) -> bytes:
    return sha256(line.tobytes() + point.tobytes()).digest()


def critical_force(beam: Beam, *, out_of_plane: bool = False) -> Newton:
    """The least compression that buckles the beam, in any mode that it has.

    `out_of_plane` leaves out buckling in the plane of the web, where that is a mode by itself.
    """
    push = beam.push(_TRIAL_FORCE)
    if out_of_plane and all(_bends_in_plane(bar.properties) for bar in beam.bars):
        push[:, ZETA] = push[:, :, ZETA] = 0.0
    return _TRIAL_FORCE * critical_factor(beam.stiffness, lambda: beam.thrust(push)[1])


def _bends_in_plane(p: Properties) -> bool:
    return not p.is_oblique and abs(p.shear_centre[0]) < _CENTRED * math.sqrt(p.a_yy / p.area)
