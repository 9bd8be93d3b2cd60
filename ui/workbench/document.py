"""The map that the window's pages share: what is chosen on it, and every edit, with its undo."""

import gc
from collections.abc import Callable, Sequence

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from app.engineering.editing.rebuild import EditError, Key, key_of
from app.engineering.editing.renaming import Rename, renamed
from app.engineering.editing.session import Session, Work
from app.errors import InputError
from app.station.features import AnyFeature
from app.station.station import Station
from ui.error_wording import error_text
from ui.language import tr
from ui.workbench.wording import sentence

KEPT_AFTER_MS = 500
UNDO_STEPS = 500
FULL_COLLECTION_AFTER = 1000  # lesser ones. A full one walks every step of the undo, and holds up an edit.


class _Step(QUndoCommand):
    def __init__(
        self, text: str, show: Callable[[Work, int], None], before: Work, after: Work, seals: int
    ) -> None:
        super().__init__(text)
        self._show, self._before, self._after, self._seals = show, before, after, seals

    def redo(self) -> None:
        self._show(self._after, self._seals)

    def undo(self) -> None:
        self._show(self._before, self._seals)


class Document(QObject):
    changed = Signal()
    chosen_changed = Signal()
    told = Signal(str, bool)  # and whether it is a problem

    def __init__(self, session: Session) -> None:
        super().__init__()
        assert session.work
        self.session, self.stack = session, QUndoStack(self)
        self.stack.setUndoLimit(UNDO_STEPS)
        gc.set_threshold(*gc.get_threshold()[:2], FULL_COLLECTION_AFTER)
        self.chosen: list[Key] = []
        self._sealed_renames: list[tuple[Rename, ...]] = []  # at each seal, which an undo may go back past
        self._keeping = QTimer(self, singleShot=True, interval=KEPT_AFTER_MS)
        self._keeping.timeout.connect(self.keep)
        self._index()
        if session.as_opened and session.as_opened is not session.work:
            self.stack.push(_Step(tr("Recovered work"), self._show, session.as_opened, session.work, 0))

    @property
    def work(self) -> Work:
        assert self.session.work
        return self.session.work

    @property
    def station(self) -> Station:
        return self.work.station

    @property
    def chosen_features(self) -> list[AnyFeature]:
        return [self.features[key] for key in self.chosen]

    def choose(self, *keys: Key) -> None:
        if (chosen := [key for key in keys if key in self.features]) != self.chosen:
            self.chosen = chosen
            self.chosen_changed.emit()

    def edit(self, text: str, change: Callable[[Station], Station | tuple[Station, Key]]) -> bool:
        """One that is refused says why, and changes nothing. A change may name the object to choose next."""
        try:
            result = change(self.station)
        except InputError as error:
            self.told.emit(
                sentence(error.text, self.station) if isinstance(error, EditError) else error_text(error),
                True,
            )
            return False
        station, *keys = result if isinstance(result, tuple) else (result,)
        self.put(text, self.work._replace(station=station), keys)
        return True

    def attempt(self, act: Callable[[], object], done: str = "") -> bool:
        """Something that reads or writes a file. It says how that went."""
        try:
            act()
        except InputError as error:
            self.told.emit(error_text(error), True)
            return False
        self.told.emit(done, False)
        return True

    def rename(self, key: Key, name: str) -> bool:
        try:
            station = renamed(self.station, key, name := name.strip())
        except EditError as error:
            self.told.emit(sentence(error.text, self.station), True)
            return False
        renames = (*self.work.renames, Rename(*key, name))
        self.put(tr("Rename"), self.work._replace(station=station, renames=renames), [Key(key.kind, name)])
        return True

    def put(self, text: str, work: Work, chosen: Sequence[Key] = ()) -> None:
        self.told.emit("", False)
        if (work.station.header, work.station.features) != (self.station.header, self.station.features):
            self.chosen = list(chosen) or self.chosen
            self.stack.push(_Step(text, self._show, self.work, work, len(self._sealed_renames)))

    def seal(self, data_version: str) -> None:
        renames = self.work.renames
        self.session.seal(data_version)
        self._sealed_renames.append(renames)
        self._index()
        self.changed.emit()

    def keep(self) -> None:
        self._keeping.stop()
        try:
            self.session.keep_draft()
        except (InputError, OSError) as error:
            self.told.emit(tr("Your edits would not outlast a crash. {}").format(error_text(error)), True)

    def _show(self, work: Work, seals: int) -> None:
        """A step from before a seal counts its renames from an older version, so those since are taken back first."""
        sealed = [rename for renames in self._sealed_renames[seals:] for rename in renames]
        back = tuple(Rename(kind, new, old) for kind, old, new in reversed(sealed))
        station, version = work.station, self.station.header.data_version
        if station.header.data_version != version:
            station = Station(replace(station.header, data_version=version), station.features, before=station)
        self.session.work = work._replace(station=station, renames=back + work.renames)
        self._index()
        self._keeping.start()
        self.changed.emit()

    def _index(self) -> None:
        self.features = {key_of(feature): feature for feature in self.station.features}
        self.chosen = [key for key in self.chosen if key in self.features]
