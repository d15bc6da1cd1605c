"""What the reader finds in a model. Lengths are in mm, in world coordinates with z up."""

from dataclasses import dataclass, field, replace

from purlin_engine.line import Catchment, PurlinLine
from purlin_engine.loads.roof import Place
from purlin_engine.sections.section import Section
from purlin_engine.units import Array
from purlin_ifc.read.roof.records import RoofArea, Strip
from purlin_ifc.read.roof.records import Vector as Vector
from purlin_ifc.read.roof.roof_plan import RoofPlan
from purlin_ifc.read.roof.walls import Wall


@dataclass(frozen=True)
class Member:
    """One IFC element that was taken as a purlin."""

    step_id: int
    guid: str
    name: str
    why: str  # the evidence on which it was taken
    grade: str | None  # a name that `grades.find_grade` resolves; None if the model has none
    section: Section | None  # None where it cannot be measured
    start: Vector | None  # the ends of its axis
    end: Vector | None
    family: str | None = None  # "steel" or "timber", where the material's name says so


@dataclass(frozen=True)
class Line:
    """One structural system. Every member belongs to exactly one line.

    A sleeve is a piece but no member. A member that was exported twice is no second piece.
    """

    id: str  # "L1", "L2", ... in an order that follows the roof
    key: str  # unique in the model, and the same in the next export of it
    members: tuple[Member, ...]
    purlin: PurlinLine | None  # None where it cannot be measured
    piece_members: tuple[int, ...] = ()  # the STEP id of each of purlin.pieces, sleeves too
    problem: str | None = None  # why it must not be checked, and the remedy
    origin: Vector | None = None  # the point x = 0 of the line
    axis: Vector | None = None  # the unit vector of x
    place: Place | None = None
    support_ids: tuple[int, ...] = ()  # the STEP id under each of purlin.supports
    sheeting_found: bool = False  # the model has a covering on this line
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    # For each of support_ids, the further model that it is an id of; None for the first model.
    support_files: tuple[str | None, ...] = ()
    roof: str | None = None  # the id of its roof
    strips: tuple[Strip, ...] = field(default=(), compare=False)  # one for each catchment, or none
    # What its load is multiplied by if sheets or rafters whose joints are not shown run on over it.
    if_continuous: float | None = None
    braced_at: tuple[float, ...] = ()  # x of each place where wind bracing ends at it
    across: Vector | None = None  # the unit vector of the section's y
    # Why it may carry more than was read, and the remedy. It can then pass, but not fail.
    understated: str | None = None
    catchments_at_most: tuple[Catchment, ...] = ()  # with the roof beside it that nothing carries
    # The same line with the doubtful gaps of its roof open or covered. A verdict must hold for all.
    alternatives: tuple["Line", ...] = ()

    @property
    def at_most(self) -> PurlinLine | None:
        """The same line if it carries that roof too. It must pass so as well."""
        if self.purlin is None or not self.catchments_at_most:
            return None
        return replace(self.purlin, catchments=self.catchments_at_most)


@dataclass(frozen=True)
class Doubtful:
    """Elements that may be purlins and were left out."""

    step_ids: tuple[int, ...]
    name: str
    why: str
    query: str  # selects them
    axes: tuple[tuple[Vector, Vector], ...] = ()  # the two ends of each


@dataclass(frozen=True)
class Reason:
    """A rule that fitted."""

    rule: str
    sentence: str
    effect: str  # "takes", "doubts" or "leaves"


@dataclass(frozen=True)
class Relation:
    """Another element that lies against the one explained."""

    step_id: int
    file: str | None  # the further model that it is in
    name: str
    role: str  # what the one that is no purlin is to the purlin
    line: str | None
    counts: bool
    reasons: tuple[Reason, ...]


@dataclass(frozen=True)
class Explanation:
    step_id: int
    file: str | None
    guid: str
    name: str
    ifc_class: str
    outcome: str  # "purlin", "doubtful" or "left out"
    line: str | None
    reasons: tuple[Reason, ...]  # the deciding one first
    bears_on: tuple[Relation, ...]
    carries: tuple[Relation, ...]
    touches: tuple[Relation, ...]  # cleats, sag rods and braces


@dataclass(frozen=True, eq=False)
class Reading:
    lines: tuple[Line, ...]
    doubtful: tuple[Doubtful, ...]
    warnings: tuple[str, ...]
    frame: Array  # (n, 2, 3): the axes of the other bars in the model, for drawing context
    explanations: tuple[Explanation, ...] = ()  # of the elements that were asked about
    roofs: tuple[RoofArea, ...] = ()
    plans: tuple[RoofPlan, ...] = ()  # the same roofs, as snow and wind meet them
    walls: tuple[Wall, ...] = ()

    @property
    def members(self) -> tuple[Member, ...]:
        return tuple(member for line in self.lines for member in line.members)
