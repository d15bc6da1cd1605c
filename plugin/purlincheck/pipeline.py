"""From a model to a verdict for every purlin. The command line and Blender both call it."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Literal

import ifcopenshell

from purlin_engine.options import Method
from purlin_engine.results import Status
from purlin_ifc.errors import ModelError
from purlin_ifc.read.open import OpenModel
from purlin_ifc.read.records import Reading
from purlincheck import __version__
from purlincheck.annexes.choice import annex_files
from purlincheck.errors import InputError
from purlincheck.inputs.project import Project, ProjectLike, find_project_file
from purlincheck.prepare.corrections import Corrections, find_corrections
from purlincheck.prepare.precedence import Precedence
from purlincheck.questions.gather import gather_questions
from purlincheck.reading import describe, opening
from purlincheck.results import NO_PURLINS, CheckResult, Summary
from purlincheck.review.doubts import find_doubts
from purlincheck.review.frames import frame_records
from purlincheck.review.proposals import propose
from purlincheck.review.rod_chains import has_rods, with_rod_chains
from purlincheck.solving.model_lines import CheckedLine, Verdicts
from purlincheck.solving.once import Solution, Solver
from purlincheck.units.choice import display_for, errors_in
from purlincheck.units.display import SI, Display
from purlincheck.units.table import Units

__all__ = ["CheckedLine", "Run", "Solution", "run_check"]


@dataclass(frozen=True, eq=False)
class Run:
    """One checked model: all that a writer draws from."""

    name: str  # of the model's file
    model: OpenModel
    reading: Reading
    lines: tuple[CheckedLine, ...]  # in the order of result.lines
    result: CheckResult
    inputs: tuple[Path, ...] = ()  # the files that were read, which no output may replace
    bcf_version: Literal["2.1", "3.0"] = "2.1"
    csv_decimal_comma: bool = False
    display: Display = SI
    jobs: int = 1  # the processes that its writers may use

    @property
    def file(self) -> ifcopenshell.file:
        return self.model.file


def run_check(
    source: opening.ModelLike,
    project: ProjectLike | None = None,
    *,
    select: str | None = None,
    method: Method | str | None = None,
    compare: bool = False,
    remedies: bool = True,
    with_models: opening.ModelLike | Iterable[opening.ModelLike] = (),
    only: Collection[int] | None = None,
    name: str | None = None,
    origin: Path | None = None,
    progress: Callable[[int, int], None] | None = None,
    units: Units | str | None = None,
    jobs: int = 1,
) -> Run:
    """Check a model, which is never changed. Raises InputError.

    `select` replaces the finding of purlins. `only` keeps it, and so the widths that neighbours
    leave each other, and checks the lines that hold one of these STEP ids. `progress` is told
    the number of lines done and of all lines; an exception that it raises ends the run.
    `with_models` are further models of the building, beside those of the project file.
    `origin` is the file that an open model was read from. `units` replaces that of the project.
    `jobs` processes share the lines, on Linux; the result does not depend on their number.
    """
    path = opening.path_of(source)
    if project is None and path:
        project = find_project_file(path)
    path = path or origin
    settings = Project.load({} if project is None else project)
    model = opening.opened(source)
    try:
        precedence = Precedence(model.file, settings, method)
    except ModelError as error:
        raise InputError(str(error)) from None
    others = opening.open_further(path or source, settings, with_models)
    display = display_for(
        units or precedence.units,
        precedence.tables,
        [each.file for each in (model, *others.models.values())],
        (name, path, path and path.name, settings.source.name, *others.models),
    )
    if not precedence.has_loads():
        raise InputError(display.say(_no_loads(path, None if project is None else settings)))
    corrections = find_corrections(model.file, settings) if select is None else Corrections()
    reading = opening.read(model, select, others=others, corrections=corrections)
    widths = [line.purlin.tributary_width for line in reading.lines if line.purlin]
    solver = Solver(compared=compare, remedies=remedies)
    verdicts = Verdicts(precedence, solver, median(widths or [0.0]))
    wanted = None if only is None else frozenset(only)
    chosen = [
        line
        for line in reading.lines
        if wanted is None or not wanted.isdisjoint(member.step_id for member in line.members)
    ]
    verdicts.work_ahead(chosen, jobs, progress)
    lines: list[CheckedLine] = []
    for line in chosen:
        with errors_in(display):
            lines.append(verdicts.check(line))
        if progress:
            progress(len(lines), len(chosen))
    # The sag rods of a roof take their forces from all of its lines.
    hung = {line.source.roof for line in lines if has_rods(line)} if wanted is not None else set()
    done = {line.source.id for line in lines}
    rest = [verdicts.check(ln) for ln in reading.lines if ln.roof in hung and ln.id not in done]
    every, chains = with_rod_chains([*lines, *rest], verdicts.check, whole_roofs=select is None)
    lines = every[: len(lines)]
    reached = {member.step_id for member in reading.members}
    reached.update(step_id for line in reading.lines for step_id in line.piece_members)
    warnings = [*settings.source.doubts(), *precedence.warnings(reached)]
    result = _result(model, reading, lines, warnings, jobs)
    settled = {
        "doubts": find_doubts(result, settings.source.doubts()),
        "strict": bool(settings.strict),
        "frames": frame_records(lines) if wanted is None else [],
        "sag_rod_chains": chains,
        "excluded": sorted(corrections.excluded),
    }
    return Run(
        name or (path.name if path else "model.ifc"),
        model,
        reading,
        tuple(lines),
        result.model_copy(update=settled),
        inputs=tuple(
            filter(None, (path, settings.source.path, *annex_files(settings), *others.paths))
        ),
        display=display,
        jobs=jobs,
    )


def _result(
    model: OpenModel, reading: Reading, lines: list[CheckedLine], warnings: list[str], jobs: int
) -> CheckResult:
    members = [member for line in lines for member in line.member_records()]
    counts = Counter(member.status for member in members)
    worst = (status for status in (Status.FAIL, Status.NOT_CHECKED, Status.PASS) if counts[status])
    return CheckResult(
        purlincheck_version=__version__,
        model=describe.model_record(model.file),
        status=next(worst, Status.NOT_CHECKED),
        summary=Summary(
            passed=counts[Status.PASS],
            failed=counts[Status.FAIL],
            not_checked=counts[Status.NOT_CHECKED],
        ),
        members=members,
        lines=[line.record for line in lines],
        doubtful=describe.doubtful_records(reading),
        roofs=describe.roof_records(reading),
        warnings=[*([] if lines else [NO_PURLINS]), *warnings, *model.warnings, *reading.warnings],
        questions=gather_questions([line.record for line in lines]),
        proposals=propose(lines, jobs),
    )


def _no_loads(model: Path | None, project: Project | None) -> str:
    remedy = "give roofing_kn_m2, snow_kn_m2 and wind in [loads], or the climate in [site]."
    if project is not None:
        return f"{project.source.name} has no loads, and purlincheck never invents them: {remedy}"
    if model is None:
        return f"The model holds no loads. Pass a project file or a mapping, and {remedy}"
    return (
        f"{model}: there are no loads, as no project file {model.stem}.toml or purlincheck.toml "
        f'lies beside it. Name one with --project, or run `purlincheck init "{model}"`, '
        f"and {remedy}"
    )
