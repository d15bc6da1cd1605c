"""The least factor on a second-order stiffness at which a beam buckles.

Bisection on whether the stiffness stays positive definite cannot miss the lowest mode, even among
the clustered modes of a long line, and its cost is linear in the line's length.
"""

import math
from collections.abc import Callable

from purlin_engine.beam.band import factorise
from purlin_engine.units import Array

TOLERANCE = 1e-5  # relative
# A beam that stands this many times its load does not buckle in any practical sense.
NEVER_BUCKLES = 1e6
# Steps of the bisection that settle those before them for most lines, and so are taken first.
_ROOT = math.sqrt(1e3)
_USUAL_FACTORS = (math.sqrt(_ROOT), _ROOT, math.sqrt(math.sqrt(_ROOT)))


def critical_factor(
    stiffness: Array, geometric: Array, enough: Callable[[float], bool] | None = None
) -> float:
    """A lower bound. The search ends early on one that is `enough`."""
    stood, buckled = 0.0, math.inf  # the greatest and the least such factor that was tried

    def stands(factor: float) -> bool:
        nonlocal stood, buckled
        if stood < factor < buckled:
            if factorise(stiffness, geometric, factor) is None:
                buckled = factor
            else:
                stood = factor
        return factor <= stood

    for usual in _USUAL_FACTORS:
        stands(usual)
    stable, unstable = 1 / NEVER_BUCKLES, NEVER_BUCKLES
    if stands(unstable):
        return math.inf
    while unstable / stable > 1 + TOLERANCE:
        trial = math.sqrt(stable * unstable)
        if not stands(trial):
            unstable = trial
            continue
        stable = trial
        if enough and enough(stable):
            break
    return stable
