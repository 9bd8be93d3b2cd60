"""A plan on the screen and on paper, for the office and the cab alike."""
