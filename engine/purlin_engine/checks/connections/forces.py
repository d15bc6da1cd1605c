"""The design forces on the fasteners at supports, laps and hinges. No standard enters here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from purlin_engine.beam.hermite import WEIGHTS
from purlin_engine.beam.loads import Loads, Y, Z
from purlin_engine.beam.mesh import SAME_STATION
from purlin_engine.beam.solvers import first_order
from purlin_engine.beam.state import State
from purlin_engine.checks.findings import Findings
from purlin_engine.checks.subject import Combined, Subject
from purlin_engine.loads.cases import Combination, Limit
from purlin_engine.materials import Timber
from purlin_engine.options import Method
from purlin_engine.units import Array, Indices, Newton

# A single load given for allowable stresses is unfactored. It takes the greatest usual factor.
WORKING_TO_DESIGN = 1.5
# The load along the slope acts on the top flange, and a cleat's bolts at half the depth pry
# against the foot of the web.
PRYING = 2.0


class JointKind(StrEnum):
    CLEAT = "cleat"  # or whatever else holds the purlin down on a support
    LAP = "lap"  # or sleeve
    HINGE = "hinge"


@dataclass(frozen=True, eq=False)
class JointForces:
    """All joints of one kind, with a place for each piece in each of them.

    Forces are magnitudes (combination, place), on the joint's whole group of fasteners, which
    run along y. Divide by their number for the force on one.
    """

    kind: JointKind
    combinations: Sequence[Combination]
    x: Array
    pieces: Indices  # in which the fasteners bear
    others: Indices  # the piece that it is joined to; at a support, itself
    normal: Array  # in the plane of the web, on that piece
    lateral: Array  # along y
    shear: Array  # the same, in the worst plane of the fasteners
    tension: Array  # along the fasteners, with prying
    axial: Array  # (place,): the part of `normal` that runs along the purlin

    def across(self, forces: Array) -> Array:
        """What is left of `normal`, or of a timber's `shear`, without the axial force."""
        return np.asarray(np.sqrt(np.maximum(forces**2 - self.axial**2, 0.0)))


def design_state(subject: Subject, findings: Findings) -> tuple[Combined, State]:
    """The loads and the first-order state at the limit of strength, once a method has run."""
    assert findings.statics  # every method reports them
    assert findings.solved
    beam, combined = findings.solved
    if findings.method is not Method.ALLOWABLE_STRESS:
        return combined, findings.statics[1]
    if subject.loading.is_design_load or not subject.loading.at(Limit.STRENGTH):
        loads = combined.loads.times(WORKING_TO_DESIGN, WORKING_TO_DESIGN)
        combined = replace(combined, loads=loads)
    else:
        combined = subject.combined(Limit.STRENGTH)
    return combined, first_order(beam, combined.loads)


def joint_forces(subject: Subject, combined: Combined, state: State) -> Iterator[JointForces]:
    if subject.line.supports:
        yield _at_supports(subject, combined, state)
    if subject.mesh.ties:
        yield from _at_ties(subject, combined, state)


def _at_supports(subject: Subject, combined: Combined, state: State) -> JointForces:
    """Steel hangs on the bolts of its cleat. Any other purlin bears directly, and only lifts.

    Pieces that butt over a support have half of its bolts each. An axial force may enter steel at
    any support.
    """
    mesh, line = subject.mesh, subject.line
    stations = mesh.station_at(support.x for support in line.supports)
    nodes = mesh.nodes_at(support.x for support in line.supports)
    own = stations.searchsorted(mesh.node_station[nodes])
    same = (own[:, None] == own).astype(float)  # sums over the pieces at one support
    x, pieces = mesh.stations[stations][own], mesh.node_piece[nodes]
    ends = np.array([(piece.start, piece.end) for piece in line.pieces])[pieces]
    stops, starts = (np.abs(ends[:, end] - x) < SAME_STATION for end in (1, 0))
    butts = (stops | starts) & (stops @ same > 0) & (starts @ same > 0)

    forces = state.node_forces[:, nodes]
    net, pulling = forces[..., Z] @ same, np.maximum(-forces[..., Z], 0.0)
    lift = np.maximum(-net, 0.0)
    steel = not isinstance(subject.kinds[0][1], Timber)
    hangs = np.array([steel and support.cleat for support in line.supports])[own]
    shared = pulling * lift / np.maximum(pulling @ same, 1e-30)
    strut = _axial(subject) * steel
    normal = np.hypot(np.where(hangs, np.abs(forces[..., Z]), shared), strut) * (1 + butts)
    shear = line.abreast * np.maximum(np.hypot(np.where(hangs, net, lift), strut), normal)
    if state.bends_sideways:
        lateral = np.abs(forces[..., Y] @ same)
    else:
        lateral = np.abs(_by_lever(subject, combined.loads, mesh.stations[stations]))[:, own]
    tension, axial = line.abreast * PRYING * lateral, strut * (1.0 + butts)
    return JointForces(
        JointKind.CLEAT,
        combined.combinations,
        x,
        pieces,
        pieces,
        normal,
        lateral,
        shear,
        tension,
        axial,
    )


def _axial(subject: Subject) -> Newton:
    working = subject.options.method is Method.ALLOWABLE_STRESS
    return abs(subject.line.force_in_each) * (WORKING_TO_DESIGN if working else 1.0)


def _by_lever(subject: Subject, loads: Loads, supports: Array) -> Array:
    """(combination, support): the load along y, as a rigid sheeting hands it to the cleats."""
    mesh = subject.mesh
    forces = np.hstack([(loads.line[:, Y] @ WEIGHTS) * mesh.length, loads.point[:, Y]])
    x = np.concatenate([mesh.x[:, 2], mesh.stations[mesh.node_station]])
    place = np.interp(x, supports, np.arange(len(supports)))
    shares = np.maximum(1 - np.abs(place[:, None] - np.arange(len(supports))), 0.0)
    return np.asarray(forces @ (shares * (1 - mesh.in_bed(x))[:, None]))


def _at_ties(subject: Subject, combined: Combined, state: State) -> Iterator[JointForces]:
    """A piece that ends on a support bears there, or on a cleat, and only pulls on its coupling."""
    mesh, line = subject.mesh, subject.line
    nodes = mesh.tie_nodes
    forces = state.node_forces[:, nodes]  # (combination, tie, its two nodes, direction)
    normal = np.abs(forces[..., Z]).min(axis=2)
    lateral = np.abs(forces[..., Y]).min(axis=2) * state.bends_sideways
    x = np.array([tie.x for tie in mesh.ties])
    hinge, pieces = mesh.hinged, mesh.node_piece[nodes]
    held = np.isin(nodes[:, 0], mesh.held_nodes)
    counts = ~held
    if held.any():
        ends = np.array([(piece.start, piece.end) for piece in line.pieces])[pieces]
        ending = (np.abs(ends - x[:, None, None]) < SAME_STATION).any(axis=2)
        pull = (np.maximum(-forces[..., Z], 0.0) * ending).max(axis=2)
        normal, lateral = np.where(held, pull, normal), lateral * ~held
        cleated = np.isin(nodes[:, 0], mesh.nodes_at(s.x for s in line.supports if s.cleat))
        counts |= ~hinge & ~cleated
    for kind, chosen in ((JointKind.LAP, counts & ~hinge), (JointKind.HINGE, counts & hinge)):
        if chosen.any():
            ties = np.repeat(np.flatnonzero(chosen), 2)
            own, other = pieces[chosen].ravel(), pieces[chosen, ::-1].ravel()
            axial = np.full(len(ties), _axial(subject) / (2 if kind is JointKind.LAP else 1))
            along, across = np.hypot(normal[:, ties], axial), lateral[:, ties]
            yield JointForces(
                kind,
                combined.combinations,
                x[ties],
                own,
                other,
                along,
                across,
                along,
                across,
                axial,
            )
