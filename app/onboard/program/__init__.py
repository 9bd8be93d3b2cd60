"""The on-board host with its ports, its disk, its displays and its link to the ground."""
