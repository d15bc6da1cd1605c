"""The method `second-order`: the load at which a bowed, twisting purlin reaches a flange's limit.

The beam gives the stresses, with the imperfection in place of a buckling curve. So lateral buckling
costs strength only where a flange is compressed and free to move. Finite strips give the limits.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from purlin_engine.beam import imperfections
from purlin_engine.beam.buckling import Buckling
from purlin_engine.beam.imperfect import Flaws, ImperfectBeam
from purlin_engine.beam.loads import Y
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.beam.solvers import Unstable
from purlin_engine.checks.cold_formed.bearing import (
    clamping,
    flange_spring,
    limit_restraint,
    note_connection,
    steady_pressure,
    tilted_shift,
)
from purlin_engine.checks.cold_formed.direct_strength import FlangeStrength, flange_strength
from purlin_engine.checks.cold_formed.flange_limits import LIMITS, FlangeLimits, Usage
from purlin_engine.checks.cold_formed.limit_load import limit_factor
from purlin_engine.checks.cold_formed.perfect_beam import PerfectBeam, initial_twist, note_limits
from purlin_engine.checks.cold_formed.section_buckling import report_buckling
from purlin_engine.checks.findings import Aim, Findings, Term, first_greatest, worst
from purlin_engine.checks.hold import BOUND, Hold
from purlin_engine.checks.statics import GREATEST_TWIST, report_twist
from purlin_engine.checks.subject import Combined, Direction, Subject
from purlin_engine.materials import Steel
from purlin_engine.sections.plates import Side
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import Array

# A half wave's length over its bow: that of a strut on curve b, EN 1993-1-1 Table 5.1.
BOW_RATIO = 250.0
_FIRST_GUESS = 0.7  # of the load at which plane bending alone reaches a limit
_CLEARLY = 1.001  # a usage that the tolerance of the search cannot turn into a pass


@dataclass(frozen=True, eq=False)
class _Held:
    """The line as the sheeting holds it under loads of one direction."""

    beam: Beam
    c: Array  # of each piece
    shift: Array  # of each piece
    limits: FlangeLimits


@dataclass(frozen=True, eq=False)
class _Trial:
    factor: float
    usage: Usage
    twists: Array  # the greatest of the straight beam: with uplift at the screws, and tilted
    clamping: Array


class Case:
    """One combination. It keeps its last stable analysis."""

    def __init__(self, index: int, held: _Held, beam: ImperfectBeam, m_y: Array) -> None:
        self.index, self.held, self._beam, self._m_y = index, held, beam, m_y
        self.last: _Trial | None = None

    def at(self, factor: float) -> _Trial | None:
        """None beyond the buckling load."""
        if self.last is None or self.last.factor != factor:
            try:
                response = self._beam.under(factor)
            except Unstable:
                return None
            usage = self.held.limits.usage(response, self._beam.flaws, factor * self._m_y)
            self.last = _Trial(factor, usage, response.twists, response.clamping)
        return self.last

    def used(self, factor: float) -> float:
        trial = self.at(factor)
        return float(trial.usage.shares.max()) if trial else math.inf

    def twists(self) -> Array:
        """The two greatest twists under the load itself; infinite if it buckles the beam."""
        seen = self.last
        if seen and seen.factor >= 1 and seen.twists.max() <= GREATEST_TWIST:
            return seen.twists / seen.factor
        try:
            return self._beam.twists_under(1.0)
        except Unstable:
            return np.full(2, math.inf)


def check_second_order(
    subject: Subject, combined: Combined, hold: Hold, m_y: Array, findings: Findings
) -> None:
    SecondOrder(subject, hold, combined, m_y).check(findings)
    note_connection(subject, combined, findings)
    note_limits(subject, hold, findings)


class SecondOrder:
    """The analyses of one line. `m_y` is its first-order moment under the combinations."""

    def __init__(self, subject: Subject, hold: Hold, combined: Combined, m_y: Array) -> None:
        self.subject, self.hold, self.combined, self.m_y = subject, hold, combined, m_y
        self.perfect = PerfectBeam(subject, hold, combined, m_y, limit_restraint)
        self._plane = (np.abs(m_y) / self.perfect.m_el).max(axis=(1, 2))
        self._held: dict[tuple[Direction, Hold], _Held] = {}

    def check(self, findings: Findings) -> None:
        """Find the combination with the least limit load, and record it.

        A sheeting's give can relieve the free flange, but its stiffness is only a lower bound. So
        a line that is not bound must pass as a bound one too.
        """
        gamma, usage = self.subject.options.gamma_m_lindner, np.zeros_like(self.m_y)
        least: tuple[Case, _Trial] | None = None
        twists: dict[int, Array] = {}
        as_bound = False
        for hold, case in self._cases():
            used: Array | float
            # One analysis tells whether this can govern; most combinations end here.
            if least is None or case.used(least[1].factor) > 1:
                guess = (
                    least[1].factor if least else _FIRST_GUESS / (self._plane[case.index] or 1.0)
                )
                trial = case.at(limit_factor(case.used, float(guess)))
                assert trial  # the search returns a stable load
                used = along = trial.usage.along
                if along.any():  # or else walls or supports take all of it
                    used = gamma / trial.factor * along / along.max()
                    least, as_bound = (case, trial), hold is not self.hold
            else:
                used = gamma / case.last.factor * case.last.usage.along if case.last else 0.0
            usage[case.index] = np.maximum(usage[case.index], used)
            if hold is self.hold:
                twists[case.index] = case.twists()
        if least is None:
            return
        if as_bound:
            findings.assumptions.append(
                "The sheeting may be stiffer than it is taken to be. Here a bound axis is worse "
                "for the free flange, and governs."
            )
        findings.count_as_bending(usage)
        self._record(*least, usage[least[0].index], findings)
        if findings.aim is Aim.REPORT:
            self.perfect.report_limit(least[0].index, findings)
            self.perfect.report_buckling(least[0].index, findings)
            report_buckling(self.subject, self.m_y, findings)
        self._watch_twist(twists, findings)

    def surely_fails(self) -> bool:
        """By one analysis of each combination, in place of a search for its limit."""
        gamma = self.subject.options.gamma_m_lindner
        return any(case.used(gamma) > _CLEARLY for _, case in self._cases())

    def _cases(self) -> Iterator[tuple[Hold, Case]]:
        """One at a time, since each holds megabytes on a long line."""
        for hold in (self.hold,) if self.hold.binds else (self.hold, BOUND):
            yield from ((hold, self.case(i, hold)) for i in self._contenders(hold))

    def _contenders(self, hold: Hold) -> list[int]:
        """The combinations that can govern, the most stressed first.

        A bound beam takes only the load along z, so of uniform ones the greatest each way will do.
        """
        uniform, directions = self.combined.uniform, self.combined.directions
        first: dict[Direction | int, int] = {}
        for i in np.argsort(-self._plane, kind="stable").tolist():
            first.setdefault(directions[i] if hold.binds and uniform[i] is not None else i, i)
        return [
            i
            for i in first.values()
            if self._plane[i] or (not hold.binds and self._pushes_sideways(i))
        ]

    def _pushes_sideways(self, index: int) -> bool:
        loads = self.combined.loads
        return bool(loads.line[index, Y].any() or loads.point[index, Y].any())

    @cached_property
    def _waves(self) -> Array:
        return imperfections.wave_curvatures(self.subject.mesh, BOW_RATIO)

    @cached_property
    def _clamping(self) -> tuple[Callable[[float], float], ...]:
        return self.subject.by_piece(partial(clamping, self.subject.line))

    def case(self, index: int, hold: Hold) -> Case:
        subject, direction = self.subject, self.combined.directions[index]
        if (direction, hold) not in self._held:
            self._held[direction, hold] = self._hold(direction, hold)
        held, loads = self._held[direction, hold], self.combined.loads.pick([index])
        shapes = [initial_twist(subject, held.beam, loads)]
        if math.isfinite(subject.options.bow_ratio):
            shapes.append(imperfections.bow(subject.mesh, subject.options.bow_ratio))
        asked = np.reshape([s for s in shapes if s is not None], (-1, len(subject.mesh.piece), 12))
        # A flange that the sheeting binds cannot buckle sideways, and needs no bow.
        flaws = Flaws(self._waves, asked, sagging=1 - hold.degree)
        pressing = steady_pressure(subject.mesh, loads)

        def clamped(factor: float) -> Array:
            added = {under: under(factor * pressing) for under in set(self._clamping)}
            return np.array([added[under] for under in self._clamping])

        beam = ImperfectBeam(held.beam, loads, held.shift, flaws, clamped)
        return Case(index, held, beam, self.m_y[index])

    def beam(self, restraint: Restraint) -> Beam:
        return self.subject.beam(restraint)

    def _hold(self, direction: Direction, hold: Hold) -> _Held:
        subject, line = self.subject, self.subject.line
        restraint = limit_restraint(subject, hold, direction)
        c = np.broadcast_to(restraint.rotation, len(line.pieces))
        shift = subject.by_piece(lambda section, _: tilted_shift(line, section))

        alike = [each == direction for each in self.combined.directions]
        sags = self.m_y[alike].max() > 1e-6 * np.abs(self.m_y).max()  # else the strips can rest

        def strengths(section: ColdFormed, steel: Steel) -> list[FlangeStrength]:
            spring = flange_spring(line, section, steel, direction) if sags else 0.0
            top = flange_strength(section, steel, Side.TOP, spring)
            return [top, flange_strength(section, steel, Side.BOTTOM)]

        beam = self.beam(replace(restraint, released=line.warping_released and restraint.binds))
        return _Held(beam, c, np.array(shift), FlangeLimits(subject, subject.by_piece(strengths)))

    def _watch_twist(self, twists: dict[int, Array], findings: Findings) -> None:
        """Under its load, the purlin must stay within the theory's range of twist.

        The figure is that of Lindner's beam, whose effective section twists more than the gross
        one. The bow adds nothing here: it stands for residual stress too, and is not all real.
        """
        index = max(twists, key=lambda i: twists[i][0])
        greatest = max(float(each.max()) for each in twists.values())
        theta = self.perfect.twist(index)
        if theta is None:
            findings.refusals.append(
                "The second-order analysis finds no stable equilibrium under "
                f"{self.combined.combinations[index].name}. Stiffen the line or its restraint."
            )
            return
        report_twist(self.subject, theta[None], findings)
        if np.abs(theta).max() <= GREATEST_TWIST < greatest < math.inf:
            findings.refusals.append(
                f"Once it tilts against the sheet, the purlin twists by {greatest:.2f} rad, "
                f"beyond the {GREATEST_TWIST} rad for which the theory holds. Add sag rods, fasten "
                "every trough, or use a stiffer section."
            )

    def _record(self, case: Case, trial: _Trial, along: Array, findings: Findings) -> None:
        subject, held, usage = self.subject, case.held, trial.usage
        gamma, loads = subject.options.gamma_m_lindner, self.combined.loads.pick([case.index])
        limit, flange, element, _ = first_greatest(usage.shares)
        stress, strength, failure = LIMITS[limit]
        found = held.limits.strengths[subject.mesh.piece[element]][int(flange)]
        terms: list[Term] = [
            ("M_Ed", np.abs(self.m_y[case.index]), "kNm"),
            ("c", (held.c + trial.clamping)[subject.mesh.piece, None], "kNm/m"),
            ("sigma_crl", found.local_buckling, "MPa"),
            ("sigma_crd", found.distortional_buckling, "MPa"),
            ("l_d", found.half_wave, "mm"),
            (strength, held.limits.limits[limit, flange], "MPa"),
            (stress, usage.stresses[limit, flange], "MPa"),
            ("alpha_limit", trial.factor, ""),
            ("gamma_M", gamma, ""),
        ]
        findings.checks.append(
            worst(
                "bending and twist",
                "EN 1993-1-1 5.3.2; AISI S100 F3.2 and F4.1",
                f"gamma_M / alpha_limit <= 1, where at alpha_limit times the load {stress} reaches "
                f"{strength} in the {('top', 'bottom')[flange]} flange: {failure}",
                along[None],
                terms,
                [self.combined.combinations[case.index]],
                subject.mesh.x,
            )
        )
        if trial.factor < 1:
            findings.buckles(Buckling(held.beam, loads).factor())
        findings.report(rotational_stiffness=float(held.c.min()))
        findings.assumptions.append(
            f"The purlin is bowed sideways by 1/{BOW_RATIO:g} of a half wave, whose length and "
            "place are the worst."
        )
        if math.isfinite(subject.options.bow_ratio):
            findings.assumptions.append(
                f"Each span has a further sideways bow of L / {subject.options.bow_ratio:g}."
            )
