"""The free flange of a purlin held by sheeting: EN 1993-1-3 10.1.4 and 10.1.5.

The flange, its lip and a part of the web form a beam on the springs of sheeting and web. That
beam is solved, in place of the factors kappa_R of Table 10.1 which approximate it for equal spans.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from purlin_engine.beam.bar import Bar
from purlin_engine.beam.loads import Loads, Y, Z
from purlin_engine.beam.model import NO_TWIST, Beam, Restraint
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks.cold_formed.buckling_length import buckling_lengths, irregularity
from purlin_engine.checks.cold_formed.sections import web_depth
from purlin_engine.checks.hold import BOUND, Hold
from purlin_engine.checks.restraint import (
    distortion_stiffness,
    in_series,
    restraint_of,
    sheeting_rotation,
)
from purlin_engine.checks.subject import (
    Combined,
    Direction,
    Subject,
    bar_of,
    screw_distance,
    top_flange_width,
)
from purlin_engine.line import PurlinLine
from purlin_engine.materials import Steel
from purlin_engine.sections.effective_en import for_resistance
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.plates import Plates, Side
from purlin_engine.sections.properties import Properties
from purlin_engine.sections.section import ColdFormed, Shape
from purlin_engine.sections.thin_walled import strips_of, thin_walled_properties
from purlin_engine.units import Array, Mm


@dataclass(frozen=True, eq=False)
class FreeFlange:
    """Each array is (combination, element, point), or broadcasts to it."""

    k_h: Array  # the lateral load as a share of the load along z
    spring: Array  # K, N/mm per mm
    m_fz: Array
    sway: Array
    length: Array  # l_fz
    irregular: Array  # from 0 where the tables of l_fz cover the line and its load, to 1
    rod_forces: tuple[float, ...]


def solve_free_flange(subject: Subject, combined: Combined) -> FreeFlange:
    mesh, line = subject.mesh, subject.line
    pressing, lifting = (
        np.array(subject.by_piece(partial(lateral_load_factor, line, uplift=uplift)))
        for uplift in (False, True)
    )
    q, p = combined.loads.line[:, Z], combined.loads.point[:, Z]
    k_h = np.where(q >= 0, pressing[mesh.piece, None], lifting[mesh.piece, None])
    lateral = Loads(np.zeros_like(combined.loads.line), np.zeros_like(combined.loads.point))
    lateral.line[:, Y] = -k_h * q  # a positive twist moves the bottom flange towards -y
    lateral.point[:, Y] = -p * np.where(p >= 0, pressing[mesh.node_piece], lifting[mesh.node_piece])

    bars = subject.by_piece(
        lambda section, steel: Bar(replace(flange_properties(section), a_yz=0.0), steel.e, steel.g)
    )
    rigidity = np.array([bar.e * bar.properties.a_yy for bar in bars])[mesh.piece]
    depths = np.array(subject.by_piece(lambda section, _: web_depth(section)))
    m_fz, sway = np.zeros((2, *q.shape))
    spring, length = np.zeros((2, *q.shape[:2], 1))
    rod_forces = np.zeros(len(line.sag_rods))
    irregular = np.maximum(combined.unevenness, irregularity(mesh))[:, None, None]
    for direction, members in combined.by_direction():
        springs = eurocode_restraint(subject, BOUND, direction).rotation / depths**2
        beam = Beam(mesh, bars, replace(NO_TWIST, foundation=tuple(springs.tolist()), level=True))
        state = first_order(beam, lateral.pick(members))
        m_fz[members], sway[members] = state.m_z, state.eta
        spring[members] = springs[mesh.piece, None]
        softness = springs[mesh.piece] / rigidity
        tabulated, longest = buckling_lengths(mesh, direction, softness)[..., None]
        length[members] = tabulated + irregular[members] * (longest - tabulated)
        for rod, x in enumerate(line.sag_rods):
            force = np.abs(state.node_forces[:, mesh.nodes_at([x]), Y].sum(axis=1)).max()
            rod_forces[rod] = max(rod_forces[rod], force)
    return FreeFlange(k_h, spring, m_fz, sway, length, irregular, tuple(rod_forces.tolist()))


def eurocode_restraint(subject: Subject, hold: Hold, direction: Direction) -> Restraint:
    return replace(_bound_restraint(subject, direction), shear=hold.shear)


@lru_cache(maxsize=4)  # every check of a line asks for it, and they come in a row
def _bound_restraint(subject: Subject, direction: Direction) -> Restraint:
    return restraint_of(subject, BOUND, direction, partial(_rotational_stiffness, subject.line))


def lateral_load_factor(line: PurlinLine, section: ColdFormed, steel: Steel, uplift: bool) -> float:
    """k_h of Figure 10.3, positive where a pressing load would twist y towards z.

    It is the load's torque about the shear centre, with that of the sheeting's sideways
    reaction, over the depth: k_h0 and k_h0 - a/h for a Z, e/h and f/h for a C.
    """
    return _k_h(section, steel, line.sheeting.screw_offset, uplift)


@lru_cache(maxsize=1024)
def _k_h(section: ColdFormed, steel: Steel, screw_offset: Mm | None, uplift: bool) -> float:
    p = gross_properties(for_resistance(section))
    bar = bar_of(section, steel, p, screw_offset)
    lever = (bar.y_suction if uplift else bar.y_pressure) - bar.z_top * p.a_yz / p.a_zz
    return lever / web_depth(section)


def prying_lever(line: PurlinLine, section: ColdFormed, steel: Steel, uplift: bool) -> Mm:
    """From the screws to the edge of the top flange that presses on the sheet."""
    a = screw_distance(section, line.sheeting.screw_offset)
    return top_flange_width(section) - a if _tip_presses(line, section, steel, uplift) else a


@lru_cache(maxsize=1024)
def flange_properties(section: ColdFormed) -> Properties:
    """The gross free flange with 1/5 of the web, or 1/6 for a Sigma: 10.1.4.1(2).

    Its points are the foot of the web and the corners beyond it.
    """
    section = for_resistance(section)
    plates = Plates.of(section, Side.TOP)
    level = plates.web[-1].z[1] - plates.depth / (6 if section.shape is Shape.SIGMA else 5)
    cuts = {i: [(0.0, math.inf, 0.0)] for i in range(plates.web[0].index)}
    for plate in plates.web:
        rise = plate.z[1] - plate.z[0]
        above = (level - plate.z[0]) / rise if rise > 0 else float(plate.z[0] < level)
        cuts[plate.index] = [(0.0, above * plate.length, 0.0)]
    return thin_walled_properties(strips_of(section, cuts), section.points[section.flanges[1] :])


def _rotational_stiffness(
    line: PurlinLine, section: ColdFormed, steel: Steel, uplift: bool
) -> float:
    """K h^2, (10.13): the connection, the sheet and the section's distortion in series."""
    a, b = screw_distance(section, line.sheeting.screw_offset), top_flange_width(section)
    b_mod = 2 * a + b if _tip_presses(line, section, steel, uplift) else a
    h_d = Plates.of(section, Side.TOP).developed_depth
    return in_series(
        sheeting_rotation(
            line, min(b, 2 * prying_lever(line, section, steel, uplift)), uplift, eurocode=True
        ),
        distortion_stiffness(steel.e, h_d, section.t, b_mod, section.t),
    )


def _tip_presses(line: PurlinLine, section: ColdFormed, steel: Steel, uplift: bool) -> bool:
    twist = lateral_load_factor(line, section, steel, uplift) * (-1 if uplift else 1)
    return (twist > 0) == section.faces_up_slope
