"""How far the joints of a line give continuity, and whether the line stands at all."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from purlin_engine.beam.mesh import SAME_STATION, ties_of
from purlin_engine.errors import NotCheckable
from purlin_engine.line import LooseJoint, Piece, PurlinLine, Support
from purlin_engine.materials import Timber
from purlin_engine.ramp import ramp
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.section import ColdFormed
from purlin_engine.units import KN, M, Mm

# A steel lap or sleeve gives continuity if it reaches this many depths to each side of the
# support (AISI S100, I6.2.1). Shorter ones were not tested as continuous.
STEEL_LAP_DEPTHS = 1.5
# Seitz couples timber at a tenth of the span. At half of that, the coupling force is twice his
# and slip begins to rule the moments.
TIMBER_LAP_SHARE = 0.05
# At this share of that length, no continuity is relied on.
HINGE_BELOW = 2 / 3
# Two M16 bolts in bearing in 2 mm sheet, before any clearance of their holes.
USUAL_SLEEVE_SLIP = 0.2 / KN
# Less is a rounding error of the model: not a short lap, and not a lap at all.
_LAP_TOLERANCE, _BUTT = 1.0, 15.0
_LOOSEST = 1e-4  # a fixity that is as good as a hinge
_ROOM = 0.45  # of a span, for a lap that is lengthened


@dataclass(frozen=True)
class ShortJoint:
    """A lap or sleeve that is too short to be taken as continuous."""

    first: int  # of the two pieces that it joins, among those that are no sleeves
    sleeve: Piece | None
    start: Mm
    middle: Mm
    end: Mm
    needed: Mm  # to each side
    support: Support | None

    @property
    def fixity(self) -> float:
        """The share of a rigid joint's moment that it can be relied on for."""
        reach = min(self.middle - self.start, self.end - self.middle)
        return ramp(reach, HINGE_BELOW * self.needed, self.needed - _LAP_TOLERANCE)

    @property
    def attracts_moment(self) -> bool:
        """Pieces that only share a support's width, and a scarf in a span, are built as hinges."""
        if self.support is None:
            return False
        return self.end - self.start > max(self.support.width or 0.0, _BUTT)


def bounding_lines(line: PurlinLine) -> tuple[tuple[PurlinLine, ...], list[str]]:
    """The lines between which this one behaves, and warnings. It must pass as each.

    A short lap may be as stiff as one of full length, which loads the support, or as loose as a
    hinge, which loads the span. So may a sleeve whose slip is not given be rigid, or slip.
    Sections that lie back to back are checked facing each way.
    """
    short = list(_short_joints(line))
    stiff, loose = (_rejoined(line, short, firm=firm) for firm in (True, False))
    if _slips_unless_told(loose):
        loose = replace(loose, slip=USUAL_SLEEVE_SLIP)
    warnings = [
        _warning(joints, consequence)
        for attracts, consequence in (
            (True, "The line must pass with it firm, and with it loose as far as a hinge."),
            (False, "It is taken as loose, as far as a hinge."),
        )
        if (joints := [joint for joint in short if joint.attracts_moment == attracts])
    ]
    bounds = [stiff, loose, *(map(_turned, (stiff, loose)) if line.opposed else ())]
    return tuple(dict.fromkeys(bounds)), warnings


def _turned(line: PurlinLine) -> PurlinLine:
    """The other one of two that lie back to back."""
    pieces = (
        replace(
            piece,
            section=piece.section.mirrored(),
            cuts=tuple(cut.mirrored(cut.section.mirrored()) for cut in piece.cuts),
        )
        for piece in line.pieces
    )
    return replace(line, pieces=tuple(pieces))


def has_short_joints(line: PurlinLine) -> bool:
    return any(_short_joints(line))


def require_stable(line: PurlinLine) -> None:
    """Raise NotCheckable for a mechanism.

    Lapped pieces form one rigid body. A body stands if it is held at two places: by supports,
    or by hinges to bodies that stand.
    """
    body = list(range(len(line.pieces)))
    ties = ties_of(line)
    for tie in ties:
        kept, merged = (body[piece] for piece in tie.pieces)
        if not tie.hinge and kept != merged:
            body = [kept if b == merged else b for b in body]
    supports = sorted(
        [s.x for s in line.supports] + [x for b in line.beds for x in (b.start, b.end)]
    )
    held: dict[int, list[Mm]] = defaultdict(list)
    for number, piece in zip(body, line.pieces, strict=True):
        first = bisect_left(supports, piece.start - SAME_STATION / 2)
        held[number] += supports[first : bisect_right(supports, piece.end + SAME_STATION / 2)]

    def stands(number: int) -> bool:
        return bool(held[number]) and max(held[number]) - min(held[number]) > 2 * SAME_STATION

    hinges = [tie for tie in ties if tie.hinge]
    for tie in (*hinges, *reversed(hinges), *hinges):  # along the line, back, and along again
        a, b = (body[piece] for piece in tie.pieces)
        for carrier, carried in ((a, b), (b, a)):
            if stands(carrier):
                held[carried].append(tie.x)
    for number, piece in zip(body, line.pieces, strict=True):
        if not stands(number):
            raise NotCheckable(
                f"The line is a mechanism: the piece from x = {piece.start / M:.2f} to "
                f"{piece.end / M:.2f} m is held at fewer than two places.",
                "Add a support, or move or remove a hinge.",
            )


def _short_joints(line: PurlinLine) -> Iterator[ShortJoint]:
    main = [piece for piece in line.pieces if not piece.sleeve]
    sleeves = [piece for piece in line.pieces if piece.sleeve and piece.bolt_spacing is None]
    places = [support.x for support in line.supports]
    for i, (a, b) in enumerate(pairwise(main)):
        sleeve = next((s for s in sleeves if s.start < a.end <= b.start < s.end), None)
        if not sleeve and not b.start < a.end < b.end:
            continue
        low, high = sorted((a.end, b.start))
        first = bisect_left(places, low - SAME_STATION)
        support = (
            line.supports[first] if first < bisect_right(places, high + SAME_STATION) else None
        )
        middle = support.x if support else (low + high) / 2
        start, end = (sleeve.start, sleeve.end) if sleeve else (low, high)
        needed = STEEL_LAP_DEPTHS * a.section.h
        if isinstance(a.material, Timber):
            needed = TIMBER_LAP_SHARE * max(_spans_at(line, middle))
        joint = ShortJoint(i, sleeve, start, middle, end, needed, support)
        if joint.fixity < 1:
            yield joint


def _rejoined(line: PurlinLine, joints: list[ShortJoint], *, firm: bool) -> PurlinLine:
    """The line with each short joint at its full length, and loosened unless it is to be firm."""
    if not joints:
        return line
    main = [piece for piece in line.pieces if not piece.sleeve]
    sleeves = [p for p in line.pieces if p.sleeve and all(p is not j.sleeve for j in joints)]
    loose = []
    for joint in joints:
        i, middle = joint.first, joint.middle
        a, b = main[i : i + 2]
        fixity = 1.0 if firm and joint.attracts_moment else joint.fixity
        reach = min(joint.needed, _ROOM * min(_spans_at(line, middle)))
        start = min(joint.start, max(middle - reach, (a.start + middle) / 2))
        end = max(joint.end, min(middle + reach, (middle + b.end) / 2))
        # Over a support the pieces keep their overlap, on which their bearing depends.
        coupled = fixity > 0 or joint.attracts_moment
        if coupled and not joint.sleeve:
            main[i : i + 2] = replace(a, end=end), replace(b, start=start)
        else:
            main[i : i + 2] = replace(a, end=middle), replace(b, start=middle)
        if coupled and joint.sleeve:
            sleeves.append(replace(joint.sleeve, start=start, end=end))
        if coupled and fixity < 1:
            loose.append(LooseJoint(start, end, _slip(line, joint, a, reach)))
    pieces = tuple(sorted([*main, *sleeves], key=lambda piece: piece.start))
    return replace(line, pieces=pieces, loose_joints=tuple(loose))


def _slip(line: PurlinLine, joint: ShortJoint, piece: Piece, reach: Mm) -> float:
    """The slip that leaves the joint about its share of the moment.

    Couplings at a lever a make a spring of 2 a^2 / slip in a lap, and of a quarter of that in a
    sleeve. The spans beside it turn by about L / (2 E I) under a unit moment.
    """
    assert piece.material
    spring = (0.5 if joint.sleeve else 2.0) * max(reach - line.coupling_inset, SAME_STATION) ** 2
    rigidity = piece.material.e * gross_properties(piece.section).a_zz
    turning = max(_spans_at(line, joint.middle)) / (2 * rigidity)
    return spring * turning * (1 / max(joint.fixity, _LOOSEST) - 1)


def _slips_unless_told(line: PurlinLine) -> bool:
    """Whether a bolted sleeve joins thin pieces. Nested laps were tested as continuous."""
    return not (line.slip or line.slip_given) and any(
        piece.sleeve and piece.bolt_spacing is None and isinstance(piece.section, ColdFormed)
        for piece in line.pieces
    )


def _spans_at(line: PurlinLine, x: Mm) -> list[Mm]:
    return [b.x - a.x for a, b in pairwise(line.supports) if a.x <= x <= b.x] or [line.length]


def _warning(joints: list[ShortJoint], consequence: str) -> str:
    places = ", ".join(f"{j.middle / M:.2f}" for j in joints[:6]) + ", ..." * (len(joints) > 6)
    return (
        f"The lap or sleeve at x = {places} m is too short to give continuity: to each side it "
        f"needs {STEEL_LAP_DEPTHS:g} depths in steel, or {TIMBER_LAP_SHARE:g} of the span in "
        f"timber. {consequence}"
    )
