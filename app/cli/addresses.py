"""An option that is a host and a port."""

from typing import Any

import click

from app.links.streams import HostAndPort
from app.links.traffic import Address

USUAL_ADDRESS = "127.0.0.1:2101"


class _Address(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    name = "HOST:PORT"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Address:
        try:
            return value if isinstance(value, tuple) else HostAndPort(value).address
        except ValueError as error:
            self.fail(str(error), param, ctx)


ADDRESS = _Address()
