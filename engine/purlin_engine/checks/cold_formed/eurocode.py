"""Bending and stability of a cold-formed purlin to EN 1993-1-3."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from purlin_engine.beam.loads import Z
from purlin_engine.beam.model import PLANE, Restraint
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks.cold_formed.free_flange import (
    eurocode_restraint,
    solve_free_flange,
)
from purlin_engine.checks.cold_formed.free_flange_checks import check_free_flange
from purlin_engine.checks.cold_formed.screws import check_screws
from purlin_engine.checks.cold_formed.sections import (
    after_eurocode,
    effective_modulus,
    web_depth,
    yield_strengths,
)
from purlin_engine.checks.findings import Findings, Term
from purlin_engine.checks.lateral_buckling import CURVE_B, chi, reduce_for_buckling
from purlin_engine.checks.restraint import Hold
from purlin_engine.checks.statics import diagram, report_twist
from purlin_engine.checks.subject import Combined, Subject
from purlin_engine.materials import Steel
from purlin_engine.sections.effective_en import for_resistance
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.plates import Plates, Side
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import Array, Indices

LIP_ANGLES = (44.5, 135.5)  # 5.5.3.2(1), to the nearest degree
DEEPEST_WEB = 233.0  # h / t, 10.1.1(1)
LONGEST_LIP = 20.0  # c / t


def check_bending(
    subject: Subject, combined: Combined, hold: Hold, m_y: Array, findings: Findings
) -> None:
    """The purlin method of 10.1 where sheeting holds the top flange, and 6.2.4 where it does not.

    Sheeting that is too soft to bind the axis gets both, and the stress that its give adds.
    """
    _refuse_out_of_range(subject, hold, findings)
    strength = yield_strengths(subject)
    w_eff = effective_modulus(subject, after_eurocode, m_y)
    sigma = np.abs(m_y) / w_eff
    added = (
        np.zeros_like(sigma) if hold.binds else _stress_from_give(subject, combined, hold, findings)
    )
    give: list[Term] = [] if hold.binds else [("sigma_add", added, "MPa")]
    plus = "" if hold.binds else " + sigma_add"
    f_d = strength / max(subject.options.gamma_m0, subject.options.gamma_m1)
    terms: list[Term] = [("M_y,Ed", m_y, "kNm"), ("W_eff,y", w_eff, "cm3"), *give]
    findings.check(
        "bending",
        "EN 1993-1-3 10.1.4.1 (10.3a)" if hold.shear else "EN 1993-1-3 6.1.4 and 6.1.6",
        f"sigma_Ed = |M_y,Ed| / W_eff,y{plus} <= f_y / gamma_M",
        (sigma + added) / f_d,
        [
            *terms,
            ("sigma_Ed", sigma + added, "MPa"),
            ("f_y / gamma_M", f_d, "MPa"),
            *_reduction_steps(subject, m_y),
        ],
        combined.combinations,
        bending=True,
    )
    findings.report(max_stress=float((sigma + added).max()))
    if hold.shear:
        flange = solve_free_flange(subject, combined, hold)
        check_free_flange(subject, combined, hold, m_y, flange, added, findings)
        check_screws(subject, combined, flange, findings)
        depth = subject.by_element(lambda section, _: web_depth(section))
        findings.report(rotational_stiffness=float((flange.spring * depth**2).min()))
        if hold.binds:
            twist = subject.mesh.one_of_each(-flange.sway / depth)
            findings.diagrams.append(diagram(subject.mesh, "twist", "rad", twist))
            findings.report(
                twist=float(np.abs(twist).max()), sag_rod_forces=flange.rod_forces or None
            )
    if not hold.binds:
        _check_lateral_buckling(subject, combined, hold, m_y, sigma / strength, added, findings)


def _stress_from_give(
    subject: Subject, combined: Combined, hold: Hold, findings: Findings
) -> Array:
    """The stress from sideways bending and twist that the other checks leave out.

    The rules of 10.1 cover a sheeting that just binds the axis, so that is the reference. With
    no sheeting it is plane bending. Gross stresses are scaled to the effective section.
    """

    def peak(restraint: Restraint, members: Indices) -> tuple[Array, Array]:
        beam = subject.beam(restraint)
        state = first_order(beam, combined.loads.pick(members))
        return np.abs(beam.stresses(state)).max(axis=0), state.theta

    added, twist = np.zeros((2, *combined.loads.line[:, Z].shape))
    for direction, members in combined.by_direction():
        actual = eurocode_restraint(subject, hold, direction)
        reference = replace(actual, shear=hold.required) if hold.shear else PLANE
        stress, twist[members] = peak(actual, members)
        added[members] = np.maximum(stress - peak(reference, members)[0], 0.0)
    report_twist(subject, twist, findings)
    return np.asarray(added * subject.by_element(_gross_over_effective))


def _gross_over_effective(section: ColdFormed, steel: Steel) -> float:
    """The loss of sideways stiffness, which the outer parts of the flanges give."""
    gross = gross_properties(for_resistance(section)).a_yy
    return max(gross / after_eurocode(section, steel, side).properties.a_yy for side in Side)


def _check_lateral_buckling(
    subject: Subject,
    combined: Combined,
    hold: Hold,
    m_y: Array,
    at_yield: Array,
    added: Array,
    findings: Findings,
) -> None:
    """6.2.4, with the stress from sideways bending and twist amplified."""
    gamma = subject.options.gamma_m1
    strength = yield_strengths(subject)
    sideways = added / strength
    reduction = reduce_for_buckling(
        combined,
        lambda direction: subject.beam(eurocode_restraint(subject, hold, direction)),
        at_yield.max(axis=(1, 2)),
        partial(chi, curve=CURVE_B),
        lambda i, factor, grown: float((at_yield[i] / factor + grown * sideways[i]).max()),
    )
    utilisation = gamma * (at_yield / reduction.factor + reduction.amplification * sideways)
    findings.check(
        "lateral-torsional buckling",
        "EN 1993-1-3 6.2.4",
        "M_y,Ed / (chi_LT W_eff,y) + sigma_add / (1 - 1 / alpha_cr) <= f_y / gamma_M1",
        utilisation,
        [
            ("M_y,Ed", m_y, "kNm"),
            ("M_y,Ed / W_eff,y", at_yield * strength, "MPa"),
            *reduction.terms("lambda_LT", "chi_LT"),
            ("sigma_add", added, "MPa"),
            ("f_y / gamma_M1", strength / gamma, "MPa"),
        ],
        combined.combinations,
        bending=True,
    )
    reduction.report(utilisation, m_y, findings)


def _reduction_steps(subject: Subject, m_y: Array) -> list[Term]:
    """The key values of the effective section at each place."""

    def step(symbol: str, side: Side) -> Array:
        return subject.by_element(lambda s, m: after_eurocode(s, m, side).steps.get(symbol, np.nan))

    units = {"b_e1": "mm", "b_e2": "mm", "c_eff": "mm", "chi_d": "", "rho_web": "", "chi_d,web": ""}
    return [
        (symbol, np.where(m_y >= 0, step(symbol, Side.TOP), step(symbol, Side.BOTTOM)), unit)
        for symbol, unit in units.items()
    ]


def _refuse_out_of_range(subject: Subject, hold: Hold, findings: Findings) -> None:
    remedy = 'Use another section, or method = "second-order".'
    for section, _ in subject.kinds:
        assert isinstance(section, ColdFormed)
        for plates in (Plates.of(section, side) for side in Side):
            angle, t = math.degrees(plates.lip_angle), section.t
            lip = plates.lip.length / t if plates.lip else 0.0
            problems = {
                f"A lip at {angle:.0f} degrees is outside the 45 to 135 of EN 1993-1-3 5.5.3.2.": (
                    lip and not LIP_ANGLES[0] <= angle <= LIP_ANGLES[1]
                ),
                f"h/t = {plates.depth / t:.0f} is over {DEEPEST_WEB:g}, EN 1993-1-3 10.1.1.": (
                    hold.shear and plates.depth / t > DEEPEST_WEB
                ),
                f"c/t = {lip:.1f} is over {LONGEST_LIP:g}, EN 1993-1-3 10.1.1.": (
                    hold.shear and lip > LONGEST_LIP
                ),
            }
            findings.refusals += [f"{text} {remedy}" for text, found in problems.items() if found]
