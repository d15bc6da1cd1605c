"""What several lines say, with each saying once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from purlincheck.results import Calculation, LineRecord
from purlincheck.text import names_text

T = TypeVar("T", bound=Hashable)

LINES_NAMED = 4


class Note(NamedTuple, Generic[T]):
    said: T
    lines: str  # those that say it; empty where all do


class Notebook:
    """The notes and inputs of some lines. Lines that say all the same are read once."""

    def __init__(self, records: Sequence[Calculation]) -> None:
        self._count = len(records)
        alike: dict[Hashable, tuple[Calculation, list[str]]] = {}
        for r in records:
            # Lines that were prepared together share one dict of inputs.
            key = (
                id(r.inputs),
                r.reason,
                *map(tuple, (r.assumptions, r.unchecked, r.warnings, r.advice)),
            )
            alike.setdefault(key, (r, []))[1].append(r.id if isinstance(r, LineRecord) else "")
        self._alike = list(alike.values())

    def gather(self, sayings: Callable[[Calculation], Iterable[T]]) -> list[Note[T]]:
        """In the order of first appearance, but what holds for all lines comes first."""
        sayers: dict[T, list[str]] = defaultdict(list)
        for record, ids in self._alike:
            for said in dict.fromkeys(sayings(record)):
                sayers[said] += ids
        notes = [
            Note(said, "" if len(ids) == self._count else _lines_text(ids))
            for said, ids in sayers.items()
        ]
        return sorted(notes, key=lambda note: bool(note.lines))


def _lines_text(ids: Sequence[str]) -> str:
    in_order = sorted(ids, key=lambda line: (len(line), line))
    return names_text(in_order, most=LINES_NAMED + (len(ids) == LINES_NAMED + 1))
