"""Thousands of histories of a site, in which no restriction may be lost."""

import logging
import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.benchmarks.figure import Figure
from tests.site.histories import COUNTS, run_histories, without_the_merge

HISTORIES = int(os.environ.get("HISTORIES", "5000"))
FIRST_SEED = int(os.environ.get("SEED", "2000"))
BATCH = 100


def histories():
    with ProcessPoolExecutor() as pool:
        counts = sum(pool.map(_batch, range(FIRST_SEED, FIRST_SEED + HISTORIES // BATCH)), Counter())
    yield Figure("Histories run to their end", counts.pop("histories", 0), at_least=HISTORIES)
    yield Figure("Histories that lost a restriction", counts.pop("failed", 0), at_most=0)
    yield from (Figure(f"  {name}", count) for name, count in sorted(counts.items()))
    with without_the_merge():
        counts = _batch(FIRST_SEED)
    yield Figure(
        "With the merge taken out: failures",
        counts["failed"],
        at_least=1,
        peer=f"after {counts['histories']} histories",
    )


def _batch(seed):
    logging.disable(logging.CRITICAL)
    try:
        return run_histories(BATCH, seed)
    except Exception as error:
        print(f"seed {seed}: {error!r}", *getattr(error, "__notes__", ()), sep="\n", flush=True)
        return COUNTS + Counter(failed=1)
    finally:
        logging.disable(logging.NOTSET)
