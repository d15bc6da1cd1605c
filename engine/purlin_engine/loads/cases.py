"""Loads on one line, in its section's axes, and the combinations in which they act."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from functools import cached_property
from typing import Self

from purlin_engine.units import Mm, MPa, Newton


class Action(StrEnum):
    OWN_WEIGHT = "own weight"
    PERMANENT = "permanent"
    SNOW = "snow"
    WIND = "wind"
    IMPOSED = "imposed"
    DESIGN = "design"  # given already factored


class Duration(IntEnum):
    """Load-duration classes of EN 1995-1-1 2.3.1.2; a greater number is shorter."""

    PERMANENT = 0
    LONG = 1
    MEDIUM = 2
    SHORT = 3
    SHORT_INSTANTANEOUS = 4  # k_mod is the mean of the two, as for wind in Germany
    INSTANTANEOUS = 5


class Basis(StrEnum):
    """What a set of combinations is made for. A method's resistances go with one of them."""

    EN1990 = "EN 1990"
    LRFD = "ASCE 7 for LRFD"
    ASD = "ASCE 7 for ASD"


class Limit(StrEnum):
    STRENGTH = "strength"  # EN 1990 6.10; or those of LRFD, or of ASD
    SERVICE = "service"  # EN 1990 6.14b, characteristic
    WORKING = "working"  # all unfactored, for allowable stresses


@dataclass(frozen=True)
class LineLoad:
    """N/mm from `start` to `end`, varying linearly between the two values of each pair."""

    start: Mm
    end: Mm
    q_z: tuple[float, float]  # positive presses on the top flange
    q_y: tuple[float, float] = (0.0, 0.0)  # positive down the slope


@dataclass(frozen=True)
class PointLoad:
    x: Mm
    p_z: Newton
    p_y: Newton = 0.0


@dataclass(frozen=True)
class LoadCase:
    name: str
    action: Action
    line_loads: tuple[LineLoad, ...] = ()
    point_loads: tuple[PointLoad, ...] = ()
    psi_2: float = 0.0  # the quasi-permanent share, which creeps; 1 for permanent actions
    accidental: bool = False  # such as exceptional snow, which no working combination holds

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Of numbers alone, so that it holds in any process that unpickles it."""
        return hash((self.line_loads, self.point_loads))


@dataclass(frozen=True)
class Combination:
    name: str  # as an engineer writes it: "1.35 G + 1.5 S"
    limit: Limit
    terms: tuple[tuple[int, float], ...]  # (index of a load case, its factor)
    duration: Duration = Duration.PERMANENT  # of its shortest action


@dataclass(frozen=True)
class Loading:
    """Everything that acts on a line. Equal lines with equal loadings have equal results."""

    cases: tuple[LoadCase, ...]
    combinations: tuple[Combination, ...]
    assumptions: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()  # actions that were left out
    derivation: tuple[str, ...] = ()  # the steps from the site's values to the loads
    refusals: tuple[str, ...] = ()  # loads that are known to be missing: it can fail, not pass
    ground_snow: MPa | None = None  # as derived from the site
    peak_pressure: MPa | None = None
    basis: Basis | None = None  # None for design values, which any method takes

    def at(self, limit: Limit) -> tuple[Combination, ...]:
        return tuple(c for c in self.combinations if c.limit is limit)

    def only(self, names: Collection[str]) -> Self:
        """These combinations, and the first of each limit that would have none."""
        kept: list[Combination] = []
        for limit in Limit:
            kept += [c for c in self.at(limit) if c.name in names] or self.at(limit)[:1]
        used = {case: i for i, case in enumerate(sorted({t[0] for c in kept for t in c.terms}))}
        renumbered = (
            replace(c, terms=tuple((used[case], factor) for case, factor in c.terms)) for c in kept
        )
        cases = tuple(self.cases[case] for case in used)
        return type(self)(cases, tuple(renumbered), basis=self.basis)

    @cached_property
    def unnamed(self) -> Self:
        """Without names and derivation. So the loadings of a roof's two slopes may be equal."""
        return replace(
            self,
            cases=tuple(replace(case, name="") for case in self.cases),
            combinations=tuple(
                Combination("", c.limit, c.terms, c.duration) for c in self.combinations
            ),
            derivation=(),
        )

    @property
    def is_design_load(self) -> bool:
        """Whether this is one factored load: a single DESIGN case and no service combination."""
        return any(case.action is Action.DESIGN for case in self.cases)
