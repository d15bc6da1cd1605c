"""How the sheet and the bolts bear on a purlin near its limit load, for `second-order`."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from purlin_engine.beam.hermite import WEIGHTS
from purlin_engine.beam.loads import Loads, Z
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.model import Restraint
from purlin_engine.checks.cold_formed.critical import (
    distortion,
    rotational_stiffness,
    screw_lever,
    sheet_stiffness,
)
from purlin_engine.checks.cold_formed.direct_strength import STIFFEST_SPRING
from purlin_engine.checks.findings import Findings
from purlin_engine.checks.hold import Hold
from purlin_engine.checks.restraint import (
    CONNECTION,
    TESTED_SHEET,
    TESTED_THICKNESS,
    connection_stiffness,
    in_series,
    restraint_of,
    sheet_bending,
    trough_width,
)
from purlin_engine.checks.subject import (
    Combined,
    Direction,
    Subject,
    screw_distance,
    top_flange_width,
)
from purlin_engine.line import PurlinLine, System
from purlin_engine.materials import Steel
from purlin_engine.ramp import ramp
from purlin_engine.sections.section import ColdFormed, Shape
from purlin_engine.sheeting import Fastening, SheetingKind
from purlin_engine.units import KN, KNM_PER_M, Mm

BOLTS_AT_A_LAP_END = 2
MEASURED_TWIST = 0.1  # rad: the connection's stiffness is the secant to there
_CLAMPING_LOADS = (1.0, 12.0)  # kN/m: what Table 304a includes, and the most that k_A covers


def limit_restraint(subject: Subject, hold: Hold, direction: Direction) -> Restraint:
    def rotation(section: ColdFormed, steel: Steel, uplift: bool) -> float:
        return rotational_stiffness(as_fixed(subject.line, section, uplift), section, steel, uplift)

    return restraint_of(subject, hold, direction, rotation)


def as_fixed(line: PurlinLine, section: ColdFormed, uplift: bool) -> PurlinLine:
    """The line with the sheet whose row of Table 304a stands for its own.

    Under uplift, every restraint that was measured on wide troughs is stiffer than the table's for
    narrow ones, so that row serves for all. And no given connection counts for more than the
    table's best with its lever: tested purlins did not reach what stiffer ones would give.
    """
    sheeting = line.sheeting
    if sheeting.kind is not SheetingKind.TRAPEZOIDAL:
        return line
    if not uplift:
        widest = min(trough_width(sheeting), CONNECTION[False, True][2])
        return replace(line, sheeting=replace(sheeting, trough_width=widest))
    sheeting = replace(sheeting, negative_position=False, trough_width=TESTED_SHEET.trough_width)
    if sheeting.connection_stiffness is not None:
        best = replace(
            sheeting,
            thickness=max(sheeting.thickness or 0.0, TESTED_THICKNESS),
            fastening=Fastening.EVERY_TROUGH,
            rib_spacing=1.0,
        )
        lever = screw_lever(line, section, uplift)
        most = connection_stiffness(best, 2 * lever, uplift, eurocode=True)
        sheeting = replace(sheeting, connection_stiffness=min(sheeting.connection_stiffness, most))
    return replace(line, sheeting=sheeting)


def note_connection(subject: Subject, combined: Combined, findings: Findings) -> None:
    """Say where a given connection does not count in full."""
    given = subject.line.sheeting.connection_stiffness
    if given is None or subject.line.sheeting.rotational_stiffness is not None:
        return
    fixed = subject.by_piece(lambda section, _: as_fixed(subject.line, section, True).sheeting)
    counted = min(sheeting.connection_stiffness or 0.0 for sheeting in fixed)
    if counted < given * (1 - 1e-9) and any(way.lifts for way in combined.directions):
        findings.assumptions.append(
            f"Under uplift the connection counts as {counted / KNM_PER_M:.2f} kNm/m, the most that "
            "Table 304a gives screws with this lever. To rely on more, give the total as "
            "sheeting.rotational_stiffness_knm_m."
        )


def flange_spring(line: PurlinLine, section: ColdFormed, steel: Steel, way: Direction) -> float:
    """What holds the top flange against distortional buckling: all but the purlin's distortion."""

    def spring(uplift: bool) -> float:
        total = line.sheeting.rotational_stiffness
        if total is None:
            return sheet_stiffness(as_fixed(line, section, uplift), section, uplift)
        left = 1 - total / distortion(section, steel, uplift, line.sheeting.screw_offset)
        return total / left if left > 0 else math.inf

    main, other = (min(spring(up), STIFFEST_SPRING) for up in (way.lifts, not way.lifts))
    # A half wave is two depths long or more, and may lie where the sheet leaves the flange bare.
    bare = max((end - start for start, end in line.bare), default=0.0)
    return (main - way.mixed * max(main - other, 0.0)) * (1 - ramp(bare, 0.0, 2 * section.h))


def tilted_shift(line: PurlinLine, section: ColdFormed) -> Mm:
    """How far uplift moves along y from the screws, once the purlin has tilted against the sheet.

    A Z presses its web on the sheet. Its flange is then a lever that pivots there, and the screws'
    offset no longer counters the sideways pull on the free flange. Other shapes have no such relief
    to lose: at the screws, uplift already adds to their twist.
    """
    screws = screw_distance(section, line.sheeting.screw_offset) * (section.shape is Shape.Z)
    return screws if section.faces_up_slope else -screws


def clamping(line: PurlinLine, section: ColdFormed, steel: Steel) -> Callable[[float], float]:
    """What a gravity load adds to a derived restraint, by pressing the sheet on a twisting Z.

    The load moves from the web to the rising tip, and that torque counts over the twist at which
    stiffness is measured. On an I section it moves half a flange, which gives the gain k_A of
    EN 1993-1-3 Table 10.3. A C turns the other way, on to the web that already has the load.
    """
    sheeting = line.sheeting
    derived = sheeting.rotational_stiffness is None and sheeting.connection_stiffness is None
    if not derived or sheeting.kind is not SheetingKind.TRAPEZOIDAL or section.shape is not Shape.Z:
        return lambda _: 0.0
    fixed, lever = as_fixed(line, section, False), top_flange_width(section)
    flange = min(lever, 2 * screw_lever(line, section, False))
    screwed = line.seating * connection_stiffness(fixed.sheeting, flange, False, eurocode=False)
    rest = sheet_bending(line), distortion(section, steel, False, sheeting.screw_offset)
    seating = line.seating

    def under(load: float) -> float:
        gain = seating * max(min(load, _CLAMPING_LOADS[1]) - _CLAMPING_LOADS[0], 0.0) * lever
        return in_series(screwed + gain / MEASURED_TWIST, *rest) - in_series(screwed, *rest)

    return under


def steady_pressure(mesh: Mesh, loads: Loads) -> float:
    """The line load that presses all along: the least of any span, less its mean deviation."""
    q = mesh.together(loads.line[0, Z])
    bay = np.searchsorted(mesh.held_at, mesh.middles)
    shares = mesh.lengths / np.bincount(bay, mesh.lengths)[bay]
    mean = np.bincount(bay, q @ WEIGHTS * shares)
    deviation = np.bincount(bay, np.abs(q - mean[bay, None]) @ WEIGHTS * shares)
    return float((mean - deviation)[1 : len(mesh.held_at)].min())


def with_bolt_bearing(line: PurlinLine) -> PurlinLine:
    """The line with couplings that give as their bolts bear in the sheets, if no slip is given.

    Tests back that relief of the support for laps only. So a sleeved line keeps its rigid bound,
    and the bolts can only loosen the one that slips.
    """
    rigid_laps = line.system is System.LAPPED and not line.slip
    slipping_sleeves = line.system is System.SLEEVED and line.slip
    if line.slip_given or not (rigid_laps or slipping_sleeves):
        return line
    t = min(piece.section.t for piece in line.pieces if isinstance(piece.section, ColdFormed))
    bolt, count = line.connections.bolt, line.connections.lap_bolts or BOLTS_AT_A_LAP_END
    size = math.sqrt(16 / bolt.d) if bolt else 1.0  # after Zaharia and Dubina (2006)
    return replace(line, slip=max(line.slip, size * bolt_flexibility(t) / count))


def bolt_flexibility(t: Mm) -> float:
    """mm/N, of an M16 bolt with its thread in two sheets of this thickness. No hole clearance.

    Zadanfarrokh and Bryan (1992): 5 n (10 / t_1 + 10 / t_2 - 2) / 1000 mm/kN, with n = 5.
    """
    return max(5 * 5 * (20 / t - 2) / 1000 / KN, 0.0)
