"""An outline gives back the section from which it was made."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from purlin_engine.sections import rolled
from purlin_engine.sections.centreline import rounded, thicken
from purlin_engine.sections.folded import Flange, WebFold, from_outside
from purlin_engine.sections.recognise import recognise
from purlin_engine.sections.section import ColdFormed, Shape, Solid


@st.composite
def folded(draw):
    shape = draw(st.sampled_from([Shape.Z, Shape.C, Shape.SIGMA]))
    h, t = draw(st.integers(120, 350)), draw(st.sampled_from([1.0, 1.5, 2.0, 3.0]))
    lip = draw(st.sampled_from([0, 18, 25])), math.radians(draw(st.sampled_from([45, 60, 90])))
    top, bottom = (Flange(draw(st.integers(50, 90)), *lip) for _ in range(2))
    fold = WebFold(0.2 * h, 0.12 * h, 20) if shape is Shape.SIGMA else None
    radius = draw(st.sampled_from([0, 2, 4]))
    section = from_outside(shape, h, t, top, bottom, fold=fold, radius=radius, coating=0)
    return section.mirrored() if draw(st.booleans()) else section


def from_the_web(section):
    return np.array(section.points) - section.points[section.flanges[0] + 1]


@given(folded(), st.integers(0, 200), st.booleans())
def test_a_folded_outline_gives_back_its_centreline(section, start, reverse):
    ring = np.roll(np.add(section.outer, (310.0, -45.0)), start, axis=0)[:: -1 if reverse else 1]
    found = recognise(ring.tolist())
    assert (found.shape, found.t, found.radius) == (section.shape, section.t, section.radius)
    assert from_the_web(found) == pytest.approx(from_the_web(section), abs=0.011)


def test_points_along_the_edges_change_nothing():
    ring = np.array(from_outside(Shape.Z, 200, 2, Flange(70, 20), radius=3).outer)
    denser = np.stack([ring, 0.7 * ring + 0.3 * np.roll(ring, -1, axis=0)], axis=1).reshape(-1, 2)
    assert recognise(denser.tolist()) == recognise(ring.tolist())


@pytest.mark.parametrize("radius", [0, 2])
def test_small_ribs_are_left_out_and_return_lips_are_kept(radius):
    top = [(-58, 20), (-70, 20), (-70, 0), (-43, 0), (-35, 4), (-27, 0), (0, 0)]
    web = [(0, 90), (5, 100), (0, 110)]
    path = [*top, *web, *((-y, 200 - z) for y, z in top[::-1])]
    found = recognise(thicken(rounded(path, radius and radius + 0.75), 1.5))
    plain = [(-58, 20), (-70, 20), (-70, 0), (0, 0), (0, 200), (70, 200), (70, 180), (58, 180)]
    assert (found.shape, found.t) == (Shape.Z, 1.5)
    assert np.array(found.points) == pytest.approx(np.array(plain), abs=0.02)


@pytest.mark.parametrize(
    "section",
    [
        rolled.rectangle(200, 100),
        rolled.i_section(200, 100, 5.6, 8.5, 12),
        rolled.i_section(80, 46, 3.8, 5.2, 5),
        rolled.i_section(200, 90, 7.5, 11.3, 7.5, 4.5, 0.14),
        rolled.channel(200, 80, 6, 11, 13),
        rolled.channel(80, 50, 4, 7, 10).mirrored(),
        rolled.zed(160, 70, 8.5, 11, 11, 5.5),
        rolled.angle(100, 50, 6, 9),
        rolled.hollow(120, 60, 4, 4),
        rolled.tube(114.3, 4),
    ],
    ids=lambda section: f"{section.shape} {section.h:.0f}",
)
def test_a_solid_outline_is_named_and_measured(section):
    found = recognise(section.outer, section.holes)
    assert isinstance(found, Solid)
    assert found.shape is section.shape
    assert (found.h, found.b, found.t_web) == pytest.approx(
        (section.h, section.b, section.t_web), abs=0.02
    )
    assert (found.t_flange or 0) == pytest.approx(section.t_flange or 0, rel=0.03)


def test_a_thin_plain_channel_is_cold_formed_and_a_thick_one_rolled():
    assert isinstance(recognise(rolled.channel(150, 60, 3, 3).outer), ColdFormed)
    assert recognise(rolled.channel(150, 60, 8, 8).outer).shape is Shape.U


@pytest.mark.parametrize(
    "ring",
    [
        thicken([(-60, 100), (-30, 100), (-20, 0), (20, 0), (30, 100), (60, 100)], 1.0),
        [(z, y) for y, z in from_outside(Shape.C, 200, 2, Flange(70, 20)).outer],
        [(z, y) for y, z in rolled.i_section(200, 100, 5.6, 8.5).outer],
        [(0, 0), (100, 50), (100, 200), (0, 200)],
    ],
    ids=["top hat", "C on its side", "I on its side", "bevelled timber"],
)
def test_any_other_outline_is_kept_as_it_is(ring):
    found = recognise(ring)
    assert (found.shape, len(found.outer)) == (Shape.OTHER, len(ring))
