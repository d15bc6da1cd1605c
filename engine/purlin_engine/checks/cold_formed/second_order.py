"""The method `second-order`: the limit load of the twisting beam, reduced for imperfections.

The reduction is that of EN 1993-1-1 6.3.4 on curve b, with the limit load as the resistance of the
perfect member. Tests show it to be safer than Lindner's kappa_M, which is reported beside it.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from purlin_engine.beam import imperfections
from purlin_engine.beam.loads import Loads
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.beam.solvers import Buckling
from purlin_engine.checks.cold_formed.critical import buckling_beam, lindner_restraint
from purlin_engine.checks.cold_formed.limit_load import LimitBeam, Stressed, limit_factor
from purlin_engine.checks.cold_formed.sections import (
    after_lindner,
    effective_modulus,
    yield_strengths,
)
from purlin_engine.checks.findings import Findings, worst
from purlin_engine.checks.lateral_buckling import CURVE_B, chi
from purlin_engine.checks.restraint import Hold
from purlin_engine.checks.statics import report_twist
from purlin_engine.checks.subject import Combined, Direction, Subject
from purlin_engine.sections.effective_dast import kappa
from purlin_engine.sections.plates import Side
from purlin_engine.units import Array

# A moment of the other sign under this share of the greatest cannot govern.
_MINOR_MOMENT = 0.2
_NO_MOMENT = 0.01  # under this share, as over a stub of an overhang, it buckles nothing


@dataclass(frozen=True, eq=False)
class Case:
    """One combination on one effective section."""

    index: int
    loads: Loads
    limit: LimitBeam
    held: bool  # the sheeting holds the whole compressed flange, so nothing buckles
    counted: Array | float  # 1 at the (element, point) that this section answers for
    elastic: float  # the load factor at which plane bending alone reaches f_y

    def usage(self, imperfection: Array | None, factor: float) -> float:
        stressed = self.limit.under(self.loads, factor, imperfection)
        return math.inf if stressed is None else float((stressed.usage * self.counted).max())


@dataclass(frozen=True, eq=False)
class Outcome:
    case: Case
    alpha_cr: float
    limit: float  # the load factor
    imperfection: Array | None

    @property
    def resistance(self) -> float:
        return reduced(self.limit, self.alpha_cr)


def reduced(limit: float, alpha_cr: float) -> float:
    """The load factor that a real purlin reaches. It grows with both arguments."""
    return limit * chi(math.sqrt(limit / alpha_cr), CURVE_B)


class SecondOrder:
    """The analyses of one line. `m_y` is its first-order moment under the combinations."""

    def __init__(self, subject: Subject, hold: Hold, combined: Combined, m_y: Array) -> None:
        self.subject, self.hold, self.combined, self.m_y = subject, hold, combined, m_y
        strength = yield_strengths(subject)
        self.m_el = effective_modulus(subject, after_lindner, m_y) * strength
        self.elastic = np.abs(m_y) / self.m_el
        self._beams: dict[tuple[Direction, Side], LimitBeam] = {}
        self._buckling_beams: dict[tuple[Direction, Side], Beam] = {}

    @cached_property
    def candidates(self) -> list[int]:
        """The combinations that can govern, the most stressed first.

        A bound beam takes only the load along z, so of uniform ones the greatest each way will do.
        """
        uniform, directions = self.combined.uniform, self.combined.directions
        first: dict[Direction | int, int] = {}
        for i in np.argsort(-self.elastic.max(axis=(1, 2)), kind="stable").tolist():
            first.setdefault(directions[i] if self.hold.binds and uniform[i] is not None else i, i)
        return list(first.values())

    def restraint(self, index: int) -> Restraint:
        return lindner_restraint(self.subject, self.hold, self.combined.directions[index])

    def cases(self, index: int) -> Iterator[Case]:
        """First Lindner's: the section reduced where the moment is greatest, checked all along.
        Then the one reduced on the other side, where the moment has the other sign."""
        signed = self.elastic[index] * np.sign(self.m_y[index])
        greatest = float(self.elastic[index].max())
        main = Side.TOP if signed.max() > -signed.min() else Side.BOTTOM
        other = Side(-main.value)
        held = self.hold.binds and signed.min() >= -_NO_MOMENT * greatest
        for side, counted in ((main, 1.0), (other, signed * other.value > 0)):
            if (signed * side.value).max() > _MINOR_MOMENT * greatest:
                key = self.combined.directions[index], side
                if key not in self._beams:
                    self._beams[key] = LimitBeam(self.subject, self.restraint(index), side)
                loads = self.combined.loads.pick([index])
                yield Case(index, loads, self._beams[key], held, counted, 1 / greatest)

    def alpha_cr(self, case: Case) -> float:
        """Lindner's eigenvalue, on the case's effective section."""
        if case.held:
            return math.inf
        key = self.combined.directions[case.index], case.limit.side
        if key not in self._buckling_beams:
            restraint = self.restraint(case.index)
            self._buckling_beams[key] = buckling_beam(self.subject, restraint, case.limit.side)
        return Buckling(self._buckling_beams[key], case.loads.times(0.0, 1.0)).factor()

    def check(self, findings: Findings) -> None:
        """Find the combination with the least resistance, and record it."""
        least: Outcome | None = None
        for index in self.candidates:
            cases = list(self.cases(index))
            alpha_cr = self.alpha_cr(cases[0]) if cases else math.inf
            bowed = math.isfinite(alpha_cr)
            for case, shape in ((c, s) for c in cases for s in self._imperfections(c, bowed=bowed)):
                usage = partial(case.usage, shape)
                # One analysis tells whether this can govern; most combinations end here.
                if least is None or _is_weaker(usage, alpha_cr, least.resistance):
                    limit = limit_factor(usage, min(case.elastic, 0.7 * alpha_cr))
                    outcome = Outcome(case, alpha_cr, limit, shape)
                    if least is None or outcome.resistance < least.resistance:
                        least = outcome
        if least:
            self._record(least, findings)
        self.watch_twist(findings)

    def report_perfect(self, index: int, findings: Findings) -> None:
        """Lindner's q_Z,N and q_Z,W, and the response to the load, all without the bow."""
        case, load = next(self.cases(index), None), self.combined.uniform[index]
        if case is None:
            return
        shapes = self._imperfections(case, bowed=False)
        if load:
            limit = min(limit_factor(partial(case.usage, shape), case.elastic) for shape in shapes)
            findings.report(simple_load=load * case.elastic, limit_load=load * limit)
        responses = [case.limit.under(case.loads, 1.0, shape) for shape in shapes]
        if stable := [response for response in responses if response]:
            findings.report(max_stress=max(float(np.abs(r.stresses).max()) for r in stable))
            if self.subject.loading.is_design_load:
                findings.report(deflection=max(float(np.abs(r.state.zeta).max()) for r in stable))

    def watch_twist(self, findings: Findings) -> None:
        """Every combination must find its equilibrium, within the theory's range of twist."""
        twists = []
        for index in self.candidates:
            case = next(self.cases(index), None)
            stressed = case.limit.under(case.loads, 1.0, None) if case else None
            if stressed:
                twists.append(stressed.state.theta[0])
            elif case:
                findings.refusals.append(
                    "The second-order analysis finds no stable equilibrium under "
                    f"{self.combined.combinations[index].name}. Stiffen the line or its restraint."
                )
        if twists:
            report_twist(self.subject, np.array(twists), findings)

    def _imperfections(self, case: Case, *, bowed: bool) -> list[Array | None]:
        """Both signs of the initial shape. A beam that cannot buckle takes no bow."""
        mesh, options, beam = self.subject.mesh, self.subject.options, case.limit.beam
        shape = imperfections.bow(mesh, options.bow_ratio if bowed else math.inf)
        twist = np.zeros_like(shape)
        if options.initial_twist and options.twist_in_buckling_shape:
            mode = Buckling(beam, case.loads).shape()
            twist = options.initial_twist * mode
        if options.initial_twist and not twist.any():
            twist = imperfections.twist(mesh, options.initial_twist)
        both = [part for part in (shape, twist) if part.any()]
        if len(both) == 2:
            both = [shape + twist, shape - twist]
        return [sign * part for part in both for sign in (1, -1)] or [None]

    def _record(self, outcome: Outcome, findings: Findings) -> None:
        case, gamma = outcome.case, self.subject.options.gamma_m_lindner
        utilisation = gamma / outcome.resistance
        at_limit = case.limit.under(case.loads, outcome.limit, outcome.imperfection)
        along = at_limit.usage * case.counted if at_limit else self.elastic[case.index]
        along = utilisation * along / along.max()
        m_max = float(np.abs(self.m_y[case.index]).flat[self.elastic[case.index].argmax()])
        c = np.broadcast_to(self.restraint(case.index).rotation, len(self.subject.line.pieces))
        findings.checks.append(
            worst(
                "bending and twist",
                "Lindner 4.1, EN 1993-1-1 6.3.4",
                "gamma_M / (chi_LT alpha_limit) <= 1, where at alpha_limit times the load "
                "compression reaches 1.05 f_y or a tension flange reaches Eq. 2",
                along[None],
                [
                    ("alpha_limit", outcome.limit, ""),
                    *_stress_terms(at_limit),
                    ("M_Ed", m_max, "kNm"),
                    ("c", c[self.subject.mesh.piece, None], "kNm/m"),
                    ("alpha_cr", outcome.alpha_cr, ""),
                    ("lambda_LT", math.sqrt(outcome.limit / outcome.alpha_cr), ""),
                    ("chi_LT", outcome.resistance / outcome.limit, ""),
                    ("gamma_M", gamma, ""),
                ],
                [self.combined.combinations[case.index]],
                self.subject.mesh.x,
            )
        )
        # Other combinations are known only not to govern: plane bending is their lower bound.
        usage = np.minimum(self.elastic * gamma, 0.999 * utilisation)
        usage[case.index] = along
        findings.count_as_bending(usage)
        findings.buckles(outcome.alpha_cr)
        m_cr = m_max * outcome.alpha_cr if math.isfinite(outcome.alpha_cr) else None
        kappa_m = kappa(math.sqrt(case.elastic / outcome.alpha_cr))
        findings.report(kappa_m=kappa_m, m_cr=m_cr, rotational_stiffness=float(c.min()))
        if math.isfinite(outcome.alpha_cr) and math.isfinite(self.subject.options.bow_ratio):
            findings.assumptions.append(
                f"Each span has an initial sideways bow of L / {self.subject.options.bow_ratio:g}."
            )


def _is_weaker(usage: Callable[[float], float], alpha_cr: float, resistance: float) -> bool:
    """Whether the beam gives out before the limit load that this resistance would need."""
    if resistance >= alpha_cr:
        return True
    return usage(limit_factor(lambda limit: reduced(limit, alpha_cr) / resistance, resistance)) > 1


def _stress_terms(at_limit: Stressed | None) -> list[tuple[str, Array, str]]:
    if at_limit is None:
        return []
    stresses = at_limit.stresses
    return [("sigma_min", stresses.min(axis=0), "MPa"), ("sigma_max", stresses.max(axis=0), "MPa")]
