"""Dropping the combinations that cannot govern.

Only loads that are even along the line are compared: on a continuous line, more load in one place
can relieve another. Own weight counts as even, though laps make it heavier over the supports.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from purlin_engine.line import PurlinLine
from purlin_engine.loads.cases import Action, Limit
from purlin_engine.loads.combine import Candidate
from purlin_engine.loads.sources import Source
from purlin_engine.loads.spread import Vector
from purlin_engine.materials import Steel
from purlin_engine.sections.section import Shape

SAME_DIRECTION = 1e-4  # radians: above the rounding of loads, and far below any effect
DOUBLY_SYMMETRIC = (Shape.RECTANGLE, Shape.I, Shape.HOLLOW)


@dataclass(frozen=True)
class Response:
    """What is known of how a line answers a load, before it is solved.

    Whether the sheeting takes the load along the slope is not: that depends on the method.
    """

    symmetric: bool  # neither component of a load relieves the other
    timed: bool  # strength and creep depend on how long a load lasts

    @classmethod
    def of(cls, line: PurlinLine) -> "Response":
        return cls(
            symmetric=all(piece.section.shape in DOUBLY_SYMMETRIC for piece in line.pieces),
            timed=not all(isinstance(piece.material, Steel) for piece in line.pieces),
        )

    def exceeds(self, big: Vector, small: Vector) -> bool:
        """Whether the even load `big` does at least as much to the line as `small`."""
        (z1, y1), (z0, y0) = big, small
        if z0 * z1 < 0 or abs(z0) > abs(z1) or abs(y0) > abs(y1):
            return False
        if self.symmetric and y0 * y1 >= 0:
            return True
        return abs(z0 * y1 - z1 * y0) <= SAME_DIRECTION * math.hypot(*big) * math.hypot(*small)


class _Even(NamedTuple):
    candidate: Candidate
    load: Vector
    creeping: frozenset[Source]


def governing(candidates: Iterable[Candidate], response: Response) -> list[Candidate]:
    """The candidates in their order, less repeats and those that another one exceeds."""
    first: dict[object, Candidate] = {}
    for c in candidates:
        first.setdefault((c.limit, c.permanent, frozenset(c.variable)), c)
    kept: dict[tuple[Limit, bool], list[_Even]] = {}
    dropped: set[int] = set()
    for new in filter(None, map(_even, first.values())):
        rivals = kept.setdefault((new.candidate.limit, new.candidate.uplift), [])
        if any(_dominates(old, new, response) for old in rivals):
            dropped.add(id(new.candidate))
        else:
            dropped.update(id(old.candidate) for old in rivals if _dominates(new, old, response))
            rivals[:] = [*(old for old in rivals if id(old.candidate) not in dropped), new]
    return [c for c in first.values() if id(c) not in dropped]


def strongest(sources: Iterable[Source]) -> tuple[Source, ...]:
    """Of one action's arrangements, those that are not a fraction of another, even one."""
    sources = tuple(sources)
    strict = Response(symmetric=False, timed=False)
    even = [each.uniform for each in sources if each.uniform]
    return tuple(
        each
        for each in sources
        if not each.uniform
        or not any(other != each.uniform and strict.exceeds(other, each.uniform) for other in even)
    )


def _even(candidate: Candidate) -> _Even | None:
    if candidate.limit is Limit.SERVICE and not candidate.variable:
        return None  # the deflection under permanent load is reported, and creeps
    z = y = 0.0
    terms = (*candidate.permanent, *candidate.variable)
    for each, factor in terms:
        if each.uniform is None:
            return None
        z, y = z + factor * each.uniform[0], y + factor * each.uniform[1]
    creeping = (s for s, _ in terms if s.case.psi_2 and s.case.action is not Action.OWN_WEIGHT)
    return _Even(candidate, (z, y), frozenset(creeping))


def _dominates(big: _Even, small: _Even, response: Response) -> bool:
    if response.timed:
        limit = small.candidate.limit
        if limit is Limit.STRENGTH and big.candidate.duration > small.candidate.duration:
            return False
        if limit is Limit.SERVICE and not small.creeping <= big.creeping:
            return False
    return response.exceeds(big.load, small.load)
