"""Targets, braking curves, the intervention ladder, unlocks and alarms."""
