"""Nodes and elements for a purlin line.

Every piece has nodes of its own, so a lap is two beams side by side. Ties join the pieces: one
makes a hinge, and two make a lap or one half of a sleeve.
"""

import math
from bisect import bisect_left, insort
from collections.abc import Hashable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from purlin_engine.beam.hermite import POINTS
from purlin_engine.line import PurlinLine
from purlin_engine.units import Array, Indices, Mm

# Places closer than this share a node. A shorter element would spoil the conditioning.
SAME_STATION = 5.0

_SLOPES = np.array([0, 1, 0, 1])
_ELASTIC_TERMS = np.repeat([0, 1, 2], [9, 3, 3])


@dataclass(frozen=True)
class Tie:
    """Two pieces that move and twist together at one place."""

    x: Mm
    pieces: tuple[int, int]
    hinge: bool


def ties_of(line: PurlinLine) -> tuple[Tie, ...]:
    """The hinges and couplings of a line, in order along it."""
    ties, supports = [], {support.x for support in line.supports}

    def inset(end: Mm) -> Mm:
        """A piece that ends on a support, inside a sleeve, is fastened right there."""
        return 0.0 if end in supports else line.coupling_inset

    for i, a in enumerate(line.pieces):
        for j in range(i + 1, len(line.pieces)):
            b = line.pieces[j]
            if b.start > a.end:
                break
            first, last = b.start, min(a.end, b.end)
            first, last = first + inset(first), last - inset(last)
            if last - first > SAME_STATION:
                gaps = math.ceil((last - first) / (a.bolt_spacing or b.bolt_spacing or last))
                places = [*(first + n * ((last - first) / gaps) for n in range(gaps)), last]
                ties += [Tie(x, (i, j), hinge=False) for x in places]
            else:
                ties.append(Tie((first + last) / 2, (i, j), hinge=True))
    return tuple(sorted(ties, key=lambda tie: tie.x))


class Mesh:
    """Stations divide the line. Each piece has a node at every station that it covers.

    Arrays of results have the shape (element, point), the points being those of `hermite`.
    """

    def __init__(self, line: PurlinLine, marks: Iterable[Mm] = (), per_span: int = 12) -> None:
        """`marks` are further places that need a node: point loads, and steps in a load."""
        self.line = line
        self.original: Mesh | None = None  # another mesh, whose arrays this one shares
        self.ties = ties_of(line)
        self.held_at = sorted(
            {s.x for s in line.supports} | {x for bed in line.beds for x in (bed.start, bed.end)}
        )
        self._clamps = list(_clamped_stretches(line, self.held_at))
        self.stations = self._divide(marks, per_span)
        self._halfway = (self.stations[1:] + self.stations[:-1]) / 2

        first = self.station_at([piece.start for piece in line.pieces])
        last = self.station_at([piece.end for piece in line.pieces])
        station = np.concatenate([np.arange(a, b + 1) for a, b in zip(first, last, strict=True)])
        piece = np.repeat(np.arange(len(first)), last - first + 1)
        order = np.lexsort((piece, station))  # along the line, which keeps the band narrow
        self.node_station, self.node_piece = station[order], piece[order]
        number = order.argsort()
        starts = np.flatnonzero(piece[1:] == piece[:-1])
        starts = starts[number[starts].argsort()]

        self.ends: Indices = number[starts[:, None] + (0, 1)]
        self.piece: Indices = piece[starts]
        self.interval: Indices = station[starts]
        self.length: Array = self.stations[self.interval + 1] - self.stations[self.interval]
        self.x: Array = self.stations[self.interval, None] + self.length[:, None] * POINTS
        self.size: Array = self.length[:, None]
        self.size_at_points = self.at_points(self.size)
        # From an element of unit length to this one: a field's degrees of freedom (element, 4),
        # and the coefficients of hermite.ELASTIC.
        self.scale: Array = self.size**_SLOPES
        self.elastic_scale: Array = (self.size ** np.array([-3, -1, 1]))[:, _ELASTIC_TERMS]
        self.held_nodes = self.nodes_at(self.held_at)

        loaded = np.array([not piece.sleeve for piece in line.pieces], dtype=float)
        self.share = _shares(self.interval, loaded[self.piece])
        self.node_share = _shares(self.node_station, loaded[self.node_piece])
        # Each element's share of the covering's restraint.
        self.covered: Array = self.share * (1 - _within(self.x[:, 2], list(line.bare), 0.0))

        pieces = np.array([tie.pieces for tie in self.ties], dtype=np.intp).reshape(-1, 2)
        wanted = self.station_at(tie.x for tie in self.ties)[:, None] * len(first) + pieces
        self.hinged = np.array([tie.hinge for tie in self.ties], dtype=bool)
        # (tie, 2): the two nodes that each tie joins.
        self.tie_nodes = np.searchsorted(self.node_station * len(first) + self.node_piece, wanted)

        # Elements side by side form layers: the first of each interval, the second, and so on.
        leads = np.append(True, self.interval[1:] != self.interval[:-1])
        self._first_of_interval = np.flatnonzero(leads)
        self._rank: Indices = leads.cumsum() - 1
        layer = np.arange(len(leads)) - self._first_of_interval[self._rank]
        self._further_layers = [np.flatnonzero(layer == n + 1) for n in range(layer.max())]
        # Of each interval that has a piece.
        self.middles: Array = self.x[self._first_of_interval, 2]
        self.lengths: Array = self.length[self._first_of_interval]

    @cached_property
    def places(self) -> tuple[Mm, ...]:
        """x of every point of every interval."""
        return tuple(self.one_of_each(self.x).ravel().tolist())

    @cached_property
    def after_rods(self) -> Indices:
        """The elements that start at a sag rod."""
        return np.flatnonzero(np.isin(self.ends[:, 0], self.nodes_at(self.line.sag_rods)))

    def station_at(self, x: Iterable[Mm]) -> Indices:
        """The station nearest to each x."""
        return self._halfway.searchsorted(np.fromiter(x, dtype=float))

    def nodes_at(self, x: Iterable[Mm]) -> Indices:
        """The nodes of all pieces at these places."""
        chosen = np.zeros(len(self.stations), dtype=bool)
        chosen[self.station_at(x)] = True
        return np.flatnonzero(chosen[self.node_station])

    def clamped_nodes(self) -> Indices:
        x = self.stations[self.node_station]
        return np.flatnonzero(_within(x, self._clamps, SAME_STATION))

    def in_bed(self, x: Array) -> Array:
        return _within(x, [(bed.start, bed.end) for bed in self.line.beds], 0.0)

    def together(self, values: Array) -> Array:
        """Sum (..., element, point) over the pieces that lie side by side."""
        total = self.one_of_each(values)
        for elements in self._further_layers:
            total[..., self._rank[elements], :] += values.take(elements, axis=-2)
        return total

    def one_of_each(self, values: Array) -> Array:
        """From (..., element, point), the first of the pieces that lie side by side."""
        return values.take(self._first_of_interval, axis=-2)

    def on_each(self, values: Array) -> Array:
        """From (..., interval, point), the same value for all pieces that lie side by side."""
        return values.take(self._rank, axis=-2)

    def at_points(self, values: Array) -> Array:
        """From (..., element, 1). NumPy is slow where it must broadcast so short an axis."""
        return values.repeat(len(POINTS), axis=-1)

    def bay(self) -> Indices:
        """For each element: 0 in the first overhang, 1 in the first span, and so on."""
        return np.searchsorted(self.held_at, self.x[:, 2])

    def _divide(self, marks: Iterable[Mm], per_span: int) -> Array:
        line = self.line
        fixed: list[Mm] = []
        for x in (
            *self.held_at,
            *(tie.x for tie in self.ties),
            *(x for piece in line.pieces for x in (piece.start, piece.end)),
            *line.sag_rods,
            *(x for stretch in line.bare for x in stretch if 0 < x < line.length),
            *(x for stretch in self._clamps for x in stretch),
            *sorted(x for x in set(marks) if 0 < x < line.length),
        ):
            at = bisect_left(fixed, x)
            if all(abs(x - other) >= SAME_STATION for other in fixed[max(at - 1, 0) : at + 1]):
                insort(fixed, x)
        bays = [b - a for a, b in pairwise([0.0, *self.held_at, line.length])]
        bays[0], bays[-1] = max(bays[:2]), max(bays[-2:])  # overhangs as fine as their spans
        stations = [fixed[0]]
        for a, b in pairwise(fixed):
            size = bays[bisect_left(self.held_at, (a + b) / 2)] / per_span
            count = max(math.ceil((b - a) / max(size, SAME_STATION) - 1e-6), 1)
            stations += [a + (b - a) * (i + 1) / count for i in range(count)]
        return np.array(stations)


@dataclass(frozen=True)
class _Outline:
    """A line, known only by the places that its mesh and its equations follow from."""

    line: PurlinLine = field(compare=False)
    places: Hashable


def mesh_of(line: PurlinLine, marks: Iterable[Mm], per_span: int) -> Mesh:
    """The lines of a roof, and the trials of a remedy, mostly differ in nothing that it needs."""
    pieces = tuple((p.start, p.end, p.sleeve, p.bolt_spacing) for p in line.pieces)
    held = tuple(support.x for support in line.supports), line.beds, line.sag_rods, line.struts
    outline = _Outline(line, (pieces, held, line.bare, line.coupling_inset))
    original = _original(outline, frozenset(marks), per_span)
    mesh = copy(original)
    mesh.line, mesh.original = line, original
    return mesh


@lru_cache(maxsize=8)
def _original(outline: _Outline, marks: frozenset[Mm], per_span: int) -> Mesh:
    return Mesh(outline.line, marks, per_span)


def _clamped_stretches(line: PurlinLine, held_at: list[Mm]) -> Iterator[tuple[Mm, Mm]]:
    """The part of each bed that stays in contact.

    A wall cannot pull, so a purlin lifts behind the end of its bed, for about the length of the
    bay beyond. Clamping it at the very end would understate that bay's moment and deflection.
    """
    edges = [0.0, *held_at, line.length]
    for bed in line.beds:
        before = bed.start - edges[held_at.index(bed.start)]
        after = edges[held_at.index(bed.end) + 2] - bed.end
        if bed.start + before < bed.end - after:
            yield bed.start + before, bed.end - after


def _within(x: Array, stretches: list[tuple[Mm, Mm]], margin: Mm) -> Array:
    inside = np.zeros(x.shape)
    for start, end in stretches:
        inside[(x >= start - margin) & (x <= end + margin)] = 1.0
    return inside


def _shares(group: Indices, loaded: Array) -> Array:
    """Pieces side by side share the load; a sleeve takes it only across a gap between them."""
    in_group = np.bincount(group, loaded)[group]
    return np.where(in_group > 0, loaded / np.maximum(in_group, 1), 1 / np.bincount(group)[group])
