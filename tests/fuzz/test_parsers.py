"""A short, seeded run of the targets that `make fuzz` runs for longer."""

import pkgutil
from importlib import import_module

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from app import protocols
from app.protocols.mss.chapters import CHAPTERS
from tests.fuzz.mss_frames import SOUND
from tests.fuzz.mutations import mutated
from tests.fuzz.targets import TARGETS

# They declare messages and settings, and read no bytes themselves.
NOT_PARSERS = {"logs.logged_fix", "neighbours", "orders", "mss.chapters", "mss.vendor"}


@pytest.mark.parametrize("name", TARGETS)
def test_each_sample_is_taken_and_no_change_to_one_breaks_a_property(name):
    target = TARGETS[name]
    samples = target.samples()
    assert samples and [number for number, sample in enumerate(samples) if not target.check(sample)] == []

    @given(st.randoms(use_true_random=True))
    def holds(random):
        data = mutated(random.choice(samples), random)[: target.longest]
        note(f"input: {data!r}")
        target.run(data)

    holds()


def test_every_module_of_the_protocols_is_run_by_a_target():
    """A chapter of the MSS is tables, which the other modules run."""
    on_wires = [target for target in TARGETS.values() if not target.errors]
    run = set().union(*(target.modules() for target in [*on_wires, TARGETS["table"]]))
    chapters = [CHAPTERS[peer] for peer in SOUND]
    missed = {
        module.name.removeprefix("app.protocols.")
        for module in pkgutil.walk_packages(protocols.__path__, "app.protocols.")
        if not (module.ispkg or module.name in run)
        and getattr(import_module(module.name), "CHAPTER", None) not in chapters
    }
    assert missed == NOT_PARSERS, "give each new parser a target in tests/fuzz/targets.py"
