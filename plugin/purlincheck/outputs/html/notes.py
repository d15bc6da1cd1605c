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


def gather(
    records: Sequence[Calculation], sayings: Callable[[Calculation], Iterable[T]]
) -> list[Note[T]]:
    """In the order of first appearance, but what holds for all lines comes first."""
    sayers: dict[T, list[str]] = defaultdict(list)
    for record in records:
        line = record.id if isinstance(record, LineRecord) else ""
        for said in dict.fromkeys(sayings(record)):
            sayers[said].append(line)
    notes = [
        Note(said, "" if len(ids) == len(records) else _lines_text(ids))
        for said, ids in sayers.items()
    ]
    return sorted(notes, key=lambda note: bool(note.lines))


def _lines_text(ids: Sequence[str]) -> str:
    in_order = sorted(ids, key=lambda line: (len(line), line))
    return names_text(in_order, most=LINES_NAMED + (len(ids) == LINES_NAMED + 1))
