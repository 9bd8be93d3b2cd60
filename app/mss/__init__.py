"""Maintenance support: what the signalling equipment around us reports, its alarms and its trends."""
