"""A beam whose laps are nested, or whose sag rods are braces that hold both flanges."""

import numpy as np

from purlin_engine.beam.hermite import THETA, ZETA
from purlin_engine.beam.layout import HELD
from purlin_engine.beam.model import RIGID, Beam
from purlin_engine.units import Array, Indices


def nested(beam: Beam) -> Beam:
    """Lapped pieces also share their slope at each coupling, so that their stiffnesses add.

    A coupling that slips turns as fasteners do that lie a depth apart, and so soon holds no slope.
    """
    mesh, line = beam.mesh, beam.mesh.line
    lapped = [
        not tie.hinge and not any(line.pieces[i].sleeve for i in tie.pieces) for tie in mesh.ties
    ]
    if not any(lapped):
        return beam
    slopes = np.zeros(len(mesh.node_piece), dtype=np.intp)
    slopes[mesh.ends] = beam.layout.of_elements[:, beam.fields.own[ZETA]][:, 1::2]
    x = np.array([tie.x for tie in mesh.ties])[lapped]
    slip = line.slip + sum(j.slip * ((j.start <= x) & (x <= j.end)) for j in line.loose_joints)
    depth = max(piece.section.h for piece in line.pieces)
    stiffness = 1 / (1 / _rigid(beam) + 4 * slip / depth**2 + np.zeros(len(x)))
    return _on_springs(beam, slopes[mesh.tie_nodes[lapped]], stiffness)


def braced(beam: Beam) -> Beam:
    """Sag rods that take compression also hold the twist."""
    twists = beam.layout.of_nodes[beam.mesh.nodes_at(beam.mesh.line.struts), THETA]
    pairs = np.column_stack([twists, np.full_like(twists, HELD)])
    return _on_springs(beam, pairs, np.full(len(pairs), _rigid(beam)))


def _rigid(beam: Beam) -> float:
    rigidity = max(bar.e * bar.properties.a_zz for bar in beam.bars)
    return RIGID * rigidity / float(beam.mesh.length.max())


def _on_springs(beam: Beam, pairs: Indices, stiffness: Array) -> Beam:
    """With a spring between the two equations of each pair, of which either may be held."""
    band = beam.stiffness.copy(order="K")
    low, high = np.sort(pairs, axis=1).T
    for equations in (low, high):
        np.add.at(band[0], equations[equations != HELD], stiffness[equations != HELD])
    both = low != HELD
    np.subtract.at(band, ((high - low)[both], low[both]), stiffness[both])
    return beam.stiffened(band)
