"""What the load path gives a run, in the terms of its line, and what the engineer is told of it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from purlin_engine.line import Catchment, Landing
from purlin_engine.loads.patterns import SHORTEST_FIELD
from purlin_engine.sections.catalogue import faces_up_slope
from purlin_engine.units import M, Mm, Newton, Radian
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.roof.bearers import Candidate
from purlin_ifc.read.roof.load_path import LoadPath
from purlin_ifc.read.roof.plan import solid
from purlin_ifc.read.roof.records import Strip
from purlin_ifc.read.roof.seats import on_flange
from purlin_ifc.read.roof.shares import Shares
from purlin_ifc.read.roof.transfers import Handed
from purlin_ifc.read.roof.widths import Band, Profile
from purlin_ifc.read.systems.rounding import angle, mm
from purlin_ifc.read.systems.runs import Run

OVER_SUPPORT: Mm = 400.0  # a verge up to this wide, beyond an end support, bears on that directly
SHORTEST_VERGE: Mm = 15.0  # a narrower one is the play in the model
AREA_DIGITS = -3  # of a mm2
NOTICEABLE = 1.02  # continuity that adds less is lost in the purlins' own deflection

NO_COVERING = (
    "The model has no covering here. At its edge the roof is taken to end with the frame, "
    "and at most one spacing beyond the last purlin."
)
CONTINUOUS = (
    "The sheets or rafters are continuous over it between the joints that the model shows. "
    "Its width includes {:.0%} more for that."
)
CARRIES = "{} rests on it. Its weight and the roof that it carries are included."
SHARES = "The {} {} is taken to bear the roof beside it."
NO_HIP = (
    "The model has no hip or valley rafter where two faces meet beside it. One is taken to lie "
    "there, and to rest on the purlins that reach it."
)
NO_SHARE = (
    "The wall {} reaches the roof beside it, but is not taken to bear it. "
    "If it does, mark it as load-bearing."
)
BRIDGED = (
    "The gap beside its covering is taken to be closed, as by a rooflight or a gutter. It carries "
    "its share of the snow, the wind and the roofing's weight there."
)
UNSURE = (
    "The model does not show whether the gap beside its covering is closed, so it is checked both "
    "ways."
)
NOTHING_BEYOND = (
    "Nothing in the model carries some of the roof beside it. That load is not in its results, but "
    "it passes only if it could take that too. Model the wall or the beam that carries it, or give "
    "line.tributary_width_m."
)


@dataclass(frozen=True, eq=False)
class Catching:
    """The roof that a run carries, before it is known which way its line runs."""

    bands: tuple[Band, ...]  # down the slope; none for a lone purlin
    slopes: tuple[Radian, ...]  # one for each band; a lone purlin keeps its pitch
    sheeted: tuple[float, ...]  # of each, as `Catchment` has it
    side: int  # +1 if the section's y, which points down the slope, is the bar's y
    length: Mm
    factor: float  # for continuous sheets or rafters
    if_continuous: float | None  # and a further one, where the model does not show their joints
    verges: tuple[tuple[Mm, Mm], ...]  # of each band
    landings: tuple[tuple[int, Landing], ...]  # each with its band; x is from the run's start
    burdens: tuple[tuple[Mm, Newton], ...]
    on_supports: float  # mm2 of its strips that lie over its end supports or beyond
    roofed: bool
    at_most: "Catching | None" = None  # with the roof beside it that nothing carries

    @property
    def strips(self) -> tuple[Strip, ...]:
        return tuple(band.strip for band in self.bands)

    @property
    def slope_width(self) -> Mm | None:
        """From the eaves to the ridge, of the face that gives most of the load."""
        band = max(self.bands, key=lambda band: band.width, default=None)
        return mm(band.strip.face.breadth / math.cos(band.slope)) if band else None

    def rank(self, way: int) -> tuple[object, ...]:
        """Ranks the two directions of a line that is symmetric but for its load."""
        even = all(band.is_even for band in self.bands)
        if even and not self.landings and not any(map(any, self.verges)):
            return ()
        return tuple((each.profile, each.landings, each.verges) for each in self.catchments(way))

    def catchments(self, way: int) -> tuple[Catchment, ...]:
        """`way` is the direction of the line's x along the run."""
        bands: Sequence[Band | None] = self.bands or [None]
        return tuple(
            Catchment(
                mm(self.factor * band.width) if band else 0.0,
                -self.side * angle(slope) + 0.0,
                self._profile(band.profile, way) if band and not band.is_even else (),
                self._landed(i, way),
                (self.verges[i][way < 0], self.verges[i][way > 0]),
                self.sheeted[i],
            )
            for i, (band, slope) in enumerate(zip(bands, self.slopes, strict=True))
        )

    def weights(self, way: int) -> tuple[tuple[Mm, Newton], ...]:
        return tuple(self._summed(self.burdens, way, 0).items())

    def _landed(self, band: int, way: int) -> tuple[Landing, ...]:
        own = [each for k, each in self.landings if k == band]
        if not own:
            return ()
        areas = self._summed([(each.x, each.area) for each in own], way, AREA_DIGITS)
        sloping = self._summed([(each.x, each.own_area) for each in own], way, AREA_DIGITS)
        return tuple(Landing(x, area, sloping.get(x, 0.0)) for x, area in areas.items())

    def _at(self, x: Mm, way: int) -> Mm:
        return mm(min(max(x if way > 0 else self.length - x, 0.0), self.length))

    def _profile(self, profile: Profile, way: int) -> Profile:
        return tuple((self._at(x, way), mm(self.factor * width)) for x, width in profile[::way])

    def _summed(self, loads: Sequence[tuple[Mm, float]], way: int, digits: int) -> dict[Mm, float]:
        sums: dict[Mm, float] = defaultdict(float)
        for x, value in loads:
            sums[self._at(x, way)] += value
        return {x: rounded for x in sorted(sums) if (rounded := round(sums[x], digits))}


def catching_of(survey: Survey, path: LoadPath, number: int, run: Run) -> Catching:
    own, carried = path.bands.get(number, ()), path.landings.get(number, ())
    catching = _catching(survey, path, number, run, own, carried)
    bands, carried = path.bands_at_most.get(number, own), path.landings_at_most.get(number, carried)
    if not path.bands_at_most or not (own or carried):
        return catching
    # A line's place on the roof has one strip for each catchment, so a further face widens those.
    alike = len(bands) == len(own)
    most = _catching(survey, path, number, run, bands if alike else own, carried, catching.side)
    if own and not alike:
        wider = sum(band.width for band in bands) / sum(band.width for band in own)
        most = replace(most, factor=most.factor * max(wider, 1.0))
    return replace(catching, at_most=most)


def _catching(
    survey: Survey,
    path: LoadPath,
    number: int,
    run: Run,
    bands: Sequence[Band],
    carried: Sequence[Handed],
    side: int = 0,
) -> Catching:
    (start, end), supports = path.tops.x[number].tolist(), path.tops.supports[number]
    widths = [band.width for band in bands] or [0.0]
    slopes = [band.slope for band in bands] or [
        float(np.nan_to_num(survey.lie.slope[run.bars[0], 0]))
    ]
    side = side or _downhill(survey, run, widths, slopes)
    bands, slopes, widths = bands[::side], slopes[::side], widths[::side]

    overhangs = (supports[0] - start, end - supports[-1]) if supports else (math.inf, math.inf)
    least = [
        OVER_SUPPORT if overhang < SHORTEST_FIELD else SHORTEST_VERGE for overhang in overhangs
    ]
    verges, on_supports = [], 0.0
    for band in bands:
        before, after = (
            mm(area / band.width) if area > band.width * own else 0.0
            for area, own in zip(band.verges, least, strict=True)
        )
        verges.append((before, after))
        on_supports += band.verges[0] * (not before) + band.verges[1] * (not after)
    main = widths.index(max(widths))
    cosine = math.cos(slopes[main])
    landings = [
        (main, Landing(each.x - start, each.plan_area / cosine, each.area)) for each in carried
    ]
    seated = on_flange(survey, path.tops, number, run, bands).tolist()
    sheeted = [seat * _sheeted(band, path) for seat, band in zip(seated, bands, strict=True)]
    shown, possible = path.continuity[number].tolist()
    factor = round(shown, 2) if shown > NOTICEABLE else 1.0
    return Catching(
        tuple(bands),
        tuple(slopes),
        tuple(sheeted) or (1.0,),
        side,
        end - start,
        factor,
        None if math.isnan(possible) else round(max(possible / factor, 1.0), 2),
        tuple(verges) or ((0.0, 0.0),),
        tuple(landings),
        tuple((each.x - start, each.weight) for each in carried),
        on_supports,
        bool(path.tops.roofed[number]),
    )


def _sheeted(band: Band, path: LoadPath) -> float:
    """The share of a strip that is no rooflight and no gutter."""
    if path.bridged.is_empty:
        return 1.0
    plan = band.strip.plan
    return max(round(float(1 - plan.intersection(path.bridged).area / plan.area), 2), 0.01)


def _downhill(survey: Survey, run: Run, widths: list[Mm], slopes: list[Radian]) -> int:
    """The side to which the roof falls. Where that is open, the tilt decides, or the flange."""
    rise = sum(max(mm(w), 1.0) * angle(slope) for w, slope in zip(widths, slopes, strict=True))
    roll = angle(float(survey.bars.roll[run.bars[0]]))
    if roll and (len(slopes) > 1 or not rise):
        rise = roll
    if rise:
        return -1 if rise > 0 else 1
    section = run.pieces[0].measured.section
    return 1 if section is None or faces_up_slope(section) else -1


@dataclass(frozen=True)
class Remarks:
    assumptions: list[str]
    warnings: list[str]


def remarks_of(survey: Survey, path: LoadPath) -> dict[int, Remarks]:
    """For each run: what its share of the roof rests on."""
    remarks: dict[int, Remarks] = defaultdict(lambda: Remarks([], []))
    label = survey.elements.label
    for run in path.guessed:
        remarks[run].assumptions.append(NO_COVERING)
    shown = path.continuity[:, 0]
    for run in np.flatnonzero(shown > NOTICEABLE).tolist():
        remarks[run].assumptions.append(CONTINUOUS.format(shown[run] - 1))
    for run, landings in path.landings.items():
        remarks[run].assumptions.extend(
            CARRIES.format(label(each.step_id)) if each.step_id else NO_HIP for each in landings
        )
    for shares in path.shared:
        for run, bearer in _relieved(shares):
            named = bearer.part >= 0 and label(int(survey.scene.step_id[bearer.part]))
            remarks[run].assumptions.append(SHARES.format(bearer.kind, named) if named else NO_HIP)
        for wall in shares.rails.refused:
            text = NO_SHARE.format(label(int(survey.scene.step_id[wall.part])))
            for run in _beside(shares, shapely.linestrings(wall.ends)):
                remarks[run].assumptions.append(text)
        surface = shares.rails.surface
        for text, plan in ((BRIDGED, surface.bridged), (UNSURE, surface.unsure)):
            for run in _beside(shares, solid(plan)):
                remarks[run].assumptions.append(text)
        for run in _beside(shares, shares.unassigned):
            remarks[run].warnings.append(NOTHING_BEYOND)
    return remarks


def _relieved(shares: Shares) -> Iterator[tuple[int, Candidate]]:
    """The runs that lie next to a bearer which the model does not show to bear."""
    rails, cells = shares.rails, shares.cells
    for i, bearer in enumerate(rails.others, len(rails.runs)):
        if not bearer.bears:
            beside = np.unique(cells.beside[cells.own == i])
            for rail in beside[(beside >= 0) & (beside < len(rails.runs))].tolist():
                yield int(rails.runs[rail]), bearer


def _beside(shares: Shares, plan: shapely.Geometry) -> list[int]:
    """The runs whose strips touch something."""
    runs = shares.rails.runs
    near = shapely.distance(shares.strips[: len(runs)], plan) < M / 100 if not plan.is_empty else []
    return list(runs[near].tolist())
