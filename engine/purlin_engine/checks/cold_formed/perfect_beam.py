"""Lindner's study of the perfect beam: its limit load q_Z,W and its buckling moment."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from purlin_engine.beam import imperfections
from purlin_engine.beam.buckling import Buckling
from purlin_engine.beam.loads import Loads
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.checks.cold_formed.critical import buckling_beam
from purlin_engine.checks.cold_formed.limit_load import LimitBeam, limit_factor
from purlin_engine.checks.cold_formed.sections import (
    after_lindner,
    effective_modulus,
    yield_strengths,
)
from purlin_engine.checks.findings import Findings
from purlin_engine.checks.hold import Hold
from purlin_engine.checks.subject import Combined, Direction, Subject
from purlin_engine.sections.effective_dast import kappa
from purlin_engine.sections.plates import Side
from purlin_engine.units import Array

_NO_MOMENT = 0.01  # under this share, as over a stub of an overhang, it buckles nothing


@dataclass(frozen=True, eq=False)
class Case:
    """One combination, on the effective section of the place where its moment is greatest."""

    index: int
    loads: Loads
    side: Side
    held: bool  # the sheeting holds the whole compressed flange, so nothing buckles
    elastic: float  # the load factor at which plane bending alone reaches f_y


class PerfectBeam:
    """`m_y` is the line's first-order moment under the combinations."""

    def __init__(
        self,
        subject: Subject,
        hold: Hold,
        combined: Combined,
        m_y: Array,
        restraint_for: Callable[[Subject, Hold, Direction], Restraint],
    ) -> None:
        self.subject, self.hold, self.combined, self.m_y = subject, hold, combined, m_y
        self._restraint_for = restraint_for
        self.m_el = effective_modulus(subject, after_lindner, m_y) * yield_strengths(subject)
        self._buckling_beams: dict[tuple[Direction, Side], Beam] = {}
        self._twists: dict[int, Array] = {}

    def restraint(self, index: int) -> Restraint:
        return self._restraint_for(self.subject, self.hold, self.combined.directions[index])

    def case(self, index: int) -> Case | None:
        """None for a combination that bends nothing."""
        signed = self.m_y[index] / self.m_el[index]
        greatest = float(np.abs(signed).max())
        if not greatest:
            return None
        side = Side.TOP if signed.max() > -signed.min() else Side.BOTTOM
        held = self.hold.binds and signed.min() >= -_NO_MOMENT * greatest
        return Case(index, self.combined.loads.pick([index]), side, held, 1 / greatest)

    def alpha_cr(self, case: Case) -> float:
        if case.held:
            return math.inf
        key = self.combined.directions[case.index], case.side
        if key not in self._buckling_beams:
            restraint = self.restraint(case.index)
            self._buckling_beams[key] = buckling_beam(self.subject, restraint, case.side)
        return Buckling(self._buckling_beams[key], case.loads.times(0.0, 1.0)).factor()

    def report_buckling(self, index: int, findings: Findings) -> None:
        """M_Ki and kappa_M."""
        if case := self.case(index):
            alpha_cr = self.alpha_cr(case)
            at = (np.abs(self.m_y[index]) / self.m_el[index]).argmax()
            m_cr = float(abs(self.m_y[index].flat[at])) * alpha_cr
            kappa_m = kappa(math.sqrt(case.elastic / alpha_cr))
            findings.report(kappa_m=kappa_m, m_cr=m_cr if math.isfinite(m_cr) else None)

    def report_limit(self, index: int, findings: Findings) -> None:
        """q_Z,N and q_Z,W, and the response to the load. Only an initial twist counts here."""
        case, load = self.case(index), self.combined.uniform[index]
        if case is None:
            return
        limit = LimitBeam(self.subject, self.restraint(index), case.side)
        twist = initial_twist(self.subject, limit.beam, case.loads)
        shapes = [None] if twist is None else [twist, -twist]
        if load:
            searches = (partial(limit.usage, case.loads, shape) for shape in shapes)
            factor = min(limit_factor(usage, case.elastic) for usage in searches)
            findings.report(simple_load=load * case.elastic, limit_load=load * factor)
        responses = [limit.under(case.loads, 1.0, shape) for shape in shapes]
        if stable := [response for response in responses if response]:
            findings.report(max_stress=max(float(np.abs(r.stresses).max()) for r in stable))
            if self.subject.loading.is_design_load:
                findings.report(deflection=max(float(np.abs(r.state.zeta).max()) for r in stable))
            if twist is None:
                self._twists[index] = stable[0].state.theta[0]

    def twist(self, index: int) -> Array | None:
        """(element, point) under one combination; None without a stable equilibrium."""
        if index in self._twists:
            return self._twists[index]
        case = self.case(index)
        if case is None:
            return np.zeros(self.m_y.shape[1:])
        limit = LimitBeam(self.subject, self.restraint(index), case.side)
        stressed = limit.under(case.loads, 1.0, None)
        return np.asarray(stressed.state.theta[0]) if stressed else None


def note_limits(subject: Subject, hold: Hold, findings: Findings) -> None:
    """What `lindner` and `second-order` both leave out."""
    if subject.line.warping_released and not hold.binds:
        findings.assumptions.append("Warping stays continuous, since the axis is not bound.")


def initial_twist(subject: Subject, beam: Beam, loads: Loads) -> Array | None:
    """(element, 12): the twist that the options ask for."""
    options = subject.options
    if not options.initial_twist:
        return None
    if options.twist_in_buckling_shape and (mode := Buckling(beam, loads).shape()).any():
        return options.initial_twist * mode
    return imperfections.twist(subject.mesh, options.initial_twist)
