"""Which of the strips that a purlin carries lie on its flange. Only those can hold it.

The others reach it through these, or from a kerb: a slope beyond a kink, a gutter, a rooflight.
"""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from purlin_engine.eaves import SAME_FOLD, flange_slope
from purlin_engine.line import FLAT_ON_FLANGE
from purlin_ifc.read.find.neighbours import OUT_OF_PLANE
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import Mask
from purlin_ifc.read.roof.gaps import WIDEST_GUTTER
from purlin_ifc.read.roof.tops import Tops
from purlin_ifc.read.roof.widths import Band
from purlin_ifc.read.systems.runs import Run

STATIONS = np.linspace(0.05, 0.95, 19)[:, None]  # along a purlin, clear of its ends


def on_flange(survey: Survey, tops: Tops, number: int, run: Run, bands: Sequence[Band]) -> Mask:
    """The bands that are its seat somewhere along it.

    Of several that reach the flange at one place, that is a broad one before a narrow one, then one
    that touches it, and then the one that lies flattest. A folded flange is held to all of them.
    """
    if len(bands) < 2:
        return np.ones(len(bands), bool)
    start, end = tops.ends(np.array([number]))[0]
    points = start + STATIONS * (end - start)
    bar, section = run.bars[0], run.pieces[0].measured.section
    plans = np.array([band.strip.plan for band in bands], object)[:, None]
    reaches = shapely.dwithin(plans, shapely.points(points[:, :2]), survey.bars.half[bar, 1])
    seats = reaches
    if section is None or abs(flange_slope(section)) < SAME_FOLD:
        faces = [band.strip.face for band in bands]
        narrow = np.array([[face.breadth <= WIDEST_GUTTER] for face in faces])
        off = np.array([np.abs(face.level(points) - points[:, 2]) for face in faces]) > OUT_OF_PLANE
        angles = np.abs([[band.slope - survey.bars.roll[bar]] for band in bands])
        askew = angles.clip(min=FLAT_ON_FLANGE) / math.pi
        ranks = np.where(reaches, 2 * narrow + off + askew, np.inf)
        seats = reaches & (ranks == ranks.min(axis=0))
    found: Mask = seats.any(axis=1) | ~seats.any()
    return found
