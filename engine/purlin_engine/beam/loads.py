"""Load cases as arrays on a mesh."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from purlin_engine.beam.hermite import POINTS, times
from purlin_engine.beam.mesh import Mesh
from purlin_engine.loads.cases import LoadCase
from purlin_engine.units import Array, Indices, Mm

Y, Z = 0, 1

_LINEAR = np.array([1 - POINTS, POINTS])
_GAUSS = 0.5 + np.array([[-0.5], [0.5]]) / 3**0.5


@dataclass(frozen=True, eq=False)
class Loads:
    """Several sets of loads on one mesh. The second axis is the direction, y or z."""

    line: Array  # (set, 2, element, point), N/mm
    point: Array  # (set, 2, node), N

    def __len__(self) -> int:
        return len(self.line)

    def combined(self, factors: Array) -> Self:
        """New sets from these, by a matrix of factors (new set, set)."""
        return type(self)(np.tensordot(factors, self.line, 1), np.tensordot(factors, self.point, 1))

    def pick(self, sets: Sequence[int] | Indices) -> Self:
        chosen = np.asarray(sets, dtype=np.intp)
        return type(self)(self.line[chosen], self.point[chosen])

    def times(self, y: float | Array, z: float | Array) -> Self:
        """Every set scaled, with one factor for each direction."""
        factor = np.array([y, z])
        return type(self)(self.line * factor[:, None, None], self.point * factor[:, None])


def marks_of(cases: Sequence[LoadCase]) -> Iterator[Mm]:
    """Where the mesh needs a node for these loads."""
    for case in cases:
        yield from (x for load in case.line_loads for x in (load.start, load.end))
        yield from (load.x for load in case.point_loads)


def on_mesh(mesh: Mesh, cases: Sequence[LoadCase]) -> Loads:
    """One set for each case, shared among the pieces that lie side by side."""
    stations = mesh.stations
    at_ends = _spread(cases, stations)
    at_nodes = np.zeros((len(cases), 2, len(mesh.node_station)))
    for i, case in enumerate(cases):
        if case.point_loads:
            at_stations = np.zeros((len(stations), 2))
            where = mesh.station_at(load.x for load in case.point_loads)
            np.add.at(at_stations, where, [(load.p_y, load.p_z) for load in case.point_loads])
            at_nodes[i] = at_stations[mesh.node_station].T * mesh.node_share
    return Loads(times(at_ends[:, :, mesh.interval], _LINEAR) * mesh.share[:, None], at_nodes)


def _spread(cases: Sequence[LoadCase], stations: Array) -> Array:
    """(case, 2, interval, end): the line loads, keeping their force and moment in each interval."""
    rows = [
        (i, load.start, load.end, *load.q_y, *load.q_z)
        for i, case in enumerate(cases)
        for load in case.line_loads
        if load.start < load.end
    ]
    table = np.array(rows, dtype=float).reshape(-1, 7)
    first = np.maximum(stations.searchsorted(table[:, 1], "right") - 1, 0)
    last = np.minimum(stations.searchsorted(table[:, 2]), len(stations) - 1)
    counts = np.maximum(last - first, 0)
    # From here on, one entry for each load on each interval that it touches.
    interval = np.arange(counts.sum()) + np.repeat(first + counts - counts.cumsum(), counts)
    entries = np.repeat(table.T, counts, axis=1)
    (case, start, end), at_start, at_end = entries[:3], entries[3::2, None], entries[4::2, None]
    left, right = stations[interval], stations[interval + 1]
    a, b = np.maximum(left, start), np.minimum(right, end)
    gauss = a + (b - a) * _GAUSS
    along = (gauss - start) / (end - start)
    q = (at_start + (at_end - at_start) * along) * ((b - a) / (right - left) / 2)
    force, moment = q.sum(axis=1), (q * ((gauss - left) / (right - left))).sum(axis=1)
    shares = np.array([4 * force - 6 * moment, 6 * moment - 2 * force]).reshape(4, -1)
    count = len(stations) - 1
    where = case.astype(np.intp) * count + interval
    sums = np.array([np.bincount(where, each, len(cases) * count) for each in shares], dtype=float)
    return sums.reshape(2, 2, len(cases), count).transpose(2, 1, 3, 0)
