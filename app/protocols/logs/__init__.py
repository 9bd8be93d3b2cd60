"""The forms in which a receiver's log is saved."""
