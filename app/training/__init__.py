"""The training course: exercises, lessons, their marking, and the results."""
