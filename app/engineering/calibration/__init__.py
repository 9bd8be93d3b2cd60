"""Measures a locomotive from its records: its brakes, its receiver's latency, and its antenna's place."""
