"""A purlin with an axial force: AISI S100-16 D2, E2 to E4, H1 and I6.2.3."""

import numpy as np

from purlin_engine.beam.buckling import critical_force
from purlin_engine.beam.fixings import braced
from purlin_engine.beam.model import Restraint
from purlin_engine.checks.aisi.basis import BENDING, COMPRESSION, EDITION, YIELDING, E, available
from purlin_engine.checks.aisi.roof import roof_of
from purlin_engine.checks.axial.interaction import IN_COMPRESSION, IN_TENSION, Interaction
from purlin_engine.checks.axial.strut import critical_forces, growth_of, report_stress
from purlin_engine.checks.cold_formed.bearing import limit_restraint
from purlin_engine.checks.cold_formed.direct_strength import local_strength
from purlin_engine.checks.cold_formed.sections import fy, yield_strengths
from purlin_engine.checks.findings import Findings, Term
from purlin_engine.checks.subject import Direction, Subject, screw_distance, top_flange_width
from purlin_engine.materials import Steel
from purlin_engine.sections.buckling_modes import buckling_forces
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.section import ColdFormed, Shape
from purlin_engine.units import INCH, KIP, Array, Mm, Newton


def column_strength(yielding: Array, buckling: Newton) -> Array:
    """P_ne, E2."""
    squared = yielding / buckling
    return np.asarray(yielding * np.where(squared <= 1.5**2, 0.658**squared, 0.877 / squared))


def distortional_force(yielding: Array, buckling: Array) -> Array:
    """P_nd, E4.1. The curve reaches P_y at its own peak."""
    x = np.minimum((buckling / yielding) ** 0.6, 2.0)
    return np.asarray(yielding * (1 - 0.25 * x) * x)


def sheeted_strength(section: ColdFormed, steel: Steel, screw_offset: Mm | None) -> Newton:
    """P_n of I6.2.3, from tests with one flange screwed. Its x runs from a Z's web or a C's tip."""
    x = screw_distance(section, screw_offset) / top_flange_width(section)
    c_1 = 0.79 * (x if section.shape is Shape.Z else 1 - x) + 0.54
    c_2 = 1.17 * section.t / INCH + 0.93
    c_3 = (2.5 * section.b - 1.63 * section.h) / INCH + 22.8
    return c_1 * c_2 * c_3 * gross_properties(section).area / INCH**2 * steel.e / E * KIP


def check_strut_by_aisi(subject: Subject, record: Interaction) -> None:
    """Each piece of a lap takes the whole force."""
    options, force = subject.options, subject.line.force_in_each
    p_y = subject.by_element(lambda section, steel: gross_properties(section).area * fy(steel))
    if force > 0:
        _check_compression(subject, p_y, record)
        return
    terms: list[Term] = [("T", -force, "kN"), ("T_n", p_y, "kN"), YIELDING.term(options)]
    record.check(
        IN_TENSION,
        f"{EDITION} D2 and H1.1",
        f"T / ({available(options, 'T_n')}) + u_M <= 1, with u_M of bending alone",
        -force / (YIELDING.share(options) * p_y),
        record.without_force,
        [*terms, ("u_M", record.without_force, "")],
    )
    record.findings.unchecked.append("rupture of the net section in tension")
    report_stress(subject, record.findings)


def _check_compression(subject: Subject, p_y: Array, record: Interaction) -> None:
    """The roof's restraint counts no further than the tests behind I6.2.3 show."""
    options, line, force = subject.options, subject.line, subject.line.force_in_each
    roof = roof_of(subject, Findings(subject.mesh, record.findings.method))
    restraint = limit_restraint(subject, roof.hold.in_service, Direction.MIXED)
    alone = braced(subject.beam(Restraint()))
    held = braced(subject.beam(restraint)) if roof.braces else alone
    in_plane, aside = critical_forces(held, record.findings)
    p_crl, p_crd = (
        subject.by_element(lambda s, m, i=i: buckling_forces(s, m.e)[i]) for i in (0, 1)
    )

    def local(buckling: Newton) -> Array:
        return local_strength(column_strength(p_y, min(buckling, in_plane, 1e6 * p_y.max())), p_crl)

    tested = subject.by_element(lambda s, m: sheeted_strength(s, m, line.sheeting.screw_offset))
    bare = local(critical_force(alone, out_of_plane=True))
    p_nl = bare + roof.counted * np.maximum(np.minimum(local(aside), tested) - bare, 0.0)
    p_nd = distortional_force(p_y, p_crd)
    p_n = np.minimum(p_nl, p_nd)

    growth, u_m = growth_of(subject, held, record.combined), record.without_force
    u_ii = growth.of(u_m) + growth.sideways / (BENDING.share(options) * yield_strengths(subject))
    forces: dict[str, float | Array] = {"P": force, "P_cre,x": in_plane, "P_cre,TF": aside}
    forces |= {"P_y": p_y, "P_crl": p_crl, "P_crd": p_crd, "P_nl": p_nl, "P_nd": p_nd, "P_n": p_n}
    terms: list[Term] = [(symbol, value, "kN") for symbol, value in forces.items()]
    u_p = force / (COMPRESSION.share(options) * p_n)
    record.findings.count_as_strut(u_p)
    record.check(
        IN_COMPRESSION,
        f"{EDITION} E2 to E4, I6.2.3 and H1.2",
        f"P / ({available(options, 'P_n')}) + u_M + u_II <= 1, with u_M of the loads alone and "
        "u_II of the force on the deflected purlin",
        u_p,
        u_m + u_ii,
        [*terms, COMPRESSION.term(options), ("u_M", u_m, ""), ("u_II", u_ii, "")],
    )
    report_stress(subject, record.findings, growth)
