"""A map from one version to the next: what differs, sealing, re-importing, and edits that were made in a GIS."""
