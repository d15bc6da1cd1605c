"""The built zip, installed into `bpy`. These tests skip but under `make test-blender`."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parents[2] / "samples"


@pytest.fixture(scope="session")
def extension_zip():
    if "PURLINCHECK_ZIP" not in os.environ:
        pytest.skip("needs bpy and the built extension: run `make test-blender`")
    return Path(os.environ["PURLINCHECK_ZIP"]).resolve()


@pytest.fixture(scope="session")
def installed(extension_zip, tmp_path_factory):
    resources = tmp_path_factory.mktemp("blender")
    os.environ["BLENDER_USER_RESOURCES"] = str(resources)  # read when bpy is imported
    import bpy

    bpy.ops.extensions.package_install_files(
        filepath=str(extension_zip), repo="user_default", enable_on_install=True
    )
    yield bpy
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.purlincheck")
    shutil.rmtree(resources)


@pytest.fixture
def bpy(installed):
    """Blender with an empty scene."""
    installed.ops.wm.read_homefile(use_empty=True)
    return installed


@pytest.fixture
def hall(tmp_path):
    """The sample hall, without its project file."""
    return Path(shutil.copy(SAMPLES / "hall.ifc", tmp_path))


@pytest.fixture
def panel(bpy):
    """The panel, filled in as samples/hall.toml is."""
    settings = bpy.context.scene.purlincheck
    settings.loads_roofing_kn_m2, settings.loads_snow_kn_m2 = "0.15", "0.68"
    settings.loads_wind_down_kn_m2, settings.loads_wind_up_kn_m2 = "0.20", "0.70"
    settings.sheeting_fastening = "every-trough"
    return settings


@pytest.fixture(scope="session")
def command_line(extension_zip, tmp_path_factory):
    """The JSON of `purlincheck check`, from an installation that is not Blender's."""

    def check(model, *options):
        out = tmp_path_factory.mktemp("out")
        command = [os.environ["PURLINCHECK_COMMAND"], "check", model, "--format=json", "--out", out]
        subprocess.run([*command, "--exit-zero", *options], check=True, stdout=subprocess.DEVNULL)
        return json.loads((out / f"{model.stem}.json").read_text("utf-8"))

    return check


@pytest.fixture(scope="session")
def expected(command_line):
    return command_line(SAMPLES / "hall.ifc")


@pytest.fixture
def assert_equal_to(bpy):
    """Hold the result behind the panel against the command line's JSON."""

    def assert_equal_to(expected):
        from bl_ext.user_default.purlincheck.results import shown_run

        result = shown_run(bpy.context).result.model_dump(mode="json")
        assert len(result["members"]) == len(expected["members"]) > 0
        for ours, theirs in zip(result["members"], expected["members"], strict=True):
            utilisation = pytest.approx(theirs["utilisation"], rel=1e-6)  # another NumPy rounds
            assert ours == theirs | {"utilisation": utilisation}

    return assert_equal_to
