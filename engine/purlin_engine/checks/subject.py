"""A line made ready for checking: its mesh, and its loads on that mesh."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import ClassVar, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from purlin_engine.beam.bar import Bar
from purlin_engine.beam.hermite import WEIGHTS
from purlin_engine.beam.loads import Loads, Z, marks_of, on_mesh
from purlin_engine.beam.mesh import Mesh, mesh_of
from purlin_engine.beam.model import PLANE, Beam, Restraint
from purlin_engine.beam.solvers import first_order
from purlin_engine.beam.state import State
from purlin_engine.line import PurlinLine
from purlin_engine.loads.cases import Action, Combination, Limit, Loading
from purlin_engine.materials import Material
from purlin_engine.options import Options
from purlin_engine.ramp import ramp
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.properties import Properties
from purlin_engine.sections.section import ColdFormed, Section
from purlin_engine.units import Array, Indices, Mm

T = TypeVar("T")

UNIFORM_WITHIN = 0.02  # a load that varies by less along the line counts as uniform
UNEVEN_FROM = 0.2  # the share of a bay's load beyond which no rule for a uniform one is used
# The load that acts the other way, as a share: a trace such as a sleeve's weight under uplift does
# not count, and a fifth counts in full.
BOTH_WAYS = (0.01, 0.2)
_LEVELS = 24  # between the two. Combinations of one level share a beam


@dataclass(frozen=True)
class Direction:
    """The way a combination loads the line. Sheeting holds a purlin differently in each."""

    GRAVITY: ClassVar["Direction"]
    UPLIFT: ClassVar["Direction"]
    MIXED: ClassVar["Direction"]

    lifts: bool  # most of the load does
    mixed: float  # from 0 to 1: how far the load that acts the other way counts

    @staticmethod
    def of(pressing: float, lifting: float) -> "Direction":
        """From the greatest load each way. Equal directions are one object."""
        lesser, greater = sorted((pressing, lifting))
        level = round(_LEVELS * ramp(lesser / greater, *BOTH_WAYS)) if lesser else 0
        return _direction(bool(lifting > pressing) or level == _LEVELS, level)


@cache
def _direction(lifts: bool, level: int) -> Direction:
    return Direction(lifts, level / _LEVELS)


Direction.GRAVITY, Direction.UPLIFT = Direction.of(1, 0), Direction.of(0, 1)
Direction.MIXED = Direction.of(1, 1)


@dataclass(frozen=True, eq=False)
class Combined:
    """The combinations of one limit state, with their loads."""

    combinations: tuple[Combination, ...]
    factors: Array  # (combination, case)
    loads: Loads
    uniform: tuple[float | None, ...]  # the magnitude of each load along z, where it is uniform
    mesh: Mesh
    even_part: Array  # (combination, interval, point): the usual load along z, with the own weight

    def __len__(self) -> int:
        return len(self.combinations)

    @cached_property
    def _along_z(self) -> Array:
        return self.mesh.together(self.loads.line[:, Z])

    @cached_property
    def directions(self) -> tuple[Direction, ...]:
        q, p = self._along_z, self.loads.point[:, Z]
        each_way = (
            self._in_worst_bay(np.maximum(sign * q, 0.0), np.maximum(sign * p, 0.0)).tolist()
            for sign in (1, -1)
        )
        return tuple(map(Direction.of, *each_way))

    @cached_property
    def unevenness(self) -> Array:
        """For each combination: 0 under a uniform load, 1 where no rule for one applies."""
        if None not in self.uniform:
            return np.zeros(len(self))
        q, p = self._along_z, np.abs(self.loads.point[:, Z])
        whole = np.maximum(self._in_worst_bay(np.abs(q), p), 1e-30)
        shares = self._in_worst_bay(np.abs(q - self.even_part), p) / whole
        return np.array([ramp(share, UNIFORM_WITHIN, UNEVEN_FROM) for share in shares.tolist()])

    def _in_worst_bay(self, q: Array, p: Array) -> Array:
        """The greatest force on one bay. A point load bends it as twice that force spread out."""
        mesh = self.mesh
        by_bay = _by_bay(mesh, mesh.middles, (q @ WEIGHTS) * mesh.lengths)
        if p.any():
            by_bay += _by_bay(mesh, mesh.stations[mesh.node_station], 2 * p)
        return np.asarray(by_bay.max(axis=1))

    def by_direction(self) -> Iterator[tuple[Direction, Indices]]:
        return iter(self._members.items())

    @cached_property
    def _members(self) -> dict[Direction, Indices]:
        return {
            direction: np.flatnonzero([d is direction for d in self.directions])
            for direction in dict.fromkeys(self.directions)
        }


def _by_bay(mesh: Mesh, x: Array, forces: Array) -> Array:
    """(set, bay): the sums of forces (set, place), whose places x are in order."""
    starts = np.append(0, x.searchsorted(mesh.held_at, "right"))
    sums = np.zeros((len(forces), len(starts)))
    filled = starts < np.append(starts[1:], len(x))
    sums[:, filled] = np.add.reduceat(forces, starts[filled], axis=1)
    return sums


class Subject:
    """Every piece has a material. The type of section and material is the method's to ensure."""

    def __init__(self, line: PurlinLine, loading: Loading, options: Options) -> None:
        self.line, self.loading, self.options = line, loading, options
        self.mesh = mesh_of(line, marks_of(loading.cases), options.elements_per_span)
        self.cases = on_mesh(self.mesh, loading.cases)
        if line.abreast > 1:
            self.cases = self.cases.combined(np.eye(len(self.cases)) / line.abreast)
        pairs = [(piece.section, cast(Material, piece.material)) for piece in line.pieces]
        numbers = {pair: i for i, pair in enumerate(dict.fromkeys(pairs))}
        self.kinds = tuple(numbers)  # the distinct pairs of section and material
        self._kind_of_piece = [numbers[pair] for pair in pairs]
        self.kind_of_element: Indices = np.array(self._kind_of_piece)[self.mesh.piece, None]

    def combined(self, limit: Limit, creep: float = 0.0) -> Combined:
        """`creep` adds that multiple of each case's quasi-permanent share."""
        combinations = self.loading.at(limit)
        factors = np.zeros((len(combinations), len(self.cases)))
        for row, combination in zip(factors, combinations, strict=True):
            for case, factor in combination.terms:
                row[case] += factor + creep * self.loading.cases[case].psi_2
        typical, even = self._evenness
        uneven, usual = np.abs(factors) @ ~even, np.abs(factors @ typical)
        uniform = (None if no else load for no, load in zip(uneven, usual.tolist(), strict=True))
        even_part = np.tensordot(factors, self._even_parts, 1)
        loads = self.cases.combined(factors)
        return Combined(combinations, factors, loads, tuple(uniform), self.mesh, even_part)

    @cached_property
    def in_plane(self) -> State:
        """Plane bending under each load case. It is linear, so that combinations are sums of it."""
        return first_order(self.beam(PLANE), self.cases)

    @cached_property
    def _along_z(self) -> Array:
        return self.mesh.together(self.cases.line[:, Z])

    @cached_property
    def _even_parts(self) -> Array:
        """(case, interval, point): a case's load along z if it is uniform, else its mean."""
        q, lengths = self._along_z, self.mesh.lengths
        mean = (q @ WEIGHTS) @ lengths / lengths.sum()
        return np.where(self._evenness[1][:, None, None], q, mean[:, None, None])

    @cached_property
    def _evenness(self) -> tuple[Array, NDArray[np.bool_]]:
        """Each case's usual load along z, and whether it is uniform. Laps do not count."""
        q = self._along_z.reshape(len(self.cases), -1)
        typical = np.median(q, axis=1)
        even = np.ptp(q, axis=1) <= UNIFORM_WITHIN * np.abs(typical)
        even |= np.array([case.action is Action.OWN_WEIGHT for case in self.loading.cases])
        return typical, even & ~self.cases.point.any(axis=(1, 2))

    def by_piece(self, value: Callable[..., T]) -> tuple[T, ...]:
        """value(section, material) for each piece, computed once for each kind."""
        values = [value(*kind) for kind in self.kinds]
        return tuple(map(values.__getitem__, self._kind_of_piece))

    def by_element(self, value: Callable[..., float]) -> Array:
        """(element, 1), to broadcast against results."""
        return np.array([value(*kind) for kind in self.kinds], dtype=float)[self.kind_of_element]

    def by_node(self, value: Callable[..., float]) -> Array:
        return np.array(self.by_piece(value), dtype=float)[self.mesh.node_piece]

    def beam(
        self, restraint: Restraint, properties: Callable[..., Properties] | None = None
    ) -> Beam:
        """The line's beam, with properties(section, material) or else the gross sections."""

        def bar(section: Section, material: Material) -> Bar:
            found = properties(section, material) if properties else gross_properties(section)
            alone = bar_of(section, material, found, self.line.sheeting.screw_offset)
            # Back to back, each one's torque from the roof cancels the other's.
            return replace(alone, y_pressure=0.0, y_suction=0.0) if self.line.opposed else alone

        return Beam(self.mesh, self.by_piece(bar), restraint)


def bar_of(
    section: Section, material: Material, properties: Properties, screw_offset: Mm | None = None
) -> Bar:
    """Where the roof bears on a section.

    On a cold-formed section, gravity acts at the top of the web and uplift at the screws
    (Lindner 2.5). On any other, both act at the middle of the top face.
    """
    if isinstance(section, ColdFormed):
        web = section.points[section.flanges[0] + 1]
        y, z = properties.from_shear_centre(web)
        offset = screw_distance(section, screw_offset)
        screw = y - offset if section.faces_up_slope else y + offset
        return Bar(properties, material.e, material.g, z, y, screw)
    top = min(z for _, z in section.outer)
    y, z = properties.from_shear_centre((sum(section.face_at(top)) / 2, top))
    return Bar(properties, material.e, material.g, z, y, y)


def top_flange_width(section: ColdFormed) -> Mm:
    top = section.flanges[0]
    return abs(section.points[top + 1][0] - section.points[top][0])


def screw_distance(section: ColdFormed, screw_offset: Mm | None) -> Mm:
    """From the web to the sheeting's screws."""
    width = top_flange_width(section)
    return width / 2 if screw_offset is None else min(screw_offset, width)
