"""The hosts wire protocols, positioning and supervision together."""
