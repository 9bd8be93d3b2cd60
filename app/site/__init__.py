"""A whole site: writing its files, starting its programs, and testing them."""
