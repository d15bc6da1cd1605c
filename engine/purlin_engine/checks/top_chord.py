"""A truss's top chord with purlins between its nodes (Handbuch der Architektur, Art. 219, 220).

One panel is taken as pinned at its nodes, under unfactored loads and allowable stresses.
"""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.beam.buckling import critical_force
from purlin_engine.beam.model import PLANE
from purlin_engine.beam.solvers import beam_column, first_order
from purlin_engine.checks.allowable import allowable_stress, is_thin_walled
from purlin_engine.checks.findings import Findings, Term, worst
from purlin_engine.checks.statics import diagram, reactions
from purlin_engine.checks.subject import Subject
from purlin_engine.line import Piece, PurlinLine, Support
from purlin_engine.loads.cases import (
    Action,
    Combination,
    Limit,
    LineLoad,
    LoadCase,
    Loading,
    PointLoad,
)
from purlin_engine.materials import Material, Timber
from purlin_engine.options import Method, Options
from purlin_engine.results import LineResult
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.section import Section
from purlin_engine.units import KNM, Array, Mm, MPa, Newton

# Euler's load over the allowed one. The Handbuch's I_min >= 83 P l^2 (cm4, t, m) is this factor
# for its timber of E = 120,000 kg/cm2. The same books allow iron a fifth of Euler's load.
TIMBER_EULER_SAFETY = 83 * math.pi**2 * 120_000 / 1e7
STEEL_EULER_SAFETY = 5.0


@dataclass(frozen=True)
class Chord:
    length: Mm  # between the nodes
    section: Section
    material: Material
    compression: Newton
    loads: tuple[tuple[Mm, Newton], ...] = ()  # place and force, normal to the chord
    uniform: float = 0.0  # N/mm
    braced_length: Mm | None = None  # out of the truss's plane; None is the whole length


@dataclass(frozen=True)
class ChordResult:
    """The second-order values are None where the chord buckles."""

    result: LineResult
    first_order_moment: float
    second_order_moment: float | None
    first_order_stress: MPa
    second_order_stress: MPa | None
    deflection: Mm | None
    critical_force: Newton
    required_second_moment: float
    line: PurlinLine  # the panel as a beam, and its loads
    loading: Loading


def check_chord(chord: Chord) -> ChordResult:
    if chord.compression < 0 or not all(0 <= x <= chord.length for x, _ in chord.loads):
        raise ValueError("a top chord needs a compression, and its loads between its nodes")
    subject = _subject(chord)
    combined, beam = subject.combined(Limit.WORKING), subject.beam(PLANE)
    findings = Findings(subject.mesh, Method.ALLOWABLE_STRESS, reactions=reactions(subject, beam))
    p = gross_properties(chord.section)
    allowed = allowable_stress(chord.material, findings)

    def check_stress(name: str, article: str, moment: Array) -> tuple[float, MPa]:
        sigma = chord.compression / p.area + np.abs(moment) / p.modulus
        terms: list[Term] = [
            ("P", chord.compression, "kN"),
            ("F", p.area, "mm2"),
            ("M", moment, "kNm"),
            ("W", p.modulus, "cm3"),
            ("sigma", sigma, "MPa"),
            ("sigma_allowed", allowed, "MPa"),
        ]
        clause, formula = f"Handbuch Art. {article}", "sigma = P / F + M / W <= sigma_allowed"
        findings.check(
            name, clause, formula, sigma / allowed, terms, combined.combinations, bending=True
        )
        return float(np.abs(moment).max()), float(sigma.max())

    state = first_order(beam, combined.loads)
    moment, stress = check_stress("first-order stress", "219", state.m_y)
    critical, required = _check_buckling(chord, combined.combinations, findings)
    moment_ii = stress_ii = deflection = None
    if chord.compression < critical_force(beam):  # or else the buckling check has failed it
        state = beam_column(beam, combined.loads, chord.compression, nearest=1.0)
        moment_ii, stress_ii = check_stress("second-order stress", "220", state.m_y)
        deflection = float(np.abs(state.zeta).max())
        findings.diagrams.append(diagram(subject.mesh, "deflection", "mm", state.zeta))
    findings.diagrams.insert(0, diagram(subject.mesh, "moment", "kNm", state.m_y / KNM))
    findings.report(
        max_stress=stress_ii or stress,
        deflection=deflection,
        span_moments=(moment_ii or moment,),
        support_moments=(0.0, 0.0),
    )
    findings.assumptions.append("The chord is straight, and pinned at its nodes.")
    findings.unchecked += ["shear", "lateral-torsional and local buckling", "connections", "fire"]
    if is_thin_walled(chord.section, chord.material, psi=1.0):
        findings.refusals.append(
            "A thin-walled chord buckles locally and by twisting, which is not covered. "
            "Check it to EN 1993-1-3 elsewhere."
        )
    if p.is_oblique:
        findings.refusals.append(
            "The chord's principal axes are oblique, so it would not bend in the truss's plane "
            "alone. Use a symmetric section, or the outline of a pair."
        )
    values = (moment, moment_ii, stress, stress_ii, deflection, critical, required)
    return ChordResult(findings.result(), *values, subject.line, subject.loading)


def euler_safety(material: Material) -> float:
    return TIMBER_EULER_SAFETY if isinstance(material, Timber) else STEEL_EULER_SAFETY


def _subject(chord: Chord) -> Subject:
    line = PurlinLine(
        (Piece(0.0, chord.length, chord.section, chord.material),),
        (Support(0.0), Support(chord.length)),
    )
    case = LoadCase(
        "purlin loads",
        Action.DESIGN,
        (LineLoad(0.0, chord.length, (chord.uniform, chord.uniform)),),
        tuple(PointLoad(x, force) for x, force in chord.loads),
    )
    loading = Loading((case,), (Combination(case.name, Limit.WORKING, ((0, 1.0),)),))
    return Subject(line, loading, Options(Method.ALLOWABLE_STRESS))


def _check_buckling(
    chord: Chord, combinations: tuple[Combination, ...], findings: Findings
) -> tuple[Newton, float]:
    """Eq. 33, in the truss's plane or out of it. Returns Euler's load and the I that is needed."""
    p = gross_properties(chord.section)
    planes = ((p.a_zz, chord.length), (p.principal[1], chord.braced_length or chord.length))
    second_moment, length = min(planes, key=lambda plane: plane[0] / plane[1] ** 2)
    critical = math.pi**2 * chord.material.e * second_moment / length**2
    safety = euler_safety(chord.material)
    usage = safety * chord.compression / critical
    terms: list[Term] = [
        ("P", chord.compression, "kN"),
        ("l", length, "m"),
        ("s", safety, ""),
        ("I_required", usage * second_moment, "cm4"),
        ("I", second_moment, "cm4"),
    ]
    formula = "I >= I_required = s P l^2 / (pi^2 E)"
    findings.checks.append(
        worst("buckling", "Handbuch Eq. 33", formula, usage, terms, combinations, chord.length / 2)
    )
    if chord.compression >= critical:
        findings.reason = "The chord buckles under its axial force. Brace it, or make it stouter."
    return critical, usage * second_moment
