"""What a host and a display keep up to date at each other."""

from msgspec import Struct

from app.network.self_test_report import SelfTestReport
from app.onboard.cycle.cab_view import CabView
from app.onboard.cycle.commands import Command


class FromDisplay(Struct, frozen=True):
    commands: tuple[tuple[int, Command], ...] = ()  # numbered, and repeated for a second


class ToDisplay(Struct, frozen=True):
    view: CabView | None = None
    self_test: SelfTestReport = SelfTestReport()
