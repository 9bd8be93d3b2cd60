"""The calling end of a link with the centre, for a device or for the management terminal."""
