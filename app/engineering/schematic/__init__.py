"""Lays a yard out as an interlocking's panel shows it. `diagram.py` names the steps."""
