"""Shares numbered runs among processes. Each run has its own seed, so the number of jobs changes nothing."""

import gc
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, Protocol, TypeVar

COLLECT_AFTER = 50_000  # new objects

Result_co = TypeVar("Result_co", covariant=True)
Result = TypeVar("Result")


class Campaign(Protocol[Result_co]):
    def run_one(self, number: int) -> Result_co: ...


def results(make: Callable[[], Campaign[Result]], runs: int, jobs: int) -> Iterator[Result]:
    """In order. `make` is called once in each process, so it must be something that can be pickled."""
    campaign = make()  # bad input is reported from here, before any process starts
    if min(jobs, runs) == 1:
        yield from map(campaign.run_one, range(runs))
        return
    pool = ProcessPoolExecutor(min(jobs, runs), get_context("spawn"), _start, (make,))
    try:
        yield from pool.map(_run_one, range(runs), chunksize=max(1, runs // 5000))
    finally:
        pool.shutdown(cancel_futures=True)


_campaigns: list[Campaign[Any]] = []


def _start(make: Callable[[], Campaign[Any]]) -> None:
    _campaigns.append(make())
    gc.freeze()  # the map lives as long as the process, so the collector need not walk it
    gc.set_threshold(COLLECT_AFTER)


def _run_one(number: int) -> Any:
    return _campaigns[0].run_one(number)
