"""Run the engine on jobs, so that equal lines under equal loads are solved once."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from itertools import islice
from typing import Any, Self

from purlin_engine import sizing
from purlin_engine.checks.findings import Aim
from purlin_engine.checks.renaming import Names, names_of, renamed
from purlin_engine.checks.run import check_line, compare
from purlin_engine.errors import NotCheckable
from purlin_engine.fasteners import Connections
from purlin_engine.line import PurlinLine
from purlin_engine.loads.cases import Loading
from purlin_engine.loads.roof import Place
from purlin_engine.options import Method, Options
from purlin_engine.peers import Peers, heaviest
from purlin_engine.remedies import find_remedies
from purlin_engine.results import LineResult, Remedy, Status
from purlin_engine.sheeting import Sheeting
from purlincheck.errors import internal_error
from purlincheck.prepare.job import Job
from purlincheck.results import severity
from purlincheck.solving.peers import PeerGroups
from purlincheck.text import sentences
from purlincheck.workers import shared_out

_WORTH_SHARING = 100  # loadings; fewer take no longer than the start of a worker


@dataclass(frozen=True, eq=False)
class Solution:
    """The engine's side of a verdict. Equal lines under equal loads share one."""

    purlin: PurlinLine | None  # as checked; None where it cannot be measured
    loading: Loading | None
    options: Options
    result: LineResult
    compared: tuple[LineResult, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    peers: Peers | None = None  # with which these were verified

    @property
    def task(self) -> Hashable:
        return task_of(self.purlin, self.loading, self.options)


def task_of(purlin: PurlinLine | None, loading: Loading | None, options: Options) -> Hashable:
    """Lines whose tasks are equal have equal results, but for the names of their loads."""
    sections = purlin and tuple(piece.section.name for piece in purlin.pieces)
    return purlin, sections, loading and loading.unnamed, options


def refusal(purlin: PurlinLine | None, options: Options, reason: str) -> Solution:
    return Solution(purlin, None, options, LineResult(options.method, reason=reason, refused=True))


@dataclass
class Memory:
    """What the engine has worked out, by its task alone. Any process may add to it."""

    results: dict[Hashable, tuple[Names, tuple[LineResult, ...]]] = field(default_factory=dict)
    # With the words for an error that ended the search.
    remedies: dict[Hashable, tuple[tuple[Remedy, ...], str | None]] = field(default_factory=dict)

    def after(self, work: Callable[[], object]) -> "Memory":
        """What this work adds."""
        results, remedies = len(self.results), len(self.remedies)
        work()
        return Memory(
            dict(islice(self.results.items(), results, None)),
            dict(islice(self.remedies.items(), remedies, None)),
        )

    def add(self, other: "Memory") -> None:
        self.results |= other.results
        self.remedies |= other.remedies


class Solver:
    def __init__(self, *, compared: bool, remedies: bool) -> None:
        self._compared, self._remedies = compared, remedies
        self.memory = Memory()
        self._groups = PeerGroups(self._loading)
        self._loadings: dict[tuple[Job, Place | None], Loading] = {}
        self._of_job: dict[tuple[Job, Place | None], Solution] = {}
        self._solved: dict[tuple[PurlinLine, Loading, Options], Solution] = {}
        self._remedied: dict[tuple[Solution, ...], Solution] = {}
        self._restated: dict[tuple[Solution, str], Solution] = {}

    def apprentice(self) -> "Solver":
        """A solver that adds to this one's memory, and leaves no other trace in it."""
        other = Solver(compared=self._compared, remedies=self._remedies)
        other.memory, other._loadings, other._groups = self.memory, self._loadings, self._groups
        return other

    def expect(self, job: Job, place: Place | None) -> None:
        """Lines that are announced before any is solved may verify their remedies together."""
        if self._remedies:
            self._groups.add(job, place)

    def peers(self, job: Job, place: Place | None) -> Peers | None:
        return self._groups.of(job, place)

    def tasks(
        self, placed: Sequence[tuple[Job, Place | None]], jobs: int
    ) -> dict[tuple[Job, Place | None], Hashable]:
        """Of those jobs, each at the place that it heeds, whose loading can be built."""

        def build(pair: tuple[Job, Place | None]) -> Loading | None:
            with suppress(Exception):  # solving it meets the error again
                return self._loading(*pair)
            return None

        built = shared_out(build, placed, jobs if len(placed) > _WORTH_SHARING else 1)
        found = {pair: each for pair, each in zip(placed, built, strict=True) if each}
        self._loadings.update(found)
        return {
            (job, place): task_of(job.purlin, each, job.options)
            for (job, place), each in found.items()
        }

    def _loading(self, job: Job, place: Place | None) -> Loading:
        where = (job, job.heeded(place))
        if (loading := self._loadings.get(where)) is None:
            loading = self._loadings[where] = job.loading_for(job.purlin, where[1])
        return loading

    def deciding(self, jobs: Sequence[Job], place: Place | None) -> tuple[Job, Solution]:
        """The job that decides a line, and its solution without remedies."""
        solved = ((job, self._solution(job, place)) for job in jobs)
        return min(solved, key=lambda pair: severity(pair[1].result))

    def worst(self, jobs: Sequence[Job], place: Place | None = None) -> tuple[Job, Solution]:
        """The same, with the remedies of a failing line if they are wanted."""
        job, solution = self.deciding(jobs, place)
        if not self._remedies or solution.result.status is not Status.FAIL:
            return job, solution
        solutions = tuple(self._solution(each, place) for each in jobs)
        if solutions not in self._remedied:
            task = (solutions.index(solution), *(each.task for each in solutions))
            peers = self.peers(job, place) if _fails_under_heaviest(solution) else None
            if task not in self.memory.remedies:
                own = job.for_trials(place)
                others = tuple(other.for_trials(place) for other in jobs if other is not job)
                trials = _Together(own.line, own.loading_for, own.options, others, peers=peers)
                self.memory.remedies[task] = _search(trials, solution.result)
            found = _with_remedies(solution, *self.memory.remedies[task])
            self._remedied[solutions] = replace(found, peers=peers)
        return job, self._remedied[solutions]

    def held_back(self, solution: Solution, reason: str) -> Solution:
        """A solution that does not fail, with this reason in place of its verdict."""
        reason = sentences(reason, solution.result.reason) or reason
        result = replace(solution.result, reason=reason, refused=True)
        return self._restated.setdefault((solution, reason), replace(solution, result=result))

    def with_proviso(self, solution: Solution, proviso: str) -> Solution:
        """A failing solution, each of whose remedies ends with this sentence."""
        remedies = tuple(replace(each, text=f"{each.text} {proviso}") for each in solution.remedies)
        return self._restated.setdefault((solution, proviso), replace(solution, remedies=remedies))

    def _solution(self, job: Job, place: Place | None) -> Solution:
        place = job.heeded(place)
        if (solution := self._of_job.get((job, place))) is None:
            try:
                solution = self._solve(job.purlin, self._loading(job, place), job.options)
            except NotCheckable as error:
                solution = refusal(job.purlin, job.options, str(error))
            self._of_job[job, place] = solution
        return solution

    def _solve(self, purlin: PurlinLine, loading: Loading, options: Options) -> Solution:
        given = (purlin, loading, options)
        if (solution := self._solved.get(given)) is None:
            result, *compared = self._results(*given)
            solution = self._solved[given] = Solution(*given, result, tuple(compared))
        return solution

    def _results(
        self, purlin: PurlinLine, loading: Loading, options: Options
    ) -> Sequence[LineResult]:
        """By the method that decides, and then by those that are compared with it."""
        given, names = (purlin, loading, options), names_of(loading)
        task = task_of(*given)
        if known := self.memory.results.get(task):
            results = [renamed(result, known[0], names) for result in known[1]]
            if all(results):
                return list(filter(None, results))
        found = (check_line(*given), *(compare(*given) if self._compared else ()))
        self.memory.results[task] = names, found
        return found


@dataclass(frozen=True)
class _Together(sizing.Job):
    """A remedy must hold under the settings of every member of the line."""

    others: tuple[sizing.Job, ...]

    def check(self, line: PurlinLine, aim: Aim = Aim.REPORT) -> LineResult:
        results = [super().check(line, aim)]
        if results[0].status is Status.PASS:
            results += [
                other.check(_changed_alike(other.line, self.line, line), aim)
                for other in self.others
            ]
        return min(results, key=severity)

    def by(self, method: Method) -> Self:
        return replace(super().by(method), others=tuple(job.by(method) for job in self.others))


def _changed_alike(other: Any, old: Any, new: Any) -> Any:
    """`other` with the changes from `old` to `new`. It keeps its own sheeting and fasteners."""
    if new == old:
        return other
    if not isinstance(new, PurlinLine | Sheeting | Connections):
        return new
    changed = {
        each.name: _changed_alike(*(getattr(record, each.name) for record in (other, old, new)))
        for each in fields(new)
    }
    return replace(other, **changed)


def _fails_under_heaviest(solution: Solution) -> bool:
    """Or else a combination of its own zone is likely to govern its remedies too."""
    check, loading = solution.result.governing, solution.loading
    return bool(check and loading and check.combination == heaviest(loading)[0])


def _search(trials: sizing.Job, failure: LineResult) -> tuple[tuple[Remedy, ...], str | None]:
    try:
        return find_remedies(trials, failure), None
    except Exception as error:
        return (), internal_error(error, "the search for remedies")


def _with_remedies(solution: Solution, remedies: tuple[Remedy, ...], error: str | None) -> Solution:
    if error is None:
        return replace(solution, remedies=remedies)
    warnings = (*solution.result.warnings, error)
    return replace(solution, result=replace(solution.result, warnings=warnings))
