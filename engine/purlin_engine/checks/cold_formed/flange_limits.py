"""The stresses that limit a twisting purlin, and how much of each limit a response uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from purlin_engine.beam.imperfect import Flaws, Response
from purlin_engine.beam.kinds import by_kind
from purlin_engine.beam.moving_mean import MovingMean
from purlin_engine.checks.cold_formed.direct_strength import FlangeStrength
from purlin_engine.checks.cold_formed.limit_load import flange_in_tension
from purlin_engine.checks.cold_formed.sections import yield_strengths
from purlin_engine.checks.subject import Subject
from purlin_engine.materials import Steel
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.plates import Side
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import Array

# What is limited in each flange: the symbol of its stress, that of its limit, and the failure.
LIMITS = (
    ("sigma_w", "f_l", "local buckling where web and flange meet"),
    ("sigma_w,m", "f_d", "distortional buckling"),
    ("sigma_e,m", "f_ld", "distortional and local buckling of the flange's edge"),
    ("sigma_c", "f_y", "yielding in compression"),
    ("sigma_t", "f_y", "yielding in tension"),
)

# The stresses that are followed in each flange, all linear in the curvatures. Compression is
# positive, but for the mean tension. The last two are half the difference across it, both ways.
_WEB, _EDGE, _CORNER, _TIP, _TENSION, _BENDING, _COUNTER = range(7)
_HINGING = (0.25, 0.5, 0.75, 1.0)  # the shares of the moment over a rod that may yield away
_SIMPSON = np.array([1.0, 4.0, 1.0]) / 6


@dataclass(frozen=True, eq=False)
class Usage:
    """The axes are (limit, flange, element, point), with the top flange first."""

    stresses: Array
    shares: Array  # of the limits

    @property
    def along(self) -> Array:
        return np.asarray(self.shares.max(axis=(0, 1)))


class FlangeLimits:
    """`strengths` has the top and the bottom flange of each piece."""

    def __init__(self, subject: Subject, strengths: Sequence[Sequence[FlangeStrength]]) -> None:
        mesh = subject.mesh
        self.strengths = strengths
        self._tables = [_stress_factors(*kind) for kind in subject.kinds]
        self._kind = subject.kind_of_element[:, 0]
        rigidity = subject.by_element(lambda s, m: m.e * gross_properties(s).a_zz)
        of_zeta = np.array(subject.by_piece(_stress_factors))[mesh.piece, :, 1]
        self._of_moment = mesh.at_points(-of_zeta.T[..., None] / rigidity)
        table = [[(*f.strengths, f.half_wave) for f in flanges] for flanges in strengths]
        *buckling, waves = np.array(table)[mesh.piece].T
        yielding = np.broadcast_to(yield_strengths(subject)[:, 0], waves.shape)
        self.limits = mesh.at_points(np.array([*buckling, yielding, yielding])[..., None])
        self._mean = MovingMean(mesh, waves)

    def usage(self, response: Response, flaws: Flaws, m_y: Array) -> Usage:
        """With the worse place of the load, and the worst of the imperfections.

        Twist never counts as a relief: no stress is less than that of plane bending by `m_y`. The
        free flange's moment over a rod only restrains, so it may yield away as far as that helps.
        """
        plane = self._of_moment * m_y
        added = flaws.size_of(self._stresses(response.flawed))
        straight = self._stresses(response.straight)
        best = self._usage(np.maximum(np.maximum(*straight), plane) + added)
        if response.relief is None:
            return best
        relief = self._stresses(response.relief)
        for share in _HINGING:  # the usage is convex in the share
            usage = self._usage(np.maximum((straight + share * relief).max(axis=0), plane) + added)
            if usage.shares.max() >= best.shares.max():
                break
            best = usage
        return best

    def _stresses(self, curvature: Array) -> Array:
        """(set, flange and stress, element, point)."""
        return by_kind(self._tables, self._kind, curvature).swapaxes(0, 1)

    def _usage(self, worst: Array) -> Usage:
        worst = worst.reshape(len(Side), -1, *worst.shape[1:]).swapaxes(0, 1)
        means = self._mean(worst[[_WEB, _EDGE]])
        compression = worst[[_WEB, _CORNER, _TIP]].max(axis=0)
        tension = flange_in_tension(worst[_TENSION], worst[_BENDING:].max(axis=0))
        stresses = np.array([worst[_WEB], *means, compression, tension])
        return Usage(stresses, stresses / self.limits)


@lru_cache(maxsize=1024)
def _stress_factors(section: ColdFormed, steel: Steel) -> Array:
    """(flange and stress, 3): from eta'', zeta'' and theta'' to the stresses that are followed."""
    places, (top, bottom) = gross_properties(section).points, section.flanges
    rows = []
    for outward in (places[top + 1 :: -1], places[bottom:]):
        web, corner, tip = outward[0], outward[1], outward[-1]
        across = (web - corner) / 2
        rows += [web, _edge(outward), corner, tip, -(web + corner) / 2, across, -across]
    return steel.e * np.array(rows)


def _edge(outward: Array) -> Array:
    """The place whose stress drives distortional buckling, from the corners of flange and lip.

    They turn about the web's edge, so the work of each fibre's stress grows with the square of its
    distance from there. The result is scaled to give the flange's own stress in plane bending.
    """
    starts, ends = outward[:-1], outward[1:]
    samples = np.array([starts, (starts + ends) / 2, ends])
    lengths = np.hypot(*(ends - starts)[:, :2].T)
    weights = ((samples - outward[0])[..., :2] ** 2).sum(axis=2) * lengths * _SIMPSON[:, None]
    place = np.tensordot(weights, samples, 2)
    return np.asarray(place * outward[0, 1] / place[1])
