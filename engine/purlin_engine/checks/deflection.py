"""Deflection under service loads."""

import numpy as np

from purlin_engine.beam.model import Beam
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks.findings import Findings
from purlin_engine.checks.statics import diagram
from purlin_engine.checks.subject import Combined, Subject
from purlin_engine.loads.cases import Limit


def service_loads(subject: Subject, findings: Findings, creep: float = 0.0) -> Combined:
    """The service combinations. A design load alone has none, and stands in unchecked."""
    if subject.loading.at(Limit.SERVICE):
        return subject.combined(Limit.SERVICE, creep)
    findings.unchecked.append("deflection, which needs service loads")
    return subject.combined(Limit.STRENGTH)


def check_deflection(
    subject: Subject, beam: Beam, combined: Combined, clause: str, findings: Findings
) -> None:
    """The resultant of both directions, against span / ratio.

    An overhang counts as a span of twice its length. A short one only follows the slope of the
    span behind it, and so takes that span's limit.
    """
    mesh, ratio = subject.mesh, subject.options.deflection_ratio
    state = first_order(beam, combined.loads)
    movement = np.hypot(state.eta, state.zeta)
    findings.report(deflection=float(movement.max()))
    findings.diagrams.append(diagram(mesh, "deflection", "mm", mesh.one_of_each(state.zeta)))
    if combined.combinations[0].limit is Limit.STRENGTH:
        return
    bays = np.diff([0.0, *mesh.held_at, subject.line.length])
    behind = np.where(mesh.in_bed(np.array(mesh.held_at)[[0, -1]]), 0.0, bays[[1, -2]])
    bays[[0, -1]] = np.maximum(2 * bays[[0, -1]], behind)
    span = bays[mesh.bay(), None]
    findings.check(
        "deflection",
        clause,
        f"w <= L / {ratio:g}",
        movement * ratio / span,
        [("w", movement, "mm"), ("L", span, "m"), ("w_limit", span / ratio, "mm")],
        combined.combinations,
    )
