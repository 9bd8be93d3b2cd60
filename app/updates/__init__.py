"""Signed updates of maps, settings and programs (AUX 6.2k, 6.2l, 9.5.6)."""
