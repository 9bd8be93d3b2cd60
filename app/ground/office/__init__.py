"""What the ground keeps and decides for the duty officer. It is pure, as the cycle is."""
