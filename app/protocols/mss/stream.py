"""Finds one chapter's frames in a file, or on a serial line."""

from collections import Counter

from app.protocols.framing import StreamReader
from app.protocols.mss.frames import TELLING_BYTES, BadFrameError, Chapter, Flaw, Frame
from app.protocols.mss.vendor import USUAL, Vendor


class Reader(StreamReader[Frame]):
    """Nothing is escaped, so a real frame may begin inside a false one. One stretch of rubbish counts once."""

    def __init__(self, chapter: Chapter, vendor: Vendor = USUAL) -> None:
        super().__init__()
        self._chapter, self._vendor = chapter, vendor
        self._blamed = 0  # how many of the held bytes belong to a frame that has been counted as bad
        self.flaws = Counter[Flaw]()

    def feed(self, data: bytes) -> list[Frame]:
        return self._scan(self._held + data, more=True)

    def finish(self) -> list[Frame]:
        return self._scan(self._held, more=False)

    def _scan(self, stream: bytes, more: bool) -> list[Frame]:
        frames, at = [], 0
        while (at := stream.find(self._chapter.header, at)) >= 0:
            head, size = stream[at : at + TELLING_BYTES], TELLING_BYTES
            try:
                if more and len(head) < size:
                    break
                table = self._chapter.table_of(head)
                size = max(table.envelope.size(head), size)
                if at + size > len(stream):
                    if more:
                        break
                    raise BadFrameError(Flaw.LENGTH)
                frames.append(table.decode(stream[at : at + size], self._vendor))
                at = self._blamed = at + size
            except BadFrameError as error:
                self._blame(error.flaw, at, size)
                at += 1
        at = len(stream) if at < 0 else at
        self._held, self._blamed = stream[at:], max(self._blamed - at, 0) if more else 0
        return frames

    def _blame(self, flaw: Flaw, at: int, size: int) -> None:
        if at >= self._blamed:
            self.flaws[flaw] += 1
            self.rejected += 1
            self._blamed = at + size
