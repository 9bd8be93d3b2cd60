"""The self-test's findings on settings that are above a standard's ceiling."""

from collections.abc import Iterator, Sequence

from app.network.self_test_report import Finding, failed, passed
from app.onboard.cycle.setting_ceilings import Ceiling
from app.phrases import Phrase, phrase


def settings_findings(exceeded: Sequence[Ceiling]) -> Iterator[Finding]:
    """A speed or a distance is an item of its own, so that an update which it fails is reported by its name."""
    item, times = phrase("Time limits"), [one for one in exceeded if one.is_time]
    yield _too_high(item, times) if times else passed(item, phrase("As the standard has them."))
    yield from (_too_high(phrase("Setting {}", one.key), [one]) for one in exceeded if not one.is_time)


def _too_high(item: Phrase, ceilings: Sequence[Ceiling]) -> Finding:
    keys, most = ", ".join(one.key for one in ceilings), ", ".join(one.most_in_file for one in ceilings)
    detail = phrase("{} is above the standard's ceiling, and is held to it.", keys)
    return failed(item, detail, phrase("Set it to {} or less.", most))
