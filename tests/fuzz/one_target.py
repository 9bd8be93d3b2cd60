"""Runs one target under atheris, which never returns. The arguments are its name, and then libFuzzer's."""

import sys
from random import Random

import atheris

with atheris.instrument_imports(include=["app"]):
    from tests.fuzz.mutations import mutated
    from tests.fuzz.targets import TARGETS


def mutate(data, max_size, seed):
    """libFuzzer's own changes know what the code compares with, and ours know words and lines."""
    random = Random(seed)
    return mutated(data, random)[:max_size] if random.random() < 0.5 else atheris.Mutate(data, max_size)


target = TARGETS[sys.argv.pop(1)]
target.run(target.samples()[0])  # what is loaded on first use must not count as a hang
atheris.Setup(sys.argv, target.run, custom_mutator=mutate)
atheris.Fuzz()
