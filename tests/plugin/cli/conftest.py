from types import SimpleNamespace

import pytest

from purlincheck.cli import main
from tests.plugin.roofs import project_text, small_hall


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run


@pytest.fixture
def model(tmp_path):
    """A hall that passes, with its project file beside it."""
    (tmp_path / "hall.toml").write_text(project_text())
    return small_hall().write(tmp_path / "hall.ifc")
