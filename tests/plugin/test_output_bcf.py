"""BCF files, held against buildingSMART's schemas and read back with bcf-client."""

import io
import math
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import bcf.bcfxml
import numpy as np
import pytest
from bcf.xml_parser import XmlParserSerializer
from lxml import etree
from PIL import Image

from purlincheck.outputs.bcf import write
from purlincheck.pipeline import run_check
from samples import profiles
from samples.hall import Hall, build
from samples.model import Style

LOADS = {"roofing_kn_m2": 0.15, "snow_kn_m2": 0.68, "wind_down_kn_m2": 0.2, "wind_up_kn_m2": 0.5}
WEAK = profiles.folded("Z", 200, 70, 20, 1.0)
HALL = Hall(bays=(6000.0,) * 2, rows=3, pitch=20.0, odd_rows={(0, 1): WEAK, (1, 1): WEAK})
HOSTILE = "=1+1 <img src=x> & [red] Süd \x01\x1b"
SCHEMAS = {
    "bcf.version": "version.xsd",
    "project.bcfp": "project.xsd",
    "extensions.xml": "extensions.xsd",
    "markup.bcf": "markup.xsd",
    "viewpoint.bcfv": "visinfo.xsd",
}


def check(file, remedies=False, **loads):
    return run_check(file, {"loads": LOADS | loads}, remedies=remedies)


@pytest.fixture(scope="module")
def run():
    return check(build(HALL).file(), remedies=True)


@pytest.fixture(scope="module")
def awkward():
    """Hostile names, an invalid GlobalId, and a purlin with no body."""
    model = build(HALL)
    file = model.file()
    file.by_type("IfcProject")[0].Name = file.by_type("IfcProject")[0].GlobalId = HOSTILE
    for step_id in model.purlins:
        file.by_id(step_id).Name = HOSTILE
        file.by_id(step_id).GlobalId = "not valid"
    file.create_entity("IfcMember", "0" * 22, Name="Purlin", PredefinedType="PURLIN")
    return check(file)


@pytest.fixture
def written(tmp_path):
    def written(run, version="2.1"):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.bcf"
        write(replace(run, bcf_version=version), path)
        return path

    return written


def topics(path):
    with bcf.bcfxml.load(path) as archive:
        return [(t.topic, t.viewpoints["viewpoint.bcfv"]) for t in archive.topics.values()]


def troubled(run):
    return {line.id: line for line in run.result.lines if line.status != "pass"}


def xyz(point):
    return np.array([point.x, point.y, point.z])


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_every_file_is_valid_against_the_schemas(shared, run, awkward, written, version):
    for case in (run, awkward, replace(run, lines=())):
        with zipfile.ZipFile(written(case, version)) as archive:
            names = [name for name in archive.namelist() if Path(name).name in SCHEMAS]
            assert len(names) >= 2 + 2 * sum(ln.record.status != "pass" for ln in case.lines)
            for name in names:
                xsd = shared / "bcf-xsd" / version / SCHEMAS[Path(name).name]
                etree.XMLSchema(file=str(xsd)).assertValid(etree.fromstring(archive.read(name)))


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_the_xml_is_what_bcf_client_itself_would_write(awkward, written, version):
    def canonical(xml):
        return etree.canonicalize(etree.fromstring(xml), strip_text=True)

    path, serialise = written(awkward, version), XmlParserSerializer().serialize
    with bcf.bcfxml.load(path) as loaded, zipfile.ZipFile(path) as archive:
        assert loaded.extensions.topic_types.topic_type == ["Error", "Warning"]
        for guid, topic in loaded.topics.items():
            view = topic.viewpoints["viewpoint.bcfv"].visualization_info
            for name, content in (("markup.bcf", topic.markup), ("viewpoint.bcfv", view)):
                ours = archive.read(f"{guid}/{name}")
                assert canonical(ours) == canonical(serialise(content).encode())


def test_each_failing_line_has_a_topic_with_its_members_and_remedy(run, written):
    lines, found = troubled(run), topics(written(run))
    assert len(found) == len(lines) == 2
    for topic, view in found:
        line = lines[topic.title.split()[0]]
        guids = [run.file.by_id(step_id).GlobalId for step_id in line.members]
        components = view.visualization_info.components
        assert [c.ifc_guid for c in components.selection.component] == guids
        assert [c.ifc_guid for c in components.coloring.color[0].component] == guids
        assert line.remedies[0].text.rstrip(".") in topic.description


def test_names_stay_text_and_an_unchecked_line_says_why(awkward, written):
    found = {topic.topic_type: (topic, view) for topic, view in topics(written(awkward))}
    assert HOSTILE[:-2] + "\ufffd\ufffd" in found["Error"][0].title
    assert found["Error"][1].visualization_info.components.selection.component[0].ifc_guid is None
    (unchecked,) = (line for line in awkward.result.lines if line.status == "not_checked")
    assert unchecked.reason in found["Warning"][0].description
    assert len(topics(written(awkward))) == len(troubled(awkward)) == 3


def test_topic_ids_outlast_new_loads_a_new_name_and_the_other_version(run, written):
    heavier = replace(check(build(HALL).file(), snow_kn_m2=3.0), name="other.ifc")
    before, after = (
        {t.guid for t, _ in topics(p)} for p in (written(run), written(heavier, "3.0"))
    )
    assert before < after


@pytest.mark.parametrize(
    "style", [Style(), Style(unit="m", turn=130.0, offset=(5e8, 5.6e9, 3e5))], ids=["plain", "map"]
)
def test_the_camera_frames_the_line_from_above_and_the_cut_lifts_its_sheeting(written, style):
    run = check(build(HALL, style).file(), snow_kn_m2=9.0)
    lines = {line.id: line for line in run.reading.lines}
    found = topics(written(run))
    assert len(found) == 6
    for topic, view in found:
        members = lines[topic.title.split()[0]].members
        ends = np.array([end for m in members for end in (m.start, m.end)]) / 1000
        camera = view.visualization_info.perspective_camera
        rays = ends - xyz(camera.camera_view_point)
        angles = np.arccos(rays @ xyz(camera.camera_direction) / np.linalg.norm(rays, axis=1))
        assert camera.field_of_view / 4 < math.degrees(angles.max()) < camera.field_of_view / 2
        assert xyz(camera.camera_direction) @ xyz(camera.camera_up_vector) == pytest.approx(
            0, abs=1e-8
        )
        (plane,) = view.visualization_info.clipping_planes.clipping_plane
        above = (ends - xyz(plane.location)) @ xyz(plane.direction)
        assert above == pytest.approx(-0.1, abs=0.01)  # half the purlin's depth
        assert xyz(plane.direction) @ xyz(camera.camera_direction) < 0
        every = np.array([m.start for m in run.reading.members]) / 1000
        assert ((every - xyz(plane.location)) @ xyz(plane.direction)).max() < 0  # no purlin is cut


def test_the_snapshot_shows_the_line_across_its_middle_among_other_bars(run, written):
    for _, view in topics(written(run)):
        pixels = np.array(Image.open(io.BytesIO(view.snapshot)).convert("RGB")).astype(int)
        height, width, _ = pixels.shape
        red = pixels[:, :, 0] - pixels[:, :, 1] > 100
        assert red[height // 2, width // 2]
        assert red.any(axis=0).mean() > 0.6
        assert len(np.unique(pixels[30:].reshape(-1, 3), axis=0)) == 4


def test_a_roof_that_passes_gets_an_empty_file_without_importing_bcf_client(tmp_path):
    build(replace(HALL, odd_rows={})).write(tmp_path / "hall.ifc")
    script = (
        "import sys, pathlib, purlincheck.pipeline as p, purlincheck.outputs.bcf as b;"
        f"b.write(p.run_check('hall.ifc', {{'loads': {LOADS}}}), pathlib.Path('hall.bcf'));"
        "assert 'bcf' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert topics(tmp_path / "hall.bcf") == []


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device that is always full")
def test_a_full_disk_raises(run):
    with pytest.raises(OSError, match="No space"):
        write(run, Path("/dev/full"))
