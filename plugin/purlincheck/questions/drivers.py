"""What drives a utilisation that is too high to be a design.

Each suspect is taken away in turn and the line checked again, so the figures are those of full
checks. They are no remedies: they tell where to compare the reading with the roof.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

from purlin_engine.line import PurlinLine, Support
from purlin_engine.loads.cases import Loading
from purlin_engine.materials import Timber
from purlin_engine.results import LineResult
from purlin_engine.sheeting import SheetingKind
from purlin_engine.units import M, Mm
from purlincheck.questions.practice import practice_of
from purlincheck.questions.variations import Trial
from purlincheck.results import DriverRecord
from purlincheck.text import utilisation_text

DRIVES = 0.7  # a suspect drives the result if no more than this share of it is left without
NARROWEST_USUAL: Mm = 1.2 * M  # of the strips that purlins carry; edge lines lower the median
WIDEST_USUAL: Mm = 3 * M
UNUSUAL = 1.5  # times the usual width, or the line's other spans
# Spans over depths that designs keep under. An overhang counts four times, as its moment does.
SLENDEREST = {"steel": 45.0, "timber": 25.0}
OVERHANG = 4.0

_Suspect = tuple[str, str, LineResult]  # its kind, what it is and what was done to it, the result


def find_drivers(line: Trial, median_width: Mm) -> list[DriverRecord]:
    """The strongest first."""
    utilisation = line.result.utilisation or 0.0
    suspects = chain(
        _width(line, median_width), _support(line), _restraint(line), _cleats(line), _drift(line)
    )
    found = [
        DriverRecord(kind=kind, text=f"{text} gives {utilisation_text(left)}.", utilisation=left)
        for kind, text, result in suspects
        if result.governing and (left := result.governing.utilisation) <= DRIVES * utilisation
    ]
    return sorted(found, key=lambda driver: driver.utilisation)


def _width(line: Trial, median: Mm) -> Iterator[_Suspect]:
    width, usual = line.job.purlin.tributary_width, min(max(median, NARROWEST_USUAL), WIDEST_USUAL)
    if width > UNUSUAL * usual:
        metres = round(usual / M, 2)
        text = f"It carries a width of {width / M:.2f} m, and a usual {metres:g} m"
        yield "width", text, line.taking({"line.tributary_width_m": metres}).result


def _support(line: Trial) -> Iterator[_Suspect]:
    purlin = line.job.purlin
    if not purlin.supports or purlin.beds:
        return
    piece = purlin.pieces[0]
    longest = SLENDEREST["timber" if isinstance(piece.material, Timber) else "steel"]
    longest *= piece.section.h
    if len(purlin.spans) > 1:
        longest = min(longest, UNUSUAL * sorted(purlin.spans)[(len(purlin.spans) - 1) // 2])
    tips = zip(purlin.overhangs, (0.0, purlin.length), strict=True)
    gaps = [(b.x - a.x, (a.x + b.x) / 2, "spans") for a, b in pairwise(purlin.supports)]
    gaps = [gap for gap in gaps if gap[0] > longest]
    gaps += [(length, x, "overhangs by") for length, x in tips if OVERHANG * length > longest]
    if gaps:
        length, _, verb = max(gaps)
        supports = [*purlin.supports, *(replace(purlin.supports[0], x=x) for _, x, _ in gaps)]
        where = "half way" if verb == "spans" else "at the tip"
        text = f"It {verb} {length / M:.2f} m: a support may be missing, and one {where}"
        yield "support", text, _checked(line, _on(purlin, supports))


def _on(purlin: PurlinLine, supports: Sequence[Support]) -> PurlinLine:
    return replace(purlin, supports=tuple(sorted(supports, key=lambda support: support.x)))


def _restraint(line: Trial) -> Iterator[_Suspect]:
    purlin = line.job.purlin
    if purlin.rafters:
        held = {"sheeting.kind": SheetingKind.BOARDING.value, "sheeting.carries_slope_load": True}
        text = "It has no restraint from its rafters, and being held by them"
        yield "restraint", text, line.taking(held).result
    elif jobs := line.taking(practice_of(line.job.options).sheet).jobs:
        flat = replace(purlin, sheeting=jobs[0].purlin.sheeting)
        text = "It has little or no restraint, and a usual trapezoidal sheet"
        if purlin.sheeting.kind is SheetingKind.TRAPEZOIDAL:
            text = "Its sheet gives it little restraint, and a usual one, fastened in every trough,"
        if not purlin.lies_flat:
            widest = max(purlin.seats, key=lambda catchment: catchment.width)
            flat = replace(flat, tilt=widest.pitch)
            text = "It has no restraint, since it is not normal to the roof. Turned so, a sheet"
        yield "restraint", text, _checked(line, flat)


def _cleats(line: Trial) -> Iterator[_Suspect]:
    """Many models leave the connections out."""
    if not all(support.cleat for support in line.job.purlin.supports):
        text = "It is taken to stand without cleats, and line.cleats = true"
        yield "cleats", text, line.taking({"line.cleats": True}).result


def _drift(line: Trial) -> Iterator[_Suspect]:
    governing, job = line.result.governing, line.job
    if governing and "drift" in governing.combination:
        loading = job.loading_for(job.purlin, line.place)
        even = loading.only([c.name for c in loading.combinations if "drift" not in c.name])

        def undrifted(_: PurlinLine) -> Loading:
            return even

        result = line.solver.deciding([replace(job, load=undrifted)], None)[1].result
        yield "drift", "A snow drift governs, and the snow without it", result


def _checked(line: Trial, purlin: PurlinLine) -> LineResult:
    return line.solver.deciding([replace(line.job, purlin=purlin)], line.place)[1].result
