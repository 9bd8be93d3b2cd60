"""The true world: a second opinion that shares no braking or positioning code with the core."""

STEP_S = 0.1
