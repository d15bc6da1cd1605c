"""Snow on a line: given directly, or from the site by ASCE 7 chapter 7."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from purlin_engine.line import PurlinLine
from purlin_engine.loads.actions import Actions, RoofShape, Site
from purlin_engine.loads.asce7.drifts import (
    UNBALANCED_PITCHES,
    drifts_on,
    gathers,
    leeward_zones,
    ridges_of,
    sliding_zones,
    unbalanced,
)
from purlin_engine.loads.asce7.editions import UNHEATED, Edition, ground_snow
from purlin_engine.loads.asce7.words import psf
from purlin_engine.loads.cases import Action
from purlin_engine.loads.direct import given_snow
from purlin_engine.loads.drifts import profile_of
from purlin_engine.loads.exposure import Zoning, exposures
from purlin_engine.loads.footprints import face_of, footprint
from purlin_engine.loads.patterns import field_edges, in_pattern, snow_patterns
from purlin_engine.loads.plan import SQUARE, Slope, plan_of
from purlin_engine.loads.roof import Place
from purlin_engine.loads.sources import Notes, Source, Variable, distinct, source
from purlin_engine.loads.spread import Loads, carried, plan_width, superpose, vertical
from purlin_engine.units import FT, PSF, Mm

LOW_SLOPE = 15.0  # degrees, under which the minimum load applies
WINDWARD_SHARE = 0.3  # of p_s, 7.6.1
FOLDED_PITCH = 1.75  # degrees: 3/8 in 12, from which snow gathers in a valley, 7.6.3
PAIR_PERIOD = 7  # spans. Pairs of a longer line lie so far apart that they are loaded at once

_Profile: TypeAlias = Sequence[tuple[Mm, Mm, float, float]]  # from x to x, psf at both
_Case: TypeAlias = tuple[str, str, Loads]  # its symbol and its name


def snow_action(
    edition: Edition, line: PurlinLine, actions: Actions, place: Place | None, notes: Notes
) -> Variable:
    site, pattern = actions.site, actions.snow_pattern
    cases: list[_Case] = []
    patterns: list[tuple[str, Loads]] = []
    if site and site.ground_snow is not None:
        notes.ground_snow = site.ground_snow
        if ground_snow(site):
            snow = _Snow(edition, line, site, place, notes)
            cases, even = list(snow.cases()), snow.loads(snow.p_s)
            patterns += partial_loads(line, even)
            patterns += snow_patterns(line, even, pattern, notes) if pattern else ()
    else:
        even = given_snow(line, actions, notes)
        cases, patterns = [("S", "snow", even)], list(snow_patterns(line, even, pattern, notes))
    sources: list[Source] = [source(line, *case[:2], Action.SNOW, case[2]) for case in cases]
    sources += [
        source(line, f"S({on})", f"snow on spans {on}", Action.SNOW, loads, patterned=True)
        for on, loads in patterns
    ]
    return Variable(distinct(sources))


def partial_loads(line: PurlinLine, even: Loads) -> Iterator[tuple[str, Loads]]:
    """7.5.1: the full load on an end, on all but an end, or on two neighbours; half on the rest.

    An overhang is a span of its own, and also goes with the end span.
    """
    fields = range(len(field_edges(line)) - 1)
    first, last = (fields[: 1 + bool(line.overhangs[0])], fields[-1 - bool(line.overhangs[1]) :])
    ends = [{*fields[:1]}, {*fields[-1:]}, {*first}, {*last}]
    pairs = [
        {i + next_one for i in fields[start:-1:PAIR_PERIOD] for next_one in (0, 1)}
        for start in range(PAIR_PERIOD)
    ]
    patterns = (tuple(sorted(each)) for each in (*ends, *({*fields} - e for e in ends), *pairs))
    for loaded in dict.fromkeys(patterns):
        if 0 < len(loaded) < len(fields):
            yield in_pattern(line, even, loaded, 0.5)


@dataclass
class _Snow:
    """The site's snow on one line. Its lists have an item for each catchment."""

    edition: Edition
    line: PurlinLine
    site: Site
    place: Place | None
    notes: Notes

    @cached_property
    def pitches(self) -> list[float]:
        return [round(math.degrees(abs(c.pitch)), 2) for c in self.line.catchments]

    @cached_property
    def slopes(self) -> list[Slope]:
        """Empty where the roof's shape is unknown."""
        if not (self.place and (plan := plan_of(self.place.roof))):
            return []
        strips = (footprint(self.place, i, self.line.length) for i in range(len(self.pitches)))
        return [plan.slopes[face_of(strip, plan)] for strip in strips]

    @cached_property
    def p_s(self) -> list[float]:
        """Eq. 7.4-1. No snow slides from between spans."""
        p_f, roof = self.edition.flat_snow(self.site), self.place and self.place.roof
        slippery = self.site.sliding_snow and not (roof and (roof.obstructions or roof.valleys))
        return [
            p_f if self._in_trough(i) else p_f * self.edition.slope_factor(self.site, p, slippery)
            for i, p in enumerate(self.pitches)
        ]

    def _in_trough(self, i: int) -> bool:
        plan = plan_of(self.place.roof) if self.place else None
        return bool(plan and plan.troughs(self.slopes[i]))

    def loads(self, even: Iterable[float], more: Sequence[_Profile] = ()) -> Loads:
        line, found = self.line, []
        for i, (catchment, p) in enumerate(zip(line.catchments, even, strict=True)):
            unit = PSF * math.cos(catchment.pitch)
            for start, end, *ends in (more and more[i]) or [(0.0, line.length, 0.0, 0.0)]:
                first, last = (unit * (p + each) for each in ends)
                found += carried(line, catchment, vertical(line), start, end, first, last)
        return superpose(found)

    def cases(self) -> Iterator[_Case]:
        self._note_basis()
        rain = [self._rain(i) for i in range(len(self.p_s))]
        yield "S", "snow", self.loads(map(sum, zip(self.p_s, rain, strict=True)))
        p_m = self.edition.minimum_snow(self.site)
        least = [
            p_m if pitch < LOW_SLOPE else p for pitch, p in zip(self.pitches, self.p_s, strict=True)
        ]
        if any(p > p_s + more for p, p_s, more in zip(least, self.p_s, rain, strict=True)):
            self.notes.derivation.append(
                f"Snow: the minimum p_m = {psf(p_m)} is a case of its own."
            )
            yield "S(min)", "minimum snow", self.loads(least)
        uneven = [*self._unbalanced(), *self._drifted()]
        self.notes.assumptions += self.edition.snow_assumptions(self.site) if uneven else []
        yield from uneven
        yield from self._sliding()

    def _note_basis(self) -> None:
        edition, site, notes = self.edition, self.site, self.notes
        c_t, p_f = edition.thermal_factor(site), edition.flat_snow(site)
        if c_t is None:
            notes.assumptions.append(
                f"Snow: C_t = {UNHEATED:g} as if unheated, as no c_t is given."
            )
        if site.risk_category is None:
            notes.assumptions.append("Snow: risk category II, as none is given.")
        notes.derivation.append(
            f"Snow: p_f = 0.7 C_e C_t I_s p_g = 0.7 x {site.c_e:g} x {c_t or UNHEATED:.3g} x "
            f"{edition.importance(site):g} x {ground_snow(site):.1f} = {psf(p_f)} ({edition.name} "
            "Eq. 7.3-1)."
        )
        notes.derivation += [
            f"Snow: p_s = C_s p_f = {psf(p)}, C_s = {p / p_f:.3g}." for p in self.p_s
        ]
        notes.unchecked.append("ponding, rain, and ice dams on the eaves")
        if any(self._in_trough(i) and p > FOLDED_PITCH for i, p in enumerate(self.pitches)):
            notes.refusals.append(
                "The unbalanced snow of ASCE 7 7.6.3, in a valley between spans, is not derived. "
                "Give the snow on these lines in [loads]."
            )
        elif self.place and self.place.roof.valleys:
            notes.unchecked.append("snow drifts in valleys")

    def _rain(self, i: int) -> float:
        """7.10, under a pitch of W / 50. Without W, on a roof too flat for unbalanced snow."""
        width = self.slopes[i].depth if self.slopes else self.site.eave_to_ridge
        flattest = width / FT / 50 if width else UNBALANCED_PITCHES[0]
        rain = self.edition.rain_on_snow(self.site) * (self.pitches[i] < flattest)
        if rain:
            self.notes.derivation.append(
                f"Snow: rain adds {psf(rain)} to the balanced load (7.10)."
            )
        return rain

    def _unbalanced(self) -> Iterator[_Case]:
        """Each slope in turn is the leeward one."""
        if self.site.roof_shape is RoofShape.MONOSLOPE:
            return
        if self.place and (plan := plan_of(self.place.roof)):
            low, high = UNBALANCED_PITCHES
            if any(
                low <= s.degrees <= high and not ridges_of(plan, s, self.site) for s in self.slopes
            ):
                self.notes.assumptions.append(
                    "Snow: this slope has no ridge in the model, and so no unbalanced snow. If it "
                    'is half of a gable roof, set roof_shape = "gable" in [site].'
                )
            profiles = self._surcharges(leeward_zones(self.edition, self.place.roof, self.site))
        else:
            profiles = [self._behind_ridge(i) for i in range(len(self.p_s))]
        for i in (i for i, profile in enumerate(profiles) if profile):
            windward = [s.alignment(self.slopes[i]) < -SQUARE for s in self.slopes]
            windward = windward or [False] * len(profiles)
            even = (WINDWARD_SHARE * p if w else p for p, w in zip(self.p_s, windward, strict=True))
            more = [() if w else profile for profile, w in zip(profiles, windward, strict=True)]
            tag = "unbalanced" + f", slope {i + 1}" * any(windward)
            yield f"S({tag})", f"snow ({tag})", self.loads(even, more)

    def _behind_ridge(self, i: int) -> _Profile:
        """On a roof that only the site describes."""
        site, pitch = self.site, self.pitches[i]
        more = unbalanced(self.edition, site, (site.eave_to_ridge or FT) / FT, pitch)
        if more and not site.eave_to_ridge:
            self.notes.refusals.append(
                "Unbalanced snow often governs near a ridge, and depends on the slope's width. "
                'Give eave_to_ridge_m and from_ridge_m in [site], or roof_shape = "monoslope".'
            )
        if not (more and site.eave_to_ridge):
            return ()
        width = max(plan_width(self.line.catchments[i]), 1.0)
        nearest = max((site.from_ridge or 0.0) - width / 2, 0.0)
        share = min((more.width * FT - nearest) / width, 1.0)
        if share <= 0:
            return ()
        self.notes.derivation.append(more.note)
        return [(0.0, self.line.length, share * more.pressure, share * more.pressure)]

    def _drifted(self) -> Iterator[_Case]:
        if self.place is None:
            self._note_unplaced_drifts()
            return
        drifts, p_g = drifts_on(self.edition, self.place.roof, self.site), ground_snow(self.site)
        profiles: list[_Profile] = []
        reached = False
        for i in range(len(self.p_s) if drifts else 0):
            base = drifts[0].base
            near, mu = profile_of(self.place, i, self.line.length, drifts, base)
            self.notes.refusals += [drift.note for drift in near if drift.refused]
            derived = [drift.note for drift in near if not drift.refused]
            self.notes.assumptions += derived
            self.notes.derivation += derived
            reached = reached or not all(drift.refused for drift in near)
            profiles.append([(a, b, (x - base) * p_g, (y - base) * p_g) for a, b, x, y in mu])
        if reached:
            yield "S(drift)", "drifted snow", self.loads(self.p_s, profiles)

    def _note_unplaced_drifts(self) -> None:
        """Without a model, nothing says how near the line lies to what the site names."""
        site = self.site
        if site.upper_roof or site.upper_slope or gathers(self.edition, site, site.parapet_height):
            self.notes.refusals.append(
                "Snow drifts at a parapet or a step are laid out on a model only. Add this line's "
                "drift as [[loads.extra]], or find that none reaches it, and then delete "
                "parapet_height_m, upper_roof_m and upper_slope_m from [site]."
            )
        else:
            self.notes.unchecked.append("snow drifts: the roof's shape is unknown")

    def _sliding(self) -> Iterator[_Case]:
        zoning = sliding_zones(self.edition, self.place.roof, self.site) if self.place else None
        if any(profiles := self._surcharges(zoning)):
            yield "S(sliding)", "snow from an upper roof", self.loads(self.p_s, profiles)

    def _surcharges(self, zoning: Zoning | None) -> list[_Profile]:
        """The mean across each strip; empty for one that none reaches."""
        if not (zoning and self.place):
            return []
        profiles: list[_Profile] = []
        for shares in exposures(self.place, self.line.length, (zoning,))[0]:
            said = [zone.name for *_, parts in shares for zone, *_ in parts if zone.name]
            self.notes.derivation += said
            profile = [
                (
                    start,
                    end,
                    sum(zone.above.high_10 * share for zone, share, _ in parts),
                    sum(zone.above.high_10 * share for zone, _, share in parts),
                )
                for start, end, parts in shares
            ]
            profiles.append(profile if said else ())
        return profiles
