"""Pictures of a purlin line in its roof, drawn from the axes that the reader found.

A hall can have thousands of failing lines, so a picture takes only the bars near its line, and has
a palette of four colours.
"""

import io
from collections.abc import Iterable
from functools import cached_property

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from purlin_engine.units import Array, Mm
from purlin_ifc.read.records import Line, Member, Reading
from purlin_ifc.write.camera import Camera, framing

WIDTH, HEIGHT = 640, 400

_PAPER, _FRAME, _INK, _LINE = range(4)  # indices into the palette
_GREYS = bytes.fromhex("FFFFFF BFC4CC 3A4250")
_REACH: Mm = 8000.0  # in plan, around the line: several purlins and a bay
_NEAREST: Mm = 500.0  # bars are cut off this far ahead of the eye, where perspective ends
_FILL = 0.8  # the share of the picture that the line spans


class Scene:
    """The bars of one model, indexed in plan."""

    def __init__(self, reading: Reading) -> None:
        purlins = _axes(reading.members)
        self._bars = np.concatenate([reading.frame.reshape(-1, 2, 3), purlins])
        self._first_purlin = len(self._bars) - len(purlins)
        self._index = shapely.STRtree(shapely.linestrings(self._bars[:, :, :2]))
        self._roof = next(axes for axes in (purlins, self._bars, np.zeros((1, 2, 3))) if len(axes))
        self._centre = self._roof.mean(axis=(0, 1))
        self._font = ImageFont.load_default()

    def view(self, line: Line, colour: str, caption: str) -> tuple[Camera, bytes]:
        """A camera on the line, and a PNG from its eye. `colour` is RRGGBB, `caption` ASCII.

        A line without a place, which has no body, gets a view of the whole roof.
        """
        axes = _axes(line.members)
        camera, image = self._draw(axes, marked=True) if len(axes) else self._overview
        image = image.copy()
        image.putpalette(_GREYS + bytes.fromhex(colour))
        pen = ImageDraw.Draw(image)
        pen.rectangle((0, 0, WIDTH, 22), fill=_PAPER)
        pen.text((8, 5), caption, fill=_INK, font=self._font)
        png = io.BytesIO()
        image.save(png, "PNG", compress_level=1)
        return camera, png.getvalue()

    @cached_property
    def _overview(self) -> tuple[Camera, Image.Image]:
        return self._draw(self._roof, marked=False)

    def _draw(self, axes: Array, marked: bool) -> tuple[Camera, Image.Image]:
        camera = framing(axes, self._centre)
        plan = shapely.multipoints(axes[:, :, :2].reshape(-1, 2)).convex_hull
        near = np.sort(self._index.query(plan, "dwithin", _REACH))
        zoom = _zoom(camera, axes)
        image = Image.new("P", (WIDTH, HEIGHT), _PAPER)
        pen = ImageDraw.Draw(image)
        layers = [
            (self._bars[near[near < self._first_purlin]], _FRAME, 2),
            (self._bars[near[near >= self._first_purlin]], _INK, 1),
        ]
        if marked:
            layers += [(axes, _INK, 9), (axes, _LINE, 7)]
        for bars, colour, width in layers:
            for ends in _pixels(camera, bars, zoom):
                pen.line(ends, colour, width)
        return camera, image


def _axes(members: Iterable[Member]) -> Array:
    return np.array([(m.start, m.end) for m in members if m.start and m.end]).reshape(-1, 2, 3)


def _zoom(camera: Camera, axes: Array) -> float:
    """The focal length in pixels. The camera's own angle would leave a slender line small."""
    seen = camera.seen(axes.reshape(-1, 3))
    across, upwards = np.abs(seen[:, :2] / seen[:, 2:]).max(axis=0)
    least = 0.5 * camera.radius / seen[:, 2].mean()
    return float(_FILL / 2 / max(across / WIDTH, upwards / HEIGHT, least / HEIGHT))


def _pixels(camera: Camera, bars: Array, zoom: float) -> list[list[float]]:
    """x0, y0, x1, y1 of the part of each bar that lies ahead of the eye."""
    seen = camera.seen(bars)
    seen = seen[(seen[:, :, 2] > _NEAREST).any(axis=1)]
    behind = seen[:, :, 2] < _NEAREST
    ends, others = seen[behind], seen[:, ::-1][behind]
    seen[behind] += (others - ends) * (_NEAREST - ends[:, 2:]) / (others - ends)[:, 2:]
    pixels = seen[:, :, :2] / seen[:, :, 2:] * (zoom, -zoom) + (WIDTH / 2, HEIGHT / 2)
    rows: list[list[float]] = pixels.reshape(-1, 4).tolist()
    return rows
