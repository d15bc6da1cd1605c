"""Which models a run checks, and where the results of each go."""

import glob
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from purlincheck.errors import InputError
from purlincheck.outputs.publish import SUFFIXES

MODEL_SUFFIXES = (".ifc", ".ifczip")


@dataclass(frozen=True)
class Task:
    model: Path
    outputs: dict[str, Path]  # by format
    baseline: Path | None  # None also for a model that the baseline's folder does not have


def plan(
    paths: Sequence[Path], out: Path | None, formats: Sequence[str], baseline: Path | None
) -> list[Task]:
    """No two models share an output, even on a disk that ignores letter case."""
    found: dict[str, tuple[Path, Path]] = {}
    for path in paths:
        for model, name in _models(path):
            found.setdefault(os.path.normcase(os.path.abspath(model)), (model, name))  # noqa: PTH100
    models = [model for model, _ in found.values()]
    if baseline and not os.path.exists(baseline):  # noqa: PTH110, Path.exists may raise
        raise InputError(f"{baseline}: there is no such baseline. Check the path.")
    if baseline and not baseline.is_dir() and len(models) > 1:
        raise InputError(
            f"--baseline {baseline} is no folder. For several models, give the folder that holds "
            "their earlier results."
        )
    names = _distinct_names(models, [name for _, name in found.values()])
    tasks = []
    for model, name in zip(models, names, strict=True):
        stem = out / name if out else model.with_name(name.name)
        outputs = {each: Path(f"{stem}{SUFFIXES[each]}") for each in formats}
        old = _baseline_of(name, baseline)
        if old and "json" in outputs and _same_file(old, outputs["json"]):
            outputs["json"] = Path(f"{stem}.new.json")  # the baseline is an input, and stays
        tasks.append(Task(model, outputs, old))
    return tasks


def _models(path: Path) -> Iterator[tuple[Path, Path]]:
    """Each model that an argument names, with the name of its results under the output folder."""
    if not os.path.isdir(path):  # noqa: PTH112, Path.is_dir may raise
        # The shells of Windows leave *.ifc to the program.
        matches = [] if os.path.exists(path) else sorted(glob.glob(str(path)))  # noqa: PTH110, PTH207
        models = [Path(match) for match in matches if _is_model(match)] or [path]
        yield from ((model, Path(model.stem)) for model in models)
        return
    models = []
    for folder, inner, files in os.walk(path):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        models += [Path(folder, name) for name in sorted(files) if _is_model(name)]
    if not models:
        raise InputError(f"{path}: this folder holds no .ifc or .ifczip file. Check the path.")
    yield from ((model, model.relative_to(path).with_suffix("")) for model in models)


def _is_model(path: str) -> bool:
    """Hidden files and our own checked copies are not."""
    name = Path(path).name.lower()
    return name.endswith(MODEL_SUFFIXES) and not (
        name.startswith(".") or name.endswith(SUFFIXES["ifc"])
    )


def _distinct_names(models: Sequence[Path], names: list[Path]) -> list[Path]:
    """Namesakes keep the folders that tell them apart; any that are still alike get a number."""
    namesakes = defaultdict(list)
    for i, name in enumerate(names):
        namesakes[str(name).casefold()].append(i)
    for indices in (indices for indices in namesakes.values() if len(indices) > 1):
        folders = [models[i].resolve().parent.parts[1:] for i in indices]  # without the drive
        levels = zip(*folders, strict=False)
        shared = len(list(takewhile(lambda level: len(set(level)) == 1, levels)))
        for i, folder in zip(indices, folders, strict=True):
            names[i] = Path(*folder[shared:], models[i].stem)
    taken: set[str] = set()
    for i, name in enumerate(names):
        number = 1
        while str(names[i]).casefold() in taken:
            number += 1
            names[i] = name.with_name(f"{name.name}-{number}")
        taken.add(str(names[i]).casefold())
    return names


def _baseline_of(name: Path, baseline: Path | None) -> Path | None:
    if baseline is None or not baseline.is_dir():
        return baseline
    old = baseline / f"{name}.json"
    return old if old.is_file() else None


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False
