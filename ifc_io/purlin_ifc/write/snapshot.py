"""Pictures of a purlin line in its roof, drawn from the axes that the reader found.

A hall can have thousands of failing lines, so a picture takes only the bars near its line, and has
a palette of four colours.
"""

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from purlin_engine.units import Array, Mm
from purlin_ifc.read.records import Line, Reading, Vector
from purlin_ifc.write.camera import Camera, Cut, framing, roof_normal

Layer: TypeAlias = tuple[Array, int, int]  # axes, their colour, and their width in pixels

WIDTH, HEIGHT = 512, 320

_PAPER, _FRAME, _INK, _LINE = range(4)  # indices into the palette
_GREYS = bytes.fromhex("FFFFFF A8AFBA 20262F")
_REACH: Mm = 8000.0  # in plan, around the line: several purlins and a bay
_INSET: Mm = 1.0  # bars are cut this far inside the view, so that none reaches the eye itself
_NEIGHBOURS = 2.2  # tributary widths; an eaves purlin's neighbour is two away
_CLEARANCE: Mm = 2.0  # of the cut over the purlin, which would flicker in the same plane
_STUB = 0.04  # of the line's length
_FILL = 0.8  # the share of the picture that the line spans


@dataclass(frozen=True, eq=False)
class View:
    camera: Camera
    cut: Cut | None
    png: bytes  # seen from the camera's eye


class Scene:
    """The bars of one model, indexed in plan."""

    def __init__(self, reading: Reading) -> None:
        self._purlins = _Bars(np.array([a for line in reading.lines for a in _axes(line)]))
        self._frame = _Bars(reading.frame)
        self._font = ImageFont.load_default_imagefont()

    def view(self, line: Line, colour: str, caption: str) -> View:
        """`colour` is RRGGBB, and `caption` ASCII. A line with no body gets the whole roof."""
        axes = np.array(_axes(line))
        if len(axes):
            cut = self._cut(line, axes)
            camera = framing(axes, cut.normal if cut else np.zeros(3))
            image = _picture(camera, axes, self._layers(line, axes))
        else:
            cut, camera, image = None, self._overview[0], self._overview[1].copy()
        pen = ImageDraw.Draw(image)
        pen.rectangle((0, 0, WIDTH, 22), fill=_PAPER)
        pen.text((8, 5), caption, fill=_INK, font=self._font)
        return View(camera, cut, _png(image, _GREYS + bytes.fromhex(colour)))

    @cached_property
    def _overview(self) -> tuple[Camera, Image.Image]:
        roof = next(
            a for a in (self._purlins.axes, self._frame.axes, np.zeros((1, 2, 3))) if len(a)
        )
        camera = framing(roof, np.zeros(3))
        return camera, _picture(camera, roof, [(self._frame.axes, _FRAME, 1), (roof, _INK, 1)])

    def _cut(self, line: Line, axes: Array) -> Cut | None:
        """Parallel to the roof, just above the line."""
        if line.purlin is None:
            return None
        reach = _NEIGHBOURS * line.purlin.tributary_width
        neighbours = self._purlins.near(axes[:1], reach).mean(axis=1)
        normal = roof_normal(axes[0], line.purlin.pitch, neighbours)
        depth = max(piece.section.h for piece in line.purlin.pieces)
        points = axes.reshape(-1, 3)
        return Cut(points[(points @ normal).argmax()] + (depth / 2 + _CLEARANCE) * normal, normal)

    def _layers(self, line: Line, axes: Array) -> list[Layer]:
        return [
            (self._frame.near(axes, _REACH), _FRAME, 1),
            (self._purlins.near(axes, _REACH), _INK, 1),
            (_props(line), _INK, 3),
            (axes, _INK, 7),
            (axes, _LINE, 5),
        ]


class _Bars:
    def __init__(self, axes: Array) -> None:
        self.axes = axes.reshape(-1, 2, 3)
        plan = self.axes[:, :, :2] + ((0, 0), (1e-3, 0))  # Shapely overlooks a column, of no length
        self._index = shapely.STRtree(shapely.linestrings(plan))

    def near(self, axes: Array, reach: Mm) -> Array:
        """Those that come within reach of these axes, in plan."""
        track = shapely.linestrings(axes[:, :, :2].reshape(-1, 2))
        near: Array = self.axes[self._index.query(track, "dwithin", reach)]
        return near


def _axes(line: Line) -> list[tuple[Vector, Vector]]:
    """One axis from end to end of a straight line, or else that of each member with a body."""
    axes = [(member.start, member.end) for member in line.members if member.start and member.end]
    if line.axis is None or not axes:
        return axes
    ends = [end for axis in axes for end in axis]
    along = np.array(ends) @ line.axis
    return [(ends[along.argmin()], ends[along.argmax()])]


def _props(line: Line) -> Array:
    """A stub under each support, since a wall or a slab has no axis to draw."""
    if not (line.purlin and line.origin and line.axis):
        return np.zeros((0, 2, 3))
    points = np.outer([support.x for support in line.purlin.supports], line.axis) + line.origin
    return np.stack([points, points - (0, 0, _STUB * line.purlin.length)], axis=1)


def _picture(camera: Camera, subject: Array, layers: list[Layer]) -> Image.Image:
    image = Image.new("P", (WIDTH, HEIGHT), _PAPER)
    pen = ImageDraw.Draw(image)
    strokes = [(colour, width) for bars, colour, width in layers for _ in range(len(bars))]
    bars = np.concatenate([bars for bars, _, _ in layers])
    for index, ends in _pixels(camera, bars, _zoom(camera, subject)):
        pen.line(ends, *strokes[index])
    return image


def _zoom(camera: Camera, axes: Array) -> float:
    """The focal length in pixels. The camera's own angle would leave a slender line small."""
    seen = camera.seen(axes.reshape(-1, 3))
    across, upwards = np.abs(seen[:, :2] / seen[:, 2:]).max(axis=0)
    least = 0.5 * camera.radius / seen[:, 2].mean()
    return float(_FILL / 2 / max(across / WIDTH, upwards / HEIGHT, least / HEIGHT))


def _pixels(camera: Camera, bars: Array, zoom: float) -> Iterator[tuple[int, list[float]]]:
    """The index and x0, y0, x1, y1 of each bar's part in the picture, after Liang and Barsky."""
    x, y = WIDTH / 2 / zoom, HEIGHT / 2 / zoom
    seen = camera.seen(bars)
    inside = seen @ np.array([(1, -1, 0, 0), (0, 0, 1, -1), (x, x, y, y)]) - _INSET
    start, end = inside[:, 0], inside[:, 1]
    crossing = start / np.where(start == end, _INSET, start - end)
    first = np.where(start < 0, crossing, 0).max(axis=1, keepdims=True)
    last = np.where(end < 0, crossing, 1).min(axis=1, keepdims=True)
    shares = np.stack([first, last], axis=1)
    shown = np.flatnonzero(first < last)
    seen = (seen[:, :1] + shares * (seen[:, 1:] - seen[:, :1]))[shown]
    pixels = seen[:, :, :2] / seen[:, :, 2:] * (zoom, -zoom) + (WIDTH / 2, HEIGHT / 2)
    return zip(shown.tolist(), pixels.reshape(-1, 4).tolist(), strict=True)


def _png(image: Image.Image, palette: bytes) -> bytes:
    """Two bits a pixel, unfiltered. Pillow's encoder tries filters, at thrice the time."""
    rows = np.zeros((HEIGHT, 1 + WIDTH // 4), np.uint8)  # each starts with its filter: none
    rows[:, 1:] = np.frombuffer(image.tobytes("raw", "P;2"), np.uint8).reshape(HEIGHT, -1)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", WIDTH, HEIGHT, 2, 3, 0, 0, 0),
        b"PLTE" + palette,
        b"IDAT" + zlib.compress(rows.tobytes(), 1),
        b"IEND",
    )
    framed = ((len(c) - 4).to_bytes(4) + c + zlib.crc32(c).to_bytes(4) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
