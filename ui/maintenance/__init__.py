"""The technician's terminal: the site as it is, and its records."""
