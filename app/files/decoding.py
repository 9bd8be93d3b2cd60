"""What a msgspec decoder raises for bytes that are not the message."""

import msgspec

# It skips an unknown field by recursion. Some releases raise UnicodeDecodeError for bad text.
UNDECODABLE = (msgspec.DecodeError, UnicodeDecodeError, RecursionError)
