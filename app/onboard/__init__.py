"""The locomotive: its pure cycle, its record, and the program around them."""
