import pytest

from tests.mss.watching import WatchedSite


@pytest.fixture
def mss(tmp_path):
    site = WatchedSite(tmp_path / "site")
    yield site
    site.stop()
