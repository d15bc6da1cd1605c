"""How the roof holds a rolled, hollow or timber purlin."""

import math
from functools import partial

from purlin_engine.beam.model import Restraint
from purlin_engine.checks.restraint import (
    Hold,
    distortion_stiffness,
    in_series,
    restraint_of,
    sheeting_rotation,
)
from purlin_engine.checks.subject import Direction, Subject
from purlin_engine.line import PurlinLine
from purlin_engine.materials import Material, Timber
from purlin_engine.sections.section import Section, Shape, Solid
from purlin_engine.sheeting import SheetingKind


def solid_restraint(subject: Subject, hold: Hold, direction: Direction) -> Restraint:
    return restraint_of(subject, hold, direction, partial(_rotational_stiffness, subject.line))


def vouched_for(line: PurlinLine) -> bool:
    """Whether the user says that the covering takes the load along the slope, and it can."""
    carries = line.sheeting.carries_slope_load
    if carries is None:
        carries = line.sheeting.rotational_stiffness is not None
    return carries and (line.lies_flat or bool(line.rafters))


def timber_hold(line: PurlinLine) -> Hold:
    """Against buckling, nailed boards or screwed sheets hold the top edge: EN 1995-1-1 6.3.3(5)."""
    fixed = line.sheeting.kind in (SheetingKind.BOARDING, SheetingKind.TRAPEZOIDAL)
    held = (fixed and not line.rafters) or vouched_for(line)
    return Hold(math.inf if held else 0.0, 0.0)


def _rotational_stiffness(
    line: PurlinLine, section: Section, material: Material, uplift: bool
) -> float:
    """The tested connections are screws in steel. The web and half a flange bend in series."""
    if isinstance(material, Timber) or not isinstance(section, Solid):
        return 0.0
    outside = sheeting_rotation(line, section.b, uplift, eurocode=True)
    if section.shape in (Shape.HOLLOW, Shape.RECTANGLE):
        return outside
    if section.t_web is None:
        return 0.0
    flange = section.b * (0.5 if section.shape is Shape.I else 2.0)
    t_flange = section.t_flange or section.t_web
    own = distortion_stiffness(material.e, section.h, section.t_web, flange, t_flange)
    return in_series(outside, own)
