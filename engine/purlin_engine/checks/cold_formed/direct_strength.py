"""What a compressed flange can carry: finite strips, with the curves of the Direct Strength Method.

The curves are those of AISI S100-16 F3.2 and F4.1, written in stresses of the gross section.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np

from purlin_engine.checks.cold_formed.sections import fy
from purlin_engine.materials import Steel
from purlin_engine.ramp import ramp
from purlin_engine.sections.buckling_modes import Springs, buckling_modes
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.plates import Plates, Side
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import KNM_PER_M, Array, Mm, MPa

Strength = TypeVar("Strength", float, Array)  # a stress, a moment or a force

# The strips are solved for these springs only, so that lines with other sheets share the work.
# A stiffer one is not counted: it would only hold the flange at the screws.
STIFFEST_SPRING = 8 * KNM_PER_M
_SPRINGS = (0.0, STIFFEST_SPRING / 16, STIFFEST_SPRING / 4, STIFFEST_SPRING)


@dataclass(frozen=True)
class FlangeStrength:
    """Stresses at the flange's centreline, in plane bending."""

    yielding: MPa
    local_buckling: MPa  # elastic
    distortional_buckling: MPa  # elastic
    half_wave: Mm  # of distortional buckling

    @property
    def local(self) -> MPa:
        return local_strength(self.yielding, self.local_buckling)

    @property
    def distortional(self) -> MPa:
        return distortional_strength(self.yielding, self.distortional_buckling)

    @property
    def interacting(self) -> MPa:
        """Both modes together: the local curve, with the distortional strength in place of f_y."""
        return local_strength(self.distortional, self.local_buckling)

    @cached_property
    def strengths(self) -> tuple[MPa, MPa, MPa]:
        return self.local, self.distortional, self.interacting


def local_strength(reached: Strength, buckling: Strength) -> Strength:
    """F3.2. `reached` is the strength without local buckling."""
    return _reduced(reached, (buckling / reached) ** 0.4, 0.15)


def distortional_strength(yielding: Strength, buckling: Strength) -> Strength:
    """F4.1."""
    return _reduced(yielding, (buckling / yielding) ** 0.5, 0.22)


def _reduced(strength: Strength, x: Strength, loss: float) -> Strength:
    """(1 - loss x) x until it reaches 1, at the slenderness that the standard gives."""
    capped = np.minimum(x, 1 / (2 * loss))
    reduced = strength * np.minimum(1.0, (1 - loss * capped) * capped)
    return reduced if isinstance(strength, np.ndarray) else float(reduced)


@lru_cache(maxsize=4096)
def flange_strength(
    section: ColdFormed, steel: Steel, side: Side, spring: float = 0.0
) -> FlangeStrength:
    """`spring` holds the middle of the top flange against turning."""
    spring = min(spring, STIFFEST_SPRING)
    above = next(i for i, solved in enumerate(_SPRINGS) if solved >= spring)
    low, high = _SPRINGS[max(above - 1, 0)], _SPRINGS[above]
    share = (spring - low) / (high - low) if spring else 0.0
    bare = buckling_modes(section, side, steel.e)
    softer, stiffer = (
        (buckling_modes(section, side, steel.e, Springs(k)) if k else bare).distortional
        for k in (low, high)
    )
    # As for any strut on springs, the square of the buckling load grows evenly with them.
    moment = math.sqrt((1 - share) * softer.moment**2 + share * stiffer.moment**2)
    half_wave = (1 - share) * softer.half_wave + share * stiffer.half_wave
    modulus = flange_modulus(section, side)
    # As a lip shrinks into the sheet's thickness, the two modes become the one of a plain flange.
    edge = Plates.of(section, side).edge
    plain = 1 - ramp(edge.length if edge else 0.0, 0.0, 2 * section.t)
    local = bare.local.moment - plain * max(bare.local.moment - bare.distortional.moment, 0.0)
    return FlangeStrength(fy(steel), local / modulus, moment / modulus, half_wave)


def flange_modulus(section: ColdFormed, side: Side) -> float:
    """The gross section's elastic modulus for the centreline of one flange."""
    gross = gross_properties(section)
    return gross.a_zz / float((-side.value * gross.points[:, 1]).max())
