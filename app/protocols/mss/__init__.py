"""T/CAMET 04011.7: the frames between signalling equipment and its maintenance support system.

See docs/reference/mss-frames.md.
"""
