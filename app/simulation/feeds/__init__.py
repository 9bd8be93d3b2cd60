"""Simulated equipment on real ports, for a site that has none yet."""
