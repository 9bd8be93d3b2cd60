"""The versions that `--version` and the About box give."""

from app import __version__
from app.phrases import Phrase, phrase


def versions() -> list[Phrase]:
    from app.centre import messages  # only those who ask pay for loading these
    from app.network.versions import PROTOCOL
    from app.onboard.cycle import settings
    from app.recording import schema
    from app.station import map_file

    return [
        phrase("Program {}", __version__),
        phrase("Protocols: train–ground {}, centre {}", PROTOCOL, messages.UPGRADE.partition("/")[2]),
        phrase(
            "Data: maps {}, settings {}, records {}",
            map_file.FORMAT_VERSION,
            settings.FORMAT_VERSION,
            schema.SCHEMA_VERSION,
        ),
    ]
