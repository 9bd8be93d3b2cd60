"""Training mode: the DMI with a desk, a handset and a signal panel around it."""
