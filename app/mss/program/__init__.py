"""The maintenance support service, with its ports and its disk."""
