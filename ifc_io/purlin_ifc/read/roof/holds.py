"""Along which stretches of each purlin a covering lies that can hold it.

An opening is one by whatever route: an opening element, a cut, a void in a profile or in a mesh, a
gap between two sheets, or a rooflight in place of a sheet. The roof still loads the purlin there.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, groupby
from operator import itemgetter
from typing import TypeAlias

import numpy as np
import shapely

from purlin_engine.sheeting import Sheeting, SheetingKind
from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.contacts import CUTS
from purlin_ifc.read.find.slopes import ON_PURLIN
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import dot, overlapping
from purlin_ifc.read.geometry.forms import Form, Placed
from purlin_ifc.read.geometry.slicing import segments_at, solids_of
from purlin_ifc.read.open.entities import MALFORMED

Stretch: TypeAlias = tuple[Mm, Mm]

WIDEST_GAP: Mm = 320.0  # no wider than from one screw to the next: a seam, a pipe or a verge
WIDEST_STRIP: Mm = 6000.0  # from a purlin in a strip without sheets to those on each side of it
PARALLEL = 0.99  # the cosine between purlins of one roof
STEEPEST = 1.0  # from a purlin's top to its neighbour, which may lie over the ridge
FLUSH: Mm = 0.3  # by which a cutter that is drawn as deep as the covering may fall short of it
AT_A_TIME = 5000  # coverings on bars: all at once would be the peak of a large run's memory
ACROSS_FIRST = [1, 0, 2]  # a bar's axes, for slices along it
PLACE_DIGITS = np.array([4, 4, 4, 0])  # of the axes and the origin of coverings that lie alike


@dataclass(frozen=True, eq=False)
class Holds:
    """By bar, for those on which a covering lies directly."""

    sheetings: Mapping[int, Sheeting]  # the weakest that holds it
    stretches: Mapping[int, Sequence[Stretch]]  # along the bar, from its middle
    beyond_edge: Set[int]  # bars without a covering, which have one to one side only

    def sheeting(self, bars: Iterable[int]) -> Sheeting:
        found = {self.sheetings[bar] for bar in bars if bar in self.sheetings}
        return min(found, key=_stiffness, default=Sheeting())

    def bare(self, bars: Iterable[int], offsets: Array, start: Mm, end: Mm) -> list[Stretch]:
        """In a row, where `offsets` has each bar's middle. Without a covering none is known."""
        held = [bar for bar in bars if bar in self.stretches]
        lying = (
            (a + offsets[bar], b + offsets[bar]) for bar in held for a, b in self.stretches[bar]
        )
        gaps, reached = [], start
        for a, b in (*sorted(lying), (end, end)) if held else ():
            if min(a, end) - reached > WIDEST_GAP:
                gaps.append((float(reached), float(min(a, end))))
            reached = max(reached, b)
        return gaps


def find_holds(survey: Survey, purlins: Indices) -> Holds:
    c, lie = survey.contacts, survey.lie
    found = lie.covers[(c.above[lie.covers] < ON_PURLIN) & np.isin(c.bar[lie.covers], purlins)]
    parts, firsts = np.unique(c.part[found], return_index=True)
    kinds = {
        part: Sheeting()
        if survey.family(part) == "plastic"
        else survey.coverings.sheeting(part, along)
        for part, along in zip(parts.tolist(), survey.bars.x[c.bar[found[firsts]]], strict=True)
    }
    found = found[c.bar[found].argsort(kind="stable")]
    known: dict[Hashable, list[Stretch]] = {}
    batches = (found[first : first + AT_A_TIME] for first in range(0, len(found), AT_A_TIME))
    on_bars = chain.from_iterable(
        zip(c.bar[some].tolist(), c.part[some].tolist(), _lying(survey, some, known), strict=True)
        for some in batches
    )
    sheetings, stretches = {}, {}
    for bar, own in groupby(on_bars, key=itemgetter(0)):
        covers = [(part, lying) for _, part, lying in own]
        # Among sheets that are known to hold, one of no known kind is a rooflight or a flashing.
        holding = [
            each for each in covers if kinds[each[0]].kind is not SheetingKind.NONE
        ] or covers
        sheetings[bar] = min({kinds[part] for part, _ in holding}, key=_stiffness)
        stretches[bar] = _merged(stretch for _, lying in holding for stretch in lying)
    known_kind = [bar for bar, each in sheetings.items() if each.kind is not SheetingKind.NONE]
    under_light = _covered_sides(survey, sheetings.keys() - known_kind, known_kind)
    open_above = [bar for bar in purlins.tolist() if not lie.covered[bar] and bar not in sheetings]
    uncovered = _covered_sides(survey, open_above, sheetings)
    # Between sheeted purlins, one without a sheet lies in a strip that is open or a rooflight.
    stretches |= {bar: [] for bar, sides in (under_light | uncovered).items() if sides == 2}
    return Holds(sheetings, stretches, {bar for bar, sides in uncovered.items() if sides == 1})


def _covered_sides(survey: Survey, asked: Iterable[int], covered: Iterable[int]) -> dict[int, int]:
    """For those of the `asked` bars that have a `covered` one beside them: on how many sides."""
    bars, scene = survey.bars, survey.scene
    own, others = (np.fromiter(each, np.intp) for each in (asked, covered))
    if not len(own) or not len(others):
        return {}
    low, high = scene.low[bars.part], scene.high[bars.part]
    i, j = overlapping(low[own] - WIDEST_STRIP, high[own] + WIDEST_STRIP, low[others], high[others])
    bar, other = own[i], others[j]
    x, y, z = bars.local(bar, bars.centre[other]).T
    parallel = np.abs(dot(bars.x[bar], bars.x[other])) > PARALLEL
    abreast = np.abs(x) < np.maximum(bars.half[bar, 0], bars.half[other, 0])
    beside = (np.abs(y) > WIDEST_GAP) & (np.abs(z) < STEEPEST * np.abs(y))
    near = parallel & abreast & beside
    sides = set(zip(bar[near].tolist(), (y[near] > 0).tolist(), strict=True))
    return Counter(each for each, _ in sides)


@lru_cache(maxsize=64)
def _stiffness(sheeting: Sheeting) -> tuple[bool, Mm, Mm, str]:
    kind = sheeting.kind is not SheetingKind.NONE
    return kind, sheeting.thickness or 0.0, sheeting.depth or 0.0, repr(sheeting)


def _lying(
    survey: Survey, found: Indices, known: dict[Hashable, list[Stretch]]
) -> list[list[Stretch]]:
    """Where each of these coverings truly lies on its bar. `known` keeps what was sliced."""
    c, scene, bars = survey.contacts, survey.scene, survey.bars
    reach = np.column_stack([c.low[found, 0], c.high[found, 0]]).tolist()
    lying: list[list[Stretch]] = [[(a, b)] for a, b in reach]
    parts, which = np.unique(c.part[found], return_inverse=True)
    plain = np.array([_is_plain(scene.forms[part]) for part in parts.tolist()])
    shaped = np.flatnonzero(~plain[which])
    bar, part = c.bar[found[shaped]], c.part[found[shaped]]
    centres = bars.local(bar, scene.centre[part])
    matrices = np.tile(np.eye(4), (len(shaped), 1, 1))
    matrices[:, :3, :3] = (bars.frame[bar] @ scene.form_axes[part])[:, ACROSS_FIRST]
    matrices[:, 0, 3] = centres[:, 1]
    keys = (matrices * 10.0**PLACE_DIGITS).round() + 0.0
    for k, i in enumerate(shaped.tolist()):
        form, half_width = scene.forms[part[k]], round(bars.half[bar[k], 1])
        try:
            if (key := (form.content, keys[k].tobytes(), half_width)) not in known:
                known[key] = _sliced(Placed(form, matrices[k]), half_width * CUTS)
        except (*MALFORMED, RecursionError, shapely.errors.ShapelyError):
            lying[i] = []  # a covering whose cuts cannot be read holds nothing
            continue
        (low, high), x = reach[i], float(centres[k, 0])
        clipped = ((max(a + x, low), min(b + x, high)) for a, b in known[key])
        lying[i] = [(a, b) for a, b in clipped if a < b]
    return lying


def _is_plain(form: Form) -> bool:
    """Whether it is a block, or a sheet that is extruded in its own plane: neither has a hole."""
    if form.parts or form.outline is None or len(form.outline.rings) > 1:
        return False
    return len(form.outline.rings[0]) == 4 or form.half[2] > min(form.half)


def _sliced(covering: Placed, stations: Array) -> list[Stretch]:
    """The stretches that it covers on any of these planes."""
    reaches = [np.zeros((0, 2))]
    for solid in solids_of(covering):
        plane, segments = segments_at(solid.mesh, stations)
        left = shapely.linestrings(segments)
        for cutter in (cutter for cutter in solid.cutters if len(cutter.among(stations))):
            voids = shapely.buffer(cutter.areas(stations, cutting=True), FLUSH, join_style="mitre")
            left = shapely.difference(left, voids[plane])
        reaches.append(shapely.bounds(shapely.get_parts(left[~shapely.is_empty(left)]))[:, ::2])
    return _merged(np.concatenate(reaches).tolist())


def _merged(stretches: Iterable[Stretch]) -> list[Stretch]:
    merged: list[Stretch] = []
    for a, b in sorted(stretches):
        if merged and a <= merged[-1][1] + FLUSH:
            a, b = merged[-1][0], max(merged.pop()[1], b)
        merged.append((a, b))
    return merged
