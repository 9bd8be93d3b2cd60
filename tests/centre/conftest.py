import pytest

from tests.centre.harness import LocalCentre, enrol


@pytest.fixture
def centre(tmp_path):
    enrol(tmp_path / "centre", base=["B1", "B2"], loco=["L1", "L2"], station=["海湾站"])
    with LocalCentre(tmp_path / "centre") as running:
        yield running
