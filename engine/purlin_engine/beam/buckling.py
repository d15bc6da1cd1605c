"""The loads and the axial force under which a beam buckles."""

import math
from collections.abc import Callable

import numpy as np

from purlin_engine.beam.band import factorise, solve
from purlin_engine.beam.bisection import critical_factor
from purlin_engine.beam.hermite import THETA, ZETA
from purlin_engine.beam.loads import Loads
from purlin_engine.beam.model import Beam
from purlin_engine.beam.solvers import linear, take
from purlin_engine.sections.properties import Properties
from purlin_engine.units import KN, Array, Newton

_TRIAL_FORCE = 100 * KN  # the middle of the range in which a critical force is sought
_CENTRED = 0.01  # of the radius of gyration: a shear centre this near lies on the centroid's line


class Buckling:
    """The eigenvalues of a beam under several sets of loads and their first-order moments."""

    def __init__(self, beam: Beam, loads: Loads) -> None:
        self._beam = beam
        self._applied, on_nodes = take(beam, loads)
        state = linear(beam, self._applied, on_nodes)
        self._m_y, self._m_z, self._wagner = state.m_y, state.m_z, state.wagner

    def factor(self, index: int = 0, enough: Callable[[float], bool] | None = None) -> float:
        """The least positive factor on one set at which it buckles: see `critical_factor`."""
        return critical_factor(self._beam.stiffness, self._geometric(index), enough)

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

    def _geometric(self, index: int) -> Array:
        beam, one, applied = self._beam, slice(index, index + 1), self._applied.one(index)
        levers = beam.levers(self._m_y[one], self._m_z[one])
        terms = beam.geometric_terms(applied, levers, self._wagner[one])
        return beam.geometric_assembled(applied, terms)


def critical_force(beam: Beam, *, out_of_plane: bool = False) -> Newton:
    """The least compression that buckles the beam, in any mode that it has.

    `out_of_plane` leaves out buckling in the plane of the web, where that is a mode by itself.
    """
    push = beam.push(_TRIAL_FORCE)
    if out_of_plane and all(_bends_in_plane(bar.properties) for bar in beam.bars):
        push[:, ZETA] = push[:, :, ZETA] = 0.0
    return _TRIAL_FORCE * critical_factor(beam.stiffness, beam.thrust(push)[1])


def _bends_in_plane(p: Properties) -> bool:
    return not p.is_oblique and abs(p.shear_centre[0]) < _CENTRED * math.sqrt(p.a_yy / p.area)
