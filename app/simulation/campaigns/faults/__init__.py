"""The faults campaign: every fault and wrong entry, at every kind of target, in every phase of a move."""
