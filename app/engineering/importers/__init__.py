"""Turns other people's descriptions of a yard into a station map."""
