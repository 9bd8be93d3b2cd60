"""What the ground keeps and decides for the duty officer."""
