"""The centre (AUX 6): corrections, the fleet and its updates. docs/maintainers/centre.md."""
