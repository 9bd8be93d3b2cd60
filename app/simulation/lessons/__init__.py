"""The training course: lessons, their marking, and the results."""
