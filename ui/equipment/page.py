"""What the equipment pages share."""

from collections.abc import Callable, Hashable, Iterator
from typing import TypeVar

from PySide6.QtCore import Signal

from app.errors import InputError
from app.mss.parts import Part
from app.mss.store_reader import StoreReader
from ui.equipment.source import Source
from ui.error_wording import error_text
from ui.maintenance.page import Page
from ui.table import Table

Answer = TypeVar("Answer")


class EquipmentPage(Page):
    subject_wanted = Signal(object)

    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source, self._trouble = source, ""
        source.changed.connect(self._follow)

    def open(self) -> None:
        self.source.poll()
        super().open()
        self._say_trouble()
        self.write()

    def show_subject(self, name: str) -> None:
        """Of those that the page lists."""

    def tick(self) -> None:
        """The service's state has been read again."""
        self.write()

    def asked(self, question: Callable[[StoreReader], Answer]) -> Answer | None:
        """For a question that is answered at once."""
        try:
            return self.source.ask(question) if self.source.station else None
        except InputError as error:
            self.job.say(error_text(error), problem=True)
            return None

    def parts_of(self, page: str) -> Iterator[tuple[str, Part]]:
        parts = (part for peer in self.source.snapshot.peers for part in peer.parts)
        return ((part.subject.name, part) for part in parts if part.subject and part.subject.page == page)

    def _follow(self) -> None:
        if self.isVisible() and self._opened:
            self._say_trouble()
            self.tick()

    def _say_trouble(self) -> None:
        if (trouble := self.source.trouble) or self._trouble:
            self.job.say(trouble, problem=True)
        self._trouble = trouble


def choose(table: Table, key: Hashable | None = None) -> None:
    """That row, or else the first if none is chosen."""
    keys = [row.key for row in table.rows]
    if key in keys or (keys and table.chosen is None):
        table.selectRow(keys.index(key) if key in keys else 0)
