"""The three methods for cold-formed purlins. They differ only in bending and stability."""

from collections.abc import Callable
from functools import partial

import numpy as np

from purlin_engine.beam.model import Restraint
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks.cold_formed import eurocode
from purlin_engine.checks.cold_formed.bearing import limit_restraint
from purlin_engine.checks.cold_formed.critical import lindner_restraint
from purlin_engine.checks.cold_formed.free_flange import eurocode_restraint
from purlin_engine.checks.cold_formed.perfect_beam import PerfectBeam, note_limits
from purlin_engine.checks.cold_formed.roll_over import check_roll_over
from purlin_engine.checks.cold_formed.second_order import SecondOrder, check_second_order
from purlin_engine.checks.cold_formed.sections import (
    Reducer,
    after_eurocode,
    after_lindner,
    check_service,
    refuse_slender_parts,
    report_section,
)
from purlin_engine.checks.cold_formed.simplified import (
    check_near_range,
    check_simplified,
    outside_range,
    shortfall,
)
from purlin_engine.checks.cold_formed.weakest_tests import WEAKEST_TESTS
from purlin_engine.checks.cold_formed.web import (
    BY_EUROCODE,
    BY_STRIPS,
    WebRules,
    check_web,
)
from purlin_engine.checks.findings import Aim, Failed, Findings
from purlin_engine.checks.hold import Hold, sideways_hold
from purlin_engine.checks.restraint import note_rotation
from purlin_engine.checks.statics import report_statics
from purlin_engine.checks.subject import Combined, Direction, Subject
from purlin_engine.loads.cases import Limit
from purlin_engine.options import Method
from purlin_engine.units import Array


def check_by_eurocode(subject: Subject, findings: Findings) -> None:
    _check(subject, findings, after_eurocode, eurocode_restraint, eurocode.check_bending)


def check_by_lindner(subject: Subject, findings: Findings) -> None:
    """The simplified method, which hands over to `second-order` outside its range."""
    _check(subject, findings, after_lindner, lindner_restraint, _bend_by_lindner)


def check_by_second_order(subject: Subject, findings: Findings) -> None:
    _check(subject, findings, after_lindner, limit_restraint, _bend_by_second_order, BY_STRIPS)


def _check(
    subject: Subject,
    findings: Findings,
    reduce: Reducer,
    restraint_for: Callable[[Subject, Hold, Direction], Restraint],
    check_bending: Callable[[Subject, Combined, Hold, Array, Findings], None],
    web_rules: WebRules = BY_EUROCODE,
) -> None:
    refuse_slender_parts(subject, findings)
    note_rotation(subject.line, findings, eurocode=findings.method is Method.EUROCODE)
    hold = sideways_hold(subject, findings)
    combined = subject.combined(Limit.STRENGTH)
    state = subject.in_plane.combined(combined.factors)
    beam = state.beam

    steps = [
        partial(check_service, subject, reduce, partial(restraint_for, subject, hold.in_service)),
        partial(check_bending, subject, combined, hold, state.m_y),
        partial(check_web, subject, combined, state, web_rules),
    ]
    if findings.aim is Aim.FAILURE:  # the cheapest first, and no deflection without service loads
        service, bending, web = steps
        steps = [web, *[service] * bool(subject.loading.at(Limit.SERVICE)), bending]
    for step in steps:
        step(findings)
        findings.stop_if_failed()
    report_section(subject, reduce, state.m_y, findings)
    if not hold.binds:  # the supports and rods then take sideways forces too
        beam = subject.beam(restraint_for(subject, hold, Direction.MIXED))
        state = first_order(beam, combined.loads)
        check_roll_over(subject, combined, beam.restraint, hold, findings)
    report_statics(subject, beam, combined, state, findings)
    options, by_eurocode = subject.options, findings.method is Method.EUROCODE
    gamma = min(options.gamma_m0, options.gamma_m1) if by_eurocode else options.gamma_m_lindner
    warn_of_weakest_test(combined, gamma, findings)
    findings.checks.sort(key=lambda check: check.name == "deflection")


def _bend_by_second_order(
    subject: Subject, combined: Combined, hold: Hold, m_y: Array, findings: Findings
) -> None:
    if findings.aim is Aim.FAILURE and SecondOrder(subject, hold, combined, m_y).surely_fails():
        raise Failed
    check_second_order(subject, combined, hold, m_y, findings)


def _bend_by_lindner(
    subject: Subject, combined: Combined, hold: Hold, m_y: Array, findings: Findings
) -> None:
    study = PerfectBeam(subject, hold, combined, m_y, lindner_restraint)
    problem = outside_range(study)
    distance, why = (1.0, problem) if problem else shortfall(study)
    if not distance:
        check_simplified(study, findings)
        assert findings.bending is not None
        study.report_limit(int(findings.bending.max(axis=(1, 2)).argmax()), findings)
        note_limits(subject, hold, findings)
        return
    findings.method = Method.SECOND_ORDER
    findings.assumptions.append(
        f"Checked by second-order, since the simplified method does not apply: {why}."
    )
    if problem:
        check_second_order(subject, combined, hold, m_y, findings)
    else:
        check_near_range(study, distance, findings)


def warn_of_weakest_test(combined: Combined, gamma: float, findings: Findings) -> None:
    """Where a tested purlin failed at a smaller share of its resistance than this one uses."""
    if findings.bending is None or any(check.utilisation > 1 for check in findings.checks):
        return
    lifting = np.array([direction.lifts for direction in combined.directions])
    for load, lowest in WEAKEST_TESTS[findings.method].items():
        used = findings.bending[lifting == (load == "uplift")].max(initial=0.0)
        if lowest < 1 and used > gamma * lowest:
            findings.warnings.append(
                f"Under {load} the utilisation is over {gamma * lowest:.2f}, and the weakest "
                f"published test failed at {lowest:.2f} of this method's prediction without its "
                "partial factor."
            )
