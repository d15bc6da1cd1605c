"""The plan of each roof. A verdict shows in a line's colour, width, pattern and label."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from purlin_engine.results import Status
from purlin_engine.units import Array, M
from purlincheck.outputs.html.drawings.roofs import PlacedLine, RoofView, roofs_of
from purlincheck.outputs.html.drawings.svg import LETTER, WIDTH, Drawing, arrow, px
from purlincheck.outputs.html.groups import Group
from purlincheck.outputs.html.typeset import band_class, number
from purlincheck.outputs.wording import verdict_text
from purlincheck.text import counted, names_text, utilisation_text

TALLEST = 560.0
BORDER = 24.0
FOOT = 44.0  # for the scale and the axes
ROW = 27.0  # px between rows at which signs have their full size; they shrink in a denser plan
SMALLEST_SIGN = 0.03
LINKED_LINES = 1000  # in a roof with more, equal lines are one link and have no labels
MOST_MARKS = 12_000  # more supports or bars than this would only grey the plan

_SIGNS = {Status.PASS: "", Status.FAIL: "✕ ", Status.NOT_CHECKED: "? "}


@dataclass(frozen=True)
class Plan:
    svg: Markup
    caption: str


class _Page:
    """From a roof's plan coordinates to pixels."""

    def __init__(self, roof: RoofView) -> None:
        points = np.concatenate([roof.ends, roof.frame]).reshape(-1, 2)
        self.low, size = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1.0)
        self.scale = float(min((WIDTH - 2 * BORDER) / size[0], TALLEST / size[1]))
        self.corner = np.array([(WIDTH - size[0] * self.scale) / 2, BORDER])
        self.height = float(size[1]) * self.scale + BORDER + FOOT + 12
        self.sign = min(max(roof.spacing * self.scale / ROW, SMALLEST_SIGN), 1.0)

    def __call__(self, points: Array) -> Array:
        return np.asarray((points - self.low) * self.scale + self.corner)


def draw_plans(groups: Sequence[Group], frame: Array) -> list[Plan]:
    return [Plan(_draw(roof), _caption(roof)) for roof in roofs_of(groups, frame)]


def _caption(roof: RoofView) -> str:
    length, width = (number(round(size / M, 1)) for size in (roof.high - roof.low).tolist())
    levels = " to ".join(dict.fromkeys(number(round(z / M, 1)) for z in roof.levels))
    return (
        f"{counted(len(roof.placed), 'line')} over {length} × {width} m, at a level of {levels} m"
    )


def _draw(roof: RoofView) -> Markup:
    drawing, page = Drawing(), _Page(roof)
    ends = page(roof.ends)
    drawing.open("g", style=f"--u:{page.sign:.3f}px")
    if len(roof.frame) <= MOST_MARKS:
        drawing.path("frame", _segments(page(roof.frame).round(1)))
    singly = len(roof.placed) <= LINKED_LINES
    links: dict[object, list[int]] = defaultdict(list)
    for i, each in enumerate(roof.placed):
        links[each.line if singly else each.group].append(i)
    for own in reversed(links.values()):  # the worst on top
        _link(drawing, [roof.placed[i] for i in own], ends[own])
    _supports(drawing, roof, ends)
    if singly:
        _labels(drawing, roof, ends, page.sign)
    drawing.close("g")
    _scale_bar(drawing, page)
    _compass(drawing, roof, page)
    return drawing.svg("plan", "Roof plan", WIDTH, page.height, role="group")


def _link(drawing: Drawing, placed: Sequence[PlacedLine], ends: Array) -> None:
    group, record = placed[0].group, placed[0].line.record
    ids = names_text((each.line.record.id for each in placed), most=4)
    names = names_text(member.name for each in placed[:2] for member in each.line.source.members)
    title = f"{ids}: {verdict_text(record)}. {names}"
    drawing.open("a", title, href=f"#{group.id}", **{"class": band_class(record)})
    data = _segments(ends)
    for style in ("reach", "casing", "core"):
        drawing.path(style, data)
    drawing.close("a")


def _segments(ends: Array) -> str:
    """Each once. Two decimals, since the plan can be enlarged."""
    rows = ends.reshape(-1, 4).round(2).tolist()
    return "".join(dict.fromkeys(f"M{a:g} {b:g} {c:g} {d:g}" for a, b, c, d in rows))


def _supports(drawing: Drawing, roof: RoofView, ends: Array) -> None:
    """A dot at each support, and a band beside the line where it lies on a wall."""
    supports: list[tuple[int, float]] = []
    beds: list[tuple[int, float]] = []
    for i, each in enumerate(roof.placed):
        if line := each.line.source.purlin:
            length = line.length
            supports += [(i, support.x / length) for support in line.supports]
            beds += [(i, x / length) for bed in line.beds for x in (bed.start, bed.end)]

    def points(places: list[tuple[int, float]]) -> Array:
        own, share = ends[[i for i, _ in places]], np.array([s for _, s in places])[:, None]
        return np.asarray(own[:, 0] + share * (own[:, 1] - own[:, 0]))

    if beds:
        drawing.path("wall", _segments(points(beds)))
        drawing.parts.insert(1, drawing.parts.pop())  # beneath the lines
    if 0 < len(supports) <= MOST_MARKS:
        dots = "".join(f"M{x:g} {y:g}h0" for x, y in points(supports).round(2).tolist())
        drawing.path("post", dots)
        drawing.path("post-core", dots)


def _labels(drawing: Drawing, roof: RoofView, ends: Array, sign: float) -> None:
    """Above each line, at the first of a few places where no worse line has its label."""
    taken: set[tuple[int, int]] = set()
    cell = 11.0 * sign
    for each, (start, end) in zip(roof.placed, ends.tolist(), strict=True):
        record = each.line.record
        amount = "" if record.utilisation is None else f" · {utilisation_text(record.utilisation)}"
        text = f"{_SIGNS[record.status]}{record.id}{amount}"
        (x0, y0), (x1, y1) = sorted([start, end])
        angle, half = math.atan2(y1 - y0, x1 - x0), len(text) * LETTER * sign / 2
        cos, sin = math.cos(angle), math.sin(angle)
        for share in (0.5, 0.25, 0.75):
            x = x0 + share * (x1 - x0) + 13 * sign * sin
            y = y0 + share * (y1 - y0) - 13 * sign * cos
            steps = (half * i / 4 for i in range(-4, 5))
            cells = {(round((x + s * cos) / cell), round((y + s * sin) / cell)) for s in steps}
            if taken.isdisjoint(cells):
                taken |= cells
                turn = f"rotate({math.degrees(angle):.1f} {px(x)} {px(y)})"
                turned = {"transform": turn} if abs(sin) > 0.01 else {}
                drawing.text(f"tag {record.status.value}", x, y, text, **turned)
                break


def _scale_bar(drawing: Drawing, page: _Page) -> None:
    room = 140 / page.scale
    decade = 10 ** math.floor(math.log10(room))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= room)
    y, width = page.height - 14, length * page.scale
    drawing.path("thin", f"M{BORDER} {px(y - 5)}v5h{px(width)}v-5")
    drawing.text("soft start", BORDER + width + 8, y - 2, f"{number(length / M)} m")


def _compass(drawing: Drawing, roof: RoofView, page: _Page) -> None:
    """The model's x and y axes, which show how the plan was turned."""
    origin = np.array([WIDTH - 56, page.height - 16 - 14 * abs(math.sin(roof.angle))])
    for name, direction in zip("xy", roof.axes, strict=False):
        drawing.path("thin", arrow(origin.tolist(), (origin + 18 * direction).tolist(), 4))
        drawing.text("soft", *(origin + 25 * direction).tolist(), name)
