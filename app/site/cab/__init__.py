"""The on-board host with its ports, its displays and its link to the ground."""
