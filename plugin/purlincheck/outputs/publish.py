"""Write outputs so that each appears whole or not at all, and none replaces an input."""

import errno
import importlib
import os
import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from purlincheck.errors import InputError

if TYPE_CHECKING:
    from purlincheck.pipeline import Run

SUFFIXES = {
    "ifc": ".checked.ifc",
    "bcf": ".bcf",
    "json": ".json",
    "html": ".html",
    "csv": ".csv",
    "junit": ".junit.xml",
}


def publish(run: "Run", paths: Mapping[str, Path]) -> None:
    """Write a run in each of these formats. Only the writers that are needed are imported."""
    writers = {
        path: partial(importlib.import_module(f"{__package__}.{name}").write, run)
        for name, path in paths.items()
    }
    write_whole(writers, inputs=run.inputs)


def write_whole(writers: Mapping[Path, Callable[[Path], object]], inputs: Iterable[Path]) -> None:
    """Let each writer fill a draft, and move the drafts into place once all are on the disk."""
    guard_inputs(writers, inputs)
    with ExitStack() as folders:
        drafts = {}
        try:
            for path, write in writers.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                folder = tempfile.TemporaryDirectory(
                    prefix=".purlincheck-", dir=path.parent, ignore_cleanup_errors=True
                )
                # A killed run leaves its drafts, which no search for results must find.
                drafts[path] = Path(folders.enter_context(folder), "draft")
                write(drafts[path])
                with drafts[path].open("rb+") as file:
                    os.fsync(file.fileno())
            for path, draft in drafts.items():
                draft.replace(path)
        except OSError as error:
            raise InputError(f"{path} cannot be written: {_cause(error)}") from None


def _cause(error: OSError) -> str:
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file stands where its folder should be. Choose another folder."
    full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    remedy = "Make room on the disk" if full else "Close the file in other programs"
    return f"{error.strerror or error}. {remedy}, or choose another folder."


def guard_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuse an output that is a folder, or an input under any name or link."""
    kept = [path for path in inputs if os.path.exists(path)]  # noqa: PTH110, Path.exists may raise
    for path in filter(os.path.exists, outputs):
        if path.is_dir():
            raise InputError(f"{path} is a folder, so it cannot be written. Choose another place.")
        if any(path.samefile(other) for other in kept):
            raise InputError(
                f"{path} is an input of this run, and would be overwritten by an output. "
                "Write the outputs to another place."
            )
