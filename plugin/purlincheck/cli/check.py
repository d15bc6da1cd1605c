"""`purlincheck check`."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from purlincheck import baseline
from purlincheck.batch.plan import Task, plan
from purlincheck.batch.processes import Crash, in_processes
from purlincheck.cli import check_view, complain, exit_codes
from purlincheck.cli.screen import Cell, Screen, progress_bar, status_cell
from purlincheck.errors import InputError, internal_error
from purlincheck.inputs.project import Project
from purlincheck.outputs.publish import guard_inputs, publish
from purlincheck.results import CheckResult
from purlincheck.text import counted, utilisation_text


@dataclass(frozen=True)
class Request:
    """What is the same for every model of a run."""

    arguments: Namespace
    project: Project | None
    models: tuple[Path, ...]


def run(arguments: Namespace) -> int:
    if arguments.fail_on == "new" and not arguments.baseline:
        raise InputError("--fail-on new needs an earlier result. Add --baseline OLD.json.")
    tasks = plan(arguments.models, arguments.out, arguments.format, arguments.baseline)
    project = Project.load(arguments.project) if arguments.project else None
    request = Request(arguments, project, tuple(task.model for task in tasks))
    outcomes = _outcomes(request, tasks)
    screen = Screen(verbose=arguments.verbose)
    codes = []
    for task, outcome in zip(tasks, outcomes, strict=True):
        if isinstance(outcome, str):
            codes.append(complain(outcome))
            continue
        check_view.show(screen, str(task.model), outcome)
        if task.outputs:
            screen.say("Wrote ", ", ".join(map(str, task.outputs.values())))
        if len(tasks) > 1:
            screen.say()
        codes.append(_exit_code(outcome, arguments.fail_on))
    if len(tasks) > 1:
        _overview(tasks, outcomes)
    return exit_codes.most_serious(codes, exit_zero=arguments.exit_zero)


def _outcomes(request: Request, tasks: Sequence[Task]) -> list[CheckResult | str]:
    """The result of each model, or the message that says why it has none."""
    if len(tasks) == 1:
        with progress_bar("Lines") as progress:
            return [check_one(request, tasks[0], progress)]
    with progress_bar("Models", logged=True) as progress:
        work = partial(check_one, request)
        outcomes = in_processes(work, tasks, request.arguments.jobs, progress)
    return [
        f"{task.model}: its check {outcome.how}. The file may be damaged, or too large for the "
        "memory: export it again, or use --jobs 1."
        if isinstance(outcome, Crash)
        else outcome
        for task, outcome in zip(tasks, outcomes, strict=True)
    ]


def check_one(
    request: Request, task: Task, progress: Callable[[int, int], None] | None = None
) -> CheckResult | str:
    try:
        return _check_and_write(request, task, progress)
    except InputError as error:
        alone = len(request.models) == 1 or str(task.model) in str(error)
        return str(error) if alone else f"{task.model}: {error}"
    except Exception as error:
        return f"{task.model}: {internal_error(error, 'the check')}"


def _check_and_write(
    request: Request, task: Task, progress: Callable[[int, int], None] | None
) -> CheckResult:
    from purlincheck.pipeline import run_check  # the parent of a batch does without it

    arguments = request.arguments
    guard_inputs(task.outputs.values(), request.models)
    old = baseline.read_baseline(task.baseline) if arguments.baseline else None
    checked = run_check(
        task.model,
        request.project,
        select=arguments.select,
        method=arguments.method,
        compare=arguments.compare,
        remedies=arguments.remedies,
        progress=progress,
    )
    result = checked.result
    if old is not None:
        missing = f"{arguments.baseline} holds no result of this model, so every line is new."
        warnings = result.warnings if task.baseline else [*result.warnings, missing]
        changes = baseline.compare(old, result)
        result = result.model_copy(update={"changes": changes, "warnings": warnings})
    options = {name: getattr(arguments, name) for name in ("bcf_version", "csv_decimal_comma")}
    publish(replace(checked, result=result, **options), task.outputs)
    return result


def _exit_code(result: CheckResult, fail_on: str) -> int:
    if fail_on == "new" and result.lines:
        statuses = baseline.new_statuses(result.changes or ())
        return exit_codes.most_serious(exit_codes.OF_STATUS[status] for status in statuses)
    return exit_codes.OF_STATUS[result.status]


def _overview(tasks: Sequence[Task], outcomes: Sequence[CheckResult | str]) -> None:
    rows: list[list[Cell]] = []
    for task, outcome in zip(tasks, outcomes, strict=True):
        if isinstance(outcome, str):
            rows.append([("unusable", "bold red"), "-", "-", str(task.model)])
            continue
        utilisations = [line.utilisation for line in outcome.lines if line.utilisation is not None]
        worst = utilisation_text(max(utilisations, default=None))
        counts = check_view.summary_text(outcome)
        rows.append([status_cell(outcome.status), worst, counts, str(task.model)])
    screen = Screen(verbose=True)
    screen.say((counted(len(tasks), "model"), "bold"))
    screen.table(("Status", "Util.", "Purlins", "Model"), rows)
