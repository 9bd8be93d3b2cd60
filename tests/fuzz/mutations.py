"""Changes to a sample that keep most of its form, so that they reach beyond a parser's first check."""

import re

LONGEST = 16_384
_TOKEN = re.compile(rb'"[^"\n]*"|\[[^\[\]]*\]|\{[^{}]*\}|[\w.+\-\x80-\xff]+')
_VALUE = re.compile(rb'"[^"\n]*"|[\w.+\-\x80-\xff]+')
_NUMBER = re.compile(rb"\d+")
_HAS_LOOKALIKE = re.compile(rb"[iI\d]")
_COLLECTION = re.compile(rb"[\x80-\x9e]")
_TEXTS = [
    *("0", "-1", "1", "0.0", "27.5", "90", "180", "1e-320", "1e99", "1e308", "1e999", "-1e999", "nan", "inf"),
    *("4294967296", "9" * 17, "18446744073709551616", "9" * 400, "9" * 5000, "0x" + "F" * 5000),
    *("", "null", "true", "[]", "{}", "[[]]", "[" * 2000, "a." * 1100 + "a"),
    *('""', '"', r'"\ud800"', r'"\u0000"', '"a:start"'),
    *("0001-01-01", "9999-12-31", "9999-12-31T23:59:59-12:00", "235960.999", "24:00"),
    *("²", "٣", "１２", "İ", "ſ", "㎞", "十", "道", "\ufeff", "\u2028", "\0"),
]
_BYTES = ["00", "01", "7f", "80", "ff", "0000", "ffff", "00000000", "7fffffff", "ffffffff", "ff" * 8]
_MESSAGEPACK = ["c0", "90", "80", "a1ff", "cb7ff8000000000000", "cf" + "ff" * 8, "ddffffffff", "91" * 1200]
_WORDS = [text.encode() for text in _TEXTS]
_BINARY = [bytes.fromhex(text) for text in _BYTES + _MESSAGEPACK]


def mutated(data, random):
    for _ in range(random.choice((1, 1, 1, 2, 4))):
        data = random.choice(_CHANGES)(data, random)[:LONGEST]
    return data


def _span(data, random):
    start = random.randint(0, len(data))
    return start, start + random.choice((1, 1, 2, 4, 16, 100))


def _span_of(pattern, data, random):
    spans = [match.span() for match in pattern.finditer(data)]
    return random.choice(spans) if spans else _span(data, random)


def _set_byte(data, random):
    at = random.randint(0, len(data))
    return data[:at] + random.randbytes(1) + data[at + 1 :]


def _set_extreme(data, random):
    at, word = random.randint(0, len(data)), random.choice(_BINARY)
    return data[:at] + word + data[at + random.choice((1, len(word))) :]


def _add_field(data, random):
    """To a MessagePack array or map, as a later release might."""
    start, end = _span_of(_COLLECTION, data, random)
    longer = bytes((byte + 1) % 256 for byte in data[start:end])
    return (
        data[:start] + longer + data[end:] + random.choice((b"", b"\xa1x")) + random.choice(_BINARY) + b"\0"
    )


def _cut(data, random):
    start, end = _span(data, random)
    return data[:start] + random.choice((data[end:], data[end:], b""))


def _repeat(data, random):
    """A long run is what makes a pattern backtrack, and a buffer grow."""
    start, end = _span(data, random)
    piece = random.choice((data[start:end], data[start:end], b" "))
    times = min(random.choice((2, 20, 300, 900, 7000)), (LONGEST - len(data)) // max(len(piece), 1))
    return data[:start] + piece * times + data[start:]


def _set_word(data, random):
    start, end = _span_of(random.choice((_TOKEN, _VALUE, _NUMBER)), data, random)
    return data[:start] + random.choice(_WORDS) + data[end:]


def _set_lookalike(data, random):
    """What Unicode's patterns take for a digit or a letter, and other code may not."""
    start, end = _span_of(_HAS_LOOKALIKE, data, random)
    return data[:start] + random.choice("ıİ" if data[start:end] in b"iI" else "²٣１〇").encode() + data[end:]


def _copy_word(data, random):
    pattern = random.choice((_TOKEN, _VALUE, _NUMBER))
    start, end = _span_of(pattern, data, random)
    return data[:start] + data[slice(*_span_of(pattern, data, random))] + data[end:]


def _move_line(data, random):
    lines = data.split(b"\n")
    at = random.randrange(len(lines))
    line = lines.pop(at) if random.random() < 0.6 else lines[at]
    if random.random() < 0.7:
        lines.insert(random.randint(0, len(lines)), line)
    return b"\n".join(lines)


_CHANGES = (
    _set_byte,
    _set_extreme,
    _add_field,
    _cut,
    _repeat,
    _set_word,
    _set_word,
    _set_lookalike,
    _copy_word,
    _move_line,
)
