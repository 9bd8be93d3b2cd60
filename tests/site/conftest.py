import pytest

from tests.site.rig import Site, edit


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path / "site")


@pytest.fixture
def parked(site):
    edit(site.folder / "feeds.toml", 'driver = "shuttle"', 'driver = "parked"')
    return site
