"""A frame's rows, with the names and meanings from its peer's settings, as parts of the equipment tree."""
