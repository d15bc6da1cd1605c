"""Whether the joints of a line give continuity, and whether the line stands at all."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from purlin_engine.beam.mesh import SAME_STATION, ties_of
from purlin_engine.errors import NotCheckable
from purlin_engine.line import Piece, PurlinLine
from purlin_engine.materials import Timber
from purlin_engine.units import M, Mm

# A steel lap or sleeve gives continuity if it reaches this many depths to each side of the
# support (AISI S100, I6.2.1). Shorter ones were not tested as continuous.
STEEL_LAP_DEPTHS = 1.5
# Seitz couples timber at a tenth of the span. At half of that, the coupling force is twice his
# and slip begins to rule the moments.
TIMBER_LAP_SHARE = 0.05
# Less is a rounding error of the model, not a short lap.
_LAP_TOLERANCE = 1.0


def without_short_laps(line: PurlinLine) -> tuple[PurlinLine, list[str]]:
    """The line with a hinge in place of each lap or sleeve that is too short, and warnings."""
    main = [piece for piece in line.pieces if not piece.sleeve]
    sleeves, hinges = [], []
    for i in range(len(main) - 1):
        a, b = main[i], main[i + 1]
        if b.start < a.end < b.end:
            middle = _middle(line, b.start, a.end)
            if _too_short(line, a, middle, b.start, a.end):
                main[i], main[i + 1] = replace(a, end=middle), replace(b, start=middle)
                hinges.append(middle)
    for sleeve in (piece for piece in line.pieces if piece.sleeve):
        pairs = [
            i
            for i, (a, b) in enumerate(pairwise(main))
            if sleeve.start < a.end <= b.start < sleeve.end
        ]
        if pairs and sleeve.bolt_spacing is None:
            a, b = main[pairs[0]], main[pairs[0] + 1]
            middle = _middle(line, a.end, b.start)
            if _too_short(line, a, middle, sleeve.start, sleeve.end):
                main[pairs[0] : pairs[0] + 2] = replace(a, end=middle), replace(b, start=middle)
                hinges.append(middle)
                continue
        sleeves.append(sleeve)
    if not hinges:
        return line, []
    places = ", ".join(f"{x / M:.2f}" for x in sorted(hinges)[:6]) + ", ..." * (len(hinges) > 6)
    warning = (
        f"The lap or sleeve at x = {places} m is too short to give continuity, and is taken as a "
        f"hinge. To each side it needs {STEEL_LAP_DEPTHS:g} depths in steel, or "
        f"{TIMBER_LAP_SHARE:g} of the span in timber."
    )
    pieces = tuple(sorted([*main, *sleeves], key=lambda piece: piece.start))
    return replace(line, pieces=pieces), [warning]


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
    supports = [s.x for s in line.supports] + [x for b in line.beds for x in (b.start, b.end)]
    held: dict[int, list[Mm]] = defaultdict(list)
    for number, piece in zip(body, line.pieces, strict=True):
        reach = piece.start - SAME_STATION / 2, piece.end + SAME_STATION / 2
        held[number] += [x for x in supports if reach[0] <= x <= reach[1]]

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


def _middle(line: PurlinLine, start: Mm, end: Mm) -> Mm:
    """The support under a joint, or else the joint's middle."""
    under = (s.x for s in line.supports if start - SAME_STATION <= s.x <= end + SAME_STATION)
    return next(under, (start + end) / 2)


def _too_short(line: PurlinLine, piece: Piece, middle: Mm, start: Mm, end: Mm) -> bool:
    needed = STEEL_LAP_DEPTHS * piece.section.h
    if isinstance(piece.material, Timber):
        beside = (b.x - a.x for a, b in pairwise(line.supports) if a.x <= middle <= b.x)
        needed = TIMBER_LAP_SHARE * max(beside, default=line.length)
    return min(middle - start, end - middle) < needed - _LAP_TOLERANCE
