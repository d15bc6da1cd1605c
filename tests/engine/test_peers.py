"""A check that stands for several wind zones says only what the check of each one does."""

from dataclasses import replace
from functools import partial

import pytest

from purlin_engine.checks.run import check_line
from purlin_engine.line import Catchment, Piece, PurlinLine, Support
from purlin_engine.loads.actions import Actions
from purlin_engine.loads.build import build_loading
from purlin_engine.materials import Steel
from purlin_engine.options import Method, Options
from purlin_engine.peers import Peers, heaviest
from purlin_engine.results import Status
from purlin_engine.sections.catalogue import find_section
from purlin_engine.sheeting import Fastening, Sheeting, SheetingKind

LINE = PurlinLine(
    (Piece(0, 9500, find_section("Z 200x70x20x2.0"), Steel("S350GD", 350)),),
    tuple(Support(x, cleat=True) for x in (0.0, 4500.0, 9500.0)),
    (Catchment(1500, 0.0),),
    sheeting=Sheeting(SheetingKind.TRAPEZOIDAL, 0.75, 40, Fastening.EVERY_TROUGH, roof_width=1e4),
)


def zones(*suctions):
    return [
        partial(build_loading, actions=Actions(roofing=0.15e-3, snow=0.9e-3, wind_up=1e-3 * each))
        for each in suctions
    ]


@pytest.mark.parametrize("method", [Method.EUROCODE, Method.SECOND_ORDER])
def test_where_the_snow_governs_one_check_gives_the_utilisation_of_each(method):
    loadings_for, options = zones(0.4, 0.5, 0.6), Options(method)
    shared = Peers(loadings_for, options).passing(LINE)
    for loading_for in loadings_for:
        own = check_line(LINE, loading_for(LINE), options)
        assert own.status is Status.PASS
        assert shared.utilisation == pytest.approx(own.utilisation, rel=1e-5)


@pytest.mark.parametrize(("suction", "status"), [(2.1, Status.PASS), (3.0, Status.FAIL)])
def test_where_the_wind_of_one_zone_governs_it_stands_for_none(suction, status):
    loadings_for = zones(0.4, suction)
    worst = check_line(LINE, loadings_for[1](LINE), Options())
    assert (worst.status, "W_up" in worst.governing.combination) == (status, True)
    assert Peers(loadings_for, Options()).passing(LINE) is None


def test_where_deflection_governs_it_stands_for_none():
    options = Options(deflection_ratio=560)
    own = check_line(LINE, zones(0.4)[0](LINE), options)
    assert (own.status, own.governing.name) == (Status.PASS, "deflection")
    assert Peers(zones(0.4, 0.5), options).passing(LINE) is None


def test_a_load_that_is_missing_in_one_zone_stops_the_pass():
    first, second = zones(0.4, 0.5)

    def incomplete(line):
        return replace(second(line), refusals=("A drift is unknown.",))

    assert Peers([first, incomplete], Options()).passing(LINE) is None


def test_zones_that_differ_in_suction_alone_share_their_heaviest_combination():
    one, other = (heaviest(loading_for(LINE)) for loading_for in zones(0.4, 3.0))
    assert one == other
    assert one[0] == "1.35 G + 1.5 S"
