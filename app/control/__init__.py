"""Automatic driving (VSTR 7.4). It only asks: supervision stays above it, and can always brake."""
