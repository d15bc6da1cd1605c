"""The verdict of one line, and the calculation behind it."""

from typing import Literal

from pydantic import JsonValue

from purlin_engine.loads.cases import Action
from purlin_engine.options import Method
from purlin_engine.results import LineResult, Status
from purlincheck.results.base import Pair, Record, Triple
from purlincheck.results.inputs import AnnexRecord, InputRecord

IMPLAUSIBLE = 5.0  # a utilisation; nobody designs to five times the resistance


class ValueRecord(Record):
    symbol: str
    value: float | None
    """Null where it is infinite."""
    unit: str


class CheckRecord(Record):
    """One verified inequality, at its worst place and combination."""

    name: str
    clause: str
    formula: str
    values: list[ValueRecord]
    combination: str
    position_m: float
    """From the start of the line, which is the tip of its first overhang."""
    utilisation: float


class ReactionRecord(Record):
    """What the supports take in one unfactored load case."""

    case: str
    action: Action
    x_m: list[float]
    normal_kn: list[float]
    """Along the section's depth; positive presses on the support."""
    lateral_kn: list[float]
    """Across the section; positive down the slope."""


class ConnectionRecord(Record):
    """The connections of one kind in a line, with the design force on the most loaded of them."""

    kind: str
    """cleat, support (without a cleat), lap (or sleeve), hinge, or sag rod."""
    force_kn: float
    """Along the section's depth. In a sag rod, its tension with that of the purlins below."""
    lateral_kn: float
    """Across the section, at the same time."""
    position_m: float
    combination: str
    fasteners: str | None
    """As they are given, or counted in the model."""
    counted: bool
    """Whether their number or size is the model's."""
    utilisation: float | None
    checked: bool
    """Whether their checks cover every joint of this kind, and stand among the line's."""
    least: str | None
    """The least usual fasteners that would do, where they are not given."""


class RemedyRecord(Record):
    """A change to a failing line, and the utilisation that a full check then gives."""

    kind: str
    text: str
    utilisation: float


class OptionRecord(Record):
    """One answer to a question, and what a full check gives with it."""

    value: JsonValue
    along_with: dict[str, JsonValue] = {}
    """Further keys of the project file that this check took."""
    status: Status
    utilisation: float | None


class NeedRecord(Record):
    """Something that the verdict turns on, and that neither the model nor the user has said."""

    key: str
    """Of the project file."""
    question: str
    options: list[OptionRecord]
    """The usual answers, from the least favourable. For a stiffness, the least that passes."""


class DriverRecord(Record):
    """A cause of a utilisation over 5, and what a full check gives without it."""

    kind: Literal["width", "support", "restraint", "cleats", "drift"]
    text: str
    utilisation: float


class Verdict(Record):
    status: Status
    utilisation: float | None
    """The greatest of all checks; null where not checked."""
    governing: str | None
    """The name of the check with that utilisation."""
    method: Method
    """The method that decided, which may not be the one that was asked for."""
    reason: str | None
    """Why it is not checked or fails, and what to do. A pass has one only if it rests on input
    that is doubtful or contradicts the model."""


class Comparison(Verdict):
    """The verdict of another method. It decides nothing."""

    checks: list[CheckRecord]


class Figures(Record):
    """Headline numbers, each null where it does not apply. Loads are magnitudes."""

    ground_snow_kn_m2: float | None = None
    """As derived from the site."""
    peak_pressure_kn_m2: float | None = None
    """As derived from the site. Under ASCE 7 it is q_h without K_d."""
    max_stress_mpa: float | None = None
    deflection_mm: float | None = None
    twist_rad: float | None = None
    support_moments_knm: list[float] | None = None
    """One for each support, hogging negative, both pieces of a lap together."""
    span_moments_knm: list[float] | None = None
    """The greatest in each span."""
    piece_moments_knm: list[Pair] | None = None
    """The least and the greatest in each piece."""
    coupling_forces_kn: list[float] | None = None
    hinge_forces_kn: list[float] | None = None
    sag_rod_forces_kn: list[float] | None = None
    sheeting_force_kn_m: float | None = None
    """Along the slope, into the sheeting."""
    fastener_tension_kn: float | None = None
    fastener_shear_kn: float | None = None
    rotational_stiffness_knm_m: float | None = None
    shear_stiffness_kn: float | None = None
    """Of the sheeting, for one purlin."""
    binding_shear_stiffness_kn: float | None = None
    """What the sheeting needs to bind the purlin's axis."""
    k_d: float | None = None
    kappa_m: float | None = None
    m_cr_knm: float | None = None
    m_crl_knm: float | None = None
    """Local buckling without springs, of the section and flange where bending governs."""
    m_crd_knm: float | None = None
    """Distortional buckling, likewise."""
    simple_load_kn_m: float | None = None
    """Lindner's q_Z,N."""
    limit_load_kn_m: float | None = None
    """Lindner's q_Z,W, of a perfect beam. It is no design resistance."""
    bending_resistance_kn_m: float | None = None
    """The uniform load at which the bending and stability checks reach 1."""
    neutral_axis_deg: float | None = None
    """From the major principal axis."""
    corner_stresses_mpa: list[Triple] | None = None
    """y and z in mm, and the stress there."""
    balanced_hinges_m: list[float] | None = None
    """Hinges that would even out the moments, from the first support."""


class Calculation(Figures, Verdict):
    """All that the check of one line gives."""

    needs: list[NeedRecord] = []
    checks: list[CheckRecord] = []
    reactions: list[ReactionRecord] = []
    connections: list[ConnectionRecord] = []
    overstressed_m: list[Pair] = []
    """Stretches where bending exceeds the resistance, from the start of the line."""
    remedies: list[RemedyRecord] = []
    comparison: list[Comparison] = []
    """Every method that applies, on request."""
    inputs: dict[str, InputRecord] = {}
    """By the key of the project file."""
    annex: AnnexRecord | None = None
    load_derivation: list[str] = []
    """The steps from the site's values to the loads."""
    assumptions: list[str] = []
    unchecked: list[str] = []
    """The checks that were not made."""
    warnings: list[str] = []
    advice: list[str] = []
    """It changes no verdict."""


class ChordRecord(Record):
    """The figures of a top chord. Those of second order are null if it buckles."""

    first_order_moment_knm: float | None
    second_order_moment_knm: float | None
    first_order_stress_mpa: float | None
    second_order_stress_mpa: float | None
    deflection_mm: float | None
    critical_force_kn: float | None
    required_second_moment_mm4: float | None


def severity(verdict: Verdict | LineResult | OptionRecord) -> tuple[int, float]:
    """A sort key that puts the worst first: failures, then unchecked lines, then passes."""
    rank = (Status.FAIL, Status.NOT_CHECKED, Status.PASS).index(verdict.status)
    return rank, -round(verdict.utilisation or 0.0, 8)  # rounding errors do not order equal lines
