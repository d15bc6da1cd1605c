"""Write the outputs of a model together, and set aside those that no longer hold."""

import importlib
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from purlincheck.outputs.ownership import is_ours
from purlincheck.outputs.placing import guard_inputs, same_file, write_whole

if TYPE_CHECKING:
    from purlincheck.outputs.bcf_history import Export
    from purlincheck.pipeline import Run

__all__ = [
    "SIZED_SUFFIX",
    "SUFFIXES",
    "discard_stale",
    "guard_inputs",
    "left_behind",
    "publish",
    "publish_files",
    "retire",
    "write_whole",
]

SUFFIXES = {
    "ifc": ".checked.ifc",
    "bcf": ".bcf",
    "json": ".json",
    "html": ".html",
    "csv": ".csv",
    "frames": ".frames.csv",
    "junit": ".junit.xml",
    "markdown": ".md",
}
SIZED_SUFFIX = ".sized.ifc"
STALE = ".stale"  # after the whole name, so that no search for results or models finds the file

_SIDE_BY_SIDE = ("junit", "markdown")  # CI services show these of all models in one list


def publish(
    run: "Run",
    paths: Mapping[str, Path],
    *,
    label: str | None = None,
    export: "Export | None" = None,
) -> list[str]:
    """Write a run in each of these formats, and return notes on the files that were kept.

    `label` tells the model from others of its name. Only the writers that are needed are imported.
    """
    writers, merged = {}, True
    # The report takes longest, so the others are written beside it.
    for kind, path in sorted(paths.items(), key=lambda each: each[0] != "html"):
        write = importlib.import_module(f"{__package__}.{kind}").write
        shown = replace(run, name=label) if label and kind in _SIDE_BY_SIDE else run
        writers[kind] = path, partial(write, shown)
        if kind == "bcf":
            from purlincheck.outputs.bcf_history import history_of

            history, merged = history_of(run, path, export)
            writers[kind] = path, partial(write, shown, history=history)
    return publish_files(writers, run.inputs, bcf_merged=merged, jobs=run.jobs)


def publish_files(
    writers: Mapping[str, tuple[Path, Callable[[Path], object]]],
    inputs: Iterable[Path],
    *,
    bcf_merged: bool = True,
    jobs: int = 1,
) -> list[str]:
    """Each kind of file, with its place and its writer. What is not ours there is kept."""
    keep = {
        path: "could not be merged whole" if kind == "bcf" else "was not purlincheck's"
        for kind, (path, _) in writers.items()
        if not (bcf_merged if kind == "bcf" else is_ours(kind, path))
    }
    kept = write_whole(dict(writers.values()), inputs, keep, jobs)
    return [f"The earlier {path} {keep[path]}, and is kept as {new}." for path, new in kept.items()]


def retire(paths: Mapping[str, Path], inputs: Iterable[Path]) -> list[str]:
    """Rename our earlier results of a model that has none today. Returns notes."""
    inputs, renamed, notes = list(inputs), [], []
    for kind, path in paths.items():
        if not os.path.isfile(path) or any(same_file(path, other) for other in inputs):  # noqa: PTH113
            continue
        if not _is_only_ours(kind, path):
            if kind == "bcf":
                notes.append(f"{path} holds people's work and stays, but is out of date.")
            continue
        stale = _stale(path)
        while stale.exists() and not _is_only_ours(kind, stale):
            stale = _stale(stale)
        try:
            path.replace(stale)
            renamed.append(stale.name)
        except OSError as error:
            notes.append(f"{path} is out of date, and cannot be renamed: {error.strerror}.")
    return [f"Its earlier results are out of date: {', '.join(renamed)}."] * bool(renamed) + notes


def discard_stale(paths: Mapping[str, Path], inputs: Iterable[Path]) -> None:
    """Delete what `retire` renamed, unless somebody has worked in it or this run read it."""
    inputs = list(inputs)
    for kind, path in paths.items():
        stale = _stale(path)
        with suppress(OSError):
            read = any(same_file(stale, other) for other in inputs)
            if stale.is_file() and not read and _is_only_ours(kind, stale):
                stale.unlink()


def left_behind(paths: Mapping[str, Path], inputs: Iterable[Path]) -> list[str]:
    """A note on our results in the formats that this run did not write."""
    inputs = list(inputs)
    old = [
        path.name
        for kind, path in paths.items()
        if os.path.isfile(path)  # noqa: PTH113, Path.is_file may raise
        and (kind == "bcf" or is_ours(kind, path))
        and not any(same_file(path, other) for other in inputs)
    ]
    return [f"Not renewed, and so from an earlier run: {', '.join(old)}."] if old else []


def _stale(path: Path) -> Path:
    return path.with_name(path.name + STALE)


def _is_only_ours(kind: str, path: Path) -> bool:
    if kind != "bcf":
        return is_ours(kind, path)
    from purlincheck.outputs.bcf_history import is_only_ours

    return is_only_ours(path)
