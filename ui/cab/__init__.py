"""The cab display (DMI)."""
