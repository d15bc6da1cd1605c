"""Bending and stability of a cold-formed purlin to EN 1993-1-3."""

import math
from functools import cache, partial

import numpy as np

from purlin_engine.beam.hermite import THETA
from purlin_engine.beam.loads import Z
from purlin_engine.beam.model import Beam
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks.cold_formed.free_flange import (
    eurocode_restraint,
    solve_free_flange,
)
from purlin_engine.checks.cold_formed.free_flange_checks import check_free_flange
from purlin_engine.checks.cold_formed.screws import screw_loads
from purlin_engine.checks.cold_formed.sections import (
    after_eurocode,
    effective_modulus,
    web_depth,
    yield_strengths,
)
from purlin_engine.checks.connections.screws import are_given, check_screws, spacing_of
from purlin_engine.checks.deflection import Amplifying, BeamFor, movements
from purlin_engine.checks.findings import Aim, Findings, Term, first_greatest
from purlin_engine.checks.hold import BOUND, Hold
from purlin_engine.checks.lateral_buckling import CURVE_B, chi, reduce_for_buckling
from purlin_engine.checks.statics import report_twist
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
    """The purlin method of 10.1, and 6.2.4 with the stress from whatever freedom the flange has.

    Every line gets both. With a bound axis the second adds nothing and is left out. With no
    sheeting it governs as a rule, and the first keeps that line from outdoing a sheeted one.
    """
    _refuse_out_of_range(subject, hold, findings)
    strength = yield_strengths(subject)
    w_eff = effective_modulus(subject, after_eurocode, m_y)
    sigma = np.abs(m_y) / w_eff
    beam_for = cache(lambda direction: subject.beam(eurocode_restraint(subject, hold, direction)))
    added, compressing = (
        np.zeros((2, 1, 1, 1))
        if hold.binds
        else _stress_from_give(subject, combined, hold, beam_for)
    )
    give: list[Term] = [] if hold.binds else [("sigma_add", added, "MPa")]
    plus = "" if hold.binds else " + sigma_add"
    f_d = strength / max(subject.options.gamma_m0, subject.options.gamma_m1)
    terms: list[Term] = [("M_y,Ed", m_y, "kNm"), ("W_eff,y", w_eff, "cm3"), *give]
    total = sigma + added
    utilisation = total / f_d
    findings.check(
        "bending",
        "EN 1993-1-3 10.1.4.1 (10.3a)" if hold.shear else "EN 1993-1-3 6.1.4 and 6.1.6",
        f"sigma_Ed = |M_y,Ed| / W_eff,y{plus} <= f_y / gamma_M",
        utilisation,
        [
            *terms,
            ("sigma_Ed", total, "MPa"),
            ("f_y / gamma_M", f_d, "MPa"),
            *_reduction_steps(subject, m_y[first_greatest(utilisation)[0]]),
        ],
        combined.combinations,
        bending=True,
    )
    findings.report(max_stress=float(total.max()))
    findings.stop_if_failed()
    flange = solve_free_flange(subject, combined)
    in_flange = check_free_flange(subject, combined, m_y, flange, findings)
    findings.stop_if_failed()
    if spacing_of(subject.line) and (findings.aim is Aim.REPORT or are_given(subject.line)):
        check_screws(subject, screw_loads(subject, combined, flange), findings)
    if hold.shear or flange.spring.any():
        depth = subject.by_element(lambda section, _: web_depth(section))
        findings.report(rotational_stiffness=float((flange.spring * depth**2).min()))
    if findings.aim is Aim.REPORT or hold.freedom or subject.line.axial:  # else it refuses nothing
        moved = movements(beam_for, combined, Amplifying(m_y, lambda each: np.abs(each[THETA])))
        report_twist(subject, moved[THETA], findings, hold.freedom)
    if hold.binds:
        findings.report(sag_rod_forces=flange.rod_forces or None)
    else:
        # Under sheeting the free flange buckles, which adds nothing to a held flange's tension.
        growing = added - (1 - hold.freedom) * np.maximum(added - compressing, 0.0)
        stresses = np.array([sigma, growing, *in_flange])
        _check_lateral_buckling(subject, combined, hold, beam_for, m_y, stresses, findings)


def _stress_from_give(subject: Subject, combined: Combined, hold: Hold, beam_for: BeamFor) -> Array:
    """The stress from sideways bending and twist that the other checks leave out.

    It is the beam's stress beyond plane bending: at any corner, and at those in compression. The
    rules of 10.1 answer for the part that a bound beam has too, as far as the flange is held.
    Gross stresses are scaled to the effective section.
    """

    def beyond_plane(beam: Beam, members: Indices) -> Array:
        state = first_order(beam, combined.loads.pick(members))
        plane = np.abs(state.m_y) / subject.by_element(lambda s, _: gross_properties(s).modulus)
        stresses = beam.stresses(state)
        greatest = np.array([np.abs(stresses).max(axis=0), -stresses.min(axis=0)])
        return np.asarray(np.maximum(greatest - plane, 0.0))

    added = np.zeros((2, *combined.loads.line[:, Z].shape))
    for direction, members in combined.by_direction():
        added[:, members] = beyond_plane(beam_for(direction), members)
        if hold.degree:
            bound = subject.beam(eurocode_restraint(subject, BOUND, direction))
            added[:, members] -= (1 - hold.freedom) * beyond_plane(bound, members)
    return np.asarray(np.maximum(added, 0.0) * subject.by_element(gross_over_effective))


def gross_over_effective(section: ColdFormed, steel: Steel) -> float:
    """The loss of sideways stiffness, which the outer parts of the flanges give."""
    gross = gross_properties(for_resistance(section)).a_yy
    return max(gross / after_eurocode(section, steel, side).properties.a_yy for side in Side)


def _check_lateral_buckling(
    subject: Subject,
    combined: Combined,
    hold: Hold,
    beam_for: BeamFor,
    m_y: Array,
    stresses: Array,
    findings: Findings,
) -> None:
    """6.2.4. The stresses are those of plane bending, of the give, of (10.3b) and of (10.7).

    The standard drops chi_LT at the binding stiffness. Here it fades on the way there, while what
    the free flange's rules add sets in as far as the top flange is held.
    """
    gamma, strength = subject.options.gamma_m1, yield_strengths(subject)
    plane, sideways, in_flange, buckled = stresses / strength

    def shares(i: int | slice, factor: float | Array) -> tuple[Array, Array]:
        own = plane[i] * ((1 - hold.degree) / factor + hold.degree)
        beyond = np.maximum(in_flange[i] - plane[i], buckled[i] - own).clip(min=0.0)
        return own, (1 - hold.freedom) * beyond

    def used(i: int | slice, factor: float | Array, grown: float | Array) -> Array:
        return np.asarray(np.add(*shares(i, factor)) + grown * sideways[i])

    reduction = reduce_for_buckling(
        combined,
        beam_for,
        plane.max(axis=(1, 2)),
        partial(chi, curve=CURVE_B),
        lambda i, factor, grown: float(used(i, factor, grown).max()),
    )
    utilisation = gamma * used(slice(None), reduction.factor, reduction.amplification)
    first, last = "M_y,Ed / (chi_LT W_eff,y)", ""
    soft: list[Term] = []
    if hold.degree:
        first, last = "(s + (1 - s) / chi_LT) M_y,Ed / W_eff,y", " + sigma_fz"
        sigma_fz = shares(slice(None), reduction.factor)[1] * strength
        soft = [("s", hold.degree, ""), ("sigma_fz", sigma_fz, "MPa")]
    findings.check(
        "lateral-torsional buckling",
        "EN 1993-1-3 6.2.4",
        f"{first} + sigma_add / (1 - 1 / alpha_cr){last} <= f_y / gamma_M1",
        utilisation,
        [
            ("M_y,Ed", m_y, "kNm"),
            ("M_y,Ed / W_eff,y", stresses[0], "MPa"),
            *reduction.terms("lambda_LT", "chi_LT"),
            ("sigma_add", stresses[1], "MPa"),
            *soft,
            ("f_y / gamma_M1", strength / gamma, "MPa"),
        ],
        combined.combinations,
        bending=True,
    )
    reduction.report(utilisation, m_y, findings)


def _reduction_steps(subject: Subject, m_y: Array) -> list[Term]:
    """The key values of the effective section at each place, under one combination."""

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
