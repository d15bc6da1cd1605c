"""The purlins of a model, laid out in rows and split into structural systems."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.linings import lining_areas, unevenly_stacked
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import Mask, dot, split
from purlin_ifc.read.scene.sections import Measured
from purlin_ifc.read.systems.joints import Length, is_lap, label_rows, sort_out, splices, systems
from purlin_ifc.read.systems.supports import PassedOver, Seat, Supports, butted_pairs, find_supports

SPLICE = (
    "{} lies across its joint, but is no sleeve of its own kind of section. "
    "The joint is taken to carry no moment."
)
STACKED = (
    "It lies lengthwise on or under a purlin of another stiffness, and its share of the load is "
    "not known. Leave out the one that is not to carry, with purlins.exclude."
)


@dataclass(frozen=True, eq=False)
class Run:
    """One structural system as it lies in its row, before it is turned into a PurlinLine."""

    row: int  # the bar whose centre and axis give x
    bars: list[int]  # of its pieces
    pieces: list[Length]
    sleeves: list[Length]
    seats: list[Seat]
    beds: list[tuple[Mm, Mm]]
    assumptions: list[str]
    warnings: list[str]
    passed_over: list[PassedOver]
    understated: str | None  # why it may have more supports

    @property
    def purlins(self) -> list[Length]:
        """Its pieces, their twins, and what was exported twice."""
        return [each for piece in self.pieces for each in (piece, *piece.doubles)]

    @property
    def measured(self) -> list[Measured]:
        """Of all that carries: one sleeve between twin pieces leaves the line one section."""
        return [each.measured for each in (*self.pieces, *self.sleeves)]

    @property
    def start(self) -> Mm:
        return self.pieces[0].start

    @property
    def end(self) -> Mm:
        return self.pieces[-1].end


@dataclass(frozen=True, eq=False)
class Layout:
    """The runs of the purlins. Arrays are over all bars."""

    survey: Survey
    rows: Indices  # the first bar of its row, or -1
    offsets: Array  # the x of its centre in its row
    every: Sequence[Run]  # selected or not: they all share the roof's load
    runs: Mapping[int, Run]  # those that get a line, by their number among every one

    @property
    def laid(self) -> Indices:
        return np.array([bar for run in self.every for bar in run.bars], np.intp)


def lay_out(survey: Survey, purlins: Mask, found: Mask) -> Layout:
    """`found` are the purlins by geometry and name, which bear load even if not selected."""
    bars, both = survey.bars, purlins | found
    rows = label_rows(bars, both)
    offsets = dot(bars.centre - bars.centre[rows], bars.x[rows])
    supports = find_supports(survey, np.flatnonzero(both), offsets)
    every = [
        run
        for row, lengths in _rows(survey, rows, offsets, both)
        for run in _runs_of_row(supports, row, lengths)
    ]
    whole = (found <= purlins).all()
    runs = {i: run for i, run in enumerate(every) if whole or _is_selected(run, purlins)}
    return Layout(survey, rows, offsets, every, runs)


def _rows(
    survey: Survey, rows: Indices, offsets: Array, purlins: Mask
) -> Iterator[tuple[int, list[Length]]]:
    bars = survey.bars
    some = np.flatnonzero(rows >= 0)
    row, half = rows[some], bars.half[some]
    _, y, z = bars.local(row, bars.centre[some]).T
    x = offsets[some]
    columns = (some, x - half[:, 0], x + half[:, 0], y, z, 2 * half[:, 1], 2 * half[:, 2])
    lining = lining_areas(survey, purlins)[some].tolist()
    bare = survey.sections.of(bars, some)
    measured = [m.lined(area) if area else m for m, area in zip(bare, lining, strict=True)]
    for i in np.flatnonzero(unevenly_stacked(survey, purlins)[some]).tolist():
        measured[i] = replace(measured[i], problem=STACKED)
    values = zip(*(c.tolist() for c in columns), measured, purlins[some].tolist(), strict=True)
    lengths = [Length(*each) for each in values]
    for group in split(row):
        yield int(row[group[0]]), [lengths[i] for i in group.tolist()]


def _runs_of_row(supports: Supports, row: int, lengths: list[Length]) -> Iterator[Run]:
    survey = supports.survey
    pieces, sleeves = sort_out(lengths)
    if not pieces:
        return
    ends = pieces[0].start, pieces[-1].end
    seats, passed = supports.of_row([piece.bar for piece in pieces], *ends)
    under = defaultdict(list)
    for seat in seats:
        for bar in seat.bars:
            under[bar].append(seat)
    open_ = [(a, b) for a, b in pairwise(pieces) if a not in sleeves and not is_lap(a, b)]
    plates = dict(splices(lengths, open_))
    for system in systems(pieces, sleeves, butted_pairs(seats)):
        bars = [piece.bar for piece in system]
        own = sorted({seat for bar in bars for seat in under[bar]}, key=lambda s: s.start)
        thin = isinstance(system[0].measured.section, ColdFormed)
        joining = [sleeves[piece] for piece in system[:-1] if piece in sleeves]
        borne = supports.of_line(own, bars, thin)
        across = [plates[piece] for piece in system if piece in plates]
        spliced = [survey.elements.label(int(survey.bars.step_id[bar])) for bar in across]
        warnings = borne.warnings + [SPLICE.format(label) for label in spliced]
        unused = borne.passed_over + [
            each for each in passed if not each.seat.bars.isdisjoint(bars)
        ]
        yield Run(
            row,
            bars,
            system,
            joining,
            borne.seats,
            borne.beds,
            borne.assumptions,
            warnings,
            unused,
            borne.understated,
        )


def _is_selected(run: Run, purlins: Mask) -> bool:
    """Whether it has a selected piece. The other pieces still act with that."""
    return bool(purlins[[each.bar for each in (*run.purlins, *run.sleeves)]].any())
