"""What a site engineer has stored must open in every later release."""

import shutil

from app.engineering.codes.proving import Proving
from app.engineering.editing.rebuild import Key
from app.engineering.editing.session import Session
from app.rolling_stock.vehicles import load_vehicles
from app.station.map_file import load_map
from tests.formats.test_stored_files import V1, V3


def test_a_version_3_map_opens_with_its_inverted_and_shared_bits():
    header = load_map(V3 / "map.geojson").header
    assert (header.code_table[4], header.inverted, header.coupled) == (
        ("section", "1DG", "occupied"),
        (4,),
        (("1", "2"),),
    )


def test_a_version_1_draft_source_and_proof_open(tmp_path):
    folder = shutil.copytree(V1 / "workbench", tmp_path / "site")
    session = Session(shutil.copy(V3 / "map.geojson", folder / "map.geojson"))
    proving = Proving(session.sealed, session.versions.folder)
    assert ("X1" in session.work.station.signals, session.work.renames) == (True, (("signal", "X", "X1"),))
    assert len(session.source) == len(session.sealed.features)
    assert proving.confirmation(Key("section", "1DG"), "occupied").by == "工程师"


def test_version_1_vehicles_open():
    vehicles = load_vehicles(V1 / "workbench/vehicles.toml")
    assert (vehicles.locomotives["GK1C"].idle_s, vehicles.wagons["ladle"].length_m) == (3.1, 9)
