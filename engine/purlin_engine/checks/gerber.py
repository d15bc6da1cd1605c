"""The hinge positions that even out the moments of a Gerber purlin under a uniform load."""

import math
from bisect import bisect_right

from purlin_engine.line import PurlinLine
from purlin_engine.units import Mm

# The support moment over q l^2 that equals the span's own moment.
INNER_SPAN = 1 / 16  # Esselborn: the suspended span is 0.707 l
END_SPAN = (3 - 2 * math.sqrt(2)) / 2


def balanced_hinges(line: PurlinLine) -> tuple[Mm, ...] | None:
    """Each hinge moved to the nearer zero of the evened-out diagram; None if a span has none.

    Each inner support takes the greater of the moments that would balance its two spans. Hinges
    at the zeros of that diagram are what make a determinate chain take it.
    """
    spans, xs = line.spans, [support.x for support in line.supports]
    if len(spans) < 2 or not line.hinges:
        return None
    ends = (0, len(spans) - 1)
    wanted = [(END_SPAN if i in ends else INNER_SPAN) * span**2 for i, span in enumerate(spans)]
    first, last = (overhang**2 / 2 for overhang in line.overhangs)
    moments = [first, *map(max, wanted, wanted[1:]), last]
    hinges = []
    for hinge in line.hinges:
        i = bisect_right(xs, hinge) - 1
        if not 0 <= i < len(spans):
            return None
        # M(s) = -s^2 / 2 + shear s - left, for a unit load
        span, left, right = spans[i], moments[i], moments[i + 1]
        shear = span / 2 + (left - right) / span
        if shear**2 <= 2 * left:
            return None
        root = math.sqrt(shear**2 - 2 * left)
        zeros = [s for s in (shear - root, shear + root) if 1e-6 * span < s < (1 - 1e-6) * span]
        in_span = [x for x in line.hinges if xs[i] <= x < xs[i + 1]]
        if len(zeros) < len(in_span):
            return None
        nearest = min(zeros, key=lambda s: abs(xs[i] + s - hinge))
        hinges.append(xs[i] + (zeros[in_span.index(hinge)] if len(in_span) == 2 else nearest))
    return tuple(hinges)
