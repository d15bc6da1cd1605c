"""Put files in place: all of them or none, and never over an input or somebody else's file."""

import errno
import os
import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from purlincheck.errors import InputError
from purlincheck.workers import shared_out


class _Move(NamedTuple):
    draft: Path
    place: Path
    former: Path | None  # a second name of the file that is in the place


def write_whole(
    writers: Mapping[Path, Callable[[Path], object]],
    inputs: Iterable[Path],
    keep: Collection[Path] = (),
    jobs: int = 1,
) -> dict[Path, Path]:
    """Let each writer fill a draft, and move the drafts into place once all are on the disk.

    If one cannot be moved, the others are moved back. The files at `keep` live on under other
    names, which are returned. `jobs` processes share the writers. Raises InputError.
    """
    guard_inputs(writers, inputs)
    with ExitStack() as folders:
        moves = []
        for path in writers:
            with _writing(path, _drafting_cause):
                # A killed run leaves its drafts, which no search for results must find.
                draft = folders.enter_context(_hidden_folder(path.parent)) / "draft"
            former = _free_name(path) if path in keep else draft.with_name("former")
            moves.append(_Move(draft, path, former if os.path.lexists(path) else None))
        shared_out(lambda move: _fill(move, writers[move.place]), moves, jobs)
        _move_all(moves)
    return {move.place: move.former for move in moves if move.former and move.place in keep}


def _fill(move: _Move, write: Callable[[Path], object]) -> None:
    with _writing(move.place, _drafting_cause):
        move.draft.unlink(missing_ok=True)  # what a worker left when it died
        write(move.draft)
        with move.draft.open("rb+") as file:
            os.fsync(file.fileno())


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


def is_free_for(path: Path, data: bytes) -> bool:
    """Whether writing these bytes there would lose nothing."""
    try:
        return not os.path.lexists(path) or path.read_bytes() == data
    except OSError:
        return False


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


@contextmanager
def _hidden_folder(parent: Path) -> Iterator[Path]:
    """Not by `tempfile`: on Windows its folders give their files to the owner alone, for good."""
    folder = parent / f".purlincheck-{os.urandom(6).hex()}"
    parent.mkdir(parents=True, exist_ok=True)
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.kept{f'-{n}' if n > 1 else ''}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _move_all(moves: list[_Move]) -> None:
    begun = []
    try:
        for move in moves:
            begun.append(move)
            with _writing(move.place, _replacing_cause):
                if move.former:
                    _duplicate(move.place, move.former)
                move.draft.replace(move.place)
    except BaseException as error:  # Ctrl+C, too
        stuck = [str(move.place) for move in reversed(begun) if not _undone(move)]
        if not isinstance(error, InputError) or len(moves) == 1:
            raise
        state = f"{', '.join(stuck)} could not be put back." if stuck else "No file was changed."
        raise InputError(f"{error} {state}") from None


def _duplicate(path: Path, twin: Path) -> None:
    """So that the place is never empty. On Windows, a lock on the file would hold a link, too."""
    if os.name == "posix" and not path.is_symlink():
        with suppress(OSError):  # not every disk has links
            return os.link(path, twin)
    shutil.copy2(path, twin, follow_symlinks=False)
    return None


def _undone(move: _Move) -> bool:
    if move.draft.exists():  # it never left
        if move.former:
            with suppress(OSError):
                move.former.unlink()
        return True
    try:
        if move.former:
            move.former.replace(move.place)
        else:
            move.place.unlink()
    except OSError:
        return False
    return True


@contextmanager
def _writing(path: Path, cause: Callable[[OSError], str]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        why = f"{error.strerror}. Make room on the disk, or choose" if full else cause(error)
        raise InputError(f"{path} cannot be written: {why} another folder.") from None


def _drafting_cause(error: OSError) -> str:
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file stands where its folder should be. Choose"
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "its folder is read-only. Choose"
    return f"{error.strerror or error}. Choose"


def _replacing_cause(error: OSError) -> str:
    return (
        f"{error.strerror or error}. Close the file in other programs and lift its write "
        "protection, or choose"
    )
