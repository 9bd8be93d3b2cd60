"""Runs one target under atheris, which never returns. The arguments are its name, and then libFuzzer's."""

import gc
import sys
from random import Random
from types import FunctionType

import atheris

from tests.fuzz.mutations import mutated
from tests.fuzz.targets import TARGETS


def instrument(modules):
    """Those of the product alone. To instrument all that the targets import takes half a minute."""
    wanted = {name for name in modules if name.startswith("app.")}
    for thing in gc.get_objects():
        if type(thing) is FunctionType and thing.__globals__.get("__name__") in wanted:
            atheris.instrument_func(thing)


def mutate(data, max_size, seed):
    """libFuzzer's own changes know what the code compares with, and ours know words and lines."""
    random = Random(seed)
    return mutated(data, random)[:max_size] if random.random() < 0.5 else atheris.Mutate(data, max_size)


target = TARGETS[sys.argv.pop(1)]
instrument(target.modules())
gc.freeze()  # or every full collection walks every module
atheris.Setup(sys.argv, target.run, custom_mutator=mutate)
atheris.Fuzz()
