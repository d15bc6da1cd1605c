"""Stress and buckling of the free flange: EN 1993-1-3 (10.3b) and (10.7)."""

import math
from collections.abc import Callable
from functools import reduce

import numpy as np

from purlin_engine.checks.cold_formed.free_flange import (
    FreeFlange,
    eurocode_restraint,
    flange_properties,
)
from purlin_engine.checks.cold_formed.sections import after_eurocode, fy, yield_strengths
from purlin_engine.checks.findings import Findings, Term
from purlin_engine.checks.hold import BOUND
from purlin_engine.checks.lateral_buckling import CURVE_B, chi_of_each, reduce_for_buckling
from purlin_engine.checks.subject import Combined, Subject
from purlin_engine.materials import Steel
from purlin_engine.sections.plates import Side
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import Array


def check_free_flange(
    subject: Subject, combined: Combined, m_y: Array, flange: FreeFlange, findings: Findings
) -> Array:
    """At the foot of the web and at each corner of flange and lip, wherever it is compressed.

    Returns (2, combination, element, point): the stress of (10.3b), and of (10.7) by the tables.
    """
    compressed = m_y < -1e-6 * np.abs(m_y).max()
    if not compressed.any():
        return np.zeros((2, *m_y.shape))
    options, at_points = subject.options, subject.mesh.at_points
    strength = at_points(yield_strengths(subject))
    moduli = np.array(subject.by_piece(_flange_corners))[subject.mesh.piece].T
    w_eff, w_fz = at_points(moduli[..., None])  # (corner, element, point)
    hogging, sideways = -m_y * compressed, flange.m_fz * compressed
    i_fz = subject.by_element(lambda section, _: flange_properties(section).a_yy)

    def at_corners(i: int, chi_lt: Array) -> Array:
        return np.asarray(hogging[i] / at_points(chi_lt) / w_eff + sideways[i] / w_fz)

    def greatest(chi_lt: Array) -> Array:
        """Of the corners, one at a time: all of them under all combinations take megabytes."""
        reduced = hogging / at_points(chi_lt)
        corners = (reduced / y + sideways / z for y, z in zip(w_eff, w_fz, strict=True))
        return np.asarray(reduce(np.maximum, corners))

    def check(
        name: str, clause: str, first: str, chi_lt: Array, gamma: float, more: list[Term]
    ) -> Array:
        sigma = greatest(chi_lt)
        i, element, point = np.unravel_index((sigma / strength).argmax(), sigma.shape)
        corner = at_corners(int(i), chi_lt[i])[:, element, point].argmax()
        findings.check(
            name,
            f"EN 1993-1-3 {clause}",
            f"sigma_Ed = {first} + M_fz,Ed / W_fz <= f_y / gamma_M",
            sigma * gamma / strength,
            [
                ("M_y,Ed", m_y, "kNm"),
                ("W_eff,y", w_eff[corner], "cm3"),
                ("k_h", np.abs(flange.k_h), ""),
                ("K", flange.spring, "N/mm2"),
                ("I_fz", i_fz, "cm4"),
                ("M_fz,Ed", np.abs(flange.m_fz), "kNm"),
                ("W_fz", np.abs(w_fz[corner]), "cm3"),
                *more,
                ("sigma_Ed", sigma, "MPa"),
                ("f_y / gamma_M", strength / gamma, "MPa"),
            ],
            combined.combinations,
            bending=True,
        )
        return np.asarray(sigma)

    gamma = max(options.gamma_m0, options.gamma_m1)
    whole = np.ones_like(flange.length)
    plain = check("free flange", "10.1.4.1 (10.3b)", "|M_y,Ed| / W_eff,y", whole, gamma, [])
    findings.report(max_stress=max(float(plain.max()), findings.figures.max_stress or 0))
    findings.stop_if_failed()

    radius = np.sqrt(i_fz / subject.by_element(lambda section, _: flange_properties(section).area))
    lambda_1 = subject.by_element(lambda _, steel: math.pi * math.sqrt(steel.e / fy(steel)))
    slenderness = flange.length / radius / lambda_1
    stresses = plain, greatest(flange_factor(slenderness))
    if flange.irregular.any():
        findings.stop_if_failed(options.gamma_m1 * float((stresses[1] / strength).max()))
        plane = (hogging / (w_eff.min(axis=0) * strength)).max(axis=(1, 2))
        slenderness = _by_eigenvalue(
            subject, combined, slenderness, flange, plane, at_corners, findings
        )
    chi_lt = flange_factor(slenderness)
    length = slenderness * radius * lambda_1
    check(
        "free flange buckling",
        "10.1.4.2 (10.7)",
        "|M_y,Ed| / (chi_LT W_eff,y)",
        chi_lt,
        options.gamma_m1,
        [("l_fz", length, "m"), ("lambda_fz", slenderness, ""), ("chi_LT", chi_lt, "")],
    )
    return np.asarray(stresses)


def flange_factor(slenderness: Array) -> Array:
    return chi_of_each(slenderness, CURVE_B, plateau=0.4, beta=0.75)  # 10.1.4.2(1)


def _by_eigenvalue(
    subject: Subject,
    combined: Combined,
    tabulated: Array,
    flange: FreeFlange,
    at_strength: Array,
    at_corners: Callable[[int, Array], Array],
    findings: Findings,
) -> Array:
    """The slenderness, raised to that of the whole line as far as the tables do not cover it.

    No row of theirs covers an even compression.
    """
    strength = subject.mesh.at_points(yield_strengths(subject))

    def raised(i: int | slice, whole: float | Array) -> Array:
        return np.asarray(tabulated[i] + flange.irregular[i] * np.maximum(whole - tabulated[i], 0))

    def used(i: int, whole: float, _: float) -> float:
        stress = at_corners(i, flange_factor(raised(i, whole)))
        return float((stress / strength).max())

    reduction = reduce_for_buckling(
        combined,
        lambda direction: subject.beam(eurocode_restraint(subject, BOUND, direction)),
        at_strength,
        lambda slenderness: slenderness,
        used,
    )
    findings.buckles(float(reduction.alpha_cr.min()))
    return raised(slice(None), reduction.slenderness)


def _flange_corners(section: ColdFormed, steel: Steel) -> Array:
    """(3, 2): W_eff,y and the signed W_fz at the web's foot, the flange's edge and the tip."""
    effective, flange = (
        after_eurocode(section, steel, Side.BOTTOM).properties,
        flange_properties(section),
    )
    own = np.minimum([0, 1, 2], len(flange.points) - 1)
    z = np.maximum(effective.points[section.flanges[1] + own, 1], 1e-6)
    y = flange.points[own, 0]
    return np.column_stack([effective.a_zz / z, flange.a_yy / np.where(y == 0, 1e-9, y)])
