"""Lateral-torsional buckling by a reduction factor, with the beam's own eigenvalue."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from purlin_engine.beam.buckling import Buckling
from purlin_engine.beam.model import Beam
from purlin_engine.checks.findings import Findings, Term
from purlin_engine.checks.subject import Combined, Direction
from purlin_engine.units import Array

# Imperfection factors of the buckling curves, EN 1993-1-1 Table 6.3.
CURVE_A, CURVE_B, CURVE_C, CURVE_D = 0.21, 0.34, 0.49, 0.76
PLATEAU = 0.2  # the slenderness up to which they take nothing off
# Where a line buckles before its load is reached, it fails anyway. This keeps the number finite.
_GREATEST_AMPLIFICATION = 10.0


def chi(slenderness: float, curve: float, plateau: float = PLATEAU, beta: float = 1.0) -> float:
    """EN 1993-1-1 (6.56), or with a plateau of 0.4 and beta = 0.75, (6.57)."""
    if slenderness <= plateau:
        return 1.0
    phi = 0.5 * (1 + curve * (slenderness - plateau) + beta * slenderness**2)
    return min(1 / (phi + math.sqrt(phi**2 - beta * slenderness**2)), 1.0, 1 / slenderness**2)


def chi_of_each(slenderness: Array, curve: float, plateau: float, beta: float) -> Array:
    """The same for an array."""
    slender = np.maximum(slenderness, plateau)
    phi = 0.5 * (1 + curve * (slender - plateau) + beta * slender**2)
    on_curve = 1 / (phi + np.sqrt(phi**2 - beta * slender**2))
    return np.asarray(np.minimum(on_curve, np.minimum(1 / slender**2, 1.0)))


@dataclass(frozen=True, eq=False)
class Reduction:
    """For each combination, as (combination, 1, 1). Exact for the one that governs."""

    alpha_cr: Array
    slenderness: Array
    factor: Array

    @property
    def amplification(self) -> Array:
        return _amplification(self.alpha_cr)

    def terms(self, slenderness: str, factor: str) -> list[Term]:
        """The values for a Check, by the standard's symbols."""
        named = (
            ("alpha_cr", self.alpha_cr),
            (slenderness, self.slenderness),
            (factor, self.factor),
        )
        return [(symbol, value, "") for symbol, value in named]

    def report(self, utilisation: Array, m_y: Array, findings: Findings) -> None:
        """Record M_cr of the governing combination, and a line that buckles under its load."""
        i = int(utilisation.max(axis=(1, 2)).argmax())
        alpha_cr = self.alpha_cr[i].item()
        if math.isfinite(alpha_cr):
            findings.report(m_cr=alpha_cr * float(np.abs(findings.mesh.together(m_y[i])).max()))
        findings.buckles(float(self.alpha_cr.min()))


def reduce_for_buckling(
    combined: Combined,
    beam_for: Callable[[Direction], Beam],
    at_strength: Array,
    curve: Callable[[float], float],
    utilisation: Callable[[int, float, float], float],
) -> Reduction:
    """The general method of EN 1993-1-1 6.3.4, which suits any spans, laps and restraints.

    `at_strength` is each combination's greatest M_y / M_Rk, so that the slenderness is
    sqrt(1 / (at_strength alpha_cr)). `utilisation(combination, factor, amplification)` lets the
    search for an eigenvalue stop as soon as it shows that the combination does not govern.
    """
    alpha_cr, slenderness, factor = np.ones((3, len(combined), 1, 1))
    greatest = 0.0
    for direction, members in combined.by_direction():
        buckling = Buckling(beam_for(direction), combined.loads.pick(members).times(0.0, 1.0))
        for at in np.argsort(-at_strength[members], kind="stable").tolist():
            i = int(members[at])

            def slender(alpha: float, i: int = i) -> float:
                return (at_strength[i] * alpha) ** -0.5 if at_strength[i] else 0.0

            @cache
            def used(alpha: float, i: int = i) -> float:
                return utilisation(i, curve(slender(alpha)), float(_amplification(alpha)))

            def enough(alpha: float, bound: float = greatest) -> bool:
                return alpha > 1 and bound > 0 and used(alpha) < bound

            alpha = buckling.factor(at, enough)
            alpha_cr[i], slenderness[i], factor[i] = alpha, slender(alpha), curve(slender(alpha))
            greatest = max(greatest, used(alpha))
    return Reduction(alpha_cr, slenderness, factor)


def _amplification(alpha_cr: float | Array) -> Array:
    return np.asarray(1 / np.maximum(1 - 1 / alpha_cr, 1 / _GREATEST_AMPLIFICATION))
