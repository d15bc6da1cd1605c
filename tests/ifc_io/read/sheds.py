"""Small roofs, and ways to look at what is read from them."""

import math
from dataclasses import replace

import ifcopenshell

from purlin_ifc.read.model import read_model
from samples import hall, profiles
from samples.model import Model, Style

Z200 = profiles.folded("Z", 200, 70, 20, 2.0)
C200 = profiles.folded("C", 200, 70, 20, 2.0)
TIMBER = profiles.rectangle(200, 100)
RAFTER = profiles.i_beam(300, 150, 7, 11)
SMALL = hall.Hall(bays=(6000.0, 5000.0, 5500.0), rows=3)
UNNAMED = Style(names=False)


class Shed:
    """One slope that rises along y from (0, 0, height), without names unless a style has them."""

    def __init__(self, pitch=10.0, style=UNNAMED, model=None, origin=(0.0, 0.0, 5000.0), turn=0.0):
        self.model = model or Model("Shed", style)
        self.origin, self.pitch, self.turn = origin, math.radians(pitch), math.radians(turn)
        self.normal = self._turned(0.0, -math.sin(self.pitch), math.cos(self.pitch))

    def _turned(self, x, y, z):
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        return x * cos - y * sin, x * sin + y * cos, z

    def at(self, x, s, n=0.0):
        """s up the slope and n above the rafters' top."""
        cos, sin = math.cos(self.pitch), math.sin(self.pitch)
        offset = self._turned(x, s * cos - n * sin, s * sin + n * cos)
        return tuple(a + b for a, b in zip(self.origin, offset, strict=True))

    def bar(self, profile, start, end, name="", entity="IfcBeam", material=None, up=None):
        ends = self.at(*start), self.at(*end)
        return self.model.bar(entity, name, profile, *ends, up or self.normal, material)

    def rafters(self, xs=(0, 5000, 10_000), profile=RAFTER, length=4900.0):
        n = -profile.h / 2
        return [self.bar(profile, (x, 0, n), (x, length, n), "Rafter") for x in xs]

    def purlin(self, s, start=-100, end=10_100, profile=Z200, gap=0.0, up=None, **labels):
        n = gap + profile.h / 2
        ends = self.at(start, s, n), self.at(end, s, n)
        return self.model.purlin(profile, *ends, up or self.normal, **labels)

    def purlins(self, *args, rows=(200, 1700, 3200, 4700), **kwargs):
        return [self.purlin(s, *args, **kwargs) for s in rows]

    def sheets(self, n=200.0, entity="IfcCovering", name="", xs=range(500, 10_000, 1000), **kwargs):
        profile = kwargs.pop("profile", hall.SHEET)
        low, high = kwargs.pop("reach", (0, 4900))
        n += profile.h / 2
        for x in xs:
            self.bar(profile, (x, low, n), (x, high, n), name, entity, **kwargs)

    def read(self, select=None):
        return read(self.model, select)


def plain_shed(**kwargs):
    """Four Z purlins, 1500 apart, over three rafters, 5000 apart."""
    shed = Shed(**kwargs)
    shed.rafters()
    shed.purlins()
    return shed


def read(model, select=None):
    file = ifcopenshell.file.from_string(model) if isinstance(model, str) else model.file()
    return read_model(file, select)


def read_hall(style=None, **changes):
    model = hall.build(replace(SMALL, **changes), style)
    return model, read(model)


def ids(reading):
    return sorted(member.step_id for member in reading.members)


def line_of(reading, step_id):
    (line,) = (line for line in reading.lines if step_id in {m.step_id for m in line.members})
    return line


def spans(reading):
    return {line.purlin.spans for line in reading.lines}


def widths(reading, step_ids):
    return [line_of(reading, step_id).purlin.tributary_width for step_id in step_ids]
