"""Starts a locomotive's agent and its NTRIP client, on their thread."""

import asyncio
from collections.abc import Callable
from contextlib import AbstractContextManager

from app.centre.registrar import AUTO
from app.site.cab.rig import CabRig
from app.site.config import CabConfig
from app.site.field.cab_agent import CabAgent
from app.site.field.calling import Caller, forever
from app.site.field.rover import Rover
from app.site.field.running import on_a_thread


def working_for(
    config: CabConfig, rig: CabRig, restart: Callable[[], None]
) -> AbstractContextManager[object]:
    """A missing password or key is refused now, and the work begins on entering."""
    jobs = CabAgent(config, config.centre, rig, restart).jobs if config.centre else {}
    login, mountpoint = (
        config.corrections or config.centre,
        config.corrections.mountpoint if config.corrections else AUTO,
    )
    assert login
    jobs["corrections"] = Rover(
        Caller.of(login), mountpoint, lambda: rig.receiver.gga, rig.receiver.offer
    ).run

    async def work() -> None:
        await asyncio.gather(*(forever(name, job) for name, job in jobs.items()))

    return on_a_thread(work)
