"""What holds for every reader of a stream."""

from random import Random
from zlib import crc32


def reads_of(data):
    """Cut at places that depend on the data alone, so that a failure can be repeated."""
    random, at = Random(crc32(data)), 0
    most = random.choice((1, 3, 20, 300)) + len(data) // 50
    while at < len(data):
        yield data[at : (at := at + random.randint(1, most))]


def read_whole(reader, data):
    return reader.feed(data) + reader.finish()


def read_alike(new_reader, data, most_held):
    """The messages, which must be the same however the bytes are cut into reads."""
    reader, messages = new_reader(), []
    for read in reads_of(data):
        messages += reader.feed(read)
        assert reader.held <= most_held
    messages += reader.finish()
    # As text, since a float on the wire may be NaN.
    assert repr(messages) == repr(read_whole(new_reader(), data))
    return messages


def assert_recovers(new_reader, rubbish, sound, gap=()):
    """`gap` are the reads that a false frame, begun in the rubbish, may take with it."""
    reader = new_reader()
    for read in (rubbish, *gap):
        reader.feed(read)
    (wanted,) = read_whole(new_reader(), sound)
    assert read_whole(reader, sound)[-1:] == [wanted]


def with_frames_repaired(data, start, size, repair):
    """`repair` is given each stretch of `size` bytes that begins with `start`."""
    at = 0
    while 0 <= (at := data.find(start, at)) <= len(data) - size:
        data, at = data[:at] + repair(data[at : at + size]) + data[at + size :], at + size
    return data
