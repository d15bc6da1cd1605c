import pytest

from tests.plugin.report.pages import mixed_run


@pytest.fixture(scope="package")
def mixed():
    return mixed_run(compare=True)
