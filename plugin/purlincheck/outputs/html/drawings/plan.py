"""The plan of each roof. A verdict shows in a line's colour, width, pattern and label."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from purlin_engine.units import Array, M, Mm
from purlincheck.outputs.html.drawings.roofs import PlacedLine, RoofView, roofs_of
from purlincheck.outputs.html.drawings.svg import WIDTH, Drawing, arrow, px
from purlincheck.outputs.html.drawings.tags import draw_tags
from purlincheck.outputs.html.groups import Group
from purlincheck.outputs.html.typeset import band_class, number
from purlincheck.outputs.wording import verdict_text
from purlincheck.text import counted, names_text

TALLEST = 560.0
LEAST_SIZE: Mm = 2000.0  # a smaller roof is not enlarged to fill the page
SHORTEST = 8.0  # px: a member that stands upright is drawn this long
BORDER = 30.0
FOOT = 66.0  # for the scale and the axes
ROW = 27.0  # px between rows at which signs have their full size; they shrink in a denser plan
SMALLEST_SIGN = 0.03
DENSE = 0.3  # signs under this size cannot be read until the plan is enlarged
LINKED_LINES = 1000  # in a roof with more, equal lines are one link and have no labels
MOST_MARKS = 12_000  # more supports or bars than this would only grey the plan


@dataclass(frozen=True)
class Plan:
    svg: Markup
    caption: str


class _Page:
    """From a roof's plan coordinates to pixels."""

    def __init__(self, roof: RoofView) -> None:
        points = np.concatenate([roof.ends, roof.frame]).reshape(-1, 2)
        self.low, size = points.min(axis=0), np.ptp(points, axis=0)
        self.scale = float(((WIDTH - 2 * BORDER, TALLEST) / np.maximum(size, LEAST_SIZE)).min())
        self.corner = np.array([(WIDTH - size[0] * self.scale) / 2, BORDER])
        self.height = float(size[1]) * self.scale + BORDER + FOOT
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
    short = np.ptp(ends, axis=1).max(axis=1) < SHORTEST * page.sign
    ends[short, :, 0] += np.array([-0.5, 0.5]) * SHORTEST * page.sign
    drawing.open("g", style=f"--size:{page.sign:.3f}px")
    if len(roof.frame) <= MOST_MARKS:
        drawing.path("frame", _segments(page(roof.frame).round(1)))
    supports, beds = _bearings(roof, ends)
    drawing.path("wall", beds)
    singly = len(roof.placed) <= LINKED_LINES
    links: dict[object, list[int]] = defaultdict(list)
    for i, each in enumerate(roof.placed):
        links[each.line if singly else each.group].append(i)
    for own in reversed(links.values()):  # the worst on top
        _link(drawing, [roof.placed[i] for i in own], ends[own])
    drawing.path("post", supports)
    drawing.path("post-core", supports)
    if singly:
        draw_tags(drawing, [each.line.record for each in roof.placed], ends, page.sign)
    drawing.close("g")
    _scale_bar(drawing, page)
    _compass(drawing, roof, page)
    return drawing.svg(
        "plan dense" if page.sign < DENSE else "plan", "Roof plan", WIDTH, page.height, role="group"
    )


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


def _bearings(roof: RoofView, ends: Array) -> tuple[str, str]:
    """The paths of a dot at each support, and of the stretches that lie on a wall."""
    supports: list[tuple[int, float]] = []
    beds: list[tuple[int, float]] = []
    for i, each in enumerate(roof.placed):
        if line := each.line.source.purlin:
            length = line.length
            supports += [(i, support.x / length) for support in line.supports]
            beds += [(i, x / length) for bed in line.beds for x in (bed.start, bed.end)]

    def points(places: list[tuple[int, float]]) -> Array:
        index, share = np.array(places).reshape(-1, 2).T
        own = ends[index.astype(int)]
        return np.asarray(own[:, 0] + share[:, None] * (own[:, 1] - own[:, 0]))

    dots = points(supports).round(2).tolist() if len(supports) <= MOST_MARKS else []
    return "".join(f"M{x:g} {y:g}h0" for x, y in dots), _segments(points(beds))


def _scale_bar(drawing: Drawing, page: _Page) -> None:
    room = 140 / page.scale
    decade = 10 ** math.floor(math.log10(room))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= room)
    y, width = page.height - 14, length * page.scale
    drawing.path("thin", f"M{BORDER} {px(y - 5)}v5h{px(width)}v-5")
    drawing.text("soft start", BORDER + width + 8, y - 2, f"{number(length / M)} m")


def _compass(drawing: Drawing, roof: RoofView, page: _Page) -> None:
    """The model's x and y axes, which show how the plan was turned."""
    origin = np.array([WIDTH - 44, page.height - 25])
    for name, direction in zip("xy", roof.axes, strict=False):
        drawing.path("thin", arrow(origin.tolist(), (origin + 12 * direction).tolist(), 4))
        x, y = origin + 19 * direction
        drawing.text("soft", x, y, name)
