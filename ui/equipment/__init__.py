"""The maintenance terminal's pages on the signalling equipment."""
