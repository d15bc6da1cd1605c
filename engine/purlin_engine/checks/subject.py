"""A line made ready for checking: its mesh, and its loads on that mesh."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from purlin_engine.beam.bar import Bar
from purlin_engine.beam.loads import Loads, Z, marks_of, on_mesh
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.line import PurlinLine
from purlin_engine.loads.cases import Action, Combination, Limit, Loading
from purlin_engine.materials import Material
from purlin_engine.options import Options
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.properties import Properties
from purlin_engine.sections.section import ColdFormed, Section
from purlin_engine.units import Array, Indices, Mm

T = TypeVar("T")

UNIFORM_WITHIN = 0.02  # a load that varies by less along the line counts as uniform


class Direction(Enum):
    """The way a combination loads the line. Sheeting holds a purlin differently in each."""

    GRAVITY = "gravity"
    UPLIFT = "uplift"
    MIXED = "mixed"


@dataclass(frozen=True, eq=False)
class Combined:
    """The combinations of one limit state, with their loads."""

    combinations: tuple[Combination, ...]
    loads: Loads
    uniform: tuple[float | None, ...]  # the magnitude of each load along z, where it is uniform

    def __len__(self) -> int:
        return len(self.combinations)

    @cached_property
    def directions(self) -> tuple[Direction, ...]:
        along_z = np.hstack([self.loads.line[:, Z].reshape(len(self), -1), self.loads.point[:, Z]])
        # A trace the other way, such as a sleeve's weight under uplift, does not count.
        trace = 0.01 * np.abs(self.loads.line[:, Z]).max(axis=(1, 2))
        presses, lifts = along_z.max(axis=1) > trace, along_z.min(axis=1) < -trace
        return tuple(
            Direction.GRAVITY if not up else Direction.MIXED if down else Direction.UPLIFT
            for down, up in zip(presses, lifts, strict=True)
        )

    def by_direction(self) -> Iterator[tuple[Direction, Indices]]:
        for direction in dict.fromkeys(self.directions):
            yield direction, np.flatnonzero([d is direction for d in self.directions])


class Subject:
    """Every piece has a material. The type of section and material is the method's to ensure."""

    def __init__(self, line: PurlinLine, loading: Loading, options: Options) -> None:
        self.line, self.loading, self.options = line, loading, options
        self.mesh = Mesh(line, marks_of(loading.cases), options.elements_per_span)
        self.cases = on_mesh(self.mesh, loading.cases)
        pairs = [(piece.section, cast(Material, piece.material)) for piece in line.pieces]
        numbers = {pair: i for i, pair in enumerate(dict.fromkeys(pairs))}
        self.kinds = tuple(numbers)  # the distinct pairs of section and material
        self._kind_of_piece = [numbers[pair] for pair in pairs]

    def combined(self, limit: Limit, creep: float = 0.0) -> Combined:
        """`creep` adds that multiple of each case's quasi-permanent share."""
        combinations = self.loading.at(limit)
        factors = np.zeros((len(combinations), len(self.cases)))
        for row, combination in zip(factors, combinations, strict=True):
            for case, factor in combination.terms:
                row[case] += factor + creep * self.loading.cases[case].psi_2
        typical, even = self._evenness
        uniform = (abs(float(row @ typical)) if even[row != 0].all() else None for row in factors)
        return Combined(combinations, self.cases.combined(factors), tuple(uniform))

    @cached_property
    def _evenness(self) -> tuple[Array, NDArray[np.bool_]]:
        """Each case's usual load along z, and whether it is uniform. Laps do not count."""
        q = self.mesh.together(self.cases.line[:, Z]).reshape(len(self.cases), -1)
        typical = np.median(q, axis=1)
        even = np.ptp(q, axis=1) <= UNIFORM_WITHIN * np.abs(typical)
        even |= np.array([case.action is Action.OWN_WEIGHT for case in self.loading.cases])
        return typical, even & ~self.cases.point.any(axis=(1, 2))

    def by_piece(self, value: Callable[..., T]) -> tuple[T, ...]:
        """value(section, material) for each piece, computed once for each kind."""
        values = [value(*kind) for kind in self.kinds]
        return tuple(values[kind] for kind in self._kind_of_piece)

    def by_element(self, value: Callable[..., float]) -> Array:
        """(element, 1), to broadcast against results."""
        return np.array(self.by_piece(value), dtype=float)[self.mesh.piece, None]

    def by_node(self, value: Callable[..., float]) -> Array:
        return np.array(self.by_piece(value), dtype=float)[self.mesh.node_piece]

    def beam(
        self, restraint: Restraint, properties: Callable[..., Properties] | None = None
    ) -> Beam:
        """The line's beam, with properties(section, material) or else the gross sections."""

        def bar(section: Section, material: Material) -> Bar:
            found = properties(section, material) if properties else gross_properties(section)
            return bar_of(section, material, found, self.line.sheeting.screw_offset)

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
