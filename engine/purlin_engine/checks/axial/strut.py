"""A line as a strut: the forces that buckle it, and what its compression adds to its bending."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from purlin_engine.beam.buckling import critical_force
from purlin_engine.beam.model import PLANE, Beam
from purlin_engine.beam.solvers import beam_column, first_order
from purlin_engine.checks.findings import Findings, Term
from purlin_engine.checks.statics import too_twisted
from purlin_engine.checks.subject import Combined, Subject
from purlin_engine.sections.gross import gross_properties
from purlin_engine.units import KN, Array, Newton


@dataclass(frozen=True)
class Mode:
    """One way in which the line buckles under its force, by the general method of 6.3.4."""

    critical: Newton  # infinite where it cannot
    slenderness: float
    factor: float

    def terms(self, axis: str, slenderness: str, factor: str) -> list[Term]:
        return [
            (f"N_cr,{axis}", self.critical, "kN"),
            (f"{slenderness}{axis}", self.slenderness, ""),
            (f"{factor}{axis}", self.factor, ""),
        ]


@dataclass(frozen=True, eq=False)
class Growth:
    """The beam with its compression against the beam without, as (combination, element, point)."""

    m_y: Array  # of first order
    m_y_ii: Array
    plane: Array  # the stress of M_y, on the gross section
    in_plane: Array  # what that gains
    sideways: Array  # what bending sideways and twist gain
    sag: float  # by this factor the greatest movement along z grows
    twist: float  # and the greatest twist by this

    def of(self, usage: Array) -> Array:
        """What a utilisation in bending gains with M_y, at the rate of its own peak."""
        used, stress = (each.max(axis=(1, 2), keepdims=True) for each in (usage, self.plane))
        return np.asarray(self.in_plane * used / stress.clip(min=1e-9))


def critical_forces(held: Beam, findings: Findings) -> tuple[Newton, Newton]:
    """In the plane of the web, and sideways or in twist. Says so where the force exceeds one."""
    plane = critical_force(Beam(held.mesh, held.bars, PLANE))
    aside = critical_force(held, out_of_plane=True)
    if held.mesh.line.force_in_each >= (least := min(plane, aside)):
        findings.reason = (
            f"The line buckles under its axial force, at {least * held.mesh.line.abreast / KN:.3g} "
            "kN. Use a stiffer section, or give the bracing a strut of its own."
        )
    return plane, aside


def mode_of(critical: Newton, resistance: Array, curve: Callable[[float], float]) -> Mode:
    """`resistance` is each element's characteristic one. The weakest sets the slenderness."""
    slenderness = math.sqrt(float(resistance.min()) / critical)
    return Mode(critical, slenderness, curve(slenderness))


def growth_of(subject: Subject, held: Beam, combined: Combined) -> Growth:
    force, loads = subject.line.force_in_each, combined.loads
    flat = Beam(held.mesh, held.bars, PLANE)
    m_y, m_y_ii = first_order(flat, loads).m_y, beam_column(flat, loads, force).m_y
    before, after = first_order(held, loads), beam_column(held, loads, force)
    modulus = subject.by_element(lambda section, _: gross_properties(section).modulus)
    in_plane = (np.abs(m_y_ii) - np.abs(m_y)) / modulus
    first, second = held.stresses(before), held.stresses(after)
    # The checks add the force's own stress, which a corner in tension has taken off instead.
    own = force / subject.by_element(lambda section, _: gross_properties(section).area)
    gain = np.maximum(
        first.min(axis=0) - second.min(axis=0), second.max(axis=0) - first.max(axis=0) - 2 * own
    )
    return Growth(
        m_y,
        m_y_ii,
        np.abs(m_y) / modulus,
        in_plane.clip(min=0.0),
        (gain - in_plane).clip(min=0.0),
        _ratio(after.zeta, before.zeta),
        _ratio(after.theta, before.theta),
    )


def report_stress(subject: Subject, findings: Findings, growth: Growth | None = None) -> None:
    """Add the force's own stress, and what it makes of the others, to the reported one."""
    added = abs(subject.line.force_in_each) / subject.by_element(
        lambda s, _: gross_properties(s).area
    )
    if growth:
        bent = growth.plane + growth.in_plane + growth.sideways
        added = added + max(float(bent.max() - growth.plane.max()), 0.0)
    findings.report(max_stress=(findings.figures.max_stress or 0.0) + float(added.max()))


def report_twist_growth(growth: Growth, findings: Findings) -> None:
    """For a method whose own twist is that without the force."""
    if twist := findings.figures.twist:
        findings.report(twist=growth.twist * twist)
        if not too_twisted(twist):
            findings.refusals += too_twisted(growth.twist * twist)
        findings.diagrams[:] = [
            replace(d, low=_times(d.low, growth.twist), high=_times(d.high, growth.twist))
            if d.quantity == "twist"
            else d
            for d in findings.diagrams
        ]


def _times(values: Sequence[float], factor: float) -> tuple[float, ...]:
    return tuple(factor * value for value in values)


def _ratio(after: Array, before: Array) -> float:
    greatest = float(np.abs(before).max())
    return max(float(np.abs(after).max()) / greatest, 1.0) if greatest > 1e-9 else 1.0
