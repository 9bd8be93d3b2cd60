"""Faults and wrong entries: their catalogue, and how each is made to happen."""
