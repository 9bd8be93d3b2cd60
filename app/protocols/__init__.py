"""Bytes to messages and back, one module a protocol. Nothing here opens a port."""
