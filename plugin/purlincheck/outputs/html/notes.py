"""What several lines say, with each saying once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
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
        alike: dict[Hashable, tuple[Calculation, list[str]]] = {}
        for r in records:
            # Lines that were prepared together share one dict of inputs.
            key = (
                id(r.inputs),
                r.reason,
                *map(tuple, (r.assumptions, r.unchecked, r.warnings, r.advice, r.load_derivation)),
            )
            alike.setdefault(key, (r, []))[1].append(r.id if isinstance(r, LineRecord) else "")
        self._alike = list(alike.values())
        self._ids = frozenset(line for _, ids in self._alike for line in ids)

    def gather(
        self, sayings: Callable[[Calculation], Iterable[T]], *, in_order: bool = False
    ) -> list[Note[T]]:
        """What most lines say comes first, unless it is to stay in the order of the lines."""
        sayers: dict[T, list[str]] = defaultdict(list)
        for record, ids in self._alike:
            for said in dict.fromkeys(sayings(record)):
                sayers[said] += ids
        ordered = sayers if in_order else sorted(sayers, key=lambda said: -len(sayers[said]))
        return [Note(said, self._which(sayers[said])) for said in ordered]

    def _which(self, ids: Collection[str]) -> str:
        others = len(self._ids) - len(ids)
        if not others:
            return ""
        if others <= LINES_NAMED < len(ids):
            return f"all but {_lines_text(self._ids.difference(ids))}"
        return _lines_text(ids)


def _lines_text(ids: Collection[str]) -> str:
    in_order = sorted(ids, key=lambda line: (len(line), line))
    return names_text(in_order, most=LINES_NAMED + (len(ids) == LINES_NAMED + 1))
