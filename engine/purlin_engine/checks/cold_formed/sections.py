"""What the cold-formed methods share: effective sections along a line, and their range."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import cast

import numpy as np

from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.checks.deflection import check_deflection, service_loads
from purlin_engine.checks.findings import Findings
from purlin_engine.checks.subject import Direction, Subject
from purlin_engine.materials import Steel
from purlin_engine.sections.effective_dast import effective_dast
from purlin_engine.sections.effective_en import compressed_en, effective_en
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.plates import Effective, Plates, Side
from purlin_engine.sections.properties import Properties
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import Array, Mm, MPa

Reducer = Callable[[ColdFormed, Steel, Side], Effective]

# Widths over thickness up to which effective widths hold, EN 1993-1-3 Table 5.1.
WIDEST = {"web": 500, "lipped flange": 60, "plain flange": 50, "lip": 50}
CORE_THICKNESS = (0.45, 15.0)  # 3.2.4(1)


def fy(steel: Steel) -> MPa:
    return cast(float, steel.fy)  # `checks.run` lets no steel through without it


def yield_strengths(subject: Subject) -> Array:
    """f_y of each element."""
    return subject.by_element(lambda _, steel: fy(steel))


def web_depth(section: ColdFormed) -> Mm:
    """Between the flanges' centrelines."""
    return Plates.of(section, Side.TOP).depth


def after_lindner(section: ColdFormed, steel: Steel, side: Side) -> Effective:
    return effective_dast(section, side, fy(steel), steel.e)


def after_eurocode(section: ColdFormed, steel: Steel, side: Side) -> Effective:
    return effective_en(section, side, fy(steel), steel.e)


def effective_modulus(subject: Subject, reduce: Reducer, m_y: Array) -> Array:
    """The least W_eff at each place, for the flange that the moment there compresses."""
    top, bottom = (
        subject.by_element(lambda s, m, side=side: reduce(s, m, side).w_min) for side in Side
    )
    return np.where(m_y >= 0, top, bottom)


def acting_area(subject: Subject) -> Array:
    """Of each element, against the line's axial force: A_eff in compression, and else A."""
    if subject.line.force_in_each > 0:
        return subject.by_element(lambda s, m: compressed_en(s, fy(m), m.e).properties.area)
    return subject.by_element(lambda section, _: gross_properties(section).area)


def axial_share(subject: Subject) -> float | Array:
    """N_Ed / N_Rd of each element."""
    if not (force := abs(subject.line.force_in_each)):
        return 0.0
    resistance = acting_area(subject) * yield_strengths(subject) / subject.options.gamma_m0
    return np.asarray(force / resistance)


def governing_flange(
    subject: Subject, m_y: Array, findings: Findings
) -> tuple[ColdFormed, Steel, Side]:
    """The section, its steel and its compressed side, at the place where bending governs."""
    usage = np.abs(m_y) if findings.bending is None else findings.bending
    at = np.unravel_index(usage.argmax(), usage.shape)
    side = Side.TOP if m_y[at] >= 0 else Side.BOTTOM
    piece = subject.line.pieces[subject.mesh.piece[at[1]]]
    return cast(ColdFormed, piece.section), cast(Steel, piece.material), side


def report_section(subject: Subject, reduce: Reducer, m_y: Array, findings: Findings) -> None:
    """Record the effective section at the place where bending governs."""
    findings.effective_section = reduce(*governing_flange(subject, m_y, findings)).strips


def refuse_slender_parts(subject: Subject, findings: Findings) -> None:
    for section, _ in subject.kinds:
        assert isinstance(section, ColdFormed)
        if not CORE_THICKNESS[0] <= section.t <= CORE_THICKNESS[1]:
            findings.refusals.append(
                f"The steel core is {section.t:g} mm thick, outside the {CORE_THICKNESS[0]:g} to "
                f"{CORE_THICKNESS[1]:g} mm of EN 1993-1-3. Use another section, or test this one."
            )
        for plates in (Plates.of(section, side) for side in Side):
            widths = {
                "web": max(plate.length for plate in plates.web),
                "lipped flange" if plates.lip else "plain flange": plates.flange.length,
                "lip": plates.lip.length if plates.lip else 0.0,
            }
            findings.refusals += [
                f"The {part} is {width / section.t:.0f} times as wide as thick, beyond the "
                f"{WIDEST[part]} for which effective widths hold. Use a thicker section."
                for part, width in widths.items()
                if width / section.t > WIDEST[part]
            ]


def check_service(
    subject: Subject,
    reduce: Reducer,
    restraint_for: Callable[[Direction], Restraint],
    findings: Findings,
) -> None:
    """Deflection with the fictitious second moment of EN 1993-1-3 (7.1), at the greatest stress."""
    combined = service_loads(subject, findings)
    m_y = np.tensordot(combined.factors, subject.in_plane.m_y, 1)
    yielding = yield_strengths(subject) * effective_modulus(subject, reduce, m_y)
    stressed = min(float((np.abs(m_y) / yielding).max()), 1.0)

    @cache
    def softened(section: ColdFormed, steel: Steel) -> Properties:
        gross = gross_properties(section)
        effective = (reduce(section, steel, side) for side in Side)
        kept = min(e.properties.a_zz / gross_properties(e.section).a_zz for e in effective)
        share = 1 - stressed * (1 - kept)
        return replace(gross, **{k: share * getattr(gross, k) for k in ("a_yy", "a_zz", "a_yz")})

    @cache
    def beam_for(direction: Direction) -> Beam:
        return subject.beam(restraint_for(direction), softened)

    clause = "EN 1993-1-3 7.1 and 7.3"
    check_deflection(subject, beam_for, combined, clause, findings, m_y=m_y)
