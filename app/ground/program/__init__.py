"""One of the two ground hosts, with its ports, its disk, its partner and its terminals."""
