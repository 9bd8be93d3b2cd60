"""The site engineer's workbench."""
