"""Serial ports and UDP: the only code that opens a port."""
