"""The maintenance support service, and our own hosts' reports to one."""
