"""A site engineer's work: importing a yard, and reading a survey."""
