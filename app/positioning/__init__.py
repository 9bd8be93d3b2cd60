"""Fixes and wheel pulses in, an interval on the track out."""
