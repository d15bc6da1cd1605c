"""The cache of compiled templates never changes a report, or stops one."""

import tempfile

import pytest

from purlincheck.outputs.html.pages import environment


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


def badge():
    """From a fresh environment, as in a new process."""
    return str(
        environment.__wrapped__().get_template("parts.html").module.status({"status": "fail"})
    )


@pytest.mark.parametrize("kept", [0, 20, 200, None])
def test_a_cache_that_is_whole_or_cut_short_gives_the_same_text(temporary, kept):
    compiled = badge()
    (file,) = temporary.rglob("*.cache")
    file.write_bytes(file.read_bytes()[:kept])
    assert "fail" in compiled
    assert badge() == compiled


def test_a_report_is_written_where_there_is_no_temporary_folder(temporary):
    temporary.rmdir()
    assert "fail" in badge()
