"""What a msgspec decoder raises for bytes that are not the message."""

import msgspec

# It skips a field that it does not know by recursion, and decodes text as Python does.
UNDECODABLE = (msgspec.DecodeError, UnicodeDecodeError, RecursionError)
