"""The hash chain. Each block's seal covers the seal before it, the block's cycles, and its rows in every table.

The first seal covers `meta`, which names the seal that the previous file had reached.
"""

import hashlib
from typing import NamedTuple

import msgspec

from app.recording.database import READ_ERRORS, Connection
from app.recording.schema import ROWS_A_BLOCK, TABLE_OF

SEAL_BYTES = 16

_ROWS = [
    f"SELECT id, {', '.join(kind._fields)} FROM {table} WHERE id >= ? AND id < ? ORDER BY id"
    for kind, table in TABLE_OF.items()
]


class Link(NamedTuple):
    block: int
    seal: bytes

    def __str__(self) -> str:
        return f"{self.block}:{self.seal.hex()}"


def first_link(connection: Connection) -> Link:
    return Link(0, _hashed(b"", connection.execute("SELECT key, value FROM meta ORDER BY key").fetchall()))


def next_link(connection: Connection, last: Link) -> Link:
    """From what SQLite gives back, so that writing and checking cannot disagree."""
    block = last.block + 1
    ids = block * ROWS_A_BLOCK, (block + 1) * ROWS_A_BLOCK
    cycles = connection.execute(
        "SELECT first_s, last_s, count, new_reel, data FROM cycles WHERE id = ?", (block,)
    )
    return Link(
        block,
        _hashed(last.seal, [cycles.fetchall(), *(connection.execute(q, ids).fetchall() for q in _ROWS)]),
    )


def head_of(connection: Connection) -> Link | None:
    rows = connection.execute("SELECT block, seal FROM head").fetchall()
    sound = len(rows) == 1 and type(rows[0][0]) is int and type(rows[0][1]) is bytes
    return Link(*rows[0]) if sound else None


def link_at(connection: Connection, block: int) -> Link | None:
    if block == 0:
        return first_link(connection)
    rows = connection.execute("SELECT seal FROM cycles WHERE id = ?", (block,)).fetchall()
    return Link(block, rows[0][0]) if rows and type(rows[0][0]) is bytes else None


def first_break(connection: Connection) -> str | None:
    """What is wrong, or None. Each read is short, so a file that is growing can go on checkpointing."""
    try:
        head, strays = _head_and_strays(connection)
        if head is None:
            return "the end of its chain is missing"
        link = first_link(connection)
        while link.block < head.block:
            link = next_link(connection, link)
            if (stored := link_at(connection, link.block)) is None:
                return f"block {link.block} of the cycles is missing"
            if stored != link:
                return _changed(connection, link.block)
        if link != head:
            return "the end of its chain has been changed"
        return f"the {strays[0]} table has rows outside the chain" if strays else None
    except READ_ERRORS as error:
        return f"it is damaged: {error}"


def _head_and_strays(connection: Connection) -> tuple[Link | None, list[str]]:
    connection.execute("BEGIN")
    try:
        if (head := head_of(connection)) is None:
            return None, []
        sizes = {"cycles": 1} | dict.fromkeys(TABLE_OF.values(), ROWS_A_BLOCK)
        return head, [
            table
            for table, size in sizes.items()
            if connection.execute(
                f"SELECT 1 FROM {table} WHERE id < ? OR id >= ? LIMIT 1", (size, (head.block + 1) * size)
            ).fetchall()
        ]
    finally:
        connection.execute("ROLLBACK")


def _changed(connection: Connection, block: int) -> str:
    ((at_s,),) = connection.execute("SELECT first_s FROM cycles WHERE id = ?", (block,)).fetchall()
    what = "its map, its settings or block 1" if block == 1 else f"block {block}"
    return f"{what} has been changed, or has lost a row (at {at_s} s)"


def _hashed(seal: bytes, rows: object) -> bytes:
    return hashlib.sha256(seal + msgspec.msgpack.encode(rows)).digest()[:SEAL_BYTES]
