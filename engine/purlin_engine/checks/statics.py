"""Forces that every method reports: moments, joints, rods, reactions and diagrams."""

from array import array

import numpy as np

from purlin_engine.beam.hermite import WEIGHTS
from purlin_engine.beam.loads import Y, Z
from purlin_engine.beam.mesh import SAME_STATION, Mesh
from purlin_engine.beam.model import Beam
from purlin_engine.beam.solvers import first_order
from purlin_engine.beam.state import State
from purlin_engine.checks.findings import Aim, Findings
from purlin_engine.checks.subject import Combined, Direction, Subject
from purlin_engine.results import Diagram, Reaction
from purlin_engine.units import KN, KNM, Array

# The energy takes sin(theta) = theta and cos(theta) = 1. At this twist they are 1.5% and 5% off.
GREATEST_TWIST = 0.3


def report_statics(
    subject: Subject, beam: Beam, combined: Combined, state: State, findings: Findings
) -> None:
    """From the first-order state of `beam`, once the method has made its bending checks."""
    mesh, findings.statics = subject.mesh, (combined.combinations, state)
    findings.solved = beam, combined
    in_bending = np.abs(state.m_y) if findings.bending is None else findings.bending
    index = int(in_bending.max(axis=(1, 2)).argmax())
    _report_moments(mesh, state.m_y[index], combined.directions[index], findings)
    _report_joints(mesh, state, findings)
    load = combined.uniform[index]
    if load and findings.bending is not None and findings.bending.any():
        findings.report(bending_resistance=load / float(findings.bending.max()))
    if beam.restraint.shear:
        findings.report(
            sheeting_force=float(np.abs(mesh.together(combined.loads.line[:, Y])).max())
        )
    if findings.aim is not Aim.REPORT:
        return
    findings.reactions = reactions(subject, beam)
    findings.diagrams[:0] = [
        diagram(mesh, "moment", "kNm", mesh.together(state.m_y) / KNM),
        diagram(mesh, "shear", "kN", mesh.together(state.v_z) / KN),
    ]
    if not beam.restraint.binds and np.abs(state.m_z).max() > 1e-6 * np.abs(state.m_y).max():
        findings.diagrams.append(
            diagram(mesh, "lateral moment", "kNm", mesh.together(state.m_z) / KNM)
        )


def report_twist(
    subject: Subject, theta: Array, findings: Findings, relied_on: float = 1.0
) -> None:
    """Record the twist (combination, element, point), and refuse one beyond the theory's range.

    `relied_on` is the share in which the verdict rests on that theory, not on a standard's rule.
    """
    greatest = float(np.abs(theta).max())
    findings.report(twist=greatest)
    findings.diagrams.append(diagram(subject.mesh, "twist", "rad", subject.mesh.one_of_each(theta)))
    if relied_on * greatest > GREATEST_TWIST:
        findings.refusals += too_twisted(greatest)
    elif greatest > GREATEST_TWIST:
        findings.warnings.append(
            f"The purlin twists by more than {GREATEST_TWIST} rad under its design load. The "
            'standard sets no limit to that; compare with method = "second-order".'
        )


def too_twisted(twist: float) -> list[str]:
    """The refusal of a twist beyond the theory's range, or none."""
    text = (
        f"The purlin twists by {twist:.2f} rad, beyond the {GREATEST_TWIST} rad for which the "
        "theory holds. Add sag rods, fasten every trough, or use a stiffer section."
    )
    return [text] * (twist > GREATEST_TWIST)


def diagram(mesh: Mesh, quantity: str, unit: str, values: Array) -> Diagram:
    """The envelope of (combination, interval, point)."""
    low, high = (array("d", each.tobytes()) for each in (values.min(axis=0), values.max(axis=0)))
    return Diagram(quantity, unit, mesh.places, low, high)


def reactions(subject: Subject, beam: Beam) -> tuple[Reaction, ...]:
    """By load case. A bed's reaction is its total, given at its middle."""
    mesh, line, cases = subject.mesh, subject.line, subject.cases
    handed = np.zeros((len(mesh.stations), len(cases), 2))
    forces = first_order(beam, cases).node_forces[..., :2]
    np.add.at(handed, mesh.node_station, forces.swapaxes(0, 1))
    places = [support.x for support in line.supports]
    totals = list(handed[mesh.station_at(places)])
    for bed in line.beds:
        inside = (mesh.x[:, 2] > bed.start) & (mesh.x[:, 2] < bed.end)
        direct = (cases.line[:, :, inside] * mesh.size[inside] * WEIGHTS).sum(axis=(2, 3))
        on_bed = np.abs(mesh.stations - (bed.start + bed.end) / 2)
        on_bed = on_bed < (bed.end - bed.start) / 2 + SAME_STATION
        on_bed[mesh.station_at(support.x for support in line.supports)] = False
        places.append((bed.start + bed.end) / 2)
        totals.append(direct + handed[on_bed].sum(axis=0))
    carried = 0.0 if beam.restraint.binds else 1.0
    by_case = (line.abreast * np.reshape(totals, (-1, len(cases), 2))).swapaxes(0, 1).tolist()
    return tuple(
        Reaction(case.name, x, total[Z], total[Y] * carried)
        for case, own in zip(subject.loading.cases, by_case, strict=True)
        for x, total in zip(places, own, strict=True)
    )


def _report_moments(mesh: Mesh, m_y: Array, direction: Direction, findings: Findings) -> None:
    total, x = mesh.together(m_y), mesh.one_of_each(mesh.x)
    at_stations = np.append(total[:, 0], total[-1, -1])
    supports = mesh.stations[mesh.station_at(support.x for support in mesh.line.supports)]
    first = np.searchsorted(np.append(x[:, 0], x[-1, -1]), supports - SAME_STATION / 2)
    sign = -1.0 if direction.lifts and direction is not Direction.MIXED else 1.0
    in_spans = np.maximum.reduceat(np.append((sign * total).max(axis=1), 0.0), first)[:-1]
    least, greatest = np.zeros((2, len(mesh.line.pieces)))
    np.minimum.at(least, mesh.piece, m_y.min(axis=1))
    np.maximum.at(greatest, mesh.piece, m_y.max(axis=1))
    findings.report(
        support_moments=tuple(at_stations[first].round(3).tolist()),
        span_moments=tuple((sign * in_spans).tolist()),
        piece_moments=tuple(zip(least.tolist(), greatest.tolist(), strict=True)),
    )


def _report_joints(mesh: Mesh, state: State, findings: Findings) -> None:
    """The greatest force of any combination in each coupling, hinge and rod."""
    sideways = state.node_forces[..., Y] * state.bends_sideways  # or else the sheeting takes it
    force = np.sqrt((sideways**2 + state.node_forces[..., Z] ** 2).max(axis=0))
    supported = set(mesh.held_nodes.tolist())
    joints = [
        (tie.hinge, float(force[nodes].min()))
        for tie, nodes in zip(mesh.ties, mesh.tie_nodes, strict=True)
        if nodes[0] not in supported
    ]
    rods = [
        float(np.abs(sideways[:, mesh.nodes_at([x])].sum(axis=1)).max()) for x in mesh.line.sag_rods
    ]
    findings.report(
        coupling_forces=tuple(f for hinge, f in joints if not hinge) or None,
        hinge_forces=tuple(f for hinge, f in joints if hinge) or None,
        sag_rod_forces=findings.figures.sag_rod_forces or tuple(rods) or None,
    )
