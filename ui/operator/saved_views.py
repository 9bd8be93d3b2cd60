"""The views of a yard that the duty officer has saved, and the screen that its second diagram was on."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue
from typing import Annotated

from msgspec import Meta, Struct
from msgspec.structs import replace

from app.errors import InputError
from app.files.state import NewerVersionError, load_kept, save_kept
from app.phrases import Phrase, phrase
from ui.error_wording import error_text
from ui.preferences import preferences_file

FORMAT_VERSION = 1
MOST_VIEWS, LONGEST_NAME = 20, 30

Coordinate = Annotated[float, Meta(ge=-1e9, le=1e9)]
Extent = Annotated[float, Meta(ge=1, le=1e9)]

_writer = ThreadPoolExecutor(1, "views")  # a slow disk must not hold up the alarms


class View(Struct, frozen=True):
    name: Annotated[str, Meta(min_length=1, max_length=LONGEST_NAME)]
    part: tuple[Coordinate, Coordinate, Extent, Extent] | None = (
        None  # left, top, width, height; or the whole
    )
    as_surveyed: bool = False


class YardViews(Struct, frozen=True):
    views: Annotated[tuple[View, ...], Meta(max_length=MOST_VIEWS)] = ()
    second_screen: str | None = None


class ViewsFile(Struct, frozen=True):
    yards: dict[str, YardViews] = {}


class SavedViews:
    def __init__(self, yard: str, path: Path | None = None) -> None:
        self._yard, self._path = yard, path or preferences_file().with_name("views.json")
        self._troubles: SimpleQueue[Phrase] = SimpleQueue()
        try:
            self._own = self._read().yards.get(yard, YardViews())
        except InputError as error:
            self._own = YardViews()
            self._troubles.put(phrase("The saved views cannot be read: {}", error_text(error)))

    @property
    def views(self) -> tuple[View, ...]:
        return self._own.views

    @property
    def second_screen(self) -> str | None:
        return self._own.second_screen

    def has_room_for(self, name: str) -> bool:
        return len(self.views) < MOST_VIEWS or any(view.name == name for view in self.views)

    def save(self, view: View) -> None:
        """One of the same name is replaced, and keeps its place in the list."""

        def with_it(own: YardViews) -> YardViews:
            views = {one.name: one for one in (*own.views, view)}
            return replace(own, views=tuple(views.values())[-MOST_VIEWS:])

        self._change(with_it)

    def delete(self, name: str) -> None:
        self._change(lambda own: replace(own, views=tuple(one for one in own.views if one.name != name)))

    def note_second_screen(self, screen: str | None) -> None:
        if screen != self.second_screen:
            self._change(lambda own: replace(own, second_screen=screen))

    def take_trouble(self) -> Phrase | None:
        return None if self._troubles.empty() else self._troubles.get()

    def wait(self) -> None:
        """Until every change is on the disk, or has failed."""
        _writer.submit(lambda: None).result()

    def _change(self, change: Callable[[YardViews], YardViews]) -> None:
        self._own = change(self._own)
        _writer.submit(self._write, change)

    def _read(self) -> ViewsFile:
        return load_kept(self._path, ViewsFile, FORMAT_VERSION) or ViewsFile()

    def _write(self, change: Callable[[YardViews], YardViews]) -> None:
        """The file is read again, since another terminal on this computer may have added to it."""
        try:
            try:
                yards = self._read().yards
            except NewerVersionError:
                raise
            except InputError:
                yards = {self._yard: self._own}
            own = change(yards.get(self._yard, YardViews()))
            save_kept(self._path, ViewsFile(yards | {self._yard: own}), FORMAT_VERSION)
        except (InputError, OSError) as error:
            self._troubles.put(
                phrase("The views could not be saved, and will not outlast a restart: {}", error)
            )
