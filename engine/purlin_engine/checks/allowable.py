"""The method `allowable-stress`: skew bending under unfactored loads (Landsberg, Esselborn)."""

import math

import numpy as np

from purlin_engine.beam.model import NO_TWIST, PLANE
from purlin_engine.beam.solvers import first_order
from purlin_engine.beam.state import State
from purlin_engine.checks.deflection import check_deflection
from purlin_engine.checks.findings import Findings
from purlin_engine.checks.lateral_buckling import reduce_for_buckling
from purlin_engine.checks.restraint import sideways_hold
from purlin_engine.checks.solid_restraint import solid_restraint, timber_hold, vouched_for
from purlin_engine.checks.statics import report_statics
from purlin_engine.checks.subject import Combined, Subject
from purlin_engine.errors import NotCheckable
from purlin_engine.loads.cases import Limit
from purlin_engine.materials import Material, Steel, Timber
from purlin_engine.sections.effective_dast import effective_dast
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.plates import Side
from purlin_engine.sections.section import ColdFormed, Section
from purlin_engine.units import Array, MPa

# Strength over allowable stress, where only a grade is known. They give St 37 the 140 MPa of
# DIN 1050 and C24 the 10 MPa of DIN 1052.
STEEL_SAFETY = 1.7
TIMBER_SAFETY = 2.4
# Under this factor against elastic buckling, every buckling curve takes more than the method's
# margin allows for: a slenderness of about 0.6 at the allowable stress.
BUCKLING_MATTERS = 5.0


def check_allowable(subject: Subject, findings: Findings) -> None:
    combined = subject.combined(Limit.WORKING)
    beam = subject.beam(PLANE if vouched_for(subject.line) else NO_TWIST)
    state = first_order(beam, combined.loads)
    stresses = beam.stresses(state)
    sigma = np.abs(stresses).max(axis=-1)
    allowed = subject.by_element(lambda _, material: allowable_stress(material, findings))
    allowed = allowed * subject.by_element(lambda s, m: _effective_share(s, m, findings))

    angle = subject.by_element(lambda section, _: gross_properties(section).principal_angle)
    m_1 = state.m_y * np.cos(angle) + state.m_z * np.sin(angle)
    m_2 = state.m_z * np.cos(angle) - state.m_y * np.sin(angle)
    major, minor = (
        subject.by_element(lambda section, _, i=i: gross_properties(section).principal[i])
        for i in (0, 1)
    )
    neutral_axis = np.arctan2(major * np.abs(m_2), minor * np.abs(m_1))  # Landsberg Eq. 64
    findings.check(
        "bending",
        "Landsberg Eq. 62 and 64",
        "sigma = M_1 v / A + M_2 u / B <= sigma_allowed, at every corner; "
        "tan(phi') = A M_2 / (B M_1)",
        sigma / allowed,
        [
            ("M_1", m_1, "kNm"),
            ("M_2", m_2, "kNm"),
            ("A", major, "cm4"),
            ("B", minor, "cm4"),
            ("phi'", np.degrees(neutral_axis), "deg"),
            ("sigma", sigma, "MPa"),
            ("sigma_allowed", allowed, "MPa"),
        ],
        combined.combinations,
        bending=True,
    )
    at = np.unravel_index((sigma / allowed).argmax(), sigma.shape)
    points = beam.bars[int(subject.mesh.piece[at[1]])].properties.points
    corners = np.column_stack([points[:, :2], stresses[at][: len(points)]])
    findings.report(
        max_stress=float(sigma[at]),
        neutral_axis=float(neutral_axis[at]),
        corner_stresses=tuple((y, z, stress) for y, z, stress in corners.tolist()),
    )
    report_statics(subject, beam, combined, state, findings)
    check_deflection(subject, beam, combined, "unfactored loads, without creep", findings)
    _watch_buckling(subject, combined, state, findings)
    findings.unchecked += [
        "buckling, which this method does not cover",
        "shear, torsion and bearing",
    ]


def allowable_stress(material: Material, findings: Findings) -> MPa:
    if material.allowable is not None:
        return material.allowable
    strength, safety = (
        (material.f_m, TIMBER_SAFETY)
        if isinstance(material, Timber)
        else (material.fy, STEEL_SAFETY)
    )
    if strength is None:
        raise NotCheckable("The material has no strength.", "Give its grade or allowable stress.")
    findings.assumptions.append(
        f"The allowable stress is the strength over {safety:g}: {strength / safety:.1f} MPa."
    )
    return strength / safety


def _effective_share(section: Section, material: Material, findings: Findings) -> float:
    """Thin sheet buckles locally before it reaches the allowable stress times its margin."""
    if not (isinstance(section, ColdFormed) and isinstance(material, Steel)):
        return 1.0
    fy = material.fy or STEEL_SAFETY * allowable_stress(material, findings)
    p = gross_properties(section)
    effective = min(effective_dast(section, side, fy, material.e).w_min for side in Side)
    share = min(1.0, effective * float(np.abs(p.points[:, 1]).max()) / p.a_zz)
    findings.assumptions.append(f"Local buckling leaves {share:.2f} of the allowable stress.")
    findings.warnings.append(
        "A cold-formed purlin twists under load, which allowable stresses leave out. "
        "Check it by another method too."
    )
    return share


def _watch_buckling(subject: Subject, combined: Combined, state: State, findings: Findings) -> None:
    """Warn where the beam's eigenvalue is low, and give no pass where it is under the margin."""
    timber = isinstance(subject.kinds[0][1], Timber)
    aside = Findings(subject.mesh, findings.method)  # this method does not rely on the sheeting
    hold = timber_hold(subject.line) if timber else sideways_hold(subject, aside)
    reduction = reduce_for_buckling(
        combined,
        lambda direction: subject.beam(solid_restraint(subject, hold, direction)),
        np.ones(len(combined)),
        lambda slenderness: slenderness**2,
        lambda _, inverse, __: inverse,
    )
    inverse: Array = 1 / reduction.alpha_cr
    reduction.report(inverse, state.m_y, findings)
    alpha_cr = float(reduction.alpha_cr.min())
    if not math.isfinite(alpha_cr) or alpha_cr >= BUCKLING_MATTERS:
        return
    text = (
        f"Buckling matters here: the line buckles sideways at {alpha_cr:.2f} times its load, and "
        'allowable stresses do not cover that. Check it with method = "eurocode".'
    )
    margin = TIMBER_SAFETY if timber else STEEL_SAFETY
    findings.warnings.append(text)
    if alpha_cr < margin:
        findings.refusals.append(text)
    if alpha_cr < 1:
        findings.check(
            "buckling",
            "the beam's eigenvalue",
            "1 / alpha_cr <= 1",
            inverse * np.abs(state.m_y) / np.abs(state.m_y).max(axis=(1, 2), keepdims=True),
            [("alpha_cr", reduction.alpha_cr, "")],
            combined.combinations,
        )
