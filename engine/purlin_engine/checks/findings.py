"""What a method collects while it checks one line."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.state import State
from purlin_engine.errors import NotCheckable
from purlin_engine.loads.cases import Combination
from purlin_engine.options import Method
from purlin_engine.results import (
    Check,
    Diagram,
    Figures,
    Joint,
    LineResult,
    Reaction,
    SectionBuckling,
    Strip,
    Value,
)
from purlin_engine.units import KN, KNM, KNM_PER_M, Array, M

if TYPE_CHECKING:
    from purlin_engine.beam.model import Beam
    from purlin_engine.checks.subject import Combined

# A symbol, its value in N and mm (or an array of them), and the unit in which to show it.
Term: TypeAlias = tuple[str, float | Array, str]

SAME_VALUE = 1e-9  # relative: what rounding leaves between two equal results
_DIVISORS = {"kN": KN, "kNm": KNM, "kNm/m": KNM_PER_M, "m": M, "cm3": 1e3, "cm4": 1e4}


def first_greatest(values: Array) -> tuple[np.intp, ...]:
    """Its index. Rounding errors do not choose between the two halves of a symmetric line."""
    return np.unravel_index(np.argmax(values >= values.max() * (1 - SAME_VALUE)), values.shape)


def worst(
    name: str,
    clause: str,
    formula: str,
    utilisation: float | Array,
    terms: Sequence[Term],
    combinations: Sequence[Combination],
    x: float | Array,
) -> Check:
    """The Check at the greatest utilisation, whose first axis runs over the combinations.

    Terms and x broadcast against it.
    """
    ratios = np.atleast_1d(utilisation)
    if not np.isfinite(ratios).all():
        raise NotCheckable(
            f"The check of {name} gives no finite result.", "Review the section and the supports."
        )
    at = first_greatest(ratios)

    def there(value: float | Array) -> float:
        array = np.asarray(value)
        own = at[len(at) - array.ndim :]
        return float(array[tuple(i if n > 1 else 0 for i, n in zip(own, array.shape, strict=True))])

    found = ((symbol, there(value), unit) for symbol, value, unit in terms)
    values = tuple(
        Value(symbol, value / _DIVISORS.get(unit, 1.0), unit)
        for symbol, value, unit in found
        if math.isfinite(value)
    )
    combination = combinations[int(at[0])].name
    return Check(name, clause, formula, values, combination, there(x), float(ratios.max()))


@dataclass(frozen=True, eq=False)
class BendingWithShear:
    """How a method combines the two in one section. A cut that weakens the web uses it again."""

    clause: str
    formula: str  # of u_M and u_V
    in_bending: Array  # u_M, (combination, element, point)
    combine: Callable[[Array, Array], Array]


class Aim(Enum):
    """What a check is for, and so what it may leave out."""

    REPORT = auto()
    VERDICT = auto()  # every check, but no figure or diagram that is only shown
    FAILURE = auto()  # any one check that fails


class Failed(Exception):
    """Ends a check whose aim is a failure."""


@dataclass
class Findings:
    mesh: Mesh
    method: Method  # the one that decides
    checks: list[Check] = field(default_factory=list)
    figures: Figures = field(default_factory=Figures)
    diagrams: list[Diagram] = field(default_factory=list)
    reactions: tuple[Reaction, ...] = ()
    effective_section: tuple[Strip, ...] = ()
    buckling: SectionBuckling | None = None
    assumptions: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)  # each forbids a pass
    reason: str | None = None  # of a failure that needs words
    # (combination, element, point): the greatest utilisation in bending and stability
    bending: Array | None = None
    usage: dict[str, Array] = field(default_factory=dict)  # the same for each check, by its name
    as_strut: float = 0.0  # the greatest utilisation under a compression alone
    with_shear: BendingWithShear | None = None
    statics: tuple[Sequence[Combination], State] | None = None  # of first order, at the limit
    solved: "tuple[Beam, Combined] | None" = None  # the beam and the loads that gave it
    joints: list[Joint] = field(default_factory=list)
    aim: Aim = Aim.REPORT

    def check(
        self,
        name: str,
        clause: str,
        formula: str,
        utilisation: Array,
        terms: Sequence[Term],
        combinations: Sequence[Combination],
        *,
        bending: bool = False,
    ) -> None:
        """Record a check that was made at every (combination, element, point)."""
        x = self.mesh.x
        self.checks.append(worst(name, clause, formula, utilisation, terms, combinations, x))
        self.usage[name] = utilisation
        if bending:
            self.count_as_bending(utilisation)

    def stop_if_failed(self, at_least: float = 0.0) -> None:
        """For places where the checks so far are final, and costly work lies ahead.

        `at_least` is a utilisation that this work can only raise.
        """
        if self.aim is Aim.FAILURE and max([at_least, *(c.utilisation for c in self.checks)]) > 1:
            raise Failed

    def count_as_bending(self, utilisation: Array) -> None:
        before = 0.0 if self.bending is None else self.bending
        self.bending = np.maximum(before, utilisation)

    def count_as_strut(self, utilisation: float | Array) -> None:
        self.as_strut = max(self.as_strut, float(np.max(utilisation)))

    def report(self, **figures: Any) -> None:
        self.figures = Figures(**vars(self.figures) | figures)

    def buckles(self, alpha_cr: float) -> None:
        """Give the reason for a failure, if the line buckles before its load is reached."""
        if alpha_cr < 1:
            self.reason = (
                f"The line buckles sideways at {alpha_cr:.2f} times its load. Hold it more firmly, "
                "or use a stiffer section."
            )

    def result(self) -> LineResult:
        fails = any(check.utilisation > 1 for check in self.checks)
        refusals = tuple(dict.fromkeys(self.refusals))
        return LineResult(
            method=self.method,
            checks=tuple(self.checks),
            reason=self.reason if fails else " ".join(refusals) or None,
            refused=bool(refusals),
            figures=self.figures,
            diagrams=tuple(self.diagrams),
            reactions=self.reactions,
            effective_section=self.effective_section,
            buckling=self.buckling,
            overstressed=self._overstressed(),
            assumptions=tuple(dict.fromkeys(self.assumptions)),
            unchecked=tuple(dict.fromkeys(self.unchecked)),
            warnings=tuple(dict.fromkeys([*self.warnings, *(refusals if fails else ())])),
            advice=tuple(self.advice),
            joints=tuple(self.joints),
        )

    def _overstressed(self) -> tuple[tuple[float, float], ...]:
        """Richter's rule on the real diagram: the stretches where bending exceeds 1."""
        if self.bending is None:
            return ()
        mesh = self.mesh
        by_interval = np.zeros((len(mesh.stations) - 1, mesh.x.shape[1]))
        np.maximum.at(by_interval, mesh.interval, self.bending.max(axis=0))
        x = mesh.one_of_each(mesh.x).ravel()
        x = np.concatenate([x[:1], x, x[-1:]])
        excess = np.concatenate([[-1.0], by_interval[np.unique(mesh.interval)].ravel() - 1, [-1.0]])
        i = np.flatnonzero((excess[:-1] > 0) != (excess[1:] > 0))
        crossings = x[i] + (x[i + 1] - x[i]) * excess[i] / (excess[i] - excess[i + 1])
        return tuple((a, b) for a, b in crossings.reshape(-1, 2).tolist())
