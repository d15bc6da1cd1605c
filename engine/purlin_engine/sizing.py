"""The lightest section that passes a full check."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import chain, filterfalse
from typing import Self, TypeAlias

from purlin_engine.checks.findings import Aim
from purlin_engine.checks.joints import has_short_joints
from purlin_engine.checks.run import check_line, fails
from purlin_engine.errors import NotCheckable
from purlin_engine.line import PurlinLine
from purlin_engine.loads.build import reweighed
from purlin_engine.loads.cases import Limit, Loading
from purlin_engine.materials import Steel
from purlin_engine.options import Method, Options
from purlin_engine.peers import Peers
from purlin_engine.results import LineResult, Status
from purlin_engine.sections.catalogue import faces_up_slope, family
from purlin_engine.sections.effective_en import effective_en
from purlin_engine.sections.gross import area_of, mass_per_length
from purlin_engine.sections.plates import Side
from purlin_engine.sections.section import ColdFormed, Section, Shape
from purlin_engine.units import M

# Over the yield moment. It allows for Lindner's 1.05 f_y and his effective section, and for the
# moments' small change with the section's weight and stiffness.
_SURELY_FAILS = 1.3


_fails = lru_cache(maxsize=256)(fails)  # lines that differ in their wind zones share most trials


@dataclass(frozen=True)
class Job:
    """A line to check again and again. Its loading is rebuilt, since its own weight changes."""

    line: PurlinLine
    loading_for: Callable[[PurlinLine], Loading]
    options: Options
    peers: Peers | None = field(default=None, kw_only=True)  # of which it is one

    def check(self, line: PurlinLine, aim: Aim = Aim.REPORT) -> LineResult:
        if aim is Aim.VERDICT and self.peers and (shared := self.peers.passing(line)):
            return shared
        try:
            return check_line(line, self.loading_for(line), self.options, aim)
        except NotCheckable as problem:
            return LineResult(self.options.method, reason=str(problem), refused=True)

    def by(self, method: Method) -> Self:
        return replace(self, options=replace(self.options, method=method), peers=None)


class Trials:
    """Tries changed lines of one job, and rejects most of them cheaply.

    A line that fails under one combination fails under all. So each trial first meets only the
    combinations that have failed earlier ones, and gets the full check only if it stands them.
    """

    def __init__(self, job: Job, failure: LineResult | None = None) -> None:
        self._job = job
        self._suspects: set[str] = set()
        self._moments: tuple[tuple[float, float], ...] = ()  # of each piece, when last it failed
        if failure:
            self._learn(job.line, failure)

    def passing(self, line: PurlinLine) -> float | None:
        """The utilisation by a full check, or None where the line does not pass."""
        if self._far_too_weak(line) or (self._suspects and self._fails_as_suspected(line)):
            return None
        result = self._job.check(line, Aim.VERDICT)
        self._learn(line, result)
        return result.utilisation if result.status is Status.PASS else None

    @cached_property
    def _loading(self) -> Loading:
        return self._job.loading_for(self._job.line)

    def _fails_as_suspected(self, line: PurlinLine) -> bool:
        try:
            known = self._loading.only(self._suspects)
            loading = reweighed(known, self._job.line, line)
            loading = loading or self._job.loading_for(line).only(self._suspects)
        except NotCheckable:
            return False
        kept = (
            c
            for c in loading.combinations
            if c.limit is not Limit.SERVICE or c.name in self._suspects
        )
        return _fails(line, replace(loading, combinations=tuple(kept)).unnamed, self._job.options)

    def _learn(self, line: PurlinLine, result: LineResult) -> None:
        if result.status is Status.FAIL and result.governing:
            self._suspects.add(result.governing.combination)
            if not has_short_joints(line):  # a shallower section may regain continuity
                self._moments = result.figures.piece_moments or ()

    def _far_too_weak(self, line: PurlinLine) -> bool:
        """Whether a cold-formed piece yields in plane bending alone, which takes no analysis."""
        if len(self._moments) != len(line.pieces):
            return False
        return any(
            max(-least, greatest) > _SURELY_FAILS * _yield_moment(piece.section, piece.material)
            for piece, (least, greatest) in zip(line.pieces, self._moments, strict=True)
            if isinstance(piece.section, ColdFormed) and isinstance(piece.material, Steel)
        )


@lru_cache(maxsize=1024)
def _yield_moment(section: ColdFormed, steel: Steel) -> float:
    if steel.fy is None:
        return math.inf
    return steel.fy * max(effective_en(section, side, steel.fy, steel.e).w_min for side in Side)


@dataclass(frozen=True)
class Sized:
    section: Section
    utilisation: float  # the greatest of all lines


_Found: TypeAlias = list[float | None]  # for each of some peers: its utilisation, if it passes


def lightest(
    jobs: Sequence[Job],
    candidates: Sequence[Section] | None = None,
    *,
    verified: Mapping[tuple[Job, Section], float] | None = None,
    failures: Mapping[Job, LineResult] | None = None,
    each: Callable[[Callable[[list[Job]], _Found], Sequence[list[Job]]], Iterable[_Found]] = map,
) -> Sized | None:
    """The lightest candidate with which every line passes, or None.

    The candidates default to the family of the first line's section. Equal jobs are solved once.
    `verified` has the utilisations that are known to pass, and `failures` the results of the
    lines as they are, which tell what to try first. `each` may work in parallel.
    """
    order = list(dict.fromkeys(jobs))
    trials = {job: Trials(job, (failures or {}).get(job)) for job in order}
    if candidates is None:
        candidates = family(main_section(order[0].line))
    for section in sorted(candidates, key=area_of):

        def passing(group: list[Job], section: Section = section) -> _Found:
            return [trials[job].passing(with_section(job.line, section)) for job in group]

        known = {job: u for job in order if (u := (verified or {}).get((job, section)))}
        groups: dict[Job | Peers, list[Job]] = defaultdict(list)
        for job in filterfalse(known.__contains__, order):
            groups[job.peers or job].append(job)
        waiting, greatest = list(groups.values()), max(known.values(), default=0.0)
        # The first is the likeliest to reject it, and so goes ahead.
        found = chain.from_iterable(each(passing, part) for part in (waiting[:1], waiting[1:]))
        for job, utilisation in zip(chain(*waiting), chain.from_iterable(found), strict=True):
            if utilisation is None:
                order.insert(0, order.pop(order.index(job)))  # it will likely reject the next too
                break
            greatest = max(greatest, utilisation)
        else:
            return Sized(section, greatest)
    return None


def main_section(line: PurlinLine) -> Section:
    """The section of which the line has most."""
    lengths: dict[Section, float] = {}
    for piece in line.pieces:
        lengths[piece.section] = lengths.get(piece.section, 0.0) + piece.end - piece.start
    return max(lengths, key=lengths.__getitem__)


def with_section(line: PurlinLine, section: Section) -> PurlinLine:
    """The line with this section all along, facing as it did, and with the coating that it had."""
    old = main_section(line)
    handed = not {old.shape, section.shape} & {Shape.I, Shape.RECTANGLE, Shape.HOLLOW}
    if handed and faces_up_slope(section) != faces_up_slope(old):
        section = section.mirrored()
    if isinstance(section, ColdFormed) and isinstance(old, ColdFormed):
        section = replace(section, coating=max(section.coating, old.coating))
    return replace(line, pieces=tuple(replace(piece, section=section) for piece in line.pieces))


def mass_of(line: PurlinLine) -> float:
    """In kg."""
    return line.abreast * sum(
        mass_per_length(piece.section, piece.material) * (piece.end - piece.start) / M
        for piece in line.pieces
        if piece.material
    )
