"""Simulated signalling equipment, as the peers of a maintenance support service."""
