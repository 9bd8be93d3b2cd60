"""Functions of release 0.1 that nothing in the program calls any more."""

from collections.abc import Iterator

from app.errors import InputError
from app.files.documents import pages_or_text
from app.files.page import MOST_CELLS
from app.files.tables import Lines


def sheets_of(data: bytes, source: str, limit_mb: int) -> Iterator[Lines]:
    if isinstance(pages := pages_or_text(data, source, limit_mb, MOST_CELLS), str):
        raise InputError(f"{source}: is not a workbook that can be read")
    for page in pages:
        blank = [""] * max(map(len, page.rows.values()), default=0)
        yield iter([(row, page.rows.get(row, blank)) for row in range(1, max(page.rows, default=0) + 1)])
