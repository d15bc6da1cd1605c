"""What a check shares with earlier ones, or leaves out, changes none of its results."""

from dataclasses import replace

import pytest

from purlin_engine.beam import mesh
from purlin_engine.beam.model import PLANE
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks import deflection
from purlin_engine.checks.run import check_line, fails
from purlin_engine.checks.subject import Subject
from purlin_engine.line import Bed, Catchment, Piece, PurlinLine, RodsHold, Support
from purlin_engine.loads.actions import Actions
from purlin_engine.loads.build import build_loading
from purlin_engine.loads.cases import Limit
from purlin_engine.materials import Steel
from purlin_engine.options import Options
from purlin_engine.results import Status
from purlin_engine.sections.catalogue import find_section
from purlin_engine.sheeting import Fastening, Sheeting, SheetingKind
from purlin_engine.sizing import with_section

Z, STEEL = find_section("Z 200x70x20x2.0"), Steel("S350GD", 350)
SHEET = Sheeting(SheetingKind.TRAPEZOIDAL, 0.75, 40, Fastening.EVERY_TROUGH, roof_width=10_000)
LINE = PurlinLine(
    (Piece(0, 5700, Z, STEEL), Piece(4500, 11_700, Z, STEEL)),
    tuple(Support(x, cleat=True) for x in (100.0, 5100.0, 11_600.0)),
    (Catchment(1500, 0.1),),
    tilt=0.1,
    sheeting=SHEET,
    sag_rods=(8000.0,),
)
ACTIONS = Actions(roofing=0.15e-3, snow=1e-3, wind_up=0.8e-3)
NEIGHBOURS = {
    "section": with_section(LINE, find_section("Z 180x70x20x1.5")),
    "rods": replace(LINE, sag_rods=(2500.0,)),
    "rods that only pull": replace(LINE, rods_hold=next(h for h in RodsHold if h)),
    "bare": replace(LINE, bare=((6000.0, 7500.0),)),
    "bed": replace(LINE, beds=(Bed(0.0, 2000.0),)),
    "inset": replace(LINE, coupling_inset=50.0),
    "slip": replace(LINE, slip=2e-4, slip_given=True),
    "sheet": replace(LINE, sheeting=replace(SHEET, thickness=0.5)),
    "width": replace(LINE, catchments=(Catchment(1900, 0.1),)),
}


def checked(line):
    return check_line(line, build_loading(line, ACTIONS), Options())


def utilisations(result):
    assert result.checks
    return {check.name: check.utilisation for check in result.checks}


@pytest.mark.parametrize("name", NEIGHBOURS)
def test_a_line_does_not_inherit_the_mesh_of_its_neighbour(name):
    mesh._original.cache_clear()
    first = utilisations(checked(NEIGHBOURS[name]))
    mesh._original.cache_clear()
    assert utilisations(checked(LINE)) != first
    assert utilisations(checked(NEIGHBOURS[name])) == first


def test_plane_bending_of_a_combination_is_the_sum_of_that_of_its_cases():
    subject = Subject(LINE, build_loading(LINE, ACTIONS), Options())
    combined = subject.combined(Limit.STRENGTH)
    direct = first_order(subject.beam(PLANE), combined.loads)
    summed = subject.in_plane.combined(combined.factors)
    assert summed.m_y == pytest.approx(direct.m_y, abs=1.0)  # of some 1e7 Nmm
    assert summed.node_forces == pytest.approx(direct.node_forces, abs=1e-3)


@pytest.mark.parametrize("overhang", [100.0, 300.0])
def test_the_analysis_of_a_stub_under_its_own_load_would_change_nothing(overhang, monkeypatch):
    supports = tuple(Support(overhang + x, cleat=True) for x in (0.0, 6000.0))
    line = replace(LINE, pieces=(Piece(0, 6000 + 2 * overhang, Z, STEEL),), supports=supports)
    line = replace(line, sag_rods=())
    without = utilisations(checked(line))["deflection"]
    monkeypatch.setattr(deflection, "_STUB", 0.0)
    assert utilisations(checked(line))["deflection"] == without


@pytest.mark.parametrize("snow", [0.6e-3, 0.85e-3, 0.9e-3, 0.95e-3, 1.0e-3, 2.0e-3])
def test_a_hasty_check_finds_a_failure_just_where_the_full_one_does(snow):
    line = replace(LINE, sag_rods=())
    loading = build_loading(line, replace(ACTIONS, snow=snow))
    failing = check_line(line, loading, Options()).status is Status.FAIL
    assert fails(line, loading, Options()) == failing
