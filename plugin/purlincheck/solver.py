"""Run the engine on jobs, so that equal lines under equal loads are solved once."""

from dataclasses import dataclass, replace

from purlin_engine.checks.run import check_line, compare

from purlin_engine.errors import NotCheckable
from purlin_engine.line import PurlinLine
from purlin_engine.loads.actions import Actions
from purlin_engine.loads.build import build_loading
from purlin_engine.loads.cases import Loading
from purlin_engine.loads.roof import Place
from purlin_engine.options import Options
from purlin_engine.results import LineResult, Remedy, Status
from purlincheck.errors import internal_error
from purlincheck.prepare.job import Job


@dataclass(frozen=True, eq=False)
class Solution:
    """The engine's side of a verdict. Equal lines under equal loads share one."""

    purlin: PurlinLine | None  # as checked; None where it cannot be measured
    loading: Loading | None
    options: Options
    result: LineResult
    compared: tuple[LineResult, ...] = ()
    remedies: tuple[Remedy, ...] = ()


def refusal(purlin: PurlinLine | None, options: Options, reason: str) -> Solution:
    return Solution(purlin, None, options, LineResult(options.method, reason=reason, refused=True))


class Solver:
    def __init__(self, *, compared: bool, remedies: bool) -> None:
        self._compared, self._remedies = compared, remedies
        self._of_job: dict[tuple[Job, Place | None], Solution] = {}
        self._solved: dict[tuple[PurlinLine, Loading, Options], Solution] = {}

    def solve(self, job: Job, place: Place | None = None) -> Solution:
        if not (isinstance(job.load, Actions) and job.load.site):
            place = None  # only site loads depend on it
        if (job, place) not in self._of_job:
            try:
                solution = self._solve(job, place)
            except NotCheckable as error:
                solution = refusal(job.purlin, job.options, str(error))
            self._of_job[job, place] = solution
        return self._of_job[job, place]

    def _solve(self, job: Job, place: Place | None) -> Solution:
        load = job.load
        loading = build_loading(job.purlin, load, place) if isinstance(load, Actions) else load
        task = (job.purlin, loading, job.options)
        if (solution := self._solved.get(task)) is None:
            compared = compare(*task) if self._compared else ()
            solution = Solution(*task, check_line(*task), compared)
            if self._remedies and solution.result.status is Status.FAIL:
                solution = _with_remedies(solution, job, place)
            self._solved[task] = solution
        return solution


def _with_remedies(solution: Solution, job: Job, place: Place | None) -> Solution:
    if not isinstance(job.load, Actions):
        return solution
    try:
        from purlin_engine.remedies import find_remedies

        return replace(solution, remedies=find_remedies(job.purlin, job.load, place, job.options))
    except Exception as error:
        warnings = (*solution.result.warnings, internal_error(error, "the search for remedies"))
        return replace(solution, result=replace(solution.result, warnings=warnings))
