"""The tables of the forces on frames and in sag rods. Equal ones are shown once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from markupsafe import Markup

from purlincheck.outputs.html.typeset import fixed
from purlincheck.results import (
    ConnectionRecord,
    FrameRecord,
    PurlinForces,
    RodChainRecord,
    SupportForces,
)

T = TypeVar("T")

CASES_IN_TABLE = 5  # fit a printed page
MOST_CELLS = 40_000  # in all tables, of which a browser lays out more only slowly
_SAME_DIGITS = 2  # of a kN and of a metre, as they are shown


@dataclass(frozen=True)
class FrameTable:
    """Some of the load cases. Each has two cells in a row: vertical and horizontal."""

    cases: list[str]
    rows: list[tuple[PurlinForces, Markup]]
    sums: Markup


@dataclass(frozen=True)
class FrameView:
    ids: list[str]
    frame: FrameRecord  # the first of them
    tables: list[FrameTable]
    support_ids: list[str]


def frame_views(frames: Sequence[FrameRecord]) -> tuple[list[FrameView], int]:
    """The views, and the number of frames that there is no room for."""
    alike: dict[Hashable, list[FrameRecord]] = defaultdict(list)
    for frame in frames:
        if frame.purlins:
            places = ((p.line, *_rounded((p.along_m, p.point_m[2]))) for p in frame.purlins)
            forces = _of_each(frame, _likeness)
            alike[frame.direction, *frame.missing, *places, *forces].append(frame)
    views, cells, left_out = [], 0, 0
    for own in alike.values():
        first = own[0]
        cells += sum(2 * len(purlin.forces.cases) for purlin in first.purlins)
        if cells > MOST_CELLS:
            left_out += len(own)
            continue
        ids = (f"#{p.support_id}" for frame in own for p in frame.purlins if p.support_id)
        views.append(
            FrameView([f.id for f in own], first, [*_tables(first)], [*dict.fromkeys(ids)])
        )
    return views, left_out


def _of_each(frame: FrameRecord, value: Callable[[SupportForces], T]) -> list[T]:
    """For each purlin. Equal lines share their forces, so the value is found once for them."""
    distinct = {id(purlin.forces): purlin.forces for purlin in frame.purlins}
    found = {key: value(forces) for key, forces in distinct.items()}
    return [found[id(purlin.forces)] for purlin in frame.purlins]


def _likeness(forces: SupportForces) -> Hashable:
    return *forces.cases, *_rounded((*forces.vertical_kn, *forces.horizontal_kn))


def _rounded(values: Iterable[float]) -> list[float]:
    return [round(value, _SAME_DIGITS) for value in values]


def _by_case(forces: SupportForces) -> dict[str, tuple[float, float]]:
    pairs = zip(forces.vertical_kn, forces.horizontal_kn, strict=True)
    return dict(zip(forces.cases, pairs, strict=True))


def _tables(frame: FrameRecord) -> Iterator[FrameTable]:
    forces = _of_each(frame, _by_case)
    distinct = {id(own): own for own in forces}
    cases = list(dict.fromkeys(case for own in distinct.values() for case in own))
    for start in range(0, len(cases), CASES_IN_TABLE):
        some = cases[start : start + CASES_IN_TABLE]
        cells = {key: _cells(map(own.get, some)) for key, own in distinct.items()}
        rows = [(p, cells[id(own)]) for p, own in zip(frame.purlins, forces, strict=True)]
        sums = (
            [sum(own[case][i] for own in forces) for i in (0, 1)]
            if not frame.missing and all(case in own for own in forces)
            else None
            for case in some
        )
        yield FrameTable(some, rows, _cells(sums))


def _cells(pairs: Iterable[Sequence[float] | None]) -> Markup:
    """They hold nothing but figures and dashes."""
    shown = ([fixed(force, of="kN") for force in pair] if pair else "––" for pair in pairs)
    return Markup("<td>".join(cell for cells in shown for cell in cells))


def heaviest_chains(chains: Sequence[RodChainRecord]) -> list[tuple[RodChainRecord, int]]:
    """For each run of lines, its most loaded chain of rods and the number of its chains."""
    alike = defaultdict(list)
    for chain in chains:
        alike[tuple(chain.lines)].append(chain)
    found = [(max(own, key=lambda c: c.forces_kn[-1]), len(own)) for own in alike.values()]
    return sorted(found, key=lambda pair: -pair[0].forces_kn[-1])


def heaviest_connections(connections: Iterable[ConnectionRecord]) -> list[ConnectionRecord]:
    """Of each kind. Equal lines differ in what hangs on their sag rods."""
    found: dict[str, ConnectionRecord] = {}
    for each in connections:
        found[each.kind] = max(found.get(each.kind, each), each, key=lambda c: c.force_kn)
    return list(found.values())
