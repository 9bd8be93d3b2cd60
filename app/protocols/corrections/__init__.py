"""Differential corrections. We find where each frame ends and read a few facts from it, and never change one."""
