"""One of the two ground hosts."""
