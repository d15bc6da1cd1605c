"""The layers of a plan, the cut across the roof, and the page of `list`."""

import numpy as np
import pytest

from purlincheck.cli import main
from purlincheck.pipeline import run_check
from tests.ifc_io.read import houses
from tests.ifc_io.read.sheds import plain_shed
from tests.plugin.report.pages import AWKWARD, parsed, points, report_of, site_run, texts, words


@pytest.fixture(scope="module")
def house(tmp_path_factory):
    """Listed: its middle purlins carry 2.5 m in plan at 35 degrees."""
    folder, model = tmp_path_factory.mktemp("house"), houses.gabled()[0]
    file = model.file()
    for step_id, name in zip(model.purlins, AWKWARD, strict=True):
        file.by_id(step_id).Name = name
    file.write(str(folder / "house.ifc"))
    assert main(["list", str(folder / "house.ifc"), "--html", str(folder / "read.html")]) == 0
    return parsed(folder / "read.html")


def switches(page):
    return [words(label) for label in page.find_class("switches")[0]]


def test_the_listing_has_strips_and_widths_and_no_loads(house):
    (plan,) = house.find_class("plan")
    assert switches(house) == ["Lines", "Strips"]
    assert [text[-6:] for text in texts(plan) if text[0] == "L"] == ["3.05 m"] * 3
    assert len(plan.find_class("borne")) == 2
    for link in plan.iter("a"):
        assert house.get_element_by_id(link.get("href")[1:]).find_class("cut")


def test_names_stay_text_in_the_listing(house):
    assert not house.findall(".//img") and len(house.findall(".//script")) == 2
    assert AWKWARD[0] in words(house)


def test_a_cut_shows_the_strip_between_the_wall_and_the_ridge_to_scale(house):
    cut = house.find_class("cut")[0]
    own = points(cut.find_class("own")[0])
    scale = np.ptp(own[:, 1]) / houses.PURLIN.h
    bracket = points(cut.find_class("carried")[0])
    assert np.hypot(*(bracket[2] - bracket[1])) / scale == pytest.approx(3052, rel=0.02)
    walls = points(cut.find_class("masonry")[0])[:, 0] - own[:, 0].mean()
    assert (walls.min() / scale, walls.max() / scale) == pytest.approx((-7650, 2650), rel=0.02)
    assert sorted(texts(cut)) == ["3.05 m", "L1", "L2", "L3", "wall", "wall"]


def test_the_listing_never_replaces_the_model(tmp_path):
    path = tmp_path / "house.ifc"
    houses.gabled()[0].write(path)
    before = path.read_bytes()
    assert main(["list", str(path), "--html", str(path)]) == 2
    assert path.read_bytes() == before


def test_the_plan_shows_the_zones_and_drifts_that_loaded_the_lines(tmp_path):
    page = report_of(site_run(), tmp_path)
    winds = [f"Wind {direction}°" for direction in (0, 180, 90, 270)]
    assert switches(page) == ["Lines", "Strips", *winds, "Snow drifts"]
    (plan,) = page.find_class("plan")
    labels = {key: texts(plan.find_class(key)[1]) for key in ("wind1", "snow")}
    assert {"F −2.5", "G −1.3", "H −0.9"} <= set(labels["wind1"])  # Table 7.3a, 15 degrees
    assert labels["snow"] == ["μ = 4.00"]
    assert all(each.find_class("cut") for each in page.find_class("calculation"))


def test_a_canopy_has_one_wind_and_direct_loads_have_none(mixed, tmp_path):
    assert switches(report_of(site_run(canopy=True), tmp_path))[2:] == ["Wind", "Snow drifts"]
    assert switches(report_of(mixed, tmp_path)) == ["Lines", "Strips"]


def test_roof_that_nothing_carries_is_marked(tmp_path):
    model, (front, _) = houses.gabled(("covering",))
    front.cover(houses.box(10_000, 0, 16_000, 5000))
    run = run_check(model.file(), {"loads": {"roofing_kn_m2": 0.3}}, remedies=False)
    page = report_of(run, tmp_path)
    assert page.find_class("plan")[0].find_class("unborne")
    assert "on nothing" in words(page.find_class("roof")[0].find("figcaption"))


def test_list_names_the_page_that_it_wrote_but_keeps_its_json_clean(tmp_path, capsys):
    model, page = plain_shed().model.write(tmp_path / "shed.ifc"), tmp_path / "read.html"
    main(["list", str(model), "--html", str(page)])
    assert capsys.readouterr().out.split("Wrote")[1].strip().endswith("read.html")
    main(["list", str(model), "--html", str(page), "--json"])
    assert "Wrote" not in capsys.readouterr().out
