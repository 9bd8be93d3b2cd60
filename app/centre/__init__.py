"""The centre (AUX 6): corrections, the fleet and its updates. docs/centre.md."""
