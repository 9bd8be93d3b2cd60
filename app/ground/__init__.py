"""A ground host: its pure cycle, the office, its record, and the program around them."""
