"""Advice on detailing. It changes no verdict."""

import math

from purlin_engine.line import PurlinLine
from purlin_engine.materials import Steel
from purlin_engine.sections.catalogue import faces_up_slope
from purlin_engine.sections.section import Shape
from purlin_engine.units import M

NOTICEABLE_PITCH = math.radians(3)
# 30 K moves each end of a steel run of this length by 9 mm, more than bolt holes give.
LONGEST_RUN = 50 * M


def advice_for(line: PurlinLine) -> list[str]:
    """After Esselborn: which way a Z should face, and expansion joints."""
    advice = []
    pitches = [c.pitch for c in line.catchments] or [line.tilt]
    falls = {pitch > 0 for pitch in pitches if abs(pitch) >= NOTICEABLE_PITCH}
    zeds = {piece.section for piece in line.pieces if piece.section.shape is Shape.Z}
    if len(falls) == 1 and any({faces_up_slope(section)} != falls for section in zeds):
        advice.append(
            "This Z faces the wrong way for its slope. With its top flange pointing up the slope, "
            "its oblique principal axes would offset the load along the slope, not add to it."
        )
    steel = any(isinstance(piece.material, Steel) for piece in line.pieces)
    if steel and line.length > LONGEST_RUN:
        advice.append(
            f"This run is {line.length / M:.0f} m long. Give it an expansion joint at least every "
            f"{LONGEST_RUN / M:.0f} m, such as slotted holes at a joint."
        )
    return advice
