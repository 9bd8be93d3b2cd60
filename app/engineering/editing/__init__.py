"""Changes to a map. Each takes a station and gives a new one, so that any can be undone."""
