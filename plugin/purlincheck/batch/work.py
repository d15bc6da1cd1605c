"""Check one model of a run and write its outputs, or see to it that no old ones stand for them."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from purlincheck.batch.plan import Task
from purlincheck.cli.tuning import release_freed_memory
from purlincheck.errors import InputError, internal_error
from purlincheck.inputs.project import Project
from purlincheck.outputs import junit, markdown
from purlincheck.outputs.bcf_history import Export
from purlincheck.outputs.publish import (
    discard_stale,
    guard_inputs,
    left_behind,
    publish,
    publish_files,
    retire,
)
from purlincheck.results import CheckResult
from purlincheck.review import baseline
from purlincheck.units.display import SI, Display

if TYPE_CHECKING:
    from purlincheck.pipeline import Run

_UNUSABLE_WRITERS = {"junit": junit.write_unusable, "markdown": markdown.write_unusable}


@dataclass(frozen=True)
class Request:
    """What is the same for every model of a run."""

    arguments: Namespace
    project: Project | None
    models: tuple[Path, ...]
    further: tuple[Path, ...] = ()  # the models that any of these is read with
    jobs: int = 1  # the processes that one model may use

    @property
    def files(self) -> tuple[Path, ...]:
        return *self.models, *self.further

    def inputs(self, task: Task) -> list[Path]:
        given = self.arguments
        named = (given.project, given.baseline, given.bcf_merge, task.baseline, task.project)
        return [*self.files, *filter(None, named)]


@dataclass(frozen=True, eq=False)
class Outcome:
    task: Task
    result: CheckResult | None = None
    error: str = ""  # why there is no result
    notes: tuple[str, ...] = ()  # on files that were kept or renamed
    display: Display = SI


def check_one(
    request: Request, task: Task, progress: Callable[[int, int], None] | None = None
) -> Outcome:
    """Only a model that cannot be checked loses its earlier results, not one whose are locked."""
    try:
        guard_inputs(task.outputs.values(), request.files)
        old = baseline.read_baseline(task.baseline) if request.arguments.baseline else None
        try:
            checked = _checked(request, task, old, progress)
        except Exception as error:
            return unusable(request, task, _message(request, task, error))
        release_freed_memory()
        return _published(request, task, checked)
    except Exception as error:
        return Outcome(task, error=_message(request, task, error))


def unusable(request: Request, task: Task, message: str) -> Outcome:
    if not task.outputs:
        return Outcome(task, error=message)
    inputs = request.inputs(task)
    notes = retire(task.places, inputs)
    writers = {
        kind: (path, partial(_UNUSABLE_WRITERS[kind], task.label, message))
        for kind, path in task.outputs.items()
        if kind in _UNUSABLE_WRITERS
    }
    try:
        notes += publish_files(writers, inputs)
    except InputError as error:
        notes.append(str(error))
    return Outcome(task, error=message, notes=tuple(notes))


def _checked(
    request: Request,
    task: Task,
    old: baseline.Baseline | None,
    progress: Callable[[int, int], None] | None,
) -> "Run":
    from purlincheck.pipeline import run_check  # the parent of a batch does without it

    arguments = request.arguments
    checked = run_check(
        task.model,
        request.project or task.project,
        select=arguments.select,
        method=arguments.method,
        compare=arguments.compare,
        remedies=arguments.remedies,
        with_models=task.further,
        progress=progress,
        units=arguments.units,
        jobs=request.jobs,
    )
    result = checked.result
    if old is not None:
        missing = f"{arguments.baseline} holds no result of this model, so every line is new."
        warnings = result.warnings if task.baseline else [*result.warnings, missing]
        result = baseline.with_changes(result.model_copy(update={"warnings": warnings}), old)
    if arguments.strict is not None:
        result = result.model_copy(update={"strict": arguments.strict})
    options = {name: getattr(arguments, name) for name in ("bcf_version", "csv_decimal_comma")}
    return replace(checked, result=result, **options)


def _published(request: Request, task: Task, checked: "Run") -> Outcome:
    merge = request.arguments.bcf_merge
    export = Export(merge, shared=len(request.models) > 1) if merge else None
    notes = publish(checked, task.outputs, label=task.label, export=export)
    if task.outputs:
        discard_stale(task.places, request.inputs(task))
        others = {kind: path for kind, path in task.places.items() if kind not in task.outputs}
        notes += left_behind(others, request.inputs(task))
    return Outcome(task, checked.result, notes=tuple(notes), display=checked.display)


def _message(request: Request, task: Task, error: Exception) -> str:
    if not isinstance(error, InputError):
        return f"{task.model}: {internal_error(error, 'the check')}"
    alone = len(request.models) == 1 or str(task.model) in str(error)
    return str(error) if alone else f"{task.model}: {error}"
