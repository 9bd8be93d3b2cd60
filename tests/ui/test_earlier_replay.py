"""A replay of release 0.1 shows that release's words, and nothing that its driver was not shown."""

from msgspec.structs import replace

from app.analysis.archive import Archive
from app.analysis.replay import Replay
from app.rolling_stock.consist import Consist
from app.service.record_keys import keyring_for
from tests.formats.test_stored_files import V2
from ui.cab.keys import brakes_note, key_states


def test_it_claims_no_proof_of_the_brakes_and_no_reason_for_withholding_an_unlock():
    with Archive([V2], keyring_for([V2], [V2 / "example.key"])) as archive:
        view = Replay(archive, "5001").cab_at(archive.extent().from_s + 5).view
    view = replace(view, outputs=replace(view.outputs, consist=Consist(wagons=4, hoses=4)))
    shown = [
        (brakes_note(v), key_states(v, True)["unlock"][0]) for v in (view, replace(view, recorded_by=None))
    ]
    assert shown == [("", "too far or fast"), ("brakes 100%", "too far")]
